"""Parity cuts, of which combs are the simplest: some rules cannot all be met with nothing to spare.

A tour has at most k - 1 arcs among k cities; call what it lacks the set's slack. Take sets whose
limits add up to an odd number, and a handle, which a tour crosses an even number of times. Call an
arc odd if, counting the sets that hold it and any crossing of the handle, it comes to an odd number.
Then a tour's slacks and odd arcs add up to an odd number, and so to 1 or more.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.separation import Cut, Graph, subtour_cut

MOST_SLACK = 0.7  # Of a set that is worth trying.
LEAST_BREACH = 0.02


def parity_cuts(
    graph: Graph, order: Sequence[int], known: Matrix, most: int, seed: int = 0
) -> list[Cut]:
    """Up to `most` broken cuts, made of arcs, the `known` sets, and stretches of a tour's `order`."""
    n, arcs = len(graph), _spanning(graph)
    (tails, heads), x = np.array(arcs).T, np.array([graph[a][b] for a, b in arcs], np.float32)
    stretches = _stretches(np.argsort(order), tails, heads, x)
    members = np.vstack([stretches, np.ones(n, dtype=bool), known > 0])
    sizes, by_city = members.sum(axis=1), members.T.copy()
    holds, limits = (by_city[tails] & by_city[heads]).T.astype(np.float32), sizes - (sizes < n)
    slacks = limits - holds @ x

    # A piece is a set, an arc as a set of two, or an arc that is let be odd. Some handle evens out
    # a choice of pieces if each cycle of the graph meets them an even number of times.
    cycles = _cycles(arcs, n)
    meetings = np.vstack([holds @ cycles, cycles, cycles]).astype(np.int16)
    rows = np.c_[meetings, np.r_[limits, [1] * len(x), [0] * len(x)].astype(np.int16)] & 1 > 0
    costs = np.r_[slacks, 1 - x, x].clip(0).round(3)
    widths = np.r_[np.minimum(sizes, n - sizes + 2), [0] * 2 * len(x)]
    pieces = np.lexsort((widths, costs * np.random.default_rng(seed).uniform(1, 2, len(costs))))
    circuits = _odd_circuits(pieces[costs[pieces] < 1].tolist(), rows, costs.tolist())

    broken = np.flatnonzero(slacks < -LEAST_BREACH)[:4]
    cuts = [subtour_cut(np.flatnonzero(members[k]).tolist(), n) for k in broken]
    for _, circuit in sorted(islice(circuits, 10 * most))[:most]:
        chosen = [k for k in circuit if k < len(members)]
        marked = [k - len(members) for k in circuit if k >= len(members)]
        counts = holds[chosen].sum(axis=0).astype(int).tolist()
        for k in marked:
            counts[k % len(x)] += 1
        side = [0] * n
        for (parent, child), count in zip(arcs[: n - 1], counts, strict=False):
            side[child] = (side[parent] + count) % 2
        pairs = [frozenset(arcs[k]) for k in marked if k < len(x)]
        *groups, handle = (frozenset(np.flatnonzero(y).tolist()) for y in [*members[chosen], side])
        cuts.append(Cut((*groups, *pairs), int(limits[chosen].sum()) + len(pairs) - 1, handle))
    return cuts


def _spanning(graph: Graph) -> list[tuple[int, int]]:
    """The arcs of a connected graph: first a tree's, each from parent to child, and then the rest."""
    parent, queue = {0: 0}, [0]
    for a in queue:
        for b in graph[a]:
            if b not in parent:
                parent[b] = a
                queue.append(b)
    rest = [(a, b) for a in graph for b in graph[a] if a < b and a != parent[b] and b != parent[a]]
    return [(parent[b], b) for b in queue[1:]] + rest


def _cycles(arcs: list[tuple[int, int]], n: int) -> Matrix:
    """For each arc, whether it lies on the cycle that each arc outside the tree closes."""
    below = np.zeros((n, len(arcs) - n + 1), dtype=bool)
    for ends in np.array(arcs[n - 1 :]).T:
        below[ends, np.arange(len(ends))] = True
    for parent, child in reversed(arcs[: n - 1]):
        below[parent] ^= below[child]
    tree = below[[child for _, child in arcs[: n - 1]]]
    return np.vstack([tree, np.eye(tree.shape[1])]).astype(np.float32)


def _stretches(place: Matrix, tails: Matrix, heads: Matrix, x: Matrix) -> Matrix:
    """Those with least slack. One whose end hangs by a single arc is that arc and a shorter stretch."""
    n, (low, high) = len(place), np.sort([place[tails], place[heads]], axis=0)
    (firsts, row), (lasts, column) = (np.unique(side, return_inverse=True) for side in (low, high))
    weights = np.zeros((len(firsts), len(lasts)))
    weights[row, column] = x
    slack = lasts - firsts[:, None] - weights[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)
    used = weights > 0
    firm = (used.cumsum(axis=1) > 1) & (used[::-1].cumsum(axis=0)[::-1] > 1)
    i, j = (firm & (slack < MOST_SLACK)).nonzero()
    first, last = firsts[i], lasts[j]
    best = np.lexsort((last - first, slack[i, j].round(6)))[: 4 * n]
    return np.asarray((first[best, None] <= place) & (place <= last[best, None]))


def _odd_circuits(
    pieces: list[int], rows: Matrix, costs: list[float]
) -> Iterator[tuple[float, list[int]]]:
    """Gaussian elimination mod 2. A piece that earlier ones can cancel makes a circuit with them.

    A row's last bit says whether it is odd. Short, badly broken circuits get the least scores.
    """
    bits, width = np.packbits(rows, axis=1, bitorder="little"), rows.shape[1] - 1
    basis: dict[int, int] = {}
    taken: list[int] = []
    mask, seen = (1 << width) - 1, set()
    for piece in pieces:
        if (row := int.from_bytes(bits[piece], "little")) in seen:
            continue
        seen.add(row)
        while (lead := (row & mask).bit_length()) in basis:
            row ^= basis[lead]
        if lead:
            basis[lead] = row | 2 << width + len(taken)  # The higher bits say what it is made of.
            taken.append(piece)
        elif row >> width & 1:
            circuit, row, cost = [piece], row >> width + 1, costs[piece]
            while row and cost < 1 - LEAST_BREACH:
                circuit.append(taken[k := row.bit_length() - 1])
                row, cost = row ^ 1 << k, cost + costs[circuit[-1]]
            if cost < 1 - LEAST_BREACH:
                yield (cost - 1) / len(circuit) ** 0.5, circuit
