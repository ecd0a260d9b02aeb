"""The figures of lesson 01, on assignments and subtours."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from tspkit import assign, load, solve
from tspkit.core import count_non_tours, count_tours, row_minimum_bound, subtours
from tspkit.core.costs import Arc
from tspkit.core.problem import Problem
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import number
from tspkit.core.tours import total_cost
from tspkit.views.charts import bar_chart
from tspkit.views.picture import Picture, beside, titled
from tspkit.views.steps import draw
from tspkit.views.tables import Html, table


def every_assignment(problem: Problem) -> Picture:
    """Draw every assignment of a small problem with its cost, cheapest first."""
    pictures = []
    for arcs in _cheapest_first(problem):
        cost = total_cost(problem.costs, arcs)
        pictures.append(draw(problem, arcs, size=170, title=f"Cost {number(cost)}"))
    return beside(*pictures, columns=5)


def cheapest_assignments(problem: Problem, count: int) -> Picture:
    """Chart the costs of the cheapest few assignments, with the tours hatched."""
    costs = {}
    tours = []
    for arcs in _cheapest_first(problem)[:count]:
        loops = subtours(arcs)
        name = " and ".join(problem.route(loop) for loop in loops)
        costs[name] = total_cost(problem.costs, arcs)
        if len(loops) == 1:
            tours.append(name)
    chart = bar_chart(costs, "cost", highlight=tours)
    return titled(chart, f"The {count} cheapest assignments, with the tours hatched")


def _cheapest_first(problem: Problem) -> list[list[Arc]]:
    """List the arcs of every assignment that uses no forbidden cell, in order of cost."""
    choices = [list(enumerate(successors)) for successors in permutations(range(problem.n))]
    allowed = [arcs for arcs in choices if total_cost(problem.costs, arcs) < math.inf]
    return sorted(allowed, key=lambda arcs: total_cost(problem.costs, arcs))


def compare_bounds(names: Iterable[str]) -> Html:
    """Tabulate the two lower bounds and the optimum of each named example."""
    rows = []
    for name in names:
        problem = load(name)
        rows.append((name, row_minimum_bound(problem), assign(problem).cost, solve(problem).length))
    return table(rows, ["Problem", "Row minima", "Assignment bound", "Optimum"])


def assignment_and_tour(problem: Problem) -> Picture:
    """Draw the cheapest assignment beside an optimal tour."""
    cheapest = assign(problem)
    optimal = solve(problem, "brute-force")
    title = f"The cheapest assignment: cost {number(cheapest.cost)}"
    return beside(
        draw(cheapest, show="tableau graph", title=title),
        draw(optimal, title=f"An optimal tour: length {number(optimal.length)}"),
    )


def share_of_tours(sizes: Iterable[int]) -> Html:
    """Tabulate what share of the assignments are tours, for each number of cities."""
    rows = []
    for n in sizes:
        share = count_tours(n) / (count_tours(n) + count_non_tours(n))
        rows.append((n, f"{share:.1%}", f"{math.e / n:.1%}"))
    return table(rows, ["Cities", "Share that are tours", "e / n"])


def after_forbidding(problem: Problem, from_label: object, to_label: object) -> Picture:
    """Draw the cheapest assignment that is left when one arc is forbidden."""
    i, j = problem.cities(from_label, to_label)
    cheapest = assign(problem.with_costs({(i, j): None}))
    arc = f"({from_label},{to_label})"
    title = f"The cheapest assignment without {arc}: cost {number(cheapest.cost)}"
    return draw(cheapest, show="tableau graph", title=title)


def as_ones(problem: Problem, arcs: Sequence[Arc]) -> Picture:
    """Show an assignment boxed on the costs, beside its table x with the row and column sums."""
    x = _zeros_and_ones(problem, arcs)
    row_sums = {"sum": x.cells.sum(axis=1)}
    column_sums = {"sum": x.cells.sum(axis=0)}
    summed = replace(x, row_scores=row_sums, column_scores=column_sums)
    return beside(
        draw(problem, arcs, show="tableau", title="The costs, c"),
        draw(summed, title="The choices, x"),
    )


def ways_out(problem: Problem, arcs: Sequence[Arc], group: Collection[int]) -> Picture:
    """Show an assignment's table x, and mark the cells that lead out of a group of cities."""
    leading_out = [(i, j) for i in group for j in range(problem.n) if j not in group]
    taken = set(leading_out) & set(arcs)
    x = replace(_zeros_and_ones(problem, arcs), pivots=leading_out)
    names = ", ".join(problem.labels[city] for city in group)
    title = f"Chosen arcs that leave S = {{{names}}}: {len(taken)}"
    return draw(Step("", "", x, arcs, ringed=group, problem=problem), title=title, size=205)


def with_and_without_a_way_out(problem: Problem, group: Collection[int]) -> Picture:
    """Compare the ways out of a group of cities in the cheapest assignment and an optimal tour."""
    return beside(
        ways_out(problem, assign(problem).pairs, group),
        ways_out(problem, solve(problem, "brute-force").arcs, group),
    )


def _zeros_and_ones(problem: Problem, arcs: Sequence[Arc]) -> Tableau:
    """Make the textbook model's table x, which has 1 at each of these arcs and 0 elsewhere."""
    x = np.zeros((problem.n, problem.n))
    for arc in arcs:
        x[arc] = 1
    return Tableau(x, problem.labels, problem.labels, assigned=arcs)
