"""Drawing anything: a step, a result, a problem or a tableau."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from IPython.display import display

from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step, Tableau
from tspkit.core.table import Table
from tspkit.core.tours import tour_arcs
from tspkit.views.cities import draw_network
from tspkit.views.graph import draw_graph
from tspkit.views.network import loop_of
from tspkit.views.pairs import draw_pairs
from tspkit.views.picture import Picture, beside, collage, pieces_at, titled, words
from tspkit.views.sentences import sentence
from tspkit.views.tableau import MOST_ROWS, Accents, draw_tableau
from tspkit.views.tables import Html
from tspkit.views.tree import draw_tree

PARTS = ("tableau", "graph", "pairs", "tree")


def part(step: Step, name: str, size: int | None = None, circle: bool = False) -> Picture | None:
    """One of a step's PARTS, if it has it."""
    problem = step.problem
    if name == "tableau" and step.tableau and (not problem or problem.n <= MOST_ROWS):
        return draw_tableau(step.tableau, Accents(loop_of(step) if problem else {}))
    if name == "graph" and problem:
        return draw_graph(step, size, circle)
    if name == "pairs" and step.table and max(step.table.costs.shape) <= MOST_ROWS:
        return draw_pairs(step.table, step.arcs)
    if name == "tree" and problem and step.tree:
        return draw_tree(step.tree, problem.labels, step.node)
    return None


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
    wanted = show.split() or ["tableau", "graph"] * bool(step.arcs or not step.tableau)
    pictures = [p for name in wanted or ["tableau"] if (p := part(step, name, size, circle))]
    if not pictures or not set(wanted) <= set(PARTS):
        raise InputError(f"This has no {show!r} to draw. The parts are {', '.join(PARTS)}.")
    picture = pictures[0] if len(pictures) == 1 else beside(*pictures)
    return titled(picture, title) if title else picture


def _as_step(thing: Any, cities: list[Any], ringed: Collection[int]) -> Step:
    problem = thing if isinstance(thing, Problem) else getattr(thing, "problem", None)
    if problem is None:
        raise InputError("draw needs a Problem, or a step, result or assignment that has one.")
    if isinstance(thing, Problem):
        arcs = cities if cities and isinstance(cities[0], tuple | list) else tour_arcs(cities)
        arcs = [(i, j) for i, j in map(problem.checked, arcs)]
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
        return Step(name, text, tableau, arcs, table=source)
    return Step(name, text, tableau, arcs, ringed=ringed, problem=source)


def still(step: Step, title: str) -> Picture:
    """A picture of the board at a step."""
    parts = [picture for name in ("tableau", "pairs") if (picture := part(step, name))]
    if step.problem:
        box = (300, 280) if step.problem.n <= 12 else (420, 420)
        parts.append(draw_network(step, box))
    if step.tree and step.problem:
        parts.append(draw_tree(step.tree, step.problem.labels, step.node, column=226))
    heading, said, row = words(title, 120, "start bold"), words(repr(step), 112), beside(*parts)
    placed = [(0, 4, heading), (0, 28, said), (0, 32 + said.height, row)]
    whole = collage(placed, f"{title}\n{step!r}\n{row!r}")
    return replace(whole, pieces=tuple(pieces_at(row, *placed[-1][:2])))


def show(step: Step) -> None:
    """A step as a cell's value: its sentence, then its picture."""
    display(Html(sentence(step), repr(step)))
    if step.tableau or step.problem:
        display(draw(step))
