"""The checkers of lesson 06, on the ones methods."""

import math
from itertools import count, permutations
from typing import Any

import numpy as np

from tspkit import assign, load
from tspkit.core.costs import Matrix
from tspkit.core.text import number
from tspkit.course.exercises import as_list, as_matrix, as_number, call, expect, need

# Tables of chances for exercise 5. Each defeats one wrong answer: in turn, taking the largest sum,
# the ones method, MEASSI, and taking the least sum of reciprocals.
TRAPS = [
    [[1, 0.5], [0.5, 0.2]],
    [[0.2, 0.6, 0.2, 0.4], [0.7, 0.8, 0.6, 0.6], [0.3, 0.8, 0.2, 0.7], [0.1, 0.6, 0.3, 0.3]],
    [[0.8, 1, 0.1, 0.4], [0.7, 0.2, 0.6, 0.7], [0.8, 1, 0.5, 0.5], [0.5, 1, 0.2, 0.5]],
    [[0.3, 0.5, 0.6, 1], [0.2, 0.8, 1, 1], [0.3, 0.2, 0.6, 0.1], [0.2, 0.1, 0.3, 0.9]],
]


def _products(matrix: Matrix) -> list[float]:
    """The product of each assignment of a square matrix."""
    rows = range(len(matrix))
    return [math.prod(matrix[rows, columns].tolist()) for columns in permutations(rows)]


def exercise_1(answer: Any) -> str:
    """The least product in `ones-1` once row 2 is ten times as dear."""
    costs = load("ones-1").costs
    dearer = costs.copy()
    dearer[1, :] *= 10
    before = min(_products(costs))
    after = min(_products(dearer))
    slips = {
        before: "The same assignment wins, but its cost in row 2 has changed.",
        before + 10: "The costs were multiplied by 10, not raised by 10.",
        before * 10**4: "Row 2 has four arcs, but an assignment uses only one of them.",
    }
    expect(answer, after, "How many factors of a product have changed?", slips)
    return "Every product grows tenfold, so their order does not change."


def exercise_2(answer: Any) -> str:
    """Shifts that bring every K below 2, once row C of `zero-suffix-1` has been raised by 30."""
    problem = load("zero-suffix-1")
    row_c = 2
    shifts = [as_number(shift, "A shift") for shift in as_list(answer, count=problem.n)]
    need(shifts[row_c] == 0, "Leave row C alone, and lift the others.")
    costs = problem.costs.copy()
    costs[row_c, :] += 30
    for i, shift in enumerate(shifts):
        costs[i, :] += shift
    need(costs.min() > 0, "That leaves a cost of zero or less, and we must divide by it.")
    sums = costs.sum(axis=1, where=costs < np.inf)
    heavy = problem.labels[sums.argmax()]
    light = problem.labels[sums.argmin()]
    facts = f"Row {heavy} has the largest K: {number(sums.max())} ÷ {number(sums.min())}"
    need(sums.max() < 2 * sums.min(), f"{facts}, which is not below 2. Row {light} is lightest.")
    return f"{facts}, which is below 2."


def _lifted_products(lift: float) -> tuple[float, float]:
    """The products of the dearer and the cheaper assignment of exercise 3, after a lift."""
    dearer, cheaper = _products(np.array([[1, 6], [6, 15]]) + lift)
    return dearer, cheaper


def exercise_3(answer: Any) -> str:
    """The least whole lift that gives the cheaper assignment the smaller product."""
    for least in count():
        dearer, cheaper = _lifted_products(least)
        if cheaper < dearer:
            break
    lift = as_number(answer)
    need(lift.is_integer() and 0 <= lift < 1e6, "Give a small whole number, 0 or more.")
    dearer, cheaper = _lifted_products(lift)
    facts = (
        f"The dearer assignment then has the product {number(dearer)}, "
        f"and the cheaper one {number(cheaper)}."
    )
    need(lift >= least, f"{facts} The dearer one still wins.")
    need(lift == least, f"{facts} That works, but so does a smaller number.")
    return facts


def exercise_4(answer: Any) -> str:
    """Three workers and jobs on which the plain ones method pays five times the least sum."""
    costs = as_matrix(answer, (3, 3))
    for i, j in np.ndindex(3, 3):
        need(1 <= costs[i, j] <= 100, f"Cell ({i + 1},{j + 1}) must be from 1 to 100.")
    found = assign(costs, "ones")
    best = assign(costs).cost
    assert found.cost is not None and best is not None
    terms = " + ".join(number(costs[cell]) for cell in found.pairs)
    facts = f"The ones method pays {terms} = {number(found.cost)}; the least sum is {number(best)}."
    need(found.cost >= 5 * best, f"{facts} Hide one large cost behind very small ones.")
    return facts


def exercise_5(answer: Any) -> str:
    """A function that finds the assignment of largest product."""
    rng = np.random.default_rng(0)
    trials = [np.array(chances) for chances in TRAPS]
    trials += [rng.integers(1, 11, (n, n)) / 10 for n in (2, 3, 4, 5) for _ in range(8)]
    for chances in trials:
        given = f"Given {chances.tolist()},"
        pairs = _as_pairs(call(answer, chances))
        every_line = list(range(len(chances)))
        rows = sorted(i for i, _ in pairs)
        columns = sorted(j for _, j in pairs)
        need(rows == every_line, f"{given} it must use each row once, counted from 0.")
        need(columns == every_line, f"{given} it must use each column once, counted from 0.")
        chance = math.prod(chances[int(i), int(j)] for i, j in pairs)
        best = max(_products(chances))
        need(
            math.isclose(chance, best),
            f"{given} its pairs all succeed with chance {number(chance)}, but {number(best)} is "
            "possible. Use an exact method. What turns a product into a sum?",
        )
    return "It finds the largest product every time."


def _as_pairs(found: Any) -> list[tuple[float, float]]:
    """The (row, column) pairs in a list, in a dict from row to column, or in an Assignment."""
    if isinstance(found, dict):
        found = found.items()
    elif hasattr(found, "pairs"):
        found = found.pairs
    pairs = [as_list(pair, "A pair", 2) for pair in as_list(found)]
    return [(as_number(i, "A row"), as_number(j, "A column")) for i, j in pairs]
