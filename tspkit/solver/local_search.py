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
# A move is its name, what it saves, and the cities that it touches.
Move = tuple[str, float, tuple[int, ...]]


class LocalSearch:
    """Works on one tour. A new arc is tried only from a city to one of its few best neighbours.

    `costs` may be the run's less any row and column prices. `guide` ranks the neighbours. `tour`
    lists the cities in order, and `place[c]` is where city c is in it.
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
        kept_tour, kept_length = self.tour.copy(), self._length()
        until = monotonic() + share * (self.run.deadline - monotonic())
        # On random costs a kick takes many moves to mend, and seldom pays. So patience is
        # counted in moves, and not in kicks.
        moves_since_gain = 0
        for _ in range(times):
            self.run.tick()
            if self.run.proved or monotonic() > until or moves_since_gain > PATIENCE * self.n:
                return
            touched = self._double_bridge()
            moves_since_gain += len(list(self.moves(touched)))
            new_length = self._length()
            if new_length > kept_length:
                self.start(kept_tour)
                continue
            if new_length < kept_length:
                moves_since_gain = 0
                self.run.offer(self.tour.tolist())
            kept_tour, kept_length = self.tour.copy(), new_length

    def _double_bridge(self) -> list[int]:
        """Put three neighbouring stretches in the opposite order, which no single move undoes.

        Returns the cities at the four cuts.
        """
        reach = min(KICK_REACH, (self.n - 2) // 3)
        a = self._random.randrange(self.n)
        # The three stretches follow city a, and end i, j and k places after it.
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

        The first of three kinds of move that gains is made and returned. If none does, the tour
        stays as it is and the answer is None. If `way` is BACKWARDS, both the tour and the costs
        are read backwards.

        `at_c` and `at_e` are places along the tour, counted from b at place 0. `open_gain` is what
        the move has saved once a → c is in and one of c's old arcs is out. The arcs that close the
        tour again must be paid for out of it.
        """
        n, tour, place, symmetric = self.n, self._tour, self._place, self.run.symmetric
        cost, neighbours = self._ways[way]
        # Adding 1 - n is adding 1, but a negative index wraps round the end of the tour for free.
        ahead, behind = (1 - n, -1) if way == FORWARDS else (-1, 1 - n)
        b = tour[place[a] + ahead]
        origin, cost_a_b, noise = place[b], cost[a][b], self._noise
        for cost_a_c, c in neighbours[a]:
            if cost_a_c >= cost_a_b:
                break
            at_c = (place[c] - origin) * way % n
            before_c, after_c = tour[place[c] + behind], tour[place[c] + ahead]

            # First kind: turn the stretch b ... c round.
            # The tour a b ... c after_c becomes a c ... b after_c.
            open_gain = cost_a_b - cost_a_c + cost[c][after_c]
            gain = open_gain - cost[b][after_c]
            if gain > noise and not symmetric:  # The stretch's own arcs now run the other way.
                stretch = [tour[(origin + way * k) % n] for k in range(at_c + 1)]
                gain += sum(cost[x][y] - cost[y][x] for x, y in pairwise(stretch))
            if gain > noise:
                self._rejoin(a, way, ((at_c, 0),), rest=at_c + 1)
                return "2-opt", gain, (a, b, c, after_c)

            # Second kind: turn that stretch round, but join after_c to a neighbour e instead of
            # to b. Then drop e's arc to f, and close the tour by joining f to b.
            if symmetric and after_c != a:
                for cost_to_e, e in neighbours[after_c]:
                    if cost_to_e >= open_gain:
                        break
                    at_e = (place[e] - origin) * way % n
                    e_in_stretch = at_e < at_c
                    if at_e == at_c or at_e == at_c + 2:
                        continue  # e is next to after_c in the tour already.
                    f = tour[place[e] + (ahead if e_in_stretch else behind)]
                    gain = open_gain - cost_to_e + cost[e][f] - cost[f][b]
                    if gain > noise:
                        if e_in_stretch:
                            self._rejoin(a, way, ((at_c, at_e + 1), (0, at_e)), rest=at_c + 1)
                        else:
                            self._rejoin(a, way, ((at_c, 0), (at_e - 1, at_c + 1)), rest=at_e)
                        return "Or-opt", gain, (a, b, c, after_c, e, f)

            # Third kind: move the stretch b ... before_c to a later place, between f and e.
            # The tour a b ... before_c c ... f e becomes a c ... f b ... before_c e.
            open_gain = cost_a_b - cost_a_c + cost[before_c][c]
            for cost_to_e, e in neighbours[before_c]:
                if cost_to_e >= open_gain:
                    break
                at_e = (place[e] - origin) * way % n
                if at_e <= at_c:
                    continue
                f = tour[place[e] + behind]
                gain = open_gain - cost_to_e + cost[f][e] - cost[f][b]
                pieces = ((at_c, at_e - 1), (0, at_c - 1))
                if gain > noise:
                    self._rejoin(a, way, pieces, rest=at_e)
                    return "Or-opt", gain, (a, b, c, before_c, e, f)
                if symmetric and e != a:  # Or put the stretch in after e, turned round.
                    f = tour[place[e] + ahead]
                    gain = open_gain - cost_to_e + cost[e][f] - cost[b][f]
                    pieces = ((at_c, at_e), (at_c - 1, 0))
                    if gain > noise:
                        self._rejoin(a, way, pieces, rest=at_e + 1)
                        return "Or-opt", gain, (a, b, c, before_c, e, f)
        return None

    def _rejoin(self, a: int, way: int, pieces: Pieces, rest: int) -> None:
        """Rebuild the tour as city a, then the `pieces`, and then the old tour from place `rest` on.

        Places count from 0 at the city after a, in the direction `way`. For example, the pieces
        ((2, 0),) with rest=3 turn the tour a b c d e into a d c b e.
        """
        line = self.tour[::way]
        after_a = self._place[a] + 1 if way == FORWARDS else self.n - self._place[a]
        line = np.concatenate([line[after_a:], line[:after_a]])
        # A piece whose first place comes after its last is turned round.
        parts = [
            line[first : last + 1] if first <= last else line[last : first + 1][::-1]
            for first, last in pieces
        ]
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
    # NumPy's choice among equally near neighbours depends on the processor. So whole costs get a
    # fraction added that grows with the cities' numbers, and the earlier city always wins a tie.
    guide = run.costs
    if run.integral:
        guide = guide + np.add.outer(range(run.n), range(run.n)) / (4 * run.n)
    search = LocalSearch(run, run.costs, guide)
    search.start(run.tour)
    improved = True
    while improved:
        improved = False
        for name, gain, cities in search.moves(range(run.n)):
            run.tick()
            improved |= run.offer(search.tour.tolist())
            if run.trace:
                how = "Turn a stretch round" if name == "2-opt" else "Move a stretch elsewhere"
                text = f"{how}. That saves {number(gain)}, and leaves {number(run.length)}."
                yield run.tour_step(name, text, kind="improve", ringed=sorted(set(cities)))
