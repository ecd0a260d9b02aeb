"""Ranking, and branch and bound, by hand. The assignment problems are solved for the reader."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import Any

from tspkit.api.solve import solve
from tspkit.core.costs import Arc
from tspkit.core.errors import need
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.text import listing, number, plural
from tspkit.drills.moves import Asking, Move, ask_best, ask_number, ask_which, every_cell, token
from tspkit.drills.watched import Watched
from tspkit.papers.branch_and_bound import take_shortcut
from tspkit.papers.frontier import Frontier, stage
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset

TOUR, NO_TOUR = "It is a tour", "It is no tour"
Ringed = dict[str, Sequence[Arc]]  # The ringed cells of the steps watched on a subset, by kind.
Split = Callable[[Run, Frontier, Subset, Ringed], Asking[list[Subset]]]


def splits_twice(method: str) -> Callable[[Problem], bool]:
    """Accept problems that need a second split, so that old subsets compete with new ones."""

    def suits(problem: Problem) -> bool:
        wanted = 3 if problem.n > 4 else 2  # Four cities seldom need more than one split.
        return len(solve(problem, method).details["stages"]) == wanted

    return suits


def ranking(run: Run, watched: Watched, tuned: bool | None = None) -> Asking[str]:
    """A tuned run takes other steps than the paper's, so the reader starts afresh after one."""
    return (yield from _search(run, Watched() if tuned else watched, "A", _partition))


def branch_and_bound(
    run: Run, watched: Watched, symmetry: bool = True, tuned: bool | None = None, **_: object
) -> Asking[str]:
    split = partial(_branch, shortcuts=symmetry and run.symmetric)
    return (yield from _search(run, Watched() if tuned else watched, "B", split))


def _search(run: Run, watched: Watched, letter: str, split: Split) -> Asking[str]:
    """Have the reader take the cheapest open subset and `split` it, until one gives a tour.

    `letter` is the paper's name for the assignments taken: "A" in ranking, "B" in branch and bound.
    """
    run.trace = True  # For the tree.
    frontier = Frontier(run, Relaxation(run.costs))
    subset = frontier.relaxation.root
    waiting = [subset]
    already_taken = [step.node for step in watched.of_kind("stage")]
    while waiting:
        if already_taken:
            name = already_taken.pop(0)
            subset = next(each for each in waiting if each.name == name)
        elif len(waiting) == 1:
            subset = waiting[0]
        else:
            subset = yield _ask_subset(frontier, waiting, on_show=subset)
        waiting.remove(subset)
        frontier.stages.append(subset.cost)

        steps = [step for step in watched.steps if step.node == subset.name]
        if not steps:
            yield _ask_if_tour(frontier, subset)
        stage(run, frontier, subset, letter)  # This marks the subset in the tree.
        if len(subset.loops) == 1:
            run.arcs = list(enumerate(subset.successor))
            route, cost = run.route(subset.loops[0]), number(subset.cost)
            return f"{route} costs {cost}, and no open subset is cheaper, so it is optimal."
        ringed: Ringed = {step.kind: [*step.tableau.pivots] for step in steps if step.tableau}
        children = yield from split(run, frontier, subset, ringed)
        waiting += [child for child in children if frontier.tree[child.name].state == "open"]
    return "No subset is left, so no tour exists."


def _ask_subset(frontier: Frontier, waiting: list[Subset], on_show: Subset) -> Move:
    options: dict[str, Any] = {f"node:{name}": name for name in frontier.tree}
    options |= {f"node:{subset.name}": subset for subset in waiting}
    return ask_best(
        frontier.step("Next subset", "In the tree, click the subset that comes next.", on_show),
        options,
        {subset: -subset.cost for subset in waiting},
        hint="Take the cheapest of all that are still open, however old it is.",
        working=lambda subset: f"{subset.name} costs {number(subset.cost)}.",
        if_unscored="That subset is not open.",
        if_less="A cheaper one is still open.",
        shown=min(waiting, key=lambda subset: (subset.cost, len(subset.loops), -subset.number)),
    )


def _ask_if_tour(frontier: Frontier, subset: Subset) -> Move:
    count = len(subset.loops)
    text = f"The cheapest assignment in {subset.name} costs {number(subset.cost)}. Is it a tour?"
    return ask_which(
        frontier.step("Tour?", text, subset, kind="tour?"),
        TOUR if count == 1 else NO_TOUR,
        (TOUR, NO_TOUR),
        hint="Follow the arcs from the first city, and see whether they visit every other.",
        why="One loop visits every city." if count == 1 else f"It falls into {count} loops.",
    )


