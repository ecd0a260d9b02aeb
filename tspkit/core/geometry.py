"""Straight-line distances between points."""

import numpy as np
from numpy.typing import ArrayLike

from tspkit.core.costs import Matrix


def distances(points: ArrayLike, others: ArrayLike | None = None) -> Matrix:
    """The distance from each (x, y) of `points` to each of `others`, or to each of themselves.

    >>> distances([(0, 0), (3, 4)]).tolist()
    [[0.0, 5.0], [5.0, 0.0]]
    """
    starts = np.asarray(points, dtype=float)
    ends = starts if others is None else np.asarray(others, dtype=float)
    across = np.subtract.outer(starts[:, 0], ends[:, 0])
    down = np.subtract.outer(starts[:, 1], ends[:, 1])
    return np.asarray(np.sqrt(across**2 + down**2))
