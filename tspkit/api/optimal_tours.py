"""Every optimal tour, and which of them are only another one driven backwards."""

from typing import Any

from tspkit.api.solve import proved_optimum
from tspkit.core.display import ShownAsHtml
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.run import Run, Stop
from tspkit.core.tours import cycles, reversed_tour, tour_length
from tspkit.files.load import problem_from
from tspkit.papers.branch_and_bound import by_falling_theta, partition
from tspkit.papers.relaxation import Relaxation

MAX_SUBSETS = 300_000


class OptimalTours(list[list[int]], ShownAsHtml):
    """A sorted list of tours, all `length` long. It is `complete` unless a limit was reached."""

    problem: Problem
    length: float
    complete: bool

    @property
    def distinct(self) -> list[list[int]]:
        """The tours, less each one that is the reverse of an earlier one."""
        listed = set(map(tuple, self))
        distinct = []
        for tour in self:
            reverse = reversed_tour(tour)
            reverse_came_earlier = reverse < tour and tuple(reverse) in listed
            if not reverse_came_earlier:
                distinct.append(tour)
        return distinct


def optimal_tours(problem: Any, limit: int = 1_000) -> OptimalTours:
    """Every optimal tour, in both directions where both are optimal.

    Gives at most `limit` tours and searches at most 300,000 subsets; `.complete` says whether
    that was enough. `.distinct` leaves out reversed twins.

    >>> tours = optimal_tours([[0, 1, 2], [1, 0, 3], [2, 3, 0]])
    >>> list(tours), tours.distinct
    ([[0, 1, 2], [0, 2, 1]], [[0, 1, 2]])
    """
    problem = problem_from(problem)
    if not isinstance(limit, int) or limit < 1:
        raise InputError(f"limit must be a whole number, 1 or more, not {limit!r}.")
    best, length = proved_optimum(problem)
    found = {tuple(best)}
    complete = True
    try:
        if problem.n > 2:
            _collect(Run(problem), best, found, limit)
    except Stop:
        complete = False
    tours = OptimalTours(sorted(map(list, found))[:limit])
    tours.problem, tours.length, tours.complete = problem, length, complete
    return tours


def _collect(run: Run, best: list[int], found: set[tuple[int, ...]], limit: int) -> None:
    """Add to `found` every tour that ties with `best`. Raise Stop if a limit is reached first.

    This is branch and bound, depth first. But a subset whose assignment is a tour is split like any
    other, because it may hold more tours of the same length.
    """
    run.offer(best)
    # The ceiling is just above the optimum, so that tours which tie are kept despite rounding error.
    size = tour_length(abs(run.costs), best)
    margin = 0.5 if run.integral else 1e-12 * size + 1e-300  # It is positive even if size is 0.
    ceiling = run.length + margin
    relaxation = Relaxation(run.costs)
    relaxation.drop_arcs(ceiling)
    stack = [relaxation.root]
    for _ in range(MAX_SUBSETS):
        if not stack:
            return
        subset = stack.pop()
        if not (subset.solved or relaxation.solve(subset, ceiling)):
            continue
        loops = cycles(subset.successor)
        if len(loops) == 1:
            found.add(tuple(loops[0]))
            if run.symmetric:
                found.add(tuple(reversed_tour(loops[0])))
            if len(found) > limit:
                raise Stop
        # Split on the loop with the fewest free arcs, as that makes the fewest children.
        arcs = min(map(subset.free_arcs, loops), key=len)
        if arcs:
            theta = dict(zip(arcs, relaxation.thetas(subset, arcs), strict=True))
            children = partition(subset, by_falling_theta(arcs, theta, ranks={}), theta)
            stack += [child for child in children if child.cost < ceiling]
    raise Stop
