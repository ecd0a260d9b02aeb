"""The figures of lesson 06, on the ones methods."""

import json
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from typing import Any

import numpy as np

from tspkit import assign, load, solve
from tspkit.core.costs import Arc
from tspkit.core.cover import least_cover
from tspkit.core.problem import Problem
from tspkit.core.reduction import reduced
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import number
from tspkit.files.bundled import bundled
from tspkit.views.picture import Picture, beside, titled
from tspkit.views.steps import draw
from tspkit.views.tables import Html, table

# The titles of steps' matrices, by the steps' kinds.
TITLES = {
    "start": "The start",
    "make positive": "Made positive",
    "divide rows": "Rows divided",
    "divide columns": "Columns divided",
    "row sums": "Step 1: sums and K",
    "shift": "After the shifts",
    "bests": "Step 2: a and b",
    "divide by both": "Step 3: divided by a × b",
    "rescale": "Rescaled",
    "cover": "Step 4: covered",
    "divide": "Step 5: divided",
    "assign": "The ones, assigned",
}
PRINTED_VALUES = {"ones-1": 15, "ones-2": 23, "ones-3": 17}

# Made-up costs. On CIRCLE the paper's step 5 never ends, and on TRAP it is not needed at all.
CIRCLE = Problem([[None, 2, 2, 4], [4, None, 6, 2], [6, 6, None, 2], [2, 4, 4, None]])
TRAP = Problem([[None, 1, 4, 10], [6, None, 1, 11], [8, 1, None, 5], [12, 2, 8, None]])


def _tableau(step: Step) -> Tableau:
    assert step.tableau is not None
    return step.tableau


def _matrix(step: Step, title: str) -> Picture:
    return draw(step, show="tableau", title=title)


def matrices(result: Result | Assignment, *names: str) -> Picture:
    """The first matrix of each named step, side by side."""
    steps = [result.step(name) for name in names]
    return beside(*[_matrix(step, TITLES.get(step.kind, step.name)) for step in steps])


def ones_and_loops(result: Result) -> Picture:
    """The assigned ones, and the loops that they make."""
    title = f"These ones cost {number(result.details['assignment_cost'])}"
    return draw(result.step("Assign"), title=title)


def ticked_and_divided(result: Result) -> Picture:
    """The first cover, with the boxes and ticks that lead to it, and the matrix after step 5."""
    covered = _tableau(result.step("Step 4"))
    boxes, rows, columns = least_cover(covered.cells == 1)
    ticked_rows = [i for i in range(len(covered.cells)) if i not in rows]
    ticked = replace(covered, assigned=boxes, ticked_rows=ticked_rows, ticked_columns=columns)
    divided = replace(_tableau(result.step("Step 5")), covered_rows=(), covered_columns=())
    return beside(draw(ticked, title=TITLES["cover"]), draw(divided, title=TITLES["divide"]))


def products_table(divided: Assignment) -> Html:
    """The products of both assignments of a two-by-two matrix, as its lines are divided."""
    rows = []
    for name in ["Start", "Divide rows", "Divide columns"]:
        step = divided.step(name)
        (a, b), (c, d) = _tableau(step).cells
        rows.append((TITLES[step.kind], f"{a} × {d} = {a * d}", f"{b} × {c} = {b * c}"))
    return table(rows, ["", "Cells (1,1) and (2,2)", "Cells (1,2) and (2,1)"])


def shifts_table(costs: list[list[int]], shifts: list[int]) -> Html:
    """The sums and products of both assignments of a two-by-two matrix, as row 1 is shifted."""
    rows = []
    for shift in shifts:
        (a, b), (c, d) = costs
        a += shift
        b += shift
        sums = f"{a + d} against {b + c}"
        products = f"{a} × {d} = {a * d} against {b} × {c} = {b * c}"
        agree = (a * d < b * c) == (a + d < b + c)
        rows.append((shift, sums, products, agree))
    return table(rows, ["Added to row 1", "Sums", "Products", "Same winner?"])


def ones_beside_logarithms(result: Result) -> Picture:
    """The plain method's divided costs, and the reduced matrix of the costs' logarithms."""
    logarithms = reduced(np.log2(result.problem.costs))
    boxes = result.details["assignment"]
    return beside(
        _matrix(result.step("Assign"), "The costs, divided"),
        draw(Tableau(logarithms.round(2), assigned=boxes), title="Their logarithms, reduced"),
    )


def printed_matrix(name: str, which: str) -> list[list[Any]]:
    """The "step 3" or "last" matrix that the paper prints for "ones-1", "ones-2" or "ones-3"."""
    text = (bundled("data") / "printed" / "new-revised-ones.json").read_text(encoding="utf-8")
    rows = json.loads(text)[name][which]
    return [[math.inf if x == "-" else Fraction(x) for x in row.split()] for row in rows]


def against_the_paper(result: Result) -> Picture:
    """Our matrix after step 3 and our last one, with a ring wherever the printed one differs."""
    pictures = []
    for name, which, title in [
        ("Step 3", "step 3", TITLES["divide by both"]),
        ("Assign", "last", "Rescaled, and assigned"),
    ]:
        ours = _tableau(result.step(name))
        printed = printed_matrix(result.problem.name, which)
        differing: list[Arc] = [
            (i, j) for i, j in np.ndindex(ours.cells.shape) if ours.cells[i, j] != printed[i][j]
        ]
        marked = replace(result.step(name), tableau=replace(ours, pivots=differing))
        pictures.append(_matrix(marked, title))
    return beside(*pictures)


