"""A tour out of a solution that uses arcs in part."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.programme import Programme


def most_used(lp: Programme) -> list[int]:
    order = np.lexsort((lp.reduced, -lp.x))[: 3 * lp.n]
    return _join(lp, order, lp.costs)


def shaken(lp: Programme, seed: int) -> list[int]:
    """With noise, so that one solution gives many tours. Later seeds stray further from it."""
    few = np.lexsort((lp.reduced, -lp.x))[: 3 * lp.n // 2]
    use = lp.x[few] + np.random.default_rng(seed).uniform(0, min(0.5 + seed / 12, 1.2), len(few))
    return _join(lp, few[np.argsort(-use)], lp.run.costs)


def _join(lp: Programme, columns: Matrix, costs: Matrix) -> list[int]:
    """A tour of those arcs that fit, first come first served. Gaps close to the nearest loose end."""
    paths = {city: [city] for city in range(len(costs))}  # Each is filed under both its ends.
    symmetric = lp.run.symmetric
    for a, b in zip(lp.tails[columns].tolist(), lp.heads[columns].tolist(), strict=True):
        if a in paths and b in paths and paths[a] is not paths[b]:
            left, right = paths[a], paths[b]
            if symmetric or (left[-1] == a and right[0] == b):
                joined = left[:: 1 if left[-1] == a else -1] + right[:: 1 if right[0] == b else -1]
                del paths[a], paths[b]
                paths[joined[0]] = paths[joined[-1]] = joined
    tour: list[int] = []
    while paths:
        ends = [end for end, path in paths.items() if symmetric or path[0] == end]
        end = ends[int(costs[tour[-1], ends].argmin())] if tour else ends[0]
        path = paths.pop(end)
        tour += path if path[0] == end else path[::-1]
        paths.pop(tour[-1], None)
    return tour
