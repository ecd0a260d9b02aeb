"""A step's NetworkX graph as SVG, whose cities and arcs can be pointed at."""

import math
from collections.abc import Collection
from typing import Any

from tspkit.core.costs import Arc
from tspkit.core.steps import Step
from tspkit.views.layout import Box
from tspkit.views.network import Point, control_point, loops_of, network
from tspkit.views.picture import Picture
from tspkit.views.svg import label, plain, shifted, tag


def draw_network(
    step: Step, box: Box, fresh: Collection[Arc] = (), live: Collection[str] = (), **layout: Any
) -> Picture:
    """`fresh` arcs stand out. The cities and loops whose tokens are `live` are buttons."""
    assert step.problem is not None
    graph, names = network(step, box, **layout), step.problem.labels
    places, radius = dict(graph.nodes(data="place")), graph.graph["radius"]
    loops = loops_of(step)

    def colour(thing: dict[str, Any]) -> str:
        return "" if thing["loop"] is None else f"loop{thing['loop'] % 6}"

    def pressed(pick: str, name: str) -> dict[str, object]:
        return {"data_pick": pick} | (
            {"role": "button", "tabindex": 0, "aria_label": name} if pick in live else {}
        )

    areas, arcs, cities, tags = [], [], [], []
    for loop in loops:
        if (pick := f"loop:{loop[0]}") in live:
            points = " ".join("{:.0f},{:.0f}".format(*places[city]) for city in loop)
            area = tag("polygon", points=points, class_="area")
            areas.append(tag("g", area, **pressed(pick, f"The loop {step.problem.route(loop)}")))
    for i, j, arc in graph.edges(data=True):
        path, tip = _arrow(places[i], places[j], arc["bend"], radius, graph.graph["arrows"])
        dash = 3 if arc["part"] else (arc["loop"] or 0) % 4 * (radius > 3)
        parts = [
            tag("path", d=path, class_="glow" + " fresh" * ((i, j) in fresh)),
            tag("path", d=path, class_=f"stroke dash{dash}" + " thin" * (radius < 3)),
            tag("path", d=tip, class_="tip") * bool(tip),
        ]
        arcs.append(tag("g", *parts, class_=f"arc {colour(arc)}", data_arc=f"{i},{j}"))
        if "tag" in arc:
            text, (x, y) = arc["tag"]
            tags.append(label(x, y, text, "faint halo", 12))
    for city, node in graph.nodes(data=True):
        x, y = node["place"]
        parts = [
            tag("circle", r=max(radius + 4, 8 if radius <= 3 else 14), class_="reach"),
            tag("circle", r=radius + 4, class_="stroke thin ink") * (city in step.ringed),
            tag("circle", r=radius, class_="dot" if radius > 3 else "tip"),
        ]
        if graph.graph["named"]:
            parts.append(label(0, 0, names[city], "bold ink", min(13, round(radius))))
        elif "tag" in node:
            text, (a, b) = node["tag"]
            parts.append(label(a - x, b - y, text, "ink halo" + " bold" * (radius > 3), 11))
        else:
            parts.append(tag("title", plain(names[city])))
        look = {"class_": f"city {colour(node)}", "data_city": city}
        owner = None if node["loop"] is None else f"loop:{loops[node['loop']][0]}"
        said = pressed(f"city:{city}", f"City {names[city]}")
        cities.append(shifted(x, y, *parts, **look, data_loop=owner, **said))
    markup = "".join([*areas, tag("g", *arcs, *tags, class_="arcs"), *cities])
    return Picture(markup, *box, graph.graph["description"])


def _arrow(start: Point, end: Point, bend: float, radius: float, headed: bool) -> tuple[str, str]:
    """The paths of a curve between the rims of two cities, and of its head."""
    middle = control_point(start, end, bend)

    def inwards(point: Point, by: float, aside: float = 0) -> str:
        dx, dy = middle[0] - point[0], middle[1] - point[1]
        length = math.hypot(dx, dy) or 1
        x, y = (by * dx + aside * dy) / length, (by * dy - aside * dx) / length
        return f"{point[0] + x:.1f} {point[1] + y:.1f}"

    gap, bulge = radius + 2, "{:.1f} {:.1f}".format(*middle)
    path = f"M{inwards(start, radius)}Q{bulge} {inwards(end, gap + 7 if headed else radius)}"
    head = f"M{inwards(end, gap)}L{inwards(end, gap + 9, 4.5)} {inwards(end, gap + 9, -4.5)}z"
    return path, head * headed
