"""A cubic model's viscosity and conductivity for a list of components: tables, then anchors, then unfitted pairs."""

from functools import cache, partial

import numpy as np

from ...correlations.arrays import Matrix
from ...correlations.transport.anchored import CHUNG, DILUTE_RESIDUAL, Transport
from ...correlations.transport.chung import FIXED_CP
from ...correlations.transport.dilute_residual import PHI, SIZE, size_of
from ...correlations.transport.kinetic import Array, Gas, polarity
from ...parameters.schema import HYDROGEN, Model
from ...parameters.sources import ParameterSource
from ...solvers.interface import Eos, conditions_at
from ...thermo_types import Correlations, PropertyObject
from ..data import Substance
from . import pairs as rule
from .anchors import anchor, pure_form, saturated_liquid_volume
from .pure_data import PURE_OBJECTS, Curve, Reference, continued, gas_reference, heat_capacity, liquid_reference
from .tables import Built, chung_tables, dilute_residual_tables, finished, lbc_tables

ChungOverrides = dict[str, dict[tuple[int, int], float]]
# For the well depth in collisions: hydrogen's true Tc is lowered by quantum effects. This gives Hirschfelder's 38.0 K.
CLASSICAL_TCS = {HYDROGEN: 47.9}


def build_forms(
    model: Model,
    eos: Eos,
    substances: list[Substance],
    correlations: Correlations,
    HeatCapacityGases: list[PropertyObject],
    chung_overrides: ChungOverrides,
) -> tuple[Transport, Transport, list[ParameterSource]]:
    """The viscosity, the conductivity, and where their numbers came from. They are anchored to `correlations`."""
    if model.conductivity_form != "chung" and any(chung_overrides.values()):
        raise ValueError(
            f"xi_ij and zeta_ij belong to Chung's conductivity, which the model {model.name!r} does not use"
        )
    builder = _Builder(model, eos, substances, correlations, HeatCapacityGases)
    parts = {name: builder.anchored(name, chung_overrides) for name in PURE_OBJECTS}
    builder.set_unfitted_pairs(parts)
    viscosity, conductivity = (finished(built.model) for built in parts.values())
    sources = [source for built in parts.values() for source in built.sources]
    return viscosity, conductivity, sources


def _dilute_volume(T: float) -> float:
    return rule.DILUTE_VOLUME


