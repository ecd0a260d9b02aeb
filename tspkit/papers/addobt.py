"""ADDOBT: MEASSI gives sets of subtours, and linking turns each set into tours."""

from typing import Literal

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.tours import subtours
from tspkit.papers.hungarian import hungarian
from tspkit.papers.linking import Links, Onward, Starts, link
from tspkit.papers.meassi import Forbidden, best_plans


def addobt(
    run: Run,
    matrix: Literal["hungarian", "first"] = "hungarian",
    onward: Onward = "both",
    starts: Starts = "shortest",
    forbidden: Forbidden = "large",
    links: Links = "any",
) -> Steps[None]:
    """A heuristic tour. It reports no bound, because MEASSI's total is not one.

    The options are our readings. Phase II reads "the" reduced `matrix`, but MEASSI deletes its own
    as it goes: we take the "hungarian" method's last, or the "first" of MEASSI's. Step 3 goes
    `onward` along the subtour "or" by the least entry: we follow "both", or only the "subtour".
    Walks have their `starts` in the "shortest" subtour, as printed, or at "all" cities. The paper
    `links` by "any" unvisited city in steps 2 and 4, and by "unassigned" cells in its two summaries.
    For `forbidden` see `meassi`, and for what is left in `details` see `link`.
    """
    plans, reduced = yield from best_plans(run, forbidden)  # Phase I.
    if any(len(subtours(plan)) > 1 for plan in plans):
        reduced = hungarian_matrix(run) if matrix == "hungarian" else reduced
        yield from run.tell(matrix_chosen, matrix, reduced)
    yield from link(run, plans, reduced, onward, starts, links)  # Phase II.


def hungarian_matrix(run: Run) -> Matrix:
    """Only the matrix is borrowed. The subtours stay MEASSI's, even where they cost more."""
    aside = Run(run.costs)
    aside.watcher = lambda _: run.tick()
    return aside.follow(hungarian(aside))


# Narration


def matrix_chosen(run: Run, matrix: str, reduced: Matrix) -> Step:
    source = "the Hungarian method's last" if matrix == "hungarian" else "MEASSI's first"
    text = f"The paper does not say which reduced matrix to link by. We take {source}."
    return run.step("Phase II", text, reduced, kind="matrix")
