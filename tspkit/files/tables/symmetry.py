"""Filling in the half of a matrix that a file leaves out. NaN is a cost that is not given."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.text import number

ASK = (
    "Give symmetric=True if each cost holds both ways, or symmetric=False to take the table as "
    "it stands."
)


def completed(costs: Matrix, labels: list[str], *, symmetric: bool | None) -> Matrix:
    """Fill in one half of the matrix from the other, if the file gives only a triangle.

    A half that is wholly empty is filled, unless `symmetric` is False. A half of dashes or zeros
    might be unused, or might be meant. It is filled if `symmetric` is True, and if that is None the
    error asks. The `costs` may be changed in place.
    """
    n = len(costs)
    if symmetric is False or n < 2:
        return costs
    lower = np.tri(n, k=-1, dtype=bool)
    # Each half has its turn at being below the diagonal, where `lower` picks it out.
    for turned, side in ((costs, "below"), (costs.T, "above")):
        half, other_half = turned[lower], turned.T[lower]
        empty = np.isnan(half)
        if empty.all():
            return mirrored(costs, labels)
        other_has_costs = (np.isfinite(other_half) & (other_half != 0)).any()
        if not other_has_costs:
            continue
        unused = not np.isfinite(half).any() or (half == 0).all()
        nearly_empty = n > 3 and empty.mean() > 0.8 and not np.isnan(other_half).any()
        if unused and symmetric:
            turned[lower] = np.nan
        elif symmetric is None and n > 2 and (unused or nearly_empty):
            raise InputError(f"The cells {side} the diagonal look unused. {ASK}")
    return mirrored(costs, labels) if symmetric else costs


def mirrored(costs: Matrix, labels: list[str]) -> Matrix:
    """Each missing cost becomes that of the way back. Two that are given must agree."""
    costs = np.where(np.isnan(costs), costs.T, costs)
    for i, j in np.argwhere((costs != costs.T) & ~np.isnan(costs)):
        raise InputError(
            f"With symmetric=True, {labels[i]} to {labels[j]} cannot cost {number(costs[i, j])} "
            f"while the way back costs {number(costs[j, i])}."
        )
    return costs
