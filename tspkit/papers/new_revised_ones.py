"""Alkailany's new revised ones assignment method, steps 1 to 5. A heuristic.

Steps 4 and 5 are shared with the plain method, and are in ones.py.
"""

from collections.abc import Sequence
from fractions import Fraction
from numbers import Real
from typing import Any, Literal

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing
from tspkit.papers.ones import Divide, OnLoop, cover_and_assign, divide_lines, rescaled
from tspkit.papers.ratios import Ratios, positive_costs, ratio_step, written

LARGEST_SHIFT = 1e300  # Any larger, and a row's sum might not fit in a float.


def new_revised_ones(
    run: Run,
    step_1: Literal["shift", "skip"] = "shift",
    rescale: Literal["rows", "none"] = "rows",
    divide: Divide = "row",
    on_loop: OnLoop = "switch",
    shifts: Sequence[float] | None = None,
) -> Steps[None]:
    """Even out the row sums, divide by row and column minima at once, and assign to ones.

    A row's K is its sum divided by the least row sum, and a shift adds one number to a whole row.
    The examples "shift" rows when some K is 2 or more; the wording of `step_1` would "skip" that.
    The paper picks its `shifts` by hand: give one for each row, or leave them to our rule. Its
    examples `rescale` the rows after step 3, though no step says so. The rest is as in `ones`.
    """
    ratios = yield from positive_costs(run)

    # Step 1: shift rows until every K is below 2.
    amounts = least_shifts(ratios) if shifts is None else _checked_shifts(run, ratios, shifts)
    if step_1 == "skip":
        amounts = [0 for _ in amounts]
    run.details["shifts"] = amounts
    yield from run.tell(k_found, ratios)
    if any(amounts):
        shift_rows(ratios, amounts)
        yield from run.tell(rows_shifted, ratios, amounts)

    # Step 2: find the best entry a of each row, and b of each column.
    a = ratios.bests("row")
    b = ratios.bests("column")
    yield from run.tell(bests_found, ratios, a, b)

    # Step 3: divide each entry by its a and its b.
    divide_by_both(ratios, a, b)
    yield from run.tell(ratio_step, "Step 3", DIVIDED, ratios, kind="divide by both")
    if rescale == "rows":
        divisors = divide_lines(ratios, "row")
        yield from run.tell(rescaled, ratios, divisors, "The examples add this to the steps.")

    # Steps 4 and 5: cover the ones, and divide again until they hold an assignment.
    yield from cover_and_assign(run, ratios, divide, on_loop)


def row_sums(ratios: Ratios) -> list[Any]:
    """The sum of each row, leaving out its forbidden cells."""
    return [sum(row[allowed]) for row, allowed in zip(ratios.cells, ratios.allowed, strict=True)]


def least_shifts(ratios: Ratios) -> list[Any]:
    """Our rule for step 1: the least shift of each row that takes its sum above half of the largest.

    Every K is then below 2. We only ever add, so the costs stay positive.

    For example, in the paper's Example 2 the largest row sum is 37, so each sum must pass 18.5.
    Row 2 has four costs that add up to 16. Adding 1 to each gives 20, so its shift is 1.
    """
    sums = row_sums(ratios)
    target = max(sums) / 2
    unit = _shift_unit(ratios)
    shifts = []
    for total, allowed in zip(sums, ratios.allowed, strict=True):
        if total > target:
            units = 0
        else:
            gain_per_unit = unit * int(allowed.sum())  # Each cost in the row gains a unit.
            units = (target - total) // gain_per_unit + 1  # The sum must pass the target.
        shifts.append(units * unit)
    return shifts


def _shift_unit(ratios: Ratios) -> Any:
    """The amount that our shifts are whole multiples of: 1, or the least cost if that is smaller.

    Among tiny costs, a shift of 1 could turn the lightest row into by far the heaviest.
    """
    if ratios.run.integral:
        return 1
    return min(1, ratios.cells.min())


def shift_rows(ratios: Ratios, shifts: Sequence[Any]) -> None:
    """Add each row's shift to every allowed cost in the row."""
    for i, shift in enumerate(shifts):
        if shift != 0:
            ratios.cells[i, ratios.allowed[i]] += shift


def divide_by_both(ratios: Ratios, a: list[Fraction], b: list[Fraction]) -> None:
    """Divide the entry in each cell (i, j) by a[i] times b[j]."""
    for i, divisor in enumerate(a):
        ratios.divide("row", i, divisor)
    for j, divisor in enumerate(b):
        ratios.divide("column", j, divisor)


def _checked_shifts(run: Run, ratios: Ratios, given: Any) -> list[Fraction]:
    """The reader's own shifts as exact fractions, with a shift of 0 for each dummy row."""
    is_list = given.ndim == 1 if isinstance(given, np.ndarray) else isinstance(given, Sequence)
    if not is_list or len(given) != run.n or not all(_is_finite(shift) for shift in given):
        raise InputError(f"shifts must be {run.n} finite numbers, one for each row, not {given!r}.")
    shifts = [Fraction(str(float(shift))) for shift in given]  # So that 0.1 is exactly 1/10.
    for i, shift in enumerate(shifts):
        if min(ratios.cells[i]) + shift <= 0:
            raise InputError(
                f"A shift of {written(shift)} leaves a cost of zero or less in row {run.row(i)}, "
                "and division needs positive costs."
            )
    dummy_rows = range(run.n, len(ratios.cells))
    return shifts + [Fraction(0) for _ in dummy_rows]


def _is_finite(shift: Any) -> bool:
    is_number = isinstance(shift, Real)
    return is_number and bool(-LARGEST_SHIFT < shift < LARGEST_SHIFT)


# Narration

DIVIDED = "Divide each entry by its row's a times its column's b."


def k_found(run: Run, ratios: Ratios) -> Step:
    text = "K is a row's sum divided by the least row sum."
    return _step_with_ks(run, "Step 1", text, ratios, kind="row sums")


def rows_shifted(run: Run, ratios: Ratios, shifts: Sequence[Any]) -> Step:
    moves = [f"{written(by)} to row {run.row(i)}" for i, by in enumerate(shifts) if by != 0]
    text = f"Add {listing(moves)}. Every assignment's sum changes by the same amount."
    return _step_with_ks(run, "Shift", text, ratios, kind="shift")


def _step_with_ks(run: Run, name: str, text: str, ratios: Ratios, *, kind: str) -> Step:
    """A step that shows each row's sum and K, and ends by saying which K are too large."""
    sums = row_sums(ratios)
    ks = [total / min(sums) for total in sums]
    heavy_rows = [run.row(i) for i, k in enumerate(ks) if k >= 2]
    if heavy_rows:
        noun = "row" if len(heavy_rows) == 1 else "rows"
        text += f" K is 2 or more in {noun} {listing(heavy_rows)}."
    else:
        text += " Every K is below 2."
    margin = {"sum": sums, "K": [float(k) for k in ks]}
    return ratio_step(run, name, text, ratios, kind=kind, row_scores=margin)


def bests_found(run: Run, ratios: Ratios, a: list[Fraction], b: list[Fraction]) -> Step:
    text = f"Find the {ratios.word} entry a of each row, and b of each column."
    return ratio_step(
        run, "Step 2", text, ratios, kind="bests", row_scores={"a": a}, column_scores={"b": b}
    )
