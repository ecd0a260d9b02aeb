"""The board of solve.html, where readers bring problems of their own."""

from dataclasses import replace
from typing import Any

import numpy as np

from tspkit.board.board import MOST_KEPT_ROWS
from tspkit.board.links import state_in
from tspkit.board.opening import opening_state
from tspkit.board.panes import MOST_CITIES
from tspkit.board.playing import PENCIL_CITIES
from tspkit.board.state import State
from tspkit.board.stored import from_json, to_json
from tspkit.board.watch import watch_of
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table


def from_link(fragment: str) -> dict[str, Any]:
    """The recipe for the board that a shared link describes, in its part after the #."""
    return _recipe(state_in(fragment))


def from_source(source: Problem | Table | None) -> dict[str, Any] | None:
    """The recipe for a board that shows this problem or table, or None if none has been loaded."""
    if source is None:
        return None
    if max(source.costs.shape) > MOST_KEPT_ROWS:
        what_else = (
            "Use tspkit assign." if isinstance(source, Table) else "Press Find the best tour."
        )
        raise InputError(f"The board takes up to {MOST_KEPT_ROWS} rows and columns. {what_else}")
    return _recipe(_opening(source))


def blank(rows: Any, columns: Any = None) -> dict[str, Any]:
    """A table of zeros to type over. With no `columns`, the rows are cities."""
    sides = [rows] if columns is None else [rows, columns]
    if not all(type(side) is int and 2 <= side <= MOST_CITIES for side in sides):
        raise InputError(f"A table to type into has 2 to {MOST_CITIES} rows and columns.")
    source = Problem(np.zeros((rows, rows))) if columns is None else Table(np.zeros(sides))
    return _recipe(replace(_opening(source), mode="edit"))


def working_of(stored: str) -> str:
    """The working of the run that is on show, as a page to print."""
    from tspkit.views.working.page import working_page

    watch = watch_of(from_json(stored))
    if watch.answer is None:
        raise InputError(watch.trouble)
    return working_page(watch.answer)


def _opening(source: Problem | Table) -> State:
    if isinstance(source, Table):
        method = "hungarian"
    else:
        method = "branch-and-bound" if source.n <= PENCIL_CITIES else "auto"
    return opening_state("yours", source, method, {})


def _recipe(state: State) -> dict[str, Any]:
    return {"kind": "Explorer", "state": to_json(state)}
