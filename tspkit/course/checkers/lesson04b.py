"""Checkers for the exercises of lesson 04b, on including or excluding an arc."""

import re
from typing import Any

import numpy as np

from tspkit import Problem, every_tie, solve
from tspkit.core.reduction import reduce_rows, reduction_bound
from tspkit.core.run import Run
from tspkit.core.text import listing, number
from tspkit.course.exercises import as_cells, as_four_cities, as_list, as_tour, expect, need
from tspkit.papers.little import Search, Subset, penalties
from tspkit.papers.remainder import greatest

FOUR = [[None, 7, 10, 12], [1, None, 10, 12], [3, 4, None, 6], [4, 10, 4, None]]
FIVE = [
    [None, 4, 1, 5, 14],
    [11, None, 5, 15, 4],
    [1, 11, None, 9, 15],
    [12, 8, 7, None, 1],
    [10, 11, 3, 6, None],
]
OPEN = {1: 44, 3: 39, 5: 42, 7: 37, 9: 41}  # Each open subset's number, and its bound.
INCUMBENT = 42


def exercise_1(answer: Any) -> str:
    """Check the zero that is split on, and the bounds without it and with it."""
    problem = Problem(FOUR)
    said, without, using = as_list(answer, count=3)
    run = Run(problem)
    search = Search(run, problem.costs)
    root = search.root
    cell = as_cells([said], problem)[0]
    scores = penalties(root)
    name = run.cell(cell)
    need(cell in scores, f"{name} is not a zero, once rows and then columns are reduced.")
    need(cell in greatest(scores), f"{name} has the penalty {number(scores[cell])}. One has more.")
    from_rows, _ = root.less
    slips = {
        scores[cell]: "That is the penalty alone. Add it to the first bound.",
        sum(from_rows) + scores[cell]: "The first bound counts the column minima too.",
    }
    bound_without = search.add(root.excluding(cell)).bound
    bound_using = search.add(root.including(cell)).bound
    hint = "To exclude a zero costs its penalty, on top of the bound."
    expect(without, bound_without, hint, slips)

    # A common slip is to strike out the row and the column, but leave the reverse arc allowed.
    bound_with_no_ban = root.bound + reduction_bound(root.omitting(cell).block)
    slip = f"Forbid {run.cell(cell[::-1])}, which would close a subtour, before you reduce again."
    hint = "To include it, strike out its row and column, forbid one cell, and reduce."
    expect(using, bound_using, hint, {bound_with_no_ban: slip})
    bounds = listing([number(bound_without), number(bound_using)])
    return f"From {number(root.bound)}, the bounds rise to {bounds}."


def exercise_2(answer: Any) -> str:
    """Check the closing arc, when the new arc joins two paths."""
    problem = Problem(np.ones((8, 8)))
    *arcs, new = as_cells([(4, 7), (2, 5), (1, 8), (6, 2), (7, 6)], problem)
    path = Subset(problem.costs, arcs=tuple(arcs)).path(new)
    i, j = as_cells([answer], problem)[0]
    advice = "is struck out already. Follow the whole path that (7,6) lies on."
    successor = dict([*arcs, new])
    need(i not in successor, f"Row {i + 1} {advice}")
    need(j not in successor.values(), f"Column {j + 1} {advice}")
    name = Run(problem).cell((i, j))
    need((i, j) != (7, 0), f"{name} was forbidden when (1,8) was included. Which cell is new?")
    need((i, j) == (path[-1], path[0]), f"{name} does not close the path that (7,6) lies on.")
    return f"It would close the subtour {problem.route(path)}."


def exercise_3(answer: Any) -> str:
    """Check which subsets are fathomed, and which is split next."""
    fathomed, following = map(_subsets, as_list(answer, count=2))
    for k, bound in OPEN.items():
        if bound < INCUMBENT:
            need(k not in fathomed, f"Y({k}) may hold a tour of {bound}, which would be better.")
        else:
            need(k in fathomed, f"Y({k}) can do no better than {bound}. Can that beat {INCUMBENT}?")
    least = min(OPEN, key=lambda k: OPEN[k])
    need(following == {least}, "Next comes one subset: the open one of least bound, however old.")
    return "A bound that only equals the incumbent is fathomed too."


def _subsets(answer: Any) -> set[int]:
    """Read the numbers of subsets, written as 3, "3" or "Y(3)", alone or in a list."""
    items = [answer] if np.isscalar(answer) else as_list(answer, "The subsets")
    found = {int(k) for item in items for k in re.findall(r"\d{1,9}", str(item))}
    need(found <= set(OPEN), f"Name the subsets by their numbers: {listing(OPEN)}.")
    return found


def exercise_4(answer: Any) -> str:
    """Check the first bound, the first incumbent and an optimal tour."""
    problem = Problem(FIVE)
    bound, first, said = as_list(answer, count=3)
    _, from_rows = reduce_rows(problem.costs)
    slips = {sum(from_rows): "That is the rows alone. Reduce the columns too."}
    expect(bound, reduction_bound(problem.costs), "Add up all that reducing takes away.", slips)
    dive, *_, best = solve(problem, "little").details["incumbents"]
    slips = {best: "A tour costs that, but the first dive, which includes every time, misses it."}
    expect(first, dive, "Include the zero of greatest penalty three times, then finish.", slips)
    length = problem.length(as_tour(said, problem))
    need(length == best, f"That tour costs {number(length)}. Is every other subset fathomed?")
    return f"The first incumbent, {number(dive)}, gives way to {number(best)}."


def exercise_5(answer: Any) -> str:
    """Check costs on which every first dive ends on four times the optimum or more."""
    runs = list(every_tie(solve, as_four_cities(answer), "little"))
    first = min(run.details["incumbents"][0] for run in runs)
    best = runs[0].length or 0
    facts = f"The first dive can end on {number(first)}, and the optimum is {number(best)}."
    need(first >= 4 * best, f"{facts} Which dear arc could the dive be left with?")
    return f"{facts} Only going back makes the method exact."
