"""Lesson 02: its code, the figures that its prose states, and the slips that its checkers catch."""

import math
import re
from itertools import combinations

import nbformat
import numpy as np
import pytest
from kinds import ROOT, every_assignment, random_costs

import tspkit
from tspkit.core import assignment_bound, count_non_tours, count_tours, subtours
from tspkit.course import check
from tspkit.course.checkers.lesson02 import COSTS, ZEROS
from tspkit.course.figures import lesson02 as figures

NOTEBOOK = nbformat.read(ROOT / "notebooks/02-hungarian-method.ipynb", 4)
BEST = [(0, 2), (1, 0), (2, 1), (3, 4), (4, 3)]


def cell(words):
    return next(cell.source for cell in NOTEBOOK.cells if words in cell.source)


def run(*cells):
    """Run the lesson's first cell and the cells with these words, and return what they define."""
    names = {}
    exec("\n".join(map(cell, ["import tspkit", *cells])), names)
    return names


def named(answer, name):
    return [step for step in answer.steps if step.name == name]


def printed(exercise):
    """Read the entries of the matrix in an exercise's question."""
    rows = re.findall(r"\*\*\d\*\* \|(.*)\|", cell(exercise))
    return [[entry.strip() for entry in row.split("|")] for row in rows]


@pytest.fixture(scope="module")
def hungarian():
    return run("jobs = ", "def reduce", "def tick", "def hungarian")["hungarian"]


@pytest.mark.parametrize("kind", ["asymmetric", "tied", "zero", "negative", "forbidden"])
def test_the_lessons_own_code_is_exact(hungarian, kind):
    for seed in range(30):
        costs = random_costs(kind, 1 + seed % 6, seed)
        if totals := every_assignment(costs):
            cells = hungarian(costs)
            assert sorted(j for _, j in cells) == [i for i, _ in cells] == [*range(len(costs))]
            assert sum(costs[cell] for cell in cells) == totals[0]
            assert sum(costs[cell] for cell in hungarian(costs / 7)) == totals[0]
        else:
            with pytest.raises(ValueError, match="No assignment"):
                hungarian(costs)


def test_the_lessons_own_code_takes_none_and_refuses_what_it_cannot_solve(hungarian):
    names = run("jobs = ")
    assert hungarian(names["costs"]) == hungarian(names["jobs"].costs) == BEST
    with pytest.raises(ValueError, match="No assignment"):
        hungarian([[1, None, None], [2, 3, 4], [5, None, None]])
    with pytest.raises(ValueError, match="square"):
        hungarian(names["costs"][:3])


@pytest.fixture(scope="module")
def lesson():
    return run("jobs = ", "greedy = ", "work = ", "short_staffed = ", "richest = ", "tricky = ")


def left(costs, u, v):
    return costs - np.add.outer(u, v)


def test_the_greedy_attempt(lesson):
    costs = lesson["jobs"].costs
    available = costs.copy()
    taken = []
    for _ in costs:
        i, j = np.unravel_index(available.argmin(), available.shape)
        taken.append((i, j))
        available[i, :] = available[:, j] = np.inf
    assert taken == [(1, 0), (4, 1), (0, 4), (3, 2), (2, 3)]
    assert sorted(taken) == lesson["greedy"]
    assert [costs[cell] for cell in taken] == [3, 3, 4, 11, 13]
    reduced = lesson["work"].step("Reduce columns").tableau.cells
    assert [reduced[cell] for cell in taken] == [0, 0, 0, 5, 6]


def test_the_first_prices_are_the_minima_and_can_be_bettered(lesson):
    costs, work = lesson["jobs"].costs, lesson["work"]
    rows = work.step("Reduce rows").data["minima"]
    columns = work.step("Reduce columns").data["minima"]
    assert f"rows={list(map(int, rows))}, columns={list(map(int, columns))}" in cell("greedy = ")
    assert (sum(rows), sum(columns)) == (21, 2)
    rows, columns = np.add(rows, [0, 1, 1, 1, 0]), np.subtract(columns, [1, 0, 0, 0, 1])
    assert left(costs, rows, columns).min() == 0
    assert sum(rows) + sum(columns) == 24


