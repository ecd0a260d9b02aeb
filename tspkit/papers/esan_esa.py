"""ESAN-ESA (Esakkiammal and Murugesan, 2021): the ME rules give subtours, and linking a tour.

The copy we have lacks the row-wise half of Rule 1, Rule 3 and the steps of Phase II. Ours are
the mirror image of the column-wise half, a guess where no zero is alone, and ADDOBT's linking.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from tspkit.core.costs import Arc, Matrix, cells_where, exact_copy
from tspkit.core.cover import lines_through
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import listing, number
from tspkit.papers.linking import Links, Onward, Starts, link
from tspkit.papers.opening import reduce

Subtract = Literal["rows", "columns"]


def esan_esa(
    run: Run,
    subtract: Subtract = "rows",
    matrix: Literal["last", "first"] = "last",
    onward: Onward = "both",
    starts: Starts = "shortest",
    links: Links = "any",
) -> Steps[None]:
    """A heuristic tour. It reports no bound, because Phase I's total is not one.

    The options are our readings. Rule 2 says to `subtract` in the "rows" or "columns" of the least
    uncovered entry. Phase II reads the "last" `matrix` of Phase I, or its "first" reduced one.
    `onward`, `starts` and `links` are as in `addobt`. For what is left in `details` see `link`.
    """
    yield from run.tell(
        Run.step, "Start", "Phase I looks for a cheap assignment.", run.costs, kind="start"
    )
    first = last = yield from reduce(run, exact_copy(run.costs), "Step 1: reduce")  # Step 1.
    while True:
        run.tick()
        cover = yield from rule_1(run, last)  # Step 2: cover the zeros by the ME rules.
        run.arcs = sorted(cover.assigned)
        if len(run.arcs) == run.n:  # Rule 2: is the assignment complete?
            break
        if last[cover.uncovered()].min() == np.inf:
            run.notes.append("The ME rules came to a dead end: every uncovered cell is forbidden.")
            yield from run.tell(_step, "Dead end", run.notes[-1], last, cover, [], kind="dead end")
            break
        before, last = last, rule_2(last, cover.uncovered(), subtract)
        yield from run.tell(subtracted, before, cover, subtract, last)
    plans = [run.arcs] if len(run.arcs) == run.n else []
    reduced = last if matrix == "last" else first
    yield from link(run, plans, reduced, onward, starts, links)  # Phase II.


def rule_1(run: Run, matrix: Matrix) -> Steps["Cover"]:
    """From a clean sheet: the rows, then the columns, for as long as that assigns."""
    cover = Cover(matrix == 0)
    while cover.free.any():
        before = len(cover.assigned)
        for axis, line in enumerate(["row", "column"]):
            start = 0
            while cell := cover.lone_zero(line, start):
                cover.assign(cell, line)
                start = cell[axis] + 1
                yield from run.tell(lone_zero_assigned, matrix, cover, line)
        if len(cover.assigned) == before:  # Rule 3.
            cell = run.choose("No zero is alone. Which shall we assign?", cover.guesses(), run.cell)
            cover.assign(cell, "guess")
            yield from run.tell(guessed, matrix, cover)
    return cover


def rule_2(matrix: Matrix, uncovered: Matrix, subtract: Subtract = "rows") -> Matrix:
    """Subtract the least uncovered entry from the uncovered part of each line that holds it.

    That keeps every zero and adds one, so the rounds come to an end.
    """
    least = matrix[uncovered].min()
    lines = (uncovered & (matrix == least)).any(axis=int(subtract == "rows"), keepdims=True)
    return np.where(uncovered & lines, matrix - least, matrix)


@dataclass
class Cover:
    """One round of Rule 1: the assigned zeros, the lines, and the zeros that are still `free`."""

    free: Matrix
    assigned: list[Arc] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)

    def assign(self, cell: Arc, alone_in: str) -> None:
        """A zero alone in its "row" gets a line down its column, and so on. A "guess" gets both."""
        self.assigned.append(cell)
        self.free[cell[0], :] = self.free[:, cell[1]] = False
        if alone_in != "row":
            self.rows.append(cell[0])
        if alone_in != "column":
            self.columns.append(cell[1])

    def lone_zero(self, line: str, start: int = 0) -> Arc | None:
        """The first zero that is alone in its "row" or "column", from line `start` on."""
        lines = self.free if line == "row" else self.free.T
        counts = lines.sum(axis=1).tolist()
        if 1 not in counts[start:]:
            return None
        k = counts.index(1, start)
        other = int(lines[k].argmax())
        return (k, other) if line == "row" else (other, k)

    def guesses(self) -> list[Arc]:
        """The free zeros of the first row that has fewest."""
        counts = self.free.sum(axis=1).tolist()
        i = counts.index(min(filter(None, counts)))
        return [(i, j) for j in np.flatnonzero(self.free[i]).tolist()]

    def uncovered(self) -> Matrix:
        return np.asarray(lines_through(len(self.free), self.rows, self.columns) == 0)

    def tableau(self, run: Run, matrix: Matrix, **marks: Any) -> Tableau:
        lines = {"covered_rows": self.rows, "covered_columns": self.columns}
        return run.tableau(matrix, assigned=self.assigned, **lines, **marks)


# Narration


def _step(
    run: Run, name: str, text: str, matrix: Matrix, cover: Cover, pivots: list[Arc], *, kind: str
) -> Step:
    return Step(
        name, text, cover.tableau(run, matrix, pivots=pivots), sorted(cover.assigned), kind=kind
    )


def lone_zero_assigned(run: Run, matrix: Matrix, cover: Cover, line: str) -> Step:
    name, other = ("rows (ours)", "column") if line == "row" else ("columns", "row")
    text = (
        f"{run.cell(cover.assigned[-1])} is the only uncovered zero in its {line}. Assign it, "
        f"and draw a line through its {other}."
    )
    return _step(run, f"Rule 1, {name}", text, matrix, cover, cover.assigned[-1:], kind="assign")


def guessed(run: Run, matrix: Matrix, cover: Cover) -> Step:
    text = (
        f"Zeros are left, but none is alone in a line. Guess {run.cell(cover.assigned[-1])}, in a "
        "row with fewest, and draw lines through both its row and its column."
    )
    return _step(run, "Rule 3 (ours)", text, matrix, cover, cover.assigned[-1:], kind="assign")


def subtracted(
    run: Run, matrix: Matrix, cover: Cover, subtract: Subtract, after: Matrix
) -> Iterator[Step]:
    least = matrix[cover.uncovered()].min()
    pivots = cells_where(cover.uncovered() & (matrix == least))
    text = (
        f"All zeros are covered, but only {len(cover.assigned)} of {run.n} rows are assigned. "
        f"The least uncovered entry is {number(least)}."
    )
    yield _step(run, "Rule 2", text, matrix, cover, pivots, kind="least uncovered")
    lines = sorted({cell[subtract == "columns"] for cell in pivots})
    text = (
        f"Subtract {number(least)} from the uncovered entries of "
        f"{subtract if lines[1:] else subtract[:-1]} {listing(map(run.row, lines))}, and "
        "change nothing else. Rub out the marks, and go back to Rule 1."
    )
    yield _step(run, "Rule 2, subtract", text, after, cover, pivots, kind="subtract")
