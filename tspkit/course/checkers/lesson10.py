"""The checkers of lesson 10, Past the papers."""

from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from tspkit import Problem, solve
from tspkit.core import assignment_bound
from tspkit.core.geometry import distances
from tspkit.core.text import number
from tspkit.course.exercises import as_cities, as_matrix, as_number, call, expect, need

# How much of each edge the answer in exercise 3 uses. Cities are given by their labels.
AMOUNTS = dict.fromkeys([(1, 2), (2, 3), (5, 6), (6, 7), (4, 8)], 1.0)
AMOUNTS |= dict.fromkeys([(1, 3), (1, 4), (3, 4), (5, 7), (5, 8), (7, 8)], 0.5)


@cache
def _shares() -> dict[str, float]:
    """The assignment bound, as a share of a good tour, on one problem of each kind."""
    rng = np.random.default_rng(0)
    streets = rng.random((150, 2))
    towns = np.repeat(rng.random((10, 2)), 15, axis=0) + streets / 100
    jumble = rng.random((150, 150))
    kinds = {"jumble": jumble, "streets": distances(streets), "towns": distances(towns)}
    shares = {}
    for kind, costs in kinds.items():
        good_tour = solve(costs, "patching", improve=True)
        assert good_tour.length is not None
        shares[kind] = assignment_bound(costs) / good_tour.length
    return shares


def exercise_1(answer: Any) -> str:
    """The kind of problem on which the assignment bound is weakest."""
    kind = str(answer).strip().lower()
    shares = _shares()
    need(kind in shares, 'Answer "towns", "streets" or "jumble".')
    facts = f"On one such problem, the bound was {shares[kind]:.0%} of a good tour."
    advice = "On another kind it does worse. Which has cheap loops that lie far apart?"
    need(shares[kind] == min(shares.values()), f"{facts} {advice}")
    return facts


def exercise_2(answer: Any) -> str:
    """The largest reduced cost in a tour that beats the incumbent."""
    bound = 1640
    incumbent = 1652
    slips = {
        float(incumbent - bound): "A tour with that arc could equal the incumbent, not beat it."
    }
    expect(answer, incumbent - 1 - bound, "A tour costs the bound plus its reduced costs.", slips)
    return "Every arc with a larger reduced cost can go."


def exercise_3(answer: Any) -> str:
    """Any group whose border carries less than 2."""
    group = {city + 1 for city in as_cities(answer, Problem(np.zeros((8, 8))))}
    need(0 < len(group) < 8, "A group must have some of the eight cities, but not all.")
    border = sum(x for (a, b), x in AMOUNTS.items() if (a in group) != (b in group))
    need(border < 2, f"The border of that group has {number(border)}, so its cut is not broken.")
    return f"Its border has only {number(border)}."


def exercise_4(answer: Any) -> str:
    """A function that prices a 2-opt move, tried on every stretch of one asymmetric tour."""
    problem = Problem(np.random.default_rng(0).integers(1, 50, (6, 6)))
    costs = problem.costs
    tour = [0, 3, 1, 5, 2, 4]
    for i, j in combinations(range(1, 6), 2):
        said = as_number(call(answer, costs, tour, i, j), "Its result")
        turned = _turned(tour, i, j)
        right = problem.length(turned) - problem.length(tour)
        before, first, last, after = tour[i - 1], tour[i], tour[j - 1], tour[j]
        old_ends = costs[before, first] + costs[last, after]
        new_ends = costs[before, last] + costs[first, after]
        fault = f"Turning {tour} into {turned} adds {number(right)}, not {number(said)}."
        if said == new_ends - old_ends:
            fault += " You left out the arcs inside the stretch."
        elif said == -right:
            fault += " Give the new length less the old."
        need(said == right, fault)
    return "It is right for every stretch of an asymmetric tour."


def exercise_5(answer: Any) -> str:
    """Six cities on which 2-opt is stuck at the tour 1, 2, ..., 6, although a better one exists."""
    problem = Problem(as_matrix(answer, (6, 6)))
    need(problem.symmetric, "The costs must be the same in both directions.")
    tour = list(range(6))
    length = problem.length(tour)
    need(length < np.inf, "The tour 1 → 2 → 3 → 4 → 5 → 6 → 1 must be allowed.")
    for i, j in combinations(range(1, 7), 2):
        turned = _turned(tour, i, j)
        need(problem.length(turned) >= length, f"2-opt escapes, to {problem.route(turned)}.")
    optimum = solve(problem).length
    assert optimum is not None
    need(optimum < length, "No move helps, but only because that tour is optimal.")
    return f"2-opt is stuck at {number(length)}, and the optimum is {number(optimum)}."


def _turned(tour: list[int], i: int, j: int) -> list[int]:
    """The tour with the stretch `tour[i:j]` turned round."""
    return tour[:i] + tour[i:j][::-1] + tour[j:]
