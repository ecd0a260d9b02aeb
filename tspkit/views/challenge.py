"""Beat the method: edit costs until it misses the optimum, whatever its ties and readings."""

from functools import partial
from typing import Any

import numpy as np

from tspkit.api.solve import assign, solve
from tspkit.api.table import METHODS, TOUR_METHODS
from tspkit.audit.examination import examine
from tspkit.audit.trials import judge, reaches
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.run import Goal
from tspkit.core.text import number
from tspkit.files.load import problem_from
from tspkit.views.board.panes import TREE, Look, cities
from tspkit.views.board.watch import SECONDS
from tspkit.views.board.widget import Board
from tspkit.views.picture import Picture
from tspkit.views.sentences import alert, say
from tspkit.views.steps import on_costs, still

HEURISTICS = [name for name, method in METHODS.items() if not method.exact]
MOST_CITIES = 12


def easy_problem(n: int) -> Problem:
    """A cheap ring among dear arcs, which no method misses."""
    costs = np.random.default_rng(n).integers(5, 10, (n, n))
    costs[np.arange(n), np.roll(np.arange(n), -1)] = 2
    return Problem(costs, name=f"{n} cities")


class Challenge(Board):
    """Edit the costs of `problem` to refute a heuristic. `beaten` lists those refuted so far."""

    methods = tuple(HEURISTICS)

    def __init__(self, method: str = "nearest-neighbour", problem: Any = None) -> None:
        if method not in HEURISTICS:
            raise InputError(f"{method!r} is no heuristic. Choose from {', '.join(HEURISTICS)}.")
        starts: dict[str, Any] = {f"{n} cities": partial(easy_problem, n) for n in (4, 5, 6)}
        if problem is not None:
            _check_size(given := problem_from(problem))
            starts = {"yours": lambda: given} | starts
        self.beaten: list[str] = []
        self.verdict = ""
        super().__init__(starts, method, "edit")
        self.refresh()

    def findings(self) -> tuple[str, str]:
        goal: Goal = "tour" if self.method in TOUR_METHODS else "assignment"
        try:
            _check_size(self.problem)
            best = solve(self.problem, progress=False) if goal == "tour" else assign(self.problem)
            self.verdict = self._verdict(goal, judge(best, self.problem, goal).cost)
        except (InputError, InfeasibleError) as error:
            self.verdict = str(error)
            return alert(self.verdict), say("")
        step = on_costs(self.problem, getattr(best, "arcs", None) or getattr(best, "pairs", ()))
        side = say(f"The best {goal}", "tb-truth") + cities(
            step, Look(self.circle), (TREE / 1.2, 260)
        )
        tally = f"Refuted so far: {', '.join(self.beaten) or 'none'}."
        return say(self.verdict) + say(tally, "tb-truth"), side

    def _verdict(self, goal: Goal, least: float) -> str:
        if reaches(judge(self.answer, self.problem, goal).cost, least):
            return f"{self.method} finds the best {goal}. Change some costs to mislead it."
        verdict = examine(self.method, self.problem, goal=goal, time_limit=SECONDS)
        if verdict.saved:
            return (
                f"Nearly. This run misses, but {verdict.saved:,} of {len(verdict.ways):,} runs with "
                f"other ties or readings reach {number(least)}. Close that way out."
            )
        if verdict.refuted and self.method not in self.beaten:
            self.beaten.append(self.method)
        return repr(verdict)

    def title(self) -> str:
        return "Beat the method"

    def picture(self) -> Picture:
        return still(
            on_costs(self.problem, self.steps[-1].arcs, "Verdict", self.verdict), self.title()
        )


def _check_size(problem: Problem) -> None:
    if not 2 <= problem.n <= MOST_CITIES:
        raise InputError(f"A challenge has 2 to {MOST_CITIES} cities, not {problem.n}.")
