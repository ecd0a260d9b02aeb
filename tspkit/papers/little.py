"""Little, Murty, Sweeney and Karel (1963): include an arc, or exclude it. Exact.

A subset's bound is what reducing takes from its matrix. A subset is split on its zero of greatest
penalty, into the tours that exclude that arc and the tours that include it.

Both choices of where to go `after_split` are the paper's. Its steps take the open subset of
"least bound" every time. Under "Go To The Right" it goes on into the subset that includes the arc,
which is our default, "include". The method matches the tree that the MIT working paper prints for
`little-6`. That paper was read from a scan, and the journal version was not seen.
"""

from bisect import bisect_left, insort
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from math import inf
from typing import Any, Literal

import numpy as np

from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.run import Run, Steps, Stop
from tspkit.core.steps import Node, Step
from tspkit.core.text import few, number
from tspkit.core.tours import subtours
from tspkit.papers.frontier import MAX_MEGABYTES
from tspkit.papers.opening import reduce, square_costs
from tspkit.papers.remainder import Remainder, greatest

# These are rough sizes in memory, by which a search knows when it has reached MAX_MEGABYTES.
BYTES_PER_SUBSET = 1500  # This leaves out the cells of the subset's matrix.
BYTES_PER_TIE = 390
BYTES_PER_OPTION = 130


def little(run: Run, after_split: Literal["include", "least bound"] = "include") -> Steps[None]:
    """Split on the zero of greatest penalty, until no open subset can beat the best tour found."""
    costs = yield from square_costs(run)
    yield from reduce(run, costs)  # What reducing takes away is the first bound.
    search = Search(run, costs)
    subset = search.root
    yield from run.tell(bounded, search)
    while search.open:
        dive_is_over = subset.bound >= search.incumbent
        if dive_is_over or after_split == "least bound":
            tied = search.cheapest()
            subset = tied[run.choose("Which subset of least bound is next?", list(tied))]
            yield from run.tell(taken_up, search, subset)
        search.take(subset)
        if len(subset.rows) > 2:
            subset = yield from split(run, search, subset)
        else:  # One tour is left, and it is the new incumbent.
            search.finish(subset)
            yield from run.tell(tour_found, search, subset)
            dropped = search.fathom()
            yield from run.tell(fathomed, search, subset, dropped)
    run.exhausted()
    yield from run.tell(done, search)


def split(run: Run, search: "Search", subset: "Subset") -> Steps["Subset"]:
    """Make a subset's two children, and return the one that includes the chosen arc."""
    scores = penalties(subset)
    yield from run.tell(penalties_found, search, subset, scores)
    cell = run.choose("Which zero of greatest penalty is split on?", greatest(scores), run.cell)
    without_arc = search.add(subset.excluding(cell))
    yield from run.tell(excluded, search, subset, scores, without_arc)
    yield from run.tell(included, search, subset, cell)
    with_arc = search.add(subset.including(cell))
    yield from run.tell(reduced_again, search, with_arc)
    return with_arc


def penalties(subset: "Subset") -> dict[Arc, Any]:
    """Give each zero the least other entry in its row plus the least other in its column."""
    # A zero is the least entry of its row and of its column, so we want the second least of each.
    second_in_row = np.sort(subset.block, axis=1)[:, 1].tolist()
    second_in_column = np.sort(subset.block, axis=0)[1].tolist()
    return {
        subset.cell((i, j)): second_in_row[i] + second_in_column[j]
        for i, j in cells_where(subset.block == 0)
    }


