"""The writer that suits an output and its input, and the guard that nothing of the input is lost."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..output import whole_file
from .files.numbers import NumberFormat
from .files.sources import MAX_WORKBOOK_ROWS, CsvSource, SheetSource
from .files.workbook_losses import lost_from
from .files.writers import CsvWriter, Writer
from .options import listed
from .read.reader import TableReader


@contextmanager
def writer_for(output: Path, rows: int, reader: TableReader | None, notices: list[str]) -> Iterator[Writer]:
    """The output appears when the block ends. `reader` is None for a grid. It may add to `notices`."""
    suffix, source = output.suffix.lower(), reader.source if reader else None
    sheet = source if isinstance(source, SheetSource) else None
    is_workbook = suffix == ".xlsx" or (suffix == ".xlsm" and bool(sheet and sheet.part))
    is_in_place = source is not None and output.exists() and output.samefile(source.path)
    if not is_workbook and suffix not in (".csv", ".tsv", ".txt"):
        raise ValueError(f"cannot write {output}; end its name in .csv, .tsv, .txt or .xlsx")
    if is_workbook and rows > MAX_WORKBOOK_ROWS:
        raise ValueError(f"{rows:,} rows are too many for a workbook, whose limit is {MAX_WORKBOOK_ROWS:,}; write CSV")
    if is_in_place and sheet and not sheet.part:
        raise ValueError(f"{output} is an .xls, of which only values are read; write another file")
    if is_in_place and sheet and not is_workbook:
        raise ValueError(f"{output} is a workbook in spite of its name, and text would replace it; write another file")
    if is_in_place and not sheet and reader and reader.is_rearranged:
        raise ValueError(f"{output} has no row for each state, and the result turns it; write another file")
    if sheet and sheet.unsaved:
        notices.append(
            f"{sheet.unsaved:,} of the sheet's formulas have no saved value; open it in a spreadsheet and save it"
        )
    with whole_file(output) as draft:
        with closing(
            _workbook_writer(draft, reader, notices) if is_workbook else _text_writer(draft, reader)
        ) as writer:
            yield writer
        if sheet and sheet.part and is_workbook and (lost := _lost(sheet.path, draft)):
            if is_in_place:
                raise ValueError(f"{output} would lose {lost}, so it is left as it was; write another file with -o")
            notices.append(f"the copy lacks the workbook's {lost}")


def _text_writer(draft: Path, reader: TableReader | None) -> Writer:
    tab = "\t" if draft.suffix.lower() == ".tsv" else ""
    if reader is None:
        return CsvWriter(draft, 0, "utf-8", tab or ",", ".", False)
    if isinstance(source := reader.source, CsvSource):
        return CsvWriter(
            draft, len(reader.table.header[0]), source.encoding, tab or source.delimiter, reader.format.mark, False
        )
    width = len(reader.table.header[0]) if reader.is_rearranged else max(len(cells) for _, cells in source.rows())
    return CsvWriter(draft, width, "utf-8-sig", tab or ",", ".", True)


def _workbook_writer(draft: Path, reader: TableReader | None, notices: list[str]) -> Writer:
    from .files.workbook_writers import NewSheetWriter, SameSheetWriter  # openpyxl is slow to import

    if reader is None:
        return NewSheetWriter(draft, 0, NumberFormat(".", grouped=False), set())
    sheet = reader.source if isinstance(reader.source, SheetSource) and reader.source.part else None
    if isinstance(reader.source, SheetSource) and not sheet:
        notices.append("of the .xls, the output has this sheet's values alone")
    if sheet and not reader.is_rearranged:
        return SameSheetWriter(draft, sheet)
    if sheet:
        notices.append("the results are on a new sheet, with a row for each sample")
    numeric = {column.position for column in reader.used_columns}
    return NewSheetWriter(draft, len(reader.table.header[0]), reader.format, numeric, sheet)


def _lost(original: Path, copy: Path) -> str:
    losses = lost_from(original, copy)
    hint = " (its macros, which an output named .xlsm keeps)" if any("vba" in each for each in losses) else ""
    return listed(losses) + hint
