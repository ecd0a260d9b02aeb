"""Alkailany's new revised ones assignment method, steps 1 to 5. A heuristic."""

import math
from collections.abc import Sequence
from fractions import Fraction
from numbers import Real
from typing import Any, Literal

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing
from tspkit.papers.ones import Divide, OnLoop, cover_and_assign, divide_lines
from tspkit.papers.ratios import Ratios, positive_costs, ratio_step, written


def new_revised_ones(
    run: Run,
    step_1: Literal["shift", "skip"] = "shift",
    rescale: Literal["rows", "none"] = "rows",
    divide: Divide = "row",
    on_loop: OnLoop = "switch",
    shifts: Sequence[float] | None = None,
) -> Steps[None]:
    """Even out the row sums, divide by row and column minima at once, and assign to ones.

    The examples "shift" rows when some K is 2 or more; the wording of `step_1` would "skip" that.
    The paper picks its `shifts` by hand: give one for each row, or leave them to our rule. Its
    examples `rescale` the rows after step 3, though no step says so. The rest is as in `ones`.
    """
    ratios = yield from positive_costs(run)
    lifts = least_shifts(ratios) if shifts is None else _checked(run, ratios, shifts)  # Step 1.
    lifts = run.details["shifts"] = lifts if step_1 == "shift" else [0] * len(lifts)
    yield from run.tell(k_found, ratios)
    if any(lifts):
        shift_rows(ratios, lifts)
        yield from run.tell(k_found, ratios, lifts)
    a, b = ratios.bests("row"), ratios.bests("column")  # Step 2.
    yield from run.tell(bests_found, ratios, a, b)
    divide_by_both(ratios, a, b)  # Step 3.
    yield from run.tell(ratio_step, "Step 3", DIVIDED, ratios, kind="divide by both")
    if rescale == "rows":
        yield from divide_lines(run, ratios, "row", "Rescale", RESCALED)
    yield from cover_and_assign(run, ratios, divide, on_loop)  # Steps 4 and 5.


def row_sums(ratios: Ratios) -> list[Any]:
    return [sum(row[mask]) for row, mask in zip(ratios.cells, ratios.allowed, strict=True)]


def least_shifts(ratios: Ratios) -> list[Any]:
    """Ours: add just enough to each light row to lift its sum above half of the largest.

    Adding keeps the costs positive. A unit of no more than the least cost cannot overshoot the
    largest sum, so every K ends below 2.
    """
    sums, counts = row_sums(ratios), ratios.allowed.sum(axis=1).tolist()
    unit = 1 if ratios.run.integral else min(1, *ratios.cells[ratios.allowed])
    half = max(sums) / 2
    return [
        unit * max(0, (half - total) // (count * unit) + 1)
        for total, count in zip(sums, counts, strict=True)
    ]


def shift_rows(ratios: Ratios, shifts: Sequence[Any]) -> None:
    for i, shift in enumerate(shifts):
        if shift:
            ratios.cells[i, ratios.allowed[i]] += shift


def divide_by_both(ratios: Ratios, a: list[Fraction], b: list[Fraction]) -> None:
    for k in range(len(a)):
        ratios.divide("row", k, a[k])
        ratios.divide("column", k, b[k])


def _checked(run: Run, ratios: Ratios, given: Any) -> list[Fraction]:
    if not (
        isinstance(given, Sequence | np.ndarray)
        and getattr(given, "ndim", 1) == 1
        and len(given) == run.n
        and all(isinstance(by, Real) and -1e300 < by < 1e300 for by in given)  # type: ignore[operator]
    ):
        raise InputError(f"shifts must be {run.n} finite numbers, one for each row, not {given!r}.")
    shifts = [Fraction(repr(float(by))) for by in given]
    for i, by in enumerate(shifts):
        if min(ratios.cells[i], default=math.inf) + by <= 0:
            raise InputError(
                f"A shift of {written(by)} leaves a cost of zero or less in row {run.row(i)}, "
                "and division needs positive costs."
            )
    return shifts + [Fraction(0)] * (len(ratios.cells) - run.n)


# Narration

DIVIDED = "Divide each entry by its row's a times its column's b."
RESCALED = "The examples add this to the steps. "


def k_found(run: Run, ratios: Ratios, shifts: Sequence[Any] = ()) -> Step:
    name, text = "Step 1", "K is a row's sum divided by the least row sum."
    if moves := listing(f"{written(by)} to row {run.row(i)}" for i, by in enumerate(shifts) if by):
        name, text = "Shift", f"Add {moves}. Every assignment's sum changes by the same amount."
    sums = row_sums(ratios)
    ks = [total / min(sums) for total in sums]
    heavy = [run.row(i) for i, k in enumerate(ks) if k >= 2]
    where = f"row{'s' * (len(heavy) > 1)} {listing(heavy)}"
    text += f" K is 2 or more in {where}." if heavy else " Every K is below 2."
    return ratio_step(
        run,
        name,
        text,
        ratios,
        row_scores={"sum": sums, "K": list(map(float, ks))},
        kind="shift" if moves else "row sums",
    )


def bests_found(run: Run, ratios: Ratios, a: list[Fraction], b: list[Fraction]) -> Step:
    text = f"Find the {ratios.word} entry a of each row, and b of each column."
    return ratio_step(
        run, "Step 2", text, ratios, row_scores={"a": a}, column_scores={"b": b}, kind="bests"
    )
