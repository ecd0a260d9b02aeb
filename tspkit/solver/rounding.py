"""A tour out of a solution that uses arcs in part."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.programme import Programme


def most_used(lp: Programme) -> list[int]:
    """A tour of the arcs that the solution uses most."""
    return _join(lp, _by_use(lp)[: 3 * lp.n], lp.costs)


def shaken(lp: Programme, seed: int) -> list[int]:
    """The same with noise, so that one solution gives many tours. Later seeds stray further."""
    columns = _by_use(lp)[: 3 * lp.n // 2]
    most_noise = min(0.5 + seed / 12, 1.2)
    use = lp.x[columns] + np.random.default_rng(seed).uniform(0, most_noise, len(columns))
    return _join(lp, columns[np.argsort(-use)], lp.run.costs)


def _by_use(lp: Programme) -> Matrix:
    """The programme's columns, most used first, and among equals by least reduced cost."""
    return np.lexsort((lp.reduced, -lp.x))


def _join(lp: Programme, columns: Matrix, costs: Matrix) -> list[int]:
    """Take each of these arcs in turn if it joins two paths, and then string the paths together."""
    paths = {city: [city] for city in range(len(costs))}  # Each is filed under both its ends.
    symmetric = lp.run.symmetric
    for a, b in zip(lp.tails[columns].tolist(), lp.heads[columns].tolist(), strict=True):
        if a in paths and b in paths and paths[a] is not paths[b]:
            left, right = paths[a], paths[b]
            if symmetric or (left[-1] == a and right[0] == b):
                up_to_a = left if left[-1] == a else left[::-1]
                from_b = right if right[0] == b else right[::-1]
                joined = up_to_a + from_b
                del paths[a], paths[b]
                paths[joined[0]] = paths[joined[-1]] = joined

    tour: list[int] = []
    while paths:  # Go on by the path with the nearest loose end.
        ends = [end for end, path in paths.items() if symmetric or path[0] == end]
        end = ends[int(costs[tour[-1], ends].argmin())] if tour else ends[0]
        path = paths.pop(end)
        tour += path if path[0] == end else path[::-1]
        paths.pop(tour[-1], None)
    return tour
