"""h2.fit: a parameter file from a user's own measurements."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..limits.ranges import P_MAX, T_MAX, T_MIN
from ..output import check_output, write_text
from ..parameters.components import cas_number, short_name
from ..parameters.files import ModelChoice, load_model, model_text
from ..parameters.schema import HYDROGEN, Model
from ..tables.options import ReadOptions
from . import fitters
from .measurements import QUANTITIES, BinaryData, PropertyData, Reading, read_binaries, read_properties
from .optimise import Progress
from .predictions import Deviation, deviation, property_values, tie_lines

SomeRows = TypeVar("SomeRows", PropertyData, BinaryData)
KINDS = ("pure", "kij", "critical", "transport")


class Change(NamedTuple):
    """Deviations from the fitted data, before and after."""

    subject: str
    before: Deviation
    after: Deviation


@dataclass
class FitResult:
    """`model` can be passed as model=, as can the file that `save` writes."""

    model: Model
    data: Path
    changes: list[Change] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    reading: list[str] = field(default_factory=list)  # how the file was read

    def save(self, path: str | os.PathLike[str]) -> None:
        check_output(Path(path), [self.data])
        write_text(Path(path), model_text(self.model))


def fit(
    kind: str,
    data: str | os.PathLike[str],
    base: ModelChoice = "paper",
    *,
    component: str | None = None,
    form: str = "constant",
    objective: str = "paper",
    all_rows: bool = False,
    progress: Progress | None = None,
    on_reading: Callable[[str], None] = lambda line: None,
    **reading: Any,
) -> FitResult:
    """Fit "pure" constants, "kij" to tie lines, k_ij to "critical" points, or "transport" mixing parameters.

    `data` is a CSV or Excel file. The rest of the model is that of `base`. `form` is "constant" or "quadratic",
    and `objective` is "paper" or "relative". Rows outside the models' range are left out unless `all_rows`.
    `reading` settles what the file leaves open: sheet=, encoding=, decimal=, basis=, gauge=, vacuum=, atmosphere=,
    ignore=, layout=, plan= and save_plan= as on the command line,
    and units=, columns= and components= as dicts such as {"T": "degC"} or {"C6+": "nC6"}.
    The result's `reading` says how the file was read; `on_reading` gets each of those lines before the fit starts.
    A file that cannot be read without doubt, or that has a bad row, is a ValueError.
    """
    choices = {
        "kind": (kind, KINDS),
        "form": (form, ("constant", "quadratic")),
        "objective": (objective, ("paper", "relative")),
    }
    for name, (value, known) in choices.items():
        if value not in known:
            raise ValueError(f"{name} is {value!r}; choose from {', '.join(known)}")
    if unknown := set(reading) - set(ReadOptions._fields):
        raise ValueError(
            f"unknown arguments {', '.join(sorted(unknown))}; a file takes {', '.join(ReadOptions._fields)}"
        )
    path, options, start = Path(data), ReadOptions(**reading), load_model(base)
    result = FitResult(start.model_copy(update={"name": f"{start.name}, refitted"}), path)
    source = f"fitted to {path.name}"

    told = Reading(result.reading, result.notices)
    is_of_properties = kind in ("pure", "transport")
    sets = read_properties(path, component, options, told) if is_of_properties else []
    binaries = None if is_of_properties else read_binaries(path, component, options, told)
    for line in result.reading:
        on_reading(line)

    def usable(rows: SomeRows) -> SomeRows:
        keep = all_rows | ((rows.T >= T_MIN) & (rows.T <= T_MAX) & (rows.P <= P_MAX))
        if not keep.all():
            result.notices.append(f"{(~keep).sum()} rows outside 90-1000 K or above 100 MPa were left out")
        return rows.where(keep)

    if binaries is None:
        for rows in _property_sets(kind, list(map(usable, sets)), component):
            fitter = fitters.fit_pure if kind == "pure" else fitters.fit_transport_pair
            result.model = fitter(result.model, rows, source, progress)
            subject = f"{QUANTITIES[rows.quantity]} of {'-'.join(map(short_name, rows.CASs))}"
            result.changes.append(
                Change(subject, *(deviation(property_values(m, rows), rows.values) for m in (start, result.model)))
            )
            if rows.quantity == "rho":
                result.notices.append(
                    "k_ij and transport constants were fitted with the old density; check or refit them"
                )
    else:
        for binary in _binaries(kind, usable(binaries), result.notices):
            if kind == "kij":
                result.model = fitters.fit_kij_to_tie_lines(
                    result.model, binary, form, objective == "relative", source, progress
                )
            else:
                result.model = fitters.fit_kij_to_critical_points(result.model, binary, form, source, progress)
            result.changes += _binary_changes(kind, binary, start, result.model)
    if not result.changes:
        needs = {
            "pure": "of a pure fluid",
            "transport": "of viscosity or conductivity in a hydrogen binary",
            "kij": "with both x_H2 and y_H2",
        }
        raise ValueError(
            f"{path} has no usable rows {needs.get(kind, 'of critical points')}. {' '.join(result.notices)}".strip()
        )
    return result


def _property_sets(kind: str, sets: list[PropertyData], component: str | None) -> Iterator[PropertyData]:
    """Density comes first, as the transport constants rest on it."""
    for rows in sets:
        if kind == "pure":
            found = [rows.of(cas_number(component) if component else rows.CASs[0] if len(rows.CASs) == 1 else HYDROGEN)]
        else:
            others = [cas_number(component)] if component else rows.CASs
            found = [rows.of(HYDROGEN, cas).mixtures() for cas in others if cas != HYDROGEN and rows.quantity != "rho"]
        yield from filter(len, found)


def _binaries(kind: str, rows: BinaryData, notices: list[str]) -> list[BinaryData]:
    if kind == "kij":
        complete = (rows.x > 0.0) & (rows.y > rows.x)
        if not complete.all():
            notices.append(f"{(~complete).sum()} rows were left out, as they lack x or y, or do not have 0 < x < y")
        rows = rows.where(complete)
    return [rows.where(rows.other == cas) for cas in dict.fromkeys(rows.other)]


def _binary_changes(kind: str, rows: BinaryData, *models: Model) -> list[Change]:
    system = f"H2-{short_name(rows.other[0])}"
    if kind == "critical":
        return [
            Change(
                f"critical pressure of {system}",
                *(deviation(fitters.critical_pressures(m, rows)[0], rows.P) for m in models),
            )
        ]
    found = np.array([tie_lines(model, rows) for model in models])
    return [
        Change(f"{name}_H2 in {system}", *(deviation(values, getattr(rows, name)) for values in found[:, i]))
        for i, name in enumerate("xy")
    ]
