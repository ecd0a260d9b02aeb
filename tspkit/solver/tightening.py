"""Work on one branch, once no more arcs can join the programme."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.planes import Planes
from tspkit.solver.programme import WHOLE

DIVE = 25  # Solutions. With only a poor tour to beat, a dive could wander for minutes.


def tighten(planes: Planes, *, root: bool = False) -> float:
    """Add cuts while they pay, and return the bound. At the `root`, drop the arcs that it rules out.

    Cuts pay as long as the last few rounds have closed a fair share of the gap. After that only
    subtour cuts are added, since no solution is a tour without them.
    """
    lp = planes.lp
    few, fair_share, most_rounds = (10, 1 / 60, 500) if root else (1, 1 / 8, 5)
    values: list[float] = []
    paying = True
    while True:
        value = planes.solve()
        if not planes.may_improve(value):
            return value
        values.append(value)
        if root:
            planes.report(value)
            if len(values) % 4 == 0:  # A better tour rules out more arcs.
                planes.search_on(roundings=1)
        room = planes.ceiling - value
        if len(values) > few:
            recent_gain = value - values[-1 - few]
            if len(values) > most_rounds or recent_gain < fair_share * room:
                paying = False
        cuts = planes.cutter.separate(combs=paying, branching=True)
        if not cuts:
            return value
        if paying and len(values) % 3 == 0:
            lp.drop_slack_cuts()
            useless = lp.reduced > room
            if root and useless.mean() > 0.05:
                lp.drop_arcs(useless)
        lp.add_cuts(cuts)


def dive(planes: Planes, lower: Matrix, upper: Matrix) -> None:
    """Force the arcs that are most nearly whole, until a tour comes out or none can be better."""
    lp = planes.lp
    lp.restrict(lower, upper)
    for _ in range(lp.n if planes.chained else DIVE):
        if not planes.may_improve(lp.solve()):
            break
        cuts = planes.cutter.separate(combs=False, branching=True)
        if not lp.add_cuts(cuts):
            parts = np.where(lp.x < 1 - WHOLE, lp.x, 0)
            if parts.max() < WHOLE:
                return
            lower = lower.copy()
            lower[parts.argmax()] = 1
            lp.restrict(lower, upper)
    planes.round_off()
