"""The cells of an Excel or OpenDocument workbook, by python-calamine."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import islice
from string import ascii_uppercase
from typing import Any
from xml.etree import ElementTree

from tspkit.core.errors import InputError
from tspkit.core.libraries import require
from tspkit.core.text import listing
from tspkit.files.grid import Grid, Row, cell_text, make_grid
from tspkit.files.limits import MAX_CITIES, check_bytes, check_cells, check_cities
from tspkit.files.numerals import is_number

OPENINGS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
CELL = rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"'
FILLED = re.compile(rb'r="([A-Z]{1,3}\d+)"[^>/]*+>')
FORMULA = re.compile(
    CELL + rb"([^>]*)>\s*<(?:\w+:)?f[ >/](?:[^<]*</(?:\w+:)?f>|[^<]*)\s*(?:<(?:\w+:)?v>([^<]*))?"
)


def read_workbook(data: bytes, sheet: str | None) -> Grid:
    require("python_calamine", purpose="Reading a workbook")
    from python_calamine import CalamineWorkbook

    try:
        faults = _inspected(data) if data.startswith(OPENINGS[0]) else {}
        page = _chosen(CalamineWorkbook.from_filelike(io.BytesIO(data)), sheet)
        if fault := faults.get(page.name):
            raise InputError(fault)
        return make_grid(_rows(page), "", f"the sheet {page.name!r}")
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Damage shows as any error of zipfile or XML, or a Rust panic.
        fault = " ".join(str(error).split())[:80]
        raise InputError(
            f"This is not an .xlsx, .xls or .ods workbook that can be read ({fault})."
        ) from None


def _chosen(book: Any, name: str | None) -> Any:
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if name is None:
        pages = [
            book.get_sheet_by_name(x.name) for x in sheets if x.visible == SheetVisibleEnum.Visible
        ]
        pages = [page for page in pages if len(pages) == 1 or _has_numbers(page)]
    else:
        pages = [
            book.get_sheet_by_name(x.name) for x in sheets if x.name.casefold() == name.casefold()
        ]
    if len(pages) != 1:
        titles = [page.name for page in pages or sheets]
        raise InputError(
            f'The sheets are {listing(map(repr, titles))}. Give one, such as sheet="{titles[0]}".'
        )
    return pages[0]


def _has_numbers(page: Any) -> bool:
    """Whether a sheet could be a table, and is not just notes."""
    rows = (
        (row for row in page.iter_rows() if any(is_number(cell_text(x)) for x in row))
        if page.start
        else iter(())
    )
    return len(list(islice(rows, 2))) == 2


def _rows(page: Any) -> Iterator[Row]:
    if page.start is None:
        return
    left, merged = page.start[1], {start for start, _ in page.merged_cell_ranges or ()}
    for i, values in enumerate(page.iter_rows()):  # It gives empty rows above, but no such columns.
        for j in (j for row, j in merged if row == i and left <= j < left + len(values)):
            if isinstance(values[j - left], int | float):
                raise InputError(f"Row {i + 1}, column {j + 1}: unmerge this number's cells.")
        cells = [""] * left + list(map(cell_text, values))
        yield i + 1, [] if next(filter(None, cells), "").startswith("# ") else cells


def _inspected(data: bytes) -> dict[str, str]:
    """What calamine would not survive is refused. What it would read as blank is given, by sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        if "content.xml" in archive.namelist():
            _check_open_document(archive.read("content.xml"))
            return {}
        book, links = archive.read("xl/workbook.xml"), archive.read("xl/_rels/workbook.xml.rels")
        paths = {x.get("Id"): x.get("Target", "") for x in ElementTree.fromstring(links)}
        faults = {}
        for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet"):
            path = paths[next(value for name, value in sheet.items() if name.endswith("}id"))]
            xml = archive.read(path[1:] if path.startswith("/") else f"xl/{path}")
            _check_sheet(xml)
            faults[sheet.get("name", "")] = _blank_in_disguise(xml, b'fullCalcOnLoad="1"' in book)
        return faults


def _check_sheet(xml: bytes) -> None:
    rows = columns = filled = 0
    for start in range(0, len(xml), 2**22):
        found = FILLED.findall(xml, start, start + 2**22 + 99)
        places, filled = b" ".join(found), filled + len(found)
        rows = max([rows, *map(int, set(places.translate(None, ascii_uppercase.encode()).split()))])
        columns = max([columns, *map(_column, set(places.translate(None, b"0123456789").split()))])
        _check_extent(rows, columns, filled, whole=False)
    _check_extent(rows, columns, filled)


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters)))


def _check_extent(rows: int, columns: int, filled: int, whole: bool = True) -> None:
    """calamine takes memory for every cell up to the last one, filled or not."""
    if columns > MAX_CITIES + 10 and filled > MAX_CITIES:
        check_cities(columns - 10)
    check_cells(filled)
    if whole and rows * columns > 4 * filled + 1_000_000:
        raise InputError(
            f"A sheet reaches row {rows:,} and column {columns:,}, far past its table. Clear that cell."
        )


def _check_open_document(xml: bytes) -> None:
    row = column = rows = columns = filled = height = 0
    for kind, attributes in (
        x.groups() for x in re.finditer(rb"<table:(table |table-row|[\w-]*table-cell)([^>]*)", xml)
    ):
        times = int(found[1]) if (found := re.search(rb'-repeated="(\d+)"', attributes)) else 1
        if kind == b"table ":
            row = height = 0
        elif kind == b"table-row":
            row, column, height = row + times, 0, times
        else:
            column += times
            if b"value-type" in attributes:
                rows, columns = max(rows, row), max(columns, column)
                filled += times * height
                _check_extent(rows, columns, filled, whole=False)
    _check_extent(rows, columns, filled)
    if found := re.search(rb'value-type="error"[^>]*>\s*<text:p>([^<]*)', xml):
        raise InputError(
            f"A cell holds the error {found[1].decode()[:20]!r}, which is not a number."
        )


def _blank_in_disguise(xml: bytes, never_calculated: bool) -> str:
    """An error, or a formula that was not worked out. Programs leave nothing there, or 0 in them all."""

    def place(cell: re.Match[bytes]) -> str:
        return f"Row {int(cell[2])}, column {_column(cell[1])}"

    if (at := xml.find(b' t="e"')) > 0 and (
        cell := re.match(CELL, xml[xml.rfind(b"<", 0, at) :][:200])
    ):
        return f"{place(cell)}: this cell holds an error, which is not a number."
    formulas = list(FORMULA.finditer(xml)) if re.search(rb"f(?<=[<:]f)[ >/]", xml) else []
    unsaved = [cell for cell in formulas if not cell[4] and b't="str"' not in cell[3]]
    if never_calculated and all(cell[4] == b"0" for cell in formulas):
        unsaved = formulas
    return "".join(
        f"{place(cell)}: the formula in {(cell[1] + cell[2]).decode()} has no saved value. Open the "
        "workbook in a spreadsheet program, and save it again."
        for cell in unsaved[:1]
    )
