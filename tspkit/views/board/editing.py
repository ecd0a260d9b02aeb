"""What the board shows while costs are edited: the one matrix, the answer, and the what-if range."""

from typing import Any

import numpy as np

from tspkit.api.cost_range import cost_range
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.steps import Step
from tspkit.views.board.city_edits import CityEdits
from tspkit.views.board.controls import button, checkbox, menu
from tspkit.views.board.edits import Edits, cost_text, same_names
from tspkit.views.board.panes import MOST_CITIES, TREE, Look, graph_box, panes, too_large
from tspkit.views.board.saving import Saving
from tspkit.views.board.table_edits import LINES
from tspkit.views.layout import map_scale
from tspkit.views.network import margins
from tspkit.views.sentences import alert, say
from tspkit.views.steps import on_costs
from tspkit.views.svg import tag
from tspkit.views.what_if import draw_range

SECONDS = 1.0  # For each proof of a range.


class Editing:
    saving: Saving | None = None

    def perform(self, edits: Edits, act: str, value: Any, cell: Arc | None) -> str | None:
        """With no matrix on show, the arc of the two menus stands for the cursor's cell."""
        arc = cell if cell and max(edits.problem.costs.shape) <= MOST_CITIES else _arc(edits)
        match act:
            case "choose" | "from" | "to":
                i, j = arc
                edits.arc = (int(value) if act == "from" else i, int(value) if act == "to" else j)
            case "cost" | "forbid":
                edits.write({arc: "x" if act == "forbid" else value})
            case "paste":
                return edits.paste(arc, value)
            case "add":
                return edits.add(on_the_map(edits, value) if isinstance(value, list) else value)
            case "remove":
                return edits.remove(value, arc)
            case "move" if isinstance(edits, CityEdits):
                return edits.move(value[0], on_the_map(edits, value[1]))
            case "undo":
                edits.undo()
            case "reset":
                edits.reset()
            case "symmetric":
                edits.symmetric = value
            case "saving":
                self.saving = None if self.saving else Saving()
            case "save" | "replace" if self.saving:
                self.saving.save(edits.problem, value, overwrite=act == "replace")
        return None

    def frame(
        self, edits: Edits, result: Step, words: str, side: str, circle: bool
    ) -> dict[str, Any]:
        problem, original, cities, points = edits.problem, edits.original, [], None
        if self.saving:
            side = self.saving.markup(problem)
        if isinstance(edits, CityEdits):
            side, points = side or what_if(edits), extent(edits)
            cities = [f"city:{k}" for k in range(problem.n)] * (points is not None and not circle)
        mapped = bool(cities)
        before = on_costs(original, result.arcs) if same_names(original, problem) else None
        typed = {arc: text for arc, (text, _) in edits.faults.items()}
        frame: dict[str, Any] = {"words": words, "mapped": mapped, "tools": _tools(edits, result)}
        frame["panes"] = panes(result, Look(circle, before, cities, (), typed, side, points))
        if not too_large(result):  # A cell may show a cost rounded, so the exact text goes with it.
            rows = enumerate(problem.costs.tolist())
            frame["texts"] = [
                [typed.get((i, j), cost_text(x)) for j, x in enumerate(row)] for i, row in rows
            ]
        for (i, j), (_, fault) in edits.faults.items():
            frame["note"] = {"at": f"cell:{i},{j}", "text": fault}
        return frame


def _arc(edits: Edits) -> Arc:
    return edits.arc or (0, int(not edits.real_diagonal))


def extent(edits: Edits) -> Matrix | None:
    """The first map's corners too, so that the other cities stay put when one is moved inwards."""
    maps = [p.coordinates for p in (edits.original, edits.problem) if p.coordinates is not None]
    same_map = set(edits.original.labels) & set(edits.problem.labels)
    return (
        np.vstack(maps)
        if same_map and edits.problem.coordinates is not None
        else edits.problem.coordinates
    )


def on_the_map(edits: Edits, pixel: list[float]) -> Matrix:
    """The coordinates of a point in the drawing."""
    points, box = extent(edits), graph_box(on_costs(edits.problem), True)
    if points is None:
        raise InputError("These cities have no map.")
    scale, shift = map_scale(points, box, margins(edits.problem))
    return np.asarray((np.clip(pixel, 6, np.subtract(box, 6)) - shift) / scale)


def _tools(edits: Edits, result: Step) -> str:
    tools = [
        button("Undo", "undo", disabled=not (edits.history or edits.faults)),
        button("Reset costs", "reset"),
        button("Forbid pair" if edits.real_diagonal else "Forbid arc", "forbid"),
    ]
    if edits.real_diagonal:
        tools += [
            button(f"{x.title()} {line}", x, line) for x in ("add", "remove") for line in LINES
        ]
    else:
        tools += [
            button("Add city", "add"),
            button("Remove city", "remove", title="The city whose row the cursor is in"),
            checkbox("Keep symmetric", "symmetric", edits.symmetric),
        ]
    tools.append(button("Save…", "saving"))
    if too_large(result):
        arc, sides = _arc(edits), (edits.problem.rows, edits.problem.columns)
        text = edits.faults[arc][0] if arc in edits.faults else cost_text(edits.problem.costs[arc])
        cost = tag("input", value=text, data_act="cost", aria_label="Cost", size=6)
        ends = [
            menu(name, name.lower(), labels, labels[k])
            for name, labels, k in zip(("From", "To"), sides, arc, strict=True)
        ]
        tools[2] = tag("span", ends[0], "→", ends[1], cost, class_="tb-arc")
    return "".join(tools)


def what_if(edits: Edits) -> str:
    problem, caption = edits.problem, say("What if", "tb-caption")
    if edits.arc is None:
        how = "Drag a city, or click on the map to add one. " * (problem.coordinates is not None)
        return caption + say(
            f"{how}Choose a cost, to see how far it can move before the best tour changes."
        )
    i, j = edits.arc
    both_ways = edits.symmetric and problem.costs[i, j] == problem.costs[j, i]
    try:
        found = cost_range(problem, i, j, both_ways=both_ways, time_limit=SECONDS)
    except (InputError, InfeasibleError, TimeoutError) as error:
        return caption + alert(str(error))
    tours = {"Best": found.tour, "Rival": found.rival} if problem.n <= 15 else {}
    routes = [
        say(f"{name}: {problem.route(tour)}", "tb-small") for name, tour in tours.items() if tour
    ]
    return "".join(
        [caption, say(repr(found)), draw_range(found, (TREE, 170)).svg(aria_hidden=True), *routes]
    )
