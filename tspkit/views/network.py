"""A step's cities and arcs as a NetworkX graph, laid out for either of its two drawings."""

import math
from collections.abc import Iterable

import networkx as nx
from scipy.spatial.distance import pdist

from tspkit.core.costs import Matrix
from tspkit.core.problem import Problem
from tspkit.core.steps import Step
from tspkit.core.text import listing, number, plural
from tspkit.core.tours import subtours, tour_arcs
from tspkit.views.layout import Box, map_scale, rings
from tspkit.views.svg import short, width_of

LABELLED_CITIES = 24  # Past this, a drawing is dots and lines.
BEND = 0.2  # Keeps the two arcs of a two-city loop apart.

Point = tuple[float, float]


def loops_of(step: Step) -> list[list[int]]:
    """The loops among the arcs that are used in whole."""
    arcs = [arc for arc in step.arcs if arc[0] != arc[1] and step.weights.get(arc, 1) >= 1]
    if step.two_way:
        arcs = [arc for loop in nx.cycle_basis(nx.Graph(arcs)) for arc in tour_arcs(loop)]
    return subtours(arcs)


def loop_of(step: Step) -> dict[int, int]:
    return {city: k for k, loop in enumerate(loops_of(step)) for city in loop}


def margins(problem: Problem) -> Box:
    """Room round a city for its name, and for the costs beside it."""
    if problem.n > LABELLED_CITIES:
        return 10, 10
    longest = max(width_of(short(name), 11, True) for name in problem.labels)
    return (max(26, longest / 2 + 6), 30) if max(map(len, problem.labels)) > 2 else (22, 22)


def network(step: Step, box: Box, circle: bool = False, extent: Matrix | None = None) -> nx.DiGraph:
    """Cities have a `place` and a `loop`, arcs a `loop` and a `bend`, and both a `tag` if it fits.

    A tag is its text and its place. A map is fitted to its own cities, or to the points of `extent`.
    """
    problem = step.problem
    assert problem is not None
    loops, cities = loops_of(step), list(range(problem.n))
    owner = loop_of(step)
    if problem.coordinates is not None and not circle:
        fitted = problem.coordinates if extent is None else extent
        scale, shift = map_scale(fitted, box, margins(problem))
        points = problem.coordinates * scale + shift
    else:
        # Arcs that are used in part join the loops up, so separate rings would tangle them.
        groups = (
            [cities] if circle or step.weights else [*loops, [k for k in cities if k not in owner]]
        )
        points = rings(list(filter(None, groups)), box, margins(problem))
    detailed, inside = problem.n <= LABELLED_CITIES, max(map(len, problem.labels)) <= 2
    nearest = float(pdist(points).min()) if 1 < problem.n <= LABELLED_CITIES else math.inf
    radius = (
        (min(15, max(9, nearest * 0.33)) if inside else 5) if detailed else 3 - (problem.n > 200)
    )
    graph = nx.DiGraph(
        radius=radius, arrows=detailed and not step.two_way, named=detailed and inside
    )
    for city, place in enumerate(map(tuple, points.tolist())):
        graph.add_node(city, place=place, loop=owner.get(city))
    looped = {arc for loop in loops for arc in tour_arcs(loop)}
    looped |= {(j, i) for i, j in looped if step.two_way}
    arcs = [(i, j) for i, j in step.arcs if i != j and max(i, j) < problem.n]
    graph.add_edges_from(arcs)
    for i, j, arc in graph.edges(data=True):
        arc["loop"] = owner[i] if (i, j) in looped else None
        arc["part"] = step.weights.get((i, j), 1) < 1
        arc["bend"] = BEND * (graph.graph["arrows"] and graph.has_edge(j, i))
    graph.graph["description"] = _describe(problem, loops, len(set(arcs) - looped))
    _tag(graph, step, problem, box, tangled=circle or bool(step.weights))
    return graph


def control_point(start: Point, end: Point, bend: float) -> Point:
    """Of an arc's curve. It bends to the left of the way travelled, which is out of a ring."""
    (x0, y0), (x1, y1) = start, end
    return (x0 + x1) / 2 + bend * (y1 - y0), (y0 + y1) / 2 - bend * (x1 - x0)


def _tag(graph: nx.DiGraph, step: Step, problem: Problem, box: Box, tangled: bool) -> None:
    """Put each name and cost in the first of its spots that is clear, or else the clearest.

    Where arcs are `tangled`, a cost sits on its arc, or it could be taken for another's.
    """
    places = dict(graph.nodes(data="place"))
    taken = [(x, y, graph.graph["radius"] - 3) for x, y in places.values()]

    def clearest(
        text: str, spots: Iterable[Point], others: list[tuple[float, float, float]]
    ) -> tuple[float, Point]:
        half = width_of(text, 11, True) / 2
        best = -math.inf, (0.0, 0.0)
        for a, b in spots:
            gaps = [max(abs(x - a) - half - w, abs(y - b) - 15) for x, y, w in others]
            room = min(a - half, box[0] - a - half, b - 5, box[1] - b - 5, *gaps)
            if room >= 2:
                return room, (a, b)
            if room > best[0]:
                best = room, (a, b)
        return best

    def put(thing: dict[str, object], text: str, spot: Point) -> None:
        thing["tag"] = text, spot
        taken.append((*spot, width_of(text, 11, True) / 2))

    if problem.n > LABELLED_CITIES:
        for city in range(min(problem.n, 300) * (not problem.labels[-1].isdigit())):
            (x, y), text = places[city], short(problem.labels[city], 14)
            room, spot = clearest(text, [(x, y - 10), (x, y + 11)], taken[problem.n :])
            if room >= 2 and len(taken) < problem.n + box[0] * box[1] / 5500:
                put(graph.nodes[city], text, spot)
        return
    for city, (x, y) in places.items() if not graph.graph["named"] else ():
        near = [places[k][1] for k in nx.all_neighbors(graph, city)] or [box[1] / 2]
        away, text = 16 if y > sum(near) / len(near) else -16, short(problem.labels[city])
        put(graph.nodes[city], text, clearest(text, [(x, y + away), (x, y - away)], taken)[1])
    for i, j, arc in graph.edges(data=True):
        (x0, y0), (x1, y1) = places[i], places[j]
        length = math.dist(places[i], places[j])
        if length > 34 and (arc["part"] or problem.n <= 12):
            text = f"×{step.weights[i, j]:.2g}" if arc["part"] else number(problem.costs[i, j])
            off = (7 + (width_of(text, 11) / 2 - 2) * abs(y1 - y0) / length + 2) / length + arc[
                "bend"
            ] / 2
            spots = [
                (x0 + t * (x1 - x0) + side * (y1 - y0), y0 + t * (y1 - y0) - side * (x1 - x0))
                for side in (
                    [arc["bend"] / 2] if tangled else [off] if arc["bend"] else [off, -off]
                )
                for t in (0.5, 0.38, 0.62, 0.28)
            ]
            room, spot = clearest(text, spots, taken)
            if room > -6:
                put(arc, text, spot)


def _describe(problem: Problem, loops: list[list[int]], others: int) -> str:
    if problem.n > LABELLED_CITIES:
        return f"A map of {problem.n:,} cities"
    parts = [problem.route(loop) for loop in loops] + [plural(others, "open arc")] * bool(others)
    return f"{problem.n} cities" + (f": {listing(parts)}" if parts else "")
