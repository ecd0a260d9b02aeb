"""Does a problem refute a method? Only if no tie choice and no reading saves it."""

import math
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice, permutations, product
from typing import Any, NamedTuple

import numpy as np

from tspkit.api.solve import every_tie
from tspkit.audit.families import whole
from tspkit.audit.trials import (
    TABLES,
    Goal,
    Outcome,
    Subject,
    answer_of,
    attempt,
    check_subject,
    judge,
    label,
    optimum,
    reaches,
)
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.text import listing, number, plural
from tspkit.files.load import problem_from

MOST_RUNS = 20_000


class Way(NamedTuple):
    """One run: `solve(problem, method, ties=ties, **reading)` repeats it."""

    reading: dict[str, Any]
    ties: list[int]
    outcome: Outcome


@dataclass(frozen=True, repr=False)
class Examination:
    """Every run of a method on one problem, and whether they refute it.

    `complete` is False if a limit left some of the `ways` out, or cut one short.
    """

    method: str
    goal: Goal
    optimum: float
    ways: list[Way]
    complete: bool

    @property
    def best(self) -> float:
        """The least cost that any run reached."""
        return min(way.outcome.cost for way in self.ways)

    @property
    def saved(self) -> int:
        """How many of the ways reach the optimum."""
        return sum(reaches(way.outcome.cost, self.optimum) for way in self.ways)

    @property
    def refuted(self) -> bool:
        return self.complete and not self.saved

    def __repr__(self) -> str:
        costs = sorted({way.outcome.cost for way in self.ways})
        ends = [number(cost) if cost < math.inf else f"no {self.goal}" for cost in costs]
        if len(ends) > 6:
            ends = [*ends[:5], "worse"]
        facts = (
            f"The best {self.goal} costs {number(self.optimum)}. "
            f"In {plural(len(self.ways), 'run')}, {self.method} gives {listing(ends)}."
        )
        if self.saved:
            return f"Not refuted. {facts}"
        if not self.complete:
            return f"Undecided, because a limit was reached. {facts}"
        for way in self.ways:
            if way.outcome.fault in ("raised", "invalid"):
                return f"Refuted. {facts} {way.outcome.message}"
        return f"Refuted. {facts}"


def examine(
    method: Subject,
    problem: Any,
    *,
    goal: Goal = "tour",
    renumber: bool = False,
    limit: int = MOST_RUNS,
    time_limit: float | None = None,
) -> Examination:
    """Run a method under every reading in its Options menus, and every way to break its ties.

    An option that takes numbers, such as `shifts`, keeps its default.
    `renumber` also tries every numbering of the cities, which changes any tie that a function
    breaks by position. After `limit` runs or `time_limit` seconds the verdict is left undecided.

    >>> examine("nearest-neighbour", "counter-nearest-neighbour").refuted
    True
    """
    problem = checked(method, problem, goal)
    limit = whole("limit", limit, 1)
    best = optimum(problem, goal, time_limit)
    deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
    waiting = every_way(method, problem, goal, renumber=renumber)
    ways = []
    for way in islice(waiting, limit):
        ways.append(way)
        if time.monotonic() > deadline:
            break
    none_left = next(waiting, None) is None
    complete = none_left and not any(way.outcome.capped for way in ways)
    return Examination(label(method), goal, best, ways, complete=complete)


def checked(method: Subject, problem: Any, goal: Goal) -> Problem:
    """Return `problem` as a Problem, or raise InputError if the method cannot be tried on it."""
    check_subject(method, goal)
    given = problem_from(problem)
    if method == "christofides":
        only_the_diagonal_is_forbidden = np.isinf(given.costs).sum() == given.n
        if not (given.symmetric and only_the_diagonal_is_forbidden):
            raise InputError("christofides needs symmetric costs, with no arc forbidden.")
    return given


def every_way(method: Subject, problem: Problem, goal: Goal, *, renumber: bool) -> Iterator[Way]:
    """Run the method under each reading and tie, and with `renumber`, each order of the cities."""
    if renumber:
        for order in permutations(range(problem.n)):
            yield from _readings_and_ties(method, only(problem, list(order)), goal)
    else:
        yield from _readings_and_ties(method, problem, goal)


def _readings_and_ties(method: Subject, problem: Problem, goal: Goal) -> Iterator[Way]:
    if not isinstance(method, str) or method == "christofides":
        # We cannot see the choices inside a function, so it has just one run.
        yield Way(reading={}, ties=[], outcome=attempt(method, problem, goal))
        return
    for reading in every_reading(method, goal):
        run = partial(answer_of, method, problem, goal, **reading)
        for answer in every_tie(run, limit=sys.maxsize):  # Our callers limit the runs.
            ties = [tie.taken for tie in answer.ties]
            yield Way(reading, ties, judge(answer, problem, goal))


def every_reading(method: str, goal: Goal) -> list[dict[str, Any]]:
    """Each combination of a method's readings, as keyword arguments. The default comes first."""
    menus = TABLES[goal][method].readings
    return [dict(zip(menus, values, strict=True)) for values in product(*menus.values())]


def only(problem: Problem, cities: list[int]) -> Problem:
    """The problem of these cities alone, in this order."""
    coordinates = None if problem.coordinates is None else problem.coordinates[cities]
    return Problem(problem.costs[np.ix_(cities, cities)], coordinates=coordinates)
