"""One run of a method: its costs, its time limit, its steps, and the best answer so far."""

import math
import time
from collections.abc import Callable, Generator, Iterable, Sequence
from copy import copy
from dataclasses import fields, replace
from functools import cached_property
from itertools import takewhile
from typing import Any, Concatenate, Literal, ParamSpec, TypeVar

import numpy as np

from tspkit.core.costs import Arc, Matrix, is_integral
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.names import IN_A_SENTENCE, short_names
from tspkit.core.problem import Problem
from tspkit.core.steps import Step, Tableau, Tie
from tspkit.core.table import Table, as_source
from tspkit.core.text import route
from tspkit.core.tours import from_first_city, total_cost, tour_arcs, tour_length

T = TypeVar("T")
P = ParamSpec("P")
Steps = Generator[Step, None, T]  # Yields steps while `run.trace` is on, and returns a T.
Goal = Literal["tour", "assignment"]

MAX_STEPS = 1_000
STEPS_CUT_SHORT = "Only the first"  # How the note begins, if a trace passes its limit.
MAX_STEP_CELLS = 20_000_000  # All the matrices of one trace together.
STEPS_ALWAYS_KEPT = 20  # A trace may have this many steps, however large its matrices are.
FLOAT_ERROR = 1e-14  # A sum of fractional costs may be wrong by this share of its size.
NEGLIGIBLE_SHARE = 1e-3  # This share of the smallest cost is too little to matter in a proof.
STEP_FIELDS = {field.name for field in fields(Step)}


class Stop(Exception):
    """A limit was reached. The run keeps what it has, and the message becomes a note."""


