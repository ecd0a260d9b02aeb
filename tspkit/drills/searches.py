"""Ranking, and branch and bound, by hand. The assignment problems are solved for the reader."""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from tspkit.api.solve import solve
from tspkit.core.costs import Arc
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.text import listing, number, plural
from tspkit.drills.moves import (
    Asking,
    Move,
    Seen,
    ask_best,
    ask_number,
    ask_which,
    every_cell,
    need,
    token,
)
from tspkit.papers.branch_and_bound import take_shortcut
from tspkit.papers.frontier import Frontier, stage
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset

TOUR, NO_TOUR = "It is a tour", "It is no tour"
Split = Callable[[Run, Frontier, Subset, dict[str, Any]], Asking[list[Subset]]]


def splits_twice(method: str) -> Callable[[Problem], bool]:
    """So that old subsets compete with new ones. Four cities seldom need a second split."""
    return lambda p: len(solve(p, method).details["stages"]) == (3 if p.n > 4 else 2)


def ranking(run: Run, seen: Seen, tuned: bool | None = None) -> Asking[str]:
    return (yield from _search(run, () if tuned else seen, "A", _partition))


def branch_and_bound(
    run: Run, seen: Seen, symmetry: bool = True, tuned: bool | None = None, **_: object
) -> Asking[str]:
    def split(
        run: Run, frontier: Frontier, subset: Subset, watched: dict[str, Any]
    ) -> Asking[list[Subset]]:
        return _branch(run, frontier, subset, watched, symmetry and run.symmetric)

    return (yield from _search(run, () if tuned else seen, "B", split))


def _search(run: Run, seen: Seen, letter: str, split: Split) -> Asking[str]:
    """Each split is told the ringed cells of the steps that were `watched` on its subset, by name."""
    run.trace = True  # For the tree.
    frontier = Frontier(run, Relaxation(run.costs))
    waiting = [frontier.relaxation.root]
    opened = [step.node for step in seen if "cost" in step.data]
    subset = waiting[0]
    while waiting:
        if opened:
            subset = next(each for each in waiting if each.name == opened[0])
            opened.pop(0)
        else:
            subset = (
                (yield _ask_subset(run, frontier, waiting, subset)) if waiting[1:] else waiting[0]
            )
        waiting.remove(subset)
        frontier.stages.append(subset.cost)
        watched = {x.name: x.tableau.pivots for x in seen if x.node == subset.name and x.tableau}
        if not watched:
            yield _ask_if_tour(run, frontier, subset)
        stage(run, frontier, subset, letter)
        if len(subset.loops) == 1:
            run.arcs = list(enumerate(subset.successor))
            route, cost = run.route(subset.loops[0]), number(subset.cost)
            return f"{route} costs {cost}, and no open subset is cheaper, so it is optimal."
        children = yield from split(run, frontier, subset, watched)
        waiting += [child for child in children if frontier.tree[child.name].state == "open"]
    return "No subset is left, so no tour exists."


def _ask_subset(run: Run, frontier: Frontier, waiting: list[Subset], shown: Subset) -> Move:
    options: dict[str, Any] = {f"node:{name}": name for name in frontier.tree}
    options |= {f"node:{subset.name}": subset for subset in waiting}
    text = "In the tree, click the subset that comes next."
    return ask_best(
        frontier.step("Next subset", text, shown),
        options,
        {subset: -subset.cost for subset in waiting},
        "Take the cheapest of all that are still open, however old it is.",
        lambda subset: f"{subset.name} costs {number(subset.cost)}.",
        ("That subset is not open.", "A cheaper one is still open."),
    )


def _ask_if_tour(run: Run, frontier: Frontier, subset: Subset) -> Move:
    count = len(subset.loops)
    facts = "One loop visits every city." if count == 1 else f"It falls into {count} loops."
    text = f"The cheapest assignment in {subset.name} costs {number(subset.cost)}. Is it a tour?"
    step, hint = frontier.step("Tour?", text, subset), "Follow the arcs from the first city."
    return ask_which(step, TOUR if count == 1 else NO_TOUR, (TOUR, NO_TOUR), hint, facts)


def _partition(
    run: Run, frontier: Frontier, subset: Subset, watched: dict[str, Any]
) -> Asking[list[Subset]]:
    """The free cells may be taken in any order."""
    free, order = subset.free_arcs(range(run.n)), tuple(watched.get("Partition", ()))
    children: list[Subset] = []
    for k in range(len(free) - 1):
        if "Partition" not in watched:
            order += ((yield _ask_ban(run, frontier, subset, free, order)),)
        children.append(child := Subset(subset, subset.cost, order, k))
        if "Partition" not in watched and k == min(2, len(free) - 2) > 0:
            child.number = frontier.count + 1
            yield _ask_rule(run, frontier, child, "forces")
        frontier.add([child])
    return children


def _ask_ban(
    run: Run, frontier: Frontier, subset: Subset, free: list[Arc], order: Sequence[Arc]
) -> Move:
    name = f"Y({frontier.count + 1})"
    text = f"Split the rest of {subset.name}. Click a boxed cell for {name} to ban."

    def fault(cell: Arc) -> str:
        if cell in order:
            return "An earlier subset bans that, so the later ones keep it."
        return (
            "That cell is forced already."
            if subset.forced.get(cell[0]) == cell[1]
            else "Ban a boxed cell."
        )

    return ask_best(
        frontier.step("Partition", text, subset, pivots=order),
        every_cell(run.n),
        dict.fromkeys([cell for cell in free if cell not in order], 0),
        "Any boxed cell that is not forced will do, each once. The last needs no subset.",
        lambda cell: f"{name} lacks {run.cell(cell)}.",
        (fault, ""),
    )


