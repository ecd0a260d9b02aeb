"""Which of a step's panes a slide shows, and how wide each is. A slide has little room for three."""

from typing import NamedTuple

from tspkit.core.steps import Step
from tspkit.views.layout import Box

# In pixels, before the slide magnifies them by a quarter or more.
WIDEST, HEIGHT, GAP = 940, 288, 10
LEGIBLE_WIDTH = 956  # Panes that are wider than this cannot be magnified by a quarter.
SIDE = 270
NARROW_GRAPH, USUAL_GRAPH, MAP_ALONE = 270, 440, 720
NARROW_TREE, USUAL_TREE = 380, 440

# A step of any other kind works on the tableau, for the sake of the tree.
ABOUT_A_SUBTOUR = {"subtour", "order"}
ABOUT_THE_TREE = {"stage", "partition", "discard", "solution", "tour", "done", "costs"}


class Plan(NamedTuple):
    """The widths of the panes. One that is left out has the width 0."""

    tableau: float
    graph: float
    side: float

    @property
    def box(self) -> Box:
        return round(self.graph), HEIGHT

    @property
    def width(self) -> float:
        return sum(width + GAP for width in self if width) - GAP


def plan_for(step: Step, tableau: float, *, has_side: bool) -> Plan:
    """`tableau` is the width of the step's tableau, if it has one. A side takes the tree's place."""
    left_over = WIDEST - tableau - GAP
    if has_side:
        all_three = Plan(tableau, NARROW_GRAPH, SIDE)
        # A map stays in any case, since its cities are there to be dragged.
        is_a_map = step.problem is not None and step.problem.coordinates is not None
        return all_three if all_three.width <= LEGIBLE_WIDTH or is_a_map else Plan(tableau, 0, SIDE)
    if not step.tree:
        graph = max(NARROW_GRAPH, min(USUAL_GRAPH, left_over)) if tableau else MAP_ALONE
        return Plan(tableau, graph, 0)
    if tableau and left_over >= NARROW_GRAPH + GAP + NARROW_TREE:
        return Plan(tableau, NARROW_GRAPH, left_over - NARROW_GRAPH - GAP)
    if not tableau or step.kind in ABOUT_THE_TREE:
        return Plan(0, USUAL_GRAPH, USUAL_TREE)
    if step.kind in ABOUT_A_SUBTOUR:
        return Plan(tableau, max(NARROW_GRAPH, min(USUAL_GRAPH, left_over)), 0)
    return Plan(tableau, 0, max(NARROW_TREE, min(USUAL_TREE, left_over)))
