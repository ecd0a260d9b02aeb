"""Finding the table under its title, and telling which kind it is."""

from dataclasses import replace

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.files.doubts import doubt
from tspkit.files.grid import Grid, key
from tspkit.files.limits import check_cities
from tspkit.files.numerals import is_amount, is_cost, is_filler, is_number, number
from tspkit.files.options import Options
from tspkit.files.tables.headings import WHICH, by_headings, by_position
from tspkit.files.tables.labels import counts, mostly_words
from tspkit.files.tables.matrix import read_matrix
from tspkit.files.tables.shapes import like_matrix
from tspkit.files.tables.sizes import has_column_numbers, without_sizes

TITLE_ROWS = 20
SAMPLE = 50  # Rows that are looked at to tell what each column holds.


def read_table(grid: Grid, options: Options) -> Problem:
    """Names on both sides make a matrix, and headings a list. With neither, the shape must tell."""
    if options.header is not False:
        problem = _by_its_first_row(grid, options)
        if problem:
            return problem
    if options.columns:
        raise InputError(f"No row has all the headings {list(options.columns)}.")

    grid, header, announced = under_titles(grid, options)
    if announced is None and options.layout != "matrix" and has_column_numbers(grid, options):
        grid, header, announced = grid.below(1), False, "points"
    body = _with_one_name(grid.below(1) if header else grid, options)
    if len(body) < (1 if options.layout else 2):
        raise InputError(f"The table ends at row {grid.rows[-1]}, too soon. Is this all of it?")

    layout = options.layout or _guess(body, header, announced, options)
    if layout == "matrix":
        row_labels = options.row_labels
        counted_square = announced is not None and len(body) == body.width and not header
        if grid.bare or counted_square:  # Then there are only numbers.
            header, row_labels = bool(header), bool(row_labels)
        return read_matrix(grid, options, header=header, row_labels=row_labels)
    header_was_guessed = header and not options.header
    if header_was_guessed and set(grid.row(0)[:2]) & set(body.cells[:, :2].flat):
        # What looked like headings names a city, so it is an arc whose cost is damaged.
        raise grid.error(0, -1, f"{grid.cells[0, -1][:30]!r} is not a number.")
    return by_position(body, replace(options, layout=layout))


def _by_its_first_row(grid: Grid, options: Options) -> Problem | None:
    """Look, under any titles, for a row that names the cities or heads the columns of a list."""
    rows = [grid.row(i) for i in range(min(len(grid), TITLE_ROWS))]
    may_be_matrix = options.layout in (None, "matrix") and not options.columns
    if may_be_matrix and options.row_labels is not False:
        for k, row in enumerate(rows):
            matrix = _labelled_matrix(grid.below(k), row)
            if matrix:
                return read_matrix(matrix, options, header=True, row_labels=True)
    if options.layout != "matrix":
        for k, row in enumerate(rows):
            problem = by_headings(grid.below(k), row, options)
            if problem:
                return problem
    return None


def under_titles(grid: Grid, options: Options) -> tuple[Grid, bool | None, str | None]:
    """Drop the titles, and any line of sizes, from the top of a table.

    Returns the table, with its header if it has one; whether it has one, or None if that is still
    open; and the kind that a line of sizes announced, as `without_sizes` gives it.
    """
    grid, announced = _under_sizes(grid, options)
    header, first = options.header, _first_costs(grid)
    if first > 0 and header is not False and _has_header(grid, first, told=bool(header)):
        header, first = True, first - 1
        if _is_damaged_row(grid, first):
            first -= 1  # The real header is one row higher still.
    _warn_of_costs_above(grid, first)
    return grid.below(first).trimmed(), header, announced


def _under_sizes(grid: Grid, options: Options) -> tuple[Grid, str | None]:
    """Like `without_sizes`, except that titles may stand above the line of sizes."""
    candidates = range(min(len(grid), TITLE_ROWS))
    first_number = next((k for k in candidates if any(map(is_number, grid.row(k)))), 0)
    rest, announced = without_sizes(grid.below(first_number), options)
    if announced is None:
        return grid, None
    # A row as wide as the table is its header, and then what follows is no line of sizes. Between
    # spaces the width shows nothing, as each word of a title is a cell.
    only_titles_above = all(len(grid.row(k)) < max(2, rest.width - 1) for k in range(first_number))
    if only_titles_above or grid.delimiter == " ":
        return rest, announced
    return grid, None


def _is_damaged_row(grid: Grid, i: int) -> bool:
    """Whether a row that could be the header is one of costs such as $5 or tbc, under the real one."""
    cells = grid.row(i)[1:]
    under_a_full_row = i > 0 and len(grid.row(i - 1)) == len(grid.row(i)) > 2
    if grid.delimiter == " " or not under_a_full_row or not all(grid.row(i - 1)[1:]):
        return False
    has_repeats = len(set(cells)) < len(cells)  # Headings would all be different.
    return has_repeats or any(map(is_amount, cells))


