"""A board's state as JSON. People keep it, so every format that was released must still be read.

What is read may come from anywhere, so each part is checked. docs/board.md describes the format.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

from tspkit.api.table import methods_for
from tspkit.board.opening import opening_state
from tspkit.board.state import MODES, Attempt, BadEntry, Moves, Note, Sheet, State, TieChoice
from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table

FORMAT = 1


def to_json(state: State) -> str:
    fields = {
        "format": FORMAT,
        "example": state.example,
        "method": state.method,
        "mode": state.mode,
        "step": state.step,
        "circle": state.circle,
        "record": state.record,
        "refuted": state.refuted,
        "saving_to": state.saving_to,
        "said": state.said,
        "warning": state.warning,
        "note": state.note,
        "file_in_the_way": state.file_in_the_way,
        "sheets": {name: _sheet_fields(sheet) for name, sheet in state.sheets.items()},
    }
    return json.dumps(_without_blanks(fields), separators=(",", ":"))


def _without_blanks(fields: dict[str, Any]) -> dict[str, Any]:
    """Whatever is empty, false or None is left out, which keeps the value small."""
    return {name: value for name, value in fields.items() if value or type(value) in (int, float)}


def _sheet_fields(sheet: Sheet) -> dict[str, Any]:
    fields = {
        "original": source_fields(sheet.original),
        "edited": None if sheet.problem is sheet.original else source_fields(sheet.problem),
        "symmetric": sheet.symmetric,
        "maximize": sheet.maximize,
        "arc": sheet.arc,
        "bad_entries": [[*cell, *entry] for cell, entry in sheet.bad_entries.items()],
        "attempts": {method: _attempt_fields(each) for method, each in sheet.attempts.items()},
    }
    return _without_blanks(fields)


def _attempt_fields(attempt: Attempt) -> dict[str, Any]:
    moves = vars(attempt.moves) if attempt.moves else None
    return _without_blanks({"readings": attempt.readings, "ties": attempt.ties, "moves": moves})


def source_fields(source: Problem | Table) -> dict[str, Any]:
    costs = [[_cost(cost) for cost in row] for row in source.costs.tolist()]
    if isinstance(source, Table):
        return {"name": source.name, "rows": source.rows, "columns": source.columns, "costs": costs}
    points = None if source.coordinates is None else source.coordinates.tolist()
    return {"name": source.name, "labels": source.labels, "costs": costs, "coordinates": points}


def _cost(cost: float) -> float | None:
    if cost == math.inf:  # JSON has no infinity.
        return None
    return int(cost) if cost.is_integer() else cost


def from_json(text: str) -> State:
    try:
        fields = json.loads(text)
        if "format" not in fields:
            return _from_recipe(fields)
        if fields["format"] != FORMAT:
            raise InputError(
                f"This work is in format {str(fields['format'])[:20]}, and this tspkit reads "
                f"format {FORMAT}. Update tspkit to open it."
            )
        return _state(fields)
    except InputError:
        raise
    except (
        ValueError,
        TypeError,
        KeyError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        raise InputError(f"This work is damaged, and cannot be opened: {error!r:.80}.") from None


def _of_type(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds:
        raise TypeError(f"{value!r:.30} is no {kinds[0].__name__}")
    return value


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(_of_type(value, str) for value in _of_type(values, list))


def _state(fields: Mapping[str, Any]) -> State:
    note, saving_to, record = fields.get("note"), fields.get("saving_to"), fields.get("record")
    state = State(
        sheets={name: _sheet(sheet) for name, sheet in fields["sheets"].items()},
        example=fields["example"],
        method=fields["method"],
        circle=bool(fields.get("circle")),
        record=None if record is None else float(record),
        refuted=_texts(fields.get("refuted", [])),
        mode=fields["mode"],
        step=_of_type(fields["step"], int),
        saving_to=None if saving_to is None else _of_type(saving_to, str),
        said=_of_type(fields.get("said", ""), str),
        warning=_of_type(fields.get("warning", ""), str),
        note=None if note is None else Note(*_texts(note)),
        file_in_the_way=bool(fields.get("file_in_the_way")),
    )
    if state.mode not in MODES or state.method not in methods_for(state.sheet.problem):
        raise ValueError("it names an unknown mode or method")
    return state


def _sheet(fields: Mapping[str, Any]) -> Sheet:
    original = source_from(fields["original"])
    problem = source_from(fields["edited"]) if "edited" in fields else original
    if type(problem) is not type(original):
        raise TypeError("a table is mixed with cities")

    def cell(i: Any, j: Any) -> Arc:
        rows, columns = problem.costs.shape
        if not (0 <= _of_type(i, int) < rows and 0 <= _of_type(j, int) < columns):
            raise ValueError(f"there is no cell ({i}, {j})")
        return i, j

    bad_entries = fields.get("bad_entries", [])
    attempts = fields.get("attempts", {})
    return Sheet(
        original,
        problem,
        symmetric=bool(fields.get("symmetric")) and isinstance(problem, Problem),
        maximize=bool(fields.get("maximize")),
        bad_entries={cell(i, j): BadEntry(*_texts(entry)) for i, j, *entry in bad_entries},
        attempts={method: _attempt(each) for method, each in attempts.items()},
        arc=cell(*fields["arc"]) if "arc" in fields else None,
    )


def _attempt(fields: Mapping[str, Any]) -> Attempt:
    ties = [TieChoice(_of_type(k, int), _of_type(name, str)) for k, name in fields.get("ties", [])]
    moves = None
    if "moves" in fields:
        stored = fields["moves"]
        moves = Moves(
            run=_of_type(stored["run"], str),
            start=_of_type(stored["start"], int),
            answers=tuple(map(_texts, stored["answers"])),
            chosen=None if stored["chosen"] is None else _texts(stored["chosen"]),
        )
    return Attempt(_of_type(fields.get("readings", {}), dict), tuple(ties), moves)


def source_from(fields: Mapping[str, Any]) -> Problem | Table:
    name = _of_type(fields.get("name", ""), str)
    if "rows" in fields:
        return Table(fields["costs"], fields["rows"], fields["columns"], name)
    return Problem(fields["costs"], fields["labels"], name=name, coordinates=fields["coordinates"])


def _from_recipe(recipe: Mapping[str, Any]) -> State:
    """Notebooks that were saved before format 1 hold only what is needed to replay a board's steps."""
    source = source_from(recipe)
    return opening_state(
        "saved",
        source,
        recipe["method"],
        recipe["options"],
        step=_of_type(recipe["step"], int),
        circle=bool(recipe.get("circle")),
    )
