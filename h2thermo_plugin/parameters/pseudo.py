"""A lump of hydrocarbons, such as the C7+ of a gas analysis, as one component."""

from dataclasses import KW_ONLY, dataclass, field
from math import exp, log

from chemicals.acentric import LK_omega
from chemicals.vapor_pressure import Lee_Kesler
from fluids.constants import atm, psi
from fluids.numerics import brenth

from ..checks import finite, positive

C_MASS, H_MASS = 12.0107, 1.00794  # g/mol
RANKINE = 1.8  # degrees in a kelvin
MW_RANGE, SG_RANGE = (70.0, 700.0), (0.6, 1.1)  # of the correlations
_HEXANE, _DECANE, _BENZENE = (-166.9e3, 388.8), (-249.5e3, 545.8), (82.9e3, 269.2)  # as `formation` gives them


@dataclass(frozen=True)
class PseudoComponent:
    """A lump of hydrocarbons, to list among the components of `h2.flasher`.

    Give `MW` in g/mol, with either `Tc` in K, `Pc` in Pa and `omega`, or `SG`, the liquid's density at 60 F over
    water's. Those that are left out follow from MW and SG: the boiling point `Tb` in K by Riazi and Daubert (1987),
    and the critical constants by Kesler and Lee (1976). With SG, the liquid's volume is translated to match it.
    Heat capacity, viscosity and conductivity are estimates, which warn with `h2.EstimateWarning`. The heat of
    formation, and so of combustion, is interpolated between hexane, decane and benzene.

    Raises ValueError for a missing or impossible number.

    >>> lump = PseudoComponent("C7+", MW=110.0, SG=0.745)
    >>> round(lump.Tc), round(lump.Pc, -4), round(lump.omega, 2)
    (574, 2830000.0, 0.36)
    """

    name: str
    MW: float
    Tc: float = None  # type: ignore[assignment]
    Pc: float = None  # type: ignore[assignment]
    omega: float = None  # type: ignore[assignment]
    _: KW_ONLY
    SG: float | None = None
    Tb: float = None  # type: ignore[assignment]
    estimated: tuple[str, ...] = field(init=False, repr=False, compare=False)  # which of Tc, Pc and omega

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise ValueError(f'a PseudoComponent\'s name is {self.name!r}; give a text, such as "C7+"')
        values = {
            key: (finite if key == "omega" else positive)(f"{key} of {self.name}", getattr(self, key))
            for key in ("MW", "Tc", "Pc", "omega", "SG", "Tb")
            if key == "MW" or getattr(self, key) is not None
        }
        missing = tuple(key for key in ("Tc", "Pc", "omega") if key not in values)
        self._check(values, missing)
        if missing:
            Tb = values.setdefault("Tb", _boiling_point(values["MW"], values["SG"]))
            Tc, Pc = _critical_point(Tb, values["SG"])
            values = {"Tc": Tc, "Pc": Pc} | values
        if values.get("Tb", 0.0) >= values["Tc"]:
            raise ValueError(f"{self.name} would boil at {values['Tb']:.0f} K, above its Tc; check its numbers")
        if "omega" in missing:
            values["omega"] = _acentric_factor(values["Tb"], values["Tc"], values["Pc"], values["SG"])
        if "Tb" not in values:
            Tc, Pc, omega = values["Tc"], values["Pc"], values["omega"]
            values["Tb"] = brenth(lambda T: log(Lee_Kesler(T, Tc, Pc, omega) / atm), 0.2 * Tc, Tc)
        for key, value in {**values, "name": self.name.strip(), "estimated": missing}.items():
            object.__setattr__(self, key, value)

    def _check(self, values: dict[str, float], missing: tuple[str, ...]) -> None:
        if missing and "SG" not in values:
            raise ValueError(
                f"{self.name} lacks {', '.join(missing)}; give Tc, Pc and omega, or its specific gravity SG"
            )
        ranges = {
            "MW": (*(MW_RANGE if missing else (16.0, 5000.0)), "in g/mol" + bool(missing) * ", or Tc, Pc and omega"),
            "SG": (*(SG_RANGE if missing else (0.3, 1.5)), "as the density over water's"),
            "Pc": (1.1 * atm, 1e8, "in Pa"),
            "Tc": (30.0, 2000.0, "in K"),
            "omega": (-0.3, 2.5, "without a unit"),
        }
        for key, (low, high, unit) in ranges.items():
            if not low <= values.get(key, low) <= high:
                raise ValueError(f"{key} of {self.name} is {values[key]:g}; give {low:g} to {high:g}, {unit}")

    @property
    def atoms(self) -> dict[str, float]:
        """An alkane's of this mass, or with SG, by the ratio of carbon to hydrogen of Riazi and Daubert (1987)."""
        hydrogen = H_MASS * alkane_atoms(self.MW)["H"]  # g/mol
        if self.SG is not None:
            Tb, SG = min(self.Tb, 620.0), self.SG  # it is for light fractions
            ratio = 3.4707 * exp(0.01485 * Tb + 16.94 * SG - 0.012492 * Tb * SG) * Tb**-2.725 * SG**-6.798
            hydrogen = min(hydrogen, self.MW / (1.0 + min(ratio, 12.0)))
        return {"C": (self.MW - hydrogen) / C_MASS, "H": hydrogen / H_MASS}

    @property
    def formation(self) -> tuple[float, float]:
        """The ideal gas's heat of formation in J/mol and absolute entropy in J/(mol K), at 298.15 K."""
        carbons, hydrogens = self.atoms["C"], self.atoms["H"]
        longer, barer = (carbons - 6.0) / 4.0, (2.0 * carbons + 2.0 - hydrogens) / 8.0
        heat, entropy = (
            hexane + longer * (decane - hexane) + barer * (benzene - hexane)
            for hexane, decane, benzene in zip(_HEXANE, _DECANE, _BENZENE)
        )
        return heat, entropy


