"""The ones assignment method: the Hungarian method with division in place of subtraction.

A reconstruction: dividing rows and then columns is ours, and covering and adjusting are steps 4 and
5 of Alkailany's paper. Basirzadeh's priority rule for tours is not here. Dividing a line keeps the
order of the assignments' products, not of their sums, so this is a heuristic and gives no bound.
"""

from fractions import Fraction
from typing import Any, Literal

import numpy as np

from tspkit.core.assignment import NO_ASSIGNMENT
from tspkit.core.costs import Arc, Matrix
from tspkit.core.cover import least_cover, tick
from tspkit.core.errors import InfeasibleError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing, plural
from tspkit.papers.next_best import check_route
from tspkit.papers.ratios import Ratios, positive_costs, ratio_step, written

Divide = Literal["row", "column", "uncovered"]
OnLoop = Literal["switch", "stop"]
Lines = tuple[list[int], list[int]]  # The covered rows, and the covered columns.
Boxes = dict[int, int]  # The column of each row's assigned 1.


def ones(run: Run, divide: Divide = "row", on_loop: OnLoop = "switch") -> Steps[None]:
    """Divide rows and columns by their best entries, and assign to ones. Subtours are not repaired.

    Step 5 may `divide` the "row" of the best uncovered entry, as the paper's example does, or its
    "column". Either can loop for ever. Our remedy divides all that is "uncovered" and multiplies
    where lines cross, which always ends on the best product. `on_loop` says whether a run that loops
    is to "switch" to our remedy, or to "stop".
    """
    ratios = yield from positive_costs(run)
    divisors = divide_lines(ratios, "row")
    yield from run.tell(rows_divided, ratios, divisors)
    divisors = divide_lines(ratios, "column")
    yield from run.tell(columns_divided, ratios, divisors)
    yield from cover_and_assign(run, ratios, divide, on_loop)


def divide_lines(ratios: Ratios, line: str) -> list[Fraction]:
    """Divide each "row" or each "column" by its best entry, and return those entries."""
    bests = ratios.bests(line)
    for k, best in enumerate(bests):
        ratios.divide(line, k, best)
    return bests


def cover_and_assign(run: Run, ratios: Ratios, divide: Divide, on_loop: OnLoop) -> Steps[None]:
    """Follow steps 4 and 5 to an assignment of ones, and check whether it is a tour."""
    if divide == "uncovered":
        yield from _our_remedy(run, ratios)
    else:
        trouble = yield from _rounds(run, ratios, divide)
        if trouble:
            yield from _stuck(run, ratios, trouble, on_loop)
            if on_loop == "stop":
                return
            yield from _our_remedy(run, ratios)
    if run.goal == "tour":
        is_tour = yield from check_route(run, "Check the route")
        if not is_tour:
            run.notes.append("The assignment falls into subtours, and the method has no repair.")


def _rounds(run: Run, ratios: Ratios, divide: Divide) -> Steps[str | None]:
    """Repeat steps 4 and 5 until the ones hold an assignment. If they never will, return why not."""
    n = len(ratios.cells)
    boxes: Boxes = {}
    patterns_seen: set[bytes] = set()
    while True:
        run.tick()
        is_one = ratios.cells == 1
        boxes, lines = _step_4(is_one, boxes)
        if len(boxes) == n:
            yield from _assign(run, ratios, is_one, boxes)
            return None
        if divide != "uncovered":
            # The paper's rule only ever scales whole rows, or only whole columns, and the place of
            # a line's 1 fixes its scale. So the same pattern of ones means the same matrix.
            pattern = is_one.tobytes()
            if pattern in patterns_seen:
                return "has come back to an earlier matrix, and would go round for ever"
            if len(patterns_seen) == n * n:
                run.details["capped"] = True
                return f"has reached its cap of {n * n:,} rounds"
            patterns_seen.add(pattern)
        tied = ratios.best_uncovered(*lines)
        if not tied:
            return "has only forbidden cells to choose from"
        yield from run.tell(ones_covered, ratios, lines, tied)
        yield from _step_5(run, ratios, lines, tied, divide)


def _step_4(is_one: Matrix, earlier: Boxes) -> tuple[Boxes, Lines]:
    """Box as many ones as can be, and cover all the ones with that many lines, by ticking.

    To save work, we start from those of the `earlier` boxes that are still on ones.
    """
    boxes = {i: j for i, j in earlier.items() if is_one[i, j]}
    ticks = tick(is_one, boxes)
    while ticks.chain:
        boxes.update(ticks.chain)
        ticks = tick(is_one, boxes)
    return boxes, ticks.lines(len(is_one))


def _step_5(run: Run, ratios: Ratios, lines: Lines, tied: list[Arc], divide: Divide) -> Steps[None]:
    """Divide by the best uncovered entry, which each of the `tied` cells holds."""
    run.details["rounds"] += 1
    by = ratios.cells.item(tied[0])
    if divide == "row":
        rows = sorted({i for i, _ in tied})
        row = run.choose("Which row is divided?", rows, lambda i: run.line("row", i))
        ratios.divide("row", row, by)
        new_ones = [(i, j) for i, j in tied if i == row]
    elif divide == "column":
        columns = sorted({j for _, j in tied})
        column = run.choose("Which column is divided?", columns, lambda j: run.line("column", j))
        ratios.divide("column", column, by)
        new_ones = [(i, j) for i, j in tied if j == column]
    else:
        ratios.adjust(*lines, by)
        new_ones = tied
    yield from run.tell(divided, ratios, lines, new_ones, divide, by)


