"""The Hungarian method."""

import math
from collections.abc import Iterator
from itertools import permutations, product
from typing import Any

import numpy as np

from tspkit import assign
from tspkit.core.costs import Matrix
from tspkit.core.cover import least_cover
from tspkit.core.text import listing, number
from tspkit.course.exercises import as_list, as_matrix, as_number, as_truth, call, expect, need

ZEROS = {1: [1, 2, 4], 2: [1], 3: [3, 5, 6], 4: [2], 5: [4], 6: [2, 4]}  # Row: columns, by label.
COSTS = np.array([[2, 6, 9, 8], [3, 9, 8, 11], [7, 4, 5, 6], [4, 7, 12, 13]])


def exercise_1(answer: Any) -> str:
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
    rows, columns = (_labels(part) for part in as_list(answer, count=2))
    for i, j in product(ZEROS, repeat=2):
        need(j not in ZEROS[i] or i in rows or j in columns, f"The zero at ({i},{j}) has no line.")
    boxes = least_cover(np.array([[j in ZEROS[i] for j in ZEROS] for i in ZEROS]))[0]
    lines = len(rows) + len(columns)
    need(
        lines == len(boxes),
        f"Those {lines} lines are a cover, but fewer will do. Tick from the rows with no box.",
    )
    cells = listing(f"({i + 1},{j + 1})" for i, j in boxes)
    return f"No cover is smaller, since {cells} each need a line of their own."


def _labels(lines: Any) -> set[int]:
    """A list of rows or columns, or one with no list round it."""
    lines = [lines] if str(lines).isdigit() else as_list(lines, "Each part")
    names = [str(line).removesuffix(".0") for line in lines]
    for name in names:
        need(name in map(str, ZEROS), f"The labels run from 1 to 6, not {name}.")
    return set(map(int, names))


def exercise_3(answer: Any) -> str:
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
    bound, best = math.fsum([*u, *v]), assign(COSTS)
    need(
        math.isclose(bound, best.cost or 0),
        f"Those prices prove a bound of {number(bound)}, but their zeros hold no complete "
        "assignment. Tick, cover and adjust.",
    )
    cells = listing(f"({i + 1},{j + 1})" for i, j in best.pairs)
    return f"They prove a bound of {number(bound)}, and an assignment meets it: {cells}."


def exercise_4(answer: Any) -> str:
    costs = as_matrix(answer, (3, 3))
    need(((costs >= 0) & (costs <= 9)).all(), "Every cost must be from 0 to 9.")
    for line, matrix in (("Row", costs), ("Column", costs.T)):
        for k, entries in enumerate(matrix):
            need(0 in entries, f"{line} {k + 1} has no zero.")
    best = assign(costs)
    cells = listing(f"({i + 1},{j + 1})" for i, j in best.pairs)
    need(best.cost == 9, f"The assignment {cells} costs only {number(best.cost)}.")
    return "Reducing subtracts nothing here, so the whole bound comes from adjusting."


def exercise_5(answer: Any) -> str:
    for costs, columns, u, v in _claims():
        reduced = costs - np.add.outer(u, v)
        fault = ""
        if reduced.min() < 0:
            fault = "a reduced entry is negative, so the prices are no bound"
        elif reduced[range(len(costs)), columns].any():
            fault = "an assigned cell is not a zero, so the bound is not met"
        said = as_truth(call(answer, costs.tolist(), columns, u, v))
        need(
            said == (not fault),
            f"It says {said} of costs={costs.tolist()}, columns={columns}, u={u}, v={v}, "
            f"but {fault or 'nothing is negative and every assigned cell is a zero'}.",
        )
    return "It accepts the true proofs, and sees through both kinds of false one."


def _claims() -> Iterator[tuple[Matrix, list[int], list[int], list[int]]]:
    """Prices that prove one assignment optimal; then with any other, or any one cost changed."""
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
