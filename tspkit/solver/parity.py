"""Parity cuts, of which combs are the simplest: some rules cannot all be met with nothing to spare.

A tour has at most k - 1 arcs among k cities; call what it lacks the set's slack. Take sets whose
limits add up to an odd number, and a handle, which a tour crosses an even number of times. Call an
arc odd if, counting the sets that hold it and any crossing of the handle, it comes to an odd number.
Then a tour's slacks and odd arcs add up to an odd number, and so to 1 or more.

A fractional solution breaks the cut if they add up to less. To find such a cut, we choose among
three kinds of piece, each of which costs what it adds to that sum:

- a set of cities, which costs its slack;
- an arc taken as a set of two cities, whose slack is 1 less the arc's use;
- an arc that is allowed to be odd, which costs its use.

We want pieces that cost less than 1 together, and whose limits add up to an odd number. Some handle
makes all the other arcs even if each cycle of the graph meets the pieces an even number of times.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.solver.separation import Cut, Graph, subtour_cut

MOST_SLACK = 0.7  # A stretch with this much slack is not worth trying as a piece.
LEAST_BREACH = 0.02  # A cut that is broken by less than this is not worth a row.
MOST_SUBTOUR_CUTS = 4  # A set may turn out to break its own limit. This many such cuts are kept.
CIRCUITS_PER_CUT = 10  # This many candidates are compared for each cut that is wanted.
STRETCHES_PER_CITY = 4  # This many stretches are tried as pieces, for each city.


class Sets(NamedTuple):
    """The sets of cities that a cut may be built from. Each field has a row for each set."""

    members: Matrix  # Marks the cities in the set.
    sizes: Matrix
    holds: Matrix  # Has a 1 for each arc with both ends in the set.
    limits: Matrix  # The most arcs that a tour can have in the set.
    slacks: Matrix  # How far the solution falls short of that limit.

    def cities(self, k: int) -> list[int]:
        return list(np.flatnonzero(self.members[k]).tolist())


def parity_cuts(
    graph: Graph, order: Sequence[int], known: Matrix, most: int, seed: int = 0
) -> list[Cut]:
    """Find up to `most` parity cuts that the solution breaks, and a few subtour cuts met on the way.

    `graph` is the solution, and must be connected. The sets to build from are the stretches of the
    tour `order`, the set of all the cities, and the sets that the rows of `known` mark.
    """
    n, arcs = len(graph), _spanning(graph)
    tails, heads = np.array(arcs).T
    use = np.array([graph[a][b] for a, b in arcs], np.float32)

    stretches = _stretches(np.argsort(order), tails, heads, use)
    all_cities = np.ones(n, dtype=bool)
    sets = _measured(np.vstack([stretches, all_cities, known > 0]), tails, heads, use)

    # The pieces are numbered in this order: the sets, each arc as a set of two, each arc as odd.
    costs = np.concatenate([sets.slacks, 1 - use, use]).clip(0).round(3)
    pieces = _cheap_pieces_first(sets, costs, seed)
    circuits = _odd_circuits(pieces, _parities(sets, arcs), costs.tolist())
    best_circuits = sorted(islice(circuits, CIRCUITS_PER_CUT * most))[:most]

    overfull = np.flatnonzero(sets.slacks < -LEAST_BREACH)[:MOST_SUBTOUR_CUTS]
    cuts = [subtour_cut(sets.cities(k), n) for k in overfull]
    return cuts + [_cut_from(circuit, sets, arcs) for _, circuit in best_circuits]


def _measured(members: Matrix, tails: Matrix, heads: Matrix, use: Matrix) -> Sets:
    """Work out the arcs, the limit and the slack of each set that a row of `members` marks."""
    n = members.shape[1]
    sizes = members.sum(axis=1)
    by_city = members.T.copy()
    holds = (by_city[tails] & by_city[heads]).T.astype(np.float32)
    limits = np.where(sizes < n, sizes - 1, sizes)  # The set of all n cities holds n arcs.
    return Sets(members, sizes, holds, limits, slacks=limits - holds @ use)


def _cheap_pieces_first(sets: Sets, costs: Matrix, seed: int) -> list[int]:
    """List the pieces that cost less than 1, in the order in which to try them.

    Cheap pieces come first, with some noise so that each seed finds other cuts. Among equals, a
    narrow piece comes first: an arc, or a set that holds very few cities or nearly all of them.
    """
    n = sets.members.shape[1]
    set_widths = np.minimum(sets.sizes, n - sets.sizes + 2)
    arc_widths = np.zeros(len(costs) - len(set_widths), dtype=int)
    widths = np.concatenate([set_widths, arc_widths])
    noise = np.random.default_rng(seed).uniform(1, 2, len(costs))
    pieces = np.lexsort((widths, costs * noise))
    return list(pieces[costs[pieces] < 1].tolist())


def _parities(sets: Sets, arcs: list[tuple[int, int]]) -> Matrix:
    """For each piece, whether it meets each cycle an odd number of times, and if its limit is odd."""
    cycles = _cycles(arcs, n=sets.members.shape[1])
    meetings = np.vstack([sets.holds @ cycles, cycles, cycles]).astype(np.int16)
    pair_limits, odd_arc_limits = [1] * len(arcs), [0] * len(arcs)
    limits = np.concatenate([sets.limits, pair_limits, odd_arc_limits]).astype(np.int16)
    return np.asarray((np.column_stack([meetings, limits]) & 1) == 1)


def _cut_from(circuit: list[int], sets: Sets, arcs: list[tuple[int, int]]) -> Cut:
    """Build the parity cut whose pieces have the numbers in `circuit`."""
    set_count, n = sets.members.shape
    chosen_sets = [piece for piece in circuit if piece < set_count]
    arc_pieces = [piece - set_count for piece in circuit if piece >= set_count]

    # The handle must be crossed by just those arcs that an odd number of the pieces hold.
    pieces_holding = sets.holds[chosen_sets].sum(axis=0).astype(int).tolist()
    for k in arc_pieces:
        pieces_holding[k % len(arcs)] += 1  # Each arc is listed twice: as a pair, and then as odd.
    tree = arcs[: n - 1]
    handle = _handle(tree, pieces_holding)

    groups = [frozenset(sets.cities(k)) for k in chosen_sets]
    pairs = [frozenset(arcs[k]) for k in arc_pieces if k < len(arcs)]
    sum_of_limits = int(sets.limits[chosen_sets].sum()) + len(pairs)
    return Cut((*groups, *pairs), sum_of_limits - 1, handle)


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
    """A table with a row for each arc and a column for each cycle, and a 1 if the arc is on the cycle.

    The first n - 1 arcs are a tree. Each other arc closes one cycle with the tree's path between
    its ends. Every cycle of the graph is made up of these, so no others need to be checked.
    """
    tree, closing_arcs = arcs[: n - 1], arcs[n - 1 :]
    # A cycle uses the tree's arc down to a city if just one end of its closing arc lies at or below
    # that city. So mark both ends, and pass the marks up the tree, where two of them cancel.
    one_end_below = np.zeros((n, len(closing_arcs)), dtype=bool)
    for ends in np.array(closing_arcs).T:
        one_end_below[ends, np.arange(len(ends))] = True
    for parent, child in reversed(tree):
        one_end_below[parent] ^= one_end_below[child]
    tree_rows = one_end_below[[child for _, child in tree]]
    closing_rows = np.eye(len(closing_arcs))  # A closing arc lies on its own cycle only.
    return np.vstack([tree_rows, closing_rows]).astype(np.float32)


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
    # Count how many of each stretch's arcs meet its first city, and how many meet its last.
    used = weights > 0
    arcs_at_first = used.cumsum(axis=1)
    arcs_at_last = used[::-1].cumsum(axis=0)[::-1]

    i, j = np.nonzero((arcs_at_first > 1) & (arcs_at_last > 1) & (slack < MOST_SLACK))
    first, last = firsts[i], lasts[j]
    # Keep the stretches with least slack, and among equals the shortest.
    best = np.lexsort((last - first, slack[i, j].round(6)))[: STRETCHES_PER_CITY * len(place)]
    return np.asarray((first[best, None] <= place) & (place <= last[best, None]))


def _odd_circuits(
    pieces: list[int], is_odd: Matrix, costs: list[float]
) -> Iterator[tuple[float, list[int]]]:
    """Yield each circuit that makes a broken cut, as (score, pieces). A lower score is better.

    A circuit is a choice of pieces that meets every cycle an even number of times. It makes a
    broken cut if its limits add up to an odd number and its `costs` to less than 1. Short, badly
    broken circuits get the lowest scores.

    A piece's row of `is_odd` has a bit for each cycle, and a last one for its limit. This is
    Gaussian elimination mod 2, where adding two rows is an exclusive or. Each piece in turn has its
    cycle bits cancelled by rows of the basis. If they all cancel, the piece makes a circuit with
    the pieces behind those rows. If not, what is left of its row joins the basis.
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
        highest_bit = (row & cycle_bits).bit_length()
        while highest_bit in basis:
            row ^= basis[highest_bit]
            highest_bit = (row & cycle_bits).bit_length()
        if highest_bit:  # Some cycle bit could not be cancelled.
            own_bit = 1 << (cycle_count + 1 + len(taken))
            basis[highest_bit] = row | own_bit
            taken.append(piece)
        elif row & limit_bit:
            # Read off the pieces that cancelled this one, but give up once they cost too much.
            circuit, cost = [piece], costs[piece]
            made_of = row >> (cycle_count + 1)
            while made_of and cost < 1 - LEAST_BREACH:
                k = made_of.bit_length() - 1
                made_of -= 1 << k
                circuit.append(taken[k])
                cost += costs[taken[k]]
            if cost < 1 - LEAST_BREACH:
                yield (cost - 1) / len(circuit) ** 0.5, circuit