class Run:
    """A method is a generator `method(run, **options)` that leaves its answer on the run.

    It reports tours with `offer`, true bounds with `raise_bound`, and an assignment or a dead end
    in `arcs`. It says what it has done with `tell`, and calls `tick` in every long loop.
    """

    def __init__(
        self,
        source: Problem | Table | Matrix,
        *,
        trace: bool = False,
        time_limit: float | None = None,
        ties: Sequence[int] = (),
        maximize: bool = False,
        goal: Goal = "tour",
    ) -> None:
        source = as_source(source)
        self.problem = source if isinstance(source, Problem) else None
        self.table = source if isinstance(source, Table) else None
        self.costs = source.costs
        self._labels = source.rows, source.columns
        self.n = len(self.costs)
        self.trace = trace
        self.maximize, self.goal = maximize, goal
        self.started = time.monotonic()
        self.deadline = math.inf if time_limit is None else self.started + time_limit
        self.watcher: Callable[[Run], None] | None = None
        self.tour: list[int] | None = None
        self.length = math.inf
        self.ceiling = math.inf  # A bound this high leaves no room for a better tour.
        self.bound = -math.inf
        self.arcs: list[Arc] = []
        self.steps: list[Step] = []
        self.ties: list[Tie] = []
        self.notes: list[str] = []
        self.details: dict[str, Any] = {}
        self._wanted_ties = ties

    def follow(self, steps: Steps[T]) -> T:
        """Run a method to its end, keeping its steps."""
        cells_per_step = max(self.costs.shape) ** 2  # Each step keeps a copy of its matrix.
        steps_that_fit = max(STEPS_ALWAYS_KEPT, MAX_STEP_CELLS // cells_per_step)
        most = min(MAX_STEPS, steps_that_fit)
        while True:
            try:
                step = next(steps)
            except StopIteration as end:
                return end.value
            if len(self.steps) < most:
                self.steps.append(replace(step, problem=self.problem, table=self.table))
            elif self.trace:
                self.trace = False
                self.notes.append(f"{STEPS_CUT_SHORT} {most:,} steps were kept.")

    def tell(
        self,
        narrator: Callable[Concatenate["Run", P], Step | Iterable[Step]],
        *facts: P.args,
        **more: P.kwargs,
    ) -> Iterable[Step]:
        """The steps that a narrator makes of these facts. It is called only when tracing."""
        if not self.trace:
            return ()
        told = narrator(self, *facts, **more)
        if isinstance(told, Step):
            return [told]
        return takewhile(lambda _: self.trace, told)  # A long trace is switched off part-way.

    def tick(self) -> None:
        """Let the watcher report progress, and stop the run if its time is up."""
        if self.watcher:
            self.watcher(self)
        if time.monotonic() >= self.deadline:
            raise Stop("Stopped at the time limit.")

    @cached_property
    def rows(self) -> list[str]:
        """The rows' labels, as the steps' sentences give them."""
        return short_names(self._labels[0], IN_A_SENTENCE)

    @cached_property
    def columns(self) -> list[str]:
        return short_names(self._labels[1], IN_A_SENTENCE)

    @cached_property
    def integral(self) -> bool:
        return is_integral(self.costs)

    @cached_property
    def symmetric(self) -> bool:
        return self.problem is not None and self.problem.symmetric

    @cached_property
    def negligible(self) -> float:
        """The most that a proof on fractional costs may overlook, however long the tours are.

        It is a thousandth of the smallest cost other than zero, or of 1 if that cost is below 1.
        """
        smallest = float(np.abs(self.costs[self.costs != 0]).min(initial=math.inf))
        return NEGLIGIBLE_SHARE * max(1.0, smallest)

    def offer(self, tour: Sequence[int]) -> bool:
        """Keep a tour if it is the shortest so far, and return whether it was kept."""
        length = tour_length(self.costs, tour)
        if length >= self.length:
            return False
        self.tour, self.length = from_first_city(tour), length
        self.ceiling = length - self._rounding_error(length)
        return True

    def _rounding_error(self, length: float) -> float:
        """Return how far a bound may fall short of a tour's length, and still prove the tour."""
        if self.integral:
            return 0
        error = FLOAT_ERROR * abs(length)
        if error < NEGLIGIBLE_SHARE:  # `negligible` is never this small, so we need not find it.
            return error
        return min(error, self.negligible)

    def raise_bound(self, bound: float) -> None:
        """Record that no tour is shorter than this, unless it is the one in hand."""
        self.bound = max(self.bound, min(bound, self.length))

    @property
    def proved(self) -> bool:
        return self.tour is not None and self.bound >= self.ceiling

    def exhausted(self) -> None:
        """Every tour has been seen or ruled out, so the best one is optimal."""
        if self.tour is None:
            raise InfeasibleError("No tour exists: every round would need a forbidden arc.")
        self.bound = self.length

    def capped(self, note: str) -> None:
        """Say, once, that one of our limits kept a paper's cases from being followed."""
        self.details["capped"] = True
        if note not in self.notes:
            self.notes.append(note)

    def real(self, arcs: Iterable[Arc]) -> list[Arc]:
        """The arcs that are in no dummy row or column."""
        rows, columns = self.costs.shape
        return [(i, j) for i, j in arcs if i < rows and j < columns]

    def choose(self, question: str, options: Sequence[T], name: Callable[[T], str] = str) -> T:
        """Break a tie that a paper leaves open: the first option, unless the reader says."""
        if len(options) == 1:
            return options[0]
        count = len(self.ties)
        taken = self._wanted_ties[count] if count < len(self._wanted_ties) else 0
        if taken >= len(options):
            raise InputError(f"ties[{count}] is {taken}, but that tie has {len(options)} options.")
        names = tuple(map(name, options))
        self.ties.append(Tie(question, names, taken, len(self.steps), tuple(options)))
        return options[taken]

    def tableau(self, cells: Matrix, **marks: Any) -> Tableau:
        """A snapshot of a working matrix and its marks."""
        rows = [self.row(i) for i in range(cells.shape[0])]
        columns = [self.column(j) for j in range(cells.shape[1])]
        # The method goes on changing its lists and sets, so the snapshot needs its own.
        copies = {name: copy(mark) for name, mark in marks.items()}
        return Tableau(np.array(cells), rows, columns, **copies)

    def step(self, name: str, text: str, cells: Matrix, **marks: Any) -> Step:
        """A step on a snapshot of `cells`. `marks` are fields of the Tableau, or of the Step.

        Unless `arcs` are given, they are the assigned cells.
        """
        for_step = {key: mark for key, mark in marks.items() if key in STEP_FIELDS}
        for_tableau = {key: mark for key, mark in marks.items() if key not in STEP_FIELDS}
        assigned = for_tableau.get("assigned", ())
        for_step["arcs"] = list(for_step.get("arcs", assigned))
        return Step(name, text, self.tableau(cells, **for_tableau), **for_step)

    def tour_step(self, name: str, text: str, **marks: Any) -> Step:
        """A step that shows the best tour so far on the original costs."""
        arcs = tour_arcs(self.tour or [])
        bound = self.bound if self.bound > -math.inf else None
        return self.step(name, text, self.costs, assigned=arcs, bound=bound, **marks)

    def cost(self, arcs: Iterable[Arc]) -> float:
        return total_cost(self.costs, arcs)

    def row(self, i: int) -> str:
        """A row's label; dummy rows are d1, d2 and so on."""
        return self.rows[i] if i < len(self.rows) else f"d{i - len(self.rows) + 1}"

    def column(self, j: int) -> str:
        return self.columns[j] if j < len(self.columns) else f"d{j - len(self.columns) + 1}"

    def line(self, kind: str, k: int) -> str:
        """Such as "row 3" or "column B"."""
        return f"{kind} {self.row(k) if kind == 'row' else self.column(k)}"

    def cell(self, arc: Arc) -> str:
        """A cell as the papers write it: (10,2)."""
        return f"({self.row(arc[0])},{self.column(arc[1])})"

    def route(self, cities: Sequence[int]) -> str:
        return route(self.rows, cities)
