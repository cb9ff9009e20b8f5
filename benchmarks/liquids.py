"""Saturated liquids against thermo's correlations: the compounds of Perry's table of densities, up to 0.8 Tc."""

import warnings

import chemicals
import numpy as np
from timing import row

# isort: split
import h2thermo_plugin as h2

AIMS = {"VaporPressures": 0.05, "VolumeLiquids": 0.03, "HeatCapacityLiquids": 0.08}
PREDICTIVE = {"AMBROSE_WALTON", "DADGOSTAR_SHAW", "ROWLINSON_POLING", "CRCSTD", "POLING_CONST"}  # or of one temperature


def largest_errors(cas, model):
    """From the melting point or 0.4 Tc, within each correlation's range; NaN without data."""
    built = h2.flasher([cas], model)
    Tc, melting = built.constants.Tcs[0], built.constants.Tms[0] or 0.0
    errors = {name: [np.nan] for name in AIMS}
    for T in np.linspace(max(melting, 0.4 * Tc, 90.0), 0.8 * Tc, 7) if max(melting, 90.0) < 0.8 * Tc else ():
        state = built.flash(T=T, VF=0.0)
        for name, value in zip(AIMS, (state.P, state.V(), state.Cp())):
            (data,) = getattr(built.correlations, name)
            if (
                data.method not in (None, *PREDICTIVE)
                and data.T_limits[data.method][0] <= T <= data.T_limits[data.method][1]
            ):
                errors[name].append(abs(value / data.T_dependent_property(T) - 1.0))
    return [np.fmax.reduce(each) for each in errors.values()]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    found = {"paper": [], "refined": []}
    for cas in chemicals.volume.rho_data_Perry_8E_105_l.index:
        try:
            for model, rows in found.items():
                rows.append(largest_errors(cas, model))
        except ValueError as error:
            print(f"left out: {cas}: {error}")
    row("compounds within", *(f"{100 * aim:g} % of {name}" for name, aim in AIMS.items()))
    for model, rows in found.items():
        columns = np.array(rows).T
        row(model, *(f"{(e <= aim).sum()} of {np.isfinite(e).sum()}" for e, aim in zip(columns, AIMS.values())))
