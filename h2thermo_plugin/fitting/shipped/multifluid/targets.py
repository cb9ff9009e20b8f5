"""What a pair is fitted to: tie lines, and properties of single phases that are held to a reference."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ....correlations.constants import LIQUID, LOWEST_GIBBS, VAPOUR, R
from ....flash.solver import ISOTHERMAL
from ....models.multifluid.heat_capacity import reference_heat_capacity
from ....parameters.schema import HYDROGEN, WATER
from ....solvers.equilibrium import read_answer
from ....solvers.interface import Eos
from ....solvers.phases import NOT_CONVERGED
from ....solvers.system import System, answer_shape
from ....thermo_types import Floats
from ...measurements import PropertyData, Rows, Texts
from .probe import FRACTIONS, P, Probed, T, compiled, probe, states_at

LEAST_SLOPE = 0.08  # near an azeotrope or a critical point, a composition hardly follows from T and P
PER_LN_DENSITY = 20.0  # 0.05 % in density counts as 1 % in solubility


class Target(NamedTuple):
    CASs: tuple[str, ...]  # the solute first
    states: Floats
    errors_of: Callable[[Probed], Floats]  # relative ones
    weights: Floats
    sources: Texts  # of each error; empty for one that is no measurement
    lines: "TieLines | None" = None


@dataclass(frozen=True)
class TieLines(Rows):
    """The solute's fractions in the solvent's liquid and beside it. A side without weight may be an estimate."""

    CASs: tuple[str, str]
    x: Floats
    y: Floats
    x_weight: Floats
    y_weight: Floats

    def flashed(self, eos: Eos) -> tuple[Floats, Floats]:
        """x and y by real flashes, with feeds between these phases or near them; NaN where none splits."""
        system = System(eos, [1.0, 2.0], 2, LOWEST_GIBBS)
        model, found = compiled(ISOTHERMAL, system), np.full((len(self), 2), np.nan)
        for k, (T_k, P_k, x, y) in enumerate(np.c_[self.T, self.P, self.x, self.y].tolist()):
            for share in (0.5, 0.25, 0.75, 0.05, 0.95, -0.2, 1.2):
                if not 0.0 < (z := x + share * (y - x)) < 1.0:
                    continue
                outcome, rows = ISOTHERMAL(model, [z, 1.0 - z, T_k, P_k], *answer_shape(system))
                if outcome != NOT_CONVERGED and len(parts := read_answer(rows, 2).parts) == 2:
                    found[k] = sorted((part.zs[0] for part in parts), reverse=y < x)
                    break
        return found[:, 0], found[:, 1]

    def ln_ratios(self, eos: Eos) -> tuple[Floats, Floats]:
        """Of the flashed x and 1 - y to these."""
        x, y = self.flashed(eos)
        with np.errstate(divide="ignore", invalid="ignore"):  # a side without weight may be pure
            return np.log(x / self.x), np.log((1.0 - y) / (1.0 - self.y))

    def completed(self, eos: Eos) -> Self:
        """With this equation's values for the sides that have no weight, less the rows in which it has none."""
        x, y = self.flashed(eos)
        rows = replace(self, x=np.where(self.x_weight > 0.0, self.x, x), y=np.where(self.y_weight > 0.0, self.y, y))
        return rows.where(np.isfinite(rows.x + rows.y))

    def target(self) -> Target:
        """The errors of ln(x), then of ln(1 - y), to first order in the mismatch of the fugacities at these phases.

        By Gibbs and Duhem's relation, neither depends on a small error in the other side.
        """
        x, y, count = self.x, np.minimum(self.y, 1.0 - 1e-9), len(self)
        other_root = LOWEST_GIBBS if self.CASs[1] == WATER else VAPOUR  # CO2 beside water may be a liquid
        states = [states_at(self.T, self.P, root, np.c_[z, 1.0 - z]) for root, z in ((LIQUID, x), (other_root, y))]

        def errors_of(found: Probed) -> Floats:
            solute = np.log(x / y) + found.ln_phi[:count] - found.ln_phi[count:]
            solvent = np.log((1.0 - x) / (1.0 - y)) + found.ln_phi_second[:count] - found.ln_phi_second[count:]
            slopes = np.clip(found.stiffness, 0.0, 1.5) * np.r_[(y - x) / (1.0 - x), (y - x) / y]
            mismatches = np.r_[-y * solute - (1.0 - y) * solvent, x * solute + (1.0 - x) * solvent]
            return mismatches * np.sign(np.tile(y - x, 2)) / np.hypot(slopes, LEAST_SLOPE)

        weights = np.r_[self.x_weight, self.y_weight]
        return Target(self.CASs, np.vstack(states), errors_of, weights, np.tile(self.source, 2), self)


def grid(*axes: ArrayLike) -> Floats:
    """A row for each axis, and a column for each combination."""
    return np.array(list(product(*map(np.ravel, axes))), dtype=float).T


