"""The zero suffix method of Sudhakar and Navaneetha Kumar. A heuristic.

The paper leaves some questions open. The options that answer them are ours, with the default first:

- `forbidden`: a forbidden neighbour makes a suffix "infinite", or is "skipped".
- `omitted`: when lines are omitted the rest "close up", which gives a zero new neighbours. Or they
  "leave a gap", so that every cell keeps its place.
- `repair_on`: step 8 reads step 2's matrix with step 5's subtractions "carried" across it, or reads
  the matrix of "step 2" as it stands. In both of the paper's examples the carried matrix is the one
  printed, and is also the Hungarian method's final matrix.
- `other_zeros` is as in next_best.py.

The paper breaks a tie arbitrarily, and we offer the zero of least original cost first. When the goal
is an assignment and not a tour, the method is done after step 6.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, Literal

from tspkit.core.costs import Arc, Matrix
from tspkit.core.reduction import reduce_columns, reduce_rows, reduction_bound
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
    # Steps 1 and 2: write the table, and subtract the row and column minima.
    costs = yield from square_costs(run)
    table = yield from reduce(run, costs, "Step 2,")
    run.details.update(reduction=reduction_bound(costs), dead_end=False)
    run.raise_bound(run.details["reduction"])  # Every tour pays at least what step 2 subtracted.

    # Step 6: repeat steps 3 to 5 until each row has an encircled zero.
    left = Remainder(table)
    while left.rows:
        run.tick()
        if line := left.stuck():
            yield from dead_end(run, left, line)
            return
        # Step 3: find the suffix of each zero.
        scores = suffixes(left, forbidden, omitted)
        yield from run.tell(suffixes_found, left, scores, forbidden, omitted)
        # Step 4: encircle a zero of largest suffix.
        tied = sorted(greatest(scores), key=lambda zero: costs[zero])
        cell = run.choose("Which zero of largest suffix is encircled?", tied, run.cell)
        run.arcs += run.real([cell])
        yield from run.tell(zero_encircled, left, scores, tied, cell)
        # Step 5: omit its row and column, and reduce again.
        left = left.without(cell)
        yield from run.tell(reduced_again, left)
    if run.goal == "assignment":
        return

    # Step 7: stop if the encircled zeros make a tour.
    is_tour = yield from check_route(run, "Step 7")
    if is_tour:
        return

    # Step 8: bring in the next smallest entry, case by case.
    if repair_on == "carried":
        yield from run.tell(carried_across, table, left)
        table = whole_table(table, left)
    yield from repair(run, table, other_zeros, "Step 8")


def suffixes(
    left: Remainder, forbidden: Forbidden = "infinite", omitted: Omitted = "close up"
) -> dict[Arc, Any]:
    """Each zero's suffix: the mean of its positive neighbours, or (ours) 0 if it has none."""
    scores = {}
    for zero in left.zeros():
        entries = neighbours(left, zero, forbidden, omitted)
        scores[zero] = sum(entries) / len(entries) if entries else 0
    return scores


def neighbours(left: Remainder, cell: Arc, forbidden: Forbidden, omitted: Omitted) -> list[Any]:
    """The entries above, left of, right of and below a cell that count towards its suffix."""
    i, j = left.place(cell)
    size = len(left.rows)
    entries = []
    for row, column in [(i - 1, j), (i, j - 1), (i, j + 1), (i + 1, j)]:
        if not (0 <= row < size and 0 <= column < size):
            continue
        if omitted == "leave a gap" and math.dist(left.cell((row, column)), cell) > 1:
            continue  # In the whole matrix, an omitted line lies between the two cells.
        entry = left.block.item(row, column)
        if forbidden == "skipped" and entry == math.inf:
            continue
        if entry > 0:
            entries.append(entry)
    return entries


def subtractions(table: Matrix, last: Remainder) -> Iterator[tuple[str, int, Any]]:
    """Replay the rounds that led from `table` to `last`, and yield each subtraction of step 5.

    For example, ("row", 3, 5) says that 5 was taken from what was left of row 3.
    """
    left = Remainder(table)
    for cell in last.arcs:
        left = left.without(cell)
        if not left.less:  # Nothing was left to reduce.
            continue
        from_rows, from_columns = left.less
        for i, amount in zip(left.rows, from_rows, strict=True):
            if amount != 0:
                yield "row", i, amount
        for j, amount in zip(left.columns, from_columns, strict=True):
            if amount != 0:
                yield "column", j, amount