@dataclass(eq=False)
class Subset(Remainder):
    """The tours that use all of `arcs`, and no cell that is ∞ in the matrix `block`."""

    bound: Any = 0
    name: str = "Y"
    parent: str | None = None
    forced: tuple[Arc, ...] = ()  # These two are the rules that it adds to its parent's.
    banned: tuple[Arc, ...] = ()

    def excluding(self, cell: Arc) -> "Subset":
        """Make the child that forbids this cell. Reducing it will take away exactly the penalty."""
        child = replace(self, block=self.block.copy(), parent=self.name, forced=(), banned=(cell,))
        child.block[child.place(cell)] = inf
        return child

    def including(self, cell: Arc) -> "Subset":
        """Make the child without this cell's row and column, and forbid the closing arc there."""
        path = self.path(cell)
        closing_arc = path[-1], path[0]
        child = self.omitting(cell)
        child.block[child.place(closing_arc)] = inf
        child.parent = self.name
        child.forced = (cell,)
        child.banned = (closing_arc,)
        return child

    def path(self, cell: Arc) -> list[int]:
        """List the cities on the path that this arc makes with the arcs already included."""
        successor = dict(self.arcs)
        predecessor = {j: i for i, j in self.arcs}
        path = list(cell)
        while path[-1] in successor:
            path.append(successor[path[-1]])
        while path[0] in predecessor:
            path.insert(0, predecessor[path[0]])
        return path

    def reduce(self) -> None:
        """Reduce, and raise the bound by what was taken, or to ∞ if a line holds nothing but ∞."""
        super().reduce()
        from_rows, from_columns = self.less
        self.bound = inf if self.stuck() else self.bound + sum(from_rows) + sum(from_columns)


class Search:
    """The state of a search: the `open` subsets, and the `incumbent`, the best tour's length.

    `open` is kept sorted by falling bound, so that the subset of least bound is the last.
    """

    def __init__(self, run: Run, costs: Matrix) -> None:
        self.run = run
        self.incumbent = inf
        self.open: list[Subset] = []
        self.tree: dict[str, Node] = {}  # For the pictures, and empty unless the run is traced.
        bytes_per_cell = 80 if costs.dtype == object else 8  # Exact fractions are objects.
        self._bytes_per_subset = BYTES_PER_SUBSET + costs.size * bytes_per_cell
        self._bytes_of_ties = 0
        self._ties_counted = 0
        run.details.update(subsets=0, incumbents=[])
        self.root = self.add(Subset(costs))

    def add(self, subset: Subset) -> Subset:
        """Name and reduce a new subset, and leave it open if it might beat the incumbent."""
        count = self.run.details["subsets"]
        subset.name = f"Y({count})" if count else "Y"
        self.run.details["subsets"] = count + 1
        parents_bound = subset.bound
        subset.reduce()
        if subset.bound < self.incumbent:
            insort(self.open, subset, key=falling_bound)
        if self.run.trace:
            self._add_to_tree(subset, parents_bound)
        return subset

    def cheapest(self) -> dict[str, Subset]:
        """Find the open subsets of least bound, by name, with the newest first."""
        least = self.open[-1].bound
        tied = takewhile(lambda subset: subset.bound == least, reversed(self.open))
        return {subset.name: subset for subset in tied}

    def take(self, subset: Subset) -> None:
        """Take a subset off the open list, in order to split or finish it.

        The limits of time and memory are checked here and nowhere else. At this moment every tour
        that beats the incumbent is in an open subset, so the least open bound is a true bound.
        """
        self.run.raise_bound(float(self.open[-1].bound))
        self.run.tick()
        self._check_memory()
        first_as_cheap = bisect_left(self.open, falling_bound(subset), key=falling_bound)
        del self.open[self.open.index(subset, first_as_cheap)]
        self._mark(subset, state="branched")

    def finish(self, subset: Subset) -> None:
        """Make the one tour of a subset with two rows the incumbent.

        Its arcs form two paths. Neither may close on itself, so its two zeros join them.
        """
        self.incumbent = subset.bound
        self.run.offer(subtours([*subset.arcs, *subset.zeros()])[0])
        self.run.details["incumbents"].append(self.run.length)
        self._mark(subset, state="tour")

    def fathom(self) -> list[Subset]:
        """Drop the open subsets that cannot beat the incumbent, and return them."""
        dropped = [subset for subset in self.open if subset.bound >= self.incumbent]
        del self.open[: len(dropped)]
        for subset in dropped:
            self._mark(subset, state="discarded", remark="fathomed")
        return dropped

    def _check_memory(self) -> None:
        """Stop if the open subsets, and the ties that the run has recorded, take too much room."""
        for tie in self.run.ties[self._ties_counted :]:
            self._bytes_of_ties += BYTES_PER_TIE + BYTES_PER_OPTION * len(tie.options)
        self._ties_counted = len(self.run.ties)
        used = len(self.open) * self._bytes_per_subset + self._bytes_of_ties
        if used > MAX_MEGABYTES * 2**20:
            raise Stop(f"Stopped at the limit of {MAX_MEGABYTES} MB of subsets.")

    # Narration

    def _add_to_tree(self, subset: Subset, parents_bound: Any) -> None:
        self.tree[subset.name] = Node(
            subset.name,
            subset.parent,
            float(subset.bound),
            forced=subset.forced,
            banned=subset.banned,
            remark=bound_as_a_sum(subset, parents_bound),
        )
        if subset.bound == inf:
            self._mark(subset, state="empty", remark="empty")
        elif subset.bound >= self.incumbent:
            self._mark(subset, state="discarded", remark="fathomed")

    def _mark(self, subset: Subset, **changes: Any) -> None:
        """Change a subset's box in the tree."""
        if self.run.trace:
            self.tree[subset.name] = replace(self.tree[subset.name], **changes)

    def step(self, name: str, text: str, subset: Subset, *, kind: str = "", **marks: Any) -> Step:
        """Make a step that shows a subset's matrix, its included arcs and its place in the tree."""
        data = marks.pop("data", {})
        tableau = subset.tableau(self.run, **marks)
        return Step(
            name,
            text,
            tableau,
            arcs=[*subset.arcs, *map(subset.cell, tableau.assigned)],
            tree=tuple(self.tree.values()),
            node=subset.name,
            bound=float(subset.bound),
            data=data,
            kind=kind,
        )

    def verdict(self, subset: Subset) -> str:
        """Give the sentence to add if a new subset is fathomed at once, and otherwise nothing."""
        if subset.bound == inf:
            return " It holds no tour."
        if subset.bound >= self.incumbent:
            return f" That cannot beat the incumbent, {number(self.incumbent)}: fathom it."
        return ""


