"""Lesson 05: the figures that its prose states, and the slips that its checkers catch."""

import math
from collections import Counter
from itertools import permutations

import nbformat
import numpy as np
import pytest
from kinds import ROOT, every_assignment, every_tour
from test_drills import give, refusal

import tspkit
from tspkit import assign, every_tie, load, optimal_tours, solve
from tspkit.audit import examine
from tspkit.core import all_tours, tour_arcs
from tspkit.core.reduction import reduced
from tspkit.course import Practice, check
from tspkit.course.figures.lesson05 import (
    SNARE,
    omitted_three_ways,
    printed_table,
    whole_table_stages,
)
from tspkit.views import Explorer

X = math.inf
LESSON = ROOT / "notebooks" / "05-zero-suffix.ipynb"
DECK = ROOT / "notebooks" / "slides" / "05-zero-suffix.ipynb"


def encircled(result):
    return [step.data["cell"] for step in result.steps if step.kind == "encircle"]


def functions_of(path):
    """The functions that a notebook's cells define, by name."""
    names = {"np": np, "tspkit": tspkit, "all_tours": all_tours, "tour_arcs": tour_arcs}
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code" and cell.source.startswith("def "):
            exec(cell.source.split("\n\n\n")[0], names)
    return names


def test_the_first_example_and_its_ties():
    four = load("zero-suffix-1")
    first = solve(four, "zero-suffix", trace=True)
    assert len(first.ties) == 3 and first.ties[0].options == ("(C,B)", "(D,C)", "(B,A)")
    assert [four.costs[cell] for cell in [(2, 1), (3, 2), (1, 0)]] == [32, 36, 41]
    ends = Counter(result.length for result in every_tie(solve, four, "zero-suffix"))
    assert (ends[128], ends.total()) == (4, 20)
    assert max(ends) == sorted(every_tour(four.costs).values())[-2] == 204
    assert encircled(first) == [(2, 1), (0, 2), (1, 3)] and first.length == 16 + 32 + 40 + 40
    assert first.step("Step 5").tableau.row_scores["less"] == [0, 3] and 149 in ends
    assert four.costs[1, 3] == four.costs[3, 0]
    skipping = solve(four, "zero-suffix", trace=True, forbidden="skipped")
    assert encircled(skipping) == [(1, 0), (0, 2), (2, 1)] and skipping.details["dead_end"]


def test_the_three_readings_of_omit_give_three_suffixes():
    first = solve(load("zero-suffix-1"), "zero-suffix", trace=True)
    words = omitted_three_ways(first, "B", "D").description
    for working in ["(24 + 10 + ∞) / 3 = ∞", "(24 + 10) / 2 = 17", "(24 + 10 + 28) / 3 = 20.67"]:
        assert working in words


def test_one_adjustment_by_hand_gives_the_first_printed_table():
    matrix = reduced(load("zero-suffix-1").costs)
    uncovered = np.ix_([0, 3], [0, 1, 3])
    assert matrix[uncovered].min() == 3
    matrix[uncovered] -= 3
    matrix[[1, 2], 2] += 3
    assert matrix.tolist() == printed_table("zero-suffix-1").cells.tolist()


def test_thirty_orders_of_the_second_example_give_17():
    costs = load("zero-suffix-2").costs
    orders = permutations(range(5))
    lengths = Counter(solve(costs[np.ix_(o, o)], "zero-suffix").length for o in orders)
    assert lengths == {16: 90, 17: 30} and min(every_tour(costs).values()) == 16


def test_the_second_example_and_the_papers_way_round():
    five = load("zero-suffix-2")
    second = solve(five, "zero-suffix", trace=True)
    assert encircled(second) == [(4, 2), (1, 3), (0, 1), (3, 0)]
    scores = second.step("Step 3").data["suffixes"]
    assert sorted(scores.values())[-2:] == [scores[2, 4], scores[4, 2]] == [7 / 3, 3]
    assert assign(five, "zero-suffix", ties=[1]).pairs == [(0, 3), (1, 0), (2, 4), (3, 1), (4, 2)]


