"""An assignment on a table, as rows on the left joined to columns on the right."""

from collections.abc import Collection, Sequence

import numpy as np

from tspkit.core.costs import Arc
from tspkit.core.names import short_names
from tspkit.core.table import Table
from tspkit.core.text import listing, number
from tspkit.views.letters import width_of
from tspkit.views.picture import Picture
from tspkit.views.room import is_in_a_room
from tspkit.views.svg import label, shifted, tag

SPAN = 130  # Between the two sides.
SPAN_IN_A_ROOM = 100  # There the costs have a column of their own, where no line crosses them.


def draw_pairs(table: Table, arcs: Sequence[Arc], fresh: Collection[Arc] = ()) -> Picture:
    """Arcs to a dummy row or column are left out, so its partner is seen to be idle."""
    arcs = real_pairs(table, arcs)
    rows, columns = short_names(table.rows, 16), short_names(table.columns, 16)
    # The rows' dots stand at x = left, and the columns' dots at x = right, with the names outside.
    left = max(width_of(name, 13, bold=True) for name in rows) + 18
    right = left + (SPAN_IN_A_ROOM if is_in_a_room() else SPAN)
    width = right + max(width_of(name, 13, bold=True) for name in columns) + 18
    if is_in_a_room():
        width += max(width_of(number(cost), 12) for cost in np.unique(table.costs)) + 10
    most_dots = max(table.costs.shape)
    tallest = 280 if is_in_a_room() else 360
    spacing = min(52, max(22, tallest / most_dots))
    height = most_dots * spacing
    row_ys = _centred_heights(len(rows), spacing, middle=height / 2)
    column_ys = _centred_heights(len(columns), spacing, middle=height / 2)

    parts = []
    for i, j in arcs:
        path = f"M{left:.1f} {row_ys[i]:.1f}L{right:.1f} {column_ys[j]:.1f}"
        glow = tag("path", d=path, class_="glow fresh" if (i, j) in fresh else "glow")
        line = tag("path", d=path, class_="stroke")
        parts.append(tag("g", glow, line, class_="arc loop0", data_arc=f"{i},{j}"))
    for i, j in arcs:
        cost = number(table.costs[i, j])
        if is_in_a_room():
            parts.append(label(width - 2, column_ys[j], cost, "faint end", 12))
        else:  # A cost stands near the left end of its line, where lines seldom cross.
            y = 0.84 * row_ys[i] + 0.16 * column_ys[j]
            parts.append(label(left + 0.16 * SPAN + 6, y, cost, "faint halo", 12))
    paired_rows, paired_columns = {i for i, _ in arcs}, {j for _, j in arcs}
    for i, name in enumerate(rows):
        parts.append(_end(left, row_ys[i], name, "end", paired=i in paired_rows))
    for j, name in enumerate(columns):
        parts.append(_end(right, column_ys[j], name, "start", paired=j in paired_columns))
    said = listing(f"{table.rows[i]} → {table.columns[j]}" for i, j in arcs) or "none"
    return Picture("".join(parts), width, height, f"Pairs: {said}")


def _centred_heights(count: int, spacing: float, middle: float) -> list[float]:
    """Give the y of each of `count` dots, which are evenly spaced above and below `middle`."""
    middle_position = (count - 1) / 2
    return [middle + (k - middle_position) * spacing for k in range(count)]


def _end(x: float, y: float, name: str, anchor: str, *, paired: bool) -> str:
    """A dot with its name, which has its "start" or its "end" at the dot."""
    dot = tag("circle", r=5, class_="tip loop0" if paired else "dot faint")
    look = f"{anchor} bold" if paired else f"{anchor} faint"
    return shifted(x, y, dot, label(12 if anchor == "start" else -12, 0, name, look))


def real_pairs(table: Table, arcs: Sequence[Arc]) -> list[Arc]:
    """Leave out the pairs that use a dummy row or column."""
    return [(i, j) for i, j in arcs if i < len(table.rows) and j < len(table.columns)]
