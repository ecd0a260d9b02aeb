"""Cities and arcs as a notebook shows them: drawn by NetworkX, on a matplotlib figure."""

from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from tspkit.core.costs import Arc
from tspkit.core.steps import Step
from tspkit.views.canvas import DASHES, GREY, INK, POINTS_PER_PIXEL, from_figure, new_figure
from tspkit.views.cities import draw_network
from tspkit.views.network import Link, Network, network
from tspkit.views.picture import LIGHT, Picture
from tspkit.views.png import can_make_png
from tspkit.views.room import is_in_a_room
from tspkit.views.svg import shifted
from tspkit.views.tags import Tags

if TYPE_CHECKING:
    from matplotlib.axes import Axes

HEIGHT_IN_A_ROOM = 300


def draw_graph(step: Step, size: int | None = None, *, circle: bool = False) -> Picture:
    """Each subtour has its own colour and dash. Arcs that are used in part are dotted.

    Where matplotlib is missing, as in a web page, the board's drawing takes its place.
    """
    assert step.problem is not None
    size = size or _usual_size(step.problem.n)
    box = (size, min(size, HEIGHT_IN_A_ROOM)) if is_in_a_room() else (size, size)
    laid_out = network(step, box, circle=circle)
    tags = Tags(laid_out, step)
    heights = [y for _, y in laid_out.places]
    heights += [tag.y for tag in [*tags.names.values(), *tags.costs.values()]]
    top, bottom = int(min(heights) - 22), int(max(heights) + 22)

    if not can_make_png():
        picture = draw_network(step, box, circle=circle)
        return replace(picture, markup=shifted(0, -top, picture.markup), height=bottom - top)
    figure = new_figure(size, bottom - top)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    _draw_with_networkx(axes, laid_out)
    _write_tags(axes, laid_out, tags)
    axes.set(xlim=(0, size), ylim=(bottom, top))
    return from_figure(figure, laid_out.description)


def _usual_size(cities: int) -> int:
    if is_in_a_room():
        return 300 if cities <= 6 else 420
    if cities <= 6:
        return 260
    return 320 if cities <= 12 else 420


def _colour(loop: int | None) -> str:
    return INK if loop is None else LIGHT[f"loop{loop % 6}"]


def _draw_with_networkx(axes: "Axes", laid_out: Network) -> None:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(range(laid_out.problem.n))
    graph.add_edges_from(laid_out.links)
    places = dict(enumerate(laid_out.places))
    diameter = 2 * laid_out.radius * POINTS_PER_PIXEL

    drawn_alike: dict[Link, list[Arc]] = defaultdict(list)
    for arc, link in laid_out.links.items():
        drawn_alike[link].append(arc)
    for link, arcs in drawn_alike.items():
        dash = DASHES[(link.loop or 0) % 4] if laid_out.detailed else "solid"
        look: dict[str, Any] = {
            "edge_color": LIGHT["alarm"] if link.in_part else _colour(link.loop),
            "style": "dotted" if link.in_part else dash,
            "width": 1.6 if laid_out.problem.n <= 200 else 0.8,
            "arrows": laid_out.arrows,
        }
        if laid_out.arrows:
            curve = f"arc3,rad={-link.bend}"
            look.update(connectionstyle=curve, node_size=0.9 * diameter**2, arrowsize=14)
        nx.draw_networkx_edges(graph, places, arcs, ax=axes, **look)

    colours = [_colour(laid_out.loop_of.get(city)) for city in graph]
    dots: dict[str, Any] = {
        "node_color": "white" if laid_out.detailed else colours,
        "edgecolors": colours,
        "linewidths": 1.5 if laid_out.detailed else 0,
    }
    nx.draw_networkx_nodes(graph, places, node_size=diameter**2, ax=axes, **dots)
    if laid_out.ringed:
        xs, ys = zip(*(places[city] for city in laid_out.ringed), strict=True)
        ring: Any = {"facecolors": "none", "edgecolors": INK, "linewidths": 1.2, "zorder": 3}
        axes.scatter(xs, ys, s=(diameter + 6) ** 2, **ring)


def _write_tags(axes: "Axes", laid_out: Network, tags: Tags) -> None:
    centred: dict[str, Any] = {"ha": "center", "va": "center_baseline", "parse_math": False}
    plate = {"boxstyle": "square,pad=0.05", "facecolor": "white", "linewidth": 0, "alpha": 0.8}
    if laid_out.names_inside:
        size = min(10.5, laid_out.radius * 0.8)
        for (x, y), name in zip(laid_out.places, laid_out.problem.labels, strict=True):
            axes.text(x, y, name, size=size, weight="bold", color=INK, **centred)
    weight = "bold" if laid_out.detailed else "normal"
    for text, x, y in tags.names.values():
        axes.text(x, y, text, size=8.2, weight=weight, color=INK, bbox=plate, **centred)
    for text, x, y in tags.costs.values():
        axes.text(x, y, text, size=9, color=GREY, bbox=plate, **centred)