def _warn_of_costs_above(grid: Grid, first: int) -> None:
    """A title is passed over in silence. One that is as wide as the table may be a damaged row."""
    if grid.delimiter == " " or first == 0:
        return
    width = grid.below(first).trimmed().width
    for i in range(first):
        filled = [cell for cell in grid.row(i) if cell]
        if len(filled) >= max(3, width - 1):
            doubt(
                f"Row {grid.rows[i]} was passed over as a title, though it is as wide as the table."
            )


def _with_one_name(body: Grid, options: Options) -> Grid:
    """Cut a list of places such as town, county, x, y down to its first name and its two numbers.

    Any other table is returned as it is.
    """
    if options.layout == "matrix" or len(body) <= 3 or not 3 < body.width < 9:
        return body
    *names, x, y = body.cells[:SAMPLE].T.tolist()
    all_words = not any(is_number(cell) for column in names for cell in column)
    return body.part(columns=[0, -2, -1]) if all_words and all(map(is_number, x + y)) else body


def _labelled_matrix(grid: Grid, row: list[str]) -> Grid | None:
    """The grid with its row labels first, if this row names the same cities as some column."""
    if _repeats_labels(grid, row):
        return _without_extra_labels(grid, row)
    if _labels_last(grid, row):
        return grid.part(columns=[-1, *range(grid.width - 1)])

    # The names may stand in the second, third or fourth column, after an id or the like.
    n = len(grid) - 1
    if n <= 2 or len(row) != grid.width or is_cost(row[-1]):
        return None
    for j in range(1, min(4, grid.width - n)):
        if sorted(map(key, row[-n:])) == sorted(map(key, grid.column(j)[1:])):
            return grid.part(columns=[j, *range(grid.width - n, grid.width)])
    return None


def _without_extra_labels(grid: Grid, row: list[str]) -> Grid:
    """Up to three columns of words, such as a code or a country, may follow each row's name."""
    extra = grid.width - len(grid)
    if 0 < extra < 4 and len(row) == grid.width:
        holds_words = not any(map(is_cost, grid.cells[1:, extra]))
        heads_a_city = key(row[extra]) in map(key, grid.column(0)[1:])
        if holds_words and not heads_a_city:
            return grid.part(columns=[0, *range(extra + 1, grid.width)])
    return grid.trimmed()


def _repeats_labels(grid: Grid, row: list[str]) -> bool:
    """Whether this row surely names the same cities as the first column under it."""
    top = [key(cell) for cell in row if cell]
    most_rows = 2 * len(row) + TITLE_ROWS  # A table that is far taller than wide is a list.
    if len(top) < 2 or not 1 < len(grid) < most_rows:
        return False
    body = grid.below(1).trimmed()
    # The first column may hold only the caption "from", and then the labels are in the second.
    captioned = body.width > 1 and [key(cell) for cell in body.column(0) if cell] == ["from"]
    side = list(map(key, body.column(1 if captioned else 0)))
    different = set(side)
    shared = [cell for cell in top if cell in different]
    if all(map(is_cost, shared)):
        return _repeats_numbers(row, side, body)
    # A row of costs names one city and a row of arcs two, so it takes three to be sure.
    side_repeats = len(different) < len(side)
    may_be_an_arc = len(shared) < 3 and (row[-1][0].isdigit() or side_repeats)
    return 2 * len(shared) > len(top) and not may_be_an_arc


def _repeats_numbers(row: list[str], side: list[str], body: Grid) -> bool:
    """Whether this row is a header of numbers, which the first column under it, `side`, repeats.

    The edges of a symmetric matrix match too, so more is needed. Either the corner holds words, or
    there is no corner, and the rows below are longer or are numbered 1, 2, 3.
    """
    top = [key(cell) for cell in row if cell]
    corner, labels = top[: -len(side)], top[-len(side) :]
    if len(set(side)) < len(side) or sorted(labels) != sorted(side) or not row[0]:
        return False
    if corner:
        return not any(is_cost(cell) or cell[0].isdigit() for cell in corner)
    rows_are_longer = bool(body.absent.any()) or body.width > len(row)
    return len(row) == len(side) and (rows_are_longer or counts(side))


def _labels_last(grid: Grid, row: list[str]) -> bool:
    """Whether the row labels stand to the right of the costs."""
    top = row[: len(grid) - 1]
    if len(grid) != grid.width or len(grid) < 3 or all(map(is_cost, top)):
        return False
    return sorted(map(key, top)) == sorted(map(key, grid.column(-1)[1:]))


def _first_costs(grid: Grid) -> int:
    """The position of the first row of costs. Above it are the title and the header."""
    rows = [grid.row(i) for i in range(min(len(grid), TITLE_ROWS))]
    for k, row in enumerate(rows):
        if not _has_costs(row):
            continue
        if is_cost(row[0]):
            return k
        # The row starts with a name. It might be a title with numbers in it, so the next row tells.
        following = rows[k + 1] if k + 1 < len(rows) else []
        if len(row) > 2 and (len(following) < 2 or _has_costs(following)):
            return k
        # A name and one number is a title such as "Table 3", unless a triangle grows from it.
        if len(row) == 2 and len(following) == 3 and not is_cost(following[0]):
            # In a triangle without its diagonal, the first city's row is only its name.
            name_above = k > 0 and len(rows[k - 1]) == 1 and grid.rows[k] == grid.rows[k - 1] + 1
            return k - 1 if name_above and not is_filler(row[1]) else k
    return 0


