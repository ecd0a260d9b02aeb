"""Lesson 04: the figures that its prose states, its drill, and the slips that its checkers catch."""

import math
import random
from functools import cache
from itertools import islice, permutations, product

import nbformat
import numpy as np
import pytest
from kinds import ROOT, random_costs, shortest
from scipy.optimize import linprog
from test_drills import accepted, give, play, refusal

import tspkit
from tspkit.core import count_non_tours, count_tours, subtours, tour_arcs
from tspkit.core.reduction import reduced, reduction_bound
from tspkit.course import Practice, check
from tspkit.course.checkers.lesson04 import FIVE
from tspkit.course.figures import lesson04_twenty as twenty
from tspkit.course.figures.lesson04 import draw_child, problems_solved, typical_work
from tspkit.views import Explorer

TEN = tspkit.load("ranking-10")
CELLS = [(10, 2), (7, 10), (2, 7), (9, 5), (3, 9), (5, 3), (6, 4), (4, 3), (5, 6)]
ORDER = [tuple(TEN.cities(*cell)) for cell in CELLS]
APART = np.kron([[1, np.inf], [np.inf, 1]], np.ones((2, 2)))


def search(problem, **options):
    return tspkit.solve(problem, "branch-and-bound", trace=True, tuned=False, **options)


def subsets(result):
    return {node.name: node for node in result.steps[-1].tree}


def thetas(result):
    return [list(step.data["theta"].values()) for step in result.steps if step.name == "Step 3"]


NOTEBOOK = nbformat.read(ROOT / "notebooks" / "04-branch-and-bound.ipynb", 4)


@cache
def lesson():
    """The names that the lesson's own cells define."""
    names = {}
    for cell in NOTEBOOK.cells:
        if cell.source.startswith(("from ", "five = ", "def add")):
            exec(cell.source, names)
    return names


def test_the_five_cities_go_as_they_would_by_hand():
    five = lesson()["five"]
    work = search(five)
    tree, left = subsets(work), np.ix_([1, 2, 3, 4], [0, 2, 3, 4])
    assert [tree[name].bound for name in ("Y", "Y(1)", "Y(2)", "Y(3)", "Y(4)")] == [
        11, 18, 12, 16, 17
    ]  # fmt: skip
    assert work.length == shortest(five.costs) == 16 and thetas(work) == [[7, 1], [4, 2]]
    assert five.length(five.cities(1, 4, 3, 5, 2)) == 18
    assert (tree["Y(4)"].forced, set(tree["Y(4)"].banned)) == (((1, 3),), {(3, 0), (3, 1)})
    scores = work.step("Steps 1 and 2", 2).tableau.cell_scores
    assert scores == {(1, 3): 4, (3, 0): 2, (2, 4): 7, (4, 2): 0}

    root = reduced(five.costs)
    assert (root == work.step("B(0)").tableau.cells).all()
    root[1, 0] = np.inf
    child = reduced(root[left])
    assert (child == work.step("B(1)").tableau.cells[left]).all()
    assert "11 + 1 = 12" in draw_child(work.step("Step 4"), "Y(2)").description
    y3, y4 = child.copy(), child.copy()
    y3[0, 2] = y4[2, 0] = np.inf
    assert 12 + reduction_bound(y3) == 16
    assert 12 + reduction_bound(y4[np.ix_([1, 2, 3], [0, 1, 3])]) < 17


def test_each_child_is_drawn_with_its_true_bound():
    five = lesson()["five"]
    work = search(five)
    assert list(five.costs.min(axis=1)) == [1, 3, 1, 1, 3] and reduction_bound(five.costs) == 11
    assert [five.costs[arc] for arc in sorted(work.step("B(1)").arcs)] == [1, 4, 1, 1, 5]
    assert work.route == "1 → 2 → 3 → 5 → 4 → 1"
    for split, name, title in [
        (1, "Y(1)", "Reduced: 11 + 7 = 18"),
        (2, "Y(3)", "Reduced: 12 + 4 = 16"),
        (2, "Y(4)", "Adjusted: 12 + 5 = 17"),
    ]:
        assert title in draw_child(work.step("Step 4", split), name).description


