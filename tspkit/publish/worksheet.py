"""Problem sets as pages to print: a sheet for each student, and a separate key."""

from html import escape

from tspkit import Problem, assign, solve
from tspkit.board.running import run_method
from tspkit.board.watch import with_result
from tspkit.core.text import number
from tspkit.publish.problem_sets import task_of
from tspkit.publish.site import Site, document
from tspkit.publish.working import PRINTED, panels
from tspkit.views.tables import cost_table


def worksheets(method: str, sets: list[list[Problem]], seed: int) -> Site:
    """Each sheet and each key is one file that needs no other."""
    site, sheets = Site(), []
    for variant, problems in enumerate(sets, start=1):
        title = f"{method}, set {seed}, variant {variant}"
        questions = "".join(
            f'<div class="question"><h2>Problem {k}</h2>{cost_table(problem, corner="")}</div>'
            for k, problem in enumerate(problems, start=1)
        )
        sheets.append(
            f'<main class="worksheet"><h1>Worksheet: {title}</h1><p>Name: {"_" * 40}</p>'
            f"<p>{escape(task_of(method))} Show every step. Rows are where an arc starts, and ∞ "
            f"forbids it.</p>{questions}</main>"
        )
        site.files[f"sheet-{variant:02}.html"] = document(title, PRINTED, sheets[-1])
        answers = "".join(_solution(k, problem, method) for k, problem in enumerate(problems, 1))
        key = (
            f'<main class="worksheet"><h1>Key: {title}</h1><p>At a tie, this key makes one choice. '
            f"Another may be as valid, and may lead a heuristic elsewhere.</p>{answers}</main>"
        )
        site.files[f"key-{variant:02}.html"] = document(f"Key: {title}", PRINTED, key)
    site.files["sheets.html"] = document(f"{method}, set {seed}", PRINTED, "".join(sheets))
    return site


def _solution(k: int, problem: Problem, method: str) -> str:
    steps = with_result(run_method(problem, method, {}))
    best = solve(problem)
    truth = (
        f"The cheapest assignment costs {number(assign(problem).cost)}. An optimal tour is "
        f"{best.route}, of length {number(best.length)}."
    )
    return f"<h2>Problem {k}</h2><p>{escape(truth)}</p>{panels(steps)}"
