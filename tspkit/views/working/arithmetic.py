"""The sums behind the numbers that a step only states."""

import math
from collections.abc import Sequence

import numpy as np

from tspkit.core.costs import Arc
from tspkit.core.run import Run
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import entry, listing, number
from tspkit.core.tours import subtours
from tspkit.papers.remainder import Remainder
from tspkit.views.tableau import places
from tspkit.views.working.conclusion import costs_in_order, sum_of

ADDING_UP = {"total", "check route", "tour", "patch", "go home"}  # Kinds that state a total.


def arithmetic(run: Run, step: Step, before: Step | None) -> str:
    """What to say after a step's own words. `before` is the step that it follows."""
    if step.kind == "maximise":
        return f"The largest is {number(run.costs[run.costs < math.inf].max())}."
    if step.kind == "subtour":
        meaning = "θ is the least other entry in an arc's row, plus the least other in its column"
        return f"{meaning}: {_least_others(run, step, 'θ')}."
    if step.kind == "penalties":
        return f"{_least_others(run, step, '')}."
    if step.kind == "suffixes":
        return _means(run, step)
    if step.kind == "partition" and before is not None and before.kind == "stage":
        return _split_on(run, step)
    if step.kind == "patch" and before is not None:
        return f"{_swap(run, before.arcs, step.arcs)} {total_of(run, step.arcs)}"
    if step.kind == "assign" and "remainder" in step.data:
        return _taken_by_reducing(run, step.data["remainder"])
    if len(step.arcs) != run.n or run.problem is None:
        return ""
    is_an_assignment = step.kind == "assign" and step.bound is not None  # Patching's first step.
    return total_of(run, step.arcs) if is_an_assignment or step.kind in ADDING_UP else ""


def total_of(run: Run, arcs: Sequence[Arc]) -> str:
    """Add up these arcs in a sentence. It names the route, which a step may have begun elsewhere."""
    routes = listing(map(run.route, subtours(arcs)))
    verb = "costs" if len(subtours(arcs)) == 1 else "cost"
    return f"By table 1, {routes} {verb} {sum_of(costs_in_order(run.costs, arcs))}."


def _split_on(run: Run, step: Step) -> str:
    """Name the cells that ranking splits on. Its step points to them by colour, which paper may lack."""
    cells = step.tableau.pivots if step.tableau else ()
    return f"In order, those cells are {listing(map(run.cell, cells))}." if cells else ""


def _taken_by_reducing(run: Run, left: Remainder) -> str:
    """Say what reducing took from each line, since MEASSI's scores fill the margins of its table."""
    if not left.less or len(left.rows) == 1:
        return ""
    from_rows, from_columns = left.less
    lines = [run.line("row", i) for i in left.rows] + [run.line("column", j) for j in left.columns]
    amounts = zip(lines, [*from_rows, *from_columns], strict=True)
    taken = [f"{number(amount)} from {line}" for line, amount in amounts if amount != 0]
    return f"(Reducing took {listing(taken)}.)" if taken else ""


def _swap(run: Run, before: Sequence[Arc], after: Sequence[Arc]) -> str:
    """Say which arcs a patch replaces, and work out the new arcs' costs less the old ones'."""
    old, new = sorted(set(before) - set(after)), sorted(set(after) - set(before))
    terms = [*(run.costs[arc] for arc in new), *(-run.costs[arc] for arc in old)]
    extra = round(math.fsum(terms), 9)  # Tenths that cancel would leave a speck.
    return f"They replace {listing(map(run.cell, old))}, and {sum_of(terms, extra)}."


def _least_others(run: Run, step: Step, symbol: str) -> str:
    """Each scored zero's least other entry in its row, plus that in its column."""
    assert step.tableau
    rows, columns = places(step.tableau)
    cells = step.tableau.cells.astype(float)
    cells[np.isnan(cells)] = np.inf  # A blank is in a line that is out of play.
    sums = []
    for (i, j), score in step.tableau.cell_scores.items():
        in_row, in_column = np.delete(cells[i], j).min(), np.delete(cells[:, j], i).min()
        joint = " = " if symbol else ": "
        sums.append(
            f"{symbol}{run.cell((rows[i], columns[j]))}{joint}{sum_of([in_row, in_column], score)}"
        )
    return "; ".join(sums)


def _means(run: Run, step: Step) -> str:
    """Write out each suffix that is the mean of several neighbours of its zero.

    Some readings of the method count other neighbours, so a mean is given only if it equals the score.
    """
    assert step.tableau
    rows, columns = places(step.tableau)
    means = []
    for (i, j), score in step.tableau.cell_scores.items():
        terms = _finite_neighbours(step.tableau, i, j)
        if len(terms) > 1 and math.isclose(sum(terms) / len(terms), score):
            mean = f"({' + '.join(map(number, terms))}) ÷ {len(terms)} = {entry(score)}"
            means.append(f"{run.cell((rows[i], columns[j]))} has {mean}")
    return f"So {'; '.join(means)}." if means else ""


def _finite_neighbours(tableau: Tableau, i: int, j: int) -> list[float]:
    around = [(i - 1, j), (i, j - 1), (i, j + 1), (i + 1, j)]
    entries = [
        float(tableau.cells[cell]) for cell in np.ndindex(tableau.cells.shape) if cell in around
    ]
    return [each for each in entries if 0 < each < math.inf]
