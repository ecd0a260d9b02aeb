"""Pictures and tables of steps, results and studies, and the boards that lessons show."""

from importlib import import_module
from typing import Any

from tspkit.views.charts import bar_chart, histogram, line_chart
from tspkit.views.latex import latex
from tspkit.views.picture import beside
from tspkit.views.room import for_a_room
from tspkit.views.steps import draw
from tspkit.views.tables import table

__all__ = [
    "Challenge",
    "Explorer",
    "Loader",
    "TourBuilder",
    "bar_chart",
    "beside",
    "draw",
    "draw_range",
    "for_a_room",
    "histogram",
    "latex",
    "line_chart",
    "score_chart",
    "study_chart",
    "table",
]

# Each of these brings in much else, so it is imported only when it is asked for.
ON_FIRST_USE = {
    "Challenge": "tspkit.hosts",
    "Explorer": "tspkit.hosts",
    "Loader": "tspkit.hosts",
    "TourBuilder": "tspkit.hosts",
    "draw_range": "tspkit.views.what_if",
    "score_chart": "tspkit.views.study",
    "study_chart": "tspkit.views.study",
}


def __getattr__(name: str) -> Any:
    if name not in ON_FIRST_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(ON_FIRST_USE[name]), name)
