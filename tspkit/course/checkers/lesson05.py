"""Zero suffix."""

from typing import Any

import numpy as np

from tspkit import assign, every_tie, load, solve
from tspkit.core import reduction, tour_arcs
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
    matrix, order = reduction.reduced(load("zero-suffix-1").costs), [0, 1, 3, 2]
    right = suffixes(Remainder(matrix[np.ix_(order, order)]))[0, 3]
    unmoved = abs(as_number(answer) - suffixes(Remainder(matrix))[0, 2]) < 0.05
    need(not unmoved, "That was its old suffix. The zero has moved, and has other neighbours.")
    slips = {
        2 * right: "That is the sum of its neighbours. The suffix is their mean.",
        right / 2: "A zero in a corner has two neighbours, so divide by 2, not by 4.",
    }
    expect(answer, right, "Write out rows A and B in the new order.", slips)
    return "The problem is the same, and the suffix is not."


def exercise_2(answer: Any) -> str:
    problem = load("zero-suffix-1")
    run, cells = Run(problem), as_list(as_cells(answer, problem), count=problem.n)
    left = Remainder(reduction.reduced(problem.costs))
    for k, cell in enumerate(cells, 1):
        need(not left.stuck(), f"By round {k} that is a dead end.")
        scores, name = suffixes(left), run.cell(cell)
        need(cell in scores, f"In round {k}, {name} is not a zero of what is left.")
        need(
            cell in greatest(scores), f"In round {k}, another zero has a larger suffix than {name}."
        )
        left = left.without(cell)
    worst = max(result.length or 0 for result in every_tie(solve, problem, "zero-suffix"))
    cost, routes = total_cost(problem.costs, cells), listing(map(run.route, subtours(cells)))
    need(cost == worst, f"That obeys the steps, and costs {number(cost)}. Other ties do worse.")
    return f"{routes} costs {number(cost)}, and no step was broken."


def exercise_3(answer: Any) -> str:
    problem = load("ones-1")
    run, tour = Run(problem), as_tour(answer, problem)
    final = assign(problem, trace=True).steps[-1].tableau
    assert final is not None
    paid = [f"{number(final.cells[a])} at {run.cell(a)}" for a in tour_arcs(tour) if final.cells[a]]
    facts = f"{problem.route(tour)} pays {listing(paid)}"
    least = solve(problem, "next-best").length
    backwards = (
        "That is the tour backwards, and these costs are not symmetric. Cell (i,j) is i → j."
    )
    repaired = problem.length(tour) == least
    need(repaired or problem.length(tour[::-1]) != least, backwards)
    need(repaired, f"{facts}. One of the 1s is enough, with zeros for the rest.")
    return f"{facts}, and costs {number(problem.length(tour))}."


def exercise_4(answer: Any) -> str:
    for name in ("zero-suffix-2", "zero-suffix-1", "ones-1"):
        matrix = reduction.reduced(load(name).costs)
        values = np.unique(matrix).tolist()
        for limit, value in zip(values, values[1:], strict=False):
            cells = [as_list(cell, "A cell", 2) for cell in as_list(call(answer, matrix, limit))]
            said = sorted([as_number(k, "A row or column") for k in cell] for cell in cells)
            right = np.argwhere(matrix == value).tolist() if value < np.inf else []
            truth = f"the next value is {number(value)}, at {listing(map(tuple, right))}, counted from 0"
            need(
                said == right,
                f"For {matrix.tolist()} and the limit {number(limit)}, "
                f"{truth if right else 'only forbidden cells are left, so there is no case'}.",
            )
    return "It finds every case, at every limit, in three reduced matrices."


def exercise_5(answer: Any) -> str:
    problem = as_four_cities(answer)
    found, best = solve(problem, "zero-suffix"), solve(problem).length or 0
    need(found.tour, "The method reaches a dead end there. Lead it to a tour, but a dear one.")
    facts = (
        f"Zero suffix pays {number(found.length)} for {found.route}; the best is {number(best)}."
    )
    need((found.length or 0) >= 10 * best, f"{facts} Make the last cell that it takes dearer.")
    return facts
