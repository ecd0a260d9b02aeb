"""The cells of an Excel or OpenDocument workbook, by python-calamine."""

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tspkit.core.errors import InputError
from tspkit.core.libraries import require
from tspkit.core.text import listing
from tspkit.files.doubts import doubt
from tspkit.files.formats.sheet_xml import UNMERGE, Faults, faults_by_sheet
from tspkit.files.grid import Grid, Row, cell_text, make_grid
from tspkit.files.numerals import is_number

ZIPPED, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # How .xlsx and .ods begin, and .xls.
OPENINGS = (ZIPPED, OLD_EXCEL)
UNREADABLE = "#ERROR!"


def read_workbook(data: bytes, sheet_name: str | None, *, of_words: bool = False) -> Grid:
    """A cell that cannot be read is refused, but in a table `of_words` it becomes UNREADABLE."""
    require("python_calamine", purpose="Reading a workbook")
    from python_calamine import CalamineWorkbook

    try:
        faults = faults_by_sheet(data) if data.startswith(ZIPPED) else {}
        sheet = _chosen_sheet(CalamineWorkbook.from_filelike(io.BytesIO(data)), sheet_name)
        own_faults = faults.get(sheet.name, {})
        if own_faults and not of_words:
            row, column = min(own_faults)
            raise InputError(f"Row {row}, column {column}: {own_faults[row, column]}")
        rows = _rows_of_words(sheet, own_faults) if of_words else _rows(sheet)
        grid = make_grid(rows, "", f"the sheet {sheet.name!r}")
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Damage shows as any error of zipfile or XML, or a Rust panic.
        fault = " ".join(str(error).split())[:80]
        raise InputError(
            f"This is not an .xlsx, .xls or .ods workbook that can be read ({fault})."
        ) from None
    if data.startswith(OLD_EXCEL) and not of_words:
        _warn_of_empty_edges(sheet, grid)
    # calamine reads an error as an empty cell, and only in the other two formats can we look for one.
    return replace(grid, blanks_may_hide=data.startswith(OLD_EXCEL))


def _warn_of_empty_edges(sheet: Any, grid: Grid) -> None:
    """Warn if the first column, the last column or the last row of an .xls sheet came back empty.

    calamine reads an error as an empty cell, yet counts that cell in the sheet's extent. So an
    empty line at the edge may be a whole line of errors.
    """
    last_row, last_column = (place + 1 for place in sheet.end)
    first_column = sheet.start[1] + 1
    edges = [f"column {j}" for j in sorted({first_column, last_column}) if j not in grid.columns]
    if last_row > grid.rows[-1] and not any(sheet.to_python()[-1]):
        edges.append(f"row {last_row}")
    if edges:
        doubt(
            f"Only empty cells were found in {listing(edges)}. In an .xls file, an error or an "
            "unsaved formula looks empty too. Check them, or save the workbook as .xlsx."
        )


def _chosen_sheet(book: Any, wanted_name: str | None) -> Any:
    """The sheet of this name. With no name, the only visible sheet that could hold a table."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    worksheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if wanted_name is None:
        names = [each.name for each in worksheets if each.visible == SheetVisibleEnum.Visible]
    else:
        names = [each.name for each in worksheets if each.name.casefold() == wanted_name.casefold()]
    candidates = [book.get_sheet_by_name(name) for name in names]
    if len(candidates) > 1:
        filled = [sheet for sheet in candidates if sheet.start is not None]
        candidates = [sheet for sheet in filled if _has_two_rows_of_numbers(sheet)] or filled
    if len(candidates) == 1:
        return candidates[0]

    offered = [sheet.name for sheet in candidates or worksheets]
    raise InputError(
        f'The sheets are {listing(map(repr, offered))}. Give one, such as sheet="{offered[0]}".'
    )


def _has_two_rows_of_numbers(sheet: Any) -> bool:
    """A sheet with fewer holds only notes."""
    count = 0
    for row in sheet.iter_rows():
        if any(is_number(cell_text(value)) for value in row):
            count += 1
        if count == 2:
            return True
    return False


def _rows_of_words(sheet: Any, faults: Faults) -> Iterator[Row]:
    rows = [list(map(cell_text, values)) for values in sheet.to_python(skip_empty_area=False)]
    for row, column in faults:
        if row <= len(rows):
            cells = rows[row - 1]
            cells.extend([""] * (column - len(cells)))
            cells[column - 1] = UNREADABLE
    return enumerate(rows, start=1)


def _rows(sheet: Any) -> Iterator[Row]:
    if sheet.start is None:
        return
    _, first_column = sheet.start
    merged: dict[int, list[int]] = {}  # The columns at which merged cells start, by row.
    for (i, j), _ in sheet.merged_cell_ranges or ():
        merged.setdefault(i, []).append(j)
    for i, values in enumerate(sheet.iter_rows()):
        # calamine gives the empty rows above the first cell, but not the empty columns before it.
        cells = [""] * first_column + list(map(cell_text, values))
        for j in merged.get(i, ()):
            if j < len(cells) and is_number(cells[j]):
                raise InputError(f"Row {i + 1}, column {j + 1}: {UNMERGE}")
        is_comment = next(filter(None, cells), "").startswith("# ")
        if not is_comment:
            yield i + 1, cells
