"""What the board shows while costs are edited: the one matrix, the answer, and the what-if range."""

from typing import Any

from tspkit.api.cost_range import cost_range
from tspkit.board.controls import UNDO, button, checkbox, menu
from tspkit.board.cost_edits import cost_text
from tspkit.board.editing import chosen_arc, extent
from tspkit.board.panes import MOST_CITIES, SIDE, panes
from tspkit.board.running import short_route
from tspkit.board.saving import saving_panel
from tspkit.board.state import Note, Sheet, State, same_names
from tspkit.board.table_edits import LINES
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.steps import Step
from tspkit.drills.moves import token
from tspkit.views.parts import Look
from tspkit.views.room import is_in_a_room
from tspkit.views.sentences import alert, say
from tspkit.views.steps import on_costs
from tspkit.views.svg import tag
from tspkit.views.what_if import draw_range

SECONDS = 1.0  # For each proof of a range.


def edit_frame(state: State, result: Step, findings: str, side_markup: str) -> dict[str, Any]:
    """Make the frame of Edit costs. `findings` is markup that says what follows from the costs.

    The side pane holds the Save panel while that is open. Otherwise it holds `side_markup` if there
    is any, or else the what-if range.
    """
    sheet = state.sheet
    if state.saving_to is not None:
        side_markup = saving_panel(state)
    elif not side_markup and not sheet.is_table:
        side_markup = _what_if(sheet)
    points = extent(sheet)
    draggable = points is not None and not state.circle
    comparable = same_names(sheet.original, sheet.problem)
    typed = {cell: entry.typed for cell, entry in sheet.bad_entries.items()}
    look = Look(
        circle=state.circle,
        before=on_costs(sheet.original, result.arcs) if comparable else None,
        live={f"city:{k}" for k in range(sheet.size)} if draggable else (),
        typed=typed,
        extent=points,
    )
    frame: dict[str, Any] = {
        "words": findings,
        "panes": panes(result, look, side_markup),
        "tools": _tools(sheet),
        "mapped": draggable,
    }
    if sheet.size <= MOST_CITIES:  # A cell may show a cost rounded, so the exact text goes with it.
        frame["texts"] = [
            [typed.get((i, j), cost_text(cost)) for j, cost in enumerate(row)]
            for i, row in enumerate(sheet.problem.costs.tolist())
        ]
    if sheet.bad_entries:
        cell, latest = list(sheet.bad_entries.items())[-1]
        frame["note"] = Note(token(cell), latest.fault)._asdict()
    return frame


def _tools(sheet: Sheet) -> str:
    tools = [UNDO, button("Reset costs", "reset")]
    if sheet.size > MOST_CITIES:
        tools.append(_one_arc(sheet))
    else:
        tools.append(button("Forbid pair" if sheet.is_table else "Forbid arc", "forbid"))
    if sheet.is_table:
        tools += [button(f"Add {line}", "add", line) for line in LINES]
        tools += [button(f"Remove {line}", "remove", line) for line in LINES]
    else:
        tools += [
            button("Add city", "add"),
            button("Remove city", "remove", title="The city whose row the cursor is in"),
            checkbox("Keep symmetric", "symmetric", checked=sheet.symmetric),
        ]
    return "".join([*tools, button("Save…", "saving")])


def _one_arc(sheet: Sheet) -> str:
    """Two menus and a field, for a matrix that is too large to show."""
    problem = sheet.problem
    i, j = arc = chosen_arc(sheet)
    bad_entry = sheet.bad_entries.get(arc)
    text = bad_entry.typed if bad_entry else cost_text(problem.costs[arc])
    start = menu("From", "from", problem.rows, problem.rows[i])
    end = menu("To", "to", problem.columns, problem.columns[j])
    cost = tag("input", value=text, data_act="cost", aria_label="Cost", size=6)
    return tag("span", start, "→", end, cost, class_="tb-arc")


def _what_if(sheet: Sheet) -> str:
    problem, caption = sheet.problem, say("What if", "tb-caption")
    if sheet.arc is None:
        how = "Choose a cost, to see how far it can move before the best tour changes."
        if problem.coordinates is not None:
            how = f"Drag a city, or click on the map to add one. {how}"
        return caption + say(how)
    i, j = sheet.arc
    both_ways = sheet.symmetric and problem.costs[i, j] == problem.costs[j, i]
    try:
        found = cost_range(problem, i, j, both_ways=both_ways, time_limit=SECONDS)
    except (InputError, InfeasibleError, TimeoutError) as error:
        return caption + alert(str(error))
    markup = caption + say(repr(found))
    if not is_in_a_room():  # There the chart would be too small to read.
        markup += draw_range(found, (SIDE, 170)).svg(aria_hidden=True)
    for name, tour in (("Best", found.tour), ("Rival", found.rival)):
        if tour and problem.n <= MOST_CITIES:
            markup += say(f"{name}: {short_route(problem, tour)}", "tb-small")
    return markup
