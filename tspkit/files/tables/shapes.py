"""Squares and triangles: which arc each cell of a matrix stands for."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.text import plural
from tspkit.files.grid import Grid
from tspkit.files.numerals import check_sizes, is_cost, is_filler, number, read_numbers
from tspkit.files.options import Options

WITH_DIAGONAL = "give diagonal=True if this triangle includes its diagonal"
LEAST_LARGE_FILLER = 99  # From here up, one number all down a diagonal is taken to mean "never".
LONGEST_MARK = 4  # Letters. On a diagonal, a word as short as XX or self is taken for a filler.


def like_matrix(body: Grid) -> bool:
    """Square, with or without a column of labels, and with one filler down the diagonal."""
    if body.width - len(body) not in (0, 1) or not len(body):
        return False
    body = body.part(columns=slice(-len(body), None))  # This drops any column of labels.
    edge = _staircase(body)
    diagonal = (body.cells.diagonal() if edge is None else edge).tolist()
    all_the_same = len(set(diagonal)) == 1 and len(diagonal) > 1
    value = number(diagonal[0], ".")
    like_a_cost = is_cost(diagonal[0]) if value is None else 0 <= value < LEAST_LARGE_FILLER
    return all(map(is_filler, diagonal)) or (all_the_same and not like_a_cost)


def _staircase(body: Grid) -> Matrix | None:
    """If the filled cells make a triangle, the cells along its slanting edge. Otherwise None.

    That edge is the matrix's diagonal, or lies next to it if the triangle leaves the diagonal out.
    """
    m, filled = len(body), body.cells != ""
    if body.width < m or filled[:, m:].any():
        return None
    filled, lower = filled[:, :m], np.tri(m, dtype=bool)
    each_row_is_one_shorter = m > 1 and (body.absent[:, :m] == ~lower[::-1]).all()
    if each_row_is_one_shorter:  # An upper triangle that is set to the left.
        return body.cells[:, 0]
    filled_above, filled_below = filled[~lower].any(), filled[~lower.T].any()
    if filled.diagonal().all() and not (filled_above and filled_below):
        return body.cells.diagonal()
    return None


def lacks_its_diagonal(body: Grid, options: Options, top: Grid | None) -> bool:
    """Whether rows with no labels are a triangle without its diagonal, and so one city short.

    A header, `top`, is passed only if it names one city more than there are rows.
    """
    edge = _staircase(body)
    if edge is None:
        return False
    if top is not None:
        return True
    if options.diagonal is not None:
        return not options.diagonal
    fillers = [is_filler(cell) for cell in edge.tolist()]
    if all(fillers):
        return False
    # An edge with some fillers, or with one number all along it, may or may not be the diagonal.
    if any(fillers) or len(set(edge.tolist())) == 1:
        raise body.error(0, 0, f"{WITH_DIAGONAL}, or diagonal=False if it does not.")
    return True


def has_costs_on_its_diagonal(body: Grid, labels: list[str]) -> bool:
    """A triangle with a row for each label, but with what look like costs on its diagonal."""
    return len(labels) == len(body) > 1 and _staircase(body) is not None and not like_matrix(body)


class Placed(NamedTuple):
    """A matrix's costs, and for each of its `cells` the arc that it stands for."""

    costs: Matrix  # n by n, with NaN where no cost is given.
    diagonal: Matrix  # The numbers that were written there.
    cells: Grid
    starts: Matrix
    ends: Matrix
    is_arc: Matrix

    def cells_of(self, arcs: Matrix) -> Matrix:
        """Which cells stand for the arcs that are marked in an n by n matrix."""
        marked = np.zeros_like(self.is_arc)
        marked[self.is_arc] = arcs[self.starts[self.is_arc], self.ends[self.is_arc]]
        return marked


