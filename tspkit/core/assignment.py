"""The cheapest assignment of a matrix, found quickly and with no steps to show.

SciPy does this where it is installed. Where it is not, as in a web page, `by_shortest_paths` does.
Which of several equally cheap assignments is chosen decides the steps that a lesson shows, so the
two must choose the same one.
"""

from math import inf

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InfeasibleError
from tspkit.core.libraries import installed

NO_ASSIGNMENT = "No assignment exists: some rows have too few allowed columns between them."
NOBODY = -1


def best_assignment(costs: Matrix) -> list[int]:
    """Each row's column in a cheapest assignment. There must be no more rows than columns."""
    if not installed("scipy"):
        return by_shortest_paths(costs)
    from scipy.optimize import linear_sum_assignment

    try:
        _, columns = linear_sum_assignment(costs)
    except ValueError:
        raise InfeasibleError(NO_ASSIGNMENT) from None
    return list(columns.tolist())


def by_shortest_paths(costs: Matrix) -> list[int]:
    """Assign the rows one at a time, each by the cheapest chain of swaps that frees a column.

    >>> by_shortest_paths(np.array([[4, 1, 3], [2, 0, 5]]))
    [1, 0]
    """
    partial = PartialAssignment(np.asarray(costs, dtype=float))
    for row in range(len(costs)):
        partial.add(row)
    return list(partial.column_of.tolist())


class PartialAssignment:
    """A cheapest assignment of the rows so far, and prices that make each of its cells zero."""

    def __init__(self, costs: Matrix) -> None:
        rows, columns = costs.shape
        self.costs = costs
        self.row_prices = np.zeros(rows)
        self.column_prices = np.zeros(columns)
        self.column_of = np.full(rows, NOBODY)
        self.row_of = np.full(columns, NOBODY)

    def add(self, new_row: int) -> None:
        distance, reached_from, visited = self._search(new_row)
        *taken, free_column = visited

        # Move the prices so that every cell of the chain is zero, and no cell is negative.
        total = distance[free_column]
        self.row_prices[new_row] += total
        self.row_prices[self.row_of[taken]] += total - distance[taken]
        self.column_prices[taken] -= total - distance[taken]

        # Walk back along the chain. Each row takes its new column, and gives up its old one.
        column = free_column
        while column != NOBODY:
            row = reached_from[column]
            given_up = self.column_of[row]
            self.column_of[row], self.row_of[column] = column, row
            column = given_up

    def _search(self, start: int) -> tuple[Matrix, Matrix, list[int]]:
        """Visit the columns, nearest first, until one is free. This is Dijkstra's method.

        Returns each column's distance, the row that it was reached from, and the columns visited.
        """
        count = len(self.row_of)
        distance = np.full(count, inf)
        reached_from = np.full(count, NOBODY)
        visited: list[int] = []
        waiting = np.arange(count)[::-1].copy()  # SciPy's order, which settles ties.
        row, so_far = start, 0.0
        while True:
            through_row = (
                so_far
                + self.costs[row, waiting]
                - self.row_prices[row]
                - self.column_prices[waiting]
            )
            nearer = through_row < distance[waiting]
            distance[waiting[nearer]] = through_row[nearer]
            reached_from[waiting[nearer]] = row

            so_far = distance[waiting].min()
            if so_far == inf:
                raise InfeasibleError(NO_ASSIGNMENT)
            # Of equally near columns SciPy takes the last that is free, or else the first.
            nearest = np.flatnonzero(distance[waiting] == so_far)
            free = nearest[self.row_of[waiting[nearest]] == NOBODY]
            place = free[-1] if len(free) else nearest[0]
            visited.append(int(waiting[place]))
            if len(free):
                return distance, reached_from, visited
            row = self.row_of[waiting[place]]
            waiting[place] = waiting[-1]
            waiting = waiting[:-1]
