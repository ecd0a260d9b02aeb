"""Lesson 06: the figures that its prose states, and the slips that its checkers catch."""

import math
from fractions import Fraction

import nbformat
import numpy as np
import pytest
from kinds import ROOT, every_assignment, shortest
from test_drills import refusal

import tspkit
from tspkit import assign, load, solve
from tspkit.audit import examine
from tspkit.core.costs import as_fractions
from tspkit.core.cover import least_cover
from tspkit.course import Practice, check
from tspkit.course.figures.lesson06 import (
    CIRCLE,
    TRAP,
    how_it_ends,
    shifts_table,
    sums_and_products,
)

X, NEW = math.inf, "new-revised-ones"
NOTEBOOKS = [
    ROOT / folder / "06-ones-assignment.ipynb" for folder in ("notebooks", "notebooks/slides")
]


def test_the_figures_in_the_prose():
    problems = [load(f"ones-{k}") for k in (1, 2, 3)]
    assert [every_assignment(problem.costs)[0] for problem in problems] == [15, 23, 17]
    assert [shortest(problem.costs) for problem in problems] == [16, 23, 26]
    assert solve(problems[1], NEW).details["shifts"] == [0, 1, 0, 0, 0]
    assert solve(problems[0], NEW, rescale="none").details["assignment_cost"] == 19
    assert assign([[1, 5], [4, 10]], "ones").cost == 11
    assert "product 120" in sums_and_products(problems[0]).description
    costs = load("zero-suffix-1").costs
    assert costs.sum(axis=1, where=costs < X).tolist() == [102, 131, 174, 116]


def test_rescaling_is_dividing_the_columns_first():
    costs = load("ones-3").costs
    by_columns = costs / costs.min(axis=0)
    ours = next(s for s in solve(costs, NEW, trace=True).steps if s.name == "Rescale").tableau
    assert np.allclose(ours.cells.astype(float), by_columns / by_columns.min(axis=1)[:, None])


def test_the_loop():
    for options, divisors in [
        ({"on_loop": "stop"}, [2, Fraction(1, 2)]),
        ({}, [2, Fraction(1, 2), 2, Fraction(3, 2)]),
        ({"divide": "uncovered"}, [2, Fraction(3, 2)]),
    ]:
        covers = [s for s in solve(CIRCLE, NEW, trace=True, **options).steps if s.name == "Step 4"]
        assert [s.tableau.cells[s.tableau.pivots[0]] for s in covers] == divisors
    assert solve(CIRCLE, NEW, divide="column").details["looped"]


def test_the_experiment_with_and_without_our_remedy():
    assert how_it_ends(100).text.splitlines()[1:] == [
        "an assignment | 28 | 100",
        "the best assignment | 17 | 42",
        "a tour | 13 | 38",
        "the best tour | 10 | 26",
    ]
    rng = np.random.default_rng(0)
    runs = [solve(rng.integers(1, 100, (8, 8)), NEW, on_loop="stop") for _ in range(100)]
    assert sum("go round for ever" in " ".join(run.notes) for run in runs) == 72


def test_the_working_of_the_three_examples():
    one, two, three = (solve(load(f"ones-{k}"), NEW, trace=True) for k in (1, 2, 3))
    for result, terms in [
        (one, [3, 2, 4, 1, 5]),
        (two, [4, 3, 3, 4, 9]),
        (three, [2, 1, 5, 1, 2, 2, 3, 1]),
    ]:
        assert [result.problem.costs[cell] for cell in result.details["assignment"]] == terms
    cover = one.step("Step 4").tableau
    assert (list(cover.covered_rows), list(cover.covered_columns)) == ([0, 1, 3], [0])
    assert cover.cells[4, 3] == Fraction(5, 4) and list(cover.pivots) == [(4, 3)]
    assert two.length == 23 and two.step("Shift").tableau.row_scores["sum"] == [37, 20, 35, 31, 36]
    rescaled = three.step("Rescale").tableau
    assert " ".join(map(str, rescaled.row_scores["÷"])) == "1/2 1 1/3 1 1/2 1/2 1/3 1"
    assert (rescaled.cells == 1).sum() == 8


def test_bringing_k_below_two_is_not_enough_for_the_two_jobs():
    lines = shifts_table([[1, 5], [4, 10]], [0, 1, 2]).text.splitlines()[1:]
    assert [line.split(" | ")[-1] for line in lines] == ["no", "no", "yes"]
    lifted = assign([[1, 5], [4, 10]], NEW, shifts=[1, 0], trace=True)
    assert lifted.step("Shift").tableau.row_scores["sum"] == [8, 14] and lifted.cost == 11


def test_the_boxes_that_step_4_pictures():
    covered = solve(load("ones-1"), NEW, trace=True).step("Step 4").tableau
    boxes, rows, columns = least_cover(covered.cells == 1)
    assert sorted(boxes) == [(0, 2), (1, 3), (2, 0), (3, 1)]
    assert (sorted(rows), sorted(columns)) == ([0, 1, 3], [0])


def test_the_traps_row_4_has_two_ones_that_waste_different_amounts():
    least = TRAP.costs.min(axis=0)
    assert (TRAP.costs[3] / least)[:2].tolist() == [2, 2]
    assert (TRAP.costs[3] - least)[:2].tolist() == [6, 1]


