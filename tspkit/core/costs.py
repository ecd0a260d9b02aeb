"""Checking a cost matrix on its way in."""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tspkit.core.errors import InputError

Matrix = NDArray[Any]
Arc = tuple[int, int]

EXACT_ROWS = 40  # Past this, fractions are too slow, and nobody follows with a pencil.
SAFE_DIGITS = 13  # A float has about 16 digits, and adding up costs may spoil the last few.


def cost_matrix(matrix: Any, *, tours: bool) -> Matrix:
    """A checked float copy, in which None and inf forbid a cell.

    For `tours` the matrix must be square, and its diagonal is forbidden whatever it holds.
    """
    if hasattr(matrix, "to_numpy"):
        matrix = matrix.to_numpy()
    if isinstance(matrix, np.ma.MaskedArray):
        matrix = matrix.tolist()  # A masked cell becomes None.
    if isinstance(matrix, np.ndarray) and matrix.dtype.kind in "iuf" and matrix.ndim == 2:
        costs = np.array(matrix, dtype=float, order="C")
    else:
        costs = _from_rows(matrix, tours=tours)
    if costs.size == 0:
        raise InputError("The matrix is empty: it needs at least one row and one column.")
    rows, columns = costs.shape
    if tours:
        if rows != columns:
            raise InputError(f"The matrix must be square, not {rows} rows by {columns} columns.")
        np.fill_diagonal(costs, np.inf)
    _refuse_unusable_costs(costs)
    return costs


def _refuse_unusable_costs(costs: Matrix) -> None:
    """Raise an error about the first cost that is NaN, is -inf, or is too large to add exactly."""
    largest = largest_cost(costs.shape)
    usable = (np.abs(costs) <= largest) | (costs == np.inf)  # NaN fails both of these tests.
    if usable.all():
        return
    i, j = np.argwhere(~usable)[0].tolist()
    if math.isfinite(costs[i, j]):
        cause = f"is too large to add exactly (the limit at this size is {largest:,})"
    elif math.isnan(costs[i, j]):
        cause = "is NaN"
    else:
        cause = "is -inf"
    raise InputError(f"The cost in {_place(i, j)} {cause}. To forbid an arc, use None or inf.")


def largest_cost(shape: tuple[int, ...]) -> int:
    """Return the largest cost that a matrix of this shape may hold.

    Floats hold whole numbers exactly up to 2**53. A total has a cost from each row, and may be
    negative, so we keep it within 2**52. The difference of two totals is then exact too.
    """
    return int(2**52 // max(shape))


def _place(i: int, j: int) -> str:
    return f"row {i + 1}, column {j + 1}"


def _items(value: Any, what: str) -> list[Any]:
    """The value as a list. If it is nothing like one, the error begins with `what`."""
    if not isinstance(value, str | bytes | Mapping | set):
        try:
            return list(value)
        except TypeError:
            pass
    raise InputError(f"{what}, not {type(value).__name__} {str(value)[:40]!r}.")


def _from_rows(matrix: Any, *, tours: bool) -> Matrix:
    """A float matrix from a list of lists, each cell of which is checked."""
    rows = [
        _items(row, f"In a matrix, row {i + 1} must be a list of costs")
        for i, row in enumerate(_items(matrix, "A matrix must be a list of rows"))
    ]
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"The matrix is ragged: row {i + 1} has {len(row)} costs, row 1 has {len(rows[0])}."
            )
        for j, cost in enumerate(row):
            if cost is None or (tours and i == j):
                row[j] = math.inf
            elif type(cost) is not float:
                if not isinstance(cost, int | Real | Decimal):
                    raise InputError(f"The cost in {_place(i, j)} is {cost!r}, not a number.")
                try:
                    row[j] = float(cost)
                except OverflowError:
                    row[j] = 1e300  # Refused with the other costs that are too large.
    return np.array(rows, dtype=float)


def is_integral(costs: Matrix) -> bool:
    return bool((costs == np.rint(costs)).all())


def exact_copy(costs: Matrix) -> Matrix:
    """A copy to work on as with a pencil, where 0.3 - 0.1 - 0.2 is zero.

    Whole costs stay floats and others become Fractions, so test cells with `< inf`: NumPy's
    isfinite does not take Fractions.
    """
    if is_integral(costs) or max(costs.shape) > EXACT_ROWS:
        return costs.copy()
    return as_fractions(costs)


def as_fractions(costs: Matrix) -> Matrix:
    """The costs as they were written: 0.1 is 1/10."""
    rows = [[Fraction(repr(c)) if c < math.inf else c for c in row] for row in costs.tolist()]
    return np.array(rows, dtype=object)


def decimal_places(costs: Matrix) -> int | None:
    """The most decimal places that any cost was written with: 2 for 123.45.

    Rounding a sum of costs to that many places removes the error of floating point. It is None if
    the costs have too many digits for that to be safe, or there are too many for a pencil.
    """
    if max(costs.shape) > EXACT_ROWS:
        return None
    allowed = costs[costs < math.inf]
    largest_sum = float(np.abs(allowed).max(initial=0)) * max(costs.shape)
    places = 0
    for cost in set(allowed.tolist()):
        # A Decimal holds 123.45 as the digits 12345 and the exponent -2.
        exponent = Decimal(repr(cost)).normalize().as_tuple().exponent
        places = max(places, -int(exponent))
        sum_without_its_point = Decimal(largest_sum).scaleb(places)
        if sum_without_its_point > 10**SAFE_DIGITS:
            return None
    return places


def cells_where(mask: Matrix) -> list[Arc]:
    """The cells that are true, in reading order."""
    rows, columns = np.nonzero(mask)
    return list(zip(rows.tolist(), columns.tolist(), strict=True))
