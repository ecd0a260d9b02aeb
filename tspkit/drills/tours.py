"""Building a tour a city at a time: freely, or by nearest neighbour."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from tspkit.api.solve import solve
from tspkit.core.errors import InfeasibleError
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import listing, number
from tspkit.core.tours import subtours, tour_arcs
from tspkit.drills.moves import Asking, Move, ask_best, token
from tspkit.drills.watched import Watched

SECONDS = 3.0
MOST_NAMED = 12  # Of the cities so far.


def ways_on(n: int, path: Sequence[int]) -> dict[str, int]:
    """The next city can be clicked on the map, or as a cell in the last city's row."""
    return {f"city:{j}": j for j in range(n)} | {token((path[-1], j)): j for j in range(n)}


def any_tour(run: Run, watched: Watched) -> Asking[str]:
    is_tour = yield from _extend(run, [0], nearest_only=False)
    if not is_tour:
        return "A dead end: every way on is forbidden. Undo, and try another."
    return f"{run.route(run.tour or [])} is {number(run.length)} long."


def nearest_neighbour(run: Run, watched: Watched, **_: object) -> Asking[str]:
    step = watched.last("go on")
    path = [0, *(j for _, j in step.arcs)] if step else [0]
    is_tour = yield from _extend(run, path, nearest_only=True)
    return against_the_optimum(run) if is_tour else "A dead end: every way on is forbidden."


def _extend(run: Run, path: list[int], *, nearest_only: bool) -> Asking[bool]:
    """Ask for one city after another, and return whether they made a tour."""
    while len(path) < run.n:
        run.arcs = list(pairwise(path))
        row = run.costs[path[-1]]
        open_cities = sorted(
            (j for j in range(run.n) if j not in path and row[j] < inf), key=row.item
        )
        if not open_cities:
            return False
        city = yield _ask_city(run, path, open_cities, nearest_only=nearest_only)
        path.append(city)
    run.arcs = tour_arcs(path)
    return run.offer(path)


def _ask_city(run: Run, path: list[int], open_cities: list[int], *, nearest_only: bool) -> Move:
    here, row = run.row(path[-1]), run.costs[path[-1]]
    so_far = " → ".join(map(run.row, path[-MOST_NAMED:]))
    if len(path) > MOST_NAMED:
        so_far = f"… {so_far}"
    text = (
        f"The path so far is {so_far}, at a cost of {number(run.cost(run.arcs))}. "
        f"Click the next city, or its cell in row {here}."
    )
    if nearest_only:
        scores = {city: -row[city] for city in open_cities}
        hint = f"Read row {here} for the least cost."
    else:
        scores = dict.fromkeys(open_cities, 0)
        hint = f"The nearest is {run.row(open_cities[0])}."

    def fault(city: int) -> str:
        return f"{run.row(city)} has been visited." if city in path else "That arc is forbidden."

    marks = {"assigned": run.arcs, "struck_columns": path, "ringed": path[-1:]}
    return ask_best(
        run.step("Next city", text, run.costs, **marks),
        ways_on(run.n, path),
        scores,
        hint=hint,
        working=lambda city: f"From {here} to {run.row(city)} costs {number(row[city])}.",
        if_unscored=fault,
        if_less="A city not yet visited is nearer.",
    )


def against_the_optimum(run: Run) -> str:
    """The closing sentence of a heuristic, whose answer is in `run.arcs`."""
    loops, cost = subtours(run.arcs), run.cost(run.arcs)
    if run.problem is None:
        return f"{listing(map(run.cell, sorted(run.arcs)))} cost {number(cost)}."
    verdict = "is no tour" if len(loops) > 1 else "is a tour"
    text = f"{listing(map(run.route, loops))} costs {number(cost)}, and {verdict}."
    try:
        best = solve(run.problem, time_limit=SECONDS, progress=False)
    except InfeasibleError as proof:
        return f"{text} {proof}"
    return f"{text} The optimum is {number(best.length)}." if best.status == "optimal" else text


def answer_step(run: Run, text: str) -> Step:
    return run.step("Finished", text, run.costs, kind="finished", assigned=run.arcs)
