"""The explorer: any method on any costs, a step at a time."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from IPython import get_ipython

from tspkit.api.table import ASSIGNMENT_METHODS
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.steps import find_step
from tspkit.core.table import Table
from tspkit.files.bundled import examples
from tspkit.files.load import load, problem_from
from tspkit.views.board.widget import Board


class Explorer(Board):
    """Watch `method` on a problem, a Table or a named example, edit its costs, or take over by hand.

    The method is branch and bound, or on a Table the Hungarian, unless one is named. `step` is where
    to start: a name, a (name, occurrence), or a position, of which -1 is the result. `circle` keeps
    the cities on one fixed circle. `options` go to that method on that problem, and a Table takes
    `maximize`. `problem` and `answer` always hold what is on show.
    """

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
            self.methods, method = tuple(ASSIGNMENT_METHODS), method or "hungarian"
            super().__init__({problem.name or "yours": lambda: problem}, method, "watch", **options)
            self.perform("maximize", bool(options.get("maximize")), None)
        else:
            menu = _with_the_papers(problem_from(problem))
            super().__init__(
                menu, "branch-and-bound" if method is None else method, "watch", **options
            )
        self.circle, self._named = circle, _steps_that_matter()
        if isinstance(step, str | tuple):
            name, occurrence = (step, 1) if isinstance(step, str) else step
            step = find_step(self.steps, name, occurrence) if self.answer else 0
        self.go(int(step))

    def stops(self) -> list[int]:
        try:
            return self.watch.stops(self.index, self._named)
        except InputError:  # After an edit, the run may lack a step that is named.
            return self.watch.stops(self.index)

    def title(self) -> str:
        return (
            f"Explorer: {self.method} on {self.example}, step {self.index + 1} of {len(self.steps)}"
        )

    def replay(self) -> str:
        problem = self.problem
        recipe = (
            {"rows": problem.rows, "columns": problem.columns}
            if isinstance(problem, Table)
            else {"labels": problem.labels, "coordinates": problem.coordinates}
        ) | {
            "costs": problem.costs,
            "method": self.method,
            "step": self.index,
            "circle": self.circle,
            "options": self.options | {"ties": self.ties},
        }
        return json.dumps(recipe, default=lambda x: np.array(x).tolist()) if self.size <= 60 else ""


def _steps_that_matter() -> list[Any]:
    """JupyterLab sends a cell's metadata with its code."""
    kernel = getattr(get_ipython(), "kernel", None)
    request: Any = getattr(kernel, "get_parent", dict)()
    metadata = request.get("metadata", {})
    return list(metadata.get("tspkit", {}).get("steps", ()))


def _with_the_papers(given: Problem) -> dict[str, Callable[[], Problem]]:
    name, papers = given.name or "yours", examples("papers")
    if name in papers and given.costs.tolist() != load(name).costs.tolist():
        name += " (edited)"
    return {name: lambda: given} | {
        other: partial(load, other) for other in papers if other != name
    }
