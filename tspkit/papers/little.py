"""Little, Murty, Sweeney and Karel (1963): include an arc, or exclude it. Exact.

This is the textbook form, and has not been checked against the paper. Courses differ on where to
go `after_split`: on into the subset that includes the arc, or to the open one of least bound.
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


def little(run: Run, after_split: Literal["include", "least bound"] = "include") -> Steps[None]:
    """Split on the zero of greatest penalty, until no open subset can beat the incumbent."""
    costs = yield from square_costs(run)
    yield from reduce(run, costs)  # Step 1: what reducing takes away is the first bound.
    search = Search(run, costs)
    subset = search.root
    yield from run.tell(bounded, search)
    while search.open:
        if after_split == "least bound" or subset.bound >= search.incumbent:  # Step 6: go back.
            tied = search.cheapest()
            subset = tied[run.choose("Which subset of least bound is next?", list(tied))]
            yield from run.tell(taken_up, search, subset)
        search.take(subset)
        if len(subset.rows) == 2:  # Step 5: one tour is left. It is the new incumbent.
            search.finish(subset)
            yield from run.tell(tour_found, search, subset)
            yield from run.tell(fathomed, search, subset, search.fathom())
            continue
        scores = penalties(subset)  # Step 2: the zero of greatest penalty.
        yield from run.tell(penalties_found, search, subset, scores)
        cell = run.choose("Which zero of greatest penalty is split on?", greatest(scores), run.cell)
        without = search.add(subset.excluding(cell))  # Step 3: the tours that lack it.
        yield from run.tell(excluded, search, subset, scores, without)
        yield from run.tell(included, search, subset, cell)
        subset = search.add(subset.including(cell))  # Step 4: the tours that use it.
        yield from run.tell(reduced_again, search, subset)
    run.exhausted()
    yield from run.tell(done, search)


def penalties(subset: "Subset") -> dict[Arc, Any]:
    """For each zero, the least other entry in its row plus the least other in its column."""
    block = subset.block
    across, down = np.sort(block, axis=1)[:, 1].tolist(), np.sort(block, axis=0)[1].tolist()
    return {subset.cell((i, j)): across[i] + down[j] for i, j in cells_where(block == 0)}


@dataclass(eq=False)
class Subset(Remainder):
    """The tours that use all of `arcs`, and no ∞ in `block`."""

    bound: Any = 0
    name: str = "Y"
    parent: str | None = None
    forced: tuple[Arc, ...] = ()  # The rules that it adds to its parent's.
    banned: tuple[Arc, ...] = ()

    def excluding(self, cell: Arc) -> "Subset":
        """Forbid the cell. Reducing will then take away exactly its penalty."""
        child = replace(self, block=self.block.copy(), parent=self.name, forced=(), banned=(cell,))
        child.block[child.place(cell)] = inf
        return child

    def including(self, cell: Arc) -> "Subset":
        """Strike out its row and column, and forbid the arc that would close a subtour."""
        child, path = self.omitting(cell), self.path(cell)
        child.parent = self.name
        child.forced, child.banned = (cell,), ((path[-1], path[0]),)
        child.block[child.place(child.banned[0])] = inf
        return child

    def path(self, cell: Arc) -> list[int]:
        """The cities that this arc joins up, with the arcs that are included already."""
        after, before, path = dict(self.arcs), {j: i for i, j in self.arcs}, list(cell)
        while path[-1] in after:
            path.append(after[path[-1]])
        while path[0] in before:
            path.insert(0, before[path[0]])
        return path

    def reduce(self) -> None:
        """Raise the bound by what is taken away: to ∞ if a line has nothing left but ∞."""
        super().reduce()
        self.bound = inf if self.stuck() else self.bound + sum(self.less[0]) + sum(self.less[1])


class Search:
    """The `open` subsets, with the least bound last, and the length of the `incumbent`."""

    def __init__(self, run: Run, costs: Matrix) -> None:
        self.run, self.incumbent = run, inf
        self.open: list[Subset] = []
        self.tree: dict[str, Node] = {}
        self._ties = self._options = 0  # The ties that the run records take memory too.
        self._bytes = 1500 + costs.size * (80 if costs.dtype == object else 8)  # Of one subset.
        run.details.update(subsets=0, incumbents=[])
        self.root = self.add(Subset(costs))

    def add(self, subset: Subset) -> Subset:
        """Name and reduce a new subset. It is fathomed at once unless it might beat the incumbent."""
        count, inherited = self.run.details["subsets"], subset.bound
        subset.name, self.run.details["subsets"] = f"Y({count})" if count else "Y", count + 1
        subset.reduce()
        if subset.bound < self.incumbent:
            insort(self.open, subset, key=lambda each: -each.bound)
        if self.run.trace:
            self._plant(subset, inherited)
        return subset

    def cheapest(self) -> dict[str, Subset]:
        """The open subsets of least bound, newest first."""
        least = self.open[-1].bound
        return {x.name: x for x in takewhile(lambda x: x.bound == least, reversed(self.open))}

    def take(self, subset: Subset) -> None:
        """A limit can stop the run only here, where every better tour is in an open subset."""
        self.run.raise_bound(float(self.open[-1].bound))
        self.run.tick()
        self._options += sum(len(tie.options) + 3 for tie in self.run.ties[self._ties :])
        self._ties = len(self.run.ties)
        if len(self.open) * self._bytes + 130 * self._options > MAX_MEGABYTES * 2**20:
            raise Stop(f"Stopped at the limit of {MAX_MEGABYTES} MB of subsets.")
        first = bisect_left(self.open, -subset.bound, key=lambda each: -each.bound)
        del self.open[self.open.index(subset, first)]
        self._mark(subset, state="branched")

    def finish(self, subset: Subset) -> None:
        """Two paths are left, and neither may close on itself, so two zeros join them."""
        self.incumbent = subset.bound
        self.run.offer(subtours([*subset.arcs, *subset.zeros()])[0])
        self.run.details["incumbents"].append(self.run.length)
        self._mark(subset, state="tour")

    def fathom(self) -> list[Subset]:
        """Drop the open subsets that cannot beat the incumbent."""
        dropped = [subset for subset in self.open if subset.bound >= self.incumbent]
        del self.open[: len(dropped)]
        for subset in dropped:
            self._mark(subset, state="discarded", remark="fathomed")
        return dropped

    # Narration

    def _plant(self, subset: Subset, inherited: Any) -> None:
        terms = (inherited, subset.bound - inherited) if subset.parent else map(sum, subset.less)
        rules, working = (subset.forced, subset.banned), " + ".join(map(number, terms))
        if subset.parent and len(working) > 9:  # A box in the tree is narrow.
            working = working[working.index(" + ") + 1 :]
        node = Node(subset.name, subset.parent, float(subset.bound), *rules, remark=working)
        self.tree[subset.name] = node
        if subset.bound == inf:
            self._mark(subset, state="empty", remark="empty")
        elif subset.bound >= self.incumbent:
            self._mark(subset, state="discarded", remark="fathomed")

    def _mark(self, subset: Subset, **changes: Any) -> None:
        if self.run.trace:
            self.tree[subset.name] = replace(self.tree[subset.name], **changes)

    def step(self, name: str, text: str, subset: Subset, *, kind: str = "", **marks: Any) -> Step:
        data = marks.pop("data", {})
        tableau = subset.tableau(self.run, **marks)
        arcs = [*subset.arcs, *map(subset.cell, tableau.assigned)]
        tree, bound = tuple(self.tree.values()), float(subset.bound)
        return Step(
            name,
            text,
            tableau,
            arcs,
            tree=tree,
            node=subset.name,
            bound=bound,
            data=data,
            kind=kind,
        )

    def verdict(self, subset: Subset) -> str:
        if subset.bound == inf:
            return " It holds no tour."
        beaten = subset.bound >= self.incumbent
        return f" That cannot beat the incumbent, {number(self.incumbent)}: fathom it." * beaten


# Narration


def margins(subset: Subset) -> dict[str, Any]:
    sides = zip(("row_scores", "column_scores"), subset.less, strict=True)
    return {side: {"less": minima} for side, minima in sides if any(minima)}


def bounded(run: Run, search: Search) -> Step:
    root = search.root
    text = (
        f"Every tour pays what was subtracted, so Y, the set of all tours, has the bound "
        f"{search.tree['Y'].remark} = {number(root.bound)}."
    )
    return search.step("Bound", text, root, kind="bound")


def taken_up(run: Run, search: Search, subset: Subset) -> Iterator[Step]:
    if subset.parent:
        text = f"{subset.name} has the least bound of the open subsets, {number(subset.bound)}."
        if not subset.forced:
            text += (
                f" Its matrix is that of {subset.parent}, with ∞ at {run.cell(subset.banned[0])}, "
                "reduced again. What that takes away is the penalty, which is in the bound already."
            )
        yield search.step(
            "Next subset",
            text,
            subset,
            kind="next subset",
            **({} if subset.forced else margins(subset)),
        )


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
    cell, tied = child.banned[0], greatest(scores)
    text = (
        f"The greatest penalty is {number(scores[cell])}, at {few(map(run.cell, tied), 4, 'zero')}. "
        f"{child.name} excludes {run.cell(cell)}, so its bound is {number(subset.bound)} + "
        f"{number(scores[cell])} = {number(child.bound)}.{search.verdict(child)}"
    )
    marks = {"cell_scores": scores, "pivots": [cell], "data": {"cell": cell}}
    return search.step("Exclude", text, subset, kind="exclude", **marks)


def included(run: Run, search: Search, subset: Subset, cell: Arc) -> Step:
    path = subset.path(cell)
    closing = path[-1], path[0]
    text = (
        f"Y({run.details['subsets']}) includes {run.cell(cell)}, so strike out its row and column. "
        f"Forbid {run.cell(closing)}, which would close {' → '.join(map(run.row, path))} into a "
        "subtour."
    )
    return search.step("Include", text, subset, kind="include", strike=cell, crossed=[closing])


def reduced_again(run: Run, search: Search, subset: Subset) -> Step:
    taken = sum(map(sum, subset.less))
    text = f"Reduce what is left. That takes away {number(taken)}"
    text = text if taken else "Every line that is left has a zero"
    text += f", so {subset.name} has the bound {number(subset.bound - taken)} + {number(taken)} = "
    text += f"{number(subset.bound)}."
    if subset.bound == inf:
        text = f"A line of {subset.name} has nothing left but ∞."
    return search.step(
        "Reduce", text + search.verdict(subset), subset, kind="reduce again", **margins(subset)
    )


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
    tours = [node for node in search.tree.values() if node.state == "tour"]
    return run.tour_step(
        "Done", text, kind="done", tree=tuple(search.tree.values()), node=tours[-1].name
    )
