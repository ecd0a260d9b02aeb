"""Edge assembly: where two symmetric tours differ, take each part of one that shortens the other.

A tour is held as `links`: a row for each city, with its two neighbours.
"""

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, depth_first_order

from tspkit.core.costs import Matrix

Cycle = list[int]  # Edges to drop, from each even place to the next; the others are to be added.


def crossed(
    costs: Matrix, near: Matrix, tour: Sequence[int], others: list[list[int]], draw: Random
) -> list[int]:
    """`tour`, or a shorter one. Subtours are joined by an edge from a city to one that is `near` it."""
    links = _links(tour)
    for other in others:
        for cycle in _cycles(links, _links(other), draw):
            pairs = [(cycle[k], cycle[k + 1], cycle[k - 1]) for k in range(0, len(cycle), 2)]
            gain = sum(costs.item(a, old) - costs.item(a, new) for a, old, new in pairs)
            # An earlier repair may have changed these edges.
            if gain > 0 and all(old in links[a] and new not in links[a] for a, old, new in pairs):
                _exchange(child := links.copy(), cycle)
                if _repaired(costs, near, child, gain):
                    links = child
    return list(depth_first_order(_graph(links), 0)[0].tolist())


def _links(tour: Sequence[int]) -> Matrix:
    order = np.array(tour, dtype=np.int32)  # What SciPy's graph routines take.
    return np.c_[np.roll(order, 1), np.roll(order, -1)][np.argsort(order)]


def _graph(links: Matrix) -> csr_array:
    starts = np.arange(0, links.size + 1, 2, dtype=np.int32)
    return csr_array((np.ones(links.size), links.ravel(), starts))


def _cycles(ours: Matrix, theirs: Matrix, draw: Random) -> Iterator[Cycle]:
    """Walk by turns along an edge that only we have and one that only they have, cutting off loops."""
    sides: list[dict[int, list[int]]] = [{}, {}]
    for side, x, y in (sides[0], ours, theirs), (sides[1], theirs, ours):
        cities, k = np.nonzero((x != y[:, :1]) & (x != y[:, 1:]))
        for a, b in zip(cities.tolist(), x[cities, k].tolist(), strict=True):
            side.setdefault(a, []).append(b)
    for start in draw.sample(list(sides[0]), len(sides[0])):
        path, seen = [start], {(start, 1): 0}
        while onward := (side := sides[1 - len(path) % 2])[path[-1]]:
            side[city := onward.pop(len(onward) > 1 and draw.random() < 0.5)].remove(path[-1])
            if (at := seen.setdefault((city, 1 - len(path) % 2), len(path))) == len(path):
                path.append(city)
                continue
            yield path[at + 1 :] + [city] if at % 2 else path[at:]
            while len(path) > at + 1:
                del seen[path.pop(), 1 - len(path) % 2]


def _exchange(links: Matrix, cycle: Cycle) -> None:
    for k, city in enumerate(cycle):
        before, after = cycle[k - 1], cycle[k + 1 - len(cycle)]
        old, new = (before, after) if k % 2 else (after, before)
        links[city, int(links[city, 1] == old)] = new


def _repaired(costs: Matrix, near: Matrix, links: Matrix, gain: float) -> bool:
    """Join the subtours, smallest first, by the best exchange of two edges. Is any gain left?"""
    count, loop = connected_components(_graph(links), connection="strong")
    for _ in range(count - 1):
        sizes = np.bincount(loop)
        inside = loop == np.where(sizes, sizes, len(loop)).argmin()
        a, k = np.nonzero(inside[:, None] & ~inside[near])
        if not len(a):
            return False
        a, b = a[:, None, None], near[a, k][:, None, None]
        a2, b2 = links[a, [[0], [1]]], links[b, [0, 1]]
        extra = costs[a, b] + costs[a2, b2] - costs[a, a2] - costs[b, b2]
        k, i, j = np.unravel_index(extra.argmin(), extra.shape)
        if (gain := gain - extra[k, i, j]) <= 0:
            return False
        _exchange(links, [a.item(k), a2[k, i, 0], b2[k, 0, j], b.item(k)])
        loop[inside] = loop[b.item(k)]
    return True
