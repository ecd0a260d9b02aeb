"""Reading back what `save` wrote."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tspkit.core.errors import InputError, naming
from tspkit.core.problem import Problem
from tspkit.core.route import Route
from tspkit.core.table import Table
from tspkit.files import tsplib
from tspkit.files.formats.decode import decode, text_lines
from tspkit.files.formats.delimited import split
from tspkit.files.formats.packed import opened
from tspkit.files.grid import Grid, key
from tspkit.files.notes import Notes, from_cell, read_notes
from tspkit.files.options import Options, checked
from tspkit.files.tables.jobs import read_jobs
from tspkit.files.tables.layout import TITLE_ROWS
from tspkit.files.tables.matrix import read_matrix


def read_route(
    path: str | os.PathLike[str], problem: Problem, *, encoding: str | None = None
) -> Route:
    if not isinstance(problem, Problem) or not isinstance(path, str | os.PathLike):
        raise InputError("load_route takes a file's path, and then the Problem that it is for.")
    with naming(path):
        with opened(Path(path)) as (stream, _):
            lines = text_lines(decode(stream.read(), checked({"encoding": encoding}).encoding))
        notes = read_notes(lines)
        if tsplib.is_tsplib(lines):
            return Route(problem, tsplib.read_tour(lines), closed="open" not in notes)
        grid = _from_heading(split(lines, "," if "stop,city,cost,total" in lines else None), "city")
        headings = list(map(key, grid.row(0)))
        if "city" not in headings or len(grid) < 2:
            raise InputError("A route needs a column headed city, with a row for each stop.")
        j, stops = headings.index("city"), []
        for i in range(1, len(grid)):
            label = from_cell(grid.cells[i, j]) if "route" in notes else grid.cells[i, j]
            try:
                stops += problem.cities(label)
            except InputError as error:
                raise grid.error(i, j, str(error)) from None
        closed = len(stops) > 1 and stops[0] == stops[-1]
        return Route(problem, stops[:-1] if closed else stops, closed=closed)


def read_saved_table(lines: list[str], options: Options) -> Table:
    grid, options = _as_saved(
        lines, "row \\ column", replace(options, header=True, layout="matrix")
    )
    table = read_jobs(grid, options)
    return Table(table.costs, map(from_cell, table.rows), map(from_cell, table.columns))


def _as_saved(lines: list[str], corner: str, options: Options) -> tuple[Grid, Options]:
    """The grid of a saved table, from the row that has its `corner`, and the options to read it with.

    `save` writes commas, labels and no stand-ins, so none of those needs guessing. Only if a
    spreadsheet has saved the file since may the delimiter have changed.
    """
    commas = any(line.startswith(f"{corner},") for line in lines)
    grid = split(lines, options.delimiter or ("," if commas else None))
    no_road = False if options.no_road is None else options.no_road
    return _from_heading(grid, corner), replace(options, row_labels=True, no_road=no_road)


def read_saved(lines: list[str], notes: Notes, options: Options) -> Problem:
    options = replace(options, symmetric=options.symmetric or False)
    problem = read_matrix(*_as_saved(lines, "from \\ to", options), header=True, row_labels=True)
    labels = list(map(from_cell, problem.labels))
    points = {words[0]: words[1:] for words in notes.get("point", ()) if words}
    with suppress(KeyError, InputError):  # They are only for drawing, and a city may be new.
        return Problem(problem.costs, labels, coordinates=[points[label] for label in labels])
    return Problem(problem.costs, labels)


def _from_heading(grid: Grid, heading: str) -> Grid:
    """The grid from the row that holds this heading, since someone may have put a title above it."""
    for i in range(min(len(grid), TITLE_ROWS)):
        if heading in map(key, grid.row(i)):
            return grid.below(i)
    return grid
