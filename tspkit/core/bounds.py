"""The three bounds of the papers."""

import math
from typing import Any

import numpy as np

from tspkit.core.assignment import best_assignment
from tspkit.core.costs import Matrix
from tspkit.core.errors import InfeasibleError
from tspkit.core.problem import as_problem
from tspkit.core.tours import total_cost


def row_minimum_bound(problem: Any) -> float:
    """No tour is shorter than the cheapest ways out of every city, added up. The papers' LB.

    >>> row_minimum_bound([[None, 1, 5], [4, None, 2], [3, 1, None]])
    4.0
    """
    return math.fsum(row.min() for row in _ways_out(problem))


def assignment_bound(problem: Any) -> float:
    """No tour is shorter than the best assignment, since it is one. The papers' TLB.

    >>> assignment_bound([[None, 1, 5], [4, None, 2], [3, 1, None]])
    6.0
    """
    costs = as_problem(problem).costs
    return total_cost(costs, enumerate(best_assignment(costs))) if len(costs) > 1 else 0.0


def row_average_sum(problem: Any) -> float:
    """The papers' UB. With no arc forbidden it is the mean tour length, so the optimum is no more.

    It does not bound every tour, and with forbidden arcs it need not bound any.

    >>> row_average_sum([[None, 1, 5], [4, None, 2], [3, 1, None]])
    8.0
    """
    return math.fsum(row.mean() for row in _ways_out(problem))


def _ways_out(problem: Any) -> list[Matrix]:
    """For each city, the costs of the allowed arcs that leave it."""
    problem = as_problem(problem)
    if problem.n == 1:  # The tour of a single city has no arcs.
        return []
    rows = [row[np.isfinite(row)] for row in problem.costs]
    for label, row in zip(problem.labels, rows, strict=True):
        if not row.size:
            raise InfeasibleError(f"No tour exists: every arc out of city {label} is forbidden.")
    return rows
