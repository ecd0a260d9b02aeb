"""Checking a reader's answer, and saying what is wrong with it."""

import copy
import importlib
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from html import escape
from importlib.util import find_spec
from itertools import permutations
from numbers import Integral, Real
from typing import Any, cast

import numpy as np

from tspkit.core.errors import InfeasibleError, InputError, Wrong, need
from tspkit.core.problem import Problem
from tspkit.core.text import listing, number
from tspkit.views.tables import Html

ARROW = re.compile(r"→|-+>")
RENUMBERED = {"12": "04b"}  # Readers' own copies of a lesson still use its earlier number.


class Unanswered(Exception):
    """The reader has yet to fill in the dots."""


@dataclass(frozen=True, repr=False)
class Verdict:
    correct: bool | None  # None until there is an answer.
    message: str

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return {True: "✓ Right. ", False: "✗ Not yet. ", None: ""}[self.correct] + self.message

    def _repr_html_(self) -> str:
        colour = {True: "#009E73", False: "#D55E00", None: "#999999"}[self.correct]
        style = f"border-left:4px solid {colour};padding-left:8px"
        return Html(f'<p style="{style}">{escape(repr(self))}</p>')._repr_html_()


def check(exercise: str, answer: Any) -> Verdict:
    """Judge an answer to an exercise such as "02.3"."""
    checker = _checker(exercise)
    try:
        if _blank(answer):
            raise Unanswered
        return Verdict(correct=True, message=checker(answer))
    except Unanswered:
        return Verdict(None, "No answer yet. Replace the dots, and run the cell again.")
    except (Wrong, InputError, InfeasibleError) as fault:
        return Verdict(correct=False, message=str(fault))


def _checker(exercise: str) -> Callable[[Any], str]:
    """Find an exercise's checker. For "02.3", it is `exercise_3` in checkers/lesson02.py."""
    match = re.fullmatch(r"(\d\db?)\.(\d+)", str(exercise))
    if match:
        lesson, position = match.groups()
        module_name = f"tspkit.course.checkers.lesson{RENUMBERED.get(lesson, lesson)}"
        # Look for the file first, so that a library which it lacks is not taken for a wrong name.
        if find_spec(module_name):
            checker = getattr(importlib.import_module(module_name), f"exercise_{position}", None)
            if checker is not None:
                return checker
    raise InputError(f'There is no exercise {exercise!r}. They are named like "02.3".')


def _blank(answer: Any) -> bool:
    """Say whether the answer, or any part of it, is still the `...` that the lesson left."""
    if isinstance(answer, Mapping):
        return any(map(_blank, answer.values()))
    return answer is ... or (isinstance(answer, list | tuple) and any(map(_blank, answer)))


# The rest is for checkers. A checker returns a sentence on why the answer is right, or raises Wrong.


def as_number(answer: Any, what: str = "The answer") -> float:
    need(
        isinstance(answer, Real)
        and not isinstance(answer, bool)
        and abs(cast(float, answer)) < 1e300,
        f"{what} should be a finite number, not {_brief(answer)}.",
    )
    return float(answer)


def expect(answer: Any, right: float, hint: str, slips: Mapping[float, str] | None = None) -> None:
    """Compare a number. `slips` explains the wrong numbers that common mistakes lead to."""
    value = as_number(answer)
    if not math.isclose(value, right, abs_tol=1e-9):
        side = "high" if value > right else "low"
        raise Wrong((slips or {}).get(value, f"{number(value)} is too {side}. {hint}"))


def as_list(answer: Any, what: str = "The answer", count: int | None = None) -> list[Any]:
    """The items of a list, or the stops of a route as we print it: "1 → 3 → 2"."""
    if isinstance(answer, str) and ARROW.search(answer):
        answer = [stop.strip() for stop in ARROW.split(answer)]
    need(
        isinstance(answer, Iterable) and not isinstance(answer, str | Mapping),
        f"{what} should be a list, not {_brief(answer)}.",
    )
    items = list(answer)
    need(count in (None, len(items)), f"{what} should have {count} items, not {len(items)}.")
    return items


