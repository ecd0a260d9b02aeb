"""A step's cities and arcs as SVG, in which each can be pointed at."""

import math
from collections.abc import Collection

from tspkit.core.costs import Arc, Matrix
from tspkit.core.steps import Step
from tspkit.views.layout import Box
from tspkit.views.network import Network, Point, control_point, network
from tspkit.views.picture import Picture
from tspkit.views.room import is_in_a_room
from tspkit.views.svg import classes, label, plain, shifted, tag
from tspkit.views.tags import Tag, Tags

DOTTED = 3  # The number of that dash in drawing.css.


def draw_network(
    step: Step,
    box: Box,
    *,
    fresh: Collection[Arc] = (),
    live: Collection[str] = (),
    circle: bool = False,
    extent: Matrix | None = None,
    with_costs: bool = True,
) -> Picture:
    """`fresh` arcs stand out. The cities and loops whose tokens are `live` are buttons."""
    laid_out = network(step, box, circle=circle, extent=extent)
    tags = Tags(laid_out, step)
    if step.weights and is_in_a_room():  # From afar, a glow makes a dotted arc look solid.
        fresh = ()
    areas = [_area(laid_out, loop) for loop in laid_out.loops if f"loop:{loop[0]}" in live]
    arcs = [_arc(laid_out, arc, fresh=arc in fresh) for arc in laid_out.links]
    cost_tags = list(tags.costs.values()) if with_costs else []
    costs = [label(cost.x, cost.y, cost.text, "faint halo", 12) for cost in cost_tags]
    cities = [
        _city(laid_out, city, tags.names.get(city), live=f"city:{city}" in live)
        for city in range(laid_out.problem.n)
    ]
    markup = "".join([*areas, tag("g", *arcs, *costs, class_="arcs"), *cities])
    return Picture(markup, *box, laid_out.description)


def _colour(loop: int | None) -> str:
    return "" if loop is None else f"loop{loop % 6}"


def _as_button(name: str) -> dict[str, object]:
    return {"role": "button", "tabindex": 0, "aria_label": name}


def _area(laid_out: Network, loop: list[int]) -> str:
    """The inside of a loop, to be clicked."""
    points = " ".join("{:.0f},{:.0f}".format(*laid_out.places[city]) for city in loop)
    button = _as_button(f"The loop {laid_out.problem.route(loop)}")
    polygon = tag("polygon", points=points, class_="area")
    return tag("g", polygon, data_pick=f"loop:{loop[0]}", **button)


def _arc(laid_out: Network, arc: Arc, *, fresh: bool) -> str:
    i, j = arc
    link = laid_out.links[arc]
    path, head = _arrow(laid_out, laid_out.places[i], laid_out.places[j], link.bend)
    if link.in_part:
        dash = DOTTED
    elif laid_out.detailed:
        dash = (link.loop or 0) % 4
    else:
        dash = 0
    thin = "thin" if laid_out.radius < 3 else None
    parts = [
        tag("path", d=path, class_="glow fresh" if fresh else "glow"),
        tag("path", d=path, class_=classes("stroke", f"dash{dash}", thin)),
    ]
    if laid_out.arrows:
        parts.append(tag("path", d=head, class_="tip"))
    return tag("g", *parts, class_=classes("arc", _colour(link.loop)), data_arc=f"{i},{j}")


def _arrow(laid_out: Network, start: Point, end: Point, bend: float) -> tuple[str, str]:
    """The paths of a curve between the rims of two cities, and of its head."""
    middle = control_point(start, end, bend)

    def from_centre(city: Point, along: float, aside: float = 0) -> str:
        """The point so far from a city towards the middle of the curve, and so far to one side."""
        dx, dy = middle[0] - city[0], middle[1] - city[1]
        length = math.hypot(dx, dy) or 1
        x = city[0] + (along * dx + aside * dy) / length
        y = city[1] + (along * dy - aside * dx) / length
        return f"{x:.1f} {y:.1f}"

    rim = laid_out.radius
    tip, base = rim + 2, rim + 11
    stop = from_centre(end, base - 2 if laid_out.arrows else rim)
    path = f"M{from_centre(start, rim)}Q{middle[0]:.1f} {middle[1]:.1f} {stop}"
    barbs = f"{from_centre(end, base, 4.5)} {from_centre(end, base, -4.5)}"
    return path, f"M{from_centre(end, tip)}L{barbs}z"


def _city(laid_out: Network, city: int, name_tag: Tag | None, *, live: bool) -> str:
    (x, y), radius = laid_out.places[city], laid_out.radius
    name = laid_out.problem.labels[city]
    reach = max(radius + 4, 14 if laid_out.detailed else 8)  # A finger needs more than a dot.
    parts = [tag("circle", r=reach, class_="reach")]
    if city in laid_out.ringed:
        parts.append(tag("circle", r=radius + 4, class_="stroke thin ink"))
    parts.append(tag("circle", r=radius, class_="dot" if laid_out.detailed else "tip"))
    if laid_out.names_inside:
        parts.append(label(0, 0, name, "bold ink", min(13, round(radius))))
    elif name_tag:
        look = "ink halo bold" if laid_out.detailed else "ink halo"
        parts.append(label(name_tag.x - x, name_tag.y - y, name_tag.text, look, 11))
    else:
        parts.append(tag("title", plain(name)))

    loop = laid_out.loop_of.get(city)
    return shifted(
        x,
        y,
        *parts,
        class_=classes("city", _colour(loop)),
        data_city=city,
        data_loop=None if loop is None else f"loop:{laid_out.loops[loop][0]}",
        data_pick=f"city:{city}",
        **(_as_button(f"City {name}") if live else {}),
    )
