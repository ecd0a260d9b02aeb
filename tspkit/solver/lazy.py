"""A frontier on which a subset waits under its bound, and is solved only if it reaches the front."""

from math import ceil, inf

import numpy as np

from tspkit.core.costs import Arc
from tspkit.papers.frontier import Frontier
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset

DETOUR_ROWS = 150  # Past this, exact bounds cost more than the solves that they save.


class LazyFrontier(Frontier):
    def receive(self, subset: Subset) -> None:
        """Queue a subset unsolved, or close it if its bound cannot beat the best tour."""
        if subset.cost < self.run.ceiling:
            self.enter(subset)
        else:
            self.close(subset)

    def solve(self, subset: Subset) -> None:
        """Look for its assignment up to a horizon. If there is none, the horizon is its new bound."""
        horizon = self._horizon(subset)
        if not self.solved_below(subset, horizon):
            subset.forget_solution()
            subset.cost = horizon
            self.receive(subset)

    def _horizon(self, subset: Subset) -> float:
        """The cost at which to give up looking for this subset's assignment, for now.

        Most subsets never reach the front again, so we look only a stride past the present bound.
        The stride is how far the subset has already risen above its parent, so it doubles with each
        failure. It is at least a sixth of the gap between the root and the best tour.
        """
        ceiling = self.run.ceiling
        if ceiling == inf:
            return ceiling
        assert subset.parent is not None
        gap = ceiling - self.relaxation.root.cost
        stride = max(subset.cost - subset.parent.cost, gap / 6)
        horizon = subset.cost + (ceil(stride) if self.run.integral else stride)
        return horizon if subset.cost < horizon < ceiling else ceiling

    def partition(self, subset: Subset, rows: int) -> list[Subset]:
        """Split a subset as ranking does, but give each child a bound in place of solving it.

        Only the first so many `rows` are branched on. Any others are dummies.
        """
        relaxation = self.relaxation
        arcs = subset.free_arcs(range(rows))
        if not arcs:
            return []
        # The cells that are cheapest to lose go last, where the subsets are small.
        scored = sorted(zip(relaxation.thetas(subset, arcs), arcs, strict=True), reverse=True)
        arcs = [arc for _, arc in scored]
        # A child costs more than its parent by the detour round its lost arc, which is at least θ.
        free_rows = relaxation.n - len(subset.forced)
        if free_rows <= DETOUR_ROWS:
            dummy_arcs = subset.free_arcs(range(rows, relaxation.n))
            extra = detours(relaxation, subset, arcs + dummy_arcs)
        else:
            extra = [theta for theta, _ in scored]
        # With no dummies, an assignment that keeps all the other cells must keep the last one too.
        # So the child that would lose the last cell is empty, and is not made.
        cells = tuple(arcs[:-1] if rows == relaxation.n else arcs)
        children = [Subset(subset, subset.cost + extra[k], cells, k) for k in range(len(cells))]
        self.add(children)
        return children


def detours(relaxation: Relaxation, subset: Subset, arcs: list[Arc]) -> list[float]:
    """For each free arc, the extra cost of losing it while those listed before it stay.

    If a row gives up its column, it must take another row's column. That row must then take a third
    row's, and so on until some row takes the column that was given up. So the extra cost is that of
    the cheapest such cycle, and it may pass only through rows that are listed later.

    `moves[a, b]` starts as the cost for the a-th row to take the b-th row's column. Floyd and
    Warshall's method then lets paths pass through each row in turn, from the last to the first.
    That leaves each row's cheapest cycle on the diagonal.
    """
    rows, columns = [i for i, _ in arcs], [j for _, j in arcs]
    moves = relaxation.priced(subset)[rows][:, columns]
    np.fill_diagonal(moves, inf)
    for k in range(len(arcs) - 1, 0, -1):
        earlier = moves[:k, :k]
        np.minimum(earlier, moves[:k, k, None] + moves[k, :k], out=earlier)
    return list(np.maximum(moves.diagonal(), 0).tolist())
