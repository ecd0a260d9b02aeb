"""The checkers of lesson 00, on tours."""

import math
from statistics import mean
from typing import Any

from tspkit import load, solve
from tspkit.core import all_tours, count_tours, row_minimum_bound, tour_arcs
from tspkit.core.text import number
from tspkit.course.exercises import (
    as_four_cities,
    as_number,
    as_tour,
    call,
    expect,
    need,
)


def exercise_1(answer: Any) -> str:
    tours = count_tours(7)
    orders = 7 * tours
    slips: dict[float, str] = {
        orders: "That counts every order. A ring is the same tour whichever city it starts from.",
        orders / 2: "The reverses are gone, but each ring is still counted from all seven starts.",
        tours: "That counts a tour and its reverse as two.",
    }
    expect(answer, tours / 2, "With the start fixed, how many cities are left to order?", slips)
    return f"There are {tours} tours from a fixed start, in pairs that are each other's reverse."


def exercise_2(answer: Any) -> str:
    before = load("ones-1")  # Any five cities with no forbidden arc give the same rise.
    after = before.with_costs({(0, 1): before.costs[0, 1] + 12})
    slips = {
        12: "Only the tours that use that arc pay more.",
        12 / 5: "There are four ways out of a city, not five: the diagonal is no arc.",
        12 / 20: "That is the rise in the mean of all 20 arcs. A tour has five arcs.",
        6: "The reverse arc keeps its cost, so the tours that use it pay no more.",
    }
    rise = mean(after.length(tour) - before.length(tour) for tour in all_tours(5))
    expect(answer, rise, "What share of the tours use that arc?", slips)
    return "One tour in four uses that arc."


def exercise_3(answer: Any) -> str:
    problem = load("ones-2")
    tour = as_tour(answer, problem)
    length = problem.length(tour)
    facts = f"{problem.route(tour)} costs {number(length)}"
    over_row_minimum = problem.costs - problem.costs.min(axis=1, keepdims=True)
    i, j = max(tour_arcs(tour), key=lambda arc: over_row_minimum[arc])
    need(
        length == solve(problem, "brute-force").length,
        f"{facts}, and there is a shorter tour. Your arc ({i + 1},{j + 1}) costs "
        f"{number(over_row_minimum[i, j])} more than the cheapest in its row.",
    )
    return f"{facts}. Can you prove that no tour is shorter, without trying them all?"


def exercise_4(answer: Any) -> str:
    problem = as_four_cities(answer)
    greedy = solve(problem, "nearest-neighbour")
    best = solve(problem, "brute-force")
    assert greedy.length and best.length  # Every arc is allowed, and costs at least 1.
    facts = (
        f"Nearest neighbour takes {greedy.route} for {number(greedy.length)}, "
        f"and the optimum is {number(best.length)}."
    )
    need(
        greedy.length >= 10 * best.length,
        f"{facts} Make its way home dear, and keep another tour cheap.",
    )
    return facts


def exercise_5(answer: Any) -> str:
    for name in ("zero-suffix-1", "ones-1", "ones-2", "ones-3", "addobt-1"):
        costs = load(name).costs
        for matrix in (costs, costs.T):
            rows = row_minimum_bound(matrix)
            columns = row_minimum_bound(matrix.T)
            said = as_number(call(answer, matrix.tolist()), "What it returns")
            advice = "It should return the larger."
            if said == rows + columns:
                advice = "Their sum is no bound: it charges each arc twice."
            need(
                math.isclose(said, max(rows, columns)),
                f"It gives {number(said)} for {matrix.tolist()}. The row minima add up to "
                f"{number(rows)}, and the column minima to {number(columns)}. {advice}",
            )
    return "It picks the stronger bound, whether that comes from the rows or the columns."
