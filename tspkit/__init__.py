"""The travelling salesman problem, solved through the assignment problem, a step at a time."""

from typing import Any

from tspkit.api.cost_range import cost_range
from tspkit.api.optimal_tours import optimal_tours
from tspkit.api.rankings import rank_assignments
from tspkit.api.routes import best_route
from tspkit.api.solve import assign, every_tie, solve
from tspkit.core import display
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.files.load import load, load_route, load_table, parse
from tspkit.files.save import save

__version__ = "0.2.0"
__all__ = [
    "InfeasibleError",
    "InputError",
    "Problem",
    "Table",
    "assign",
    "best_route",
    "cost_range",
    "every_tie",
    "load",
    "load_route",
    "load_table",
    "optimal_tours",
    "parse",
    "rank_assignments",
    "save",
    "solve",
]


def _render(thing: object, form: str) -> Any:
    from tspkit.views.display import render  # The views load when something is first shown.

    return render(thing, form)


display.render = _render
