"""Lesson 01: the figures that its prose states, and the slips that its checkers catch."""

import re
from itertools import combinations, permutations

import matplotlib.pyplot as plt
import nbformat
import pytest
from kinds import ROOT, every_assignment, every_tour, shortest

import tspkit
from tspkit.core import subtours, tour_arcs
from tspkit.course import check
from tspkit.course.figures import lesson01 as figures


def code_cell(folder, words):
    cells = nbformat.read(ROOT / folder / "01-assignments-and-subtours.ipynb", 4).cells
    return next(cell.source for cell in cells if cell.cell_type == "code" and words in cell.source)


def test_the_figures_in_the_prose():
    five, four = tspkit.load("ones-1").costs, tspkit.load("zero-suffix-1").costs
    assert (len(every_assignment(five)), every_assignment(five)[0]) == (44, 15)
    assert min(every_tour(five).values()) == every_tour(five)[0, 2, 3, 1, 4] == 16
    assert (len(every_assignment(four)), len(every_tour(four))) == (9, 6)
    assert [five[2, 0], five[4, 3], five[2, 3], five[4, 0]] == [4, 5, 7, 3]
    pairs = [[None, 1, 100, 100], [1, None, 100, 100], [100, 100, None, 1], [100, 100, 1, None]]
    assert "bound is 4, and the best tour costs 202" in check("01.3", pairs).message


def test_the_five_cities():
    five = tspkit.load("ones-1")
    assert [five.costs[arc] for arc in sorted(tour_arcs([0, 3, 1, 2, 4]))] == [6, 5, 8, 1, 3]
    assert every_assignment(five.costs)[:3] == [15, 16, 17]
    assert list(tspkit.assign(five).pairs) == [(0, 2), (1, 4), (2, 0), (3, 1), (4, 3)]


@pytest.mark.parametrize(
    ("name", "bounds"),
    [
        ("zero-suffix-1", (124, 128, 128)),
        ("ones-1", (12, 15, 16)),
        ("nine-cities", (273, 326, 361)),
        ("addobt-7", (14, 14, 44)),
    ],
)
def test_the_table_of_bounds(name, bounds):
    costs = tspkit.load(name).costs
    assert (costs.min(axis=1).sum(), every_assignment(costs)[0], shortest(costs)) == bounds
    assert repr(figures.compare_bounds([name])).endswith(" | ".join(map(str, bounds)))


def test_the_share_of_tours_against_a_count():
    for n in (4, 5):
        costs = tspkit.Problem([[1] * n] * n).costs
        share = len(every_tour(costs)) / len(every_assignment(costs))
        assert f"{n} | {share:.1%}" in repr(figures.share_of_tours([n]))


def test_the_edits_on_the_board():
    five = tspkit.load("ones-1")
    without = five.with_costs({(0, 2): None})
    assert subtours(tspkit.assign(without).pairs) == [[0, 3, 2], [1, 4]]
    assert every_assignment(without.costs)[0] == 17
    other_case = five.with_costs({(2, 0): None})
    assert every_assignment(other_case.costs)[0] == 16
    assert subtours(tspkit.assign(other_case).pairs) == [[0, 2, 3, 1, 4]]
    cheaper = five.with_costs({(2, 3): 5})
    assert every_assignment(cheaper.costs)[:2] == [14, 15]
    assert subtours(tspkit.assign(cheaper).pairs) == [[0, 2, 3, 1, 4]]


@pytest.mark.parametrize(
    ("arcs", "loops"),
    [
        ([(1, 3), (2, 5), (3, 1), (4, 2), (5, 4)], [[1, 3], [2, 5, 4]]),
        ([(1, 5), (2, 3), (3, 1), (4, 2), (5, 4)], [[1, 5, 4, 2, 3]]),
        ([("D", "C"), ("B", "A"), ("C", "D"), ("A", "B")], [["A", "B"], ["C", "D"]]),
        ([(1, 2), (2, 3)], []),
    ],
)
def test_the_networkx_cell_takes_a_readers_own_arcs(arcs, loops, monkeypatch):
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: None)
    cell = code_cell("notebooks", "nx.simple_cycles")
    names = {}
    exec(re.sub(r"^arcs = .*", f"arcs = {arcs}", cell, flags=re.MULTILINE), names)
    title = plt.gca().get_title()
    plt.close()
    assert names["loops"] == loops and title == f"Loops found: {len(loops)}"


def test_a_swap_of_successors_joins_two_loops_or_splits_one():
    for successor in permutations(range(5)):
        loops = subtours(enumerate(successor))
        for a, b in combinations(range(5), 2):
            swapped = list(successor)
            swapped[a], swapped[b] = successor[b], successor[a]
            on_one_loop = any(a in loop and b in loop for loop in loops)
            change = 1 if on_one_loop else -1
            assert len(subtours(enumerate(swapped))) == len(loops) + change


def test_the_subtour_constraints_leave_exactly_the_tours_in_either_form():
    groups = [set(group) for size in range(1, 5) for group in combinations(range(5), size)]
    assert len(groups) == 2**5 - 2
    for successor in permutations(range(5)):
        leaves = [sum(successor[i] not in group for i in group) >= 1 for group in groups]
        inside = [sum(successor[i] in group for i in group) <= len(group) - 1 for group in groups]
        assert leaves == inside and all(leaves) == (len(subtours(enumerate(successor))) == 1)


def test_the_decks_own_loops_refuses_what_it_could_never_finish():
    names = {}
    exec(code_cell("notebooks/slides", "def loops"), names)
    assert names["loops"]((2, 4, 0, 1, 3)) == [[0, 2], [1, 4, 3]]
    with pytest.raises(ValueError, match="each position once"):
        names["loops"]([1, 2, 1])


def test_right_answers_in_other_forms():
    assert check("01.5", ("5", "3")) and check("01.5", "3, 5")
    far = [[None, 1, 99, 99], [1, None, 99, 99], [99, 99, None, 1], [99, 99, 1, None]]
    assert check("01.3", tspkit.Problem(far))


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("01.1", 1, "home before"),
        ("01.1", 4, "too high"),
        ("01.2", 15, "avoid"),
        ("01.2", 55, "only one"),
        ("01.3", [[5] * 4] * 4, "bound is 20"),
        ("01.3", [[0] * 4] * 4, "Cell (1,2)"),
        ("01.4", lambda s: all(i != j for i, j in enumerate(s)), "falls into 2 loops"),
        ("01.4", lambda s: s == [1, 0] or all(s[j] != i for i, j in enumerate(s)), "2 loops"),
        ("01.5", tspkit.load("ones-1").cities(3, 5), "positions"),
        ("01.5", [1, 3], "same subtour"),
        ("01.5", [1, 2], "Another swap"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message
