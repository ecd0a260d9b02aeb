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
    """Yield the run's steps, with their sums, and with the working that the method leaves out.

    A method that begins from the cheapest assignment takes it as given. So the Hungarian method's
    steps are put first.
    """
    run = Run(source_of(answer))  # This is only for naming cells and looking up costs.
    steps = [step for step in answer.steps if step.kind != "start"]
    if run.problem and steps and steps[0].kind in ("stage", "assign"):
        hungarian = _hungarian(run.problem)
        yield from _boxing_joined(run, hungarian)
        is_a_search = steps[0].kind == "stage"
        if is_a_search and hungarian:
            cheapest, first_stage = hungarian[-1], steps[0]
            yield replace(cheapest, text=total_of(run, cheapest.arcs))
            yield _root(cheapest, first_stage)
            root_is_apart = sorted(cheapest.arcs) != sorted(first_stage.arcs)
            steps = [_of_its_subset(step, root_is_apart=root_is_apart) for step in steps]
    yield from _with_new_subsets(run, steps)


def _spelt_out(run: Run, steps: list[Step]) -> Iterator[Step]:
    """Yield the steps with their arithmetic added. MEASSI's STD is explained where it first appears."""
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
    """Yield the steps spelt out, and after each split, a step that solves each new subset.

    Those new steps wait until the split's "discard" steps are over, so that all is said about the
    parent's table before the children's tables appear.
    """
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
    """Give the Hungarian method's steps, to open a longer solution, or none if no assignment exists."""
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
    """Make the step that leads from the Hungarian method's last table to the search's first.

    The two may have different reduced matrices, and may box different assignments of equal cost.
    """
    assert hungarian.tableau and stage.tableau
    before, after = hungarian.tableau.cells.astype(float), stage.tableau.cells
    tableau = stage.tableau
    sentences = []
    if not np.allclose(before, after):
        from_rows, from_columns = _prices_between(before, after)
        tableau = replace(
            tableau, row_scores={"less": from_rows}, column_scores={"less": from_columns}
        )
        sentences.append(
            "A reduced matrix is not unique. Our search uses this one, which is the last less its "
            "margins. They add up to 0, so every assignment costs what it did."
        )
    boxes_differ = sorted(hungarian.arcs) != sorted(stage.arcs)
    if boxes_differ:
        sentences.append("The assignment that is boxed here is as cheap, and we go on from it.")
    data = {"apart": "Y" if boxes_differ else None}  # Different boxes need a table of their own.
    return Step("Y", " ".join(sentences), tableau, kind="solution", data=data)


def _prices_between(before: Matrix, after: Matrix) -> tuple[list[float], list[float]]:
    """Find amounts for the rows and the columns whose subtraction turns one matrix into the other.

    Each allowed cell falls by its row's amount plus its column's. So once a row's amount is known,
    its cells give their columns' amounts, and those columns give further rows'. A row that has not
    been reached in this way is free to take any amount, and we start again from it with 0.
    """
    n = len(before)
    allowed = np.isfinite(after)
    from_rows: dict[int, float] = {}
    from_columns: dict[int, float] = {}
    for start in range(n):
        if start in from_rows:
            continue
        from_rows[start] = 0
        waiting = [start]  # These rows have amounts, which their columns have yet to be given.
        while waiting:
            i = waiting.pop()
            for j in set(np.flatnonzero(allowed[i]).tolist()) - from_columns.keys():
                from_columns[j] = before[i, j] - after[i, j] - from_rows[i]
                for k in set(np.flatnonzero(allowed[:, j]).tolist()) - from_rows.keys():
                    from_rows[k] = before[k, j] - after[k, j] - from_columns[j]
                    waiting.append(k)
    return [round(from_rows[i], 9) for i in range(n)], [round(from_columns[j], 9) for j in range(n)]


def _of_its_subset(step: Step, *, root_is_apart: bool) -> Step:
    """Label a step with its subset, so that two subsets with equal matrices still get two tables.

    The root Y shares the Hungarian method's last table, unless `root_is_apart`.
    """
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
        # The first reduced matrix already carries MEASSI's marks, so these marks need a fresh copy.
        is_first = np.array_equal(each.tableau.cells, reduced.cells)
        yield replace(each, data={"apart": "hungarian" if is_first else None})
