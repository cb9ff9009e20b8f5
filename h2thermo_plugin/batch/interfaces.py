"""Compiled: the tension and the diffusion coefficients of a state whose phases are known."""

from typing import NamedTuple

from ..correlations.arrays import Vector, matrix, vector
from ..correlations.constants import R
from ..correlations.tension import NO_TENSION, Side, Tension
from ..correlations.transport.anchored import MIXED_SIZE
from ..correlations.transport.diffusion import NO_DIFFUSION, Diffusion
from ..solvers.interface import Conditions, fill_ln_phi_jacobian, volume
from ..solvers.phases import Phases
from ..solvers.properties import Medium, viscosity_of

OF_TENSION, OF_DIFFUSION, MOST_DOUBTS = 0, 1, 4


class Interfaces(NamedTuple):
    """What was not asked for is empty."""

    tension: Tension
    diffusion: Diffusion
    doubted: Vector  # becomes 1 for each bit of the doubts of OF_TENSION, and then of OF_DIFFUSION, that any state had

    def note(self, which: int, doubts: int) -> int:
        for bit in range(MOST_DOUBTS if doubts else 0):
            if doubts >> bit & 1:
                self.doubted[MOST_DOUBTS * which + bit] = 1.0
        return doubts

    def tension_of(self, conditions: Conditions, phases: Phases) -> tuple[float, int]:
        """Between the lightest and the densest phase, and the doubts about it."""
        light, dense = _side(conditions, phases, 0), _side(conditions, phases, phases.size() - 1)
        sigma, doubts = self.tension.between(light, dense, conditions.T)
        return sigma, self.note(OF_TENSION, doubts)

    def fill_diffusivities(
        self, medium: Medium, conditions: Conditions, zs: Vector, eta: float, is_liquid: bool, out: Vector
    ) -> int:
        """Return the doubts about them."""
        T, V, jacobian = conditions.T, volume(conditions, zs, eta), matrix(len(zs))
        mixed, weights, of_phase = vector(MIXED_SIZE), vector(len(zs)), V / (R * T)
        if is_liquid:
            medium.viscosity.mix(zs, mixed, weights)
            of_phase = T / viscosity_of(medium, conditions, zs, eta, V, mixed, weights)
        fill_ln_phi_jacobian(conditions, zs, eta, jacobian)
        factor = self.diffusion.fill(zs, T, of_phase, is_liquid, jacobian, out)
        return self.note(OF_DIFFUSION, self.diffusion.doubts(zs, T, eta, is_liquid, factor))


def _side(conditions: Conditions, phases: Phases, k: int) -> Side:
    return Side(phases.zs[k], volume(conditions, phases.zs[k], phases.etas[k]), phases.etas[k])


NO_INTERFACES = Interfaces(NO_TENSION, NO_DIFFUSION, [])
