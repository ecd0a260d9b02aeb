"""Finding cuts: rules that every tour obeys, and that a fractional solution breaks.

A cut says that the arcs inside its sets of cities, added up set by set, come to no more than its
limit. Direction plays no part, so the same cuts serve symmetric and asymmetric costs.
"""

import math
from heapq import heappop, heappush
from typing import NamedTuple

# graph[a][b] is the weight between two cities: how much the solution uses the arcs between them.
# The weights at each city add up to 2. An arc is called whole if its weight is 1.
Graph = dict[int, dict[int, float]]

MARGIN = 1e-4  # A cut that is broken by less than this is not worth a row.
COSTLY = 200  # Past this many cities, it pays to find more cuts in each round.
MERGING_PASSES = 3  # The search for combs goes over the graph this often to merge whole arcs.
FEWEST_FOR_A_COMB = 6  # A comb has at least three teeth, each with two cities of its own.
# A handle is guessed from the arcs whose weights are further than one of these from both 0 and 1.
HANDLE_THRESHOLDS = (MARGIN, 0.26, 0.4)


class Cut(NamedTuple):
    sets: tuple[frozenset[int], ...]
    limit: int
    handle: frozenset[int] | None = None  # Of a parity cut, whose odd arcs count against the sum.


def subtour_cut(cities: list[int], n: int) -> Cut:
    """Make the cut that says that these k cities hold at most k - 1 arcs of a tour.

    The cut on all the other cities rules out the same solutions, so the smaller side is used.
    """
    side = _smaller(frozenset(cities), n)
    return Cut((side,), len(side) - 1)


def _smaller(side: frozenset[int], n: int) -> frozenset[int]:
    """Return these cities or all the others, whichever are fewer. A tie leaves out city 0."""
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
        # The weight between a and b crossed both of their borders, and now crosses neither.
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
    """Find cuts for the sets of cities that the solution enters and leaves less than once.

    If there is such a set, one is found, unless the search is limited to so many `phases`.
    """
    n = len(graph)
    # If the solution falls apart, each of its components gives a cut with no further search.
    component_cuts = [subtour_cut(group, n) for group in components(graph) if len(group) < n]
    if component_cuts and n <= COSTLY:
        return component_cuts
    shrunk = Shrunk(graph)
    shrunk.merge_heavy(list(graph))
    if component_cuts:
        return component_cuts + shrunk.cuts
    for _ in range(phases or n):
        if len(shrunk.graph) <= 2:
            break
        _stoer_wagner_phase(shrunk)
    return shrunk.cuts


def _stoer_wagner_phase(shrunk: Shrunk) -> None:
    """Take the groups one by one, always the one most tightly joined to those already taken.

    Whenever less than 2 crosses the border of the taken groups, they give a cut. Stoer and Wagner
    showed that the lightest border between the last two groups is that of the last group alone.
    That border has been checked, so the two are merged, and the next phase has a smaller graph.
    """
    pull = dict.fromkeys(shrunk.graph, 0.0)  # Each waiting group's weight to those taken.
    first_group = next(iter(pull))
    queue = [(0.0, first_group)]  # Pulls are negated here, so that the strongest comes out first.
    taken = []
    border = 0.0  # The weight between the taken groups and the waiting ones.
    while queue:
        _, a = heappop(queue)
        if a not in pull:  # A group is queued again whenever its pull grows, so this entry is old.
            continue
        border += shrunk.degree[a] - 2 * pull.pop(a)
        taken.append(a)
        if pull and border < 2 - MARGIN:
            cities = [city for group in taken for city in shrunk.members[group]]
            shrunk.cuts.append(subtour_cut(cities, shrunk.n))
        for b, weight in shrunk.graph[a].items():
            if b in pull:
                pull[b] += weight
                heappush(queue, (-pull[b], b))
    shrunk.merge(taken[-2], taken[-1])
    shrunk.merge_heavy([taken[-2]])


def comb_cuts(graph: Graph) -> list[Cut]:
    """Find combs that the solution breaks. Some may be missed.

    A comb is a set of cities called the handle, and an odd number of sets called teeth, each partly
    inside the handle and partly outside. A tour crosses the handle's border an even number of times,
    so it cannot cross just once in each tooth. A fractional solution can.

    Each tooth is guessed as a single arc. That is done twice: in the graph as it is, and after
    merging cities, when one arc can stand for a larger tooth.
    """
    n = len(graph)
    plain_combs = _combs(graph, {a: [a] for a in graph}, n)
    shrunk = _with_whole_arcs_merged(graph)
    return plain_combs + _combs(shrunk.graph, shrunk.members, n)