class _Builder:
    def __init__(
        self, model: Model, eos: Eos, substances: list[Substance], correlations: Correlations, Cps: list[PropertyObject]
    ) -> None:
        self.model, self.eos, self.substances, self.correlations = model, eos, substances, correlations
        self.Cps = [partial(heat_capacity, Cp, s.MW) for Cp, s in zip(Cps, substances)]
        kept = {model.components[key].cas for key in model.plain_transport_pairs_among}
        self.plain = [model.unfitted_transport_pairs == "plain" or s.cas in kept for s in substances]
        has_rule = model.unfitted_transport_pairs == "kinetic"
        self.always_matched = set(PURE_OBJECTS) - set(model.plain_transport_properties) if has_rule else set()
        # Both properties mostly ask at the same temperatures.
        self.liquid_volumes = [cache(partial(saturated_liquid_volume, eos.subset([i]), 0)) for i in range(len(Cps))]

    def anchored(self, name: str, chung_overrides: ChungOverrides) -> Built:
        model, form = self.model, getattr(self.model, f"{name}_form")
        gases, liquids = (getattr(self.correlations, objects) for objects in PURE_OBJECTS[name])

        def gas_of(i: int) -> Reference:
            s, Cp = self.substances[i], self.Cps[i]
            found = gas_reference(name, gases[i], s, Cp)
            # Beyond its data an anchor leaves the trend to its form, but this form has only a fixed power of T.
            needs_trend = form == "dilute-residual" and name == "conductivity" and not self.plain[i]
            return continued(found, name, s, Cp) if needs_trend else found

        if form == "lbc":
            built = lbc_tables(model, [self._for_lbc(i) for i in range(len(self.substances))])
        elif form == "chung":
            built = chung_tables(model, self.substances, chung_overrides)
        else:
            built = dilute_residual_tables(model, name, self.substances, gas_of)
            for i, s in enumerate(self.substances):
                if not (self.plain[i] or getattr(model.component(s.cas), name)):
                    built.model.pairs[i][i][SIZE] = size_of(s.Vc)
        for i, s in enumerate(self.substances):
            if getattr(model.component(s.cas), name if form == "dilute-residual" else form):
                continue  # it has constants of its own
            if model.is_anchored(s.cas, "gas") and form != "dilute-residual":  # whose dilute term is thermo's already
                anchor(built, name, "gas", i, s.name, self._pure(built, i, _dilute_volume), gas_of(i))
            if model.is_anchored(s.cas, "liquid"):
                liquid = self._pure(built, i, self.liquid_volumes[i])
                anchor(built, name, "liquid", i, s.name, liquid, liquid_reference(name, liquids[i], s))
        return built

    def set_unfitted_pairs(self, parts: dict[str, Built]) -> None:
        """Give the general rule to those that the model does not leave plain, and record their sources."""
        is_needed = not all(self.plain) or any(parts[name].unfitted for name in self.always_matched)
        gases = self._gases(parts) if is_needed else None
        # A gas for which a form breaks down gives the theory nothing to start from.
        usable = [
            gases is not None and bool((np.r_[gases.mu[i], gases.k[i]] > 0.0).all()) for i in range(len(self.plain))
        ]
        for name, built in parts.items():
            pairs = []
            for i, j in built.unfitted:
                if usable[i] and usable[j] and (name in self.always_matched or not (self.plain[i] and self.plain[j])):
                    pairs.append((i, j))
                elif built.model.form == DILUTE_RESIDUAL:
                    phis = [built.model.pairs[i][j][PHI], built.model.pairs[j][i][PHI]]
                    self._record(built, f"{name}_pair.phi", [(i, j)], [phis], "Wilke's rule")
            if pairs and gases:
                self._match(name, built, gases, pairs)

    def _gases(self, parts: dict[str, Built]) -> Gas:
        MWs, Tcs, polarities = np.array([(s.MW, s.Tc, polarity(s.dipole, s.Tc, s.Vc)) for s in self.substances]).T
        return Gas(MWs, Tcs, polarities, self._dilute(parts["viscosity"]), self._dilute(parts["conductivity"]))

    def _match(self, name: str, built: Built, gases: Gas, pairs: rule.Pairs) -> None:
        is_close = built.model.form == CHUNG and name in self.always_matched
        if is_close:
            gases = gases._replace(Tc=np.array([CLASSICAL_TCS.get(s.cas, s.Tc) for s in self.substances]))
        table, bare = built.model.pairs, self._dilute(built, gas_anchor=False)
        anchors = (gases.mu if name == "viscosity" else gases.k) / bare
        wanted = rule.without_anchors(rule.kinetic_values(name, gases, pairs), anchors, pairs)
        if built.model.form == CHUNG:
            Cps = [[self._Cp_in_psi(built, i)(T) for T in rule.TEMPERATURES] for i in range(len(table))]
            key, values = "correction", rule.match_chung(table, pairs, Cps, wanted, is_close)
        else:
            key, values = "phi", rule.match_phis(table, pairs, bare, wanted, rule.wilke_phis(gases, pairs))
        self._record(built, f"{name}_pair.{key}", pairs, values, rule.KINETIC_RULE)

    def _record(self, built: Built, key: str, pairs: rule.Pairs, values: Matrix, source: str) -> None:
        for (i, j), value in zip(pairs, values):
            built.sources.append(
                ParameterSource(key, (self.substances[i].name, self.substances[j].name), value, source)
            )

    def _for_lbc(self, i: int) -> Substance:
        """With a Vc that keeps the model's translation from moving the liquid's reduced density.

        Water's true one is beyond LBC's range, where the form is far too steep. The anchor sets the level either way.
        """
        s = self.substances[i]
        if self.plain[i] or not (self.model.component(s.cas).translation and self.model.is_anchored(s.cas, "liquid")):
            return s
        T = 0.5 * s.Tc
        V, shift = self.liquid_volumes[i](T), conditions_at(self.eos.subset([i]), T, 0.0).shift([1.0])
        return s._replace(Vc=s.Vc * V / (V + shift))

    def _dilute(self, built: Built, gas_anchor: bool = True) -> Array:
        curves = [self._pure(built, i, _dilute_volume, gas_anchor) for i in range(len(self.substances))]
        return np.array([[curve(T) for T in rule.TEMPERATURES] for curve in curves])

    def _pure(self, built: Built, i: int, volume_at: Curve, gas_anchor: bool = True) -> Curve:
        return pure_form(built.model, i, volume_at, self._Cp_in_psi(built, i), gas_anchor)

    def _Cp_in_psi(self, built: Built, i: int) -> Curve:
        if built.model.form != CHUNG:
            return lambda T: 0.0
        return lambda T: built.model.pure[i][FIXED_CP] or self.Cps[i](T)
