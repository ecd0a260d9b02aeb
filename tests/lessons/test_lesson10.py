"""Lesson 10: the figures that its prose states, and the slips that its checkers catch."""

from functools import cache
from itertools import combinations

import nbformat
import numpy as np
import pytest
from kinds import ROOT, shortest
from kinds import random_costs as costs_of_kind
from scipy.spatial.distance import cdist

import tspkit
from tspkit.audit import random_problem
from tspkit.core import assignment_bound
from tspkit.course import check
from tspkit.course.checkers.lesson10 import AMOUNTS
from tspkit.course.figures.lesson10 import excesses, random_costs, two_triangles, villages


@cache
def lesson():
    """The names that the lesson's own cells define."""
    names = {}
    for cell in nbformat.read(ROOT / "notebooks" / "10-past-the-papers.ipynb", 4).cells:
        if cell.source.startswith(("from ", "def ")):
            exec(cell.source, names)
    return names


def test_the_figures_in_the_prose():
    europe = tspkit.load("europe-100")
    assert europe.n == 100 and europe.costs.min() > 50
    assert {"Lisbon", "Saint Petersburg"} <= set(europe.labels)
    assert round(sum(1 / k for k in range(1, 1001)), 1) == 7.5
    for problem, method in [(random_costs(6, 0), "held-karp"), (villages(30, 0), "cutting-planes")]:
        assert tspkit.solve(problem).details["methods"] == [method]
    assert all(sum(x for edge, x in AMOUNTS.items() if city in edge) == 2 for city in range(1, 9))


def test_the_shortfall_at_eighty_cities():
    def shortfall(problems):
        return np.mean([1 - assignment_bound(p) / tspkit.solve(p).length for p in problems])

    assert 0.17 < shortfall(random_problem("map", 80, seed) for seed in range(6)) < 0.2
    assert round(shortfall(random_costs(80, seed) for seed in range(6)), 2) == 0.01


def test_undoing_a_crossing_helps_with_exact_distances_but_not_rounded_ones():
    points = [(0, 0), (30, 1), (30, 0), (0, 1)]
    exact, rounded = (tspkit.Problem(cdist(points, points).round(k)) for k in (9, 0))
    two_opt, crossed = lesson()["two_opt"], [0, 1, 2, 3]
    assert exact.length(two_opt(exact, crossed)) < exact.length(crossed)
    assert two_opt(rounded, crossed) == crossed
    assert rounded.length(crossed) == rounded.length([0, 2, 1, 3]) == 62

    def side(a, b, c):
        return np.linalg.det([b - a, c - a])

    for seed in range(10):
        points = np.random.default_rng(seed).random((9, 2))
        tour = points[two_opt(tspkit.Problem(cdist(points, points)), np.arange(9))]
        for (a, b), (c, d) in combinations(zip(tour, np.roll(tour, 1, axis=0), strict=True), 2):
            assert max(side(a, b, c) * side(a, b, d), side(c, d, a) * side(c, d, b)) > -1e-12


def test_maps_need_local_search_and_random_costs_need_patching():
    on_map, at_random = excesses(tspkit.load("europe-100")), excesses(random_costs(100, 1))
    assert on_map["nearest-neighbour, improved"] < on_map["patching"]
    assert at_random["patching"] < at_random["nearest-neighbour, improved"]


def test_the_lessons_own_cuts_find_the_weak_border_and_give_true_bounds():
    cuts, twelve = lesson()["cutting_planes"], villages(12, seed=15)
    (_, amounts, _), *_, (bound, _, _) = cuts(twelve)
    for labels, expected in [((1, 5, 6, 8, 9), [1]), ((2, 7, 10), [0.5, 0.5])]:
        group = twelve.cities(*labels)
        border = [x for (a, b), x in amounts.items() if (a in group) != (b in group)]
        assert border == pytest.approx(expected)
    assert bound == pytest.approx(tspkit.solve(twelve).length)
    for seed in range(6):
        problem = tspkit.Problem(costs_of_kind("symmetric-forbidden", 6, seed))
        if (optimum := shortest(problem.costs)) is not None:
            assert max(bound for bound, *_ in cuts(problem)) <= optimum + 1e-6
    with pytest.raises(ValueError, match="no tour"):
        list(cuts(tspkit.Problem(np.kron([[1, np.inf], [np.inf, 1]], np.ones((3, 3))))))


def test_cuts_close_nearly_all_of_europes_gap():
    europe = tspkit.load("europe-100")
    result = tspkit.solve(europe, "cutting-planes")
    gap = result.length - assignment_bound(europe)
    assert 0 < result.length - result.details["rounds"][-1] < gap / 20
    assert 0 < result.details["branches"] < 40


def test_a_dearer_edge_makes_subtour_cuts_enough():
    def rounds(cost):
        problem = two_triangles().with_costs({(0, 3): cost, (3, 0): cost})
        steps = tspkit.solve(problem, "cutting-planes", trace=True).steps
        return [(step.data["value"], bool(step.weights)) for step in steps if "value" in step.data]

    assert len(rounds(9)) > 1 and rounds(10) == [(47.5, True)] and rounds(11) == [(48, False)]


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("10.1", "jumble", "cheap loops"),
        ("10.1", "streets", "cheap loops"),
        ("10.2", 12, "not beat it"),
        ("10.3", [1, 2], "has 2,"),
        ("10.3", range(1, 9), "not all"),
        ("10.3", [0, 1, 2, 3], "position"),
        (
            "10.4",
            lambda c, t, i, j: (
                c[t[i - 1], t[j - 1]] + c[t[i], t[j]] - c[t[i - 1], t[i]] - c[t[j - 1], t[j]]
            ),
            "inside the stretch",
        ),
        ("10.5", np.ones((6, 6)), "that tour is optimal"),
        ("10.5", np.ones((6, 6)) + np.eye(6, k=1) + np.eye(6, k=-1), "escapes"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("10.1", "Towns"),
        ("10.3", {5, 6, 7, 8}),
        ("10.3", ["1", "2", "3", "4"]),
        ("10.3", "1,2,3,4"),
    ],
)
def test_another_form_of_the_answer_is_accepted(exercise, answer):
    assert check(exercise, answer)
