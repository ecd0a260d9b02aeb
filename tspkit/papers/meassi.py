"""MEASSI, from the ADDOBT paper: assign in the line that has most to lose, delete, reduce again."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from tspkit.core.costs import Arc, Matrix
from tspkit.core.reduction import reduce_columns, reduce_rows
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step, Tableau
from tspkit.core.text import few, number, plural
from tspkit.papers.opening import reduce, square_costs
from tspkit.papers.remainder import Remainder, greatest

MAX_CASES = 100

Forbidden = Literal["large", "skip"]
Score = tuple[int, Any]  # So many times M, a cost larger than any other, plus the rest.


def meassi(run: Run, forbidden: Forbidden = "large") -> Steps[None]:
    """A good assignment, not always the best.

    The paper does not say what a `forbidden` cell adds to a score. Our readings are that it is a
    "large" cost M, or that we "skip" it. Step 5(c)'s arbitrary choice is a tie for the reader.
    Step 5(d)'s separate cases are all followed, up to MAX_CASES, and `details["assignments"]`
    lists those that tie for best.
    """
    plans, _ = yield from best_plans(run, forbidden)
    run.details["assignments"] = plans


def best_plans(run: Run, forbidden: Forbidden) -> Steps[tuple[list[list[Arc]], Matrix]]:
    """Steps 1 to 10: the best assignments found, the first in `run.arcs`, and the first matrix."""
    costs = yield from square_costs(run)  # Steps 1 and 2.
    first = yield from first_reduction(run, costs)  # Steps 3 and 4.
    plans: dict[tuple[Arc, ...], Any] = {}
    for_later: list[tuple[Remainder, Arc]] = []
    seen: set[object] = set()
    case, cases = Remainder(first), 1
    while True:
        while case.rows and not case.stuck() and _state(case) not in seen:  # Step 8.
            run.tick()
            choice = choose_zeros(case, costs, forbidden)  # Step 5, (a) and (b).
            if len(choice.starred) == 1:  # Step 5(c).
                cell = run.choose("These zeros have the same original cost.", choice.best, run.cell)
            else:  # Step 5(d): each zero that ties is a case of its own.
                cell = choice.best[0]
                for_later += [(case, other) for other in choice.best[MAX_CASES:0:-1]]
            yield from run.tell(zero_assigned, case, choice, cell)
            seen.add(_state(case))
            case = case.without(cell)  # Steps 6 and 7.
        arcs = sorted(run.real(case.arcs))  # Step 9.
        if not case.rows:
            plans[tuple(arcs)] = sum(costs[arc] for arc in case.arcs)  # Step 10.
        elif case.stuck():
            run.arcs = run.arcs or arcs
        yield from run.tell(case_ended, case, arcs)
        if for_later and cases == MAX_CASES:
            run.capped(f"MEASSI's ties lead to more cases than the {MAX_CASES} that we followed.")
        if not for_later or cases == MAX_CASES:
            break
        (case, cell), cases = for_later.pop(), cases + 1
        yield from run.tell(case_begun, cases, case, cell)
        case = case.without(cell)
    run.details["cases"], least = cases, min(plans.values(), default=None)
    if best := [list(plan) for plan, cost in plans.items() if cost == least]:
        run.arcs = best[0]
        yield from run.tell(best_kept, cases, len(plans), len(best)) if cases > 1 else ()
    else:
        run.notes.append(
            "MEASSI came to a dead end: a row or column had only forbidden cells left."
        )
    return best, first


def _state(case: Remainder) -> object:
    """The same for two cases that made the same assignments in another order."""
    return frozenset(case.arcs), *case.block.ravel().tolist()


def first_reduction(run: Run, costs: Matrix) -> Steps[Matrix]:
    rows, columns = run.costs.shape
    if rows == columns:
        return (yield from reduce(run, costs, "Step 3: reduce"))
    matrix, minima = (reduce_columns if rows > columns else reduce_rows)(costs)
    yield from run.tell(reduced_one_way, matrix, minima)
    return matrix


@dataclass(frozen=True)
class Choice:
    """Step 5's working: the scores, the starred lines, and the `best` of the `zeros` in them."""

    row_scores: list[Score]
    column_scores: list[Score]
    starred: list[tuple[str, int]]
    zeros: dict[Arc, Score]  # With one star, each zero's original cost; with more, its total.
    best: list[Arc]


def choose_zeros(case: Remainder, costs: Matrix, forbidden: Forbidden = "large") -> Choice:
    """Step 5, up to the ties that its rules leave. Every line must have a zero."""
    lines = {"row": case.block.tolist(), "column": case.block.T.tolist()}
    # The least entry is 0, so the two differences from it are the next two entries themselves.
    scores = {x: [_sum(sorted(line)[1:3], forbidden) for line in lines[x]] for x in lines}
    top = max(scores["row"] + scores["column"])
    rows, columns = ([k for k, score in enumerate(scores[x]) if score == top] for x in lines)
    cells = {(i, j) for i in rows for j, entry in enumerate(lines["row"][i]) if entry == 0}
    cells |= {(i, j) for j in columns for i, entry in enumerate(lines["column"][j]) if entry == 0}
    starred = [("row", case.rows[i]) for i in rows] + [("column", case.columns[j]) for j in columns]
    across = {i: _sum(lines["row"][i], forbidden) for i in {i for i, _ in cells}}
    down = {j: _sum(lines["column"][j], forbidden) for j in {j for _, j in cells}}
    zeros: dict[Arc, Score] = {}
    for i, j in sorted(cells):
        cell = case.cell((i, j))
        total = across[i][0] + down[j][0], across[i][1] + down[j][1]
        zeros[cell] = total if len(starred) > 1 else (0, costs.item(cell))
    return Choice(scores["row"], scores["column"], starred, zeros, greatest(zeros))


