"""Results as a table for people, or as JSON for scripts."""

import json
from collections.abc import Iterable, Mapping
from math import isfinite
from typing import Any

import click

from ..display import Column, Row, table_text


def print_table(title: str, columns: Mapping[str, Column], *sections: Iterable[Row], notes: Iterable[str] = ()) -> None:
    click.echo(table_text(title, columns, *sections, notes=notes))


def print_json(result: Mapping[str, Any]) -> None:
    click.echo(json.dumps(_without_nan(result), indent=2))


def _without_nan(value: Any) -> Any:
    """JSON has no NaN."""
    if isinstance(value, Mapping):
        return {key: _without_nan(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_without_nan(each) for each in value]
    return None if isinstance(value, float) and not isfinite(value) else value
