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
        """Find a line with only forbidden cells left, such as ("row", 3), if there is one."""
        row_minima = self.block.min(axis=1, initial=np.inf).tolist()
        if np.inf in row_minima:
            return "row", self.rows[row_minima.index(np.inf)]
        column_minima = self.block.min(axis=0, initial=np.inf).tolist()
        if np.inf in column_minima:
            return "column", self.columns[column_minima.index(np.inf)]
        return None

    def tableau(self, run: Run, strike: Arc | None = None, **marks: Any) -> Tableau:
        """Show the block with these marks. The cell to `strike` is boxed, and its lines are greyed.

        The caller names cells as in the whole matrix, but the tableau holds only the block. So each
        marked cell is turned into its place in the block.
        """
        for mark in ("assigned", "crossed", "pivots"):
            if mark in marks:
                marks[mark] = [self.place(cell) for cell in marks[mark]]
        scores = marks.get("cell_scores", {})
        marks["cell_scores"] = {self.place(cell): score for cell, score in scores.items()}
        if strike:
            i, j = self.place(strike)
            marks |= {"assigned": [(i, j)], "struck_rows": [i], "struck_columns": [j]}
        return Tableau(
            self.block,
            rows=[run.row(i) for i in self.rows],
            columns=[run.column(j) for j in self.columns],
            kept_rows=self.rows,
            kept_columns=self.columns,
            **marks,
        )


def greatest(scores: dict[Arc, Any]) -> list[Arc]:
    """The cells that share the greatest score."""
    top = max(scores.values())
    return [cell for cell, score in scores.items() if score == top]
