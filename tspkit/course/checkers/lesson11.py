"""The checkers of lesson 11, Your own problem."""

import math
from collections.abc import Mapping
from itertools import pairwise, permutations
from typing import Any

import numpy as np

from tspkit import InfeasibleError, Problem, Table, assign, best_route, cost_range, load, solve
from tspkit.core.costs import Matrix
from tspkit.core.results import Assignment, Result
from tspkit.core.route import Route
from tspkit.core.text import listing, number
from tspkit.core.tours import total_cost
from tspkit.course.exercises import (
    Wrong,
    as_cities,
    as_list,
    as_matrix,
    as_tour,
    call,
    expect,
    need,
)
from tspkit.course.timetables import layover

TUBS = Table(
    [[62, 78, 50, 71], [71, 84, 61, None], [87, 92, 70, 81]], ["Red", "Blue", "Green"], list("ABCD")
)

# Exercise 7: when each flight leaves and lands, and the least rest, in hours.
FROM_CHENNAI = {"C1": (12.5, 15.0), "C2": (16.0, 18.5), "C3": (22.5, 1.0)}
FROM_KOLKATA = {"K1": (7.5, 10.0), "K2": (18.5, 21.0), "K3": (21.0, 23.5)}
REST = 6


def exercise_1(answer: Any) -> str:
    """The problem of the site, read with the right decimal mark and in both directions."""
    need(isinstance(answer, Problem), "Give the problem that tspkit.parse returns.")
    need(answer.labels == ("Dock", "Oven", "Store", "Lab"), "Keep the four names as they are.")
    need(abs(answer.costs[1, 0]) != 1.25, "The oven is not 1.25 metres from the dock.")
    need(
        answer.symmetric,
        "The way from Dock to Oven is forbidden here. Those dashes mean 'see below'.",
    )
    metres = answer.costs[np.tril_indices(4, -1)].tolist()
    need(metres == [1250, 800, 1100, 2050, 950, 1400], "Keep the distances as they are.")
    return f"The best round is {number(solve(answer).length)} metres."


def exercise_2(answer: Any) -> str:
    """The shortest path through all the shops, from the Factory to the Park."""
    shops = load("deliveries")
    stops = as_cities(_stops(answer), shops)
    need(
        len(stops) < 2 or stops[0] != stops[-1],
        "That is a tour, but the van does not go back to the factory.",
    )
    route = Route(shops, stops, closed=False)
    need(route.labels[:1] == ["Factory"], "The van must start at the Factory.")
    need(route.labels[-1] == "Park", "The van must end at the Park.")
    # The dynamic programme needs no library but NumPy, and is quick at this size.
    best = best_route(shops, closed=False, start="Factory", end="Park", method="held-karp")
    length = _length(route)
    need(length <= _length(best) + 1e-9, f"That is {length:.1f} km, and there is a shorter way.")
    return f"That is {length:.1f} km, and no such path is shorter."


def exercise_3(answer: Any) -> str:
    """The cost of Mint to Mango at which the rival ties with the best plan."""
    found = cost_range(load("ice-cream"), "Mint", "Mango")
    assert found.rival is not None
    extra = found.length(found.rival, found.cost) - found.length(found.tour, found.cost)
    slips = {
        extra: "That is how far the cost must fall. Where does it then stand?",
        found.cost + extra: "The best tour avoids this arc, so making it dearer changes nothing.",
    }
    expect(answer, found.low, "By how much does the tour with the arc lose today?", slips)
    return "Below that, the rival is the better plan."


def exercise_4(answer: Any) -> str:
    """A function that adds the dummy city, tried from every start on three small problems."""
    rng = np.random.default_rng(11)
    for n in (3, 4, 5):
        costs = rng.integers(1, 20, (n, n)).astype(float)
        np.fill_diagonal(costs, math.inf)
        for start in range(n):
            bigger = as_matrix(call(answer, costs, start), (n + 1, n + 1), "The new matrix")
            _check_dummy(costs, start, Problem(bigger))
    return "Its best tour is the best path from the start, in every trial."


def _check_dummy(costs: Matrix, start: int, with_dummy: Problem) -> None:
    """Make sure that the best tour through the dummy is the best path from `start`."""
    n = len(costs)
    # No path from the start uses an arc into it, so an answer may change that column.
    unchanged = np.delete(with_dummy.costs[:n, :n] == costs, start, axis=1)
    need(unchanged.all(), "Keep the old costs, and put the dummy last.")
    try:
        result = solve(with_dummy)
    except InfeasibleError:
        raise Wrong("Your matrix has no tour. The dummy needs a way in and a way out.") from None
    after = dict(result.arcs)[n]
    need(after == start, f"With start={start}, the best tour goes from the dummy to {after}.")
    paths = (path for path in permutations(range(n)) if path[0] == start)
    least = min(total_cost(costs, pairwise(path)) for path in paths)
    need(
        result.length == least,
        f"With start={start}, the best tour of your matrix costs {number(result.length)}, but "
        f"the best path costs {number(least)}. The path may end anywhere, at no cost.",
    )


