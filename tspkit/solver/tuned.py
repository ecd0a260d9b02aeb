"""The two searches of 1962, `tuned` with later ideas once there are too many cities to follow.

They patch subtours to get a tour early, drop the arcs that cannot beat it, and solve subsets lazily.
"""

from collections.abc import Sequence
from math import inf

from tspkit.core.costs import Arc
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import number
from tspkit.papers import branch_and_bound as paper
from tspkit.papers.frontier import Frontier, stage
from tspkit.papers.ranking import partitioned
from tspkit.papers.ranking import ranking as plain_ranking
from tspkit.papers.relaxation import Relaxation
from tspkit.solver.lazy import LazyFrontier
from tspkit.solver.patching import patch_again, start_from_patching

PLAIN_CITIES = 12  # Up to here the searches run as printed.


def ranking(run: Run, *, tuned: bool | None = None) -> Steps[None]:
    if not _is_tuned(run, tuned):
        yield from plain_ranking(run)
        return
    frontier = LazyFrontier(run, Relaxation(run.costs))
    yield from start_from_patching(run, frontier.relaxation)
    for subset in frontier.cheapest_first():
        yield from run.tell(stage, frontier, subset, "A")
        if len(subset.loops) > 1:
            children = frontier.partition(subset, rows=run.n)
            yield from run.tell(partitioned, frontier, subset, children)
    yield from run.tell(nothing_cheaper, frontier)


def branch_and_bound(
    run: Run, *, order: Sequence[Arc] = (), symmetry: bool = True, tuned: bool | None = None
) -> Steps[None]:
    if not _is_tuned(run, tuned):
        yield from paper.branch_and_bound(run, order, symmetry=symmetry)
        return
    relaxation = Relaxation(run.costs)
    yield from start_from_patching(run, relaxation)
    yield from search(run, relaxation, ranks=paper.ranks_of(order, run.n), symmetry=symmetry)


def _is_tuned(run: Run, wanted: bool | None) -> bool:
    """The caller's wish, or else whether there are too many cities to follow by hand."""
    return run.n > PLAIN_CITIES if wanted is None else wanted


def search(
    run: Run,
    relaxation: Relaxation,
    *,
    ranks: paper.Ranks,
    symmetry: bool,
    most_subsets: float = inf,
) -> Steps[None]:
    """The paper's branch and bound, which also patches each assignment that it meets into a tour.

    It ends with a proof, or gives up once it has solved `most_subsets`. `ranks` and `symmetry` say
    how to branch, as in papers/branch_and_bound.py.
    """
    frontier = LazyFrontier(run, relaxation)
    for subset in frontier.cheapest_first():
        yield from run.tell(stage, frontier, subset, "B")
        has_subtours = len(subset.loops) > 1
        if has_subtours:
            if subset is not relaxation.root:  # The caller has patched the root already.
                yield from patch_again(run, relaxation, subset)
            yield from paper.branch(run, frontier, subset, ranks, symmetry=symmetry)
            if frontier.solved >= most_subsets:
                return
    yield from run.tell(nothing_cheaper, frontier)


def nothing_cheaper(run: Run, frontier: Frontier) -> list[Step]:
    """The last step of a search whose best tour came from patching, and so is not in the tree."""
    tree = tuple(frontier.tree.values())
    if any(node.state == "tour" for node in tree):
        return []
    text = (
        f"No open subset is cheaper than {number(run.length)}, the tour in hand, so "
        f"{run.route(run.tour or [])} is optimal."
    )
    return [run.tour_step("Done", text, kind="done", tree=tree)]
