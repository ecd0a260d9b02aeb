"""Assigning to zeros, and covering them with the fewest lines.

`zeros` is a square matrix of booleans, so the same code covers ones.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from tspkit.core.costs import Arc, Matrix, cells_where


def pick_zeros(zeros: Matrix) -> Iterator[tuple[Arc, str]]:
    """Assign as on paper: a zero alone in its "row", else in its "column", else by "guess"."""
    free = zeros.copy()
    while free.any():
        in_row, in_column = free.sum(axis=1).tolist(), free.sum(axis=0).tolist()
        if 1 in in_row:
            i, why = in_row.index(1), "row"
            j = free[i].tolist().index(True)
        elif 1 in in_column:
            j, why = in_column.index(1), "column"
            i = free[:, j].tolist().index(True)
        else:
            fewest = min(count for count in in_row if count > 0)
            i, why = in_row.index(fewest), "guess"
            j = free[i].tolist().index(True)
        free[i, :] = free[:, j] = False
        yield (i, j), why


@dataclass
class Ticks:
    """Rows and columns in the order ticked, a wave at a time, starting with rows."""

    waves: list[list[int]]
    chain: list[Arc]  # If not empty, assigning to these zeros makes room for one more.

    @property
    def rows(self) -> list[int]:
        return sorted(i for wave in self.waves[0::2] for i in wave)

    @property
    def columns(self) -> list[int]:
        return sorted(j for wave in self.waves[1::2] for j in wave)

    def lines(self, n: int) -> tuple[list[int], list[int]]:
        """The unticked rows and the ticked columns, which cover every zero."""
        return sorted(set(range(n)) - set(self.rows)), self.columns


def tick(zeros: Matrix, assigned: dict[int, int]) -> Ticks:
    """Tick the unassigned rows, the columns of their zeros, the rows assigned there, and so on."""
    row_of = {j: i for i, j in assigned.items()}
    reached_from: dict[int, int] = {}
    rows = [i for i in range(len(zeros)) if i not in assigned]
    waves = []
    while rows:
        waves.append(rows)
        columns = []
        for i in rows:
            for j in np.flatnonzero(zeros[i]).tolist():
                if j not in reached_from:
                    reached_from[j] = i
                    columns.append(j)
        if columns:
            waves.append(sorted(columns))
        for j in columns:
            if j not in row_of:
                return Ticks(waves, _chain_to(j, reached_from, assigned))
        rows = sorted(row_of[j] for j in columns)
    return Ticks(waves, [])


def _chain_to(column: int, reached_from: dict[int, int], assigned: dict[int, int]) -> list[Arc]:
    """The zeros by which the ticks led from an unassigned row to this free column."""
    row = reached_from[column]
    chain = [(row, column)]
    while row in assigned:
        column = assigned[row]
        row = reached_from[column]
        chain.insert(0, (row, column))
    return chain


def least_cover(zeros: Matrix) -> tuple[list[Arc], list[int], list[int]]:
    """The most zeros that can be assigned, and as many rows and columns that cover all zeros.

    >>> least_cover(np.array([[0, 0, 0], [0, 1, 2], [0, 3, 4]]) == 0)
    ([(0, 1), (1, 0)], [0], [0])
    """
    assigned = dict(cell for cell, _ in pick_zeros(zeros))
    ticks = tick(zeros, assigned)
    while ticks.chain:
        assigned.update(ticks.chain)
        ticks = tick(zeros, assigned)
    rows, columns = ticks.lines(len(zeros))
    return sorted(assigned.items()), rows, columns


def lines_through(n: int, rows: Collection[int], columns: Collection[int]) -> Matrix:
    """For each cell, 0 if it is uncovered, 1 if it is on a line, and 2 where two lines cross."""
    count = np.zeros((n, n), dtype=int)
    count[list(rows), :] += 1
    count[:, list(columns)] += 1
    return count


def crossed_out(zeros: Matrix, assigned: dict[int, int]) -> list[Arc]:
    """The other zeros in the rows and columns of the assigned ones."""
    columns, cells = set(assigned.values()), cells_where(zeros)
    return [(i, j) for i, j in cells if (i in assigned or j in columns) and assigned.get(i) != j]
