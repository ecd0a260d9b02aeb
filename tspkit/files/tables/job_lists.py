"""An assignment table that is given as a list, with a row for each worker, job and cost."""

import re

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.table import Table
from tspkit.core.text import plural
from tspkit.files.doubts import doubt, without_stand_in
from tspkit.files.grid import Grid, key
from tspkit.files.numerals import is_cost, is_number
from tspkit.files.options import Options
from tspkit.files.tables.headings import role_of, under_headings
from tspkit.files.tables.labels import REMARK
from tspkit.files.tables.layout import TITLE_ROWS
from tspkit.files.tables.triples import PAIR, check_names, listed_costs, numbered_names

WORKER = re.compile(
    r"(worker|agent|employee|person|staff|from|source|origin)s?([ _]?(id|name|no))?"
)
JOB = re.compile(r"(job|task|to|target|destination)s?([ _]?(id|name|no))?")
WHICH = "Give columns=[...], with the headings of the worker, the job and the cost."
SAMPLE = 200  # Rows that are looked at to tell what each column holds.


def as_list(grid: Grid, options: Options) -> Grid | None:
    """Just the columns of worker, job and cost, without any heading. None if this is no list."""
    if options.columns:
        return _by_named_columns(grid, options)
    if grid.named or options.layout == "matrix":
        return None
    if grid.width < 3:
        _refuse_half_a_list(grid)
        return None
    if options.header is not False:
        for k in range(min(len(grid), TITLE_ROWS)):
            columns = _by_headings(grid.below(k))
            if columns:
                return under_headings(grid.below(k)).part(columns=columns)
    return _by_content(grid, options)


def read_list(rows: Grid, options: Options) -> Table:
    """A pair that is not listed is forbidden."""
    check_names(rows, PAIR, options)
    workers, down = numbered_names(rows.column(0))
    jobs, across = numbered_names(rows.column(1))
    costs = listed_costs(
        rows, np.column_stack([down, across]), (len(workers), len(jobs)), PAIR, options
    )
    costs = without_stand_in(np.where(np.isnan(costs), np.inf, costs), options)
    table = Table(costs.T, jobs, workers) if options.transpose else Table(costs, workers, jobs)
    shape = "{} by {}".format(*table.costs.shape)
    table.reading = f"a list of {plural(len(rows), 'pair')}, making a table of {shape}"
    return table


def _refuse_half_a_list(grid: Grid) -> None:
    """Under the heading "cost", a name that comes twice shows that a column has been lost."""
    if grid.width == 2 and role_of(grid.cells[0, 1]) == "cost":
        names = grid.column(0)
        if len(set(names)) < len(names):
            raise InputError(
                f"Row {grid.rows[0]} starts a list of two columns. It needs a worker, a job and a cost."
            )


def _by_named_columns(grid: Grid, options: Options) -> Grid:
    wanted = [key(str(heading)) for heading in options.columns or ()]
    for k in range(min(len(grid), TITLE_ROWS)):
        headings = list(map(key, grid.row(k)))
        if len(wanted) == 3 and set(wanted) <= set(headings):
            return under_headings(grid.below(k)).part(columns=[headings.index(x) for x in wanted])
    raise InputError(f"No row has three such headings as {list(options.columns or ())}. {WHICH}")


def _by_headings(grid: Grid) -> list[int] | None:
    """The three columns, if the first row heads them in words that we know."""
    headings = grid.row(0)
    if len(grid) < 2 or len(headings) < 3 or any(map(is_number, headings)):
        return None
    if grid.delimiter == " " and len(headings) > grid.below(1).longest_row():
        return None  # It is a title.
    body = grid.below(1).part(slice(SAMPLE))
    workers = [j for j, heading in enumerate(headings) if WORKER.fullmatch(key(heading))]
    jobs = [j for j, heading in enumerate(headings) if JOB.fullmatch(key(heading))]
    costs = [j for j, heading in enumerate(headings) if role_of(heading) == "cost"]
    if len(workers) == len(jobs) == 1:
        others = [j for j in range(len(headings)) if j not in workers + jobs and headings[j]]
        costs = costs or [j for j in others if _holds_costs(body.column(j))] or others
        if len(costs) != 1:
            raise InputError(
                f"Row {grid.rows[0]}: it is not clear which column holds the costs. {WHICH}"
            )
        return [*workers, *jobs, *costs]
    if len(headings) == 3 and len(costs) == 1:  # The names may be numbers, but then they repeat.
        first, second = (j for j in range(3) if j not in costs)
        names = body.column(first)
        is_a_pair = headings[first] in names or headings[costs[0]][0].isdigit()  # Such as "12 km".
        if len(set(names)) < len(names) and not is_a_pair:
            return [first, second, *costs]
    return None


