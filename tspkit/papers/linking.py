"""Phase II of ESAN-ESA and ADDOBT: walk round a subtour, then cross by the least reduced entry."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from tspkit.core.costs import Arc, Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing, number
from tspkit.core.tours import from_first_city, subtours, tour_arcs, tour_length

MAX_WALKS = 2_000  # Shared equally among the start cities of all the sets of subtours.

Onward = Literal["both", "subtour"]
Starts = Literal["shortest", "all"]
Links = Literal["any", "unassigned"]
Path = tuple[int, ...]


class Leg(NamedTuple):
    """A walk has entered a city, gone on to the end of `path`, and found `links` from there."""

    how: str  # It was the "start", or the walk chose to "follow" its subtour or to "leave" it.
    entered: int
    path: Path
    links: list[int]


def link(
    run: Run,
    plans: Sequence[Sequence[Arc]],
    matrix: Matrix,
    onward: Onward,
    starts: Starts,
    links: Links = "any",
) -> Steps[None]:
    """Link the subtours of each assignment in `plans` by the reduced `matrix`, and keep the best.

    Leaves in `run.details` the "subtour_sets", the table of "generated" tours (each with its
    "set", "start", "tour" and "length"), and the "best_tours" among them, written from city 0.
    """
    sets = [subtours(plan) for plan in plans]
    generated: list[dict[str, Any]] = []
    run.details.update(subtour_sets=sets, generated=generated, best_tours=[])
    for k, loops in enumerate(sets):
        entries = link_entries(matrix, plans[k], links)
        first = start_cities(run, loops, starts)  # Step 1.
        yield from run.tell(set_shown, k, loops, matrix, first)
        share = max(1, MAX_WALKS // (len(sets) * len(first)))
        for start in first:  # Steps 6 and 7: start again from each.
            for count, legs in enumerate(walks(entries, dict(plans[k]), start, onward)):
                run.tick()
                if count == share:
                    run.capped(f"A start city used up its share of our cap of {MAX_WALKS:,} walks.")
                    break
                path = legs[-1].path
                length = tour_length(run.costs, path) if len(path) == run.n else math.inf
                if length < math.inf:
                    generated.append({"set": k, "start": start, "tour": [*path], "length": length})
                    run.offer(path)
                for leg in legs:
                    yield from run.tell(leg_walked, matrix, leg, length, links)
    slack = 0 if run.integral else 1e-14 * abs(run.length)
    best = (row["tour"] for row in generated if row["length"] <= run.length + slack)
    run.details["best_tours"] = [*map(list, sorted({tuple(from_first_city(t)) for t in best}))]
    if sets and not generated:
        run.notes.append("Every attempt to link the subtours needed a forbidden arc.")
    if len(generated) > 1:
        yield from run.tell(best_kept, len(generated))


def link_entries(matrix: Matrix, plan: Sequence[Arc], links: Links) -> list[list[Any]]:
    """What a link reads: "any" cell, or only those that Phase I left "unassigned"."""
    entries: list[list[Any]] = matrix.tolist()
    if links == "unassigned":
        for i, j in plan:
            entries[i][j] = math.inf
    return entries


def start_cities(run: Run, loops: list[list[int]], starts: Starts) -> list[int]:
    if len(loops) == 1:
        return [0]
    if starts == "all":
        return list(range(run.n))
    shortest = shortest_subtours(run.costs, loops)
    return run.choose("These subtours tie for shortest.", shortest, run.route)


def walks(
    entries: list[list[Any]], successor: dict[int, int], start: int, onward: Onward
) -> Iterator[list[Leg]]:
    """Steps 2 to 5, depth first: each walk once, as the legs that no earlier walk had."""
    stack = [("start", start, along(successor, (start,)))]
    seen: set[Path] = set()
    legs: list[Leg] = []
    while stack:
        how, entered, path = stack.pop()
        if path in seen:
            continue
        seen.add(path)
        while legs and legs[-1].path != path[: len(legs[-1].path)]:
            legs.pop()  # It led only to walks that we have had.
        links = nearest(entries, path)
        if how == "leave" and not links:
            continue  # The subtour is the only way on, and we have followed it.
        legs.append(Leg(how, entered, path, links))
        if not links:
            yield legs
            legs = []
        for city in reversed(links):
            followed = along(successor, (*path, city))
            if onward == "both" and followed[-1] != city:
                stack.append(("leave", city, (*path, city)))
            stack.append(("follow", city, followed))


def along(successor: dict[int, int], path: Path) -> Path:
    """Go on round the last city's subtour, until the next city is one already visited."""
    while successor[path[-1]] not in path:
        path = (*path, successor[path[-1]])
    return path


