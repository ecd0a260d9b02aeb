"""The host in a web page's worker. Each request is JSON, and so is its reply.

publish/live/web/ holds the scripts at the other end.
"""

import base64
import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from tspkit.board.board import MOST_KEPT_ROWS, Board
from tspkit.board.recipes import board_from
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.views.room import for_a_room


class Page:
    """It holds the page's boards, under names that the page chooses."""

    def __init__(self) -> None:
        self.boards: dict[str, Any] = {}

    def answer(self, request: str) -> str:
        arguments = json.loads(request)
        actions: dict[str, Any] = {
            "open": self.open,
            "act": self.act,
            "close": self.close,
            "run": self.run,
            "own problem": self.own_problem,
            "working": self.working,
        }
        do = actions[arguments.pop("do")]
        try:
            return json.dumps(do(**arguments))
        except (InputError, InfeasibleError) as error:
            return json.dumps({"fault": str(error)})

    def open(
        self, name: str, recipe: Any, step: int | None = None, *, room: bool = False
    ) -> dict[str, Any]:
        """Make a board from its recipe, keep it under `name`, and reply with its view.

        The reader may have stepped on while Python was loading, and `step` is where they have got
        to. A deck of slides sets `room`, to have the board drawn for a lecture room.
        """
        if room:
            for_a_room()
        board = self._made(name, recipe)
        if isinstance(board, Board) and board.watch.lacks_a_library:
            return {"fault": f"{board.watch.trouble} To edit this board, open it in JupyterLab."}
        if step is not None and step != board.index:
            board.go(step)
        return {"view": board.view, "stored": _stored(board)}

    def _made(self, name: str, recipe: Any) -> Any:
        board = self.boards[name] = board_from(recipe)
        board.frames_at_once = 2
        return board

    def _found(self, name: str, again: Any = None) -> Any:
        """The board of this name, which is first made anew if `again` is given.

        After the reader presses Stop, Python starts afresh with no boards. The page then sends
        `again`, which holds the board's recipe, any stored state, and the messages that must be
        replayed.
        """
        if again:
            remade = self._made(name, again["recipe"])
            if again.get("stored"):
                remade.restore(again["stored"])
            for message in again["told"]:
                remade.act(**message)
        return self.boards[name]

    def act(self, name: str, message: dict[str, Any], again: Any = None) -> dict[str, Any]:
        """Pass a message to a board, and reply with its state and with whichever views have changed."""
        board = self._found(name, again)
        view, ahead = board.view, getattr(board, "ahead", None)
        board.act(**message)

        reply = {}
        if message["act"] == "save" and not board.state.warning and board.state.saving_to:
            reply["download"] = _downloaded(board)
        reply["stored"] = _stored(board)
        if again or board.view is not view:
            reply["view"] = board.view
        if getattr(board, "ahead", None) is not ahead:
            reply["ahead"] = board.ahead
        return reply

    def close(self, name: str) -> dict[str, Any]:
        self.boards.pop(name, None)
        return {}

    def run(self, sources: list[str], boards: Sequence[Any] = ()) -> dict[str, Any]:
        """Run the last of a lesson's cells. A board among its outputs is sent as its recipe.

        For each earlier cell, `boards` names the board that the page shows under it, or has None.
        """
        from tspkit.board.loader import Loader
        from tspkit.hosts.cells import run_cell
        from tspkit.hosts.outputs import markup_of

        def output_of(thing: Any) -> dict[str, Any]:
            if isinstance(thing, Board | Loader):
                return {"recipe": thing.recipe()}
            # An exercise's verdict has this attribute, and the page then ticks the exercise.
            return {"markup": markup_of(thing), "correct": getattr(thing, "correct", None) is True}

        on_show = {k: self._found(**board) for k, board in enumerate(boards) if board}
        outcome = run_cell(sources, output_of, on_show)
        return {"outputs": outcome.shown, "failure": outcome.failure and asdict(outcome.failure)}

    def own_problem(self, **given: Any) -> dict[str, Any]:
        """The recipe for the board of solve.html: from a link, from a loader, or blank."""
        from tspkit.hosts import own_problem

        if "link" in given:
            return {"recipe": own_problem.from_link(given["link"])}
        if "loader" in given:
            return {"recipe": own_problem.from_source(self.boards[given["loader"]].problem)}
        return {"recipe": own_problem.blank(given["rows"], given.get("columns"))}

    def working(self, stored: str) -> dict[str, Any]:
        from tspkit.hosts import own_problem

        return {"page": own_problem.working_of(stored)}


def _stored(board: Any) -> Any:
    """The board's state for the page to keep, or None if it is a loader or is too large to keep."""
    is_small = isinstance(board, Board) and board.state.sheet.size <= MOST_KEPT_ROWS
    return board.stored() if is_small else None


def _downloaded(board: Any) -> Any:
    """The page's files are only in memory, so one that is saved is handed over, to be downloaded."""
    path = Path(board.state.saving_to).expanduser()
    board.state = replace(board.state, said=f"{path.name} is among your browser's downloads.")
    board.refresh()
    content = base64.b64encode(path.read_bytes()).decode()
    path.unlink()
    return {"name": path.name, "content": content}
