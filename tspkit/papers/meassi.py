"""MEASSI, from the ADDOBT paper: assign in the line that has most to lose, delete, reduce again.

What a row or column has to lose is its STD, the "sum of two differences": how far its second and
third least entries lie above its least. The lines with the greatest STD are starred.
"""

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
# M is a cost larger than any other, and the score (2, 5) stands for 2M + 5. Python compares such
# pairs by their first parts first, which is just how those sums compare.
Score = tuple[int, Any]


def meassi(run: Run, forbidden: Forbidden = "large") -> Steps[None]:
    """Find a good assignment, which is not always the best.

    The paper does not say what a `forbidden` cell adds to a score. Our readings are that it is a
    "large" cost M, or that we "skip" it. Step 5(c)'s arbitrary choice is a tie for the reader.
    Step 5(d)'s separate cases are all followed, up to MAX_CASES, and `details["assignments"]`
    lists those that tie for best.
    """
    plans, _ = yield from best_plans(run, forbidden)
    run.details["assignments"] = plans


def best_plans(run: Run, forbidden: Forbidden) -> Steps[tuple[list[list[Arc]], Matrix]]:
    """Do steps 1 to 10, and return the assignments that tie for best and the first reduced matrix.

    The first of those assignments is left in `run.arcs`.
    """
    costs = yield from square_costs(run)  # Steps 1 and 2.
    first = yield from first_reduction(run, costs)  # Steps 3 and 4.
    totals = yield from every_case(run, first, costs, forbidden)  # Steps 5 to 10.
    if not totals:
        run.notes.append(
            "MEASSI came to a dead end: a row or column had only forbidden cells left."
        )
        return [], first

    least = min(totals.values())
    best = [list(plan) for plan, total in totals.items() if total == least]
    run.arcs = best[0]
    if run.details["cases"] > 1:
        yield from run.tell(best_kept, run.details["cases"], len(totals), len(best))
    return best, first


def first_reduction(run: Run, costs: Matrix) -> Steps[Matrix]:
    """Reduce both ways (step 3), or just one way if dummies already supply zeros (step 4)."""
    rows, columns = run.costs.shape
    if rows == columns:
        return (yield from reduce(run, costs, "Step 3: reduce"))
    if rows > columns:
        matrix, minima = reduce_columns(costs)
    else:
        matrix, minima = reduce_rows(costs)
    yield from run.tell(reduced_one_way, matrix, minima)
    return matrix


def every_case(
    run: Run, first: Matrix, costs: Matrix, forbidden: Forbidden
) -> Steps[dict[tuple[Arc, ...], Any]]:
    """Follow each of step 5(d)'s cases, and return every complete assignment with its total."""
    totals: dict[tuple[Arc, ...], Any] = {}
    for_later: list[tuple[Remainder, Arc]] = []
    seen: set[object] = set()
    case = Remainder(first)
    count = 1
    while True:
        case = yield from follow_case(run, case, costs, forbidden, for_later, seen)
        arcs = sorted(run.real(case.arcs))  # Step 9.
        if not case.rows:
            totals[tuple(arcs)] = sum(costs[arc] for arc in case.arcs)  # Step 10.
        elif case.stuck() and not run.arcs:
            run.arcs = arcs  # If every case is a dead end, the answer shows how far the first got.
        yield from run.tell(case_ended, case, arcs)

        if not for_later:
            break
        if count == MAX_CASES:
            run.capped(f"MEASSI's ties lead to more cases than the {MAX_CASES} that we followed.")
            break
        case, cell = for_later.pop()
        count += 1
        yield from run.tell(case_begun, count, case, cell)
        case = case.without(cell)
    run.details["cases"] = count
    return totals


def follow_case(
    run: Run,
    case: Remainder,
    costs: Matrix,
    forbidden: Forbidden,
    for_later: list[tuple[Remainder, Arc]],
    seen: set[object],
) -> Steps[Remainder]:
    """Assign zeros until the case is complete, is stuck, or repeats one already `seen` (step 8).

    Where zeros tie in step 5(d), this takes the first and adds the others to `for_later`.
    """
    while case.rows and not case.stuck() and _state(case) not in seen:
        run.tick()
        choice = choose_zeros(case, costs, forbidden)  # Step 5, (a) and (b).
        if len(choice.starred) == 1:  # Step 5(c).
            cell = run.choose("These zeros have the same original cost.", choice.best, run.cell)
        else:  # Step 5(d).
            cell, *others = choice.best
            for_later.extend((case, other) for other in reversed(others[:MAX_CASES]))
        yield from run.tell(zero_assigned, case, choice, cell)
        seen.add(_state(case))
        case = case.without(cell)  # Steps 6 and 7.
    return case


