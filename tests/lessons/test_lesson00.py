"""Lesson 00: the figures that its prose states, and the slips that its checkers catch."""

import math
import re
from itertools import pairwise

import nbformat
import numpy as np
import pytest
from kinds import ROOT, every_tour, length, random_costs, shortest

import tspkit
from tspkit.core import tour_arcs
from tspkit.course import check
from tspkit.course.figures import lesson00 as figures
from tspkit.course.figures.lesson00 import duration, every_length

CELLS = [cell.source for cell in nbformat.read(ROOT / "notebooks/00-tours.ipynb", 4).cells]
NINE = tspkit.load("nine-cities")
FOUR = tspkit.load("zero-suffix-1")


def cell(words):
    return next(source for source in CELLS if words in source)


def greedy(problem):
    return tspkit.solve(problem, "nearest-neighbour")


def lessons_own(function):
    """Run the cell that defines a function, and return the function."""
    names = {"nine": NINE}
    exec(cell("import tspkit"), names)
    exec(cell(f"def {function}"), names)
    return names[function]


def test_the_maps_costs_are_its_distances():
    for i, j in zip(*np.nonzero(NINE.costs < np.inf), strict=True):
        assert NINE.costs[i, j] == round(math.dist(NINE.coordinates[i], NINE.coordinates[j]))


def test_the_tours_of_the_map():
    lengths = sorted(every_tour(NINE.costs).values())
    assert len(lengths) == 40_320
    assert lengths[:3] == [361, 361, 363]
    assert sum(total < 400 for total in lengths) < len(lengths) / 100


def test_nearest_neighbour_on_the_map():
    tour = greedy(NINE).tour
    paid = [NINE.costs[arc] for arc in tour_arcs(tour)]
    assert NINE.route(tour).endswith("H → D → A")
    assert (sum(paid[:6]), sum(paid[6:]), sum(paid)) == (195, 309, 504)
    assert round(504 / 361, 2) == 1.4
    nearest_neighbour = lessons_own("nearest_neighbour")
    other_starts = [length(NINE.costs, nearest_neighbour(NINE, start)) for start in range(1, 9)]
    assert min(other_starts) == 410 and max(other_starts) < 504


def test_the_row_minima_of_the_map():
    minima = NINE.costs.min(axis=1)
    destinations = [NINE.labels[city] for city in NINE.costs.argmin(axis=1)]
    assert (minima[0], minima[1], minima.sum()) == (29, 25, 273)
    assert (destinations.count("B"), destinations.count("A")) == (3, 0)


def test_the_dead_end():
    six = tspkit.load("addobt-8")
    assert greedy(six).tour is None and greedy(six).arcs == list(pairwise(range(6)))
    assert six.costs[5, 0] == math.inf and shortest(six.costs) is not None
    assert six.length(lessons_own("nearest_neighbour")(six, 0)) == math.inf


def test_the_lessons_own_methods_agree_with_the_packages():
    nearest_neighbour = lessons_own("nearest_neighbour")
    brute_force = lessons_own("brute_force")
    for seed in range(10):
        problem = tspkit.Problem(random_costs("asymmetric", 6, seed))
        assert nearest_neighbour(problem, 0) == list(greedy(problem).tour)
        assert problem.length(brute_force(problem)) == shortest(problem.costs)


def test_every_step_of_the_two_methods_has_its_kind():
    def kinds(method):
        steps = tspkit.solve(FOUR, method, trace=True).steps
        return [step.kind for step in steps if step.name != "Result"]

    assert kinds("nearest-neighbour") == ["go on", "go on", "go on", "go home"]
    assert kinds("brute-force") == ["record", "record", "done"]


@pytest.mark.parametrize("kind", ["asymmetric", "negative", "forbidden"])
def test_the_bounds_on_the_card(kind):
    for seed in range(10):
        problem = tspkit.Problem(random_costs(kind, 5, seed))
        lengths = every_length(problem)
        assert sorted(lengths[lengths < np.inf]) == sorted(every_tour(problem.costs).values())
        assert problem.costs.min(axis=1).sum() <= lengths.min()
        assert problem.costs.min(axis=0).sum() <= lengths.min()


def test_a_thousand_times_faster_buys_two_or_three_cities():
    for n in range(9, 26):
        affordable = 1000 * math.factorial(n - 1)
        assert math.factorial(n + 2 - 1) <= affordable < math.factorial(n + 4 - 1)


