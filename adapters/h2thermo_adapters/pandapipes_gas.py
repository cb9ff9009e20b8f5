"""A pandapipes gas whose compressibility and viscosity follow pressure and temperature."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pandapipes.constants import NORMAL_PRESSURE, NORMAL_TEMPERATURE
from pandapipes.properties.fluids import Fluid, FluidProperty, FluidPropertyConstant
from scipy.integrate import quad

import h2thermo_plugin as h2
from h2thermo_plugin.checks import positive
from h2thermo_plugin.limits.ranges import P_MAX
from h2thermo_plugin.parameters.files import STOCK
from h2thermo_plugin.thermo_types import Phase

from .blend import Blend, Composition, ModelName, describe, flasher_of

BAR, KILOWATT_HOUR = 1e5, 3.6e6

Values = NDArray[np.float64]


def make_fluid(composition: Composition, model: ModelName, name: str, P: float | None) -> Fluid:
    blend = describe(composition, model)
    if P is not None and positive("P", P) < 1e3:
        raise ValueError(f"P is {P:g} Pa; give the network's absolute pressure in Pa, such as 70e5 for 70 bar")
    normal = _gas(blend, NORMAL_TEMPERATURE, NORMAL_PRESSURE)
    # pandapipes takes one slope, and uses it only in its Jacobian, so it does not change the solution.
    slope = (_gas(blend, 288.15, 51.0).Z() - _gas(blend, 288.15, 1.0).Z()) / 50.0
    return Fluid(
        name,
        "gas",
        density=AtOneAtmosphere(blend, "rho_mass"),
        heat_capacity=AtOneAtmosphere(blend, "Cp_mass") if P is None else HeatCapacity(blend, float(P) / BAR),
        viscosity=Viscosity(blend),
        compressibility=Compressibility(blend),
        der_compressibility=FluidPropertyConstant(slope),
        molar_mass=FluidPropertyConstant(normal.MW()),
        hhv=HeatingValue(blend, "hhv_mass"),
        lhv=HeatingValue(blend, "lhv_mass"),
    )


def _gas(blend: Blend, T: float, bar: float) -> Phase:
    flasher = flasher_of(blend)
    gas = flasher.gas.to(T=float(T), P=BAR * bar, zs=blend["zs"])
    gas.constants, gas.correlations, gas.assigned_phase = flasher.constants, flasher.correlations, "g"
    return gas


def _flashed(blend: Blend, name: str, T: ArrayLike, bar: ArrayLike) -> Values:
    """A property of the gas; an error where it condenses, which pandapipes cannot model."""
    # Newton's trial pressures can be negative or huge, and an unconnected junction's are NaN.
    T, bar = np.broadcast_arrays(np.asarray(T, dtype=float), np.clip(bar, 1e-3, P_MAX / BAR))
    known, values = np.isfinite(T + bar), np.full(T.shape, np.nan)
    T, bar = T[known], bar[known]
    if blend["model"] == STOCK:
        values[known] = [getattr(_gas(blend, *state), name)() for state in zip(T.tolist(), bar.tolist())]
        return values
    table = h2.evaluate(flasher_of(blend), T, BAR * bar, blend["zs"], properties=[name])
    for k in np.flatnonzero(~np.isin(table["phase"], ("V", "L")))[:1]:
        cause = "condenses" if table.ok[k] else f"has no properties ({table['status'][k]})"
        raise ValueError(f"the gas {cause} at {T[k]:.5g} K and {bar[k]:.5g} bar; pandapipes models only one phase")
    values[known] = table[name]
    return values


class _OfBlend(FluidProperty):
    def __init__(self, blend: Blend, name: str = "") -> None:
        super().__init__()
        self.blend, self.name = blend, name


class AtOneAtmosphere(_OfBlend):
    """pandapipes lets the normal density and the heat capacity depend on temperature alone."""

    def get_at_value(self, T: ArrayLike) -> Values:
        distinct, where = np.unique(T, return_inverse=True)
        values = [
            getattr(_gas(self.blend, each, NORMAL_PRESSURE), self.name)() if each > 0.0 else np.nan for each in distinct
        ]
        return np.array(values)[where].reshape(np.shape(T))[()]

    def get_at_integral_value(self, upper: ArrayLike, lower: ArrayLike) -> Values:
        return np.vectorize(lambda high, low: quad(self.get_at_value, low, high)[0], otypes=[float])(upper, lower)


class HeatCapacity(AtOneAtmosphere):
    """At the network's pressure instead."""

    def __init__(self, blend: Blend, bar: float) -> None:
        super().__init__(blend, "Cp")
        self.bar = bar

    def get_at_value(self, T: ArrayLike) -> Values:
        kilograms_per_mole = 1e-3 * float(np.dot(self.blend["zs"], flasher_of(self.blend).constants.MWs))
        return _flashed(self.blend, "Cp", T, self.bar)[()] / kilograms_per_mole


class HeatingValue(_OfBlend):
    """In kWh/kg. Found when asked for, so that a gas with none can still flow."""

    def get_at_value(self, like: ArrayLike = (1.0,)) -> Values:
        quality = h2.gas_quality(flasher_of(self.blend), self.blend["zs"], combustion_T=298.15)
        return np.full(np.shape(like), getattr(quality, self.name) / KILOWATT_HOUR)[()]


class Viscosity(_OfBlend):
    allow_2d = True

    def get_at_value(self, T: ArrayLike, bar: ArrayLike = NORMAL_PRESSURE) -> Values:
        return _flashed(self.blend, "mu", T, bar)[()]


class Compressibility(_OfBlend):
    """Z over its value at normal conditions, by which pandapipes divides the normal density."""

    allow_2d = True

    def get_at_value(self, bar: ArrayLike, T: ArrayLike | None = None) -> Values:
        if T is None:
            raise ValueError("this compressibility needs a temperature: fluid.get_compressibility(p_bar, t_k)")
        return _flashed(self.blend, "Z", T, bar)[()] / _gas(self.blend, NORMAL_TEMPERATURE, NORMAL_PRESSURE).Z()
