"""A search tree, with each subset's bound and rules: the one drawing of it, live or still."""

import math
from collections.abc import Collection, Sequence

from tspkit.core.costs import Arc
from tspkit.core.names import short_names
from tspkit.core.steps import Node
from tspkit.core.text import number, plural
from tspkit.views.picture import Picture
from tspkit.views.room import is_in_a_room
from tspkit.views.subsets import Boxes, BoxesForARoom, remark_of
from tspkit.views.svg import label, shifted, tag

INDENT = 13  # Of each level of an outline.
LINK = 26  # Between the levels of a tree that grows to the right.

WIDEST_INDENT = 70  # A deep outline has narrower indents, so that together they stay within this.
NOTE_HEIGHT = 18  # This is for the line that says how many subsets are not drawn.
LEAST_BOX_HEIGHT = 20  # With less room than this left, no further subset is tried.


def draw_tree(
    tree: Sequence[Node],
    labels: Sequence[str],
    current: str | None = None,
    column: int = 0,
    fresh: Collection[str] = (),
    live: Collection[str] = (),
    *,
    whole: bool = False,
) -> Picture:
    """Draw a search tree. It grows to the right, or downwards as an outline if `column` is a width.

    Unless `whole` is true, a large tree shows only the `current` subset, the cheapest open one, the
    cheapest others that fit, and their ancestors. Subsets whose names are in `fresh` glow. Those
    whose tokens, such as "node:Y(2)", are in `live` are buttons.
    """
    labels = short_names(labels, 6)
    if is_in_a_room():
        boxes: Boxes = BoxesForARoom(tree, labels, one_line=bool(column))
    else:
        boxes = Boxes(tree, labels)
    # A tree that grows to the right is only as tall as its leaves, which a slide needs to make use of.
    leaves_only = is_in_a_room() and not column
    nodes = list(tree) if whole else _worth_showing(tree, current, boxes, leaves_only=leaves_only)
    levels, middles, bottom = _heights(nodes, boxes, outline=bool(column))
    lefts, widths = _lefts_and_widths(nodes, levels, boxes, column)

    links, drawn = [], []
    for node in sorted(nodes, key=lambda node: middles[node.name]):
        level, y = levels[node.name], middles[node.name]
        if level and node.parent:
            links.append(_link(lefts, level, middles[node.parent], y, outline=bool(column)))
        token = f"node:{node.name}"
        drawn.append(
            shifted(
                lefts[level],
                y - boxes.height(node) / 2,
                boxes.markup(
                    node, widths[level], here=node.name == current, fresh=node.name in fresh
                ),
                data_pick=token,
                aria_label=_caption(node, labels),
                role="button" if token in live else "img",
                tabindex=0 if token in live else None,
            )
        )

    captions = {node.name: _caption(node, labels) for node in nodes}
    outline = ["  " * level + captions[name] for name, level in levels.items()]
    if len(nodes) < len(tree):
        more = f"{plural(len(tree) - len(nodes), 'more subset')} not drawn"
        drawn.append(label(4, bottom + 8, more, "start faint", 11))
        outline.append(more)
        bottom += NOTE_HEIGHT
    width = max(lefts[-1] + widths[-1] + 2, 200)
    return Picture("".join([*links, *drawn]), width, bottom, "\n".join(outline))


def _lefts_and_widths(
    nodes: list[Node], levels: dict[str, int], boxes: Boxes, column: int
) -> tuple[list[float], list[float]]:
    """Give the left edge and the width of the boxes at each level of the tree."""
    every_level = range(max(levels.values()) + 1)
    if column:  # In an outline, every box reaches to the right edge of the column.
        indent = min(INDENT, WIDEST_INDENT / len(every_level))
        lefts = [2.0 + indent * level for level in every_level]
        return lefts, [column - 2 - left for left in lefts]
    widths = [
        max(boxes.width(node) for node in nodes if levels[node.name] == level)
        for level in every_level
    ]
    lefts = [2 + sum(widths[:level]) + LINK * level for level in every_level]
    return lefts, widths


