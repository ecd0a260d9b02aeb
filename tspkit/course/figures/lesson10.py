"""Past the papers: made-up problems, a map of Europe, timings, and edges that are used in part."""

import statistics
import time
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import combinations
from typing import Any

import numpy as np

from tspkit import Problem, assign, solve
from tspkit.audit import random_problem
from tspkit.core import assignment_bound
from tspkit.core.costs import Arc, Matrix
from tspkit.core.geometry import distances
from tspkit.core.results import Result
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import number
from tspkit.views import bar_chart, beside, draw, line_chart, table
from tspkit.views.cities import draw_network
from tspkit.views.picture import Picture, captioned, titled
from tspkit.views.room import is_in_a_room, legible
from tspkit.views.summaries import outcome
from tspkit.views.svg import label, tag
from tspkit.views.tables import Html

Amounts = Mapping[Arc, float]  # How much of each edge is used.
Round = tuple[float, Amounts, Collection[int]]  # A bound, its amounts, and the group to cut.

# The places that are named on the map, by the side on which the name is clear of other places.
LANDMARKS = {
    "above": ["Oslo", "Stockholm", "Saint Petersburg", "Glasgow", "Hamburg", "Warsaw", "Milan"],
    "below": ["Lisbon", "London", "Palermo", "Athens", "Sarajevo", "Munich"],
    "left": ["Dublin", "Paris", "Madrid", "Riga", "Copenhagen"],
    "right": ["Barcelona", "Kyiv", "Bucharest", "Budapest", "Berlin", "Rome"],
}
# A room needs larger letters, for which there is space only round the edge of the map.
LANDMARKS_IN_A_ROOM = {
    "above": ["Oslo", "Glasgow"],
    "below": ["Lisbon", "Palermo", "Athens"],
    "left": ["Dublin", "Paris", "Riga"],
    "right": ["Kyiv"],
}
MOST_COSTED_IN_A_ROOM = 6  # With more cities, the numbers on the edges hide which are dotted.


# Made-up problems


def random_costs(n: int, seed: int) -> Problem:
    """Whole costs from 1 to 1,000, each direction drawn separately."""
    return Problem(np.random.default_rng(seed).integers(1, 1001, (n, n)), name="random costs")


def villages(n: int, seed: int) -> Problem:
    """Points on a map, far enough apart to be drawn clearly, with rounded distances."""
    rng = np.random.default_rng(seed)
    least_distance = 60 / n**0.5
    points = [rng.random(2) * 100]
    while len(points) < n:
        point = rng.random(2) * 100
        if distances([point], points).min() > least_distance:
            points.append(point)
    return Problem(np.rint(distances(points)), name="villages", coordinates=points)


def two_triangles() -> Problem:
    """Two triangles, joined by three cheap edges. The relaxation uses half of every side."""
    costs = np.full((6, 6), 30)
    costs[:3, :3] = [[0, 10, 11], [10, 0, 12], [11, 12, 0]]
    costs[3:, 3:] = [[0, 13, 10], [13, 0, 11], [10, 11, 0]]
    for left, right in [(0, 3), (1, 4), (2, 5)]:
        costs[left, right] = costs[right, left] = 2
    corners = [(0, 3), (1.7, 1.5), (0, 0), (6, 3), (4.3, 1.5), (6, 0)]
    return Problem(costs, name="two triangles", coordinates=corners)


# The map of Europe