def binary_states(Ts: ArrayLike, Ps: ArrayLike, fractions: ArrayLike, root: int = LOWEST_GIBBS) -> Floats:
    T_grid, P_grid, z = grid(Ts, Ps, fractions)
    return states_at(T_grid, P_grid, root, np.c_[z, 1.0 - z])


Quantity = Callable[[Probed], Floats]  # scaled so that a difference of 0.01 matters as much as 1 % in solubility


def held(
    CASs: tuple[str, ...], states: Floats, quantity: Quantity, expected: Eos | Floats, weight: float = 1.0
) -> Target:
    """`expected` is the quantity's values, or the equation that gives them."""
    values = expected if isinstance(expected, np.ndarray) else quantity(probe(expected, states))
    weights, sources = np.full(len(values), weight), np.full(len(values), "", dtype=object)
    return Target(CASs, states, lambda found: quantity(found) - values, weights, sources)


def measured_density(rows: PropertyData, weight: float) -> Target:
    rows = rows.of(HYDROGEN, *(cas for cas, zs in zip(rows.CASs, rows.zs.T) if cas != HYDROGEN and zs.any()))
    states, values = states_at(rows.T, rows.P, LOWEST_GIBBS, rows.zs), PER_LN_DENSITY * np.log(rows.values)
    return held(tuple(rows.CASs), states, density, values, weight)._replace(sources=rows.source)


def ln_phi(found: Probed) -> Floats:
    return found.ln_phi


def solute_volume(found: Probed) -> Floats:
    return found.solute_V / 35e-6


def density(found: Probed) -> Floats:
    return -PER_LN_DENSITY * np.log(found.V)


def sound(CASs: tuple[str, ...], states: Floats) -> Quantity:
    Ts, Cps = states[:, T], [reference_heat_capacity(cas, R) for cas in CASs]
    ideal = (states[:, FRACTIONS:] * [[Cp.at(each)[0] for Cp in Cps] for each in Ts.tolist()]).sum(axis=1)

    def quantity(found: Probed) -> Floats:
        squared = found.V**2 * (Ts * found.dP_dT**2 / (ideal + found.Cp + Ts * found.dP_dT**2 / found.dP_dV))
        return 2.5 * np.log(np.maximum(squared - found.V**2 * found.dP_dV, 1.0))

    return quantity


def excess_volume(CASs: tuple[str, str], mixtures: Floats, reference: Eos, weight: float) -> Target:
    """For a reference whose pure fluids are less exact than ours."""
    pures = [states_at(mixtures[:, T], mixtures[:, P], LOWEST_GIBBS, zs) for zs in np.eye(2)]

    def quantity(found: Probed) -> Floats:
        mixed, *alone = found.V.reshape(3, -1)
        return PER_LN_DENSITY * np.log(mixed / (mixtures[:, FRACTIONS:].T * alone).sum(axis=0))

    return held(CASs, np.vstack([mixtures, *pures]), quantity, reference, weight)


def trace_in_blend(CASs: tuple[str, str, str], Ts: ArrayLike, Ps: ArrayLike, reference: Eos, weight: float) -> Target:
    """How far ln(phi) of a trace of the second is from linear between the first gas and the third.

    In a blend a pair's function is read at a tau that no binary reaches with so little of the second.
    """
    shares = np.linspace(0.0, 1.0, 5)
    z, T_grid, P_grid = grid(shares, Ts, Ps)

    def quantity(found: Probed) -> Floats:
        values = found.ln_phi_second.reshape(len(shares), -1)
        return (values - np.outer(1.0 - shares, values[0]) - np.outer(shares, values[-1]))[1:-1].ravel()

    return held(CASs, states_at(T_grid, P_grid, LOWEST_GIBBS, np.c_[z, 0.0 * z, 1.0 - z]), quantity, reference, weight)


def has_density(CASs: tuple[str, str], Ts: ArrayLike, weight: float) -> Target:
    """A departure function that repels can leave a mixture between two phases with no density, which trips a flash."""
    states = binary_states(Ts, (1e5, 3e6, 10e6, 20e6, 35e6), (0.04, 0.08, 0.13, 0.2, 0.28, 0.37, 0.47, 0.6, 0.75, 0.9))
    return held(CASs, states, lambda found: found.miss, np.zeros(len(states)), weight)


VIRIAL_P = 2e4  # Pa
PER_CM3 = 0.01  # what 1 cm3/mol in a cross virial coefficient counts as


def cross_virial(CASs: tuple[str, str], Ts: ArrayLike, expected: Eos | Floats, weight: float = 1.0) -> Target:
    """As a trace of the solvent in the solute's gas sees it. `expected` values are in cm3/mol."""
    states = binary_states(Ts, VIRIAL_P, 1.0, VAPOUR)

    def quantity(found: Probed) -> Floats:
        return PER_CM3 * 0.5e6 * (found.ln_phi + found.ln_phi_second) * R * states[:, T] / VIRIAL_P

    return held(CASs, states, quantity, PER_CM3 * expected if isinstance(expected, np.ndarray) else expected, weight)
