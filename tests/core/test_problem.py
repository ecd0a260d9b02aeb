"""Problems, their bounds and counts, and what is said of bad input."""

import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from kinds import EXAMPLES, every_tour, random_costs

import tspkit
from tspkit import InputError, Problem, core


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_printed_matrices_and_their_bounds(name):
    problem, printed = tspkit.load(name), EXAMPLES[name]
    rows = [[None if cost == math.inf else cost for cost in row] for row in problem.costs]
    assert rows == printed["costs"]
    assert core.row_minimum_bound(problem) == printed["row_minimum_bound"]
    assert core.assignment_bound(problem) == printed["assignment_bound"]
    assert round(core.row_average_sum(problem), 2) == printed["row_average_sum"]


def test_the_row_averages_add_up_to_the_mean_tour():
    costs = random_costs("negative", 6, 0)
    assert core.row_average_sum(costs) == pytest.approx(np.mean(list(every_tour(costs).values())))


@pytest.mark.parametrize("n", range(2, 8))
def test_the_counts(n):
    deranged = [s for s in permutations(range(n)) if all(i != j for i, j in enumerate(s))]
    tours = sum(len(core.subtours(enumerate(s))) == 1 for s in deranged)
    assert (core.count_tours(n), core.count_non_tours(n)) == (tours, len(deranged) - tours)
    assert len(list(core.all_tours(n))) == tours


def test_open_paths_are_no_subtours():
    assert core.subtours([(4, 2), (2, 4), (0, 1), (1, 3)]) == [[2, 4]]


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[0, 1], [math.nan, 0]], "row 2, column 1 is NaN"),
        ([[0, -math.inf], [1, 0]], "row 1, column 2 is -inf"),
        ([[0, 1, 2], [1, 0], [1, 2, 0]], "ragged: row 2 has 2"),
        ([[0, 1, 2], [1, 0, 2]], "2 rows by 3 columns"),
        ([[0, 2**53 + 1], [1, 0]], "row 1, column 2 is too large"),
        ([[0, 1], [10**400, 0]], "row 2, column 1 is too large"),
        (np.array([[0, 2**62], [1, 0]]), "row 1, column 2 is too large"),
        ([[0, "7"], [1, 0]], "row 1, column 2 is '7'"),
        ([[0, 1j], [1, 0]], "row 1, column 2 is 1j"),
        (np.ones((2, 2, 2)), "row 1, column 2"),
        ([], "empty"),
        ([1, 2], "row 1 must be a list"),
        ("ranking-11", "No file or example is named"),
        (None, "list of rows"),
    ],
)
def test_a_bad_matrix_is_refused_by_place(matrix, message):
    with pytest.raises(InputError, match=message):
        tspkit.solve(matrix)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "magic"}, "Choose from auto"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": math.nan}, "time_limit"),
        ({"time_limit": "soon"}, "time_limit"),
        ({"colour": "red"}, "no option 'colour'"),
        ({"ties": [-1]}, "ties"),
    ],
)
def test_a_bad_argument_is_refused_by_name(arguments, message):
    with pytest.raises(InputError, match=message):
        tspkit.solve([[0, 1], [1, 0]], **arguments)


def test_labels_and_tours_are_checked():
    problem = Problem(np.ones((3, 3)), "ABC")
    assert problem.route(problem.cities("B", "C", "A")) == "B → C → A → B"
    for call, message in [
        (lambda: Problem(np.ones((3, 3)), "AB"), "2 labels for 3"),
        (lambda: Problem(np.ones((3, 3)), "ABA"), "'A' is given to 2"),
        (lambda: Problem(np.ones((3, 3)), coordinates=[1, 2, 3]), "coordinates"),
        (lambda: problem.cities("D"), "No city is labelled 'D'"),
        (lambda: problem.length([0, 1, 1]), "city B"),
        (lambda: problem.length([1, 2, 3]), "position 3"),
    ]:
        with pytest.raises(InputError, match=message):
            call()


def test_a_problem_keeps_a_copy_that_cannot_change():
    matrix = np.arange(9.0).reshape(3, 3)
    problem = Problem(matrix)
    assert matrix[0, 0] == 0 and np.isinf(problem.costs.diagonal()).all()
    assert problem.with_costs({(0, 1): None}).costs[0, 1] == math.inf and problem.costs[0, 1] == 1
    with pytest.raises(ValueError, match="read-only"):
        problem.costs[0, 1] = 5
    assert Problem([["-", Fraction(1, 2)], [Decimal("1.5"), None]]).length([0, 1]) == 2


def test_the_large_libraries_wait_until_they_are_needed():
    code = "import sys, tspkit; from tspkit.course import check; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    large = "scipy highspy matplotlib PIL resvg_py python_calamine IPython ipywidgets networkx"
    assert {*large.split(), "tspkit.files.content", "tspkit.board"}.isdisjoint(loaded)
