"""Reducing by hand: click the least entry of each line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tspkit.core.costs import Arc, Matrix
from tspkit.core.reduction import reduce_columns, reduce_rows
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import number
from tspkit.drills.moves import Asking, Move, Seen, cells, need, token
from tspkit.papers.opening import square_costs
from tspkit.papers.remainder import Remainder

SAME = "Every assignment changes by the same amount, so the best one stays best."


def ask_reduction(run: Run, seen: Seen) -> Asking[Matrix]:
    matrix, done = run.follow(square_costs(run)), sum("minima" in step.data for step in seen)
    for line, reduce in (("row", reduce_rows), ("column", reduce_columns)):
        if (done := done - 1) < 0:
            text = f"Click the least entry of each {line}. It is subtracted from the whole {line}."
            yield ask_bests(run, run.step(f"Reduce {line}s", text, matrix), line, SAME)
        matrix = reduce(matrix)[0]
    return matrix


def ask_again(run: Run, left: Remainder, step: Callable[[str, Any], Step]) -> Asking[None]:
    """Reduce a copy of what is left, asking only about the lines that have lost their zeros."""
    sides = ("row", left.rows, reduce_rows), ("column", left.columns, reduce_columns)
    for line, lines, reduce in sides:
        block, minima = reduce(left.block)
        if only := [k for k, least in zip(lines, minima, strict=True) if least]:
            text = f"Some {line} has no zero now. Click the least entry of each such {line}."
            why = "That is subtracted, and leaves a zero."
            yield ask_bests(run, step(text, left), line, why, only=only)
        left = replace(left, block=block)


def ask_bests(
    run: Run, step: Step, line: str, why: str, best: Any = min, only: Sequence[int] | None = None
) -> Move:
    """Ask for a cell of least (or other `best`) entry in each "row" or "column", or `only` in some."""
    tableau, side = step.tableau, int(line == "column")
    assert tableau is not None
    rows = tableau.kept_rows or range(len(tableau.cells))
    options = cells(rows, tableau.kept_columns or rows)
    entry = dict(zip(options.values(), tableau.cells.flat, strict=True))
    right = {
        k: best(allowed, key=entry.get)
        for k in (rows if only is None else only)
        if (allowed := [cell for cell in entry if cell[side] == k and entry[cell] < np.inf])
    }
    word = "least" if best is min else "largest"

    def admit(chosen: list[Arc], cell: Arc) -> None:
        name, at = run.line(line, cell[side]), token(cell)
        need(cell[side] in right, f"Nothing is taken from {name}.", at)
        need(all(other[side] != cell[side] for other in chosen), f"You have {name} already.", at)
        need(
            entry[cell] == entry[right[cell[side]]],
            f"{number(entry[cell])} is not the {word} in {name}.",
            at,
        )

    def judge(chosen: list[Arc]) -> str:
        for k in right.keys() - {cell[side] for cell in chosen}:
            need(False, f"Choose an entry in {run.line(line, k)} too.", f"{line}:{k}")
        return why

    hint = f"Look along one {line} at a time. Of equal entries, any one will do. ∞ never counts."
    valid, step = list(right.values()), replace(step, tableau=replace(tableau, pivots=()))
    return Move(step, "many", judge, valid, hint, options, admit, full=len(right), mark="pivots")
