"""Running a method for the board, which must never be kept waiting."""

from collections.abc import Mapping, Sequence
from typing import Any

from tspkit.api.solve import assign, solve
from tspkit.api.table import TOUR_METHODS, methods_for
from tspkit.core.errors import InputError
from tspkit.core.names import IN_A_SENTENCE, short_names
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.table import Table
from tspkit.core.text import listing, route
from tspkit.views.tableau_text import MOST_ROWS

SECONDS = 3.0  # For one solve, so that a hard edit never freezes the page.


def run_method(
    source: Problem | Table,
    method: str,
    options: Mapping[str, Any],
    *,
    maximize: bool = False,
    ties: Sequence[int] = (),
    trace: bool = True,
) -> Result | Assignment:
    known = [option.name for option in methods_for(source)[method].options]
    for name in options:
        if name not in known:
            raise InputError(f"{method} has no option {name!r}. It has {listing(known) or 'none'}.")
    if isinstance(source, Problem) and method in TOUR_METHODS:
        return solve(source, method, SECONDS, trace=trace, ties=ties, progress=False, **options)
    # An oblong table is padded to a square, and each step would keep a copy of that.
    can_be_drawn = max(source.costs.shape) <= MOST_ROWS
    answer = assign(source, method, maximize, trace=trace and can_be_drawn, ties=ties, **options)
    if trace and not can_be_drawn:
        answer.notes.append(f"Past {MOST_ROWS} rows or columns, its steps are not shown.")
    return answer


def short_route(problem: Problem, tour: Sequence[int]) -> str:
    """A tour in words, with any very long name cut short."""
    return route(short_names(problem.labels, IN_A_SENTENCE), tour)
