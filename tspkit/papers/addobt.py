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
    """Find a heuristic tour. It reports no bound, because MEASSI's total is not one.

    Each option is a reading of something that the paper leaves open.

    - `matrix`: Phase II reads "the" reduced matrix, but MEASSI deletes its own as it goes. We take
      the "hungarian" method's last, or MEASSI's "first".
    - `onward`: after a link, step 3 says to follow the new subtour or to link again. We try "both",
      or only follow the "subtour".
    - `starts`: walks start in the "shortest" subtour, as printed, or at "all" cities.
    - `forbidden`: see `meassi`.
    - `links`: steps 2 and 4 link to "any" unvisited city, but the paper's two summaries allow only
      "unassigned" cells.

    For what is left in `details`, see `link`.
    """
    plans, reduced = yield from best_plans(run, forbidden)  # Phase I.
    if any(len(subtours(plan)) > 1 for plan in plans):
        if matrix == "hungarian":
            reduced = hungarian_matrix(run)
        yield from run.tell(matrix_chosen, matrix, reduced)
    yield from link(run, plans, reduced, onward, starts, links)  # Phase II.


def hungarian_matrix(run: Run) -> Matrix:
    """Run the Hungarian method to one side, and return its last reduced matrix.

    Only the matrix is borrowed. The subtours stay MEASSI's, even where they cost more.
    """
    aside = Run(run.costs)
    aside.watcher = lambda _: run.tick()  # So that the time limit applies to it too.
    return aside.follow(hungarian(aside))


# Narration


def matrix_chosen(run: Run, matrix: str, reduced: Matrix) -> Step:
    source = "the Hungarian method's last" if matrix == "hungarian" else "MEASSI's first"
    text = f"The paper does not say which reduced matrix to link by. We take {source}."
    return run.step("Phase II", text, reduced, kind="matrix")
