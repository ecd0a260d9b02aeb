"""A step as the board's panes: the tableau, the cities, and the tree or whatever takes its place."""

from dataclasses import replace

from tspkit.board import room_plan
from tspkit.core.steps import Step
from tspkit.core.text import number, plural
from tspkit.core.tours import total_cost
from tspkit.views.layout import Box
from tspkit.views.network import loops_of
from tspkit.views.pairs import real_pairs
from tspkit.views.parts import Look, parts_of
from tspkit.views.picture import Picture
from tspkit.views.room import is_in_a_room
from tspkit.views.sentences import say
from tspkit.views.svg import tag

MOST_CITIES = 15  # Past this, a tableau's cells are too small to read or press.
WIDE_CITIES = 10  # Past this, a tableau leaves room for only one pane beside it.
MOST_PAIRS = 200
WIDTH, HEIGHT = 886, 376  # Of all the panes together, in pixels.
TABLEAU, SIDE, GAP = 366, 226, 10  # The usual widths.
MAGNIFIED_TABLEAU = 440  # The greatest width to which one is magnified.
MAGNIFIED_CITIES = 8  # Past this, a tableau is drawn at its own size.
MOST_ZOOM = 1.6
PANE_CELLS = 8.6  # The tableau's pane has room for about this many cells across, unmagnified.
MARGIN_CELLS = 1.4  # A tableau's labels and margins take about as much room as this many cells.
CAPTION_HEIGHT = 18  # A tableau has no caption, so it may be this much taller than the other panes.


def size_of(step: Step) -> int:
    source = step.problem or step.table
    return max(source.costs.shape) if source else 0


def too_large(step: Step) -> bool:
    return size_of(step) > MOST_CITIES


def graph_box(step: Step, *, beside_a_side: bool) -> Box:
    """In the drawing's own units. A few cities are drawn small, and then magnified."""
    if is_in_a_room():
        return room_plan.plan_for(step, 0, has_side=beside_a_side).box
    width = WIDTH
    if not too_large(step):
        width -= TABLEAU + GAP
    if beside_a_side:
        width -= SIDE + GAP
    return round(width / _graph_zoom(step)), round(HEIGHT / _graph_zoom(step))


def _graph_zoom(step: Step) -> float:
    return 1.2 if size_of(step) <= 7 and not is_in_a_room() else 1


def panes(step: Step, look: Look, side_markup: str = "") -> str:
    """Make the markup of a step's panes. The side pane holds `side_markup`, or else the tree."""
    if is_in_a_room():
        return _panes_in_a_room(step, look, side_markup)
    has_side = bool(side_markup or step.tree)
    box = graph_box(step, beside_a_side=has_side)
    look = replace(look, box=box, column=SIDE, most_pairs=MOST_PAIRS)
    names = ["graph", "pairs"]
    if not too_large(step):
        names.append("tableau")
    if not side_markup:
        names.append("tree")
    parts = parts_of(step, names, look)

    markup = _tableau(step, parts["tableau"]) if "tableau" in parts else ""
    if step.table:
        markup += _pairs(step, parts.get("pairs"))
    else:
        markup += cities(step, parts["graph"])
    if "tree" in parts:
        side_markup = _tree(parts["tree"], "Subsets and their bounds")
    if side_markup:
        markup += tag("div", side_markup, class_="tb-side")
    return markup


