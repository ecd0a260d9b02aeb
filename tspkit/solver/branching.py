"""Making a fractional solution whole: ban an arc or force it, and go on cutting in both branches."""

import math
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Steps, Stop
from tspkit.papers.frontier import MAX_MEGABYTES
from tspkit.solver.planes import CHAINED, Planes
from tspkit.solver.programme import WHOLE
from tspkit.solver.tightening import dive, tighten

TRIAL_PIVOTS = 20
Gains = dict[int, list[float]]  # For a column, what banning and forcing it added to the bound.


class Branch(NamedTuple):
    """The queue takes the lowest `bound` first, and among equals the lowest `age`: the newest."""

    bound: float
    age: int
    forced: Matrix  # A bit for each column of the programme.
    allowed: Matrix
    twins: Matrix


def branch(planes: Planes, bound: float, most_branches: float) -> Steps[bool]:
    """Work through the branches. Returns False if more than `most_branches` would be needed."""
    run, lp = planes.run, planes.lp
    bound = max(bound, tighten(planes, root=True))
    if not planes.may_improve(bound):
        return True
    if planes.chained:
        planes.round_off()

    bytes_each = len(lp.tails) // 4 + 8 * run.n + 500
    gains: Gains = {}
    queue = [
        Branch(bound, 0, np.packbits(lp.lower > 0), np.packbits(lp.upper > 0), twins(run.costs))
    ]
    done = 0
    while queue and planes.may_improve(planes.report(queue[0].bound)):
        if done >= most_branches:
            return False
        if len(queue) * bytes_each > MAX_MEGABYTES * 2**20:
            raise Stop(f"Stopped at the limit of {MAX_MEGABYTES} MB of branches.")
        done += 1
        run.details["branches"] = done
        parent = heappop(queue)
        value = _work_on(planes, parent, done)
        if not planes.may_improve(value):
            continue

        # As at the start, reduced costs settle some arcs for this branch and all below it.
        settled = np.abs(lp.reduced) > planes.ceiling - value
        lower = np.where(settled & (lp.reduced < 0), lp.upper, lp.lower)
        upper = np.where(settled & (lp.reduced > 0), lp.lower, lp.upper)
        if (lower == upper).all():
            continue
        if done % 3 == 0:
            lp.drop_slack_cuts()
        lp.restrict(lower, upper)

        k = _choose(planes, value, gains, parent.twins)
        a, b = int(lp.tails[k]), int(lp.heads[k])
        forced, allowed = lower > 0, upper > 0
        alike = _alike(planes, parent.twins, k)
        if not forced[alike].any():
            without = np.packbits(allowed & ~alike)
            heappush(queue, Branch(value, -2 * done, np.packbits(forced), without, parent.twins))
        forced[k] = True
        fewer_twins = parent.twins.copy()
        fewer_twins[a], fewer_twins[b] = (
            run.n + a,
            run.n + b,
        )  # With their arc forced, these have none.
        using = Branch(value, -2 * done - 1, np.packbits(forced), np.packbits(allowed), fewer_twins)
        heappush(queue, using)

        if run.trace:
            text = f"Split it in two: one branch bans {run.cell((a, b))}, and the other forces it."
            yield planes.step(f"Branch {done}", "branch", value, text, cuts=[])
        if done % 12 == 1 and run.n > CHAINED:
            dive(planes, lower, upper)
    return True


def _work_on(planes: Planes, branch: Branch, done: int) -> float:
    """Solve a branch with cuts, and return its bound. Now and then, look for a better tour too."""
    run, lp = planes.run, planes.lp
    lower = np.unpackbits(branch.forced, count=len(lp.tails)).astype(float)
    upper = np.unpackbits(branch.allowed, count=len(lp.tails)).astype(float)
    lp.restrict(lower, upper)
    value = tighten(planes)
    if planes.may_improve(value) and done % 4 == 2:
        planes.round_off()
    if done % 16 == 0:
        kicks = max(16, run.n - 150)
        planes.search_on(kicks=kicks // 8 if run.symmetric else kicks, roundings=1)
    return value


def twins(costs: Matrix) -> Matrix:
    """For each city, the first city that it can change places with in any tour at no cost."""
    first_twin = np.arange(len(costs))
    by_sorted_row: dict[int, list[int]] = {}  # Twins have the same costs, in another order.
    for j, row in enumerate(np.sort(costs, axis=1)):
        similar = by_sorted_row.setdefault(hash(row.tobytes()), [])
        for i in similar[-8:]:
            swap = np.arange(len(costs))
            swap[[i, j]] = j, i
            if (costs[i] == costs[j, swap]).all() and (costs[:, i] == costs[swap, j]).all():
                first_twin[j] = i
                break
        else:
            similar.append(j)
    return first_twin


def _alike(planes: Planes, first_twin: Matrix, k: int) -> Matrix:
    """Marks arc k, and the arcs between twins of its ends.

    A tour with any of them has an equal with arc k, so the branch that bans arc k bans them all.
    """
    tails, heads = first_twin[planes.lp.tails], first_twin[planes.lp.heads]
    alike = (tails == tails[k]) & (heads == heads[k])
    if planes.run.symmetric:
        alike |= (tails == heads[k]) & (heads == tails[k])
    return np.asarray(alike)


def _choose(planes: Planes, value: float, gains: Gains, first_twin: Matrix) -> int:
    """The arc whose banning and forcing both raise the bound most, judged by a few pivots each.

    What each trial shows is kept in `gains`, to guide the trials in later branches.
    """
    lp = planes.lp
    lower, upper = lp.lower, lp.upper
    free = lower < upper
    doubt = np.where(free, np.minimum(lp.x, 1 - lp.x), 0)  # How far each arc is from whole.
    candidates = np.flatnonzero(doubt > WHOLE).tolist()
    if not candidates:  # The solution is whole, but rounding kept its bound from proving it.
        return int(np.where(free, lp.x, -1).argmax())
    room = planes.ceiling - value if planes.run.tour else 100 * lp.unit

    def score(k: int) -> float:
        """The product of its two gains. A tiny gain is raised, so that the other still counts."""
        return math.prod(max(gain / lp.unit, room / lp.unit / 1000) for gain in gains[k])

    # Try some that were never tried, and some that were good before. Small trees repay fewer trials.
    promise = doubt * (np.abs(lp.costs[lp.tails, lp.heads]) + lp.unit) ** 0.5
    new = sorted((k for k in candidates if k not in gains), key=lambda k: -promise[k])
    old = sorted((k for k in candidates if k in gains), key=score, reverse=True)
    trials = new[:6] + old[:3] if lp.n > CHAINED else new[:4] + old[:1]
    for k in trials:
        upper_if_banned = np.where(_alike(planes, first_twin, k), lower, upper)
        lower_if_forced = lower.copy()
        lower_if_forced[k] = 1
        gains[k] = []
        for limits in ((lower, upper_if_banned), (lower_if_forced, upper)):
            lp.restrict(*limits)
            gains[k].append(min(lp.optimise(TRIAL_PIVOTS) - value, room))
        if min(gains[k]) >= room:  # Both branches would close at once.
            return int(k)
    return int(max(trials, key=score))
