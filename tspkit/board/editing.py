"""The actions of Edit costs."""

from dataclasses import replace
from typing import Any

import numpy as np

from tspkit.board.city_edits import add_city, move_city, remove_city
from tspkit.board.cost_edits import with_entries
from tspkit.board.panes import MOST_CITIES, graph_box
from tspkit.board.pasting import pasted
from tspkit.board.saving import FIRST_NAME, saved
from tspkit.board.state import Sheet, State
from tspkit.board.table_edits import add_line, remove_line
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InputError
from tspkit.views.layout import map_scale
from tspkit.views.network import margins
from tspkit.views.steps import on_costs


def edited(state: State, act: str, value: Any, cursor: Arc | None) -> State:
    """With no matrix on show, the arc of the two menus stands for the cursor's cell."""
    sheet = state.sheet
    i, j = cell = cursor if cursor and sheet.size <= MOST_CITIES else chosen_arc(sheet)
    match act:
        case "choose":
            return state.with_sheet(replace(sheet, arc=cell))
        case "from":
            return state.with_sheet(replace(sheet, arc=(int(value), j)))
        case "to":
            return state.with_sheet(replace(sheet, arc=(i, int(value))))
        case "cost":
            return state.with_sheet(with_entries(sheet, {cell: value}))
        case "forbid":
            return state.with_sheet(with_entries(sheet, {cell: "x"}))
        case "paste":
            return pasted(state, cell, value)
        case "add" | "remove" | "move":
            problem, said = _reshaped(sheet, act, value, cell)
            return state.with_sheet(sheet.with_problem(problem), said=said)
        case "symmetric":
            return state.with_sheet(replace(sheet, symmetric=bool(value)))
        case "reset":
            return _reset(state)
        case "saving":
            return replace(state, saving_to=FIRST_NAME if state.saving_to is None else None)
        case "save" | "replace" if state.saving_to is not None:
            return saved(state, value, replacing=act == "replace")
    return state


def chosen_arc(sheet: Sheet) -> Arc:
    first = (0, 0) if sheet.is_table or sheet.size == 1 else (0, 1)
    return sheet.arc or first


def _reshaped(sheet: Sheet, act: str, value: Any, cell: Arc) -> tuple[Any, str]:
    problem = sheet.problem
    if sheet.is_table:
        return add_line(problem, value) if act == "add" else remove_line(problem, value, cell)
    if act == "add":
        return add_city(problem, None if value is None else _on_the_map(sheet, value))
    if act == "remove":
        return remove_city(problem, cell[0] if value is None else value)
    city, pixel = value
    return move_city(problem, city, _on_the_map(sheet, pixel))


def _reset(state: State) -> State:
    """Back to the costs as given, and to the method's own way of breaking ties."""
    sheet, as_given = state.sheet, Sheet.of(state.sheet.original)
    said = "The costs are as they were given, and your choices at ties are cleared."
    sheet = replace(
        sheet.with_problem(sheet.original), symmetric=as_given.symmetric, bad_entries={}
    )
    return state.with_sheet(sheet, said=said if state.attempt.ties else "").with_attempt(ties=())


def extent(sheet: Sheet) -> Matrix | None:
    """The points that the map is fitted to, if there is one.

    They include the original cities, so that the others stay put when one is moved inwards.
    """
    if sheet.is_table or sheet.problem.coordinates is None:
        return None
    same_map = set(sheet.original.labels) & set(sheet.problem.labels)
    if same_map and sheet.original.coordinates is not None:
        return np.vstack([sheet.original.coordinates, sheet.problem.coordinates])
    return np.asarray(sheet.problem.coordinates)


def _on_the_map(sheet: Sheet, pixel: list[float]) -> Matrix:
    """The coordinates of a point in the drawing."""
    points = extent(sheet)
    if points is None:
        raise InputError("These cities have no map.")
    box = graph_box(on_costs(sheet.problem), beside_a_side=True)
    scale, shift = map_scale(points, box, margins(sheet.problem))
    inside = np.clip(pixel, 6, np.subtract(box, 6))
    return np.asarray((inside - shift) / scale)
