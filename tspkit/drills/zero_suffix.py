"""Zero suffix and next-best by hand: any zero of largest suffix, and any tour that a value allows."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import listing, number
from tspkit.core.tours import subtours
from tspkit.drills.hungarian import ask_final_matrix
from tspkit.drills.moves import (
    Asking,
    Move,
    Seen,
    ask_best,
    ask_number,
    cells,
    every_cell,
    need,
    token,
)
from tspkit.drills.reducing import ask_again, ask_reduction
from tspkit.drills.tours import against_the_optimum
from tspkit.papers.completion import Search
from tspkit.papers.next_best import levels
from tspkit.papers.remainder import Remainder
from tspkit.papers.zero_suffix import (
    Forbidden,
    Omitted,
    neighbours,
    suffixes,
    what_counts,
    whole_table,
)

Reading = tuple[Forbidden, Omitted]

RULE = "Average the positive entries above, below, left and right. Zeros do not count."


def needs_repair(method: str) -> Callable[[Problem], bool]:
    """Though not for long."""
    return lambda p: len({x["entry"] for x in solve(p, method).details.get("cases", [])}) == 2


def next_best(run: Run, seen: Seen, other_zeros: str = "tried") -> Asking[str]:
    if (matrix := (yield from ask_final_matrix(run, seen))) is None:
        return "Only forbidden cells are uncovered, so no assignment exists."
    return (yield from _ask_repair(run, seen, matrix, other_zeros))


def zero_suffix(
    run: Run,
    seen: Seen,
    forbidden: Forbidden = "infinite",
    repair_on: str = "carried",
    other_zeros: str = "tried",
    omitted: Omitted = "close up",
) -> Asking[str]:
    reading = forbidden, omitted
    left = Remainder(table := (yield from ask_reduction(run, seen)))
    for step in seen:
        left = left.without(step.data["cell"]) if step.name == "Step 4" else left
    if not any(step.name == "Step 3" for step in seen):
        yield from _ask_suffix(run, left, reading)
    while left.rows:
        run.arcs = run.real(left.arcs)
        if line := left.stuck():
            return f"A dead end: {run.line(*line)} has only forbidden cells left. There is no way back."
        cell = (yield _ask_zero(run, left, reading)) if left.rows[1:] else left.cell((0, 0))
        if (rest := left.omitting(cell)).rows[1:] and not rest.stuck():
            yield from ask_again(run, rest, partial(_step, run, "Step 5"))
        left = left.without(cell)
    run.arcs = run.real(left.arcs)
    table = whole_table(table, left) if repair_on == "carried" else table
    return (yield from _ask_repair(run, seen, table, other_zeros))


def _step(run: Run, name: str, text: str, left: Remainder, **marks: Any) -> Step:
    return Step(name, text, left.tableau(run, **marks), run.real(left.arcs))


def _ask_suffix(run: Run, left: Remainder, reading: Reading) -> Asking[None]:
    """One suffix in full, if any is finite."""
    scores = suffixes(left, *reading)
    if cell := next((cell for cell in scores if scores[cell] < math.inf), None):
        text = f"What is the suffix of the zero at {run.cell(cell)}? {what_counts(left, *reading)}"
        step = _step(run, "Step 3", text, left, pivots=[cell])
        yield ask_number(step, scores[cell], RULE, _working(run, left, cell, reading), token(cell))


def _ask_zero(run: Run, left: Remainder, reading: Reading) -> Move:
    text = f"Click the zero to encircle: one of largest suffix. {what_counts(left, *reading)}"
    return ask_best(
        _step(run, "Step 4", text, left),
        cells(left.rows, left.columns),
        suffixes(left, *reading),
        RULE,
        lambda cell: _working(run, left, cell, reading),
        ("Only a zero is encircled.", "Another zero has more."),
    )


def _ask_repair(run: Run, seen: Seen, matrix: Matrix, other_zeros: str) -> Asking[str]:
    if run.problem is None or len(subtours(run.arcs)) == 1:
        return against_the_optimum(run)
    search, known = Search(matrix), sum(step.name in ("Step 8", "Next best") for step in seen)
    for value, found in levels(matrix):
        if value and (known := known - 1) < 0:
            yield _ask_value(run, matrix, value)
        search.bring_in(found)
        if (value or other_zeros == "tried") and (tour := search.cheapest()):
            run.arcs = yield _ask_tour(run, matrix, value, tour)
            return against_the_optimum(run)
    return "Every entry has been brought in, and no tour was found."


def _ask_value(run: Run, matrix: Matrix, value: Any) -> Move:
    text = (
        f"The assignment has subtours, and the entries of {number(matrix[matrix < value].max())} or "
        "less in the whole table give no tour. Click an entry of the value to bring in next."
    )
    return ask_best(
        run.step("Step 8", text, matrix, assigned=run.arcs),
        every_cell(run.n),
        {cell: -matrix[cell] for cell in cells_where(matrix >= value)},
        "Take the smallest entry that is not yet in.",
        lambda cell: f"{run.cell(cell)} is {number(matrix[cell])}.",
        ("That entry is in already.", "A smaller entry is not yet in."),
    )


def _ask_tour(run: Run, matrix: Matrix, value: Any, tour: list[Arc]) -> Move:
    def admit(chosen: list[Arc], cell: Arc) -> None:
        need(matrix[cell] <= value, f"Only entries of {number(value)} or less are in.", token(cell))
        for side, line in enumerate(("row", "column")):
            taken = any(other[side] == cell[side] for other in chosen)
            need(not taken, f"Take exactly one cell in {run.line(line, cell[side])}.", token(cell))
        loops = [loop for loop in subtours([*chosen, cell]) if len(loop) < run.n]
        need(not loops, f"That closes subtours: {listing(map(run.route, loops))}.", token(cell))

    def judge(chosen: list[Arc]) -> str:
        for i in set(range(run.n)) - {i for i, _ in chosen}:
            need(False, f"Take exactly one cell in {run.line('row', i)}.", f"row:{i}")
        return "That is one loop through every city."

    text = f"Click cells to make a tour of the ringed entries, those of {number(value)} or less."
    step = run.step("Step 8", text, matrix, pivots=cells_where(matrix <= value))
    hint = f"Start with {run.cell(max(tour, key=matrix.item))}, then the rows with least choice."
    return Move(step, "many", judge, tour, hint, every_cell(run.n), admit, full=run.n)


def _working(run: Run, left: Remainder, cell: Arc, reading: Reading) -> str:
    near, name = neighbours(left, cell, *reading), run.cell(cell)
    if not near:
        return f"{name} has no positive neighbour, so its suffix is 0."
    mean = f"({' + '.join(map(number, near))}) / {len(near)}"
    return f"The suffix of {name} is {mean} = {number(round(sum(near) / len(near), 2))}."
