"""Edge assembly: where two symmetric tours differ, take each part of one that shortens the other.

A tour is held as `links`: a row for each city, with its two neighbours.
"""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, depth_first_order

from tspkit.core.costs import Matrix

# A cycle lists cities whose edges are dropped and added by turns. For example, [a, b, c, d] drops
# a-b and c-d from a tour, and adds b-c and d-a.
Cycle = list[int]


def crossed(
    costs: Matrix, near: Matrix, tour: Sequence[int], others: list[list[int]], draw: Random
) -> list[int]:
    """Return `tour`, made shorter by whatever parts of the `others` help.

    The edges on which two tours differ fall into cycles, and each cycle is one part to try. Taking
    a part may leave subtours. They are joined by an edge from a city to one of those in its row of
    `near`, and the part is kept only if the tour is still shorter after that repair.
    """
    links = _links(tour)
    for other in others:
        for cycle in _cycles(links, _links(other), draw):
            # Each swap is a city, the neighbour that it loses, and the neighbour that it gains.
            swaps = [(cycle[k], cycle[k + 1], cycle[k - 1]) for k in range(0, len(cycle), 2)]
            gain = sum(costs.item(a, old) - costs.item(a, new) for a, old, new in swaps)
            # An earlier repair may have changed these edges, so check that the cycle still fits.
            if gain > 0 and all(old in links[a] and new not in links[a] for a, old, new in swaps):
                child = links.copy()
                _exchange(child, cycle)
                if _repaired(costs, near, child, gain):
                    links = child
    order, _ = depth_first_order(_graph(links), 0)
    return list(order.tolist())


def _links(tour: Sequence[int]) -> Matrix:
    """Turn a list of cities into links: row c holds the cities before and after city c."""
    order = np.array(tour, dtype=np.int32)  # What SciPy's graph routines take.
    before, after = np.roll(order, 1), np.roll(order, -1)
    return np.column_stack([before, after])[np.argsort(order)]


def _graph(links: Matrix) -> csr_array:
    """Turn links into a sparse matrix for SciPy, with two entries in each row."""
    starts = np.arange(0, links.size + 1, 2, dtype=np.int32)
    return csr_array((np.ones(links.size), links.ravel(), starts))


def _only_in(links: Matrix, other: Matrix) -> dict[int, list[int]]:
    """Map each city to the neighbours that it has in `links` but not in `other`, if it has any."""
    cities, sides = np.nonzero((links != other[:, :1]) & (links != other[:, 1:]))
    neighbours: dict[int, list[int]] = {}
    for city, neighbour in zip(cities.tolist(), links[cities, sides].tolist(), strict=True):
        neighbours.setdefault(city, []).append(neighbour)
    return neighbours


def _cycles(ours: Matrix, theirs: Matrix, draw: Random) -> Iterator[Cycle]:
    """Split the edges on which two tours differ into cycles, whose edges are ours and theirs by turns.

    Walk along unused edges by turns. On coming back to a city with the same tour's turn to leave
    it, cut that loop off the path, and walk on.
    """
    unused = [_only_in(ours, theirs), _only_in(theirs, ours)]
    for start in draw.sample(list(unused[0]), len(unused[0])):
        # The path leaves its even places by our edges, and its odd places by theirs.
        path = [start]
        place_of = {(start, 0): 0}  # By city, and by whose turn it is to leave it.
        while True:
            unused_this_turn = unused[(len(path) - 1) % 2]
            onward = unused_this_turn[path[-1]]
            if not onward:
                break
            city = onward.pop(1 if len(onward) > 1 and draw.random() < 0.5 else 0)
            unused_this_turn[city].remove(path[-1])
            whose_turn = len(path) % 2  # The next edge is ours if this is 0, and else theirs.
            if (city, whose_turn) not in place_of:
                place_of[city, whose_turn] = len(path)
                path.append(city)
                continue
            loop_start = place_of[city, whose_turn]
            # A cycle is written from a city that it leaves by one of our edges.
            yield path[loop_start:] if whose_turn == 0 else [*path[loop_start + 1 :], city]
            while len(path) > loop_start + 1:
                dropped = path.pop()
                del place_of[dropped, len(path) % 2]


def _exchange(links: Matrix, cycle: Cycle) -> None:
    """Drop the cycle's old edges from `links`, and add its new ones."""
    for k, city in enumerate(cycle):
        before, after = cycle[k - 1], cycle[(k + 1) % len(cycle)]
        old, new = (before, after) if k % 2 else (after, before)
        side = 1 if links[city, 1] == old else 0
        links[city, side] = new


def _repaired(costs: Matrix, near: Matrix, links: Matrix, gain: float) -> bool:
    """Join the subtours of `links` in place, and say whether that cost less than `gain`.

    The smallest subtour is joined first. It loses an edge a-a2, another subtour loses an edge b-b2,
    and the edges a-b and a2-b2 take their place. The cheapest such exchange is chosen. If the
    answer is False, `links` may be left half repaired.
    """
    loop_count, loop_of = connected_components(_graph(links), connection="strong")
    for _ in range(loop_count - 1):
        sizes = np.bincount(loop_of)
        # A loop that was joined to another has size 0, and must not be chosen again.
        smallest = np.where(sizes > 0, sizes, len(loop_of)).argmin()
        inside = loop_of == smallest
        # Every pair of a city a in that loop and a near city b outside it.
        a, rank = np.nonzero(inside[:, None] & ~inside[near])
        if not len(a):
            return False
        b = near[a, rank]
        # The three axes are the pair, which neighbour a2 of a is cut off, and which b2 of b.
        a, b = a[:, None, None], b[:, None, None]
        a2, b2 = links[a, [[0], [1]]], links[b, [0, 1]]
        extra = costs[a, b] + costs[a2, b2] - costs[a, a2] - costs[b, b2]
        pair, side_of_a, side_of_b = np.unravel_index(extra.argmin(), extra.shape)
        gain -= extra[pair, side_of_a, side_of_b]
        if gain <= 0:
            return False
        _exchange(
            links, [a.item(pair), a2[pair, side_of_a, 0], b2[pair, 0, side_of_b], b.item(pair)]
        )
        loop_of[inside] = loop_of[b.item(pair)]
    return True