def test_the_five_workers_boxes_ticks_and_adjustment(lesson):
    costs, work = lesson["jobs"].costs, lesson["work"]
    boxes = [step.tableau.pivots for step in named(work, "Assign")[:4]]
    assert boxes == [[(1, 0)], [(2, 4)], [(0, 2)], [(4, 1)]]
    ticks = [(s.tableau.ticked_rows, s.tableau.ticked_columns) for s in named(work, "Tick")]
    assert ticks == [([3], []), ([3], [4]), ([2, 3], [4]), ([2, 3], [0, 4]), ([1, 2, 3], [0, 4])]
    (adjust,) = named(work, "Adjust")
    assert (adjust.data["least"], adjust.tableau.pivots) == (3, [(2, 1)])
    assert adjust.tableau.cells[0, 4] == 3
    assert (adjust.tableau.cells == left(costs, [4, 6, 9, 8, 3], [-3, 0, 1, 1, -3])).all()
    assert work.pairs == BEST
    assert [costs[cell] for cell in BEST] == [5, 3, 9, 5, 4]
    assert every_assignment(costs)[0] == 26


def test_the_figures_show_each_move_before_and_after(lesson):
    work = lesson["work"]
    for picture, titles in [
        (figures.reducing(work), ["The costs", "Rows reduced", "Columns reduced too"]),
        (figures.boxing(work), ["Box (2,1)", "Box (3,5)", "Box (1,3)", "Box (5,2)"]),
        (figures.ticking(work), ["1. Tick row 4", "2. Tick column 5", "5. Tick row 2"]),
        (figures.covering(work), ["4 lines cover every zero"]),
        (figures.adjusting(work), ["Before: δ = 3", "After"]),
        (figures.winning(work), ["A box in every row", "These cells cost 26"]),
    ]:
        assert [line for line in picture.description.splitlines() if line in titles] == titles


def test_dummies_and_regrets(lesson):
    jobs_done = {j + 1 for _, j in lesson["short_staffed"].pairs}
    assert jobs_done == {1, 3, 5}
    richest, costs = lesson["richest"], lesson["jobs"].costs
    regrets = richest.step("Maximise").tableau.cells
    assert costs[np.isfinite(costs)].max() == 15
    assert sum(regrets[cell] for cell in richest.pairs) == every_assignment(regrets)[0] == 16
    assert richest.cost == 59


def test_keeping_the_boxes_gives_the_same_ticks_and_few_adjustments():
    names = run("jobs = ", "def reduce", "def tick", "def hungarian")
    adjust, kept = names["adjust"], []

    def record(matrix, rows, columns):
        kept.append((sorted(rows), sorted(columns)))
        adjust(matrix, rows, columns)

    names["adjust"] = record
    products = np.multiply.outer(range(7), range(7))  # These need many adjustments.
    for costs in [products, *(random_costs("asymmetric", 6, seed) for seed in range(15))]:
        kept.clear()
        names["hungarian"](costs)
        covers = [step.tableau for step in named(tspkit.assign(costs, trace=True), "Cover")]
        assert kept == [(t.ticked_rows, t.ticked_columns) for t in covers]
        assert len(kept) <= len(costs) ** 2


def test_the_wrong_guess(lesson):
    is_zero = np.array(lesson["tricky"]) == 0
    assert min(*is_zero.sum(axis=0), *is_zero.sum(axis=1)) == 2
    mended = tspkit.assign(lesson["tricky"], trace=True)
    boxes = [step.tableau.pivots for step in named(mended, "Assign")]
    assert boxes == [[(0, 2)], [(3, 0)], [(2, 3)], [(1, 1)]]
    ticks = [step.text.split(": ")[1] for step in named(mended, "Tick")]
    assert ticks == ["5.", "1 and 3.", "1 and 4.", "4.", "3.", "2 and 5."]
    assert mended.pairs == [(0, 3), (1, 1), (2, 4), (3, 0), (4, 2)]
    for picture in figures.swapping(mended):
        assert "Shaded: (1,3), (1,4), (3,4), (3,5) and (5,3)" in picture.description


def test_the_counts_of_assignments():
    assert count_tours(10) + count_non_tours(10) == 1_334_961
    assert len(str(math.factorial(60))) == 82