def _holds_costs(cells: list[str]) -> bool:
    words = [cell for cell in cells if not is_cost(cell)]
    return sum(map(is_number, cells)) >= max(len(words), 1)


def _holds_names(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(not is_cost(cell) and not cell[0].isdigit() for cell in filled) > len(filled)


def _by_content(grid: Grid, options: Options) -> Grid | None:
    """A list has one column of numbers, and two or more of words."""
    rows = [grid.row(i) for i in range(min(len(grid), TITLE_ROWS))]
    first = next(
        (k for k, row in enumerate(rows) if len(row) > 2 and any(map(is_number, row))), None
    )
    if first is None:
        return None
    body = grid.below(first).part(slice(SAMPLE))
    names = [j for j in range(grid.width) if _holds_names(body.column(j))]
    costs = [j for j in range(grid.width) if j not in names and _holds_costs(body.column(j))]
    others_hold_marks = any(
        j not in names + costs and any(body.column(j)) for j in range(grid.width)
    )
    if options.layout == "arcs" and len(names + costs) == 3 and len(costs) > 1:
        *names, cost = sorted(names + costs)
    elif len(names) >= 2 and len(costs) == 1 and len(body) > 1 and not others_hold_marks:
        cost = costs[0]
    else:
        _refuse_numbered_pairs(body, costs, options)
        return None

    # Rows with a cost that is no number may lie between the heading and the first row that has one.
    top = first
    while top and all(grid.cells[top - 1, j] for j in [*names[:2], cost]):
        top -= 1
        if role_of(grid.cells[top, cost]) == "cost":
            break
    headed = _is_heading(grid.below(top), names, cost) if options.header is None else options.header
    if headed and len(names) > 2:
        names = [j for j in names if not REMARK.fullmatch(key(grid.cells[top, j]))]
    if len(names) != 2:
        raise InputError(
            f"Row {grid.rows[top]} starts a list with {len(names)} columns of words. {WHICH}"
        )
    listed = under_headings(grid.below(top)) if headed else grid.below(top)
    return listed.part(columns=[*names, cost])


def _is_heading(grid: Grid, names: list[int], cost: int) -> bool:
    """Whether the first row heads the list. It may also be a pair whose cost is no number."""
    text = grid.cells[0, cost]
    if is_cost(text) or (any(map(str.isdigit, text)) and role_of(text) != "cost"):
        return False
    if any(key(grid.cells[0, j]) in map(key, grid.column(j)[1:]) for j in names[:2]):
        return False
    headings = [key(cell) for cell in grid.row(0)]
    if not any(role_of(x) or WORKER.fullmatch(x) or JOB.fullmatch(x) for x in headings):
        doubt(f"Row {grid.rows[0]} was taken for the headings. If it is a pair, give header=False.")
    return True


def _refuse_numbered_pairs(body: Grid, costs: list[int], options: Options) -> None:
    """Three columns of numbers are a list, and no table, if the first two hold every pair once."""
    if len(costs) != 3 or body.trimmed().width != 3 or options.layout or len(body) < 4:
        return
    firsts, seconds = body.column(costs[0]), body.column(costs[1])
    sides = len(set(firsts)), len(set(seconds))
    if (
        min(sides) > 1
        and len(set(zip(firsts, seconds, strict=True))) == len(body) == sides[0] * sides[1]
    ):
        raise InputError(
            f"Row {body.rows[0]} starts a table that may be a list of worker, job and cost. If it is, "
            'give layout="arcs". If its three columns are jobs, give layout="matrix".'
        )
