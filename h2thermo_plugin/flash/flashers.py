"""thermo's three flashers, with checked input, right labels, and answers that meet their specification."""

import json
from contextlib import suppress
from inspect import signature
from math import inf
from typing import Any

import numpy as np
from thermo import FlashPureVLS, FlashVL, FlashVLN
from thermo.flash import Flash
from thermo.phase_identification import VL_ID_PIP, identify_sort_phases

from ..checks import P_LEAST, P_MOST, finite, mole_fractions, positive
from ..correlations.arrays import Vector, dot
from ..correlations.constants import LIQUID, VAPOUR, R
from ..display import brine_text
from ..errors import ConvergenceError, NoSolutionError
from ..limits.ledger import withheld
from ..limits.solids import solid_doubts, solids_among
from ..models.cubic.salt import MOST_WEIGHINGS, WEIGHING_TOLERANCE, salt_per_mole
from ..models.solid_phase import PureSolid
from ..parameters.components import names_of
from ..solvers.equilibrium import Equilibrium
from ..stored import register, upgrade_flasher
from ..thermo_types import Phase, State
from .saturated import SaturatedFlash, boiling_with
from .solid_searches import PLANS, SolidSearch
from .solids import flash_with_solids, is_free_of_solids
from .solver import Solver, solver_of
from .state_functions import SEARCHES, Start, flash_state_functions
from .states import EquilibriumState, Readable, lone_state
from .thermo_plots import TracedPlots

_ARGUMENTS = tuple(signature(Flash.flash).parameters)[1:]
_KNOWN = frozenset(_ARGUMENTS)
_AT_T_AND_P, _NUMBERS = {"T", "P", "zs"}, (float, int, np.float64)
_POSITIVE = frozenset(("T", "P", "V", "rho", "rho_mass"))
_PLAIN = frozenset(("T", "P", "V", "VF", "SF", *"HSGUA"))
_SPECIFICATIONS = _PLAIN | _POSITIVE | {"H_reactive", *(f"{name}_mass" for name in "HSGUA")}

Solved = tuple[Phase | None, list[Phase], list[Phase], list[float], dict[str, Any]]  # as thermo's own methods return