def draw_europe(
    europe: Problem,
    arcs: Sequence[Arc] = (),
    weights: Amounts | None = None,
    title: str = "",
    size: int = 470,
) -> Picture:
    """The hundred places, with their landmarks named. Edges that are used in part are dotted."""
    height = size * 5 // 6
    places = _places_on_page(europe, size, height)
    weights = weights or {}
    parts = []
    for i, j in arcs:
        look = "stroke loop1 dash3" if weights.get((i, j), 1) < 1 else "stroke loop0"
        (x1, y1), (x2, y2) = places[i], places[j]
        parts.append(tag("line", x1=x1, y1=y1, x2=x2, y2=y2, class_=look))
    for x, y in places:
        parts.append(tag("circle", cx=x, cy=y, r=2.5, class_="tip loop0"))
    landmarks = LANDMARKS_IN_A_ROOM if is_in_a_room() else LANDMARKS
    for side, names in landmarks.items():
        for name, city in zip(names, europe.cities(*names), strict=True):
            x, y = places[city]
            parts.append(tag("circle", cx=x, cy=y, r=3.2, class_="tip ink"))
            parts.append(_place_name(name, x, y, side, font_size=legible(round(size / 40))))
    picture = Picture("".join(parts), size, height, f"A map of {europe.n} places in Europe")
    return titled(picture, title) if title else picture


def _places_on_page(problem: Problem, width: int, height: int) -> Matrix:
    """Each city's (x, y) in pixels, with north at the top and a margin for the names."""
    assert problem.coordinates is not None
    points = problem.coordinates * [1, -1]  # On a page, y grows downwards.
    points = points - points.min(axis=0)
    # The map may fill `room`, and its top left corner stands at `corner`.
    if is_in_a_room():
        room = np.array([0.84 * width, 0.86 * height])
        corner = [0.09 * width, 0.06 * height]
    else:
        room = np.array([0.84 * width, 0.89 * height])
        corner = [0.07 * width, 0.055 * height]
    scale = (room / points.max(axis=0)).min()
    return np.asarray(points * scale + corner)


def _place_name(name: str, x: float, y: float, side: str, font_size: int) -> str:
    """A name on one side of the point (x, y)."""
    if side == "left":
        return label(x - 6, y, name, "halo end", font_size)
    if side == "right":
        return label(x + 6, y, name, "halo start", font_size)
    gap = 5 + font_size / 2
    return label(x, y - gap if side == "above" else y + gap, name, "halo", font_size)


# Good tours, and what they save


def shortfall(problems: Iterable[Problem]) -> float:
    """By how many per cent the assignment bound is below the optimum, on average."""
    shares = [assignment_bound(problem) / _length(solve(problem)) for problem in problems]
    return 100 - 100 * statistics.mean(shares)


def draw_shortfalls() -> Picture:
    """The assignment bound against the optimum, on six problems of each size and kind."""
    on_maps, at_random = {}, {}
    for n in (10, 20, 40, 80):
        on_maps[n] = shortfall(random_problem("map", n, seed) for seed in range(6))
        at_random[n] = shortfall(random_costs(n, seed) for seed in range(6))
    lines = {"maps": on_maps, "random costs": at_random}
    chart = line_chart(lines, "cities", "bound below optimum, %")
    return titled(chart, "How far the assignment bound falls short")


def draw_patch(problem: Problem) -> Picture:
    """The cheapest assignment before and after its first patch, with the two cities ringed."""
    result = solve(problem, "patching", trace=True)
    before, after = result.step("Assign"), result.step("Patch")
    pictures = []
    for name, step in (("The cheapest assignment", before), ("After one swap", after)):
        title = f"{name}: {number(sum(problem.costs[arc] for arc in step.arcs))}"
        pictures.append(draw(problem, step.arcs, ringed=after.ringed, title=title, size=360))
    return beside(*pictures)


def draw_tours(problem: Problem, tours: Mapping[str, Sequence[int]], size: int = 360) -> Picture:
    """Tours side by side, each under its name and length."""
    pictures = [
        draw(problem, tour, title=f"{name}: {number(problem.length(tour))}", size=size)
        for name, tour in tours.items()
    ]
    return beside(*pictures)


def excesses(problem: Problem) -> dict[str, float]:
    """By how many per cent each quick tour is too long, with and without local search."""
    optimum = _length(solve(problem))
    lengths = {}
    for method in ("nearest-neighbour", "patching"):
        lengths[method] = _length(solve(problem, method))
        lengths[f"{method}, improved"] = _length(solve(problem, method, improve=True))
    return {name: round(100 * length / optimum - 100) for name, length in lengths.items()}


