"""What a written solution must spell out, and the board can leave to the eye.

A board only states each θ, and each subset's cost. On paper, each such number needs its sum.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from tspkit.api.solve import assign
from tspkit.core.costs import Matrix
from tspkit.core.errors import InfeasibleError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import listing
from tspkit.views.working import new_subsets
from tspkit.views.working.arithmetic import arithmetic, total_of
from tspkit.views.working.conclusion import source_of

MOST_WORKED = 40  # Subsets. With more, only those that the search goes on from are worked out.
STD = (
    "A line's STD, or sum of two differences, adds up how far its second and third least entries lie "
    "above its least. A star marks the greatest, and M stands for a forbidden cell."
)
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
            yield replace(hungarian[-1], text=total_of(run, hungarian[-1].arcs))
            yield _root(hungarian[-1], steps[0])
            root_is_apart = sorted(hungarian[-1].arcs) != sorted(steps[0].arcs)
            steps = [_of_its_subset(step, root_is_apart=root_is_apart) for step in steps]
    yield from _with_new_subsets(run, steps)


def _spelt_out(run: Run, steps: list[Step]) -> Iterator[Step]:
    before, has_said_std = None, False
    for step in _boxing_joined(run, steps):
        if not has_said_std and step.tableau and "STD" in step.tableau.row_scores:
            yield Step("The scores", STD)
            has_said_std = True
        if step.kind == "matrix" and run.problem:
            yield from _phase_two_matrix(run, run.problem, step, steps)
        else:
            sums = arithmetic(run, step, before)
            yield replace(step, text=f"{step.text} {sums}".strip())
        before = step


def _with_new_subsets(run: Run, steps: list[Step]) -> Iterator[Step]:
    """Their tables come when all has been said of their parent's."""
    names = [name for step in steps for name in step.data.get("solutions", {})]
    how = new_subsets.HOW
    if len(names) > MOST_WORKED:
        names = [step.node for step in steps if step.kind == "stage"]
        how += " There are many subsets, so only those that the search goes on from have tables."
    wanted, has_said_how = set(names), False

    waiting: list[Step] = []
    for step in _spelt_out(run, steps):
        if step.kind != "discard":
            yield from waiting
            waiting = []
        yield step
        solutions = step.data.get("solutions", {})
        if solutions and not has_said_how:
            waiting.append(Step("Solving a subset", how))
            has_said_how = True
        waiting += [
            new_subsets.solved(run, step, child)
            for name, child in solutions.items()
            if name in wanted
        ]
    yield from waiting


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
