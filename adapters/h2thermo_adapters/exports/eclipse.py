"""An include file for the PROPS section of an Eclipse 300 or OPM compositional deck."""

import re
from numbers import Integral

from h2thermo_plugin.correlations.cubic.attraction import slope_1976

from . import losses, transport_losses
from .frozen import Frozen

# For TCRIT, PCRIT and VCRIT: the unit, and how many of it make one SI unit.
UNITS = {
    "METRIC": (("K", 1.0), ("bar", 1e-5), ("m3/kmol", 1e3)),
    "FIELD": (("degR", 1.8), ("psia", 0.0254**2 / (0.45359237 * 9.80665)), ("ft3/lbmol", 453.59237 / 0.3048**3)),
}


def write(frozen: Frozen, units: str, volume_shift: bool, regions: int) -> tuple[str, list[str]]:
    if units.upper() not in UNITS:
        raise ValueError(f"units is {units!r}; choose METRIC or FIELD")
    if not isinstance(regions, Integral) or regions < 1:
        raise ValueError(f"regions is {regions!r}; give the deck's number of EOS regions, 1 or more")
    cubic, constants, count = frozen.plain, frozen.flasher.constants, len(frozen.names)
    if None in constants.Vcs:
        raise ValueError(
            f"Eclipse needs the critical volume of {frozen.names[constants.Vcs.index(None)]}, which thermo lacks"
        )
    names = [re.sub(r"[^A-Za-z0-9_+]", "", name).upper()[:8] for name in frozen.names]  # Eclipse keeps eight characters
    names = [f"{name[:5]}_{i + 1}" if names.count(name) > 1 else name for i, name in enumerate(names)]

    def keyword(name: str, comment: str, rows: list[list[float]]) -> str:
        wrapped = [row[start : start + 6] for row in rows for start in range(0, len(row), 6)]  # lines end at column 132
        record = [*("  " + " ".join(f"{value:.10g}" for value in row) for row in wrapped), "/"]
        return "\n".join([f"-- {comment}", name, *record * regions])

    blocks = [
        f"-- Include this in PROPS. RUNSPEC must have {units.upper()} and: COMPS {count} /\n"
        f"-- It holds {regions} EOS region(s), as item 9 of TABDIMS must say; --regions sets another number.",
        f"NCOMPS\n  {count} /",
        "EOS" + "\n  PR /" * regions,
        "\n".join(["CNAMES", *(f"  '{name}'" for name in names), "/"]),
    ]
    for name, values, (unit, scale) in zip(
        ("TCRIT", "PCRIT", "VCRIT"), (cubic.Tc, cubic.Pc, constants.Vcs), UNITS[units.upper()]
    ):
        blocks.append(keyword(name, unit, [[scale * value for value in values]]))
    blocks.append(
        keyword("ACF", "Adjusted where needed to give the model's alpha without PRCORR", [frozen.omegas(slope_1976)])
    )
    blocks.append(keyword("MW", "g/mol", [constants.MWs]))
    if count > 1:
        blocks.append(keyword("BIC", "The lower triangle", [row[:i] for i, row in enumerate(cubic.kijs)]))
    lost = [*losses.of_equation(frozen), *transport_losses.shared_lbc_constants(frozen)]
    if volume_shift:
        blocks.append(keyword("SSHIFT", "c / b", [[c / b for c, b in zip(cubic.c, cubic.b)]]))
        lost += losses.frozen_translation(frozen)
    else:
        lost += losses.translation(frozen, " --volume-shift keeps it as SSHIFT, which OPM 2026.04 does not read.")
    return "\n\n".join(blocks), lost
