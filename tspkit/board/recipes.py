"""Making a board again from plain data, with no need to run the cell that first made it."""

from collections.abc import Mapping
from typing import Any

from tspkit.board.explorer import Explorer
from tspkit.board.state import State
from tspkit.board.stored import from_json, source_from
from tspkit.board.ties import in_force
from tspkit.core.errors import InputError


def board_from(recipe: Mapping[str, Any]) -> Any:
    """Each kind is imported only if it is asked for, since a web page waits for every import."""
    match recipe["kind"]:
        case "Explorer":
            return explorer_at(from_json(recipe["state"]))
        case "Practice":
            from tspkit.board.practice import Practice

            return Practice(recipe["method"], recipe["n"], recipe["seed"])
        case "TourBuilder":
            from tspkit.board.tour_builder import TourBuilder

            return TourBuilder(source_from(recipe["problem"]))
        case "Challenge":
            from tspkit.board.challenge import Challenge

            problem = source_from(recipe["problem"]) if recipe["problem"] else None
            return Challenge(recipe["method"], problem)
        case "Loader":
            from tspkit.board.loader import Loader

            return Loader(recipe["text"])
    raise InputError(f"There is no board of the kind {recipe['kind']!r:.40}.")


def explorer_at(state: State) -> Explorer:
    """An explorer that opens on a state's problem, method, step and mode."""
    try:
        options = {"ties": in_force(state), "maximize": state.sheet.maximize, **state.options}
        board = Explorer(
            state.sheet.problem, state.method, state.step, circle=state.circle, **options
        )
    except InputError:
        raise
    except (TypeError, ValueError, LookupError):  # The state may have come from anywhere.
        raise InputError(f"This board has an option that {state.method} cannot take.") from None
    if state.mode != "watch":
        board.act("mode", state.mode)
        board.history.clear()
    return board
