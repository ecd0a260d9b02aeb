"""The full study, and its tables in Markdown."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

from tspkit.api.solve import assign, solve
from tspkit.api.table import ASSIGNMENT_METHODS, TOUR_METHODS
from tspkit.audit.examination import every_reading
from tspkit.audit.experiment import study
from tspkit.audit.families import SCOPES
from tspkit.audit.scores import Families, Study, percent

TOUR_HEURISTICS = [name for name, method in TOUR_METHODS.items() if not method.exact]
ASSIGNMENT_HEURISTICS = [name for name, method in ASSIGNMENT_METHODS.items() if not method.exact]
BASELINES = ["nearest-neighbour", "patching"]
CLEAR_LEAD = 0.001  # The largest p-value that goes unmarked. It is strict, as there are many duels.

# New revised ones without our remedy: a run whose step 5 is stuck gives no answer.
STEPS_ALONE = "new-revised-ones, steps alone"
tour_by_steps_alone = partial(solve, method="new-revised-ones", on_loop="stop")
assignment_by_steps_alone = partial(assign, method="new-revised-ones", on_loop="stop")


class FullStudy(NamedTuple):
    """Every heuristic on every family, and new revised ones by its steps alone within its scope."""

    tours: Study
    assignments: Study
    tours_alone: Study
    assignments_alone: Study


def full_study(sizes: Sequence[int], count: int, executor: Executor | None) -> FullStudy:
    run = partial(study, sizes=sizes, count=count, executor=executor)
    scope = SCOPES["new-revised-ones"]
    return FullStudy(
        tours=run([*TOUR_HEURISTICS, "christofides"]),
        assignments=run(ASSIGNMENT_HEURISTICS, goal="assignment"),
        tours_alone=run({STEPS_ALONE: tour_by_steps_alone}, scope),
        assignments_alone=run({STEPS_ALONE: assignment_by_steps_alone}, scope, goal="assignment"),
    )


def markdown(full: FullStudy) -> str:
    """The tables of docs/study.md."""
    parts = [
        *_table_for_each_family(full.tours),
        *_table_for_each_family(full.assignments),
        *steps_alone_table(full.tours_alone),
        *steps_alone_table(full.assignments_alone),
        *_head_to_head(full.tours, full.assignments),
    ]
    return "\n\n".join(parts) + "\n"


def _table_for_each_family(results: Study) -> list[str]:
    parts = []
    for family in results.families:
        rows = [
            {"Method": method} | _figures(results, method, family)
            for method in results.methods(family)
        ]
        parts += [f"### {results.goal.capitalize()}s: {family}", _table(rows)]
    return parts + results.notes()


def steps_alone_table(results: Study) -> list[str]:
    """A heading, a table and its notes, for new revised ones without our remedy."""
    rows = [
        {"Family": family} | _figures(results, STEPS_ALONE, family) for family in results.families
    ]
    rows.append({"Family": "all four"} | _figures(results, STEPS_ALONE, results.families))
    heading = f"### New revised ones by its steps alone: {results.goal}s"
    return [heading, _table(rows), *results.notes()]


def _figures(results: Study, method: str, family: Families) -> dict[str, str]:
    """A row's percentage optimal at each size, and then its figures with the sizes pooled."""
    by_size = {str(n): f"{100 * results.score(method, family, n).share:.1f}" for n in results.sizes}
    pooled = results.score(method, family).summary(results.goal)
    del pooled["Problems"]
    overall = pooled.pop("Optimal")
    return by_size | {"All": overall} | pooled


def _head_to_head(tours: Study, assignments: Study) -> list[str]:
    rows = [
        _duels(tours, method, baseline)
        for baseline in BASELINES
        for method in TOUR_HEURISTICS
        if method not in BASELINES
    ]
    rows.append(_duels(tours, "new-revised-ones", "ones"))
    rows.append(_duels(assignments, "new-revised-ones", "ones"))
    return ["### Head to head", _table(rows)]


def _duels(results: Study, method: str, rival: str) -> dict[str, str]:
    """A row of the method's wins and losses on each family. A ~ marks a lead that may be luck."""
    name = f"{method} against {rival}"
    if results.goal == "assignment":
        name += ", assignments"
    row = {"Wins–losses": name}
    for family in results.families:
        duel = results.versus(method, rival, family)
        mark = " ~" if duel.p_value > CLEAR_LEAD else ""
        row[family] = f"{duel.wins:,}–{duel.losses:,}{mark}"
    return row


def readings_table(count: int) -> str:
    """How far each heuristic's score moves with its readings, on problems of eight cities."""
    methods = [name for name in TOUR_HEURISTICS if TOUR_METHODS[name].readings]
    return _table([readings_row(method, count) for method in methods])


def readings_row(method: str, count: int) -> dict[str, str]:
    """Score every combination of one method's readings, on the first family in its scope."""
    family = SCOPES[method][0] if method in SCOPES else "asymmetric"
    versions = {
        str(reading): partial(solve, method=method, **reading)
        for reading in every_reading(method, "tour")
    }
    results = study({**versions, "patching": "patching"}, family, sizes=8, count=count)
    shares = [results.score(version).share for version in versions]
    return {
        "Method": method,
        "Family": family,
        "Combinations": str(len(versions)),
        "Default": percent(shares[0], digits=0),
        "Lowest": percent(min(shares), digits=0),
        "Highest": percent(max(shares), digits=0),
        "Patching": percent(results.score("patching").share, digits=0),
    }


def _table(rows: Sequence[dict[str, str]]) -> str:
    """A Markdown table whose headings are the rows' keys. All but the first column align right."""
    headings = list(rows[0])
    rule = ["---"] + ["--:"] * (len(headings) - 1)
    lines: list[Iterable[str]] = [headings, rule, *(row.values() for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
