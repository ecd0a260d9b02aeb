"""Arrays, pandas frames and NetworkX graphs, without importing either library."""

import math
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.files.grid import Grid, Typed, cell_text, make_grid, names
from tspkit.files.limits import check_cells, check_cities
from tspkit.files.numerals import stand_in
from tspkit.files.options import Options


def unique(axis: Any) -> list[str]:
    """A frame's index or columns as labels."""
    return names(make_grid([(0, [str(name) or "?" for name in axis])]))


def read_rows(rows: Any, options: Options) -> tuple[Grid, Options]:
    """An array or a list of rows, which has no header unless it is said to."""
    listed = rows.tolist() if isinstance(rows, np.ndarray) else rows
    if not isinstance(listed, list | tuple) or not all(isinstance(x, list | tuple) for x in listed):
        raise InputError(f"A table must be a list of rows, not {type(rows).__name__}.")
    bare = not options.header and not any(isinstance(row[0], str) for row in listed if row)
    cells = (list(map(cell_text, row)) for row in listed)
    grid = make_grid(enumerate(cells, 1), "", "an array", bare=bare, rows_end_short=True)
    return grid, replace(options, header=options.header or False)


def is_made_up(axis: Any) -> bool:
    """Whether a frame's index or columns are only the 0, 1, 2 that pandas gives by itself."""
    return list(axis) == list(range(len(axis)))


def is_frame(given: Any) -> bool:
    return hasattr(given, "itertuples")


def read_frame(frame: Any, options: Options) -> tuple[Grid, Options]:
    """Its index and columns are labels, unless pandas made them up."""
    check_cells(frame.size)
    has_index, has_header = not is_made_up(frame.index), not is_made_up(frame.columns)
    if sorted(map(str, frame.index)) == sorted(map(str, frame.columns)):
        # If one side is shuffled, the other's 0, 1, 2 are needed to match it.
        has_index = has_header = has_index or has_header

    rows = list(frame.itertuples(index=has_index, name=None))
    if has_header:
        corner = [frame.index.name] if has_index else []
        rows.insert(0, (*corner, *frame.columns))
    options = replace(options, header=has_header)
    if has_index and options.row_labels is None:
        options = replace(options, row_labels=True)
    bare = not (has_index or has_header)
    if bare and not options.layout and frame.shape[0] == frame.shape[1]:
        options = replace(options, layout="matrix", row_labels=False)
    cells = (list(map(cell_text, row)) for row in rows)
    first_number = 0 if has_header else 1  # So that the frame's first row is row 1.
    return make_grid(enumerate(cells, first_number), "", "a frame", bare=bare), options


def _is_stand_in(cost: Any, no_road: float) -> bool:
    return isinstance(cost, Real) and stand_in(cost) == no_road


def read_graph(graph: Any, weight: str, no_road: float | None) -> Problem:
    """A missing edge is a forbidden arc. Of parallel edges, the cheapest counts."""
    check_cities(len(graph))
    place = {node: k for k, node in enumerate(graph)}
    costs = np.full((len(graph), len(graph)), np.inf)
    for a, b, cost in graph.edges(data=weight):
        if a == b or (no_road is not None and _is_stand_in(cost, no_road)):
            continue
        if not isinstance(cell_text(cost), Typed) and cost != math.inf:
            raise InputError(
                f"The edge from {a!r} to {b!r} has {cost!r} for its {weight!r}, not a number. "
                'Name the attribute that holds the costs, as in weight="km".'
            )
        costs[place[a], place[b]] = min(costs[place[a], place[b]], float(cell_text(cost)))
    if not graph.is_directed():
        costs = np.minimum(costs, costs.T)
    points = [point for _, point in graph.nodes(data="pos")]
    has_map = bool(points) and all(np.shape(point) == (2,) for point in points)
    return Problem(
        costs, list(graph), name=str(graph.name), coordinates=points if has_map else None
    )