def _panes_in_a_room(step: Step, look: Look, side_markup: str) -> str:
    """Make the panes for a slide that is shown in a lecture room.

    A slide may have no room for all three, so `room_plan` gives each pane a width, which is 0 for a
    pane that is left out. No pane is magnified here, because the slide magnifies them all alike.
    """
    tableau = None if too_large(step) else parts_of(step, ["tableau"], look).get("tableau")
    tableau_width = tableau.width if tableau else 0
    widths = room_plan.plan_for(step, tableau_width, has_side=bool(side_markup))
    look = replace(look, box=widths.box, column=round(widths.side), most_pairs=MOST_PAIRS)

    markup = ""
    if tableau and widths.tableau != 0:
        markup += tag("div", tableau.svg(), class_="tb-tableau")

    if step.table:
        markup += _pairs(step, parts_of(step, ["pairs"], look).get("pairs"))
    elif widths.graph != 0:
        markup += cities(step, parts_of(step, ["graph"], look)["graph"])

    if widths.side != 0 and not side_markup:
        tree = parts_of(step, ["tree"], look)["tree"]
        side_markup = _tree(tree, "Subsets, the rules that each adds, and bounds")
    if side_markup:
        markup += tag("div", side_markup, class_="tb-side", style=f"width: {widths.side:.0f}px")

    # This hidden element tells the slide's script how wide the panes are together.
    return markup + tag("i", class_="tb-room", hidden=True, data_width=round(widths.width))


def _tree(picture: Picture, caption: str) -> str:
    return say(caption, "tb-caption") + picture.svg(role="group", aria_label="Search tree")


def _tableau(step: Step, picture: Picture) -> str:
    """Make the tableau's pane. A small tableau is magnified, and a tall one is shrunk to fit."""
    # The zoom starts from the size of the problem, and not of this picture, so that nothing jumps
    # when a margin is written in or a line omitted.
    n = size_of(step)
    cells_across = n + MARGIN_CELLS
    zoom = min(MOST_ZOOM, PANE_CELLS / cells_across) if n <= MAGNIFIED_CITIES else 1
    zoom = min(zoom, (HEIGHT + CAPTION_HEIGHT) / picture.height)
    # Long names make a tableau wide. Magnifying it then would leave no room for the cities.
    zoom = min(zoom, max(1, MAGNIFIED_TABLEAU / picture.width))
    wide = n > WIDE_CITIES or picture.width > 1.4 * TABLEAU
    return tag("div", picture.svg(zoom), class_="tb-tableau tb-wide" if wide else "tb-tableau")


def cities(step: Step, picture: Picture) -> str:
    """The drawing of a step's cities, under a caption."""
    assert step.problem is not None
    arcs = [arc for arc in step.arcs if max(arc) < step.problem.n]
    cost = number(total_cost(step.problem.costs, arcs))
    closed = loops_of(step)
    if step.weights:
        caption = "Dotted arcs are used in part"
    elif not arcs:
        caption = "No arcs yet"
    elif sum(map(len, closed)) < step.problem.n:
        caption = f"{plural(len(arcs), 'arc')}, costing {cost}"
    elif len(closed) == 1:
        caption = f"A tour of {cost}"
    else:
        caption = f"{plural(len(closed), 'subtour')}, {cost} in all"
    if too_large(step):
        caption += f". Past {MOST_CITIES} cities the matrix has no room, so the map stands alone."
    drawn = picture.svg(_graph_zoom(step), role="group", aria_label=picture.description)
    return tag("div", say(caption, "tb-caption"), drawn, class_="tb-graph")


def _pairs(step: Step, picture: Picture | None) -> str:
    assert step.table is not None
    pairs = real_pairs(step.table, step.arcs)
    total = number(total_cost(step.table.costs, pairs))
    caption = f"{plural(len(pairs), 'pair')}, {total} in all" if pairs else "No pairs yet"
    if too_large(step):
        caption += f". Past {MOST_CITIES} rows or columns the matrix has no room."
    if picture:
        zoom = 1.4 if size_of(step) <= 5 and not is_in_a_room() else 1
        shown = picture.svg(zoom, role="img", aria_label=picture.description)
    else:
        rows, columns = step.table.rows, step.table.columns
        shown = "".join(say(f"{rows[i]} → {columns[j]}") for i, j in pairs)
    return tag("div", say(caption, "tb-caption"), shown, class_="tb-graph tb-pairs")
