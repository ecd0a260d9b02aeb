"""A look at the XML inside an .xlsx or .ods file, before calamine reads it.

It finds two things: a sheet so large that calamine would run out of memory, which is refused at once,
and cells that calamine would read as empty although they are not.
"""

import html
import io
import re
import zipfile
from string import ascii_uppercase
from xml.etree import ElementTree

from tspkit.core.errors import InputError
from tspkit.files.limits import MAX_CITIES, check_bytes, check_cells, check_cities
from tspkit.files.numerals import is_number

UNMERGE = "unmerge this number's cells."
SAVE_AGAIN = "Open the workbook in a spreadsheet program, and save it again."
Faults = dict[tuple[int, int], str]  # By row and column, which count from 1.
PIECE = 2**22  # Bytes of XML that are searched at a time.

# In Excel's XML a cell is <c r="B3" ...>, with any formula in <f> and the value in <v>.
CELL = rb'<(?:\w+:)?c [^>]*?\br="(?P<letters>[A-Z]+)(?P<row>\d+)"'
FILLED_CELL = re.compile(rb'r="([A-Z]{1,3}\d+)"[^>/]*+>')
FORMULA_CELL = re.compile(
    CELL + rb"(?P<attributes>[^>]*)>\s*<(?:\w+:)?f[ >/](?:[^<]*</(?:\w+:)?f>|[^<]*)"
    rb"\s*(?:<(?:\w+:)?v>(?P<value>[^<]*))?"
)
OPEN_DOCUMENT_TAG = re.compile(
    rb"<table:(?P<kind>table|table-row|(?:covered-)?table-cell)(?=[\s>/])(?P<attributes>[^>]*)>"
)


def faults_by_sheet(data: bytes) -> dict[str, Faults]:
    """For each sheet's name, the cells that cannot be read, with what is wrong in each.

    They are returned and not raised, because a sheet's faults matter only if that sheet is read.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        if "content.xml" in archive.namelist():
            return _open_document_faults(archive.read("content.xml"))
        book = archive.read("xl/workbook.xml")
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): link.get("Target", "") for link in links}
        faults = {}
        for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet"):
            path = paths[next(value for name, value in sheet.items() if name.endswith("}id"))]
            xml = archive.read(path[1:] if path.startswith("/") else f"xl/{path}")
            _check_excel_extent(xml)
            never_calculated = b'fullCalcOnLoad="1"' in book
            faults[sheet.get("name", "")] = _excel_faults(xml, never_calculated=never_calculated)
        return faults


def _check_excel_extent(xml: bytes) -> None:
    """Refuse a sheet that is too large, judging by the references, such as B3, of its filled cells."""
    rows = columns = filled = 0
    for start in range(0, len(xml), PIECE):
        # The pieces overlap a little, so that a reference at the join is not missed.
        references = FILLED_CELL.findall(xml, start, start + PIECE + 99)
        filled += len(references)
        # Striking out the letters or the digits of all the references at once is far the quickest.
        joined = b" ".join(references)
        row_numbers = set(joined.translate(None, ascii_uppercase.encode()).split())
        column_letters = set(joined.translate(None, b"0123456789").split())
        rows = max([rows, *map(int, row_numbers)])
        columns = max([columns, *map(_column_number, column_letters)])
        _check_count(columns, filled)
    _check_emptiness(rows, columns, filled)


def _column_number(letters: bytes) -> int:
    """A is 1, and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _check_count(columns: int, filled: int) -> None:
    if columns > MAX_CITIES + 10 and filled > MAX_CITIES:
        check_cities(columns - 10)
    check_cells(filled)


def _check_emptiness(rows: int, columns: int, filled: int) -> None:
    """calamine takes memory for every cell up to the last one, filled or not."""
    if rows * columns > 4 * filled + 1_000_000:
        raise InputError(
            f"A sheet reaches row {rows:,} and column {columns:,}, far past its table. Clear that cell."
        )


