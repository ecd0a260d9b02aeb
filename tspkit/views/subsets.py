"""One subset of a search tree, as a box with its name, its rules and its bound."""

from collections.abc import Sequence
from typing import NamedTuple

from tspkit.core.steps import Node
from tspkit.core.text import number
from tspkit.views.letters import width_of
from tspkit.views.room import SMALLEST_LETTER
from tspkit.views.svg import classes, label, plain, rect, tag

LOOKS = {"open": "", "branched": "branched", "tour": "toured"}  # The remarks say it in words.


class Rule(NamedTuple):
    words: str
    banned: bool


def remark_of(node: Node) -> str:
    return f"{node.remark}, a tour" if node.state == "tour" else node.remark


class Boxes:
    """The boxes on a page. A second line lists the forced arcs, and the bans struck through."""

    tallest = 372  # The height of a whole tree, in pixels.

    def __init__(self, tree: Sequence[Node], labels: Sequence[str]) -> None:
        self.by_name = {node.name: node for node in tree}
        self.labels = labels

    def height(self, node: Node) -> int:
        return 30 if node.forced or node.banned else 18

    def width(self, node: Node) -> float:
        first_line = f"{node.name} {remark_of(node)}    {number(node.bound or 0)}"
        return max(width_of(first_line, 12, bold=True), _rules_width(self.rules(node))) + 14

    def rules(self, node: Node) -> list[Rule]:
        """The forced arcs, and then the banned ones."""
        names = self.labels
        forced = [Rule(f"{names[i]}→{names[j]}", banned=False) for i, j in node.forced]
        banned = [Rule(f"{names[i]}→{names[j]}", banned=True) for i, j in node.banned]
        return forced + banned

    def markup(self, node: Node, width: float, *, here: bool, fresh: bool) -> str:
        look = classes("subset", LOOKS.get(node.state, "closed"), "here" if here else None)
        glow = rect(0, 0, width, self.height(node), "glow fresh", 5) if fresh else ""
        return glow + rect(0, 0, width, self.height(node), look, 5) + self.words(node, width)

    def words(self, node: Node, width: float) -> str:
        name = tag("tspan", plain(node.name), class_="bold" if node.state in LOOKS else "faint")
        remark = tag("tspan", plain(remark_of(node)), dx=6, class_="faint", font_size=11)
        parts = [tag("text", name, remark, x=6, y=13, class_="start", font_size=12)]

        rules = self.rules(node)
        kept = _rules_that_fit(rules, room=width - 14)
        spans = [
            tag("tspan", plain(words), class_="lacking" if banned else None, dx=6 if k else 0)
            for k, (words, banned) in enumerate(kept)
        ]
        if len(kept) < len(rules):
            spans.append(tag("tspan", f"+{len(rules) - len(kept)}", dx=6))
        if spans:
            parts.append(tag("text", *spans, x=6, y=26, class_="start faint", font_size=11))
        if node.bound is not None:
            parts.append(label(width - 6, 9, number(node.bound), "end bold"))
        return "".join(parts)


class BoxesForARoom(Boxes):
    """The boxes on a slide. Each has only the rules that its parent lacks, and says them in words.

    They have two lines, unless the tree is an outline, where height is scarce.
    """

    tallest = 288

    def __init__(self, tree: Sequence[Node], labels: Sequence[str], *, one_line: bool) -> None:
        super().__init__(tree, labels)
        self.one_line = one_line

    def height(self, node: Node) -> int:
        return 24 if self.one_line or not self.rules(node) else 42

    def width(self, node: Node) -> float:
        return max(self._first_line_width(node), _width(_in_words(self.rules(node)))) + 14

    def _first_line_width(self, node: Node) -> float:
        in_bold = f"{node.name}  {number(node.bound or 0)}"
        return _width(in_bold, bold=True) + _width(f" {remark_of(node)}")

    def rules(self, node: Node) -> list[Rule]:
        parent = self.by_name.get(node.parent or "")
        inherited = super().rules(parent) if parent else []
        return [rule for rule in super().rules(node) if rule not in inherited]

    def words(self, node: Node, width: float) -> str:
        room = width - 14 - (self._first_line_width(node) if self.one_line else 0)
        rules = plain(_in_words_that_fit(self.rules(node), room))
        name = tag("tspan", plain(node.name), class_="bold")
        remark = tag("tspan", plain(remark_of(node)), dx=6, class_="score plain")
        line = {"x": 6, "class_": "start", "font_size": SMALLEST_LETTER}
        if self.one_line:
            parts = [tag("text", name, tag("tspan", rules, dx=8), remark, y=18, **line)]
        else:
            parts = [tag("text", name, remark, y=18, **line), tag("text", rules, y=36, **line)]
        if node.bound is not None:
            parts.append(label(width - 6, 12, number(node.bound), "end bold"))
        return "".join(parts)


def _width(words: str, *, bold: bool = False) -> float:
    return width_of(words, SMALLEST_LETTER, bold=bold)


def _in_words(rules: list[Rule], most_forced: int = 2) -> str:
    """Such as "with 1→2 2→3 +4, not 5→6"."""
    forced = [rule.words for rule in rules if not rule.banned]
    banned = [rule.words for rule in rules if rule.banned]
    if len(forced) > most_forced > 0:
        forced = [*forced[:most_forced], f"+{len(forced) - most_forced}"]
    elif len(forced) > most_forced:
        forced = [f"{len(forced)} arcs" if len(forced) > 1 else "1 arc"]
    if len(banned) > most_forced + 1:
        banned = [banned[0], f"+{len(banned) - 1}"]
    parts = [
        f"{word} {' '.join(arcs)}" for word, arcs in [("with", forced), ("not", banned)] if arcs
    ]
    return ", ".join(parts)


def _in_words_that_fit(rules: list[Rule], room: float) -> str:
    """Forced arcs give way first, because it is the ban that sets a subset apart."""
    only_bans = [rule for rule in rules if rule.banned]
    wordings = [_in_words(rules, most_forced) for most_forced in (2, 1, 0)]
    return next((each for each in wordings if _width(each) <= room), _in_words(only_bans))


def _rules_width(rules: list[Rule]) -> float:
    return width_of("  ".join(rule.words for rule in rules), 11)


def _rules_that_fit(rules: list[Rule], room: float) -> list[Rule]:
    """Drop rules from the end, but keep the first ban, which is what sets a subset apart."""
    kept = rules[:]
    while len(kept) > 1 and _rules_width(kept) > (room if kept == rules else room - 24):
        last_is_first_ban = kept[-1].banned and not kept[-2].banned
        kept.pop(-2 if last_is_first_ban else -1)
    return kept
