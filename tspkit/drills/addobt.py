"""MEASSI and ADDOBT by hand: the scores, any zero that the tie rules allow, and then the walks."""

from dataclasses import replace

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import number
from tspkit.drills.linking import Reading, ask_links
from tspkit.drills.moves import Asking, Move, ask_best, ask_number, ask_which, cells
from tspkit.drills.reducing import ask_reduction
from tspkit.drills.tours import against_the_optimum
from tspkit.drills.watched import Rerun, Watched
from tspkit.papers.addobt import hungarian_matrix
from tspkit.papers.linking import Links, Onward, Starts
from tspkit.papers.meassi import (
    Choice,
    Forbidden,
    best_plans,
    case_tableau,
    choose_zeros,
    first_reduction,
    score_marks,
    score_text,
)
from tspkit.papers.opening import square_costs
from tspkit.papers.remainder import Remainder

DEAD_END = "In every case, a line that is left has only forbidden cells. That is a dead end."
MINE, ANOTHER = "Mine", "The other"


def needs_linking(problem: Problem) -> bool:
    sets = solve(problem, "addobt").details["subtour_sets"]
    return bool(sets) and len(sets[0]) > 1


def meassi(run: Run, watched: Watched, forbidden: Forbidden = "large") -> Asking[str]:
    plans, _ = yield from _ask_plans(run, watched, forbidden)
    return against_the_optimum(run) if plans else DEAD_END


def addobt(
    run: Run,
    watched: Watched,
    matrix: str = "hungarian",
    onward: Onward = "both",
    starts: Starts = "shortest",
    forbidden: Forbidden = "large",
    links: Links = "any",
) -> Asking[str]:
    plans, first = yield from _ask_plans(run, watched, forbidden)
    if not plans:
        return DEAD_END
    reduced = hungarian_matrix(run) if matrix == "hungarian" else first
    return (yield from ask_links(run, watched, reduced, plans, Reading(onward, starts, links)))


def _ask_plans(
    run: Run, watched: Watched, forbidden: Forbidden
) -> Asking[tuple[list[list[Arc]], Matrix]]:
    """The reader follows one case, and the method the others.

    Returns the assignments that tie for best, and the first reduced matrix. One of those assignments
    is left in `run.arcs`: the reader's own, if it is among them.
    """
    settled = watched.last("best case", "set")
    if settled:
        run.arcs = sorted(settled.arcs)
    else:
        yield from _ask_case(run, watched, forbidden)
    method = Rerun(run, watched)
    plans, first = method.follow(best_plans(method, forbidden))
    if plans and run.arcs not in plans:
        yield _ask_which_case(run, plans[0])
        run.arcs = plans[0]
    return plans, first


def _ask_case(run: Run, watched: Watched, forbidden: Forbidden) -> Asking[None]:
    """Have the reader assign zeros until one case of MEASSI is complete, or is at a dead end.

    The cells that were assigned are left in `run.arcs`.
    """
    costs = run.follow(square_costs(run))
    has_dummies = run.costs.shape != costs.shape
    if has_dummies:  # MEASSI then reduces only one way, which is done for the reader.
        reduced = run.follow(first_reduction(run, costs))
    else:
        reduced = yield from ask_reduction(run, watched)
    case = Remainder(reduced)

    step = watched.last("assign", "case")
    if step and step.tableau:  # Catch up with the assignments that the reader has watched.
        for cell in [*step.tableau.assigned, *step.tableau.pivots]:
            case = case.without(cell)
    elif not case.stuck():
        yield from _ask_scores(run, case, choose_zeros(case, costs, forbidden))

    while len(case.rows) > 1 and not case.stuck():
        run.arcs = run.real(case.arcs)
        choice = choose_zeros(case, costs, forbidden)
        arbitrary = len(choice.starred) == 1  # Otherwise each tied zero is a case of its own.
        shown = watched.choice(choice.best) if arbitrary else choice.best[0]
        cell = yield _ask_zero(run, case, costs, choice, shown)
        if arbitrary:
            watched.record(choice.best, cell)
        case = case.without(cell)
    if case.rows and not case.stuck():  # Only one cell is left, so there is nothing to ask.
        case = case.without(case.cell((0, 0)))
    run.arcs = sorted(run.real(case.arcs))


def _ask_scores(run: Run, case: Remainder, choice: Choice) -> Asking[None]:
    """Ask for the STD of each row and then of each column, and write each into the margin.

    The reader cannot type the large cost M, so a score that holds M is written in without asking.
    """
    scores = {"row": choice.row_scores, "column": choice.column_scores}
    found: dict[str, list[str | None]] = {line: [None] * len(case.rows) for line in scores}
    for line in scores:
        for k, score in enumerate(scores[line]):
            times_m, rest = score
            if times_m == 0:
                margins = {f"{side}_scores": {"STD": texts[:]} for side, texts in found.items()}
                text = f"What is the STD of {run.line(line, k)}?"
                yield ask_number(
                    run.step("Step 5(a)", text, case.block, **margins),
                    rest,
                    hint="Add its second and third least entries. A second zero counts.",
                    why=f"The STD of {run.line(line, k)} is {number(rest)}.",
                    at=f"{line}:{k}",
                )
            found[line][k] = score_text(score)


def _ask_zero(run: Run, case: Remainder, costs: Matrix, choice: Choice, shown: Arc) -> Move:
    zeros, several_stars = case.zeros(), len(choice.starred) > 1
    rule = "row sum plus column sum" if several_stars else "original cost"
    stars = "Several lines have" if several_stars else "One line has"

    def working(cell: Arc) -> str:
        if len(choice.zeros) == 1:
            return f"{run.cell(cell)} is the only zero in line with the greatest STD."
        text = (
            f"{stars} the greatest STD, so the greatest {rule} decides. For {run.cell(cell)} that "
            f"is {score_text(choice.zeros[cell])}."
        )
        if several_stars and len(choice.best) > 1 and cell in choice.best:
            text += " MEASSI follows each tied zero as a separate case, and you follow this one."
        return text

    def fault(cell: Arc) -> str:
        return "Neither of its lines has the greatest STD." if cell in zeros else "That is no zero."

    text = "What is left has been reduced again. " if case.arcs else ""
    text += "Click the zero that MEASSI assigns. Each has its original cost in the corner."
    unstarred = score_marks(case, replace(choice, starred=[]))
    tableau = case_tableau(
        run, case, cell_scores={cell: costs[cell] for cell in zeros}, **unstarred
    )
    return ask_best(
        Step("Step 5", text, tableau, run.arcs),
        cells(case.rows, case.columns),
        choice.zeros,
        hint=f"{stars} the greatest STD. Of the zeros there, take the one of greatest {rule}.",
        working=working,
        if_unscored=fault,
        if_less="Another zero there has more.",
        shown=shown,
    )


def _ask_which_case(run: Run, best: list[Arc]) -> Move:
    complete = len(run.arcs) == len(best)
    yours = f"comes to {number(run.cost(run.arcs))}" if complete else "is a dead end"
    text = (
        f"Your case {yours}. MEASSI follows the other tied zeros too, and one of those cases comes "
        f"to {number(run.cost(best))}. Which does it keep?"
    )
    return ask_which(
        run.step("Best case", text, run.costs, assigned=run.arcs),
        ANOTHER,
        (MINE, ANOTHER),
        hint="Of all the cases, it keeps those with the best total.",
        why=f"It keeps the case with the best total, {number(run.cost(best))}.",
    )
