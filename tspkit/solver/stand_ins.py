"""A huge cost that stands in for ∞ drowns the others in rounding. A smaller one ranks tours alike.

Say each cost is a whole multiple of M plus a small rest. Once M is more than the rests of two tours
can differ by, tours rank by their multiples first and their rests second, however large M is.
"""

import math
from collections.abc import Callable
from functools import wraps

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.problem import Problem
from tspkit.core.run import Run, Steps
from tspkit.core.text import number

Method = Callable[[Run], Steps[None]]


def shrunk(costs: Matrix) -> tuple[Matrix, float, float, float] | None:
    """The new costs, the old and the new M, and the most that a tour's rests can come to."""
    allowed = costs < math.inf
    sizes = np.abs(values := costs[allowed])
    top = sizes.max(initial=0)
    if top < 1e9 and not ((sizes > 0) & (sizes <= top / 1e6)).any():
        return None
    huge = float(sizes[sizes > top / 2000].min())
    multiples = np.rint(values / huge)
    rests = values - multiples * huge
    modest = 2.0 ** math.ceil(math.log2(2 * len(costs) * np.ptp(rests) or 1))
    if 100 * modest > huge:
        return None
    smaller = costs.copy()
    smaller[allowed] = multiples * modest + rests
    return smaller, huge, modest, len(costs) * float(rests.max())


def shrinking_stand_ins(method: Method) -> Method:
    @wraps(method)
    def steps(run: Run) -> Steps[None]:
        if (found := shrunk(run.costs)) is None:
            return (yield from method(run))
        costs, huge, modest, most = found
        inner = Run(Problem(costs, run.rows), trace=run.trace)
        inner.started, inner.deadline, inner.details = run.started, run.deadline, run.details
        inner.notes, passed = run.notes, None

        def pass_on() -> None:
            nonlocal passed
            if inner.tour and inner.tour is not passed:
                run.offer(passed := inner.tour)
            if inner.proved:
                run.exhausted()
            elif math.isfinite(inner.bound):
                fewest = math.ceil((inner.bound - most) / modest - 1e-9)  # Of the multiples.
                run.raise_bound(inner.bound + fewest * (huge - modest))

        def watch(_: Run) -> None:
            pass_on()
            run.tick()

        inner.watcher = watch
        text = (
            f"{number(huge)} dwarfs the other costs. Tours rank alike with {number(modest)} for it."
        )
        yield from run.tell(Run.step, "Stand-in", text, costs)
        try:
            yield from method(inner)
        finally:
            pass_on()

    return steps