def loops_beside_best_tour(result: Result) -> Picture:
    """The loops that a run ends on, and an optimal tour of the same cities."""
    best = solve(result.problem, "brute-force")
    cost = number(result.details["assignment_cost"])
    return beside(
        draw(result, title=f"New revised ones: {cost}", size=300),
        draw(best, title=f"An optimal tour: {number(best.length)}", size=300),
    )


def printed_and_true() -> Html:
    """The values that the paper prints, beside ours and the true optima."""
    rows = []
    for example, (name, printed) in enumerate(PRINTED_VALUES.items(), start=1):
        problem = load(name)
        result = solve(problem, "new-revised-ones")
        rows.append(
            {
                "Example": example,
                "Printed": printed,
                "Ours": result.details["assignment_cost"],
                "A tour?": result.tour is not None,
                "Best assignment": assign(problem).cost,
                "Best tour": solve(problem).length,
            }
        )
    return table(rows)


def how_it_ends(count: int) -> Html:
    """How new revised ones ends on so many random problems, without our remedy and with it."""
    rng = np.random.default_rng(0)
    alone = Counter[str]()
    mended = Counter[str]()
    for _ in range(count):
        problem = Problem(rng.integers(1, 100, (8, 8)))
        alone.update(_achievements(solve(problem, "new-revised-ones", on_loop="stop")))
        mended.update(_achievements(solve(problem, "new-revised-ones", on_loop="switch")))
    ends = ["an assignment", "the best assignment", "a tour", "the best tour"]
    rows = [(end, alone[end], mended[end]) for end in ends]
    return table(rows, ["It ends on", "By the paper's steps alone", "With our remedy"])


def _achievements(result: Result) -> list[str]:
    """The rows of `how_it_ends` that one run counts towards."""
    if "assignment_cost" not in result.details:
        return []
    achieved = ["an assignment"]
    if result.details["assignment_cost"] == assign(result.problem).cost:
        achieved.append("the best assignment")
    if result.tour is not None:
        achieved.append("a tour")
        if result.length == solve(result.problem).length:
            achieved.append("the best tour")
    return achieved


def _rounds(steps: list[Step], last: Step, last_title: str) -> Picture:
    """Each covered matrix among these steps, titled with its divisor, and then the `last` step."""
    pictures = []
    for step in steps:
        if step.kind == "cover":
            tableau = _tableau(step)
            divisor = tableau.cells[next(iter(tableau.pivots))]
            pictures.append(_matrix(step, f"Least uncovered: {divisor}"))
    return beside(*pictures, _matrix(last, last_title))


def going_round(result: Result) -> Picture:
    """The rounds of the paper's step 5, up to the matrix that comes back."""
    stuck = result.step("Stuck")
    return _rounds(result.steps[: result.steps.index(stuck)], stuck, "Back where we began")


def our_remedy(result: Result) -> Picture:
    """The rounds of our remedy, from where the paper's got stuck to the assignment."""
    after_stuck = result.steps[result.steps.index(result.step("Stuck")) :]
    return _rounds(after_stuck, result.step("Assign"), TITLES["assign"])


def tour_beside_optimum(result: Result) -> Picture:
    """The method's tour and an optimal one, each boxed in the original costs."""
    best = solve(result.problem, "brute-force")
    return beside(
        draw(result, show="tableau", title=f"New revised ones: {number(result.length)}"),
        draw(best, show="tableau", title=f"Optimal: {number(best.length)}"),
    )


def _sums_and_products(problem: Problem) -> list[tuple[float, float]]:
    """The sum and the product of the costs of each assignment that uses no forbidden cell."""
    points = []
    for columns in permutations(range(problem.n)):
        costs = [problem.costs[cell] for cell in enumerate(columns)]
        if math.inf not in costs:
            points.append((sum(costs), math.prod(costs)))
    return points


def sums_and_products(problem: Problem) -> Picture:
    """A dot for each assignment, with the least sum and the least product marked."""
    from tspkit.views.canvas import BLUE, GREY, INK, RED, from_figure
    from tspkit.views.charts import new_chart

    figure, axes = new_chart("sum of the costs", "product of the costs", (640, 300))
    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

    points = _sums_and_products(problem)
    sums, products = zip(*points, strict=True)
    axes.scatter(sums, products, s=22, color=GREY)
    least_product = min(points, key=lambda point: (point[1], point[0]))
    marks = [("least sum", min(points), "s", BLUE), ("least product", least_product, "D", RED)]
    facts = []
    for name, (total, product), shape, colour in marks:
        values = f"sum {number(total)}, product {number(product)}"
        label = f"{name}:\n{values}"
        axes.plot(total, product, shape, ms=12, mfc="none", mec=colour, mew=2, label=label)
        facts.append(f"{name}: {values}")

    axes.set_yscale("log")
    axes.margins(y=0.1)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    figure.legend(loc="outside right upper", frameon=False, labelcolor=INK, labelspacing=1.2)
    description = f"Product against sum for {len(points)} assignments. {'; '.join(facts)}"
    return titled(from_figure(figure, description), "Every assignment, by sum and by product")
