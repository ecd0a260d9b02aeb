"""Find a problem that refutes a method, and shrink it until a pencil can check it."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, permutations
from typing import Any, NamedTuple

import numpy as np

from tspkit.api.progress import StatusLine
from tspkit.audit.examination import MOST_RUNS, checked, every_way, examine
from tspkit.audit.families import random_problem, whole
from tspkit.audit.trials import Goal, Subject, optimum, reaches
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem

MOST_CANDIDATES = 20_000
# Small costs make many ties. A problem with more runs than this is too much to check by hand.
PENCIL_RUNS = 300


def refutes(
    method: Subject,
    problem: Problem,
    goal: Goal = "tour",
    *,
    renumber: bool = False,
    answered: bool = False,
    limit: int = MOST_RUNS,
) -> bool:
    """`examine(...).refuted`, but it stops at the first run that settles the matter.

    With `answered`, a dead end or a crash does not count: every run must give a dearer answer.
    """
    try:
        best = optimum(problem, goal)
    except InfeasibleError:
        return False
    for runs_so_far, way in enumerate(every_way(method, problem, goal, renumber=renumber)):
        undecided = way.outcome.capped or runs_so_far == limit
        if undecided or reaches(way.outcome.cost, best):
            return False
        if answered and way.outcome.fault:
            return False
    return True


def find_counterexample(
    method: Subject,
    family: str = "asymmetric",
    n: int = 6,
    count: int = 1_000,
    seed: int = 0,
    *,
    goal: Goal = "tour",
    renumber: bool = False,
) -> Problem | None:
    """The first of `count` seeded problems that refutes a method.

    It returns None if none of them does, which is no proof that the method is exact.

    >>> find_counterexample("nearest-neighbour", n=5).name
    'asymmetric-5-1'
    """
    seed = whole("seed", seed, least=0)
    count = whole("count", count, least=1)
    with StatusLine() as line:
        for tried, k in enumerate(range(seed, seed + count), start=1):
            problem = checked(method, random_problem(family, n, k), goal)
            if refutes(method, problem, goal, renumber=renumber):
                return problem
            line.write(f"{tried:,} of {count:,} problems tried")
    return None


def shrink(
    method: Subject, problem: Any, *, goal: Goal = "tour", renumber: bool = False
) -> Problem:
    """A counterexample with fewer cities and smaller whole costs, symmetric if this one is.

    No single move simplifies it further, but a smaller one may exist. If the method's fault was
    a dearer answer, it still is: shrinking does not slide into a dead end or a crash.

    >>> shrink("nearest-neighbour", find_counterexample("nearest-neighbour", n=5)).n
    3
    """
    problem = checked(method, problem, goal)
    verdict = examine(method, problem, goal=goal, renumber=renumber)
    if not verdict.refuted:
        raise InputError(f"Only a counterexample can be shrunk. {verdict!r}")
    answered = not any(way.outcome.fault for way in verdict.ways)
    limit = max(PENCIL_RUNS, len(verdict.ways))
    still_fails = partial(
        refutes, method, goal=goal, renumber=renumber, answered=answered, limit=limit
    )
    return shrinking(problem, still_fails)[-1]


def shrinking(problem: Problem, fails: Callable[[Problem], bool]) -> list[Problem]:
    """Simplify a problem for as long as it still `fails`, and return every stage on the way."""
    trail = [problem]
    tried: set[bytes] = set()

    def simpler_failure(current: Problem, line: StatusLine) -> Problem | None:
        for costs in _simpler(current, symmetric=problem.symmetric):
            if len(tried) == MOST_CANDIDATES:
                break
            candidate = Problem(costs)
            key = candidate.costs.tobytes()
            if key in tried or bulk(candidate) >= bulk(current):
                continue
            tried.add(key)
            line.write(f"Down to {current.n} cities, after {len(tried):,} tries")
            if fails(candidate):
                return candidate
        return None

    with StatusLine() as line:
        while (simpler := simpler_failure(trail[-1], line)) is not None:
            trail.append(simpler)
    return trail


class Bulk(NamedTuple):
    """How hard a problem is to check by hand. Two are compared field by field, in this order."""

    cities: int
    awkward_costs: int  # Those that are not 1, 2, 3, ...
    total_cost: float


def bulk(problem: Problem) -> Bulk:
    """The measure that each step of shrinking must lower, so that shrinking ends."""
    cells = problem.costs[~np.eye(problem.n, dtype=bool)]
    finite = cells[cells < math.inf]
    is_plain = (finite >= 1) & (finite == np.rint(finite))
    return Bulk(problem.n, cells.size - int(is_plain.sum()), float(np.abs(finite).sum()))


def _simpler(problem: Problem, *, symmetric: bool) -> Iterator[Matrix]:
    """Costs that may be simpler than the problem's, with the boldest changes first."""
    costs = problem.costs
    pairs = combinations if symmetric else permutations
    arcs = [(i, j) for i, j in pairs(range(problem.n), 2)]
    if problem.n > 2:
        for city in range(problem.n):
            yield _without(costs, city)
        yield from _two_cities_merged(costs, arcs, symmetric=symmetric)
    if np.isfinite(costs).any():
        yield from _all_costs_lowered(costs)
        yield from _one_line_lowered(costs, symmetric=symmetric)
        yield from _one_cost_lowered(costs, arcs, symmetric=symmetric)


