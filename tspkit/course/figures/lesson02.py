"""Pictures of the Hungarian method's moves, before and after.

`work` is always the answer of `tspkit.assign(..., trace=True)`.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.results import Assignment
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import listing, number
from tspkit.views.picture import Picture, beside, collage, titled
from tspkit.views.room import is_in_a_room
from tspkit.views.steps import draw
from tspkit.views.svg import label, rect, tag
from tspkit.views.tables import Html, table

NARROWEST_ON_A_SLIDE = 660  # In pixels. A slide then magnifies a title to under 30 px.


def priced(
    costs: Matrix, rows: Sequence[int], columns: Sequence[int], boxed: Collection[Arc] = ()
) -> Picture:
    """Draw costs with a price for each row and column, beside what is left to pay in each cell."""
    with_prices = Tableau(
        costs, assigned=boxed, row_scores={"price": rows}, column_scores={"price": columns}
    )
    left_to_pay = Tableau(costs - np.add.outer(rows, columns), assigned=boxed)
    return _pair(
        draw(with_prices, title=f"Costs, and prices that total {sum(rows) + sum(columns)}"),
        draw(left_to_pay, title="Left to pay"),
    )


def reducing(work: Assignment) -> Picture:
    """Draw the costs, then the reduced rows, then the reduced columns too.

    The minima stand beside the matrix from which they are about to be subtracted.
    """
    by_rows = work.step("Reduce rows")
    by_columns = work.step("Reduce columns")
    start = replace(_tableau(work.step("Start")), row_scores={"min": by_rows.data["minima"]})
    halfway = Tableau(_tableau(by_rows).cells, column_scores={"min": by_columns.data["minima"]})
    return beside(
        draw(start, title="The costs"),
        draw(halfway, title="Rows reduced"),
        draw(Tableau(_tableau(by_columns).cells), title="Columns reduced too"),
    )


def boxing(work: Assignment) -> Picture:
    """Draw the first round of boxing, with a picture for each box."""
    pictures = []
    for step in _first_series(work, "assign"):
        tableau = _tableau(step)
        pictures.append(draw(tableau, title=f"Box {_cell_names(tableau.pivots)}"))
    return beside(*pictures)


def ticking(work: Assignment) -> Picture:
    """Draw the first round of ticking a wave at a time, and then its zeros as links."""
    pictures = []
    steps = _first_series(work, "tick")
    before = replace(_tableau(steps[0]), ticked_rows=())
    for wave, step in enumerate(steps, start=1):
        after = _tableau(step)
        rows = sorted(set(after.ticked_rows) - set(before.ticked_rows))
        columns = sorted(set(after.ticked_columns) - set(before.ticked_columns))
        names = [f"row {i + 1}" for i in rows] + [f"column {j + 1}" for j in columns]

        # Mark the zeros that led to the new ticks.
        causes = [(i, j) for i, j in after.assigned if i in rows]
        for i, j in cells_where(after.cells == 0):
            if i in before.ticked_rows and j in columns:
                causes.append((i, j))

        picture = draw(replace(after, pivots=causes), title=f"{wave}. Tick {listing(names)}")
        pictures.append(replace(picture, width=250))  # The same width keeps the grid straight.
        before = after
    return beside(*pictures, titled(_links(before), "The zeros as links"), columns=3)


def covering(work: Assignment) -> Picture:
    """Draw the first cover, with the boxes and ticks that gave it."""
    tableau = replace(_tableau(work.step("Cover")), pivots=(), crossed=())
    return draw(tableau, title=f"{_count_lines(tableau)} lines cover every zero")


def adjusting(work: Assignment) -> Picture:
    """Draw the first adjustment, before and after, with the lines and no other marks."""
    step = work.step("Adjust")
    after = _tableau(step)
    before = replace(after, cells=_tableau(work.step("Cover")).cells)
    return beside(
        draw(before, title=f"Before: δ = {number(step.data['least'])}"),
        draw(after, title="After"),
    )


def winning(work: Assignment) -> Picture:
    """Draw the final boxes on the reduced matrix, and the same cells on the original costs."""
    return _pair(
        draw(_tableau(work.step("Done")), title="A box in every row"),
        _on_the_costs(work, "These cells cost"),
    )


def swapping(work: Assignment) -> tuple[Picture, Picture]:
    """Draw the first swap, before and after, with the zeros on its chain in yellow."""
    after = work.step("Swap")
    before = work.steps[work.steps.index(after) - 1]
    chain = set(before.arcs) ^ set(after.arcs)  # The cells that gain or lose a box.
    notes = {"from row": _ticked_from(work.steps[: work.steps.index(after)])}
    before = replace(before, tableau=replace(_tableau(before), column_scores=notes))
    return (
        titled(with_links(before, chain), f"Before the swap: {len(before.arcs)} boxes"),
        titled(with_links(after, chain), f"After the swap: {len(after.arcs)} boxes"),
    )


def _ticked_from(steps: Sequence[Step]) -> list[int | None]:
    """For each column, give the row whose zero led to its tick, or None if it was never ticked.

    The rows are counted from 1. The steps must hold only one round of ticking.
    """
    notes: list[int | None] = [None] * len(_tableau(steps[-1]).cells)
    for step in steps:
        if step.kind == "tick":
            tableau = _tableau(step)
            for j in tableau.ticked_columns:
                if notes[j] is None:
                    notes[j] = 1 + min(i for i in tableau.ticked_rows if tableau.cells[i, j] == 0)
    return notes


def with_dummies(work: Assignment) -> Picture:
    """Draw an oblong problem made square, beside its answer."""
    return _pair(
        draw(_tableau(work.step("Balance")), title="With dummies"),
        _on_the_costs(work, "The least cost is"),
    )


def with_regrets(work: Assignment) -> Picture:
    """Draw the regrets of a problem of profits, beside its answer."""
    regrets = replace(_tableau(work.step("Maximise")), assigned=work.pairs)
    return _pair(
        draw(regrets, title="The regrets"),
        _on_the_costs(work, "The most profit is"),
    )


def rising_bound(work: Assignment) -> Html:
    """List the adjustments, each with the sum of the prices after it."""
    bound = sum(work.step("Reduce rows").data["minima"])
    bound += sum(work.step("Reduce columns").data["minima"])
    adjustments = [step for step in work.steps if step.kind == "adjust"]
    rows = []
    for count, step in enumerate(adjustments, start=1):
        tableau = _tableau(step)
        lines = _count_lines(tableau)
        without_a_box = len(tableau.cells) - lines
        bound += without_a_box * step.data["least"]
        rows.append((count, lines, without_a_box, step.data["least"], bound))
    return table(rows, ["Adjustment", "Lines", "Rows with no box", "δ", "Bound afterwards"])


def waves(steps: Sequence[Step], first: int = 1) -> Picture:
    """Draw consecutive Tick steps in a strip, numbered from `first`.

    Readers' copies of the first release of the lesson call this.
    """
    pictures = []
    for wave, step in enumerate(steps, start=first):
        lines = "rows" if wave % 2 == 1 else "columns"
        pictures.append(draw(step, show="tableau", title=f"Wave {wave}: {lines}"))
    return beside(*pictures)


def with_links(step: Step, chain: Collection[Arc] = ()) -> Picture:
    """Draw a step's tableau beside its zeros as links, with those in `chain` in yellow."""
    tableau = _tableau(step)
    if chain:
        tableau = replace(tableau, pivots=sorted(chain))
    return _pair(draw(tableau), _links(tableau, chain))


