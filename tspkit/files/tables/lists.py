"""Tables with a row for each arc, or for each place."""

import re
from dataclasses import replace

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.files.distances import distances, flat_map, great_circle, straight_line
from tspkit.files.doubts import without_stand_in
from tspkit.files.grid import Grid, key, names, refuse_totals
from tspkit.files.limits import check_cities
from tspkit.files.numerals import read_numbers
from tspkit.files.options import Options
from tspkit.files.tables.symmetry import ASK, mirrored
from tspkit.files.tables.triples import ARC, check_names, listed_costs, numbered_names


def read_arcs(grid: Grid, options: Options) -> Problem:
    """Columns from, to and cost. An arc that is not listed is forbidden."""
    check_names(grid, ARC, options)
    labels, ends = _cities(grid)
    n = len(labels)
    costs = listed_costs(grid, ends, (n, n), ARC, options)
    np.fill_diagonal(costs, np.nan)
    symmetric = _two_way(costs) if options.symmetric is None else options.symmetric
    costs = mirrored(costs, labels) if symmetric else costs
    problem = Problem(without_stand_in(np.where(np.isnan(costs), np.inf, costs), options), labels)
    problem.reading = (
        f"a list of {len(grid):,} {'two' if symmetric else 'one'}-way arcs among {n:,} cities"
    )
    return problem


def _cities(grid: Grid) -> tuple[list[str], Matrix]:
    """The cities in order of appearance, or of number, and the two ends of each arc."""
    labels, positions = numbered_names(grid.cells[:, :2].flat)
    ends = positions.reshape(-1, 2)
    # An arc from Ayr to AYR, in a list that uses both spellings both ways, means two cities.
    for i in np.flatnonzero((ends[:, 0] == ends[:, 1]) & (grid.cells[:, 0] != grid.cells[:, 1])):
        a, b = grid.cells[i, :2]
        if (grid.cells[:, 0] == b).any() and (grid.cells[:, 1] == a).any():
            raise grid.error(i, 1, f"{a!r} and {b!r} count as one city. Rename one of them.")
    if all(re.fullmatch("[0-9]{1,18}", key(label)) for label in labels):
        order = np.argsort([int(key(label)) for label in labels])
        new_position = order.argsort()
        return [labels[k] for k in order], new_position[ends]
    return labels, ends


def _two_way(costs: Matrix) -> bool:
    """Whether a pair that is listed once is meant both ways. NaN marks an arc that is not listed."""
    given = ~np.isnan(costs)
    once, twice = given & ~given.T, given & given.T
    # If the cities have 0, 1, 2, ... arcs out, the list is one whole triangle of the matrix. Taken
    # as one-way arcs it would allow no tour, so it must be meant both ways.
    arcs_out = once.sum(axis=1).tolist()
    if sorted(arcs_out) == list(range(len(costs))):
        return True
    pairs_listed_once, pairs_listed_twice = once.sum(), twice.sum() / 2
    if pairs_listed_once > pairs_listed_twice and (costs == costs.T)[twice].all():
        raise InputError(f"Most pairs of cities are listed in one direction only. {ASK}")
    return False


def read_places(grid: Grid, side: Grid | None, options: Options) -> Problem:
    """Two or three columns of coordinates, with the names in `side`."""
    check_cities(len(grid))
    if side is not None and not options.row_labels:
        refuse_totals(side)
    labels = None if side is None else names(side)
    if options.layout == "xy":
        points = _coordinates(grid, options.decimal, [1e12] * grid.width)
        problem = Problem(distances(points, straight_line), labels, coordinates=points[:, :2])
        problem.reading = f"a list of {len(grid):,} points on a plane, with straight lines between"
        return problem
    grid = _signed(grid.part(columns=[1, 0]) if options.layout == "lonlat" else grid)
    # No angle runs to thousands, so a comma in one is a decimal comma.
    decimal = options.decimal or ("," if (np.strings.find(grid.cells, ",") >= 0).any() else ".")
    places = _coordinates(grid, decimal, [90, 360])
    problem = Problem(distances(places, great_circle), labels, coordinates=flat_map(places))
    problem.reading = f"a list of {len(grid):,} places in degrees, with great-circle km between"
    return problem


def _signed(grid: Grid) -> Grid:
    """Rewrite angles such as 3.2° W as -3.2. The columns are the latitude and then the longitude."""
    cells = grid.cells.copy()
    for (i, j), text in np.ndenumerate(grid.cells):
        if match := re.fullmatch(r"([0-9.,]+) ?[°º]? ?([NSEW])", text.upper()):
            angle, direction = match.groups()
            what, directions = ("latitude", "NS") if j == 0 else ("longitude", "EW")
            if direction not in directions:
                raise grid.error(i, j, f"{text!r} is not a {what}.")
            text = f"-{angle}" if direction in "SW" else angle
        cells[i, j] = text.rstrip("°º ")
    return replace(grid, cells=cells)


def _coordinates(grid: Grid, decimal: str | None, most: list[float]) -> Matrix:
    """The grid as numbers. `most` is the greatest size that each column may have."""
    try:
        points = read_numbers(grid, decimal)
    except InputError as error:  # Its advice is about costs, so only the fault is kept.
        raise InputError(re.split(" To forbid| If it stands", str(error))[0]) from None
    in_range = np.abs(points) <= most  # An empty cell is NaN, which fails this test too.
    for i, j in np.argwhere(~in_range):
        what = {90: "latitude", 360: "longitude"}.get(int(most[j]), "coordinate")
        text = grid.cells[i, j][:30]
        fault = f"a {what} is from -{most[j]:g} to {most[j]:g}, not {text!r}."
        raise grid.error(i, j, fault if text else f"the {what} is missing.")
    return points
