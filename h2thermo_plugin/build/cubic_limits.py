"""What a Peng-Robinson flasher must know of its own accuracy."""

from collections.abc import Sequence

from ..correlations.cubic.attraction import Cubic
from ..limits.accuracy import accuracy_limits
from ..limits.error_map import Fluid
from ..limits.properties import vapour_pressure_limit
from ..limits.ranges import T_MIN
from ..limits.records import CONDUCTIVITY, DENSITY, HEAT_CAPACITY, VISCOSITY
from ..models.cubic.traits import anchor_row, liquid_errors, poor_vapour_pressures, traits_of
from ..models.data import Substance
from ..models.transport.model import TransportModel
from ..parameters.schema import Model
from ..thermo_types import Constants


def add_accuracy_limits(
    transport: TransportModel, model: Model, cubic: Cubic, constants: Constants, substances: Sequence[Substance]
) -> None:
    forms: dict[str, str] = {VISCOSITY: model.viscosity_form, CONDUCTIVITY: model.conductivity_form}
    limits, traits = [], []
    for i, s in enumerate(substances):
        pure, entry = cubic.subset([i]), model.component(s.cas)
        errors = liquid_errors(pure, s)
        anchors = {
            name: anchor_row(getattr(transport, name), i)
            for name, form in forms.items()
            if not getattr(entry, name if form == "dilute-residual" else form)
        }
        traits.append(traits_of(pure, s, transport.HeatCapacityGases[i], errors, anchors))
        if span := poor_vapour_pressures(errors):
            limits.append(vapour_pressure_limit(i, s.name, span, model.fits_other_liquids))
    transport.ledger.fluid = Fluid(forms, traits)
    condensable = [each for each in traits if each.cas and each.Tc > 2.0 * T_MIN]
    mended = [name for name in (DENSITY, HEAT_CAPACITY) if all(name in each.liquid for each in condensable)]
    transport.ledger.add(
        accuracy_limits(constants, [] if model.fits_other_liquids else mended, transport.aqueous.water >= 0) + limits
    )
