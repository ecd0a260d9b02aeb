"""An assignment table: any shape, its own names down and across, and a real diagonal."""

import re

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.table import Table
from tspkit.core.text import plural
from tspkit.files.doubts import doubt, warn_of_blanks, without_stand_in
from tspkit.files.grid import Grid, key, names, refuse_totals
from tspkit.files.limits import check_cities
from tspkit.files.numerals import DASHES, check_sizes, is_cost, read_numbers
from tspkit.files.options import Options
from tspkit.files.tables.job_lists import as_list, read_list
from tspkit.files.tables.labels import ASK, counts, mostly_words, names_in_words, without_remarks
from tspkit.files.tables.layout import under_titles

# What the corner says above a column of names.
CORNERS = {"", *"id no no. name worker workers agent person machine job task".split()}  # noqa: SIM905
EXTREME = re.compile(r"\b(min|max|minimum|maximum|least|lowest|highest)\b", re.IGNORECASE)
NOT_A_NAME = "If it is a summary, remove it."


def read_jobs(grid: Grid, options: Options) -> Table:
    """Read a table of workers and jobs, which may be a list of pairs or a matrix."""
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
    _refuse_stray_lines(top, side)

    costs = read_numbers(body, options.decimal, options.no_road)
    check_sizes(costs, body, max(costs.shape))
    warn_of_blanks(body, np.isnan(costs), options)
    costs = without_stand_in(np.where(np.isnan(costs), np.inf, costs), options)
    rows = names(side) if side else None
    columns = names(top) if top else None
    if options.no_road is None and rows == columns:
        _warn_of_cities(costs)
    _warn_of_gaps(body, has_names=row_labels)
    _warn_of_sums(costs, top, side)
    _warn_of_extremes(costs, top, side)
    _warn_of_transport(top, side)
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
            width = body.trimmed().width  # The error below then counts only the filled columns.
        has_corner = row_labels and count == width + 1  # The first cell heads the workers' names.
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
    """Whether the first row and the first column hold names, where the options do not say.

    Words are always names. Numbers that count 1, 2, 3 are names only if something else bears that
    out, such as the corner. Otherwise they are taken for costs, with a warning.
    """
    corner, *top = grid.row(0)
    side = grid.column(0)[1:]
    words_across, words_down = mostly_words(top), mostly_words(side)
    both_are_names = _corner_shows_names(grid, has_words=words_across or words_down)
    is_told = header is not None or row_labels is not None
    if not (is_told or both_are_names or words_across or words_down or grid.bare):
        _refuse_if_either(grid, [corner, *top], [corner, *side])

    # A corner such as "Worker" or "worker/job" stands over a column of names.
    corner_heads_names = key(corner) in CORNERS or "/" in corner or "\\" in corner
    if header is None:
        numbered_jobs = words_down and counts(top) and corner_heads_names
        header = both_are_names or words_across or numbered_jobs
        if not header:
            first_row = top if words_down else [corner, *top]
            _warn_of_counting(grid, first_row, which="row", option="header")
    if row_labels is None:
        one_named_row = len(grid) == 1 and not is_cost(corner)
        header_is_short = grid.width > len(grid.row(0))
        numbered_workers = header and counts(side) and (corner_heads_names or header_is_short)
        row_labels = both_are_names or words_down or one_named_row or numbered_workers
        if not row_labels:
            first_column = side if header else [corner, *side]
            _warn_of_counting(grid, first_column, which="column", option="row_labels")
    return header, row_labels


def _corner_shows_names(grid: Grid, *, has_words: bool) -> bool:
    """Whether the corner shows that there are names on both sides, of which some may be numbers.

    If an edge `has_words`, the corner must be empty, since a word there may be just one more name.
    If neither has, the corner may be empty or a word, and one edge must count 1, 2, 3.
    """
    corner, *top = grid.row(0)
    if len(grid) < 2 or grid.bare or (corner and is_cost(corner)):
        return False
    if has_words:
        return not corner
    return counts(top) or counts(grid.column(0)[1:])


def _warn_of_counting(grid: Grid, line: list[str], which: str, option: str) -> None:
    if len(line) > 2 and counts(line) and not grid.bare:
        doubt(
            f"The first {which} counts {', '.join(line[:3])}, and was taken for costs. If it holds "
            f"names, give {option}=True. If it holds costs, {option}=False says so."
        )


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


