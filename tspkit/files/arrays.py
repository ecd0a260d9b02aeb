"""From a grid, an array or a frame to a problem."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from tspkit.core.costs import Matrix, cost_matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.files import doubts, numerals
from tspkit.files.formats import objects
from tspkit.files.grid import Grid
from tspkit.files.options import Options
from tspkit.files.tables.layout import read_table

T = TypeVar("T", Problem, Table)


def from_grid(grid: Grid, options: Options, read: Callable[[Grid, Options], T]) -> T:
    found = read(grid, options)
    found.reading = f"Read as {found.reading}, from {grid.source}."
    return found


def from_array(rows: Any, options: Options, read: Callable[[Grid, Options], T]) -> T | Problem:
    """Read an array or a list of rows, with `read` for cities or for workers and jobs.

    Cities with no options are taken straight as a matrix, without looking for labels. The exception
    is a tall array of two or three columns, which may list places or arcs.
    """
    is_tall = isinstance(rows, np.ndarray) and rows.ndim == 2 and len(rows) > rows.shape[1]
    may_be_a_list = is_tall and rows.shape[1] in (2, 3)
    has_options = replace(options, no_road=None) != Options()
    if read is not read_table or may_be_a_list or has_options:
        return from_grid(*objects.read_rows(rows, options), read)

    named = numerals.stand_in(options.no_road)
    costs = Problem(rows if named is None else _without(rows, named)).costs
    diagonal = _diagonal(rows)
    doubts.check_diagonal(diagonal, costs)
    if options.no_road is None and not doubts.check_triangle(costs):
        doubts.warn_of_stand_in(costs, zero_diagonal=diagonal.size > 0 and not diagonal.any())
    problem = Problem(costs)
    problem.reading = f"Read as a matrix of {problem.n:,} cities, from an array."
    return problem


def _without(rows: Any, stand_in: float) -> Any:
    """The rows, with every cell that equals `stand_in` marked as having no road.

    A stand-in such as 1e20 is too large to be a cost, so it must go before the costs are checked.
    """
    if isinstance(rows, np.ndarray) and rows.dtype.kind in "iuf":
        return np.ma.masked_where(np.asarray(rows, dtype=float) == stand_in, rows)
    with suppress(TypeError):  # Problem says what is wrong with it.
        return [
            [None if isinstance(x, Real) and numerals.stand_in(x) == stand_in else x for x in row]
            for row in rows
        ]
    return rows


def _diagonal(rows: Any) -> Matrix:
    """The numbers written on the diagonal, or an empty array if they cannot be read as costs."""
    with suppress(InputError):
        return np.asarray(cost_matrix([[row[k] for k, row in enumerate(rows)]], tours=False)[0])
    return np.zeros(0)
