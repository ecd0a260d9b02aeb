"""Cities and arcs, drawn with NetworkX and matplotlib."""

from typing import Any

import networkx as nx
import numpy as np

from tspkit.core.steps import Step
from tspkit.views.canvas import DASHES, GREY, INK, from_figure, new_figure
from tspkit.views.network import network
from tspkit.views.picture import LIGHT, Picture


def draw_graph(step: Step, size: int | None = None, circle: bool = False) -> Picture:
    """Each subtour has its own colour and dash. Arcs that are used in part are dotted."""
    assert step.problem is not None
    n = step.problem.n
    size = size or (260 if n <= 6 else 320 if n <= 12 else 420)
    graph = network(step, (size, size), circle)
    places, radius = dict(graph.nodes(data="place")), graph.graph["radius"]
    tags = [x["tag"] for *_, x in [*graph.nodes(data=True), *graph.edges(data=True)] if "tag" in x]
    ys = [y for _, y in [*places.values(), *(spot for _, spot in tags)]]
    top, bottom = int(min(ys) - 22), int(max(ys) + 22)
    figure = new_figure(size, bottom - top)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()

    def colour(loop: int | None) -> str:
        return INK if loop is None else LIGHT[f"loop{loop % 6}"]

    area = (1.5 * radius) ** 2  # In points.
    kinds: dict[tuple[Any, ...], list[tuple[int, int]]] = {}
    for i, j, arc in graph.edges(data=True):
        kinds.setdefault((arc["loop"], arc["bend"], arc["part"]), []).append((i, j))
    for (loop, bend, part), arcs in kinds.items():
        look: dict[str, Any] = {
            "edge_color": LIGHT["alarm"] if part else colour(loop),
            "style": "dotted" if part else DASHES[(loop or 0) % 4 * (radius > 3)],
            "width": 1.6 if n <= 200 else 0.8,
            "arrows": graph.graph["arrows"],
        }
        if graph.graph["arrows"]:
            look |= {
                "connectionstyle": f"arc3,rad={-bend}",
                "node_size": area * 0.9,
                "arrowsize": 14,
            }
        nx.draw_networkx_edges(graph, places, arcs, ax=axes, **look)
    edges = [colour(loop) for _, loop in graph.nodes(data="loop")]
    fill = "white" if radius > 3 else edges
    dots: dict[str, Any] = {
        "node_color": fill,
        "edgecolors": edges,
        "linewidths": 1.5 * (radius > 3),
    }
    nx.draw_networkx_nodes(graph, places, node_size=area, ax=axes, **dots)
    if step.ringed:
        xs, ys = np.array([places[city] for city in step.ringed]).T
        ring: Any = {"facecolors": "none", "edgecolors": INK, "linewidths": 1.2, "zorder": 3}
        axes.scatter(xs, ys, s=(1.5 * radius + 6) ** 2, **ring)

    words: dict[str, Any] = {"ha": "center", "va": "center_baseline", "parse_math": False}
    plate = {"boxstyle": "square,pad=0.05", "facecolor": "white", "linewidth": 0, "alpha": 0.8}
    for city, node in graph.nodes(data=True):
        if graph.graph["named"]:
            name = step.problem.labels[city]
            axes.text(
                node["place"][0],
                node["place"][1],
                name,
                size=min(10.5, radius * 0.8),
                weight="bold",
                color=INK,
                **words,
            )
        elif "tag" in node:
            text, spot = node["tag"]
            weight = "bold" if radius > 3 else "normal"
            axes.text(
                spot[0], spot[1], text, size=8.2, weight=weight, color=INK, bbox=plate, **words
            )
    for *_, (text, spot) in (edge for edge in graph.edges(data="tag") if edge[2]):
        axes.text(spot[0], spot[1], text, size=9, color=GREY, bbox=plate, **words)
    axes.set(xlim=(0, size), ylim=(bottom, top))
    return from_figure(figure, graph.graph["description"])