def test_the_answer_to_the_practice_problem():
    result = solve(Practice(NEW, n=4).problem, NEW, trace=True)
    assert result.step("Step 1").tableau.row_scores["sum"] == [30, 21, 13, 26]
    assert result.details["shifts"] == [0, 0, 1, 0] and result.details["rounds"] == 1
    covered = result.step("Step 4").tableau
    assert list(covered.pivots) == [(1, 3)] and covered.cells[1, 3] == Fraction(9, 8)
    assert (result.route, result.length) == ("1 → 3 → 2 → 4 → 1", 12)


def test_the_row_rule_can_miss_even_the_least_product():
    costs = np.array([[9, 7, 3, 1], [1, 7, 2, 5], [9, 9, 3, 1], [5, 8, 6, 1]])
    answers = [assign(costs, NEW, step_1="skip", divide=rule) for rule in ("row", "uncovered")]
    assert [math.prod(costs[cell] for cell in answer.pairs) for answer in answers] == [24, 21]


def test_the_trap_needs_none_of_our_remedies():
    fooled = solve(TRAP, NEW)
    assert (fooled.length, shortest(TRAP.costs)) == (19, 17) and examine(NEW, TRAP).refuted
    assert not (fooled.ties or fooled.details["rounds"] or any(fooled.details["shifts"]))
    words = sums_and_products(TRAP).description
    assert (
        "9 assignments. least sum: sum 17, product 240; least product: sum 19, product 60" in words
    )


def test_what_the_bundled_counterexample_covers():
    problem = load("counter-new-revised-ones")
    verdict = examine(NEW, problem)
    assert (verdict.refuted, verdict.best, verdict.optimum) == (True, 15, 14)
    assert not any(solve(problem, NEW).details["shifts"])
    assert solve(problem, NEW, shifts=[0, 2, 0]).length == 14


def test_a_large_lift_makes_the_least_product_a_least_sum():
    for costs in np.random.default_rng(0).integers(1, 20, (10, 4, 4)):
        lifted = assign(costs, NEW, shifts=[10**6] * 4, divide="uncovered")
        assert lifted.cost == every_assignment(costs)[0]


@pytest.mark.parametrize("path", NOTEBOOKS)
def test_the_lessons_code_takes_what_the_course_writes(path):
    names = {"np": np, "tspkit": tspkit, "as_fractions": as_fractions, "least_cover": least_cover}
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code" and cell.source.startswith("def "):
            exec(cell.source.split("\n\n\n")[0], names)
    assign_ones, costs = names["assign_ones"], load("ones-1").costs
    for diagonal in (None, X, 0):
        for form in (np.array, np.ndarray.tolist):
            given = form(np.where(costs < X, costs, diagonal))
            assert sum(costs[cell] for cell in assign_ones(given)) == 15
    assert assign_ones(CIRCLE.costs) is None
    assert assign_ones([[X, 1, X], [1, X, 1], [X, 1, X]]) is None
    for costs in ([[X, 0], [1, X]], [[X, X], [1, X]]):
        with pytest.raises(ValueError, match="positive, finite"):
            assign_ones(costs)


@pytest.mark.parametrize("form", [lambda found: found, lambda found: dict(found.pairs)])
def test_the_safest_pairs_pass_in_another_form(form):
    assert check("06.5", lambda chances: form(assign(-np.log(chances)))).correct


def test_the_drill_takes_any_shifts_that_work():
    practice = Practice(NEW, 4)
    turn = practice.turn
    for shift, advice in [(0, "not below 2"), (-50, "stay positive")]:
        assert advice in refusal(turn.move, [Fraction(shift)] * 4)
    turn.submit(("100 100 100 100",))
    assert (turn.step.tableau.cells == practice.problem.costs + 100).all()


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("06.1", 120, "has changed"),
        ("06.1", 1_200_000, "only one"),
        ("06.2", [10, 1, 0, 6], "264 ÷ 132"),
        ("06.2", [0, 0, -30, 0], "Leave row C"),
        ("06.2", [-16, 0, 0, 0], "zero or less"),
        ("06.3", 5, "still wins"),
        ("06.3", 7, "smaller number"),
        ("06.4", [[1, 5, 50], [50, 1, 5], [5, 50, 50]], "pays 1 + 1 + 50"),
        ("06.4", [[5] * 3] * 3, "least sum is 15"),
        ("06.5", lambda chances: assign(chances, maximize=True).pairs, "0.25 is possible"),
        (
            "06.5",
            lambda chances: assign(chances, "ones", maximize=True).pairs,
            "0.0882 is possible",
        ),
        ("06.5", lambda chances: assign(chances, NEW, maximize=True).pairs, "is possible"),
        ("06.5", lambda chances: assign(np.log(chances)).pairs, "is possible"),
        (
            "06.5",
            lambda chances: assign(np.log(chances), "zero-suffix", maximize=True),
            "is possible",
        ),
        ("06.5", lambda chances: assign(np.log(chances), "meassi", maximize=True), "is possible"),
        ("06.5", lambda chances: assign(1 / chances), "is possible"),
        ("06.5", lambda chances: list(enumerate(chances.argmax(axis=1))), "each column once"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message
