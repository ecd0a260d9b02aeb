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
DROP_CUTS_EVERY = 3  # Cuts that no longer bind are dropped once in this many branches.
DIVE_EVERY = 12  # A large problem dives for a better tour once in this many branches.
Gains = dict[int, list[float]]  # For a column, what banning and forcing it added to the bound.


class Branch(NamedTuple):
    """The queue takes the lowest `bound` first, and among equals the lowest `age`: the newest."""

    bound: float
    age: int
    forced: Matrix  # A bit for each column of the programme.
    allowed: Matrix
    twins: Matrix


def branch(planes: Planes, bound: float, most_branches: float) -> Steps[bool]:
    """Solve the branch with the lowest bound and split it, until none can hold a better tour.

    Returns True once that is so, and False if more than `most_branches` would be needed.
    """
    run, lp = planes.run, planes.lp
    bound = max(bound, tighten(planes, root=True))
    if not planes.may_improve(bound):
        return True
    if planes.chained:
        planes.round_off()

    # A waiting branch keeps two bits for each arc, eight bytes for each city, and some overhead.
    bytes_each = len(lp.tails) // 4 + 8 * run.n + 500
    gains: Gains = {}
    root = Branch(
        bound,
        age=0,
        forced=np.packbits(lp.lower > 0),
        allowed=np.packbits(lp.upper > 0),
        twins=twins(run.costs),
    )
    queue = [root]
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

        lower, upper = _settled_limits(planes, value)
        if (lower == upper).all():  # No arc is left free to split on.
            continue
        if done % DROP_CUTS_EVERY == 0:
            lp.drop_slack_cuts()
        lp.restrict(lower, upper)

        k = _choose(planes, value, gains, parent.twins)
        arc = int(lp.tails[k]), int(lp.heads[k])
        for child in _children(planes, parent, k, value, done, lower, upper):
            heappush(queue, child)

        if run.trace:
            text = f"Split it in two: one branch bans {run.cell(arc)}, and the other forces it."
            yield planes.step(f"Branch {done}", "branch", value, text, cuts=[])
        if done % DIVE_EVERY == 1 and run.n > CHAINED:
            dive(planes, lower, upper)
    return True


def _settled_limits(planes: Planes, value: float) -> tuple[Matrix, Matrix]:
    """Give each arc's lower and upper limit, for a branch with bound `value` and all below it.

    Changing an arc's use raises the bound by at least the size of its reduced cost. If that leaves
    no room for a better tour, the arc is settled: forced if the cost is negative, and else banned.
    """
    lp = planes.lp
    settled = np.abs(lp.reduced) > planes.ceiling - value
    lower = np.where(settled & (lp.reduced < 0), lp.upper, lp.lower)
    upper = np.where(settled & (lp.reduced > 0), lp.lower, lp.upper)
    return lower, upper


def _children(
    planes: Planes,
    parent: Branch,
    k: int,
    bound: float,
    done: int,
    lower: Matrix,
    upper: Matrix,
) -> list[Branch]:
    """Split a branch into one that bans arc k and one that forces it, within the given limits."""
    forced, allowed = lower > 0, upper > 0
    # Ages fall as more branches are `done`, so that of equal bounds the newest is taken first.
    # Of these two, the one that forces the arc goes first.
    banning_age = -2 * done
    forcing_age = banning_age - 1
    children = []

    alike = _alike(planes, parent.twins, k)
    if not forced[alike].any():  # An arc that is forced already cannot be banned.
        still_allowed = np.packbits(allowed & ~alike)
        children.append(
            Branch(bound, banning_age, np.packbits(forced), still_allowed, parent.twins)
        )

    forced[k] = True
    # The ends of a forced arc can no longer change places with their twins, so each is given a
    # number that no other city has.
    fewer_twins = parent.twins.copy()
    for city in (int(planes.lp.tails[k]), int(planes.lp.heads[k])):
        fewer_twins[city] = planes.run.n + city
    children.append(
        Branch(bound, forcing_age, np.packbits(forced), np.packbits(allowed), fewer_twins)
    )
    return children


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
    """Mark arc k, and the arcs between twins of its ends.

    Swapping twins turns a tour with any of these arcs into an equally long tour with arc k. So the
    branch that bans arc k may ban them all.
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
