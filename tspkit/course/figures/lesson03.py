"""Pictures of subsets and of the ranking, and made-up problems of three kinds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from tspkit import InfeasibleError, Problem, assign, rank_assignments, solve
from tspkit.core.costs import Arc
from tspkit.core.geometry import distances
from tspkit.core.results import Assignment, Result
from tspkit.core.run import Run
from tspkit.core.steps import Node, Step, Tableau
from tspkit.core.text import listing, number
from tspkit.views.picture import Picture, beside, collage, titled
from tspkit.views.steps import draw
from tspkit.views.svg import rect


def draw_top(problem: Problem, count: int) -> Picture:
    """Draw the first few assignments of the ranking, with their names and costs."""
    pictures = []
    for s, assignment in enumerate(islice(rank_assignments(problem), count)):
        pictures.append(draw(assignment, size=210, title=f"A({s}) costs {number(assignment.cost)}"))
    return beside(*pictures)


def draw_single_bans(problem: Problem) -> Picture:
    """For each cell of A(0), draw the cheapest assignment that lacks it."""
    pictures = []
    for cell in assign(problem).pairs:
        answer = assign(problem.with_costs({cell: None}))
        title = f"Without {Run(problem).cell(cell)}: {number(answer.cost)}"
        pictures.append(draw(answer, size=190, title=title))
    return beside(*pictures)


def draw_partition(problem: Problem) -> Picture:
    """Draw every assignment of four cities, grouped by the first cell of A(0) that it lacks."""
    best, *others = rank_assignments(problem)
    piles = []
    for subset in _children(problem, _EVERYTHING):
        members = [assignment for assignment in others if subset.holds(assignment)]
        if members:
            piles.append(_pile(f"{subset.name}: {subset.rules(problem)}", members))
    largest, *smaller = piles
    return beside(largest, beside(*smaller, _pile("A(0)", [best])), columns=1)


def _pile(title: str, assignments: list[Assignment]) -> Picture:
    """Draw some assignments in one frame."""
    pictures = [draw(each, size=138, title=f"cost {number(each.cost)}") for each in assignments]
    pile = titled(beside(*pictures), title)
    outline = rect(3, 3, pile.width + 2, pile.height + 2, "frame")
    frame = Picture(outline, pile.width + 8, pile.height + 8, "")
    return collage([(0, 0, frame), (4, 4, pile)], pile.description)


def draw_champions(problem: Problem) -> Picture:
    """Draw the matrix of each child of Y, with its champion boxed."""
    return beside(*[_on_paper(problem, child) for child in _children(problem, _EVERYTHING)])


def draw_runners_up(problem: Problem) -> Picture:
    """Draw the matrix of each child of the subset that gave A(1), with its champion boxed."""
    _, children = _second_split(problem)
    return beside(*[_on_paper(problem, child) for child in children])


def draw_two_splits(problem: Problem) -> Picture:
    """Draw the search tree as it stands when A(2) is about to be chosen."""
    winner, grandchildren = _second_split(problem)
    listed = {"Y": "A(0)", winner.name: "A(1)"}
    nodes = []
    for subset in [_EVERYTHING, *_children(problem, _EVERYTHING), *grandchildren]:
        champion = subset.champion(problem)
        if champion is None:
            node = Node(subset.name, None, bound=None, state="empty", remark="empty")
        elif subset.name in listed:
            rank = listed[subset.name]
            node = Node(subset.name, None, bound=champion.cost, state="branched", remark=rank)
        else:
            node = Node(subset.name, None, bound=champion.cost, state="open", remark="open")
        if subset.parent is not None:
            added = subset.forced[len(subset.parent.forced) :]
            node = replace(node, parent=subset.parent.name, forced=added, banned=subset.banned[-1:])
        nodes.append(node)
    step = Step("", "", tree=tuple(nodes), problem=problem)
    return draw(step, show="tree", title="The search tree after two splits")


def draw_winners(search: Result) -> Picture:
    """Draw a traced search's last tree, with only the subsets whose champions were listed."""
    step = search.steps[-1]
    winners = tuple(node for node in step.tree if node.state in ("branched", "tour"))
    title = "The subsets whose champions were listed"
    return draw(replace(step, tree=winners), show="tree", title=title)


