"""Which edges of a matrix hold labels, and which column goes with which row."""

import re

import numpy as np

from tspkit.files.doubts import doubt
from tspkit.files.grid import Grid, key
from tspkit.files.numerals import is_cost, is_number, number
from tspkit.files.tables.shapes import like_matrix

ASK = "Give header=True if the first row holds labels, and row_labels=True if the first column does"
REMARK = re.compile(r"(note|comment|remark|description|status|unit|currency)s?")
JOBS = "For workers and jobs, use tspkit.assign. For places, give layout=... and columns=[...]."


def labelled(grid: Grid, header: bool | None, row_labels: bool | None) -> tuple[bool, bool]:
    """Whether the first row and the first column hold labels, which may well be numbers.

    `header` and `row_labels` are what is known already, and are None where nothing is.
    """
    corner, *top = grid.row(0)
    side = grid.column(0)[1:]
    height, width = len(grid), grid.width
    if row_labels is None and mostly_words(side):
        row_labels = True
    if header is not None and row_labels is not None:
        return header, row_labels
    if header is None and row_labels is None:
        return _by_the_cells(grid, corner, top, side)

    # One of the two is known. The costs must make a square, so the shape tells the other.
    if header:
        lacks_a_corner = not corner or width > len(grid.row(0))
        row_labels = lacks_a_corner or width == height
    elif row_labels:
        numbered_columns = counts(top) and len(top) == len(side) and not like_matrix(grid)
        header = not corner or numbered_columns
    elif row_labels is None:  # There is no header, so a spare column may number the rows.
        row_labels = width == height + 1 and counts([corner, *side])
    else:  # There are no row labels, so a spare row is the header.
        header = height == width + 1
    return bool(header), bool(row_labels)


def _by_the_cells(grid: Grid, corner: str, top: list[str], side: list[str]) -> tuple[bool, bool]:
    """Whether there is a header, and whether there are row labels, when only the cells can tell.

    `top` and `side` are the first row and the first column, each without the `corner`. If the cells
    leave the matter open, the error asks for the options.
    """
    height, width = len(grid), grid.width
    corner_is_a_mark = not is_cost(corner) and (grid.cells.diagonal() == corner).all()
    if corner_is_a_mark and height == width > 2 and sorted(top) != sorted(side):
        return False, False  # Such as XX all down the diagonal. Labels would match each other.
    if top and side and not is_cost(corner) and not corner[0].isdigit():  # A word in the corner.
        only_a_header = height > width and like_matrix(grid.below(1))
        return True, not only_a_header
    if top and len(top) == len(side) and _numbers_are_labels(grid, corner, top, side):
        return True, True

    # At most one edge holds labels now. It must count 1, 2, 3, and leave a matrix when it is gone.
    diagonal = grid.cells.diagonal()[~grid.absent.diagonal()]
    partly_empty_diagonal = height == width and 0 < (diagonal == "").sum() < len(diagonal)
    first_row, first_column = [corner, *top], [corner, *side]
    if height == width and like_matrix(grid) and not partly_empty_diagonal:
        return False, False
    if counts(first_column) and width > height > 1 and like_matrix(grid):
        return False, True
    if counts(first_row) and height > width > 1 and like_matrix(grid.below(1)):
        return True, False
    some_line_counts = any(len(line) > 1 and counts(line) for line in (first_row, first_column))
    if partly_empty_diagonal or some_line_counts:
        raise grid.error(0, 0, f"the first row or column may be labels or costs. {ASK}, or False.")
    return False, False


def mostly_words(cells: list[str]) -> bool:
    return 2 * sum(not is_cost(cell) for cell in cells) > len(cells)


def names_in_words(*, header: bool, row_labels: bool) -> str:
    """For the sentence on how a file was read."""
    if header and row_labels:
        return "names down and across"
    if header or row_labels:
        return "names across" if header else "names down"
    return "no names"


def counts(cells: list[str]) -> bool:
    """1, 2, 3 and so on, or the same from 0."""
    keys = list(map(key, cells))
    return any(keys == [str(k + start) for k in range(len(keys))] for start in (0, 1))


