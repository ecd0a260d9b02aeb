"""Every assignment, cheapest first."""

from collections.abc import Iterator
from typing import Any

from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.reduction import balanced
from tspkit.core.results import Assignment
from tspkit.core.run import Run, Stop
from tspkit.core.tours import total_cost
from tspkit.files.load import table_from
from tspkit.papers.relaxation import Relaxation
from tspkit.solver.lazy import LazyFrontier


def rank_assignments(matrix: Any) -> Iterator[Assignment]:
    """Every assignment, cheapest first, each found only when it is asked for.

    The matrix may be rectangular. A Problem's diagonal is forbidden; a bare matrix's is not.
    Raises InfeasibleError if there is no assignment at all.

    >>> [each.cost for each in rank_assignments([[1, 2], [4, 3]])]
    [4.0, 6.0]
    """
    return _ranked(Run(table_from(matrix), goal="assignment"))


def _ranked(run: Run) -> Iterator[Assignment]:
    """Take the cheapest subset, yield its assignment, and split up the rest of it, over and over."""
    # An oblong matrix is made square by dummy rows, so one with too many rows is flipped first.
    # Dummies are never branched on, so no assignment comes up twice.
    flipped = run.n > run.costs.shape[1]
    costs = run.costs.T if flipped else run.costs
    if not (costs < float("inf")).any():
        raise InfeasibleError("No assignment exists: every cell is forbidden.")
    frontier = LazyFrontier(run, Relaxation(balanced(costs)))
    try:
        while subset := frontier.pop():
            pairs = list(enumerate(subset.successor[: len(costs)]))
            cost = total_cost(costs, pairs)
            yield Assignment(
                method="ranking",
                pairs=sorted((j, i) for i, j in pairs) if flipped else pairs,
                cost=cost,
                status="optimal" if subset.cost == frontier.relaxation.root.cost else "feasible",
                problem=run.problem,
                table=run.table,
            )
            frontier.partition(subset, rows=len(costs))
    except Stop as limit:
        raise InputError(f"Too many assignments were asked for. {limit}") from None
