"""Writing a problem or a route as CSV or TSPLIB."""

import csv
import io
import math
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem, numbered
from tspkit.core.results import Result
from tspkit.core.route import Route
from tspkit.core.table import Table
from tspkit.files.limits import check_cities
from tspkit.files.notes import as_cell, note
from tspkit.files.writing import write_whole


def save(
    item: Problem | Table | Route | Result, path: str | os.PathLike[str], *, overwrite: bool = False
) -> None:
    """Save a problem as .csv, .tsp or .atsp, a table as .csv, or a route as .csv or .tour.

    The file appears whole or not at all, and replaces another only with `overwrite`.

    >>> save(Problem([[None, 1], [2, None]]), "two.csv")
    """
    if not isinstance(item, Problem | Table | Route | Result) or not isinstance(
        path, str | os.PathLike
    ):
        raise InputError(
            "save takes a Problem, a Table, a route or a result, and then the file's path."
        )
    if isinstance(item, Result):
        item = Route(item.problem, item.tour or [])
    suffix = Path(path).suffix.lower()
    if isinstance(item, Problem):
        check_cities(item.n)
        if suffix not in (".csv", ".tsp", ".atsp"):
            raise InputError(f"{path}: a problem's file name must end in .csv, .tsp or .atsp.")
        lines = _problem_csv(item) if suffix == ".csv" else _problem_tsplib(item)
    elif isinstance(item, Table):
        check_cities(max(item.costs.shape))
        if suffix != ".csv":
            raise InputError(f"{path}: a table's file name must end in .csv.")
        lines = _costs_csv(item, "table", "row \\ column")
    else:
        if not item.stops:
            raise InputError("There is no route to save: none was found.")
        if suffix not in (".csv", ".tour"):
            raise InputError(f"{path}: a route's file name must end in .csv or .tour.")
        lines = _route_csv(item) if suffix == ".csv" else _route_tsplib(item)
    # Without a byte-order mark, Excel takes UTF-8 for the local code page.
    encoding = "utf-8-sig" if suffix == ".csv" else "ascii"
    write_whole(path, (line + "\n" for line in lines), encoding, overwrite=overwrite)


def as_code(problem: Problem | Table) -> str:
    """Python that makes the problem again."""
    rows = "".join(f"        [{', '.join(_digits(row, 'None'))}],\n" for row in problem.costs)
    if isinstance(problem, Table):
        names = f"    rows={list(problem.rows)!r},\n    columns={list(problem.columns)!r},\n"
        return f"table = tspkit.Table(\n    [\n{rows}    ],\n{names})"
    more = ""
    if problem.labels != numbered(problem.n):
        more += f"    labels={list(problem.labels)!r},\n"
    if problem.coordinates is not None:
        more += f"    coordinates={problem.coordinates.tolist()!r},\n"
    return f"problem = tspkit.Problem(\n    [\n{rows}    ],\n{more})"


def _digits(values: Iterable[float], forbidden: str = "x") -> list[str]:
    """Every digit that a float needs to come back the same."""
    floats = np.asarray(values, dtype=float).tolist()
    return [forbidden if x == math.inf else repr(x).removesuffix(".0") for x in floats]


def _row(*cells: object) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(cells)
    return line.getvalue()


def _costs_csv(source: Problem | Table, kind: str, corner: str) -> Iterator[str]:
    yield f"# {note(kind)}"
    yield _row(corner, *map(as_cell, source.columns))
    for label, costs in zip(source.rows, source.costs, strict=True):
        yield _row(as_cell(label), *_digits(costs))
    yield f"# {note('name', source.name)}"


def _problem_csv(problem: Problem) -> Iterator[str]:
    yield from _costs_csv(problem, "costs", "from \\ to")
    if problem.coordinates is not None:
        for label, point in zip(problem.labels, problem.coordinates, strict=True):
            yield f"# {note('point', label, *_digits(point))}"


def _problem_tsplib(problem: Problem) -> Iterator[str]:
    yield _name(problem)
    yield f"TYPE: {'TSP' if problem.symmetric else 'ATSP'}"
    yield f"DIMENSION: {problem.n}"
    yield from ("EDGE_WEIGHT_TYPE: EXPLICIT", "EDGE_WEIGHT_FORMAT: FULL_MATRIX")
    if problem.coordinates is not None:
        yield "DISPLAY_DATA_TYPE: TWOD_DISPLAY"
    yield f"COMMENT: {note('name', problem.name)}"
    # TSPLIB cannot forbid an arc, so other programs see a cost that no good tour would pay.
    allowed = np.isfinite(problem.costs)
    largest = np.abs(problem.costs[allowed]).max(initial=1)
    # No two tours differ by more than this, and the next power of ten above it is easy to spot.
    widest_difference = int(2 * problem.n * largest)
    forbidden = str(10 ** len(str(widest_difference)))
    if allowed.sum() < problem.n * (problem.n - 1):
        yield f"COMMENT: {note('forbidden', forbidden)}"
    if problem.labels != numbered(problem.n):
        for k, label in enumerate(problem.labels, 1):
            yield f"COMMENT: {note('label', k, label)}"
    yield "EDGE_WEIGHT_SECTION"
    for i, costs in enumerate(problem.costs):
        cells = _digits(costs, forbidden)
        cells[i] = "0" if problem.symmetric else forbidden
        yield " ".join(cells)
    if problem.coordinates is not None:
        yield "DISPLAY_DATA_SECTION"
        for k, point in enumerate(problem.coordinates, 1):
            yield " ".join([str(k), *_digits(point)])
    yield "EOF"


def _name(problem: Problem) -> str:
    return f"NAME: {re.sub('[^-.0-9A-Za-z]+', '_', problem.name) or 'problem'}"


def _route_csv(route: Route) -> Iterator[str]:
    """A row for each stop, with the cost of reaching it. A tour ends where it began."""
    yield f"# {note('route')}"
    yield "stop,city,cost,total"
    stops = [*route.stops, route.stops[0]] if route.closed else route.stops
    # The first stop costs nothing to reach. The last zero is for a tour of one city, with no arcs.
    costs = [0.0, *(route.problem.costs[arc] for arc in route.arcs), 0.0]
    for k, city in enumerate(stops):
        figures = _digits([costs[k], math.fsum(costs[: k + 1])])
        yield _row(k + 1, as_cell(route.problem.labels[city]), *figures)


def _route_tsplib(route: Route) -> Iterator[str]:
    yield from (_name(route.problem), "TYPE: TOUR", f"DIMENSION: {route.problem.n}")
    if not route.closed:
        yield f"COMMENT: {note('open')}"
    yield from ("TOUR_SECTION", *(str(city + 1) for city in route.stops), "-1", "EOF")
