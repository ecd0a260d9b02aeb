"""Lesson 05's table of what its counterexample covers.

The package does not offer most of these readings, so steps 2 to 7 are written out afresh here.
"""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np
import pytest

from tspkit import every_tie, load, solve
from tspkit.core.run import Run
from tspkit.core.tours import subtours
from tspkit.papers.next_best import repair

TRAP = load("counter-zero-suffix")
SIDES = ((0, 1), (1, 0), (0, -1), (-1, 0))
CORNERS = ((1, 1), (1, -1), (-1, 1), (-1, -1))


@dataclass
class Reading:
    forbidden: str = "infinite"
    omitted: str = "close up"
    look_past: bool = False
    directions: tuple = SIDES
    original_costs: bool = False
    columns_first: tuple = ()  # The steps, of 2 and 5, that reduce the columns before the rows.


def suffix(reading, matrix, rows, columns, zero):
    """`matrix` is whole, and `rows` and `columns` are the lines that are not omitted."""
    entries = TRAP.costs if reading.original_costs else matrix
    counted = []
    for down, across in reading.directions:
        i, j = zero[0] + down, zero[1] + across
        while 0 <= i < TRAP.n and 0 <= j < TRAP.n:
            if reading.omitted == "close up" and i not in rows:
                i += down
                continue
            if reading.omitted == "close up" and j not in columns:
                j += across
                continue
            is_gap = reading.omitted == "leave a gap" and (i not in rows or j not in columns)
            is_skipped = reading.forbidden == "skipped" and entries[i, j] == math.inf
            if entries[i, j] > 0 and not is_gap and not is_skipped:
                counted.append(entries[i, j])
                break
            if not reading.look_past:
                break
            i, j = i + down, j + across
    return sum(counted) / len(counted) if counted else 0


def reduce(block, *, columns_first):
    """The reduced block and what each row and column lost, or None at a dead end."""
    lost = {}
    for axis in (0, 1) if columns_first else (1, 0):
        least = block.min(axis=axis, keepdims=True)
        if math.inf in least:
            return None
        block = block - least
        lost[axis] = least.ravel()
    return block, lost[1], lost[0]


def assignments(reading, matrix, carried, arcs):
    """The encircled cells under every tie, each with the matrix of all amounts carried across."""
    rows = [i for i in range(TRAP.n) if i not in dict(arcs)]
    columns = [j for j in range(TRAP.n) if j not in dict(arcs).values()]
    if not rows:
        yield arcs, carried
        return
    step = 5 if arcs else 2
    reduction = reduce(matrix[np.ix_(rows, columns)], columns_first=step in reading.columns_first)
    if reduction is None:
        return
    matrix, carried = matrix.copy(), carried.copy()
    matrix[np.ix_(rows, columns)], from_rows, from_columns = reduction
    carried[rows, :] -= from_rows[:, None]
    carried[:, columns] -= from_columns
    zeros = [cell for cell in product(rows, columns) if matrix[cell] == 0]
    scores = {zero: suffix(reading, matrix, rows, columns, zero) for zero in zeros}
    for zero in zeros:
        if scores[zero] == max(scores.values()):
            yield from assignments(reading, matrix, carried, [*arcs, zero])


def step_8(table):
    run = Run(TRAP)
    run.follow(repair(run, table, "tried", "Step 8"))
    return TRAP.length(run.tour)


def ends(reading):
    """The lengths of the tours that step 7 accepts, and of those that step 8 makes."""
    at_step_7, at_step_8 = set(), set()
    for arcs, carried in assignments(reading, TRAP.costs, TRAP.costs, []):
        if len(subtours(arcs)) == 1:
            at_step_7.add(sum(TRAP.costs[arc] for arc in arcs))
        else:
            whole, _, _ = reduce(carried, columns_first=True)
            at_step_8.add(step_8(whole))
    return at_step_7, at_step_8


@pytest.mark.parametrize("forbidden", ["infinite", "skipped"])
@pytest.mark.parametrize("omitted", ["close up", "leave a gap"])
def test_these_steps_agree_with_the_package_where_it_offers_the_reading(forbidden, omitted):
    results = every_tie(solve, TRAP, "zero-suffix", forbidden=forbidden, omitted=omitted)
    assert ends(Reading(forbidden, omitted)) == ({result.length for result in results}, set())


@pytest.mark.parametrize("look_past", [False, True])
def test_six_readings_end_at_step_7_on_18_or_more(look_past):
    lengths = set()
    for forbidden in ("infinite", "skipped"):
        for omitted in ("close up", "leave a gap", "still count"):
            at_step_7, at_step_8 = ends(Reading(forbidden, omitted, look_past=look_past))
            assert at_step_7 and not at_step_8
            lengths |= at_step_7
    assert min(lengths) == 18


@pytest.mark.parametrize("forbidden", ["infinite", "skipped"])
def test_original_costs_and_other_orders_of_reducing(forbidden):
    assert ends(Reading(forbidden, original_costs=True)) == (set(), {19})
    assert ends(Reading(forbidden, columns_first=(5,))) == (set(), {19})
    assert ends(Reading(forbidden, columns_first=(2,))) == (set(), {17})
    at_step_7, at_step_8 = ends(Reading(forbidden, columns_first=(2, 5)))
    assert min(at_step_7) == 18 and not at_step_8


def test_corners_reach_17_only_with_some_ties_and_infinity_counted():
    at_step_7, _ = ends(Reading("infinite", directions=SIDES + CORNERS))
    assert at_step_7 == {17, 18, 19}
    assert ends(Reading("skipped", directions=SIDES + CORNERS)) == (set(), {19})


def test_the_hungarian_method_and_step_8_give_19():
    for other_zeros in ("tried", "ignored"):
        results = every_tie(solve, TRAP, "next-best", other_zeros=other_zeros)
        assert {result.length for result in results} == {19}


def test_294_of_the_720_numberings_reach_17():
    orders = permutations(range(TRAP.n))
    lengths = Counter(solve(TRAP.costs[np.ix_(o, o)], "zero-suffix").length for o in orders)
    assert (lengths[17], lengths.total()) == (294, 720)