def _numbers_are_labels(grid: Grid, corner: str, top: list[str], side: list[str]) -> bool:
    """Whether the numbers along the top and down the side are labels, and not costs.

    It is not enough that the two edges match, for so do those of any symmetric matrix. The corner
    has to tell. If it cannot, the table is refused.
    """
    if len(grid) != grid.width:
        return not corner
    keys = sorted(map(key, top))
    edges_match = keys == sorted(map(key, side)) and len(set(keys)) == len(keys)
    if not corner and all(side) and _corner_is_no_diagonal(grid, edges_match=edges_match):
        return True

    could_be_ids = edges_match and all(cell.isdigit() for cell in keys)
    an_edge_counts = counts(top) or counts(side)
    if not could_be_ids:
        # These are costs, unless a full edge counts 1, 2, 3 from an empty corner.
        doubtful = an_edge_counts and not corner and len(top) > 2 and all(top) and all(side)
    elif corner:
        # A filled corner suggests costs, unless it is unlike the rest of the diagonal, or the
        # edges count 1, 2, 3 where distances could not.
        diagonal = set(grid.cells.diagonal()[1:].tolist())
        corner_stands_out = corner not in diagonal and len(diagonal) == 1
        doubtful = len(top) > 2 and (
            corner_stands_out or (an_edge_counts and not _like_distances(grid))
        )
    elif an_edge_counts and len(top) > 1 and not _like_distances(grid):
        return True  # The corner is empty, and the edges count 1, 2, 3 where distances could not.
    else:
        doubtful = len(top) > 1  # The empty corner may be just the start of an empty diagonal.
    if doubtful:
        raise grid.error(0, 0, f"the first row and column may be labels or costs. {ASK}, or False.")
    return False


def _corner_is_no_diagonal(grid: Grid, *, edges_match: bool) -> bool:
    """Whether an empty corner must lie between labels, and cannot be a cell of the diagonal.

    That is so if the rest of the diagonal is filled. It is also so if the inner cells make a
    triangle, since a triangle of costs would not fill both its first row and its first column.
    """
    empty = grid.cells[1:, 1:] == ""
    is_triangle = edges_match and (empty != empty.T).any()
    return bool(is_triangle or not empty.diagonal().any())


def _like_distances(grid: Grid) -> bool:
    """Whether the edges could be distances from a first city, by the triangle inequality.

    The first 30 cities are sample enough. A cell that is no number is NaN, and breaks no rule.
    """
    cells = [[number(cell, ".") for cell in row] for row in grid.cells[:30, :30].tolist()]
    values = np.array(cells, dtype=float)
    from_first, to_first = values[:1, 1:], values[1:, :1]
    between_others = values[1:, 1:].copy()
    np.fill_diagonal(between_others, np.nan)
    too_long = between_others > from_first + to_first
    too_short = between_others < abs(from_first - to_first)
    asymmetric = between_others < between_others.T
    return not (too_long | too_short | asymmetric).any()


def without_remarks(grid: Grid, *, of_cities: bool = True) -> Grid:
    """The grid without the footnotes under a matrix, and the columns of words to its right.

    A city is named on both sides, so a line whose name is on the other side is never dropped.
    Workers and jobs are named only once, so for them we warn of any dropped line that might have
    been one.
    """
    top, side = set(map(key, grid.row(0))), set(map(key, grid.column(0)))
    rows, columns = len(grid), grid.width
    while rows > 2 and _is_remark(grid.row(rows - 1), top):
        rows -= 1
    while columns > 2 and _is_column_of_remarks(grid.column(columns - 1)[:rows], side):
        columns -= 1
    if not of_cities:
        _warn_of_remarks(grid, rows, columns)
    return grid.part(slice(rows), slice(columns))


def _warn_of_remarks(grid: Grid, rows: int, columns: int) -> None:
    """Warn of the lines beyond these many rows and columns that may be a worker's or a job's."""
    for i in range(rows, len(grid)):
        may_hide_errors = grid.blanks_may_hide and grid.rows[i] == grid.rows[i - 1] + 1
        has_numbers = any(map(is_number, grid.row(i)[1:]))
        if len(grid.row(i)) >= columns or has_numbers or may_hide_errors:
            doubt(
                f"Row {grid.rows[i]} has empty cells or words for costs, and was taken for a remark."
            )
    for j in range(columns, grid.width):
        if all(grid.column(j)[:rows]) and not REMARK.fullmatch(key(grid.cells[0, j])):
            doubt(f"Column {grid.columns[j]} holds no costs, and was passed over as remarks.")


