"""Which columns of a list hold the cities, the costs or the coordinates."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.files.grid import Grid, key
from tspkit.files.numerals import is_cost, is_number
from tspkit.files.options import Options
from tspkit.files.tables.labels import counts
from tspkit.files.tables.lists import read_arcs, read_places
from tspkit.files.tables.shapes import like_matrix

AXIS = "(?:coord(?:inate)?|cord|pos(?:ition)?|val|loc)s?"
HEADINGS = {
    "from": "from|origin|origen|source|start|src|tail|(city|node|point)[1a]",
    "to": "to|destination|destino|target|end|dest|dst|head|(city|node|point)[2b]",
    "latitude": "lat|latitud(e|o|ine)?|breite(ngrad)?|enlem|lintang|широта|纬度|緯度|위도",
    "longitude": "lon|long|lng|longitud(e|o|ine)?|l(ä|ae)nge(ngrad)?|boylam|bujur"
    "|долгота|经度|経度|경도",
    "x": f"[cp]?x|x{AXIS}|{AXIS}x|east(ing)?",
    "y": f"[cp]?y|y{AXIS}|{AXIS}y|north(ing)?",
    "z": f"z|z{AXIS}|{AXIS}z",
    "cost": "costs?|dist(ance|ancia)?|weight|length|time|duration|km|miles|min(ute)?s|hours|price"
    "|profit|score",
    "id": r"id|\w{3,}id|node|point|no|nr|num(ber)?|index|code",
    "name": "name|label|city|town|place|location|stop|site|customer|address"
    "|ciudad|nom(bre|e)?|ville|stadt|ort",
}
PAIRS = {"arcs": ("from", "to"), "latlon": ("latitude", "longitude"), "xy": ("x", "y")}
WHICH = (
    'layout="xy" for points on a plane, "latlon" or "lonlat" for degrees, "arcs" for from, to and cost, '
    'or "matrix"'
)
MOST_HEADINGS = 200  # Only so many are looked up, since a matrix's header may name thousands.


def by_headings(grid: Grid, row: list[str], options: Options) -> Problem | None:
    """The problem under the grid's first `row`, if that row heads a list of arcs or of places."""
    if options.columns:
        return _by_named_columns(grid, row, options)
    roles = list(map(role_of, row[:MOST_HEADINGS]))
    if list(map(key, row[1:])) == ["x1", "x2"]:  # As statisticians write them, after an id.
        roles[1:] = ["x", "y"]
    layouts = _layouts_that_fit(roles, options.layout)
    if not layouts or any(map(is_number, row)):
        return None
    if len(layouts) > 1:
        choices = " or ".join(f'layout="{each}"' for each in layouts)
        raise InputError(f"Row {grid.rows[0]}: these headings fit two layouts. Give {choices}.")
    body, layout = under_headings(grid), layouts[0]
    if not options.layout and len(body) == body.width and like_matrix(body):
        choices = f'layout="matrix" or layout="{layout}"'
        raise InputError(f"Row {grid.rows[0]} may name cities, or columns. Give {choices}.")
    if grid.delimiter == " " and len(row) > body.longest_row():
        raise InputError(
            f"Row {grid.rows[0]} has more words than there are columns. Part the cells with commas."
        )
    return _read_by_roles(grid, body, roles, layout, options)


def _layouts_that_fit(roles: list[str], asked_for: str | None) -> list[str]:
    """The layouts whose two columns are among these roles. If one was asked for, only it may fit."""
    layouts = [layout for layout, pair in PAIRS.items() if set(pair) <= set(roles)]
    if not asked_for:
        return layouts
    # The headings show which column is the latitude, so "lonlat" means the same as "latlon" here.
    wanted = "latlon" if asked_for == "lonlat" else asked_for
    return [layout for layout in layouts if layout == wanted]


def _read_by_roles(
    grid: Grid, body: Grid, roles: list[str], layout: str, options: Options
) -> Problem:
    """Pick out the columns that the layout needs, and read them. `body` is the grid less its header."""
    wanted = ["x", "y", "z"] if layout == "xy" and "z" in roles else list(PAIRS[layout])
    if any(roles.count(role) > 1 for role in wanted):
        raise _unclear(grid, layout)
    chosen = [roles.index(role) for role in wanted]
    others = {  # The roles of the other columns that hold anything.
        j: roles[j] if j < len(roles) else ""
        for j in range(grid.width)
        if j not in chosen and (body.cells[:, j] != "").any()
    }
    if layout == "arcs":
        return read_arcs(body.part(columns=[*chosen, _cost_column(grid, others)]), options)
    name = _name_column(grid, body, others, first_coordinate=min(chosen))
    side = None if name is None or options.row_labels is False else body.part(columns=[name])
    return read_places(body.part(columns=chosen), side, replace(options, layout=layout))


