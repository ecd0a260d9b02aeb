"""Phase II by hand. The reader makes a walk from each start, and the method makes the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import need
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import listing, number, plural
from tspkit.core.tours import subtours, tour_arcs, tour_length
from tspkit.drills.moves import Asking, Move, ask_which
from tspkit.drills.tours import against_the_optimum, ways_on
from tspkit.drills.watched import Rerun, Watched
from tspkit.papers.linking import (
    AnyOnward,
    Links,
    Path,
    Starts,
    along,
    go_on,
    link,
    link_entries,
    nearest,
    shortest_subtours,
)

MOST_BY_HAND = 3  # Walks. More would teach nothing new.
MOST_BUTTONS = 5


@dataclass(frozen=True)
class Reading:
    """The readings of Phase II, as papers/addobt.py describes them."""

    onward: AnyOnward
    starts: Starts
    links: Links


def ask_links(
    run: Run, watched: Watched, matrix: Matrix, plans: Sequence[Sequence[Arc]], reading: Reading
) -> Asking[str]:
    """The reader walks on the assignment in `run.arcs`. The method's answer uses all the `plans`."""
    plan, lengths = sorted(run.arcs), []
    if len(subtours(plan)) > 1 and not watched.last("keep best"):
        lengths = yield from _ask_walks(run, watched, matrix, plan, reading)

    method = Rerun(run, watched)
    method.follow(link(method, plans, matrix, reading.onward, reading.starts, reading.links))
    if method.tour is None:
        run.arcs = plan
        return "Every walk needs a forbidden arc, so the method finds no tour."
    generated = [walk["length"] for walk in method.details["generated"]]
    if len(set(map(number, generated))) > 1 and not watched.last("keep best"):
        yield _ask_kept(run, generated, by_hand=lengths)
    run.arcs = tour_arcs(method.tour)
    return against_the_optimum(run)


def _ask_walks(
    run: Run, watched: Watched, matrix: Matrix, plan: list[Arc], reading: Reading
) -> Asking[list[float]]:
    """Have the reader make a few walks, and return their lengths. A dead end's length is inf."""
    legs = _legs_of_the_latest_set(watched)
    used_starts = {leg.data["path"][0] for leg in legs}
    lengths = []
    if legs and legs[-1].kind == "link":  # The reader stopped watching in the middle of a walk.
        length = yield from _ask_walk(run, matrix, plan, legs[-1].data["path"], reading)
        lengths.append(length)

    while len(used_starts) < MOST_BY_HAND:
        allowed = _allowed_starts(run, watched, plan, used_starts, reading)
        starts = [city for city in allowed if city not in used_starts]
        if not starts:
            break
        start = yield _ask_start(run, plan, starts, used_starts, reading)
        used_starts.add(start)
        entries = link_entries(matrix, plan, reading.links)
        path = go_on(entries, dict(plan), (start,), reading.onward)
        length = yield from _ask_walk(run, matrix, plan, path, reading)
        lengths.append(length)
    return lengths


def _legs_of_the_latest_set(watched: Watched) -> list[Step]:
    """List the legs of walks that the reader has watched since the last set of subtours was shown."""
    legs: list[Step] = []
    for step in watched.of_kind("set", "link", "tour", "dead walk"):
        if step.kind == "set":
            legs = []
        else:
            legs.append(step)
    return legs


def _allowed_starts(
    run: Run, watched: Watched, plan: list[Arc], used_starts: set[int], reading: Reading
) -> list[int]:
    """List the cities that a walk may start from, beginning with the one that "Show me" takes.

    If several subtours tie for shortest, the first walk settles which of them all the walks start
    on. That choice is recorded in `watched`, so that the method's own walks agree with the reader's.
    """
    if reading.starts == "all":
        return list(range(run.n))
    loops = subtours(plan)
    shortest = shortest_subtours(run.costs, loops)
    if not used_starts:
        methods_loop = watched.choice(shortest)
        return methods_loop + [city for loop in shortest for city in loop]
    chosen_loop = next(loop for loop in loops if used_starts & set(loop))
    watched.record(shortest, chosen_loop)
    return chosen_loop


def _ask_walk(
    run: Run, matrix: Matrix, plan: list[Arc], path: Path, reading: Reading
) -> Asking[float]:
    """Ask for each link from the end of `path` on, and return the length of the finished walk."""
    entries, successor = link_entries(matrix, plan, reading.links), dict(plan)
    following = None  # The last city's successor, if the walk has just entered that subtour.
    while len(path) < run.n:
        run.arcs = list(pairwise(path))
        links = nearest(entries, path)
        if following is None and not links:
            return inf
        may_link = following is None or (reading.onward == "both" and bool(links))
        city = yield _ask_link(run, matrix, path, links if may_link else [], following)
        # A successor that also has the least entry counts as a link, so the walk may fork again.
        is_a_link = may_link and city in links
        if city == following and not is_a_link:
            path, following = along(successor, path), None
        elif reading.onward == "link":
            path = go_on(entries, successor, (*path, city), reading.onward)
        else:
            path = (*path, city)
            following = None if successor[city] in path else successor[city]
    run.arcs = tour_arcs(path)
    return run.cost(run.arcs)


