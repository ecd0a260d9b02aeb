"""A tour out of a solution that uses arcs in part."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.programme import Programme

Paths = dict[int, list[int]]  # Each path of cities is filed under both of its ends.


def most_used(lp: Programme) -> list[int]:
    """Make a tour out of the arcs that the solution uses most."""
    columns = _by_use(lp)[: 3 * lp.n]
    return _strung_together(_paths(lp, columns), lp.costs, symmetric=lp.run.symmetric)


def shaken(lp: Programme, seed: int) -> list[int]:
    """Make a tour as `most_used` does, but add noise to each arc's use first.

    So one solution gives another tour for each seed. Larger seeds add more noise, and stray
    further.
    """
    columns = _by_use(lp)[: 3 * lp.n // 2]
    most_noise = min(0.5 + seed / 12, 1.2)
    use = lp.x[columns] + np.random.default_rng(seed).uniform(0, most_noise, len(columns))
    paths = _paths(lp, columns[np.argsort(-use)])
    return _strung_together(paths, lp.run.costs, symmetric=lp.run.symmetric)


def _by_use(lp: Programme) -> Matrix:
    """The programme's columns, most used first, and among equals by least reduced cost."""
    return np.lexsort((lp.reduced, -lp.x))


def _paths(lp: Programme, columns: Matrix) -> Paths:
    """Start with each city as a path, and take each column's arc in turn if it joins two paths."""
    paths = {city: [city] for city in range(lp.n)}
    symmetric = lp.run.symmetric
    for a, b in zip(lp.tails[columns].tolist(), lp.heads[columns].tolist(), strict=True):
        if a not in paths or b not in paths or paths[a] is paths[b]:
            continue  # The arc meets the middle of a path, or would close a subtour.
        left, right = paths[a], paths[b]
        # A path may be turned round to fit only if the costs are symmetric.
        if symmetric or (left[-1] == a and right[0] == b):
            up_to_a = left if left[-1] == a else left[::-1]
            from_b = right if right[0] == b else right[::-1]
            joined = up_to_a + from_b
            del paths[a], paths[b]
            paths[joined[0]] = paths[joined[-1]] = joined
    return paths


def _strung_together(paths: Paths, costs: Matrix, *, symmetric: bool) -> list[int]:
    """Use up the paths to make a tour, always going on by the path with the nearest way in."""
    tour: list[int] = []
    while paths:
        ways_in = [end for end, path in paths.items() if symmetric or path[0] == end]
        if tour:
            way_in = ways_in[int(costs[tour[-1], ways_in].argmin())]
        else:
            way_in = ways_in[0]
        path = paths.pop(way_in)
        tour += path if path[0] == way_in else path[::-1]
        paths.pop(tour[-1], None)  # The path was filed under its other end too.
    return tour