def test_the_shortcuts_lose_on_ties_in_our_order():
    croes = tspkit.load("croes-20")
    assert problems_solved(croes) > problems_solved(croes, symmetry=False)
    assert search(croes).details["stages"].count(246) == 5  # Four splits, and then the tour.


def test_branching_saves_about_nine_tenths_on_maps():
    assert typical_work("random", 8) == typical_work("random", 8, "ranking") == 1
    for kind in ("one map", "two towns"):
        assert 0.04 < typical_work(kind, 8) / typical_work(kind, 8, "ranking") < 0.12


def test_the_papers_search_and_ours():
    paper, ours = search(TEN, order=ORDER), search(TEN)
    for result in (paper, ours):
        assert (result.details["stages"], result.details["solved"]) == ([22, 28, 29, 33], 10)
    bounds = [subsets(paper)[f"Y({k})"].bound for k in range(1, 10)]
    assert bounds == [55, 28, 33, 56, 45, 29, 33, 37, 44]
    bounds = [subsets(ours)[f"Y({k})"].bound for k in range(1, 10)]
    assert bounds == [55, 33, 28, 56, 45, 29, 84, 37, 33]
    assert (thetas(paper)[0], thetas(ours)[0]) == ([24, 6, 11], [24, 11, 6])
    tied = [step.tableau.cell_scores for step in ours.steps if step.name == "Step 3"][2]
    assert len(tied) == 6 and tied[6, 7] == tied[4, 5] == 0  # A θ of 0 on each subtour.
    assert tspkit.solve(TEN, "ranking").details["solved"] == 49
    assert count_tours(7) + count_non_tours(7) == 1854
    listed = islice(tspkit.rank_assignments(TEN), 7)
    assert sum(set(ORDER[:3]) <= set(each.pairs) for each in listed) == 4


def test_the_second_optimal_tour_lies_in_y3():
    tours, y3 = tspkit.optimal_tours(TEN), subsets(search(TEN, order=ORDER))["Y(3)"]
    arcs = tour_arcs(tours[0])
    assert [TEN.costs[arc] for arc in arcs] == [0, 0, 0, 0, 17, 0, 0, 0, 16, 0]
    assert set(y3.forced) <= set(arcs) and not set(y3.banned) & set(arcs)
    assert len(tours.distinct) == 2 and all(TEN.length(tour[::-1]) > 300 for tour in tours)


def test_the_edit_to_try_puts_the_first_arc_last():
    assert TEN.costs[9, 0] == 30
    theta = search(TEN.with_costs({(9, 0): 0})).step("Step 3").data["theta"]
    assert list(theta.items()) == [((1, 6), 11), ((6, 9), 6), ((9, 1), 0)]


def test_no_reduced_matrix_gives_the_papers_first_order():
    """The least θ(2,7) over all valid prices, by a linear programme for each pair of other cells."""

    def prices(i, j):
        return np.eye(20)[i] + np.eye(20)[10 + j]

    best, cells = tspkit.assign(TEN).pairs, list(permutations(range(10), 2))
    valid = {
        "A_ub": [prices(*cell) for cell in cells],
        "b_ub": [TEN.costs[cell] for cell in cells],
        "A_eq": [prices(*cell) for cell in best],
        "b_eq": [TEN.costs[cell] for cell in best],
    }
    least = min(
        TEN.costs[1, j]
        + TEN.costs[i, 6]
        + linprog(-prices(1, j) - prices(i, 6), **valid, bounds=(None, None)).fun
        for i, j in product(set(range(10)) - {1, 6}, repeat=2)
    )
    rises = [tspkit.assign(TEN.with_costs({arc: None})).cost - 22 for arc in [(1, 6), (6, 9)]]
    assert least == pytest.approx(11) and rises == [11, 6]  # No θ is above its true rise.
    columns_first = tspkit.assign(tspkit.Problem(TEN.costs.T), trace=True).steps[-1].tableau.cells.T
    assert np.delete(columns_first[9], 1).min() + np.delete(columns_first[:, 1], 9).min() == 29


