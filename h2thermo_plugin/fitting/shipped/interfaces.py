"""The tension of gases beside water and brine, and hydrogen's diffusion in the gases that have no published fit."""

from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from ...build.flashers import flasher
from ...correlations.tension import AFFINITY, beside_water
from ...correlations.transport.diffusion import ATM_CM2
from ...flash.solver import solver_of
from ...parameters.components import cas_number
from ...parameters.files import compact_text
from ...parameters.interfaces import ENERGY_K, MOST, estimated_on_water
from ...parameters.names import CO2, METHANE
from ...parameters.schema import HYDROGEN, WATER, Model
from ...thermo_types import Floats
from ..optimise import rounded
from .folder import DIFFUSION, WATER_TENSION, read_columns
from .robust import held_out_row

GASES = (HYDROGEN, CO2, METHANE)
OF_METHANE = estimated_on_water(METHANE, 190.56, {})
# H2's affinity, CO2's four numbers, methane's affinity and the salt's mN/m; and how far each may stray, which is all
# that is known of one whose only source is left out. The salt's is that of brine under air.
START = np.array([0.015, 0.7, 0.0, 0.35, 340.0, OF_METHANE[AFFINITY], 1.64])
SPREADS = np.array([0.03, 1.0, 3.0, 1.0, 3000.0, 0.012, 0.15])
DILUTE_P, UNPUBLISHED = 2e5, ("C2H6", "C3H8")  # Pa

Records = list[dict[str, Any]]


def fit_interfaces(folder: Path, model: Model) -> tuple[str, Records]:
    """The text of the file, and the errors on data that were left out."""
    (tension, of_tension), (diffusion, of_diffusion) = _tension(folder, model), _diffusion(folder)
    return compact_text({"tension": tension, "diffusion": diffusion}), of_tension + of_diffusion


def beside_water_feed(dry: list[float]) -> list[float]:
    """Enough water that hot gas cannot hold it all, and enough gas that it does not all dissolve."""
    return [*(0.2 * z for z in dry), 0.8]


def _rows(values: Floats) -> list[list[float]]:
    hydrogen, *co2, methane, _ = values.tolist()
    return [[MOST, 0.0, hydrogen, ENERGY_K], co2, [*OF_METHANE[:AFFINITY], methane, ENERGY_K]]


def _tension(folder: Path, model: Model) -> tuple[dict[str, Any], Records]:
    Ts, Ps, *dry, salinities, sigmas, sources = read_columns(folder, WATER_TENSION).values()
    solver, gases = solver_of(flasher([*GASES, WATER], model)), []
    for T, P, *zs in np.transpose([Ts, Ps, *dry]).tolist():
        gases.append(min(solver.flash(T, P, beside_water_feed(zs)).parts, key=lambda part: part.zs[-1]))

    def errors(values: Floats) -> Floats:
        fresh = [beside_water(_rows(values), gas.zs[:-1], gas.V, T) for gas, T in zip(gases, Ts.tolist())]
        return 1e3 * (fresh - sigmas) + values[-1] * salinities

    def fitted(keep: Any) -> Floats:
        def misses(steps: Floats) -> Floats:
            return np.r_[errors(START + SPREADS * steps)[keep], steps * np.sqrt(1.0 + 0.25 * steps**2)]

        return START + SPREADS * least_squares(misses, 0.0 * START, loss="soft_l1", xtol=1e-12, ftol=1e-14).x

    values, records = np.array([rounded(value, 3) for value in fitted(sources != "")]), []
    for source in dict.fromkeys(sources.tolist()):
        missed = np.abs(errors(fitted(sources != source))[sources == source])
        record = {"left_out": source, "points": len(missed), "aad": round(float(missed.mean()), 2), "no_split": 0}
        records.append({"subject": "tension beside water and brine, in mN/m"} | record)
    source = f"fitted by h2thermo to {len(Ts)} tensions ({', '.join(dict.fromkeys(sources.tolist()))})"
    return {"source": source, "salt_mN_per_m": float(values[-1]), "gases": dict(zip(GASES, _rows(values)))}, records


def _diffusion(folder: Path) -> tuple[dict[str, Any], Records]:
    partners, Ts, Ps, Ds, sources = read_columns(folder, DIFFUSION).values()
    rows, records = {}, []
    for name in UNPUBLISHED:
        keep = (partners == name) & (Ps < DILUTE_P)
        x, y = np.log(Ts[keep]), np.log(Ps[keep] * Ds[keep] / ATM_CM2)
        power = rounded(np.polyfit(x, y, 1)[0], 4)
        rows[cas_number(name)] = [rounded(np.exp(np.mean(y - power * x)), 4), power, 0.0, 0.0, 0.0]
        missed = [np.polyval(np.polyfit(np.delete(x, k), np.delete(y, k), 1), x[k]) - y[k] for k in range(len(x))]
        records.append(held_out_row(f"dilute diffusion of H2 in {name}", "each point in turn", np.array(missed)))
    source = f"fitted by h2thermo to the dilute gas of {', '.join(dict.fromkeys(sources.tolist()))}"
    return {"source": source, "with_hydrogen": rows}, records
