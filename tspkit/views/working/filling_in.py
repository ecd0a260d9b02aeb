"""What a written solution must spell out, and the board can leave to the eye.

A board only states each θ, and each subset's cost. On paper, each such number needs its sum.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from tspkit.api.solve import assign
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InfeasibleError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import listing, number
from tspkit.core.tours import subtours
from tspkit.views.tableau import places
from tspkit.views.working.conclusion import source_of, sum_of

ADDING_UP = {"total", "check route", "tour", "patch", "go home"}  # Kinds that state a total.
WHY = {
    "row": "the only free zero in its row",
    "column": "the only free zero in its column",
    "guess": "by choice, as no free zero is alone in a line",
}


def filled_in(answer: Result | Assignment) -> Iterator[Step]:
    """The run's steps, with more of them where the method takes an assignment as given."""
    run = Run(source_of(answer))  # For its names and its costs.
    steps = [step for step in answer.steps if step.kind != "start"]
    if run.problem and steps and steps[0].kind in ("stage", "assign"):
        hungarian = _hungarian(run.problem)
        yield from _boxing_joined(run, hungarian)
        if steps[0].kind == "stage" and hungarian:
            yield _root(hungarian[-1], steps[0])
            root_is_apart = sorted(hungarian[-1].arcs) != sorted(steps[0].arcs)
            steps = [_of_its_subset(step, root_is_apart=root_is_apart) for step in steps]

    new_subsets: list[Step] = []  # Their tables come when all has been said of their parent's.
    for step in _boxing_joined(run, steps):
        if step.kind != "discard":
            yield from new_subsets
            new_subsets = []
        if step.kind == "matrix" and run.problem:
            yield from _phase_two_matrix(run, run.problem, step, steps)
        else:
            yield replace(step, text=" ".join(filter(None, [step.text, _arithmetic(run, step)])))
        new_subsets += [
            _solved(run, step, each) for each in step.data.get("solutions", {}).values()
        ]
    yield from new_subsets


def _hungarian(problem: Problem) -> list[Step]:
    """Its steps, as the first part of a longer solution."""
    try:
        _start, *steps, done = assign(problem, trace=True).steps
    except InfeasibleError:
        return []
    return [*steps, replace(done, name="The cheapest assignment", kind="total")]


def _boxing_joined(run: Run, steps: Sequence[Step]) -> Iterator[Step]:
    """Each round of the Hungarian method's boxing becomes one step, which names every box and why."""
    for is_boxing, group in groupby(steps, key=lambda step: "picks" in step.data):
        same = list(group)
        if not is_boxing:
            yield from same
            continue
        picks = [pick for step in same for pick in step.data["picks"]]
        parts = []
        for why, alike in groupby(picks, key=lambda pick: pick[1]):
            cells = [run.cell(cell) for cell, _ in alike]
            each = "each " if len(cells) > 1 else ""
            parts.append(f"{listing(cells)}, {each}{WHY[why]}")
        text = f"Box {'; then '.join(parts)}. Each box crosses out the other zeros in its lines."
        yield replace(same[-1], text=text)


def _root(hungarian: Step, stage: Step) -> Step:
    """The search's own first table, which is not always the Hungarian method's last."""
    assert hungarian.tableau and stage.tableau
    before, after = hungarian.tableau.cells.astype(float), stage.tableau.cells
    is_apart = sorted(hungarian.arcs) != sorted(stage.arcs)
    words = (
        ["The assignment that is boxed here is as cheap, and we go on from it."] if is_apart else []
    )
    tableau = stage.tableau
    if not np.allclose(before, after):
        from_rows, from_columns = _prices_between(before, after)
        tableau = replace(
            tableau, row_scores={"less": from_rows}, column_scores={"less": from_columns}
        )
        words.insert(
            0,
            "A reduced matrix is not unique. Our search uses this one, which is the last less its "
            "margins. They add up to 0, so every assignment costs what it did.",
        )
    data = {"apart": "Y" if is_apart else None}
    return Step("Y", " ".join(words), tableau, kind="solution", data=data)