def _pair(left: Picture, right: Picture) -> Picture:
    """Put two pictures side by side. In a room, margins keep their titles smaller than a headline."""
    both = beside(left, right)
    if not is_in_a_room() or both.width >= NARROWEST_ON_A_SLIDE:
        return both
    margin = (NARROWEST_ON_A_SLIDE - both.width) / 2
    return replace(collage([(margin, 0, both)], both.description), width=NARROWEST_ON_A_SLIDE)


def _links(tableau: Tableau, chain: Collection[Arc] = ()) -> Picture:
    """Draw each zero as a link from its row to its column: thick if boxed, and otherwise dashed."""
    left, right = 50, 180
    heights = [54 + 36 * k for k in range(len(tableau.cells))]  # Level with the tableau's rows.
    zeros = cells_where(tableau.cells == 0)

    def link(cell: Arc, look: str, style: str | None = None) -> str:
        i, j = cell
        return tag("path", d=f"M{left} {heights[i]}L{right} {heights[j]}", class_=look, style=style)

    parts = [link(cell, "glow fresh") for cell in zeros if cell in chain]
    for cell in zeros:
        if cell in tableau.assigned:
            parts.append(link(cell, "stroke loop0", style="stroke-width: 4"))
        else:
            parts.append(link(cell, "stroke thin dash1 faint"))

    parts.append(label(left, 18, "row", "bold faint"))
    parts.append(label(right, 18, "column", "bold faint"))
    for k, y in enumerate(heights):
        parts.append(tag("circle", cx=left, cy=y, r=13, class_="dot"))
        parts.append(label(left, y, tableau.rows[k], "bold"))
        parts.append(rect(right - 12, y - 12, 24, 24, "dot"))
        parts.append(label(right, y, tableau.columns[k], "bold"))
    parts += [label(left - 28, heights[i], "✓", "bold loop2", 16) for i in tableau.ticked_rows]
    parts += [label(right + 28, heights[j], "✓", "bold loop2", 16) for j in tableau.ticked_columns]

    description = f"A link for each zero: {_cell_names(zeros)}"
    if chain:
        description += f"\nShaded: {_cell_names(chain)}"
    return Picture("".join(parts), right + 44, heights[-1] + 22, description)


def _tableau(step: Step) -> Tableau:
    assert step.tableau is not None
    return step.tableau


def _first_series(work: Assignment, kind: str) -> list[Step]:
    """Return the first step of this kind, and those of the same kind that directly follow it."""
    series = []
    for step in work.steps:
        if step.kind == kind:
            series.append(step)
        elif series:
            break
    return series


def _on_the_costs(work: Assignment, words: str) -> Picture:
    """Box the answer on the original costs, under a title of these words and its total."""
    tableau = replace(_tableau(work.step("Start")), assigned=work.pairs)
    return draw(tableau, title=f"{words} {number(work.cost)}")


def _count_lines(tableau: Tableau) -> int:
    return len(tableau.covered_rows) + len(tableau.covered_columns)


def _cell_names(cells: Collection[Arc]) -> str:
    return listing(f"({i + 1},{j + 1})" for i, j in sorted(cells))
