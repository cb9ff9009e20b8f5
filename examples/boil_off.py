"""The boil-off of a vented tank of liquid hydrogen, with and without the conversion of ortho- to parahydrogen."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

import h2thermo_plugin as h2

VOLUME, P, HEAT_LEAK = 50.0, 1.2e5, 60.0  # m3 of liquid, Pa, W
RATE = 0.0114 * 24  # per day: with no catalyst, the liquid's ortho fraction x falls at RATE x^2
NORMAL = 0.75  # the ortho fraction of hydrogen at room temperature
DAYS = np.linspace(0, 30, 121)


def boiling(isomer):
    """The saturated liquid and vapour. The isomers' enthalpies share one zero."""
    flasher = h2.flasher([isomer], "multifluid")
    return flasher.flash(P=P, VF=0), flasher.flash(P=P, VF=1)


def liquid_left(para, ortho, first_fraction, rate):
    """In kg, on each of DAYS. The isomers mix ideally and boil off alike."""
    conversion = ortho[0].H_mass() - para[0].H_mass()

    def change(day, tank):
        mass, x = tank
        latent = np.dot([1 - x, x], [vapour.H_mass() - liquid.H_mass() for liquid, vapour in (para, ortho)])
        converting = rate * x**2
        return -(86400 * HEAT_LEAK + mass * converting * conversion) / latent, -converting

    start = [VOLUME * para[0].rho_mass(), first_fraction]
    return solve_ivp(change, DAYS[[0, -1]], start, t_eval=DAYS, rtol=1e-8).y[0]


def main():
    para, ortho = boiling("parahydrogen"), boiling("orthohydrogen")
    settled = 1 - h2.equilibrium_para_fraction(para[0].T)
    cases = {
        "converted in the liquefier": (settled, 0.0),
        "normal, without conversion": (NORMAL, 0.0),
        "normal, converting in the tank": (NORMAL, RATE),
    }
    table = pd.DataFrame({name: liquid_left(para, ortho, *case) for name, case in cases.items()}, index=DAYS)
    lost = (100 * (1 - table / table.iloc[0])).rename_axis("day")
    print(f"{table.iloc[0, 0]:.0f} kg of liquid at {para[0].T:.2f} K. Boiled off, in %:")
    print(lost.loc[[1, 4, 10, 30]].round(1).to_string())
    ax = lost.plot(ylabel="boiled off / %", style=["-", "--", "-"], color=["tab:purple", "tab:red", "tab:brown"])
    ax.set_title(f"{VOLUME:g} m³, with {HEAT_LEAK:g} W leaking in")
    plt.savefig("boil_off.png")
    print("Saved the picture boil_off.png")
    return table


if __name__ == "__main__":
    main()
