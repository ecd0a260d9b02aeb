"""The textbook repair of subtours: bring in the next smallest entry, case by case.

It is step 8 of the zero suffix paper, and the ADDOBT paper describes it after the Hungarian method.
Neither says how a case is completed, nor what follows when every case fails, so these rules are ours:

- A case takes its cheapest completion, which completion.py finds.
- If no case has one, the entries of that value are tried together.
- If that fails too, they stay in, and the next value is brought in.

It is a heuristic, because it stops at the first value that allows a tour.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, Literal

from tspkit.core.costs import Arc, Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import few, listing, number
from tspkit.core.tours import subtours
from tspkit.papers.completion import Search
from tspkit.papers.hungarian import hungarian

OtherZeros = Literal["tried", "ignored"]


def next_best(run: Run, other_zeros: OtherZeros = "tried") -> Steps[None]:
    """The Hungarian method, then the repair.

    The papers go straight to the non-zero entries. Looking first for another assignment of zeros
    that is a tour is ours; `other_zeros="ignored"` leaves it out.
    """
    matrix = yield from hungarian(run)
    run.raise_bound(run.cost(run.arcs))
    is_tour = yield from check_route(run, "Check the route")
    if not is_tour:
        yield from repair(run, matrix, other_zeros, "Next best")


def check_route(run: Run, name: str) -> Steps[bool]:
    """Offer the assignment in `run.arcs` if it is a tour, and say whether it is."""
    loops = subtours(run.arcs)
    is_tour = len(loops) == 1
    run.details.update(assignment=sorted(run.arcs), assignment_cost=run.cost(run.arcs))
    if is_tour:
        run.offer(loops[0])
    yield from run.tell(route_checked, name, loops)
    return is_tour


def repair(run: Run, matrix: Matrix, other_zeros: OtherZeros, name: str) -> Steps[None]:
    """Bring in the entries of a reduced matrix, smallest first, until they allow a tour."""
    search = Search(matrix)
    run.details["cases"] = []
    for value, cells in levels(matrix):
        if value == 0:
            search.bring_in(cells)
            if other_zeros == "tried":
                yield from _try_case(run, search, matrix, value, cells)
        else:
            yield from run.tell(next_value, name, matrix, value, cells)
            yield from _try_value(run, search, matrix, value, cells)
        if run.tour or search.spent:
            return
    run.notes.append("Every entry was brought in, and no case gave a tour.")


def _try_value(
    run: Run, search: Search, matrix: Matrix, value: Any, cells: list[Arc]
) -> Steps[None]:
    """Try each cell of a positive value alone. If none gives a tour, allow them all together."""
    for cell in cells:
        if search.spent:
            return
        yield from _try_case(run, search, matrix, value, [cell], forced=cell)
    search.bring_in(cells)
    if len(cells) > 1 and not run.tour and not search.spent:
        yield from _try_case(run, search, matrix, value, cells)


def _try_case(
    run: Run,
    search: Search,
    matrix: Matrix,
    value: Any,
    cells: list[Arc],
    forced: Arc | None = None,
) -> Steps[None]:
    """Offer the cheapest tour among the cells that are in, through the `forced` cell if any."""
    run.tick()
    arcs = search.cheapest(forced)
    length = run.cost(arcs) if arcs else None
    run.details["cases"].append({"entry": value, "cells": cells, "length": length})
    if search.cut_short:
        run.capped(f"Not every case was followed to its end: {search.caps}.")
    if arcs:
        run.offer(subtours(arcs)[0])
    yield from run.tell(case_tried, matrix, value, cells, arcs, cut_short=search.cut_short)


def levels(matrix: Matrix) -> Iterator[tuple[Any, list[Arc]]]:
    """Each finite value in the matrix, smallest first, with the cells that hold it."""
    cells_of = defaultdict(list)
    for i, row in enumerate(matrix.tolist()):
        for j, value in enumerate(row):
            if value < math.inf:
                cells_of[value].append((i, j))
    for value in sorted(cells_of):
        yield value, cells_of[value]


# Narration


def route_checked(run: Run, name: str, loops: list[list[int]]) -> Step:
    verdict = "is a tour" if len(loops) == 1 else "falls into subtours"
    routes = listing(run.route(loop) for loop in loops)
    text = f"The assignment costs {number(run.cost(run.arcs))}, and {verdict}: {routes}."
    arcs = sorted(run.arcs)
    return run.step(name, text, run.costs, kind="check route", assigned=run.arcs, arcs=arcs)


def next_value(run: Run, name: str, matrix: Matrix, value: Any, cells: list[Arc]) -> Step:
    places = few(map(run.cell, cells), 8, "place")
    text = f"The next smallest entry is {number(value)}, at {places}."
    if len(cells) > 1:
        text += " Consider each case separately."
    return run.step(name, text, matrix, kind="next value", pivots=cells, arcs=run.arcs)


def case_tried(
    run: Run, matrix: Matrix, value: Any, cells: list[Arc], arcs: list[Arc], *, cut_short: bool
) -> Step:
    if value == 0:
        name = "Other zeros"
        text = "First look for another assignment of zeros alone."
    elif len(cells) == 1:
        name = f"Case {run.cell(cells[0])}"
        text = f"Assign this {number(value)}, and serve the other rows from smaller entries."
    else:
        name = "Together"
        text = f"No single {number(value)} is enough, so allow several."

    if arcs:
        route = run.route(subtours(arcs)[0])
        text += f" That gives the tour {route}, of length {number(run.cost(arcs))}."
    elif cut_short:
        text += " No tour was found before the cap."
    else:
        text += " No tour can be made so."

    # When a single cell fails, the graph shows that cell's arc alone.
    shown = cells if len(cells) == 1 and not arcs else arcs
    data = {"cells": cells}
    return run.step(
        name, text, matrix, kind="case", assigned=arcs, pivots=cells, arcs=shown, data=data
    )
