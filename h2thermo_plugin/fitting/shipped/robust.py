"""Least absolute deviations by Gauss and Newton's method, for fits whose errors are smooth in their parameters."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...thermo_types import Floats
from ..optimise import Progress

SMALL = 0.01  # errors below this count as squares, so that the best fit is unique
LOST = 1.0  # what a NaN counts as
STEP = 1e-4


@dataclass(frozen=True)
class Problem:
    """The cost is sum(weights |errors|) + sum(restraints (values - start)^2). The values should be of order one."""

    errors_of: Callable[[Floats], Floats]  # relative ones; NaN where the model has no value
    weights: Floats
    start: Floats
    restraints: Floats  # they settle what the data leave open

    def cost(self, values: Floats, errors: Floats) -> float:
        misfit = self.weights @ (np.hypot(np.nan_to_num(errors, nan=LOST), SMALL) - SMALL)
        return float(misfit + self.restraints @ (values - self.start) ** 2)

    def improved(self, values: Floats, errors: Floats, jacobian: Floats) -> tuple[Floats, Floats]:
        """The values and errors after a step towards where the cost is least if the errors are linear."""
        weights, known = np.where(np.isnan(errors), 0.0, self.weights), np.nan_to_num(errors)
        springs, step = np.sqrt(2.0 * self.restraints), np.zeros(len(values))
        for _ in range(60):
            roots = np.sqrt(weights / np.hypot(known + jacobian @ step, SMALL))
            matrix = np.vstack([jacobian * roots[:, None], np.diag(springs)])
            step = np.linalg.lstsq(matrix, np.r_[-known * roots, springs * (self.start - values)], rcond=1e-9)[0]
        for share in 0.5 ** np.arange(7) if np.abs(jacobian @ step).max() > 1e-6 else ():
            found = self.errors_of(values + share * step)
            if self.cost(values + share * step, found) < self.cost(values, errors):
                return values + share * step, found
        return values, errors


class Fit(NamedTuple):
    problem: Problem
    values: Floats
    errors: Floats
    jacobian: Floats

    def without(self, left_out: NDArray[np.bool_]) -> Floats:
        """The errors of these of the first rows, in a fit that gives them no weight."""
        return self.refitted(left_out).errors[: len(left_out)][left_out]

    def refitted(self, left_out: NDArray[np.bool_]) -> "Fit":
        """With no weight for these of the first rows. It keeps this one's Jacobian."""
        weights, values, errors = self.problem.weights.copy(), self.values, self.errors
        weights[: len(left_out)][left_out] = 0.0
        problem = replace(self.problem, weights=weights)
        for _ in range(4):
            before = errors
            values, errors = problem.improved(values, errors, self.jacobian)
            if np.nanmax(np.abs(errors - before)) < 0.01:
                break
        return Fit(problem, values, errors, self.jacobian)


def least_absolute(problem: Problem, label: str = "", progress: Progress | None = None) -> Fit:
    values, errors = problem.start, problem.errors_of(problem.start)
    for trial in range(1, 41):
        jacobian = np.column_stack([problem.errors_of(values + h) - errors for h in STEP * np.eye(len(values))]) / STEP
        jacobian[~(np.abs(jacobian) < 0.1 / STEP).all(axis=1)] = 0.0  # a row that jumped tells nothing
        before = problem.cost(values, errors)
        values, errors = problem.improved(values, errors, jacobian)
        if progress:
            progress(label, trial, problem.cost(values, errors))
        if before - problem.cost(values, errors) <= 1e-5 * before:
            break
    return Fit(problem, values, errors, jacobian)


def held_out_row(subject: str, left_out: str, ln_ratios: Floats) -> dict[str, Any]:
    """An entry of held-out.json."""
    aad = round(100.0 * float(np.nanmean(np.abs(np.expm1(ln_ratios)))), 2)
    unsolved = int(np.isnan(ln_ratios).sum())
    return {"subject": subject, "left_out": left_out, "points": len(ln_ratios), "aad": aad, "no_split": unsolved}


def held_out_in_kelvin(subject: str, left_out: str, errors: Floats) -> dict[str, Any]:
    """One for temperatures."""
    aad = round(float(np.mean(np.abs(errors))), 2)
    return {"subject": f"{subject}, in K", "left_out": left_out, "points": len(errors), "aad": aad, "no_split": 0}
