"""The ideal-gas heat capacity that belongs to a reference equation, as one of thermo's property objects."""

from typing import Any

from thermo import HeatCapacityGas

from ...correlations.helmholtz.ideal_gas import ideal_gas
from ...parameters.multifluid import coefficients
from ...parameters.names import EQUILIBRIUM_HYDROGEN
from ...parameters.schema import HYDROGEN
from ...stored import register
from .spin_isomers import conversion, isomer_offset

REFERENCE_EQUATION = "H2THERMO_REFERENCE_EQUATION"
T_REFERENCE = 298.15  # K: thermo's zero of H and S
T_CONVERSION = 20.0  # K: where the isomers' H and S are joined to the rotational levels', as it matters most in liquid


class ReferenceHeatCapacity(HeatCapacityGas):
    """It has one method, and none of thermo's data. `terms` are the arguments of `ideal_gas`, in J/(mol K)."""

    ranked_methods = [REFERENCE_EQUATION]
    custom_args = ("MW", "terms", "zeros")

    def __init__(self, *, terms: list[Any], zeros: list[float], **kwargs: Any) -> None:
        self.terms, self.zeros = terms, zeros
        super().__init__(**kwargs | {"load_data": False})

    def load_all_methods(self, load_data: bool = True) -> None:
        self.all_methods, self.T_limits = {REFERENCE_EQUATION}, {REFERENCE_EQUATION: (1e-3, 1e4)}

    def at(self, T: float) -> tuple[float, float, float]:
        """Cp, H and S. At 298.15 K H and S are zero, but for hydrogen's spin forms, which share normal's zeros."""
        Cp, H, S = ideal_gas(T, *self.terms)
        if self.CASRN == EQUILIBRIUM_HYDROGEN:
            Cp, H, S = (frozen + gain for frozen, gain in zip((Cp, H, S), conversion(T)))
        return Cp, H - self.zeros[0], S - self.zeros[1]

    def calculate(self, T: float, method: str) -> float:
        return self.at(T)[0] if method == REFERENCE_EQUATION else super().calculate(T, method)

    def calculate_integral(self, T1: float, T2: float, method: str) -> float:
        if method != REFERENCE_EQUATION:
            return super().calculate_integral(T1, T2, method)
        return self.at(T2)[1] - self.at(T1)[1]

    def calculate_integral_over_T(self, T1: float, T2: float, method: str) -> float:
        if method != REFERENCE_EQUATION:
            return super().calculate_integral_over_T(T1, T2, method)
        return self.at(T2)[2] - self.at(T1)[2]


register(ReferenceHeatCapacity)


def reference_heat_capacity(cas: str, gas_constant: float) -> ReferenceHeatCapacity:
    """Cv has the fluid's own gas constant, and Cp exceeds it by the mixture's."""
    fluid = coefficients().fluids[cas]
    table, own = fluid.ideal_gas, fluid.R_J_per_mol_K
    stretch = 1.0 if gas_constant == own else table.stretch_in_mixtures
    terms: list[Any] = [own * table.constant + gas_constant, [[own * c, k] for c, k in table.powers]]
    terms += [[[own * c, stretch * theta] for c, theta in rows] for rows in (table.sinh, table.cosh)]
    _, H, S = ideal_gas(T_REFERENCE, *terms)
    if any(offset := isomer_offset(cas, T_CONVERSION)):
        _, H, S = ideal_gas(T_CONVERSION, *terms)
        _, H_normal, S_normal = reference_heat_capacity(HYDROGEN, gas_constant).at(T_CONVERSION)
        H, S = H - H_normal - offset.H, S - S_normal - offset.S
    return ReferenceHeatCapacity(CASRN=cas, MW=fluid.MW_g_per_mol, terms=terms, zeros=[H, S])
