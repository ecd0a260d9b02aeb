"""Lesson 04b: the figures that its prose states, its code, and the slips that its checkers catch."""

import ast
import math

import nbformat
import numpy as np
import pytest
from kinds import KINDS, ROOT, close, every_tour, length, random_costs, shortest
from test_drills import play, refusal

from tspkit import Problem, assign, every_tie, load, solve
from tspkit.core import tour_arcs
from tspkit.core.reduction import reduction_bound
from tspkit.course import Practice, check
from tspkit.course.checkers.lesson04b import FIVE, FOUR
from tspkit.course.figures import lesson12
from tspkit.course.figures.lesson03 import made_up
from tspkit.course.figures.lesson04b import (
    TWO_LOOPS,
    draw_two_bounds,
    matrices_of_1962,
    pencil_work,
)
from tspkit.views import Explorer

CELLS = nbformat.read(ROOT / "notebooks" / "04b-include-or-exclude.ipynb", 4).cells
LESSON = {}
for cell in CELLS:
    if cell.cell_type == "code" and "check(" not in cell.source:
        for node in ast.parse(cell.source).body:
            if isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef):
                exec(ast.unparse(node), LESSON)
EXAMPLE = load("little-6")
WORK = solve(EXAMPLE, "little", trace=True)


def splits(result):
    """Each as its cell, the two bounds and the forbidden cell, by labels."""
    tree = result.step("Done").tree
    return [
        (tuple(np.add(b.forced[0], 1)), a.bound, b.bound, tuple(np.add(b.banned[0], 1)))
        for a, b in zip(tree[1::2], tree[2::2], strict=True)
    ]


def test_the_worked_example():
    assert list(EXAMPLE.costs.min(axis=1)) == [16, 1, 0, 16, 5, 5]
    assert WORK.step("Bound").bound == 48 and WORK.details["incumbents"] == [63]
    assert splits(WORK) == [
        ((1, 4), 58, 49, (4, 1)),
        ((2, 1), 65, 51, (4, 2)),
        ((5, 6), 73, 56, (6, 5)),
        ((3, 5), 64, 63, (6, 3)),
        ((6, 3), 67, 63, (3, 6)),
    ]
    tours = every_tour(EXAMPLE.costs)
    assert len(tours) == 120 and min(tours.values()) == 63
    assert sum((0, 3) not in tour_arcs(tour) for tour in tours) == 96
    penalties = WORK.step("Penalties").data["penalties"]
    assert len(penalties) == 9 and penalties[5, 2] == 9
    assert [EXAMPLE.costs[arc] for arc in tour_arcs(WORK.tour)] == [16, 25, 5, 5, 5, 7]
    assert [tie.options for tie in WORK.ties] == [("(3,5)", "(6,2)")]


def test_the_rows_that_are_reduced_again():
    def taken(step):
        amounts = zip(step.tableau.rows, step.tableau.row_scores["less"], strict=True)
        return {row: amount for row, amount in amounts if amount}

    rows = [taken(WORK.step("Reduce", split)) for split in range(1, 6)]
    assert rows == [{"2": 1}, {"4": 2}, {"3": 5}, {"4": 7}, {"3": 5}]
    assert taken(WORK.step("Next subset")) == {"1": 10}


def test_the_edit_to_try_replaces_the_incumbent():
    assert EXAMPLE.costs[1, 2] == 16
    assert solve(EXAMPLE.with_costs({(1, 2): 10}), "little").details["incumbents"] == [63, 59]


def test_the_least_bound_turns_to_y1_before_it_has_a_tour():
    steps = solve(EXAMPLE, "little", trace=True, after_split="least bound").steps
    taken = [step.node for step in steps if step.kind in ("next subset", "tour")]
    assert taken[:4] == ["Y(2)", "Y(4)", "Y(6)", "Y(1)"]


def test_the_least_penalty_takes_many_more_subsets(monkeypatch):
    search = LESSON["search"]
    calls = []

    def counted(*arguments):
        calls.append(arguments)
        return search(*arguments)

    monkeypatch.setitem(LESSON, "search", counted)
    counts = []
    for choose in (max, min):
        monkeypatch.setitem(LESSON, "max", choose)
        calls.clear()
        assert counted(EXAMPLE.costs, 0, [], (math.inf, None))[0] == 63
        counts.append(len(calls))
    assert counts[0] == 11 and counts[1] > 2 * counts[0]


