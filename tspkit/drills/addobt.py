"""MEASSI and ADDOBT by hand: the scores, any zero that the tie rules allow, and then one walk."""

from dataclasses import replace
from typing import Any

from tspkit.api.solve import solve
from tspkit.core.costs import Matrix
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import number
from tspkit.drills.linking import ask_links
from tspkit.drills.moves import Asking, Move, Seen, ask_best, ask_number, cells, last
from tspkit.drills.reducing import ask_reduction
from tspkit.drills.tours import against_the_optimum
from tspkit.papers.addobt import hungarian_matrix
from tspkit.papers.linking import Links, Onward, Starts
from tspkit.papers.meassi import (
    case_tableau,
    choose_zeros,
    first_reduction,
    score_marks,
    score_text,
)
from tspkit.papers.opening import square_costs
from tspkit.papers.remainder import Remainder

DEAD_END = "A line that is left has only forbidden cells, so this case is a dead end."


def needs_linking(problem: Problem) -> bool:
    sets = solve(problem, "addobt").details["subtour_sets"]
    return bool(sets) and len(sets[0]) > 1


def meassi(run: Run, seen: Seen, forbidden: Any = "large") -> Asking[str]:
    if (yield from _ask_plan(run, seen, forbidden)) is None:
        return DEAD_END
    return against_the_optimum(run)


def addobt(
    run: Run,
    seen: Seen,
    matrix: str = "hungarian",
    onward: Onward = "both",
    starts: Starts = "shortest",
    forbidden: Any = "large",
    links: Links = "any",
) -> Asking[str]:
    if (table := (yield from _ask_plan(run, seen, forbidden))) is None:
        return DEAD_END
    table = hungarian_matrix(run) if matrix == "hungarian" else table
    return (yield from ask_links(run, seen, table, run.arcs, onward, starts, links))


def _ask_plan(run: Run, seen: Seen, forbidden: Any) -> Asking[Matrix | None]:
    """Leaves the assignment in `run.arcs`, and returns the first reduced matrix."""
    costs = run.follow(square_costs(run))
    square = run.costs.shape == costs.shape
    first = (
        (yield from ask_reduction(run, seen)) if square else run.follow(first_reduction(run, costs))
    )
    case = Remainder(first)
    step = last(seen, "Step 5", "Step 8", "Case", "Step 10", "Best case", "Set")
    if step and step.name.startswith(("Step 10", "Best case", "Set")):
        run.arcs = sorted(step.arcs)
        return first
    if step and step.tableau:
        for cell in [*step.tableau.assigned, *step.tableau.pivots]:
            case = case.without(cell)
    elif not case.stuck():
        yield from _ask_scores(run, case, costs, forbidden)
    while case.rows:
        run.arcs = run.real(case.arcs)
        if case.stuck():
            return None
        cell = (
            (yield _ask_zero(run, case, costs, forbidden)) if case.rows[1:] else case.cell((0, 0))
        )
        case = case.without(cell)
    run.arcs = sorted(run.real(case.arcs))
    return first


def _ask_scores(run: Run, case: Remainder, costs: Matrix, forbidden: Any) -> Asking[None]:
    """Each STD in turn, written into the margin as it is found. One that holds M is given."""
    choice = choose_zeros(case, costs, forbidden)
    found: dict[str, list[str | None]] = {x: [None] * len(costs) for x in ("row", "column")}
    for line, scores in (("row", choice.row_scores), ("column", choice.column_scores)):
        for k, score in enumerate(scores):
            if not score[0]:
                margins = {f"{x}_scores": {"STD": texts[:]} for x, texts in found.items()}
                text = f"What is the STD of {run.line(line, k)}?"
                yield ask_number(
                    run.step("Step 5(a)", text, case.block, **margins),
                    score[1],
                    "Add its second and third least entries. A second zero counts.",
                    f"The STD of {run.line(line, k)} is {number(score[1])}.",
                    f"{line}:{k}",
                )
            found[line][k] = score_text(score)


def _ask_zero(run: Run, case: Remainder, costs: Matrix, forbidden: Any) -> Move:
    choice, zeros = choose_zeros(case, costs, forbidden), case.zeros()
    rule = "row sum plus column sum" if choice.starred[1:] else "original cost"
    stars = "Several lines have" if choice.starred[1:] else "One line has"
    marks = score_marks(case, replace(choice, starred=[]))
    tableau = case_tableau(run, case, cell_scores={cell: costs[cell] for cell in zeros}, **marks)
    text = "What is left has been reduced again. " * bool(case.arcs)
    text += "Click the zero that MEASSI assigns. Each has its original cost in the corner."
    cases = choice.best if choice.starred[1:] and choice.best[1:] else []
    one_case = " MEASSI follows each tied zero as a separate case, and you follow this one."
    return ask_best(
        Step("Step 5", text, tableau, run.arcs),
        cells(case.rows, case.columns),
        choice.zeros,
        f"{stars} the greatest STD. Of the zeros there, take the one of greatest {rule}.",
        lambda cell: (
            f"{stars} the greatest STD, so the greatest {rule} decides. For {run.cell(cell)} that "
            f"is {score_text(choice.zeros[cell])}.{one_case * (cell in cases)}"
            if len(choice.zeros) > 1
            else f"{run.cell(cell)} is the only zero in line with the greatest STD."
        ),
        (
            lambda cell: (
                "Neither of its lines has the greatest STD."
                if cell in zeros
                else "That is no zero."
            ),
            "Another zero there has more.",
        ),
    )
