"""Phase II of ESAN-ESA and ADDOBT: walk round a subtour, then cross by the least reduced entry.

A city's successor is the next city on its subtour. A walk goes from successor to successor until
the next one has been visited, and then links: it moves to the unvisited city with the least entry
in its row of a reduced matrix. The step numbers are those of the ADDOBT paper.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from tspkit.core.costs import Arc, Matrix
from tspkit.core.run import FLOAT_ERROR, Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing, number
from tspkit.core.tours import from_first_city, subtours, tour_arcs, tour_length

MAX_WALKS = 2_000  # Shared equally among the start cities of all the sets of subtours.

Onward = Literal["both", "subtour"]  # ADDOBT's steps always go round the first subtour.
AnyOnward = Literal["both", "subtour", "link"]  # ESAN-ESA's outline also allows linking throughout.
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
    onward: AnyOnward,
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

    for k, (plan, loops) in enumerate(zip(plans, sets, strict=True)):
        cities = start_cities(run, loops, starts)  # Step 1.
        yield from run.tell(set_shown, k, loops, matrix, cities)

        entries = link_entries(matrix, plan, links)
        rule = onward if len(loops) > 1 else "subtour"  # A tour needs no linking.
        share = max(1, MAX_WALKS // (len(sets) * len(cities)))
        for start in cities:  # Steps 6 and 7: start again from each.
            for legs in at_most(run, share, walks(entries, dict(plan), start, rule)):
                path = legs[-1].path
                length = tour_length(run.costs, path) if len(path) == run.n else math.inf
                if length < math.inf:
                    generated.append({"set": k, "start": start, "tour": [*path], "length": length})
                    run.offer(path)
                for leg in legs:
                    yield from run.tell(leg_walked, matrix, leg, length, links, rule)

    run.details["best_tours"] = best_tours(run, generated)
    if sets and not generated:
        run.notes.append("Every attempt to link the subtours needed a forbidden arc.")
    if len(generated) > 1:
        yield from run.tell(best_kept, len(generated))


def start_cities(run: Run, loops: list[list[int]], starts: Starts) -> list[int]:
    """Return the cities that walks start from: those of one shortest subtour, or all of them."""
    if len(loops) == 1:
        return [0]
    if starts == "all":
        return list(range(run.n))
    shortest = shortest_subtours(run.costs, loops)
    return run.choose("These subtours tie for shortest.", shortest, run.route)


def shortest_subtours(costs: Matrix, loops: list[list[int]]) -> list[list[int]]:
    """Return the subtours that tie for the least original cost."""
    # Decimals, so that 0.1 + 0.2 ties with 0.3.
    lengths = [sum(Decimal(repr(costs.item(arc))) for arc in tour_arcs(loop)) for loop in loops]
    return [loop for loop, length in zip(loops, lengths, strict=True) if length == min(lengths)]


def link_entries(matrix: Matrix, plan: Sequence[Arc], links: Links) -> list[list[Any]]:
    """Return the matrix that links read. If they must be "unassigned", `plan` is forbidden in it."""
    entries: list[list[Any]] = matrix.tolist()
    if links == "unassigned":
        for i, j in plan:
            entries[i][j] = math.inf
    return entries


def walks(
    entries: list[list[Any]], successor: dict[int, int], start: int, onward: AnyOnward
) -> Iterator[list[Leg]]:
    """Yield every walk from `start`, following each tie and each fork (steps 2 to 5).

    A tie is between cities that have the same least entry. A fork comes after a link, when `onward`
    is "both": the walk may "follow" the subtour that it has entered, or "leave" it by a new link.

    Walks share their beginnings, so each is given as the legs that no earlier walk had. Its last
    leg holds the whole path, which is short of a tour if the walk came to a dead end.
    """
    # This is a stack of the legs still to be walked, so one walk ends before the next begins.
    waiting = [("start", start, go_on(entries, successor, (start,), onward))]
    seen: set[Path] = set()
    legs: list[Leg] = []
    while waiting:
        how, entered, path = waiting.pop()
        if path in seen:
            continue
        seen.add(path)
        while legs and not begins_with(path, legs[-1].path):
            legs.pop()  # That leg led only to walks that we have had.

        links = nearest(entries, path)
        if how == "leave" and not links:
            continue  # The subtour is the only way on, and we have followed it.
        legs.append(Leg(how, entered, path, links))
        if not links:
            yield legs
            legs = []

        for city in reversed(links):  # The last one in is the first one out.
            linked = (*path, city)
            followed = go_on(entries, successor, linked, onward)
            if onward == "both" and followed != linked:
                waiting.append(("leave", city, linked))
            waiting.append(("follow", city, followed))


def go_on(
    entries: list[list[Any]], successor: dict[int, int], path: Path, onward: AnyOnward
) -> Path:
    """Extend a path along its subtour. Under the reading "link", do so only if no link is open."""
    if onward == "link" and nearest(entries, path):
        return path
    return along(successor, path)


def along(successor: dict[int, int], path: Path) -> Path:
    """Go on round the last city's subtour, until the next city is one already visited."""
    while successor[path[-1]] not in path:
        path = (*path, successor[path[-1]])
    return path


