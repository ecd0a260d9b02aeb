"""Lesson 10: the figures that its prose states, and the slips that its checkers catch."""

from functools import cache
from itertools import combinations, product

import nbformat
import numpy as np
import pytest
from kinds import ROOT, every_tour, shortest
from kinds import random_costs as costs_of_kind

import tspkit
from tspkit.audit import random_problem
from tspkit.core import assignment_bound, count_tours, subtours, tour_arcs
from tspkit.core.geometry import distances
from tspkit.course import check
from tspkit.course.checkers.lesson10 import AMOUNTS
from tspkit.course.figures.lesson10 import (
    excesses,
    random_costs,
    shortfall,
    table_of_cases,
    two_triangles,
    villages,
)


@cache
def lesson():
    """The names that the lesson's own cells define."""
    names = {}
    for cell in nbformat.read(ROOT / "notebooks" / "10-past-the-papers.ipynb", 4).cells:
        if cell.source.startswith(("from ", "def ", "rows = ")):
            exec(cell.source, names)
    return names


def costs_of(problem, *arcs):
    """The costs of arcs that are given by their labels."""
    return [problem.costs[tuple(problem.cities(*arc))] for arc in arcs]


def crossings(points):
    """How many pairs of arcs cross, in the tour that takes these points in order."""

    def side(a, b, c):
        return np.linalg.det([b - a, c - a])

    arcs = zip(points, np.roll(points, 1, axis=0), strict=True)
    return sum(
        side(a, b, c) * side(a, b, d) < -1e-9 and side(c, d, a) * side(c, d, b) < -1e-9
        for (a, b), (c, d) in combinations(arcs, 2)
    )


def test_the_figures_in_the_prose():
    europe = tspkit.load("europe-100")
    assert europe.n == 100 and europe.costs.min() > 50
    assert len(str(count_tours(europe.n))) == 156
    assert {"Lisbon", "Saint Petersburg"} <= set(europe.labels)
    assert round(sum(1 / k for k in range(1, 1001)), 1) == 7.5
    choices = [
        (random_costs(6, 0), "held-karp"),
        (villages(30, 0), "cutting-planes"),
        (random_costs(1000, 1), "branch-and-bound"),
    ]
    for problem, method in choices:
        assert tspkit.solve(problem).details["methods"] == [method]
    assert all(sum(x for edge, x in AMOUNTS.items() if city in edge) == 2 for city in range(1, 9))


def test_the_shortfall_at_eighty_cities():
    assert 17 < shortfall(random_problem("map", 80, seed) for seed in range(6)) < 20
    assert round(shortfall(random_costs(80, seed) for seed in range(6))) == 1


def test_forbidding_the_diagonal_takes_about_one_loop_from_a_shuffle():
    rng = np.random.default_rng(0)
    shuffles = [rng.permutation(50) for _ in range(2000)]
    loops = np.array([len(subtours(list(enumerate(shuffle.tolist())))) for shuffle in shuffles])
    off_diagonal = [(shuffle != np.arange(50)).all() for shuffle in shuffles]
    expected = sum(1 / k for k in range(1, 51))
    assert loops.mean() == pytest.approx(expected, abs=0.15)
    assert loops[off_diagonal].mean() == pytest.approx(expected - 1, abs=0.15)


def test_patching_and_fixing_on_the_ten_cities():
    ten = tspkit.load("ranking-10")
    cheapest = tspkit.assign(ten, trace=True)
    after = dict(cheapest.pairs)
    swaps = {}
    for i, j in product(*subtours(cheapest.pairs)):
        old = ten.costs[i, after[i]] + ten.costs[j, after[j]]
        swaps[frozenset((i, j))] = ten.costs[i, after[j]] + ten.costs[j, after[i]] - old
    assert cheapest.cost == 22 and len(swaps) == 21
    assert min(swaps.values()) == swaps[frozenset(ten.cities(2, 4))] == 11
    assert costs_of(ten, (2, 7), (4, 3), (2, 3), (4, 7)) == [0, 6, 0, 17]
    patched = tspkit.solve(ten, "patching")
    assert patched.length == tspkit.solve(ten).length == 33 and (3, 6) in patched.arcs
    reduced = cheapest.step("Done").tableau.cells
    assert (reduced[0, 1], (reduced < 11).sum()) == (40, 26) and reduced[3, 6] >= 11


def test_the_move_on_the_sixteen_villages():
    town, greedy = lesson()["town"], lesson()["greedy"]
    before = set(tour_arcs(greedy))
    after = set(tour_arcs(lesson()["turned"](greedy, 11, 15)))
    assert list(greedy[11:15]) == list(town.cities(6, 9, 12, 10))
    assert {(3, 5), (9, 13)} <= before - after and {(3, 9), (5, 13)} <= after - before
    assert costs_of(town, (4, 6), (10, 14), (4, 10), (6, 14)) == [32, 88, 35, 46]
    assert crossings(town.coordinates[list(town.cities(4, 6, 10, 14))]) == 1
    assert crossings(town.coordinates[list(greedy)]) > 0
    assert crossings(town.coordinates[lesson()["two_opt"](town, greedy)]) == 0


