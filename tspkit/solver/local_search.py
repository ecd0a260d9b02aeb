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

NEIGHBOURS = 7  # How many new arcs are tried from each city.
KICK_REACH = 40  # The longest stretch that a kick moves.
PATIENCE = 5  # Kicking ends after this many moves for each city have gained nothing.
FORWARDS, BACKWARDS = 1, -1

Pieces = tuple[tuple[int, int], ...]  # Stretches of the tour as (first, last), in their new order.
Move = tuple[
    str, float, tuple[int, ...]
]  # Its name, what it saves, and the cities that it touches.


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
        """Choose each city's neighbours: those with the least entries in its line of `guide`."""
        forward = _direction(self.costs, guide)
        backward = forward if self.run.symmetric else _direction(self.costs.T, guide.T)
        self._ways = {FORWARDS: forward, BACKWARDS: backward}

    def start(self, tour: Sequence[int] | Matrix) -> None:
        self.tour[:] = tour
        self.place[self.tour] = self._count

    def moves(self, cities: Iterable[int]) -> Iterator[Move]:
        """Make improving moves at these cities and at those that the moves touch."""
        waiting = dict.fromkeys(cities)
        while waiting:
            a, _ = waiting.popitem()
            move = self._move_at(a, FORWARDS) or self._move_at(a, BACKWARDS)
            if move:
                _, _, touched = move
                waiting.update(dict.fromkeys(touched))
                yield move

    def improve(self, tour: Sequence[int]) -> None:
        """Make moves on this tour until none helps, and offer the run the result."""
        self.start(tour)
        for count, _ in enumerate(self.moves(tour), start=1):
            if count % 500 == 0:  # The time may run out, so hand over what there is.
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
        kept, length = self.tour.copy(), self._length()
        until = monotonic() + share * (self.run.deadline - monotonic())
        vain = 0  # Moves since the last gain. On random costs a kick needs many, and seldom pays.
        for _ in range(times):
            self.run.tick()
            if self.run.proved or monotonic() > until or vain > PATIENCE * self.n:
                return
            touched = self._double_bridge()
            vain += len(list(self.moves(touched)))
            new_length = self._length()
            if new_length > length:
                self.start(kept)
                continue
            if new_length < length:
                vain = 0
                self.run.offer(self.tour.tolist())
            kept, length = self.tour.copy(), new_length

    def _double_bridge(self) -> list[int]:
        """Put three neighbouring stretches in the opposite order, which no single move undoes.

        Returns the cities at the four cuts.
        """
        reach = min(KICK_REACH, (self.n - 2) // 3)
        a = self._random.randrange(self.n)
        i = self._random.randint(1, reach)
        j = i + self._random.randint(1, reach)
        k = j + self._random.randint(1, reach)
        offsets = (0, 1, i, i + 1, j, j + 1, k, k + 1)
        touched = [self._tour[(self._place[a] + offset) % self.n] for offset in offsets]
        self._rejoin(a, FORWARDS, ((j, k - 1), (i, j - 1), (0, i - 1)), rest=k)
        return touched

    def _length(self) -> float:
        tour = self.tour
        return float(self.costs[tour[:-1], tour[1:]].sum() + self.costs[tour[-1], tour[0]])

    def _move_at(self, a: int, way: int) -> Move | None:
        """Replace the arc a → b by a cheaper a → c, and close the tour up again at a gain.

        The first of three kinds of move that gains is made. Places count along the tour from b. If
        `way` is BACKWARDS, both the tour and the costs are read backwards.
        """
        n, tour, place, symmetric = self.n, self._tour, self._place, self.run.symmetric
        cost, neighbours = self._ways[way]
        # Adding 1 - n is adding 1, but a negative index wraps round the end of the tour for free.
        ahead, behind = (1 - n, -1) if way == FORWARDS else (-1, 1 - n)
        b = tour[place[a] + ahead]
        origin, old, noise = place[b], cost[a][b], self._noise
        for first, c in neighbours[a]:
            if first >= old:
                break
            at_c = (place[c] - origin) * way % n
            before, after = tour[place[c] + behind], tour[place[c] + ahead]

            # First kind: turn the stretch b ... c round, which adds the arc b → after.
            freed = old - first + cost[c][after]
            gain = freed - cost[b][after]
            if gain > noise and not symmetric:
                stretch = [tour[(origin + way * k) % n] for k in range(at_c + 1)]
                gain += sum(cost[x][y] - cost[y][x] for x, y in pairwise(stretch))
            if gain > noise:
                self._rejoin(a, way, ((at_c, 0),), rest=at_c + 1)
                return "2-opt", gain, (a, b, c, after)

            # Second kind: turn it round, join `after` to a neighbour e, and drop e's arc to f.
            if symmetric and after != a:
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
                        if inside:
                            self._rejoin(a, way, ((at_c, at_e + 1), (0, at_e)), rest=at_c + 1)
                        else:
                            self._rejoin(a, way, ((at_c, 0), (at_e - 1, at_c + 1)), rest=at_e)
                        return "Or-opt", gain, (a, b, c, after, e, f)

            # Third kind: move the stretch b ... before to a later place, between e and f.
            freed = old - first + cost[before][c]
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
                    self._rejoin(a, way, pieces, rest=at_e)
                    return "Or-opt", gain, (a, b, c, before, e, f)
                if symmetric and e != a:  # Or put it in the other way round.
                    f = tour[place[e] + ahead]
                    gain = freed - second + cost[e][f] - cost[b][f]
                    pieces = ((at_c, at_e), (at_c - 1, 0))
                    if gain > noise:
                        self._rejoin(a, way, pieces, rest=at_e + 1)
                        return "Or-opt", gain, (a, b, c, before, e, f)
        return None

    def _rejoin(self, a: int, way: int, pieces: Pieces, rest: int) -> None:
        """Follow a by the pieces, and then by the tour from place `rest` on."""
        line = self.tour[::way]
        after_a = self._place[a] + 1 if way == FORWARDS else self.n - self._place[a]
        line = np.concatenate([line[after_a:], line[:after_a]])
        # A piece whose first place comes after its last is turned round.
        parts = [line[x : y + 1] if x <= y else line[y : x + 1][::-1] for x, y in pieces]
        self.start(np.concatenate([*parts, line[rest:]])[::way])


def _direction(
    costs: Matrix, guide: Matrix
) -> tuple[list[memoryview], list[list[tuple[float, int]]]]:
    """Each city's row of costs, and its neighbours as (cost, city), cheapest first."""
    count = min(NEIGHBOURS, len(costs) - 1)
    near = np.argpartition(guide, count - 1, axis=1)[:, :count]
    return [row.data for row in costs], cheapest_first(costs, near)


def cheapest_first(costs: Matrix, near: Matrix) -> list[list[tuple[float, int]]]:
    """For each city, the cities in its row of `near` as sorted pairs of (cost, city)."""
    prices = np.take_along_axis(costs, near, axis=1)
    return [
        sorted(zip(row_of_prices, cities, strict=True))
        for row_of_prices, cities in zip(prices.tolist(), near.tolist(), strict=True)
    ]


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
    guide = run.costs
    if run.integral:
        guide = guide + np.add.outer(range(run.n), range(run.n)) / (4 * run.n)
    search = LocalSearch(run, run.costs, guide)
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
                yield run.tour_step(name, text, kind="improve", ringed=sorted(set(cities)))
