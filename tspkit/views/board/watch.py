"""Watching a method: its answer, its steps, and a frame for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tspkit.api.solve import assign, solve
from tspkit.api.table import TOUR_METHODS
from tspkit.core.bounds import assignment_bound
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step, Tie, find_step
from tspkit.core.table import Table
from tspkit.core.text import number
from tspkit.drills.moves import token
from tspkit.views.board.controls import button
from tspkit.views.board.panes import Look, panes
from tspkit.views.sentences import alert, say, sentence
from tspkit.views.steps import on_costs
from tspkit.views.summaries import outcome
from tspkit.views.svg import plain, tag

SECONDS = 3.0  # For one solve, so that a hard edit never freezes the page.
MOST_CLICKS = 12  # Through a board whose cell does not say which steps matter.


def walk_through(
    problem: Problem | Table, method: str, **options: Any
) -> tuple[Result | Assignment, list[Step]]:
    if method in TOUR_METHODS and isinstance(problem, Problem):
        result = solve(problem, method, SECONDS, trace=True, progress=False, **options)
        return result, with_result(result)
    assignment = assign(problem, method, trace=True, **options)
    return assignment, with_result(assignment)


def with_result(answer: Result | Assignment) -> list[Step]:
    """A method's steps, ending on one that shows the answer on the original costs."""
    arcs = answer.arcs if isinstance(answer, Result) else answer.pairs
    text = " ".join([f"The method ends with {outcome(answer)}.", *answer.notes])
    if isinstance(answer, Result) and answer.tour and answer.problem.n <= 30:
        text += f" The route is {answer.route}."
    source = answer.problem if isinstance(answer, Result) else answer.source
    return [*answer.steps, on_costs(source, arcs, "Result", text)]


def yardstick(source: Problem | Table, answer: Result | Assignment | None, maximize: bool) -> str:
    """What the answer is to be measured against."""
    if isinstance(source, Table) or maximize:
        return f"True optimum: {number(assign(source, maximize=maximize).cost)}."
    if not isinstance(answer, Result) or answer.status != "optimal":
        answer = solve(source, time_limit=SECONDS, progress=False)
    optimum = number(answer.length) if answer.status == "optimal" else "not found in time"
    return f"Assignment bound: {number(assignment_bound(source))}. True optimum: {optimum}."


class Watch:
    """One run. If it could not be made, `answer` is None and `trouble` says why.

    In place of a method's name it takes a traced answer, which is then not worked out again.
    """

    def __init__(
        self, problem: Problem | Table, method: str | Result | Assignment, **options: Any
    ) -> None:
        self.answer: Result | Assignment | None = None
        self.trouble = self.truth = ""
        try:
            self.answer, self.steps = (
                walk_through(problem, method, **options)
                if isinstance(method, str)
                else (method, with_result(method))
            )
        except (InputError, InfeasibleError) as error:
            self.trouble = str(error)
            self.steps = [on_costs(problem, (), "No steps", "Change a cost or the method.")]
        try:
            self.truth = yardstick(problem, self.answer, options.get("maximize", False))
        except InfeasibleError as error:
            self.trouble = str(error)
        # A subset is shown where it is opened or, if it never is, where it is made.
        self.goes_to = {
            f"node:{x.node}": k for k, x in reversed(list(enumerate(self.steps))) if x.node
        }
        known = 0
        for k, step in enumerate(self.steps):
            for node in step.tree[known:]:
                self.goes_to.setdefault(f"node:{node.name}", k)
            known = max(known, len(step.tree))

    def stops(self, start: int, named: Sequence[Any] = ()) -> list[int]:
        """Where a presenter's clicks lead: to the steps `named` in the cell's metadata, if any are."""
        end = len(self.steps) - 1
        found = [find_step(self.steps, *([x] if isinstance(x, str) else x)) for x in named]
        return found or [*range(start, min(end, start + MOST_CLICKS)), end]

    def ties_at(self, index: int) -> list[tuple[int, Tie]]:
        ties: Sequence[Tie] = self.answer.ties if self.answer else ()
        return [
            (k, tie) for k, tie in enumerate(ties) if min(tie.step, len(self.steps) - 1) == index
        ]

    def choices(self, index: int) -> dict[str, tuple[int, int]]:
        """The tie and the option that each button, cell or loop of a step stands for."""
        found = {}
        for k, tie in self.ties_at(index):
            for option, value in enumerate(tie.values):
                found[f"tie:{k},{option}"] = k, option
                if isinstance(value, tuple | list):
                    found[token(value) if isinstance(value, tuple) else f"loop:{value[0]}"] = (
                        k,
                        option,
                    )
        return found

    def retied(self, index: int, picks: list[str]) -> list[int]:
        """The ties to take, if one of these tokens is a choice at this step."""
        for pick, (k, option) in self.choices(index).items():
            if pick in picks and self.answer:
                return [tie.taken for tie in self.answer.ties[:k]] + [option]
        return []

    def timeline(self, index: int) -> dict[str, Any]:
        return {"index": index, "count": len(self.steps), "goesTo": self.goes_to}

    def frame(self, index: int, circle: bool, live: bool = True) -> dict[str, Any]:
        """Without a `live` kernel, a tie is told and cannot be taken another way."""
        step, words = self.steps[index], []
        choices = self.choices(index) if live else {}
        for k, tie in self.ties_at(index):
            if live:
                chips = (
                    button(
                        name,
                        "pick",
                        f"tie:{k},{option}",
                        aria_pressed=str(option == tie.taken).lower(),
                    )
                    for option, name in enumerate(tie.options)
                )
                words.append(tag("p", plain(f"A tie. {tie.question} "), *chips, class_="tb-tie"))
            else:
                words.append(
                    say(f"A tie. {tie.question} We take {tie.options[tie.taken]}.", "tb-tie")
                )
        offered = [
            x for _, tie in self.ties_at(index) for x in tie.values if live and isinstance(x, tuple)
        ]
        before = self.steps[index - 1] if 0 < index < len(self.steps) - 1 else None
        if before and _on_the_costs(step) and not _on_the_costs(before):
            before = replace(before, tableau=None)  # Else every cell would stand out.
        # A room should not see the optimum early.
        truth = self.truth * (live or index == len(self.steps) - 1)
        look = Look(circle, before, {*choices, *self.goes_to}, offered)
        return {
            "words": alert(self.trouble) + sentence(step) + "".join(words),
            "panes": panes(step, look),
            "status": ("" if step.bound is None else f"Bound {number(step.bound)}. ") + truth,
            "picks": list(choices),
        }


def _on_the_costs(step: Step) -> bool:
    tableau, problem = step.tableau, step.problem
    return bool(tableau and problem and np.array_equal(tableau.cells, problem.costs))
