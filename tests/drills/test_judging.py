"""An answer that follows from the numbers on show is right, and any other is wrong.

The right answers here are worked out from the text of the tableau alone, in exact fractions.
"""

import math
from fractions import Fraction

import numpy as np
import pytest
from test_drills import accepted, give, refusal

from tspkit import Problem, Table, solve
from tspkit.board.explorer import Explorer
from tspkit.board.practice import Practice
from tspkit.core.errors import Wrong
from tspkit.core.steps import Step
from tspkit.core.text import entry, number
from tspkit.drills.moves import ask_number
from tspkit.views.tableau import places
from tspkit.views.tableau_text import TableauText

COSTS = {
    "whole": lambda random: random.integers(1, 60, (5, 5)),
    "cents": lambda random: random.integers(10_000, 99_999, (5, 5)) / 100,
    "tenths": lambda random: random.integers(1, 9, (5, 5)) / 10,
    "tiny": lambda random: [
        [float(f"{k}e-12") for k in row] for row in random.integers(1, 60, (5, 5))
    ],
    "tied": lambda random: random.integers(1, 4, (5, 5)),
    "endless": lambda random: random.random((5, 5)) * 50,
}


def read(text):
    return math.inf if text == "∞" else Fraction(text) if text else None


class OnShow:
    """The numbers of a step's tableau, as a reader sees them."""

    def __init__(self, step):
        text, (rows, columns) = TableauText(step.tableau), places(step.tableau)
        self.text, self.tableau = text, step.tableau
        self.cells = {
            (i, j): read(text.cells[a][b])
            for a, i in enumerate(rows)
            for b, j in enumerate(columns)
            if text.cells[a][b]
        }
        self.ringed = [(rows[a], columns[b]) for a, b in step.tableau.pivots]

    def margins(self):
        return sum(
            read(x)
            for line in (*self.text.beside.values(), *self.text.below.values())
            for x in line
        )

    def penalty(self, cell):
        struck = self.tableau.struck_rows, self.tableau.struck_columns
        others = {
            other: value
            for other, value in self.cells.items()
            if other != cell and other[0] not in struck[0] and other[1] not in struck[1]
        }
        return sum(min(v for c, v in others.items() if c[side] == cell[side]) for side in (0, 1))

    def suffix(self, cell):
        i, j = cell
        near = [self.cells.get(x, 0) for x in ((i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1))]
        near = [value for value in near if value > 0]
        return sum(near) / len(near) if near else Fraction(0)


def from_the_page(method, step):
    """The number that a question asks for, or None if this test does not know the question."""
    page = OnShow(step)
    said = [
        read(x.rstrip("."))
        for x in step.text.split("the bound ")[1:2]
        for x in x.split()[:1]
        if x != "of"
    ]
    match method, step.name:
        case "little", "Bound":
            return page.margins()
        case ("little", "Penalties") | ("branch-and-bound", "θ"):
            return page.penalty(page.ringed[0])
        case "little", "Exclude":
            return said[0] + page.penalty(page.ringed[0])
        case "little", "Reduce":
            return said[0] + page.margins()
        case "zero-suffix", "Step 3":
            return page.suffix(page.ringed[0])
        case "new-revised-ones", "Step 3":
            i, j = page.ringed[0]
            return page.cells[i, j] / read(page.text.beside["a"][i]) / read(page.text.below["b"][j])
        case "meassi", "Step 5(a)":
            line, name = step.text.rstrip("?").split()[-2:]
            side = 0 if line == "row" else 1
            return sum(sorted(v for c, v in page.cells.items() if c[side] == int(name) - 1)[1:3])
    return None


@pytest.mark.parametrize("kind", COSTS)
@pytest.mark.parametrize(
    "method", ["little", "branch-and-bound", "zero-suffix", "new-revised-ones", "meassi"]
)
def test_a_number_is_right_just_when_it_follows_from_the_page(method, kind):
    checked = 0
    for seed in range(10):
        turn = Explorer(COSTS[kind](np.random.default_rng(seed)), method).turn
        while turn.move:
            right = from_the_page(method, turn.step) if turn.move.pick == "numbers" else None
            if right is None:
                give(turn, turn.move.valid)
                continue
            unit = abs(right) or min(abs(v) for v in OnShow(turn.step).cells.values() if v)
            for wrong in (right + unit / 9, right - unit / 9):
                assert refusal(turn.move, [wrong]), turn.step
            turn.submit((str(right),))
            checked += 1
    assert checked >= 5


