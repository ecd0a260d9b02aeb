"""Cut a symmetric tour at its long edges, and put the stretches in a better order.

Among villages those edges are most of the tour, and a search among near neighbours seldom changes
them. The stretches make a small TSP of their own.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.run import Run, Steps, Stop
from tspkit.core.tours import reversed_tour

MOST_CUTS = 50  # A tour is cut at no more than this many edges.
LONG = 4  # An edge is long if it is this many times the median.


def reordered(
    run: Run, cities: list[int], method: Callable[[Run], Steps[None]]
) -> list[int] | None:
    """A shorter tour than this one, if `method` finds a better order for its stretches."""
    tour = np.array(cities)
    lengths = run.costs[tour, np.roll(tour, 1)]  # Of the edge into each place.
    if lengths.max() == np.inf:
        return None
    stretches = _cut_at_long_edges(tour, lengths)
    if len(stretches) < 3:
        return None
    try:
        small = Run(_problem_of_ends(run.costs, stretches, longest_edge=lengths.max()))
    except InputError:  # With the toll, its costs are too large to add exactly.
        return None

    present_order = list(range(small.n))
    small.watcher = lambda _: run.tick()
    small.offer(present_order)
    with suppress(Stop):  # What it has by then is still worth keeping.
        small.follow(method(small))
    order = small.tour or present_order
    if order[1] != 1:  # Read the small tour in the direction that begins along the first stretch.
        order = reversed_tour(order)
    if order == present_order:
        return None
    return _joined_in_order(stretches, order)


def _joined_in_order(stretches: list[Matrix], order: list[int]) -> list[int] | None:
    """Turn a tour of the stretches' ends into a tour of the cities, or None if it splits a stretch.

    Stretch k has the ends 2k and 2k + 1, and is turned round if the tour enters it at 2k + 1.
    """
    new_tour: list[int] = []
    for way_in, way_out in zip(order[::2], order[1::2], strict=True):
        if way_in // 2 != way_out // 2:
            return None
        stretch = stretches[way_in // 2].tolist()
        new_tour += stretch if way_in < way_out else stretch[::-1]
    return new_tour


def _cut_at_long_edges(tour: Matrix, lengths: Matrix) -> list[Matrix]:
    """Split the tour into stretches. `lengths[k]` is the length of the edge into place k."""
    # Lengths are measured from the least, so that adding a constant to every cost changes nothing.
    above_least = lengths - lengths.min()
    longest = np.sort(np.argsort(above_least)[-MOST_CUTS:])
    starts = longest[above_least[longest] > LONG * np.median(above_least)]
    if not len(starts):
        return [tour]
    # Begin the tour at the first cut, so that no stretch wraps round the end of the array.
    from_first_cut = np.roll(tour, -starts[0])
    return np.split(from_first_cut, starts[1:] - starts[0])


def _problem_of_ends(costs: Matrix, stretches: list[Matrix], longest_edge: float) -> Problem:
    """Stretch k becomes the cities 2k and 2k + 1, with a free edge between them.

    A toll on every other edge makes a good tour use all the free ones.
    """
    ends = [end for stretch in stretches for end in (stretch[0], stretch[-1])]
    small = costs[np.ix_(ends, ends)]
    cheapest = small.min()
    toll = 2 * (longest_edge - cheapest)
    small += toll - cheapest  # The cheapest edge now costs just the toll.
    for first in range(0, len(ends), 2):
        small[first, first + 1] = small[first + 1, first] = 0
    return Problem(small)
