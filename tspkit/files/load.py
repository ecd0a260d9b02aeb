"""The ways in. The readers behind them are large, so each function imports them on first use."""

import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.route import Route
from tspkit.core.table import Table, as_source
from tspkit.files import doubts
from tspkit.files.formats import objects
from tspkit.files.options import Options, checked


def load(source: Any, **options: Any) -> Problem:
    """A problem from an example's name, a file's path, an array, a dict, a frame or a graph.

    A file may be CSV or other text, a workbook, TSPLIB, JSON, pasted code or .npy, and may be gzipped.
    Where it could be read in two ways, the error names the option that settles it: layout, header,
    row_labels, symmetric, diagonal, transpose, decimal, delimiter, columns, encoding, sheet or key.
    `no_road` names what stands for a forbidden arc, such as -1. For a graph, `weight` names the
    attribute that holds the costs. The problem's `reading` says how it was read.

    >>> load("ranking-10")
    <Problem ranking-10: 10 cities, asymmetric>
    """
    from tspkit.files.sources import from_source
    from tspkit.files.tables.layout import read_table

    return from_source(source, checked(options), read_table)


def load_table(source: Any, **options: Any) -> Table | Problem:
    """An assignment table from a file's path, a frame or a matrix, with its names and its diagonal.

    The options are those of `load`. A TSPLIB file or a saved problem is a Problem, whatever reads it.

    >>> load_table([[4, 1, 3], [2, None, 5]])
    <Table: 2 by 3>
    """
    from tspkit.files.sources import from_source
    from tspkit.files.tables.jobs import read_jobs

    settled = checked(options)
    if settled == Options() and isinstance(source, Table | list | tuple | np.ndarray):
        return as_source(source)
    return from_source(source, settled, read_jobs)


def parse(text: str | bytes, name: str = "", **options: Any) -> Problem:
    """A problem from pasted text, or from the bytes of a file. The options are those of `load`.

    >>> parse("from,to,km \\n A,B,5 \\n A,C,7 \\n B,C,3").labels
    ('A', 'B', 'C')
    """
    from tspkit.files.sources import from_text
    from tspkit.files.tables.layout import read_table

    return from_text(text, name, checked(options), read_table)


def parse_table(text: str | bytes, name: str = "", **options: Any) -> Table:
    """The same for workers and jobs. A file that can only be of cities becomes their table."""
    from tspkit.files.sources import from_text
    from tspkit.files.tables.jobs import read_jobs

    found = from_text(text, name, checked(options), read_jobs)
    table = Table(found.costs, found.rows, found.columns, found.name)
    table.reading = found.reading
    return table


def load_route(
    path: str | os.PathLike[str], problem: Problem, *, encoding: str | None = None
) -> Route:
    """A saved route or a TSPLIB tour, costed on `problem`. A file is no proof of optimality.

    >>> import tspkit
    >>> four = tspkit.load("zero-suffix-1")
    >>> tspkit.save(tspkit.solve(four), "best.tour")
    >>> load_route("best.tour", four).length
    128.0
    """
    from tspkit.files.saved import read_route

    return read_route(path, problem, encoding=encoding)


def problem_from(given: Any) -> Problem:
    """What a function is handed for a problem: a Problem, a name or path, a frame, or a bare matrix."""
    if isinstance(given, Problem):
        return given
    if isinstance(given, str | os.PathLike | Table | Mapping):
        return load(given)
    if objects.is_frame(given):
        return _from_square_frame(given)
    problem = Problem(given)
    doubts.check_triangle(problem.costs)
    return problem


def table_from(given: Any, **options: Any) -> Table | Problem:
    """The same for an assignment."""
    if options or isinstance(given, str | os.PathLike | Mapping):
        return load_table(given, **options)
    if not objects.is_frame(given):
        return as_source(given)
    if not all(kind.kind in "iuf" for kind in given.dtypes):  # Its names are in a column.
        return load_table(given)
    rows, columns = (None if objects.is_made_up(x) else objects.unique(x) for x in given.axes)
    return Table(given.astype(float).fillna(np.inf), rows, columns)


def _from_square_frame(frame: Any) -> Problem:
    """A problem from a frame, which is taken as a plain matrix wherever that is safe."""
    index, columns = (objects.unique(axis) for axis in frame.axes)
    index_is_made_up = objects.is_made_up(frame.index)
    if sorted(index) != sorted(columns):
        # The two sides cannot be matched by name, so they are taken in the order that they stand.
        with suppress(InputError):  # If it is no matrix, it may be a list of places or arcs.
            return Problem(frame, columns if index_is_made_up else index)
    if index != columns or frame.isna().any(axis=None):
        return load(frame)  # The full reader can match shuffled columns, and fill in a triangle.
    return Problem(frame, None if index_is_made_up else index)
