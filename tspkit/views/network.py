"""Where a step's cities and arcs go, for either of its two drawings."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from tspkit.core.costs import Arc, Matrix
from tspkit.core.geometry import distances
from tspkit.core.names import short_names
from tspkit.core.problem import Problem
from tspkit.core.steps import Step
from tspkit.core.text import listing, plural
from tspkit.core.tours import subtours, tour_arcs
from tspkit.views.layout import Box, map_scale, rings
from tspkit.views.letters import width_of
from tspkit.views.room import is_in_a_room

LABELLED_CITIES = 24  # Past this, a drawing is dots and lines.
ASKS_IF_TOUR = "tour?"  # The kind of a step that puts that question to the reader.
BEND = 0.2  # Keeps the two arcs of a two-city loop apart.
MOST_STRETCH = 2

Point = tuple[float, float]


@dataclass(frozen=True)
class Link:
    """How an arc is drawn."""

    loop: int | None  # The number of the loop that it belongs to.
    in_part: bool
    bend: float


@dataclass(frozen=True)
class Network:
    problem: Problem
    box: Box
    places: list[Point]
    radius: float  # Of each city's circle.
    loops: list[list[int]]
    loop_of: dict[int, int]
    links: dict[Arc, Link]
    ringed: Collection[int]
    arrows: bool
    names_inside: bool  # Whether each name fits in its city's circle.
    tangled: bool  # Whether arcs are likely to cross.
    description: str

    @property
    def detailed(self) -> bool:
        return self.problem.n <= LABELLED_CITIES


def network(
    step: Step,
    box: Box,
    *,
    circle: bool = False,
    extent: Matrix | None = None,
) -> Network:
    """Lay a step out in a box. A map is fitted to its own cities, or to the points of `extent`."""
    problem = step.problem
    assert problem is not None
    loops, owner = loops_of(step), loop_of(step)
    is_a_map = problem.coordinates is not None and not circle
    # Arcs that are used in part join the loops up, so separate rings would only tangle them more.
    one_circle = circle or bool(step.weights) or step.kind == ASKS_IF_TOUR
    if is_a_map:
        points = _places_on_a_map(problem, box, extent)
    elif one_circle:
        points = _places_on_rings(problem, [range(problem.n)], box)
    else:
        on_no_loop = [city for city in range(problem.n) if city not in owner]
        groups = [*loops, on_no_loop] if on_no_loop else loops
        points = _places_on_rings(problem, groups, box)

    arrows = problem.n <= LABELLED_CITIES and not step.two_way
    arcs = {(i, j) for i, j in step.arcs if i != j and max(i, j) < problem.n}
    looped = {arc for loop in loops for arc in tour_arcs(loop)}
    if step.two_way:
        looped |= {(j, i) for i, j in looped}
    links = {}
    for i, j in sorted(arcs):
        links[i, j] = Link(
            loop=owner[i] if (i, j) in looped else None,
            in_part=step.weights.get((i, j), 1) < 1,
            bend=BEND if arrows and (j, i) in arcs else 0,
        )
    return Network(
        problem,
        box,
        places=[(x, y) for x, y in points.tolist()],
        radius=_radius(problem, points),
        loops=loops,
        loop_of=owner,
        links=links,
        ringed=step.ringed,
        arrows=arrows,
        names_inside=problem.n <= LABELLED_CITIES and _has_short_names(problem),
        tangled=one_circle and not is_a_map,
        description=_describe(problem, loops, open_arcs=len(arcs - looped)),
    )


def _places_on_a_map(problem: Problem, box: Box, extent: Matrix | None) -> Matrix:
    """Turn the cities' coordinates into pixels, at the scale that fits `extent` or the cities."""
    assert problem.coordinates is not None
    fitted = problem.coordinates if extent is None else extent
    scale, shift = map_scale(fitted, box, margins(problem))
    return problem.coordinates * scale + shift


def _places_on_rings(problem: Problem, groups: Sequence[Sequence[int]], box: Box) -> Matrix:
    """Give each city's place in pixels, with a ring for each group of cities."""
    points = rings(groups, box, margins(problem))
    if is_in_a_room() and not _has_short_names(problem):
        return _spread_out(points, box, margins(problem))
    return points


def _spread_out(points: Matrix, box: Box, margin: Box) -> Matrix:
    """Stretch rings towards the edges of their box, to make room for names in large letters."""
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.subtract(box, 2 * np.array(margin))
    stretch = np.clip(room / np.maximum(high - low, 1), 1, MOST_STRETCH)
    return np.asarray(np.rint((points - (low + high) / 2) * stretch + np.array(box) / 2))


def loops_of(step: Step) -> list[list[int]]:
    """The loops among the arcs that are used in whole."""
    if step.kind == ASKS_IF_TOUR:  # To draw or count its loops would give the answer away.
        return []
    arcs = [arc for arc in step.arcs if arc[0] != arc[1] and step.weights.get(arc, 1) >= 1]
    if step.two_way:
        import networkx as nx

        arcs = [arc for loop in nx.cycle_basis(nx.Graph(arcs)) for arc in tour_arcs(loop)]
    return subtours(arcs)


def loop_of(step: Step) -> dict[int, int]:
    """The number of its loop, for each city that is on one."""
    return {city: k for k, loop in enumerate(loops_of(step)) for city in loop}


def margins(problem: Problem) -> Box:
    """Room round a city for its name, and for the costs beside it."""
    if problem.n > LABELLED_CITIES:
        return 10, 10
    if _has_short_names(problem):
        return (30, 24) if is_in_a_room() else (22, 22)
    longest = max(width_of(name, 11, bold=True) for name in short_names(problem.labels))
    return max(26, longest / 2 + 6), 30


def control_point(start: Point, end: Point, bend: float) -> Point:
    """The point that pulls an arc into a curve: to the left of its way, which is out of a ring."""
    (x0, y0), (x1, y1) = start, end
    return (x0 + x1) / 2 + bend * (y1 - y0), (y0 + y1) / 2 - bend * (x1 - x0)


def _has_short_names(problem: Problem) -> bool:
    return max(map(len, problem.labels)) <= 2


def _radius(problem: Problem, points: Matrix) -> float:
    """Choose the radius of a city's circle. It is a mere dot unless the name goes inside it."""
    if problem.n > LABELLED_CITIES:
        return 2 if problem.n > 200 else 3
    if not _has_short_names(problem):
        return 5
    apart = distances(points)
    np.fill_diagonal(apart, math.inf)
    smallest = 12.5 if is_in_a_room() else 9  # A name must fit inside.
    return min(15, max(smallest, float(apart.min()) * 0.33))


def _describe(problem: Problem, loops: Sequence[list[int]], open_arcs: int) -> str:
    if problem.n > LABELLED_CITIES:
        return f"A map of {problem.n:,} cities"
    parts = [problem.route(loop) for loop in loops]
    if open_arcs:
        parts.append(plural(open_arcs, "open arc"))
    return f"{problem.n} cities: {listing(parts)}" if parts else f"{problem.n} cities"
