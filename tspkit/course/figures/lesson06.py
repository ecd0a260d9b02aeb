"""Ones assignment."""

import math
from itertools import permutations

from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.text import number
from tspkit.views.canvas import BLUE, GREY, INK, RED, from_figure
from tspkit.views.charts import new_chart
from tspkit.views.picture import Picture, beside
from tspkit.views.steps import draw


def matrices(result: Result | Assignment, *names: str) -> Picture:
    """The first matrix of each named step, side by side."""
    return beside(*[draw(result.step(name), show="tableau", title=name) for name in names])


def sums_and_products(problem: Problem) -> Picture:
    """A dot for each assignment, with the least sum and the least product marked."""
    picks = (problem.costs[range(problem.n), order] for order in permutations(range(problem.n)))
    points = [(sum(pick), math.prod(pick)) for pick in picks if math.inf not in pick]
    figure, axes = new_chart("sum of the costs", "product of the costs", (640, 300))
    sums, products = zip(*points, strict=True)
    axes.scatter(sums, products, 22, GREY, label="an assignment")
    marks = [
        ("least sum", min(points), "s", BLUE),
        ("least product", min(points, key=lambda point: point[::-1]), "D", RED),
    ]
    labels = []
    for name, (total, product), shape, colour in marks:
        labels.append(f"{name}:\nsum {number(total)}, product {number(product)}")
        axes.plot(total, product, shape, ms=12, mfc="none", mec=colour, mew=2, label=labels[-1])
    axes.set_yscale("log")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    figure.legend(loc="outside right upper", frameon=False, labelcolor=INK, labelspacing=1.2)
    facts = "; ".join(labels).replace("\n", " ")
    return from_figure(figure, f"Product against sum for {len(points)} assignments. {facts}")