def _is_column_of_remarks(column: list[str], labels: set[str]) -> bool:
    heading, *cells = column
    only_a_heading = heading and not any(cells)
    return not (only_a_heading or any(map(is_number, cells))) and _is_remark(column, labels)


def _is_remark(line: list[str], labels: set[str]) -> bool:
    """A line that is headed by none of the labels, and in which under half the cells are costs."""
    first, *rest = line
    if first and key(first) in labels:
        return False
    costs = [cell for cell in rest if cell and is_cost(cell)]
    filled = [cell for cell in line if cell]
    return 2 * len(costs) < max(len(filled), 1)


def column_labels(grid: Grid, side: Grid | None) -> Grid:
    """The labels in the first row, without any corner. `side` has the row labels, if there are any."""
    row = grid.row(0)
    start = 0 if side is None else _cells_in_corner(grid, row, side)
    if start == len(row):
        raise grid.error(0, 0, "the header has no labels.")
    return grid.part([0], slice(start, len(row)))


def _cells_in_corner(grid: Grid, header: list[str], side: Grid) -> int:
    """How many cells of the header come before its labels. Text from a PDF or from R has none."""
    row_names, keys = set(map(key, side.column(0))), list(map(key, header))
    spare_cells = len(header) - len(side)
    if grid.delimiter == " " and spare_cells > 0 and set(keys[-len(side) :]) == row_names:
        return spare_cells  # Between spaces, a corner of several words is several cells.
    header_is_short = grid.absent[0, -1] and header[0] and spare_cells == 0
    starts_with_a_city = keys[0] in row_names and keys[0] not in keys[1:]
    return 0 if header_is_short or starts_with_a_city else 1


def _mangled(name: str, heading: str) -> bool:
    """Whether R or pandas could have made this heading of the name.

    R writes "Mill Lane" as Mill.Lane, and "7" as X7. Both write a second "Mill" as Mill.1, where we
    write "Mill (2)". The name and the heading come as keys, and so in lower case.
    """
    if again := re.fullmatch(r"(.*) \(\d+\)", name):
        name, heading = again[1], re.sub(r"\.\d+$", "", heading)
    name, heading = (re.sub(r"[\W_]", "", label) for label in (name, heading))
    return heading in (name, f"x{name}")


def matched(rows: list[str], columns: list[str], top: Grid) -> tuple[list[str], list[int]]:
    """Match the columns' labels to the rows'. Return the cities, and the city of each column.

    The cities are the rows, in order. One more may follow that only heads a column, since a
    triangle without its diagonal needs no row for one city. `top` is used to place an error.
    """
    by_label = {label: k for k, label in enumerate(rows)}
    by_key = {key(label): k for k, label in enumerate(rows)}
    if len(by_key) < len(rows):  # Two rows differ only in their spelling.
        by_key = {}
    # For each column, this is the position of the row with its label, or None if there is none.
    found = [by_label.get(label, by_key.get(key(label))) for label in columns]
    if len(rows) == len(columns) and None in found and _stand_for_the_rows(rows, columns, found):
        return rows, list(range(len(rows)))

    labels, across = list(rows), []
    for j, city in enumerate(found):
        if city is None and len(labels) == len(rows):  # A triangle may leave out one row.
            labels.append(columns[j])
            across.append(len(rows))
        elif city is None or city in across:
            culprit = found.index(None) if city is None else j
            fault = f"no row of its own has the label {columns[culprit][:30]!r}."
            none_match = found.count(None) == len(found)
            raise top.error(0, culprit, f"{fault} {JOBS}" if none_match else fault)
        else:
            across.append(city)
    return labels, across


def _stand_for_the_rows(rows: list[str], columns: list[str], found: list[int | None]) -> bool:
    """Whether the headings are the rows' names in order: shortened, numbered, or as R spells them."""
    pairs = list(zip(map(key, rows), map(key, columns), strict=True))
    in_order = all(city in (None, j) for j, city in enumerate(found))
    shortened = all(row.startswith(top.rstrip(".")) and not top.isdigit() for row, top in pairs)
    numbered = counts(columns) and not any(label.isdigit() for label in rows)
    numbered_by_r = counts([re.sub("^[VX]", "", x) for x in columns]) and not columns[0].isdigit()
    mangled = all(_mangled(row, top) for row, top in pairs)
    return (shortened and in_order) or numbered or numbered_by_r or mangled
