"""Which arcs are in the programme: a few at first, and then those that their prices call for."""

import math

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.tours import tour_arcs
from tspkit.solver.clusters import links, moats
from tspkit.solver.planes import CHAINED, Planes
from tspkit.solver.programme import WHOLE
from tspkit.solver.separation import subtour_cut

FIRST_ARCS = 5  # For each city.
LINKED = 1  # A cluster with a wider moat starts with links to the others.


class Columns:
    """The arcs that are not yet in the programme. It starts with a few cheap ones at each city."""

    def __init__(self, planes: Planes) -> None:
        run, self.lp = planes.run, planes.lp
        self.reduced = costs = self.lp.costs
        self.absent = np.triu(costs < math.inf) if run.symmetric else costs < math.inf
        wanted = np.zeros(costs.shape, dtype=bool)
        count = FIRST_ARCS + 2 * (planes.brisk and run.n <= CHAINED)  # Two more save some rounds.
        count = count if run.n > 3 * count else run.n - 1
        for lines, marks in ((costs, wanted), (costs.T, wanted.T))[: 1 if run.symmetric else 2]:
            np.put_along_axis(marks, np.argpartition(lines, count - 1)[:, :count], True, axis=1)
        for arc in tour_arcs(run.tour or []):
            wanted[arc] = True
        self.bring_in(wanted | wanted.T if run.symmetric else wanted)
        if planes.chained:
            found = list(moats(run.costs, self.lp.tails, self.lp.heads))
            for a, b in links(run.costs, [cities for moat, cities in found if moat > LINKED]):
                wanted[a, b] = wanted[b, a] = True
            self.bring_in(wanted)
            self.lp.add_cuts([subtour_cut(cities, run.n) for _, cities in found])

    def bring_in(self, wanted: Matrix) -> int:
        tails, heads = np.divmod(np.flatnonzero(wanted & self.absent), self.lp.n)
        if len(tails):
            self.lp.add_arcs(tails, heads)
            self.absent[tails, heads] = False
        return len(tails)

    def price(self) -> tuple[float, Matrix]:
        """The most that the absent arcs could save together, and the most promising of them."""
        self.reduced = self.lp.all_reduced_costs()
        helpful = np.flatnonzero(self.absent & (self.reduced < 0))
        savings, wanted = self.reduced.flat[helpful], np.zeros_like(self.absent)
        if not len(helpful):
            return 0.0, wanted
        best = helpful[np.argsort(savings)[: np.count_nonzero(savings <= -WHOLE * self.lp.unit)]]
        wanted.flat[best[: self.lp.n // 2]] = True
        for ends in np.divmod(best, self.lp.n) if len(best) > self.lp.n // 2 else ():
            wanted.flat[best[np.unique(ends, return_index=True)[1]]] = True  # Each city's best.
        most = np.zeros(self.lp.n)  # A tour leaves each city by just one arc.
        for ends in np.divmod(helpful, self.lp.n):
            np.minimum.at(most, ends, savings)
        return -max(savings.sum(), most.sum()), wanted

    def promise(self) -> Matrix:
        """The reduced costs as a guide. Until they settle, an absent arc's may be far too low."""
        promise = np.abs(self.reduced)
        for ends in ((self.lp.tails, self.lp.heads), (self.lp.heads, self.lp.tails)):
            promise[ends] = self.reduced[ends]
        return np.asarray(promise)
