"""How problems and results look as a cell's value."""

from html import escape
from typing import Any

from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result, Work
from tspkit.core.table import Table
from tspkit.core.text import listing, number, plural
from tspkit.core.tours import reversed_tour, subtours
from tspkit.views.tables import Html, cost_table, table

MOST_ROWS = 20
MOST_LETTERS = 240

VERDICTS = {"optimal": "proved optimal", "feasible": "not proved optimal"}


def _card(heading: str, body: str = "", work: Work | None = None) -> str:
    notes = "".join(f"<p><i>{escape(note)}</i></p>" for note in (work.notes if work else ()))
    return Html(f"<p>{heading}</p>{body}{notes}")._repr_html_()


def _line(text: str) -> str:
    if len(text) > MOST_LETTERS:
        text = f"{text[:MOST_LETTERS]} …"
    return f"<p>{escape(text)}</p>"


def problem_html(problem: Problem) -> str:
    shown = problem.n if problem.n <= MOST_ROWS else 8
    heading = f"<b>{escape(problem.name or 'A problem')}</b>: {problem.n:,} "
    heading += "cities, " if problem.n > 1 else "city, "
    heading += "symmetric" if problem.symmetric else "asymmetric"
    if shown < problem.n:
        heading += f" (the first {shown} are shown)"
    return _card(heading, cost_table(problem, shown))


def table_html(source: Table) -> str:
    rows, columns = source.costs.shape
    shown = MOST_ROWS if max(rows, columns) <= MOST_ROWS else 8
    heading = f"<b>{escape(source.name or 'A table')}</b>: {rows:,} by {columns:,}"
    if shown < MOST_ROWS:
        heading += f" (the first {shown} each way are shown)"
    return _card(heading, cost_table(source, shown))


def outcome(answer: Result | Assignment) -> str:
    """The answer in a few words."""
    if isinstance(answer, Assignment):
        if answer.cost is None:
            return "no complete assignment"
        return f"an assignment of {number(answer.cost)}, {VERDICTS[answer.status]}"
    text = "no tour"
    if answer.length is not None:
        text = f"a tour of {number(answer.length)}, {VERDICTS[answer.status]}"
    if answer.lower_bound is not None and answer.status != "optimal":
        text += f"; none is below {number(answer.lower_bound)}"
    return text


def result_html(result: Result) -> str:
    route = result.route if result.tour or not result.route else f"Subtours: {result.route}"
    return _card(f"<b>{escape(result.method)}</b>: {outcome(result)}", _line(route), result)


def assignment_html(assignment: Assignment) -> str:
    if assignment.problem and assignment.cost is not None:
        text = ";  ".join(map(assignment.problem.route, subtours(assignment.pairs)))
    elif assignment.table and assignment.table.has_names:
        text = ", ".join(f"{row} → {column}" for row, column in assignment.named_pairs)
        if assignment.left_over:
            text += f". Left over: {listing(assignment.left_over)}"
    else:
        text = ", ".join(f"row {i + 1} → column {j + 1}" for i, j in assignment.pairs)
    heading = f"<b>{escape(assignment.method)}</b>: {outcome(assignment)}"
    return _card(heading, _line(text), assignment)


def optimal_tours_html(tours: Any) -> str:
    distinct = tours.distinct
    rows = [
        (tours.problem.route(tour), len(tour) > 2 and reversed_tour(tour) in tours)
        for tour in distinct[:MOST_ROWS]
    ]
    heading = (
        f"<b>{'' if tours.complete else 'At least '}{plural(len(tours), 'optimal tour')}</b> of "
        f"length {number(tours.length)}; {len(distinct):,} when a reverse does not count as new"
    )
    if len(distinct) > MOST_ROWS:
        heading += f" (the first {MOST_ROWS} are shown)"
    return _card(heading, table(rows, ["Tour", "Its reverse too?"]).markup)
