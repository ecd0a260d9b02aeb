"""The ways in: a name, a path, pasted text, or an object of another library."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from tspkit.core.errors import InputError, naming
from tspkit.core.problem import Problem
from tspkit.core.table import Table, as_source
from tspkit.files import doubts, limits, numerals
from tspkit.files.arrays import from_array, from_grid
from tspkit.files.bundled import examples
from tspkit.files.content import Reader, T, from_file
from tspkit.files.formats import nested, objects
from tspkit.files.options import Options, checked
from tspkit.files.tables.jobs import read_jobs
from tspkit.files.tables.layout import read_table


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
    return _load(source, checked(options), read_table)


def load_table(source: Any, **options: Any) -> Table | Problem:
    """An assignment table from a file's path, a frame or a matrix, with its names and its diagonal.

    The options are those of `load`. A TSPLIB file or a saved problem is a Problem, whatever reads it.

    >>> load_table([[4, 1, 3], [2, None, 5]])
    <Table: 2 by 3>
    """
    settled = checked(options)
    if settled == Options() and isinstance(source, Table | list | tuple | np.ndarray):
        return as_source(source)
    return _load(source, settled, read_jobs)


def parse(text: str | bytes, name: str = "", **options: Any) -> Problem:
    """A problem from pasted text, or from the bytes of a file. The options are those of `load`.

    >>> parse("from,to,km \\n A,B,5 \\n A,C,7 \\n B,C,3").labels
    ('A', 'B', 'C')
    """
    return parse_with(read_table, text, name, checked(options))


def parse_with(read: Reader[T], text: Any, name: str, options: Options) -> T | Problem:
    if not isinstance(text, str | bytes | bytearray | memoryview):
        raise InputError(f"parse takes text or bytes, not {type(text).__name__}. Try tspkit.load.")
    with naming(name):
        if isinstance(text, str):
            limits.check_bytes(len(text))
            text, options = text.encode(errors="surrogatepass"), replace(options, encoding="utf-8")
        return from_file(bytes(text), Path(name).stem, options, read)


def problem_from(given: Any) -> Problem:
    """What a function is handed for a problem: a Problem, a name or path, a frame, or a bare matrix."""
    if isinstance(given, Problem):
        return given
    if isinstance(given, str | os.PathLike | Table | Mapping):
        return load(given)
    if _is_frame(given):
        return _from_square_frame(given)
    problem = Problem(given)
    doubts.check_triangle(problem.costs)
    return problem


def table_from(given: Any, **options: Any) -> Table | Problem:
    """The same for an assignment."""
    if options or isinstance(given, str | os.PathLike | Mapping):
        return load_table(given, **options)
    if not _is_frame(given):
        return as_source(given)
    if not all(kind.kind in "iuf" for kind in given.dtypes):  # Its names are in a column.
        return load_table(given)
    rows, columns = (None if objects.is_made_up(x) else objects.unique(x) for x in given.axes)
    return Table(given.astype(float).fillna(np.inf), rows, columns)


def _is_frame(given: Any) -> bool:
    return hasattr(given, "itertuples")


def _from_square_frame(frame: Any) -> Problem:
    """Its rows and columns are taken in the order that they stand, unless they name the same cities."""
    index, columns = (objects.unique(axis) for axis in frame.axes)
    made_up = objects.is_made_up(frame.index)
    if sorted(index) != sorted(columns):
        with suppress(InputError):  # If it is no matrix, it may be a list of places or arcs.
            return Problem(frame, columns if made_up else index)
    if index != columns or frame.isna().any(axis=None):
        return load(frame)
    return Problem(frame, None if made_up else index)


def _load(source: Any, options: Options, read: Reader[T]) -> T | Problem:
    if isinstance(source, Problem):
        return source
    if isinstance(source, Table):
        raise InputError("This is an assignment table, and has no tours. Give it to tspkit.assign.")
    if hasattr(source, "is_directed"):
        return objects.read_graph(
            source, options.weight or "weight", numerals.stand_in(options.no_road)
        )
    if _is_frame(source):
        return from_grid(*objects.read_frame(source, options), read)
    if isinstance(source, Mapping):
        grid = nested.read_nested(source, options.key, two_sided=read is read_jobs, source="a dict")
        return from_grid(grid, options, read)
    if isinstance(source, str | os.PathLike):
        return _from_name_or_path(source, options, read)
    return from_array(source, options, read)


def _from_name_or_path(
    source: str | os.PathLike[str], options: Options, read: Reader[T]
) -> T | Problem:
    if isinstance(source, str) and "\n" in source:
        raise InputError("load takes a name or a path. For the text of a table, use tspkit.parse.")
    known = examples()
    if isinstance(source, str) and source in known:
        with naming(known[source]):  # The examples are cities, whoever asks.
            return from_file(known[source], source, options, read_table)
    path = Path(source)
    if not os.path.lexists(path) and not path.suffix and len(path.parts) < 2:
        raise InputError(
            f"No file or example is named {str(source)[:60]!r}. Choose from {', '.join(known)}."
        )
    with naming(path):
        return from_file(path, Path(path.name.removesuffix(".gz")).stem, options, read)
