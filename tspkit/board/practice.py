"""Practice: the board, opened at the reader's turn on a fresh problem."""

from dataclasses import replace
from typing import Any

import numpy as np

from tspkit.board.board import Board
from tspkit.board.controls import button
from tspkit.board.opening import opening_state
from tspkit.board.state import Sheet, State
from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.text import listing
from tspkit.drills import DRILLS

SIZES = range(4, 9)
TRIES = 200  # To find a problem that shows the method well.


class Practice(Board):
    """Work `method` by hand on fresh problems of `n` cities. Any valid move is accepted."""

    def __init__(self, method: str, n: int = 5, seed: int = 0) -> None:
        if method not in DRILLS:
            raise InputError(f"There is no practice for {method!r}. Choose from {listing(DRILLS)}.")
        if n not in SIZES:
            raise InputError(f"Practice problems have {SIZES[0]} to {SIZES[-1]} cities, not {n!r}.")
        # By hand, ADDOBT links by the matrix that the reader has, not one from another method.
        options = {"matrix": "first"} if method == "addobt" else {}
        self._size, self._seed = n, seed
        problem = _fresh(method, n, np.random.default_rng(seed))
        super().__init__(opening_state("problem 1", problem, method, options, mode="turn"))

    def perform(self, state: State, act: str, value: Any, cursor: Arc | None) -> State:
        if act != "fresh":
            return super().perform(state, act, value, cursor)
        count = len(state.sheets) + 1
        random = np.random.default_rng([self._seed or 0, count])
        sheet = Sheet.of(_fresh(state.method, self._size, random))
        fresh = replace(state, example=f"problem {count}", step=0).with_sheet(sheet)
        return fresh.with_attempt(readings=state.options)

    def recipe(self) -> dict[str, Any]:
        seed = self._seed if isinstance(self._seed, int) else 0
        return {
            "kind": "Practice",
            "method": self.opening.method,
            "n": int(self._size),
            "seed": seed,
        }

    def methods(self, state: State) -> list[str]:
        return [self.opening.method]

    def turn_tools(self) -> str:
        return button("New problem", "fresh")

    def title(self) -> str:
        return f"Your turn. Method: {self.state.method}."


def _fresh(method: str, n: int, random: np.random.Generator) -> Problem:
    for _ in range(TRIES):
        problem = Problem(random.integers(1, 21, (n, n)))
        if DRILLS[method].suits(problem):
            break
    return problem