def falling_bound(subset: Subset) -> Any:
    """The key by which the open subsets are sorted."""
    return -subset.bound


# Narration


def bound_as_a_sum(subset: Subset, parents_bound: Any) -> str:
    """Write where a bound comes from, such as "48 + 10", briefly enough for a box in the tree."""
    if subset.parent is None:
        from_rows, from_columns = subset.less
        return f"{number(sum(from_rows))} + {number(sum(from_columns))}"
    rise = f"+ {number(subset.bound - parents_bound)}"
    in_full = f"{number(parents_bound)} {rise}"
    return in_full if len(in_full) <= 9 else rise


def margins(subset: Subset) -> dict[str, Any]:
    """Give the marks that write beside a matrix what reducing took from its rows and columns."""
    from_rows, from_columns = subset.less
    marks = {}
    if any(from_rows):
        marks["row_scores"] = {"less": from_rows}
    if any(from_columns):
        marks["column_scores"] = {"less": from_columns}
    return marks


def bounded(run: Run, search: Search) -> Step:
    text = (
        f"Every tour pays what was subtracted, so Y, the set of all tours, has the bound "
        f"{search.tree['Y'].remark} = {number(search.root.bound)}."
    )
    return search.step("Bound", text, search.root, kind="bound")


def taken_up(run: Run, search: Search, subset: Subset) -> Iterator[Step]:
    if subset.parent is None:  # Y is the only subset, so there was no choice to tell of.
        return
    text = f"{subset.name} has the least bound of the open subsets, {number(subset.bound)}."
    marks = {}
    if not subset.forced:  # It excludes an arc, and its matrix has not been shown before.
        text += (
            f" Its matrix is that of {subset.parent}, with ∞ at {run.cell(subset.banned[0])}, "
            "reduced again. What that takes away is the penalty, which is in the bound already."
        )
        marks = margins(subset)
    yield search.step("Next subset", text, subset, kind="next subset", **marks)


