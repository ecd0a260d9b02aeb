"""Murty, Karel and Little (1962): list the assignments, cheapest first, until one is a tour.

Lesson 03 explains it. The `Frontier` holds the open subsets, and the `Relaxation` finds the
cheapest assignment in each.
"""

from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing
from tspkit.papers.frontier import Frontier, stage
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset


def ranking(run: Run) -> Steps[None]:
    """List the assignments A(0), A(1), ... as far as the first tour, which is optimal.

    The paper leaves the order of equally cheap subsets open. Our choice is to take first the one
    whose cheapest assignment has the fewest loops.
    """
    frontier = Frontier(run, Relaxation(run.costs))
    for subset in frontier.cheapest_first():  # This ends after the first tour.
        yield from run.tell(stage, frontier, subset, "A")
        if len(subset.loops) > 1:
            children = partition(subset)
            frontier.add(children)
            yield from run.tell(partitioned, frontier, subset, children)


def partition(subset: Subset) -> list[Subset]:
    """Split a subset into children that hold all its assignments except the cheapest.

    Take the cells of the cheapest assignment that are not forced already. Child k forces the
    first k of them, and bans the next. The last cell gets no child, because an assignment that
    has all the other cells must have that one too.
    """
    every_row = range(len(subset.successor))
    free_cells = subset.free_arcs(every_row)
    cells = tuple(free_cells[:-1])
    return [Subset(subset, subset.cost, cells, k) for k in range(len(cells))]


# Narration


def partitioned(run: Run, frontier: Frontier, subset: Subset, children: list[Subset]) -> Step:
    if children:
        outcomes = listing(map(frontier.outcome, children))
        cells = children[0].arcs  # Every child holds the whole list of cells.
    else:
        outcomes = "none is left"
        cells = ()
    rank = len(frontier.stages) - 1
    text = (
        f"Split {subset.name}, leaving out A({rank}). Each new subset bans one yellow cell, and "
        f"forces the earlier ones: {outcomes}."
    )
    data = {"solutions": frontier.solutions(children)}
    return frontier.step("Partition", text, subset, kind="partition", pivots=cells, data=data)
