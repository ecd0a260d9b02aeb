"""Subtracting from rows and columns, which changes every assignment's cost by the same amount."""

from fractions import Fraction
from typing import Any

import numpy as np

from tspkit.core.costs import Matrix


def reduce_rows(matrix: Matrix) -> tuple[Matrix, list[Any]]:
    """A new matrix with a zero in every row, and what was taken from each: 0 if all is forbidden."""
    minima = [least if least < np.inf else 0 for least in matrix.min(axis=1).tolist()]
    return matrix - np.array(minima, dtype=matrix.dtype)[:, None], minima


def reduce_columns(matrix: Matrix) -> tuple[Matrix, list[Any]]:
    reduced, minima = reduce_rows(matrix.T)
    return reduced.T, minima


def reduced(matrix: Matrix) -> Matrix:
    """The matrix after reducing its rows, and then its columns."""
    by_rows, _ = reduce_rows(matrix)
    by_both, _ = reduce_columns(by_rows)
    return by_both


def reduction_bound(matrix: Matrix) -> float:
    """What reducing takes away in all, which every assignment must pay."""
    by_rows, from_rows = reduce_rows(matrix)
    _, from_columns = reduce_columns(by_rows)
    return float(sum(map(Fraction, from_rows + from_columns)))


def balanced(matrix: Matrix) -> Matrix:
    """A square copy, with dummy rows or columns that cost nothing."""
    size = max(matrix.shape)
    square = np.zeros((size, size), dtype=matrix.dtype)
    square[: matrix.shape[0], : matrix.shape[1]] = matrix
    return square


def regrets(profits: Matrix) -> Matrix:
    """Each profit's distance below the largest: the least regret is the most profit."""
    allowed = profits < np.inf
    costs = profits.copy()
    if allowed.any():
        costs[allowed] = profits[allowed].max() - profits[allowed]
    return costs
