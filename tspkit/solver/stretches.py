"""Cut a symmetric tour at its long edges, and put the stretches in a better order.

Among villages those edges are most of the tour, and a search among near neighbours seldom changes
them. The stretches make a small TSP of their own.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.run import Run, Steps, Stop

MOST, LONG = 50, 4  # Edges to cut, and how many times the median each must be.


def reordered(
    run: Run, cities: list[int], method: Callable[[Run], Steps[None]]
) -> list[int] | None:
    """A shorter tour than this one, if `method` finds one for the stretches."""
    tour = np.array(cities)
    lengths = run.costs[tour, np.roll(tour, 1)]
    if lengths.max() == np.inf:
        return None
    above = lengths - lengths.min()
    starts = np.sort(np.argsort(above)[-MOST:])
    if len(starts := starts[above[starts] > LONG * np.median(above)]) < 3:
        return None
    stretches = np.split(np.roll(tour, -starts[0]), starts[1:] - starts[0])
    ends = [stretch[k] for stretch in stretches for k in (0, -1)]
    # A stretch is two cities with a free edge between them. A toll on the rest keeps it in use.
    costs = run.costs[np.ix_(ends, ends)]
    costs += 2 * (lengths.max() - costs.min()) - costs.min()
    costs[range(len(ends)), np.arange(len(ends)) ^ 1] = 0
    try:
        small = Run(Problem(costs))
    except InputError:  # With the toll, they are too large to add exactly.
        return None
    small.watcher = lambda _: run.tick()
    small.offer(first := list(range(len(ends))))
    with suppress(Stop):  # What it has by then is still worth keeping.
        small.follow(method(small))
    order = small.tour or first
    order = order if order[1] == 1 else [0, *order[:0:-1]]
    if order == first or order[1::2] != [k ^ 1 for k in order[::2]]:
        return None
    return [int(city) for k in order[::2] for city in stretches[k // 2][:: -1 if k % 2 else 1]]