def _sum(entries: list[Any], forbidden: Forbidden) -> Score:
    allowed = [entry for entry in entries if entry < np.inf]
    return len(entries) - len(allowed) if forbidden == "large" else 0, sum(allowed)


# Narration


def score_text(score: Score) -> str:
    times, rest = score
    large = "M" if times == 1 else f"{times}M"
    return number(rest) if not times else f"{large}+{number(rest)}" if rest else large


def score_marks(case: Remainder, choice: Choice) -> dict[str, Any]:
    """Each line's STD for the margins of a tableau, with a star on the greatest."""
    marks = {}
    for x, left, scores in (
        ("row", case.rows, choice.row_scores),
        ("column", case.columns, choice.column_scores),
    ):
        texts: list[str | None] = [None] * (len(left) + len(case.arcs))
        for k, score in zip(left, scores, strict=True):
            texts[k] = score_text(score) + "*" * ((x, k) in choice.starred)
        marks[f"{x}_scores"] = {"STD": texts}
    return marks


def case_tableau(run: Run, case: Remainder, **marks: Any) -> Tableau:
    """The whole square, blank in the deleted lines but for their assigned zeros."""
    n = len(case.rows) + len(case.arcs)
    cells = np.full((n, n), np.nan, dtype=case.block.dtype)
    cells[np.ix_(case.rows, case.columns)] = case.block
    for arc in case.arcs:
        cells[arc] = 0
    rows, columns = [i for i, _ in case.arcs], [j for _, j in case.arcs]
    return run.tableau(cells, assigned=case.arcs, struck_rows=rows, struck_columns=columns, **marks)


def _step(run: Run, name: str, text: str, case: Remainder, *, kind: str, **marks: Any) -> Step:
    arcs = sorted(run.real([*case.arcs, *marks.get("pivots", ())]))
    return Step(name, text, case_tableau(run, case, **marks), arcs, kind=kind)


def _total(run: Run, name: str, text: str, arcs: list[Arc], *, kind: str) -> Step:
    text += f" In the original matrix these cells add up to {number(run.cost(arcs))}."
    return run.step(name, text, run.costs, assigned=arcs, kind=kind)


def reduced_one_way(run: Run, matrix: Matrix, minima: list[Any]) -> Step:
    line, other = ("column", "row") if run.n > run.costs.shape[1] else ("row", "column")
    text = f"Subtract each {line}'s minimum. The dummies already give every {other} a zero."
    return run.step(
        "Step 4", text, matrix, kind="reduce one way", **{f"{line}_scores": {"less": minima}}
    )


def zero_assigned(run: Run, case: Remainder, choice: Choice, cell: Arc) -> Step:
    if len(case.rows) == 1:
        return _step(
            run, "Step 8", f"Only {run.cell(cell)} is left.", case, kind="assign", pivots=[cell]
        )
    stars = [run.line(*line) for line in choice.starred]
    top = score_text(max(choice.row_scores + choice.column_scores))
    text = "Delete the assigned lines and reduce again. " * bool(case.arcs)
    text += f"The greatest STD is {top}, in {few(stars, 4, 'line')}. "
    marks = score_marks(case, choice)
    if len(choice.zeros) == 1:
        text += f"The only zero there is {run.cell(cell)}: assign it."
    else:
        rule = "row sum plus column sum" if stars[1:] else "original cost"
        text += f"Of the zeros there, assign {run.cell(cell)}, which has the greatest {rule}."
        marks["cell_scores"] = {zero: score_text(value) for zero, value in choice.zeros.items()}
    if others := [run.cell(other) for other in choice.best if other != cell]:
        text += f" It ties with {few(others, 3, 'other')}"
        text += ", to be followed separately." if stars[1:] else ", and the choice is arbitrary."
    return _step(
        run,
        "Step 5(d)" if stars[1:] else "Step 5(c)",
        text,
        case,
        kind="assign",
        pivots=[cell],
        **marks,
    )


def case_begun(run: Run, count: int, case: Remainder, cell: Arc) -> Step:
    text = f"Back to a tie of step 5(d). This time assign {run.cell(cell)}."
    return _step(run, f"Case {count}", text, case, kind="case", pivots=[cell])


def case_ended(run: Run, case: Remainder, arcs: list[Arc]) -> Step:
    if not case.rows:
        return _total(run, "Step 10", "Every row is served.", arcs, kind="total")
    if case.stuck():
        return _step(
            run, "Dead end", "A line that is left has only forbidden cells.", case, kind="dead end"
        )
    text = "An earlier case made these assignments in another order, and was followed."
    return _step(run, "Same again", text, case, kind="same again")


def best_kept(run: Run, cases: int, plans: int, tied: int) -> Step:
    text = f"The {cases} cases gave {plural(plans, 'assignment')}, and we keep the "
    text += f"{tied} that tie for best. Here is the first." if tied > 1 else "best."
    return _total(run, "Best case", text, run.arcs, kind="best case")