def test_the_twenty_cities_stage_by_stage():
    croes = tspkit.load("croes-20")
    bounds = [tspkit.assign(twenty.twenty_subset(name)).cost for name in twenty.TWENTY_SUBSETS]
    assert bounds == [218, 235, 245, 245, 246, 245, 254, 246, 249, 246]
    champions = [twenty.twenty_champion(stage) for stage in range(6)]
    costs = [sum(croes.costs[arc] for arc in arcs) for arcs in champions]
    assert costs == [218, 235, 245, 245, 245, 246]
    sizes = [sorted(map(len, subtours(arcs))) for arcs in champions]
    assert sizes == [[2] * 10, [2] * 7 + [6], [2, 2, 2, 14], [2, 3, 15], [2, 3, 15], [20]]
    y2 = twenty.twenty_subset("Y(2)")
    assert champions[2] != champions[4] and sum(y2.costs[arc] for arc in champions[4]) == 245
    theta = search(croes).step("Steps 1 and 2").tableau.cell_scores
    assert {arc for arc in theta if theta[arc] == max(theta.values())} == {(7, 15), (15, 7)}
    assert math.factorial(19) > 10**17


def test_each_picture_of_the_twenty_cities_says_that_they_are_a_reconstruction():
    pictures = twenty.draw_twenty_costs(), twenty.draw_twenty_stages(0), twenty.draw_twenty_tree(1)
    for picture in pictures:
        assert "reconstruction that an AI model wrote from memory" in picture.description


def test_the_order_that_the_text_gives_makes_the_papers_first_split():
    order = [(9, 1), (6, 9), (1, 6)]
    assert any(f"order={order}" in cell.source for cell in NOTEBOOK.cells)
    work = tspkit.solve("ranking-10", "branch-and-bound", trace=True, order=order)
    assert [subsets(work)[f"Y({k})"].bound for k in (1, 2, 3)] == [55, 28, 33]


def test_the_whole_search_of_exercise_6():
    prose = "\n".join(cell.source for cell in NOTEBOOK.cells)
    for k, row in enumerate(FIVE, start=1):
        assert f"| **{k}** | {' | '.join(str(x or '∞') for x in row)} |" in prose
    problem = tspkit.Problem(FIVE)
    work = search(problem)
    bounds = [subsets(work)[name].bound for name in ("Y", "Y(1)", "Y(2)", "Y(3)", "Y(4)")]
    assert bounds == [13, 19, 16, 22, 20] and reduction_bound(problem.costs) == 13
    assert work.step("Step 3").data["theta"] == {(1, 3): 5, (3, 1): 3}
    scores = work.step("Steps 1 and 2", 2).tableau.cell_scores
    assert scores == {(3, 0): 6, (0, 1): 4, (2, 4): 0, (4, 2): 10}
    assert "Adjusted" in draw_child(work.step("Step 4"), "Y(1)").description
    assert work.route == "1 → 5 → 3 → 4 → 2 → 1" and shortest(problem.costs) == 19


def test_the_lessons_own_search_is_exact():
    own = lesson()["branch_and_bound"]
    for kind, seed in product(("asymmetric", "symmetric", "tied", "forbidden"), range(3)):
        problem = tspkit.Problem(random_costs(kind, 6, seed))
        if (optimum := shortest(problem.costs)) is None:
            with pytest.raises(ValueError, match="no tour"):
                own(problem.costs)
        else:
            assert own(problem.costs)[0] == optimum
    assert own([[None, 1, 5], [5, None, 1], [1, 5, None]]) == (3, "1 → 2 → 3 → 1")
    with pytest.raises(ValueError, match="no tour"):
        own(APART)


def test_practice_ends_on_the_optimum():
    for seed, n in enumerate([4, 5, 6, 8]):
        practice = Practice("branch-and-bound", n, seed)
        play(practice, seed)
        assert f"costs {shortest(practice.problem.costs):g}," in practice.turn.step.text


