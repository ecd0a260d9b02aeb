"""What connects a board to a browser.

Lessons get their boards here. With anywidget installed they are Jupyter widgets. Without it they are
the plain boards, which a web page can host, or a program can use.
"""

from importlib import import_module
from typing import Any

from tspkit.core.libraries import installed

PLAIN = {
    "Challenge": "tspkit.board.challenge",
    "Explorer": "tspkit.board.explorer",
    "Loader": "tspkit.board.loader",
    "Practice": "tspkit.board.practice",
    "TourBuilder": "tspkit.board.tour_builder",
}


def __getattr__(name: str) -> Any:
    if name not in PLAIN:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = "tspkit.hosts.jupyter" if installed("anywidget") else PLAIN[name]
    return getattr(import_module(module), name)
