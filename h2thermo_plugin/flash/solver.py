"""A flasher's numbers, made ready for the solvers' tasks."""

from typing import Any

from ..compiled.packing import Layout, Packed
from ..compiled.tasks import Model, Task
from ..correlations.arrays import Vector
from ..correlations.constants import LIQUID, LOWEST_GIBBS, VAPOUR
from ..correlations.cubic.attraction import Cubic
from ..correlations.ideal_gas import IdealGasTable
from ..errors import ConvergenceError
from ..lazy import cached_property
from ..limits.ranges import T_MIN, range_of
from ..models.cubic.numbers import eos_of
from ..models.ideal_gas import NO_IDEAL_GAS, TABULATING_SECONDS, OwnIdealGas, methods_of, tabulate
from ..solvers.equilibrium import Equilibrium, read_answer
from ..solvers.flashes.tasks import isothermal_flash
from ..solvers.phases import NOT_CONVERGED
from ..solvers.system import CaloricSystem, System, answer_shape
from ..thermo_types import Flasher, Phase

ISOTHERMAL = Task(isothermal_flash, "flashes at T and P")
COLDEST_LIQUID = 0.4  # of Tc


class CaloricModel(Model):
    """A system with its heat capacities, for as long as their methods stay the same."""

    def __init__(self, solver: "Solver") -> None:
        self.solver, self.own, self.methods = solver, OwnIdealGas(solver.phase), methods_of(solver.phase)
        super().__init__(CaloricSystem(solver.system, self.own))
        self.preparation = TABULATING_SECONDS * len(solver.system.MWs)

    @cached_property
    def table(self) -> IdealGasTable:
        self.preparation = 0.0
        return tabulate(self.own)

    @cached_property
    def packed(self) -> Packed:
        return Packed(CaloricSystem(self.solver.system, self.table))

    def layout(self) -> Layout:
        return self.solver.without_heat.layout()


class Solver:
    """`phase` gives the model's range and heat capacities, if it is one of ours."""

    def __init__(self, system: System, phase: Phase) -> None:
        self.system, self.phase, self.range = system, phase, range_of(phase)
        self.shape = answer_shape(system)
        self.model = Model(system)
        self.last_survey: Any = None  # what `evaluate` found out about a feed
        self._caloric: CaloricModel | None = None
        self._variants: dict[tuple[tuple[int, ...], int], Solver] = {}

    @cached_property
    def without_heat(self) -> Model:
        return Model(CaloricSystem(self.system, NO_IDEAL_GAS))

    def with_heat(self) -> CaloricModel:
        if self._caloric is None or self._caloric.methods != methods_of(self.phase):
            self._caloric = CaloricModel(self)
        return self._caloric

    def of(self, present: list[int], most: int | None = None) -> "Solver":
        """For some of the components, or with room for another number of phases; it has no heat capacities."""
        eos, MWs, own_most, root = self.system
        key = tuple(present), most or own_most
        if len(present) == len(MWs) and key[1] == own_most:
            return self
        if key not in self._variants:
            if len(self._variants) > 100:
                self._variants.clear()
            self._variants[key] = Solver(
                System(eos.subset(present), [MWs[i] for i in present], key[1], root), self.phase
            )
        return self._variants[key]

    def lacks_liquid(self, T: float, zs: Vector) -> bool:
        """Whether a component is so far below its freezing point that its equation may have no liquid."""
        eos = self.system.eos
        return not isinstance(eos, Cubic) and any(z and COLDEST_LIQUID * Tc > T for z, Tc in zip(zs, eos.Tc))

    def hint(self, T: float, zs: Vector) -> str:
        """For the message of a failure."""
        cause = "; this model has no liquid far below its freezing point, such as water below 233 K"
        remedy = ', but "refined" has' if T >= T_MIN else ", but with solids=True it has the solid"
        return cause + remedy if self.lacks_liquid(T, zs) else ""

    def must_converge(self, T: float, P: float, zs: Vector) -> bool:
        """Where this is false, a failed flash cannot have hidden an answer that counts."""
        return self.range.holds(T, P) and not self.lacks_liquid(T, zs)

    def flash(self, T: float, P: float, zs: Vector) -> Equilibrium:
        outcome, rows = ISOTHERMAL(self.model, [*zs, T, P], *self.shape)
        if outcome == NOT_CONVERGED:
            hint = self.hint(T, zs)
            if self.system.most == 2 and self.has_three_phases(T, P, zs):
                hint = "; three phases form there, which needs h2.flasher(..., liquids=2)"
            raise ConvergenceError(f"the flash at T = {T} K and P = {P} Pa did not converge for zs = {zs}{hint}")
        return read_answer(rows, len(zs))

    def has_three_phases(self, T: float, P: float, zs: Vector) -> bool:
        """Then there may be no two that are in equilibrium, and a search for a pair fails with good reason."""
        roomier = self.of(list(range(len(zs))), max(self.system.most, 3))
        outcome, rows = ISOTHERMAL(roomier.model, [*zs, T, P], *roomier.shape)
        return outcome != NOT_CONVERGED and len(read_answer(rows, len(zs)).parts) > 2


def solver_of(flasher: Flasher) -> Solver:
    """One of our flashers keeps its solver; a plain thermo one is left as it is."""
    kept = getattr(flasher, "_solver", None)
    if kept is not None and kept.phase is flasher.phases[0]:
        return kept
    eos, phases = eos_of(flasher), flasher.phases
    if None in flasher.constants.MWs:
        raise ValueError("the flasher's constants lack MWs, which tell the gas from the liquid; give them")
    root = LOWEST_GIBBS if len(phases) > 1 else VAPOUR if phases[0].is_gas else LIQUID
    solver = Solver(System(eos, [float(MW) for MW in flasher.constants.MWs], len(phases), root), phases[0])
    if hasattr(flasher, "_solver"):
        flasher._solver = solver
    return solver
