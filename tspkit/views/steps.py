"""Drawing anything: a step, a result, a problem or a tableau."""

from collections.abc import Collection, Sequence
from typing import Any

from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step, Tableau
from tspkit.core.table import Table
from tspkit.core.tours import tour_arcs
from tspkit.views.parts import PARTS, Look, parts_of
from tspkit.views.picture import Picture, beside, titled
from tspkit.views.sentences import sentence
from tspkit.views.tables import Html


def draw(
    thing: Step | Result | Assignment | Problem | Table | Tableau,
    cities: Sequence[Any] = (),
    *,
    show: str = "",
    title: str = "",
    ringed: Collection[int] = (),
    size: int | None = None,
    circle: bool = False,
) -> Picture:
    """A picture of a step, result, assignment, problem, table or tableau.

    With a problem, `cities` is a tour or subtour by position, or a list of arcs. `show` names the
    parts wanted, such as "tableau graph", "tree" or a table's "pairs". `size` is the graph's width in
    pixels. Cities with no map stand on a ring for each loop, or with `circle`, on one circle.
    """
    if isinstance(thing, Tableau):
        step = Step("", "", thing)
    elif isinstance(thing, Step):
        step = thing
    elif isinstance(thing, Table):
        step = on_costs(thing)
    elif isinstance(thing, Assignment) and thing.table:
        step, show = on_costs(thing.table, thing.pairs), show or "tableau pairs"
    else:
        step = _as_step(thing, list(cities), ringed)
        show = show or "graph"
    if not show:
        show = "tableau" if step.tableau and not step.arcs else "tableau graph"
    wanted = show.split()
    pictures = []
    if set(wanted) <= set(PARTS):
        pictures = list(parts_of(step, wanted, Look(size=size, circle=circle)).values())
    if not pictures:
        raise InputError(f"This has no {show!r} to draw. The parts are {', '.join(PARTS)}.")
    picture = pictures[0] if len(pictures) == 1 else beside(*pictures)
    return titled(picture, title) if title else picture


def _as_step(thing: Any, cities: list[Any], ringed: Collection[int]) -> Step:
    """A step that shows a problem with these cities joined, or the answer of a result."""
    problem = thing if isinstance(thing, Problem) else getattr(thing, "problem", None)
    if problem is None:
        raise InputError("draw needs a Problem, or a step, result or assignment that has one.")
    if isinstance(thing, Problem):
        given_as_arcs = bool(cities) and isinstance(cities[0], tuple | list)
        pairs = cities if given_as_arcs else tour_arcs(cities)
        arcs = [(i, j) for i, j in map(problem.checked, pairs)]
    else:
        arcs = thing.arcs if isinstance(thing, Result) else thing.pairs
    return on_costs(problem, arcs, ringed=ringed)


def on_costs(
    source: Problem | Table,
    arcs: Sequence[Arc] = (),
    name: str = "",
    text: str = "",
    ringed: Collection[int] = (),
) -> Step:
    """A step that shows these arcs on the original costs."""
    tableau = Tableau(source.costs, source.rows, source.columns, assigned=arcs)
    if isinstance(source, Table):
        return Step(name, text, tableau, arcs, table=source, kind="costs")
    return Step(name, text, tableau, arcs, ringed=ringed, problem=source, kind="costs")


def show(step: Step) -> None:
    """Show a step as a cell's value. Only IPython calls this."""
    from IPython.display import display

    display(*shown_as(step))


def shown_as(step: Step) -> list[Html | Picture]:
    """A step's sentence, and then its picture."""
    words = Html(sentence(step), repr(step))
    return [words, draw(step)] if step.tableau or step.problem else [words]
