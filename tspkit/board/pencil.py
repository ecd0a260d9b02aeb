"""The costs as the reader sees them, which are the ones that an answer must be judged by."""

import math

import numpy as np

from tspkit.core.costs import decimal_places, is_integral
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.core.text import PENCIL_DIGITS


def for_a_pencil(source: Problem | Table) -> Problem | Table:
    """The same problem if every sum of its costs can be shown in full. Otherwise a rounded copy.

    The copy's largest cost has four figures, and all have the same number of decimal places.
    """
    costs = source.costs
    if is_integral(costs):
        return source
    largest = float(np.abs(costs[costs < math.inf]).max())
    whole_digits = math.floor(math.log10(largest)) + 1
    places = decimal_places(costs)
    if places is not None and whole_digits + places + 2 <= PENCIL_DIGITS:  # A sum has two more.
        return source
    places = max(0, 4 - whole_digits)
    rounded = [[round(cost, places) for cost in row] for row in costs.tolist()]
    if isinstance(source, Table):
        return Table(rounded, source.rows, source.columns, source.name)
    return Problem(rounded, source.labels, name=source.name, coordinates=source.coordinates)
