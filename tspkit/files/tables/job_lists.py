"""An assignment table that is given as a list, with a row for each worker, job and cost."""

import re
from itertools import groupby

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.table import Table
from tspkit.core.text import plural
from tspkit.files.doubts import doubt, without_stand_in
from tspkit.files.grid import Grid, key
from tspkit.files.numerals import is_amount, is_cost, is_number
from tspkit.files.options import Options
from tspkit.files.tables.headings import role_of, under_headings
from tspkit.files.tables.labels import REMARK, counts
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
    if options.layout == "matrix":
        return None
    if grid.named:  # JSON that is laid out like a matrix is a list only if its headings say so.
        says_so = {"worker", "job"} <= set(map(key, grid.row(0)))
        columns = _by_headings(grid) if says_so else None
        return grid.below(1).part(columns=columns) if columns else None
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
        if _repeats(names):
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
    """The columns of worker, job and cost, if the first row heads them in words that we know."""
    headings = grid.row(0)
    if len(grid) < 2 or len(headings) < 3 or any(map(is_number, headings)):
        return None
    if grid.delimiter == " " and len(headings) > grid.below(1).longest_row():
        return None  # A row with more words than the table has columns is a title.
    body = grid.below(1).part(slice(SAMPLE))
    workers = [j for j, heading in enumerate(headings) if WORKER.fullmatch(key(heading))]
    workers = workers or _names_beside_jobs(headings, body)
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
    if len(headings) == 3 and len(costs) == 1:
        return _by_cost_heading(headings, body, cost=costs[0])
    return None


def _by_cost_heading(headings: list[str], body: Grid, cost: int) -> list[int] | None:
    """The same for three headings of which we know only the cost's, as in Driver, Van, Hours."""
    if body.delimiter == " " and cost != 2:
        return None  # The three words may be a title, such as "Costs for May".
    worker, job = (j for j in range(3) if j != cost)
    names = body.column(worker)
    # The row is a pair itself if its worker comes again below, or its cost is such as "12 km".
    is_a_pair = headings[worker] in names or headings[cost][0].isdigit()
    # In a list the workers repeat, which those down the side of a matrix would not.
    if _repeats(names) and not is_a_pair:
        return [worker, job, cost]
    return None


def _names_beside_jobs(headings: list[str], body: Grid) -> list[int]:
    """The column "Name", if its names repeat. Otherwise it may be the side of a matrix."""
    named = [j for j, heading in enumerate(headings) if key(heading) == "name"]
    return [j for j in named if _repeats(body.column(j))]


def _repeats(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells)


def _is_figure(cell: str) -> bool:
    return is_number(cell) or is_amount(cell)


def _holds_costs(cells: list[str]) -> bool:
    """Whether a column has some numbers, and at least as many numbers as words."""
    words = [cell for cell in cells if not is_cost(cell) and not is_amount(cell)]
    return sum(map(_is_figure, cells)) >= max(len(words), 1)


def _holds_names(cells: list[str]) -> bool:
    """Whether more than half of a column is words, or all of it is letters and some name repeats."""
    filled = [cell for cell in cells if cell]
    words = [x for x in filled if not (is_cost(x) or is_amount(x) or x[0].isdigit())]
    # A worker may be called x or M, though those also forbid a pair.
    are_letters = bool(words) and all(map(str.isalpha, filled)) and _repeats(words)
    return 2 * len(words) > len(filled) or are_letters


def _by_content(grid: Grid, options: Options) -> Grid | None:
    """With no headings that we know, a list shows by its two columns of words and one of numbers."""
    rows = [grid.row(i) for i in range(min(len(grid), TITLE_ROWS))]
    with_costs = [k for k, row in enumerate(rows) if len(row) > 2 and any(map(_is_figure, row))]
    if not with_costs:
        return None
    columns = _columns_by_content(grid, with_costs[0], options)
    if columns is None:
        return None
    *names, cost = columns

    top = _top_of_list(grid, with_costs[0], names, cost)
    headed = _is_heading(grid.below(top), names, cost) if options.header is None else options.header
    if len(names) != 2:
        raise InputError(
            f"Row {grid.rows[top]} starts a list with {len(names)} columns of words. {WHICH}"
        )
    listed = under_headings(grid.below(top)) if headed else grid.below(top)
    return listed.part(columns=columns)


