"""ESAN-ESA by hand: lone zeros in any order, and then the walks of Phase II."""

import numpy as np

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.errors import need
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import number
from tspkit.drills.hungarian import ask_uncovered, lines_on
from tspkit.drills.linking import Reading, ask_links
from tspkit.drills.moves import Asking, Line, Move, every_cell, every_line
from tspkit.drills.reducing import ask_reduction
from tspkit.drills.watched import Watched
from tspkit.papers.esan_esa import Cover, Subtract, rule_2
from tspkit.papers.linking import AnyOnward, Links, Starts


def one_round_and_a_link(problem: Problem) -> bool:
    kinds = [step.kind for step in solve(problem, "esan-esa", trace=True).steps]
    return kinds.count("subtract") == 1 and "link" in kinds


def esan_esa(
    run: Run,
    watched: Watched,
    subtract: Subtract = "rows",
    matrix: str = "last",
    onward: AnyOnward = "both",
    starts: Starts = "shortest",
    links: Links = "any",
) -> Asking[str]:
    first = yield from ask_reduction(run, watched)
    table, cover = _so_far(watched, first)
    asks_for_lines = True  # One round of drawing them is enough.
    while True:
        yield from _ask_rule_1(run, watched, table, cover, asks_for_lines=asks_for_lines)
        if len(cover.assigned) == run.n:
            break
        if table[cover.uncovered()].min() == np.inf:
            return "Every uncovered cell is forbidden, so the ME rules are at a dead end."
        yield from _ask_rule_2(run, table, cover, subtract)
        table = rule_2(table, cover.uncovered(), subtract)
        cover, asks_for_lines = Cover(table == 0), False
    run.arcs = sorted(cover.assigned)
    reduced = table if matrix == "last" else first
    return (yield from ask_links(run, watched, reduced, [run.arcs], Reading(onward, starts, links)))


def _so_far(watched: Watched, first: Matrix) -> tuple[Matrix, Cover]:
    """The matrix and the marks of Rule 1, as the last step that was watched left them."""
    step = watched.last("assign", "least uncovered", "subtract")
    if step is None or step.tableau is None:
        return first, Cover(first == 0)
    cover = Cover(step.tableau.cells == 0)
    if step.kind != "subtract":  # After a subtraction, Rule 1 starts again with no marks.
        # We assign each zero as a guess, and then replace the guesses' lines by the step's own.
        for cell in step.tableau.assigned:
            cover.assign(cell, alone_in="guess")
        cover.rows, cover.columns = lines_on(step)
    return step.tableau.cells, cover


def _ask_rule_1(
    run: Run, watched: Watched, matrix: Matrix, cover: Cover, *, asks_for_lines: bool
) -> Asking[None]:
    """Have the reader assign zeros until all are covered, and add the marks to `cover`."""
    while cover.free.any():
        methods_cell, methods_line = _next_by_the_method(cover, watched)
        cell = yield _ask_zero(run, matrix, cover, methods_cell)

        # A zero may be alone in both its row and its column. The method's choice then decides.
        lines = _alone_in(cover, cell)
        if not lines:
            alone_in = "guess"
        elif methods_line in lines:
            alone_in = methods_line
        else:
            alone_in = lines[0]

        if asks_for_lines and alone_in != "guess":
            drawn, _ = yield _ask_line(run, matrix, cover, cell, alone_in)
            # A line along its row means that the reader took the zero as alone in its column.
            alone_in = "column" if drawn == "row" else "row"
        cover.assign(cell, alone_in)


def _next_by_the_method(cover: Cover, watched: Watched) -> tuple[Arc, str]:
    """The zero that the method would assign next, and what it is alone in.

    It goes down the rows and then along the columns, and carries on from its last assignment.
    """
    searches = [("row", 0), ("column", 0)]
    if cover.assigned:
        i, j = cover.assigned[-1]
        if i not in cover.rows:  # It has only a column's line, so it was alone in its row.
            searches = [("row", i + 1), ("column", 0), ("row", 0)]
        elif j not in cover.columns:
            searches = [("column", j + 1), ("row", 0), ("column", 0)]
    for line, start in searches:
        cell = cover.lone_zero(line, start)
        if cell:
            return cell, line
    return watched.choice(cover.guesses()), "guess"


