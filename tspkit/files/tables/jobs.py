"""An assignment table: any shape, its own names down and across, and a real diagonal."""

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.table import Table
from tspkit.core.text import plural
from tspkit.files.doubts import doubt, warn_of_blanks, without_stand_in
from tspkit.files.grid import Grid, key, names, refuse_totals
from tspkit.files.limits import check_cities
from tspkit.files.numerals import check_sizes, is_cost, read_numbers
from tspkit.files.options import Options
from tspkit.files.tables.job_lists import as_list, read_list
from tspkit.files.tables.labels import ASK, counts, mostly_words, names_in_words, without_remarks
from tspkit.files.tables.layout import under_titles

# What the corner says above a column of names.
CORNERS = {"", *"id no no. name worker workers agent person machine job task".split()}  # noqa: SIM905


def read_jobs(grid: Grid, options: Options) -> Table:
    listed = as_list(grid, options)
    if listed:
        return read_list(listed, options)
    if grid.named:
        header = row_labels = True
    else:
        grid, under_a_heading, _ = under_titles(grid, options)
        header, row_labels = _labelled(grid, under_a_heading, options.row_labels)
        if header and row_labels:
            grid = without_remarks(grid, of_cities=False)
    top, side, body = _parts(grid, header=header, row_labels=row_labels)
    if not options.row_labels:
        for line in filter(None, (top, side)):
            refuse_totals(line)

    costs = read_numbers(body, options.decimal, options.no_road)
    check_sizes(costs, body, max(costs.shape))
    warn_of_blanks(body, np.isnan(costs), options)
    costs = without_stand_in(np.where(np.isnan(costs), np.inf, costs), options)
    rows = names(side) if side else None
    columns = names(top) if top else None
    if options.no_road is None and rows == columns:
        _warn_of_cities(costs)
    _warn_of_several(body)
    table = Table(costs.T, columns, rows) if options.transpose else Table(costs, rows, columns)
    shape = "{} by {}".format(*table.costs.shape)
    table.reading = (
        f"a table of {shape}, with {names_in_words(header=header, row_labels=row_labels)}"
    )
    return table


def _parts(grid: Grid, *, header: bool, row_labels: bool) -> tuple[Grid | None, Grid | None, Grid]:
    """The names across the top, the names down the side, and the costs."""
    rows = grid.below(1) if header else grid
    side = rows.part(columns=[0]) if row_labels else None
    body = rows.right_of(1) if row_labels else rows
    if not body.cells.size:
        raise InputError("There are no costs here.")
    check_cities(max(body.cells.shape))

    top = None
    if header:
        count, width = len(grid.row(0)), body.longest_row()
        if grid.delimiter != " " and count > width + 1:
            width = body.trimmed().width
        has_corner = row_labels and count == width + 1
        if count != width and not has_corner:
            raise InputError(
                f"Row {grid.rows[0]} has {plural(count, 'name')} for {plural(width, 'column')} of costs."
            )
        top, body = grid.part([0], slice(count - width, count)), body.part(columns=slice(width))
    short_rows = np.flatnonzero(body.absent.any(axis=1))
    if len(short_rows):
        i = short_rows[0]
        raise InputError(
            f"Row {body.rows[i]} has {plural(int((~body.absent[i]).sum()), 'cost')}, where others "
            f"have {body.width}. To forbid a pair, write x or a dash."
        )
    return top, side, body


def _labelled(grid: Grid, header: bool | None, row_labels: bool | None) -> tuple[bool, bool]:
    """Whether the first row and the first column hold names, where the options do not say."""
    corner, *top = grid.row(0)
    side = grid.column(0)[1:]
    words_across, words_down = mostly_words(top), mostly_words(side)
    # Numbers are names if they count from 0 or 1, and the corner is no cost.
    corner_is_no_cost = len(grid) > 1 and not grid.bare and (not corner or not is_cost(corner))
    if words_across or words_down:
        both = corner_is_no_cost and not corner
    else:
        both = corner_is_no_cost and (counts(top) or counts(side))
    if (
        header is None
        and row_labels is None
        and not (both or words_across or words_down or grid.bare)
    ):
        _refuse_if_either(grid, [corner, *top], [corner, *side])

    corner_heads_names = key(corner) in CORNERS
    if header is None:
        header = both or words_across or (words_down and counts(top) and corner_heads_names)
    if row_labels is None:
        one_named_row = len(grid) == 1 and not is_cost(corner)
        header_is_short = grid.width > len(grid.row(0))
        numbered_rows = header and counts(side) and (corner_heads_names or header_is_short)
        row_labels = both or words_down or one_named_row or numbered_rows
    return header, row_labels


def _refuse_if_either(grid: Grid, first_row: list[str], first_column: list[str]) -> None:
    """A line of 1, 2, 3 may be names or costs, if the table would be square without it."""
    one_row_more, one_column_more = len(grid) == grid.width + 1, grid.width == len(grid) + 1
    for line, is_extra in ((first_row, one_row_more), (first_column, one_column_more)):
        if is_extra and len(line) > 2 and counts(line):
            raise grid.error(
                0, 0, f"the first row or column may be labels or costs. {ASK}, or False."
            )


def _warn_of_cities(costs: Matrix) -> None:
    if len(costs) == costs.shape[1] > 2 and not costs.diagonal().any():
        doubt(
            "The diagonal is all zeros, so each row will take its own column. For cities, which may "
            "not, use tspkit.assign(tspkit.load(...))."
        )


def _warn_of_several(body: Grid) -> None:
    """Squares with empty rows between them are more likely several problems than one tall table."""
    after_gaps = (np.flatnonzero(np.diff(body.rows) > 1) + 1).tolist()
    if (
        body.width > 1
        and after_gaps
        and after_gaps == list(range(body.width, len(body), body.width))
    ):
        doubt(
            f"Row {body.rows[after_gaps[0]]} may start a second problem. All were read as one table."
        )