def test_the_dynamic_programme():
    four = lesson()["four"]
    tours = every_tour(four.costs)
    assert [tour for tour in tours if tours[tour] <= 16] == [(0, 2, 3, 1)]
    rows = repr(table_of_cases(four)).splitlines()
    assert "3 | 2, 4 | to 2: 9 + 11; to 4: 7 + 6 | 13" in rows and rows[-1].endswith("| 16")
    with pytest.raises(tspkit.InputError, match="21"):
        tspkit.solve(random_costs(22, 0), "held-karp")


def test_undoing_a_crossing_helps_with_exact_distances_but_not_rounded_ones():
    points = [(0, 0), (30, 1), (30, 0), (0, 1)]
    exact, rounded = (tspkit.Problem(distances(points).round(k)) for k in (9, 0))
    two_opt, crossed = lesson()["two_opt"], [0, 1, 2, 3]
    assert exact.length(two_opt(exact, crossed)) < exact.length(crossed)
    assert two_opt(rounded, crossed) == crossed
    assert rounded.length(crossed) == rounded.length([0, 2, 1, 3]) == 62

    for seed in range(10):
        points = np.random.default_rng(seed).random((9, 2))
        tour = points[two_opt(tspkit.Problem(distances(points)), np.arange(9))]
        assert crossings(tour) == 0


def test_maps_need_local_search_and_random_costs_need_patching():
    on_map, at_random = excesses(tspkit.load("europe-100")), excesses(random_costs(100, 1))
    assert on_map["nearest-neighbour, improved"] < on_map["patching"]
    assert at_random["patching"] < at_random["nearest-neighbour, improved"]
    assert max(on_map["nearest-neighbour, improved"], on_map["patching, improved"]) <= 5
    assert at_random["patching"] <= 5 and at_random["nearest-neighbour, improved"] > 15


def test_the_lessons_own_cuts_find_the_weak_border_and_give_true_bounds():
    cuts, twelve = lesson()["cutting_planes"], villages(12, seed=15)
    (first, amounts, group), (_, subtoured, _), (bound, _, _) = cuts(twelve)
    assert (assignment_bound(twelve), first, bound) == pytest.approx((316, 358.5, 363))
    assert group == set(twelve.cities(2, 7, 10))
    assert list(subtoured.values()) == pytest.approx([1] * 12)
    at_eight = {edge: amount for edge, amount in amounts.items() if 7 in edge}
    assert at_eight == pytest.approx({(7, 10): 1, (0, 7): 0.5, (7, 8): 0.5})
    borders = [((1, 5, 6, 8, 9), [1]), ((2, 7, 10), [0.5, 0.5]), ((3, 4, 12), [0.5, 0.5])]
    for labels, expected in borders:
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


def test_the_two_triangles_need_a_branch_or_a_comb():
    awkward = two_triangles()
    [(bound, amounts, _)] = lesson()["cutting_planes"](awkward)
    assert bound == pytest.approx(39.5) and amounts[0, 2] == pytest.approx(0.5)
    for amount, best in [(0, 50), (1, 48)]:
        child, used = lesson()["relax"](awkward, fixed={(0, 2): amount})
        assert child == pytest.approx(best) and list(used.values()) == pytest.approx([1] * 6)
    comb = [(3, 4), (3, 5), (4, 5), (0, 3), (1, 4), (2, 5)]
    assert sum(amounts[edge] for edge in comb) == pytest.approx(4.5)
    tours = every_tour(awkward.costs)
    in_comb = [sum(tuple(sorted(arc)) in comb for arc in tour_arcs(tour)) for tour in tours]
    assert max(in_comb) == 4 and min(tours.values()) == 48
    result = tspkit.solve(awkward, "cutting-planes", trace=True)
    bounds = [result.step(name).data["value"] for name in ("Round 1", "Round 2")]
    assert bounds == pytest.approx([39.5, 48]) and "branches" not in result.details


def test_cuts_close_nearly_all_of_europes_gap():
    europe = tspkit.load("europe-100")
    result = tspkit.solve(europe, "cutting-planes")
    gap = result.length - assignment_bound(europe)
    assert round(gap, -3) == 3000
    assert 0 < result.length - result.details["rounds"][-1] < gap / 20
    assert 0 < result.details["branches"] < 40


@pytest.mark.parametrize("edge", [(2, 5), (0, 3)], ids=["the text", "the deck"])
def test_a_dearer_edge_makes_subtour_cuts_enough(edge):
    def rounds(cost):
        problem = two_triangles().with_costs({edge: cost, edge[::-1]: cost})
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
