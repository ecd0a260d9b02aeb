"""Nearest neighbour: always go on to the cheapest city not yet visited, and at the end go home."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import number


def nearest_neighbour(run: Run) -> Steps[None]:
    """A heuristic. It starts at the first city, and of equally near cities takes the first.

    It finds no tour if forbidden arcs stop it on the way, or if the way home is forbidden.
    """
    path = list(nearest_cities(run.costs))
    run.tick()
    run.arcs = list(pairwise(path))
    if len(path) == run.n and run.costs[path[-1], 0] < np.inf:
        run.offer(path)
    else:
        run.notes.append(f"Dead end: every arc that is left from {run.row(path[-1])} is forbidden.")
    yield from run.tell(journey, path)


def nearest_cities(costs: Matrix) -> Iterator[int]:
    """Yield the cities in the order visited from city 0, until no new city can be reached."""
    surcharge = np.zeros(len(costs))  # It becomes infinite for each city that we visit.
    city = 0
    while True:
        yield city
        surcharge[city] = np.inf
        onward_costs = costs[city] + surcharge
        city = int(onward_costs.argmin())
        if onward_costs[city] == np.inf:
            return


# Narration


def journey(run: Run, path: list[int]) -> Iterator[Step]:
    """Make a step for each move along the path, and one for the way home if there is a tour."""
    for moves, (here, there) in enumerate(run.arcs, start=1):
        text = (
            f"From {run.row(here)}, the cheapest city not yet visited is {run.row(there)}, "
            f"at {number(run.costs[here, there])}."
        )
        yield run.step(
            "Go on",
            text,
            run.costs,
            kind="go on",
            assigned=run.arcs[:moves],
            pivots=[(here, there)],
            struck_columns=path[:moves],
        )
    if run.tour:
        text = f"The way home makes the tour {number(run.length)} long."
        yield run.tour_step("Go home", text, kind="go home")