def nearest(entries: list[list[Any]], path: Path) -> list[int]:
    """Return the unvisited cities that tie for the least allowed entry in the last city's row."""
    visited = set(path)
    row = {j: entry for j, entry in enumerate(entries[path[-1]]) if j not in visited}
    least = min(row.values(), default=math.inf)
    if least == math.inf:
        return []
    return [j for j, entry in row.items() if entry == least]


def begins_with(path: Path, beginning: Path) -> bool:
    return path[: len(beginning)] == beginning


def at_most(run: Run, share: int, every_walk: Iterator[list[Leg]]) -> Iterator[list[Leg]]:
    """Yield the first `share` walks, and leave a note on the run if there were more."""
    for count, legs in enumerate(every_walk):
        run.tick()
        if count == share:
            run.capped(f"A start city used up its share of our cap of {MAX_WALKS:,} walks.")
            return
        yield legs


def best_tours(run: Run, generated: list[dict[str, Any]]) -> list[list[int]]:
    """Return the shortest of the generated tours, each once and written from city 0."""
    rounding = 0 if run.integral else FLOAT_ERROR * abs(run.length)
    shortest = [row["tour"] for row in generated if row["length"] <= run.length + rounding]
    distinct = {tuple(from_first_city(tour)) for tour in shortest}
    return [list(tour) for tour in sorted(distinct)]


# Narration


def set_shown(run: Run, k: int, loops: list[list[int]], matrix: Matrix, first: list[int]) -> Step:
    arcs = [arc for loop in loops for arc in tour_arcs(loop)]
    priced = [f"{run.route(loop)} ({number(tour_length(run.costs, loop))})" for loop in loops]
    text = f"Phase I gave {listing(priced)}, {number(run.cost(arcs))} in all. "
    if len(loops) == 1:
        text += "That is already a tour, so there is nothing to link."
    elif len(first) == run.n:
        text += "Start from every city in turn."
    else:
        text += f"Start from each city of the shortest, {run.route(first)}."
    return run.step(f"Set {k + 1}", text, matrix, kind="set", assigned=arcs, ringed=first)


def leg_walked(
    run: Run, matrix: Matrix, leg: Leg, length: float, reading: Links, onward: AnyOnward
) -> Step:
    """Say where a leg went, and then how the walk goes on: home, by a link, or not at all."""
    path = leg.path
    text = f"{_how_entered(run, leg, onward)}: {' → '.join(map(run.row, path))}. "
    data = {"path": path}
    if not leg.links and length < math.inf:
        text += f"Return to {run.row(path[0])}. The tour costs {number(length)}."
        return run.step("Tour", text, run.costs, kind="tour", data=data, assigned=tour_arcs(path))

    if leg.links:
        name, kind = "Link", "link"
        text += _links_found(run, matrix, leg, reading)
    else:
        name, kind = "Dead end", "dead walk"
        text += "The way home is forbidden." if len(path) == run.n else "Every way on is forbidden."
    return run.step(
        name,
        text,
        matrix,
        kind=kind,
        data=data,
        assigned=tour_arcs(path)[:-1],
        pivots=[(path[-1], city) for city in leg.links],
        struck_columns=path,
        ringed=leg.links,
    )


def _how_entered(run: Run, leg: Leg, onward: AnyOnward) -> str:
    city = run.row(leg.entered)
    went_on = leg.path[-1] != leg.entered
    if leg.how == "start" and onward == "link" and not went_on:
        return f"Start at {city}, and link at every move"
    if leg.how == "start":
        return f"Start at {city} and go round its subtour"
    if leg.how == "leave":
        return f"Take the link to {city}, and this time do not follow its subtour"
    if went_on:
        return f"Take the link to {city} and follow its subtour"
    return f"Take the link to {city}"


def _links_found(run: Run, matrix: Matrix, leg: Leg, reading: Links) -> str:
    here = leg.path[-1]
    entry = "unassigned entry" if reading == "unassigned" else "entry"
    least = number(matrix[here, leg.links[0]])
    cities = listing(map(run.row, leg.links))
    where = f"for cities {cities}" if len(leg.links) > 1 else f"for city {cities}"
    text = (
        f"In row {run.row(here)}, the least {entry} that leads anywhere new is the {least} {where}"
    )
    return f"{text}; we follow each." if len(leg.links) > 1 else f"{text}."


def best_kept(run: Run, count: int) -> Step:
    text = f"Of the {count} tours generated, the shortest costs {number(run.length)}."
    return run.tour_step("Keep the best", text, kind="keep best")