def draw_excesses(problems: Mapping[str, Problem]) -> Picture:
    """A bar for each quick tour of each problem.

    The figures turn on details of the search, so the picture's description leaves them out.
    """
    bars = {}
    for name, problem in problems.items():
        for method, excess in excesses(problem).items():
            bars[f"{name}: {method}"] = excess
    improved = [name for name in bars if name.endswith("improved")]
    title = "How far each quick tour is above the optimum"
    chart = bar_chart(bars, "too long by, %", highlight=improved)
    return replace(titled(chart, title), description=title)


def draw_fixing(problem: Problem) -> Picture:
    """The final Hungarian matrix, before and after a patched tour is used to drop arcs."""
    tableau = assign(problem, trace=True).step("Done").tableau
    assert tableau is not None
    reduced = tableau.cells
    incumbent = _length(solve(problem, "patching"))
    bound = assignment_bound(problem)
    kept = reduced < incumbent - bound
    before = f"Reduced costs of all {np.isfinite(reduced).sum()} arcs"
    after = f"The {kept.sum()} below the gap, {number(incumbent)} − {number(bound)}"
    return beside(
        draw(Tableau(reduced), title=before),
        draw(Tableau(np.where(kept, reduced, np.nan)), title=after),
    )


def table_of_cases(problem: Problem) -> Html:
    """The working of the dynamic programme: a row for each case, those with least left first."""
    costs, labels = problem.costs, problem.labels

    @cache
    def choices(here: int, left: tuple[int, ...]) -> dict[int, tuple[float, float]]:
        """For each city that may come next: the cost of the arc to it, and of finishing from it."""
        if not left:
            return {0: (costs[here, 0], 0)}
        found = {}
        for city in left:
            rest = tuple(other for other in left if other != city)
            found[city] = (costs[here, city], least_cost(city, rest))
        return found

    def least_cost(here: int, left: tuple[int, ...]) -> float:
        """Give the cost of the best way from here, through the cities that are left, and home."""
        return min(arc + rest for arc, rest in choices(here, left).values())

    rows = []
    for here, left in _cases(problem.n):
        found = choices(here, left)
        sums = [
            f"to {labels[city]}: {number(arc)} + {number(rest)}"
            for city, (arc, rest) in found.items()
        ]
        working = "; ".join(sums) if left else "go home"
        still_to_visit = ", ".join(labels[city] for city in left) or "none"
        rows.append([labels[here], still_to_visit, working, least_cost(here, left)])
    return table(rows, ["At", "Left to visit", "Choices: next arc + the rest", "Least cost"])


def _cases(n: int) -> list[tuple[int, tuple[int, ...]]]:
    """List each case as (the city that we are at, the cities left to visit), fewest left first."""
    others = range(1, n)
    cases = []
    for size in range(n - 1):
        for here in others:
            cases += [(here, left) for left in combinations(others, size) if here not in left]
    cases.append((0, tuple(others)))  # The whole problem starts at home, with every city left.
    return cases


# Cuts


def draw_amounts(
    problem: Problem,
    amounts: Amounts,
    group: Collection[int] = (),
    title: str = "",
    size: int = 400,
) -> Picture:
    """An answer of the linear programme, with the cities of `group` ringed."""
    weights = {edge: round(amount, 6) for edge, amount in amounts.items()}
    step = Step(
        "", "", arcs=list(amounts), weights=weights, two_way=True, ringed=group, problem=problem
    )
    if is_in_a_room() and problem.n > MOST_COSTED_IN_A_ROOM:
        picture = draw_network(step, (size, 320), with_costs=False)
        return titled(picture, title) if title else picture
    return draw(step, title=title, size=size)


def draw_rounds(problem: Problem, rounds: Iterable[Round], size: int = 300) -> Picture:
    """Each round of cutting, with a ring round the group that gets the next cut."""
    pictures = [
        draw_amounts(problem, amounts, group, f"Round {k}: bound {bound:g}", size)
        for k, (bound, amounts, group) in enumerate(rounds, start=1)
    ]
    return beside(*pictures)


