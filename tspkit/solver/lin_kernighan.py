"""Lin and Kernighan's search on symmetric costs: chains of 3-opt moves, which may go uphill.

A move replaces the edges t1-t2, t3-t4 and t5-t6 by t2-t3, t4-t5 and t6-t1. The next move of the
chain breaks t6-t1 again. The chain is kept as soon as it gains, and undone if it never does.
"""

import random
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Stop
from tspkit.core.tours import tour_arcs
from tspkit.solver.crossover import crossed

NEIGHBOURS, DEPTH = 6, 12
POOL, MATES = 30, 3  # Tours to keep, and how many of them the best is crossed with each time.
Move = tuple[int, int, int, int, int]  # Which way round, and t3 to t6.


class LinKernighan:
    """`costs` are the run's less a price for each city, and `guide` ranks a city's neighbours.

    The tours that it finds join the `pool`, to be crossed with later ones.
    """

    def __init__(self, run: Run, costs: Matrix, guide: Matrix, pool: list[list[int]]) -> None:
        self.run, self.n, self.costs = run, run.n, costs
        self.tour, self.place, self._count = np.arange(run.n), np.arange(run.n), np.arange(run.n)
        # A memoryview reads single numbers several times faster than an array does.
        self._tour, self._place = self.tour.data, self.place.data
        self._rows = [row.data for row in costs]
        near = np.argpartition(guide, NEIGHBOURS, axis=1)[:, :NEIGHBOURS]
        prices = np.take_along_axis(costs, near, axis=1)
        pairs = zip(prices.tolist(), near.tolist(), strict=True)
        self._near = [sorted(zip(*pair, strict=True)) for pair in pairs]
        # A gain must exceed any rounding error, or the search could go round for ever.
        self._noise = 1e-12 * float(np.abs(costs[costs < np.inf]).max())
        self._pool, self._neighbours = pool, near
        self._random, self._turned = random.Random(0), list[tuple[int, int]]()

    def descend(self, tour: Sequence[int]) -> None:
        """Improve a fresh tour, and cross it with the run's and with a few earlier ones."""
        run, best, pool = self.run, self.run.tour, self._pool
        own = self._offer_improved(tour, best if pool else None)
        if run.cost(tour_arcs(own)) == np.inf:
            return
        if best and pool:
            cross = partial(crossed, run.costs, self._neighbours, draw=self._random)
            run.offer(cross(own, [best]))
            run.offer(cross(best, [own]))
            run.offer(cross(run.tour or best, self._random.sample(pool, min(MATES, len(pool)))))
            if run.tour and run.tour is not best:
                self._offer_improved(run.tour, best)
        pool[:] = [own, *pool[: POOL - 1]]

    def _offer_improved(self, tour: Sequence[int], known: list[int] | None) -> list[int]:
        """Where it agrees with a `known` tour, which has been through this, there is nothing to find."""
        self._put(0, tour)
        with suppress(Stop):  # At the time limit, what it has so far is offered too.
            self._improve(tour, np.argsort(known).data if known else None)
        self.run.offer(improved := self.tour.tolist())
        self.run.tick()
        return list(improved)

    def _improve(self, cities: Iterable[int], before: memoryview | None) -> None:
        """Start chains at these cities and at those that they touch, but at no edge from `before`."""
        waiting, n = dict.fromkeys(cities), self.n
        while waiting:
            if len(waiting) % 64 == 4:
                self.run.tick()
            t1, _ = waiting.popitem()
            for t2 in (self._tour[self._place[t1] - 1], self._tour[self._place[t1] + 1 - n]):
                fresh = before is None or abs(before[t1] - before[t2]) not in (1, n - 1)
                if fresh and self._chain(t1, t2, touched := [t1]):
                    waiting.update(dict.fromkeys(touched))
                    break

    def _chain(self, t1: int, t2: int, touched: list[int]) -> bool:
        home = self._rows[t1]
        gain, added, self._turned = home[t2], set[tuple[int, int]](), []
        for _ in range(DEPTH):
            gain, move = self._best_move(t1, t2, gain, added)
            if move is None:
                break
            kind, t3, t4, t5, t6 = move
            if not (closed := gain - home[t6] > self._noise) and gain <= self._near[t6][0][0]:
                break
            if kind == 0:
                flips = [(t1, t2, t4, t3), (t1, t4, t6, t5)]
            elif kind == 1:
                flips = [(t1, t2, t3, t4), (t1, t3, t6, t5), (t3, t5, t2, t4)]
            else:
                flips = [(t1, t2, t6, t5), (t2, t5, t3, t4)]
            for a, b, c, d in flips:
                self._flip(a, b, c, d)
            touched += t2, t3, t4, t5, t6
            if closed:
                return True
            added |= {(t2, t3), (t3, t2), (t4, t5), (t5, t4)}
            t2 = t6
        for i, j in reversed(self._turned):
            self._put(i, self.tour[i:j][::-1].copy())
        return False

    def _best_move(
        self, t1: int, t2: int, g0: float, added: set[tuple[int, int]]
    ) -> tuple[float, Move | None]:
        """The first move that gains once it is closed, or else the one that gains most before that."""
        n, tour, place, rows, near = self.n, self._tour, self._place, self._rows, self._near
        origin, home, noise = place[t2], rows[t1], self._noise
        way, ahead, behind = (1, 1 - n, -1) if tour[origin - 1] == t1 else (-1, -1, 1 - n)
        best, move = noise, None
        for cost, t3 in near[t2]:
            if (g1 := g0 - cost) <= noise:
                break
            at3 = (place[t3] - origin) * way % n  # Places count along the tour from t2.
            if at3 == 1 or t3 == t1:
                continue
            for turned, t4 in (True, tour[place[t3] + behind]), (False, tour[place[t3] + ahead]):
                if added and (t3, t4) in added:
                    continue
                g2 = g1 + rows[t3][t4]
                if turned and g2 - home[t4] > noise:
                    return g2, (0, t3, t4, t4, t4)  # Two edges are enough.
                for cost, t5 in near[t4]:
                    if (g3 := g2 - cost) <= noise:
                        break
                    at5 = ((p5 := place[t5]) - origin) * way % n
                    sides: tuple[tuple[int, int], ...]
                    if not turned:
                        sides = (
                            ()
                            if at5 >= at3
                            else ((1, ahead), (2, behind))
                            if at5
                            else ((1, ahead),)
                        )
                    elif at5 < at3 - 2:
                        sides = ((0, ahead),)
                    else:
                        sides = ((0, behind),) if at3 < at5 < n - 1 else ()
                    for kind, side in sides:
                        g4 = g3 + rows[t5][t6 := tour[p5 + side]]
                        if g4 - home[t6] > noise:
                            return g4, (kind, t3, t4, t5, t6)
                        if g4 > best and (t5, t6) not in added:
                            best, move = g4, (kind, t3, t4, t5, t6)
        return best, move

    def _flip(self, a: int, b: int, c: int, d: int) -> None:
        """Replace the edges a-b and c-d, which point the same way, by a-c and b-d."""
        if c != d:
            a, b, c, d = self._place[a], self._place[b], self._place[c], self._place[d]
            i = b if b - a == 1 else a if a - b == 1 else 0
            j = d if d - c == 1 else c if c - d == 1 else 0
            i, j = (i, j) if i < j else (j, i)
            self._put(i, self.tour[i:j][::-1].copy())
            self._turned.append((i, j))

    def _put(self, start: int, cities: Sequence[int] | Matrix) -> None:
        end = start + len(cities)
        self.tour[start:end] = cities
        self.place[cities] = self._count[start:end]
