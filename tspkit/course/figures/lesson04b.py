"""The work that the two forms of branch and bound take, counted as with a pencil."""

from collections.abc import Iterator

import numpy as np

from tspkit import InfeasibleError, Problem, assign, solve
from tspkit.core.costs import Matrix
from tspkit.core.run import Run
from tspkit.core.table import Table
from tspkit.papers.branch_and_bound import branch
from tspkit.papers.frontier import Frontier
from tspkit.papers.relaxation import Relaxation


def pencil_work(problem: Problem) -> dict[str, int]:
    """The subsets that each method makes, and the Hungarian adjustments that those of 1962 need.

    Every subset of either method is also reduced, once at most.
    """
    needed = [adjustments(matrix) for matrix in matrices_of_1962(problem)]
    subsets = solve(problem, "little").details["subsets"]
    return {"1963 subsets": subsets, "1962 subsets": len(needed), "1962 adjustments": sum(needed)}


def matrices_of_1962(problem: Problem) -> Iterator[Matrix]:
    """Where a pencil starts on each subset: its parent's reduced matrix, under the new rules."""
    run = Run(problem, trace=True)
    frontier = Frontier(run, Relaxation(problem.costs))
    yield problem.costs
    for subset in frontier.cheapest_first():
        if len(subset.loops) > 1:
            known = frontier.count
            list(branch(run, frontier, subset, {}, symmetry=True))
            for k in range(known + 1, frontier.count + 1):
                child, matrix = frontier.tree[f"Y({k})"], frontier.relaxation.matrix(subset)
                for arc in child.banned:
                    matrix[arc] = np.inf
                forced = subset.forced | dict(child.forced)
                yield np.delete(np.delete(matrix, list(forced), 0), list(forced.values()), 1)


def adjustments(matrix: Matrix) -> int:
    """How often the Hungarian method must cover and adjust, or 0 for an empty subset."""
    try:
        return sum(step.name == "Adjust" for step in assign(Table(matrix), trace=True).steps)
    except InfeasibleError:
        return 0
