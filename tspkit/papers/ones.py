"""The ones assignment method: the Hungarian method with division in place of subtraction.

A reconstruction: dividing rows and then columns is ours, and covering and adjusting are steps 4 and
5 of Alkailany's paper. Basirzadeh's priority rule for tours is not here. Dividing a line keeps the
order of the assignments' products, not of their sums, so this is a heuristic and gives no bound.
"""

from fractions import Fraction
from typing import Literal

import numpy as np

from tspkit.core.bounds import NO_ASSIGNMENT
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
Lines = tuple[list[int], list[int]]


def ones(run: Run, divide: Divide = "row", on_loop: OnLoop = "switch") -> Steps[None]:
    """Divide rows and columns by their best entries, and assign to ones. Subtours are not repaired.

    Step 5 may `divide` the "row" of the best uncovered entry, as the paper's example does, or its
    "column". Either can loop for ever. Ours is to divide all that is "uncovered" and multiply where
    lines cross, which always ends on the best product. `on_loop` can "switch" to that, or "stop".
    """
    ratios = yield from positive_costs(run)
    yield from divide_lines(run, ratios, "row", "Divide rows")
    yield from divide_lines(run, ratios, "column", "Divide columns")
    yield from cover_and_assign(run, ratios, divide, on_loop)


def divide_lines(run: Run, ratios: Ratios, line: str, name: str, why: str = "") -> Steps[None]:
    bests = ratios.bests(line)
    for k, best in enumerate(bests):
        ratios.divide(line, k, best)
    yield from run.tell(lines_divided, ratios, line, name, why, bests)


def cover_and_assign(run: Run, ratios: Ratios, divide: Divide, on_loop: OnLoop) -> Steps[None]:
    """Steps 4 and 5 by the paper's rule, and by ours if that fails. Then, is it a tour?"""
    if divide != "uncovered" and (trouble := (yield from _rounds(run, ratios, divide))):
        run.details["looped"] = True
        remedy = "" if on_loop == "stop" else " We switch to our rule for it, which always ends."
        run.notes.append(f"Step 5 {trouble}.{remedy}")
        yield from run.tell(ratio_step, "Stuck", run.notes[-1], ratios, kind="stuck")
        if on_loop == "stop":
            return
        divide = "uncovered"
    if divide == "uncovered":
        if any(best != 1 for best in ratios.bests("row")):
            why = "Our rule needs 1 to be the best entry. "
            yield from divide_lines(run, ratios, "row", "Rescale", why)
        if (yield from _rounds(run, ratios, divide)):
            raise InfeasibleError(NO_ASSIGNMENT)
    if run.goal == "tour" and not (yield from check_route(run, "Check the route")):
        run.notes.append("The assignment falls into subtours, and the method has no repair.")


def _rounds(run: Run, ratios: Ratios, divide: Divide) -> Steps[str]:
    """Assign and return "", or return what went wrong.

    The "uncovered" rule is the Hungarian method on logarithms, so it ends. Under the other two a
    line is fixed by where its ones are, so the same ones mean the same matrix, and a loop.
    """
    n, seen, assigned = len(ratios.cells), set[bytes](), dict[int, int]()
    while True:
        run.tick()
        marked = ratios.cells == 1
        assigned = {i: j for i, j in assigned.items() if marked[i, j]}
        while (ticks := tick(marked, assigned)).chain:  # Step 4: the fewest lines through the ones.
            assigned.update(ticks.chain)
        if len(assigned) == n:
            yield from _assign(run, ratios, marked, assigned)
            return ""
        if divide != "uncovered":
            if marked.tobytes() in seen:
                return "has come back to an earlier matrix, and would go round for ever"
            if len(seen) == n * n:
                run.details["capped"] = True
                return f"has reached its cap of {n * n:,} rounds"
            seen.add(marked.tobytes())
        lines = ticks.lines(n)
        if not (tied := ratios.best_uncovered(*lines)):
            return "has only forbidden cells to choose from"
        yield from run.tell(ones_covered, ratios, lines, tied)
        yield from _step_5(run, ratios, lines, tied, divide)


def _step_5(run: Run, ratios: Ratios, lines: Lines, tied: list[Arc], divide: Divide) -> Steps[None]:
    """Divide by the best uncovered entry."""
    run.details["rounds"] += 1
    by = ratios.cells.item(tied[0])
    if divide == "uncovered":
        ratios.adjust(*lines, by)
    else:
        side = int(divide == "column")
        options = sorted({cell[side] for cell in tied})
        k = run.choose(f"Which {divide} is divided?", options, lambda k: run.line(divide, k))
        ratios.divide(divide, k, by)
        tied = [cell for cell in tied if cell[side] == k]
    yield from run.tell(divided, ratios, lines, tied, divide, by)


def _assign(run: Run, ratios: Ratios, marked: Matrix, assigned: dict[int, int]) -> Steps[None]:
    """The paper does not say which complete assignment of ones to take, so each is a tie."""
    free = marked.copy()
    for i in range(run.n):
        if np.count_nonzero(wanted := free[i].copy()) > 1:
            # Tick from row i's column, to find the columns that the other rows can do without.
            free[i] = False
            spare = tick(free.T, {j: row for row, j in assigned.items() if row != i}).rows
            cells = [(i, j) for j in spare if wanted[j]]
            _, j = run.choose(f"Which 1 does row {run.row(i)} take?", cells, run.cell)
            free[i, j] = True
            if j != assigned[i]:
                assigned = dict(least_cover(free)[0])
    run.arcs = run.real(sorted(assigned.items()))
    yield from run.tell(ones_assigned, ratios, sorted(assigned.items()))


# Narration


def lines_divided(
    run: Run, ratios: Ratios, line: str, name: str, why: str, bests: list[Fraction]
) -> Step:
    text = f"{why}Divide each {line} by its {ratios.word} entry, which puts a 1 in the {line}."
    return ratio_step(
        run, name, text, ratios, kind=name.lower(), **{f"{line}_scores": {"÷": bests}}
    )


def _lined(
    run: Run, name: str, text: str, ratios: Ratios, lines: Lines, tied: list[Arc], kind: str
) -> Step:
    marks = {"covered_rows": lines[0], "covered_columns": lines[1], "pivots": tied}
    return ratio_step(run, name, text, ratios, kind=kind, **marks)


def ones_covered(run: Run, ratios: Ratios, lines: Lines, tied: list[Arc]) -> Step:
    text = (
        f"The ones lie on {plural(sum(map(len, lines)), 'line')}, fewer than {len(ratios.cells)}, "
        f"so they hold no complete assignment. The {ratios.word} uncovered entry is "
        f"{written(ratios.cells.item(tied[0]))}."
    )
    return _lined(run, "Step 4", text, ratios, lines, tied, kind="cover")


def divided(
    run: Run, ratios: Ratios, lines: Lines, tied: list[Arc], divide: Divide, by: Fraction
) -> Step:
    text = "Divide that entry's {1} by {0}. It gains a 1, and loses any that it had."
    if divide == "uncovered":
        text = "Divide every uncovered entry by {0}, and multiply by it where two lines cross."
    return _lined(
        run, "Step 5", text.format(written(by), divide), ratios, lines, tied, kind="divide"
    )


def ones_assigned(run: Run, ratios: Ratios, cells: list[Arc]) -> Step:
    text = f"It takes {len(cells)} lines to cover the ones, so each row can have its own: "
    text += f"{listing(map(run.cell, run.arcs))}."
    return ratio_step(run, "Assign", text, ratios, assigned=cells, kind="assign")