def _excel_faults(xml: bytes, *, never_calculated: bool) -> Faults:
    """Find the cells that hold an error, or a formula that was never worked out.

    A program that writes formulas without working them out leaves either no value or 0 in every
    one. The zeros are doubted only if the workbook is marked as `never_calculated`.
    """

    def place(cell: re.Match[bytes]) -> tuple[int, int]:
        return int(cell["row"]), _column_number(cell["letters"])

    faults = {}
    has_formulas = re.search(rb"f(?<=[<:]f)[ >/]", xml)  # Much quicker than the full search.
    formulas = list(FORMULA_CELL.finditer(xml)) if has_formulas else []
    all_zero = never_calculated and all(cell["value"] == b"0" for cell in formulas)
    for cell in formulas:
        gives_text = b't="str"' in cell["attributes"]
        if all_zero or not (cell["value"] or gives_text):
            reference = (cell["letters"] + cell["row"]).decode()
            faults[place(cell)] = f"the formula in {reference} has no saved value. {SAVE_AGAIN}"

    for error in re.finditer(b' t="e"', xml):
        start = xml.rfind(b"<", 0, error.start())
        if faulty := re.match(CELL, xml[start : start + 200]):
            faults[place(faulty)] = "this cell holds an error, which is not a number."
    return faults


def _open_document_faults(xml: bytes) -> dict[str, Faults]:
    """Find the faulty cells of each sheet in an .ods file, and refuse a sheet that is too large.

    Equal rows or cells are written once, with a count, so a small file can hold a vast sheet. We
    therefore follow the tags in order, and add up the counts to know where each cell stands.
    """
    faults: dict[str, Faults] = {}
    sheet = ""
    row = column = 0  # The last row and column that the tags have covered so far.
    height = 0  # How many equal rows the current row tag stands for.
    rows = columns = filled = 0  # How far the filled cells reach, and how many there are.
    for tag in OPEN_DOCUMENT_TAG.finditer(xml):
        attributes = tag["attributes"]
        repeated = re.search(rb'-repeated="(\d+)"', attributes)
        times = int(repeated[1]) if repeated else 1
        if tag["kind"] == b"table":
            name = re.search(rb'table:name="([^"]*)"', attributes)
            sheet, row, height = html.unescape(name[1].decode()) if name else "", 0, 0
        elif tag["kind"] == b"table-row":
            row, column, height = row + times, 0, times
        else:
            fault = _open_document_fault(tag)
            if fault:
                faults.setdefault(sheet, {})[row - height + 1, column + 1] = fault
            column += times
            if b"value-type" in attributes:
                rows, columns = max(rows, row), max(columns, column)
                filled += times * height
                _check_count(columns, filled)
    _check_emptiness(rows, columns, filled)
    return faults


def _open_document_fault(cell: re.Match[bytes]) -> str | None:
    attributes = cell["attributes"]
    is_formula, has_type = b":formula=" in attributes, b"value-type" in attributes
    is_error = b'value-type="error"' in attributes
    is_merged = any(int(count) > 1 for count in re.findall(rb'-spanned="(\d+)"', attributes))
    if has_type and not (is_formula or is_error or is_merged):
        return None
    text = _shown_text(cell)
    if is_error or (is_formula and text.startswith(("#", "Err:"))):
        return f"this cell holds the error {text[:20]!r}, which is not a number."
    if is_formula and not re.search(rb'value="|value-type="string"', attributes):
        return f"this formula has no saved value. {SAVE_AGAIN}"
    if is_merged and (b'office:value="' in attributes or is_number(text)):
        return UNMERGE
    if not has_type and is_number(text):
        return f"this cell shows {text[:20]}, but has no saved value. {SAVE_AGAIN}"
    return None


def _shown_text(cell: re.Match[bytes]) -> str:
    """What the cell that starts with this tag shows, without its styles and without any comment."""
    if cell["attributes"].endswith(b"/"):
        return ""
    inside = cell.string[cell.end() : cell.end() + 5000].partition(b"</table:")[0]
    after_comment = inside.rpartition(b"</office:annotation>")[2]
    return re.sub(rb"<[^<>]*>", b"", after_comment).decode(errors="replace").strip()
