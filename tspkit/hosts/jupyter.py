"""The boards as Jupyter widgets. Each passes messages on, and carries a still picture of itself."""

import json
from typing import Any

import anywidget
import traitlets
from IPython import get_ipython

from tspkit.board import challenge, explorer, loader, practice, tour_builder
from tspkit.board.page import CSS, LIVE_DECK, SCRIPT
from tspkit.board.still import with_footer

MOST_SAVED_ROWS = 60


class Widget(anywidget.AnyWidget):
    """Whatever a board puts in `view` or `ahead` is sent to the browser."""

    _esm, _css = SCRIPT, CSS + LIVE_DECK
    view = traitlets.Dict().tag(sync=True)
    ahead = traitlets.Dict().tag(sync=True)

    def __init__(self: Any) -> None:
        super().__init__()
        self.steps_that_matter = _cell_metadata().get("tspkit", {}).get("steps", ())
        self.on_msg(lambda _widget, message, _buffers: self.act(**message))

    def _repr_mimebundle_(self: Any, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """A saved notebook keeps only the picture, which is also what nbval compares."""
        bundle = super()._repr_mimebundle_(**options)
        live_data, live_metadata = bundle if isinstance(bundle, tuple) else (bundle or {}, {})
        data, metadata = with_footer(self.picture())._repr_mimebundle_()
        name = type(self).__name__
        data["text/plain"] = f"{name} (run this cell to use it)\n{data['text/plain']}"
        metadata["tspkit"] = {"recipe": _recipe_to_save(self)}
        return live_data | data, live_metadata | metadata


def _recipe_to_save(board: Any) -> str:
    """The recipe from which the board can be made again, or "" if its problem is too large to save.

    It is saved as one string, because a notebook would give each cost in a list a line of its own.
    """
    if board.problem is not None and max(board.problem.costs.shape) > MOST_SAVED_ROWS:
        return ""
    return json.dumps(board.recipe(), separators=(",", ":"))


def _cell_metadata() -> Any:
    """JupyterLab sends a cell's metadata with its code."""
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None or not hasattr(kernel, "get_parent"):
        return {}
    return kernel.get_parent().get("metadata", {})


class Challenge(challenge.Challenge, Widget):
    __doc__ = challenge.Challenge.__doc__


class Explorer(explorer.Explorer, Widget):
    __doc__ = explorer.Explorer.__doc__


class Loader(loader.Loader, Widget):
    __doc__ = loader.Loader.__doc__


class Practice(practice.Practice, Widget):
    __doc__ = practice.Practice.__doc__


class TourBuilder(tour_builder.TourBuilder, Widget):
    __doc__ = tour_builder.TourBuilder.__doc__