def _refuse_stray_lines(top: Grid | None, side: Grid | None) -> None:
    """Refuse a column of ids, which would become a job, and a ruled line, which would be a worker."""
    for j, heading in enumerate(top.row(0) if top else []):
        if top and key(heading) in ("id", "index"):
            raise top.error(0, j, f"{heading!r} heads no costs. Remove that column, or rename it.")
    for i, name in enumerate(side.column(0) if side else []):
        if side and name and not name.strip(DASHES):
            raise side.error(i, 0, f"{name[:30]!r} is no name. If this is a ruled line, remove it.")


def _warn_of_sums(costs: Matrix, top: Grid | None, side: Grid | None) -> None:
    """A total may be called anything, but it is the last line and the sum of the others."""
    if side and _ends_in_sums(costs):
        doubt(f"Row {side.rows[-1]} is the sum of the other rows. If it is a total, remove it.")
    if top and _ends_in_sums(costs.T):
        doubt(f"Column {top.columns[-1]} is the sum of the others. If it is a total, remove it.")


def _warn_of_extremes(costs: Matrix, top: Grid | None, side: Grid | None) -> None:
    """Min and Max are people's names too, so such a line is doubted only if its numbers bear it out."""
    if side and _ends_in_extremes(costs, side.cells[-1, 0]):
        doubt(f"Row {side.rows[-1]} only repeats the others' least or greatest. {NOT_A_NAME}")
    if top and _ends_in_extremes(costs.T, top.cells[0, -1]):
        doubt(f"Column {top.columns[-1]} only repeats the others' least or greatest. {NOT_A_NAME}")


def _ends_in_extremes(costs: Matrix, name: str) -> bool:
    """Whether the last row has a `name` such as Min, and holds each column's least or greatest."""
    if len(costs) < 3 or not EXTREME.search(name):
        return False
    *others, last = costs
    if np.array_equal(last, np.min(others, axis=0)):
        return True
    return np.array_equal(last, np.max(others, axis=0))


def _warn_of_transport(top: Grid | None, side: Grid | None) -> None:
    has_supply = top and "supply" in map(key, top.row(0)[-1:])
    has_demand = side and key(side.cells[-1, 0]) == "demand"
    if has_supply or has_demand:
        doubt(
            "Supply was taken for a job, or Demand for a worker. If they are the amounts of a "
            "transportation problem, this is no assignment table."
        )


def _ends_in_sums(costs: Matrix) -> bool:
    """Whether the last row is the sum of the others, in a table too large for that to be chance."""
    known = np.where(np.isfinite(costs), costs, 0)
    is_large_enough = len(costs) > 3 and np.count_nonzero(known[-1]) > 1
    return bool(is_large_enough and np.allclose(known[:-1].sum(axis=0), known[-1]))


def _warn_of_gaps(body: Grid, *, has_names: bool) -> None:
    """Warn of empty lines inside a table, which may part several problems or hide errors."""
    # Empty rows are not in the grid, so a gap shows as a jump in the rows' numbers.
    after_gaps = (np.flatnonzero(np.diff(body.rows) > 1) + 1).tolist()
    is_double_spaced = len(after_gaps) >= len(body) - 1
    if body.width > 1 and not is_double_spaced and after_gaps:
        # Named workers may just be set out in groups, unless every group is a square table.
        in_squares = after_gaps == list(range(body.width, len(body), body.width))
        if in_squares or not has_names:
            doubt(
                f"Row {body.rows[after_gaps[0]]} comes after an empty or ruled line, so it may "
                "start a second problem, or follow a header. All the rows were read as one table."
            )
            return
    if body.blanks_may_hide and not has_names:
        _warn_of_skipped_lines(body)


def _warn_of_skipped_lines(body: Grid) -> None:
    """Warn of the first row or column inside an .xls table that was left out as empty."""
    skipped = [f"row {i + 1}" for i in body.rows[:-1] if i + 1 not in body.rows]
    skipped += [f"column {j + 1}" for j in body.columns[:-1] if j + 1 not in body.columns]
    if skipped:
        doubt(f"In an .xls file an error looks empty, and {skipped[0]} was left out as empty.")
