"""Murty, Karel and Little (1962): branch and bound on subtours. Exact.

Take the open subset whose cheapest assignment costs least. If that assignment is a tour, it is
optimal. Otherwise split the subset so as to break one of the subtours, and look again. The
assignments that are taken make the paper's sequence B(0), B(1), and so on.
"""

from collections.abc import Sequence
from typing import Literal

from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Node, Step
from tspkit.core.text import listing, number, plural
from tspkit.papers.frontier import Frontier, stage
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset

Thetas = dict[Arc, float]
Ranks = dict[Arc, int]  # Each arc's place in the order that the caller asked for.
Shortcut = Literal["one child", "force the reverse"] | None


def branch_and_bound(run: Run, order: Sequence[Arc] = (), symmetry: bool = True) -> Steps[None]:
    """Find B(0), B(1), ... until one is a tour.

    θ depends on which reduced matrix the assignment method ends on, so `order` can overrule it:
    the arcs listed are branched on first, in that order. `symmetry` applies the paper's two
    shortcuts where costs are symmetric.
    """
    frontier = Frontier(run, Relaxation(run.costs))
    ranks = ranks_of(order, run.n)
    for subset in frontier.cheapest_first():
        yield from run.tell(stage, frontier, subset, "B")
        if len(subset.loops) > 1:
            yield from branch(run, frontier, subset, ranks, symmetry=symmetry)


def branch(
    run: Run, frontier: Frontier, subset: Subset, ranks: Ranks, symmetry: bool
) -> Steps[None]:
    """Split a subset whose cheapest assignment is no tour, by the paper's steps 1 to 5."""
    candidates = with_fewest_free_arcs(subset)  # Step 1.
    cells = [arc for arcs in candidates for arc in arcs]
    children = []
    if cells:  # Otherwise the rules force a whole subtour, and the subset holds no tour.
        theta = dict(zip(cells, frontier.relaxation.thetas(subset, cells), strict=True))
        subtour = dearest_to_break(candidates, theta, ranks)  # Step 2.
        arcs = by_falling_theta(subtour, theta, ranks)  # Step 3.
        yield from run.tell(subtour_chosen, frontier, subset, candidates, theta, arcs, ranks)
        yield from run.tell(arcs_ordered, frontier, subset, theta, arcs, ranks)
        children = partition(subset, arcs, theta)  # Step 4.
    shortcut = take_shortcut(frontier, subset, children) if symmetry and run.symmetric else None
    frontier.add(children)  # Step 5: keep these, and discard the rest.
    yield from run.tell(partitioned, frontier, subset, children, shortcut)
    yield from run.tell(discarded, frontier, subset, children, shortcut)


def with_fewest_free_arcs(subset: Subset) -> list[list[Arc]]:
    """Find the subtours that have the fewest free arcs, and list the free arcs of each.

    An arc is free if none of the subset's rules forces it.
    """
    free = [subset.free_arcs(loop) for loop in subset.loops]
    fewest = min(map(len, free))
    return [arcs for arcs in free if len(arcs) == fewest]


def dearest_to_break(subtours: list[list[Arc]], theta: Thetas, ranks: Ranks) -> list[Arc]:
    """Choose the subtour whose least θ is greatest, unless the caller's order names an arc of one."""

    def priority(arcs: list[Arc]) -> tuple[int, float]:
        earliest = min(ranks.get(arc, len(ranks)) for arc in arcs)
        least_theta = min(theta[arc] for arc in arcs)
        return earliest, -least_theta

    return min(subtours, key=priority)


def by_falling_theta(arcs: list[Arc], theta: Thetas, ranks: Ranks) -> list[Arc]:
    """Put the arcs that the caller's order names first, and then the rest by falling θ."""
    return sorted(arcs, key=lambda arc: (ranks.get(arc, len(ranks)), -theta[arc]))


def partition(parent: Subset, arcs: list[Arc], theta: Thetas) -> list[Subset]:
    """Make a child for each arc, which bans it, forces the arcs before it and bans their reverses.

    Until a child is solved, its bound is its parent's cost plus the θ of the arc that it bans.
    """
    order = tuple(arcs)
    return [
        Subset(parent, parent.cost + theta[arc], order, k, one_way=True)
        for k, arc in enumerate(order)
    ]


