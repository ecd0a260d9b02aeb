"""Seeded problems for a class, each with the features that the lecturer wants.

A command that an earlier release took must go on giving the same problems. So a new option may draw
more random numbers only when it is used.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from string import ascii_uppercase

import numpy as np

from tspkit.api.solve import assign, solve
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.core.text import listing
from tspkit.homework.brief import MOST_STUDENTS, Brief, check_range, worked
from tspkit.homework.features import FEATURES, check_features, rounds_of

TRIES = 2_000  # For one problem with the features that are wanted.
MOST_STEPS = 80  # A longer solution is no exercise for a pencil.
SAMPLE = 40  # Problems that are looked at, to find the usual amount of work.


def with_rounds_chosen(brief: Brief) -> Brief:
    """If the work is to be equal, but the lecturer has not said how much, take the commonest amount.

    A problem with no rounds at all shows nothing of its method, so that is the last choice.
    """
    check_features(brief)
    if not brief.equal_work or brief.rounds is not None:
        return brief
    random = np.random.default_rng([brief.seed, MOST_STUDENTS])  # No student has this seed.
    sample = islice(_suitable(brief, random, given=set()), SAMPLE)
    counts = Counter(rounds for _, rounds in sample)
    amounts = sorted(rounds for rounds in counts if rounds > 0)
    # Of equally common amounts, max takes the first, which is the least work.
    commonest = max(amounts, key=lambda rounds: counts[rounds], default=0)
    return replace(brief, rounds=commonest)


def problem_sets(brief: Brief, students: int) -> Iterator[list[Problem | Table]]:
    """Each student's problems. None is given twice, and a larger class leaves the earlier ones alone."""
    check_range("students", students, 1, MOST_STUDENTS)
    check_features(brief)
    given: set[bytes] = set()
    for student in range(students):
        random = np.random.default_rng([brief.seed, student])
        yield [source for source, _ in islice(_suitable(brief, random, given), brief.problems)]


def _suitable(
    brief: Brief, random: np.random.Generator, given: set[bytes]
) -> Iterator[tuple[Problem | Table, int]]:
    """One suitable problem after another, each with its rounds. They are added to those `given`."""
    failures = 0
    while failures < TRIES:
        source = _drawn(brief, random)
        rounds = None if source.costs.tobytes() in given else _rounds_if_suitable(source, brief)
        if rounds is None:
            failures += 1
        else:
            failures = 0
            given.add(source.costs.tobytes())
            yield source, rounds

    wanted = [*brief.features, f"a solution of at most {MOST_STEPS} steps"]
    if brief.rounds is not None:
        wanted.append(f"just {brief.rounds} rounds of work")
    raise InputError(
        f"None of {TRIES:,} problems of size {brief.size} had {listing(wanted)}. Try another size."
    )


def _drawn(brief: Brief, random: np.random.Generator) -> Problem | Table:
    costs = random.integers(1, 21, (brief.size, brief.jobs or brief.size)).astype(float)
    if brief.forbidden:
        cells = [(i, j) for i, j in np.ndindex(costs.shape) if brief.of_jobs or i != j]
        if brief.symmetric:  # Only the upper half is used.
            cells = [(i, j) for i, j in cells if i < j]
        for k in random.choice(len(cells), brief.forbidden, replace=False):
            costs[cells[k]] = np.inf
    if brief.of_jobs:  # With letters for workers, a pair such as B3 cannot be read in two ways.
        return Table(costs, list(ascii_uppercase[: brief.size]))
    if brief.symmetric:  # The lower half becomes the mirror image of the upper.
        costs = np.triu(costs) + np.triu(costs, 1).T
    return Problem(costs)


def _rounds_if_suitable(source: Problem | Table, brief: Brief) -> int | None:
    """Return the rounds of work that a problem takes, or None if it does not suit the brief."""
    try:
        if brief.forbidden:  # We solve it only to see whether it has an answer at all.
            solve_exactly = solve if isinstance(source, Problem) else assign
            solve_exactly(source)
        if not all(FEATURES[name](source, brief) for name in brief.features):
            return None
        answer = worked(source, brief.method, maximize=brief.maximize)
    except InfeasibleError:
        return None
    if len(answer.steps) >= MOST_STEPS:
        return None
    rounds = rounds_of(answer)
    if brief.rounds is not None and rounds != brief.rounds:
        return None
    return rounds
