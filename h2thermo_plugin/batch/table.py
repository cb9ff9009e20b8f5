"""The result of `evaluate`."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import codes

Codes = NDArray[np.int8]


class PropertyTable(Mapping[str, Any]):
    """Arrays in the shape of the inputs, under thermo's names. Compositions have one more axis, the component."""

    _marks: NDArray[np.uint8] | int = 0  # a table that was pickled without them has none

    def __init__(
        self,
        columns: dict[str, NDArray[Any]],
        phases: Codes,
        statuses: Codes,
        marks: NDArray[np.uint8],
        names: list[str],
        texts: list[str],
    ) -> None:
        self._marks = marks
        self._columns, self._phases, self._statuses, self._names, self._texts = columns, phases, statuses, names, texts

    @property
    def ok(self) -> NDArray[np.bool_]:
        """True where a state has values, even if its status names a limit."""
        return self._statuses < codes.FIRST_WITHOUT_VALUES

    def __getitem__(self, name: str) -> Any:
        # Text is made only on request: it would outweigh the numbers.
        if name == "phase":
            return np.array(codes.PHASES[: 1 + self._phases.max(initial=16)])[self._phases]
        if name == "status":
            both = self._statuses.astype(np.int16) << 8 | self._marks
            texts = np.empty(len(self._texts) << 8, dtype=object)
            for code in np.flatnonzero(np.bincount(np.ravel(both))).tolist():
                texts[code] = codes.status_text(self._texts, code >> 8, code & 255)
            return texts[both]
        if name not in self._columns:
            raise KeyError(f"{name!r} is not in this table, which has {', '.join(self)}; ask for it with properties=")
        return self._columns[name]

    def __contains__(self, name: object) -> bool:
        return name in list(self)

    def __iter__(self) -> Iterator[str]:
        return iter([*self._columns, "phase", "status"])

    def __len__(self) -> int:
        return len(self._columns) + 2

    def __repr__(self) -> str:
        return f"<PropertyTable of shape {self._phases.shape}: {', '.join(self)}>"

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each state, and a column for each component of a composition."""
        import pandas as pd

        columns: dict[str, Any] = {}
        for name, values in self.items():
            if np.ndim(values) > self._phases.ndim:
                columns |= {f"{name} {component}": values[..., i].ravel() for i, component in enumerate(self._names)}
            else:
                columns[name] = np.ravel(values)
        return pd.DataFrame(columns)