def _ask_start(
    run: Run, plan: list[Arc], starts: list[int], used: set[int], reading: Reading
) -> Move:
    loops = subtours(plan)

    def judge(city: int) -> str:
        loop = next(loop for loop in loops if city in loop)
        cost = number(tour_length(run.costs, loop))
        facts = f"{run.row(city)} is on {run.route(loop)}, which costs {cost}."
        need(city not in used, f"A walk has started from {run.row(city)} already.")
        fault = "The walks all start on one subtour." if used else "Another subtour is shorter."
        need(city in starts, f"{facts} {fault}")
        if reading.onward == "link":
            return f"{facts} On this reading, every move is a link."
        return f"{facts} We go round it, and stop before it closes."

    walk_was_completed = len(run.arcs) == run.n and run.arcs != plan
    if not used:
        text = "Here are the original costs. Click a city from which a walk may start."
    elif walk_was_completed and run.cost(run.arcs) < inf:
        tour = run.route([i for i, _ in run.arcs])
        text = f"That walk gave {tour}, at {number(run.cost(run.arcs))}. Click the next start."
    else:
        text = "Click the city from which the next walk starts."
    if reading.starts == "all":
        hint = "Any city will do that has not been a start yet."
    else:
        hint = "Add up each subtour. Walks start from each city of a shortest one."
    options = {f"{kind}:{city}": city for kind in ("city", "row") for city in range(run.n)}
    step = run.step("Phase II", text, run.costs, assigned=plan)
    return Move(step, "one", judge, starts[0], hint, options)


def _ask_link(
    run: Run, matrix: Matrix, path: Path, links: list[int], following: int | None
) -> Move:
    """The walk may go on by one of the `links`, or to the city `following` on its subtour."""
    here = run.row(path[-1])
    if following is None or following in links:
        unvisited = "an unvisited city"
    else:  # The subtour's next city is a right answer too, though its entry is not the least.
        unvisited = "another unvisited city"

    def judge(city: int) -> str:
        need(city not in path, f"{run.row(city)} has been visited.")
        if city == following:
            return f"That follows the subtour of {here}."
        need(links, f"On this reading, follow the subtour of {here}.")
        entry = f"{run.cell((path[-1], city))} is {number(matrix[path[-1], city])}"
        need(city in links, f"{entry}, which is not the least in row {here} for {unvisited}.")
        tied = f" {listing(map(run.row, links))} tie." if len(links) > 1 else ""
        return f"{entry}, the least in row {here} for {unvisited}.{tied}"

    so_far = " → ".join(map(run.row, path))
    text = f"The walk so far is {so_far}. Click the cell in row {here} to link by."
    if following is not None:
        or_link = ", or link again" if links else ""
        text += f" Follow the subtour to {run.row(following)}{or_link}."
    step = run.step("Link", text, matrix, assigned=run.arcs, struck_columns=path, ringed=path[-1:])
    hint = f"In row {here}, find the least entry in a column that is not grey."
    valid = links[0] if following is None else following
    return Move(step, "one", judge, valid, hint, ways_on(run.n, path))


def _ask_kept(run: Run, generated: list[float], by_hand: list[float]) -> Move:
    """Ask which of the `generated` lengths the method keeps.

    The few shortest get buttons, in the order found, since sorting would give the answer away.
    """
    # dict.fromkeys drops the repeats, and keeps the order.
    shortest_first = list(dict.fromkeys(map(number, sorted(generated))))
    in_order_found = list(dict.fromkeys(map(number, generated)))
    cheapest = shortest_first[:MOST_BUTTONS]
    choices = [length for length in in_order_found if length in cheapest]
    yours = [number(length) if length < inf else "a dead end" for length in by_hand]
    text = f"Your walks gave {listing(yours)}. " if yours else ""
    text += (
        f"The method follows every start, tie and fork, and so makes {plural(len(generated), 'tour')}. "
        "Which of their lengths does it keep?"
    )
    return ask_which(
        run.step("Keep the best", text, run.costs, assigned=run.arcs),
        cheapest[0],
        choices,
        hint="It keeps the shortest of all the tours that it has made.",
        why=f"The shortest of them is {cheapest[0]} long.",
    )
