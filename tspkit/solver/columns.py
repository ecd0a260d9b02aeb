"""Which arcs are in the programme: a few at first, and then those that their prices call for."""

import math

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.tours import tour_arcs
from tspkit.solver.clusters import links, moats
from tspkit.solver.planes import CHAINED, Planes
from tspkit.solver.programme import WHOLE
from tspkit.solver.separation import subtour_cut

FIRST_ARCS = 5  # The programme starts with this many cheap arcs at each city.
LINKED = 1  # A cluster with a wider moat starts with links to the others.


class Columns:
    """Keeps track of the arcs that are `absent` from the programme, and brings in those that help.

    The programme starts with a few cheap arcs at each city, and with the arcs of the best tour so
    far. `reduced` holds every arc's reduced cost, as of the last call of `price`.
    """

    def __init__(self, planes: Planes) -> None:
        run = planes.run
        self.lp = planes.lp
        self.reduced = costs = self.lp.costs
        self.absent = np.triu(costs < math.inf) if run.symmetric else costs < math.inf

        arcs_per_city = FIRST_ARCS
        if not planes.for_reader and run.n <= CHAINED:
            arcs_per_city += 2  # A few more arcs at the start save some rounds of pricing.
        if run.n <= 3 * arcs_per_city:  # So small a problem may as well start with all its arcs.
            arcs_per_city = run.n - 1
        wanted = _cheapest_in_each_row(costs, arcs_per_city)
        if not run.symmetric:
            wanted |= _cheapest_in_each_row(costs.T, arcs_per_city).T
        for arc in tour_arcs(run.tour or []):
            wanted[arc] = True
        self.bring_in(wanted | wanted.T if run.symmetric else wanted)
        if planes.chained:
            self._start_with_clusters(run.costs)

    def _start_with_clusters(self, costs: Matrix) -> None:
        """Add each cluster's subtour cut, and the edges by which it could be met."""
        found = list(moats(costs, self.lp.tails, self.lp.heads))
        wanted = np.zeros_like(self.absent)
        for a, b in links(costs, [cities for moat, cities in found if moat > LINKED]):
            wanted[a, b] = wanted[b, a] = True
        self.bring_in(wanted)
        self.lp.add_cuts([subtour_cut(cities, self.lp.n) for _, cities in found])

    def bring_in(self, wanted: Matrix) -> int:
        """Add the wanted arcs that are still absent, and say how many those were."""
        tails, heads = np.divmod(np.flatnonzero(wanted & self.absent), self.lp.n)
        if len(tails):
            self.lp.add_arcs(tails, heads)
            self.absent[tails, heads] = False
        return len(tails)

    def price(self) -> tuple[float, Matrix]:
        """Work out the reduced cost of every arc, to see which absent ones could lower the value.

        Returns the most that the absent arcs could save together, and a matrix that marks those
        to bring in. The programme's value less that saving is a bound on every tour.
        """
        n = self.lp.n
        self.reduced = self.lp.all_reduced_costs()
        helpful = np.flatnonzero(self.absent & (self.reduced < 0))  # Arc (i, j) is number n i + j.
        if not len(helpful):
            return 0.0, np.zeros_like(self.absent)
        changes = self.reduced.flat[helpful]

        # A tour leaves each city by just one arc, so it gains at most each city's best change.
        best_change = np.zeros(n)
        tails, heads = np.divmod(helpful, n)
        np.minimum.at(best_change, tails, changes)
        np.minimum.at(best_change, heads, changes)
        most_saving = -max(changes.sum(), best_change.sum())
        return most_saving, self._most_promising(helpful, changes)

    def _most_promising(self, arcs: Matrix, changes: Matrix) -> Matrix:
        """Mark the best n/2 of these numbered arcs, and also the best one at each city.

        `changes` are their reduced costs. An arc that saves no more than rounding error is left out.
        """
        n = self.lp.n
        worth_adding = np.count_nonzero(changes <= -WHOLE * self.lp.unit)
        best_first = arcs[np.argsort(changes)[:worth_adding]]
        wanted = np.zeros_like(self.absent)
        wanted.flat[best_first[: n // 2]] = True
        if len(best_first) > n // 2:
            tails, heads = np.divmod(best_first, n)
            for cities in (tails, heads):
                _, first_mentions = np.unique(cities, return_index=True)
                wanted.flat[best_first[first_mentions]] = True
        return wanted

    def promise(self) -> Matrix:
        """Score each arc by its reduced cost. The lower it is, the likelier a good tour uses the arc.

        Until the prices settle, an arc that is not in the programme may have a reduced cost far
        below zero without being any good. So only the arcs in the programme keep their sign.
        """
        tails, heads = self.lp.tails, self.lp.heads
        promise = np.abs(self.reduced)
        promise[tails, heads] = self.reduced[tails, heads]
        # This is only asked of symmetric problems, whose programme lists each edge one way round.
        promise[heads, tails] = self.reduced[heads, tails]
        return np.asarray(promise)


def _cheapest_in_each_row(costs: Matrix, count: int) -> Matrix:
    marks = np.zeros(costs.shape, dtype=bool)
    np.put_along_axis(marks, np.argpartition(costs, count - 1)[:, :count], values=True, axis=1)
    return marks
