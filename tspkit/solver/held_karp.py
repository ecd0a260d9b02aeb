"""Held and Karp's dynamic programme: the best path through each set of cities, small sets first."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import number, plural
from tspkit.core.tours import tour_arcs

CHUNK = 1024  # Sets that are worked on together: few enough to stay in the processor's cache.


def held_karp(run: Run) -> Steps[None]:
    """Find an optimal tour by filling in a table of best paths.

    `best[s, j]` is the least cost from city 0, through the set s in any order, to j. Bit i - 1 of
    s stands for city i. So `best[s, 0]` is the cheapest round trip through s, and the last row, for
    the set of all the other cities, gives the tour.

    Whatever the costs, this takes n² 2ⁿ additions and keeps n 2ⁿ numbers.
    """
    others = np.arange(1, run.n)
    bits = 1 << (others - 1)
    set_sizes = np.bitwise_count(np.arange(2 ** len(others)))
    best = np.full((len(set_sizes), run.n), np.inf)
    best[0] = run.costs[0]  # A path through the empty set is a single arc.
    for size in range(1, run.n):
        layer = np.flatnonzero(set_sizes == size)
        for start in range(0, len(layer), CHUNK):
            run.tick()
            sets = layer[start : start + CHUNK]
            # ending[i, s] is the best path through the set s that has city i last. For a city that
            # is not in the set, flipping its bit gives a larger set, whose entry is still inf.
            without_last = sets ^ bits[:, None]
            ending = best[without_last, others[:, None]]
            # Go on from each last city i to each city j, and keep the best i. The axes are i, j, s.
            best[sets] = (ending[:, None, :] + run.costs[1:, :, None]).min(axis=0).T
        if run.trace and best[layer, 0].min() < np.inf:
            yield _layer_step(run, best, layer, size)
    if best[-1, 0] < np.inf:
        run.offer(_path(best, run.costs, len(best) - 1))
    run.exhausted()


def _layer_step(run: Run, best: Matrix, layer: Matrix, size: int) -> Step:
    """A step that shows the cheapest round trip through any of the sets in `layer`."""
    round_trips = best[layer, 0]
    loop = _path(best, run.costs, int(layer[round_trips.argmin()]))
    text = (
        f"Extend the best paths by one city, for {plural(len(layer), 'set')}. The cheapest "
        f"round of this size is {run.route(loop)}, at {number(round_trips.min())}."
    )
    return run.step(f"Sets of {size}", text, run.costs, kind="sets", assigned=tour_arcs(loop))


def _path(best: Matrix, costs: Matrix, cities: int) -> list[int]:
    """The best round through a set of cities, found by walking back through the table from home."""

    def bit(city: int) -> int:
        return 1 << (city - 1)

    path: list[int] = []
    following = 0
    while cities:
        members = [city for city in range(1, len(costs)) if cities & bit(city)]
        totals = [best[cities - bit(city), city] + costs[city, following] for city in members]
        following = members[int(np.argmin(totals))]
        path.insert(0, following)
        cities -= bit(following)
    return [0, *path]
