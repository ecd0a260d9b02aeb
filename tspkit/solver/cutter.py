"""Choosing which kinds of cut to look for, and saying what was found."""

from functools import cached_property

import numpy as np

from tspkit.core.run import Run
from tspkit.core.text import listing, plural
from tspkit.solver.addresses import ByAddress, addresses
from tspkit.solver.parity import parity_cuts
from tspkit.solver.programme import Programme
from tspkit.solver.rounding import most_used
from tspkit.solver.separation import Cut, Graph, comb_cuts, components, subtour_cuts

NEAR = 0.1  # Stops share an address if they are this share of a mean arc apart.


class Cutter:
    def __init__(self, run: Run, lp: Programme) -> None:
        self.run, self.lp, self._tries = run, lp, 0

    def separate(self, combs: bool, branching: bool = False) -> list[Cut]:
        """New cuts that the present solution breaks. If it is a tour, the run is offered it.

        While `branching`, a subtour cut may be missed, and combs give way to parity cuts.
        """
        run, lp, graph, known = self.run, self.lp, self.lp.support(), set(self.lp.cuts)
        cuts = [cut for cut in subtour_cuts(graph, 3 if branching else None) if cut not in known]
        if not cuts and lp.whole:
            run.offer(most_used(lp))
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
        order = run.tour if self._tries % 2 and run.tour else most_used(lp)
        sets = dict.fromkeys(cities for cut in lp.cuts for cities in cut.sets if len(cities) > 2)
        known, most = np.array(list(map(lp.inside, sets))).reshape(-1, run.n), max(8, run.n // 10)
        if merged and len(merged.graph) > 5:
            firsts = known[:, [stops[0] for stops in merged.stops]]
            parts = merged.graph, merged.order(order), firsts[firsts.any(axis=1)]
            if cuts := parity_cuts(*parts, most, self._tries):
                return list(map(merged.lifted, cuts))
        return parity_cuts(graph, order, known, most, self._tries)

    @cached_property
    def _addresses(self) -> list[list[int]]:
        run = self.run
        if not (run.tour and run.symmetric):
            return []
        return addresses(run.costs, NEAR * abs(run.length) / run.n)

    def describe(self, cuts: list[Cut]) -> str:
        if not cuts:
            return "No more cuts are needed." if self.lp.whole else "No more cuts are added."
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
