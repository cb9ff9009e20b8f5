"""Units as engineers write them, and their factors to SI."""

import re
import unicodedata
from functools import lru_cache
from math import isfinite
from typing import NamedTuple

ATMOSPHERE = 101325.0  # what a gauge pressure is measured from, unless the user says otherwise
GAUGE, ABSOLUTE, MOLE, MASS = "gauge", "absolute", "mole", "mass"
FRACTION, FLOW = "fraction", "flow"

_GRAVITY, _POUND, _INCH, _MM_HG = 9.80665, 0.45359237, 0.0254, 133.322387415
_PSI = _POUND * _GRAVITY / _INCH**2

# For each kind, the SI unit first: a unit's factor and its spellings, as `_key` reduces them.
_KINDS = {
    "temperature": {
        "K": (1.0, "k kelvin degk"),
        "degC": (1.0, "c degc celsius cel centigrade oc degreec degreesc degcelsius degreecelsius degreescelsius "
                      "gradc gradcelsius"),
        "degF": (5 / 9, "f degf fahrenheit degreef degreesf degfahrenheit degreesfahrenheit"),
        "degR": (5 / 9, "r degr rankine"),
    },
    "pressure": {
        "Pa": (1.0, "pa pascal nm2"), "hPa": (1e2, "hpa"), "kPa": (1e3, "kpa"), "MPa": (1e6, "mpa nmm2"),
        "GPa": (1e9, "gpa"), "bar": (1e5, "bar bars"), "mbar": (1e2, "mbar millibar"), "psi": (_PSI, "psi lbfin2"),
        "atm": (ATMOSPHERE, "atm"), "kgf/cm2": (1e4 * _GRAVITY, "kgcm2 kgfcm2 kpcm2"), "mmHg": (_MM_HG, "mmhg"),
        "inHg": (25.4 * _MM_HG, "inhg"), "torr": (ATMOSPHERE / 760, "torr"), "mmH2O": (_GRAVITY, "mmh2o mmwc mmws"),
        "inH2O": (25.4 * _GRAVITY, "inh2o inwc inwg iwc"), "psf": (_PSI / 144, "psf lbfft2"),
    },
    "mass density": {
        "kg/m3": (1.0, "kgm3 gl"), "g/cm3": (1e3, "gcm3 gml"), "lb/ft3": (_POUND / (12 * _INCH) ** 3, "lbft3"),
    },
    "molar density": {"mol/m3": (1.0, "molm3"), "mol/L": (1e3, "moll moldm3 kmolm3")},
    "viscosity": {
        "Pa*s": (1.0, "pas"), "mPa*s": (1e-3, "mpas cp"), "uPa*s": (1e-6, "upas micropas"), "uP": (1e-7, "up"),
    },
    "conductivity": {"W/m/K": (1.0, "wmk wm1k1 wpermk"), "mW/m/K": (1e-3, "mwmk mwm1k1")},
    "length": {
        "m": (1.0, "m"), "cm": (1e-2, "cm"), "mm": (1e-3, "mm"), "um": (1e-6, "um"), "in": (_INCH, "in inch"),
        "ft": (12 * _INCH, "ft"),
    },
    "mass flow": {
        "kg/s": (1.0, "kgs"), "g/s": (1e-3, "gs"), "kg/min": (1 / 60, "kgmin"), "kg/h": (1 / 3600, "kgh kghr"),
        "kg/d": (1 / 86400, "kgd kgday"), "t/h": (1e3 / 3600, "th"), "t/d": (1e3 / 86400, "td"),
        "lb/h": (_POUND / 3600, "lbh lbhr"),
    },
}  # fmt: skip
_ZEROS = {"degC": 273.15, "degF": 459.67 * 5 / 9}
_REFERENCES = {
    GAUGE: "g ga gauge gage u ue uberdr uberdruck ueberdruck rel relative relatif relatifs eff effectif e man ovp",
    ABSOLUTE: "a abs absolute absolut absolu absolus",
}
_EXAMPLES = {
    "temperature": "15degC or 288.15K",
    "pressure": "70bar, 70barg, 7MPa or 1000psia",
    "length": "1mm or 0.25in",
    "mass flow": "2kg/s or 100kg/h",
}

# A fraction's unit is a scale with a basis before or after it, or a ratio. By volume counts as by mole.
_SCALES = {
    FRACTION: (1.0, "frac fract fraction fractions anteil bruch"),
    "%": (1e-2, "% pct pc perc percent percentage prozent pourcent"),
    "ppm": (1e-6, "ppm"),
    "ppb": (1e-9, "ppb"),
}
_BASES = {
    "": "",
    MOLE: "mol mole moles molar molaire molmol molen stoffmengen v vv vd vol volume volumen volumique",
    MASS: "w ww wt wgt weight mm ma mass masse massen massique gew gewicht gewichts poids pds pp",
}
_RATIOS = {
    MOLE: {"molmol": 1.0, "kmolkmol": 1.0, "cmolmol": 1e-2, "mol100mol": 1e-2, "mmolmol": 1e-3, "umolmol": 1e-6,
           "nmolmol": 1e-9, "vpm": 1e-6, "mlm3": 1e-6},
    MASS: {"kgkg": 1.0, "gg": 1.0, "lblb": 1.0, "g100g": 1e-2, "kg100kg": 1e-2, "gkg": 1e-3, "mgkg": 1e-6,
           "ugg": 1e-6, "ugkg": 1e-9},
}  # fmt: skip
# A component's flow is an amount over a time. Normal volumes are at 0 C, standard ones at 15 C or 60 F.
_NORMAL_M3, _SCF = 44.615, 1.1953  # mol
_AMOUNTS = {
    MOLE: {"mol gmol gmole mole": 1.0, "kmol kmole kgmol kgmole": 1e3, "lbmol lbmole": 1e3 * _POUND,
           "nm3 m3n": _NORMAL_M3, "nl sl ln": 1e-3 * _NORMAL_M3, "nml": 1e-6 * _NORMAL_M3, "sm3 stm3": 42.293,
           "scf": _SCF, "mscf": 1e3 * _SCF, "mmscf": 1e6 * _SCF},
    MASS: {"kg": 1.0, "g": 1e-3, "t tonne tonnes": 1e3, "lb lbs": _POUND},
}  # fmt: skip
_TIMES = {"s sec": 1.0, "min": 60.0, "h hr hour": 3600.0, "d day": 86400.0}
_FLOW_NAMES = {"slpm": "sl/min", "slm": "sl/min", "sccm": "nml/min", "scfm": "scf/min", "scfh": "scf/h",
               "scfd": "scf/d", "mscfd": "mscf/d", "mmscfd": "mmscf/d"}  # fmt: skip