def test_the_subset_on_which_1963_has_the_stronger_bound():
    description = draw_two_bounds().description
    assert "1962: bound 5" in description and "1963: bound 13" in description
    left = Problem(TWO_LOOPS).with_costs({(2, 0): None}).costs[np.ix_([2, 3, 4], [0, 3, 4])]
    assert list(left.min(axis=1)) == [5, 1, 1] and reduction_bound(left) == 7 + 4


def test_the_lessons_earlier_number_still_works():
    assert check("12.2", (5, 4)).correct and check("12.2", (6, 7)).correct is False
    assert lesson12.pencil_work is pencil_work


def test_a_penalty_is_two_of_vogels():
    for step in solve(random_costs("tied", 7, 0), "little", trace=True).steps:
        if step.name == "Penalties":
            cells = step.tableau.cells
            for (i, j), score in step.tableau.cell_scores.items():
                gaps = [np.diff(sorted(line)[:2])[0] for line in (cells[i], cells[:, j])]
                assert score == sum(gaps) == LESSON["penalty"](cells, i, j)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if "forbidden" not in kind])
def test_the_first_dive_takes_two_splits_fewer_than_there_are_cities(kind):
    for n in range(2, 8):
        steps = solve(Problem(random_costs(kind, n, 0)), "little", trace=True).steps
        names = [step.name for step in steps]
        assert names[: names.index("Tour")].count("Include") == n - 2


@pytest.mark.parametrize("choose", [max, min])
@pytest.mark.parametrize("kind", KINDS)
def test_the_short_version_is_exact_whichever_zero_it_takes(kind, choose, monkeypatch):
    monkeypatch.setitem(LESSON, "max", choose)
    for n in range(2, 7):
        costs = random_costs(kind, n, 2)
        bound, tour = LESSON["search"](Problem(costs).costs, 0, [], (math.inf, None))
        best = shortest(costs)
        if best is None:
            assert (bound, tour) == (math.inf, None)
        else:
            assert bound == pytest.approx(best) and close(length(costs, tour), best)


@pytest.mark.parametrize("kind", ["random", "one map", "two towns"])
def test_the_comparison_with_1962(kind):
    problems = [made_up(kind, 8, seed) for seed in range(7)]
    late, early, adjustments = np.array([list(pencil_work(p).values()) for p in problems]).T
    assert (early < late).all() and (early + adjustments).sum() < late.sum()
    assert list(early) == [solve(p, "branch-and-bound").details["solved"] for p in problems]
    assert all(reduction_bound(p.costs) <= assign(p).cost for p in problems)


def test_the_matrices_that_are_counted_are_those_of_the_1962_tree():
    problem = made_up("one map", 8, 1)
    tree = solve(problem, "branch-and-bound", trace=True).steps[-1].tree
    bounds = {None: 0} | {node.name: node.bound for node in tree}
    subsets = [node for node in tree if node.state != "discarded"]
    for node, matrix in zip(subsets, matrices_of_1962(problem), strict=True):
        if node.bound is not None and len(node.forced) < 2:  # A shortcut may force a dearer arc.
            assert bounds[node.parent] + assign(matrix).cost == node.bound


def test_the_exercises_print_the_costs_that_are_checked_and_solve_them_rightly():
    prose = "\n".join(cell.source for cell in CELLS)
    for costs in (FOUR, FIVE):
        for k, row in enumerate(costs, start=1):
            assert f"| **{k}** | {' | '.join(str(x or '∞') for x in row)} |" in prose
    for (i, j), without, using, (p, q) in splits(solve(FIVE, "little", trace=True)):
        assert f"| ({i},{j}) | {without:g} | {using:g} | ({p},{q}) |" in prose
    assert all(x.details["incumbents"] == [22, 21] for x in every_tie(solve, FIVE, "little"))
    taken = solve(FOUR, "little", trace=True).step("Reduce").tableau
    assert (taken.row_scores["less"], taken.column_scores["less"]) == ([2, 0, 0], [1, 0, 0])
    spoilt = solve(spoiler(100, 100), "little", trace=True)
    assert spoilt.details["incumbents"] == [108, 21] and spoilt.route == "1 → 2 → 4 → 3 → 1"
    assert splits(spoilt)[0][0] == (2, 3)


