"""R's two ways to show a matrix: the call that makes it, and its printout."""

import math
import re
from collections.abc import Iterable

from tspkit.core.errors import InputError
from tspkit.files.doubts import doubt
from tspkit.files.formats.literals import cells_of, constant
from tspkit.files.grid import Row
from tspkit.files.numerals import is_cost

PARAMETERS = ("data", "nrow", "ncol", "byrow", "dimnames")  # Of `matrix`, in order.
TRUTH = {"TRUE": True, "T": True, "FALSE": False, "F": False}
NUMBERED_ROW = re.compile(r"\s*\[(\d+),\](.*)")
HEADER = "the header", 0


def r_matrix(text: str, start: int, cells: list[str], line: int) -> tuple[list[Row], int]:
    """The rows of the call `matrix(...)` that begins at `start`, and the position where it ends."""
    arguments, end = _arguments(text, text.index("(", start), line)
    given = _by_parameter(arguments, line)
    if not re.fullmatch(r"c ?\([^()]*\)", given.get("data", "")):
        raise InputError(f"Row {line}: the data of a matrix must be just c(...), with its numbers.")
    if given.get("byrow", "FALSE") not in TRUTH:
        raise InputError(f"Row {line}: byrow must be TRUE or FALSE, not {given['byrow'][:30]!r}.")
    if given.get("dimnames", "NULL") != "NULL":
        doubt("The names in dimnames were passed over. Paste the printed matrix to keep them.")

    height, width = _shape(given, len(cells), text[:start])
    if not height or height * width != len(cells):
        raise InputError(
            f"Row {line}: {len(cells):,} numbers do not fill a matrix of {height:,} rows."
        )
    if TRUTH[given.get("byrow", "FALSE")]:
        return [(line, cells[k : k + width]) for k in range(0, len(cells), width)], end
    return [(line, cells[k::height]) for k in range(height)], end  # R fills by columns.


def _arguments(text: str, opening: int, line: int) -> tuple[list[str], int]:
    """The arguments in the brackets that open here, and the position after their end."""
    arguments, depth, start = [], 0, opening + 1
    for mark in re.compile("[(),]").finditer(text, opening):
        depth += {"(": 1, ")": -1, ",": 0}[mark[0]]
        if depth == 0 or (depth == 1 and mark[0] == ","):
            arguments.append(text[start : mark.start()].strip())
            start = mark.end()
        if depth == 0:
            return arguments, mark.end()
    raise InputError(f"Row {line}: the bracket of matrix( is never closed.")


def _by_parameter(arguments: list[str], line: int) -> dict[str, str]:
    """As in R: a name may be shortened, and unnamed arguments take the parameters that are left."""
    given, unnamed = {}, []
    for argument in arguments:
        named = re.match(r"(\w+)\s*=\s*", argument)
        if named is None:
            unnamed.append(argument)
            continue
        fitting = [name for name in PARAMETERS if name.startswith(named[1])]
        if len(fitting) != 1:
            raise InputError(f"Row {line}: matrix has no argument {named[1][:30]!r}.")
        given[fitting[0]] = argument[named.end() :]
    left = [name for name in PARAMETERS if name not in given]
    return given | dict(zip(left, unnamed, strict=False))


def _shape(given: dict[str, str], count: int, earlier_code: str) -> tuple[int, int]:
    """One size gives the other. If neither is known, the matrix is taken to be square."""
    height, width = (_size(given.get(name, ""), earlier_code) for name in ("nrow", "ncol"))
    if not height and not width:
        height = math.isqrt(count)
    return height or count // width, width or count // height


def _size(text: str, earlier_code: str) -> int:
    """A whole number, or a name such as n that was set to one. Anything else gives 0."""
    if found := re.fullmatch(r"([0-9]{1,9})L?", text):
        return int(found[1])
    value = constant(earlier_code, text) if text.isidentifier() else None
    return int(value or 0)


def printed_by_r(lines: list[str]) -> Iterable[Row]:
    """The rows of a matrix as R prints it.

    R prints a wide matrix in blocks of columns, so each block adds to the rows of the first. A line
    is one of three kinds: a row numbered like "[2,]", a row that starts with its name, or a header,
    which starts a new block.
    """
    if sum("[,1]" in line for line in lines) > 1:
        raise InputError("This printout holds several tables. Keep only the one that you mean.")
    rows: dict[tuple[str, int], tuple[int, list[str]]] = {}
    place_in_block = 0  # Two rows may share a name, so the name alone does not tell them apart.
    for number, line in enumerate(lines, 1):
        numbered = NUMBERED_ROW.fullmatch(line)
        cells = cells_of(numbered[2] if numbered else re.sub(r"\[,\d+\]|^>.*", "", line))
        if numbered:
            which, first_cells = (numbered[1], 0), []
        elif any(map(is_cost, cells)):
            place_in_block += 1
            name = cells.pop(0)
            which, first_cells = (name, place_in_block), [name]
        else:
            place_in_block = 0
            which, first_cells = HEADER, []
        _, row = rows.setdefault(which, (number, first_cells))
        row.extend(cells)
    return rows.values()
