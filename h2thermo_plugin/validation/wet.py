"""The report's figures for water, brine and hydrogen's other solvents."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from chemicals.iapws import iapws95_Psat

from ..build.flashers import flasher
from ..fitting.predictions import deviation
from ..fitting.shipped.folder import CONTENT, SOLUBILITY, WetData, read_wet
from ..fitting.shipped.solvent_data import dissolved, more_solvents
from ..fitting.shipped.solvents import CO2, METHANOL, Ternary, read_ternary, solvent_name
from ..fitting.shipped.water.pairs import DISPUTED, GASES, fitted_rows, subjects
from ..flash.solver import solver_of
from ..optional import require
from ..parameters.components import cas_number, short_name
from ..parameters.files import MULTIFLUID
from ..parameters.schema import HYDROGEN, WATER
from ..thermo_types import Floats
from .scores import BOTH, CUBICS, REFINED, Score, models_for

# By CoolProp's name: a label, and thermo's name.
_LIQUID = {"Dmolar": ("density", "rho"), "Cpmolar": ("Cp", "Cp"), "V": ("viscosity", "mu"), "L": ("conductivity", "k")}
_LIQUID |= {"A": ("speed of sound", "speed_of_sound_mass")}


def saturated_liquids() -> Iterator[Score]:
    coolprop = require("CoolProp.CoolProp")
    for name, Ts in (("water", np.linspace(273.16, 450.0, 19)), ("ammonia", np.linspace(200.0, 360.0, 17))):
        cas, fitted = cas_number(name), BOTH if name == "water" else REFINED
        flashers = {model: flasher([cas], model) for model in CUBICS}
        states = {model: [each.flash(T=T, VF=0.5) for T in Ts.tolist()] for model, each in flashers.items()}

        def reference(key: str, quality: float = 0.0, Ts: Floats = Ts, cas: str = cas) -> Floats:
            return np.array(coolprop.PropsSI(key, "T", Ts, "Q", quality, cas))

        found = {model: deviation([s.P for s in states[model]], reference("P")) for model in CUBICS}
        yield Score(f"{name}, vapour pressure", found, fitted if name == "water" else ())
        heat = reference("Hmolar", 1.0) - reference("Hmolar")
        found = {model: deviation([s.gas.H() - s.liquid0.H() for s in states[model]], heat) for model in CUBICS}
        yield Score(f"{name}, heat of vaporisation", found)
        for key, (label, own) in _LIQUID.items():
            found = {m: deviation([getattr(s.liquid0, own)() for s in states[m]], reference(key)) for m in CUBICS}
            yield Score(f"{name}, liquid {label}", found, fitted if own == "rho" else ())


def flashed(model: str, rows: WetData) -> Floats:
    """What a flash gives for rows of one gas; NaN where it finds one phase, or the model has no brine."""
    found = np.full(len(rows), np.nan)
    for salinity in np.unique(rows.salinity).tolist():
        if salinity and model not in BOTH:
            continue
        solver = solver_of(flasher([rows.gas[0], WATER], model, salinity=salinity))
        for k in np.flatnonzero(rows.salinity == salinity).tolist():
            T, P = float(rows.T[k]), float(rows.P[k])
            for share in (0.5, 0.15):  # of the way from water to the gas that Raoult's law gives
                z = share * max(1.0 - iapws95_Psat(max(T, 273.16)) / P, 0.02)
                if len(parts := solver.flash(T, P, [z, 1.0 - z]).parts) > 1:
                    liquid, gas = sorted(part.zs for part in parts)
                    found[k] = liquid[0] if rows.is_dissolved[k] else gas[1]
                    break
    return found


def gases_with_water(folder: Path) -> Iterator[Score]:
    data = read_wet(folder, [name for name in (SOLUBILITY, CONTENT) if (folder / name).is_file()])
    for cas in dict.fromkeys((*(cas for cas in GASES if cas in data.gas), *data.gas.tolist())):
        rows, name = fitted_rows(data, cas), short_name(cas)
        if not len(rows):
            continue
        values, beyond = {model: flashed(model, rows) for model in models_for([cas])}, ~rows.in_range()
        groups = subjects(rows) | {
            f"{name} dissolved, beyond 479 K or 50 MPa": beyond & rows.is_dissolved,
            f"water in {name}, beyond 479 K or 50 MPa": beyond & ~rows.is_dissolved,
            f"{name} dissolved in water and brine ({DISPUTED})": rows.source == DISPUTED,
        }
        for subject, keep in groups.items():
            if keep.any():
                models = [model for model in values if model in BOTH or not rows.salinity[keep].any()]
                found = {model: deviation(values[model][keep], rows.values[keep]) for model in models}
                yield Score(subject, found, (*BOTH, MULTIFLUID) if cas in GASES and DISPUTED not in subject else ())


def solvents(folder: Path) -> Iterator[Score]:
    for cas, rows in more_solvents(folder).items():
        found = {model: deviation(dissolved(model, rows, search=True)[0], rows.x) for model in models_for([cas])}
        yield Score(f"x_H2 in liquid {solvent_name(cas)}", found, (*REFINED, MULTIFLUID))


def methanol_with_co2(folder: Path) -> Iterator[Score]:
    rows = read_ternary(folder)
    liquids = {model: _ternary_liquids(model, rows) for model in CUBICS}
    for i, name in enumerate(("H2", "CO2")):
        found = {model: deviation(liquids[model][:, i], rows.xs[:, i]) for model in CUBICS}
        yield Score(f"x_{name} in methanol with CO2", found, REFINED if name == "H2" else ())


def _ternary_liquids(model: str, rows: Ternary) -> Floats:
    solver, found = solver_of(flasher([HYDROGEN, CO2, METHANOL], model)), np.full(rows.xs.shape, np.nan)
    for k, (T, P, feed) in enumerate(zip(rows.T.tolist(), rows.P.tolist(), (0.5 * (rows.xs + rows.ys)).tolist())):
        if len(parts := solver.flash(T, P, feed).parts) > 1:
            found[k] = parts[-1].zs
    return found