def _partition(
    run: Run, frontier: Frontier, subset: Subset, ringed: Ringed
) -> Asking[list[Subset]]:
    """Split a subset as ranking does. The reader may ban its free cells in any order.

    If the reader has watched this split, the method's order is used, and nothing is asked.
    """
    free = subset.free_arcs(range(run.n))
    child_count = len(free) - 1  # The last free cell needs no child.
    by_hand = "partition" not in ringed
    order = tuple(ringed.get("partition", ()))
    # We ask what just one child forces: the third, or else the second. The first forces nothing.
    asked_about = min(2, child_count - 1)
    children: list[Subset] = []
    for k in range(child_count):
        if by_hand:
            cell = yield _ask_ban(run, frontier, subset, free, order)
            order = (*order, cell)
        child = Subset(subset, subset.cost, order, k)
        if by_hand and k == asked_about and k > 0:
            child.number = frontier.count + 1  # The question needs the name that it will be given.
            yield _ask_rule(run, frontier, child, "forces")
        frontier.add([child])
        children.append(child)
    return children


def _ask_ban(
    run: Run, frontier: Frontier, subset: Subset, free: list[Arc], order: Sequence[Arc]
) -> Move:
    name = f"Y({frontier.count + 1})"
    text = f"Split the rest of {subset.name}. Click a boxed cell for {name} to ban."

    def fault(cell: Arc) -> str:
        if cell in order:
            return "An earlier subset bans that, so the later ones keep it."
        if cell in subset.forced.items():
            return "That cell is forced already."
        return "Ban a boxed cell."

    return ask_best(
        frontier.step("Partition", text, subset, pivots=order),
        every_cell(run.n),
        {cell: 0 for cell in free if cell not in order},
        hint="Any boxed cell that is not forced will do, each once. The last needs no subset.",
        working=lambda cell: f"{name} lacks {run.cell(cell)}.",
        if_unscored=fault,
    )


def _branch(
    run: Run, frontier: Frontier, subset: Subset, ringed: Ringed, *, shortcuts: bool
) -> Asking[list[Subset]]:
    """Branch and bound's split, from wherever in steps 1 to 4 the reader stopped watching."""
    free = {loop[0]: subset.free_arcs(loop) for loop in subset.loops}
    order = tuple(ringed.get("order", ()))
    may_hold_a_tour = all(free.values())  # It holds none if its rules force a whole subtour.
    if not order and may_hold_a_tour:
        arcs = ringed.get("subtour")
        if not arcs:
            arcs = yield from _ask_subtour(run, frontier, subset, free)
        order = yield from _ask_order(run, frontier, subset, list(arcs))
    children = [Subset(subset, subset.cost, order, k, one_way=True) for k in range(len(order))]
    if children and "partition" not in ringed:
        # We ask only about the last child, by the name that it will be given.
        children[-1].number = frontier.count + len(children)
        if len(children) > 1:  # The first child forces nothing.
            yield _ask_rule(run, frontier, children[-1], "forces")
        yield _ask_rule(run, frontier, children[-1], "bans")
    if shortcuts:
        take_shortcut(frontier, subset, children)
    frontier.add(children)
    return children


