"""Zero suffix and next-best by hand: any zero of largest suffix, and any tour that a value allows."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.errors import Wrong, need
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import entry, listing, number
from tspkit.core.tours import subtours
from tspkit.drills.hungarian import NO_ASSIGNMENT, ask_final_matrix
from tspkit.drills.moves import (
    Asking,
    Move,
    ask_best,
    ask_number,
    cells,
    every_cell,
    exactly,
    token,
)
from tspkit.drills.reducing import ask_again, ask_reduction
from tspkit.drills.tours import against_the_optimum
from tspkit.drills.watched import Watched
from tspkit.papers.completion import Search
from tspkit.papers.next_best import levels
from tspkit.papers.opening import square_costs
from tspkit.papers.remainder import Remainder, greatest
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
    """Accept problems whose repair tries exactly two entry values."""

    def suits(problem: Problem) -> bool:
        cases = solve(problem, method).details.get("cases", [])
        return len({case["entry"] for case in cases}) == 2

    return suits


def next_best(run: Run, watched: Watched, other_zeros: str = "tried") -> Asking[str]:
    matrix = yield from ask_final_matrix(run, watched)
    if matrix is None:
        return NO_ASSIGNMENT
    return (yield from _ask_repair(run, watched, matrix, other_zeros))


def zero_suffix(
    run: Run,
    watched: Watched,
    forbidden: Forbidden = "infinite",
    repair_on: str = "carried",
    other_zeros: str = "tried",
    omitted: Omitted = "close up",
) -> Asking[str]:
    reading = forbidden, omitted
    table = yield from ask_reduction(run, watched)
    left = Remainder(table)
    for step in watched.of_kind("encircle"):
        left = left.without(step.data["cell"])
    if not watched.last("suffixes"):
        yield from _ask_suffix(run, left, reading)

    while left.rows:
        run.arcs = run.real(left.arcs)
        if line := left.stuck():
            return f"A dead end: {run.line(*line)} has only forbidden cells left. There is no way back."
        if len(left.rows) == 1:
            cell = left.cell((0, 0))
        else:
            cell = yield _ask_zero(run, watched, left, reading)
        rest = left.omitting(cell)
        if len(rest.rows) > 1 and not rest.stuck():
            yield from ask_again(run, rest, partial(_step, run, "Step 5"))
        left = left.without(cell)
    run.arcs = run.real(left.arcs)
    if repair_on == "carried":
        table = whole_table(table, left)
    return (yield from _ask_repair(run, watched, table, other_zeros))


def _step(run: Run, name: str, text: str, left: Remainder, **marks: Any) -> Step:
    return Step(name, text, left.tableau(run, **marks), run.real(left.arcs))


def _ask_suffix(run: Run, left: Remainder, reading: Reading) -> Asking[None]:
    """One suffix in full, if any is finite."""
    finite = [cell for cell, suffix in suffixes(left, *reading).items() if suffix < math.inf]
    if not finite:
        return
    cell = finite[0]
    entries = neighbours(left, cell, *reading)
    text = f"What is the suffix of the zero at {run.cell(cell)}? {what_counts(left, *reading)}"
    yield ask_number(
        _step(run, "Step 3", text, left, pivots=[cell]),
        exactly(sum(entries)) / len(entries) if entries else 0,
        hint=RULE,
        why=_working(run, left, cell, reading),
        at=token(cell),
        may_round=True,
    )


def _ask_zero(run: Run, watched: Watched, left: Remainder, reading: Reading) -> Move:
    scores, costs = suffixes(left, *reading), run.follow(square_costs(run))
    text = f"Click the zero to encircle: one of largest suffix. {what_counts(left, *reading)}"
    return ask_best(
        _step(run, "Step 4", text, left),
        cells(left.rows, left.columns),
        scores,
        hint=RULE,
        working=lambda cell: _working(run, left, cell, reading),
        if_unscored="Only a zero is encircled.",
        if_less="Another zero has more.",
        shown=watched.choice(sorted(greatest(scores), key=costs.item)),
    )


def _ask_repair(run: Run, watched: Watched, matrix: Matrix, other_zeros: str) -> Asking[str]:
    """Have the reader bring in values, smallest first, until they allow a tour, and then make one."""
    if run.problem is None or len(subtours(run.arcs)) == 1:
        return against_the_optimum(run)
    search = Search(matrix)
    values_watched = len(watched.of_kind("next value"))
    for count, (value, cells_of_value) in enumerate(levels(matrix)):
        if count > values_watched:  # The first value is 0, which is never asked for.
            yield _ask_value(run, matrix, value)
        search.bring_in(cells_of_value)
        tour = search.cheapest() if value > 0 or other_zeros == "tried" else []
        if tour:
            if _is_a_tour_within(watched.final_arcs, matrix, value):
                tour = watched.final_arcs  # "Show me" makes the method's own tour where it can.
            run.arcs = yield _ask_tour(run, matrix, value, tour)
            return against_the_optimum(run)
    return "Every entry has been brought in, and no tour was found."


def _is_a_tour_within(arcs: list[Arc], matrix: Matrix, value: Any) -> bool:
    """Whether these arcs make a whole tour, and use no entry that is greater than `value`."""
    is_a_tour = len(arcs) == len(matrix) and len(subtours(arcs)) == 1
    return is_a_tour and all(matrix[arc] <= value for arc in arcs)


def _ask_value(run: Run, matrix: Matrix, value: Any) -> Move:
    text = (
        f"The assignment has subtours, and the entries of {number(matrix[matrix < value].max())} or "
        "less in the whole table give no tour. Click an entry of the value to bring in next."
    )
    return ask_best(
        run.step("Step 8", text, matrix, assigned=run.arcs),
        every_cell(run.n),
        {cell: -matrix[cell] for cell in cells_where(matrix >= value)},
        hint="Take the smallest entry that is not yet in.",
        working=lambda cell: f"{run.cell(cell)} is {number(matrix[cell])}.",
        if_unscored="That entry is in already.",
        if_less="A smaller entry is not yet in.",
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
        for i in range(run.n):
            if i not in dict(chosen):
                raise Wrong(f"Take exactly one cell in {run.line('row', i)}.", f"row:{i}")
        return "That is one loop through every city."

    text = f"Click cells to make a tour of the ringed entries, those of {number(value)} or less."
    step = run.step("Step 8", text, matrix, pivots=cells_where(matrix <= value))
    hint = f"Start with {run.cell(max(tour, key=matrix.item))}, then the rows with least choice."
    return Move(step, "many", judge, tour, hint, every_cell(run.n), admit=admit, full=run.n)


def _working(run: Run, left: Remainder, cell: Arc, reading: Reading) -> str:
    entries, name = neighbours(left, cell, *reading), run.cell(cell)
    if not entries:
        return f"{name} has no positive neighbour, so its suffix is 0."
    mean = f"({' + '.join(map(number, entries))}) / {len(entries)}"
    return f"The suffix of {name} is {mean} = {entry(sum(entries) / len(entries))}."
