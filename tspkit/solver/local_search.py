"""2-opt and Or-opt: swap two or three arcs for cheaper ones, until no such swap is left."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from math import inf
from time import monotonic

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.text import number

NEIGHBOURS = 7
KICK_REACH, PATIENCE = 40, 5

Pieces = tuple[tuple[int, int], ...]  # Stretches of the tour as (first, last), in their new order.


class LocalSearch:
    """Works on one tour. A new arc is tried only from a city to one of its few best `neighbours`.

    `costs` may be the run's less any row and column prices. `guide` ranks the neighbours.
    """

    def __init__(self, run: Run, costs: Matrix, guide: Matrix | None = None) -> None:
        self.run, self.costs, self.n = run, costs, run.n
        self.tour, self.place, self._count = np.arange(run.n), np.arange(run.n), np.arange(run.n)
        # A memoryview reads single numbers several times faster than an array does.
        self._tour, self._place = self.tour.data, self.place.data
        # A gain must exceed any rounding error, or fractional costs could go round for ever.
        largest = np.abs(costs[costs < inf]).max(initial=0)
        self._noise = 0.0 if run.integral else 1e-15 * (4 + run.n) * float(largest)
        self._random = random.Random(0)
        self.guide(costs if guide is None else guide)

    def guide(self, guide: Matrix) -> None:
        forward = _direction(self.costs, guide)
        backward = forward if self.run.symmetric else _direction(self.costs.T, guide.T)
        self._ways = {1: forward, -1: backward}

    def start(self, tour: Sequence[int] | Matrix) -> None:
        self.tour[:] = tour
        self.place[self.tour] = self._count

    def moves(self, cities: Iterable[int]) -> Iterator[tuple[str, float, tuple[int, ...]]]:
        """Make improving moves at these cities and at those that the moves touch."""
        waiting = dict.fromkeys(cities)
        while waiting:
            a, _ = waiting.popitem()
            if move := self._improve(a, 1) or self._improve(a, -1):
                waiting.update(dict.fromkeys(move[2]))
                yield move

    def descend(self, tour: Sequence[int]) -> None:
        self.start(tour)
        for count, _ in enumerate(self.moves(tour), start=1):
            if count % 500 == 0:
                self.run.offer(self.tour.tolist())
                self.run.tick()
        self.run.offer(self.tour.tolist())

    def kick(self, times: int, share: float = 1.0) -> None:
        """Jolt the run's best tour and improve it again, and undo that if it ends up longer.

        Takes no more than this `share` of the time that is left.
        """
        if self.run.tour is None or self.n < 8 or not times:
            return
        self.start(self.run.tour)
        reach = min(KICK_REACH, (self.n - 2) // 3)
        kept, length = self.tour.copy(), self._length()
        until = monotonic() + share * (self.run.deadline - monotonic())
        vain = 0  # Moves since the last gain. On random costs a kick needs many, and seldom pays.
        for _ in range(times):
            self.run.tick()
            if self.run.proved or monotonic() > until or vain > PATIENCE * self.n:
                return
            a = self._random.randrange(self.n)
            i = self._random.randint(1, reach)
            j = i + self._random.randint(1, reach)
            k = j + self._random.randint(1, reach)
            ends = [
                self._tour[(self._place[a] + x) % self.n] for x in (0, 1, i, i + 1, j, j + 1, k)
            ]
            ends.append(self._tour[(self._place[a] + k + 1) % self.n])
            self._rejoin(a, 1, ((j, k - 1), (i, j - 1), (0, i - 1)), k)  # A "double bridge".
            vain += sum(1 for _ in self.moves(ends))
            if (new := self._length()) > length:
                self.start(kept)
                continue
            if new < length:
                vain = 0
                self.run.offer(self.tour.tolist())
            kept, length = self.tour.copy(), new

    def _length(self) -> float:
        tour = self.tour
        return float(self.costs[tour[:-1], tour[1:]].sum() + self.costs[tour[-1], tour[0]])

    def _improve(self, a: int, way: int) -> tuple[str, float, tuple[int, ...]] | None:
        """Replace the arc a → b by a cheaper a → c, and close the tour up again at a gain.

        Places count along the tour from b. With `way` -1, tour and costs are read backwards.
        """
        n, tour, place, symmetric = self.n, self._tour, self._place, self.run.symmetric
        cost, neighbours = self._ways[way]
        ahead, behind = way - n if way > 0 else way, -way - n if way < 0 else -way
        b = tour[place[a] + ahead]
        origin, old, noise = place[b], cost[a][b], self._noise
        for first, c in neighbours[a]:
            if first >= old:
                break
            at_c = (place[c] - origin) * way % n
            before, after = tour[place[c] + behind], tour[place[c] + ahead]

            freed = old - first + cost[c][after]  # Turn b ... c round.
            gain = freed - cost[b][after]
            if gain > noise and not symmetric:
                stretch = [tour[(origin + way * k) % n] for k in range(at_c + 1)]
                gain += sum(cost[x][y] - cost[y][x] for x, y in pairwise(stretch))
            if gain > noise:
                self._rejoin(a, way, ((at_c, 0),), at_c + 1)
                return "2-opt", gain, (a, b, c, after)
            if symmetric and after != a:  # Or turn it round, and then another stretch too.
                for second, e in neighbours[after]:
                    if second >= freed:
                        break
                    at_e = (place[e] - origin) * way % n
                    inside = at_e < at_c
                    if at_e == at_c or at_e == at_c + 2:
                        continue
                    f = tour[place[e] + (ahead if inside else behind)]
                    gain = freed - second + cost[e][f] - cost[f][b]
                    if gain > noise:
                        pieces = (
                            ((at_c, at_e + 1), (0, at_e))
                            if inside
                            else ((at_c, 0), (at_e - 1, at_c + 1))
                        )
                        self._rejoin(a, way, pieces, at_c + 1 if inside else at_e)
                        return "Or-opt", gain, (a, b, c, after, e, f)

            freed = old - first + cost[before][c]  # Move b ... before to a later place.
            for second, e in neighbours[before]:
                if second >= freed:
                    break
                at_e = (place[e] - origin) * way % n
                if at_e <= at_c:
                    continue
                f = tour[place[e] + behind]
                gain = freed - second + cost[f][e] - cost[f][b]
                pieces = ((at_c, at_e - 1), (0, at_c - 1))
                if gain > noise:
                    self._rejoin(a, way, pieces, at_e)
                    return "Or-opt", gain, (a, b, c, before, e, f)
                if symmetric and e != a:
                    f = tour[place[e] + ahead]
                    gain = freed - second + cost[e][f] - cost[b][f]
                    pieces = ((at_c, at_e), (at_c - 1, 0))
                    if gain > noise:
                        self._rejoin(a, way, pieces, at_e + 1)
                        return "Or-opt", gain, (a, b, c, before, e, f)
        return None

    def _rejoin(self, a: int, way: int, pieces: Pieces, rest: int) -> None:
        """Follow a by the pieces, and then by the tour from place `rest` on."""
        line = self.tour[::way]
        cut = (self._place[a] if way > 0 else self.n - 1 - self._place[a]) + 1
        line = np.concatenate([line[cut:], line[:cut]])
        parts = [line[x : y + 1] if x <= y else line[y : x + 1][::-1] for x, y in pieces]
        self.start(np.concatenate([*parts, line[rest:]])[::way])


def _direction(
    costs: Matrix, guide: Matrix
) -> tuple[list[memoryview], list[list[tuple[float, int]]]]:
    """Each city's row of costs, and its neighbours as (cost, city), cheapest first."""
    count = min(NEIGHBOURS, len(costs) - 1)
    near = np.argpartition(guide, count - 1, axis=1)[:, :count]
    prices = np.take_along_axis(costs, near, axis=1)
    pairs = zip(prices.tolist(), near.tolist(), strict=True)
    return [row.data for row in costs], [sorted(zip(*pair, strict=True)) for pair in pairs]


def improvable(method: Callable[[Run], Steps[None]]) -> Callable[..., Steps[None]]:
    """The same heuristic, with the option to `improve` its tour."""

    def steps(run: Run, *, improve: bool = False) -> Steps[None]:
        yield from method(run)
        if improve:
            yield from improve_tour(run)

    return steps


def improve_tour(run: Run) -> Steps[None]:
    """Improve the run's tour, with a step for each move."""
    if run.tour is None or run.n < 3:
        return
    # Of equally near neighbours NumPy's choice depends on the processor, so prefer the earlier.
    nudge = np.add.outer(range(run.n), range(run.n)) / (4 * run.n) * run.integral
    search = LocalSearch(run, run.costs, run.costs + nudge)
    search.start(run.tour)
    again = True
    while again:
        again = False
        for name, gain, cities in search.moves(range(run.n)):
            run.tick()
            again |= run.offer(search.tour.tolist())
            if run.trace:
                how = "Turn a stretch round" if name == "2-opt" else "Move a stretch elsewhere"
                text = f"{how}. That saves {number(gain)}, and leaves {number(run.length)}."
                yield run.tour_step(name, text, ringed=sorted(set(cities)))
