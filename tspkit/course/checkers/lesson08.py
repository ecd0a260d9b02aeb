"""MEASSI and ADDOBT."""

from itertools import permutations
from typing import Any

import numpy as np

from tspkit import Problem, load, optimal_tours
from tspkit.core import reduction, row_average_sum, row_minimum_bound
from tspkit.core.text import number
from tspkit.core.tours import from_first_city, reversed_tour
from tspkit.course.exercises import (
    as_cells,
    as_cities,
    as_list,
    as_number,
    as_truth,
    call,
    expect,
    need,
)
from tspkit.papers.meassi import choose_zeros
from tspkit.papers.remainder import Remainder


def _standard_form(tour: list[int]) -> tuple[int, ...]:
    """Write a tour from its first city, in whichever direction has the lower second city."""
    tour = from_first_city(tour)
    return tuple(min(tour, reversed_tour(tour)))


def exercise_1(answer: Any) -> str:
    rows = [(0, 7, 2, 5), (4, 0, 0, 9), (0, 3, 3, 1)]
    for row, given in zip(rows, as_list(answer, count=3), strict=True):
        _, second, third, last = sorted(row)
        slips = {float(third + last): f"In {row}, add the second and third least. Zeros count."}
        expect(given, second + third, f"Sort {row}, and add its second and third entries.", slips)
    return "The first row has most to lose."


def exercise_2(answer: Any) -> str:
    costs = np.array([[5, 3, 9, 7], [6, 7, 3, 3], [8, 2, 1, 5], [4, 4, 9, 3]])
    reduced = reduction.reduced(costs)
    choice = choose_zeros(Remainder(reduced), costs)
    (cell,) = as_cells([answer], Problem(costs))
    need(reduced[cell] == 0, f"That cell reduces to {reduced[cell]}, and only zeros are assigned.")
    need(cell in choice.zeros, "That is a zero, but neither of its lines has the greatest STD.")
    need(cell in choice.best, "The right line. But step 5(c) takes the greatest original cost.")
    return "Its column has the star, and it is the dearer of the two zeros there."


def exercise_3(answer: Any) -> str:
    tours = [[1, 2, 3, 4, 5], [3, 2, 1, 5, 4], [2, 4, 1, 3, 5], [4, 5, 1, 2, 3], [5, 3, 1, 4, 2]]
    directed = {tuple(from_first_city(tour)) for tour in tours}
    slips = {
        float(len(tours)): "Some are the same tour, written from another city.",
        float(len(directed)): "That counts a tour and its reverse as two.",
    }
    distinct = {_standard_form(tour) for tour in tours}
    expect(answer, len(distinct), "Write each from city 1, and compare.", slips)
    return "The rest are those two reversed, or written from another city."


def exercise_4(answer: Any) -> str:
    for a in ([0, 1, 2], [2, 0, 3, 1], [3, 1, 4, 0, 2], [0, 1, 2, 3, 4, 5]):
        for b in map(list, permutations(a)):
            said = as_truth(call(answer, a, b))
            same = _standard_form(a) == _standard_form(b)
            if not same:
                truth = "they use different roads"
            elif from_first_city(a) == from_first_city(b):
                truth = "only their starts differ"
            else:
                truth = "one is the other's reverse, from some start"
            need(said == same, f"It says {said} of {a} and {b}, but {truth}.")
    return "It is right on every order of three to six cities."


def exercise_5(answer: Any) -> str:
    problem = load("addobt-6")
    *labels, distance = as_list(answer, count=3)
    i, j = as_cities(labels, problem)
    distance = as_number(distance, "The distance")
    need(i != j, "Name two different cities.")
    tours = optimal_tours(problem.with_costs({(i, j): distance, (j, i): distance}))
    routes = " and ".join(map(problem.route, tours.distinct))
    need(
        len(tours.distinct) > 1,
        f"Only {routes} and its reverse are optimal, at {number(tours.length)}. Make another tie.",
    )
    return f"{routes} each cost {number(tours.length)}."


def exercise_6(answer: Any) -> str:
    problem = Problem([[0, 3, 8, 4], [6, 0, 1, 5], [9, 7, 0, 2], [5, 10, 12, 0]])
    mean = row_average_sum(problem)
    slips = {
        mean * 3 / 4: "Leave out the diagonal: each row has three entries to average, not four.",
        mean / 4: "That is the mean cost of one arc, and a tour has four.",
        row_minimum_bound(problem): "That adds up the row minima. Use the row averages.",
    }
    expect(answer, mean, "Average the three entries of each row, and add up the averages.", slips)
    return f"So some tour costs {number(mean)} or less."
