"""Open paths, longest tours, and arcs that must or must not be used.

Each is an ordinary tour of a changed matrix. Rules are kept by forbidding arcs, never by large
costs, so no precision is lost and the bounds stay true.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from tspkit.api.progress import Progress
from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.route import Route
from tspkit.core.tours import reversed_tour
from tspkit.files.load import problem_from

City = int | str  # A position, counted from 0, or a label.


def best_route(
    problem: Any,
    *,
    closed: bool = True,
    start: City | None = None,
    end: City | None = None,
    longest: bool = False,
    required: Iterable[tuple[City, City]] = (),
    forbidden: Iterable[tuple[City, City]] = (),
    method: str = "auto",
    time_limit: float | None = None,
    **options: Any,
) -> Route:
    """The shortest or `longest` way through every city: a tour, or an open path if not `closed`.

    A city is a label, as a string, or a position. Arcs are (from, to) pairs, and have a direction
    even if the costs are symmetric. The other arguments are those of `solve`.

    >>> best_route([[None, 1, 5], [4, None, 2], [3, 6, None]], closed=False, start="2")
    An open path of 5, proved optimal
    2 → 3 → 1
    """
    problem = problem_from(problem)
    n = problem.n
    first = None if start is None else position(problem, start)
    last = None if end is None else position(problem, end)
    if closed and last is not None:
        raise InputError("A tour ends where it starts. For a path with an end, give closed=False.")
    if first is not None and first == last and n > 1:
        raise InputError("A path cannot end where it starts. For a tour, give closed=True.")

    sign = -1 if longest else 1  # The longest tour is the shortest one of the negated costs.
    costs = np.where(problem.costs < np.inf, sign * problem.costs, np.inf)
    for arc in _arcs(problem, forbidden):
        costs[arc] = np.inf
    needed = _arcs(problem, required)
    labels = list(problem.labels)
    if not closed:
        reversible = not needed and bool((costs == costs.T).all())
        costs = _with_dummy(costs, first, last, both_ways=reversible)
        labels.append(_unused_label(problem))
    _require(costs, needed, problem)
    changed = Problem(costs, labels)

    def in_order(tour: list[int]) -> list[int]:
        """The stops of a tour of the changed problem, from the start and without the dummy city."""
        if changed.symmetric:  # Of two directions that tie, always give the same one.
            tour = min(tour, reversed_tour(tour))
        dummy = n
        if not closed:
            begin = tour.index(dummy)
        else:
            begin = tour.index(0 if first is None else first)
        stops = [city for city in tour[begin:] + tour[:begin] if city != dummy]
        if first is not None and stops[0] != first:  # The path was found backwards.
            stops.reverse()
        return stops

    def in_words(tour: list[int]) -> str:
        return Route(problem, in_order(tour), closed=closed).route

    progress = Progress(options.pop("progress", None), in_words, sign)
    try:
        result = solve(changed, method, time_limit, progress=progress, **options)
    except InfeasibleError:
        if closed:
            raise
        raise InfeasibleError("No path visits every city by allowed arcs alone.") from None
    return Route(
        problem,
        stops=in_order(result.tour) if result.tour else [],
        closed=bool(closed),
        proved=result.status == "optimal",
        # Adding 0.0 turns -0.0 into 0.0.
        bound=None if result.lower_bound is None else sign * result.lower_bound + 0.0,
        notes=result.notes,
        interrupted="interrupted" in result.details,
    )


def _unused_label(problem: Problem) -> str:
    label = "(rest)"
    while label in problem.labels:
        label += "'"
    return label


def position(problem: Problem, city: City) -> int:
    """The position of a city that is given by label or by position."""
    (found,) = problem.cities(city) if isinstance(city, str) else problem.checked([city])
    return found


def _arcs(problem: Problem, pairs: Any) -> list[Arc]:
    """Check the user's (from, to) pairs of cities, and return them as pairs of positions."""
    not_pairs = InputError(f'Give arcs as a list of pairs, such as [("A", "B")], not {pairs!r}.')
    if not isinstance(pairs, Iterable):
        raise not_pairs
    arcs = []
    for pair in pairs:
        if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
            raise not_pairs
        i, j = (position(problem, city) for city in pair)
        if i == j:
            raise InputError(f"An arc joins two cities, not {problem.labels[i]} to itself.")
        arcs.append((i, j))
    return arcs


def _require(costs: Matrix, arcs: list[Arc], problem: Problem) -> None:
    """Leave each arc as the only way out of its row and into its column."""
    for i, j in arcs:
        cost = costs[i, j]
        if cost == np.inf:
            raise InfeasibleError(
                f"The arc from {problem.labels[i]} to {problem.labels[j]} is required, but it is "
                "forbidden, or shares its start or its end with another required arc."
            )
        costs[i, :] = costs[:, j] = np.inf
        costs[i, j] = cost


def _with_dummy(costs: Matrix, first: int | None, last: int | None, *, both_ways: bool) -> Matrix:
    """Add a dummy city, so that a path becomes a tour that returns to its start through the dummy.

    The dummy's arcs cost nothing. If the path must start at `first`, the dummy leads only there. If
    it must end at `last`, only that city leads to the dummy. `both_ways` says that a path may as
    well be found backwards.
    """
    costs = np.pad(costs, (0, 1))
    if first is not None:
        costs[-1, :] = np.inf
        costs[-1, first] = 0
    if last is not None:
        costs[:, -1] = np.inf
        costs[last, -1] = 0
    if both_ways and first is not None and last is not None:
        costs = np.minimum(costs, costs.T)  # Symmetric problems are solved much faster.
    return costs