def test_the_whole_table_is_made_as_the_prose_says():
    second = solve(load("zero-suffix-2"), "zero-suffix", trace=True)
    assert "take 1 from row A. Then" in second.step("Whole table").text
    step_2 = second.step("Step 2, columns").tableau.cells
    costs = load("zero-suffix-2").costs
    any_tour = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]
    assert sum(costs[arc] - step_2[arc] for arc in any_tour) == 14
    stages = [stage.splitlines() for stage in whole_table_stages(second).description.split("\n\n")]
    rows = [
        [line.split()[1:6] for line in stage if line.split()[0] in "AB"][1:] for stage in stages
    ]
    assert [a[3].replace("−", "-") for a, _ in rows] == ["0", "-1", "0", "0"]
    assert [b[0] for _, b in rows] == ["1", "1", "1", "0"]


def test_the_board_offers_the_tie_that_the_prose_names():
    assert Explorer("zero-suffix-1", "zero-suffix", step="Step 4").view["frame"]["picks"]


def test_the_answer_to_the_practice_problem():
    result = solve(Practice("zero-suffix", n=4).problem, "zero-suffix", trace=True)
    assert encircled(result) == [(0, 1), (3, 2), (1, 0)]
    assert "took nothing" in result.step("Whole table").text
    assert result.details["cases"][1:] == [{"entry": 1, "cells": [(0, 2)], "length": 25}]
    assert result.route == "1 → 3 → 4 → 2 → 1"


def test_the_trap():
    trap = load("counter-zero-suffix")
    fooled, tours = solve(trap, "zero-suffix", trace=True), every_tour(trap.costs)
    assert trap.symmetric and (fooled.length, min(tours.values())) == (18, 17)
    assert fooled.steps[4].data["cell"] == (0, 5) and fooled.ties[0].step > 4
    assert all((0, 5) not in tour_arcs(tour) for tour in tours if tours[tour] == 17)
    matrix = fooled.steps[2].tableau.cells
    assert np.sort(matrix[0])[1] + np.sort(matrix[:, 5])[1] == 0
    assert np.sort(matrix[2])[1] + np.sort(matrix[:, 5])[1] == 2 and matrix[2, 5] == 0


def test_the_snare():
    repaired = solve(SNARE, "next-best")
    outcomes = [(case["entry"], case["length"]) for case in repaired.details["cases"]]
    assert outcomes == [(0, None), (4, None), (4, None), (4, None), (5, 18), (5, 18)]
    assert SNARE.symmetric and every_assignment(SNARE.costs)[0] == 9
    assert (repaired.length, min(every_tour(SNARE.costs).values())) == (9 + 4 + 5, 9 + 6)
    assert examine("next-best", SNARE).refuted
    matrix = assign(SNARE, trace=True).steps[-1].tableau.cells
    for tour in optimal_tours(SNARE):
        assert sorted(matrix[tour, np.roll(tour, -1)]) == [0, 0, 0, 0, 6]


@pytest.mark.parametrize("path", [LESSON, DECK])
def test_the_rounds_in_python_take_costs_as_the_course_writes_them(path):
    encircle = functions_of(path)["encircle"]
    four, five = load("zero-suffix-1"), load("zero-suffix-2")
    for diagonal in (None, X, 0):
        costs = np.where(five.costs < X, five.costs, diagonal)
        for given in (costs, costs.tolist()):
            assert sum(five.costs[arc] for arc in dict(encircle(given)).items()) == 15
    assert sum(four.costs[arc] for arc in dict(encircle(four.costs)).items()) > 128
    assert encircle([[None, 1, 1], [None] * 3, [1, 1, None]]) is None


def test_the_decks_repair():
    repair, five = functions_of(DECK)["repair"], load("zero-suffix-2")
    assert five.length(repair(five.costs.tolist(), printed_table("zero-suffix-2").cells)) == 16
    shut_in = [[None, 1, 1], [None] * 3, [1, 1, None]]
    assert repair(shut_in, shut_in) is None
    with pytest.raises(ValueError, match="Too many"):
        repair(np.ones((20, 20)), np.ones((20, 20)))


