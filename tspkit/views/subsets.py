"""One subset of a search tree, as a box with its name, its rules and its bound."""

from collections.abc import Sequence
from typing import NamedTuple

from tspkit.core.steps import Node
from tspkit.core.text import number, plural
from tspkit.views.letters import width_of
from tspkit.views.room import SMALLEST_LETTER
from tspkit.views.svg import classes, label, plain, rect, tag

LOOKS = {"open": "", "branched": "branched", "tour": "toured"}  # The remarks say it in words.
LINE, LONGEST_LINE = 18, 230  # The height and width of a line of rules on a slide, in pixels.

COUNT_WIDTH = 24  # A count of the rules that are left out, such as "+3", needs so many pixels.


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
        """Write a box's name, remark and bound on its first line, and the rules that fit below."""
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

    The rules have a line or two of their own, unless the tree is an outline, where height is scarce.
    """

    tallest = 288

    def __init__(self, tree: Sequence[Node], labels: Sequence[str], *, one_line: bool) -> None:
        super().__init__(tree, labels)
        self.one_line = one_line

    def height(self, node: Node) -> int:
        return 24 + LINE * len(self._lines_of_rules(node))

    def width(self, node: Node) -> float:
        first_line = _first_line_width(node, remark_of(node))
        return max([first_line, *map(_width, self._lines_of_rules(node))]) + 14

    def rules(self, node: Node) -> list[Rule]:
        parent = self.by_name.get(node.parent or "")
        inherited = super().rules(parent) if parent else []
        return [rule for rule in super().rules(node) if rule not in inherited]

    def _lines_of_rules(self, node: Node) -> list[str]:
        """The lines below the name. If one would be too long, the bans have a second."""
        rules = self.rules(node)
        if self.one_line or not rules:
            return []
        if _width(_in_words(rules)) <= LONGEST_LINE:
            return [_in_words(rules)]
        phrases = [_phrase("with", _forced(rules), most=4), _phrase("not", _banned(rules), most=4)]
        return [phrase for phrase in phrases if phrase]

    def words(self, node: Node, width: float) -> str:
        first_line = [tag("tspan", plain(node.name), class_="bold")]
        remark = remark_of(node)
        if self.one_line:
            rules, remark = _sharing_a_line(node, self.rules(node), room=width - 14)
            first_line.append(tag("tspan", plain(rules), dx=8))
        first_line.append(tag("tspan", plain(remark), dx=6, class_="score plain"))

        lines = ["".join(first_line), *map(plain, self._lines_of_rules(node))]
        parts = [
            tag("text", line, x=6, y=LINE * k, class_="start", font_size=SMALLEST_LETTER)
            for k, line in enumerate(lines, start=1)
        ]
        if node.bound is not None:
            parts.append(label(width - 6, 12, number(node.bound), "end bold"))
        return "".join(parts)


def _width(words: str, *, bold: bool = False) -> float:
    return width_of(words, SMALLEST_LETTER, bold=bold)


def _first_line_width(node: Node, remark: str) -> float:
    return _width(f"{node.name}  {number(node.bound or 0)}", bold=True) + _width(f" {remark}")


def _forced(rules: list[Rule]) -> list[str]:
    return [rule.words for rule in rules if not rule.banned]


def _banned(rules: list[Rule]) -> list[str]:
    return [rule.words for rule in rules if rule.banned]


def _phrase(word: str, arcs: list[str], most: int) -> str:
    """Such as "with 1→2 2→3 and 4 more", or nothing if there are no arcs."""
    if len(arcs) > most:
        return f"{word} {' '.join(arcs[:most])} and {len(arcs) - most} more"
    return f"{word} {' '.join(arcs)}" if arcs else ""


def _joined(*phrases: str) -> str:
    return ", ".join(phrase for phrase in phrases if phrase)


def _in_words(rules: list[Rule]) -> str:
    """All the rules, such as "with 1→2 2→3, not 5→6"."""
    most = len(rules)
    return _joined(_phrase("with", _forced(rules), most), _phrase("not", _banned(rules), most))


def _sharing_a_line(node: Node, rules: list[Rule], room: float) -> tuple[str, str]:
    """The fullest wording of the rules that fits beside the name, and the remark to follow it.

    Forced arcs give way before bans, because it is the ban that sets a subset apart.
    """
    forced, banned = _forced(rules), _banned(rules)
    counted = f"with {plural(len(forced), 'arc')}" if forced else ""
    first_ban = _phrase("not", banned, most=1)
    wordings = [
        _in_words(rules),
        _joined(counted, _phrase("not", banned, most=3)),
        _joined(counted, first_ban),
        first_ban,
    ]
    remarks = [remark_of(node), "a tour"] if node.state == "tour" else [remark_of(node)]
    for wording in wordings:
        for remark in remarks:
            if _width(wording) + _first_line_width(node, remark) <= room:
                return wording, remark
    shortest = f"not {banned[0]} …" if len(banned) > 1 else first_ban
    return shortest, remarks[-1]


def _rules_width(rules: list[Rule]) -> float:
    return width_of("  ".join(rule.words for rule in rules), 11)


def _rules_that_fit(rules: list[Rule], room: float) -> list[Rule]:
    """Drop rules from the end, but keep the first ban, which is what sets a subset apart."""
    kept = list(rules)
    if _rules_width(kept) <= room:
        return kept
    while len(kept) > 1 and _rules_width(kept) > room - COUNT_WIDTH:
        last_is_first_ban = kept[-1].banned and not kept[-2].banned
        kept.pop(-2 if last_is_first_ban else -1)
    return kept
