"""What a lecturer asks for: the method, and the kind of problem."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tspkit.api.solve import assign, solve
from tspkit.api.table import ASSIGNMENT_METHODS, METHODS, TOUR_METHODS
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.table import Table

# Every method can be set, but for those that are meant for a computer alone.
PENCIL_METHODS = [name for name, method in METHODS.items() if method.by_hand]
MOST_STUDENTS = 500


@dataclass(frozen=True, kw_only=True)
class Brief:
    """The fields are the options of `tspkit worksheet`."""

    method: str = "hungarian"
    size: int = 5
    features: Sequence[str] = ()
    problems: int = 3
    seed: int = 0
    symmetric: bool = False
    jobs: int | None = None
    maximize: bool = False
    forbidden: int = 0
    equal_work: bool = False
    rounds: int | None = None  # How much work, if the lecturer has said.

    def __post_init__(self) -> None:
        check_name("method", self.method, PENCIL_METHODS)
        check_range("size", self.size, 4, 10)
        check_range("problems", self.problems, 1, 20)
        check_range("seed", self.seed, 0, 2**63)
        check_range("forbidden", self.forbidden, 0, self.size)
        check_range("equal-work", self.rounds or 0, 0, 80)
        if self.jobs is not None:
            check_range("jobs", self.jobs, 3, 10)
        if self.of_jobs and self.method not in ASSIGNMENT_METHODS:
            raise InputError(
                f"--jobs and --maximize are for workers and jobs, and {self.method} finds tours. "
                f"Choose from {', '.join(ASSIGNMENT_METHODS)}."
            )
        if self.of_jobs and self.symmetric:
            raise InputError(
                "--symmetric is for cities, so it does not go with --jobs or --maximize."
            )

    @property
    def of_jobs(self) -> bool:
        """Whether the problems are tables of workers and jobs, and not of cities."""
        return self.jobs is not None or self.maximize


def check_name(what: str, name: str, known: Any) -> None:
    if name not in known:
        raise InputError(f"Unknown {what} {name!r}. Choose from {', '.join(known)}.")


def check_range(option: str, value: int, least: int, most: int) -> None:
    if not least <= value <= most:
        raise InputError(f"--{option} must be from {least} to {most}, not {value}.")


def finds_tours(method: str, source: Problem | Table) -> bool:
    return method in TOUR_METHODS and isinstance(source, Problem)


def worked(
    source: Problem | Table, method: str, *, maximize: bool, trace: bool = True
) -> Result | Assignment:
    """The method's own answer, with its default readings and ties."""
    if finds_tours(method, source):
        return solve(source, method, trace=trace)
    return assign(source, method, maximize=maximize, trace=trace)
