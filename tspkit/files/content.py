"""From a file's bytes to a problem. Each format is told by its content, never by the file's name."""

import re
import warnings
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import TypeVar, cast

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.files import limits, numerals, tsplib
from tspkit.files.arrays import from_array, from_grid
from tspkit.files.formats import code, json_text, nested, workbook
from tspkit.files.formats.decode import decode, text_lines
from tspkit.files.formats.delimited import split
from tspkit.files.formats.packed import opened, read_array
from tspkit.files.grid import Grid
from tspkit.files.notes import Notes, noted, read_notes
from tspkit.files.options import Options
from tspkit.files.saved import read_saved, read_saved_table
from tspkit.files.tables.jobs import read_jobs

T = TypeVar("T", Problem, Table)
Reader = Callable[[Grid, Options], T]  # read_table for cities, or read_jobs for workers and jobs.

NPY = b"\x93NUMPY"
SAMPLES = 2**21, 2**24  # So many bytes of a large file are tried first, in case they pass a limit.
MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|[a-z][^<>]*+>(\s*+<|[^<]*+</))", re.IGNORECASE)
MOST_LINES_SEARCHED = 20_000  # For a second problem, when a text cannot be read as one.
MOST_PARTS_TRIED = 7  # Each try reads a whole table, so only the first few parts are tried.


def from_file(source: Path | bytes, name: str, options: Options, read: Reader[T]) -> T | Problem:
    with opened(source) as (stream, size):
        for sample in SAMPLES:
            if size > 8 * sample:
                _check_start(stream.read(sample), options, read)
                stream.seek(0)
        return _from_bytes(stream.read(), name, options, read)


def _check_start(start: bytes, options: Options, read: Reader[T]) -> None:
    """Try reading the start of a large file, to refuse it early if even that passes a limit.

    Every other error is ignored, because its cause may be only that the rest of the file is
    missing.
    """
    if start.startswith((*workbook.OPENINGS, NPY)):
        return
    # A multiple of 4, so that no letter of UTF-16 or UTF-32 is cut in two.
    whole_lines = max(start.rfind(b"\n"), 0) // 4 * 4
    try:
        with warnings.catch_warnings(action="ignore"):
            _from_bytes(start[:whole_lines] or start, "", options, read)
    except limits.TooLarge:
        raise
    except InputError:
        pass


def _from_bytes(data: bytes, name: str, options: Options, read: Reader[T]) -> T | Problem:
    found: T | Problem
    if data.startswith(workbook.OPENINGS):
        found = from_grid(workbook.read_workbook(data, options.sheet), options, read)
    elif data.startswith(NPY):
        found = from_array(read_array(data), options, read)
    else:
        limits.check_marks(data)
        lines = text_lines(decode(data, options.encoding))
        del data  # It may be hundreds of megabytes.
        notes = read_notes(lines)
        name = noted(notes, "name", name)
        found = _from_text(lines, notes, name, options, read)
    found.name = found.name or name
    return found


def _from_text(
    lines: list[str], notes: Notes, name: str, options: Options, read: Reader[T]
) -> T | Problem:
    if {"route", "costs", "table"} & set(notes):
        return _as_we_saved_it(lines, notes, options, read)
    if MARKUP.match("".join(line[:500] for line in lines[:20])):
        raise InputError(
            "This is XML or HTML, which cannot be read. Save its table as CSV or JSON."
        )
    value = json_text.parsed(lines)
    if value is not None:
        grid = nested.read_nested(value, options.key, two_sided=read is read_jobs)
        return from_grid(grid, options, read)
    if tsplib.is_tsplib(lines):
        return tsplib.read_problem(lines, name, notes, numerals.stand_in(options.no_road))
    from_code = None if options.delimiter else code.read_code(lines)
    try:
        return from_grid(from_code or split(lines, options.delimiter), options, read)
    except limits.TooLarge:
        raise
    except InputError as error:
        # What fails as a table may be something else altogether, and that is the cause to name.
        other_cause = tsplib.half_a_header(lines) or _second_problem(lines, options, read)
        raise InputError(other_cause or str(error)) from None


def _as_we_saved_it(
    lines: list[str], notes: Notes, options: Options, read: Reader[T]
) -> T | Problem:
    if "route" in notes:
        raise InputError("This is a route. Read it with load_route(path, problem).")
    if "costs" in notes:
        problem = read_saved(lines, notes, options)
        problem.reading = f"Read as a problem of {problem.n:,} cities that tspkit saved."
        return problem
    if read is not read_jobs:
        raise InputError("This is an assignment table. Give it to tspkit.assign.")
    table = read_saved_table(lines, options)
    table.reading = "Read as a table of {} by {} that tspkit saved.".format(*table.costs.shape)
    return cast(T, table)


def _second_problem(lines: list[str], options: Options, read: Reader[T]) -> str | None:
    """An error message if the text falls into parts of which two can be read, or else None."""
    if len(lines) > MOST_LINES_SEARCHED:
        return None
    seconds = (_second_readable_part(lines, cuts, options, read) for cuts in _ways_to_cut(lines))
    second = next(filter(None, seconds), None)
    if second is None:
        return None
    return (
        f"This holds several problems: another one starts at row {second + 1}. Keep only the one "
        "that you mean."
    )


def _ways_to_cut(lines: list[str]) -> Iterator[list[int]]:
    """Where a problem may start: after an empty or ruled line, at a count, or as the first one did."""
    filled = [bool(line.strip(" \t-=_")) for line in lines]
    yield [k for k in range(1, len(lines)) if filled[k] and not filled[k - 1]]
    yield [k for k, line in enumerate(lines) if re.fullmatch(r" *\d{1,9}( \d{1,9})? *", line)]
    wordings = [re.sub(r"\d+", "", line[:200]) for line in lines]  # Case 1 and Case 2 are alike.
    if wordings and any(map(str.isalpha, wordings[0])):
        yield [k for k, wording in enumerate(wordings) if wording == wordings[0]]


def _second_readable_part(
    lines: list[str], cuts: list[int], options: Options, read: Reader[T]
) -> int | None:
    """Cut the lines at these positions, and say where the second part that can be read starts."""
    boundaries = sorted({0, *cuts, len(lines)})
    starts = []
    for start, end in pairwise(boundaries[: MOST_PARTS_TRIED + 1]):
        if end - start > 2 and _is_readable(lines[start:end], options, read):
            starts.append(start)
    return starts[1] if len(starts) > 1 else None


def _is_readable(lines: list[str], options: Options, read: Reader[T]) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            read(split(lines, options.delimiter), options)
    except InputError:
        return False
    return True
