"""The figures of lesson 00, on tours."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import factorial

import numpy as np

from tspkit import solve
from tspkit.core import Tableau, all_tours, reversed_tour, row_minimum_bound
from tspkit.core.costs import Matrix
from tspkit.core.problem import Problem
from tspkit.core.text import number
from tspkit.views.charts import histogram, line_chart
from tspkit.views.picture import Picture, beside, titled
from tspkit.views.room import is_in_a_room
from tspkit.views.steps import draw
from tspkit.views.tables import Html, table

YEAR = 365.25 * 86400
SECONDS_IN = {
    "million years": 1e6 * YEAR,
    "years": YEAR,
    "days": 86400,
    "hours": 3600,
    "minutes": 60,
    "seconds": 1,
}
TOURS_A_SECOND = 1e9


def measured_tour(problem: Problem, tour: Sequence[int], name: str, show: str = "graph") -> Picture:
    """Draw a tour, with its name and its length as the title."""
    return draw(problem, tour, show=show, title=f"{name}: length {number(problem.length(tour))}")


def tours_and_reverses(problem: Problem) -> Picture:
    """Draw every tour of a small problem, with its reverse below it."""
    forwards = [tour for tour in all_tours(problem.n) if tour[1] < tour[-1]]
    backwards = [reversed_tour(tour) for tour in forwards]
    size = 190 if is_in_a_room() else 220
    pictures = []
    for tour in forwards + backwards:
        title = f"{problem.route(tour)}: {number(problem.length(tour))}"
        pictures.append(draw(problem, tour, size=size, title=title))
    return beside(*pictures, columns=len(forwards))


def duration(seconds: float) -> str:
    """Write a time in the largest unit that it fills, such as "1.5 minutes"."""
    for unit, size in SECONDS_IN.items():
        if seconds >= size:
            return f"{seconds / size:,.1f} {unit}"
    return "under a second"


def brute_force_times(sizes: Iterable[int]) -> Html:
    """Tabulate how long a very fast computer needs to measure every tour of so many cities."""
    rows = []
    for n in sizes:
        tours = factorial(n - 1)
        rows.append((n, f"{tours:,}", duration(tours / TOURS_A_SECOND)))
    return table(rows, ["Cities", "Tours", "Time, at a billion tours a second"])


def growth() -> Picture:
    """Chart the number of tours against two powers of the number of cities."""
    sizes = range(4, 21, 2)
    steps: dict[str, dict[int, float]] = {
        "(n − 1)! tours": {n: factorial(n - 1) for n in sizes},
        "n³": {n: n**3 for n in sizes},
        "n²": {n: n**2 for n in sizes},
    }
    chart = line_chart(steps, "cities, n", "steps", log="y", size=(660, 240))
    return titled(chart, "The number of tours outgrows the powers of n")


def greedy_moves(problem: Problem) -> Picture:
    """Show the cost matrix after each of nearest neighbour's moves, the way home included."""
    pictures = []
    for step in solve(problem, "nearest-neighbour", trace=True).steps:
        if step.kind in ("go on", "go home"):
            here, there = step.arcs[-1]
            cost = number(problem.costs[here, there])
            title = f"{problem.labels[here]} to {problem.labels[there]}, for {cost}"
            assert step.tableau is not None
            entered = [city for _, city in step.arcs[:-1]]
            ruled_out = step.tableau.struck_columns if step.kind == "go on" else entered
            marked = replace(step.tableau, pivots=[(here, there)], struck_columns=ruled_out)
            pictures.append(draw(marked, title=title))
    return beside(*pictures)


def greedy_and_optimal(problem: Problem) -> Picture:
    """Draw nearest neighbour's tour beside an optimal one."""
    greedy = solve(problem, "nearest-neighbour").tour
    optimal = solve(problem, "brute-force").tour
    assert greedy and optimal
    if is_in_a_room() and problem.length(reversed_tour(optimal)) == problem.length(optimal):
        # On the nine cities this goes the greedy tour's way round, with its costs outside the ring.
        optimal = reversed_tour(optimal)
    return beside(
        measured_tour(problem, greedy, "Nearest neighbour"),
        measured_tour(problem, optimal, "An optimal tour"),
    )


def dead_end(problem: Problem) -> Picture:
    """Draw the path on which nearest neighbour gets stuck, beside a tour that it missed."""
    return beside(
        draw(solve(problem, "nearest-neighbour"), show="tableau graph", title="A dead end"),
        draw(solve(problem, "brute-force"), title="Yet there is a tour"),
    )


def cheapest_ways_out(problem: Problem) -> Picture:
    """Show the cost matrix with the minimum of each row circled."""
    costs = problem.costs
    cells = list(enumerate(costs.argmin(axis=1).tolist()))
    minima = {"least": costs.min(axis=1)}
    marked = Tableau(costs, problem.labels, problem.labels, pivots=cells, row_scores=minima)
    return draw(marked, title=f"The row minima add up to {number(row_minimum_bound(problem))}")


def every_length(problem: Problem) -> Matrix:
    """Measure all the tours at once, in the order of `all_tours`."""
    tours = np.array(list(all_tours(problem.n)))
    next_cities = np.roll(tours, -1, axis=1)
    return problem.costs[tours, next_cities].sum(axis=1)


def between_the_bounds(problem: Problem) -> Picture:
    """Chart the lengths of all the tours, with the optimum and a bound on each side of it."""
    lengths = every_length(problem).tolist()
    greedy = solve(problem, "nearest-neighbour").length
    assert greedy is not None
    marks = {
        "bound": row_minimum_bound(problem),
        "optimum": min(lengths),
        "nearest neighbour": greedy,
    }
    chart = histogram(lengths, "length", "tours", marks=marks)
    return titled(chart, f"The lengths of all {len(lengths):,} tours")
