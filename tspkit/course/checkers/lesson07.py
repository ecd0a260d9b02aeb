"""ESAN-ESA."""

from typing import Any

import numpy as np

from tspkit import load, solve
from tspkit.core.steps import Tableau
from tspkit.core.text import listing, number
from tspkit.course.exercises import (
    Wrong,
    as_cells,
    as_four_cities,
    as_list,
    as_matrix,
    as_tour,
    call,
    need,
)
from tspkit.papers.esan_esa import Cover, rule_2


def _tableau(name: str, step: str) -> Tableau:
    """Return the tableau of the first such step that ESAN-ESA takes on a named problem."""
    tableau = solve(load(name), "esan-esa", trace=True).step(step).tableau
    assert tableau is not None
    return tableau


def exercise_1(answer: Any) -> str:
    """Accept any order of assigning zeros in which each is alone in a line, until all are covered."""
    zeros = _tableau("addobt-3", "Step 1: reduce columns").cells == 0
    cover = Cover(zeros.copy())
    for i, j in as_cells(answer, load("addobt-3")):
        cell = f"({i + 1},{j + 1})"
        need(zeros[i, j], f"{cell} is not one of the zeros.")
        need(cover.free[i, j], f"When you reach {cell}, it is already on a line.")
        by_row = cover.free[i, :].sum() == 1
        by_column = cover.free[:, j].sum() == 1
        need(by_row or by_column, f"When you reach {cell}, it is alone in neither of its lines.")
        cover.assign((i, j), alone_in="row" if by_row else "column")
    left = [f"({i + 1},{j + 1})" for i, j in np.argwhere(cover.free)]
    need(not left, f"Go on. Still uncovered: {listing(left)}.")
    return f"{len(cover.assigned)} lines cover every zero, so one row goes without."


def exercise_2(answer: Any) -> str:
    """Check row 4 of `addobt-5` after Rule 2 has subtracted from it."""
    before = _tableau("addobt-5", "Rule 2").cells[3]
    after = _tableau("addobt-5", "Rule 2, subtract").cells[3]
    row = [None if str(entry) in ("M", "∞") else entry for entry in as_list(answer)]
    for j, entry in enumerate(as_matrix([row], (1, 5))[0]):
        covered = before[j] == after[j]
        why = "is on a line, so it stays" if covered else "is uncovered, so it loses 1"
        need(entry == after[j], f"Cell (4,{j + 1}) {why}.")
    return "Only the uncovered entries change."


def exercise_3(answer: Any) -> str:
    """Accept any tour that Phase II can walk from city 6, and name the first move that it cannot."""
    problem = load("addobt-9")
    tour = as_tour(answer, problem)
    need(tour[:2] == problem.cities(6, 4), "Start at 6, and go round its subtour first.")
    walks = [walk["tour"] for walk in solve(problem, "esan-esa").details["generated"]]
    for k in range(2, problem.n):
        need(
            any(walk[: k + 1] == tour[: k + 1] for walk in walks),
            f"From {tour[k - 1] + 1} you cannot go to {tour[k] + 1}. Follow the subtour, or take "
            f"the least entry of row {tour[k - 1] + 1} for an unvisited city.",
        )
    return f"{problem.route(tour)} costs {number(problem.length(tour))}."


def exercise_4(answer: Any) -> str:
    """Compare the reader's Rule 2 with ours on random matrices, and explain the first wrong entry."""
    random = np.random.default_rng(7)
    for _ in range(40):
        matrix = random.integers(1, 7, (4, 4)).astype(float)
        row_count, column_count = random.integers(0, 3, 2)
        rows = sorted(random.permutation(4)[:row_count].tolist())
        columns = sorted(random.permutation(4)[:column_count].tolist())
        uncovered = Cover(matrix == 0, rows=rows, columns=columns).uncovered()
        theirs = as_matrix(call(answer, matrix, rows, columns), (4, 4), "What it returns")
        right = rule_2(matrix, uncovered)
        mistakes = np.argwhere(theirs != right).tolist()
        if not mistakes:
            continue
        i, j = mistakes[0]
        if not uncovered[i, j]:
            why = "it is covered"
        elif right[i, j] < matrix[i, j]:
            why = "its row holds the least uncovered entry"
        else:
            why = "its row does not hold the least uncovered entry"
        raise Wrong(
            f"For {matrix.astype(int).tolist()} with rows {rows} and columns {columns}, entry "
            f"[{i}, {j}] should be {number(right[i, j])}, not {theirs[i, j]:g}: {why}."
        )
    return "It is right on 40 matrices, ties included."


def exercise_5(answer: Any) -> str:
    problem = as_four_cities(answer)
    found = solve(problem, "esan-esa")
    if found.length is None:
        raise Wrong("ESAN-ESA finds no tour of those costs, so there is no length to compare.")
    best = solve(problem).length
    assert best is not None  # There is a tour, so there is a best one.
    facts = f"ESAN-ESA gives {found.route} at {number(found.length)}, and the optimum is {best:g}."
    need(found.length >= 5 * best, f"{facts} Make an arc of that tour dearer.")
    return facts
