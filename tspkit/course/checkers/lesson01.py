"""The checkers of lesson 01, on assignments and subtours."""

from itertools import permutations, product
from typing import Any

from tspkit import Problem, assign, load, solve
from tspkit.core import subtours
from tspkit.core.errors import Wrong
from tspkit.core.text import listing, number
from tspkit.course.exercises import as_cities, as_four_cities, as_truth, call, expect, need


def exercise_1(answer: Any) -> str:
    loops = subtours(enumerate([4, 7, 8, 6, 3, 1, 2, 5], start=1))
    slips = {1.0: "Follow the arcs from city 1: you are home before you have seen city 2."}
    expect(answer, len(loops), "Each city is on one loop, and two cities can make a loop.", slips)
    return f"The loops have {listing(map(len, loops))} cities."


def exercise_2(answer: Any) -> str:
    problem = load("ones-1")
    before = _assignment_bound(problem)
    tolled = problem.with_costs({(1, j): problem.costs[1, j] + 10 for j in range(problem.n)})
    slips = {
        before: "No assignment can avoid row 2, so none can avoid the toll.",
        before + 40: "Row 2 has four arcs, but an assignment uses only one of them.",
    }
    expect(answer, _assignment_bound(tolled), "How often is the toll paid?", slips)
    return "Every assignment pays the toll once, so their order does not change."


def exercise_3(answer: Any) -> str:
    problem = as_four_cities(answer)
    bound = _assignment_bound(problem)
    best = solve(problem, "brute-force")
    assert best.length  # Every arc is allowed, and costs at least 1.
    facts = f"The bound is {number(bound)}, and the best tour costs {number(best.length)}"
    need(
        best.length >= 20 * bound,
        f"{facts}: {best.route}. Make that tour dearer, or two subtours cheaper.",
    )
    return f"{facts}."


def exercise_4(answer: Any) -> str:
    for n in range(2, 7):
        for successor in permutations(range(n)):
            count = len(subtours(enumerate(successor)))
            said = as_truth(call(answer, list(successor)))
            truth = "is one loop, so it is a tour" if count == 1 else f"falls into {count} loops"
            need(said == (count == 1), f"It says {said} of {list(successor)}, which {truth}.")
    return "It is right on every assignment of two to six cities."


def exercise_5(answer: Any) -> str:
    problem = load("ones-1")
    successor = [column for _, column in sorted(assign(problem).pairs)]
    tours = _tours_by_swapping(successor)
    least = min(problem.length(tour) for tour in tours.values())
    best_pairs = [pair for pair, tour in tours.items() if problem.length(tour) == least]

    a, b = as_cities(answer, problem, count=2)
    pair = frozenset((a, b))
    # A reader who gave positions, not labels, meant the next city after each of these.
    if pair not in best_pairs and frozenset((a + 1, b + 1)) in best_pairs:
        raise Wrong(
            f"Cities {a + 1} and {b + 1} are not the best pair. If those are positions, as "
            "`problem.cities` returns, give the labels instead."
        )
    need(pair in tours, "Those are on the same subtour. Take one from each.")
    tour = tours[pair]
    facts = f"That gives {problem.route(tour)}, which costs {number(problem.length(tour))}."
    need(pair in best_pairs, f"{facts} Another swap adds less.")
    return facts


def _tours_by_swapping(successor: list[int]) -> dict[frozenset[int], list[int]]:
    """Join two subtours in every way: map each pair of cities to the tour that their swap makes."""
    first, second = subtours(enumerate(successor))
    tours = {}
    for a, b in product(first, second):
        swapped = list(successor)
        swapped[a], swapped[b] = successor[b], successor[a]
        tours[frozenset((a, b))] = subtours(enumerate(swapped))[0]
    return tours


def _assignment_bound(problem: Problem) -> float:
    """Find the cost of the cheapest assignment by the Hungarian method, which needs no SciPy."""
    cost = assign(problem).cost
    assert cost is not None  # These exercises forbid only the diagonal.
    return cost