def penalties_found(run: Run, search: Search, subset: Subset, scores: dict[Arc, Any]) -> Step:
    text = (
        f"Give each zero of {subset.name} its penalty: the least other entry in its row, plus the "
        "least other entry in its column."
    )
    return search.step(
        "Penalties", text, subset, kind="penalties", cell_scores=scores, data={"penalties": scores}
    )


def excluded(
    run: Run, search: Search, subset: Subset, scores: dict[Arc, Any], child: Subset
) -> Step:
    cell = child.banned[0]
    penalty = number(scores[cell])
    tied = few(map(run.cell, greatest(scores)), 4, "zero")
    text = (
        f"The greatest penalty is {penalty}, at {tied}. {child.name} excludes {run.cell(cell)}, so "
        f"its bound is {number(subset.bound)} + {penalty} = {number(child.bound)}."
    )
    return search.step(
        "Exclude",
        text + search.verdict(child),
        subset,
        kind="exclude",
        cell_scores=scores,
        pivots=[cell],
        data={"cell": cell},
    )


def included(run: Run, search: Search, subset: Subset, cell: Arc) -> Step:
    path = subset.path(cell)
    closing_arc = path[-1], path[0]
    text = (
        f"Y({run.details['subsets']}) includes {run.cell(cell)}, so strike out its row and column. "
        f"Forbid {run.cell(closing_arc)}, which would close {' → '.join(map(run.row, path))} into a "
        "subtour."
    )
    return search.step("Include", text, subset, kind="include", strike=cell, crossed=[closing_arc])


def reduced_again(run: Run, search: Search, subset: Subset) -> Step:
    if subset.bound == inf:
        text = f"A line of {subset.name} has nothing left but ∞."
    else:
        from_rows, from_columns = subset.less
        taken = sum(from_rows) + sum(from_columns)
        if taken:
            reason = f"Reduce what is left. That takes away {number(taken)}"
        else:
            reason = "Every line that is left has a zero"
        working = f"{number(subset.bound - taken)} + {number(taken)} = {number(subset.bound)}"
        text = f"{reason}, so {subset.name} has the bound {working}."
    text += search.verdict(subset)
    return search.step("Reduce", text, subset, kind="reduce again", **margins(subset))


def tour_found(run: Run, search: Search, subset: Subset) -> Step:
    text = (
        f"Two rows are left, and their zeros complete {run.route(run.tour or [])}. It costs "
        f"{number(subset.bound)}, and is the best tour so far: the incumbent."
    )
    return search.step("Tour", text, subset, kind="tour", assigned=subset.zeros())


def fathomed(run: Run, search: Search, subset: Subset, dropped: list[Subset]) -> Iterator[Step]:
    if dropped:
        names = few((each.name for each in reversed(dropped)), 6, "subset")
        text = (
            f"A bound of {number(subset.bound)} or more cannot beat the incumbent. Fathom {names}."
        )
        yield search.step("Fathom", text, subset, kind="fathom", assigned=subset.zeros())


def done(run: Run, search: Search) -> Step:
    text = (
        f"No subset is open, so the incumbent is optimal: {run.route(run.tour or [])}, which costs "
        f"{number(run.length)}."
    )
    tree = tuple(search.tree.values())
    tours = [node for node in tree if node.state == "tour"]
    return run.tour_step("Done", text, kind="done", tree=tree, node=tours[-1].name)
