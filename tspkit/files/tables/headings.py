"""Which columns of a list hold the cities, the costs or the coordinates."""

import re
from dataclasses import replace
from functools import lru_cache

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


def by_headings(grid: Grid, row: list[str], options: Options) -> Problem | None:
    if options.columns:
        wanted, keys = [key(str(heading)) for heading in options.columns], list(map(key, row))
        if not set(wanted) <= set(keys):
            return None
        chosen = [keys.index(heading) for heading in wanted]
        body = _body(grid).part(columns=chosen)
        if options.layout:
            return by_position(body, options)
        grid = grid.part(columns=chosen)
        if problem := by_headings(grid, grid.row(0), replace(options, columns=None)):
            return problem
        raise InputError(f"Say what those columns hold: give {WHICH}.")
    roles = list(map(role_of, row[:200]))
    if list(map(key, row[1:])) == ["x1", "x2"]:  # As statisticians write them, after an id.
        roles[1:] = "xy"
    found = [kind for kind, pair in PAIRS.items() if set(pair) <= set(roles)]
    if options.layout:
        found = [kind for kind in found if kind == options.layout.replace("lonlat", "latlon")]
    if not found or any(map(is_number, row)):
        return None
    if len(found) > 1:
        choices = " or ".join(f'layout="{kind}"' for kind in found)
        raise InputError(f"Row {grid.rows[0]}: these headings fit two layouts. Give {choices}.")
    body, layout = _body(grid), found[0]
    if not options.layout and len(body) == body.width and like_matrix(body):
        choices = f'layout="matrix" or layout="{layout}"'
        raise InputError(f"Row {grid.rows[0]} may name cities, or columns. Give {choices}.")
    if grid.delimiter == " " and len(row) > int((~body.absent).sum(axis=1).max()):
        raise InputError(
            f"Row {grid.rows[0]} has more words than there are columns. Part the cells with commas."
        )
    wanted = [*PAIRS[layout], *["z"] * (layout == "xy" and "z" in roles)]
    chosen = [roles.index(role) for role in wanted]
    rest = [j for j in range(grid.width) if j not in chosen and (body.cells[:, j] != "").any()]
    named = {j: roles[j] if j < len(roles) else "" for j in rest}
    costs = [j for j in rest if named[j] != "id" and grid.cells[0, j]]
    costs = costs if len(costs) == 1 else [j for j in costs if named[j] == "cost"]
    if any(roles.count(role) > 1 for role in wanted) or (layout == "arcs" and len(costs) != 1):
        raise InputError(
            f"Row {grid.rows[0]}: it is not clear which columns to read. Give "
            f'layout="{layout}" and columns=[...], with the headings of '
            f"{'from, to and cost' if layout == 'arcs' else 'the name and the two coordinates'}."
        )
    if layout == "arcs":
        return read_arcs(body.part(columns=chosen + costs), options)
    labels = [j for j in rest if named[j] == "name"] + [j for j in rest if named[j] == "id"]
    labels += [j for j in rest if not is_cost(body.cells[0, j]) or not grid.cells[0, j]]
    labels += [j for j in rest[:1] if j < min(chosen) and counts(body.column(j))]
    # A table may list two customers in one city, so prefer a column that tells them apart.
    labels = [j for j in labels if all(body.column(j))] or labels
    labels.sort(key=lambda j: len(set(body.column(j))) < len(body))
    side = body.part(columns=labels[:1]) if labels and options.row_labels is not False else None
    return read_places(body.part(columns=chosen), side, replace(options, layout=layout))


def by_position(body: Grid, options: Options) -> Problem:
    if body.width not in ((3,) if options.layout == "arcs" else (2, 3)):
        raise InputError(
            f'layout="{options.layout}" does not fit {body.width} columns. Name the ones to read '
            "with columns=[...], or give the delimiter."
        )
    if options.layout == "arcs":
        return read_arcs(body, options)
    if body.width == 2 or (options.row_labels is False and options.layout == "xy"):
        return read_places(body, None, options)
    side = body.part(columns=[0])
    ids = side.column(0)
    named = options.row_labels or options.columns or counts(ids) or not all(map(is_number, ids))
    if options.layout == "xy" and not named:
        raise side.error(0, 0, "give row_labels=True if these are ids, or False for x, y, z.")
    return read_places(body.part(columns=[1, 2]), side, options)


@lru_cache(maxsize=256)  # Each way to read a table asks again.
def role_of(heading: str) -> str:
    """What a heading stands for: "Latitude (deg)" and "from_city" count."""
    heading = re.sub(r"[(\[].*", "", heading[:100])
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold()  # CityId, posX.
    words = re.findall(r"[^\W_]+", parted)
    words += ["".join(words)] * (len(words) == 2)
    for role, pattern in HEADINGS.items():
        if any(re.fullmatch(pattern, word) for word in words) and len(words) < 4:
            return role
    return ""


def _body(grid: Grid) -> Grid:
    """The rows under a header. A cell past the last heading is a sign of a stray delimiter."""
    if len(grid) < 2:
        raise InputError(f"Row {grid.rows[0]} has headings, but no rows follow it.")
    width = int((~grid.absent[0]).sum())
    for i, j in zip(*(grid.cells[:, width:] != "").nonzero(), strict=True):
        raise grid.error(i, width + j, "this cell has no heading. Is there a comma in a number?")
    return grid.below(1)
