"""The two k_ij behind the estimate for water with a nonpolar partner that has no data."""

import numpy as np

from ....correlations.arrays import vector
from ....correlations.constants import LIQUID
from ....models.cubic.numbers import conditions_of
from ....parameters import schema
from ....parameters.components import cas_number
from ....parameters.schema import WATER, Model
from ....thermo_types import Floats
from ...optimise import rounded
from ...predictions import cubic_for
from ..robust import Problem, least_absolute

TS = np.linspace(280.0, 420.0, 8)
# Round figures for a family: its members, the mole fraction of water in them at a T, and the heat of solution over R.
FAMILIES = {
    "k_aliphatic": (("hexane", "octane", "decane"), 2e-3, 331.0, 4200.0),
    "k_aromatic": (("benzene", "toluene"), 2.8e-3, 298.15, 3000.0),
}
SOURCE = "fitted by h2thermo to round figures for water in alkanes (0.2 % at 331 K) and aromatics (0.28 % at 298 K)"


def fit_water_estimate(model: Model) -> Model:
    def with_values(values: Floats) -> Model:
        ks = dict(zip(FAMILIES, values.reshape(-1, 2).tolist()))
        return model.model_copy(update={"water_estimate": schema.WaterEstimate(source=SOURCE, **ks)})

    def errors(values: Floats) -> Floats:
        trial = with_values(values)
        return np.array(
            [
                _excess(trial, cas_number(name), T, x * np.exp(heat * (1.0 / at_T - 1.0 / T)))
                for names, x, at_T, heat in FAMILIES.values()
                for name in names
                for T in TS.tolist()
            ]
        )

    start = np.array([0.5, 0.0, 0.3, 0.0])
    fit = least_absolute(Problem(errors, np.ones(len(errors(start))), start, np.zeros(len(start))))
    return with_values(np.array([rounded(value, 3) for value in fit.values]))


def _excess(model: Model, cas: str, T: float, x: float) -> float:
    """ln of the activity of this much water in the partner, which is zero at saturation."""
    conditions, mixed, pure = conditions_of(cubic_for(model, [cas, WATER]), T, 2e6), vector(2), vector(2)
    conditions.fill_ln_phis([1.0 - x, x], LIQUID, mixed)
    conditions.fill_ln_phis([0.0, 1.0], LIQUID, pure)
    return float(np.log(x) + mixed[1] - pure[1])
