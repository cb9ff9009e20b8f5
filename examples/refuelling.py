"""Refuelling to 70 MPa: staged compression, heating in the valve, an insulated tank's filling, and its vent."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from CoolProp.CoolProp import PropsSI
from ht import LMTD
from scipy.optimize import brentq

import h2thermo_plugin as h2

AMBIENT, PRECOOLED = 298.15, 233.15  # K
SUPPLY, STORE, TANK_EMPTY, TANK_FULL = 2e6, 87.5e6, 5e6, 70e6  # Pa
STAGES, EFFICIENCY, FLOW = 4, 0.75, 0.02  # FLOW in kg/s
COOLER_U, WATER_IN, WATER_OUT = 400.0, 288.15, 298.15  # W/(m2 K), K
TANK_VOLUME, VENT_AREA = 0.122, np.pi / 4 * 0.002**2  # m3; m2, of a 2 mm relief device


def compress(flasher):
    """The shaft power and the intercoolers' duty in W, and their area in m2."""
    inlet = flasher.flash(T=AMBIENT, P=SUPPLY)
    power = duty = area = 0.0
    for P in np.geomspace(SUPPLY, STORE, STAGES + 1)[1:]:
        stage, inlet = h2.compress(inlet, P, EFFICIENCY), flasher.flash(T=AMBIENT, P=P)
        cooling = FLOW * (stage.outlet.H_mass() - inlet.H_mass())
        power += FLOW * stage.work_mass
        duty += cooling
        area += cooling / (COOLER_U * LMTD(stage.outlet.T, AMBIENT, WATER_IN, WATER_OUT))
    return power, duty, area


def fill(flasher):
    """The tank's states. The gas is precooled at the store's pressure, and keeps its enthalpy through the valve."""
    start, inflow = flasher.flash(T=AMBIENT, P=TANK_EMPTY), flasher.flash(T=PRECOOLED, P=STORE).H()
    first = TANK_VOLUME * start.rho()

    def tank(moles):
        return flasher.flash(U=(first * start.U() + (moles - first) * inflow) / moles, V=TANK_VOLUME / moles)

    last = brentq(lambda moles: tank(moles).P - TANK_FULL, first, 10 * first)
    return [tank(moles) for moles in np.linspace(first, last, 20)]


def reference():
    """The same fill by CoolProp's reference equation, in which everything is by mass."""
    rho, u = PropsSI(["D", "U"], "T", AMBIENT, "P", TANK_EMPTY, "Hydrogen")
    inflow, stored = PropsSI("H", "T", [PRECOOLED, AMBIENT], "P", STORE, "Hydrogen")

    def tank(density):
        return PropsSI(["P", "T"], "D", density, "U", (rho * u + (density - rho) * inflow) / density, "Hydrogen")

    full = brentq(lambda density: tank(density)[0] - TANK_FULL, rho, 10 * rho)
    heating = PropsSI("T", "P", TANK_EMPTY, "H", stored, "Hydrogen") - AMBIENT
    return {"valve heating / K": heating, "tank / K": tank(full)[1], "tank / kg": full * TANK_VOLUME}


def main():
    rows, (_, axes) = {}, plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    for model, style in (("stock", ":"), ("paper", "-"), ("refined", "--")):
        flasher = h2.flasher(["H2"], model)
        (power, duty, area), states = compress(flasher), fill(flasher)
        throttled = flasher.flash(P=TANK_EMPTY, H=flasher.flash(T=AMBIENT, P=STORE).H())
        masses, pressures = [TANK_VOLUME * state.rho_mass() for state in states], [state.P / 1e6 for state in states]
        rows[model] = {"power / kW": power / 1e3, "cooling / kW": duty / 1e3, "cooler area / m2": area}
        rows[model] |= {"valve heating / K": throttled.T - AMBIENT, "tank / K": states[-1].T, "tank / kg": masses[-1]}
        rows[model]["venting / g/s"] = 1e3 * VENT_AREA * h2.nozzle_flow(states[-1], P_back=101325.0).mass_flux
        axes[0].plot(pressures, [state.T for state in states], style, color=h2.MODEL_COLOURS[model], label=model)
        axes[1].plot(pressures, masses, style, color=h2.MODEL_COLOURS[model])
    table = pd.DataFrame(rows | {"CoolProp": reference()})
    print(table.round(2).to_string(na_rep=""))
    for ax, name in zip(axes, ("tank / K", "tank / kg")):
        ax.plot(TANK_FULL / 1e6, table.loc[name, "CoolProp"], "ko", label="CoolProp")
        ax.set(xlabel="tank / MPa", ylabel=name)
    axes[0].legend()
    plt.savefig("refuelling.png")
    print("Saved the picture refuelling.png")
    return table


if __name__ == "__main__":
    main()
