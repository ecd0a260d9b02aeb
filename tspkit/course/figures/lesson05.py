"""The figures of lesson 05, on zero suffix."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tspkit import assign, load, solve
from tspkit.core.costs import Arc, Matrix
from tspkit.core.problem import Problem
from tspkit.core.reduction import reduce_columns, reduce_rows
from tspkit.core.results import Result
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import number
from tspkit.files.bundled import bundled
from tspkit.papers.remainder import Remainder
from tspkit.views.picture import Picture, beside, titled
from tspkit.views.steps import draw

# Made-up costs on which next-best stops too soon.
SNARE = Problem(
    [
        [None, 1, 6, 7, 1],
        [1, None, 6, 12, 5],
        [6, 6, None, 1, 1],
        [7, 12, 1, None, 9],
        [1, 5, 1, 9, None],
    ]
)


def _tableau(step: Step) -> Tableau:
    assert step.tableau is not None
    return step.tableau


def _matrix(step: Step, title: str) -> Picture:
    return draw(step, show="tableau", title=title)


def reducing(result: Result) -> Picture:
    """The costs, and what step 2 makes of them."""
    return beside(
        _matrix(result.step("Start"), "The costs"),
        _matrix(result.step("Step 2, rows"), "Rows reduced"),
        _matrix(result.step("Step 2, columns"), "Then columns reduced"),
    )


def around(step: Step, row: str, column: str) -> Picture:
    """A zero boxed, its positive neighbours ringed, and its suffix worked out in the title."""
    tableau = _tableau(step)
    zero = _find(tableau, row, column)
    marked, working = _mark_neighbours(tableau, zero, _positive_neighbours(tableau.cells, zero))
    return draw(marked, title=working)


def _find(tableau: Tableau, row: str, column: str) -> Arc:
    return tableau.rows.index(row), tableau.columns.index(column)


def _positive_neighbours(cells: Matrix, zero: Arc) -> list[Arc]:
    """The cells beside, above and below a zero that hold a positive entry or ∞."""
    touching = [(i, j) for i, j in np.ndindex(cells.shape) if math.dist((i, j), zero) == 1]
    return [cell for cell in touching if cells[cell] > 0]


def _mark_neighbours(tableau: Tableau, zero: Arc, near: list[Arc]) -> tuple[Tableau, str]:
    """The tableau with only this zero and these neighbours marked, and the sum for their mean."""
    entries = [tableau.cells[place] for place in near]
    mean = round(sum(entries) / len(entries), 2)
    working = f"({' + '.join(map(number, entries))}) / {len(entries)} = {number(mean)}"
    marked = replace(tableau, assigned=[zero], pivots=near, cell_scores={}, column_scores={})
    return marked, working


def infinity_two_ways(result: Result) -> Picture:
    """The first suffixes of a run, beside those that skipping forbidden neighbours would give."""
    skipping = solve(result.problem, "zero-suffix", trace=True, forbidden="skipped")
    return beside(
        _matrix(result.step("Step 3"), "If ∞ counts"),
        _matrix(skipping.step("Step 3"), "If ∞ is skipped"),
    )


def omitted_three_ways(result: Result, row: str, column: str) -> Picture:
    """A zero's neighbours after the first round, under three readings of "omit"."""
    first_round = result.step("Step 4")
    whole = _tableau(first_round)
    omitted_row, omitted_column = first_round.data["cell"]
    zero = _find(whole, row, column)
    touching = _positive_neighbours(whole.cells, zero)
    not_omitted = [(i, j) for i, j in touching if i != omitted_row and j != omitted_column]

    left = Remainder(whole.cells).omitting((omitted_row, omitted_column))
    rows = [whole.rows[i] for i in left.rows]
    columns = [whole.columns[j] for j in left.columns]
    closed = Tableau(left.block, rows, columns)
    moved_zero = left.place(zero)

    blanked = whole.cells.astype(object)
    blanked[omitted_row, :] = ""
    blanked[:, omitted_column] = ""

    readings = {
        "Close up": (closed, moved_zero, _positive_neighbours(left.block, moved_zero)),
        "Leave a gap": (replace(whole, cells=blanked), zero, not_omitted),
        "Still count": (whole, zero, touching),
    }
    pictures = []
    for name, (tableau, place, near) in readings.items():
        marked, working = _mark_neighbours(tableau, place, near)
        pictures.append(titled(draw(marked, title=working), name))
    return beside(*pictures)


def rounds(result: Result, columns: int) -> Picture:
    """Each zero that a run encircles, and each step 5 that reduces, in rows of so many columns."""
    pictures = []
    round_number = 0
    for step in result.steps:
        if step.kind in ("encircle", "encircle last"):
            round_number += 1
            tableau = _tableau(step)
            ((i, j),) = tableau.assigned
            title = f"Round {round_number}: take ({tableau.rows[i]},{tableau.columns[j]})"
            pictures.append(draw(tableau, title=title))
        elif step.kind == "reduce again":
            pictures.append(_matrix(step, "Reduced again"))
    return beside(*pictures, columns=columns)


