"""Build a tour by hand."""

import math
from dataclasses import replace
from typing import Any

from tspkit.board.board import Board
from tspkit.board.controls import button
from tspkit.board.opening import opening_state
from tspkit.board.playing import turn_of
from tspkit.board.running import short_route
from tspkit.board.state import State
from tspkit.board.stored import source_fields
from tspkit.core.costs import Arc
from tspkit.core.results import Result
from tspkit.core.text import number
from tspkit.files.load import problem_from
from tspkit.views.summaries import outcome


class TourBuilder(Board):
    """Click the cities in turn. `tour` holds their positions so far, and `record` the best length."""

    modes = ("turn",)

    def __init__(self, problem: Any) -> None:
        super().__init__(
            opening_state("this problem", problem_from(problem), "auto", {}, mode="turn")
        )

    @property
    def tour(self) -> list[int]:
        return [0, *(j for _, j in self.turn.run.arcs if j != 0)]

    @property
    def record(self) -> float:
        return math.inf if self.state.record is None else self.state.record

    def perform(self, state: State, act: str, value: Any, cursor: Arc | None) -> State:
        if act == "reveal":
            return self._with_the_optimum(state)
        after = super().perform(state, act, value, cursor)
        return after if after.attempt.moves == state.attempt.moves else self._with_record(after)

    def _with_the_optimum(self, state: State) -> State:
        watch = self.watch_at(state)
        if not isinstance(watch.answer, Result) or not watch.answer.tour:
            return replace(state, said=watch.trouble or "The solver found no tour in time.")
        said = f"The solver finds {outcome(watch.answer)}"
        if state.sheet.size <= 30:
            said += f": {short_route(state.sheet.problem, watch.answer.tour)}"
        return replace(state, said=f"{said}.")

    def _with_record(self, state: State) -> State:
        """When a tour has just been finished, it is set against the record."""
        watch = self.watch_at(state)
        run = turn_of(state, watch).run
        if run.tour is None:
            return state
        record = run.length if state.record is None else min(state.record, run.length)
        best = watch.answer
        unbeatable = (
            isinstance(best, Result)
            and best.status == "optimal"
            and (math.isclose(record, best.length or 0, rel_tol=1e-12))
        )
        verdict = (
            "That is proved optimal, so it cannot be beaten." if unbeatable else "Can you beat it?"
        )
        return replace(state, record=record, said=f"Your best is {number(record)}. {verdict}")

    def recipe(self) -> dict[str, Any]:
        return {"kind": "TourBuilder", "problem": source_fields(self.opening.sheet.problem)}

    def methods(self, state: State) -> list[str]:
        return ["auto"]

    def turn_tools(self) -> str:
        return button("Show the optimum", "reveal")

    def title(self) -> str:
        return "Build a tour"