def alkane_atoms(MW: float) -> dict[str, float]:
    carbons = (MW - 2.0 * H_MASS) / (C_MASS + 2.0 * H_MASS)
    return {"C": carbons, "H": 2.0 * carbons + 2.0}


def _boiling_point(MW: float, SG: float) -> float:
    return 9.3369 * exp(1.6514e-4 * MW + 1.4103 * SG - 7.5152e-4 * MW * SG) * MW**0.5369 * SG**-0.7276


def _critical_point(Tb: float, SG: float) -> tuple[float, float]:
    t = RANKINE * Tb
    Tc = 341.7 + 811.0 * SG + (0.4244 + 0.1174 * SG) * t + (0.4669 - 3.2623 * SG) * 1e5 / t
    ln_Pc = (
        8.3634
        - 0.0566 / SG
        - (0.24244 + 2.2898 / SG + 0.11857 / SG**2) * 1e-3 * t
        + (1.4685 + 3.648 / SG + 0.47227 / SG**2) * 1e-7 * t**2
        - (0.42019 + 1.6977 / SG**2) * 1e-10 * t**3
    )
    return Tc / RANKINE, exp(ln_Pc) * psi


def _acentric_factor(Tb: float, Tc: float, Pc: float, SG: float) -> float:
    Tbr, watson = Tb / Tc, (RANKINE * Tb) ** (1.0 / 3.0) / SG
    if Tbr <= 0.8:
        return LK_omega(Tb, Tc, Pc)
    return -7.904 + 0.1352 * watson - 0.007465 * watson**2 + 8.359 * Tbr + (1.408 - 0.01063 * watson) / Tbr


Component = str | PseudoComponent  # a CAS number or a name, or a lump


def is_pseudo(atoms: dict[str, float] | None) -> bool:
    """A PseudoComponent stays a lump whatever its name. Its count of carbons is a float, a compound's an int."""
    return isinstance((atoms or {}).get("C"), float)