def test_it_starts_by_saying_how_to_bring_the_boards_to_life():
    assert "Run ▸ Run All Cells" in CELLS[0] and "reopen" in CELLS[0]


def test_each_tour_of_four_cities_is_drawn_above_its_reverse():
    routes = re.findall(r"^(A → .*): \d+$", repr(figures.tours_and_reverses(FOUR)), re.MULTILINE)
    assert len(set(routes)) == 6
    for upper, lower in zip(routes[:3], routes[3:], strict=True):
        assert upper.split(" → ") == lower.split(" → ")[::-1]


def test_the_figures_about_four_cities():
    assert (FOUR.length(range(4)), FOUR.costs[0, 2], FOUR.costs[2, 0]) == (196, 16, 82)
    assert np.sort(FOUR.costs)[:, :2].tolist() == [[16, 40], [40, 41], [32, 60], [36, 40]]
    assert greedy(FOUR).length == shortest(FOUR.costs) == 128
    assert [FOUR.costs[arc] for arc in tour_arcs(greedy(FOUR).tour)] == [16, 32, 40, 40]
    spoilt = FOUR.with_costs({(3, 0): 400})
    assert (greedy(spoilt).length, shortest(spoilt.costs)) == (488, 149)
    assert length(spoilt.costs, [0, 3, 2, 1]) == length(FOUR.costs, [0, 3, 2, 1]) == 149


def test_the_figures_in_the_exercises():
    five = tspkit.load("ones-2")
    printed = re.findall(r"\*\*\d\*\* \|(.*)\|", cell("Exercise 3").replace("∞", "inf"))
    assert [list(map(float, row.split("|"))) for row in printed] == five.costs.tolist()
    assert (greedy(five).length, leaving(five.costs), shortest(five.costs)) == (33, 20, 23)
    extra = five.costs - five.costs.min(axis=1, keepdims=True)
    assert extra.min(axis=0).tolist() == [0, 2, 0, 1, 0]
    assert (extra.argmin(axis=1) + 1).tolist() == [5, 1, 1, 3, 1]
    assert (extra[4, 1], extra[1, 3]) == (2, 1)
    assert sum((0, 1) in tour_arcs(tour) for tour in every_tour(five.costs)) == 6
    trap = [[None, 1, 2, 2], [2, None, 1, 2], [2, 2, None, 1], [100, 2, 2, None]]
    assert "for 103, and the optimum is 7" in check("00.4", trap).message


def test_durations():
    times = [duration(seconds) for seconds in (0.5, 90, 2 * 86400, math.factorial(24) / 1e9)]
    assert times == ["under a second", "1.5 minutes", "2.0 days", "19.7 million years"]


def leaving(costs):
    return sum(map(min, costs))


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("00.1", 5040, "every order"),
        ("00.1", 2520, "seven starts"),
        ("00.1", 720, "as two"),
        ("00.2", 12, "Only the tours"),
        ("00.2", 2.4, "diagonal"),
        ("00.3", [1, 5, 3, 2, 4], "(3,2) costs 9 more"),
        ("00.3", [0, 5, 2, 4, 3], "No city is labelled '0'"),
        ("00.3", "1 → 5 → 2 → 1", "leaves out 3 and 4"),
        ("00.3", "1 → 3 → 4 → 2 → 5", "there is a shorter tour"),
        ("00.3", [1, 5, 2, 4, 4], "City 4 is visited 2 times"),
        ("00.4", [[5] * 4] * 4, "optimum is 20"),
        ("00.4", [[1000] * 4] * 4, "Cell (1,2)"),
        ("00.5", leaving, "the larger"),
        ("00.5", lambda c: leaving(np.transpose(c)), "the larger"),
        ("00.5", lambda c: leaving(c) + leaving(np.transpose(c)), "twice"),
        ("00.5", lambda c: np.maximum(np.min(c, 0), np.min(c, 1)).sum(), "the larger"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message


@pytest.mark.parametrize(
    "tour",
    [
        [2, 4, 3, 1, 5, 2],
        list("15243"),
        "1 → 5 → 2 → 4 → 3 → 1",
        tspkit.load("ones-2").cities(1, 5, 2, 4, 3),
    ],
)
def test_a_tour_may_start_anywhere_and_take_any_form(tour):
    assert check("00.3", tour).correct