def test_any_accepted_route_ends_on_the_optimum():
    open_choices = set()
    kinds = ("asymmetric", "symmetric", "tied", "zero", "symmetric-forbidden")
    for kind, seed in product(kinds, range(12)):
        problem, rng = tspkit.Problem(random_costs(kind, 6, seed)), random.Random(seed)
        if (optimum := shortest(problem.costs)) is None:
            continue
        turn = Explorer(problem, "branch-and-bound").turn
        while move := turn.move:
            right = accepted(move)
            open_choices |= {move.step.name} if len(right) > 1 else set()
            give(turn, rng.choice(right))
        assert f"costs {optimum:g}," in turn.step.text
    assert open_choices == {"Next subset", "Step 1", "Step 2", "Step 3"}


def test_the_drill_agrees_with_the_method_and_explains_wrong_moves():
    turn = Explorer(TEN, "branch-and-bound").turn
    script = [
        ("It is a tour", "2 loops"),
        ("It is no tour", None),
        (0, "7 free arcs"),
        (1, None),
        ([11], None),
        ([0], "0 is too low"),
        ([6], None),
        ([24], None),
        ((6, 9), "θ = 6"),
        ((9, 1), None),
        ((1, 6), None),
        ([(6, 9)], "(7,10) is not one that it newly forces"),
        ([(9, 1), (1, 6)], None),
        ([(6, 9)], "two-city loop"),
        ([(6, 9), (1, 9), (6, 1)], None),
    ]
    for answer, advice in script:
        if advice:
            assert advice in refusal(turn.move, answer)
        else:
            give(turn, answer)
    assert [node.bound for node in turn.step.tree] == [22, 55, 33, 28]
    assert "cheaper one is still open" in refusal(turn.move, turn.move.options["node:Y(2)"])


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("04.1", [0, 0, 0, 0], "boxed zero"),
        ("04.1", [4, 2, 5, 7], "row alone"),
        ("04.1", [9, 6, 9, 9], "column alone"),
        ("04.1", ([9, 8, 9, 9], [1, 2]), "least θ is greatest"),
        ("04.1", ([9, 8, 9, 9], [2, 3]), "The subtours are"),
        ("04.2", 3, "not cities"),
        ("04.2", 4, "ranking"),
        ("04.3", ([(2, 5), (8, 7)], [(7, 2)]), "does not force (8,7)"),
        ("04.3", ([(2, 5)], [(7, 2)]), "overlaps"),
        ("04.3", ([(5, 8), (2, 5)], [(8, 5)]), "third arc"),
        ("04.3", ([(5, 8), (2, 5)], [(7, 2)]), "two-city loop"),
        ("04.3", ([(5, 8), (2, 5)], [(7, 2), (2, 7)]), "does not ban (2,7)"),
        ("04.4", [[1] * 4] * 4, "nothing is split"),
        ("04.4", [[0, 9, 0, 9], [9, 0, 9, 0], [0, 9, 0, 9], [9, 0, 9, 0]], "should hold"),
        ("04.4", [[0, 0, 9, 9], [0, 0, 9, 9], [9, 9, 0, 0], [9, 9, 0, 0]], "lacks (1,2)"),
        ("04.4", APART, "no tour"),
        ("04.5", lambda _, arc: arc[::-1], "0 → 1 → 2"),
        ("04.5", lambda forced, _: (forced[-1][1], forced[0][0]), "not (5, 0)"),
        ("04.6", ([11, 19, 16], [1, 5, 3, 4, 2]), "cheapest assignment"),
        ("04.6", ([13, 16, 19], [1, 5, 3, 4, 2]), "bound of Y(2)"),
        ("04.6", ([13, 18, 16], [1, 5, 3, 4, 2]), "adjustment"),
        ("04.6", ([13, 19, 16], [1, 5, 3, 2, 4]), "older subset"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("04.1", ([9, 8, 9, 9], "3 → 4 → 3")),
        ("04.1", (np.array([9, 8, 9, 9]), ["4", "3"])),
        ("04.3", ([("5", "8"), ("2", "5")], "(7,2), (8,5), (5,2)")),
    ],
)
def test_another_form_of_the_answer_is_accepted(exercise, answer):
    assert check(exercise, answer)


def test_the_penalties_alone_pass_and_the_subtour_is_asked_for():
    verdict = check("04.1", [9, 8, 9, 9])
    assert verdict and "your subtour too" in verdict.message
