"""A search tree, with each subset's bound and rules: the one drawing of it, live or still."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from tspkit.core.costs import Arc
from tspkit.core.names import short_names
from tspkit.core.steps import Node
from tspkit.core.text import number, plural
from tspkit.views.letters import width_of
from tspkit.views.picture import Picture
from tspkit.views.svg import classes, label, plain, rect, shifted, tag

TALLEST = 372  # As an outline, in pixels.
LOOKS = {"open": "", "branched": "branched", "tour": "toured"}  # The remarks say it in words.
INDENT = 13  # Of each level of an outline.
LINK = 26  # Between the levels of a tree that grows to the right.


class Rule(NamedTuple):
    words: str
    banned: bool


def draw_tree(
    tree: Sequence[Node],
    labels: Sequence[str],
    current: str | None = None,
    column: int = 0,
    fresh: Collection[str] = (),
    live: Collection[str] = (),
) -> Picture:
    """It grows to the right, or downwards as an outline if it must fit a `column` so wide.

    A large tree is cut to the way to the current subset, and the cheapest ones beside it. The
    subsets whose tokens are `live` are buttons, and the cheapest open one is always drawn.
    """
    nodes, labels = _worth_showing(tree, current), short_names(labels, 6)
    levels, middles, bottom = _heights(nodes, outline=bool(column))
    depth = range(max(levels.values()) + 1)
    if column:
        lefts = [2.0 + min(INDENT, 70 / len(depth)) * level for level in depth]
        widths = [column - 2 - left for left in lefts]
    else:
        widths = [
            max(_width(node, labels) for node in nodes if levels[node.name] == level)
            for level in depth
        ]
        lefts = [2 + sum(widths[:level]) + LINK * level for level in depth]

    links, boxes = [], []
    for node in sorted(nodes, key=lambda node: middles[node.name]):
        level, y = levels[node.name], middles[node.name]
        if level and node.parent:
            if column:
                start = f"M{(lefts[level] + lefts[level - 1]) / 2:.0f} {middles[node.parent]}"
            else:
                start = f"M{lefts[level] - LINK:.0f} {middles[node.parent]}h{LINK // 2}"
            links.append(tag("path", d=f"{start}V{y}H{lefts[level]:.0f}", class_="frame"))
        token = f"node:{node.name}"
        boxes.append(
            shifted(
                lefts[level],
                y - _height(node) / 2,
                _box(
                    node, labels, widths[level], here=node.name == current, fresh=node.name in fresh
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
        boxes.append(label(4, bottom + 8, more, "start faint", 11))
        outline.append(more)
        bottom += 18
    width = max(lefts[-1] + widths[-1] + 2, 200)
    return Picture("".join([*links, *boxes]), width, bottom, "\n".join(outline))


def _heights(nodes: list[Node], *, outline: bool) -> tuple[dict[str, int], dict[str, float], float]:
    """Each subset's level and the height of its middle, by name, and where the drawing ends.

    In an outline a subset stands above its children. Otherwise it stands level with their middle.
    """
    levels: dict[str, int] = {}
    middles: dict[str, float] = {}

    def place(node: Node, level: int, top: float) -> float:
        levels[node.name] = level
        height = _height(node) + (2 if outline else 6)
        bottom = top + height if outline else top
        for child in nodes:
            if child.parent == node.name:
                bottom = place(child, level + 1, bottom)
        bottom = max(bottom, top + height)
        middles[node.name] = top + height / 2 if outline else (top + bottom) / 2
        return bottom

    bottom = place(nodes[0], level=0, top=2.0)
    return levels, middles, bottom


def _height(node: Node) -> int:
    return 30 if node.forced or node.banned else 18


def _width(node: Node, labels: Sequence[str]) -> float:
    first_line = f"{node.name} {_remark(node)}    {number(node.bound or 0)}"
    return max(width_of(first_line, 12, bold=True), _rules_width(_rules(node, labels))) + 14


def _remark(node: Node) -> str:
    return f"{node.remark}, a tour" if node.state == "tour" else node.remark


def _rules(node: Node, labels: Sequence[str]) -> list[Rule]:
    """The forced arcs, and then the banned ones."""
    forced = [Rule(f"{labels[i]}→{labels[j]}", banned=False) for i, j in node.forced]
    banned = [Rule(f"{labels[i]}→{labels[j]}", banned=True) for i, j in node.banned]
    return forced + banned


def _rules_width(rules: list[Rule]) -> float:
    return width_of("  ".join(rule.words for rule in rules), 11)


def _rules_that_fit(rules: list[Rule], room: float) -> list[Rule]:
    """Drop rules from the end, but keep the first ban, which is what sets a subset apart."""
    kept = rules[:]
    while len(kept) > 1 and _rules_width(kept) > (room if kept == rules else room - 24):
        last_is_first_ban = kept[-1].banned and not kept[-2].banned
        kept.pop(-2 if last_is_first_ban else -1)
    return kept


def _box(node: Node, labels: Sequence[str], width: float, *, here: bool, fresh: bool) -> str:
    look = classes("subset", LOOKS.get(node.state, "closed"), "here" if here else None)
    parts = [rect(0, 0, width, _height(node), "glow fresh", 5)] if fresh else []
    parts.append(rect(0, 0, width, _height(node), look, 5))
    name = tag("tspan", plain(node.name), class_="bold" if node.state in LOOKS else "faint")
    remark = tag("tspan", plain(_remark(node)), dx=6, class_="faint", font_size=11)
    parts.append(tag("text", name, remark, x=6, y=13, class_="start", font_size=12))

    rules = _rules(node, labels)
    kept = _rules_that_fit(rules, room=width - 14)
    spans = [
        tag("tspan", plain(rule.words), class_="lacking" if rule.banned else None, dx=6 if k else 0)
        for k, rule in enumerate(kept)
    ]
    if len(kept) < len(rules):
        spans.append(tag("tspan", f"+{len(rules) - len(kept)}", dx=6))
    if spans:
        parts.append(tag("text", *spans, x=6, y=26, class_="start faint", font_size=11))
    if node.bound is not None:
        parts.append(label(width - 6, 9, number(node.bound), "end bold"))
    return "".join(parts)


def _caption(node: Node, labels: Sequence[str]) -> str:
    """A subset in words, such as "Y(2): 25 = A(1); with (1,9); not (2,7)"."""

    def cells(arcs: Sequence[Arc]) -> str:
        shown = [f"({labels[i]},{labels[j]})" for i, j in arcs]
        return " ".join(shown if len(shown) <= 3 else [*shown[:2], f"+{len(shown) - 2} more"])

    caption = node.name if node.bound is None else f"{node.name}: {number(node.bound)}"
    if node.state in ("branched", "tour"):
        caption += f" = {_remark(node)}"
    elif node.remark:
        caption += f" ({node.remark})"
    if node.forced:
        caption += f"; with {cells(node.forced)}"
    if node.banned:
        caption += f"; not {cells(node.banned)}"
    return caption


def _worth_showing(tree: Sequence[Node], current: str | None) -> list[Node]:
    """As many subsets as fit, each with its ancestors. The first two that are wanted always show."""
    by_name = {node.name: node for node in tree}
    cheapest = sorted(tree, key=lambda node: math.inf if node.bound is None else node.bound)
    still_open = [node for node in cheapest if node.state == "open"]
    wanted = [
        *(node for node in tree if node.name == current),
        *still_open[:1],
        *(node for node in cheapest if node.parent == current),
        *cheapest,
    ]
    room = TALLEST
    if sum(_height(node) + 2 for node in tree) > TALLEST:
        room -= 18  # For the line that says how many are not drawn.

    shown: set[str] = set()
    for rank, node in enumerate(wanted):
        missing = []  # This subset and its ancestors, as far as they are not yet shown.
        name: str | None = node.name
        while name is not None and name not in shown:
            missing.append(by_name[name])
            name = by_name[name].parent
        height = sum(_height(each) + 2 for each in missing)
        if height <= room or rank < 2:
            shown.update(each.name for each in missing)
            room -= height
        if rank > 0 and room < 20:
            break
    return [node for node in tree if node.name in shown]