def draw_answers(problem: Problem, answers: Mapping[str, tuple[float, Amounts]]) -> Picture:
    """Answers of the linear programme side by side, each under its name and bound."""
    pictures = [
        draw_amounts(problem, amounts, title=f"{name}: bound {bound:g}")
        for name, (bound, amounts) in answers.items()
    ]
    return beside(*pictures)


def draw_first_and_last_rounds(result: Result) -> Picture:
    """Europe's first and last rounds of cutting, from a run with `trace=True`."""
    last = len(result.details["rounds"])
    pictures = []
    for title, name in (("The first round", "Round 1"), ("The last round", f"Round {last}")):
        step = result.step(name)
        pictures.append(draw_europe(result.problem, step.arcs, step.weights, title, size=440))
    return beside(*pictures)


def draw_climb(result: Result) -> Picture:
    """The bound after each round of cutting, between the assignment bound and the optimum."""
    bounds = dict(enumerate(result.details["rounds"], start=1))
    levels = {"optimum": _length(result), "assignment bound": assignment_bound(result.problem)}
    chart = line_chart({"bound from cuts": bounds}, "round", "km", levels=levels)
    return titled(chart, "The bound, round by round")


# Timings


def seconds(
    make: Callable[[int, int], Problem], sizes: Mapping[str, Sequence[int]], **options: Any
) -> dict[str, dict[int, float]]:
    """For each method and size, the median time over five problems from `make(n, seed)`."""

    def timed(problem: Problem, method: str) -> float:
        start = time.perf_counter()
        solve(problem, method, progress=False, **options)
        return time.perf_counter() - start

    times: dict[str, dict[int, float]] = {method: {} for method in sizes}
    for method in sizes:
        for n in sizes[method]:
            times[method][n] = statistics.median(timed(make(n, seed), method) for seed in range(5))
    return times


def draw_tuning() -> Picture:
    """The time that branch and bound takes on random costs, with and without `tuned`."""
    sizes = {"branch-and-bound": [25, 50, 100, 200]}
    lines = {
        "ideas 3 and 4": seconds(random_costs, sizes, tuned=False)["branch-and-bound"],
        "all four": seconds(random_costs, sizes, tuned=True)["branch-and-bound"],
    }
    chart = line_chart(lines, "cities", "seconds", size=(660, 250))
    return titled(chart, "Branch and bound on random costs")


def draw_times_on_maps() -> Picture:
    """Each exact method, up to a size at which it is still quick."""
    sizes = {
        "brute-force": [6, 8, 10],
        "ranking": [6, 8, 10],
        "branch-and-bound": [6, 10, 14, 18],
        "held-karp": [6, 10, 13, 15],
        "cutting-planes": [6, 10, 20, 40, 80],
    }
    times = seconds(partial(random_problem, "map"), sizes)
    return titled(line_chart(times, "cities", "seconds", log="xy"), "Time to a proof, on maps")


def draw_times_on_random_costs() -> Picture:
    """The same methods, in the same colours. The searches of 1962 now reach much further."""
    sizes = {
        "brute-force": [6, 8, 10],
        "ranking": [6, 15, 40],
        "branch-and-bound": [6, 15, 40, 100],
        "held-karp": [6, 10, 13, 15],
        "cutting-planes": [6, 15, 40],
    }
    chart = line_chart(seconds(random_costs, sizes), "cities", "seconds", log="xy")
    return titled(chart, "Time to a proof, on random costs")


def draw_outcome(result: Result) -> Picture:
    """A tour, under its length and bound.

    Those depend on the machine's speed, so the picture's description leaves them out.
    """
    words = f"We have {outcome(result)}"
    if is_in_a_room():
        tour = draw(result, size=280)
        return replace(captioned(tour, f"{words}."), description=tour.description)
    tour = draw(result, size=370)
    return replace(titled(tour, words), description=tour.description)


def _length(result: Result) -> float:
    """The length of the result's tour, or ∞ if it has none."""
    return np.inf if result.length is None else result.length
