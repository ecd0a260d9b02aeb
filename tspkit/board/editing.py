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

EDGE = 6  # A city is kept this many pixels inside the drawing, so that it can be seen.


def edited(state: State, act: str, value: Any, cursor: Arc | None) -> State:
    """Return the state after one action of Edit costs. What `value` holds depends on the action.

    Most actions work on the cell that the cursor is in. A large matrix is not on show, so there they
    work on the arc that is chosen in the From and To menus.
    """
    sheet = state.sheet
    matrix_is_on_show = sheet.size <= MOST_CITIES
    cell = cursor if cursor and matrix_is_on_show else chosen_arc(sheet)
    i, j = cell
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
        case "add" | "remove" | "move" if sheet.is_table:
            return _with_table_resized(state, act, line=value, cell=cell)
        case "add":
            return _with_city_added(state, pixel=value)
        case "remove":  # The Delete key names a city. The button means the cursor's row.
            return _with_city_removed(state, city=i if value is None else value)
        case "move":
            city, pixel = value
            return _with_city_moved(state, city, pixel)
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
    """Return the arc that was last edited or chosen, or else the first cell that can be edited."""
    first = (0, 0) if sheet.is_table or sheet.size == 1 else (0, 1)
    return sheet.arc or first


def _with_table_resized(state: State, act: str, line: str, cell: Arc) -> State:
    """Add a "row" or a "column" to a table, or remove the one that this cell is in."""
    if act == "add":
        table, said = add_line(state.sheet.problem, line)
    else:
        table, said = remove_line(state.sheet.problem, line, cell)
    return state.with_sheet(state.sheet.with_problem(table), said=said)


def _with_city_added(state: State, pixel: list[float] | None) -> State:
    """Add a city where the reader clicked on the map. The Add city button gives no pixel."""
    place = None if pixel is None else _on_the_map(state.sheet, pixel)
    problem, said = add_city(state.sheet.problem, place)
    return state.with_sheet(state.sheet.with_problem(problem), said=said)


def _with_city_removed(state: State, city: int) -> State:
    problem, said = remove_city(state.sheet.problem, city)
    return state.with_sheet(state.sheet.with_problem(problem), said=said)


def _with_city_moved(state: State, city: int, pixel: list[float]) -> State:
    place = _on_the_map(state.sheet, pixel)
    problem, said = move_city(state.sheet.problem, city, place)
    return state.with_sheet(state.sheet.with_problem(problem), said=said)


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
    inside = np.clip(pixel, EDGE, np.subtract(box, EDGE))
    return np.asarray((inside - shift) / scale)
