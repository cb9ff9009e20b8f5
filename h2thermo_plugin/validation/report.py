"""The accuracy report: what goes into it, and its JSON."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from importlib.metadata import version
from math import isfinite
from pathlib import Path
from typing import Any, NamedTuple

from ..fitting.references import PACKAGES, is_installed
from ..fitting.shipped.folder import (
    BRINE_DENSITY,
    BRINE_HEAT,
    BRINE_VISCOSITY,
    CO2_RICH,
    CONTENT,
    DIFFUSION,
    DRY_ICE,
    HYDRATE_POINTS,
    MORE_VLE,
    OIL_TENSION,
    SALTED_HYDRATES,
    SOLUBILITY,
    SOLVATION,
    TERNARY,
    THREE_PHASES,
    WATER_TENSION,
    check_files,
)
from ..fitting.shipped.refit import shipped_held_out
from ..limits.ledger import withheld
from ..optional import not_installed
from . import figures, scores, solids, storage, wet
from .scores import Score


class Section(NamedTuple):
    key: str
    title: str
    basis: str  # "reference equation", "theory" or "measurement"
    method: str
    scores: list[Score]


class Picture(NamedTuple):
    key: str
    caption: str
    figure: Any


@dataclass
class Report:
    versions: dict[str, str]
    held_out: list[dict[str, Any]]
    sections: list[Section] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)

    @property
    def setbacks(self) -> list[dict[str, Any]]:
        return scores.setbacks([score for section in self.sections for score in section.scores])

    def to_json(self) -> str:
        sections = {
            section.key: section._asdict() | {"scores": [vars(s) for s in section.scores]} for section in self.sections
        }
        content = dict(
            versions=self.versions, missing=self.missing, sections=sections, held_out=self.held_out, worse=self.setbacks
        )
        return json.dumps(_plain(content), indent=1, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return None if isinstance(value, float) and not isfinite(value) else value


_EQUATION, _MEASURED = "reference equation", "measurement"
# The key, the package or file that is needed, the title, the basis, the method, and what computes it.
_SECTIONS: tuple[tuple[str, str, str, str, str, Callable[..., Iterable[Score]]], ...] = (
    ("hydrogen", "CoolProp", "Pure hydrogen: the paper's Table 4", _EQUATION,
     "Flashes at 90, 100, ..., 1000 K by 0.1, 1, 2, ..., 100 MPa, against CoolProp. The paper used REFPROP on a grid "
     "that it does not give, and its original column is LBC and Chung unfitted, where stock is thermo's default "
     "transport, which mostly takes this gas for a liquid. H, U and S are on the NIST reference state. The "
     "Joule-Thomson coefficient passes through zero, which inflates its relative error.", scores.hydrogen_grid),
    ("other_gases", "CoolProp", "Methane, nitrogen and carbon dioxide", _EQUATION,
     "Against CoolProp: gas at 225-1000 K and up to 30 MPa, and liquid up to 0.92 Tc and 10 MPa. Where CoolProp is "
     "installed, stock thermo takes some of its transport from it.", scores.other_gases),
    ("gerg", "pyaga8", "Densities of binaries against GERG-2008", _EQUATION,
     "Gas at 255-900 K and above 1.05 Tc, 1-30 MPa and 10-90 % hydrogen, between the states that were fitted.",
     scores.gerg_densities),
    ("kinetic_theory", "cantera", "Dilute conductivity against kinetic theory", "theory",
     "Cantera's multicomponent theory at 300-900 K, 1 bar and 10-90 % hydrogen. This is theory, not measurement. "
     "Most of stock thermo's error comes from taking hydrogen-rich gas for a liquid.",
     scores.dilute_conductivities),
    ("liquids", "CoolProp", "Saturated water and ammonia", _EQUATION,
     "Against CoolProp: water at 273-450 K and ammonia at 200-360 K. Where CoolProp is installed, stock thermo takes "
     "their transport from it. A cubic makes ammonia far too stiff; its water is corrected to IAPWS-95.",
     wet.saturated_liquids),
    ("tie_lines", "vle.csv", "Measured tie lines", _MEASURED,
     "Rows with both x and y, from 90 K and up to 100 MPa, flashed at the measured T and P. The deviations are over "
     "the rows at which a model splits.", lambda path: scores.tie_line_scores(path.parent)),
    ("gases_with_water", SOLUBILITY, "Gases with water and NaCl brine", _MEASURED,
     "The gas's mole fraction in the liquid, and water's in the gas, by flashes at 273-479 K and up to 50 MPa; rows "
     "beyond that go to 575 K and 105 MPa. Chabab2020 lies about 15 % below the later Chabab2024, and was not fitted.",
     lambda path: wet.gases_with_water(path.parent)),
    ("solvents", MORE_VLE, "Hydrogen in other liquids", _MEASURED,
     "From 90 K and up to 100 MPa, with the Gibbs energies of solvation.csv as solubilities under 0.5 MPa. paper uses "
     "E-PPR78 where that has the groups, and otherwise the general estimate, whose two constants were fitted to these "
     "solvents among others.", lambda path: wet.solvents(path.parent)),
    ("methanol", TERNARY, "Hydrogen, CO2 and methanol", _MEASURED,
     "Flashed from midway between the measured phases.", lambda path: wet.methanol_with_co2(path.parent)),
    ("density", "density.csv", "Measured densities", _MEASURED,
     "Up to 100 MPa. No measured density went into the cubics' fits, though they guided the choice of what to fit. "
     "These are not the data of the paper's Table 3.", scores.measured_properties),
    ("co2_rich", CO2_RICH, "Measured densities of impure CO2", _MEASURED,
     "CO2 with a few per cent of hydrogen and methane, as one phase.", scores.co2_rich_densities),
    ("viscosity", "viscosity.csv", "Measured viscosities", _MEASURED,
     "Up to 100 MPa; a binary's rows exclude its pure components.", scores.measured_properties),
    ("conductivity", "conductivity.csv", "Measured conductivities", _MEASURED,
     "One source, which at low pressure lies about 5 % above kinetic theory. It went into no fit.",
     scores.measured_properties),
    ("dry_ice", DRY_ICE, "Where CO2 freezes, in K", _MEASURED,
     "In methane, nitrogen and LNG, at the measured P and composition. A negative bias is the unsafe side. A fluid on "
     "the three-phase line is kept as one phase.", lambda path: solids.dry_ice_scores(path.parent)),
    ("hydrates", HYDRATE_POINTS, "Where hydrates form, in K", _MEASURED,
     "Beside free water or ice, at the measured P, up to 100 MPa. A negative bias is the unsafe side.",
     lambda path: solids.hydrate_scores(path.parent)),
    ("brine", BRINE_DENSITY, "Brine, and water with CO2", _MEASURED,
     "The liquid of the measured composition. Kestin's are smoothed tables; each Cp is IAPWS-95's water with the "
     "measured apparent heat capacity of the salt.", lambda path: storage.brine_scores(path.parent)),
    ("water_tension", WATER_TENSION, "Tension of gases beside water and brine, in mN/m", _MEASURED,
     "One mole of the dry gas with four of water, flashed at the measured T and P.",
     lambda path: storage.water_tension_scores(path.parent)),
    ("oil_tension", OIL_TENSION, "Tension of hydrocarbon binaries, in mN/m", _MEASURED,
     "Over the rows at which a model splits. No number was fitted to them, but they guided the choice of the reduced "
     "temperature at which parachors are taken.", lambda path: storage.oil_tension_scores(path.parent)),
    ("diffusion", DIFFUSION, "Diffusion in gases with hydrogen", _MEASURED,
     "One source, read as equal parts, at 250-900 K and up to 15 MPa. Methane's pressures are those that its values "
     "suggest, not those filed.", lambda path: storage.diffusion_scores(path.parent)),
)  # fmt: skip


Announce = Callable[[int, int, str], None]  # the step that starts, how many there are, and its title


def build_report(folder: Path | None = None, announce: Announce = lambda step, steps, title: None) -> Report:
    """Whatever the installed references and the measurements in `folder` allow; the rest is named in `missing`."""
    present = [] if folder is None else _checked_files(folder)
    installed = [name for name in PACKAGES if is_installed(name)]
    report = Report(
        {name: version(name) for name in ("h2thermo", "thermo", "chemicals", *installed)}, shipped_held_out()
    )
    steps = [title for _, need, title, *_ in _SECTIONS if need in (*installed, *present)]
    steps.append("Pictures")
    with withheld():  # we measure just that
        for key, need, title, basis, method, compute in _SECTIONS:
            if title in steps:
                announce(steps.index(title) + 1, len(steps), title)
            if need in installed:
                report.sections.append(Section(key, title, basis, method, list(compute())))
            elif need in PACKAGES:
                report.missing.append(f"{title}: {need} {not_installed(need)}")
            elif folder and (folder / need).is_file():
                report.sections.append(Section(key, title, basis, method, list(compute(folder / need))))
            else:
                report.missing.append(
                    f"{title}: " + (f"the data folder has no {need}" if folder else "no data folder was given")
                )
        announce(len(steps), len(steps), "Pictures")
        report.pictures = list(_pictures(folder, "CoolProp" in installed))
    if figures.NEAR_CRITICAL not in present:
        report.missing.append(
            f"Measured points beside the critical loci: they need {figures.NEAR_CRITICAL} in the data folder"
        )
    return report


def _checked_files(folder: Path) -> list[str]:
    """Those that the report can use, each read once, so that a fault shows at once and not minutes later."""
    needs = [need for _, need, *_ in _SECTIONS if need not in PACKAGES] + [figures.NEAR_CRITICAL]
    if not any((folder / need).is_file() for need in needs):
        raise ValueError(f"{folder} is not a folder with any of {', '.join(needs)}")
    present = [
        name
        for name in (*needs, CONTENT, SOLVATION, THREE_PHASES, SALTED_HYDRATES, BRINE_HEAT, BRINE_VISCOSITY)
        if (folder / name).is_file()
    ]
    check_files(folder, present)
    return present


def _pictures(folder: Path | None, has_coolprop: bool) -> Iterable[Picture]:
    if has_coolprop:
        yield Picture("error-maps", "The error of pure hydrogen over T and P.", figures.error_maps())
        yield Picture(
            "figure-1",
            "After the paper's Figure 1: calculated against expected, for pure hydrogen.",
            figures.cross_plots(folder),
        )
        yield Picture(
            "figure-2",
            "After its Figure 2: hydrogen's Cp, with CoolProp in place of Knapp's data.",
            figures.heat_capacities(),
        )
    caption = (
        "critical loci. A true critical pressure lies above a measured tie line. multifluid stands for its GERG-2008."
    )
    yield Picture(
        "figure-3", f"After its Figure 3: {caption}", figures.critical_loci(("N2", "CO", "CH4", "CO2"), folder)
    )
    yield Picture(
        "figure-4", "After its Figure 4: Table 5 against the van der Waals volume.", figures.kij_against_volume()
    )
    yield Picture("figure-5", f"After its Figure 5: {caption}", figures.critical_loci(("C2", "C3"), folder))
    if folder and (folder / "vle.csv").is_file():
        yield Picture(
            "isotherms", "Measured isotherms; the refined model was fitted to them.", figures.isotherms(folder)
        )