_NUMBER = re.compile(r"\s*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan|inf(?:inity)?))\s*(.*?)\s*", re.IGNORECASE)


class Unit(NamedTuple):
    """SI value = scale * number + offset."""

    scale: float
    offset: float = 0.0
    name: str = ""
    kind: str = FRACTION
    sense: str = ""  # GAUGE or ABSOLUTE for a pressure, MOLE or MASS for a fraction; empty if it does not say


def plain(text: str) -> str:
    """In lower case, without accents, subscripts or superscripts."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()


def _key(text: str) -> str:
    return re.sub(r"[\s_/*·⋅^.,()\[\]°˚−–-]", "", plain(text).replace("μ", "u"))


def _all_units() -> dict[str, Unit]:
    units = {"1": Unit(1.0, name=FRACTION)}
    for kind, named in _KINDS.items():
        for name, (scale, spellings) in named.items():
            unit = Unit(scale, _ZEROS.get(name, 0.0), name, kind)
            for key in spellings.split():
                units[key] = unit
                for sense, marks in _REFERENCES.items() if kind == "pressure" else ():
                    marked = unit._replace(offset=ATMOSPHERE if sense == GAUGE else 0.0, sense=sense)
                    units |= {key + mark: marked for mark in marks.split()}
    units["permille"] = Unit(1e-3, name="per mille")
    units["atu"] = units["kgcm2g"]  # atü, the technical atmosphere above the air's
    for name, (scale, spellings) in _SCALES.items():
        for basis, words in _BASES.items():
            pairs = [(key, word) for key in spellings.split() for word in words.split(" ")]
            keys = (each for k, w in pairs for each in (w + k, k + w, f"{k}by{w}", f"{k}en{w}"))
            units |= dict.fromkeys(keys, Unit(scale, name=name, sense=basis))
    for basis, ratios in _RATIOS.items():
        names = {scale: name for name, (scale, _) in _SCALES.items()} | {1e-3: "per mille"}
        units |= {key: Unit(scale, name=names[scale], sense=basis) for key, scale in ratios.items()}
    return units


_UNITS = _all_units()


@lru_cache(maxsize=4096)
def any_unit(text: str) -> Unit | None:
    """The unit, of whatever kind. Letter case is ignored, so mpa is MPa."""
    return _UNITS.get(_key(text))


def flow_unit(text: str) -> Unit | None:
    """In mol/s or kg/s, as its `sense` says."""
    amount, _, time = _FLOW_NAMES.get(_key(text), text).rpartition("/")
    seconds = next((each for names, each in _TIMES.items() if _key(time) in names.split()), None)
    for basis, amounts in _AMOUNTS.items() if seconds else ():
        for names, size in amounts.items():
            if _key(amount) in names.split():
                return Unit(size / (seconds or 1.0), name=text.strip(), kind=FLOW, sense=basis)
    return None


def unit_of(text: str, kind: str) -> Unit | None:
    """The unit, or None if the text is no unit of this kind."""
    unit = any_unit(text)
    return unit if unit and unit.kind == kind else None


def required_unit(text: str, kind: str) -> Unit:
    if unit := unit_of(text, kind):
        return unit
    choices = "fraction, mol%, wt%, ppm" if kind == FRACTION else ", ".join(_KINDS[kind])
    gauge = ", with g after it for gauge" if kind == "pressure" else ""
    raise ValueError(f"{text!r} is not a unit of {kind}; use one of {choices}{gauge}")


def parse_quantity(text: str, kind: str, atmosphere: float = ATMOSPHERE) -> float:
    """The SI value of a quantity such as "70 barg". A gauge pressure is above `atmosphere`, in Pa."""
    parts = _NUMBER.fullmatch(text.replace("−", "-"))
    if not parts or not parts[2] or parts[2][0] in ",.0123456789":
        raise ValueError(
            f"the {kind} {text!r} needs a number with a decimal point and a unit, such as {_EXAMPLES[kind]}"
        )
    unit = required_unit(parts[2], kind)
    value = unit.scale * float(parts[1]) + (atmosphere if unit.sense == GAUGE else unit.offset)
    if not (isfinite(value) and value > 0.0):
        zero = "absolute zero" if kind in ("temperature", "pressure") else "zero"
        raise ValueError(
            f"the {kind} {text!r} is {value:g} {next(iter(_KINDS[kind]))}; it must be finite and above {zero}"
        )
    return value
