"""Tours, subtours, and how many there are."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

from tspkit.core.costs import Arc, Matrix


def tour_arcs(tour: Sequence[int]) -> list[Arc]:
    """The arcs of a tour or subtour, the way home included.

    >>> tour_arcs([0, 2, 1])
    [(0, 2), (2, 1), (1, 0)]
    """
    return list(zip(tour, [*tour[1:], *tour[:1]], strict=True)) if len(tour) > 1 else []


def total_cost(costs: Matrix, arcs: Iterable[Arc]) -> float:
    return math.fsum(costs.item(arc) for arc in arcs)


def tour_length(costs: Matrix, tour: Sequence[int]) -> float:
    return total_cost(costs, tour_arcs(tour))


def subtours(arcs: Iterable[Arc]) -> list[list[int]]:
    """The closed loops among the arcs, each from its lowest city. Open paths are left out.

    >>> subtours([(0, 1), (1, 0), (3, 2), (2, 3), (4, 5)])
    [[0, 1], [2, 3]]
    """
    successor = dict(sorted(arcs))
    loops = []
    for start in list(successor):
        city, loop = start, []
        while city in successor:
            loop.append(city)
            city = successor.pop(city)
        if loop and city == start:
            loops.append(loop)
    return loops


def cycles(successor: Sequence[int]) -> list[list[int]]:
    """The subtours of a complete assignment, given as each city's successor."""
    seen = [False] * len(successor)
    loops = []
    for start in range(len(successor)):
        if not seen[start]:
            city, loop = start, []
            while not seen[city]:
                seen[city] = True
                loop.append(city)
                city = successor[city]
            loops.append(loop)
    return loops


def from_first_city(tour: Sequence[int]) -> list[int]:
    """The same round, written from its lowest city."""
    start = tour.index(min(tour))
    return [*tour[start:], *tour[:start]]


def reversed_tour(tour: Sequence[int]) -> list[int]:
    """The same round the other way, from the same city.

    >>> reversed_tour([0, 1, 2, 3])
    [0, 3, 2, 1]
    """
    return [tour[0], *reversed(tour[1:])]


def all_tours(n: int) -> Iterator[list[int]]:
    """Every tour of n cities, written from city 0.

    >>> list(all_tours(3))
    [[0, 1, 2], [0, 2, 1]]
    """
    return ([0, *rest] for rest in itertools.permutations(range(1, n)))


def count_tours(n: int) -> int:
    """(n - 1)!, counting the two directions of a round as two tours.

    >>> count_tours(5)
    24
    """
    return math.factorial(n - 1)


def count_non_tours(n: int) -> int:
    """Assignments that avoid the diagonal and yet fall into subtours.

    >>> count_non_tours(5)
    20
    """
    # An assignment that avoids the diagonal is a derangement, and D(k) = k D(k - 1) ± 1.
    derangements = 1
    for k in range(1, n + 1):
        derangements = k * derangements + (-1) ** k
    return derangements - count_tours(n) if n > 1 else 0
