"""Cells of text that remember where in the file they stood."""

import math
import re
import unicodedata
from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import count
from numbers import Real
from typing import Any

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.files.limits import MAX_CITIES, TooLarge, check_cells, check_cities

TEXT = np.dtypes.StringDType()  # A quarter of the memory that Python's strings would take.
Row = tuple[int, Sequence[str]]  # Its number in the file, and its cells.


@dataclass(frozen=True)
class Grid:
    cells: Matrix
    absent: Matrix  # Past the end of a short row, which is not the same as empty.
    typed: Matrix  # A number in a workbook or a frame, whose point is surely a decimal point.
    rows: Matrix
    columns: Matrix
    delimiter: str = ""
    source: str = ""  # The format, in a few words.
    bare: bool = False  # The format shows that there are only numbers: no header, and no count.

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def width(self) -> int:
        return len(self.columns)

    def part(self, rows: Any = slice(None), columns: Any = slice(None)) -> "Grid":
        cut = {k: getattr(self, k)[rows][:, columns] for k in ("cells", "absent", "typed")}
        return replace(self, rows=self.rows[rows], columns=self.columns[columns], **cut)

    def below(self, count: int) -> "Grid":
        return self.part(slice(count, None))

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
    if type(value) is float and math.isfinite(value):  # By far the commonest, so it goes first.
        return Typed(repr(value).removesuffix(".0"))
    if isinstance(value, float | int | Real | Decimal) and not isinstance(value, bool):
        if value != value or value == math.inf:
            return "" if value != value else "inf"
        whole = isinstance(value, int | np.integer)
        return Typed(value if whole else repr(float(value)).removesuffix(".0"))
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    return unicodedata.normalize("NFC", str(value)).strip().removesuffix(" 00:00:00")


def make_grid(
    rows: Iterable[Row], delimiter: str = "", source: str = "", bare: bool = False
) -> Grid:
    numbers, lengths, typed = array("q"), array("q"), bytearray()
    blocks: list[Matrix] = []
    block: list[str] = []
    has_types = not delimiter or source == "code"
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
        if len(block) > 50_000:
            blocks.append(np.array(block, dtype=TEXT))
            block = []
    blocks.append(np.array(block, dtype=TEXT))
    width = max(lengths, default=0)
    if width * len(lengths) > 4 * len(typed) + 1_000_000:
        row = numbers[lengths.index(width)]
        raise TooLarge(f"Row {row} has {width:,} cells, far more than the other rows.")
    present = np.arange(width) < np.asarray(lengths)[:, None]
    text, is_typed = np.zeros(present.shape, dtype=TEXT), np.zeros_like(present)
    is_typed[present] = np.frombuffer(typed, dtype=bool)
    places, done = np.flatnonzero(present), 0
    while blocks:
        size = len(blocks[0])
        text.reshape(-1)[places[done : done + size]] = blocks.pop(0)
        done += size
    absent = ~present if delimiter else np.zeros_like(present)
    where = np.asarray(numbers), np.arange(width) + 1
    return Grid(text, absent, is_typed, *where, delimiter, source, bare).trimmed()


def key(label: str) -> str:
    """What two spellings of a label share: Leeds and LEEDS, or 7, 07 and 7.0."""
    if whole := re.fullmatch(r"([0-9]+)(\.0+)?", label):
        return whole[1].lstrip("0") or "0"
    return unicodedata.normalize("NFKC", " ".join(label.split())).casefold()


def names(line: Grid) -> list[str]:
    """The labels in one row or one column. One that comes again is numbered: Mill, Mill (2)."""
    check_cities(line.cells.size)
    labels: dict[str, None] = {}
    for (i, j), label in np.ndenumerate(line.cells):
        if not label:
            raise line.error(i, j, "a label is missing.")
        tries = (label if k == 1 else f"{label} ({k})" for k in count(1))
        labels[next(name for name in tries if name not in labels)] = None
    return list(labels)


def refuse_totals(line: Grid) -> None:
    if re.fullmatch("((grand )?totals?|sum|average|mean):?", key(label := line.cells[-1, -1])):
        raise line.error(
            -1, -1, f"{label!r} looks like a total. Remove it, or give row_labels=True for a city."
        )
