"""Cells of text that remember where in the file they stood."""

import math
import re
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.files.limits import MAX_CITIES, TooLarge, check_cells, check_cities

TEXT = np.dtypes.StringDType()  # A quarter of the memory that Python's strings would take.
TOTAL = re.compile(  # Such as "Grand total" or "Sum of costs". A shop may be called Total Fitness.
    r"((grand|row|col|column) |sub ?)?(totals?|sum|average|avg|mean|σ|∑)"
    r"( (of .*|\(.*\)|costs?|time|hours|minutes|distance|km))?|(row|col|column) (min|max)\w*"
)
Row = tuple[int, Sequence[str]]  # Its number in the file, and its cells.
BLOCK_CELLS = 50_000  # So many strings are gathered before they are packed into an array.


@dataclass(frozen=True)
class Grid:
    cells: Matrix
    absent: Matrix  # Past the end of a short row, which is not the same as empty.
    typed: Matrix  # A number in a workbook or a frame, whose point is surely a decimal point.
    rows: Matrix  # The number that each row has in the file, and likewise each column.
    columns: Matrix
    delimiter: str = ""
    source: str = ""  # The format, in a few words.
    bare: bool = False  # The format shows that there are only numbers: no header, and no count.
    named: bool = False  # The format shows that the first row and the first column are names.
    rules: frozenset[int] = frozenset()  # The rows of the file that only rule off its columns.
    blanks_may_hide: bool = False  # An empty cell may have held something that could not be read.

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return len(self.columns)

    def part(self, rows: Any = slice(None), columns: Any = slice(None)) -> "Grid":
        """These rows and columns, each given as a slice or a list of positions."""
        return replace(
            self,
            cells=self.cells[rows][:, columns],
            absent=self.absent[rows][:, columns],
            typed=self.typed[rows][:, columns],
            rows=self.rows[rows],
            columns=self.columns[columns],
        )

    def below(self, count: int) -> "Grid":
        return self.part(slice(count, None))

    def right_of(self, count: int) -> "Grid":
        return self.part(columns=slice(count, None))

    def longest_row(self) -> int:
        """The most cells that any row has, empty ones included."""
        return int((~self.absent).sum(axis=1).max())

    def row(self, i: int) -> list[str]:
        """Up to the last cell that holds something."""
        cells = self.cells[i].tolist()
        while cells and not cells[-1]:
            cells.pop()
        return list(cells)

    def column(self, j: int) -> list[str]:
        return list(self.cells[:, j].tolist())

    def error(self, i: Any, j: Any, message: str) -> InputError:
        return InputError(f"Row {self.rows[i]}, column {self.columns[j]}: {message}")

    def trimmed(self) -> "Grid":
        """Without its empty rows and columns."""
        filled = self.cells != ""
        if not filled.any():
            raise InputError("There is no table here: it is empty.")
        rows, columns = filled.any(axis=1), filled.any(axis=0)
        return self if rows.all() and columns.all() else self.part(rows, columns)


class Typed(str):
    """A number that never was text."""

    __slots__ = ()


def cell_text(value: Any) -> str:
    """A value from a workbook, a frame or JSON, as the text of a cell. A number is Typed."""
    if type(value) is float and math.isfinite(value):  # By far the commonest, so it goes first.
        return Typed(repr(value).removesuffix(".0"))
    if isinstance(value, float | int | Real | Decimal) and not isinstance(value, bool):
        if isinstance(value, int | np.integer):
            return Typed(value)
        if math.isnan(value):
            return ""
        return "inf" if value == math.inf else Typed(repr(float(value)).removesuffix(".0"))
    if value is None or type(value).__name__ in ("NAType", "NaTType"):  # Those two are pandas'.
        return ""
    text = unicodedata.normalize("NFC", str(value))
    if not text.isascii() and re.search("[\ud800-\udfff]", text):
        raise InputError(f"The text {text[:30]!a} holds half of a character, and cannot be read.")
    return text.strip().removesuffix(" 00:00:00")