def _stuck(run: Run, ratios: Ratios, trouble: str, on_loop: OnLoop) -> Steps[None]:
    """Record that the paper's step 5 has failed, and why."""
    note = f"Step 5 {trouble}."
    if on_loop == "switch":
        note += " We switch to our remedy, which always ends."
    run.details["looped"] = True
    run.notes.append(note)
    yield from run.tell(ratio_step, "Stuck", note, ratios, kind="stuck")


def _our_remedy(run: Run, ratios: Ratios) -> Steps[None]:
    """Run the Hungarian method by division, which fails only if there is no assignment at all."""
    if any(best != 1 for best in ratios.bests("row")):
        divisors = divide_lines(ratios, "row")
        yield from run.tell(rescaled, ratios, divisors, "Our remedy needs 1 to be the best entry.")
    trouble = yield from _rounds(run, ratios, "uncovered")
    if trouble:
        raise InfeasibleError(NO_ASSIGNMENT)


def _assign(run: Run, ratios: Ratios, is_one: Matrix, boxes: Boxes) -> Steps[None]:
    """Settle on one complete assignment of ones, row by row. `boxes` is any such assignment.

    The paper does not say which to take, so wherever a row has a real choice, that is a tie.
    """
    usable = is_one.copy()  # A settled row keeps only the 1 that it has chosen.
    for i in range(run.n):
        if np.count_nonzero(usable[i]) == 1:
            continue
        cells = _cells_open_to(i, usable, boxes)
        _, j = run.choose(f"Which 1 does row {run.row(i)} take?", cells, run.cell)
        usable[i, :] = False
        usable[i, j] = True
        if j != boxes[i]:  # Some later rows must move to make room.
            assignment, _, _ = least_cover(usable)
            boxes = dict(assignment)
    cells = sorted(boxes.items())
    run.arcs = run.real(cells)
    yield from run.tell(ones_assigned, ratios, cells)


def _cells_open_to(i: int, usable: Matrix, boxes: Boxes) -> list[Arc]:
    """The ones that row i can take and still leave a 1 for every other row.

    If row i gives up its box, its column is spare. Any row with a 1 in a spare column could move
    there, which would make that row's own column spare instead. Ticking, with rows and columns
    exchanged, follows all such moves.
    """
    others = usable.copy()
    others[i, :] = False
    row_of = {column: row for row, column in boxes.items() if row != i}
    spare_columns = tick(others.T, row_of).rows
    return [(i, j) for j in spare_columns if usable[i, j]]


# Narration


def _dividing(ratios: Ratios, line: str) -> str:
    return f"Divide each {line} by its {ratios.word} entry, which puts a 1 in the {line}."


def rows_divided(run: Run, ratios: Ratios, divisors: list[Fraction]) -> Step:
    text = _dividing(ratios, "row")
    margin = {"÷": divisors}
    return ratio_step(run, "Divide rows", text, ratios, kind="divide rows", row_scores=margin)


def columns_divided(run: Run, ratios: Ratios, divisors: list[Fraction]) -> Step:
    text = _dividing(ratios, "column")
    margin = {"÷": divisors}
    return ratio_step(
        run, "Divide columns", text, ratios, kind="divide columns", column_scores=margin
    )


def rescaled(run: Run, ratios: Ratios, divisors: list[Fraction], why: str) -> Step:
    text = f"{why} {_dividing(ratios, 'row')}"
    return ratio_step(run, "Rescale", text, ratios, kind="rescale", row_scores={"÷": divisors})


def _marks(lines: Lines, ringed: list[Arc]) -> dict[str, Any]:
    rows, columns = lines
    return {"covered_rows": rows, "covered_columns": columns, "pivots": ringed}


def ones_covered(run: Run, ratios: Ratios, lines: Lines, tied: list[Arc]) -> Step:
    rows, columns = lines
    text = (
        f"The ones lie on {plural(len(rows) + len(columns), 'line')}, fewer than "
        f"{len(ratios.cells)}, so they hold no complete assignment. The {ratios.word} uncovered "
        f"entry is {written(ratios.cells.item(tied[0]))}."
    )
    return ratio_step(run, "Step 4", text, ratios, kind="cover", **_marks(lines, tied))


def divided(
    run: Run, ratios: Ratios, lines: Lines, new_ones: list[Arc], divide: Divide, by: Fraction
) -> Step:
    divisor = written(by)
    if divide == "uncovered":
        text = (
            f"Divide every uncovered entry by {divisor}, and multiply by it where two lines cross."
        )
    else:
        text = (
            f"Divide that entry's {divide} by {divisor}. It gains a 1, and loses any that it had."
        )
    return ratio_step(run, "Step 5", text, ratios, kind="divide", **_marks(lines, new_ones))


def ones_assigned(run: Run, ratios: Ratios, cells: list[Arc]) -> Step:
    text = (
        f"It takes {len(cells)} lines to cover the ones, so each row can have its own: "
        f"{listing(map(run.cell, run.arcs))}."
    )
    return ratio_step(run, "Assign", text, ratios, kind="assign", assigned=cells)
