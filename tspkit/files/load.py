"""The ways in: a name, a path, pasted text, or an object of another library."""

import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from tspkit.core.costs import cost_matrix
from tspkit.core.errors import InputError, naming
from tspkit.core.problem import Problem
from tspkit.core.table import Table, as_source
from tspkit.files import doubts, limits, tsplib
from tspkit.files.bundled import examples
from tspkit.files.formats import code, nested, objects, workbook
from tspkit.files.formats.decode import decode, text_lines
from tspkit.files.formats.delimited import split
from tspkit.files.formats.packed import opened, read_array
from tspkit.files.grid import Grid
from tspkit.files.notes import noted, read_notes
from tspkit.files.options import Options, checked
from tspkit.files.saved import read_saved, read_saved_table
from tspkit.files.tables.jobs import read_jobs
from tspkit.files.tables.layout import read_table

T = TypeVar("T", Problem, Table)
Reader = Callable[[Grid, Options], T]

# So many bytes of a large file are tried first, in case they pass a limit.
SAMPLES = 2**21, 2**24


def load(source: Any, **options: Any) -> Problem:
    """A problem from an example's name, a file's path, an array, a frame or a graph.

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
        return _from_file(bytes(text), Path(name).stem, options, read)


def problem_from(given: Any) -> Problem:
    """What a function is handed for a problem: a Problem, a name or path, a frame, or a bare matrix."""
    if isinstance(given, Problem):
        return given
    if isinstance(given, str | os.PathLike | Table):
        return load(given)
    if hasattr(given, "itertuples"):
        return _from_square_frame(given)
    doubts.check_triangle((problem := Problem(given)).costs)
    return problem


def table_from(given: Any, **options: Any) -> Table | Problem:
    """The same for an assignment."""
    if options or isinstance(given, str | os.PathLike):
        return load_table(given, **options)
    if hasattr(given, "itertuples") and all(kind.kind in "iuf" for kind in given.dtypes):
        rows, columns = (None if _counted(axis) else objects.unique(axis) for axis in given.axes)
        return Table(given.astype(float).fillna(np.inf), rows, columns)
    return load_table(given) if hasattr(given, "itertuples") else as_source(given)


def _counted(axis: Any) -> bool:
    return list(axis) == list(range(len(axis)))


def _from_square_frame(frame: Any) -> Problem:
    """Its rows and columns are taken in the order that they stand, unless they name the same cities."""
    index, columns = (objects.unique(axis) for axis in frame.axes)
    if sorted(index) != sorted(columns):
        with suppress(InputError):
            return Problem(frame, columns if _counted(frame.index) else index)
    return (
        load(frame)
        if index != columns or frame.isna().any(axis=None)
        else Problem(frame, None if _counted(frame.index) else index)
    )


def _load(source: Any, options: Options, read: Reader[T]) -> T | Problem:
    if isinstance(source, Problem):
        return source
    if isinstance(source, Table):
        raise InputError("This is an assignment table, and has no tours. Give it to tspkit.assign.")
    if hasattr(source, "is_directed"):
        return objects.read_graph(source, options.weight or "weight")
    if hasattr(source, "itertuples"):
        return _from_grid(*objects.read_frame(source, options), read)
    if not isinstance(source, str | os.PathLike):
        return _from_array(source, options, read)
    if isinstance(source, str) and "\n" in source:
        raise InputError("load takes a name or a path. For the text of a table, use tspkit.parse.")
    known = examples()
    path = known.get(source, Path(source)) if isinstance(source, str) else Path(source)
    if not os.path.lexists(path) and not path.suffix and len(path.parts) < 2:
        raise InputError(
            f"No file or example is named {str(source)[:60]!r}. Choose from {', '.join(known)}."
        )
    with naming(path):
        name = Path(path.name.removesuffix(".gz")).stem
        if isinstance(source, str) and source in known and path.parent.name != "tables":
            return _from_file(path, name, options, read_table)  # Cities, whoever asks.
        return _from_file(path, name, options, read)


def _from_file(source: Path | bytes, name: str, options: Options, read: Reader[T]) -> T | Problem:
    with opened(source) as (stream, size):
        for sample in (sample for sample in SAMPLES if size > 8 * sample):
            _check_start(stream.read(sample), options, read)
            stream.seek(0)
        return _from_bytes(stream.read(), name, options, read)


def _check_start(start: bytes, options: Options, read: Reader[T]) -> None:
    """Only a limit that is passed counts. Whatever else is wrong may be because the rest is missing."""
    if not start.startswith((*workbook.OPENINGS, b"\x93NUMPY")):
        try:
            with warnings.catch_warnings(action="ignore"):
                _from_bytes(start[: start.rfind(b"\n") // 4 * 4 or None], "", options, read)
        except limits.TooLarge:
            raise
        except InputError:
            pass


def _from_bytes(data: bytes, name: str, options: Options, read: Reader[T]) -> T | Problem:
    """Each format is told by its content."""
    found: T | Problem
    if data.startswith(workbook.OPENINGS):
        found = _from_grid(workbook.read_workbook(data, options.sheet), options, read)
    elif data.startswith(b"\x93NUMPY"):
        found = _from_array(read_array(data), options, read)
    else:
        limits.check_marks(data)
        lines = text_lines(decode(data, options.encoding))
        del data
        notes = read_notes(lines)
        name = noted(notes, "name", name)
        if "route" in notes:
            raise InputError("This is a route. Read it with load_route(path, problem).")
        if "costs" in notes:
            found = read_saved(lines, notes, options)
            found.reading = f"Read as a problem of {found.n:,} cities that tspkit saved."
        elif "table" in notes:
            if read is read_table:
                raise InputError("This is an assignment table. Give it to tspkit.assign.")
            found = cast(T, read_saved_table(lines, options))
            found.reading = "Read as a table of {} by {} that tspkit saved.".format(
                *found.costs.shape
            )
        elif (value := nested.parsed(lines)) is not None:
            found = _from_grid(
                nested.read_nested(value, options.key, read is read_jobs), options, read
            )
        elif tsplib.is_tsplib(lines):
            found = tsplib.read_problem(lines, name, notes)
            if options.no_road is not None:
                costs = doubts.without_stand_in(found.costs, options)
                found = Problem(costs, found.labels, name=found.name, coordinates=found.coordinates)
            name, found.reading = found.name, f"Read as a TSPLIB problem of {found.n:,} cities."
        else:
            grid = None if options.delimiter else code.read_code(lines)
            found = _from_grid(grid or split(lines, options.delimiter), options, read)
    found.name = name
    return found


def _from_grid(grid: Grid, options: Options, read: Reader[T]) -> T:
    found = read(grid, options)
    found.reading = f"Read as {found.reading}, from {grid.source}."
    return found


def _from_array(rows: Any, options: Options, read: Reader[T]) -> T | Problem:
    """With no options, a square array is a matrix and nothing else."""
    listing = (
        isinstance(rows, np.ndarray) and rows.ndim == 2 and len(rows) > rows.shape[1] in (2, 3)
    )
    if read is not read_table or listing or replace(options, no_road=None) != Options():
        return _from_grid(*objects.read_rows(rows, options), read)
    costs, diagonal = Problem(rows).costs, np.full(0, np.nan)
    with suppress(InputError):  # A diagonal may hold anything.
        diagonal = cost_matrix([[row[k] for k, row in enumerate(rows)]], tours=False)[0]
    doubts.check_diagonal(diagonal, costs)
    if options.no_road is not None or not doubts.check_triangle(costs):
        zero_diagonal = diagonal.size > 0 and not diagonal.any()
        costs = doubts.without_stand_in(costs, options, zero_diagonal=zero_diagonal)
    problem = Problem(costs)
    problem.reading = f"Read as a matrix of {problem.n:,} cities, from an array."
    return problem