def as_matrix(answer: Any, shape: tuple[int, int], what: str = "The matrix") -> Any:
    """A float array from rows of numbers, with inf for None."""
    answer = answer.costs if isinstance(answer, Problem) else answer
    rows = [as_list(row, "Each row", shape[1]) for row in as_list(answer, what, shape[0])]
    cells = [[math.inf if x is None else x for x in row] for row in rows]
    need(all(isinstance(x, Real) for row in cells for x in row), f"{what} should hold numbers.")
    return np.array(cells, dtype=float)


def as_truth(answer: Any) -> bool:
    fault = f"It should return True or False, not {_brief(answer)}."
    need(isinstance(answer, int | np.bool_) and answer in (0, 1), fault)
    return bool(answer)


def as_four_cities(answer: Any) -> Problem:
    """A problem that the reader made up, with costs from 1 to 100."""
    problem = Problem(as_matrix(answer, (4, 4)))
    for i, j in permutations(range(4), 2):
        need(1 <= problem.costs[i, j] <= 100, f"Cell ({i + 1},{j + 1}) must be from 1 to 100.")
    return problem


def as_cities(
    answer: Any, problem: Problem, what: str = "The answer", count: int | None = None
) -> list[int]:
    """Positions from cities that are written by their labels, in a list or in text."""
    return _positions(as_list(_split(answer), what, count), problem)


def as_tour(answer: Any, problem: Problem) -> list[int]:
    """Positions from a tour that is written by its labels, closed or not."""
    tour = as_cities(answer, problem, "The tour")
    tour = tour[:-1] if len(tour) > 1 and tour[0] == tour[-1] else tour
    for city, label in enumerate(problem.labels):
        need(tour.count(city) < 2, f"City {label} is visited {tour.count(city)} times, not once.")
    missing = [label for city, label in enumerate(problem.labels) if city not in tour]
    need(not missing, f"A tour visits every city, and this one leaves out {listing(missing)}.")
    need(problem.length(tour) < math.inf, f"{problem.route(tour)} takes a forbidden arc.")
    return tour


def as_cells(answer: Any, problem: Problem) -> list[tuple[int, int]]:
    """Positions from cells that are written as on paper, by their labels: (1, 3) or "(1,3)"."""
    if isinstance(answer, str):
        answer = re.findall(r"\(.*?\)", answer) or answer.split(",")
    names = [name for cell in as_list(answer) for name in as_list(_split(cell), "A cell", 2)]
    ends = _positions(names, problem)
    return list(zip(ends[::2], ends[1::2], strict=True))


def _split(answer: Any) -> Any:
    """Turn text such as "(1, 3)" into a list of names. Leave any other answer as it is."""
    if isinstance(answer, str) and "," in answer:
        return [name.strip() for name in answer.strip("()[] ").split(",")]
    return answer


def _positions(names: list[Any], problem: Problem) -> list[int]:
    """Turn the reader's names of cities into positions. The names should be labels.

    Positions, as `problem.cities` returns, are accepted too where they cannot be mistaken for labels.
    """
    names = [int(x) if isinstance(x, float) and x.is_integer() else x for x in names]
    are_labels = [str(x) in problem.labels for x in names]
    are_positions = all(isinstance(x, Integral) and 0 <= int(x) < problem.n for x in names)
    if all(are_labels) or not are_positions:
        return problem.cities(*names)
    names_every_city = len(set(names)) == problem.n
    has_numbered_labels = any(label.isdigit() for label in problem.labels)
    need(
        names_every_city or not has_numbered_labels,
        f"No city is labelled {names[are_labels.index(False)]}. That looks like a position, which "
        "counts from 0, as `problem.cities` returns. Give the labels, as the table shows them.",
    )
    return [int(x) for x in names]


def call(function: Any, *arguments: Any) -> Any:
    """Call the reader's function on copies, and turn its crash into advice."""
    need(callable(function), "Pass the function itself, with no brackets after its name.")
    shown = ", ".join(map(_brief, arguments))
    try:
        value = function(*(x if isinstance(x, Problem) else copy.deepcopy(x) for x in arguments))
    except Exception as error:
        raise Wrong(f"Given {shown}, it raised {type(error).__name__}: {error}") from None
    if value is ...:
        raise Unanswered
    need(value is not None, f"Given {shown}, it returned None. Is a `return` missing?")
    return value


def _brief(value: Any) -> str:
    text = repr(value.tolist() if isinstance(value, np.ndarray) else value)
    return text if len(text) <= 200 else text[:200] + "..."
