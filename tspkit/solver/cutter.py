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
        self.run, self.lp = run, lp
        self._tries = 0  # Of the stronger cuts. Each try searches a little differently.

    def separate(self, *, combs: bool, branching: bool = False) -> list[Cut]:
        """New cuts that the present solution breaks. If it is a tour, the run is offered it.

        Subtour cuts come first. If they are few, and `combs` is set, stronger cuts are looked for.
        While `branching`, a subtour cut may be missed, and combs give way to parity cuts.
        """
        run, lp = self.run, self.lp
        graph, known = lp.support(), set(lp.cuts)
        found = subtour_cuts(graph, phases=3 if branching else None)
        cuts = [cut for cut in found if cut not in known]
        enough = 1 if run.n <= 30 else 3
        if not cuts and lp.whole:
            run.offer(most_used(lp))
        elif combs and branching and run.symmetric:
            cuts += self._parity_cuts(graph)
        elif combs and len(set(cuts)) < enough:
            cuts += self._comb_cuts(graph)
        return [cut for cut in dict.fromkeys(cuts) if cut not in known]

    def _comb_cuts(self, graph: Graph) -> list[Cut]:
        self._tries += 1
        if self._addresses:
            merged = ByAddress(graph, self._addresses)
            cuts = comb_cuts(merged.graph)
            if cuts:
                return [merged.lifted(cut) for cut in cuts]
        return comb_cuts(graph)

    def _parity_cuts(self, graph: Graph) -> list[Cut]:
        """They are built from the sets of the present cuts, and from the stretches of some tour."""
        run, lp = self.run, self.lp
        self._tries += 1
        addresses = self._addresses
        if len(components(graph)) > 1:
            return []
        order = run.tour if self._tries % 2 and run.tour else most_used(lp)
        sets = dict.fromkeys(cities for cut in lp.cuts for cities in cut.sets if len(cities) > 2)
        known = np.array([lp.inside(cities) for cities in sets]).reshape(-1, run.n)
        most = max(8, run.n // 10)

        merged = ByAddress(graph, addresses) if addresses else None
        if merged and len(merged.graph) > 5:
            by_address = known[:, [stops[0] for stops in merged.stops]]
            by_address = by_address[by_address.any(axis=1)]
            cuts = parity_cuts(merged.graph, merged.order(order), by_address, most, self._tries)
            if cuts:
                return [merged.lifted(cut) for cut in cuts]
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
        if all(len(cut.sets) > 1 for cut in cuts):
            combs = plural(len(cuts), "comb")
            return f"No subtour cut is broken, but a comb on {group} is. Add {combs}."
        return (
            f"A tour has at most {plural(cuts[0].limit, 'arc')} among {group} (ringed), and this "
            f"has more. Add {plural(len(cuts), 'cut')}."
        )
