"""The 1962 paper's search on twenty cities, replayed on the reconstruction `croes-20`.

An AI model wrote that matrix from memory. It matches the printed stages, with the two differences
that data/README.md lists.
"""

from dataclasses import replace
from itertools import takewhile
from math import ceil

from tspkit import Problem, assign, load, rank_assignments
from tspkit.core.costs import Arc
from tspkit.core.steps import Node, Step, Tableau
from tspkit.core.text import number
from tspkit.core.tours import subtours
from tspkit.views import beside, draw
from tspkit.views.picture import Picture, above, words
from tspkit.views.room import is_in_a_room

# Only the paper's choices are listed here, and every cost is computed.
# Each subset has a parent, the cells that it forces and the cells that it bans, by label.
TWENTY_SUBSETS: dict[str, tuple[str | None, list[Arc], list[Arc]]] = {
    "Y": (None, [], []),
    "Y(1)": ("Y", [], [(16, 8)]),
    "Y(2)": ("Y(1)", [], [(9, 5)]),
    "Y(3)": ("Y(1)", [(9, 5), (8, 16)], [(5, 9)]),
    "Y(4)": ("Y(2)", [], [(1, 12)]),
    "Y(5)": ("Y(2)", [(1, 12)], [(12, 1)]),
    "Y(6)": ("Y(3)", [], [(19, 7)]),
    "Y(7)": ("Y(3)", [(19, 7)], [(7, 19)]),
    "Y(8)": ("Y(5)", [], [(19, 7)]),
    "Y(9)": ("Y(5)", [(19, 7)], [(7, 19)]),
}
TWENTY_STAGES = ["Y", "Y(1)", "Y(2)", "Y(3)", "Y(5)", "Y(7)"]  # Where B(0) to B(5) come from.
TWENTY_ORDER = [(16, 8), (9, 5), (19, 7), (1, 12)]


REMINDER = "croes-20 is a reconstruction that an AI model wrote from memory."


def by_position(cells: list[Arc]) -> tuple[Arc, ...]:
    """Turn cells as the paper writes them, counting from 1, into positions that count from 0."""
    return tuple((i - 1, j - 1) for i, j in cells)


def with_reminder(picture: Picture) -> Picture:
    """Say under a picture where its costs come from."""
    return beside(picture, words(REMINDER, len(REMINDER)), columns=1)


def draw_twenty_costs() -> Picture:
    """Draw the matrix, with its cheapest assignment boxed."""
    twenty = load("croes-20")
    tableau = Tableau(twenty.costs, twenty.labels, twenty.labels, assigned=twenty_champion(0))
    return with_reminder(draw(tableau))


def twenty_subset(name: str) -> Problem:
    """Make the problem whose assignments are those of one of the paper's subsets."""
    parent, forced, banned = TWENTY_SUBSETS[name]
    problem = twenty_subset(parent) if parent else load("croes-20")
    rivals = [(i, k) for i, j in by_position(forced) for k in range(problem.n) if k != j]
    return problem.with_costs(dict.fromkeys([*by_position(banned), *rivals], None))


def twenty_champion(stage: int) -> list[Arc]:
    """Find the paper's B(stage) among the cheapest assignments of its subset.

    Where several tie, it is the one that holds the arcs which the paper goes on to ban. At the last
    stage it is the tour.
    """
    name = TWENTY_STAGES[stage]
    problem = twenty_subset(name)
    least = assign(problem).cost
    ranked = takewhile(lambda each: each.cost == least, rank_assignments(problem))
    tied = [list(each.pairs) for each in ranked]
    next_bans = [
        arc
        for parent, _, banned in TWENTY_SUBSETS.values()
        if parent == name
        for arc in by_position(banned)
    ]
    fitting = [arcs for arcs in tied if set(next_bans) <= set(arcs)]
    return min(fitting, key=lambda arcs: len(subtours(arcs)))


def draw_twenty_stages(*stages: int) -> Picture:
    """Draw the paper's B(s) on the twenty cities, for each s given."""
    panels = [_champion(stage) for stage in stages]
    return with_reminder(beside(*panels, columns=1 if is_in_a_room() else None))


def draw_twenty_split(stage: int) -> Picture:
    """Draw B(stage) above the tree that splitting it leaves. This is for a slide."""
    champion, tree = _champion(stage), _tree(stage + 1)
    gap = Picture("", 0, 12, "")
    both = above(champion, gap, tree, gap, description=f"{champion!r}\n\n{tree!r}")
    return with_reminder(both)


def _champion(stage: int) -> Picture:
    twenty, arcs = load("croes-20"), twenty_champion(stage)
    cost = sum(twenty.costs[arc] for arc in arcs)
    title = f"B({stage}), from {TWENTY_STAGES[stage]}: {number(cost)}"
    if is_in_a_room():  # Rings of twenty cities would leave no room for the arrows.
        flattened = Problem(twenty.costs, coordinates=_in_two_rows(subtours(arcs)))
        return draw(flattened, arcs, title=title, size=800)
    return draw(twenty, arcs, title=title)


def _in_two_rows(loops: list[list[int]]) -> list[tuple[float, float]]:
    """Place each city so that its loop runs out along an upper row, and back along a lower one."""
    places: dict[int, tuple[float, float]] = {}
    left = 0
    for loop in loops:
        columns = ceil(len(loop) / 2)
        upper, lower = loop[:columns], loop[columns:]
        indent = (len(upper) - len(lower)) / 2
        for k, city in enumerate(upper):
            places[city] = (left + k, 0.9)
        for k, city in enumerate(reversed(lower)):
            places[city] = (left + indent + k, 0)
        left += columns
    return [places[city] for city in sorted(places)]


def draw_twenty_tree(stages: int) -> Picture:
    """Draw the paper's tree on the twenty cities, once it has dealt with so many stages."""
    return with_reminder(_tree(stages))


def _tree(stages: int) -> Picture:
    taken = TWENTY_STAGES[:stages]
    tree = []
    for name, (parent, forced, banned) in TWENTY_SUBSETS.items():
        if parent is not None and parent not in taken:
            continue
        bound = assign(twenty_subset(name)).cost
        node = Node(name, parent, bound, by_position(forced), by_position(banned))
        if name in taken:
            stage = taken.index(name)
            is_tour = len(subtours(twenty_champion(stage))) == 1
            node = replace(node, state="tour" if is_tour else "branched", remark=f"B({stage})")
        tree.append(node)
    step = Step("", "", tree=tuple(tree), node=taken[-1], problem=load("croes-20"))
    return draw(step, show="tree")
