"""Work on one branch, once no more arcs can join the programme."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.planes import Planes
from tspkit.solver.programme import WHOLE

DIVE = 25  # Solutions. With only a poor tour to beat, a dive could wander for minutes.


def tighten(planes: Planes, root: bool = False) -> float:
    """Add cuts while they pay, and return the bound. At the `root`, drop the arcs that it rules out."""
    lp, values, paying = planes.lp, [], True
    # So many rounds must close this share of the gap.
    rounds, share, most = (10, 1 / 60, 500) if root else (1, 1 / 8, 5)
    while planes.open(value := planes.solve()):
        values.append(planes.report(value) if root else value)
        if root and len(values) % 4 == 0:  # A better tour rules out more arcs.
            planes.search_on(roundings=1)
        room = planes.ceiling - value
        if len(values) > rounds:
            paying &= len(values) <= most and value - values[-1 - rounds] >= share * room
        if not (cuts := planes.cutter.separate(paying, branching=True)):
            break
        if paying and len(values) % 3 == 0:
            lp.drop_slack_cuts()
            if root and (useless := lp.reduced > room).mean() > 0.05:
                lp.drop_arcs(useless)
        lp.add_cuts(cuts)
    return value


def dive(planes: Planes, lower: Matrix, upper: Matrix) -> None:
    """Force the arcs that are most nearly whole, until a tour comes out or none can be better."""
    lp = planes.lp
    lp.restrict(lower, upper)
    for _ in range(lp.n if planes.chained else DIVE):
        if not planes.open(lp.solve()):
            break
        if not lp.add_cuts(planes.cutter.separate(combs=False, branching=True)):
            parts = np.where(lp.x < 1 - WHOLE, lp.x, 0)
            if parts.max() < WHOLE:
                return
            lower = lower.copy()
            lower[parts.argmax()] = 1
            lp.restrict(lower, upper)
    planes.round_off()