def _has_costs(row: list[str]) -> bool:
    """Whether at least half of a row, after any name, is costs.

    A damaged cost such as "12 km" counts. Letters such as x and M do not count on their own,
    because a row of them may be a header.
    """
    cells = [cell for cell in row if cell]
    if not is_cost(cells[0]):
        cells = cells[1:]
    costs = [cell for cell in cells if is_cost(cell) or cell[0].isdigit()]
    return 2 * len(costs) >= len(cells) and not all(map(str.isalpha, costs))


def _has_header(grid: Grid, first: int, *, told: bool) -> bool:
    """Whether the row just above the `first` row of costs is a header, and not a title.

    It is if it has about the table's width. Between spaces a title may be that wide too, so there
    the row must also not be too wide, nor stand apart, unless we were `told` that there is a
    header.
    """
    above = [cell for cell in grid.row(first - 1) if cell]
    width = grid.below(first).trimmed().width
    if grid.delimiter == " " and not told:  # Here a title is several cells too.
        next_line = grid.rows[first - 1] + 1
        stands_apart = grid.rows[first] > next_line and next_line not in grid.rules
        if stands_apart or (len(above) > width + 1 and not _has_costs(above)):
            return False
    return len(above) >= max(2, width - 1)


def _guess(body: Grid, header: bool | None, announced: str | None, options: Options) -> str:
    """The layout of a table with no known headings. Only two or three columns can be a list."""
    if announced in ("matrix", "arcs"):
        return announced
    if body.width not in (2, 3) or _is_small_matrix(body, announced):
        return "matrix"
    holds_words = [mostly_words(column) for column in body.cells[:SAMPLE].T.tolist()]
    two_names_and_a_number = holds_words == [True, True, False]
    if two_names_and_a_number and not any(map(is_number, body.cells[:SAMPLE, 1])):
        return "arcs"
    if body.width == 3 and _lists_every_pair(body):
        return "arcs"

    check_cities(len(body) if body.width == 2 else len(set(body.column(0))))
    has_ids = _has_ids(body)
    two_numbers = holds_words == [False, False]
    a_name_and_two_numbers = holds_words == [True, False, False]
    may_be_places = has_ids or two_numbers or a_name_and_two_numbers
    sizes = _coordinate_sizes(body, options) if may_be_places and not header else []
    if sizes and len(body) > 2:
        all_whole = len(body) > 4 and all(size.is_integer() for size in sizes)
        if max(sizes) > 360 or all_whole:  # Degrees are small, and are not whole.
            return "xy"
        if has_ids or announced:
            doubt('The places are taken as x and y. For degrees, give layout="latlon" or "lonlat".')
            return "xy"
    raise InputError(
        f"Row {body.rows[0]} starts a table of {body.width} columns that can be read in several "
        f"ways. Head the columns from, to, cost or name, x, y, or give {WHICH}."
    )


def _is_small_matrix(body: Grid, announced: str | None) -> bool:
    """Whether a table of two or three columns is a matrix, and not a list.

    It is if it has a diagonal of fillers, or is a square of bare numbers. With only a few rows, it
    is also one if it has empty cells, which a list would not, or has a diagonal under its first
    row.
    """
    if like_matrix(body) or (body.bare and len(body) == body.width):
        return True
    if len(body) > 4 or announced:
        return False
    return bool((body.cells == "").any()) or like_matrix(body.below(1))


def _has_ids(body: Grid) -> bool:
    """Whether the first of three columns numbers the rows, as the ids of places do.

    The arcs 1-2, 2-3, 3-4, 4-1 start that way too, but then the second column has the same numbers.
    """
    if body.width != 3 or len(body) <= 3:
        return False
    return counts(body.column(0)) and set(body.column(1)) != set(body.column(0))


def _coordinate_sizes(body: Grid, options: Options) -> list[float]:
    """The absolute values in the last two columns, or [] if a comma leaves their size in doubt."""
    cells = body.cells[:, -2:].ravel().tolist()
    if not options.decimal and "," in "".join(cells):
        return []
    return [abs(number(cell, options.decimal or ".") or 0.0) for cell in cells]


def _lists_every_pair(body: Grid) -> bool:
    """Whether the first two columns hold every pair of four or more cities, one way or both ways."""
    arcs = set(zip(body.column(0), body.column(1), strict=True))
    n = len({city for arc in arcs for city in arc})
    pairs = {frozenset(arc) for arc in arcs if arc[0] != arc[1]}
    return n >= 4 and len(arcs) == len(body) and len(pairs) == n * (n - 1) // 2
