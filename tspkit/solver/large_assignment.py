"""The Hungarian method for matrices that are too large to follow."""

from tspkit.core.assignment import best_assignment
from tspkit.core.reduction import regrets
from tspkit.core.run import Run, Steps
from tspkit.papers.hungarian import hungarian

PENCIL_ROWS = 100  # Past this, an untraced run takes a quicker form of the same method.


def hungarian_of_any_size(run: Run) -> Steps[None]:
    """Use the pencil method if the matrix is small or the steps are wanted, and else a quick one."""
    if max(run.costs.shape) <= PENCIL_ROWS or run.trace:
        yield from hungarian(run)
        return
    costs = regrets(run.costs) if run.maximize else run.costs
    rows, columns = costs.shape
    if rows <= columns:
        run.arcs = list(enumerate(best_assignment(costs)))
    else:  # There are too few columns for every row to have one, so give each column a row.
        row_of_column = best_assignment(costs.T)
        run.arcs = sorted((row, column) for column, row in enumerate(row_of_column))
