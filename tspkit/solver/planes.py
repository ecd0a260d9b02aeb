"""What the two halves of `cutting-planes` share: the programme, the search for tours, the bounds."""

import math
from itertools import count

from tspkit.core.costs import Matrix
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.text import number, plural
from tspkit.papers.nearest_neighbour import nearest_cities
from tspkit.papers.relaxation import Relaxation
from tspkit.solver.cutter import Cutter
from tspkit.solver.lin_kernighan import LinKernighan
from tspkit.solver.local_search import LocalSearch
from tspkit.solver.patching import patched
from tspkit.solver.programme import WHOLE, Programme
from tspkit.solver.rounding import most_used, shaken
from tspkit.solver.separation import Cut

CHAINED = 100  # Past this many cities, Lin and Kernighan's chains repay their set-up.


class Planes:
    """Holds the linear programme `lp`, the `cutter` that finds its cuts, and the `search` for tours.

    The programme works in reduced costs, because smaller numbers round less. They make every tour
    cheaper by the same `offset`. The bounds that these methods take and give are in reduced costs
    too, and `report` adds the offset back for the run.

    `for_reader` adds what is slower but shows well: a good first tour, and each round's bound.
    """

    def __init__(
        self, run: Run, relaxation: Relaxation | None, *, for_reader: bool = False
    ) -> None:
        self.run, self.for_reader = run, for_reader
        # A large symmetric problem is searched by Lin and Kernighan's chains.
        self.chained = run.symmetric and run.n > CHAINED
        if run.symmetric:
            # Each city's price is half of its cheapest edge, and a tour pays each price twice.
            prices = run.costs.min(axis=1) / 2
            costs = run.costs - (prices[:, None] + prices)
            self.offset = 2 * math.fsum(prices)
            first_tour = list(nearest_cities(run.costs))
        else:
            relaxation = relaxation or Relaxation(run.costs)
            costs = relaxation.reduced
            self.offset = relaxation.root.cost
            first_tour = run.tour or patched(run.costs, relaxation.root.successor) or []
        # The heuristic may have met a dead end. The cities that it missed are put at the end.
        missed = sorted(set(range(run.n)) - set(first_tour))
        first_tour = first_tour + missed
        run.offer(first_tour)
        run.raise_bound(self.offset)
        run.tick()

        self.search: LocalSearch | LinKernighan = LocalSearch(
            run, run.costs if run.symmetric else costs
        )
        # On a small map the programme mostly gives a good tour sooner than local search does.
        small_map = run.symmetric and not self.chained
        self.searched = for_reader or not small_map or not run.tour
        if self.searched:
            self.search.improve(first_tour)
        self._pool: list[
            list[int]
        ] = []  # Earlier tours, which each new search for chains inherits.
        self._seeds = count()  # Each rough tour takes the next seed.

        self.lp = Programme(run, costs)
        self.cutter = Cutter(run, self.lp)
        self.lp.rescale(run.length - self.offset if run.tour else costs[costs < math.inf].max())

    @property
    def tolerance(self) -> float:
        """A tour must be better by this much to be looked for. With whole costs, that is 1."""
        return 1 - WHOLE if self.run.integral else 1e-11 * (self.run.length - self.offset)

    @property
    def ceiling(self) -> float:
        """Above this bound there is no better tour."""
        return self.run.ceiling - self.offset - self.tolerance if self.run.tour else math.inf

    def may_improve(self, bound: float) -> bool:
        """Whether a branch with this bound could still hold a better tour."""
        return bound <= self.ceiling and bound < math.inf

    def solve(self) -> float:
        """Solve the programme and return its bound. If need be, choose a finer unit of cost first."""
        gap = self.run.length - self.offset
        if 0 < gap < self.lp.dearest / 64:  # The unit was chosen for a far worse tour.
            self.lp.rescale(gap)
        return self.lp.solve()

    def report(self, bound: float) -> float:
        """Tell the run of a bound that holds for every tour better than its own, and return it."""
        run = self.run
        if self.may_improve(bound):
            # With whole costs every tour's length is whole, so the bound can be rounded up.
            rounded = math.ceil(bound - WHOLE) if run.integral else bound
            run.raise_bound(self.offset + rounded)
        elif run.integral or not run.tour or self.tolerance <= run.negligible:
            run.raise_bound(run.length)  # No better tour exists, so the proof is complete.
        else:
            # A tour might still be better by less than the tolerance, which is too much to ignore.
            run.raise_bound(self.offset + self.ceiling)
        return bound

    def guide(self, reduced: Matrix) -> None:
        """Let the search for tours learn from the programme's prices."""
        if self.chained:
            self.search = LinKernighan(self.run, self.lp.less_city_prices(), reduced, self._pool)
        elif isinstance(self.search, LocalSearch):
            self.search.guide(reduced)

    def round_off(self) -> None:
        """Make a tour out of the present solution."""
        self.search.improve(most_used(self.lp))

    def rough_tour(self) -> list[int]:
        """A tour near the present solution. It is another one each time, and not yet improved."""
        return shaken(self.lp, next(self._seeds))

    def search_on(self, *, kicks: int = 0, roundings: int = 0) -> None:
        """Look for a better tour, in the way that suits the search in use.

        Local search makes so many `kicks`. Lin and Kernighan's search improves and crosses so many
        `roundings` of the solution instead, which pays better on a large map.
        """
        if isinstance(self.search, LocalSearch):
            self.search.kick(kicks)
        else:
            for _ in range(roundings):
                self.search.improve(self.rough_tour())

    def step(self, name: str, kind: str, value: float, text: str, cuts: list[Cut]) -> Step:
        """A step that shows the present solution."""
        run, lp = self.run, self.lp
        used = (lp.x > WHOLE).nonzero()[0]
        weights = {(int(lp.tails[k]), int(lp.heads[k])): round(float(lp.x[k]), 5) for k in used}
        used_in_part = {arc: weight for arc, weight in weights.items() if weight < 1}
        value = float(f"{value + self.offset:.13g}")  # Thirteen digits hide the rounding error.
        opening = f"The relaxation costs {number(value)}"
        opening += (
            f", and uses {plural(len(used_in_part), 'arc')} only in part. "
            if used_in_part
            else ". "
        )
        return run.step(
            name,
            opening + text,
            run.costs,
            kind=kind,
            assigned=list(weights),
            cell_scores=used_in_part,
            weights=used_in_part,
            two_way=run.symmetric,
            ringed=sorted(cuts[0].sets[0]) if cuts else (),
            bound=run.bound,
            data={"value": value, "cuts": cuts},
        )
