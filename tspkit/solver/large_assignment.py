"""The Hungarian method for matrices that are too large to follow."""

from tspkit.core.assignment import best_assignment
from tspkit.core.reduction import regrets
from tspkit.core.run import Run, Steps
from tspkit.papers.hungarian import hungarian

PENCIL_ROWS = 100  # Past this, an untraced run takes a quicker form of the same method.


def hungarian_of_any_size(run: Run) -> Steps[None]:
    if max(run.costs.shape) <= PENCIL_ROWS or run.trace:
        yield from hungarian(run)
        return
    costs = regrets(run.costs) if run.maximize else run.costs
    flipped = len(costs) > costs.shape[1]
    pairs = enumerate(best_assignment(costs.T if flipped else costs))
    run.arcs = sorted((j, i) if flipped else (i, j) for i, j in pairs)
