"""The ones methods by hand: any shifts that work, and any least cover, are accepted."""

from fractions import Fraction
from math import inf

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix, cells_where
from tspkit.core.errors import need
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.drills.hungarian import (
    NO_ASSIGNMENT,
    Lines,
    ask_assignment,
    ask_cover,
    ask_uncovered,
    lined,
    lines_on,
    rows_and_columns,
)
from tspkit.drills.moves import Asking, Move, ask_number, token
from tspkit.drills.reducing import ask_bests
from tspkit.drills.tours import against_the_optimum
from tspkit.drills.watched import Watched
from tspkit.papers.new_revised_ones import divide_by_both, least_shifts, row_sums, shift_rows
from tspkit.papers.ratios import Ratios, positive_costs, ratio_step, written

STEP_5 = {
    "row": "Click the uncovered entry that its row is divided by.",
    "column": "Click the uncovered entry that its column is divided by.",
    "uncovered": "By our remedy: click the entry that all uncovered entries are divided by.",
}


def one_round(problem: Problem) -> bool:
    return bool(solve(problem, "ones").details["rounds"] == 1)


def a_shift_and_one_round(problem: Problem) -> bool:
    details = solve(problem, "new-revised-ones").details
    return any(details["shifts"]) and details["rounds"] == 1


def ones(run: Run, watched: Watched, divide: str = "row", on_loop: str = "switch") -> Asking[str]:
    ratios = _so_far(run, watched)
    for line in ("row", "column"):
        if not watched.last(f"divide {line}s"):
            yield from _ask_to_divide(run, ratios, line, f"Divide {line}s")
    return (yield from _ask_rounds(run, watched, ratios, divide, on_loop))


def new_revised_ones(
    run: Run,
    watched: Watched,
    step_1: str = "shift",
    rescale: str = "rows",
    divide: str = "row",
    on_loop: str = "switch",
    **_: object,
) -> Asking[str]:
    ratios = _so_far(run, watched)
    if step_1 == "shift" and not watched.last("shift", "bests") and any(least_shifts(ratios)):
        shifts = yield _ask_shifts(run, ratios)
        shift_rows(ratios, shifts)
    if not watched.last("divide by both"):
        yield from _ask_a_and_b(run, ratios, known=watched.last("bests") is not None)
    if rescale == "rows" and not watched.last("rescale"):
        yield from _ask_to_divide(run, ratios, "row", "Rescale")
    return (yield from _ask_rounds(run, watched, ratios, divide, on_loop))


def _so_far(run: Run, watched: Watched) -> Ratios:
    """The last matrix of fractions that was watched, or else the first."""
    for step in reversed(watched.steps):
        if step.tableau and step.tableau.fractions:
            return Ratios(run, step.tableau.cells.copy())
    return run.follow(positive_costs(run))


def _ask_shifts(run: Run, ratios: Ratios) -> Move:
    n = len(ratios.cells)

    def judge(shifts: list[Fraction]) -> str:
        need(len(shifts) == n, f"Give {n} numbers, with 0 for a row that you leave alone.")
        need(all(abs(shift) < inf for shift in shifts), "Every shift must be finite.")
        trial = Ratios(run, ratios.cells.copy())
        shift_rows(trial, shifts)
        for i, least in enumerate(trial.cells.min(axis=1)):
            fault = f"Row {run.row(i)} would hold {written(least)}. Costs must stay positive."
            need(least > 0, fault, f"row:{i}")
        sums = row_sums(trial)
        top = f"The largest K is then {written(max(sums))} ÷ {written(min(sums))}"
        fault = f"{top}, which is not below 2. This row is the lightest."
        need(max(sums) < 2 * min(sums), fault, f"row:{sums.index(min(sums))}")
        return f"{top}, which is below 2."

    text = (
        "K is a row's sum over the least row sum. What do you add to each row's costs, so that "
        f"every K is below 2? Give {n} numbers, with spaces between."
    )
    step = ratio_step(run, "Step 1", text, ratios, row_scores={"sum": row_sums(ratios)})
    hint = "Lift each light row's sum above half of the largest. What you add counts once for each cost."
    return Move(step, "numbers", judge, least_shifts(ratios), hint)


