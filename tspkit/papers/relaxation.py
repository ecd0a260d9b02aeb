"""The cheapest assignment in a subset.

Each row i has a price u[i], and each column j a price v[j]. A cell's reduced cost is its cost less
those two prices. An assignment is the cheapest if its own reduced costs are zero and no other is
negative, as at the end of the Hungarian method.

Only the root, the set of all assignments, is solved from scratch. A child starts with its parent's
prices and assignment, less the cell that it bans. That leaves one row with no column, and the
cheapest chain of swaps gives it one.
"""

from heapq import heappop, heappush
from math import inf

import numpy as np

from tspkit.core.assignment import NOBODY, best_assignment
from tspkit.core.costs import Arc, Matrix, decimal_places, is_integral
from tspkit.core.run import FLOAT_ERROR
from tspkit.core.tours import total_cost
from tspkit.papers.subsets import Subset


class Relaxation:
    """The assignment problem of a square matrix, solved once, and then for any subset."""

    def __init__(self, costs: Matrix) -> None:
        self.costs = costs
        self.n = len(costs)
        self._whole = is_integral(costs)
        self._places = None if self._whole else decimal_places(costs)  # None means: do not round.
        successor = best_assignment(costs)
        self.reduced = self._all_rounded(reduced_costs(costs, successor))
        self._rows: list[list[tuple[float, int]] | None] = [None] * self.n  # `row` fills these in.
        self.root = self._solved_root(successor)

    def _solved_root(self, successor: list[int]) -> Subset:
        """Make the subset that has no rules, given the cheapest of all the assignments."""
        cost = self._rounded(total_cost(self.costs, enumerate(successor)))
        root = Subset(parent=None, cost=cost)
        root.successor = successor
        root.predecessor = np.argsort(successor).tolist()  # This lists the rows by their columns.
        # The root's prices have been taken out of `self.reduced` already.
        root.u = [0.0] * self.n
        root.v = [0.0] * self.n
        root.forced = {}
        root.banned = {}
        root.solved = True
        return root

    def _rounded(self, value: float) -> float:
        """Round to the costs' own decimal places, so that 0.1 + 0.2 ties with 0.3, as on paper."""
        if self._places is None:
            return value
        return round(value, self._places) + 0.0  # Adding 0.0 turns -0.0 into 0.0.

    def _all_rounded(self, values: Matrix) -> Matrix:
        if self._places is None:
            return values
        rounded = [self._rounded(value) for value in values.ravel().tolist()]
        return np.reshape(rounded, values.shape)

    def _without_noise(self, values: Matrix) -> Matrix:
        """Reduced costs, with zero for each one that is no more than a rounding error."""
        if self._whole:
            return values
        if self._places is not None:
            return self._all_rounded(values)
        noise = FLOAT_ERROR * abs(self.root.cost)
        return np.where(np.abs(values) <= noise, 0.0, values)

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
        subset.cost = self._rounded(subset.cost)
        subset.solved = True
        return subset.cost < ceiling and NOBODY not in subset.successor

    def _start_from_parent(self, subset: Subset) -> bool:
        """Copy the parent's solution, and unassign the rows that break the subset's new rules.

        Returns False if the rules contradict each other.
        """
        parent = subset.parent
        assert parent is not None
        subset.cost = parent.cost
        subset.successor = successor = parent.successor[:]
        subset.predecessor = predecessor = parent.predecessor[:]
        subset.u, subset.v = parent.u[:], parent.v[:]
        subset.forced, subset.banned = dict(parent.forced), dict(parent.banned)

        forced, banned = subset.new_rules()
        for i, j in banned:
            subset.banned[i] = (*subset.banned.get(i, ()), j)
            if successor[i] == j:
                successor[i] = predecessor[j] = NOBODY
        for i, j in forced:
            if successor[i] != j:
                if i in subset.forced or j in subset.forced.values():
                    return False  # An earlier rule forces another cell in this row or column.
                self._assign(subset, i, j)
            subset.forced[i] = j
        return True

    def _assign(self, subset: Subset, i: int, j: int) -> None:
        """Give column j to row i, and pay that cell's reduced cost. Their old partners go free."""
        subset.cost += self.reduced.item(i, j) - subset.u[i] - subset.v[j]
        old_column, old_row = subset.successor[i], subset.predecessor[j]
        if old_column != NOBODY:
            subset.predecessor[old_column] = NOBODY
        if old_row != NOBODY:
            subset.successor[old_row] = NOBODY
        subset.successor[i] = j
        subset.predecessor[j] = i

    def _augment(self, subset: Subset, start: int, room: float) -> float:
        """Give row `start` a column by the cheapest chain of swaps, and return the extra cost.

        In a chain, `start` takes a column from another row, which takes one from a third, and so on
        until a row takes a free column. If every chain costs `room` or more, the answer is inf.
        """
        extra, free_column, reached_from, visited = self._cheapest_chain(subset, start, room)
        if free_column == NOBODY:
            return inf
        successor, predecessor, u, v = subset.successor, subset.predecessor, subset.u, subset.v

        # Move the prices so that every cell of the chain is zero, and no cell is negative.
        u[start] += extra
        for distance, column in visited:
            v[column] -= extra - distance
            u[predecessor[column]] += extra - distance

        # Walk back along the chain. Each row takes its new column, and gives up its old one.
        column = free_column
        while column != NOBODY:
            row = reached_from[column]
            given_up = successor[row]
            successor[row], predecessor[column] = column, row
            column = given_up
        return extra

    def _cheapest_chain(
        self, subset: Subset, start: int, room: float
    ) -> tuple[float, int, dict[int, int], list[tuple[float, int]]]:
        """Visit the columns, nearest first, until a free one is nearest. This is Dijkstra's method.

        A column's distance is the reduced cost of the cheapest chain from row `start` to it.

        Returns the free column's distance, that column, the row from which each column was reached,
        and the (distance, column) of each visit. The column is NOBODY if none is nearer than `room`.
        """
        predecessor, u, v = subset.predecessor, subset.u, subset.v
        # A column that is forced or visited has the distance -inf, so that no chain improves on it.
        distance = [inf] * self.n
        for column in subset.forced.values():
            distance[column] = -inf
        reached_from: dict[int, int] = {}
        queue: list[tuple[float, int]] = []  # The (distance, column) of each column to be visited.
        visited: list[tuple[float, int]] = []
        to_beat, free_column = room, NOBODY
        row, so_far = start, 0.0
        while True:
            # See which columns are nearer by way of this row.
            up_to_row = so_far - u[row]
            banned = subset.banned.get(row, ())
            for cost, column in self._rows[row] or self.row(row):  # The cache saves a call.
                chain_cost = cost + up_to_row
                if chain_cost >= to_beat:
                    break  # The row is sorted and no v is positive, so its other cells are worse.
                chain_cost -= v[column]
                if chain_cost < distance[column] and chain_cost < to_beat and column not in banned:
                    distance[column], reached_from[column] = chain_cost, row
                    if predecessor[column] == NOBODY:
                        to_beat, free_column = chain_cost, column
                    else:
                        heappush(queue, (chain_cost, column))

            # Visit the nearest column, and go on from the row that holds it.
            while queue:
                so_far, column = heappop(queue)
                if so_far <= distance[column]:  # Otherwise a cheaper chain has outdated this entry.
                    break
            else:  # No column is left to visit.
                so_far = inf
            if so_far >= to_beat:
                return to_beat, free_column, reached_from, visited
            distance[column] = -inf
            visited.append((so_far, column))
            row = predecessor[column]

    def thetas(self, subset: Subset, arcs: list[Arc]) -> list[float]:
        """θ of each assigned arc: the least other entry in its row, plus that in its column."""
        rows, columns = [i for i, _ in arcs], [j for _, j in arcs]
        u, v = np.array(subset.u), np.array(subset.v)
        row_prices, column_prices = u[rows], v[columns]
        # A price of -inf makes every entry of a forced row or column inf, so it is never the least.
        u[list(subset.forced)] = -inf
        v[list(subset.forced.values())] = -inf

        # Line k of `across` is arc k's row, and line k of `down` is its column. A line's own price
        # is the same all along it, so we subtract that at the end, from its least entry alone.
        across = self.reduced[rows] - v
        down = self.reduced.T[columns] - u

        # Neither the arc itself nor a banned cell counts as another entry.
        lines = np.arange(len(arcs))
        across[lines, columns] = inf
        down[lines, rows] = inf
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
    """Subtract prices that make the best assignment, `successor`, zero and leave no cell negative.

    Once the columns have prices, each row's price is whatever makes its assigned cell zero. If a
    cell is then negative, its column's price is too high, so we lower it. That raises the price of
    the row assigned there, which may make other cells negative, so we repeat. This is Bellman and
    Ford's method for shortest paths, and n rounds are enough.
    """
    n = len(costs)
    column_of = np.array(successor)
    assigned_costs = costs[np.arange(n), column_of]
    reduced = costs - assigned_costs[:, None]  # Each cell is measured from its row's assigned cell.
    are_whole = (assigned_costs == np.rint(assigned_costs)).all()
    noise = 0.0 if are_whole else 1e-15 * np.abs(assigned_costs).max()  # A smaller fall is ignored.

    # Our first guess is what the Hungarian method takes from each column, after reducing the rows.
    rows_reduced = costs - costs.min(axis=1)[:, None]
    column_prices = rows_reduced.min(axis=0)
    rows_to_check = np.arange(n)
    for _ in range(n):
        prices_of_their_columns = column_prices[column_of[rows_to_check], None]
        highest_allowed = (reduced[rows_to_check] + prices_of_their_columns).min(axis=0)
        price_falls = highest_allowed < column_prices - noise
        np.minimum(column_prices, highest_allowed, out=column_prices)
        rows_to_check = price_falls[column_of].nonzero()[0]
        if not rows_to_check.size:
            break

    reduced += column_prices[column_of, None]
    reduced -= column_prices
    return np.maximum(reduced, 0, out=reduced)  # Rounding may have left a cell just below zero.
