"""Lin and Kernighan's search on symmetric costs: chains of 3-opt moves, which may go uphill.

A move replaces the edges t1-t2, t3-t4 and t5-t6 by t2-t3, t4-t5 and t6-t1. The next move of the
chain breaks t6-t1 again. The chain is kept as soon as it gains, and undone if it never does.
"""

import random
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Stop
from tspkit.core.tours import tour_arcs
from tspkit.solver.crossover import crossed
from tspkit.solver.local_search import cheapest_first

NEIGHBOURS = 6  # How many new edges are tried from each city.
DEPTH = 12  # The most moves in one chain.
POOL = 30  # How many earlier tours are kept.
MATES = 3  # How many of them the best tour is crossed with each time.

# A 3-opt move cuts out two neighbouring stretches, and can put them back in three ways:
# - TURN_AND_TURN swaps the two stretches and turns one round, by two 2-opt moves in a row.
# - CHANGE_PLACES swaps the two stretches, and turns neither round.
# - TURN_BOTH turns each stretch round where it lies.
TURN_AND_TURN, CHANGE_PLACES, TURN_BOTH = range(3)
Move = tuple[int, int, int, int, int]  # One of those ways, and t3 to t6.


class LinKernighan:
    """Improves tours of a symmetric problem, and offers them to the run.

    `costs` are the run's less a price for each city. A city's neighbours are the cities with the
    least entries in its row of `guide`. The tours that are found join the `pool`, to be crossed
    with later ones.

    `tour` lists the cities of the tour being worked on, and `place[c]` is where city c is in it.
    """

    def __init__(self, run: Run, costs: Matrix, guide: Matrix, pool: list[list[int]]) -> None:
        self.run, self.n = run, run.n
        self.tour, self.place, self._count = np.arange(run.n), np.arange(run.n), np.arange(run.n)
        # A memoryview reads single numbers several times faster than an array does.
        self._tour, self._place = self.tour.data, self.place.data
        self._rows = [row.data for row in costs]
        self._neighbours = np.argpartition(guide, NEIGHBOURS, axis=1)[:, :NEIGHBOURS]
        self._near = cheapest_first(costs, self._neighbours)
        # A gain must exceed any rounding error, or the search could go round for ever.
        self._noise = 1e-12 * float(np.abs(costs[costs < np.inf]).max())
        self._pool = pool
        self._random = random.Random(0)
        self._turned: list[tuple[int, int]] = []  # The stretches that the present chain has turned.

    def improve(self, tour: Sequence[int]) -> None:
        """Improve a fresh tour by chains, and then breed it with the best tours so far."""
        best = self.run.tour
        # While the pool is empty, the run's tour has not been through the chains.
        has_history = bool(self._pool)
        improved = self._offer_improved(tour, known=best if has_history else None)
        if self.run.cost(tour_arcs(improved)) == np.inf:
            return
        if best and has_history:
            self._breed(improved, best)
        self._pool.insert(0, improved)
        del self._pool[POOL:]

    def _breed(self, fresh: list[int], best: list[int]) -> None:
        """Let each of two tours borrow from the other, and the winner from a few earlier tours."""
        run = self.run

        def offer_crossing(tour: list[int], mates: list[list[int]]) -> None:
            run.offer(crossed(run.costs, self._neighbours, tour, mates, self._random))

        offer_crossing(fresh, [best])
        offer_crossing(best, [fresh])
        earlier = self._random.sample(self._pool, min(MATES, len(self._pool)))
        offer_crossing(run.tour or best, earlier)
        if run.tour and run.tour is not best:
            self._offer_improved(run.tour, known=best)

    def _offer_improved(self, tour: Sequence[int], known: list[int] | None) -> list[int]:
        """Run chains on a tour, offer the run the result, and return it.

        `known` is a tour that has been through this already. No chain starts at one of its edges.
        """
        self._put(0, tour)
        with suppress(Stop):  # At the time limit, what it has so far is offered too.
            self._run_chains(tour, np.argsort(known).data if known else None)
        improved: list[int] = self.tour.tolist()
        self.run.offer(improved)
        self.run.tick()
        return improved

    def _run_chains(self, cities: Iterable[int], known_place: memoryview | None) -> None:
        """Start a chain at each of these cities, and again at each city that a kept chain touches."""
        waiting, n = dict.fromkeys(cities), self.n
        while waiting:
            if len(waiting) % 64 == 4:  # Look at the clock only now and then.
                self.run.tick()
            t1, _ = waiting.popitem()
            # Adding 1 - n is adding 1, but a negative index wraps round the end of the tour.
            before, after = self._tour[self._place[t1] - 1], self._tour[self._place[t1] + 1 - n]
            for t2 in (before, after):
                if known_place is not None and abs(known_place[t1] - known_place[t2]) in (1, n - 1):
                    continue  # The known tour has this edge too.
                touched = self._chain(t1, t2)
                if touched:
                    waiting.update(dict.fromkeys(touched))
                    break

    def _chain(self, t1: int, t2: int) -> list[int]:
        """Break the edge t1-t2, and make moves until closing the tour again would gain.

        Returns the cities that it touched. If it never gains, it is undone and the list is empty.
        """
        to_t1 = self._rows[t1]
        gain = to_t1[t2]  # The edges removed less the edges added, with the tour left open.
        added: set[tuple[int, int]] = set()
        touched = [t1]
        self._turned = []
        for _ in range(DEPTH):
            gain, move = self._best_move(t1, t2, gain, added)
            if move is None:
                break
            way, t3, t4, t5, t6 = move
            gains_when_closed = gain - to_t1[t6] > self._noise
            cheapest_next_edge, _ = self._near[t6][0]
            if not gains_when_closed and gain <= cheapest_next_edge:
                break  # No further move could follow this one, so it is not worth making.
            # Each way of making the move comes to two or three 2-opt flips.
            if way == TURN_AND_TURN:
                flips = [(t1, t2, t4, t3), (t1, t4, t6, t5)]
            elif way == CHANGE_PLACES:
                flips = [(t1, t2, t3, t4), (t1, t3, t6, t5), (t3, t5, t2, t4)]
            else:
                flips = [(t1, t2, t6, t5), (t2, t5, t3, t4)]
            for a, b, c, d in flips:
                self._flip(a, b, c, d)
            touched += t2, t3, t4, t5, t6
            if gains_when_closed:
                return touched
            added |= {(t2, t3), (t3, t2), (t4, t5), (t5, t4)}
            t2 = t6
        # The chain never gained, so turn each stretch back again, the latest first.
        for i, j in reversed(self._turned):
            self._put(i, self.tour[i:j][::-1].copy())
        return []

    def _best_move(
        self, t1: int, t2: int, g0: float, added: set[tuple[int, int]]
    ) -> tuple[float, Move | None]:
        """Choose the next move of a chain that has just broken the edge t1-t2.

        The move adds t2-t3, removes t3-t4, adds t4-t5 and removes t5-t6. The chain's gain is `g0`
        at the start, and g1 to g4 after each of those four changes. It must stay positive
        throughout. An edge that the chain has `added` may not be removed again.

        The first move that still gains after t6-t1 closes the tour is taken at once. Failing that,
        the move with the greatest g4 is taken. Returns the gain before closing and the move, which
        is None if there is no move to make.
        """
        n, tour, place, rows, near = self.n, self._tour, self._place, self._rows, self._near
        origin, to_t1, noise = place[t2], rows[t1], self._noise
        # Places count along the tour from t2, away from t1. Adding 1 - n is adding 1, but a
        # negative index wraps round the end of the tour for free.
        direction, ahead, behind = (1, 1 - n, -1) if tour[origin - 1] == t1 else (-1, -1, 1 - n)
        best_gain, best_move = noise, None
        for cost, t3 in near[t2]:
            g1 = g0 - cost
            if g1 <= noise:
                break
            steps_to_t3 = (place[t3] - origin) * direction % n
            if steps_to_t3 == 1 or t3 == t1:
                continue  # t3 is next to t2 in the tour already.
            # With t4 behind t3 the move could close at once. With t4 ahead, t2 ... t3 is a loop.
            for side4 in (behind, ahead):
                t4 = tour[place[t3] + side4]
                if added and (t3, t4) in added:
                    continue
                g2 = g1 + rows[t3][t4]
                if side4 == behind and g2 - to_t1[t4] > noise:
                    return g2, (TURN_AND_TURN, t3, t4, t4, t4)  # A 2-opt move is enough.
                for cost, t5 in near[t4]:
                    g3 = g2 - cost
                    if g3 <= noise:
                        break
                    place5 = place[t5]
                    steps_to_t5 = (place5 - origin) * direction % n
                    # Only some neighbours of t5 leave one tour when they are taken as t6.
                    choices: tuple[tuple[int, int], ...]
                    if side4 == ahead:
                        if steps_to_t5 >= steps_to_t3:
                            continue  # The loop must be broken, so t5 must lie on it.
                        elif steps_to_t5 == 0:
                            choices = ((CHANGE_PLACES, ahead),)
                        else:
                            choices = ((CHANGE_PLACES, ahead), (TURN_BOTH, behind))
                    elif steps_to_t5 < steps_to_t3 - 2:
                        # t5 lies between t2 and t4, on the stretch that the first flip turns round.
                        choices = ((TURN_AND_TURN, ahead),)
                    elif steps_to_t3 < steps_to_t5 < n - 1:
                        # t5 lies between t3 and t1, where the first flip changes nothing.
                        choices = ((TURN_AND_TURN, behind),)
                    else:
                        continue
                    for way, side6 in choices:
                        t6 = tour[place5 + side6]
                        g4 = g3 + rows[t5][t6]
                        if g4 - to_t1[t6] > noise:
                            return g4, (way, t3, t4, t5, t6)
                        if g4 > best_gain and (t5, t6) not in added:
                            best_gain, best_move = g4, (way, t3, t4, t5, t6)
        return best_gain, best_move

    def _flip(self, a: int, b: int, c: int, d: int) -> None:
        """Replace the edges a-b and c-d, which point the same way, by a-c and b-d."""
        if c == d:  # A 2-opt move is written with t4 = t5 = t6, and needs no second flip.
            return
        at_a, at_b, at_c, at_d = self._place[a], self._place[b], self._place[c], self._place[d]
        # Cut each edge before its later city. The edge from the last place to the first is cut at 0.
        i = max(at_a, at_b) if abs(at_a - at_b) == 1 else 0
        j = max(at_c, at_d) if abs(at_c - at_d) == 1 else 0
        if i > j:
            i, j = j, i
        self._put(i, self.tour[i:j][::-1].copy())
        self._turned.append((i, j))

    def _put(self, start: int, cities: Sequence[int] | Matrix) -> None:
        """Write these cities into the tour from place `start` on, and record their new places."""
        end = start + len(cities)
        self.tour[start:end] = cities
        self.place[cities] = self._count[start:end]