class H2Flash(Readable, TracedPlots):
    """What the three flashers share."""

    non_json_attributes = ["_solver"]
    sources: list[list[Any]]
    model_name: str | None
    has_solids: bool
    _solver: Solver | None = None

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.sources, self.model_name, self.has_solids = [], None, False

    def __str__(self) -> str:
        model = f'model "{self.model_name}"' if self.model_name else "model not recorded"
        liquids = {0: [], 1: ["one liquid"]}.get(len(self.liquids), [f"up to {len(self.liquids)} liquids"])
        phases = " and ".join(["a gas"] * (self.gas is not None) + liquids + ["solids"] * self.has_solids)
        components = ", ".join(names_of(self.constants)) + brine_text(getattr(self, "salinity", 0.0))
        return f"<{type(self).__name__}, {model}: {components}; {phases}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_solver"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        upgrade_flasher(self)

    def _custom_from_json(self, *args: Any) -> None:
        upgrade_flasher(self)

    def flash(self, *args: Any, **options: Any) -> State:
        """The stable state with two of T, P, V, VF, H, S and U, in SI molar units or thermo's mass forms.

        The arguments are thermo's. Where there are several answers, as with VF or with T and H, solution="low" or
        "high" picks one by the free variable; without VF, `hot_start` picks the one near a state.
        Raises NoSolutionError if there is no such state, and ConvergenceError if the solver gave up.
        """
        if options.keys() <= _AT_T_AND_P and not (args or self.has_solids):  # the commonest call, by the shortest way
            T, P = options.get("T", ""), options.get("P", "")
            if type(T) in _NUMBERS and type(P) in _NUMBERS and 0.0 < T < inf and P_LEAST <= P <= P_MOST:
                zs, T, P = mole_fractions(options.get("zs"), self.N), float(T), float(P)
                return self._state(solver_of(self).flash(T, P, zs), zs, {"T": T, "P": P})
        if args:
            if twice := options.keys() & _ARGUMENTS[: len(args)]:
                raise TypeError(f"flash() got two values for {', '.join(sorted(twice))}")
            options.update(zip(_ARGUMENTS, args))
        if not _KNOWN.issuperset(options):
            raise TypeError(f"flash() has no argument {', '.join(sorted(options.keys() - _KNOWN))}")
        zs = mole_fractions(options.get("zs"), self.N)
        given = _checked({key: value for key, value in options.items() if value is not None and key in _SPECIFICATIONS})
        near = options.get("hot_start")
        start = None if near is None else Start(near.T, near.P, getattr(near, "phase_count", 1) > 1)
        solve = self._solve_with_solids if self.has_solids else self._solve
        # What a kilogram holds depends on how much of the water is brine, which only the answer tells.
        salt = any(name.endswith("_mass") for name in given) and dot(zs, salt_per_mole(self))
        MW = dot(zs, self.constants.MWs) + salt
        for _ in range(MOST_WEIGHINGS):
            molar = given if _PLAIN.issuperset(given) else self._molar(given, zs, MW)
            state = solve(zs, molar, start, options.get("solution"), options.get("spec_fun"))
            if not salt:
                break
            before, MW = MW, self._state(state, zs, {}, is_trial=True).MW()
            if abs(MW / before - 1.0) < WEIGHING_TOLERANCE:
                break
        else:
            raise ConvergenceError(f"the mass of the brine did not settle for {given}; give the molar quantity")
        return self._state(state, zs, molar, options.get("dest"))

    def flash_all_VF(self, VF: float, zs: Any = None, T: float | None = None, P: float | None = None) -> list[State]:
        """Every state with this vapour fraction at T or at P, in rising order of the other; empty if there is none."""
        given = _checked({name: value for name, value in dict(T=T, P=P, VF=VF).items() if value is not None})
        zs = mole_fractions(zs, self.N)
        return [self._state(state, zs, given) for state in self._saturated(zs, given).every()]

    def flash_TPV(self, T: Any, P: Any, V: Any, zs: Any = None, **options: Any) -> Solved:
        return _parts_of(self.flash(T=T, P=P, V=V, zs=zs, **options))

    def flash_TPV_HSGUA(
        self,
        fixed_val: float,
        spec_val: float,
        fixed_var: str = "P",
        spec: str = "H",
        iter_var: str = "T",
        zs: Any = None,
        **options: Any,
    ) -> Solved:
        known = {name: value for name, value in options.items() if name in _KNOWN}
        return _parts_of(self.flash(**{fixed_var: fixed_val, spec: spec_val}, zs=zs, **known))

    def _molar(self, given: dict[str, float], zs: Vector, MW: float) -> dict[str, float]:
        kilograms, molar = 1e-3 * MW, {}
        for name, value in given.items():
            if name in ("rho", "rho_mass"):
                molar["V"] = (kilograms if name == "rho_mass" else 1.0) / value
            elif name == "H_reactive":
                if any(heat is None for z, heat in zip(zs, self.constants.Hfgs) if z):
                    raise ValueError("H_reactive needs the heat of formation of each component, in the constants' Hfgs")
                molar["H"] = value - sum(z * heat for z, heat in zip(zs, self.constants.Hfgs) if z)
            else:
                molar[name.removesuffix("_mass")] = value * kilograms if name.endswith("_mass") else value
        if len(molar) < 2:
            raise ValueError(f"{' and '.join(given)} specify the same thing; give one of them, and another quantity")
        return molar

    def _solve(
        self, zs: Vector, given: dict[str, float], start: Start | None, solution: Any = None, spec_fun: Any = None
    ) -> Equilibrium:
        if spec_fun is not None and ("VF" in given or given.keys().isdisjoint("HSU")):
            raise ValueError("spec_fun needs one of T, P and V together with one of H, S and U")
        if "T" in given and "P" in given:
            return solver_of(self).flash(given["T"], given["P"], zs)
        if "VF" in given and "SF" not in given:
            if "T" in given or "P" in given:
                return self._saturated(zs, given).choose(solution)
            return self._boiling_with(given, coldest=solution == "low")
        if frozenset(given) not in SEARCHES:
            raise ValueError(
                f"there is no flash with {' and '.join(given)}; give one of T, P and V with another of them or with "
                "H, S or U; H with S; or T or P with VF, or with SF on a flasher that has solids=True"
            )
        live = spec_fun and (lambda state: spec_fun(self._state(state, zs, {}, is_trial=True)))
        return flash_state_functions(solver_of(self), zs, given, start, solution == "high", live)

    def _solve_with_solids(
        self, zs: Vector, given: dict[str, float], start: Start | None, solution: Any, spec_fun: Any
    ) -> Equilibrium:
        solver, solids = solver_of(self), solids_among(self.phases[0].ledger.limits)
        if spec_fun is not None or frozenset(given) not in PLANS or not any(zs[i] for i in solids):
            if given.keys() == {"T", "P"} and spec_fun is None:
                return flash_with_solids(solver, solids, given["T"], given["P"], zs)
            return self._solve(zs, given, start, solution, spec_fun)  # which warns if a solid would form
        if "SF" not in given:
            # The fluid's own answer is the best of all if no solid would form from it, and else a start.
            with suppress(NoSolutionError, ConvergenceError):
                if is_free_of_solids(solver, solids, state := self._solve(zs, given, start, solution), zs):
                    return state
                start = Start(state.T, state.P)

        def energy(state: Equilibrium, name: str) -> float:
            return self._state(state, zs, {}, is_trial=True).value(name)

        return SolidSearch(solver, solids, zs, given, energy).solved(start)

    def _saturated(self, zs: Vector, given: dict[str, float]) -> SaturatedFlash:
        if not self.liquids or self.gas is None:
            raise ValueError("a flash with VF needs a gas and a liquid phase, and this flasher lacks one")
        return SaturatedFlash(solver_of(self), zs, given["VF"], given.get("T"), given.get("P"))

    def _boiling_with(self, given: dict[str, float], coldest: bool) -> Equilibrium:
        if self.N > 1:
            raise ValueError("for a mixture, give VF with T or P")
        ((name, value),) = (item for item in given.items() if item[0] != "VF")
        scale = {"V": value, "S": R}.get(name, 300.0 * R)

        def error_of(state: Equilibrium) -> float:
            return float(self._state(state, [1.0], {}, is_trial=True).value(name) - value) / scale

        if (found := boiling_with(self._saturated([1.0], given).solver, given["VF"], error_of, coldest)) is None:
            raise NoSolutionError(f"no saturated state has VF = {given['VF']} and {name} = {value:.8g}")
        return found

    def _phases(self, state: Equilibrium) -> tuple[Phase | None, list[Phase], list[float]]:
        """The gas, the liquids in the order that the settings ask for, and their shares."""
        if len(state.parts) > len(self.phases):
            raise NoSolutionError(
                f"this state has more phases (at T = {state.T:.6g} K and P = {state.P:.6g} Pa) than the flasher's "
                f"{len(self.phases)}; build it with h2.flasher(..., liquids={len(self.liquids) + 1})"
            )
        phases, betas, is_gas = [], [], state.has_gas
        for amount, zs, _, V, root in state.parts:
            is_on_gas_root = root == VAPOUR or (is_gas and root != LIQUID)
            model = self.gas if is_on_gas_root and self.gas is not None else (self.liquids or self.phases)[0]
            phases.append(phase := model.solved(state.T, state.P, zs, V))
            betas.append(amount)
            phase.force_phase, is_gas = "g" if is_gas else "l", False
        if len(phases) == 1 and self.settings.VL_ID != VL_ID_PIP:
            phases[0].force_phase = None  # the user has chosen another of thermo's rules
        elif len(phases) - state.has_gas < 2:
            return phases[0] if state.has_gas else None, phases[state.has_gas :], betas
        with withheld():  # it asks for their densities
            gas, liquids, _, betas = identify_sort_phases(
                phases, betas, self.constants, self.correlations, self.settings, True
            )
        return gas, liquids, betas

    def _state(
        self, state: Equilibrium, zs: Vector, given: dict[str, float], dest: Any = None, is_trial: bool = False
    ) -> State:
        gas, liquids, betas = self._phases(state) if state.parts else (None, [], [])
        ledger, solids = self.phases[0].ledger, []
        if not is_trial:
            ledger.check_flash(state, given.keys())
        specs = {"zs": zs, **given}
        convergence = {"iterations": state.flashes, "err": abs(state.error), "stable": state.stable}
        if len(betas) == 1 and not (dest or state.solids) and (phase := gas or liquids[0]).force_phase:
            return lone_state(self, phase, zs, specs, convergence)
        if state.solids:
            rows = solids_among(ledger.limits)
            solids = [PureSolid(self.phases[0], i, rows[i], T, state.P) for _, i, T in state.solids]
            betas = [*betas, *(each.amount for each in state.solids)]
            for limit in () if is_trial else solid_doubts(self.constants, rows, state, getattr(self, "salinity", 0.0)):
                ledger.give([limit])
        return (dest or EquilibriumState)(
            state.T, state.P, zs, gas=gas, liquids=liquids, solids=solids, betas=betas, flash_specs=specs,
            flash_convergence=convergence, constants=self.constants, correlations=self.correlations,
            settings=self.settings, flasher=self,
        )  # fmt: skip


