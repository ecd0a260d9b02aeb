"""Twelve readings of a suffix, which is more than `solve` offers.

The counterexample to zero suffix must defeat them all.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from tspkit.core.costs import Arc
from tspkit.core.problem import Problem

Table = list[list[float]]


class Reading(NamedTuple):
    """One way to decide which cells are a zero's neighbours."""

    omitted: str  # An omitted line is "closed up", leaves a "gap", or still "counts" as it stood.
    infinite: bool  # Whether a forbidden neighbour counts.
    look_past: bool  # Whether to look past a neighbour that does not count, for one that does.


READINGS = [
    Reading(omitted, infinite=infinite, look_past=look_past)
    for omitted in ("closed up", "gap", "counts")
    for infinite in (True, False)
    for look_past in (True, False)
]
DIRECTIONS = [(-1, 0), (0, -1), (0, 1), (1, 0)]  # Up, left, right and down.


def encirclings(problem: Problem) -> Iterator[list[Arc]]:
    """The zeros that steps 1 to 6 encircle, under each reading and each way to break the ties.

    A run that meets a dead end gives fewer zeros than there are cities.
    """
    cities = set(range(problem.n))
    for reading in READINGS:
        yield from _encircle(problem.costs.tolist(), cities, cities, reading)


def _encircle(
    table: Table, rows: set[int], columns: set[int], reading: Reading
) -> Iterator[list[Arc]]:
    """Every way to finish the run, when only these rows and columns are not yet omitted."""
    reduced = _reduced(table, rows, columns)
    if not rows or reduced is None:
        yield []
        return
    zeros = [(i, j) for i, j in product(rows, columns) if reduced[i][j] == 0]
    suffixes = {zero: _suffix(reduced, rows, columns, zero, reading) for zero in zeros}
    largest = max(suffixes.values())
    for i, j in zeros:
        if suffixes[i, j] == largest:
            for rest in _encircle(reduced, rows - {i}, columns - {j}, reading):
                yield [(i, j), *rest]


def _reduced(table: Table, rows: set[int], columns: set[int]) -> Table | None:
    """A copy with these rows reduced, and then these columns. None if one is wholly forbidden."""
    reduced = [row.copy() for row in table]
    row_cells = [[(i, j) for j in columns] for i in rows]
    column_cells = [[(i, j) for i in rows] for j in columns]
    for line in row_cells + column_cells:
        least = min(reduced[i][j] for i, j in line)
        if least == math.inf:
            return None
        for i, j in line:
            reduced[i][j] -= least
    return reduced


def _suffix(table: Table, rows: set[int], columns: set[int], zero: Arc, reading: Reading) -> float:
    """The mean of the zero's neighbours that count, taking at most one in each direction."""
    neighbours = []
    for direction in DIRECTIONS:
        for i, j in _cells_beyond(zero, direction, len(table)):
            omitted = i not in rows or j not in columns
            if omitted and reading.omitted == "closed up":
                continue
            if omitted and reading.omitted == "gap":
                break
            if table[i][j] > 0 and (reading.infinite or table[i][j] < math.inf):
                neighbours.append(table[i][j])
                break
            if not reading.look_past:
                break
    return sum(neighbours) / len(neighbours) if neighbours else 0


def _cells_beyond(cell: Arc, direction: tuple[int, int], n: int) -> Iterator[Arc]:
    """The cells from this one's neighbour to the edge of an n × n table, in a straight line."""
    down, right = direction
    i, j = cell[0] + down, cell[1] + right
    while 0 <= i < n and 0 <= j < n:
        yield i, j
        i, j = i + down, j + right
