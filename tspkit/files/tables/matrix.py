"""A cost matrix, full or triangular, with or without labels."""

import re

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem, numbered
from tspkit.files.doubts import check_diagonal, warn_of_blanks, without_stand_in
from tspkit.files.grid import Grid, key, names, refuse_totals
from tspkit.files.limits import check_cities
from tspkit.files.options import Options
from tspkit.files.tables.labels import (
    column_labels,
    labelled,
    matched,
    names_in_words,
    without_remarks,
)
from tspkit.files.tables.shapes import (
    WITH_DIAGONAL,
    has_costs_on_its_diagonal,
    lacks_its_diagonal,
    placed,
)
from tspkit.files.tables.symmetry import completed

MOST_OTHER_ROWS = 20  # A header and footnotes, which must not count towards the limit on cities.


def read_matrix(
    grid: Grid, options: Options, *, header: bool | None, row_labels: bool | None
) -> Problem:
    """`header` and `row_labels` say whether the edges hold labels, as far as that is known."""
    check_cities(len(grid) - MOST_OTHER_ROWS)
    if [key(cell) for cell in grid.column(0) if cell] == ["from"] and grid.width > 2:
        grid = grid.right_of(1).trimmed()  # A caption beside the labels.
    header, row_labels = labelled(grid, header, row_labels)
    if header and row_labels:
        grid = without_remarks(grid)
    rows = grid.below(1) if header else grid
    if not len(rows):
        raise InputError("There are no rows of costs under the header.")
    side = rows.part(columns=[0]) if row_labels else None
    body = rows.right_of(1) if row_labels else rows
    top = column_labels(grid, side) if header else None

    labels, across = _cities(top, side, body, options)
    found = placed(body, len(labels), across, options, two_sided=header and row_labels)
    is_square = len(across) == len(body) == len(labels)
    if top and side and not is_square:
        _check_triangle(found.costs, labels, across, top, side)

    # A city that has no row was put last. If it heads the first column, it belongs at the front.
    order = np.arange(len(labels))
    if top and side and len(body) < len(labels) and across[0] == len(body):
        order = np.roll(order, 1)
        labels = [labels[k] for k in order]
    costs = completed(found.costs[np.ix_(order, order)], labels, symmetric=options.symmetric)
    if grid.blanks_may_hide:
        as_in_the_file = np.ix_(order.argsort(), order.argsort())
        warn_of_blanks(found.cells, found.cells_of(np.isnan(costs)[as_in_the_file]), options)
    costs[np.isnan(costs)] = np.inf

    if top and side and options.transpose is None:
        _check_direction(grid, costs)
    check_diagonal(found.diagonal, costs)
    all_zero = found.diagonal.size > 0 and not found.diagonal.any()
    costs = without_stand_in(
        costs, options, zero_diagonal=all_zero and options.symmetric is not False
    )
    problem = Problem(costs.T if options.transpose else costs, labels)
    named = names_in_words(header=header, row_labels=row_labels)
    problem.reading = f"a matrix of {len(labels):,} cities, with {named}"
    return problem


def _check_direction(grid: Grid, costs: Matrix) -> None:
    """A corner that reads to/from may mean that each row is where its arcs end."""
    if re.fullmatch(r"to\W+from", key(grid.cells[0, 0])) and (costs != costs.T).any():
        advice = "Give transpose=True if a row is where arcs end, or transpose=False."
        raise grid.error(0, 0, f"{grid.cells[0, 0][:30]!r} puts 'to' first. {advice}")


def _cities(
    top: Grid | None, side: Grid | None, body: Grid, options: Options
) -> tuple[list[str], list[int]]:
    """The labels of the cities, and the city that each column stands for."""
    if not options.row_labels:
        # Only the last label is checked, as a total anywhere else has no match on the other side.
        for edge in filter(None, (top, side)):
            refuse_totals(edge.part([-1], [-1]))
    if top and side:
        labels, across = matched(names(side), names(top), top)
        check_cities(len(labels))
        return labels, across

    line = top or side
    labels = names(line) if line else list(numbered(len(body)))
    check_cities(len(labels))
    # A triangle without its diagonal has one row fewer than there are cities.
    if top:
        may_lack_a_row = len(body) == len(labels) - 1
    else:
        may_lack_a_row = side is None  # With row labels, each city has its row.
    if may_lack_a_row and lacks_its_diagonal(body, options, top):
        if not top:
            labels = list(numbered(len(body) + 1))
    elif line and not options.diagonal and has_costs_on_its_diagonal(body, labels):
        raise body.error(0, 0, f"is a city's name missing? If not, {WITH_DIAGONAL}.")
    return labels, list(range(len(labels)))


def _check_triangle(
    costs: Matrix, labels: list[str], across: list[int], top: Grid, side: Grid
) -> None:
    """Rows and columns may name different cities only if they give each pair just once."""
    given = ~np.isnan(costs)
    given_one_way = given != given.T
    cells_off_the_diagonal = costs.size - len(costs)
    if given_one_way.sum() == cells_off_the_diagonal:
        return
    if len(side) < len(labels):
        raise top.error(0, across.index(len(side)), f"no row has the label {labels[-1][:30]!r}.")
    i = min(set(range(len(side))) - set(across))
    raise side.error(i, 0, f"no column has the label {labels[i][:30]!r}.")