def exercise_5(answer: Any) -> str:
    """The best plan in which Mint and Berry are neighbours."""
    flavours = load("ice-cream")
    route = Route(flavours, as_tour(_stops(answer), flavours))
    mint, berry = flavours.cities("Mint", "Berry")
    orders = [(mint, berry), (berry, mint)]
    need(any(arc in route.arcs for arc in orders), "Mint and Berry must be next to each other.")
    least = min(_length(best_route(flavours, required=[arc])) for arc in orders)
    need(
        route.length == least,
        f"That takes {number(route.length)} minutes, and less is possible. Did you try both orders?",
    )
    return f"The rule costs {number(least - _length(solve(flavours)))} minutes a week."


def exercise_6(answer: Any) -> str:
    """The pairing of crews and machines that fills the most tubs."""
    if isinstance(answer, Assignment):
        need(answer.source.costs.shape == TUBS.costs.shape, "That answer is for another table.")
        answer = answer.pairs
    elif isinstance(answer, Mapping):
        answer = answer.items()
    cells = []
    for pair in as_list(answer, count=3):
        crew, machine = as_list(pair, "A pair", 2)
        cells.append((_position(crew, TUBS.rows), _position(machine, TUBS.columns)))
    need(len({i for i, _ in cells}) == 3, "Each crew takes one machine.")
    need(len({j for _, j in cells}) == 3, "Two crews cannot share a machine.")
    total = total_cost(TUBS.costs, cells)
    need(total < math.inf, "The Blue crew may not use D.")
    fewest = assign(TUBS).cost
    most = assign(TUBS, maximize=True).cost
    assert fewest is not None and most is not None
    slips = {fewest: "Those are the fewest tubs. Give maximize=True."}
    expect(total, most, "Another pairing fills more tubs.", slips)
    return f"They fill {number(total)} tubs an hour."


def _position(name: Any, names: tuple[str, ...]) -> int:
    """The position of a crew or machine that is given by its name, or already by its position."""
    known = {}
    for position, each in enumerate(names):
        known[each] = position
        known[str(position)] = position
    need(str(name) in known, f"{name!r} is not one of {listing(names)}. The crew comes first.")
    return known[str(name)]


def exercise_7(answer: Any) -> str:
    """The pairs of flights, each with its base, that make the total layover least."""
    crews = [_crew(item) for item in as_list(answer, count=3)]
    need(len({c for c, _, _ in crews}) == 3, "Each flight from Chennai belongs to just one pair.")
    need(len({k for _, k, _ in crews}) == 3, "Each flight from Kolkata belongs to just one pair.")
    total = 0.0
    for c, k, base in crews:
        hours = _layovers(c, k)
        need(
            hours[base] == min(hours.values()),
            f"Based in {base}, the crew of {c} and {k} waits {number(hours[base])} hours, and the "
            f"other base does better. Remember that a wait of under {REST} hours grows by 24.",
        )
        total += hours[base]
    shorter = [[min(_layovers(c, k).values()) for k in FROM_KOLKATA] for c in FROM_CHENNAI]
    need(
        total == assign(shorter).cost,
        f"Those layovers come to {number(total)} hours, and other pairs need less. A wait of "
        f"exactly {REST} hours is allowed, and a shorter one grows by 24.",
    )
    return f"The layovers come to {number(total)} hours, and no plan needs less."


def _crew(item: Any) -> tuple[str, str, str]:
    """Pick out the flight from Chennai, the flight from Kolkata and the base, in any order."""
    names = {str(name).strip().title() for name in as_list(item, "Each pair, with its base,", 3)}
    from_chennai = names.intersection(FROM_CHENNAI)
    from_kolkata = names.intersection(FROM_KOLKATA)
    bases = names.intersection(["Chennai", "Kolkata"])
    need(
        from_chennai and from_kolkata and bases,
        'Give a flight from each city and a base, such as ("C1", "K1", "Chennai").',
    )
    return from_chennai.pop(), from_kolkata.pop(), bases.pop()  # Each set has just one name.


def _layovers(from_chennai: str, from_kolkata: str) -> dict[str, float]:
    """The layover of a pair of flights, for each city in which its crew might be based."""
    c_leaves, c_lands = FROM_CHENNAI[from_chennai]
    k_leaves, k_lands = FROM_KOLKATA[from_kolkata]
    return {
        "Chennai": layover(c_lands, k_leaves, REST),
        "Kolkata": layover(k_lands, c_leaves, REST),
    }


def _stops(answer: Any) -> Any:
    """The stops of a route or a result, in words. Any other answer is left as it is."""
    return answer.route if isinstance(answer, Route | Result) else answer


def _length(plan: Route | Result) -> float:
    """The length of a plan that is known to exist."""
    assert plan.length is not None
    return plan.length