def _state(case: Remainder) -> object:
    """Return a key that is equal for two cases with the same assignments and the same entries."""
    return frozenset(case.arcs), *case.block.ravel().tolist()


@dataclass(frozen=True)
class Choice:
    """Step 5's working: the scores, the starred lines, and the `best` of the `zeros` in them."""

    row_scores: list[Score]
    column_scores: list[Score]
    starred: list[tuple[str, int]]
    zeros: dict[Arc, Score]  # With one star, each zero's original cost; with more, its total.
    best: list[Arc]


def choose_zeros(case: Remainder, costs: Matrix, forbidden: Forbidden = "large") -> Choice:
    """Do step 5, up to the ties that its rules leave. Every line must have a zero."""
    rows = case.block.tolist()
    columns = case.block.T.tolist()
    row_scores = [std(row, forbidden) for row in rows]
    column_scores = [std(column, forbidden) for column in columns]

    top = max(row_scores + column_scores)
    top_rows = [i for i, score in enumerate(row_scores) if score == top]
    top_columns = [j for j, score in enumerate(column_scores) if score == top]
    starred = [("row", case.rows[i]) for i in top_rows]
    starred += [("column", case.columns[j]) for j in top_columns]

    # Find the zeros in the starred lines, by their places in the block that is left.
    places = {(i, j) for i in top_rows for j, entry in enumerate(rows[i]) if entry == 0}
    places |= {(i, j) for j in top_columns for i, entry in enumerate(columns[j]) if entry == 0}
    zeros: dict[Arc, Score]
    if len(starred) == 1:  # Step 5(c) compares the zeros by their original costs.
        cells = [case.cell(place) for place in sorted(places)]
        zeros = {cell: (0, costs.item(cell)) for cell in cells}  # Such a score has no M in it.
    else:  # Step 5(d) compares them by row sum plus column sum.
        rows_of_zeros = {i for i, _ in places}
        columns_of_zeros = {j for _, j in places}
        row_sums = {i: _sum(rows[i], forbidden) for i in rows_of_zeros}
        column_sums = {j: _sum(columns[j], forbidden) for j in columns_of_zeros}
        zeros = {case.cell((i, j)): _plus(row_sums[i], column_sums[j]) for i, j in sorted(places)}
    return Choice(row_scores, column_scores, starred, zeros, greatest(zeros))


def std(line: list[Any], forbidden: Forbidden) -> Score:
    """Score a reduced line. Its least entry is 0, so the two differences are the next two entries."""
    return _sum(sorted(line)[1:3], forbidden)


def _sum(entries: list[Any], forbidden: Forbidden) -> Score:
    """Add up entries, counting each forbidden one as M or leaving it out."""
    allowed = [entry for entry in entries if entry < np.inf]
    times_m = len(entries) - len(allowed) if forbidden == "large" else 0
    return times_m, sum(allowed)


def _plus(a: Score, b: Score) -> Score:
    return a[0] + b[0], a[1] + b[1]


# Narration


def score_text(score: Score) -> str:
    """Write a score as 7, M or 2M+7."""
    times_m, rest = score
    if times_m == 0:
        return number(rest)
    large = "M" if times_m == 1 else f"{times_m}M"
    return f"{large}+{number(rest)}" if rest else large


def score_marks(case: Remainder, choice: Choice) -> dict[str, Any]:
    """Return each line's STD for the margins of a tableau, with a star on the greatest."""
    n = len(case.rows) + len(case.arcs)

    def margin(line: str, remaining: list[int], scores: list[Score]) -> dict[str, Any]:
        texts: list[str | None] = [None] * n
        for k, score in zip(remaining, scores, strict=True):
            star = "*" if (line, k) in choice.starred else ""
            texts[k] = score_text(score) + star
        return {"STD": texts}

    return {
        "row_scores": margin("row", case.rows, choice.row_scores),
        "column_scores": margin("column", case.columns, choice.column_scores),
    }


