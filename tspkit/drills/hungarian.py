"""The Hungarian method by hand: any largest set of zeros, and any least cover, is accepted."""

from collections.abc import Collection
from typing import Any

import numpy as np

from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.cover import least_cover, lines_through
from tspkit.core.errors import Wrong, need
from tspkit.core.problem import Problem
from tspkit.core.reduction import reduced
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import entry, listing, number, plural
from tspkit.drills.moves import Asking, Line, Move, ask_best, every_cell, every_line, token
from tspkit.drills.reducing import ask_reduction
from tspkit.drills.watched import Watched
from tspkit.papers.hungarian import adjusted

Lines = tuple[list[int], list[int]]  # The covered rows, and the covered columns.
NO_ASSIGNMENT = "Only forbidden cells are uncovered, so no assignment exists."


def needs_adjusting(problem: Problem) -> bool:
    boxes, _, _ = least_cover(reduced(problem.costs) == 0)
    return len(boxes) < problem.n


def hungarian(run: Run, watched: Watched) -> Asking[str]:
    matrix = yield from ask_final_matrix(run, watched)
    if matrix is None:
        return NO_ASSIGNMENT
    better = "is worth more" if run.maximize else "costs less"
    total = number(run.cost(run.arcs))
    return f"{listing(map(run.cell, run.arcs))} cost {total}, and no assignment {better}."


def ask_final_matrix(run: Run, watched: Watched) -> Asking[Matrix | None]:
    """Have the reader box, cover and adjust until every row has a box, and return the last matrix.

    The assignment is left in `run.arcs`. If no assignment exists, the answer is None.
    """
    matrix = yield from ask_reduction(run, watched)

    # The reader may have stopped watching in the middle of a round. We keep what that round has done.
    boxes: Collection[Arc] = ()
    lines: Lines | None = None
    boxing_is_done = False
    step = watched.last("assign", "tick", "swap", "cover", "adjust")
    if step and step.tableau:
        matrix, boxes = step.tableau.cells, step.tableau.assigned
        most_boxes, _, _ = least_cover(matrix == 0)
        boxing_is_done = step.kind in ("tick", "cover") and len(boxes) == len(most_boxes)
        if step.kind == "cover":
            lines = lines_on(step)

    while len(boxes) < len(matrix):
        if not boxing_is_done:
            boxes = yield ask_assignment(run, matrix, given=boxes)
        if len(boxes) == len(matrix):
            break
        if lines is None:
            drawn = yield ask_cover(run, matrix, boxes)
            lines = rows_and_columns(drawn)
        line_counts = lines_through(len(matrix), *lines)
        if matrix[line_counts == 0].min() == np.inf:
            return None
        text = "Click the entry to subtract from all that are uncovered, and add where lines cross."
        cell = yield ask_uncovered(run, lined(run, "Adjust", text, matrix, lines), lines)
        matrix = adjusted(matrix, line_counts, matrix[cell])

        # The next round starts with no marks.
        boxes = ()
        lines = None
        boxing_is_done = False
    run.arcs = run.real(sorted(boxes))
    return matrix


def lined(run: Run, name: str, text: str, matrix: Matrix, lines: Lines, **marks: Any) -> Step:
    rows, columns = lines
    return run.step(name, text, matrix, covered_rows=rows, covered_columns=columns, **marks)


def lines_on(step: Step) -> Lines:
    assert step.tableau is not None
    return list(step.tableau.covered_rows), list(step.tableau.covered_columns)


def rows_and_columns(lines: list[Line]) -> Lines:
    rows = [k for line, k in lines if line == "row"]
    columns = [k for line, k in lines if line == "column"]
    return rows, columns


