"""MEASSI and ADDOBT."""

from itertools import permutations
from typing import Any

import numpy as np

from tspkit import Problem, load, optimal_tours
from tspkit.core import reduction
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


def _round(tour: list[int]) -> tuple[int, ...]:
    """The same for a tour and its reverse, from whichever city they are written."""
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
    expect(answer, len(set(map(_round, tours))), "Write each from city 1, and compare.", slips)
    return "The rest are those two reversed, or written from another city."


def exercise_4(answer: Any) -> str:
    for a in ([0, 1, 2], [2, 0, 3, 1], [3, 1, 4, 0, 2], [0, 1, 2, 3, 4, 5]):
        for b in map(list, permutations(a)):
            said, same = as_truth(call(answer, a, b)), _round(a) == _round(b)
            turned = from_first_city(a) != from_first_city(b)
            truth = (
                "one is the other's reverse, from some start"
                if turned
                else "only their starts differ"
            )
            truth = truth if same else "they use different roads"
            need(said == same, f"It says {said} of {a} and {b}, but {truth}.")
    return "It is right on every order of three to six cities."


def exercise_5(answer: Any) -> str:
    problem = load("addobt-6")
    *labels, distance = as_list(answer, count=3)
    (i, j), distance = as_cities(labels, problem), as_number(distance, "The distance")
    need(i != j, "Name two different cities.")
    tours = optimal_tours(problem.with_costs({(i, j): distance, (j, i): distance}))
    routes = " and ".join(map(problem.route, tours.distinct))
    need(
        len(tours.distinct) > 1,
        f"Only {routes} and its reverse are optimal, at {number(tours.length)}. Make another tie.",
    )
    return f"{routes} each cost {number(tours.length)}."
