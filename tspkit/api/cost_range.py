"""What-if: how far one cost can move before the best tour changes."""

import math
from dataclasses import dataclass
from typing import Any

from tspkit.api.routes import City, best_route, position
from tspkit.core.costs import Arc
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.names import IN_A_SENTENCE, short_names
from tspkit.core.problem import Problem
from tspkit.core.route import Route
from tspkit.core.text import number
from tspkit.core.tours import tour_arcs
from tspkit.files.load import problem_from


@dataclass(frozen=True, repr=False)
class CostRange:
    """`tour` stays optimal while the arc costs from `low` to `high`, all else being as it is.

    Past the finite end, `rival` is shorter. With no rival, no cost can change the answer.
    """

    problem: Problem
    arc: Arc
    both_ways: bool
    tour: list[int]
    rival: list[int] | None
    low: float
    high: float

    @property
    def cost(self) -> float:
        return float(self.problem.costs[self.arc])

    @property
    def name(self) -> str:
        ends = short_names([self.problem.labels[city] for city in self.arc], IN_A_SENTENCE)
        return (" ↔ " if self.both_ways else " → ").join(ends)

    def length(self, tour: list[int], cost: float) -> float:
        """A tour's length if the arc had this cost."""
        changed = (self.arc, self.arc[::-1]) if self.both_ways else (self.arc,)
        return math.fsum(cost if a in changed else self.problem.costs[a] for a in tour_arcs(tour))

    def __repr__(self) -> str:
        now = "is forbidden" if self.cost == math.inf else f"costs {number(self.cost)}"
        if self.rival is None:
            return f"{self.name} {now}. The best tour stays best whatever it costs."
        if self.high < math.inf:
            verdict = f"uses it, and stays best up to {number(self.high)}"
        else:
            verdict = f"avoids it, and stays best down to {number(self.low)}"
        return f"{self.name} {now}. The best tour {verdict}."


def cost_range(
    problem: Any,
    start: City,
    end: City,
    *,
    both_ways: bool | None = None,
    time_limit: float | None = None,
) -> CostRange:
    """The costs of the arc from `start` to `end` at which the best tour stays best.

    A city is a label, as a string, or a position. With `both_ways`, the default if the problem is
    symmetric, the way back changes too. A range needs two or three proofs: if one takes more than
    `time_limit` seconds, that is a TimeoutError.

    >>> cost_range([[None, 1, 5], [4, None, 2], [3, 6, None]], "1", "2")
    1 → 2 costs 1. The best tour uses it, and stays best up to 10.
    """
    problem = problem_from(problem)
    i, j = position(problem, start), position(problem, end)
    if i == j:
        raise InputError(f"An arc joins two cities, not {problem.labels[i]} to itself.")
    both_ways = problem.symmetric if both_ways is None else bool(both_ways)
    if both_ways and problem.costs[i, j] != problem.costs[j, i]:
        raise InputError("both_ways needs an arc that costs the same in both directions.")
    arcs = [(i, j), (j, i)] if both_ways else [(i, j)]

    def best(costs: Problem, **rules: Any) -> Route | None:
        return _proved_route(costs, time_limit, **rules)

    tour = best(problem)
    if tour is None:
        raise InfeasibleError("No tour exists, so there is no best tour to keep.")
    # The tours that use the arc all move together, and the others do not move at all. So only the
    # best of the other kind can ever overtake this one.
    used = any(arc in tour.arcs for arc in arcs)
    if used:
        candidates = [best(problem, forbidden=arcs)]
    else:
        free = problem.with_costs(dict.fromkeys(arcs, 0))
        directions = arcs[:1] if problem.symmetric else arcs
        candidates = [best(free, required=[arc]) for arc in directions]
    rivals = [route for route in candidates if route is not None]
    if not rivals:
        return CostRange(problem, (i, j), both_ways, tour.stops, None, -math.inf, math.inf)
    rival = min(rivals, key=lambda route: route.length or 0)

    now = float(problem.costs[i, j])  # Rounding in a tie must not put it outside its own range.
    if used:
        low, high = -math.inf, max(now, _break_even(problem, arcs, using=tour, avoiding=rival))
    else:
        low, high = min(now, _break_even(problem, arcs, using=rival, avoiding=tour)), math.inf
    return CostRange(problem, (i, j), both_ways, tour.stops, rival.stops, low, high)


def _proved_route(problem: Problem, time_limit: float | None, **rules: Any) -> Route | None:
    """The optimal tour under these rules, or None if they allow no tour."""
    try:
        route = best_route(problem, time_limit=time_limit, progress=False, **rules)
    except InfeasibleError:
        return None
    if route.interrupted:
        raise KeyboardInterrupt
    if not route.proved and time_limit is None:
        raise InputError(f"No range could be proved. {' '.join(route.notes)}")
    if not route.proved:
        raise TimeoutError(f"No range was proved within {time_limit} seconds.")
    return route


def _break_even(problem: Problem, arcs: list[Arc], *, using: Route, avoiding: Route) -> float:
    """The cost of the arc at which the tour that uses it is as long as the tour that avoids it."""
    whole_rival = [problem.costs[arc] for arc in avoiding.arcs]
    less_the_other_arcs = [-problem.costs[arc] for arc in using.arcs if arc not in arcs]
    return math.fsum(whole_rival + less_the_other_arcs)
