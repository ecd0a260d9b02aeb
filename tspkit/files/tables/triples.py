"""A list in which each row has two names and a cost: arcs between cities, or workers and jobs."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.files.doubts import doubt, warn_of_blanks
from tspkit.files.grid import Grid, is_total, key
from tspkit.files.limits import check_cities
from tspkit.files.numerals import DASHES, check_sizes, read_numbers
from tspkit.files.options import Options


class Words(NamedTuple):
    """What the messages call a row and its two names."""

    row: str
    first: str
    second: str


ARC = Words("arc", "city it leaves", "city it reaches")
PAIR = Words("pair", "worker", "job")
# What people write for "as above", or for a name that they do not know.
NO_NAMES = ("", *DASHES, "--", "---", "?", '"', "''", "”", "〃", "n/a", "N/A", "ditto")


def check_names(grid: Grid, words: Words, options: Options) -> None:
    """Every row needs its two names, and none may be a total."""
    if not options.row_labels:
        _refuse_totals(grid, 0)
        _refuse_totals(grid, 1)
    missing = grid.absent.copy()
    for mark in set(NO_NAMES).intersection(grid.cells[:, :2].flat):
        missing[:, :2] |= grid.cells[:, :2] == mark
    if missing.any():
        i, j = np.argwhere(missing)[0]
        raise grid.error(i, j, f"the {(words.first, words.second, 'cost')[j]} is missing.")


def _refuse_totals(grid: Grid, column: int) -> None:
    """Refuse a name such as Total in this column of names, which is column 0 or column 1."""
    names, other_names = grid.cells[:, column], grid.cells[:, 1 - column]
    totals = set(filter(is_total, set(names.tolist())))
    if not totals:
        return
    # A city of that name would be both left and reached, in different rows.
    totals -= set(other_names[other_names != names].tolist())
    for i, name in enumerate(names.tolist()):
        if name in totals:
            advice = "Remove it, or give row_labels=True if it is a name."
            raise grid.error(i, column, f"{name!r} looks like a total. {advice}")


def numbered_names(texts: Iterable[str]) -> tuple[list[str], Matrix]:
    """The different names in order of appearance, and the position of each text among them.

    Two spellings such as Ann and ann are one name, which is written as it came first.
    """
    names: list[str] = []
    by_key: dict[str, int] = {}
    by_spelling: dict[str, int] = {}  # So that each spelling's key is worked out only once.

    def position(text: str) -> int:
        if text not in by_spelling:
            if key(text) not in by_key:
                by_key[key(text)] = len(names)
                names.append(text)
                check_cities(len(names))
            by_spelling[text] = by_key[key(text)]
        return by_spelling[text]

    positions = np.fromiter(map(position, texts), dtype=int)
    _doubt_stray_marks(names)
    return names, positions


def _doubt_stray_marks(names: list[str]) -> None:
    """Ann and "Ann." stay two names, but the second is more likely a slip of the finger."""
    keys = {key(name) for name in names}
    for name in names:
        bare = name.strip(".,;:!? ")
        if bare != name and key(bare) in keys:
            doubt(f"{name[:30]!r} and {bare[:30]!r} were taken for two different names.")
            return


def _doubt_last_row(grid: Grid, costs: Matrix) -> None:
    """A total may be called anything, but it has a name of its own and the sum of the other costs."""
    others = costs[:-1][np.isfinite(costs[:-1])]
    is_the_sum = np.count_nonzero(others) > 3 and np.isclose(costs[-1], others.sum())
    if is_the_sum and not (grid.cells[:-1, :2] == grid.cells[-1, 0]).any():
        doubt(f"Row {grid.rows[-1]} holds the sum of the other costs. If it is a total, remove it.")


def listed_costs(
    grid: Grid, cells: Matrix, shape: tuple[int, int], words: Words, options: Options
) -> Matrix:
    """Make a matrix of this `shape` from the costs in the grid's third column.

    For each row of the grid, `cells` has the row and the column of the matrix that its cost goes
    in. A cell that is not listed is NaN. One that is listed with an empty cost is forbidden.
    """
    column = grid.part(columns=[2])
    values = read_numbers(column, options.decimal, options.no_road)
    # No tour goes from a city to itself, whereas the first worker may well do the first job.
    are_cities = words is ARC
    on_the_diagonal = (cells[:, :1] == cells[:, 1:]) & are_cities
    warn_of_blanks(column, np.isnan(values) & ~on_the_diagonal, options)
    values[on_the_diagonal | np.isnan(values)] = np.inf
    check_sizes(values, column, max(shape))
    _doubt_last_row(grid, values[:, 0])

    costs = np.full(shape, np.nan)
    # If a cell is listed twice, the later row wins. Reading the costs back shows any row that lost.
    costs[cells[:, 0], cells[:, 1]] = values[:, 0]
    overruled = np.flatnonzero(costs[cells[:, 0], cells[:, 1]] != values[:, 0])
    if len(overruled):
        i = overruled[0]
        later = grid.rows[(cells == cells[i]).all(axis=1)][-1]
        raise grid.error(i, 2, f"row {later} gives the same {words.row} another cost.")
    return costs
