"""Beat the method: edit costs until it misses the optimum, whatever its ties and readings."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from tspkit.api.solve import assign, solve
from tspkit.api.table import METHODS, TOUR_METHODS
from tspkit.audit.examination import examine
from tspkit.audit.families import outside_scope
from tspkit.audit.trials import judge, reaches
from tspkit.board.board import Board
from tspkit.board.opening import opening_state
from tspkit.board.panes import SIDE, cities
from tspkit.board.running import SECONDS
from tspkit.board.state import State
from tspkit.board.still import still
from tspkit.board.stored import source_fields
from tspkit.board.watch import Watch
from tspkit.core.costs import Arc
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Result
from tspkit.core.run import Goal
from tspkit.core.text import number
from tspkit.files.load import problem_from
from tspkit.views.parts import Look, parts_of
from tspkit.views.picture import Picture
from tspkit.views.sentences import alert, say
from tspkit.views.steps import on_costs

HEURISTICS = [name for name, method in METHODS.items() if not method.exact]
MOST_CITIES = 12


class Ruling(NamedTuple):
    words: str
    best_arcs: list[Arc] | None = None  # None if the problem could not be judged.
    refutes: bool = False


def easy_problem(n: int) -> Problem:
    """A cheap ring among dear arcs, which no method misses."""
    costs = np.random.default_rng(n).integers(5, 10, (n, n))
    costs[np.arange(n), np.roll(np.arange(n), -1)] = 2
    return Problem(costs, name=f"{n} cities")


class Challenge(Board):
    """Edit the costs of `problem` to refute a heuristic. `beaten` lists those refuted so far."""

    def __init__(self, method: str = "nearest-neighbour", problem: Any = None) -> None:
        if method not in HEURISTICS:
            raise InputError(f"{method!r} is no heuristic. Choose from {', '.join(HEURISTICS)}.")
        starts = {f"{n} cities": partial(easy_problem, n) for n in (4, 5, 6)}
        if problem is None:
            name, first = "4 cities", easy_problem(4)
        else:
            name, first = "this problem", problem_from(problem)
        _check_size(first)
        super().__init__(opening_state(name, first, method, {}, mode="edit"), starts)

    @property
    def beaten(self) -> list[str]:
        return list(self.state.refuted)

    @property
    def verdict(self) -> str:
        return self._ruling(self.state).words

    def _ruling(self, state: State) -> Ruling:
        return _ruling(state.sheet.problem, state.method, self.watch_at(state))

    def settled(self, state: State) -> State:
        if state.method not in state.refuted and self._ruling(state).refutes:
            return replace(state, refuted=(*state.refuted, state.method))
        return state

    def findings(self) -> tuple[str, str]:
        ruling = self._ruling(self.state)
        if ruling.best_arcs is None:
            return alert(ruling.words), ""
        best = on_costs(self.problem, ruling.best_arcs)
        look = Look(circle=self.state.circle, box=(SIDE / 1.2, 260))
        drawing = cities(best, parts_of(best, ["graph"], look)["graph"])
        tally = f"Refuted so far: {', '.join(self.beaten) or 'none'}."
        heading = f"The best {_goal(self.state.method)}"
        return say(ruling.words) + say(tally, "tb-truth"), say(heading, "tb-truth") + drawing

    def recipe(self) -> dict[str, Any]:
        opening = self.opening
        given = source_fields(opening.sheet.problem) if opening.example == "this problem" else None
        return {"kind": "Challenge", "method": opening.method, "problem": given}

    def methods(self, state: State) -> list[str]:
        return HEURISTICS

    def title(self) -> str:
        return "Beat the method"

    def picture(self) -> Picture:
        step = on_costs(self.problem, self.steps[-1].arcs, "Verdict", self.verdict)
        return still(step, self.title())


def _goal(method: str) -> Goal:
    return "tour" if method in TOUR_METHODS else "assignment"


@lru_cache(maxsize=2)  # It is asked for twice after each edit, and may take seconds.
def _ruling(problem: Problem, method: str, watch: Watch) -> Ruling:
    """Rule on whether this problem refutes the method, whose run on show is `watch`.

    It does so only if the method misses the optimum under every tie and reading, and the problem is
    one that the paper claims to solve.
    """
    goal = _goal(method)
    try:
        _check_size(problem)
        best = solve(problem, progress=False) if goal == "tour" else assign(problem)
        least = judge(best, problem, goal).cost
        arcs = best.arcs if isinstance(best, Result) else best.pairs
        if reaches(judge(watch.answer, problem, goal).cost, least):
            return Ruling(f"{method} finds the best {goal}. Change some costs to mislead it.", arcs)
        found = examine(method, problem, goal=goal, time_limit=SECONDS)
    except (InputError, InfeasibleError) as error:
        return Ruling(str(error))

    if found.saved:
        words = (
            f"Nearly. This run misses, but {found.saved:,} of {len(found.ways):,} runs with other "
            f"ties or readings reach {number(least)}. Close that way out."
        )
        return Ruling(words, arcs)
    objection = outside_scope(method, problem)
    if found.refuted and objection:
        words = (
            f"Every run misses the best {goal}, which costs {number(least)}. But this problem is "
            f"outside the paper's scope, so it refutes nothing yet: {objection}"
        )
        return Ruling(words, arcs)
    return Ruling(repr(found), arcs, refutes=found.refuted)


def _check_size(problem: Problem) -> None:
    if not 2 <= problem.n <= MOST_CITIES:
        raise InputError(f"A challenge has 2 to {MOST_CITIES} cities, not {problem.n}.")
