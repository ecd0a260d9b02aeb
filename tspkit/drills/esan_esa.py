"""ESAN-ESA by hand: lone zeros in any order, and Rule 2 in a row or a column."""

import numpy as np

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import number
from tspkit.drills.hungarian import Line, ask_uncovered
from tspkit.drills.linking import ask_links
from tspkit.drills.moves import Asking, Move, Seen, every_cell, every_line, last, need
from tspkit.drills.reducing import ask_reduction
from tspkit.papers.esan_esa import Cover
from tspkit.papers.linking import Links, Onward, Starts


def one_round_and_a_link(problem: Problem) -> bool:
    names = [step.name for step in solve(problem, "esan-esa", trace=True).steps]
    return names.count("Rule 2") == 1 and "Link" in names


def esan_esa(
    run: Run,
    seen: Seen,
    matrix: str = "last",
    onward: Onward = "both",
    starts: Starts = "shortest",
    links: Links = "any",
    **_: object,
) -> Asking[str]:
    first = table = yield from ask_reduction(run, seen)
    cover, lines_too = Cover(table == 0), True
    if (step := last(seen, "Rule")) and (t := step.tableau):
        table, cover = t.cells, Cover(t.cells == 0)
        if step.name != "Rule 2, subtract":
            for cell in t.assigned:
                cover.assign(cell, "guess")
            cover.rows, cover.columns = list(t.covered_rows), list(t.covered_columns)
    while True:
        while cover.free.any():
            cell = yield _ask_zero(run, table, cover)
            alone_in = _alone_in(cover, cell) or ["guess"]
            if lines_too and alone_in != ["guess"]:
                line, _k = yield _ask_line(run, table, cover, cell)
                alone_in = ["column" if line == "row" else "row"]
            cover.assign(cell, alone_in[0])
        if len(cover.assigned) == run.n:
            break
        if table[cover.uncovered()].min() == np.inf:
            return "Every uncovered cell is forbidden, so the ME rules are at a dead end."
        table = yield from _ask_rule_2(run, table, cover)
        cover, lines_too = Cover(table == 0), False
    table = table if matrix == "last" else first
    return (yield from ask_links(run, seen, table, cover.assigned, onward, starts, links))


def _step(run: Run, name: str, text: str, matrix: Matrix, cover: Cover, *pivots: Arc) -> Step:
    return Step(name, text, cover.tableau(run, matrix, pivots=pivots), sorted(cover.assigned))


def _alone_in(cover: Cover, cell: Arc) -> list[str]:
    lines = {"row": cover.free[cell[0], :], "column": cover.free[:, cell[1]]}
    return [name for name, line in lines.items() if line.sum() == 1]


def _ask_zero(run: Run, matrix: Matrix, cover: Cover) -> Move:
    lone = cover.lone_zero("row") or cover.lone_zero("column")

    def judge(cell: Arc) -> str:
        need(matrix[cell] == 0, f"{run.cell(cell)} is not a zero.")
        need(cover.free[cell], f"{run.cell(cell)} is already on a line.")
        if lone is None:
            return "No zero is alone, so any guess will do. It gets both lines: our Rule 3."
        alone_in = _alone_in(cover, cell)
        need(alone_in, f"{run.cell(cell)} has an uncovered zero in its row and one in its column.")
        return f"{run.cell(cell)} is the only uncovered zero in its {' and its '.join(alone_in)}."

    step = _step(run, "Rule 1", "Click a zero that can be assigned next.", matrix, cover)
    hint = "Look for the only uncovered zero in a row, or in a column. If there is none, guess."
    return Move(step, "one", judge, lone or cover.guesses()[0], hint, every_cell(run.n))


def _ask_line(run: Run, matrix: Matrix, cover: Cover, cell: Arc) -> Move:
    alone_in, name = _alone_in(cover, cell), run.cell(cell)
    lines = {"column": ("row", cell[0]), "row": ("column", cell[1])}

    def judge(line: Line) -> str:
        need(line in lines.values(), f"That line does not pass through {name}.")
        fault = f"That {line[0]} has no other zero to cover. The rivals of {name} lie across it."
        need(line in map(lines.get, alone_in), fault)
        return f"That line covers every uncovered zero that {name} rules out."

    text = f"Click the edge of the row or column that gets a line through {name}."
    hint = "A zero that is alone in its row gets a line down its column, and the other way about."
    step = _step(run, "Rule 1", text, matrix, cover, cell)
    return Move(step, "one", judge, lines[alone_in[0]], hint, every_line(run.n))


def _ask_rule_2(run: Run, matrix: Matrix, cover: Cover) -> Asking[Matrix]:
    uncovered, text = cover.uncovered(), "Click the entry to subtract."
    step = _step(run, "Rule 2", f"The assignment is not complete. {text}", matrix, cover)
    cell = yield ask_uncovered(run, step, (cover.rows, cover.columns))
    least = matrix[cell]
    holding = cells_where(uncovered & (matrix == least))
    right = [line for i, j in [cell, *holding] for line in (("row", i), ("column", j))]

    def judge(line: Line) -> str:
        need(line in right, f"No uncovered {number(least)} lies in that {line[0]}.")
        return "Only the uncovered entries there change. Now Rule 1 starts afresh."

    text = f"Click the edge of a row or column to subtract {number(least)} from."
    step, hint = _step(run, "Rule 2", text, matrix, cover, *holding), "It must hold a ringed entry."
    line, k = yield Move(step, "one", judge, right[0], hint, every_line(run.n))
    chosen = np.indices(matrix.shape)[int(line == "column")] == k
    return np.where(uncovered & chosen, matrix - least, matrix)
