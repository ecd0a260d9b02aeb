"""Murty, Karel and Little (1962): the sequence B(s), which skips assignments that are no tours."""

from collections.abc import Iterator, Sequence

from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Node, Step
from tspkit.core.text import listing, number, plural
from tspkit.papers.frontier import Frontier, stage
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset

Thetas = dict[Arc, float]


def branch_and_bound(run: Run, order: Sequence[Arc] = (), symmetry: bool = True) -> Steps[None]:
    """Find B(0), B(1), ... until one is a tour.

    θ depends on which reduced matrix the assignment method ends on, so `order` can overrule it:
    the arcs listed are branched on first, in that order. `symmetry` applies the paper's two
    shortcuts where costs are symmetric.
    """
    frontier, ranks = Frontier(run, Relaxation(run.costs)), ranks_of(order, run.n)
    for subset in frontier.cheapest_first():
        yield from run.tell(stage, frontier, subset, "B")
        if len(subset.loops) > 1:
            yield from branch(run, frontier, subset, ranks, symmetry)


def branch(
    run: Run, frontier: Frontier, subset: Subset, ranks: dict[Arc, int], symmetry: bool
) -> Steps[None]:
    """Steps 1 to 5. The k-th new subset keeps k - 1 arcs of one subtour, and bans the next."""

    def rank(arc: Arc) -> int:
        return ranks.get(arc, len(ranks))

    free = [subset.free_arcs(loop) for loop in subset.loops]
    w = min(map(len, free))  # Step 1: the fewest free arcs in a subtour.
    tied = [arcs for arcs in free if len(arcs) == w]
    arcs, theta = [], {}
    if w:  # Else the rules force a whole subtour, and the subset holds no tour.
        cells = [arc for arcs in tied for arc in arcs]
        theta = dict(zip(cells, frontier.relaxation.thetas(subset, cells), strict=True))
        # Step 2: of those that tie, the subtour whose least θ is greatest.
        arcs = min(tied, key=lambda arcs: (min(map(rank, arcs)), -min(theta[a] for a in arcs)))
        arcs = sorted(arcs, key=lambda arc: (rank(arc), -theta[arc]))  # Step 3: by falling θ.
        yield from run.tell(arcs_ordered, frontier, subset, tied, theta, arcs, ranks)
    order = tuple(arcs)  # Step 4: partition.
    children = [Subset(subset, subset.cost + theta[a], order, k, True) for k, a in enumerate(arcs)]
    shortcut = take_shortcut(frontier, subset, children) if symmetry and run.symmetric else 0
    frontier.add(children)  # Step 5: keep these, and discard the rest.
    yield from run.tell(partitioned, frontier, subset, children, shortcut)


def take_shortcut(frontier: Frontier, subset: Subset, children: list[Subset]) -> int:
    """Where the first split, or the first two, are on two-city loops. Says which applied."""
    if len(children) != 2 or children[0].arcs[0] != children[0].arcs[1][::-1]:
        return 0
    if subset.parent is None:
        children.pop()
        return 1
    if subset.number == 1 and frontier.count == 1 and subset.arcs[0] == subset.arcs[-1][::-1]:
        children[1].also = subset.arcs[1:]
        return 2
    return 0


def ranks_of(order: Sequence[Arc], n: int) -> dict[Arc, int]:
    wanted = f"order must list arcs as pairs of positions from 0 to {n - 1}, not {order!r}."
    try:
        ranks = {(i, j): k for k, (i, j) in enumerate(order)}
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if not all(city in range(n) for arc in ranks for city in arc):
        raise InputError(wanted)
    return ranks


# Narration


def arcs_ordered(
    run: Run,
    frontier: Frontier,
    subset: Subset,
    tied: list[list[Arc]],
    theta: Thetas,
    arcs: list[Arc],
    ranks: dict[Arc, int],
) -> Iterator[Step]:
    overruled, marks = any(arc in ranks for arc in arcs), {"pivots": arcs, "cell_scores": theta}
    text = f"Look for the fewest free arcs in a subtour, as each makes one subset: w = {len(arcs)}."
    if len(tied) > 1:
        least = [min(theta[arc] for arc in each) for each in tied]
        rule = "the one whose least θ is greatest"
        rule += " (that ties too, so the first)" * (least.count(max(least)) > 1)
        text += f" {len(tied)} subtours tie: take {'the one given' if overruled else rule}."
    yield frontier.step(
        "Steps 1 and 2", text, subset, kind="subtour", data={"w": len(arcs)}, **marks
    )
    scores = listing(f"{run.cell(arc)} with θ = {number(theta[arc])}" for arc in arcs)
    how = "in the order given" if overruled else "by falling θ"
    text = f"Losing an arc costs at least its θ. Take the arcs {how}: {scores}."
    yield frontier.step(
        "Step 3", text, subset, kind="order", data={"theta": {a: theta[a] for a in arcs}}, **marks
    )


def partitioned(
    run: Run, frontier: Frontier, subset: Subset, children: list[Subset], shortcut: int
) -> Iterator[Step]:
    arcs = children[0].arcs if children else ()
    text = (
        f"A tour must lack one of these arcs. Make {plural(len(children), 'subset')}, by the "
        f"first arc lacking: {listing(map(frontier.outcome, children))}."
    )
    if shortcut == 1:
        text += (
            f" Costs are symmetric, so no subset is needed for {run.cell(arcs[0])}: the "
            "reverse of any tour that uses it is in the subset that bans it."
        )
    if shortcut == 2:
        text += (
            f" Costs are symmetric, so the second subset also forces {run.cell(subset.arcs[1])}: "
            "the reverse of any tour in it without that arc is in the first."
        )
    yield frontier.step("Step 4", text, subset, kind="partition", pivots=arcs)
    rest, remark = f"rest of {subset.name}", "subtours, reverses" if shortcut else "non-tours"
    frontier.tree[rest] = Node(rest, subset.name, None, state="discarded", remark=remark)
    text = (
        f"Discard the rest of {subset.name}: each assignment there holds this whole subtour or "
        f"a two-city loop{', or is the reverse of one that is kept' if shortcut else ''}."
    )
    yield frontier.step("Step 5", text, subset, kind="discard", pivots=arcs)
