"""How each new subset of a search gets its matrix and its cost from its parent's."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from tspkit.core.run import Run
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import listing, number
from tspkit.core.tours import subtours
from tspkit.views.working.conclusion import sum_of

HOW = (
    "A ban takes a row's box away. To mend that, tick from that row and adjust, as in the Hungarian "
    "method: subtract the least uncovered entry from the ticked rows, and add it to the ticked "
    "columns. Each adjustment raises the cost by its amount, and a table's margins show the totals."
)

Margin = Sequence[float | None]  # A forced line has None.


class Adjustment(NamedTuple):
    amount: float
    rows: list[int]  # It is subtracted from these,
    columns: list[int]  # and added to these.


def adjustments(from_rows: Margin, from_columns: Margin) -> list[Adjustment] | None:
    """Recover the adjustments that add up to these margins, or None if several rows lost their boxes.

    A line stays ticked once it is ticked, so the lines with the greatest totals were ticked first.
    For example, row totals of 5 and 2 mean 3 from the first row alone, and then 2 from both.
    """
    taken = [round(amount or 0, 9) for amount in from_rows]
    added = [round(-(amount or 0), 9) for amount in from_columns]
    found = []
    for total, next_total in pairwise(sorted({0, *taken, *added}, reverse=True)):
        rows = [i for i, amount in enumerate(taken) if amount >= total]
        columns = [j for j, amount in enumerate(added) if amount >= total]
        # Ticking from a single row with no box always ticks one more row than it ticks columns.
        if len(rows) != len(columns) + 1:
            return None
        found.append(Adjustment(round(total - next_total, 9), rows, columns))
    return found


def solved(run: Run, partition: Step, child: Step) -> Step:
    """A new subset's table, with the words that go beside it."""
    assert child.tableau and child.bound is not None and partition.bound is not None
    how, amounts = _from_the_parent(run, partition, child.tableau)
    sentences = [_rules(run, partition, child), *how]

    # Any rise in the bound that the adjustments do not explain is paid for a forced cell.
    forced_extra = round(child.bound - partition.bound - sum(amounts), 9)
    rises = [forced_extra, *amounts] if forced_extra else amounts
    total = sum_of([partition.bound, *rises], child.bound)
    routes = listing(map(run.route, subtours(child.arcs)))
    sentences.append(f"The zeros hold {routes}, at {total}.")
    if forced_extra:
        sentences.append(f"The {number(forced_extra)} is the entry of a forced cell.")
    return replace(child, text=" ".join(sentences), data={"apart": child.node})


def _rules(run: Run, partition: Step, child: Step) -> str:
    """Say which cells a new subset forces, and which it bans."""
    node = next(each for each in partition.tree if each.name == child.node)
    rules = f"bans {listing(map(run.cell, node.banned))}"
    if node.forced:
        rules = f"forces {listing(map(run.cell, node.forced))}, and {rules}"
    return f"This subset of {partition.node} {rules}."


def _from_the_parent(run: Run, partition: Step, tableau: Tableau) -> tuple[list[str], list[float]]:
    """Say how a child's tableau comes from its parent's, and list what that adds to the bound."""
    from_rows, from_columns = tableau.row_scores["less"], tableau.column_scores["less"]
    made = adjustments(from_rows, from_columns)
    if made is None:
        amounts = [amount for amount in [*from_rows, *from_columns] if amount]
        return [f"Take the amounts in the margins from {partition.node}'s matrix."], amounts
    if not made:
        return [f"{partition.node}'s matrix needs no adjustment."], []
    sentences = [f"Start from {partition.node}'s matrix."]
    sentences += [_told(run, adjustment) for adjustment in made]
    return sentences, [adjustment.amount for adjustment in made]


def _told(run: Run, adjustment: Adjustment) -> str:
    rows = _lines("row", [run.row(i) for i in adjustment.rows])
    words = f"Subtract {number(adjustment.amount)} from {rows}"
    if adjustment.columns:
        words += f", and add it to {_lines('column', [run.column(j) for j in adjustment.columns])}"
    return f"{words}."


def _lines(noun: str, names: list[str]) -> str:
    return f"{noun}s {listing(names)}" if len(names) > 1 else f"{noun} {names[0]}"