def _top_of_list(grid: Grid, first_with_cost: int, names: list[int], cost: int) -> int:
    """The row at which the list starts, which is its heading if it has one.

    Pairs whose cost is no number, such as x, may stand above the first row that has a number. So
    we climb while the names and the cost are all filled in, and stop at a heading such as "cost".
    """
    top = first_with_cost
    while top > 0 and all(grid.cells[top - 1, j] for j in [*names[:2], cost]):
        top -= 1
        if role_of(grid.cells[top, cost]) == "cost":
            break
    return top


def _columns_by_content(grid: Grid, first: int, options: Options) -> list[int] | None:
    """The columns of names and then that of the costs, judged by the rows from `first` on."""
    body = grid.below(first).part(slice(SAMPLE))
    in_use = [
        j
        for j in range(grid.width)
        if any(body.column(j)) and not any(map(_is_remark, grid.cells[:first, j]))
    ]
    names = [j for j in in_use if _holds_names(body.column(j))]
    costs = [j for j in in_use if j not in names and _holds_costs(body.column(j))]

    # Workers or jobs that are numbered look like costs. Then the columns are taken in their order,
    # if the option says that this is a list, or if the first two columns repeat as pairs do.
    if options.layout == "arcs" and len(names + costs) == 3 and len(costs) > 1:
        return sorted(names + costs)
    only_jobs_are_words = len(in_use) == 3 and len(costs) == 2 and names == [in_use[1]]
    if only_jobs_are_words and _like_pairs(body.column(costs[0]), body.column(names[0])):
        return in_use
    if len(names) < 2 or len(body) < 2:
        _refuse_numbered_pairs(body, options)
        return None

    every_column_is_known = len(names + costs) == len(in_use)
    if len(costs) == 1 and every_column_is_known:
        return [*names, *costs]
    if not (costs and _repeats(body.column(names[0])) and _repeats(body.column(names[1]))):
        return None  # It may be a matrix with remarks beside it.

    # This is a list with a column too many, which we pass over only if it numbers the rows.
    beside_row_numbers = len(in_use) == 4 and costs[0] == 0 and counts(body.column(0))
    if beside_row_numbers and len(costs) == 2:
        return [*names, costs[1]]
    raise InputError(
        f"Row {body.rows[0]} starts a list, but it is not clear which column holds the costs. {WHICH}"
    )


def _is_remark(heading: str) -> bool:
    return bool(REMARK.fullmatch(key(heading)))


def _is_heading(grid: Grid, names: list[int], cost: int) -> bool:
    """Whether the first row heads the list. It may also be a pair whose cost is no number."""
    text = grid.cells[0, cost]
    is_numbered_heading = re.fullmatch(r"[A-Za-z_]+3", text)  # Such as R's V3.
    has_digits = any(map(str.isdigit, text)) and not is_numbered_heading
    if is_cost(text) or (has_digits and role_of(text) != "cost"):
        return False
    if any(key(grid.cells[0, j]) in map(key, grid.column(j)[1:]) for j in names[:2]):
        return False  # The row's worker or job comes again below, which a heading would not.
    headings = [key(cell) for cell in grid.row(0)]
    if not any(role_of(x) or WORKER.fullmatch(x) or JOB.fullmatch(x) for x in headings):
        doubt(f"Row {grid.rows[0]} was taken for the headings. If it is a pair, give header=False.")
    return True


def _refuse_numbered_pairs(body: Grid, options: Options) -> None:
    """If the jobs are numbers, a list of three columns could also be read as a tall table."""
    body = body.trimmed()
    if body.width == 3 and not options.layout and _like_pairs(body.column(0), body.column(1)):
        raise InputError(
            f"Row {body.rows[0]} starts a table that may be a list of worker, job and cost. If it is, "
            'give layout="arcs". If it has a column for each job, give layout="matrix".'
        )


def _like_pairs(firsts: list[str], seconds: list[str]) -> bool:
    """Whether two columns repeat as workers and jobs do, and as costs would do only by rare chance."""
    count, workers, jobs = len(firsts), len(set(firsts)), len(set(seconds))
    each_pair_once = len(set(zip(firsts, seconds, strict=True))) == count
    if not each_pair_once or min(workers, jobs) < 2:
        return False
    if count == workers * jobs:  # Every worker is listed with every job.
        return True
    # Some pairs are missing, so we ask for more: many repeats, and workers in order or with names.
    sorted_by_worker = len(list(groupby(firsts))) == workers
    both_repeat = count >= 6 and count >= 1.5 * workers and jobs < count
    return both_repeat and (sorted_by_worker or _holds_names(firsts))
