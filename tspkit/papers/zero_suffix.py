"""The zero suffix method of Sudhakar and Navaneetha Kumar. A heuristic.

The options are ours. A `forbidden` neighbour makes a suffix infinite, or is skipped. Lines that are
`omitted` "close up", which gives a zero new neighbours, or "leave a gap", so that every cell keeps
its place. Step 8 reads the matrix of step 2, or that matrix with step 5's subtractions "carried"
across it, which is what the paper prints. `other_zeros` is as in next-best. The paper breaks a tie
arbitrarily, and we offer the cheapest zero first. An assignment is done after step 6.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, Literal

from tspkit.core.costs import Arc, Matrix
from tspkit.core.reduction import reduced, reduction_bound
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import few, number
from tspkit.papers.next_best import OtherZeros, check_route, repair
from tspkit.papers.opening import reduce, square_costs
from tspkit.papers.remainder import Remainder, greatest

Forbidden = Literal["infinite", "skipped"]
Omitted = Literal["close up", "leave a gap"]


def zero_suffix(
    run: Run,
    forbidden: Forbidden = "infinite",
    repair_on: Literal["carried", "step 2"] = "carried",
    other_zeros: OtherZeros = "tried",
    omitted: Omitted = "close up",
) -> Steps[None]:
    """Encircle zeros by their suffixes, and repair subtours with the next smallest entries."""
    costs = yield from square_costs(run)  # Step 1: the table.
    table = yield from reduce(run, costs, "Step 2,")  # Step 2: subtract row and column minima.
    run.details.update(reduction=reduction_bound(costs), dead_end=False)
    run.raise_bound(run.details["reduction"])  # Every tour pays that. The zeros prove nothing.
    left = Remainder(table)
    while left.rows:  # Step 6: repeat until each row has an encircled zero.
        run.tick()
        if line := left.stuck():
            return (yield from dead_end(run, left, line))
        scores = suffixes(left, forbidden, omitted)  # Step 3: the suffix of each zero.
        yield from run.tell(suffixes_found, left, scores, forbidden, omitted)
        tied = sorted(greatest(scores), key=costs.item)  # Step 4: encircle one of largest suffix.
        cell = run.choose("Which zero of largest suffix is encircled?", tied, run.cell)
        run.arcs += run.real([cell])
        yield from run.tell(zero_encircled, left, scores, tied, cell)
        left = left.without(cell)  # Step 5: omit its row and column, and reduce again.
        yield from run.tell(reduced_again, left)
    if run.goal == "tour" and not (yield from check_route(run, "Step 7")):  # Step 7: a tour?
        if repair_on == "carried":
            yield from run.tell(carried_across, table, left)
            table = whole_table(table, left)
        yield from repair(run, table, other_zeros, "Step 8")  # Step 8: the next minimum, by cases.


def suffixes(
    left: Remainder, forbidden: Forbidden = "infinite", omitted: Omitted = "close up"
) -> dict[Arc, Any]:
    """Each zero's suffix: the mean of its positive neighbours, or (ours) 0 if it has none."""
    near = {zero: neighbours(left, zero, forbidden, omitted) for zero in left.zeros()}
    return {zero: sum(x) / len(x) if x else 0 for zero, x in near.items()}


def neighbours(left: Remainder, cell: Arc, forbidden: Forbidden, omitted: Omitted) -> list[Any]:
    """The entries above, left of, right of and below a cell that count towards its suffix."""
    (i, j), n = left.place(cell), len(left.rows)
    sides = [(i - 1, j), (i, j - 1), (i, j + 1), (i + 1, j)]
    sides = [(r, c) for r, c in sides if 0 <= r < n and 0 <= c < n]
    if omitted == "leave a gap":
        sides = [side for side in sides if math.dist(left.cell(side), cell) == 1]
    near = map(left.block.item, sides)
    return [x for x in near if x > 0 and (forbidden == "infinite" or x < math.inf)]