def take_shortcut(frontier: Frontier, subset: Subset, children: list[Subset]) -> Shortcut:
    """Change `children` by one of the paper's shortcuts for symmetric costs, and say which.

    If the first split is on a two-city loop, only the child that bans (i,j) is kept. If the second
    split is on such a loop too, its second child also forces (j,i). Each tour that is lost has a
    reverse that is kept.
    """
    if not children or not is_two_city_loop(children[0].arcs):
        return None
    if subset.parent is None:
        children.pop()
        return "one child"
    only_subset_so_far = subset.number == 1 and frontier.count == 1
    if only_subset_so_far and is_two_city_loop(subset.arcs):
        reverse_of_banned = subset.arcs[1]
        children[1].also = (reverse_of_banned,)
        return "force the reverse"
    return None


def is_two_city_loop(arcs: Sequence[Arc]) -> bool:
    return len(arcs) == 2 and arcs[0] == arcs[1][::-1]


def ranks_of(order: Sequence[Arc], n: int) -> Ranks:
    """Number the arcs of `order` from 0, and refuse anything that is not an arc of `n` cities."""
    wanted = f"order must list arcs as pairs of positions from 0 to {n - 1}, not {order!r}."
    try:
        ranks = {(i, j): k for k, (i, j) in enumerate(order)}
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if not all(city in range(n) for arc in ranks for city in arc):
        raise InputError(wanted)
    return ranks


# Narration


def subtour_chosen(
    run: Run,
    frontier: Frontier,
    subset: Subset,
    candidates: list[list[Arc]],
    theta: Thetas,
    arcs: list[Arc],
    ranks: Ranks,
) -> Step:
    text = f"Look for the fewest free arcs in a subtour, as each makes one subset: w = {len(arcs)}."
    if len(candidates) > 1:
        least_thetas = [min(theta[arc] for arc in each) for each in candidates]
        if any(arc in ranks for arc in arcs):
            choice = "the one given"
        elif least_thetas.count(max(least_thetas)) > 1:
            choice = "the one whose least θ is greatest (that ties too, so the first)"
        else:
            choice = "the one whose least θ is greatest"
        text += f" {len(candidates)} subtours tie: take {choice}."
    return frontier.step(
        "Steps 1 and 2",
        text,
        subset,
        kind="subtour",
        pivots=arcs,
        cell_scores=theta,
        data={"w": len(arcs)},
    )


def arcs_ordered(
    run: Run, frontier: Frontier, subset: Subset, theta: Thetas, arcs: list[Arc], ranks: Ranks
) -> Step:
    scores = listing(f"{run.cell(arc)} with θ = {number(theta[arc])}" for arc in arcs)
    how = "in the order given" if any(arc in ranks for arc in arcs) else "by falling θ"
    return frontier.step(
        "Step 3",
        f"Losing an arc costs at least its θ. Take the arcs {how}: {scores}.",
        subset,
        kind="order",
        pivots=arcs,
        cell_scores=theta,
        data={"theta": {arc: theta[arc] for arc in arcs}},
    )


def partitioned(
    run: Run, frontier: Frontier, subset: Subset, children: list[Subset], shortcut: Shortcut
) -> Step:
    arcs = children[0].arcs if children else ()
    text = (
        f"A tour must lack one of these arcs. Make {plural(len(children), 'subset')}, by the "
        f"first arc lacking: {listing(map(frontier.outcome, children))}."
    )
    if shortcut == "one child":
        text += (
            f" Costs are symmetric, so no subset is needed for {run.cell(arcs[0])}: the "
            "reverse of any tour that uses it is in the subset that bans it."
        )
    if shortcut == "force the reverse":
        text += (
            f" Costs are symmetric, so the second subset also forces {run.cell(subset.arcs[1])}: "
            "the reverse of any tour in it without that arc is in the first."
        )
    data = {"solutions": frontier.solutions(children)}
    return frontier.step("Step 4", text, subset, kind="partition", pivots=arcs, data=data)


def discarded(
    run: Run, frontier: Frontier, subset: Subset, children: list[Subset], shortcut: Shortcut
) -> Step:
    """Add what the children leave of their parent to the tree, and say why it is not needed."""
    rest = f"rest of {subset.name}"
    remark = "subtours, reverses" if shortcut else "non-tours"
    frontier.tree[rest] = Node(rest, subset.name, None, state="discarded", remark=remark)
    reason = "holds this whole subtour or a two-city loop"
    if shortcut:
        reason += ", or is the reverse of one that is kept"
    text = f"Discard the {rest}: each assignment there {reason}."
    arcs = children[0].arcs if children else ()
    return frontier.step("Step 5", text, subset, kind="discard", pivots=arcs)
