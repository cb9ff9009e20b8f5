"""Water's own constants, and what salt does to its vapour pressure."""

from math import log
from pathlib import Path

import numpy as np
from chemicals.iapws import iapws95_Pc, iapws95_Psat, iapws95_rhol_sat, iapws95_Tc
from scipy.optimize import least_squares

from ....correlations.constants import LIQUID
from ....correlations.cubic.attraction import Cubic
from ....parameters import schema
from ....parameters.schema import WATER, Model
from ....parameters.water import WATER_KG_PER_MOL
from ....solvers.interface import conditions_at, molar_volume
from ....solvers.pure import saturation_at
from ....thermo_types import Floats
from ...optimise import rounded
from ...predictions import cubic_for
from ..folder import BRINE, read_columns

LIQUID_RANGE = np.linspace(273.16, 450.0, 24)  # K
HOT = np.linspace(475.0, 625.0, 7)
# NaCl's, by molality. Pitzer's equation with Pitzer and Mayorga's parameters (1973) gives each within 0.002.
OSMOTIC_AT_25_C = {1.0: 0.936, 2.0: 0.983, 3.0: 1.045, 4.0: 1.116, 5.0: 1.192, 6.0: 1.271}
COOL = (265.0, 298.15, 325.0)  # K: over these they change by a few per cent at most


def vapour_pressures(model: Model, Ts: Floats, salinity: float = 0.0) -> Floats:
    cubic = cubic_for(model, [WATER], salinity)
    return np.array([saturation_at(conditions_at(cubic, T, 1e5), [1.0])[0] for T in Ts.tolist()])


def fit_pure_water(model: Model) -> Model:
    """Fourth powers of the errors are summed, which comes near to the least largest error."""
    constants = schema.EosConstants(source="IAPWS-95", Tc_K=iapws95_Tc, Pc_Pa=iapws95_Pc, omega=0.3443)
    model = model.with_tables(WATER, "water", eos=constants, brine=None)
    Ts = np.r_[LIQUID_RANGE, HOT]
    pressures, tolerances = np.array([iapws95_Psat(T) for T in Ts]), np.where(Ts > LIQUID_RANGE[-1], 2e-2, 1e-3)

    def with_alpha(values: Floats) -> Model:
        L, M, N = map(float, values)
        return model.with_tables(WATER, "", twu=schema.Twu(source=_source("vapour pressures"), L=L, M=M, N=N))

    def pressure_errors(values: Floats) -> Floats:
        return (np.log(vapour_pressures(with_alpha(values), Ts) / pressures) / tolerances) ** 2

    start = least_squares(lambda values: np.sqrt(pressure_errors(values)), [0.44, 0.87, 1.76]).x
    model = with_alpha(np.array([rounded(value, 7) for value in least_squares(pressure_errors, start).x]))

    plain = cubic_for(model.with_tables(WATER, "", translation=None), [WATER])
    volumes = np.array([1e6 * WATER_KG_PER_MOL / iapws95_rhol_sat(T) for T in LIQUID_RANGE])
    shift = fit_sloping_translation(plain, LIQUID_RANGE, pressures, volumes, _source("liquid densities"))
    return model.with_tables(WATER, "", translation=shift)


def fit_sloping_translation(
    plain: Cubic, Ts: Floats, Ps: Floats, volumes: Floats, source: str, power: int = 4
) -> schema.Translation:
    """To a pure liquid's volumes in cm3/mol, by an even power of the errors. `plain` has no translation."""
    excess = [1e6 * molar_volume(plain, T, P, [1.0], LIQUID) for T, P in zip(Ts, Ps)] - volumes
    u = (Ts - plain.Tc[0]) / (Ts + plain.Tc[0])
    line = least_squares(
        lambda c: (100.0 * (np.polyval(c, u) - excess) / volumes) ** (power // 2), np.polyfit(u, excess, 1)
    ).x
    return schema.Translation(source=source, c_cm3_per_mol=rounded(line[1], 5), slope_cm3_per_mol=rounded(line[0], 5))


def _source(what: str) -> str:
    return f"fitted by h2thermo to IAPWS-95's {what}, 273-450 K"


def fit_brine(model: Model, folder: Path) -> Model:
    """The osmotic coefficient at 25 C; then the change in alpha that gives it, and hot brine's vapour pressures."""
    molalities, coefficients = np.array(list(OSMOTIC_AT_25_C.items())).T
    osmotic = [rounded(value, 5) for value in np.polyfit(molalities, coefficients, 1, w=molalities)[::-1]]
    Ts, salinities, ratios = read_columns(folder, BRINE).values()
    source = (
        f"fitted by h2thermo to NaCl's osmotic coefficients at 25 C, and {len(ratios)} vapour pressures (Haas, 1976)"
    )
    cool = [(T, m, -2.0 * m * WATER_KG_PER_MOL * phi) for T in COOL for m, phi in OSMOTIC_AT_25_C.items()]
    rows = [*zip(Ts.tolist(), salinities.tolist(), np.log(ratios).tolist()), *cool]

    def with_brine(w: Floats) -> Model:
        return model.with_tables(WATER, "", brine=schema.Brine(source=source, osmotic=osmotic, w=w.tolist()))

    def errors(w: Floats) -> list[float]:
        trial = with_brine(w)
        pressures = [[vapour_pressures(trial, np.array([T]), each)[0] for each in (m, 0.0)] for T, m, _ in rows]
        return [log(salty / fresh) - wanted for (salty, fresh), (*_, wanted) in zip(pressures, rows)]

    best = least_squares(errors, [0.1, 0.5, 1.0], diff_step=1e-4).x
    return with_brine(np.array([rounded(value, 5) for value in best]))
