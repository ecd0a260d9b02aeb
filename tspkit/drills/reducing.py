"""Reducing by hand: click the least entry of each line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import Wrong, need
from tspkit.core.reduction import reduce_columns, reduce_rows
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import entry
from tspkit.drills.moves import Asking, Move, cells, token
from tspkit.drills.watched import Watched
from tspkit.papers.opening import square_costs
from tspkit.papers.remainder import Remainder

SAME = "Every assignment changes by the same amount, so the best one stays best."
REDUCTIONS = {"row": reduce_rows, "column": reduce_columns}


def ask_reduction(run: Run, watched: Watched) -> Asking[Matrix]:
    matrix = run.follow(square_costs(run))
    for line, reduce in REDUCTIONS.items():
        if not watched.last(f"reduce {line}s"):
            text = f"Click the least entry of each {line}. It is subtracted from the whole {line}."
            yield ask_bests(run, run.step(f"Reduce {line}s", text, matrix), line, SAME)
        matrix, _ = reduce(matrix)
    return matrix


def ask_again(run: Run, left: Remainder, make_step: Callable[[str, Any], Step]) -> Asking[None]:
    """Reduce a copy of what is left, asking only about the lines that have lost their zeros."""
    for line, reduce in REDUCTIONS.items():
        block, minima = reduce(left.block)
        positions = left.rows if line == "row" else left.columns
        without_zero = [k for k, least in zip(positions, minima, strict=True) if least != 0]
        if without_zero:
            text = f"Some {line} has no zero now. Click the least entry of each such {line}."
            why = "That is subtracted, and leaves a zero."
            yield ask_bests(run, make_step(text, left), line, why, only=without_zero)
        left = replace(left, block=block)


def ask_bests(
    run: Run,
    step: Step,
    line: str,
    why: str,
    *,
    best: Any = min,
    only: Sequence[int] | None = None,
) -> Move:
    """Ask for a cell of least entry in each "row" or "column", or `only` in some of them.

    With `best` as max, the largest is asked for.
    """
    tableau = step.tableau
    assert tableau is not None
    # The tableau may omit some lines, but its cells are still named as in the whole matrix.
    rows = tableau.kept_rows or range(len(tableau.cells))
    columns = tableau.kept_columns or rows
    options = cells(rows, columns)
    value = dict(zip(options.values(), tableau.cells.flat, strict=True))

    def line_of(cell: Arc) -> int:
        return cell[0] if line == "row" else cell[1]

    def on_show(cell: Arc) -> str:
        return entry(value[cell], fractions=tableau.fractions)

    if only is None:
        only = sorted({line_of(cell) for cell in value})
    right = {}  # This holds one right cell for each line that has an allowed cell.
    for k in only:
        allowed = [cell for cell in value if line_of(cell) == k and value[cell] < np.inf]
        if allowed:
            right[k] = best(allowed, key=value.get)

    def admit(chosen: list[Arc], cell: Arc) -> None:
        k, at = line_of(cell), token(cell)
        name, word = run.line(line, k), "least" if best is min else "largest"
        need(k in right, f"Nothing is taken from {name}.", at)
        need(k not in map(line_of, chosen), f"You have {name} already.", at)
        # Entries are shown rounded, so one that looks the same as the best is accepted.
        looks_right = on_show(cell) == on_show(right[k])
        need(looks_right, f"{on_show(cell)} is not the {word} in {name}.", at)

    def judge(chosen: list[Arc]) -> str:
        for k in right:
            if k not in map(line_of, chosen):
                raise Wrong(f"Choose an entry in {run.line(line, k)} too.", f"{line}:{k}")
        return why

    return Move(
        replace(step, tableau=replace(tableau, pivots=())),
        "many",
        judge,
        valid=list(right.values()),
        hint=f"Look along one {line} at a time. Of equal entries, any one will do. ∞ never counts.",
        options=options,
        admit=admit,
        full=len(right),
        mark="pivots",
    )
