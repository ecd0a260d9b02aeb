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

TRIAL_PIVOTS = 20  # A trial of an arc stops the simplex method after this many pivots.
ROUND_OFF_EVERY = 4  # The solution is rounded into a tour once in this many branches.
SEARCH_EVERY = 16  # The search for better tours goes on once in this many branches.
TWINS_TRIED = 8  # A city is compared with at most this many earlier cities that look like it.
DROP_CUTS_EVERY = 3  # Cuts that no longer bind are dropped once in this many branches.
DIVE_EVERY = 12  # A large problem dives for a better tour once in this many branches.
Gains = dict[int, list[float]]  # For a column, what banning and forcing it added to the bound.


class Branch(NamedTuple):
    """The queue takes the lowest `bound` first, and among equals the lowest `age`: the newest."""

    bound: float
    age: int
    forced: Matrix  # A bit for each column of the programme, set if its arc must be used.
    allowed: Matrix  # Likewise, set if its arc may be used.
    twins: Matrix  # Cities with the same number here can still change places with each other.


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


def _work_on(planes: Planes, branch: Branch, branches_done: int) -> float:
    """Solve a branch with cuts, and return its bound. Now and then, look for a better tour too."""
    run, lp = planes.run, planes.lp
    lower = np.unpackbits(branch.forced, count=len(lp.tails)).astype(float)
    upper = np.unpackbits(branch.allowed, count=len(lp.tails)).astype(float)
    lp.restrict(lower, upper)
    value = tighten(planes)
    if planes.may_improve(value) and branches_done % ROUND_OFF_EVERY == 2:
        planes.round_off()
    if branches_done % SEARCH_EVERY == 0:
        kicks = max(16, run.n - 150)
        planes.search_on(kicks=kicks // 8 if run.symmetric else kicks, roundings=1)
    return value


def twins(costs: Matrix) -> Matrix:
    """For each city, the first city that it can change places with in any tour at no cost.

    A city with no earlier twin is given its own number.
    """
    first_twin = np.arange(len(costs))
    # Twins have the same costs in another order, so only cities whose sorted rows match are compared.
    by_sorted_row: dict[int, list[int]] = {}
    for city, row in enumerate(np.sort(costs, axis=1)):
        similar = by_sorted_row.setdefault(hash(row.tobytes()), [])
        for earlier in similar[-TWINS_TRIED:]:
            if _can_change_places(costs, earlier, city):
                first_twin[city] = earlier
                break
        else:
            similar.append(city)
    return first_twin


def _can_change_places(costs: Matrix, i: int, j: int) -> bool:
    """Whether swapping the numbers of cities i and j would leave the matrix as it is."""
    swapped = np.arange(len(costs))
    swapped[[i, j]] = j, i
    return bool((costs[i] == costs[j, swapped]).all() and (costs[:, i] == costs[swapped, j]).all())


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
    """Choose the column to split a branch on, when the branch's bound is `value`.

    A good arc raises the bound both when it is banned and when it is forced. A few arcs are tried
    both ways, and what each trial shows is kept in `gains` to guide the trials in later branches.
    """
    lp = planes.lp
    lower, upper = lp.lower, lp.upper
    free = lower < upper
    doubt = np.where(free, np.minimum(lp.x, 1 - lp.x), 0)  # How far each arc is from whole.
    candidates = np.flatnonzero(doubt > WHOLE).tolist()
    if not candidates:
        # The solution is whole, but rounding error kept its bound from closing the branch.
        most_used_free_arc = np.where(free, lp.x, -1).argmax()
        return int(most_used_free_arc)
    # A gain of `room` closes a branch. With no tour to beat, a fixed amount stands in for it.
    room = planes.ceiling - value if planes.run.tour else 100 * lp.unit

    def score(k: int) -> float:
        """Multiply arc k's two gains. A tiny gain is raised, so that the other still counts."""
        least_gain = room / lp.unit / 1000
        return math.prod(max(gain / lp.unit, least_gain) for gain in gains[k])

    def gain_within(trial_lower: Matrix, trial_upper: Matrix) -> float:
        """Estimate by a few pivots how far these limits on the arcs would raise the bound."""
        lp.restrict(trial_lower, trial_upper)
        return min(lp.optimise(TRIAL_PIVOTS) - value, room)

    # An arc that was never tried looks promising if it is long, and far from whole.
    promise = doubt * (np.abs(lp.costs[lp.tails, lp.heads]) + lp.unit) ** 0.5
    untried = sorted((k for k in candidates if k not in gains), key=lambda k: -promise[k])
    tried_before = sorted((k for k in candidates if k in gains), key=score, reverse=True)
    if lp.n > CHAINED:
        trials = untried[:6] + tried_before[:3]
    else:  # A small problem has few branches to save, so it repays fewer trials.
        trials = untried[:4] + tried_before[:1]

    for k in trials:
        upper_if_banned = np.where(_alike(planes, first_twin, k), lower, upper)
        lower_if_forced = lower.copy()
        lower_if_forced[k] = 1
        gains[k] = [gain_within(lower, upper_if_banned), gain_within(lower_if_forced, upper)]
        if min(gains[k]) >= room:  # Both branches would close at once.
            return int(k)
    return int(max(trials, key=score))
