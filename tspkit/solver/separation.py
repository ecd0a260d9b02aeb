"""Finding cuts: rules that every tour obeys, and that a fractional solution breaks.

A cut says that the arcs inside its sets of cities, added up set by set, come to no more than its
limit. Direction plays no part, so the same cuts serve symmetric and asymmetric costs.
"""

import math
from heapq import heappop, heappush
from typing import NamedTuple

Graph = dict[int, dict[int, float]]  # The weight between two cities. Each city's add up to 2.

MARGIN = 1e-4  # A cut that is broken by less than this is not worth a row.
COSTLY = 200  # Past this many cities, it pays to find more cuts in each round.


class Cut(NamedTuple):
    sets: tuple[frozenset[int], ...]
    limit: int
    handle: frozenset[int] | None = None  # Of a parity cut, whose odd arcs count against the sum.


def subtour_cut(cities: list[int], n: int) -> Cut:
    """k cities hold at most k - 1 arcs of a tour. The other side says the same; take the smaller."""
    side = _smaller(frozenset(cities), n)
    return Cut((side,), len(side) - 1)


def _smaller(side: frozenset[int], n: int) -> frozenset[int]:
    larger = 2 * len(side) > n or (2 * len(side) == n and 0 in side)
    return frozenset(range(n)) - side if larger else side


def components(graph: Graph, low: float = 0, high: float = 3) -> list[list[int]]:
    """The groups that are joined by weights strictly between `low` and `high`."""
    seen, groups = set(), []
    for start in graph:
        if start not in seen:
            seen.add(start)
            group = [start]
            for a in group:
                for b, weight in graph[a].items():
                    if low < weight < high and b not in seen:
                        seen.add(b)
                        group.append(b)
            groups.append(group)
    return groups


class Shrunk:
    """A copy of a graph in which cities can be merged.

    A group's `degree` is the weight that crosses its border. Each that falls below 2 gives a cut.
    """

    def __init__(self, graph: Graph) -> None:
        self.n = len(graph)
        self.graph = {a: dict(row) for a, row in graph.items()}
        self.members = {a: [a] for a in graph}
        self.degree = dict.fromkeys(graph, 2.0)
        self.cuts: list[Cut] = []

    def merge(self, a: int, b: int) -> None:
        """Make group b a part of group a."""
        graph, row = self.graph, self.graph[a]
        self.degree[a] += self.degree.pop(b) - 2 * row.pop(b, 0.0)
        for c, weight in graph.pop(b).items():
            if c != a:
                del graph[c][b]
                row[c] = graph[c][a] = row.get(c, 0.0) + weight
        self.members[a] += self.members.pop(b)
        if self.degree[a] < 2 - MARGIN and len(graph) > 1:
            self.cuts.append(subtour_cut(self.members[a], self.n))

    def merge_heavy(self, starts: list[int]) -> None:
        """Merge each of these groups with any neighbour that takes half the degree of either.

        Padberg and Rinaldi showed that some least cut keeps two such groups on one side.
        """
        graph, degree = self.graph, self.degree
        for a in starts:
            while a in graph and len(graph) > 2:
                for b, weight in graph[a].items():
                    if 2 * weight + 1e-9 >= degree[b] or 2 * weight + 1e-9 >= degree[a]:
                        self.merge(a, b)
                        break
                else:
                    break


