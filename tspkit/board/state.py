"""Everything about a board, as one value that is never changed. An action makes a new one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from tspkit.core.costs import Arc
from tspkit.core.problem import Problem
from tspkit.core.table import Table

MODES = {"watch": "Watch", "edit": "Edit costs", "turn": "Your turn"}
RESULT = -1  # As a step, it stays the last one however the run changes.


class TieChoice(NamedTuple):
    """At the tie with this `position` in the run, the reader wants the option of this `name`."""

    position: int
    name: str


class BadEntry(NamedTuple):
    typed: str
    fault: str


class Note(NamedTuple):
    """A fault, and the token of the place at which it is explained."""

    at: str
    text: str


@dataclass(frozen=True)
class Moves:
    """The reader's own working, from step `start` of the run whose fingerprint is `run`.

    Each answer is the tokens that were clicked, or the one text that was typed. `chosen` is the
    answer in hand, which is None until its first click.
    """

    run: str
    start: int
    answers: tuple[tuple[str, ...], ...] = ()
    chosen: tuple[str, ...] | None = None


@dataclass(frozen=True)
class Attempt:
    """What the reader has chosen and done with one method, on one problem."""

    readings: Mapping[str, Any] = field(default_factory=dict)
    ties: tuple[TieChoice, ...] = ()
    moves: Moves | None = None


@dataclass(frozen=True)
class Sheet:
    """One problem of the menu, with its edits and with an attempt for each method that was tried."""

    original: Any  # A Problem or a Table, and so is the next.
    problem: Any
    symmetric: bool = False  # Whether an edit changes the way back too.
    maximize: bool = False
    bad_entries: Mapping[Arc, BadEntry] = field(default_factory=dict)
    attempts: Mapping[str, Attempt] = field(default_factory=dict)
    arc: Arc | None = field(default=None, compare=False)  # The last that was edited or chosen.

    @staticmethod
    def of(source: Problem | Table) -> "Sheet":
        """A matrix of zeros is symmetric only because it has yet to be filled in."""
        is_blank = not source.costs[source.costs < math.inf].any()
        symmetric = isinstance(source, Problem) and source.symmetric and not is_blank
        return Sheet(source, source, symmetric=symmetric)

    @property
    def is_table(self) -> bool:
        return isinstance(self.problem, Table)

    @property
    def size(self) -> int:
        return int(max(self.problem.costs.shape))

    def with_problem(self, problem: Problem | Table) -> "Sheet":
        """If the cities are others, what was said of particular cells no longer holds."""
        if same_names(problem, self.problem):
            return replace(self, problem=problem)
        return replace(self, problem=problem, bad_entries={}, arc=None)


@dataclass(frozen=True)
class State:
    # The work. Undo goes back to the state before the last change to any of these.
    sheets: Mapping[str, Sheet]  # Those examples that have been opened, by name.
    example: str
    method: str
    circle: bool = False
    record: float | None = None  # The shortest tour that was built by hand.
    refuted: tuple[str, ...] = ()  # The methods that were beaten in a challenge.

    # Where the reader is looking.
    mode: str = field(default="watch", compare=False)
    step: int = field(default=0, compare=False)
    saving_to: str | None = field(default=None, compare=False)  # While the panel is open.

    # What the board has to say about the last action.
    said: str = field(default="", compare=False)
    warning: str = field(default="", compare=False)
    note: Note | None = field(default=None, compare=False)
    file_in_the_way: bool = field(default=False, compare=False)

    @property
    def sheet(self) -> Sheet:
        return self.sheets[self.example]

    @property
    def attempt(self) -> Attempt:
        return self.sheet.attempts.get(self.method, Attempt())

    @property
    def options(self) -> dict[str, Any]:
        """The options to run the method with.

        An option such as `order` or `shifts` refers to rows by position. So once the cities have
        changed, only the options that are words or booleans are passed on.
        """
        options = dict(self.attempt.readings)
        if not same_names(self.sheet.problem, self.sheet.original):
            options = {name: each for name, each in options.items() if isinstance(each, str | bool)}
        return options

    def with_sheet(self, sheet: Sheet, **changes: Any) -> "State":
        return replace(self, sheets={**self.sheets, self.example: sheet}, **changes)

    def with_attempt(self, **changes: Any) -> "State":
        attempts = {**self.sheet.attempts, self.method: replace(self.attempt, **changes)}
        attempts = {method: each for method, each in attempts.items() if each != Attempt()}
        return self.with_sheet(replace(self.sheet, attempts=attempts))

    def run_on_show(self) -> "State":
        """Only the problem as it now stands, and the method as it now runs. The reader's moves go."""
        attempts = {self.method: Attempt(self.options, self.attempt.ties)}
        sheet = replace(
            Sheet.of(self.sheet.problem), maximize=self.sheet.maximize, attempts=attempts
        )
        return State(
            {self.example: sheet},
            self.example,
            self.method,
            circle=self.circle,
            mode=self.mode,
            step=self.step,
        )

    def silent(self) -> "State":
        """The same, without what was said about the last action."""
        return replace(self, said="", warning="", note=None, file_in_the_way=False)


def same_names(one: Problem | Table, other: Problem | Table) -> bool:
    return (one.rows, one.columns) == (other.rows, other.columns)
