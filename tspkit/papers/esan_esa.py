"""ESAN-ESA (Esakkiammal and Murugesan, 2021): the ME rules give subtours, and linking a tour.

The ME rules, named after the authors' initials, assign zeros and cover them with lines in one pass.

The copy we have lacks the row-wise half of Rule 1, Rule 3 and the steps of Phase II, so those are
ours. For the rows we mirror the rule for the columns. Our Rule 3 guesses when no zero is alone.
Phase II takes its steps from the ADDOBT paper, and is in `linking.py`.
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
from tspkit.papers.linking import AnyOnward, Links, Starts, link
from tspkit.papers.opening import reduce

Subtract = Literal["rows", "columns"]


def esan_esa(
    run: Run,
    subtract: Subtract = "rows",
    matrix: Literal["last", "first"] = "last",
    onward: AnyOnward = "both",
    starts: Starts = "shortest",
    links: Links = "any",
) -> Steps[None]:
    """Find a heuristic tour. It reports no bound, because Phase I's total is not one.

    Each option is a reading of something that the paper leaves open.

    - `subtract`: Rule 2 works in the "rows" or the "columns" of the least uncovered entry.
    - `matrix`: Phase II reads Phase I's "last" matrix, or its "first" reduced one.
    - `onward`: after a link, a walk follows the new "subtour", or tries "both" that and another
      link. With "link" it links at every move from its start, as the paper's outline allows.
    - `starts` and `links` are as in `addobt`.

    For what is left in `details`, see `link`.
    """
    yield from run.tell(started)
    first = yield from reduce(run, exact_copy(run.costs), "Step 1: reduce")
    last = yield from me_rules(run, first, subtract)

    plans = [run.arcs] if len(run.arcs) == run.n else []
    reduced = last if matrix == "last" else first
    yield from link(run, plans, reduced, onward, starts, links)  # Phase II.


def me_rules(run: Run, matrix: Matrix, subtract: Subtract) -> Steps[Matrix]:
    """Alternate Rules 1 and 2 until every row is assigned, and return the last matrix.

    The assignment is left in `run.arcs`. After a dead end, it is incomplete.
    """
    while True:
        run.tick()
        cover = yield from rule_1(run, matrix)
        run.arcs = sorted(cover.assigned)
        if len(run.arcs) == run.n:
            return matrix
        if matrix[cover.uncovered()].min() == np.inf:
            run.notes.append("The ME rules came to a dead end: every uncovered cell is forbidden.")
            yield from run.tell(dead_end, matrix, cover)
            return matrix
        after = rule_2(matrix, cover.uncovered(), subtract)
        yield from run.tell(subtracted, matrix, cover, subtract, after)
        matrix = after


def rule_1(run: Run, matrix: Matrix) -> Steps["Cover"]:
    """Starting with no marks, assign zeros until all of them are covered.

    Each pass goes down the rows and then along the columns. If it finds no lone zero, we guess.
    """
    cover = Cover(matrix == 0)
    while cover.free.any():
        assigned_before = len(cover.assigned)
        for line in ("row", "column"):
            start = 0
            while cell := cover.lone_zero(line, start):
                cover.assign(cell, alone_in=line)
                yield from run.tell(lone_zero_assigned, matrix, cover, line)
                i, j = cell
                start = i + 1 if line == "row" else j + 1
        if len(cover.assigned) == assigned_before:  # Rule 3.
            cell = run.choose("No zero is alone. Which shall we assign?", cover.guesses(), run.cell)
            cover.assign(cell, alone_in="guess")
            yield from run.tell(guessed, matrix, cover)
    return cover


def rule_2(matrix: Matrix, uncovered: Matrix, subtract: Subtract = "rows") -> Matrix:
    """Subtract the least uncovered entry from the uncovered part of each line that holds it.

    That keeps every zero and adds one, so the rounds come to an end.
    """
    least = matrix[uncovered].min()
    holds_least = uncovered & (matrix == least)
    axis = 1 if subtract == "rows" else 0
    in_such_a_line = holds_least.any(axis=axis, keepdims=True)
    return np.where(uncovered & in_such_a_line, matrix - least, matrix)


@dataclass
class Cover:
    """The marks of one round of Rule 1: the assigned zeros, and the lines drawn through them."""

    free: Matrix  # True at each zero that is still uncovered.
    assigned: list[Arc] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)

    def assign(self, cell: Arc, alone_in: str) -> None:
        """Assign a zero, and draw a line through the zeros that it rules out.

        A zero that is alone in its "row" gets a line down its column, and one that is alone in its
        "column" gets a line along its row. A "guess" gets both.
        """
        i, j = cell
        self.assigned.append(cell)
        self.free[i, :] = False
        self.free[:, j] = False
        if alone_in in ("column", "guess"):
            self.rows.append(i)
        if alone_in in ("row", "guess"):
            self.columns.append(j)

    def lone_zero(self, line: str, start: int = 0) -> Arc | None:
        """Find the first zero that is alone in its "row" or "column", from line `start` on."""
        lines = self.free if line == "row" else self.free.T
        counts = lines.sum(axis=1).tolist()
        if 1 not in counts[start:]:
            return None
        k = counts.index(1, start)
        place = int(lines[k].argmax())
        return (k, place) if line == "row" else (place, k)

    def guesses(self) -> list[Arc]:
        """List the uncovered zeros of the first row that has fewest of them, but not none."""
        counts = self.free.sum(axis=1).tolist()
        fewest = min(count for count in counts if count > 0)
        i = counts.index(fewest)
        return [(i, j) for j in np.flatnonzero(self.free[i]).tolist()]

    def uncovered(self) -> Matrix:
        """Return a matrix that is True at each cell with no line through it."""
        return np.asarray(lines_through(len(self.free), self.rows, self.columns) == 0)

    def tableau(self, run: Run, matrix: Matrix, **marks: Any) -> Tableau:
        return run.tableau(
            matrix,
            assigned=self.assigned,
            covered_rows=self.rows,
            covered_columns=self.columns,
            **marks,
        )


# Narration


def _step(
    run: Run, name: str, text: str, matrix: Matrix, cover: Cover, pivots: list[Arc], *, kind: str
) -> Step:
    tableau = cover.tableau(run, matrix, pivots=pivots)
    return Step(name, text, tableau, sorted(cover.assigned), kind=kind)


def started(run: Run) -> Step:
    return run.step("Start", "Phase I looks for a cheap assignment.", run.costs, kind="start")


def lone_zero_assigned(run: Run, matrix: Matrix, cover: Cover, line: str) -> Step:
    cell = cover.assigned[-1]
    name = "Rule 1, rows (ours)" if line == "row" else "Rule 1, columns"
    across = "column" if line == "row" else "row"
    text = (
        f"{run.cell(cell)} is the only uncovered zero in its {line}. Assign it, "
        f"and draw a line through its {across}."
    )
    return _step(run, name, text, matrix, cover, [cell], kind="assign")


def guessed(run: Run, matrix: Matrix, cover: Cover) -> Step:
    cell = cover.assigned[-1]
    text = (
        f"Zeros are left, but none is alone in a line. Guess {run.cell(cell)}, in a "
        "row with fewest, and draw lines through both its row and its column."
    )
    return _step(run, "Rule 3 (ours)", text, matrix, cover, [cell], kind="assign")


def dead_end(run: Run, matrix: Matrix, cover: Cover) -> Step:
    return _step(run, "Dead end", run.notes[-1], matrix, cover, [], kind="dead end")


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

    lines = sorted({i if subtract == "rows" else j for i, j in pivots})
    noun = subtract if len(lines) > 1 else subtract.removesuffix("s")
    text = (
        f"Subtract {number(least)} from the uncovered entries of "
        f"{noun} {listing(map(run.row, lines))}, and "
        "change nothing else. Rub out the marks, and go back to Rule 1."
    )
    yield _step(run, "Rule 2, subtract", text, after, cover, pivots, kind="subtract")
