"""Pasting from a spreadsheet: a block goes in at the cursor, and a whole table replaces ours."""

import csv
import io
import warnings
from dataclasses import replace

from tspkit.board.cost_edits import with_entries
from tspkit.board.state import Sheet, State
from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.files import doubts, numerals
from tspkit.files.load import parse, parse_table

Block = list[list[str]]
MAY_BE_NAMES = "Its first row and column may be names or costs."


def pasted(state: State, cursor: Arc, text: str) -> State:
    """The file reader's warnings about what was pasted become the state's."""
    with warnings.catch_warnings(record=True, action="always") as raised:
        sheet, said = _paste(state.sheet, cursor, text)
    warning = " ".join(str(each.message) for each in raised or ())
    return state.with_sheet(sheet, mode="edit", said=said, warning=warning)


def _paste(sheet: Sheet, cursor: Arc, text: str) -> tuple[Sheet, str]:
    """Decide whether the text is a whole table or a block of costs, and paste it as that.

    Returns the new sheet, and a sentence that says what was done.
    """
    block = _block(text)
    height, width = len(block), max(map(len, block))
    rows, columns = sheet.problem.costs.shape

    # Anything that has names is a whole table. So is a text whose lines we could not cut into
    # costs, such as one with commas between them, which the file reader may understand.
    has_uncut_lines = width == 1 and height > 1 and not _all_costs(block)
    if _has_names(block) or has_uncut_lines:
        return _replaced(sheet, text, "It looks like a whole table, but it could not be read:")
    if _has_numbers_as_names(sheet, block, text):
        return _replaced(sheet, text, excuse="")

    # A block of just our size can fit in only one place, wherever the cursor is.
    if (height, width) == (rows, columns):
        if not sheet.is_table and _edges_may_be_names(block):
            doubts.doubt(f"{MAY_BE_NAMES} They were taken as costs.")
        return _written(sheet, (0, 0), block)

    # A square of another size, with a tour's diagonal, is a whole problem that has no names.
    if not sheet.is_table and _has_a_tours_diagonal(block):
        if _edges_may_be_names(block):
            raise InputError(
                f"{MAY_BE_NAMES} If they are names, write a word such as From in the corner. If they "
                "are costs, write 0 there."
            )
        return _replaced(sheet, text, "It could not be read:", header=False, row_labels=False)

    # Any other block goes in at the cursor, if it fits there.
    rows_left, columns_left = rows - cursor[0], columns - cursor[1]
    if height <= rows_left and width <= columns_left:
        return _written(sheet, cursor, block)
    excuse = f"That block is {height} by {width}, and {rows_left} by {columns_left} fit from here."
    return _replaced(sheet, text, f"{excuse} Nor is it a whole table:")


def _block(text: str) -> Block:
    """Excel and Sheets part their cells by tabs, and put quotes round any that holds one."""
    text = text.rstrip("\r\n")
    if "\t" not in text:
        return [line.split() or [""] for line in text.splitlines()] or [[""]]
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter="\t"))
    except csv.Error as error:
        raise InputError(f"That could not be read as a block of cells: {error}.") from None
    return [[cell.strip() for cell in row] or [""] for row in rows]


def _all_costs(block: Block) -> bool:
    return all(numerals.is_cost(cell) for row in block for cell in row)


def _has_names(block: Block) -> bool:
    """One word among the costs is a slip. Two or more along the top or down the side are names."""
    top, side = block[0], [row[0] for row in block]
    words = [sum(not numerals.is_cost(cell) for cell in edge) for edge in (top, side)]
    word_in_corner = not numerals.is_cost(top[0]) and min(len(top), len(side)) > 2
    return len(block) > 1 and (max(words) >= 2 or word_in_corner)


def _has_numbers_as_names(sheet: Sheet, block: Block, text: str) -> bool:
    """Whether the file reader finds a table with a line of headings both across and down."""
    if len(block) < 3 or block[0][0]:
        return False
    try:
        with warnings.catch_warnings(action="ignore"):
            found = _read(sheet, text)
    except InputError:
        return False
    return bool(found.costs.shape == (len(block) - 1, len(block[0]) - 1))


def _edges_may_be_names(block: Block) -> bool:
    """Whether the corner is empty, and the first row and column list the same things, each once."""
    corner, *top = block[0]
    side = [row[0] for row in block[1:]]
    has_no_repeats = len(set(top)) == len(top)
    return not corner and top == side and len(top) > 1 and has_no_repeats


def _has_a_tours_diagonal(block: Block) -> bool:
    """Whether it is square, with one filler all down its diagonal and not all over."""
    size = len(block)
    if size < 3 or any(len(row) != size for row in block):
        return False
    diagonal = {block[k][k] for k in range(1, size)}
    if block[0][0]:  # The corner may be left empty.
        diagonal.add(block[0][0])
    everything = {cell for row in block for cell in row}
    return len(diagonal) == 1 and numerals.is_filler(block[1][1]) and everything != diagonal


def _written(sheet: Sheet, corner: Arc, block: Block) -> tuple[Sheet, str]:
    top, left = corner
    entries = {
        (top + i, left + j): cell for i, row in enumerate(block) for j, cell in enumerate(row)
    }
    changed = with_entries(sheet, entries, _decimal_mark(block))
    doubts.warn_of_stand_in(changed.problem.costs)
    return changed, f"Pasted {len(block)} by {max(map(len, block))} cells."


def _decimal_mark(block: Block) -> str | None:
    """As in a file, one number that can be read only one way decides for all."""
    for row in block:
        for cell in row:
            marks = numerals.marks_that_fit(cell)
            if len(marks) == 1:
                return marks[0]
    return None


def _read(sheet: Sheet, text: str, **options: bool) -> Problem | Table:
    return parse_table(text) if sheet.is_table else parse(text, "", **options)


def _replaced(sheet: Sheet, text: str, excuse: str, **options: bool) -> tuple[Sheet, str]:
    """Replace the problem by the text. If that cannot be read, the error starts with `excuse`."""
    try:
        found = _read(sheet, text, **options)
    except InputError as error:
        raise InputError(f"{excuse} {error}") from None
    symmetric = isinstance(found, Problem) and found.symmetric
    sheet = replace(sheet.with_problem(found), symmetric=symmetric, bad_entries={})
    return sheet, f"That has replaced your table, which Undo brings back. {found.reading}"
