"""Stops that nearly coincide can take each other's place, and so slip past any cut on one of them.

So cuts are sought among the addresses, and each address is then replaced by all its stops.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.sparse.csgraph import connected_components

from tspkit.core.costs import Matrix
from tspkit.solver.separation import MARGIN, Cut, Graph


def addresses(costs: Matrix, near: float) -> list[list[int]]:
    """The groups of two or more stops that are joined by arcs which cost next to nothing."""
    close = np.abs(costs) <= near
    if not close.any():
        return []
    _, address = connected_components(close, connection="strong")
    shared = np.flatnonzero(np.bincount(address) > 1)
    return [np.flatnonzero(address == k).tolist() for k in shared]


class ByAddress:
    """A smaller copy of a solution, in which each address that is visited just once is one city.

    `stops[k]` lists the stops that merged city k stands for, and `city[a]` is the merged city that
    holds stop a. `graph` is the solution among the merged cities.
    """

    def __init__(self, graph: Graph, groups: list[list[int]]) -> None:
        visited_once = [group for group in groups if _visited_once(graph, group)]
        other_stops = graph.keys() - {a for group in visited_once for a in group}
        self.stops = visited_once + [[a] for a in sorted(other_stops)]
        self.city = {a: k for k, group in enumerate(self.stops) for a in group}
        self.graph: Graph = {k: {} for k in range(len(self.stops))}
        for a, row in graph.items():
            for b, weight in row.items():
                i, j = self.city[a], self.city[b]
                if i != j:
                    self.graph[i][j] = self.graph[i].get(j, 0) + weight

    def order(self, tour: Sequence[int]) -> list[int]:
        """A tour of the stops, as a tour of the merged cities."""
        return list(dict.fromkeys(self.city[a] for a in tour))

    def lifted(self, cut: Cut) -> Cut:
        """Turn a cut on the merged cities into a cut on the stops that they stand for."""

        def stops_of(cities: frozenset[int]) -> frozenset[int]:
            return frozenset(stop for city in cities for stop in self.stops[city])

        sets = tuple(map(stops_of, cut.sets))
        # A set with one more stop in it can hold one more arc of a tour, so the limit grows too.
        stops_gained = sum(map(len, sets)) - sum(map(len, cut.sets))
        limit = cut.limit + stops_gained
        if cut.handle is None:
            return Cut(sets, limit)

        # A cut with a handle is a parity cut, which is weakened by each odd arc in use (parity.py).
        # If an address lies in an odd number of sets, the arcs between its own stops would be odd.
        # Adding the address as one more set makes them even. Its k stops hold at most k - 1 arcs.
        sets_holding = Counter(
            city for cities in cut.sets for city in cities if len(self.stops[city]) > 1
        )
        odd_addresses = [
            frozenset(self.stops[city]) for city, count in sets_holding.items() if count % 2 == 1
        ]
        limit += sum(len(stops) - 1 for stops in odd_addresses)
        return Cut((*sets, *odd_addresses), limit, stops_of(cut.handle))


def _visited_once(graph: Graph, group: list[int]) -> bool:
    """Whether the k stops hold k - 1 arcs, as one path through them does."""
    twice_the_arcs = sum(graph[a].get(b, 0) for a in group for b in group)
    return twice_the_arcs > 2 * (len(group) - 1) - MARGIN
