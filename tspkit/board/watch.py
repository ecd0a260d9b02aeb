"""Watching a method: its answer, its steps, and a frame for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tspkit.api.solve import assign, solve
from tspkit.board.controls import button
from tspkit.board.panes import panes
from tspkit.board.running import SECONDS, run_method, short_route
from tspkit.board.state import RESULT, State
from tspkit.board.ties import in_force
from tspkit.core.bounds import assignment_bound
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step, Tie, find_step
from tspkit.core.table import Table
from tspkit.core.text import number
from tspkit.drills.moves import token
from tspkit.views.parts import Look
from tspkit.views.sentences import alert, say, sentence
from tspkit.views.steps import on_costs
from tspkit.views.summaries import outcome
from tspkit.views.svg import plain, tag

MOST_CLICKS = 12  # Through a board whose cell does not say which steps matter.


def watch_of(state: State) -> "Watch":
    """Run the state's method on its problem, under its readings and ties."""
    sheet = state.sheet
    try:
        answer = run_method(
            sheet.problem,
            state.method,
            state.options,
            maximize=sheet.maximize,
            ties=in_force(state),
        )
    except (InputError, InfeasibleError, ModuleNotFoundError) as error:
        return Watch(sheet.problem, error, maximize=sheet.maximize)
    return Watch(sheet.problem, answer, maximize=sheet.maximize)


def with_result(answer: Result | Assignment) -> list[Step]:
    """A method's steps, ending on one that shows the answer on the original costs."""
    text = " ".join([f"The method ends with {outcome(answer)}.", *answer.notes])
    if isinstance(answer, Assignment):
        return [*answer.steps, on_costs(answer.source, answer.pairs, "Result", text)]
    if answer.tour and answer.problem.n <= 30:
        text += f" The route is {short_route(answer.problem, answer.tour)}."
    return [*answer.steps, on_costs(answer.problem, answer.arcs, "Result", text)]


class Watch:
    """One traced run. If it ended in an error, `answer` is None and `trouble` says why."""

    def __init__(
        self,
        source: Problem | Table,
        end: Result | Assignment | Exception,
        *,
        maximize: bool = False,
    ) -> None:
        self.answer: Result | Assignment | None = None
        self.trouble = ""
        self.lacks_a_library = isinstance(end, ModuleNotFoundError)  # As it may in a web page.
        self.refused = self.lacks_a_library or isinstance(end, InputError)  # It did not even start.
        if isinstance(end, Exception):
            self.trouble = str(end)
            self.steps = [on_costs(source, (), "No steps", "Change a cost or the method.")]
        else:
            self.answer = end
            self.steps = with_result(end)
        try:
            self.truth = _yardstick(source, self.answer, maximize=maximize)
        except InfeasibleError as error:
            self.truth, self.trouble = "", str(error)
        self.goes_to = _steps_of_subsets(self.steps)

    def index_of(self, step: int) -> int:
        """The position of a state's step in this run, which may be shorter than the last one."""
        last = len(self.steps) - 1
        return last if step == RESULT else max(0, min(step, last))

    def stops(self, start: int, named: Sequence[Any] = ()) -> list[int]:
        """Where a presenter's clicks lead: to those of the `named` steps that this run has.

        With none, they lead through the first steps from `start`, and then to the result.
        """
        positions = [self.position_of(name) for name in named]
        found = [position for position in positions if position is not None]
        end = len(self.steps) - 1
        return found or [*range(start, min(end, start + MOST_CLICKS)), end]

    def position_of(self, name: Any) -> int | None:
        """Find a step by its name, or by a (name, occurrence). After an edit the run may lack it."""
        try:
            if isinstance(name, str):
                return find_step(self.steps, name)
            return find_step(self.steps, *name)
        except (InputError, TypeError):
            return None

    def ties_at(self, index: int) -> dict[int, Tie]:
        """The ties that are shown at a step, by their positions in the run."""
        ties = self.answer.ties if self.answer else []
        return {k: tie for k, tie in enumerate(ties) if self.index_of(tie.step) == index}

    def choices(self, index: int) -> dict[str, tuple[int, int]]:
        """The tie and the option that each button, cell or loop of a step stands for, by token."""
        choices = {}
        for k, tie in self.ties_at(index).items():
            for option, value in enumerate(tie.values):
                choices[f"tie:{k},{option}"] = k, option
                if isinstance(value, tuple):  # The option is a cell.
                    choices[token(value)] = k, option
                elif isinstance(value, list):  # The option is a subtour.
                    choices[f"loop:{value[0]}"] = k, option
        return choices

    def frame(self, index: int, *, circle: bool = False, live: bool = True) -> dict[str, Any]:
        """Unless the board is `live`, a tie is only told, and cannot be taken another way."""
        step, ties = self.steps[index], self.ties_at(index)
        choices = self.choices(index) if live else {}
        tied_values = [value for tie in ties.values() for value in tie.values]
        look = Look(
            circle=circle,
            before=self._before(index),
            live={*choices, *self.goes_to},
            offered=[value for value in tied_values if live and isinstance(value, tuple)],
        )
        about_ties = [_tie(k, tie, live=live) for k, tie in ties.items()]
        is_last = index == len(self.steps) - 1
        return {
            "words": alert(self.trouble) + sentence(step) + "".join(about_ties),
            "panes": panes(step, look),
            "bound": "" if step.bound is None else f"Bound {number(step.bound)}. ",
            "truth": self.truth if live or is_last else "",  # A room should not see it early.
            "picks": list(choices),
        }

    def _before(self, index: int) -> Step | None:
        """The step against which this one's changes stand out."""
        if not 0 < index < len(self.steps) - 1:
            return None
        before = self.steps[index - 1]
        if _shows_the_costs(self.steps[index]) and not _shows_the_costs(before):
            return replace(before, tableau=None)  # Or every cell would stand out.
        return before


def _yardstick(
    source: Problem | Table, answer: Result | Assignment | None, *, maximize: bool
) -> str:
    """What the answer is to be measured against."""
    if isinstance(source, Table) or maximize:
        return f"True optimum: {number(assign(source, maximize=maximize).cost)}."
    if not isinstance(answer, Result) or answer.status != "optimal":
        answer = solve(source, time_limit=SECONDS, progress=False)
    optimum = number(answer.length) if answer.status == "optimal" else "not found in time"
    return f"Assignment bound: {number(assignment_bound(source))}. True optimum: {optimum}."


def _steps_of_subsets(steps: list[Step]) -> dict[str, int]:
    """The step that a click on each subset leads to: where it is opened, or else where it is made."""
    goes_to: dict[str, int] = {}
    for k, step in enumerate(steps):
        if step.node:
            goes_to.setdefault(f"node:{step.node}", k)
    known = 0  # A tree only grows, and at its end.
    for k, step in enumerate(steps):
        for node in step.tree[known:]:
            goes_to.setdefault(f"node:{node.name}", k)
        known = max(known, len(step.tree))
    return goes_to


def _tie(position: int, tie: Tie, *, live: bool) -> str:
    if not live:
        return say(f"A tie. {tie.question} We take {tie.options[tie.taken]}.", "tb-tie")
    buttons = [
        button(name, "pick", f"tie:{position},{option}", pressed=option == tie.taken)
        for option, name in enumerate(tie.options)
    ]
    return tag("p", plain(f"A tie. {tie.question} "), *buttons, class_="tb-tie")


def _shows_the_costs(step: Step) -> bool:
    tableau, problem = step.tableau, step.problem
    return bool(tableau and problem and np.array_equal(tableau.cells, problem.costs))
