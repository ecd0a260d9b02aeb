"""A step as the board's panes: the tableau, the cities, and the tree or whatever takes its place."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from tspkit.core.costs import Arc, Matrix
from tspkit.core.steps import Step
from tspkit.core.text import number, plural
from tspkit.core.tours import total_cost
from tspkit.views.cities import draw_network
from tspkit.views.layout import Box
from tspkit.views.network import loop_of, loops_of
from tspkit.views.pairs import draw_pairs, real_pairs
from tspkit.views.sentences import say
from tspkit.views.svg import tag
from tspkit.views.tableau import Accents, changes, draw_tableau
from tspkit.views.tree import draw_tree

MOST_CITIES = 15  # Past this, a tableau's cells are too small to read or press.
MOST_PAIRS = 200
HEIGHT, TREE = 376, 226


@dataclass(frozen=True)
class Look:
    """What is drawn besides the step itself."""

    circle: bool = False
    before: Step | None = None  # What has changed since this step stands out.
    live: Collection[str] = ()  # The tokens of what can be clicked.
    offered: Collection[Arc] = ()
    typed: Mapping[Arc, str] = field(default_factory=dict)
    side: str = ""  # Markup in place of the tree.
    extent: Matrix | None = None  # The points that a map is fitted to.


def too_large(step: Step) -> bool:
    return _size(step) > MOST_CITIES


def _size(step: Step) -> int:
    source = step.problem or step.table
    return max(source.costs.shape) if source else 0


def graph_box(step: Step, side: bool) -> Box:
    """In the drawing's own units. A few cities are drawn small, and then magnified."""
    width, zoom = (650 if side else 886) - 376 * (not too_large(step)), _zoom(step)
    return round(width / zoom), round(HEIGHT / zoom)


def _zoom(step: Step) -> float:
    return 1.2 if step.problem and step.problem.n <= 7 else 1


def panes(step: Step, look: Look) -> str:
    side = look.side or _tree(step, look)
    parts = [_tableau(step, look), cities(step, look, graph_box(step, bool(side)))]
    parts.append(_pairs(step, look))
    return "".join(parts) + tag("div", side, class_="tb-side") * bool(side)


def _tableau(step: Step, look: Look) -> str:
    if step.tableau is None or too_large(step):
        return ""
    changed = changes(look.before.tableau if look.before else None, step.tableau)
    accents = Accents(loop_of(step) if step.problem else {}, changed, look.offered, look.typed)
    picture = draw_tableau(step.tableau, accents)
    # One size for a whole run, so that nothing jumps when a margin is written in or a line omitted.
    n = _size(step)
    zoom = min(1.6, 8.6 / (n + 1.4)) if n <= 8 else 1
    zoom = min(zoom, (HEIGHT + 18) / picture.height)
    return tag("div", picture.svg(zoom), class_="tb-tableau")


def cities(step: Step, look: Look, box: Box) -> str:
    if (problem := step.problem) is None:
        return ""
    step = replace(step, arcs=[arc for arc in step.arcs if max(arc) < problem.n])
    fresh = set(step.arcs) - set(look.before.arcs) if look.before and problem.n <= 24 else ()
    picture = draw_network(step, box, fresh, look.live, circle=look.circle, extent=look.extent)
    loops, cost = loops_of(step), number(total_cost(problem.costs, step.arcs))
    caption = f"{plural(len(step.arcs), 'arc')}, costing {cost}" if step.arcs else "No arcs yet"
    if step.weights:
        caption = "Dotted arcs are used in part"
    elif sum(map(len, loops)) == problem.n:
        caption = (
            f"{plural(len(loops), 'subtour')}, {cost} in all" if loops[1:] else f"A tour of {cost}"
        )
    if too_large(step):
        caption += f". Past {MOST_CITIES} cities the matrix has no room, so the map stands alone."
    drawn = picture.svg(_zoom(step), role="group", aria_label=picture.description)
    return tag("div", say(caption, "tb-caption"), drawn, class_="tb-graph")


def _pairs(step: Step, look: Look) -> str:
    if (table := step.table) is None:
        return ""
    pairs = real_pairs(table, step.arcs)
    total = number(total_cost(table.costs, pairs))
    caption = f"{plural(len(pairs), 'pair')}, {total} in all" if pairs else "No pairs yet"
    caption += f". Past {MOST_CITIES} rows or columns the matrix has no room." * too_large(step)
    drawn = ""
    if _size(step) <= MOST_PAIRS:
        picture = draw_pairs(
            table, pairs, set(pairs) - set(look.before.arcs) if look.before else ()
        )
        drawn = picture.svg(
            1.4 if _size(step) <= 5 else 1, role="img", aria_label=picture.description
        )
    return tag("div", say(caption, "tb-caption"), drawn, class_="tb-graph tb-pairs")


def _tree(step: Step, look: Look) -> str:
    if not step.tree or step.problem is None:
        return ""
    names = {node.name for node in step.tree}
    fresh = names - {node.name for node in look.before.tree} if look.before else ()
    picture = draw_tree(step.tree, step.problem.labels, step.node, TREE, fresh, look.live)
    return say("Subsets and their bounds", "tb-caption") + picture.svg(
        role="group", aria_label="Search tree"
    )