def case_tableau(run: Run, case: Remainder, **marks: Any) -> Tableau:
    """Show the whole square, leaving the deleted lines blank but for their assigned zeros."""
    n = len(case.rows) + len(case.arcs)
    cells = np.full((n, n), np.nan, dtype=case.block.dtype)
    cells[np.ix_(case.rows, case.columns)] = case.block
    for arc in case.arcs:
        cells[arc] = 0
    rows = [i for i, _ in case.arcs]
    columns = [j for _, j in case.arcs]
    return run.tableau(cells, assigned=case.arcs, struck_rows=rows, struck_columns=columns, **marks)


def _step(run: Run, name: str, text: str, case: Remainder, *, kind: str, **marks: Any) -> Step:
    arcs = sorted(run.real([*case.arcs, *marks.get("pivots", ())]))
    tableau = case_tableau(run, case, **marks)
    return Step(name, text, tableau, arcs, kind=kind, data={"remainder": case})


def _total(run: Run, name: str, text: str, arcs: list[Arc], *, kind: str) -> Step:
    text += f" In the original matrix these cells add up to {number(run.cost(arcs))}."
    return run.step(name, text, run.costs, kind=kind, assigned=arcs)


def reduced_one_way(run: Run, matrix: Matrix, minima: list[Any]) -> Step:
    rows, columns = run.costs.shape
    line, other = ("column", "row") if rows > columns else ("row", "column")
    text = f"Subtract each {line}'s minimum. The dummies already give every {other} a zero."
    margin = {f"{line}_scores": {"less": minima}}
    return run.step("Step 4", text, matrix, kind="reduce one way", **margin)


def zero_assigned(run: Run, case: Remainder, choice: Choice, cell: Arc) -> Step:
    if len(case.rows) == 1:
        text = f"Only {run.cell(cell)} is left."
        return _step(run, "Step 8", text, case, kind="assign", pivots=[cell])

    if len(choice.starred) == 1:
        name = "Step 5(c)"
        rule = "original cost"
        if_tied = "and the choice is arbitrary"
    else:
        name = "Step 5(d)"
        rule = "row sum plus column sum"
        if_tied = "to be followed separately"

    stars = [run.line(*line) for line in choice.starred]
    top = score_text(max(choice.row_scores + choice.column_scores))
    text = "Delete the assigned lines and reduce again. " if case.arcs else ""
    text += f"The greatest STD is {top}, in {few(stars, 4, 'line')}. "
    marks = score_marks(case, choice)
    if len(choice.zeros) == 1:
        text += f"The only zero there is {run.cell(cell)}: assign it."
    else:
        text += f"Of the zeros there, assign {run.cell(cell)}, which has the greatest {rule}."
        marks["cell_scores"] = {zero: score_text(value) for zero, value in choice.zeros.items()}
    if others := [run.cell(other) for other in choice.best if other != cell]:
        text += f" It ties with {few(others, 3, 'other')}, {if_tied}."
    return _step(run, name, text, case, kind="assign", pivots=[cell], **marks)


def case_begun(run: Run, count: int, case: Remainder, cell: Arc) -> Step:
    text = f"Back to a tie of step 5(d). This time assign {run.cell(cell)}."
    return _step(run, f"Case {count}", text, case, kind="case", pivots=[cell])


def case_ended(run: Run, case: Remainder, arcs: list[Arc]) -> Step:
    if not case.rows:
        return _total(run, "Step 10", "Every row is served.", arcs, kind="total")
    if case.stuck():
        text = "A line that is left has only forbidden cells."
        return _step(run, "Dead end", text, case, kind="dead end")
    text = "An earlier case made these assignments in another order, and was followed."
    return _step(run, "Same again", text, case, kind="same again")


def best_kept(run: Run, cases: int, plans: int, tied: int) -> Step:
    text = f"The {cases} cases gave {plural(plans, 'assignment')}, and we keep the "
    text += f"{tied} that tie for best. Here is the first." if tied > 1 else "best."
    return _total(run, "Best case", text, run.arcs, kind="best case")
