"""The state in which a board opens, from the arguments that it was given."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from tspkit.api.table import methods_for
from tspkit.board.state import Sheet, State
from tspkit.board.ties import choices_from
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table


def opening_state(
    example: str, source: Problem | Table, method: Any, options: Mapping[str, Any], **fields: Any
) -> State:
    """`options` are those of `solve` or `assign`, `ties` and `maximize` among them."""
    methods = methods_for(source)
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"Unknown method {method!r}. Choose from {', '.join(methods)}.")
    readings = json.loads(json.dumps(options, default=_as_plain_data))
    ties = readings.pop("ties", [])
    sheet = replace(Sheet.of(source), maximize=bool(readings.pop("maximize", False)))
    state = State({example: sheet}, example, method, **fields).with_attempt(readings=readings)
    return state.with_attempt(ties=choices_from(state, ties)) if ties else state


def _as_plain_data(value: Any) -> Any:
    """For what JSON does not know: an array or a NumPy number, a range, or a fraction."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if hasattr(value, "__iter__") else float(value)
