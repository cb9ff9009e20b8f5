"""A historian's quality flags: a value that it marks as bad is not used."""

from collections.abc import Sequence

from ..guess import vocabulary as words
from ..guess.headers import Heading, text_of, words_of
from ..guess.options import reference
from ..guess.quantities import Column
from .cells import Chunk


class Flags:
    """`columns` are those of the `flags` that are of a whole row, or of one of the columns `used`."""

    def __init__(self, flags: Sequence[Heading], used: Sequence[Column], headings: Sequence[Heading]) -> None:
        owners = {column.position: set(headings[column.position].words) for column in used}
        self._headings, self.columns = headings, []
        bare = [each for each in headings if words.FLAG_TITLES.among(each.words) and not _subject(each)]
        for flag in flags:
            if subject := _subject(flag):
                applies = any(subject <= own for own in owners.values())
            else:  # several alike each follow their value
                applies = len(bare) == 1 or flag.position - 1 in owners
            if applies:
                self.columns.append(Column(flag.position, flag.title, None, "text"))

    def check(self, chunk: Chunk) -> None:
        """A row that is flagged as bad gets a problem."""
        for column in self.columns:
            cells = chunk.cells(column)
            bad = {cell for cell in set(cells) if words.BAD_FLAGS.among(words_of(text_of(cell))[:1])}
            option = f'--ignore "{reference(self._headings[column.position], self._headings)}"' if bad else ""
            for k in (k for k, cell in enumerate(cells) if cell in bad):
                chunk.problems.setdefault(
                    k, f"{column.title} is {cells[k]!r}; to use the row all the same, give {option}"
                )


def _subject(flag: Heading) -> set[str]:
    """The words that say what it is the flag of."""
    return {word for word in flag.words if word not in words.FLAG_TITLES and word not in words.FLAG_SOURCES}
