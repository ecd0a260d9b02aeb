"""Past the papers: made-up problems, a map of Europe, timings, and edges that are used in part."""

import statistics
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.patheffects import withStroke
from scipy.spatial.distance import cdist

from tspkit import Problem, solve
from tspkit.core.costs import Arc
from tspkit.core.results import Result
from tspkit.core.steps import Step
from tspkit.views import bar_chart, draw
from tspkit.views.canvas import BLUE, INK, RED, from_figure, new_figure
from tspkit.views.picture import Picture, titled
from tspkit.views.summaries import outcome

# The places that are named on the map, by the side on which the name is clear of other places.
LANDMARKS = {
    (0, 1): ["Oslo", "Stockholm", "Saint Petersburg", "Glasgow", "Hamburg", "Warsaw", "Milan"],
    (0, -1): ["Lisbon", "London", "Palermo", "Athens", "Sarajevo", "Munich"],
    (-1, 0): ["Dublin", "Paris", "Madrid", "Riga", "Copenhagen"],
    (1, 0): ["Barcelona", "Kyiv", "Bucharest", "Budapest", "Berlin", "Rome"],
}


def random_costs(n: int, seed: int) -> Problem:
    """Whole costs from 1 to 1,000, each direction drawn separately."""
    return Problem(np.random.default_rng(seed).integers(1, 1001, (n, n)))


def villages(n: int, seed: int) -> Problem:
    """Points on a map, far enough apart to be drawn clearly, with rounded distances."""
    rng = np.random.default_rng(seed)
    points = [rng.random(2) * 100]
    while len(points) < n:
        point = rng.random(2) * 100
        if np.linalg.norm(np.array(points) - point, axis=1).min() > 60 / n**0.5:
            points.append(point)
    return Problem(np.rint(cdist(points, points)), coordinates=points)


def two_triangles() -> Problem:
    """Cheap edges between two triangles, and dear ones across: half of each triangle is cheapest."""
    costs = np.full((6, 6), 30)
    costs[:3, :3] = [[0, 10, 11], [10, 0, 12], [11, 12, 0]]
    costs[3:, 3:] = [[0, 13, 10], [13, 0, 11], [10, 11, 0]]
    costs[range(6), [3, 4, 5, 0, 1, 2]] = 2
    corners = [(0, 3), (1.7, 1.5), (0, 0), (6, 3), (4.3, 1.5), (6, 0)]
    return Problem(costs, name="two triangles", coordinates=corners)


def draw_amounts(
    problem: Problem,
    amounts: Mapping[Arc, float],
    group: Collection[int] = (),
    title: str = "",
    size: int = 400,
) -> Picture:
    weights = {edge: round(amount, 6) for edge, amount in amounts.items()}
    step = Step("", "", None, list(amounts), weights, two_way=True, ringed=group, problem=problem)
    return draw(step, title=title, size=size)


def draw_europe(
    europe: Problem,
    arcs: Sequence[Arc] = (),
    weights: Mapping[Arc, float] | None = None,
    title: str = "",
    size: int = 470,
) -> Picture:
    """The hundred places, with their landmarks named. Edges that are used in part are dotted."""
    points = europe.coordinates
    assert points is not None
    figure = new_figure(size, size * 5 // 6)
    axes = figure.add_axes((0.04, 0, 0.86, 1), aspect="equal")
    axes.set_axis_off()
    axes.margins(0.03, 0.045)
    for part, colour, dash in ((False, BLUE, "solid"), (True, RED, "dotted")):
        lines = [points[list(arc)] for arc in arcs if ((weights or {}).get(arc, 1) < 1) == part]
        axes.add_collection(LineCollection(lines, colors=colour, linestyles=dash, linewidths=1.6))
    named = [k for names in LANDMARKS.values() for k in europe.cities(*names)]
    axes.scatter(points[:, 0], points[:, 1], s=9, color=BLUE, zorder=2)
    axes.scatter(points[named, 0], points[named, 1], s=16, color=INK, zorder=4)
    for (x, y), names in LANDMARKS.items():
        for name, city in zip(names, europe.cities(*names), strict=True):
            axes.annotate(
                name,
                points[city],
                (4 * x, 3 * y),
                textcoords="offset points",
                ha=("right", "center", "left")[x + 1],
                va=("top", "center", "bottom")[y + 1],
                size=size / 52,
                color=INK,
                path_effects=[withStroke(linewidth=2, foreground="white")],
            )
    picture = from_figure(figure, f"A map of {europe.n} places in Europe")
    return titled(picture, title) if title else picture


def excesses(problem: Problem) -> dict[str, float]:
    """By how many per cent each quick tour is too long, with and without local search."""
    optimum = solve(problem).length
    assert optimum
    return {
        method + ", improved" * improve: round(
            100 * (solve(problem, method, improve=improve).length or np.inf) / optimum - 100
        )
        for method in ("nearest-neighbour", "patching")
        for improve in (False, True)
    }


def draw_excesses(problems: Mapping[str, Problem]) -> Picture:
    """The figures turn on details of the search, so the description leaves them out."""
    bars = {f"{name}: {k}": x for name, p in problems.items() for k, x in excesses(p).items()}
    chart = bar_chart(bars, "too long by, %", highlight=[k for k in bars if "improved" in k])
    return replace(chart, description="How far each quick tour is above the optimum")


def draw_outcome(result: Result) -> Picture:
    """A tour and its bound. They depend on the machine's speed, so the description leaves them out."""
    tour = draw(result, size=370)
    return replace(titled(tour, f"We have {outcome(result)}"), description=tour.description)


def seconds(
    make: Callable[[int, int], Problem], sizes: Mapping[str, Sequence[int]], **options: Any
) -> dict[str, dict[int, float]]:
    """For each method and size, the median time over three problems from `make(n, seed)`."""

    def timed(problem: Problem, method: str) -> float:
        start = time.perf_counter()
        solve(problem, method, progress=False, **options)
        return time.perf_counter() - start

    return {
        method: {
            n: statistics.median(timed(make(n, seed), method) for seed in range(3)) for n in ns
        }
        for method, ns in sizes.items()
    }
