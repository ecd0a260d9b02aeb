"""The Hungarian method."""

from collections.abc import Collection, Sequence

import numpy as np

from tspkit.core.costs import Arc, Matrix
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import listing
from tspkit.views.canvas import BLUE, GREEN, GREY, INK, from_figure, new_figure
from tspkit.views.picture import Picture, beside
from tspkit.views.steps import draw


def with_links(step: Step, chain: Collection[Arc] = ()) -> Picture:
    """A step's tableau, and its zeros as links from rows to columns. Assigned links are thick."""
    tableau = step.tableau
    assert tableau is not None
    n = len(tableau.cells)
    figure = new_figure(250, 36 * n + 44)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.5, 1.5), ylim=(n - 0.3, -1.5))
    axes.set_axis_off()
    zeros = [(i, j) for i, j in np.argwhere(tableau.cells == 0).tolist()]
    for cell in zeros:
        if cell in chain:
            axes.plot([0, 1], cell, color="#FFE08A", linewidth=9, zorder=1)
        if cell in tableau.assigned:
            axes.plot([0, 1], cell, color=BLUE, linewidth=3)
        else:
            axes.plot([0, 1], cell, color=GREY, linewidth=1.2, linestyle="dashed")
    sides = [
        ("row", tableau.rows, tableau.ticked_rows, "o"),
        ("column", tableau.columns, tableau.ticked_columns, "s"),
    ]
    for x, (name, labels, ticked, shape) in enumerate(sides):
        axes.text(x, -0.9, name, color=GREY, size=10, ha="center", weight="bold")
        axes.scatter([x] * n, range(n), 330, "white", marker=shape, edgecolors=INK, zorder=3)
        for y, label in enumerate(labels):
            axes.text(x, y, label, color=INK, ha="center", va="center_baseline", weight="bold")
        for y in ticked:
            axes.text(1.5 * x - 0.25, y, "✓", color=GREEN, size=13, ha="center", va="center")
    links = listing(f"({tableau.rows[i]},{tableau.columns[j]})" for i, j in zeros)
    return beside(draw(tableau), from_figure(figure, f"The zeros as links: {links}"))


def waves(steps: Sequence[Step], first: int = 1) -> Picture:
    """Consecutive Tick steps in a strip, numbered."""
    pictures = [
        draw(step, show="tableau", title=f"Wave {k}: {'rows' if k % 2 else 'columns'}")
        for k, step in enumerate(steps, first)
    ]
    return beside(*pictures)


def priced(costs: Matrix, rows: Sequence[int], columns: Sequence[int]) -> Picture:
    """Costs with a price for each row and column, beside what is left to pay in each cell."""
    tableau = Tableau(costs, row_scores={"price": rows}, column_scores={"price": columns})
    left = costs - np.add.outer(rows, columns)
    return beside(
        draw(tableau, title=f"The prices add up to {sum(rows) + sum(columns)}"),
        draw(Tableau(left), title="Left to pay"),
    )
