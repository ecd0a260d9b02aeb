"""The pictures of a step. Notebooks, boards and printed pages all get them here, and arrange them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from tspkit.core.costs import Arc, Matrix
from tspkit.core.steps import Step
from tspkit.views.cities import draw_network
from tspkit.views.graph import draw_graph
from tspkit.views.layout import Box
from tspkit.views.network import LABELLED_CITIES, loop_of
from tspkit.views.pairs import draw_pairs
from tspkit.views.picture import Picture
from tspkit.views.tableau import Accents, changes, draw_tableau
from tspkit.views.tableau_text import MOST_ROWS
from tspkit.views.tree import draw_tree

PARTS = ("tableau", "graph", "pairs", "tree")


@dataclass(frozen=True, kw_only=True)
class Look:
    """How a step is to be drawn. The defaults suit a figure in a notebook."""

    circle: bool = False  # The cities stand on one fixed circle.
    size: int | None = None  # The width of the graph that NetworkX draws.
    box: Box | None = None  # If this is given, the graph is our own SVG, and has this size.
    extent: Matrix | None = None  # The points that a map is fitted to.
    column: int = 0  # If this is given, the tree is an outline of this width.
    most_pairs: int = MOST_ROWS
    before: Step | None = None  # What has changed since this step stands out.
    live: Collection[str] = ()  # The tokens of what can be clicked.
    offered: Collection[Arc] = ()  # The choices at a tie.
    typed: Mapping[Arc, str] = field(default_factory=dict)  # Bad entries, as they were typed.


def parts_of(step: Step, names: Collection[str], look: Look) -> dict[str, Picture]:
    """Those of the named PARTS that the step has and that can be drawn, in the order named."""
    makers = {"tableau": _tableau, "graph": _graph, "pairs": _pairs, "tree": _tree}
    pictures = {name: makers[name](step, look) for name in names}
    return {name: picture for name, picture in pictures.items() if picture}


def _fresh_arcs(step: Step, look: Look) -> set[Arc]:
    return set(step.arcs) - set(look.before.arcs) if look.before else set()


def _tableau(step: Step, look: Look) -> Picture | None:
    if step.tableau is None or (step.problem and step.problem.n > MOST_ROWS):
        return None
    accents = Accents(
        loop_of=loop_of(step) if step.problem else {},
        changed=changes(look.before.tableau, step.tableau) if look.before else (),
        offered=look.offered,
        typed=look.typed,
    )
    return draw_tableau(step.tableau, accents)


def _graph(step: Step, look: Look) -> Picture | None:
    if step.problem is None:
        return None
    if look.box is None:
        return draw_graph(step, look.size, circle=look.circle)
    fresh = _fresh_arcs(step, look) if step.problem.n <= LABELLED_CITIES else ()
    return draw_network(
        step, look.box, fresh=fresh, live=look.live, circle=look.circle, extent=look.extent
    )


def _pairs(step: Step, look: Look) -> Picture | None:
    if step.table is None or max(step.table.costs.shape) > look.most_pairs:
        return None
    return draw_pairs(step.table, step.arcs, _fresh_arcs(step, look))


def _tree(step: Step, look: Look) -> Picture | None:
    if not step.tree or step.problem is None:
        return None
    fresh: set[str] = set()
    if look.before:
        fresh = {node.name for node in step.tree} - {node.name for node in look.before.tree}
    return draw_tree(step.tree, step.problem.labels, step.node, look.column, fresh, look.live)
