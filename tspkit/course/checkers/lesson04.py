"""Checkers for the exercises of lesson 04, on branch and bound."""

from itertools import pairwise, permutations
from typing import Any

import numpy as np

from tspkit import Problem, assign, optimal_tours, solve
from tspkit.core import subtours, tour_arcs
from tspkit.core.costs import Arc
from tspkit.core.run import Run
from tspkit.core.text import listing, number
from tspkit.core.tours import total_cost
from tspkit.course.exercises import (
    as_cells,
    as_cities,
    as_list,
    as_matrix,
    as_tour,
    call,
    expect,
    need,
)

REDUCED = [[None, 0, 7, 4], [0, None, 2, 9], [6, 5, None, 0], [8, 7, 0, None]]
FIVE = [
    [None, 4, 12, 12, 3],
    [9, None, 8, 2, 5],
    [5, 7, None, 4, 2],
    [6, 1, 11, None, 9],
    [7, 11, 2, 5, None],
]


def exercise_1(answer: Any) -> str:
    """Check four penalties and a subtour. Older copies of the lesson pass the penalties alone."""
    problem = Problem(REDUCED)
    parts = as_list(answer)
    has_subtour = len(parts) == 2
    arcs = assign(problem).pairs
    given = as_list(parts[0] if has_subtour else parts, "The list of θ", len(arcs))
    theta = {}
    sums = []
    for arc, said in zip(arcs, given, strict=True):
        row, column = _check_theta(problem, arc, said)
        theta[arc] = row + column
        sums.append(f"{number(row)} + {number(column)}")
    facts = f"The penalties are {listing(sums)}."
    if not has_subtour:
        return f'{facts} To check your subtour too, call check("04.1", (thetas, its_cities)).'

    loops = subtours(arcs)
    least = {frozenset(loop): min(theta[arc] for arc in tour_arcs(loop)) for loop in loops}
    chosen = frozenset(as_cities(parts[1], problem, "The subtour"))
    need(chosen in least, f"The subtours are {listing(map(problem.route, loops))}.")
    facts += f" The least θ on {problem.route(sorted(chosen))} is {number(least[chosen])}"
    need(
        least[chosen] == max(least.values()),
        f"{facts}, but step 2 wants the subtour whose least θ is greatest.",
    )
    return f"{facts}, which beats the other subtour's."


def _check_theta(problem: Problem, arc: Arc, said: Any) -> tuple[float, float]:
    """Check one penalty, and return what its row and its column add to it."""
    i, j = arc
    row = np.delete(problem.costs[i], j).min()
    column = np.delete(problem.costs[:, j], i).min()
    name = f"θ{Run(problem).cell(arc)}"
    slips = {
        0.0: f"For {name}, leave out the boxed zero itself.",
        row: f"For {name}, that pays for the row alone. Column {j + 1} needs a new cell too.",
        column: f"For {name}, that pays for the column alone. Row {i + 1} needs a new cell too.",
    }
    expect(said, row + column, f"For {name}, look along row {i + 1} and column {j + 1}.", slips)
    return row, column


def exercise_2(answer: Any) -> str:
    """Check the number of children, which is the fewest free arcs in a subtour."""
    arcs = [(1, 2), (2, 3), (3, 4), (4, 1), (5, 6), (6, 7), (7, 5)]
    free = [set(tour_arcs(loop)) - {(1, 2), (3, 4)} for loop in subtours(arcs)]
    slips = {
        3.0: "Count free arcs, not cities: a forced arc cannot be the one that a tour lacks.",
        4.0: "That is what ranking would make. Step 1 looks at a single subtour.",
    }
    expect(answer, min(map(len, free)), "Each free arc of one subtour makes a subset.", slips)
    return "The longer subtour has fewer free arcs, so it is the one to break."


def exercise_3(answer: Any) -> str:
    """Check the arcs that the third child forces and bans."""
    problem = Problem(np.ones((8, 8)))
    cell = Run(problem).cell
    order = as_cells([(5, 8), (2, 5), (7, 2), (8, 7)], problem)
    forced, banned = (as_cells(cells, problem) for cells in as_list(answer, count=2))
    reverses = [(j, i) for i, j in order[:2]]
    for arc in forced:
        need(arc in order[:2], f"It does not force {cell(arc)}: only the arcs before the third.")
    for arc in order[:2]:
        need(arc in forced, f"Force {cell(arc)}, or it overlaps an earlier subset.")
    need(order[2] in banned, "It must lack the third arc in the order.")
    for arc in banned:
        need(arc in [order[2], *reverses], f"Step 4 does not ban {cell(arc)}.")
    for i, j in reverses:
        need((i, j) in banned, f"{cell((j, i))} is forced. Which arc would close a two-city loop?")
    return "It keeps two arcs, lacks the third, and bans the reverses of those that it keeps."


def exercise_4(answer: Any) -> str:
    """Check costs on which the first shortcut would lose every optimal tour."""
    problem = Problem(as_matrix(answer, (4, 4)))
    need(
        min(map(problem.length, permutations(range(4)))) < np.inf,
        "These costs allow no tour at all.",
    )
    best = assign(problem)
    tours = optimal_tours(problem)
    need(
        (best.cost or 0) < tours.length,
        f"The tour {problem.route(tours[0])} is as cheap as any assignment, so nothing is split.",
    )
    loops = listing(map(problem.route, subtours(best.pairs)))
    two_loops = [(0, 1), (1, 0), (2, 3), (3, 2)]
    need(
        total_cost(problem.costs, two_loops) == best.cost,
        f"The cheapest assignment is {loops}. It should hold 1 → 2 → 1.",
    )
    for tour in tours:
        need(
            (0, 1) in tour_arcs(tour),
            f"{problem.route(tour)} is optimal and lacks (1,2), so the shortcut would find it.",
        )
    return f"Every tour of {number(tours.length)} uses (1,2), so the shortcut would lose them all."


def exercise_5(answer: Any) -> str:
    """Try the reader's `closing_arc` on every path of up to five cities, beside a second path."""
    for size in range(2, 6):
        for path in permutations(range(5), size):
            arcs = list(pairwise(path))
            forced = sorted([*arcs, (6, 5)])
            right = (path[-1], path[0])
            for arc in arcs:
                said = tuple(as_list(call(answer, forced, arc), "An arc", 2))
                need(
                    said == right,
                    f"With {forced} forced, {arc} lies on the path {' → '.join(map(str, path))}. "
                    f"The arc from its end to its start is {right}, not {said}.",
                )
    return "It closes every path of up to four arcs, from any arc on the path."


def exercise_6(answer: Any) -> str:
    """Check the bounds of Y, Y(1) and Y(2), and an optimal tour."""
    problem = Problem(FIVE)
    bounds, tour = as_list(answer, count=2)
    of_root, of_first, of_second = as_list(bounds, "The list of bounds", 3)
    work = solve(problem, "branch-and-bound", trace=True)
    right = {node.name: node.bound or 0 for node in work.steps[-1].tree}
    expect(of_root, right["Y"], "The bound of Y is the cost of the cheapest assignment.")
    slips = {right["Y(2)"]: "That is the bound of Y(2). Y(1) bans the arc of greater θ."}
    expect(of_first, right["Y(1)"], "Solve Y(1) to the end: it needs an adjustment.", slips)
    expect(of_second, right["Y(2)"], "Y(2) forces the arc of greater θ, and bans the other.")
    length = problem.length(as_tour(tour, problem))
    need(length == work.length, f"That tour costs {number(length)}. Is an older subset cheaper?")
    return f"No open subset has a bound below {number(length)}, so the tour is optimal."