def subtractions(table: Matrix, last: Remainder) -> Iterator[tuple[str, int, Any]]:
    """Each line that step 5 took from on the way to the `last` zero, and what it took."""
    left = Remainder(table)
    for cell in last.arcs:
        left = left.without(cell)
        sides = zip(("row", "column"), (left.rows, left.columns), left.less, strict=False)
        for line, lines, minima in sides:
            yield from ((line, k, x) for k, x in zip(lines, minima, strict=True) if x)


def whole_table(table: Matrix, last: Remainder) -> Matrix:
    """Step 5 carried across, and then reduced by columns and by rows, as the paper prints it."""
    whole = table.copy()
    for line, k, least in subtractions(table, last):
        (whole if line == "row" else whole.T)[k] -= least
    return reduced(whole.T).T


def dead_end(run: Run, left: Remainder, line: tuple[str, int]) -> Steps[None]:
    text = (
        f"A dead end: {run.line(*line)} has only forbidden cells left. The paper has no way back."
    )
    run.details["dead_end"] = True
    run.notes.append(text)
    yield from run.tell(_step, "Dead end", text, left, kind="dead end")


# Narration


def _step(
    run: Run, name: str, text: str, left: Remainder, data: Any = (), *, kind: str, **marks: Any
) -> Step:
    return Step(name, text, left.tableau(run, **marks), list(run.arcs), data=dict(data), kind=kind)


def what_counts(left: Remainder, forbidden: Forbidden, omitted: Omitted) -> str:
    text = "A forbidden neighbour " + (
        "makes that ∞." if forbidden == "infinite" else "is skipped."
    )
    if left.arcs and omitted == "leave a gap":
        text += " Cells with an omitted line between them are not neighbours."
    return text


def suffixes_found(
    run: Run, left: Remainder, scores: dict[Arc, Any], forbidden: Forbidden, omitted: Omitted
) -> Iterator[Step]:
    if len(left.rows) > 1:
        text = "Give each zero its suffix: the mean of the positive entries beside, above and "
        text += f"below it. {what_counts(left, forbidden, omitted)}"
        yield _step(
            run, "Step 3", text, left, {"suffixes": scores}, cell_scores=scores, kind="suffixes"
        )


def zero_encircled(
    run: Run, left: Remainder, scores: dict[Arc, Any], tied: list[Arc], cell: Arc
) -> Step:
    if len(left.rows) == 1:
        text = f"Only {run.cell(cell)} is left. Encircle it, and every row has its zero."
        return _step(run, "Step 6", text, left, assigned=[cell], kind="encircle last")
    text = (
        f"The largest suffix is {number(scores[cell])}, at {few(map(run.cell, tied), 8, 'zero')}. "
        f"Encircle {run.cell(cell)}, and omit its row and column."
    )
    marks = {"strike": cell, "pivots": tied, "cell_scores": scores}
    return _step(run, "Step 4", text, left, {"cell": cell}, kind="encircle", **marks)


def reduced_again(run: Run, left: Remainder) -> Iterator[Step]:
    if any(map(any, left.less)):
        text = "What is left lacks a zero in some row or column, so reduce it as in step 2."
        rows, columns = ({"less": minima} for minima in left.less)
        yield _step(
            run, "Step 5", text, left, row_scores=rows, column_scores=columns, kind="reduce again"
        )


def carried_across(run: Run, table: Matrix, last: Remainder) -> Step:
    taken = Counter[tuple[str, int]]()
    for line, k, least in subtractions(table, last):
        taken[line, k] += least
    text = "Go back to step 2's table. Step 5 took nothing from it."
    if taken:
        amounts = few(
            (f"{number(x)} from {run.line(*line)}" for line, x in taken.items()), 8, "amount"
        )
        text = (
            f"Go back to step 2's table, and carry step 5 across whole lines: take {amounts}. Then "
            "reduce the columns, and then the rows, so that no entry is negative."
        )
    data = {line: [taken[line, k] for k in range(run.n)] for line in ("row", "column")}
    return run.step(
        "Whole table",
        text,
        whole_table(table, last),
        assigned=run.arcs,
        data=data,
        kind="whole table",
    )
