"""The checkers of lesson 05, on zero suffix."""

from typing import Any

import numpy as np

from tspkit import assign, every_tie, load, solve
from tspkit.core import reduction, tour_arcs
from tspkit.core.costs import Matrix, cells_where
from tspkit.core.run import Run
from tspkit.core.text import listing, number
from tspkit.core.tours import subtours, total_cost
from tspkit.course.exercises import (
    as_cells,
    as_four_cities,
    as_list,
    as_number,
    as_tour,
    call,
    expect,
    need,
)
from tspkit.papers.remainder import Remainder, greatest
from tspkit.papers.zero_suffix import suffixes


def exercise_1(answer: Any) -> str:
    """The suffix of (A,C) when the cities are listed as A, B, D, C."""
    matrix = reduction.reduced(load("zero-suffix-1").costs)
    order = [0, 1, 3, 2]
    old = suffixes(Remainder(matrix))[0, 2]
    right = suffixes(Remainder(matrix[np.ix_(order, order)]))[0, 3]
    need(
        abs(as_number(answer) - old) >= 0.05,
        "That was its old suffix. The zero has moved, and has other neighbours.",
    )
    slips = {
        2 * right: "That is the sum of its neighbours. The suffix is their mean.",
        right / 2: "A zero in a corner has two neighbours, so divide by 2, not by 4.",
    }
    expect(answer, right, "Write out rows A and B in the new order.", slips)
    return "The problem is the same, and the suffix is not."


def exercise_2(answer: Any) -> str:
    """Four zeros that obey the steps, and make the longest tour that the ties allow."""
    problem = load("zero-suffix-1")
    run = Run(problem)
    cells = as_list(as_cells(answer, problem), count=problem.n)
    left = Remainder(reduction.reduced(problem.costs))
    for k, cell in enumerate(cells, start=1):
        need(not left.stuck(), f"By round {k} that is a dead end.")
        scores = suffixes(left)
        name = run.cell(cell)
        need(cell in scores, f"In round {k}, {name} is not a zero of what is left.")
        need(
            cell in greatest(scores), f"In round {k}, another zero has a larger suffix than {name}."
        )
        left = left.without(cell)
    results = every_tie(solve, problem, "zero-suffix")
    worst = max(result.length for result in results if result.length is not None)
    cost = total_cost(problem.costs, cells)
    need(cost == worst, f"That obeys the steps, and costs {number(cost)}. Other ties do worse.")
    routes = listing(run.route(loop) for loop in subtours(cells))
    return f"{routes} costs {number(cost)}, and no step was broken."


def exercise_3(answer: Any) -> str:
    """The tour that step 8 makes from the Hungarian method's final matrix for `ones-1`."""
    problem = load("ones-1")
    run = Run(problem)
    tour = as_tour(answer, problem)
    final = assign(problem, trace=True).step("Done").tableau
    assert final is not None
    paid = [
        f"{number(final.cells[arc])} at {run.cell(arc)}"
        for arc in tour_arcs(tour)
        if final.cells[arc] > 0
    ]
    facts = f"{problem.route(tour)} pays {listing(paid)}"
    right = solve(problem, "next-best").length
    is_right = problem.length(tour) == right
    is_right_backwards = problem.length(tour[::-1]) == right
    need(
        is_right or not is_right_backwards,
        "That is the tour backwards, and these costs are not symmetric. Cell (i,j) is i → j.",
    )
    need(is_right, f"{facts}. One of the 1s is enough, with zeros for the rest.")
    return f"{facts}, and costs {number(problem.length(tour))}."


def exercise_4(answer: Any) -> str:
    """A function that finds the cells of the next value above a limit."""
    for name in ("zero-suffix-2", "zero-suffix-1", "ones-1"):
        matrix = reduction.reduced(load(name).costs)
        values = np.unique(matrix).tolist()
        for limit, value in zip(values, values[1:], strict=False):
            _check_cases(answer, matrix, limit, value)
    return "It finds every case, at every limit, in three reduced matrices."


def _check_cases(next_cases: Any, matrix: Matrix, limit: float, value: float) -> None:
    """The reader's function must return the cells that hold `value`, or none if that is ∞."""
    cells = [as_list(cell, "A cell", 2) for cell in as_list(call(next_cases, matrix, limit))]
    said = sorted((as_number(i, "A row"), as_number(j, "A column")) for i, j in cells)
    if value < np.inf:
        right = cells_where(matrix == value)
        truth = f"the next value is {number(value)}, at {listing(right)}, counted from 0"
    else:
        right = []
        truth = "only forbidden cells are left, so there is no case"
    need(said == right, f"For {matrix.tolist()} and the limit {number(limit)}, {truth}.")


def exercise_5(answer: Any) -> str:
    """Four cities on which zero suffix pays at least ten times the optimum."""
    problem = as_four_cities(answer)
    found = solve(problem, "zero-suffix")
    need(found.tour, "The method reaches a dead end there. Lead it to a tour, but a dear one.")
    best = solve(problem, "brute-force").length
    assert found.length is not None and best is not None
    facts = (
        f"Zero suffix pays {number(found.length)} for {found.route}; the best is {number(best)}."
    )
    need(found.length >= 10 * best, f"{facts} Make the last cell that it takes dearer.")
    return facts