def _checked(given: dict[str, Any]) -> dict[str, float]:
    if len(given) != 2:
        raise ValueError(f"a flash needs two specifications, such as T and P, but got {', '.join(given) or 'none'}")
    numbers = {name: (positive if name in _POSITIVE else finite)(name, value) for name, value in given.items()}
    for name, phase in (("VF", "vapour"), ("SF", "solid")):
        if not 0.0 <= numbers.get(name, 0.0) <= 1.0:
            raise ValueError(f"{name} is {numbers[name]}; give a {phase} fraction from 0 to 1")
    if not P_LEAST <= numbers.get("P", 1.0) <= P_MOST:
        raise ValueError(f"P is {numbers['P']} Pa; give a pressure from {P_LEAST:g} to {P_MOST:g} Pa")
    return numbers


def _parts_of(state: State) -> Solved:
    return state.gas, state.liquids, state.solids, state.betas, state.flash_convergence


class H2FlashPureVLS(H2Flash, FlashPureVLS):
    """One component."""

    def __repr__(self) -> str:
        """An expression for this flasher, as in thermo, through its JSON: no constructor takes all of it."""
        stored = f"__import__('json').loads({json.dumps(self.as_json())!r})"
        return f"__import__({__name__!r}, fromlist=['']).{type(self).__name__}.from_json({stored})"


class H2FlashVL(H2Flash, FlashVL):
    """A mixture with a gas and one liquid."""


class H2FlashVLN(H2Flash, FlashVLN):
    """A mixture with a gas and several liquids."""


register(H2FlashPureVLS, H2FlashVL, H2FlashVLN)