def _ask_a_and_b(run: Run, ratios: Ratios, *, known: bool) -> Asking[None]:
    """Steps 2 and 3. If a and b are `known` already, only one division is asked for."""
    a, b = ratios.bests("row"), ratios.bests("column")
    if not known:
        for line, letter, margin in (("row", "a", {}), ("column", "b", {"a": a})):
            text = f"Click the {ratios.word} entry of each {line}. That is its {letter}."
            step = ratio_step(run, "Step 2", text, ratios, row_scores=margin)
            why = "Both a and b come from the same matrix."
            yield ask_bests(run, step, line, why, best=ratios.best)
    i, j = cell = cells_where(ratios.allowed)[0]
    text = (
        f"What does step 3 make of the entry at {run.cell(cell)}? A fraction such as 5/4 will do."
    )
    margins = {"row_scores": {"a": a}, "column_scores": {"b": b}}
    yield ask_number(
        ratio_step(run, "Step 3", text, ratios, pivots=[cell], **margins),
        ratios.cells[cell] / (a[i] * b[j]),
        hint="Divide it by its row's a times its column's b.",
        why="Every other entry goes the same way.",
        at=token(cell),
        may_round=True,
    )
    divide_by_both(ratios, a, b)


def _ask_to_divide(run: Run, ratios: Ratios, line: str, name: str) -> Asking[None]:
    text = f"Click the {ratios.word} entry of each {line}. The whole {line} is divided by it."
    step = ratio_step(run, name, text, ratios)
    yield ask_bests(run, step, line, f"Now every {line} has a 1.", best=ratios.best)
    for k, best in enumerate(ratios.bests(line)):
        ratios.divide(line, k, best)


def _ask_rounds(
    run: Run, watched: Watched, ratios: Ratios, divide: str, on_loop: str
) -> Asking[str]:
    """Steps 4 and 5, until the ones hold an assignment. If step 5 is stuck, our remedy takes over."""
    matrix = ratios.cells  # Each division changes this array in place.
    ended = watched.last("assign")
    if ended:
        run.arcs = list(ended.arcs)
        return against_the_optimum(run)
    lines = None  # These are the lines of the present round, once they have been drawn.
    if watched.steps and watched.steps[-1].kind == "cover":
        lines = lines_on(watched.steps[-1])

    # The paper's step 5 is stuck when a new round starts on a matrix that was covered before.
    covered_before = {_key(step.tableau.cells) for step in watched.of_kind("cover") if step.tableau}
    stuck = watched.last("stuck") is not None
    if divide != "uncovered" and lines is None and _key(matrix) in covered_before:
        stuck = True

    while True:
        if stuck and on_loop == "stop":
            return "Step 5 is stuck: it has met this matrix before, or has nothing to divide by."
        rule = "uncovered" if stuck else divide
        if rule == "uncovered" and any(best != 1 for best in ratios.bests("row")):
            yield from _ask_to_divide(run, ratios, "row", "Rescale for our remedy")
        if lines is None:
            boxes = yield ask_assignment(run, matrix, value=1, shown=watched.final_arcs)
            if len(boxes) == len(matrix):
                run.arcs = run.real(boxes)
                return against_the_optimum(run)
            drawn = yield ask_cover(run, matrix, boxes, value=1)
            lines = rows_and_columns(drawn)
        covered_before.add(_key(matrix))
        if ratios.best_uncovered(*lines):
            yield from _ask_step_5(run, watched, ratios, lines, rule, stuck=stuck)
        elif rule == "uncovered":
            return NO_ASSIGNMENT
        if _key(matrix) in covered_before:  # This is also so if there was nothing to divide by.
            stuck = True
        lines = None


def _key(matrix: Matrix) -> tuple[object, ...]:
    """Return a matrix's entries in a form that a set can hold."""
    return tuple(matrix.flat)


def _ask_step_5(
    run: Run, watched: Watched, ratios: Ratios, lines: Lines, rule: str, *, stuck: bool
) -> Asking[None]:
    """Ask for the best uncovered entry, and divide its "row", its "column" or all "uncovered"."""

    def line_of(cell: Arc) -> int:
        i, j = cell
        return j if rule == "column" else i

    # If several lines hold the best entry, "Show me" takes the line that the method took.
    tied = ratios.best_uncovered(*lines)
    methods_line = watched.choice(sorted({line_of(cell) for cell in tied}))
    shown = next(cell for cell in tied if line_of(cell) == methods_line)

    text = f"The paper's step 5 is stuck. {STEP_5[rule]}" if stuck else STEP_5[rule]
    step = lined(run, "Step 5", text, ratios.cells, lines, fractions=True)
    cell = yield ask_uncovered(run, step, lines, largest=run.maximize, shown=shown)
    if cell not in tied:  # It only looked the same, because both were rounded.
        cell = shown
    if rule == "uncovered":
        ratios.adjust(*lines, ratios.cells.item(cell))
    else:
        ratios.divide(rule, line_of(cell), ratios.cells.item(cell))