def nearest(entries: list[list[Any]], path: Path) -> list[int]:
    """The unvisited cities that tie for the least entry in the last city's row."""
    visited = set(path)
    row = {j: entry for j, entry in enumerate(entries[path[-1]]) if j not in visited}
    least = min(row.values(), default=math.inf)
    return [j for j, entry in row.items() if entry == least] if least < math.inf else []


def shortest_subtours(costs: Matrix, loops: list[list[int]]) -> list[list[int]]:
    # Decimals, so that 0.1 + 0.2 ties with 0.3.
    lengths = [sum(Decimal(repr(costs.item(arc))) for arc in tour_arcs(loop)) for loop in loops]
    return [loop for loop, length in zip(loops, lengths, strict=True) if length == min(lengths)]


# Narration


def set_shown(run: Run, k: int, loops: list[list[int]], matrix: Matrix, first: list[int]) -> Step:
    arcs = [arc for loop in loops for arc in tour_arcs(loop)]
    lengths = (f"{run.route(x)} ({number(tour_length(run.costs, x))})" for x in loops)
    text = f"Phase I gave {listing(lengths)}, {number(run.cost(arcs))} in all. "
    if len(loops) == 1:
        text += "That is already a tour, so there is nothing to link."
    elif len(first) == run.n:
        text += "Start from every city in turn."
    else:
        text += f"Start from each city of the shortest, {run.route(first)}."
    return run.step(f"Set {k + 1}", text, matrix, assigned=arcs, ringed=first, kind="set")


def best_kept(run: Run, count: int) -> Step:
    text = f"Of the {count} tours generated, the shortest costs {number(run.length)}."
    return run.tour_step("Keep the best", text, kind="keep best")


def leg_walked(run: Run, matrix: Matrix, leg: Leg, length: float, reading: Links) -> Step:
    how, city, path, links = leg
    entered, last = run.row(city), run.row(path[-1])
    if how == "start":
        text = f"Start at {entered} and go round its subtour"
    elif how == "leave":
        text = f"Link to {entered}, and this time do not follow its subtour"
    else:
        text = f"Link to {entered}" + " and follow its subtour" * (entered != last)
    text += f": {' → '.join(map(run.row, path))}. "
    if not links and length < math.inf:
        text += f"Return to {run.row(path[0])}. The tour costs {number(length)}."
        return run.step(
            "Tour", text, run.costs, assigned=tour_arcs(path), kind="tour", data={"path": path}
        )
    if links:
        least = number(matrix[path[-1], links[0]])
        entry = "unassigned entry" if reading == "unassigned" else "entry"
        text += f"In row {last}, the least {entry} for an unvisited city is {least}, at "
        text += listing(map(run.row, links)) + ("; we follow each." if links[1:] else ".")
    else:
        text += "The way home is forbidden." if len(path) == run.n else "Every way on is forbidden."
    marks = {"assigned": tour_arcs(path)[:-1], "pivots": [(path[-1], j) for j in links]}
    name, kind = ("Link", "link") if links else ("Dead end", "dead walk")
    return run.step(
        name,
        text,
        matrix,
        struck_columns=path,
        ringed=links,
        kind=kind,
        data={"path": path},
        **marks,
    )