def spoiler(a, b):
    return [[None, 2, 7, 2], [7, None, 4, 6], [8, 7, None, a], [2, b, 5, None]]


@pytest.mark.parametrize(
    ("name", "answer", "advice"),
    [
        ("04b.1", [(1, 3), 26, 21], "not a zero"),
        ("04b.1", [Problem(FOUR).cities(2, 1), 26, 21], "position"),
        ("04b.1", [(1, 2), 21, 21], "penalty 3"),
        ("04b.1", [(2, 1), 8, 21], "penalty alone"),
        ("04b.1", [(2, 1), 23, 21], "column minima"),
        ("04b.1", [(2, 1), 26, 18], "Forbid (1,2)"),
        ("04b.2", (6, 7), "Row 6 is struck out"),
        ("04b.2", (5, 7), "Column 7 is struck out"),
        ("04b.2", (8, 1), "Which cell is new"),
        ("04b.2", (5, 1), "does not close"),
        ("04b.3", [[1], 7], "Can that beat 42"),
        ("04b.3", [[1, 5, 9], 7], "Y(9) may hold"),
        ("04b.3", [[1, 5], 9], "least bound"),
        ("04b.3", [[44, 42], 37], "by their numbers"),
        ("04b.4", [10, 22, [1, 4, 2, 5, 3]], "rows alone"),
        ("04b.4", [16, 21, [1, 4, 2, 5, 3]], "first dive"),
        ("04b.4", [16, 22, [1, 2, 5, 4, 3]], "costs 22"),
        ("04b.5", spoiler(100, 9), "dear arc"),
        ("04b.5", spoiler(1000, 1000), "from 1 to 100"),
    ],
)
def test_a_slip_is_named(name, answer, advice):
    verdict = check(name, answer)
    assert verdict.correct is False and advice in verdict.message


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("04b.1", ["(2,1)", 26.0, 21]),
        ("04b.2", ("5", "4")),
        ("04b.2", "5 → 4"),
        ("04b.3", [{"Y(5)", "Y(1)"}, "Y(7)"]),
        ("04b.3", ["1, 5", [7]]),
        ("04b.4", [16, 22, [3, 1, 4, 2, 5]]),
        ("04b.4", [16, 22, Problem(FIVE).cities(1, 4, 2, 5, 3)]),
        ("04b.5", np.array(spoiler(90, 90), dtype=float)),
    ],
)
def test_a_right_answer_may_take_another_form(name, answer):
    assert check(name, answer).correct


def test_practice_needs_backtracking_and_ends_on_the_optimum():
    for n in range(4, 9):
        practice = Practice("little", n, n)
        assert solve(practice.problem, "little", trace=True).step("Next subset")
        play(practice, n)
        assert f"costs {shortest(practice.problem.costs):g}, and no" in practice.turn.step.text


def test_the_drill_refuses_the_usual_slips():
    five = [
        [0, 5, 9, 1, 13],
        [9, 0, 14, 8, 8],
        [12, 3, 0, 4, 2],
        [6, 3, 13, 0, 8],
        [8, 3, 2, 12, 0],
    ]
    move = Explorer(Problem(five), "little", ("Exclude", 2)).turn.move
    assert "2 → 5 → 3" in refusal(move, (3, 1)) and not refusal(move, (2, 1))
    move = Explorer(Problem(five), "little", "Tour").turn.move
    said = {pick: refusal(move, value) for pick, value in move.options.items()}
    assert [pick for pick in said if not said[pick]] == ["node:Y(3)"]
    assert "fathomed" in said["node:Y(5)"] and "has less" in said["button:Fathom them all"]
    assert Explorer(Problem(five), "little", ("Tour", 2)).turn.move.valid == "Fathom them all"