def _without(costs: Matrix, city: int) -> Matrix:
    return np.delete(np.delete(costs, city, axis=0), city, axis=1)


def _two_cities_merged(costs: Matrix, arcs: list[Arc], *, symmetric: bool) -> Iterator[Matrix]:
    """Make one city of the ends of a cheap arc (i, j). It is entered as i was, and left as j was."""
    cheapest_first = sorted(arcs, key=lambda arc: costs[arc])
    for i, j in cheapest_first[: 2 * len(costs)]:
        merged = costs.copy()
        merged[i] = costs[j]
        merged = _without(merged, j)
        yield np.minimum(merged, merged.T) if symmetric else merged


def _all_costs_lowered(costs: Matrix) -> Iterator[Matrix]:
    """Replace the costs by their ranks, or divide them, or subtract until the least is 1."""
    allowed = costs < math.inf
    values = np.unique(costs[allowed])
    ranks = np.searchsorted(values, costs) + 1
    yield np.where(allowed, ranks, math.inf)
    for divisor in (1000, 10, 5, 3, 2, 1.5, 1.2, 1):
        yield np.maximum(1, np.ceil(costs / divisor))
    yield costs - values[0] + 1


def _one_line_lowered(costs: Matrix, *, symmetric: bool) -> Iterator[Matrix]:
    """Subtract from a city's row or column until its least is 1. If symmetric, from both at once."""
    for city in range(len(costs)):
        row = np.zeros(costs.shape, dtype=bool)
        row[city] = True
        column = row.T
        lines = [row | column] if symmetric else [row, column]
        for line in lines:
            least = costs[line].min()
            if least < math.inf:
                lowered = costs.copy()
                lowered[line] -= least - 1
                yield lowered


def _one_cost_lowered(costs: Matrix, arcs: list[Arc], *, symmetric: bool) -> Iterator[Matrix]:
    """Lower one arc's cost, trying the dearest arcs first. A forbidden arc becomes a dear one."""
    dear = 2 * abs(costs[costs < math.inf].max())
    for i, j in sorted(arcs, key=lambda arc: -costs[arc]):
        present = costs[i, j] if costs[i, j] < math.inf else dear
        for cost in _lower_values(max(1, math.ceil(present))):
            changed = costs.copy()
            changed[i, j] = cost
            if symmetric:
                changed[j, i] = cost
            yield changed


def _lower_values(top: int) -> Iterator[int]:
    """Yield 1, and then `top` less a half of it, a quarter, and so on, ending with `top` itself.

    >>> list(_lower_values(40))
    [1, 20, 30, 35, 38, 39, 40]
    """
    yield 1
    cut = top
    while cut > 0:
        cut //= 2
        yield top - cut
