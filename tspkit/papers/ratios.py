"""The matrix that the two ones methods divide: positive fractions, made square."""

from fractions import Fraction
from typing import Any

import numpy as np

from tspkit.core.assignment import NO_ASSIGNMENT
from tspkit.core.costs import Arc, Matrix, as_fractions, cells_where
from tspkit.core.cover import lines_through
from tspkit.core.errors import InfeasibleError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import number


class Ratios:
    """A square matrix of positive Fractions, with inf in its forbidden cells.

    The "best" of several entries is the smallest, or the largest if the run maximises. A `line` is
    the word "row" or "column".
    """

    def __init__(self, run: Run, cells: Matrix) -> None:
        self.run = run
        self.cells = cells
        self.allowed = cells != np.inf
        self.best: Any = max if run.maximize else min
        self.word = "largest" if run.maximize else "smallest"

    def bests(self, line: str) -> list[Fraction]:
        """The best allowed entry of each row, or of each column."""
        positions = range(len(self.cells))
        if line == "row":
            return [self.best(self.cells[i, self.allowed[i, :]]) for i in positions]
        return [self.best(self.cells[self.allowed[:, j], j]) for j in positions]

    def divide(self, line: str, k: int, by: Fraction) -> None:
        """Divide the allowed entries of row k, or of column k."""
        if by == 1:
            return
        if line == "row":
            self.cells[k, self.allowed[k, :]] /= by
        else:
            self.cells[self.allowed[:, k], k] /= by

    def best_uncovered(self, rows: list[int], columns: list[int]) -> list[Arc]:
        """The best allowed cells that lie on none of these lines."""
        line_counts = lines_through(len(self.cells), rows, columns)
        uncovered = cells_where(self.allowed & (line_counts == 0))
        best = self.best((self.cells[cell] for cell in uncovered), default=None)
        return [cell for cell in uncovered if self.cells[cell] == best]

    def adjust(self, rows: list[int], columns: list[int], by: Fraction) -> None:
        """Divide what these lines leave uncovered, and multiply where they cross."""
        line_counts = lines_through(len(self.cells), rows, columns)
        self.cells[self.allowed & (line_counts == 0)] /= by
        self.cells[self.allowed & (line_counts == 2)] *= by


def positive_costs(run: Run) -> Steps[Ratios]:
    """The costs as positive fractions in a square matrix. The lift and the dummies are ours."""
    run.tick()
    cells = as_fractions(run.costs)
    allowed = run.costs < np.inf
    yield from run.tell(Run.step, "Start", STARTED, cells, kind="start")
    run.details.update(added=0, rounds=0, looped=False)

    if cells.min() <= 0:
        added = 1 - cells.min()
        cells[allowed] += added
        run.details["added"] = added
        note = (
            f"Division needs positive costs, so {written(added)} was added to each. That keeps "
            "the order of the sums, but not of the products."
        )
        run.notes.append(note)
        yield from run.tell(Run.step, "Make positive", note, cells, kind="make positive")

    rows, columns = cells.shape
    if rows != columns and allowed.any():
        worst = min(cells[allowed]) if run.maximize else max(cells[allowed])
        size = max(rows, columns)
        cells = np.pad(cells, [(0, size - rows), (0, size - columns)], constant_values=worst)
        yield from run.tell(Run.step, "Balance", BALANCED, cells, kind="balance")

    ratios = Ratios(run, cells)
    every_row_has_a_cell = ratios.allowed.any(axis=1).all()
    every_column_has_a_cell = ratios.allowed.any(axis=0).all()
    if not (every_row_has_a_cell and every_column_has_a_cell):
        raise InfeasibleError(NO_ASSIGNMENT)
    return ratios


# Narration

STARTED = "Choose one cell in each row and each column."
BALANCED = "Make the matrix square with dummies, each as bad as the worst entry."


def written(value: Fraction) -> str:
    """A value as a fraction such as 5/4, or as a decimal if the fraction is long."""
    return str(value) if len(str(value)) <= 9 else number(value)


def ratio_step(run: Run, name: str, text: str, ratios: Ratios, **marks: Any) -> Step:
    """A step that shows the matrix in fractions. Its arcs leave out the dummies."""
    arcs = run.real(marks.get("assigned", ()))
    return run.step(name, text, ratios.cells, fractions=True, arcs=arcs, **marks)
