"""Making a fractional solution whole: ban an arc or force it, and go on cutting in both branches."""

import math
from heapq import heappop, heappush

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Steps, Stop
from tspkit.papers.frontier import MAX_MEGABYTES
from tspkit.solver.planes import CHAINED, Planes
from tspkit.solver.programme import WHOLE
from tspkit.solver.tightening import dive, tighten

TRIAL_PIVOTS = 20


def branch(planes: Planes, bound: float, most: float) -> Steps[bool]:
    """Take the branches lowest bound first. False if more than `most` would be needed."""
    run, lp = planes.run, planes.lp
    if not planes.open(bound := max(bound, tighten(planes, root=True))):
        return True
    if planes.chained:
        planes.round_off()
    count = len(lp.tails)
    gains: dict[int, list[float]] = {}
    # A branch: its bound, its age, its forced arcs and its allowed arcs as bits, and its twins.
    queue = [(bound, 0, np.packbits(lp.lower > 0), np.packbits(lp.upper > 0), twins(run.costs))]
    done = 0
    while queue and planes.open(planes.report(queue[0][0])):
        if done >= most:
            return False
        if len(queue) * (count // 4 + 8 * run.n + 500) > MAX_MEGABYTES * 2**20:
            raise Stop(f"Stopped at the limit of {MAX_MEGABYTES} MB of branches.")
        run.details["branches"] = done = done + 1
        _, _, forced, allowed, kinds = heappop(queue)
        lp.restrict(*(np.unpackbits(bits, count=count).astype(float) for bits in (forced, allowed)))
        value = tighten(planes)
        if planes.open(value) and done % 4 == 2:
            planes.round_off()
        if done % 16 == 0:
            planes.search_on(kicks=max(16, run.n - 150) // (8 if run.symmetric else 1), roundings=1)
        if not planes.open(value):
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
        k = _choose(planes, value, gains, kinds)
        a, b = int(lp.tails[k]), int(lp.heads[k])
        alike = _alike(planes, kinds, k)
        if not lower[alike].any():
            without = np.packbits((upper > 0) & ~alike)
            heappush(queue, (value, -2 * done, np.packbits(lower > 0), without, kinds))
        using, kinds = lower > 0, kinds.copy()
        using[k], kinds[a], kinds[b] = True, run.n + a, run.n + b  # Now a and b have no twins.
        heappush(queue, (value, -2 * done - 1, np.packbits(using), np.packbits(upper > 0), kinds))
        if run.trace:
            text = f"Split it in two: one branch bans {run.cell((a, b))}, and the other forces it."
            yield planes.step(f"Branch {done}", value, text, [])
        if done % 12 == 1 and run.n > CHAINED:
            dive(planes, lower, upper)
    return True


def twins(costs: Matrix) -> Matrix:
    """For each city, the first that it can change places with in any tour at no cost."""
    kinds = np.arange(len(costs))
    firsts: dict[int, list[int]] = {}
    for j, row in enumerate(np.sort(costs, axis=1)):
        similar = firsts.setdefault(hash(row.tobytes()), [])
        for i in similar[-8:]:
            swap = np.arange(len(costs))
            swap[[i, j]] = j, i
            if (costs[i] == costs[j, swap]).all() and (costs[:, i] == costs[swap, j]).all():
                kinds[j] = i
                break
        else:
            similar.append(j)
    return kinds


def _alike(planes: Planes, kinds: Matrix, k: int) -> Matrix:
    """Arc k and those between twins of its ends.

    A tour with any of them has an equal with arc k, so the branch that bans arc k bans them all.
    """
    tails, heads = kinds[planes.lp.tails], kinds[planes.lp.heads]
    alike = (tails == tails[k]) & (heads == heads[k])
    if planes.run.symmetric:
        alike |= (tails == heads[k]) & (heads == tails[k])
    return np.asarray(alike)


def _choose(planes: Planes, value: float, gains: dict[int, list[float]], kinds: Matrix) -> int:
    """The arc whose banning and forcing both raise the bound most, judged by a few pivots each."""
    lp = planes.lp
    free, lower, upper = lp.lower < lp.upper, lp.lower, lp.upper
    doubt = np.minimum(lp.x, 1 - lp.x) * free
    candidates = (doubt > WHOLE).nonzero()[0].tolist()
    if not candidates:  # The solution is whole, but rounding kept its bound from proving it.
        return int(np.where(free, lp.x, -1).argmax())
    room = planes.ceiling - value if planes.run.tour else 100 * lp.unit

    def score(k: int) -> float:
        return math.prod(max(gain / lp.unit, room / lp.unit / 1000) for gain in gains[k])

    promise = doubt * (np.abs(lp.costs[lp.tails, lp.heads]) + lp.unit) ** 0.5
    new = sorted((k for k in candidates if k not in gains), key=lambda k: -promise[k])
    old = sorted((k for k in candidates if k in gains), key=score, reverse=True)
    # Try some that were never tried, and some that were good before. Small trees repay fewer trials.
    trials = new[:6] + old[:3] if lp.n > CHAINED else new[:4] + old[:1]
    for k in trials:
        forced = lower.copy()
        forced[k] = 1
        gains[k] = []
        for limits in ((lower, np.where(_alike(planes, kinds, k), lower, upper)), (forced, upper)):
            lp.restrict(*limits)
            gains[k].append(min(lp.optimise(TRIAL_PIVOTS) - value, room))
        if min(gains[k]) >= room:
            return int(k)
    return int(max(trials, key=score))
