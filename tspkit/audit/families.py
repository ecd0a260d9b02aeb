"""Seeded families of made-up problems. Every cost is a positive integer, and a tour exists."""

from numbers import Integral
from typing import Any

import numpy as np

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem

FAMILIES = {
    "asymmetric": "costs from 1 to 99",
    "symmetric": "costs from 1 to 99, the same both ways",
    "map": "distances between points on a 100 × 100 grid, rounded up",
    "ties": "costs from 1 to 5",
    "forbidden": "costs from 1 to 99; off one hidden tour, 30% of arcs are forbidden",
}
# The families on which it is fair to score each paper's method. docs/study.md gives the reasons.
SCOPES = {
    "zero-suffix": ("symmetric", "map"),
    "new-revised-ones": ("asymmetric", "symmetric", "map", "ties"),
    "esan-esa": tuple(FAMILIES),
    "addobt": ("symmetric", "map"),
}
GRID = 100


def outside_scope(method: str, problem: Problem) -> str:
    """Why it would be unfair to hold this problem against a paper. It is empty if it would be fair."""
    if method not in SCOPES:
        return ""
    off_diagonal = problem.costs[~np.eye(problem.n, dtype=bool)]
    if "asymmetric" not in SCOPES[method] and not problem.symmetric:
        return "the paper's claim is for costs that are the same both ways."
    if "forbidden" not in SCOPES[method] and np.isinf(off_diagonal).any():
        return "the paper forbids no arc between two cities."
    if (off_diagonal < 0).any():
        return "the paper has no negative costs."
    if method == "new-revised-ones" and (off_diagonal == 0).any():
        return "the paper divides by its costs, so none may be zero."
    return ""


def random_problem(family: str, n: int, seed: int = 0) -> Problem:
    """Problem number `seed` of n cities: "asymmetric", "symmetric", "map", "ties" or "forbidden".

    >>> random_problem("map", 5, seed=1)
    <Problem map-5-1: 5 cities, symmetric>
    """
    if not isinstance(family, str) or family not in FAMILIES:
        raise InputError(f"Unknown family {family!r}. Choose from {', '.join(FAMILIES)}.")
    n = whole("n", n, least=2, most=GRID * GRID)
    seed = whole("seed", seed, least=0)
    rng = np.random.default_rng([list(FAMILIES).index(family), n, seed])
    name = f"{family}-{n}-{seed}"
    if family == "map":
        return _random_map(rng, n, name)
    dearest = 5 if family == "ties" else 99
    costs = rng.integers(1, dearest + 1, (n, n)).astype(float)
    if family == "symmetric":
        upper_half = np.triu(costs, 1)
        costs = upper_half + upper_half.T
    if family == "forbidden":
        is_forbidden = rng.random((n, n)) < 0.3
        hidden_tour = rng.permutation(n)
        is_forbidden[hidden_tour, np.roll(hidden_tour, -1)] = False
        costs[is_forbidden] = np.inf
    return Problem(costs, name=name)


def _random_map(rng: np.random.Generator, n: int, name: str) -> Problem:
    squares = rng.choice(GRID * GRID, n, replace=False)  # No two cities share a point.
    x, y = np.divmod(squares, GRID)
    distances = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2)
    # Rounding up keeps the triangle inequality; rounding to nearest does not.
    return Problem(np.ceil(distances), name=name, coordinates=np.column_stack([x, y]))


def whole(name: str, value: Any, least: int, most: float = np.inf) -> int:
    """Return the argument called `name` as an int, or raise InputError if it is out of range."""
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        allowed = f"{least} or more" if most == np.inf else f"from {least} to {most:,}"
        raise InputError(f"{name} must be a whole number, {allowed}, not {value!r}.")
    return int(value)
