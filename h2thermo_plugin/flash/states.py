"""The result of a flash: thermo's, but readable when it is printed."""

from typing import Any

import thermo
from thermo.bulk import MOLE_WEIGHTED

from .. import display
from ..correlations.arrays import Vector
from ..limits.ledger import withheld
from ..limits.listing import warnings_for
from ..models.bulk import H2Bulk
from ..parameters.components import names_of
from ..stored import register
from ..thermo_types import Flasher, Phase, State


class Readable:
    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """For IPython and notebooks, which would show `repr`: an expression that holds every parameter."""
        printer.text(str(self))


class EquilibriumState(Readable, thermo.EquilibriumState):
    """It keeps the name of thermo's class, which is part of its `repr`."""

    __full_path__ = f"{__module__}.EquilibriumState"

    @property
    def SF(self) -> float:
        """The solids' share of the moles."""
        return sum(self.solids_betas, 0.0)

    def _custom_as_json(self, stored: dict[str, Any], cache: Any) -> None:
        for k in range(self.solid_count):  # thermo does not know these names for references
            del stored[f"solid{k}"]

    def _custom_from_json(self, objects: Any) -> None:
        for k, solid in enumerate(self.solids):
            setattr(self, f"solid{k}", solid)

    def value(self, name: str, phase: Any = None) -> Any:
        """A property by its name. thermo's version answers an error by returning the method itself."""
        found = getattr(self, name)
        found = found() if callable(found) else found
        return found if phase is None else found[self.phases.index(phase)]

    def __str__(self) -> str:
        """The properties as `h2thermo props` has them, and the warnings that apply. Printing gives none."""
        errors: list[str] = []
        names, flasher = names_of(self.constants), self.flasher
        headings = [flasher.model_name or "whole", *display.phase_headings(self)]
        with withheld():
            columns = {
                heading: display.properties(each, errors) | display.fractions(each.zs)
                | {"phase": self.phase if each is self else display.PHASE_WORDS[each.assigned_phase]}
                for heading, each in zip(headings, (self, *self.phases))
            }  # fmt: skip
        notes = [display.WOODS_RULE] if self.phase_count > 1 and self.settings.speed_of_sound == MOLE_WEIGHTED else []
        notes += [f"Left out: {error}" for error in dict.fromkeys(errors)]
        notes += [f"{type(warning).__name__}: {warning}" for warning in warnings_for(self)]
        title = display.state_title(names, self, getattr(flasher, "salinity", 0.0))
        rows = [display.PHASE, *display.PROPERTIES], display.fraction_rows(names, self)
        return display.table_text(title, columns, *rows, notes=notes, plain=True)


def lone_state(flasher: Flasher, phase: Phase, zs: Vector, specs: dict[str, Any], convergence: dict[str, Any]) -> State:
    """What thermo's constructor makes of one fluid phase, in a third of its time."""
    state, is_gas = object.__new__(EquilibriumState), phase.force_phase == "g"
    state.T, state.P, state.zs, state.N = phase.T, phase.P, zs, phase.N
    state.flasher, state.flash_specs, state.flash_convergence = flasher, specs, convergence
    state.constants = phase.constants = flasher.constants
    state.correlations = phase.correlations = flasher.correlations
    state.settings = phase.settings = flasher.settings
    try:
        references = flasher.V_liquids_ref()
    except (AttributeError, TypeError, ValueError):  # as thermo does for constants that lack them
        references = None
    state._V_liquids_ref = references
    state.phases, state.betas, state.phase_count = [phase], [1.0], 1
    state.solids, state.solids_betas, state.solid_count = [], [], 0
    own = phase.__dict__
    own["assigned_phase"], own["_V_liquids_ref"] = phase.force_phase, references
    own["_beta"] = own["_beta_mass"] = own["_beta_volume"] = 1.0
    own["_beta_volume_liquid_ref"] = None if references is None or None in references else 1.0
    state.bulk = _lone_bulk(state, zs, None)
    if is_gas:
        state.gas, state.gas_count, state.gas_beta = phase, 1, 1.0
        state.liquids, state.liquid_count, state.liquids_betas = [], 0, []
    else:
        state.gas, state.gas_count, state.gas_beta = None, 0, 0.0
        state.liquids, state.liquid_count, state.liquids_betas = [phase], 1, [1.0]
        state.liquid0, state.liquid_zs, state.liquid_bulk = phase, phase.zs, _lone_bulk(state, phase.zs, "l")
    return state


def _lone_bulk(state: State, zs: Vector, kind: str | None) -> H2Bulk:
    bulk = object.__new__(H2Bulk)
    bulk.phases, bulk.phase_fractions, bulk.phase_bulk = state.phases, state.betas, kind
    bulk.constants, bulk.correlations, bulk.settings = state.constants, state.correlations, state.settings
    bulk.T, bulk.P, bulk.zs, bulk.N, bulk._V_liquids_ref = state.T, state.P, zs, state.N, state._V_liquids_ref
    bulk._beta = bulk._beta_mass = 1.0
    return bulk


register(EquilibriumState)