def _ask_subtour(
    run: Run, frontier: Frontier, subset: Subset, free: dict[int, list[Arc]]
) -> Asking[list[Arc]]:
    """Ask for the loop to branch on (steps 1 and 2), and return its free arcs.

    A loop is known by its lowest city, under which `free` lists the loop's free arcs.
    """
    routes = {loop[0]: run.route(loop) for loop in subset.loops}
    # The reader may click a loop in the drawing, or any of its cells in the matrix.
    options = {f"loop:{city}": city for city in free}
    options |= {token((i, subset.successor[i])): loop[0] for loop in subset.loops for i in loop}
    text = "Click a loop to branch on: one with the fewest free arcs."
    city = yield ask_best(
        frontier.step("Step 1", text, subset),
        options,
        {city: -len(arcs) for city, arcs in free.items()},
        hint="Count each loop's arcs. Those in grey rows are forced, and do not count.",
        working=lambda city: f"{routes[city]} has {plural(len(free[city]), 'free arc')}.",
        if_unscored="That is no loop.",
        if_less="Another has fewer.",
    )

    tied = {other: arcs for other, arcs in free.items() if len(arcs) == len(free[city])}
    cells = [arc for arcs in tied.values() for arc in arcs]
    theta = dict(zip(cells, frontier.relaxation.thetas(subset, cells), strict=True))
    yield from _ask_thetas(run, frontier, subset, theta)

    if len(tied) > 1:
        least = {city: min(theta[arc] for arc in arcs) for city, arcs in tied.items()}
        text = f"{len(tied)} loops tie for the fewest free arcs. Click the one to branch on."
        city = yield ask_best(
            frontier.step("Step 2", text, subset, cell_scores=theta),
            options,
            least,
            hint="Find each loop's least θ, and take the loop for which that is greatest.",
            working=lambda city: f"The least θ on {routes[city]} is {number(least[city])}.",
            if_unscored="That loop has more free arcs.",
            if_less="Another loop's least is greater.",
        )
    return free[city]


def _ask_thetas(
    run: Run, frontier: Frontier, subset: Subset, theta: dict[Arc, float]
) -> Asking[None]:
    """Ask for each θ in turn, and write it into its cell. An infinite θ is written in unasked."""
    found: dict[Arc, float] = {}
    for arc, value in theta.items():
        if value < inf:
            text = f"Read θ{run.cell(arc)} from the reduced matrix."
            yield ask_number(
                frontier.step("θ", text, subset, pivots=[arc], cell_scores=found),
                value,
                hint="Add the least other entry in its row to the least other entry in its column.",
                why=f"Without {run.cell(arc)}, an assignment pays at least {number(value)} more.",
                at=token(arc),
            )
        found[arc] = value


def _ask_order(
    run: Run, frontier: Frontier, subset: Subset, arcs: list[Arc]
) -> Asking[tuple[Arc, ...]]:
    theta = dict(zip(arcs, frontier.relaxation.thetas(subset, arcs), strict=True))
    order: list[Arc] = []
    left = arcs[:]
    while len(left) > 1:
        text = f"Click the marked arc that comes {'next' if order else 'first'}."
        arc = yield ask_best(
            frontier.step("Step 3", text, subset, pivots=left, cell_scores=theta),
            every_cell(run.n),
            {arc: theta[arc] for arc in left},
            hint="The first subset is the largest, so it should lack the arc that is dearest to lose.",
            working=lambda arc: f"{run.cell(arc)} has θ = {number(theta[arc])}.",
            if_unscored="Choose among the marked arcs.",
            if_less="Another has a greater θ.",
        )
        order.append(arc)
        left.remove(arc)
    return (*order, *left)


def _ask_rule(run: Run, frontier: Frontier, child: Subset, rule: str) -> Move:
    """Ask for the cells that a new subset "forces" or "bans"."""
    assert child.parent is not None
    forced, banned = child.new_rules()
    if rule == "forces":
        reasons = dict.fromkeys(forced, "or it would overlap an earlier subset")
    else:
        reasons = dict.fromkeys(banned, "which would close a two-city loop")
        reasons[banned[0]] = "or it could keep the whole subtour"
    hint = "It keeps the arcs that earlier subsets of this split lack, and lacks the next."
    if child.one_way:
        hint += " It also bans the reverse of each arc that it keeps."

    def admit(chosen: list[Arc], cell: Arc) -> None:
        fault = f"{run.cell(cell)} is not one that it newly {rule}. {hint}"
        need(cell in reasons, fault, token(cell))

    def judge(chosen: list[Arc]) -> str:
        for cell, reason in reasons.items():
            need(cell in chosen, f"It also {rule} {run.cell(cell)}, {reason}.", token(cell))
        return f"{child.name} {rule} {listing(map(run.cell, reasons))}."

    text = (
        f"The order is {listing(map(run.cell, child.arcs))}. Click the cells that the last subset, "
        f"{child.name}, newly {rule}. Then press Done."
    )
    step = frontier.step("Step 4" if child.one_way else "Partition", text, child.parent)
    mark = "pivots" if rule == "forces" else "crossed"
    return Move(step, "many", judge, list(reasons), hint, every_cell(run.n), admit=admit, mark=mark)
