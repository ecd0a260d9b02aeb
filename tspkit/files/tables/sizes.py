"""A first line that counts the cities, or gives the table's shape, or numbers its columns."""

import re

import numpy as np

from tspkit.core.errors import InputError
from tspkit.files.doubts import doubt
from tspkit.files.grid import Grid, key, make_grid
from tspkit.files.limits import MAX_CITIES, check_cities
from tspkit.files.numerals import is_cost
from tspkit.files.options import Options


def without_sizes(grid: Grid, options: Options) -> tuple[Grid, str | None]:
    """Take off a first line of sizes, such as "6" or "6 15", and say what kind of table follows.

    The kind is "matrix", "arcs" or "points", or "" if the sizes fit but do not show the kind. It is
    None if there is no such line, and then the grid is unchanged. A line counts only if the rest
    has just the shape that it announces.
    """
    # If the whole file is one line, only its first cell can be a size, and the rest are costs.
    most_cells = 1 if len(grid) == 1 else 20
    sizes = _sizes(grid.row(0)[:most_cells])
    if grid.bare or not sizes or (options.header is False and len(sizes) == 2):
        return grid, None
    if len(grid) == 1 and len(grid.row(0)) == sizes[0] ** 2 + 1:  # All on one line.
        return _rewrapped(grid.right_of(1), sizes[0]), "matrix"
    if len(grid) < 2 or len(sizes) > 2:
        return grid, None

    found = _announced(grid, sizes, options)
    if found is None and len(sizes) == 1 and len(grid) > 3:
        second_size = _sizes(grid.row(1))
        if len(second_size) == 1:  # Each size is on a line of its own.
            found = _announced(grid.below(1), sizes + second_size, options)
        elif len(grid.row(len(grid) - 1)) == 1:  # One more number may follow, such as the optimum.
            found = _announced(grid.part(slice(-1)), sizes, options)
            if found:
                doubt(f"Row {grid.rows[-1]} follows the table, and was passed over.")
    return found or (grid, None)


def _sizes(row: list[str]) -> list[int]:
    """The numbers of a line such as "6", "6 2", "n = 6" or "6 cities". Any other line has none."""
    text = " ".join(map(key, row))[:200]
    text = re.sub(r"^(n|size|cities|nodes|dimension)[:= ]+", "", text)
    text = re.sub(r"(?<=\d) *(cities|nodes|points|(#|//|%|-- ).*)$", "", text)
    if not re.fullmatch(r"\d{1,9}( \d{1,9})*", text, re.ASCII):
        return []
    sizes = list(map(int, text.split()))
    return sizes if sizes[0] > 1 else []


def _announced(grid: Grid, sizes: list[int], options: Options) -> tuple[Grid, str] | None:
    """What is under the first row, and its kind, if that has the shape which the sizes announce.

    The first size counts the cities. A second may count the columns, or the arcs. If there is no
    second size, the first stands in for it. The possible shapes are tried in turn.
    """
    rest, n, second = grid.below(1).trimmed(), sizes[0], sizes[-1]
    one_size = len(sizes) == 1
    lengths = (rest.cells != "").sum(axis=1)
    rows_grow_from_two = (lengths == np.arange(len(rest)) + 2).all()
    if one_size and rows_grow_from_two and lengths[-1] != n:
        return None  # The lone number is no size, but the tip of a triangle.
    has_header = not all(map(is_cost, rest.row(0)[1:3]))
    lengths_of_data = lengths[1:] if has_header else lengths
    rows = len(lengths_of_data)
    same_length = (lengths_of_data == lengths[-1]).all()

    # Two numbers above rows of two may be just one more point, unless they are the exact shape.
    may_be_a_point = not one_size and same_length and rest.width == 2
    if may_be_a_point and (rows, second) != (n, 2):
        return None
    if may_be_a_point and options.header is None:
        doubt(f"The first line, {n} 2, was taken for a count. If it is data, give header=False.")

    are_triples = same_length and rest.width == 3 and not has_header
    if are_triples and _like_arcs(rest, n, counted=second == rows):
        return rest, "arcs"
    # There is a row for each city. A count of the columns may leave out a column of labels.
    if rows == n and second in (n, rest.width, rest.width - 1):
        are_points = same_length and rest.width in (2, 3) and rest.width != n
        return rest, "points" if are_points else ""
    if one_size and rows == n - 1 and not same_length and sorted(lengths) == list(range(1, n)):
        return rest, "matrix"  # This is a triangle without its diagonal.
    if not has_header and lengths.sum() == n * second:
        return _rewrapped(rest, second), "matrix"  # The costs are all there, but the lines wrap.

    # Nothing fits. With more lines than there may be cities, no other reading could work either.
    if len(rest) > MAX_CITIES and not has_header:
        check_cities(n if lengths.sum() < n * second else len(rest))
        raise InputError(
            f"Row {grid.rows[0]} announces {n * second:,} costs, but {lengths.sum():,} follow."
        )
    # A lone number above a header can be no part of the table, so it is dropped even so.
    return (rest, "") if one_size and has_header else None


def _like_arcs(rest: Grid, n: int, *, counted: bool) -> bool:
    """Whether the first two columns name the ends of arcs among n cities, and are no ids of points.

    If the rows were `counted` too, some of the cities may be in no arc.
    """
    starts, ends = set(rest.column(0)), set(rest.column(1))
    cities = starts | ends
    enough = len(cities) == n or (counted and len(cities) < n)
    unlike_ids = len(starts) < len(rest) or starts == ends
    return enough and unlike_ids and len(rest) > 3 and not any("." in city for city in cities)


def _rewrapped(rest: Grid, width: int) -> Grid:
    """The same numbers in reading order, cut into rows of this width."""
    rows, columns = (rest.cells != "").nonzero()
    cells = rest.cells[rows, columns].reshape(-1, width)
    first_lines = rest.rows[rows[::width]].tolist()
    numbered = zip(first_lines, (row.tolist() for row in cells), strict=True)
    return make_grid(numbered, rest.delimiter, rest.source, bare=True)


def has_column_numbers(grid: Grid, options: Options) -> bool:
    """Whether the first row only numbers a list's columns: 0, 1 from pandas, or V1, V2 from R."""
    row = grid.row(0)
    if options.header is False or grid.bare or len(grid) <= grid.width + 1:
        return False
    if [cell for cell in row if cell] in (["V1", "V2"], ["V1", "V2", "V3"], ["X1", "X2"]):
        return True
    if row not in (["0", "1"], ["0", "1", "2"], ["", "0", "1"]):
        return False
    might_be_data = all(cell.isdigit() for cell in grid.cells[:50].ravel().tolist())
    if options.header is None and might_be_data:
        said = f"The first row, {', '.join(row)}, was taken for a header of column numbers."
        doubt(f"{said} If it is data, give header=False.")
    return True