def placed(body: Grid, n: int, across: list[int], options: Options, *, two_sided: bool) -> Placed:
    """Read the cells of a square or a triangle, and put each cost in its place among n cities.

    `across` has the city of each column. `two_sided` says that rows and columns both have labels.
    """
    _check_shape(body, n, len(across), two_sided=two_sided)
    body = body.part(columns=slice(len(across)))
    starts, ends = _arcs_of_cells(body, n, across, two_sided=two_sided)
    diagonal = _read_diagonal(body, (starts == ends) & ~body.absent, options.decimal)

    is_arc = (starts != ends) & ~body.absent & (ends < n)
    arcs_only = replace(body, cells=np.where(is_arc, body.cells, ""), typed=body.typed & is_arc)
    values = read_numbers(arcs_only, options.decimal, options.no_road)
    check_sizes(values, arcs_only, n)
    costs = np.full((n, n), np.nan)
    for i in range(len(body)):  # A row at a time, to save memory.
        costs[starts[i, 0], ends[i, is_arc[i]]] = values[i, is_arc[i]]
    return Placed(costs, diagonal, body, starts, ends, is_arc)


def _check_shape(body: Grid, n: int, width: int, *, two_sided: bool) -> None:
    """Refuse rows that do not fit n cities, and any cell beyond the first `width` columns."""
    m = len(body)
    # A triangle may be one row short. With labels on both sides, the rows were matched by name.
    if m != n and not two_sided and (m != n - 1 or _staircase(body) is None):
        raise InputError(f"The header names {n:,} cities, but {m:,} rows of costs follow it.")
    for i, j in np.argwhere(body.cells[:, width:] != ""):
        fault = f"a matrix of {m:,} rows has no room for {body.cells[i, width + j][:30]!r}."
        advice = "" if two_sided else " Or give row_labels=True, if labels come first."
        advice += " For workers and jobs, use tspkit.assign."
        raise body.error(i, width + j, f"{fault} Is there a row too few?{advice}")


def _read_diagonal(body: Grid, on_diagonal: Matrix, decimal: str | None) -> Matrix:
    """The numbers in the cells that `on_diagonal` marks, with NaN for a filler that is no number."""
    written = body.cells[on_diagonal].tolist()
    for (i, j), text in zip(np.argwhere(on_diagonal), written, strict=True):
        if not is_cost(text) and (text[0].isdigit() or len(text) > LONGEST_MARK):
            raise body.error(i, j, f"{text[:30]!r} is not a number.")
    values = [number(text, decimal or ("," if "," in text else ".")) for text in written]
    return np.array(values, dtype=float)


def _arcs_of_cells(
    body: Grid, n: int, across: list[int], *, two_sided: bool
) -> tuple[Matrix, Matrix]:
    """For each cell, the city that its arc leaves and the city that it reaches."""
    rows, columns = np.arange(len(body))[:, None], np.arange(body.width)
    starts, ends = rows, np.array(across)[: body.width]
    lengths = (~body.absent).sum(axis=1)
    in_order = across == sorted(across)
    shrinking = len(body) > 1 and (np.diff(lengths) == -1).all() and lengths[-1] <= 1
    growing = (np.diff(lengths) == 1).all() and lengths[0] <= 1

    if in_order and shrinking:
        # This is an upper triangle that is set to the left, so each row ends at the last city.
        ends = across[0] + len(across) - lengths[:, None] + columns
    elif len(body) < n and not two_sided:  # A triangle without its diagonal.
        is_upper = (body.cells[0, 1:] != "").any()
        if is_upper:
            ends = ends + 1
        else:
            starts = rows + 1
    elif body.delimiter == " " and two_sided and in_order and (lengths == n - 1).all():
        # Spaces hide an empty diagonal, so the cells from there on belong one column further right.
        ends = np.where(columns >= rows, columns + 1, columns)
    elif not growing:
        _check_lengths(body, lengths, across)
    shape = body.cells.shape
    return np.broadcast_to(starts, shape), np.broadcast_to(ends, shape)


def _check_lengths(body: Grid, lengths: Matrix, across: list[int]) -> None:
    """A row that stops short may have lost a cell anywhere, so it is refused.

    Only the last row may be short: by its diagonal, or by everything if it ends an upper triangle.
    """
    last, n = len(body) - 1, len(across)
    ends_a_triangle = lengths[last] == 0 and not np.tril(body.cells != "", -1).any()
    lacks_its_corner = lengths[last] == n - 1 and across[-1] == last
    last_is_excused = across[-1] >= last and (ends_a_triangle or lacks_its_corner)
    for i in np.flatnonzero(lengths < n):
        if i < last or not last_is_excused:
            raise InputError(
                f"Row {body.rows[i]} has {plural(int(lengths[i]), 'cost')}, where a matrix of {n:,} "
                "cities needs one for each. To forbid an arc, write x or a dash."
            )
