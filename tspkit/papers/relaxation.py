"""The cheapest assignment in a subset.

A child keeps its parent's prices u and v, under which all but one of the parent's cells are still
right. One shortest augmenting path mends that one, so nothing is solved from scratch.
"""

from heapq import heappop, heappush
from math import inf

import numpy as np

from tspkit.core.assignment import NOBODY, best_assignment
from tspkit.core.costs import Arc, Matrix, decimal_places, is_integral
from tspkit.core.tours import total_cost
from tspkit.papers.subsets import Subset


class Relaxation:
    """The assignment problem of a square matrix, solved once, and then for any subset."""

    def __init__(self, costs: Matrix) -> None:
        self.costs = costs
        self.n = n = len(costs)
        self._whole = is_integral(costs)
        self._places = None if self._whole else decimal_places(costs)
        successor = best_assignment(costs)
        self.reduced = self._tidied(reduced_costs(costs, successor))
        self._rows: list[list[tuple[float, int]] | None] = [None] * n

        self.root = root = Subset(None, self._tidy(total_cost(costs, enumerate(successor))))
        root.successor, root.predecessor = successor, np.argsort(successor).tolist()
        root.u, root.v = [0.0] * n, [0.0] * n
        root.forced, root.banned = {}, {}
        root.solved = True

    def _tidy(self, value: float) -> float:
        """With costs in tenths, 0.1 + 0.2 must tie with 0.3, as it does on paper."""
        return value if self._places is None else round(value, self._places) + 0.0

    def _tidied(self, values: Matrix) -> Matrix:
        if self._places is None:
            return values
        return np.reshape([self._tidy(value) for value in values.ravel().tolist()], values.shape)

    def _without_noise(self, values: Matrix) -> Matrix:
        """Reduced costs, with zero for each one that is no more than a rounding error."""
        if self._whole:
            return values
        if self._places is not None:
            return self._tidied(values)
        return np.where(np.abs(values) <= 1e-14 * abs(self.root.cost), 0.0, values)

    def drop_arcs(self, ceiling: float) -> None:
        """Forget the arcs whose reduced cost alone lifts any assignment to the ceiling."""
        self.reduced[self.reduced >= ceiling - self.root.cost] = inf
        self._rows = [None] * self.n

    def row(self, i: int) -> list[tuple[float, int]]:
        """Row i's allowed cells as (reduced cost at the root, column), cheapest first."""
        cells = self._rows[i]
        if cells is None:
            columns = (self.reduced[i] < inf).nonzero()[0]
            cells = sorted(zip(self.reduced[i, columns].tolist(), columns.tolist(), strict=True))
            self._rows[i] = cells
        return cells

    def solve(self, subset: Subset, ceiling: float = inf) -> bool:
        """Find the subset's cheapest assignment. False if it has none below the ceiling."""
        if not self._start_from_parent(subset):
            return False
        while subset.cost < ceiling and NOBODY in subset.successor:
            row = subset.successor.index(NOBODY)
            subset.cost += self._augment(subset, row, room=ceiling - subset.cost)
        subset.cost = self._tidy(subset.cost)
        subset.solved = True
        return subset.cost < ceiling and NOBODY not in subset.successor

    def _start_from_parent(self, subset: Subset) -> bool:
        """Copy the parent's assignment, and unassign the rows that break the subset's new rules.

        Returns False if the rules contradict each other.
        """
        parent = subset.parent
        assert parent is not None
        subset.successor = successor = parent.successor[:]
        subset.predecessor = predecessor = parent.predecessor[:]
        subset.u, subset.v, subset.cost = parent.u[:], parent.v[:], parent.cost
        subset.forced, subset.banned = dict(parent.forced), dict(parent.banned)
        forced, banned = subset.new_rules()
        for i, j in banned:
            subset.banned[i] = (*subset.banned.get(i, ()), j)
            if successor[i] == j:
                successor[i] = predecessor[j] = NOBODY
        for i, j in forced:
            if successor[i] != j:
                if i in subset.forced or j in subset.forced.values():
                    return False
                subset.cost += self.reduced.item(i, j) - subset.u[i] - subset.v[j]
                if successor[i] != NOBODY:
                    predecessor[successor[i]] = NOBODY
                if predecessor[j] != NOBODY:
                    successor[predecessor[j]] = NOBODY
                successor[i], predecessor[j] = j, i
            subset.forced[i] = j
        return True

    def _augment(self, subset: Subset, start: int, room: float) -> float:
        """Give row `start` a column by the cheapest chain of swaps, and return the extra cost.

        The chain is found by Dijkstra's shortest paths. If it costs `room` or more, the answer is inf.
        """
        successor, predecessor, u, v = subset.successor, subset.predecessor, subset.u, subset.v
        distance = [inf] * self.n  # To each column. It is -inf once the column is out of play.
        for j in subset.forced.values():
            distance[j] = -inf
        reached_from: dict[int, int] = {}
        queue: list[tuple[float, int]] = []
        visited = []
        best, free_column = room, NOBODY
        i, so_far = start, 0.0
        while True:
            # See which columns are nearer by way of row i.
            base, banned = so_far - u[i], subset.banned.get(i, ())
            for cost, j in self._rows[i] or self.row(i):
                cost += base
                if cost >= best:  # The row is sorted and no v is positive, so the rest are worse.
                    break
                cost -= v[j]
                if cost < distance[j] and cost < best and j not in banned:
                    distance[j], reached_from[j] = cost, i
                    if predecessor[j] == NOBODY:
                        best, free_column = cost, j
                    else:
                        heappush(queue, (cost, j))
            # Go on from the row that holds the nearest column. Outdated entries are skipped.
            while queue and queue[0][0] > distance[queue[0][1]]:
                heappop(queue)
            if not queue or queue[0][0] >= best:
                break
            so_far, j = heappop(queue)
            distance[j] = -inf
            visited.append((so_far, j))
            i = predecessor[j]
        if free_column == NOBODY:
            return inf

        # Move the prices so that the chain's cells are zero, and then make its swaps.
        u[start] += best
        for so_far, j in visited:
            v[j] -= best - so_far
            u[predecessor[j]] += best - so_far
        j = free_column
        while j != NOBODY:
            i = reached_from[j]
            given_up = successor[i]
            successor[i], predecessor[j] = j, i
            j = given_up
        return best

    def thetas(self, subset: Subset, arcs: list[Arc]) -> list[float]:
        """θ of each assigned arc: the least other entry in its row, plus that in its column."""
        rows, columns = [i for i, _ in arcs], [j for _, j in arcs]
        u, v = np.array(subset.u), np.array(subset.v)
        row_prices, column_prices = u[rows], v[columns]
        # A price of -inf makes every entry of a forced row or column inf, so it is never the least.
        u[list(subset.forced)] = -inf
        v[list(subset.forced.values())] = -inf

        # Line k of `across` is arc k's row, and line k of `down` is its column.
        across = self.reduced[rows] - v
        down = self.reduced.T[columns] - u
        each = np.arange(len(arcs))
        across[each, columns] = down[each, rows] = inf  # The arc itself does not count.
        line_of_row = {i: k for k, i in enumerate(rows)}
        line_of_column = {j: k for k, j in enumerate(columns)}
        for i, banned in subset.banned.items():
            for j in banned:
                if i in line_of_row:
                    across[line_of_row[i], j] = inf
                if j in line_of_column:
                    down[line_of_column[j], i] = inf
        thetas = across.min(axis=1) - row_prices + down.min(axis=1) - column_prices
        return list(self._without_noise(np.maximum(thetas, 0)).tolist())

    def priced(self, subset: Subset) -> Matrix:
        """The costs less the subset's prices, with inf for each arc that it bans."""
        cells = self.reduced - np.array(subset.u)[:, None] - np.array(subset.v)
        for i, banned in subset.banned.items():
            for j in banned:
                cells[i, j] = inf
        return cells

    def taken_from_parent(self, subset: Subset) -> tuple[list[float | None], list[float | None]]:
        """What each row and each column of the parent's matrix has lost. A forced line has None."""
        parent = subset.parent
        assert parent is not None
        from_rows = self._without_noise(np.subtract(subset.u, parent.u)).tolist()
        from_columns = self._without_noise(np.subtract(subset.v, parent.v)).tolist()
        for i, j in subset.forced.items():
            from_rows[i] = from_columns[j] = None
        return from_rows, from_columns

    def matrix(self, subset: Subset) -> Matrix:
        """The subset's reduced cost matrix, to show. Its forced rows and columns are left blank."""
        cells = self._without_noise(self.priced(subset))
        rows, columns = list(subset.forced), list(subset.forced.values())
        cells[rows, :] = cells[:, columns] = np.nan
        cells[rows, columns] = 0
        return cells


def reduced_costs(costs: Matrix, successor: list[int]) -> Matrix:
    """Costs less row and column prices: zero on a best assignment, and nowhere negative.

    The column prices are shortest distances, by Bellman and Ford from the reduced rows.
    """
    n = len(costs)
    columns = np.array(successor)
    assigned = costs[np.arange(n), columns]
    reduced = costs - assigned[:, None]
    prices = (costs - costs.min(axis=1)[:, None]).min(axis=0)
    noise = 0.0 if (assigned == np.rint(assigned)).all() else 1e-15 * np.abs(assigned).max()
    rows = np.arange(n)  # Those whose column's price has just fallen, and may pull others down.
    for _ in range(n):
        lowered = (reduced[rows] + prices[columns[rows], None]).min(axis=0)
        rows = (lowered < prices - noise)[columns].nonzero()[0]
        np.minimum(prices, lowered, out=prices)
        if not rows.size:
            break
    reduced += prices[columns, None]
    reduced -= prices
    return np.maximum(reduced, 0, out=reduced)
