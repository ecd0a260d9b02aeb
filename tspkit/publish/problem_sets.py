"""Seeded problems for a class, each with the features that the teacher wants."""

from collections.abc import Callable, Sequence
from itertools import islice

import numpy as np

from tspkit import Problem, assign, optimal_tours, rank_assignments, solve
from tspkit.api.table import METHODS, TOUR_METHODS
from tspkit.core import subtours
from tspkit.core.errors import InputError
from tspkit.core.text import listing

TRIES = 2_000  # For one problem with the features that are wanted.
MOST_STEPS = 80  # A longer solution is no exercise for a pencil.

# Every method can be set, but for those that are meant for a computer alone.
PENCIL_METHODS = [name for name, method in METHODS.items() if method.by_hand]

# What a sheet asks, where there is more to say than the method's name.
TASKS = {
    "hungarian": "Find the cheapest assignment by the Hungarian method. Is it a tour?",
    "ranking": "Rank the assignments, cheapest first, until you reach a tour.",
    "branch-and-bound": "Find an optimal tour by branch and bound. Draw the tree, and show each θ.",
    "little": "Find an optimal tour by including or excluding arcs. Draw the tree; show penalties.",
    "next-best": "Use the Hungarian method, and then repair any subtours by the next-best entries.",
    "zero-suffix": "Use the zero suffix method. A forbidden neighbour counts as infinite.",
    "ones": "Use the ones assignment method, with exact fractions. Is the answer a tour?",
    "new-revised-ones": "Use the new revised ones method, with exact fractions. Is it a tour?",
    "esan-esa": "Use ESAN-ESA: assign by the ME rules, and then link the subtours.",
    "meassi": "Find an assignment by MEASSI. Show the scores of each round.",
    "addobt": "Use ADDOBT: find the subtours by MEASSI, and then list the tours that link them.",
    "nearest-neighbour": "Build a tour by nearest neighbour, from city 1.",
    "patching": "Find the cheapest assignment, and then patch its subtours into a tour.",
}


def task_of(method: str) -> str:
    goal = "a tour" if method in TOUR_METHODS else "an assignment"
    return TASKS.get(method, f"Find {goal} by the method {method}.")


def _adjustment(problem: Problem, method: str) -> bool:
    return any(step.kind == "adjust" for step in assign(problem, trace=True).steps)


def _subtours(problem: Problem, method: str) -> bool:
    """Of every cheapest assignment, so that no student's tie leads straight to a tour."""
    best = assign(problem)
    return len(subtours(best.pairs)) > 1 and best.cost != solve(problem).length


def _one_optimum(problem: Problem, method: str) -> bool:
    if method in TOUR_METHODS:
        return len(optimal_tours(problem).distinct) == 1
    first, second = islice(rank_assignments(problem), 2)
    return first.cost != second.cost


def _defeats(problem: Problem, method: str) -> bool:
    if method in TOUR_METHODS:
        return solve(problem, method).length != solve(problem).length
    return assign(problem, method).cost != assign(problem).cost


FEATURES: dict[str, Callable[[Problem, str], bool]] = {
    "adjustment": _adjustment,
    "subtours": _subtours,
    "one-optimum": _one_optimum,
    "defeats": _defeats,
}


def problem_sets(
    method: str,
    size: int,
    features: Sequence[str],
    *,
    problems: int,
    students: int,
    seed: int,
    symmetric: bool,
) -> list[list[Problem]]:
    """No problem is given twice, and a larger class leaves the earlier variants as they were."""
    for what, names, known in (
        ("method", [method], PENCIL_METHODS),
        ("feature", features, FEATURES),
    ):
        if unknown := [name for name in names if name not in known]:
            raise InputError(f"Unknown {what} {unknown[0]!r}. Choose from {', '.join(known)}.")
    limits = {"size": (size, 4, 10), "problems": (problems, 1, 20), "students": (students, 1, 500)}
    for name, (value, least, most) in (limits | {"seed": (seed, 0, 2**63)}).items():
        if not least <= value <= most:
            raise InputError(f"--{name} must be from {least} to {most}, not {value}.")
    if "defeats" in features and METHODS[method].exact:
        raise InputError(f"No problem defeats {method}: it is exact.")
    given = set()
    work = solve if method in TOUR_METHODS else assign

    def fresh(random: np.random.Generator) -> Problem:
        for _ in range(TRIES):
            costs = random.integers(1, 21, (size, size))
            problem = Problem(np.triu(costs) + np.triu(costs, 1).T if symmetric else costs)
            if (
                problem.costs.tobytes() not in given
                and all(FEATURES[name](problem, method) for name in features)
                and len(work(problem, method, trace=True).steps) < MOST_STEPS
            ):
                given.add(problem.costs.tobytes())
                return problem
        wanted = listing([*features, f"a solution of at most {MOST_STEPS} steps"])
        raise InputError(
            f"None of {TRIES:,} problems of {size} cities had {wanted}. Try another size."
        )

    randoms = (np.random.default_rng([seed, student]) for student in range(students))
    return [[fresh(random) for _ in range(problems)] for random in randoms]
