"""Work on one branch, once no more arcs can join the programme."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.planes import Planes
from tspkit.solver.programme import WHOLE

# With only a poor tour to beat, a dive could wander for minutes. So unless the problem is a large
# map, a dive solves the programme at most this many times.
DIVE = 25
ROUND_OFF_EVERY = 4  # At the root, a better tour is looked for once in this many rounds.
TIDY_EVERY = 3  # Cuts that no longer bind are dropped once in this many rounds.
WORTH_DROPPING = 0.05  # Useless arcs are dropped once they are more than this share of the columns.


def tighten(planes: Planes, *, root: bool = False) -> float:
    """Add cuts while they pay, and return the bound. At the `root`, drop the arcs that it rules out.

    Cuts pay as long as the last few rounds have closed a fair share of the gap. After that only
    subtour cuts are added, since no solution is a tour without them.
    """
    lp = planes.lp
    if root:  # Every branch inherits the root's bound, so the root is given far more patience.
        recent_rounds, fair_share, most_rounds = 10, 1 / 60, 500
    else:
        recent_rounds, fair_share, most_rounds = 1, 1 / 8, 5
    values: list[float] = []
    paying = True
    while True:
        value = planes.solve()
        if not planes.may_improve(value):
            return value
        values.append(value)
        if root:
            planes.report(value)
            if len(values) % ROUND_OFF_EVERY == 0:  # A better tour rules out more arcs.
                planes.search_on(roundings=1)
        room = planes.ceiling - value
        if len(values) > recent_rounds:
            recent_gain = value - values[-1 - recent_rounds]
            if len(values) > most_rounds or recent_gain < fair_share * room:
                paying = False
        cuts = planes.cutter.separate(combs=paying, branching=True)
        if not cuts:
            return value
        if paying and len(values) % TIDY_EVERY == 0:
            lp.drop_slack_cuts()
            useless = lp.reduced > room
            if root and useless.mean() > WORTH_DROPPING:
                lp.drop_arcs(useless)
        lp.add_cuts(cuts)


def dive(planes: Planes, lower: Matrix, upper: Matrix) -> None:
    """Look for a better tour within these limits, by forcing one arc after another.

    Whenever the solution breaks no subtour cut, the fractional arc that it uses most is forced. If
    that does not lead to a tour, the last solution is rounded into one.
    """
    lp = planes.lp
    lp.restrict(lower, upper)
    most_solves = lp.n if planes.chained else DIVE
    for _ in range(most_solves):
        if not planes.may_improve(lp.solve()):
            break
        cuts = planes.cutter.separate(combs=False, branching=True)
        if lp.add_cuts(cuts):
            continue
        fractional_use = np.where(lp.x < 1 - WHOLE, lp.x, 0)
        if fractional_use.max() < WHOLE:
            return  # The solution is a tour, and `separate` has offered it to the run.
        lower = lower.copy()
        lower[fractional_use.argmax()] = 1
        lp.restrict(lower, upper)
    planes.round_off()