def make_grid(
    rows: Iterable[Row],
    delimiter: str = "",
    source: str = "",
    *,
    bare: bool = False,
    rows_end_short: bool = False,
) -> Grid:
    """A grid of the rows that hold something.

    A short row of a sheet ends in blanks. With a `delimiter`, or if `rows_end_short`, it lacks cells.
    """
    numbers = array("q")  # Each row's number in the file.
    lengths = array("q")  # How many cells each row has.
    typed = bytearray()  # A byte for every cell, which is 1 if the cell is Typed.
    has_types = not delimiter or source == "code"  # Delimited text has no Typed cells to look for.
    # Python's own strings are large, so they are packed into arrays a block at a time.
    blocks: list[Matrix] = []
    block: list[str] = []
    for number, cells in rows:
        if not any(cells):
            continue
        if len(cells) > MAX_CITIES + 10:
            check_cities(sum(map(bool, cells)) - 1)
        numbers.append(number)
        lengths.append(len(cells))
        typed.extend([type(cell) is Typed for cell in cells] if has_types else bytes(len(cells)))
        check_cells(len(typed))
        block += cells
        if len(block) > BLOCK_CELLS:
            blocks.append(np.array(block, dtype=TEXT))
            block = []
    blocks.append(np.array(block, dtype=TEXT))

    width = max(lengths, default=0)
    # Every row is padded to the longest, so one stray long row could take a vast amount of memory.
    padded_cells, real_cells = width * len(lengths), len(typed)
    if padded_cells > 4 * real_cells + 1_000_000:
        row = numbers[lengths.index(width)]
        raise TooLarge(f"Row {row} has {width:,} cells, far more than the other rows.")
    present = np.arange(width) < np.asarray(lengths)[:, None]
    is_typed = np.zeros_like(present)
    is_typed[present] = np.frombuffer(typed, dtype=bool)
    absent = ~present if delimiter or rows_end_short else np.zeros_like(present)
    texts = _spread(blocks, present)
    grid = Grid(
        texts, absent, is_typed, np.asarray(numbers), np.arange(width) + 1, delimiter, source
    )
    return replace(grid, bare=bare).trimmed()


def _spread(blocks: list[Matrix], present: Matrix) -> Matrix:
    """Put the texts of the blocks in the places that are `present`, freeing each block in turn."""
    cells = np.zeros(present.shape, dtype=TEXT)
    places, done = np.flatnonzero(present), 0
    while blocks:
        block = blocks.pop(0)
        cells.reshape(-1)[places[done : done + len(block)]] = block
        done += len(block)
    return cells


def key(label: str) -> str:
    """What two spellings of a label share: Leeds and LEEDS, or 7, 07 and 7.0."""
    if whole := re.fullmatch(r"([0-9]+)(\.0+)?", label):
        return whole[1].lstrip("0") or "0"
    return unicodedata.normalize("NFKC", " ".join(label.split())).casefold()


def names(line: Grid) -> list[str]:
    """The labels in one row or one column. One that comes again is numbered: Mill, Mill (2)."""
    check_cities(line.cells.size)
    labels: dict[str, None] = {}
    last_number: dict[str, int] = {}
    for (i, j), label in np.ndenumerate(line.cells):
        if not label:
            raise line.error(i, j, "a label is missing.")
        name = label
        while name in labels:
            last_number[label] = last_number.get(label, 1) + 1
            name = f"{label} ({last_number[label]})"
        labels[name] = None
    return list(labels)


def refuse_totals(line: Grid) -> None:
    """Refuse a row or a column of names in which one is Total, or the like."""
    for (i, j), label in np.ndenumerate(line.cells):
        if is_total(label):
            advice = "Remove it, or give row_labels=True if it is a name."
            raise line.error(i, j, f"{label!r} looks like a total. {advice}")


def is_total(label: str) -> bool:
    return len(label) < 30 and bool(TOTAL.fullmatch(key(label).strip("*_:. ")))