def test_the_ten_cities():
    ten = tspkit.load("ranking-10")
    assert not ten.costs.min(axis=0).any() and not ten.costs.min(axis=1).any()
    work = tspkit.assign(ten, trace=True)
    first = work.step("Adjust")
    assert len(first.tableau.covered_rows) + len(first.tableau.covered_columns) == 8
    assert first.data["least"] == 2
    assert len(named(work, "Adjust")) == 4
    assert work.cost == 22 and len(subtours(work.pairs)) == 2
    assert sorted(ten.costs[cell] for cell in work.pairs if ten.costs[cell] > 0) == [6, 16]
    assert work.step("Done").tableau.cells[0, 1] == 40


def test_the_bound_stops_rising_with_a_dearer_cell():
    ten = tspkit.load("ranking-10")
    bounds = [assignment_bound(ten.with_costs({(0, 8): cost})) for cost in (0, 1, 5, 6, 7, None)]
    assert bounds == [22, 23, 27, 28, 28, 28]


def test_the_row_with_most_zeros_is_in_no_smallest_cover():
    lines = [(axis, label) for axis in (0, 1) for label in ZEROS]
    zeros = [(i, j) for i in ZEROS for j in ZEROS[i]]

    def covers(count):
        return [
            chosen
            for chosen in combinations(lines, count)
            if all((0, i) in chosen or (1, j) in chosen for i, j in zeros)
        ]

    most = max(sum(zero[axis] == label for zero in zeros) for axis, label in lines)
    assert len(ZEROS[1]) == most
    assert covers(4) == [((0, 3), (1, 1), (1, 2), (1, 4))]
    assert any((0, 1) in chosen for chosen in covers(5))


def test_the_exercises_print_what_their_checkers_hold():
    rows = printed("### Exercise 2")
    assert [[j for j, x in enumerate(row, 1) if x == "0"] for row in rows] == [*ZEROS.values()]
    assert np.array(printed("### Exercise 3"), dtype=int).tolist() == COSTS.tolist()
    work = tspkit.assign(COSTS, trace=True)
    assert [step.data["minima"] for step in work.steps[1:3]] == [[2, 3, 4, 4], [0, 0, 1, 2]]
    covers = [(s.tableau.ticked_rows, s.tableau.ticked_columns) for s in named(work, "Cover")]
    assert covers == [([0, 1, 3], [0]), ([0, 1], [0])]
    assert [step.data["least"] for step in named(work, "Adjust")] == [3, 1]
    assert work.cost == COSTS[range(4), [3, 0, 2, 1]].sum() == 23
    assert every_assignment(COSTS)[:3] == [23, 23, 24]


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("02.1", 43, "more than one"),
        ("02.1", 55, "not the lines"),
        ("02.2", ([1, 3], [1, 2, 4]), "fewer will do"),
        ("02.2", ([3], [1, 2]), "(1,4) has no line"),
        ("02.2", ([2], [0, 1, 3]), "from 1 to 6"),
        ("02.3", ([2, 3, 4, 4], [0, 0, 1, 2]), "bound of 16"),
        ("02.3", ([8, 3, 5, 7], [0, 0, 0, 0]), "Cell (1,1)"),
        ("02.3", ([None] * 4, [0] * 4), "finite number"),
        ("02.4", [[0, 9, 9], [9, 0, 9], [9, 9, 0]], "costs only 0"),
        ("02.4", [[3] * 3] * 3, "Row 1 has no zero"),
        ("02.4", [[0, 9, 9]] * 3, "Column 2 has no zero"),
        ("02.5", lambda c, js, u, v: left(c, u, v).min() >= 0, "not met"),
        ("02.5", lambda c, js, u, v: not left(c, u, v)[range(3), js].any(), "no bound"),
        ("02.5", lambda c, js, u, v: not left(c, u, v).min(axis=1).any(), "not met"),
        ("02.5", lambda c, js, u, v: False, "nothing is negative"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message


def test_a_cover_in_other_forms():
    assert check("02.2", (["3"], ["1", "2", "4"])) and check("02.2", (3, {4, 2, 1}))


def test_any_prices_that_prove_it_are_accepted():
    assert check("02.3", ([6.5, 7.5, 4.5, 8.5], [-4.5, -1.5, 0.5, 1.5])).correct
