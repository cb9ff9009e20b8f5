"""Reading the .xls of Excel 97-2003."""

import io
import struct
from pathlib import Path

import xlrd
from xlrd.compdoc import CompDocError

from .numbers import as_shown
from .sources import PackedRows, Scorer, SheetSource, choose_sheet, fill_down, format_labels


def open_old_sheet(path: Path, score: Scorer | None, name: str | None) -> SheetSource:
    try:
        book = xlrd.open_workbook(file_contents=path.read_bytes(), formatting_info=True, logfile=io.StringIO())
    except (xlrd.XLRDError, CompDocError, struct.error, LookupError, AssertionError) as error:
        raise ValueError(f"{path} is damaged or password-protected ({error}); save it as .xlsx or CSV") from None
    forms = [getattr(book.format_map.get(each.format_key), "format_str", "") or "" for each in book.xf_list]

    def value(cell: xlrd.sheet.Cell) -> object:
        own = cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(int(own), "#N/A")
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(float(own), book.datemode)
            return moment.time() if float(own) < 1.0 else moment
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return as_shown(int(own) if float(own).is_integer() else own, forms[cell.xf_index or 0])
        return bool(own) if cell.ctype == xlrd.XL_CELL_BOOLEAN else own or None

    sheets = {each.name: (list(map(value, row)) for row in each.get_rows()) for each in book.sheets()}
    name, rivals = choose_sheet(path, sheets, score, name)
    sheet = book.sheet_by_name(name)
    cells = PackedRows((line, list(map(value, row))) for line, row in enumerate(sheet.get_rows(), start=1))
    for top, bottom, left, _ in sheet.merged_cells:
        fill_down(cells, left + 1, top + 1, bottom)
    rows = enumerate(sheet.get_rows(), start=1)
    used = {forms[cell.xf_index or 0]: line for line, row in rows for cell in row if cell.ctype == xlrd.XL_CELL_NUMBER}
    return SheetSource(path, name, "", sheet.ncols, cells, 0, format_labels(used), rivals, len(sheets))