def subtour_cuts(graph: Graph, phases: int | None = None) -> list[Cut]:
    """Cuts for the sets of cities that the solution enters and leaves less than once.

    If there is such a set, one is found, unless the search is limited to so many `phases`.
    """
    n = len(graph)
    apart = [subtour_cut(group, n) for group in components(graph) if len(group) < n]
    if apart and n <= COSTLY:
        return apart
    shrunk = Shrunk(graph)
    shrunk.merge_heavy(list(graph))
    if apart:
        return apart + shrunk.cuts
    for _ in range(phases or n):
        if len(shrunk.graph) <= 2:
            break
        # Stoer and Wagner: take the groups most tightly joined first; the last two can be merged.
        pull = dict.fromkeys(shrunk.graph, 0.0)  # Each waiting group's weight to those taken.
        queue, order, leaving = [(0.0, next(iter(pull)))], [], 0.0
        while queue:
            a = heappop(queue)[1]
            if a not in pull:
                continue
            leaving += shrunk.degree[a] - 2 * pull.pop(a)
            order.append(a)
            if pull and leaving < 2 - MARGIN:
                shrunk.cuts.append(subtour_cut([c for b in order for c in shrunk.members[b]], n))
            for b, weight in shrunk.graph[a].items():
                if b in pull:
                    pull[b] += weight
                    heappush(queue, (-pull[b], b))
        shrunk.merge(order[-2], order[-1])
        shrunk.merge_heavy([order[-2]])
    return shrunk.cuts


def comb_cuts(graph: Graph) -> list[Cut]:
    """A handle with an odd number of teeth sticking out: a tour cannot cross it an odd number of times.

    Handles are guessed from the fractional arcs, before and after merging whole paths into teeth.
    """
    n = len(graph)
    cuts = _combs(graph, {a: [a] for a in graph}, n)
    shrunk = Shrunk(graph)
    for _ in range(3):
        before = len(shrunk.graph)
        # Merging a whole arc that lies in a triangle of weight 2 keeps a whole arc in its place.
        for a in list(shrunk.graph):
            row = shrunk.graph.get(a, {})
            while len(shrunk.graph) > 6:
                b = _mergeable(shrunk.graph, a, row)
                if b is None:
                    break
                shrunk.merge(a, b)
        if len(shrunk.graph) == before:
            break
    return cuts + _combs(shrunk.graph, shrunk.members, n)


def _mergeable(graph: Graph, a: int, row: dict[int, float]) -> int | None:
    """A city that a whole arc joins to a, such that the two send a whole unit to some third city."""
    for b, weight in row.items():
        if weight > 1 - MARGIN:
            for c, other in graph[b].items():
                if c != a and other + row.get(c, 0.0) > 1 - MARGIN:
                    return b
    return None


def _combs(graph: Graph, members: dict[int, list[int]], n: int) -> list[Cut]:
    """Try as a handle each group that is held together by fractional arcs."""
    cuts, tried = [], set()
    for low in (MARGIN, 0.26, 0.4):
        for group in components(graph, low, 1 - low):
            handle = frozenset(group)
            if len(handle) < 3 or handle in tried:
                continue
            tried.add(handle)
            teeth = _teeth(graph, handle)
            # Two teeth may not share a city. Moving it across the handle's edge removes both.
            ends = [a for tooth in teeth for a in tooth]
            if shared := {a for a in ends if ends.count(a) > 1}:
                handle ^= shared
                teeth = _teeth(graph, handle)
            if len(teeth) >= 3 and len({a for tooth in teeth for a in tooth}) == 2 * len(teeth):
                sets = []
                for groups in [handle, *teeth]:
                    cities = frozenset(city for a in groups for city in members[a])
                    sets.append(_smaller(cities, n))
                cuts.append(Cut(tuple(sets), sum(map(len, sets)) - (3 * len(teeth) + 1) // 2))
    return cuts


def _teeth(graph: Graph, handle: frozenset[int]) -> list[tuple[int, int]]:
    """The odd set of arcs out of the handle that breaks its comb most; empty if none does."""
    teeth, slack = [], 0.0
    # If the teeth come out even, the arc whose weight is nearest to a half changes sides.
    nearest, spare = math.inf, (0, 0)
    for a in handle:
        for b, weight in graph[a].items():
            if b not in handle:
                if weight > 0.5:
                    teeth.append((a, b))
                slack += 1 - weight if weight > 0.5 else weight
                if abs(1 - 2 * weight) < nearest:
                    nearest, spare = abs(1 - 2 * weight), (a, b)
    if len(teeth) % 2 == 0:
        teeth = [arc for arc in teeth if arc != spare] if spare in teeth else [*teeth, spare]
        slack += nearest
    return sorted(teeth) if slack < 0.99 else []