def route_found(result: Result) -> Picture:
    """The encircled cells on the original costs, and the loops that they make."""
    title = f"The encircled cells cost {number(result.details['assignment_cost'])}"
    return draw(result.step("Step 7"), title=title)


def lengths_chart(lengths: Iterable[float], counted: str) -> Picture:
    """A bar for each length of tour, showing how often it occurs. The shortest is hatched."""
    from tspkit.views.charts import bar_chart

    counts = sorted(Counter(lengths).items())
    bars = {f"a tour of {number(length)}": count for length, count in counts}
    shortest = next(iter(bars))
    return titled(bar_chart(bars, counted, highlight=[shortest]), "Where zero suffix ends")


def whole_table_stages(
    result: Result, columns: int = 4, *, shown: Sequence[int] = (1, 2, 3, 4)
) -> Picture:
    """From step 2's matrix to the whole table. Each margin holds what is subtracted next.

    `shown` picks stages by their numbers, since all four are too wide for a slide.
    """
    taken = result.step("Whole table").data
    start = _tableau(result.step("Step 2, columns"))
    carried = start.cells - np.add.outer(taken["row"], taken["column"])
    by_columns, from_columns = reduce_columns(carried)
    whole, from_rows = reduce_rows(by_columns)
    stages = [
        ("1. Step 2's matrix", start.cells, taken["row"], taken["column"]),
        ("2. Step 5, carried across", carried, [], from_columns),
        ("3. Columns reduced", by_columns, from_rows, []),
        ("4. The whole table", whole, [], []),
    ]
    pictures = []
    for title, cells, next_from_rows, next_from_columns in stages:
        tableau = Tableau(
            cells,
            start.rows,
            start.columns,
            row_scores=_margin(next_from_rows),
            column_scores=_margin(next_from_columns),
        )
        pictures.append(draw(tableau, title=title))
    return beside(*(pictures[stage - 1] for stage in shown), columns=columns)


def _margin(amounts: list[Any]) -> dict[str, list[Any]]:
    """A margin that shows only the amounts that are not 0, or no margin if they all are."""
    if not any(amounts):
        return {}
    return {"less": [None if amount == 0 else amount for amount in amounts]}


def cases(result: Result) -> Picture:
    """Each case of step 8 that gives a tour, on the table and as a drawing, one below another."""
    steps = [step for step in result.steps if step.kind == "case" and _tableau(step).assigned]
    return beside(*[draw(step, title=step.name, size=220) for step in steps], columns=1)


def printed_table(name: str) -> Tableau:
    """The table that the paper prints for "zero-suffix-1" or "zero-suffix-2", with its boxes."""
    text = (bundled("data") / "printed" / "zero-suffix.json").read_text(encoding="utf-8")
    example = json.loads(text)[name]
    labels = load(name).labels
    cells = [[math.inf if x == "-" else float(x) for x in row.split()] for row in example["table"]]
    boxes = [(labels.index(row), labels.index(column)) for row, column in example["encircled"]]
    return Tableau(np.array(cells), labels, labels, assigned=boxes)


def printed_beside_hungarian(name: str) -> Picture:
    """An example's printed table, between step 2's matrix and the Hungarian method's last one."""
    problem = load(name)
    step_2 = _tableau(solve(problem, "zero-suffix", trace=True).step("Step 2, columns"))
    final = _tableau(assign(problem, "hungarian", trace=True).step("Done"))
    return beside(
        draw(replace(step_2, column_scores={}), title="After step 2"),
        draw(printed_table(name), title="As the paper prints it"),
        draw(replace(final, assigned=[], crossed=[]), title="Hungarian method's last"),
    )


def wrong_first_choice(problem: Problem) -> Picture:
    """The first zero that the method takes, its tour, and an optimal one."""
    fooled = solve(problem, "zero-suffix", trace=True)
    best = solve(problem, "brute-force")
    return beside(
        _matrix(fooled.step("Step 4"), "The first round"),
        draw(fooled, title=f"Zero suffix: {number(fooled.length)}", size=250),
        draw(best, title=f"Optimal: {number(best.length)}", size=250),
    )


def repair_beside_optimum(problem: Problem) -> Picture:
    """Next-best's tour and an optimal one, each boxed in the Hungarian method's last matrix."""
    repaired = solve(problem, "next-best", trace=True)
    best = solve(problem, "brute-force")
    final = _tableau(repaired.step("Done")).cells
    return beside(
        draw(repaired.step("Start"), show="tableau", title="The costs"),
        draw(Tableau(final, assigned=repaired.arcs), title=f"Next-best: {number(repaired.length)}"),
        draw(Tableau(final, assigned=best.arcs), title=f"Optimal: {number(best.length)}"),
    )
