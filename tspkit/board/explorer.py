"""The explorer: any method on any costs, a step at a time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from tspkit.board.board import Board
from tspkit.board.opening import opening_state
from tspkit.board.stored import to_json
from tspkit.core.problem import Problem
from tspkit.core.steps import find_step
from tspkit.core.table import Table
from tspkit.files.bundled import examples
from tspkit.files.load import load, problem_from

UNNAMED = "this problem"


class Explorer(Board):
    """Watch `method` on a problem, a Table or a named example, edit its costs, or take over by hand.

    The method is branch and bound, or on a Table the Hungarian, unless one is named. `step` is where
    to start: a name, a (name, occurrence), or a position, of which -1 is the result. `circle` keeps
    the cities on one fixed circle. `options` go to that method on that problem, and a Table takes
    `maximize`. `problem` and `answer` always hold what is on show.
    """

    steps_that_matter: Sequence[Any] = ()  # On a slide, its host reads them from the cell.

    def __init__(
        self,
        problem: Any = "ranking-10",
        method: str | None = None,
        step: int | str | tuple[str, int] = 0,
        *,
        circle: bool = False,
        **options: Any,
    ) -> None:
        if isinstance(problem, Table):
            name, others, usual_method = problem.name or UNNAMED, {}, "hungarian"
        else:
            problem = problem_from(problem)
            name, others, usual_method = _name_on_the_menu(problem), _papers(), "branch-and-bound"
        method = usual_method if method is None else method
        opening = opening_state(name, problem, method, options, circle=bool(circle))
        if isinstance(step, str | tuple):
            step_name, occurrence = (step, 1) if isinstance(step, str) else step
            watch = self.watch_at(opening)
            step = find_step(watch.steps, step_name, occurrence) if watch.answer else 0
        super().__init__(replace(opening, step=self.as_step(int(step), opening)), others)

    def stops(self) -> list[int]:
        return self.watch.stops(self.index, self.steps_that_matter)

    def title(self) -> str:
        title = f"Method: {self.state.method}."
        if self.state.example != UNNAMED:
            title += f" Problem: {self.state.example}."
        return f"{title} Picture {self.index + 1} of {len(self.steps)}."

    def recipe(self) -> dict[str, Any]:
        return {"kind": "Explorer", "state": to_json(self.state.run_on_show())}


def _papers() -> dict[str, Callable[[], Problem]]:
    return {name: partial(load, name) for name in examples("papers")}


def _name_on_the_menu(problem: Problem) -> str:
    name = problem.name or UNNAMED
    if name in examples("papers") and problem.costs.tolist() != load(name).costs.tolist():
        return f"{name} (edited)"
    return name