def whole_table(table: Matrix, last: Remainder) -> Matrix:
    """Ours: take step 5's amounts from whole lines of step 2's `table`, and reduce the result.

    The subtraction can make entries negative. Reducing the columns and then the rows mends that.
    """
    whole = table.copy()
    for line, k, amount in subtractions(table, last):
        if line == "row":
            whole[k, :] -= amount
        else:
            whole[:, k] -= amount
    whole, _ = reduce_columns(whole)
    whole, _ = reduce_rows(whole)
    return whole


def dead_end(run: Run, left: Remainder, line: tuple[str, int]) -> Steps[None]:
    """Record that the method cannot go on, because this line has only forbidden cells left."""
    name = run.line(*line)
    text = f"A dead end: {name} has only forbidden cells left. The paper has no way back."
    run.details["dead_end"] = True
    run.notes.append(text)
    yield from run.tell(_step, "Dead end", text, left, kind="dead end")


# Narration


def _step(
    run: Run,
    name: str,
    text: str,
    left: Remainder,
    *,
    kind: str,
    data: dict[str, Any] | None = None,
    **marks: Any,
) -> Step:
    """A step that shows what is left of the table, and the arcs that are encircled so far."""
    return Step(name, text, left.tableau(run, **marks), list(run.arcs), data=data or {}, kind=kind)


def what_counts(left: Remainder, forbidden: Forbidden, omitted: Omitted) -> str:
    """Say which neighbours count towards a suffix under these readings."""
    if forbidden == "infinite":
        text = "A forbidden neighbour makes that ∞."
    else:
        text = "A forbidden neighbour is skipped."
    if left.arcs and omitted == "leave a gap":
        text += " Cells with an omitted line between them are not neighbours."
    return text


def suffixes_found(
    run: Run, left: Remainder, scores: dict[Arc, Any], forbidden: Forbidden, omitted: Omitted
) -> Iterator[Step]:
    if len(left.rows) == 1:  # The last zero has no rivals, so its suffix is not worth a step.
        return
    text = (
        "Give each zero its suffix: the mean of the positive entries beside, above and below it. "
        + what_counts(left, forbidden, omitted)
    )
    data = {"suffixes": scores}
    yield _step(run, "Step 3", text, left, kind="suffixes", data=data, cell_scores=scores)


def zero_encircled(
    run: Run, left: Remainder, scores: dict[Arc, Any], tied: list[Arc], cell: Arc
) -> Step:
    if len(left.rows) == 1:
        text = f"Only {run.cell(cell)} is left. Encircle it, and every row has its zero."
        return _step(run, "Step 6", text, left, kind="encircle last", assigned=[cell])
    text = (
        f"The largest suffix is {number(scores[cell])}, at {few(map(run.cell, tied), 8, 'zero')}. "
        f"Encircle {run.cell(cell)}, and omit its row and column."
    )
    marks = {"strike": cell, "pivots": tied, "cell_scores": scores}
    return _step(run, "Step 4", text, left, kind="encircle", data={"cell": cell}, **marks)


def reduced_again(run: Run, left: Remainder) -> Iterator[Step]:
    if not any(amount != 0 for amounts in left.less for amount in amounts):
        return
    from_rows, from_columns = left.less
    text = "What is left lacks a zero in some row or column, so reduce it as in step 2."
    yield _step(
        run,
        "Step 5",
        text,
        left,
        kind="reduce again",
        row_scores={"less": from_rows},
        column_scores={"less": from_columns},
    )


def carried_across(run: Run, table: Matrix, last: Remainder) -> Step:
    taken = Counter[tuple[str, int]]()
    for line, k, amount in subtractions(table, last):
        taken[line, k] += amount
    if taken:
        amounts = [f"{number(amount)} from {run.line(*line)}" for line, amount in taken.items()]
        text = (
            "Go back to step 2's table, and carry step 5 across whole lines: take "
            f"{few(amounts, 8, 'amount')}. Then reduce the columns, and then the rows, so that no "
            "entry is negative."
        )
    else:
        text = "Go back to step 2's table. Step 5 took nothing from it."
    data = {
        "row": [taken["row", i] for i in range(run.n)],
        "column": [taken["column", j] for j in range(run.n)],
    }
    whole = whole_table(table, last)
    return run.step("Whole table", text, whole, kind="whole table", assigned=run.arcs, data=data)