def draw_first_tour(problem: Problem) -> Picture:
    """Draw A(0) beside the first tour in the ranking."""
    best = assign(problem)
    search = solve(problem, "ranking")
    place = len(search.details["stages"]) - 1
    return beside(
        draw(best, title=f"A(0) costs {number(best.cost)}"),
        draw(search, title=f"A({place}), the first tour, costs {number(search.length)}"),
    )


def chart_depths(depths: Mapping[str, Mapping[int, float]]) -> Picture:
    """Chart the number of assignments listed against the number of cities, for each kind."""
    from tspkit.views.charts import line_chart  # Only this figure needs matplotlib.

    chart = line_chart(depths, "cities", "assignments listed", log="y", size=(660, 280))
    return titled(chart, "How far down is the first tour?")


# Subsets as the lesson works them on paper: from the original costs, one at a time.


@dataclass(frozen=True)
class _Subset:
    """The assignments that have every `forced` cell and no `banned` one, inherited rules included."""

    name: str
    parent: "_Subset | None" = None
    forced: tuple[Arc, ...] = ()
    banned: tuple[Arc, ...] = ()

    def holds(self, assignment: Assignment) -> bool:
        cells = set(assignment.pairs)
        return cells.issuperset(self.forced) and cells.isdisjoint(self.banned)

    def champion(self, problem: Problem) -> Assignment | None:
        """Return the subset's cheapest assignment, or None if it is empty."""
        rivals = [(i, k) for i, j in self.forced for k in range(problem.n) if k != j]
        try:
            return assign(problem.with_costs(dict.fromkeys([*self.banned, *rivals], None)))
        except InfeasibleError:
            return None

    def rules(self, problem: Problem) -> str:
        """Say the rules in words, such as "with (1,2), not (2,1)"."""
        cell = Run(problem).cell
        lacking = f"not {listing(map(cell, self.banned))}"
        if not self.forced:
            return lacking
        return f"with {listing(map(cell, self.forced))}, {lacking}"


_EVERYTHING = _Subset("Y")


def _children(problem: Problem, parent: _Subset, first_number: int = 1) -> list[_Subset]:
    """Split a subset by the first unforced cell of its champion that an assignment lacks."""
    champion = parent.champion(problem)
    assert champion is not None
    free = tuple(cell for cell in champion.pairs if cell not in parent.forced)
    return [
        _Subset(
            f"Y({first_number + r})",
            parent,
            forced=parent.forced + free[:r],
            banned=(*parent.banned, free[r]),
        )
        for r in range(len(free) - 1)
    ]


def _second_split(problem: Problem) -> tuple[_Subset, list[_Subset]]:
    """Return the child of Y that holds A(1), and its own children."""
    _, second_best = islice(rank_assignments(problem), 2)
    children = _children(problem, _EVERYTHING)
    winner = next(child for child in children if child.holds(second_best))
    return winner, _children(problem, winner, first_number=len(children) + 1)


def _on_paper(problem: Problem, subset: _Subset) -> Picture:
    """Draw the costs with ∞ in the banned cells, and the forced cells' lines struck out."""
    champion = subset.champion(problem)
    boxed: Sequence[Arc]
    if champion is None:
        boxed = subset.forced
        title = f"{subset.name} is empty"
    else:
        boxed = champion.pairs
        title = f"{subset.name}: champion {number(champion.cost)}"
    tableau = Tableau(
        problem.with_costs(dict.fromkeys(subset.banned, None)).costs,
        assigned=boxed,
        pivots=subset.banned,
        struck_rows=[i for i, _ in subset.forced],
        struck_columns=[j for _, j in subset.forced],
    )
    return draw(tableau, title=title)


def made_up(kind: str, n: int, seed: int) -> Problem:
    """Make costs that are "random" from 1 to 99, or distances on "one map" or in "two towns"."""
    rng = np.random.default_rng([n, seed])
    if kind == "random":
        return Problem(rng.integers(1, 100, (n, n)))
    points = rng.integers(0, 100, (n, 2))
    shift = {"one map": 0, "two towns": 400}[kind]
    points[: n // 2, 0] += shift  # This moves the first half of the cities to the east.
    return Problem(distances(points).round())