def _branch(
    run: Run, frontier: Frontier, subset: Subset, watched: dict[str, Any], symmetric: bool
) -> Asking[list[Subset]]:
    free = {loop[0]: subset.free_arcs(loop) for loop in subset.loops}
    order = tuple(watched.get("Step 3", ()))
    if not order and all(free.values()):
        arcs = watched.get("Steps 1 and 2") or (
            yield from _ask_subtour(run, frontier, subset, free)
        )
        order = yield from _ask_order(run, frontier, subset, sorted(arcs))
    children = [Subset(subset, subset.cost, order, k, one_way=True) for k in range(len(order))]
    if children and "Step 4" not in watched:
        children[-1].number = frontier.count + len(children)
        for rule in ("forces", "bans")[len(children) == 1 :]:
            yield _ask_rule(run, frontier, children[-1], rule)
    if symmetric:
        take_shortcut(frontier, subset, children)
    frontier.add(children)
    return children


def _ask_subtour(
    run: Run, frontier: Frontier, subset: Subset, free: dict[int, list[Arc]]
) -> Asking[list[Arc]]:
    """Steps 1 and 2. A loop goes by its lowest city."""
    routes = {loop[0]: run.route(loop) for loop in subset.loops}
    options = {f"loop:{city}": city for city in free}
    options |= {token((i, subset.successor[i])): loop[0] for loop in subset.loops for i in loop}
    city = yield ask_best(
        frontier.step(
            "Step 1", "Click a loop to branch on: one with the fewest free arcs.", subset
        ),
        options,
        {city: -len(arcs) for city, arcs in free.items()},
        "Count each loop's arcs. Those in grey rows are forced, and do not count.",
        lambda city: f"{routes[city]} has {plural(len(free[city]), 'free arc')}.",
        ("", "Another has fewer."),
    )
    tied = {other: arcs for other, arcs in free.items() if len(arcs) == len(free[city])}
    cells = [arc for arcs in tied.values() for arc in arcs]
    theta = dict(zip(cells, frontier.relaxation.thetas(subset, cells), strict=True))
    found: dict[Arc, float] = {}
    for arc, value in theta.items():
        if value < inf:
            text = f"Read θ{run.cell(arc)} from the reduced matrix."
            yield ask_number(
                frontier.step("θ", text, subset, pivots=[arc], cell_scores=found),
                round(value, 9),
                "Add the least other entry in its row to the least other entry in its column.",
                f"An assignment that lacks {run.cell(arc)} must pay at least {number(value)} more.",
                token(arc),
            )
        found[arc] = value
    if len(tied) > 1:
        least = {city: min(theta[arc] for arc in arcs) for city, arcs in tied.items()}
        text = f"{len(tied)} loops tie for the fewest free arcs. Click the one to branch on."
        city = yield ask_best(
            frontier.step("Step 2", text, subset, cell_scores=theta),
            options,
            least,
            "Find each loop's least θ, and take the loop for which that is greatest.",
            lambda city: f"The least θ on {routes[city]} is {number(least[city])}.",
            ("That loop has more free arcs.", "Another loop's least is greater."),
        )
    return free[city]


def _ask_order(
    run: Run, frontier: Frontier, subset: Subset, arcs: list[Arc]
) -> Asking[tuple[Arc, ...]]:
    theta = dict(zip(arcs, frontier.relaxation.thetas(subset, arcs), strict=True))
    order: list[Arc] = []
    while len(left := [arc for arc in arcs if arc not in order]) > 1:
        text = f"Click the marked arc that comes {'next' if order else 'first'}."
        arc = yield ask_best(
            frontier.step("Step 3", text, subset, pivots=left, cell_scores=theta),
            every_cell(run.n),
            {arc: theta[arc] for arc in left},
            "The first subset is the largest, so it should lack the arc that is dearest to lose.",
            lambda arc: f"{run.cell(arc)} has θ = {number(theta[arc])}.",
            ("Choose among the marked arcs.", "Another has a greater θ."),
        )
        order.append(arc)
    return (*order, *left)


def _ask_rule(run: Run, frontier: Frontier, child: Subset, rule: str) -> Move:
    """The cells that a new subset "forces" or "bans"."""
    assert child.parent is not None
    forced, banned = child.new_rules()
    reasons = dict.fromkeys(forced, "or it would overlap an earlier subset")
    if rule == "bans":
        reasons = dict.fromkeys(banned, "which would close a two-city loop")
        reasons[banned[0]] = "or it could keep the whole subtour"
    hint = "It keeps the arcs that earlier subsets of this split lack, and lacks the next."
    hint += " It also bans the reverse of each arc that it keeps." * child.one_way

    def admit(chosen: list[Arc], cell: Arc) -> None:
        need(
            cell in reasons,
            f"{run.cell(cell)} is not one that it newly {rule}. {hint}",
            token(cell),
        )

    def judge(chosen: list[Arc]) -> str:
        for cell, reason in reasons.items():
            need(cell in chosen, f"It also {rule} {run.cell(cell)}, {reason}.", token(cell))
        return f"{child.name} {rule} {listing(map(run.cell, reasons))}."

    order = listing(map(run.cell, child.arcs))
    text = (
        f"The order is {order}. Click the cells that the last subset, {child.name}, newly {rule}. "
    )
    step = frontier.step(
        "Step 4" if child.one_way else "Partition", text + "Then press Done.", child.parent
    )
    mark = "pivots" if rule == "forces" else "crossed"
    return Move(step, "many", judge, list(reasons), hint, every_cell(run.n), admit, mark=mark)
