"""A cost matrix, full or triangular, with or without labels."""

import re

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem, numbered
from tspkit.files.doubts import check_diagonal, without_stand_in
from tspkit.files.grid import Grid, key, names, refuse_totals
from tspkit.files.limits import check_cities
from tspkit.files.options import Options
from tspkit.files.tables.labels import column_labels, labelled, matched, without_remarks
from tspkit.files.tables.shapes import WITH_DIAGONAL, is_strict, lacks_diagonal, placed
from tspkit.files.tables.symmetry import completed


def read_matrix(
    grid: Grid, options: Options, header: bool | None, row_labels: bool | None
) -> Problem:
    check_cities(len(grid) - 20)
    if [key(cell) for cell in grid.column(0) if cell] == ["from"] and grid.width > 2:
        grid = grid.part(columns=slice(1, None)).trimmed()  # A caption beside the labels.
    header, row_labels = labelled(grid, header, row_labels)
    if header and row_labels:
        grid = without_remarks(grid)
    body = grid.below(1 if header else 0)
    side = body.part(columns=[0]) if row_labels else None
    body = body.part(columns=slice(1 if row_labels else 0, None))
    if not len(body):
        raise InputError("There are no rows of costs under the header.")
    top = column_labels(grid, side) if header else None
    if not options.row_labels:
        for line in filter(None, (top, side)):
            refuse_totals(line)
    rows, columns = (None if line is None else names(line) for line in (side, top))
    if top and side and rows and columns:
        labels, across = matched(rows, columns, top)
    else:
        labels = rows or columns or list(numbered(len(body)))
        across = list(range(len(labels)))
    check_cities(len(labels))
    if not side and len(body) == len(labels) - bool(top) and is_strict(body, options, top):
        labels = labels if top else list(numbered(len(body) + 1))
        across = list(range(len(labels)))
    elif bool(top) != bool(side) and not options.diagonal and lacks_diagonal(body, labels):
        raise body.error(0, 0, f"is a city's name missing? If not, {WITH_DIAGONAL}.")
    costs, diagonal = placed(body, len(labels), across, options, two_sided=bool(top and side))
    if top and side and not len(across) == len(body) == len(labels):
        _check_triangle(costs, labels, across, top, side)
        if len(body) < len(labels) and across[0] == len(body):
            order = np.roll(np.arange(len(labels)), 1)  # The city with no row heads column one.
            costs, labels = costs[np.ix_(order, order)], [labels[k] for k in order]
    costs = completed(costs, labels, options.symmetric)
    costs[np.isnan(costs)] = np.inf
    backwards = top and side and re.fullmatch(r"to\W+from", key(grid.cells[0, 0]))
    if backwards and options.transpose is None and (costs != costs.T).any():
        advice = "Give transpose=True if a row is where arcs end, or transpose=False."
        raise grid.error(0, 0, f"{grid.cells[0, 0][:30]!r} puts 'to' first. {advice}")
    check_diagonal(diagonal, costs)
    zero_diagonal = diagonal.size > 0 and not diagonal.any() and options.symmetric is not False
    costs = without_stand_in(costs, options, zero_diagonal=zero_diagonal)
    problem = Problem(costs.T if options.transpose else costs, labels)
    named = ("no names", f"names {'across' if header else 'down'}", "names down and across")
    problem.reading = f"a matrix of {len(labels):,} cities, with {named[header + row_labels]}"
    return problem


def _check_triangle(
    costs: Matrix, labels: list[str], across: list[int], top: Grid, side: Grid
) -> None:
    """Rows and columns may name different cities only if they give each pair just once."""
    given = ~np.isnan(costs)
    if (given != given.T).sum() == costs.size - len(costs):
        return
    if len(side) < len(labels):
        raise top.error(0, across.index(len(side)), f"no row has the label {labels[-1][:30]!r}.")
    i = min(set(range(len(side))) - set(across))
    raise side.error(i, 0, f"no column has the label {labels[i][:30]!r}.")
