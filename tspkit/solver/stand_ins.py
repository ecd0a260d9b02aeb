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


@dataclass(frozen=True)
class Shrunk:
    """`costs` have the `modest` M in place of the `huge` one."""

    costs: Matrix
    huge: float
    modest: float
    most_rest: float  # The most that the rests of one tour can come to.

    def original_bound(self, bound: float) -> float:
        """A bound on the smaller costs, as a bound on the original ones."""
        fewest_multiples = math.ceil((bound - self.most_rest) / self.modest - 1e-9)
        return bound + fewest_multiples * (self.huge - self.modest)


def shrink(costs: Matrix) -> Shrunk | None:
    """The costs with a smaller M, or None if they have no M that can be made much smaller."""
    allowed = costs < math.inf
    values = costs[allowed]
    sizes = np.abs(values)
    top = sizes.max(initial=0)
    some_are_dwarfed = ((sizes > 0) & (sizes <= top / 1e6)).any()
    if top < 1e9 and not some_are_dwarfed:
        return None
    huge = float(sizes[sizes > top / 2000].min())
    multiples = np.rint(values / huge)
    rests = values - multiples * huge
    needed = 2 * len(costs) * np.ptp(rests) or 1
    modest = 2.0 ** math.ceil(math.log2(needed))  # A power of two multiplies without rounding.
    if 100 * modest > huge:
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