def _with_whole_arcs_merged(graph: Graph) -> Shrunk:
    """Merge the ends of each whole arc, so long as that leaves another whole arc in its place."""
    shrunk = Shrunk(graph)
    for _ in range(MERGING_PASSES):
        size_before = len(shrunk.graph)
        for a in list(shrunk.graph):
            row = shrunk.graph.get(a, {})  # City a may have been merged into another by now.
            while len(shrunk.graph) > FEWEST_FOR_A_COMB:
                b = _mergeable(shrunk.graph, a, row)
                if b is None:
                    break
                shrunk.merge(a, b)
        if len(shrunk.graph) == size_before:
            break
    return shrunk


def _mergeable(graph: Graph, a: int, row: dict[int, float]) -> int | None:
    """A city that a whole arc joins to a, such that the two send a whole unit to some third city."""
    for b, weight in row.items():
        if weight > 1 - MARGIN:
            for c, other in graph[b].items():
                if c != a and other + row.get(c, 0.0) > 1 - MARGIN:
                    return b
    return None


def _combs(graph: Graph, members: dict[int, list[int]], n: int) -> list[Cut]:
    """Try as a handle each group that is held together by fractional arcs.

    `members` lists the real cities, of which there are n, that each city of the graph stands for.
    """
    cuts, tried = [], set()
    for threshold in HANDLE_THRESHOLDS:
        for group in components(graph, low=threshold, high=1 - threshold):
            handle = frozenset(group)
            if len(handle) < 3 or handle in tried:
                continue
            tried.add(handle)
            teeth = _teeth(graph, handle)
            # Two teeth may not share a city. Moving it across the handle's border removes both.
            shared = _shared_cities(teeth)
            if shared:
                handle ^= shared
                teeth = _teeth(graph, handle)
            if len(teeth) >= 3 and not _shared_cities(teeth):
                cuts.append(_comb_cut(handle, teeth, members, n))
    return cuts


def _shared_cities(teeth: list[tuple[int, int]]) -> set[int]:
    """The cities that lie in more than one tooth."""
    ends = [city for tooth in teeth for city in tooth]
    return {city for city in ends if ends.count(city) > 1}


def _comb_cut(
    handle: frozenset[int], teeth: list[tuple[int, int]], members: dict[int, list[int]], n: int
) -> Cut:
    """Write a comb as a cut on the real cities.

    A tour crosses the borders of the handle and its t teeth at least 3t + 1 times in all. A set holds
    as many arcs as it has cities, less half of the crossings of its border. That gives the limit.
    """
    sets = []
    for groups in [handle, *teeth]:
        cities = frozenset(city for group in groups for city in members[group])
        sets.append(_smaller(cities, n))
    fewest_crossings = 3 * len(teeth) + 1
    return Cut(tuple(sets), limit=sum(map(len, sets)) - fewest_crossings // 2)


def _teeth(graph: Graph, handle: frozenset[int]) -> list[tuple[int, int]]:
    """Choose an odd number of the arcs out of the handle as teeth, so as to break the comb most.

    The comb's slack is what its teeth lack of being whole, plus the weight of the other arcs out of
    the handle. The comb is broken if that is less than 1. If no choice breaks it, the list is empty.
    """
    teeth, slack = [], 0.0
    # An arc adds least slack as a tooth if its weight is over a half. If that gives an even number
    # of teeth, one arc must switch, and the arc whose weight is nearest to a half costs least.
    switch_cost, arc_to_switch = math.inf, (0, 0)
    for a in handle:
        for b, weight in graph[a].items():
            if b in handle:
                continue
            if weight > 0.5:
                teeth.append((a, b))
                slack += 1 - weight
            else:
                slack += weight
            if abs(1 - 2 * weight) < switch_cost:
                switch_cost, arc_to_switch = abs(1 - 2 * weight), (a, b)
    if len(teeth) % 2 == 0:
        if arc_to_switch in teeth:
            teeth.remove(arc_to_switch)
        else:
            teeth.append(arc_to_switch)
        slack += switch_cost
    return sorted(teeth) if slack < 0.99 else []
