"""How each kind of thing shows itself as a cell's value. See core/display.py for who asks."""

from typing import Any

from tspkit.api.optimal_tours import OptimalTours
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step, Tableau
from tspkit.core.table import Table
from tspkit.views import steps, summaries


def render(thing: Any, form: str) -> Any:
    """`form` matters only for a study, which has both "html" and a "png"."""
    match thing:
        case Problem():
            return summaries.problem_html(thing)
        case Table():
            return summaries.table_html(thing)
        case Result():
            return summaries.result_html(thing)
        case Assignment():
            return summaries.assignment_html(thing)
        case OptimalTours():
            return summaries.optimal_tours_html(thing)
        case Tableau():
            return steps.draw(thing)._repr_mimebundle_()
        case Step():
            return steps.show(thing)

    from tspkit.views.study import study_chart, study_html  # It brings in the audit.

    return study_html(thing) if form == "html" else study_chart(thing, columns=3).png()