def _prices_between(before: Matrix, after: Matrix) -> tuple[list[float], list[float]]:
    """Amounts for the rows and the columns whose subtraction turns one matrix into the other."""
    n = len(before)
    allowed = np.isfinite(after)
    from_rows: dict[int, float] = {}
    from_columns: dict[int, float] = {}
    for start in range(n):
        waiting = [] if start in from_rows else [start]
        from_rows.setdefault(start, 0)
        while waiting:
            i = waiting.pop()
            for j in set(np.flatnonzero(allowed[i]).tolist()) - from_columns.keys():
                from_columns[j] = before[i, j] - after[i, j] - from_rows[i]
                for k in set(np.flatnonzero(allowed[:, j]).tolist()) - from_rows.keys():
                    from_rows[k] = before[k, j] - after[k, j] - from_columns[j]
                    waiting.append(k)
    return [round(from_rows[i], 9) for i in range(n)], [round(from_columns[j], 9) for j in range(n)]


def _of_its_subset(step: Step, *, root_is_apart: bool) -> Step:
    """Each subset has a table of its own, even if two of them happen to hold the same numbers."""
    apart = step.node if step.node != "Y" or root_is_apart else None
    return replace(step, data={**step.data, "apart": apart})


def _solved(run: Run, partition: Step, child: Step) -> Step:
    """A new subset's table, and how its cost follows from its parent's."""
    assert child.tableau and child.bound is not None and partition.bound is not None
    node = next(each for each in partition.tree if each.name == child.node)
    rules = [f"bans {listing(map(run.cell, node.banned))}"]
    if node.forced:
        rules.insert(0, f"forces {listing(map(run.cell, node.forced))}")
    margins = [*child.tableau.row_scores["less"], *child.tableau.column_scores["less"]]
    amounts = [amount for amount in margins if amount]
    forced_extra = round(child.bound - partition.bound - sum(amounts), 9)

    text = f"This subset of {partition.node} {', and '.join(rules)}. "
    if amounts:
        text += f"Take the amounts in the margins from {partition.node}'s matrix, and "
    else:
        text += f"With nothing taken from {partition.node}'s matrix, "
    terms = sum_of([partition.bound, *filter(None, [forced_extra]), *amounts], child.bound)
    text += f"its zeros hold an assignment, at {terms}. "
    if forced_extra:
        text += f"The {number(forced_extra)} is the entry of a forced cell. "
    text += f"That is {listing(map(run.route, subtours(child.arcs)))}."
    return replace(child, text=text, data={"apart": child.node})


def _phase_two_matrix(run: Run, problem: Problem, step: Step, steps: list[Step]) -> Iterator[Step]:
    """ADDOBT may link by the Hungarian method's last matrix, which must then be worked out."""
    assert step.tableau
    reduced = next(each.tableau for each in steps if each.kind == "reduce columns")
    assert reduced
    if np.array_equal(reduced.cells, step.tableau.cells):
        yield step
        return
    yield replace(
        step, text=f"{step.text} So we go on from the first reduced matrix.", tableau=None
    )
    hungarian = [each for each in _hungarian(problem) if not each.kind.startswith("reduce")]
    for each in _boxing_joined(run, hungarian):
        assert each.tableau
        is_first = np.array_equal(each.tableau.cells, reduced.cells)  # MEASSI's marks are on that.
        yield replace(each, data={"apart": "hungarian" if is_first else None})


def _arithmetic(run: Run, step: Step) -> str:
    if step.kind == "subtour":
        meaning = "θ is the least other entry in an arc's row, plus the least other in its column"
        return f"{meaning}: {_least_others(run, step, 'θ')}."
    if step.kind == "penalties":
        return f"{_least_others(run, step, '')}."
    is_complete = len(step.arcs) == run.n and run.problem is not None
    is_an_assignment = step.kind == "assign" and step.bound is not None  # Patching's first step.
    if is_complete and (step.kind in ADDING_UP or is_an_assignment):
        arcs = _in_order_of_travel(step.arcs)
        routes = (
            f"It is {listing(map(run.route, subtours(step.arcs)))}. " if is_an_assignment else ""
        )
        return f"{routes}The sum is {sum_of([run.costs[arc] for arc in arcs])}."
    return ""


def _in_order_of_travel(arcs: Sequence[Arc]) -> list[Arc]:
    successor = dict(arcs)
    return [(city, successor[city]) for loop in subtours(arcs) for city in loop]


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