def _link(lefts: list[float], level: int, parent_y: float, y: float, *, outline: bool) -> str:
    """Draw the line from a parent to its child at this level: up or down to `y`, then across."""
    if outline:  # The line drops from under the parent, halfway into the child's indent.
        start = f"M{(lefts[level] + lefts[level - 1]) / 2:.0f} {parent_y}"
    else:  # The line leaves the parent's right edge, and turns halfway to the child.
        start = f"M{lefts[level] - LINK:.0f} {parent_y}h{LINK // 2}"
    return tag("path", d=f"{start}V{y}H{lefts[level]:.0f}", class_="frame")


def _heights(
    nodes: list[Node], boxes: Boxes, *, outline: bool
) -> tuple[dict[str, int], dict[str, float], float]:
    """Each subset's level and the height of its middle, by name, and where the drawing ends.

    In an outline a subset stands above its children. Otherwise it stands level with their middle.
    """
    levels: dict[str, int] = {}
    middles: dict[str, float] = {}

    def place(node: Node, level: int, top: float) -> float:
        """Place a subset and its descendants from `top` downwards, and return where they end."""
        levels[node.name] = level
        height = boxes.height(node) + (2 if outline else 6)
        bottom = top + height if outline else top
        for child in nodes:
            if child.parent == node.name:
                bottom = place(child, level + 1, bottom)
        bottom = max(bottom, top + height)
        middles[node.name] = top + height / 2 if outline else (top + bottom) / 2
        return bottom

    bottom = place(nodes[0], level=0, top=2.0)
    return levels, middles, bottom


def _caption(node: Node, labels: Sequence[str]) -> str:
    """A subset in words, such as "Y(2): 25 = A(1); with (1,9); not (2,7)"."""

    def cells(arcs: Sequence[Arc]) -> str:
        shown = [f"({labels[i]},{labels[j]})" for i, j in arcs]
        return " ".join(shown if len(shown) <= 3 else [*shown[:2], f"+{len(shown) - 2} more"])

    caption = node.name if node.bound is None else f"{node.name}: {number(node.bound)}"
    if node.state in ("branched", "tour"):
        caption += f" = {remark_of(node)}"
    elif node.remark:
        caption += f" ({node.remark})"
    if node.forced:
        caption += f"; with {cells(node.forced)}"
    if node.banned:
        caption += f"; not {cells(node.banned)}"
    return caption


def _worth_showing(
    tree: Sequence[Node], current: str | None, boxes: Boxes, *, leaves_only: bool
) -> list[Node]:
    """As many subsets as fit, each with its ancestors. The first two that are wanted always show.

    With `leaves_only`, a subset takes no height of its own once one of its children is shown.
    """
    cheapest = sorted(tree, key=lambda node: math.inf if node.bound is None else node.bound)
    still_open = [node for node in cheapest if node.state == "open"]
    wanted = [
        *(node for node in tree if node.name == current),
        *still_open[:1],
        *(node for node in cheapest if node.parent == current),
        *cheapest,
    ]

    def height_of(nodes: Collection[Node]) -> int:
        parents = {node.parent for node in nodes} if leaves_only else set()
        gap = 6 if leaves_only else 2
        return sum(boxes.height(node) + gap for node in nodes if node.name not in parents)

    room = boxes.tallest
    if height_of(tree) > room:
        room -= NOTE_HEIGHT

    shown: dict[str, Node] = {}
    for rank, node in enumerate(wanted):
        enlarged = _with_ancestors(shown, node, boxes.by_name)
        must_show = rank < 2
        if must_show or height_of(enlarged.values()) <= room:
            shown = enlarged
        if rank > 0 and room - height_of(shown.values()) < LEAST_BOX_HEIGHT:
            break
    return [node for node in tree if node.name in shown]


def _with_ancestors(
    shown: dict[str, Node], node: Node, by_name: dict[str, Node]
) -> dict[str, Node]:
    """Copy `shown`, and add a subset and those of its ancestors that are not there yet."""
    enlarged = dict(shown)
    name: str | None = node.name
    while name is not None and name not in enlarged:
        enlarged[name] = by_name[name]
        name = by_name[name].parent
    return enlarged
