"""One method on one problem, and the proved optimum to hold it against."""

import math
import reprlib
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, Literal, NamedTuple

from tspkit.api.solve import assign, proved_optimum, solve
from tspkit.api.table import ASSIGNMENT_METHODS, TOUR_METHODS
from tspkit.core.bounds import assignment_bound
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.run import Goal
from tspkit.core.tours import total_cost

Subject = str | Callable[[Problem], Any]  # A method's name, or the reader's function.
TABLES = {"tour": TOUR_METHODS, "assignment": ASSIGNMENT_METHODS}
LONGEST_MESSAGE = 200  # A study keeps a message for every trial that went wrong.


class Outcome(NamedTuple):
    """How one run ended. `cost` is recomputed from the problem, and is inf with no valid answer."""

    cost: float
    fault: Literal["", "no answer", "invalid", "raised"] = ""
    message: str = ""
    capped: bool = False  # One of our limits cut the run short.


def check_subject(method: Any, goal: str) -> None:
    """Raise InputError unless `method` is a function, or names a method for this goal."""
    if goal not in ("tour", "assignment"):
        raise InputError(f'goal must be "tour" or "assignment", not {goal!r}.')
    names = list(TABLES[goal])
    if goal == "tour":
        names.append("christofides")
    if callable(method) or (isinstance(method, str) and method in names):
        return
    other_goal = "assignment" if goal == "tour" else "tour"
    if str(method) in TABLES[other_goal]:
        advice = f'It needs goal="{other_goal}".'
    else:
        advice = f"Pass a function, or one of {', '.join(names)}."
    raise InputError(f"There is no {goal} method {reprlib.repr(method)}. {advice}")


def label(method: Subject) -> str:
    """The name under which a method appears in the results."""
    return method if isinstance(method, str) else getattr(method, "__name__", "yours")


def christofides(problem: Problem) -> list[int]:
    """NetworkX's tour. With the triangle inequality, it costs at most 1.5 times the optimum."""
    import networkx as nx

    graph = nx.complete_graph(problem.n)
    for i, j, edge in graph.edges(data=True):
        edge["weight"] = problem.costs.item(i, j)
    return list(nx.approximation.christofides(graph))


def optimum(problem: Problem, goal: Goal, time_limit: float | None = None) -> float:
    """The proved cost of the best tour, or of the best assignment."""
    if goal == "assignment":
        return assignment_bound(problem)
    _, length = proved_optimum(problem, time_limit=time_limit, progress=False)
    return length


def reaches(cost: float, best: float) -> bool:
    """Whether `cost` is as low as `best`. Rounding error is forgiven, except in whole numbers."""
    if cost <= best:
        return True
    if float(cost).is_integer() and float(best).is_integer():
        return False
    return math.isclose(cost, best, rel_tol=1e-12, abs_tol=1e-15)


def answer_of(method: Subject, problem: Problem, goal: Goal, **options: Any) -> Any:
    """Run a method, and return whatever it returns."""
    if not isinstance(method, str):
        return method(problem.with_costs({}))  # A copy: the next method must see the same costs.
    if method == "christofides":
        return christofides(problem)
    if goal == "assignment":
        return assign(problem, method, **options)
    return solve(problem, method, progress=False, **options)


def attempt(method: Subject, problem: Problem, goal: Goal) -> Outcome:
    """Run a method once. Whatever goes wrong in it is an outcome, not an error."""
    try:
        return judge(answer_of(method, problem, goal), problem, goal)
    except (Exception, SystemExit) as error:
        return Outcome(math.inf, "raised", f"{type(error).__name__}: {error}"[:LONGEST_MESSAGE])


def judge(answer: Any, problem: Problem, goal: Goal) -> Outcome:
    """Check an answer and work out its cost. A cost or status that it claims is ignored."""
    if not isinstance(answer, Result | Assignment):
        return _judge_cities(answer, problem, goal)
    if answer.details.get("interrupted"):
        raise KeyboardInterrupt
    wanted = Result if goal == "tour" else Assignment
    if not isinstance(answer, wanted):
        return Outcome(math.inf, "invalid", f"A {type(answer).__name__} is no {goal}.")
    capped = bool(answer.details.get("capped"))
    cities = _cities_of(answer)
    if cities is None:
        return Outcome(math.inf, "no answer", " ".join(answer.notes), capped=capped)
    outcome = _judge_cities(cities, problem, goal)
    return outcome if outcome.fault else Outcome(outcome.cost, capped=capped)


def _cities_of(answer: Result | Assignment) -> Iterable[int] | None:
    """A result's tour, or each city's successor in an assignment. None if the method gave up."""
    if isinstance(answer, Result):
        return answer.tour
    if answer.cost is None:
        return None
    return [successor for _, successor in answer.pairs]


def _judge_cities(answer: Any, problem: Problem, goal: Goal) -> Outcome:
    """Judge what should be a tour's cities in order, or for an assignment, each one's successor."""
    if answer is None:
        return Outcome(math.inf, "no answer")
    if not isinstance(answer, Iterable) or isinstance(answer, str | set | dict):
        return Outcome(math.inf, "invalid", f"{reprlib.repr(answer)} is not a list of cities.")
    items = list(islice(answer, problem.n + 2))  # A generator might never end.
    try:
        cities = problem.checked(items)
        cost = _tour_cost(problem, cities) if goal == "tour" else _assignment_cost(problem, cities)
    except InputError as error:
        return Outcome(math.inf, "invalid", str(error)[:LONGEST_MESSAGE])
    if cost == math.inf:
        return Outcome(cost, "invalid", f"{cities} takes a forbidden arc.")
    return Outcome(cost)


def _tour_cost(problem: Problem, cities: list[int]) -> float:
    repeats_its_start = len(cities) == problem.n + 1 and cities[0] == cities[-1]
    return problem.length(cities[:-1] if repeats_its_start else cities)


def _assignment_cost(problem: Problem, successors: list[int]) -> float:
    if sorted(successors) != list(range(problem.n)):
        raise InputError(f"{successors} does not give each row a column of its own.")
    return total_cost(problem.costs, enumerate(successors))
