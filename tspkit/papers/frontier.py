"""The subsets that are still open, cheapest first, and the tree that they form."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import heappop, heappush
from math import inf
from typing import Any

from tspkit.core.assignment import NOBODY
from tspkit.core.run import Run, Stop
from tspkit.core.steps import Node, Step
from tspkit.core.text import listing, number
from tspkit.core.tours import cycles
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset

MAX_MEGABYTES = 400
# These are rough sizes in memory, by which a search knows when it has reached that limit.
BYTES_PER_SUBSET = 320
BYTES_PER_SOLUTION = 1500  # A subset grows by this much when it is solved,
BYTES_PER_CITY_OR_RULE = 64  # and by this much for each of its cities and rules.

MOST_WRITTEN_CITIES = 12  # Past this, nobody would write out each subset's matrix.


class Frontier:
    """A queue of subsets. It starts with all assignments, and solves each subset as it is added."""

    def __init__(self, run: Run, relaxation: Relaxation) -> None:
        self.run, self.relaxation = run, relaxation
        self.count = 0  # Subsets made.
        self.solved = 0  # Subsets whose cheapest assignment was looked for.
        self.stages: list[float] = []  # The cost of each subset that was taken from the queue.
        self.tree: dict[str, Node] = {}  # Kept only while tracing.
        self._bytes = 0  # A rough measure of the memory in use.
        self._queue: list[tuple[float, float, int, Subset]] = []
        self.enter(relaxation.root)

    def cheapest_first(self) -> Iterator[Subset]:
        """Each subset in turn, up to the first whose cheapest assignment is a tour."""
        self.run.details["stages"] = self.stages
        while subset := self.pop():
            self.stages.append(subset.cost)
            self.run.raise_bound(subset.cost)
            if len(subset.loops) == 1:
                self.run.offer(subset.loops[0])
            yield subset
        self.run.exhausted()
        self.run.details["solved"] = self.solved + 1

    def add(self, subsets: list[Subset]) -> None:
        """Number these new subsets, and put each in the queue unless it turns out to be useless."""
        self._bytes += BYTES_PER_SUBSET * len(subsets)
        for subset in subsets:
            self.count += 1
            subset.number = self.count
            self.receive(subset)

    def receive(self, subset: Subset) -> None:
        """The paper solves a new subset at once. The tuned searches put that off."""
        self.solve(subset)

    def pop(self) -> Subset | None:
        """The cheapest open subset, solved; None when none can beat the tour in hand."""
        while self._queue and self._queue[0][0] < self.run.ceiling:
            self.run.tick()
            if self._bytes > MAX_MEGABYTES * 2**20:
                raise Stop(f"Stopped at the limit of {MAX_MEGABYTES} MB of subsets.")
            subset = heappop(self._queue)[-1]
            if subset.solved:
                return subset
            self.solve(subset)
        return None

    def solve(self, subset: Subset) -> None:
        if not self.solved_below(subset, self.run.ceiling):
            self.close(subset)

    def solved_below(self, subset: Subset, ceiling: float) -> bool:
        """Enter the subset if it has an assignment that costs less than this."""
        self.solved += 1
        found = self.relaxation.solve(subset, ceiling)
        if found:
            cities_and_rules = self.relaxation.n + len(subset.forced) + len(subset.banned)
            self._bytes += BYTES_PER_SOLUTION + BYTES_PER_CITY_OR_RULE * cities_and_rules
            self.enter(subset)
        return found

    def enter(self, subset: Subset) -> None:
        """Put a subset in the queue, which gives out the cheapest first.

        Of equally cheap subsets, the one that is nearest to an answer comes out first. If that
        ties too, the newest does.
        """
        work_left: float
        if self.run.goal == "assignment":  # Any solved subset holds an answer.
            work_left = 0 if subset.solved else 1
        elif subset.solved:  # The fewer its loops, the nearer it is to a tour.
            subset.loops = cycles(subset.successor)
            work_left = len(subset.loops)
        else:  # Its loops are not known yet. We guess that it does a little better than its parent.
            assert subset.parent is not None
            work_left = len(subset.parent.loops) - 0.5
        heappush(self._queue, (subset.cost, work_left, -subset.number, subset))
        if self.run.trace:
            remark = "" if subset.solved else "or more"
            self._plant(subset, subset.cost, "open", remark)

    def close(self, subset: Subset) -> None:
        """Drop a subset that has no assignment, or none that beats the tour in hand."""
        if self.run.trace:
            self._plant(subset, None, "empty", "empty" if self.run.length == inf else "no better")

    # Narration

    def _plant(self, subset: Subset, bound: float | None, state: Any, remark: str) -> None:
        """Put a subset in the tree, or bring its node up to date."""
        parent = subset.parent.name if subset.parent else None
        forced, banned = subset.new_rules()
        self.tree[subset.name] = Node(subset.name, parent, bound, forced, banned, state, remark)

    def outcome(self, subset: Subset) -> str:
        """What became of a new subset, for a step's text."""
        node = self.tree[subset.name]
        if node.bound is None:
            return f"{node.name} is {node.remark}"
        return f"{node.name} costs {number(node.bound)} {node.remark}".rstrip()

    def solutions(self, children: list[Subset]) -> dict[str, Step]:
        """A picture of each new subset that has been solved, by name, for a written solution."""
        if self.relaxation.n > MOST_WRITTEN_CITIES:
            return {}
        solved = [child for child in children if child.solved and NOBODY not in child.successor]
        return {child.name: self._solution(child) for child in solved}

    def _solution(self, child: Subset) -> Step:
        """Make a step that shows a child's matrix, with what each line has lost since its parent's."""
        from_rows, from_columns = self.relaxation.taken_from_parent(child)
        margins = {"row_scores": {"less": from_rows}, "column_scores": {"less": from_columns}}
        return self.step(child.name, "", child, kind="solution", **margins)

    def step(self, name: str, text: str, subset: Subset, **marks: Any) -> Step:
        """A step that shows a solved subset: its reduced matrix, its arcs and its place."""
        return self.run.step(
            name,
            text,
            self.relaxation.matrix(subset),
            assigned=list(enumerate(subset.successor)),
            crossed=[(i, j) for i, banned in subset.banned.items() for j in banned],
            struck_rows=list(subset.forced),
            struck_columns=list(subset.forced.values()),
            tree=tuple(self.tree.values()),
            node=subset.name,
            bound=subset.cost,
            **marks,
        )


def stage(run: Run, frontier: Frontier, subset: Subset, letter: str) -> Step:
    """The next of the paper's A(0), A(1), ... or B(0), B(1), ..."""
    name = f"{letter}({len(frontier.stages) - 1})"
    is_tour = len(subset.loops) == 1
    node = frontier.tree[subset.name]
    frontier.tree[node.name] = replace(node, state="tour" if is_tour else "branched", remark=name)
    loops = listing(map(run.route, subset.loops))
    text = f"The cheapest open subset is {subset.name}, so {name} costs {number(subset.cost)}. "
    if is_tour:
        text += f"It is the tour {loops}.{PROOFS[letter]}"
    else:
        text += f"Its subtours are {loops}."
    return frontier.step(name, text, subset, kind="stage", data={"cost": subset.cost})


PROOFS = {
    "A": " Nothing cheaper was a tour, so it is optimal.",
    "B": " No open subset is cheaper: it is optimal.",
}