@pytest.mark.parametrize("kind", COSTS)
@pytest.mark.parametrize("method", ["ranking", "branch-and-bound", "little"])
def test_every_side_of_a_tie_on_show_is_accepted_and_nothing_else(method, kind):
    for seed in range(15):
        turn = Explorer(COSTS[kind](np.random.default_rng(seed)), method).turn
        while turn.move:
            step, right = turn.step, accepted(turn.move) if turn.move.pick == "one" else []
            if step.name == "Next subset" and method != "little":
                bounds = {x.name: read(number(x.bound)) for x in step.tree if x.state == "open"}
                cheapest = {name for name in bounds if bounds[name] == min(bounds.values())}
                assert {subset.name for subset in right} == cheapest
            if step.name == "Step 3":
                scores = {
                    cell: read(entry(step.tableau.cell_scores[cell]))
                    for cell in step.tableau.pivots
                }
                assert set(right) == {x for x in scores if scores[x] == max(scores.values())}
            if step.name == "Penalties" and turn.move.pick == "one":
                page = OnShow(step)
                scores = {
                    cell: page.penalty(cell) for cell, value in page.cells.items() if value == 0
                }
                assert set(right) == {x for x in scores if scores[x] == max(scores.values())}
            give(turn, turn.move.valid)


def test_no_rounding_error_is_shown_on_costs_in_tenths():
    for seed in range(40):
        for method in ("ranking", "branch-and-bound"):
            result = solve(COSTS["tenths"](np.random.default_rng(seed)), method, trace=True)
            for step in result.steps:
                assert "e-" not in step.text + TableauText(step.tableau).plain()


@pytest.mark.parametrize(
    ("value", "right", "wrong"),
    [
        ("1/200", ["1/200", "0.005"], ["0", "0.01"]),
        ("118/10201", ["118/10201", "0.012", "0.0116", "0.01157"], ["1/50", "0.01", "0.011"]),
        ("50/3", ["50/3", "16.67", "16.667"], ["16.7", "17", "16.66"]),
    ],
)
def test_a_quotient_may_be_rounded_but_not_guessed(value, right, wrong):
    move = ask_number(
        Step("", ""), Fraction(value), hint="Divide it again.", why="So.", may_round=True
    )
    assert not any(refusal(move, [Fraction(answer)]) for answer in right)
    assert all(refusal(move, [Fraction(answer)]) for answer in wrong)


def test_an_answer_is_read_as_people_type_it():
    costs = [[0, 1.5, 4], [1, 0, 3], [2, 2, 0]]  # Reducing takes 6.5 from it.

    def verdict(text):
        turn = Explorer(costs, "little", "Reduce columns").turn
        try:
            return turn.submit((text,))
        except Wrong as fault:
            return str(fault)

    assert all("Every tour pays" in verdict(x) for x in ("6.5", "6,5", " 13 / 2 ", "65e-1"))
    assert "∞ is too high" in verdict("∞") and "not a number" in verdict("6_5")


def test_a_fraction_is_quoted_as_its_cell_shows_it():
    turn = Explorer([[0, 6, 11], [6, 0, 7], [6, 7, 0]], "ones", "Divide rows").turn
    assert refusal(turn.move, [(0, 2)]) == "11/6 is not the least in column 3."


def test_nothing_gives_away_whether_it_is_a_tour():
    practice = Practice("ranking")
    panes = practice.view["frame"]["panes"]
    assert "Is it a tour?" in practice.view["frame"]["words"]
    assert "tour" not in panes and "loop1" not in panes and "5 arcs" in panes
    assert "→" not in repr(practice.picture())


@pytest.mark.parametrize(
    "method", ["hungarian", "little", "esan-esa", "meassi", "ones", "zero-suffix"]
)
def test_a_matrix_with_every_cell_forbidden_asks_nothing(method):
    assert Explorer(Problem([[None] * 3] * 3), method).turn.move is None
    if method in ("hungarian", "meassi"):
        assert Explorer(Table([[None] * 3] * 3), method).turn.move is None