def ask_assignment(
    run: Run,
    matrix: Matrix,
    *,
    value: int = 0,
    given: Collection[Arc] = (),
    shown: Collection[Arc] = (),
) -> Move:
    """Ask for as many cells that hold `value` as can be boxed together, starting from those `given`.

    "Show me" includes the cells `shown`, if they are part of a complete assignment.
    """
    n = len(matrix)
    word = "one" if value else "zero"
    marked = matrix == value
    most, _, _ = least_cover(marked)  # This is one largest set of boxes.
    preferred = _boxes_keeping_to(shown, marked)

    def admit(chosen: list[Arc], cell: Arc) -> None:
        need(marked[cell], f"{run.cell(cell)} is not a {word}.", token(cell))
        for other in chosen:
            if other[0] == cell[0] or other[1] == cell[1]:
                line = "row" if other[0] == cell[0] else "column"
                clash = f"{run.cell(other)} and {run.cell(cell)} share a {line}."
                raise Wrong(f"{clash} Click a box to rub it out.", token(cell))

    def judge(chosen: list[Arc]) -> str:
        if len(chosen) == len(most):
            return "Every row is served." if len(most) == n else f"{len(most)} is the most for now."
        rows, columns = {i for i, _ in chosen}, {j for _, j in chosen}
        spare = [(i, j) for i, j in cells_where(marked) if i not in rows and j not in columns]
        if spare:
            advice, cell = "This one is still free.", spare[0]
        else:
            advice = "Rub out a box, and try another in its line."
            cell = min(set(chosen) - set(most))
        raise Wrong(f"More than {len(chosen)} can be boxed. {advice}", token(cell))

    text = f"Click {word}s to box as many as you can, no two in a row or column. Then press Done."
    return Move(
        run.step("Assign", text, matrix, fractions=bool(value)),
        "many",
        judge,
        valid=preferred if len(preferred) == n else most,
        hint=f"Start with a {word} that is alone in its row or column. {len(most)} can be boxed.",
        options=every_cell(n),
        admit=admit,
        given=list(given),
        full=n,
        may_stop_short=True,
    )


def _boxes_keeping_to(cells: Collection[Arc], marked: Matrix) -> list[Arc]:
    """Box as many marked cells as possible, when the row of each of `cells` may take no other."""
    usable = marked.copy()
    for i, j in cells:
        usable[i, :] = False
        usable[i, j] = marked[i, j]
    boxes, _, _ = least_cover(usable)
    return boxes


def ask_cover(run: Run, matrix: Matrix, boxes: Collection[Arc], *, value: int = 0) -> Move:
    """Ask for the fewest lines through all the cells that hold `value`."""
    word = "one" if value else "zero"
    marked = matrix == value
    most, rows, columns = least_cover(marked)

    def judge(lines: list[Line]) -> str:
        for i, j in cells_where(marked):
            covered = ("row", i) in lines or ("column", j) in lines
            need(covered, f"The {word} at {run.cell((i, j))} is not covered.", token((i, j)))
        # A box that lies on two lines shows the reader where a line is wasted.
        twice = [token((i, j)) for i, j in boxes if ("row", i) in lines and ("column", j) in lines]
        fault = f"That covers them all, but {plural(len(most), 'line')} would do: one for each box."
        need(len(lines) == len(most), fault, twice[0] if twice else "")
        return f"Each boxed {word} needs a line of its own, so no cover is smaller."

    text = (
        f"Click the labels of rows and columns, to cover every {word} with the fewest lines. "
        "Then press Done."
    )
    hint = (
        f"Tick the rows with no box, the columns of their {word}s, the rows boxed there, and so on. "
        "Cover the unticked rows and the ticked columns."
    )
    valid = [("row", i) for i in rows] + [("column", j) for j in columns]
    step = run.step("Cover", text, matrix, assigned=boxes, fractions=bool(value))
    return Move(step, "many", judge, valid, hint, every_line(len(matrix)), mark="covered")


def ask_uncovered(
    run: Run, step: Step, lines: Lines, *, largest: bool = False, shown: Arc | None = None
) -> Move:
    """Ask for a least, or `largest`, uncovered entry. One that looks the same is as good."""
    tableau = step.tableau
    assert tableau is not None
    matrix = tableau.cells
    uncovered = cells_where((lines_through(len(matrix), *lines) == 0) & (matrix < np.inf))
    on_show = {cell: entry(matrix[cell], fractions=tableau.fractions) for cell in uncovered}
    best = max(uncovered, key=matrix.item) if largest else min(uncovered, key=matrix.item)

    def fault(cell: Arc) -> str:
        return f"{run.cell(cell)} is {'on a line' if matrix[cell] < np.inf else 'forbidden'}."

    return ask_best(
        step,
        every_cell(len(matrix)),
        {cell: 1 if on_show[cell] == on_show[best] else 0 for cell in uncovered},
        hint=f"It is the {'largest' if largest else 'least'} entry that lies on no line.",
        working=lambda cell: f"{run.cell(cell)} is {on_show[cell]}.",
        if_unscored=fault,
        if_less=f"Another uncovered entry is {'larger' if largest else 'less'}.",
        shown=shown or best,
    )
