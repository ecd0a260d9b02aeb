"""The Hungarian method as done on paper: reduce, assign, tick, cover, adjust.

Lesson 02 explains it. Choosing zeros and ticking are in `tspkit/core/cover.py`.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tspkit.core.assignment import NO_ASSIGNMENT
from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.cover import Ticks, crossed_out, lines_through, pick_zeros, tick
from tspkit.core.errors import InfeasibleError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing, number, plural
from tspkit.papers.opening import reduce, square_costs

Boxes = dict[int, int]  # The column of each row's assigned zero.


def hungarian(run: Run) -> Steps[Matrix]:
    """Leave the best assignment in `run.arcs`, and return the reduced matrix that proves it."""
    matrix = yield from square_costs(run)
    matrix = yield from reduce(run, matrix)
    boxes, ticks = yield from assign_zeros(run, matrix, slowly=True)
    while len(boxes) < len(matrix):
        matrix = yield from cover_and_adjust(run, matrix, boxes, ticks)
        boxes, ticks = yield from assign_zeros(run, matrix, slowly=False)
    run.arcs = run.real(sorted(boxes.items()))
    yield from run.tell(done, matrix, boxes)
    return matrix


def assign_zeros(run: Run, matrix: Matrix, *, slowly: bool) -> Steps[tuple[Boxes, Ticks]]:
    """Box as many zeros as possible, and return the boxes with the ticks that they leave.

    Lone zeros are boxed first. If a guess goes wrong, ticking finds a chain of zeros along which
    a swap gains one box. With `slowly`, each box gets a step of its own.
    """
    run.tick()  # This checks the time limit, and has nothing to do with the ticks below.
    zeros = matrix == 0
    picks = list(pick_zeros(zeros))
    boxes = {row: column for (row, column), _why in picks}
    if slowly:
        yield from run.tell(boxed_in_turn, matrix, picks)
    else:
        yield from run.tell(boxed_at_once, matrix, picks)

    ticks = tick(zeros, boxes)
    while ticks.chain:
        yield from run.tell(ticked, matrix, boxes, ticks)
        boxes.update(ticks.chain)
        yield from run.tell(swapped, matrix, boxes, ticks.chain)
        ticks = tick(zeros, boxes)
    return boxes, ticks


def cover_and_adjust(run: Run, matrix: Matrix, boxes: Boxes, ticks: Ticks) -> Steps[Matrix]:
    """Cover the unticked rows and the ticked columns, and return a matrix with a new zero."""
    rows, columns = ticks.lines(len(matrix))
    lines = lines_through(len(matrix), rows, columns)
    least = matrix[lines == 0].min()
    if least == np.inf:  # Every uncovered cell is forbidden, so no new zero can ever appear.
        raise InfeasibleError(f"{NO_ASSIGNMENT} See rows {listing(map(run.row, ticks.rows))}.")
    after = adjusted(matrix, lines, least)
    yield from run.tell(ticked, matrix, boxes, ticks)
    yield from run.tell(covered_and_adjusted, matrix, boxes, ticks, least, after)
    return after


def adjusted(matrix: Matrix, lines: Matrix, least: Any) -> Matrix:
    """Subtract `least` from the uncovered entries, and add it where two lines cross.

    `lines` holds the number of lines through each cell.
    """
    after = matrix.copy()
    after[lines == 0] -= least
    after[lines == 2] += least
    return after


# Narration

WHY = {
    "row": "it is the only free zero in its row",
    "column": "it is the only free zero in its column",
    "guess": "no free zero is alone in its row or column, so we take the first in a row with fewest",
}


def step_with_boxes(
    run: Run, name: str, text: str, matrix: Matrix, boxes: Boxes, **marks: Any
) -> Step:
    """Make a step that shows the boxes, and crosses out the other zeros in line with them."""
    crossed = crossed_out(matrix == 0, boxes)
    return run.step(name, text, matrix, assigned=sorted(boxes.items()), crossed=crossed, **marks)


def boxed_in_turn(run: Run, matrix: Matrix, picks: list[tuple[Arc, str]]) -> Iterator[Step]:
    boxes = {}
    for (i, j), why in picks:
        boxes[i] = j
        text = f"Assign {run.cell((i, j))}: {WHY[why]}. Cross out the zeros in line with it."
        marks = {"pivots": [(i, j)], "data": {"picks": [((i, j), why)]}}
        yield step_with_boxes(run, "Assign", text, matrix, boxes, kind="assign", **marks)


def boxed_at_once(run: Run, matrix: Matrix, picks: list[tuple[Arc, str]]) -> Step:
    boxes = {row: column for (row, column), _why in picks}
    text = f"Assign afresh, lone zeros first: {len(boxes)} of {len(matrix)} rows get a zero."
    return step_with_boxes(run, "Assign", text, matrix, boxes, kind="assign", data={"picks": picks})


def ticked(run: Run, matrix: Matrix, boxes: Boxes, ticks: Ticks) -> Iterator[Step]:
    """Make a step for each wave of ticks. The waves are of rows and of columns by turns."""
    for k, wave in enumerate(ticks.waves):
        if k == 0:
            which = "row with no assignment"
            labels = map(run.row, wave)
        elif k % 2 == 1:
            which = "column with a zero in a ticked row"
            labels = map(run.column, wave)
        else:
            which = "row whose assigned zero is in a ticked column"
            labels = map(run.row, wave)
        text = f"Tick each {which}: {listing(labels)}."
        so_far = Ticks(ticks.waves[: k + 1], chain=[])
        marks = {"ticked_rows": so_far.rows, "ticked_columns": so_far.columns}
        yield step_with_boxes(run, "Tick", text, matrix, boxes, kind="tick", **marks)


def swapped(run: Run, matrix: Matrix, boxes: Boxes, chain: list[Arc]) -> Step:
    text = (
        "A ticked column has no assignment, so a guess was wrong. Follow the ticks back "
        f"and assign {listing(map(run.cell, chain))} instead: one more row is served."
    )
    return step_with_boxes(run, "Swap", text, matrix, boxes, kind="swap", pivots=chain)


def covered_and_adjusted(
    run: Run, matrix: Matrix, boxes: Boxes, ticks: Ticks, least: Any, after: Matrix
) -> Iterator[Step]:
    """Show the same lines twice: on the matrix before the adjustment, and on the one after."""
    n = len(matrix)
    rows, columns = ticks.lines(n)
    uncovered = lines_through(n, rows, columns) == 0
    new_zeros = cells_where(uncovered & (matrix == least))
    line_marks = {"covered_rows": rows, "covered_columns": columns, "pivots": new_zeros}
    tick_marks = {"ticked_rows": ticks.rows, "ticked_columns": ticks.columns}

    text = (
        "Draw lines through the unticked rows and the ticked columns. All zeros lie on "
        f"{plural(len(boxes), 'line')}, fewer than {n}, so no complete assignment of zeros "
        f"exists yet. The least uncovered entry is {number(least)}."
    )
    yield step_with_boxes(
        run, "Cover", text, matrix, boxes, kind="cover", **tick_marks, **line_marks
    )

    text = (
        f"Subtract {number(least)} from every uncovered entry and add it where two lines "
        "cross. A new zero appears, and no entry becomes negative."
    )
    yield run.step("Adjust", text, after, kind="adjust", data={"least": least}, **line_marks)


def done(run: Run, matrix: Matrix, boxes: Boxes) -> Step:
    text = (
        "Every row has an assigned zero and no entry is negative, so no assignment is better. "
        f"In the original matrix these cells add up to {number(run.cost(run.arcs))}."
    )
    return step_with_boxes(run, "Done", text, matrix, boxes, kind="done")