def test_exercise_3_prints_the_hungarian_methods_final_matrix():
    (question,) = (c.source for c in nbformat.read(LESSON, 4).cells if "Exercise 3 ·" in c.source)
    lines = [line for line in question.splitlines() if line.startswith("| **")]
    printed = [[float(x.replace("∞", "inf")) for x in line.split("|")[2:-1]] for line in lines]
    assert printed == assign(load("ones-1"), trace=True).step("Done").tableau.cells.tolist()


def test_the_figures_in_the_solutions():
    cases = solve(load("ones-1"), "next-best").details["cases"][1:]
    assert {case["cells"][0]: case["length"] for case in cases} == {
        (0, 3): None,
        (2, 3): 16,
        (3, 2): None,
    }
    for dear in (100, 10**6):
        costs = [[X, 1, 1, dear], [1, X, 1, 3], [1, 1, X, 2], [dear, 3, 2, X]]
        taken = solve(costs, "zero-suffix", trace=True).step("Step 6").arcs
        assert taken == [(0, 1), (1, 2), (2, 3), (3, 0)]
        assert (solve(costs, "zero-suffix").length, min(every_tour(costs).values())) == (
            dear + 4,
            7,
        )


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("05.2", "(D,C), (B,D), (A,B), (C,A)"),
        ("05.3", "1 → 3 → 4 → 2 → 5 → 1"),
        ("05.3", ["4", "2", "5", "1", "3"]),
        ("05.3", load("ones-1").cities(1, 3, 4, 2, 5)),
        ("05.5", [[None, 1, 1, 1], [2, None, 1, 1], [1, 2, None, 1], [100, 1, 1, None]]),
    ],
)
def test_a_right_answer_passes_in_another_form(exercise, answer):
    assert check(exercise, answer).correct


def test_the_drill_ends_where_the_method_does_and_refuses_subtours():
    for seed in range(5):
        practice, last = Practice("zero-suffix", 5, seed), None
        turn = practice.turn
        while move := turn.move:
            if move.step.text.startswith("The assignment"):
                last = list(move.step.tableau.assigned)
            if "make a tour" in move.step.text:
                assert "exactly one" in refusal(move, move.valid[1:])
                assert not last or refusal(move, last)
            give(turn, move.valid)
        lengths = {r.length for r in every_tie(solve, practice.problem, "zero-suffix")}
        said = turn.step.text
        assert any(f"costs {x:g}," in said if x else "dead end" in said for x in lengths)


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("05.1", 21.33, "old suffix"),
        ("05.1", 34, "mean"),
        ("05.1", 8.5, "two neighbours"),
        ("05.2", [("A", "C"), ("C", "B"), ("B", "D"), ("D", "A")], "larger suffix than (A,C)"),
        ("05.2", [("C", "A"), ("A", "B"), ("B", "D"), ("D", "C")], "not a zero"),
        ("05.2", [("C", "B"), ("A", "C"), ("B", "D"), ("D", "A")], "costs 128"),
        ("05.3", [1, 2, 3, 4, 5], "8 at (1,2)"),
        ("05.3", [1, 5, 2, 4, 3], "backwards"),
        ("05.3", [1, 3, 1], "leaves out"),
        ("05.4", lambda m, limit: np.argwhere(m == m[m > limit].min()) + 1, "counted from 0"),
        ("05.4", lambda m, limit: np.argwhere(m == limit + 1), "next value is"),
        ("05.4", lambda m, limit: np.argwhere(m == m[m > limit].min()), "only forbidden"),
        ("05.4", lambda m, limit: np.argwhere(m == m[m > limit].min())[:1], "next value is 1"),
        ("05.5", [[5] * 4] * 4, "best is 20"),
        ("05.5", [[0] * 4] * 4, "Cell (1,2)"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message
