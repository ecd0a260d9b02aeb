"""What a lecturer may want of a problem, and how much work it is."""

from collections.abc import Callable
from itertools import pairwise

from tspkit.api.optimal_tours import optimal_tours
from tspkit.api.solve import assign, solve
from tspkit.api.table import METHODS
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.table import Table
from tspkit.core.tours import subtours
from tspkit.homework.brief import Brief, check_name, finds_tours, worked
from tspkit.views.working.conclusion import best_assignments

SEARCHES = ("ranking", "branch-and-bound", "little")

# For each method: what a round of its work is called, and the kinds of step that count as one.
ROUNDS = {
    "hungarian": ("adjustment", {"adjust"}),
    "next-best": ("adjustment or case", {"adjust", "case"}),
    "ranking": ("split", {"partition"}),
    "branch-and-bound": ("split", {"partition"}),
    "little": ("split", {"exclude"}),
    "zero-suffix": ("further reduction or case", {"reduce again", "case"}),
    "ones": ("division", {"divide"}),
    "new-revised-ones": ("division", {"divide"}),
    "esan-esa": ("subtraction or tour", {"subtract", "tour"}),
    "meassi": ("further case", {"case"}),
    "addobt": ("further case or tour", {"case", "tour"}),
    "patching": ("patch", {"patch"}),
}


def rounds_of(answer: Result | Assignment) -> int:
    """For a method that is not in ROUNDS, every step is a round."""
    if answer.method not in ROUNDS:
        return len(answer.steps)
    _, kinds = ROUNDS[answer.method]
    return sum(step.kind in kinds for step in answer.steps)


def _adjustment(source: Problem | Table, brief: Brief) -> bool:
    steps = assign(source, maximize=brief.maximize, trace=True).steps
    return any(step.kind == "adjust" for step in steps)


def _subtours(source: Problem | Table, brief: Brief) -> bool:
    """Whether every cheapest assignment has subtours, so that no tie leads straight to a tour."""
    best = assign(source)
    return len(subtours(best.pairs)) > 1 and best.cost != solve(source).length


def _one_optimum(source: Problem | Table, brief: Brief) -> bool:
    if finds_tours(brief.method, source):
        return len(optimal_tours(source).distinct) == 1
    return len(best_assignments(source, maximize=brief.maximize)) == 1


def _defeats(source: Problem | Table, brief: Brief) -> bool:
    answer = worked(source, brief.method, maximize=brief.maximize, trace=False)
    if isinstance(answer, Result):
        return answer.length != solve(source).length
    return answer.cost != assign(source, maximize=brief.maximize).cost


def _backtracking(source: Problem | Table, brief: Brief) -> bool:
    """Whether the search has to go back to a subset that it had left open."""
    steps = solve(source, brief.method, trace=True).steps
    if brief.method == "little":
        return any(step.kind == "next subset" for step in steps)
    stages = [step for step in steps if step.kind == "stage"]
    parent_of = {node.name: node.parent for node in stages[-1].tree}
    return any(parent_of[later.node or ""] != earlier.node for earlier, later in pairwise(stages))


FEATURES: dict[str, Callable[[Problem | Table, Brief], bool]] = {
    "adjustment": _adjustment,
    "subtours": _subtours,
    "one-optimum": _one_optimum,
    "defeats": _defeats,
    "backtracking": _backtracking,
}


def check_features(brief: Brief) -> None:
    for name in brief.features:
        check_name("feature", name, FEATURES)
    if "defeats" in brief.features and METHODS[brief.method].exact:
        raise InputError(f"No problem defeats {brief.method}: it is exact.")
    if "backtracking" in brief.features and brief.method not in SEARCHES:
        raise InputError(f"{brief.method} never backtracks. Choose from {', '.join(SEARCHES)}.")
    if "subtours" in brief.features and brief.of_jobs:
        raise InputError("Workers and jobs have no subtours. Leave out --jobs and --maximize.")
