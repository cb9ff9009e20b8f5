"""What a chemical equilibrium needs of each component: its atoms, and its enthalpy and entropy of formation."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from scipy.integrate import quad

from ..correlations.constants import R
from ..models.heat_capacity import ALY_LEE, continued, with_aly_lee
from ..parameters.components import names_of
from ..parameters.names import HYDROGENS
from ..parameters.pseudo import is_pseudo
from ..thermo_types import Flasher, Floats, PropertyObject
from .gibbs import Atoms

T0, P0 = 298.15, 1e5  # K and Pa: the tables behind thermo's entropies are for 1 bar, though it says 1 atm
# Absolute entropies in J/(mol K) that thermo has wrong, and those of NASA's tables (McBride, Gordon and Reno, 1993).
WRONG_ENTROPIES = {"106-97-8": (304.4, 309.9), "109-66-0": (347.82, 349.5)}  # butane and pentane


class Formation(NamedTuple):
    """Of the ideal gases at T0 and P0, with zeros for those that take no part."""

    elements: list[str]
    atoms: Atoms
    H: Floats
    S: Floats
    heat_capacities: dict[int, PropertyObject]

    def potentials(self, T: float) -> Floats:
        """mu / RT of each ideal gas at T and P0."""
        found = (self.H / T - self.S) / R
        for i, Cp in self.heat_capacities.items():
            found[i] += (
                Cp.T_dependent_property_integral(T0, T) / T - Cp.T_dependent_property_integral_over_T(T0, T)
            ) / R
        return found


def formation_of(flasher: Flasher, inert: Collection[int]) -> Formation:
    constants, Cps = flasher.constants, flasher.phases[0].HeatCapacityGases
    names, reacting = names_of(constants), [i for i in range(constants.N) if i not in inert]
    H, S = np.zeros(constants.N), np.zeros(constants.N)
    for i in reacting:
        if is_pseudo(constants.atomss[i]):  # its estimates serve a heating value, but are far too rough for this
            raise ValueError(
                f"the lump {names[i]} has no data of formation; name it in inert, or use a compound for it"
            )
        known = {
            "formula": constants.atomss[i] or None,
            "enthalpy of formation": constants.Hfgs[i],
            "entropy of formation": constants.Sfgs[i],
            "ideal-gas heat capacity": Cps[i].method,
        }
        if lacking := [name for name, value in known.items() if value is None]:
            raise ValueError(
                f"{names[i]} has no {' or '.join(lacking)}; name it in inert, or amend a flasher whose constants have "
                "its atomss, Hfgs and Sfgs"
            )
        wrong, right = WRONG_ENTROPIES.get(constants.CASs[i], (0.0, 0.0))
        H[i], S[i] = constants.Hfgs[i], constants.Sfgs[i] + (right - wrong) * (constants.S0gs[i] == wrong)
    if len(forms := [names[i] for i in reacting if constants.CASs[i] in HYDROGENS]) > 1:
        raise ValueError(
            f"{' and '.join(forms)} have no data of formation from each other; name all but one in inert, or use "
            '"equilibrium hydrogen"'
        )
    elements = sorted({element for i in reacting for element in constants.atomss[i]})
    atoms = {i: [Fraction(constants.atomss[i].get(element, 0)) for element in elements] for i in reacting}
    # The paper's heat capacity of hydrogen is up to 2 % off, which would move a mole fraction by 0.002.
    own = {i: continued(with_aly_lee(Cps[i], None)) if Cps[i].method.startswith(ALY_LEE) else Cps[i] for i in reacting}
    return Formation(elements, atoms, H, S, own)


def graphite_potential(T: float) -> float:
    """mu / RT, on the scale of formation. The heat capacity is Butland and Maddison's (1973), held below 200 K."""

    def Cp(at: float) -> float:
        t = max(at, 200.0)
        return 50.254 * (0.54212 - 2.42667e-6 * t - 90.2725 / t - 43449.3 / t**2 + 1.59309e7 / t**3 - 1.43688e9 / t**4)

    return quad(lambda at: Cp(at) * (1.0 / T - 1.0 / at), T0, T)[0] / R
