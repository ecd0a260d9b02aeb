"""Karp's patching: solve the assignment problem, then join its subtours as cheaply as possible."""

from collections.abc import Iterator
from math import inf

import numpy as np

from tspkit.core.assignment import best_assignment
from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import listing, number, plural
from tspkit.core.tours import cycles
from tspkit.papers.relaxation import Relaxation
from tspkit.papers.subsets import Subset


def patches(costs: Matrix, successor: list[int]) -> Iterator[tuple[int, int, float]]:
    """Join each subtour, longest first, to the longest, by swapping two cities' successors.

    Changes `successor`, and yields the two cities and the extra cost. Ends early if every swap
    needs a forbidden arc.
    """
    loops = sorted(cycles(successor), key=len, reverse=True)
    after = np.array(successor)  # This copy is kept in step, because NumPy can index with it.
    paid = costs[np.arange(len(after)), after]  # The cost of each city's present arc.
    joined = np.array(loops[0])
    for loop in map(np.array, loops[1:]):
        # extra[a, b] is what the swap of loop[a]'s and joined[b]'s successors would add.
        extra = costs[loop][:, after[joined]] + costs.T[after[loop]][:, joined]
        extra -= paid[loop, None] + paid[joined]
        a, b = divmod(int(extra.argmin()), len(joined))
        if extra[a, b] == inf:
            return
        i, j = int(loop[a]), int(joined[b])
        successor[i], successor[j] = successor[j], successor[i]
        after[i], after[j] = successor[i], successor[j]
        paid[i], paid[j] = costs[i, after[i]], costs[j, after[j]]
        joined = np.concatenate([joined, loop])
        yield i, j, float(extra[a, b])


def patched(costs: Matrix, successor: list[int]) -> list[int] | None:
    """The tour that patching makes of an assignment, if it makes one."""
    successor = successor[:]
    for _ in patches(costs, successor):
        pass
    loops = cycles(successor)
    return loops[0] if len(loops) == 1 else None


def patching(run: Run) -> Steps[None]:
    """A heuristic. The assignment's cost is a true bound, so it sometimes proves its tour."""
    successor = best_assignment(run.costs)
    run.raise_bound(run.cost(enumerate(successor)))

    def step(name: str, text: str, rows: tuple[int, ...] = ()) -> Step:
        arcs = list(enumerate(successor))
        pivots = [arcs[i] for i in rows]
        marks = {"assigned": arcs, "pivots": pivots, "ringed": rows, "bound": run.bound}
        return run.step(name, text, run.costs, kind=name.lower(), **marks)

    if run.trace:
        count = plural(len(cycles(successor)), "loop")
        yield step("Assign", f"The best assignment costs {number(run.bound)} and has {count}.")
    for i, j, extra in patches(run.costs, successor):
        run.tick()
        if run.trace:
            new = listing(run.cell((k, successor[k])) for k in (i, j))
            text = f"Swap two successors to join two subtours. {new} add least: {number(extra)}."
            yield step("Patch", text, (i, j))
    run.arcs = list(enumerate(successor))
    loops = cycles(successor)
    if len(loops) == 1:
        run.offer(loops[0])
    else:
        run.notes.append("Dead end: every swap that would join the next subtour is forbidden.")


def start_from_patching(run: Run, relaxation: Relaxation) -> Steps[None]:
    """Give a search a tour to beat, and drop the arcs that cannot help to beat it."""
    run.raise_bound(relaxation.root.cost)
    tour = patched(run.costs, relaxation.root.successor)
    if tour and run.offer(tour):
        relaxation.drop_arcs(run.ceiling)
        if run.trace:
            yield run.tour_step(
                "Patch",
                f"The best assignment costs {number(run.bound)}, and patching it gives a tour of "
                f"{number(run.length)}. Drop every arc whose reduced cost is the gap or more.",
                kind="patch",
            )


def patch_again(run: Run, relaxation: Relaxation, subset: Subset) -> Steps[None]:
    """Patch a subset's assignment into a tour, and offer that to the run.

    Each loop but the longest is joined to some other loop, shortest first. This is done for many
    subsets, so it must be quick. It looks only at swaps that fit in the `room` between the
    assignment and the best tour so far, and gives up if a loop has no such swap.
    """
    successor, predecessor = subset.successor[:], subset.predecessor[:]
    room = run.ceiling - subset.cost
    loops = sorted(subset.loops, key=len)
    longest = len(loops) - 1
    # A city that is not listed here is in the longest loop.
    loop_of = {city: k for k, loop in enumerate(loops[:longest]) for city in loop}
    for k in range(longest):
        swap = _cheapest_swap(relaxation, successor, predecessor, loops[k], room)
        if swap is None:
            return
        i, j, extra = swap
        successor[i], successor[j] = successor[j], successor[i]
        predecessor[successor[i]], predecessor[successor[j]] = i, j
        room -= extra
        # Loop k is now part of city j's loop, which takes it along when its own turn comes.
        target = loop_of.get(j, longest)
        loop_of.update(dict.fromkeys(loops[k], target))
        if target != longest:
            loops[target] = loops[target] + loops[k]
    joined = cycles(successor)
    if len(joined) == 1 and run.offer(joined[0]) and run.trace:
        text = f"Patching these subtours gives a tour of {number(run.length)}."
        yield run.tour_step("Patch", text, kind="patch")


def _cheapest_swap(
    relaxation: Relaxation,
    successor: list[int],
    predecessor: list[int],
    loop: list[int],
    room: float,
) -> tuple[int, int, float] | None:
    """Find the cheapest way to join `loop` to another, by swapping two cities' successors.

    Returns a city i in the loop, a city j outside it, and the extra cost of the swap. Returns None
    if no swap is found that costs less than `room`.
    """
    reduced, inside = relaxation.reduced, set(loop)
    best, swap = room, None
    for i in loop:
        after_i = successor[i]
        paid = reduced.item(i, after_i)
        for cost, after_j in relaxation.row(i):
            if cost - paid >= best:  # The row is sorted, so the rest are no better.
                break
            j = predecessor[after_j]
            if j not in inside:
                extra = cost - paid + reduced.item(j, after_i) - reduced.item(j, after_j)
                if -inf < extra < best:
                    best, swap = extra, (i, j, extra)
    return swap
