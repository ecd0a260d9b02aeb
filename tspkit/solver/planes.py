"""What the two halves of `cutting-planes` share: the programme, the search for tours, the bounds."""

import math
from functools import cached_property

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import listing, number, plural
from tspkit.papers.nearest_neighbour import nearest_cities
from tspkit.papers.relaxation import Relaxation
from tspkit.solver.addresses import ByAddress, addresses
from tspkit.solver.lin_kernighan import LinKernighan
from tspkit.solver.local_search import LocalSearch
from tspkit.solver.parity import parity_cuts
from tspkit.solver.patching import patched
from tspkit.solver.programme import Programme
from tspkit.solver.separation import Cut, Graph, comb_cuts, components, subtour_cuts

CHAINED = 100  # Past this many cities, Lin and Kernighan's chains repay their set-up.
NEAR = 0.1  # Stops share an address if they are this share of a mean arc apart.
WHOLE = 1e-6  # A value this near to a whole number is taken for it.


class Planes:
    """Works in reduced costs, which are `offset` less for every tour: smaller numbers round less."""

    def __init__(self, run: Run, relaxation: Relaxation | None) -> None:
        self.run, self._tries = run, 0
        self.chained = run.symmetric and run.n > CHAINED
        if run.symmetric:
            prices = run.costs.min(axis=1) / 2
            costs, self.offset = run.costs - (prices[:, None] + prices), 2 * math.fsum(prices)
            first = list(nearest_cities(run.costs))
        else:
            relaxation = relaxation or Relaxation(run.costs)
            costs, self.offset = relaxation.reduced, relaxation.root.cost
            first = run.tour or patched(run.costs, relaxation.root.successor) or []
        first = first + sorted(set(range(run.n)) - set(first))
        run.offer(first)
        run.raise_bound(self.offset)
        run.tick()
        self.search: LocalSearch | LinKernighan = LocalSearch(
            run, run.costs if run.symmetric else costs
        )
        self.search.descend(first)
        self.lp = Programme(run, costs)
        self.lp.rescale(run.length - self.offset if run.tour else costs[costs < math.inf].max())

    @property
    def tolerance(self) -> float:
        """A tour must be better by this much to be looked for. With whole costs, that is 1."""
        return 1 - WHOLE if self.run.integral else 1e-11 * (self.run.length - self.offset)

    @property
    def ceiling(self) -> float:
        """Above this bound there is no better tour."""
        return self.run.ceiling - self.offset - self.tolerance if self.run.tour else math.inf

    def open(self, bound: float) -> bool:
        return bound <= self.ceiling and bound < math.inf

    def solve(self) -> float:
        if 0 < (gap := self.run.length - self.offset) < self.lp.dearest / 64:  # A far better tour.
            self.lp.rescale(gap)
        return self.lp.solve()

    def report(self, bound: float) -> float:
        """Tell the run of a bound that holds for every tour better than its own."""
        run = self.run
        if self.open(bound):
            run.raise_bound(self.offset + (math.ceil(bound - WHOLE) if run.integral else bound))
        elif run.integral or not run.tour or self.tolerance <= run.negligible:
            run.raise_bound(run.length)
        else:
            run.raise_bound(self.offset + self.ceiling)
        return bound

    def guide(self, reduced: Matrix) -> None:
        """Let the search for tours learn from the programme's prices."""
        if self.chained:
            used = isinstance(self.search, LinKernighan)
            self.search = LinKernighan(self.run, self.lp.less_city_prices(), reduced, used)
        elif isinstance(self.search, LocalSearch):
            self.search.guide(reduced)

    def separate(self, combs: bool, branching: bool = False) -> list[Cut]:
        """New cuts that the present solution breaks. If it is a tour, the run is offered it.

        While `branching`, a subtour cut may be missed, and combs give way to parity cuts.
        """
        run, lp, graph, known = self.run, self.lp, self.lp.support(), set(self.lp.cuts)
        cuts = [cut for cut in subtour_cuts(graph, 3 if branching else None) if cut not in known]
        if not cuts and (np.abs(lp.x - 0.5) > 0.5 - WHOLE).all():
            run.offer(self._most_used())
        elif combs and (len(set(cuts)) < (1 if run.n <= 30 else 3) or branching and run.symmetric):
            cuts += self._stronger(graph, branching and run.symmetric)
        return [cut for cut in dict.fromkeys(cuts) if cut not in known]

    def _stronger(self, graph: Graph, parity: bool) -> list[Cut]:
        run, lp = self.run, self.lp
        self._tries += 1
        merged = ByAddress(graph, self._addresses) if self._addresses else None
        if not parity:
            cuts = list(map(merged.lifted, comb_cuts(merged.graph))) if merged else []
            return cuts or comb_cuts(graph)
        if len(components(graph)) > 1:
            return []
        order = run.tour if self._tries % 2 and run.tour else self._most_used()
        sets = dict.fromkeys(cities for cut in lp.cuts for cities in cut.sets if len(cities) > 2)
        known, most = list(map(lp.inside, sets)), max(8, run.n // 10)
        if merged and len(merged.graph) > 5:
            firsts = [stops[0] for stops in merged.stops]
            parts = merged.graph, merged.order(order), [x[firsts] for x in known if x[firsts].any()]
            if cuts := parity_cuts(*parts, most, self._tries):
                return list(map(merged.lifted, cuts))
        return parity_cuts(graph, order, known, most, self._tries)

    @cached_property
    def _addresses(self) -> list[list[int]]:
        run = self.run
        if not (run.tour and run.symmetric):
            return []
        return addresses(run.costs, NEAR * abs(run.length) / run.n)

    def round_off(self, kicks: int = 0) -> None:
        """Make a tour out of the present solution."""
        self.search.descend(self._most_used(), kicks)

    def _most_used(self) -> list[int]:
        order = np.lexsort((self.lp.reduced, -self.lp.x))[: 3 * self.run.n]
        arcs = zip(self.lp.tails[order].tolist(), self.lp.heads[order].tolist(), strict=True)
        return _join(list(arcs), self.lp.costs, self.run.symmetric)

    def describe(self, cuts: list[Cut]) -> str:
        if not cuts:
            whole = (np.abs(self.lp.x - 0.5) > 0.5 - WHOLE).all()
            return "No more cuts are needed." if whole else "No more cuts are added."
        cities = sorted(cuts[0].sets[0])
        group = f"cities {listing(map(self.run.row, cities))}" if len(cities) <= 8 else "one group"
        combs = sum(len(cut.sets) > 1 for cut in cuts)
        if combs == len(cuts):
            return (
                f"No subtour cut is broken, but a comb on {group} is. Add {plural(combs, 'comb')}."
            )
        return (
            f"A tour has at most {plural(cuts[0].limit, 'arc')} among {group} (ringed), and this "
            f"has more. Add {plural(len(cuts), 'cut')}."
        )

    def step(self, name: str, value: float, text: str, cuts: list[Cut]) -> Step:
        """A step that shows the present solution."""
        run, lp = self.run, self.lp
        used = (lp.x > WHOLE).nonzero()[0]
        weights = {(int(lp.tails[k]), int(lp.heads[k])): round(float(lp.x[k]), 5) for k in used}
        parts = {arc: weight for arc, weight in weights.items() if weight < 1}
        value = float(f"{value + self.offset:.13g}")
        cost = f"The relaxation costs {number(value)}"
        cost += f", and uses {plural(len(parts), 'arc')} only in part. " if parts else ". "
        return run.step(
            name,
            cost + text,
            run.costs,
            assigned=list(weights),
            cell_scores=parts,
            weights=parts,
            two_way=run.symmetric,
            ringed=sorted(cuts[0].sets[0]) if cuts else (),
            bound=run.bound,
            data={"value": value, "cuts": cuts},
        )


def _join(arcs: list[tuple[int, int]], costs: Matrix, symmetric: bool) -> list[int]:
    """A tour of those arcs that fit, first come first served. Gaps close to the nearest loose end."""
    paths = {city: [city] for city in range(len(costs))}  # Each is filed under both its ends.
    for a, b in arcs:
        if a in paths and b in paths and paths[a] is not paths[b]:
            left, right = paths[a], paths[b]
            if symmetric or (left[-1] == a and right[0] == b):
                joined = left[:: 1 if left[-1] == a else -1] + right[:: 1 if right[0] == b else -1]
                del paths[a], paths[b]
                paths[joined[0]] = paths[joined[-1]] = joined
    tour: list[int] = []
    while paths:
        ends = [end for end, path in paths.items() if symmetric or path[0] == end]
        end = ends[int(costs[tour[-1], ends].argmin())] if tour else ends[0]
        path = paths.pop(end)
        tour += path if path[0] == end else path[::-1]
        paths.pop(tour[-1], None)
    return tour
