"""The matrix that the two ones methods divide: positive fractions, made square."""

from fractions import Fraction
from typing import Any

import numpy as np

from tspkit.core.bounds import NO_ASSIGNMENT
from tspkit.core.costs import Arc, Matrix, as_fractions, cells_where
from tspkit.core.cover import lines_through
from tspkit.core.errors import InfeasibleError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import number


class Ratios:
    """A square matrix of positive Fractions, with inf in its forbidden cells."""

    def __init__(self, run: Run, cells: Matrix) -> None:
        self.run, self.cells, self.allowed = run, cells, cells != np.inf
        self.best: Any = max if run.maximize else min
        self.word = "largest" if run.maximize else "smallest"

    def bests(self, line: str) -> list[Fraction]:
        """The best entry of each "row" or "column"."""
        cells, allowed = self.cells, self.allowed
        if line == "column":
            cells, allowed = cells.T, allowed.T
        return [self.best(row[mask]) for row, mask in zip(cells, allowed, strict=True)]

    def divide(self, line: str, k: int, by: Fraction) -> None:
        if by != 1:
            place: Any = np.s_[k] if line == "row" else np.s_[:, k]
            self.cells[place][self.allowed[place]] /= by

    def best_uncovered(self, rows: list[int], columns: list[int]) -> list[Arc]:
        """The best allowed cells that lie on none of these lines."""
        cells = cells_where(self.allowed & (lines_through(len(self.cells), rows, columns) == 0))
        best = self.best(map(self.cells.item, cells), default=None)
        return [cell for cell in cells if self.cells[cell] == best]

    def adjust(self, rows: list[int], columns: list[int], by: Fraction) -> None:
        """Divide what these lines leave uncovered, and multiply where they cross."""
        lines = lines_through(len(self.cells), rows, columns)
        self.cells[self.allowed & (lines == 0)] /= by
        self.cells[self.allowed & (lines == 2)] *= by


def positive_costs(run: Run) -> Steps[Ratios]:
    """The costs as positive fractions in a square matrix. The shift and the dummies are ours."""
    run.tick()
    cells, allowed = as_fractions(run.costs), run.costs < np.inf
    yield from run.tell(
        Run.step, "Start", "Choose one cell in each row and each column.", cells, kind="start"
    )
    run.details.update(added=0, rounds=0, looped=False)
    if cells.min() <= 0:
        added = run.details["added"] = 1 - cells.min()
        cells[allowed] += added
        run.notes.append(
            f"Division needs positive costs, so {written(added)} was added to each. That keeps "
            "the order of the sums, but not of the products."
        )
        yield from run.tell(Run.step, "Make positive", run.notes[-1], cells, kind="make positive")
    if run.n != cells.shape[1] and allowed.any():
        worst = (min if run.maximize else max)(cells[allowed])
        cells = np.pad(
            cells, [(0, max(cells.shape) - k) for k in cells.shape], constant_values=worst
        )
        text = "Make the matrix square with dummies, each as bad as the worst entry."
        yield from run.tell(Run.step, "Balance", text, cells, kind="balance")
    ratios = Ratios(run, cells)
    if not (ratios.allowed.any(axis=0).all() and ratios.allowed.any(axis=1).all()):
        raise InfeasibleError(NO_ASSIGNMENT)
    return ratios


# Narration


def written(value: Fraction) -> str:
    return str(value) if len(str(value)) <= 9 else number(value)


def ratio_step(run: Run, name: str, text: str, ratios: Ratios, **marks: Any) -> Step:
    arcs = run.real(marks.get("assigned", ()))
    return run.step(name, text, ratios.cells, fractions=True, arcs=arcs, **marks)
