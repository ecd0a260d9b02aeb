"""A huge cost that stands in for ∞ drowns the others in rounding. A smaller one ranks tours alike.

Say each cost is a whole multiple of M plus a small rest. Once M is more than the rests of two tours
can differ by, tours rank by their multiples first and their rests second, however large M is.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.problem import Problem
from tspkit.core.run import Run, Steps
from tspkit.core.text import number

Method = Callable[[Run], Steps[None]]

LARGE_COST = 1e9  # A cost this large may be a stand-in, whatever the other costs are.
DWARFING_RATIO = 1e6  # So may a cost that is this many times another.
MOST_MULTIPLES = 2000  # The largest cost is taken to be less than this many times M.
LEAST_SHRINKING = 100  # M is replaced only if it can be made this many times smaller.


@dataclass(frozen=True)
class Shrunk:
    """`costs` have the `modest` M in place of the `huge` one."""

    costs: Matrix
    huge: float
    modest: float
    most_rest: float  # The most that the rests of one tour can come to.

    def original_bound(self, bound: float) -> float:
        """Turn a bound on the smaller costs into a bound on the original ones.

        A tour's rests come to at most `most_rest`, so multiples of M must make up the remainder of
        the bound. In the original costs, each of those multiples is dearer by `huge - modest`.
        """
        fewest_multiples = math.ceil((bound - self.most_rest) / self.modest - 1e-9)
        return bound + fewest_multiples * (self.huge - self.modest)


def shrink(costs: Matrix) -> Shrunk | None:
    """The costs with a smaller M, or None if they have no M that can be made much smaller."""
    allowed = costs < math.inf
    values = costs[allowed]
    sizes = np.abs(values)
    largest = sizes.max(initial=0)
    some_are_dwarfed = ((sizes > 0) & (sizes <= largest / DWARFING_RATIO)).any()
    if largest < LARGE_COST and not some_are_dwarfed:
        return None
    # Guess that M is the least of the very large costs, and split each cost by it.
    huge = float(sizes[sizes > largest / MOST_MULTIPLES].min())
    multiples = np.rint(values / huge)
    rests = values - multiples * huge
    # The rests of two tours differ by at most n times their range. Twice that is a safe M.
    range_of_rests = rests.max() - rests.min()
    needed = 2 * len(costs) * range_of_rests if range_of_rests > 0 else 1
    modest = 2.0 ** math.ceil(math.log2(needed))  # A power of two multiplies without rounding.
    if LEAST_SHRINKING * modest > huge:
        return None
    smaller = costs.copy()
    smaller[allowed] = multiples * modest + rests
    return Shrunk(smaller, huge, modest, most_rest=len(costs) * float(rests.max()))


def shrinking_stand_ins(method: Method) -> Method:
    """The same method, but run on smaller costs whenever a huge stand-in can be shrunk."""

    @wraps(method)
    def steps(run: Run) -> Steps[None]:
        shrunk = shrink(run.costs)
        if shrunk is None:
            yield from method(run)
        else:
            yield from _on_shrunk_costs(method, run, shrunk)

    return steps


def _on_shrunk_costs(method: Method, run: Run, shrunk: Shrunk) -> Steps[None]:
    """Give the method a run of its own, and pass its tours and bounds on to the real one."""
    inner = Run(Problem(shrunk.costs, run.problem.labels if run.problem else None), trace=run.trace)
    inner.started, inner.deadline = run.started, run.deadline
    inner.details, inner.notes = run.details, run.notes
    last_passed = None

    def pass_on() -> None:
        nonlocal last_passed
        if inner.tour and inner.tour is not last_passed:
            run.offer(inner.tour)
            last_passed = inner.tour
        if inner.proved:
            run.exhausted()
        elif math.isfinite(inner.bound):
            run.raise_bound(shrunk.original_bound(inner.bound))

    def watch(_: Run) -> None:
        pass_on()
        run.tick()

    inner.watcher = watch
    if run.trace:
        text = (
            f"{number(shrunk.huge)} dwarfs the other costs. Tours rank alike with "
            f"{number(shrunk.modest)} for it."
        )
        yield run.step("Stand-in", text, shrunk.costs, kind="stand-in")
    try:
        yield from method(inner)
    finally:
        pass_on()
