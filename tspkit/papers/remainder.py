"""What is left of a matrix once each assigned cell's row and column are omitted."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.reduction import reduce_columns, reduce_rows
from tspkit.core.run import Run
from tspkit.core.steps import Tableau


@dataclass(eq=False)
class Remainder:
    """`block` holds the `rows` and `columns` that the assigned `arcs` leave, closed up.

    A cell is named as in the whole matrix. Its place is where it lies in the block.
    """

    block: Matrix
    rows: list[int] = field(default_factory=list)  # All of them, if none are given.
    columns: list[int] = field(default_factory=list)
    arcs: tuple[Arc, ...] = ()
    less: tuple[list[Any], ...] = ()  # What reducing took from each row, and from each column.

    def __post_init__(self) -> None:
        if not self.rows:
            self.rows = self.columns = list(range(len(self.block)))

    def cell(self, place: Arc) -> Arc:
        return self.rows[place[0]], self.columns[place[1]]

    def place(self, cell: Arc) -> Arc:
        return self.rows.index(cell[0]), self.columns.index(cell[1])

    def zeros(self) -> list[Arc]:
        return [self.cell(place) for place in cells_where(self.block == 0)]

    def omitting(self, cell: Arc) -> Self:
        """Assign a cell, and omit its row and column."""
        i, j = self.place(cell)
        places = np.arange(len(self.rows))
        block = self.block.compress(places != i, axis=0).compress(places != j, axis=1)
        rows = self.rows[:i] + self.rows[i + 1 :]
        columns = self.columns[:j] + self.columns[j + 1 :]
        arcs = (*self.arcs, cell)
        return replace(self, block=block, rows=rows, columns=columns, arcs=arcs, less=())

    def reduce(self) -> None:
        by_rows, from_rows = reduce_rows(self.block)
        self.block, from_columns = reduce_columns(by_rows)
        self.less = from_rows, from_columns

    def without(self, cell: Arc) -> Self:
        """Omit a cell's row and column, and reduce the rest so that each line has a zero."""
        left = self.omitting(cell)
        if left.rows and not left.stuck():
            left.reduce()
        return left

    def stuck(self) -> tuple[str, int] | None:
        """A row or column with only forbidden cells left, if there is one."""
        for line, left, axis in (("row", self.rows, 1), ("column", self.columns, 0)):
            least = self.block.min(axis, initial=np.inf).tolist()
            if np.inf in least:
                return line, left[least.index(np.inf)]
        return None

    def tableau(self, run: Run, strike: Arc | None = None, **marks: Any) -> Tableau:
        """Marks are given by cell. The cell to `strike` is boxed, and its two lines are greyed."""
        for mark in {"assigned", "crossed", "pivots"} & marks.keys():
            marks[mark] = list(map(self.place, marks[mark]))
        scores = marks.get("cell_scores", {})
        marks["cell_scores"] = {self.place(cell): score for cell, score in scores.items()}
        if strike:
            i, j = self.place(strike)
            marks |= {"assigned": [(i, j)], "struck_rows": [i], "struck_columns": [j]}
        names = list(map(run.row, self.rows)), list(map(run.column, self.columns))
        return Tableau(self.block, *names, kept_rows=self.rows, kept_columns=self.columns, **marks)


def greatest(scores: dict[Arc, Any]) -> list[Arc]:
    """The cells that share the greatest score."""
    top = max(scores.values())
    return [cell for cell, score in scores.items() if score == top]
