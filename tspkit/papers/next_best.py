"""The textbook repair of subtours: bring in the next smallest entry, case by case.

It is step 8 of the zero suffix paper, and the ADDOBT paper describes it after the Hungarian method.
Neither says how a case is completed, nor what follows when every case fails. Ours: a case takes
its cheapest completion; if none has one, the entries of that value are tried together; after that
they stay in, and the next value is brought in. It is a heuristic, because it stops at the first
value that allows a tour.
"""

import math
from collections.abc import Iterator
from itertools import groupby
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
    if not (yield from check_route(run, "Check the route")):
        yield from repair(run, matrix, other_zeros, "Next best")


def check_route(run: Run, name: str) -> Steps[bool]:
    """Offer the assignment in `run.arcs` if it is a tour, and say whether it is."""
    loops = subtours(run.arcs)
    run.details.update(assignment=sorted(run.arcs), assignment_cost=run.cost(run.arcs))
    if len(loops) == 1:
        run.offer(loops[0])
    yield from run.tell(route_checked, name, loops)
    return len(loops) == 1


def repair(run: Run, matrix: Matrix, other_zeros: OtherZeros, name: str) -> Steps[None]:
    """Offer the tours of the least value in a reduced matrix that allows any."""
    search, run.details["cases"] = Search(matrix), []
    for value, cells in levels(matrix):
        if value:
            yield from run.tell(next_value, name, matrix, value, cells)
            for cell in cells:  # Each alone.
                if not search.spent:
                    yield from _case(run, search, matrix, value, [cell])
        search.bring_in(cells)
        together = len(cells) > 1 if value else other_zeros == "tried"
        if together and not (run.tour or search.spent):
            yield from _case(run, search, matrix, value, cells)
        if run.tour or search.spent:
            return
    run.notes.append("Every entry was brought in, and no case gave a tour.")


def _case(run: Run, search: Search, matrix: Matrix, value: Any, cells: list[Arc]) -> Steps[None]:
    run.tick()
    arcs = search.cheapest(cells[0] if value and len(cells) == 1 else None)
    length = run.cost(arcs) if arcs else None
    run.details["cases"].append({"entry": value, "cells": cells, "length": length})
    if search.cut_short:
        run.capped(f"Not every case was followed to its end: {search.caps}.")
    if arcs:
        run.offer(subtours(arcs)[0])
    yield from run.tell(case_tried, matrix, value, cells, arcs, search.cut_short)


def levels(matrix: Matrix) -> Iterator[tuple[Any, list[Arc]]]:
    """Each value in the matrix, smallest first, with the cells that hold it."""
    entries = sorted(
        (value, i, j)
        for i, row in enumerate(matrix.tolist())
        for j, value in enumerate(row)
        if value < math.inf
    )
    for value, group in groupby(entries, key=lambda entry: entry[0]):
        yield value, [(i, j) for _, i, j in group]


# Narration


def route_checked(run: Run, name: str, loops: list[list[int]]) -> Step:
    verdict = "is a tour" if len(loops) == 1 else "falls into subtours"
    text = f"The assignment costs {number(run.cost(run.arcs))}, and {verdict}: "
    text += f"{listing(map(run.route, loops))}."
    return run.step(
        name, text, run.costs, assigned=run.arcs, arcs=sorted(run.arcs), kind="check route"
    )


def next_value(run: Run, name: str, matrix: Matrix, value: Any, cells: list[Arc]) -> Step:
    text = (
        f"The next smallest entry is {number(value)}, at {few(map(run.cell, cells), 8, 'place')}."
    )
    text += " Consider each case separately." * (len(cells) > 1)
    return run.step(name, text, matrix, pivots=cells, arcs=run.arcs, kind="next value")


def case_tried(
    run: Run, matrix: Matrix, value: Any, case: list[Arc], arcs: list[Arc], cut_short: bool
) -> Step:
    if not value:
        name, text = "Other zeros", "First look for another assignment of zeros alone."
    elif len(case) == 1:
        name = f"Case {run.cell(case[0])}"
        text = f"Assign this {number(value)}, and serve the other rows from smaller entries."
    else:
        name, text = "Together", f"No single {number(value)} is enough, so allow several."
    if arcs:
        route, length = run.route(subtours(arcs)[0]), number(run.cost(arcs))
        text += f" That gives the tour {route}, of length {length}."
    else:
        text += " No tour was found before the cap." if cut_short else " No tour can be made so."
    shown = arcs or case * (len(case) == 1)
    return run.step(
        name,
        text,
        matrix,
        assigned=arcs,
        pivots=case,
        arcs=shown,
        data={"cells": case},
        kind="case",
    )
