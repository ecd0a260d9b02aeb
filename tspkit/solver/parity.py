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
    tails, heads = np.array(arcs).T
    use = np.array([graph[a][b] for a, b in arcs], np.float32)

    # The sets to build from, a row each: stretches, all the cities, and the known sets.
    stretches = _stretches(np.argsort(order), tails, heads, use)
    members = np.vstack([stretches, np.ones(n, dtype=bool), known > 0])
    sizes = members.sum(axis=1)
    by_city = members.T.copy()
    holds = (by_city[tails] & by_city[heads]).T.astype(np.float32)  # Which arcs each set holds.
    limits = np.where(sizes < n, sizes - 1, sizes)
    slacks = limits - holds @ use

    # A piece is a set, an arc as a set of two, or an arc that is allowed to be odd. Some handle
    # evens out a choice of pieces if each cycle of the graph meets them an even number of times.
    cycles = _cycles(arcs, n)
    ones, zeros = [1] * len(arcs), [0] * len(arcs)
    meetings = np.vstack([holds @ cycles, cycles, cycles]).astype(np.int16)
    piece_limits = np.concatenate([limits, ones, zeros]).astype(np.int16)
    is_odd = (np.column_stack([meetings, piece_limits]) & 1) == 1
    costs = np.concatenate([slacks, 1 - use, use]).clip(0).round(3)

    # Try cheap pieces first, with some noise so that each seed finds other cuts, then narrow ones.
    widths = np.concatenate([np.minimum(sizes, n - sizes + 2), zeros, zeros])
    noise = np.random.default_rng(seed).uniform(1, 2, len(costs))
    pieces = np.lexsort((widths, costs * noise))
    circuits = _odd_circuits(pieces[costs[pieces] < 1].tolist(), is_odd, costs.tolist())

    broken = np.flatnonzero(slacks < -LEAST_BREACH)[:4]
    cuts = [subtour_cut(np.flatnonzero(members[k]).tolist(), n) for k in broken]
    for _, circuit in sorted(islice(circuits, 10 * most))[:most]:
        chosen = [k for k in circuit if k < len(members)]
        arc_pieces = [k - len(members) for k in circuit if k >= len(members)]
        counts = holds[chosen].sum(axis=0).astype(int).tolist()
        for k in arc_pieces:
            counts[k % len(arcs)] += 1
        groups = [frozenset(np.flatnonzero(members[k]).tolist()) for k in chosen]
        pairs = [frozenset(arcs[k]) for k in arc_pieces if k < len(arcs)]
        limit = int(limits[chosen].sum()) + len(pairs) - 1
        cuts.append(Cut((*groups, *pairs), limit, _handle(arcs[: n - 1], counts)))
    return cuts


def _handle(tree: list[tuple[int, int]], counts: list[int]) -> frozenset[int]:
    """The set of cities whose border is crossed by just those arcs of the tree with an odd count."""
    side = [0] * (len(tree) + 1)
    for (parent, child), count in zip(tree, counts, strict=False):
        side[child] = (side[parent] + count) % 2
    return frozenset(city for city in range(len(side)) if side[city] == 1)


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
    # An outside arc's cycle uses a tree arc if just one of its two ends lies below that arc.
    below = np.zeros((n, len(arcs) - n + 1), dtype=bool)
    for ends in np.array(arcs[n - 1 :]).T:
        below[ends, np.arange(len(ends))] = True
    for parent, child in reversed(arcs[: n - 1]):
        below[parent] ^= below[child]
    tree = below[[child for _, child in arcs[: n - 1]]]
    return np.vstack([tree, np.eye(tree.shape[1])]).astype(np.float32)


def _stretches(place: Matrix, tails: Matrix, heads: Matrix, use: Matrix) -> Matrix:
    """The stretches of a tour that have least slack, each as a row that marks its cities.

    `place` is each city's place in the tour. A stretch whose end hangs on by a single arc is left
    out, as it is only that arc and a shorter stretch.
    """
    low, high = np.sort([place[tails], place[heads]], axis=0)
    # A table of the arcs, by the place of their earlier end and of their later end.
    firsts, row = np.unique(low, return_inverse=True)
    lasts, column = np.unique(high, return_inverse=True)
    weights = np.zeros((len(firsts), len(lasts)))
    weights[row, column] = use
    # The stretch from firsts[i] to lasts[j] holds the arcs from row i down and from column j left.
    held = weights[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)
    slack = lasts - firsts[:, None] - held
    used = weights > 0
    arcs_at_first = used.cumsum(axis=1)
    arcs_at_last = used[::-1].cumsum(axis=0)[::-1]

    i, j = np.nonzero((arcs_at_first > 1) & (arcs_at_last > 1) & (slack < MOST_SLACK))
    first, last = firsts[i], lasts[j]
    best = np.lexsort((last - first, slack[i, j].round(6)))[: 4 * len(place)]
    return np.asarray((first[best, None] <= place) & (place <= last[best, None]))


def _odd_circuits(
    pieces: list[int], is_odd: Matrix, costs: list[float]
) -> Iterator[tuple[float, list[int]]]:
    """Choices of pieces that meet every cycle evenly and have an odd limit, each with a score.

    A piece's row of `is_odd` has a bit for each cycle, and a last one for its limit. This is Gaussian
    elimination mod 2: a piece whose cycles the earlier pieces can cancel makes a circuit with them.
    Short, badly broken circuits get the least scores.
    """
    # Each row becomes one whole number. Above its own bits, a row of the basis has a bit for each
    # of the `taken` pieces that went into it.
    packed = np.packbits(is_odd, axis=1, bitorder="little")
    cycle_count = is_odd.shape[1] - 1
    cycle_bits, limit_bit = (1 << cycle_count) - 1, 1 << cycle_count
    basis: dict[int, int] = {}  # By the place of each row's highest cycle bit.
    taken: list[int] = []
    seen = set()
    for piece in pieces:
        row = int.from_bytes(packed[piece], "little")
        if row in seen:
            continue
        seen.add(row)
        lead = (row & cycle_bits).bit_length()
        while lead in basis:
            row ^= basis[lead]
            lead = (row & cycle_bits).bit_length()
        if lead:
            basis[lead] = row | 1 << (cycle_count + 1 + len(taken))
            taken.append(piece)
        elif row & limit_bit:
            circuit, cost = [piece], costs[piece]
            made_of = row >> (cycle_count + 1)
            while made_of and cost < 1 - LEAST_BREACH:
                k = made_of.bit_length() - 1
                made_of -= 1 << k
                circuit.append(taken[k])
                cost += costs[taken[k]]
            if cost < 1 - LEAST_BREACH:
                yield (cost - 1) / len(circuit) ** 0.5, circuit
