"""Warnings about a table that can be read, and yet may not mean what it says."""

import inspect
import warnings

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.text import number, plural
from tspkit.files import numerals
from tspkit.files.grid import Grid
from tspkit.files.options import Options

STAND_INS = (-1, -9, -99, -999, -9999)
MOST_ZEROS_CHECKED = 200  # Each zero means comparing two whole rows, so a sample has to do.
MOST_BLANKS_NAMED = 8  # A warning names so many empty cells, and only counts the rest.


def doubt(message: str) -> None:
    """Warn, so that the warning points at the reader's own line and not at one of ours."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("tspkit."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def without_stand_in(costs: Matrix, options: Options, *, zero_diagonal: bool = False) -> Matrix:
    """The costs, with inf wherever they hold the number that the option `no_road` names.

    If that option was not given, nothing is changed, but a likely stand-in is warned of.
    """
    if options.no_road is None:
        warn_of_stand_in(costs, zero_diagonal=zero_diagonal)
    named = numerals.stand_in(options.no_road)
    return costs if named is None else np.where(costs == named, np.inf, costs)


def warn_of_blanks(grid: Grid, blanks: Matrix, options: Options) -> None:
    """`blanks` marks the empty cells that forbid something. In an .xls file they may be errors."""
    if not grid.blanks_may_hide or options.no_road is not None or not blanks.any():
        return
    named = np.argwhere(blanks)[:MOST_BLANKS_NAMED]
    places = [f"row {grid.rows[i]}, column {grid.columns[j]}" for i, j in named]
    unnamed = blanks.sum() - MOST_BLANKS_NAMED
    more = f"; and {unnamed:,} more" if unnamed > 0 else ""
    doubt(
        f"These cells are empty, and are taken as forbidden: {'; '.join(places)}{more}. In an .xls "
        "file, an error or an unsaved formula looks empty too. Check them, and then give "
        'no_road="" or save the workbook as .xlsx.'
    )


def warn_of_stand_in(costs: Matrix, *, zero_diagonal: bool = False) -> None:
    """Warn of a number such as -1 that probably means "no road".

    0 is suspected only if it was also written on the diagonal, where it cannot be a real cost.
    """
    suspect = _negative_stand_in(costs)
    if suspect is None and zero_diagonal and _zero_means_no_road(costs):
        suspect = 0
    if suspect is not None:
        count, said = plural(int((costs == suspect).sum()), "cell"), number(suspect)
        doubt(
            f"{said} is taken as a real cost, in {count}. If it stands for no road, give "
            f"no_road={said}. If it is meant, no_road=False says so."
        )


def _negative_stand_in(costs: Matrix) -> float | None:
    """The only negative number among positive costs, if it is one of the usual stand-ins."""
    negatives = np.unique(costs[costs < 0])
    some_are_positive = ((costs > 0) & (costs < np.inf)).any()
    if len(negatives) == 1 and negatives[0] in STAND_INS and some_are_positive:
        return float(negatives[0])
    return None


def _zero_means_no_road(costs: Matrix) -> bool:
    """Whether some zero joins two different places, in a table that forbids arcs in no other way.

    Two stops at one address do cost nothing between them, but then their rows are the same.
    """
    only_diagonal_is_forbidden = np.isinf(costs).sum() == len(costs)
    if len(costs) <= 2 or not only_diagonal_is_forbidden or (costs < 0).any():
        return False
    rows = np.where(costs < np.inf, costs, 0)
    zeros = np.argwhere(costs == 0)[:MOST_ZEROS_CHECKED].tolist()
    return any((rows[i] != rows[j]).any() for i, j in zeros)


def check_diagonal(diagonal: Matrix, costs: Matrix) -> None:
    """Warn if the diagonal holds what look like real costs, since a tour never uses it."""
    written, others = diagonal[np.isfinite(diagonal)], costs[np.isfinite(costs)]
    if written.size <= 1 or not others.size or _is_filler(written, dearest=others.max()):
        return
    shown = ", ".join(map(number, written[:4]))
    if written.size > 4:
        shown += ", …"
    doubt(
        f"The diagonal ({shown}) looks like real costs, and a tour never uses it. For workers "
        "and jobs, give the table itself to tspkit.assign. For places, give columns=[...]."
    )


def _is_filler(diagonal: Matrix, dearest: float) -> bool:
    """People fill a diagonal with zeros, with one negative number, or with very large numbers."""
    if (diagonal == diagonal[0]).all():
        return bool(diagonal[0] <= 0 or diagonal[0] >= dearest)
    out_of_range = (diagonal <= 0) | (diagonal >= dearest + 1)
    return bool(out_of_range.all() and not (diagonal < 0).all())


def check_triangle(costs: Matrix) -> bool:
    """Warn if one half of an array is all zeros, as if left unused. Returns whether it warned."""
    if len(costs) <= 2 or (costs[1, 0] == 0) == (costs[0, 1] == 0):
        return False
    # Turn the matrix so that the suspect half is below the diagonal.
    turned, side = (costs, "below") if costs[1, 0] == 0 else (costs.T, "above")
    below = np.tri(len(costs), k=-1, dtype=bool)
    other_half_is_filled = (turned.T[below] != 0).mean() > 0.7
    if turned[below].any() or not other_half_is_filled:
        return False
    doubt(
        f"Every cost {side} the diagonal is 0, and is taken as real. If that half is unused, "
        "use tspkit.load(array, symmetric=True). If it is meant, symmetric=False says so."
    )
    return True