def _by_named_columns(grid: Grid, row: list[str], options: Options) -> Problem | None:
    """The problem in the columns that `options.columns` names, or None if the row lacks any of them."""
    wanted, headings = [key(str(each)) for each in options.columns or ()], list(map(key, row))
    if not set(wanted) <= set(headings):
        return None
    chosen = [headings.index(heading) for heading in wanted]
    body = under_headings(grid).part(columns=chosen)
    if options.layout:
        return by_position(body, options)
    grid = grid.part(columns=chosen)
    problem = by_headings(grid, grid.row(0), replace(options, columns=None))
    if problem is None:
        raise InputError(f"Say what those columns hold: give {WHICH}.")
    return problem


def _unclear(grid: Grid, layout: str) -> InputError:
    needed = "from, to and cost" if layout == "arcs" else "the name and the two coordinates"
    return InputError(
        f"Row {grid.rows[0]}: it is not clear which columns to read. Give "
        f'layout="{layout}" and columns=[...], with the headings of {needed}.'
    )


def _cost_column(grid: Grid, others: dict[int, str]) -> int:
    """The only other column that has a heading and is no id, or else the only one headed as a cost."""
    candidates = [j for j, role in others.items() if role != "id" and grid.cells[0, j]]
    if len(candidates) != 1:
        candidates = [j for j in candidates if others[j] == "cost"]
    if len(candidates) != 1:
        raise _unclear(grid, "arcs")
    return candidates[0]


def _name_column(
    grid: Grid, body: Grid, others: dict[int, str], first_coordinate: int
) -> int | None:
    """The column that names the places best, if any does. `others` has each spare column's role.

    The candidates are gathered best first: columns headed as names, then as ids, then those that
    start with a word or have no heading, and last a column on the left that counts the rows.
    """
    candidates = [j for j, role in others.items() if role == "name"]
    candidates += [j for j, role in others.items() if role == "id"]
    candidates += [j for j in others if not is_cost(body.cells[0, j]) or not grid.cells[0, j]]
    leftmost = next(iter(others), first_coordinate)
    if leftmost < first_coordinate and counts(body.column(leftmost)):
        candidates.append(leftmost)
    without_gaps = [j for j in candidates if all(body.column(j))]
    candidates = without_gaps or candidates
    # A table may list two customers in one city, so prefer a column that tells them apart.
    distinct = [j for j in candidates if len(set(body.column(j))) == len(body)]
    return next(iter(distinct + candidates), None)


def by_position(body: Grid, options: Options) -> Problem:
    """The problem in two or three columns, which stand in the order that `options.layout` names."""
    if body.width not in ((3,) if options.layout == "arcs" else (2, 3)):
        raise InputError(
            f'layout="{options.layout}" does not fit {body.width} columns. Name the ones to read '
            "with columns=[...], or give the delimiter."
        )
    if options.layout == "arcs":
        return read_arcs(body, options)
    if body.width == 2 or (options.row_labels is False and options.layout == "xy"):
        return read_places(body, None, options)

    # Of three columns, the first holds names or ids, unless the three are x, y and z.
    side = body.part(columns=[0])
    ids = side.column(0)
    named = options.row_labels or options.columns or counts(ids) or not all(map(is_number, ids))
    if options.layout == "xy" and not named:
        raise side.error(0, 0, "give row_labels=True if these are ids, or False for x, y, z.")
    return read_places(body.part(columns=[1, 2]), side, options)


@lru_cache(maxsize=256)  # Each way to read a table asks again.
def role_of(heading: str) -> str:
    """The key of HEADINGS that a heading stands for, or "". "Latitude (deg)" gives "latitude"."""
    without_unit = re.sub(r"[(\[].*", "", heading[:100])
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", without_unit).casefold()  # As in CityId or posX.
    words = re.findall(r"[^\W_]+", parted)
    if len(words) > 3:  # So long a phrase is a title, even if it has "to" or "cost" in it.
        return ""
    if len(words) == 2:
        words.append("".join(words))  # Then "City 1" is known as well as "city1".
    for role, pattern in HEADINGS.items():
        if any(re.fullmatch(pattern, word) for word in words):
            return role
    return ""


def under_headings(grid: Grid) -> Grid:
    """The rows under a header. A cell past the last heading is a sign of a stray delimiter."""
    if len(grid) < 2:
        raise InputError(f"Row {grid.rows[0]} has headings, but no rows follow it.")
    width = int((~grid.absent[0]).sum())
    causes = "Is there a comma in a number, or a first column of row numbers with no heading?"
    for i, j in np.argwhere(grid.cells[:, width:] != ""):
        raise grid.error(i, width + j, f"this cell has no heading. {causes}")
    return grid.below(1)