def _step(run: Run, name: str, text: str, matrix: Matrix, cover: Cover, *pivots: Arc) -> Step:
    return Step(name, text, cover.tableau(run, matrix, pivots=pivots), sorted(cover.assigned))


def _alone_in(cover: Cover, cell: Arc) -> list[str]:
    """List the lines, "row" or "column" or both, in which this is the only uncovered zero."""
    lines = {"row": cover.free[cell[0], :], "column": cover.free[:, cell[1]]}
    return [name for name, line in lines.items() if line.sum() == 1]


def _ask_zero(run: Run, matrix: Matrix, cover: Cover, shown: Arc) -> Move:
    def judge(cell: Arc) -> str:
        need(matrix[cell] == 0, f"{run.cell(cell)} is not a zero.")
        need(cover.free[cell], f"{run.cell(cell)} is already on a line.")
        if not _alone_in(cover, shown):  # The method guesses only when no zero at all is alone.
            return "No zero is alone, so any guess will do. It gets both lines: our Rule 3."
        alone_in = _alone_in(cover, cell)
        need(alone_in, f"{run.cell(cell)} has an uncovered zero in its row and one in its column.")
        return f"{run.cell(cell)} is the only uncovered zero in its {' and its '.join(alone_in)}."

    step = _step(run, "Rule 1", "Click a zero that can be assigned next.", matrix, cover)
    hint = "Look for the only uncovered zero in a row, or in a column. If there is none, guess."
    return Move(step, "one", judge, shown, hint, every_cell(run.n))


def _ask_line(run: Run, matrix: Matrix, cover: Cover, cell: Arc, alone_in: str) -> Move:
    """Ask for the line to draw through a zero. It runs across the line that the zero is alone in."""
    name = run.cell(cell)
    i, j = cell
    across = {"column": ("row", i), "row": ("column", j)}
    right = [across[line] for line in _alone_in(cover, cell)]

    def judge(line: Line) -> str:
        need(line in across.values(), f"That line does not pass through {name}.")
        fault = f"That {line[0]} has no other zero to cover. The rivals of {name} lie across it."
        need(line in right, fault)
        return f"That line covers every uncovered zero that {name} rules out."

    text = f"Click the label of the row or column that gets a line through {name}."
    hint = "A zero that is alone in its row gets a line down its column, and the other way about."
    step = _step(run, "Rule 1", text, matrix, cover, cell)
    return Move(step, "one", judge, across[alone_in], hint, every_line(run.n))


def _ask_rule_2(run: Run, matrix: Matrix, cover: Cover, subtract: Subtract) -> Asking[None]:
    text = "The assignment is not complete. Click the entry to subtract."
    step = _step(run, "Rule 2", text, matrix, cover)
    cell = yield ask_uncovered(run, step, (cover.rows, cover.columns))

    least, line = number(matrix[cell]), subtract.removesuffix("s")
    holding = cells_where(cover.uncovered() & (matrix == matrix[cell]))
    right = sorted({(line, i if line == "row" else j) for i, j in holding})

    def admit(chosen: list[Line], new: Line) -> None:
        at = "{}:{}".format(*new)
        need(new[0] == line, f"On this reading, Rule 2 subtracts from {subtract}.", at)
        need(new in right, f"No uncovered {least} lies in that {line}.", at)

    def judge(chosen: list[Line]) -> str:
        need(len(chosen) == len(right), f"Another {line} holds an uncovered {least} too.")
        return "Only the uncovered entries there change. Now Rule 1 starts afresh."

    text = f"Click the label of each {line} that {least} is subtracted from."
    yield Move(
        _step(run, "Rule 2", text, matrix, cover, *holding),
        "many",
        judge,
        valid=right,
        hint=f"Take every {line} that holds a ringed entry.",
        options=every_line(run.n),
        admit=admit,
        full=len(right),
        mark="ticked",
    )
