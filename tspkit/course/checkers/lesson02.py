"""Check the answers to the exercises of lesson 02, on the Hungarian method."""

import math
from collections.abc import Iterable, Iterator
from itertools import permutations, product
from typing import Any

import numpy as np

from tspkit import assign
from tspkit.core.costs import Arc, Matrix
from tspkit.core.cover import least_cover
from tspkit.core.text import listing, number
from tspkit.course.exercises import as_list, as_matrix, as_number, as_truth, call, expect, need

# For exercise 2, the columns in which each row has a zero, all counted from 1.
ZEROS = {1: [1, 2, 4], 2: [1], 3: [3, 5, 6], 4: [2], 5: [4], 6: [2, 4]}
# The matrix of exercise 3.
COSTS = np.array([[2, 6, 9, 8], [3, 9, 8, 11], [7, 4, 5, 6], [4, 7, 12, 13]])


def exercise_1(answer: Any) -> str:
    """Check the sum of the prices after one adjustment."""
    n, before, lines, least = 7, 40, 5, 3
    slips: dict[float, str] = {
        before: "Some prices fall, but more of them rise.",
        before + least: "The sum rises by δ for each row with no box, and there is more than one.",
        before + lines * least: "Count the rows with no box, not the lines.",
        before - (n - lines) * least: "The entries fall because the prices rise.",
    }
    hint = "Ticked rows gain δ, and ticked columns lose it."
    expect(answer, before + (n - lines) * least, hint, slips)
    return "Two rows have no box, so two more prices rise than fall."


def exercise_2(answer: Any) -> str:
    """Accept any rows and columns that cover the zeros with the fewest lines."""
    given_rows, given_columns = as_list(answer, count=2)
    rows, columns = _labels(given_rows), _labels(given_columns)
    is_zero = np.zeros((len(ZEROS), len(ZEROS)), dtype=bool)
    for i, zero_columns in ZEROS.items():
        for j in zero_columns:
            need(i in rows or j in columns, f"The zero at ({i},{j}) has no line.")
            is_zero[i - 1, j - 1] = True
    boxes = least_cover(is_zero)[0]
    lines = len(rows) + len(columns)
    need(
        lines == len(boxes),
        f"Those {lines} lines are a cover, but fewer will do. Tick from the rows with no box.",
    )
    return f"No cover is smaller, since {_cell_names(boxes)} each need a line of their own."


def _labels(lines: Any) -> set[int]:
    """Read a list of rows or of columns. A single label may come with no list round it."""
    if str(lines).isdigit():
        lines = [lines]
    known = [str(label) for label in ZEROS]
    labels = set()
    for line in as_list(lines, "Each part"):
        name = str(line).removesuffix(".0")
        need(name in known, f"The labels run from 1 to 6, not {name}.")
        labels.add(int(name))
    return labels


def _cell_names(cells: Iterable[Arc]) -> str:
    return listing(f"({i + 1},{j + 1})" for i, j in cells)


def exercise_3(answer: Any) -> str:
    """Accept any prices that leave nothing negative, and add up to the least cost."""
    u, v = as_matrix(answer, (2, 4), "The pair of price lists")
    for price in [*u, *v]:
        as_number(float(price), "A price")
    reduced = COSTS - np.add.outer(u, v)
    i, j = np.unravel_index(reduced.argmin(), reduced.shape)
    need(
        reduced[i, j] >= -1e-9,
        f"Cell ({i + 1},{j + 1}) costs {COSTS[i, j]}, but its two prices add up to "
        f"{number(u[i] + v[j])}. With a negative entry left, the prices are no bound.",
    )
    bound = math.fsum([*u, *v])
    best = assign(COSTS)
    assert best.cost is not None
    need(
        math.isclose(bound, best.cost),
        f"Those prices prove a bound of {number(bound)}, but their zeros hold no complete "
        "assignment. Tick, cover and adjust.",
    )
    cells = _cell_names(best.pairs)
    return f"They prove a bound of {number(bound)}, and an assignment meets it: {cells}."


def exercise_4(answer: Any) -> str:
    """Accept any matrix that is reduced already, and whose cheapest assignment costs 9."""
    costs = as_matrix(answer, (3, 3))
    need(((costs >= 0) & (costs <= 9)).all(), "Every cost must be from 0 to 9.")
    for label, row in enumerate(costs, start=1):
        need(0 in row, f"Row {label} has no zero.")
    for label, column in enumerate(costs.T, start=1):
        need(0 in column, f"Column {label} has no zero.")
    best = assign(costs)
    cells = _cell_names(best.pairs)
    need(best.cost == 9, f"The assignment {cells} costs only {number(best.cost)}.")
    return "Reducing subtracts nothing here, so the whole bound comes from adjusting."


def exercise_5(answer: Any) -> str:
    """Try the reader's `proves` on true proofs and on false ones."""
    for costs, columns, u, v in _claims():
        reduced = costs - np.add.outer(u, v)
        if reduced.min() < 0:
            is_proof = False
            reason = "a reduced entry is negative, so the prices are no bound"
        elif any(reduced[i, j] != 0 for i, j in enumerate(columns)):
            is_proof = False
            reason = "an assigned cell is not a zero, so the bound is not met"
        else:
            is_proof = True
            reason = "nothing is negative and every assigned cell is a zero"
        said = as_truth(call(answer, costs.tolist(), columns, u, v))
        need(
            said == is_proof,
            f"It says {said} of costs={costs.tolist()}, columns={columns}, u={u}, v={v}, "
            f"but {reason}.",
        )
    return "It accepts the true proofs, and sees through both kinds of false one."


def _claims() -> Iterator[tuple[Matrix, list[int], list[int], list[int]]]:
    """Make claims to be judged, each as (costs, columns, row prices, column prices).

    For each assignment of three rows, build costs on which the prices prove it optimal. Claim
    every assignment for those costs. Then claim the right one again, with each cost changed in turn.
    """
    u, v = [4, 1, 6], [-1, 2, 0]
    for columns in map(list, permutations(range(3))):
        reduced = np.ones((3, 3), dtype=int)
        reduced[range(3), columns] = 0
        costs = reduced + np.add.outer(u, v)
        for claimed in permutations(range(3)):
            yield costs, list(claimed), u, v
        for cell, change in product(np.ndindex(3, 3), (-2, -1, 1)):
            changed = costs.copy()
            changed[cell] += change
            yield changed, columns, u, v
