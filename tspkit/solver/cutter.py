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
PHASES_WHILE_BRANCHING = 3  # The search for subtour cuts is cut short after this many phases.
MOST_CITIES_NAMED = 8  # A step lists a cut's cities only if there are no more than this.


class Cutter:
    """Looks for cuts that the programme's present solution breaks."""

    def __init__(self, run: Run, lp: Programme) -> None:
        self.run, self.lp = run, lp
        self._tries = 0  # Counts the searches for stronger cuts, so that each can differ a little.

    def separate(self, *, combs: bool, branching: bool = False) -> list[Cut]:
        """New cuts that the present solution breaks. If it is a tour, the run is offered it.

        Subtour cuts come first. If they are few, and `combs` is set, stronger cuts are looked for.
        While `branching`, a subtour cut may be missed, and combs give way to parity cuts.
        """
        run, lp = self.run, self.lp
        graph, known = lp.support(), set(lp.cuts)
        found = subtour_cuts(graph, phases=PHASES_WHILE_BRANCHING if branching else None)
        cuts = [cut for cut in found if cut not in known]
        enough_subtour_cuts = 1 if run.n <= 30 else 3
        if not cuts and lp.whole:
            run.offer(most_used(lp))
        elif combs and branching and run.symmetric:
            cuts += self._parity_cuts(graph)
        elif combs and len(set(cuts)) < enough_subtour_cuts:
            cuts += self._comb_cuts(graph)
        return [cut for cut in dict.fromkeys(cuts) if cut not in known]

    def _comb_cuts(self, graph: Graph) -> list[Cut]:
        """Look for broken combs among the addresses, and failing that, among the stops themselves."""
        self._tries += 1
        if self._addresses:
            merged = ByAddress(graph, self._addresses)
            cuts = comb_cuts(merged.graph)
            if cuts:
                return [merged.lifted(cut) for cut in cuts]
        return comb_cuts(graph)

    def _parity_cuts(self, graph: Graph) -> list[Cut]:
        """Look for broken parity cuts among the addresses, and failing that, among the stops.

        The cuts are built from the sets of the present cuts, and from the stretches of some tour.
        """
        run, lp = self.run, self.lp
        self._tries += 1
        addresses = self._addresses
        if len(components(graph)) > 1:  # The search needs a tree that reaches every city.
            return []
        # The best tour and a rounding of the solution take turns, as they have different stretches.
        if self._tries % 2 == 1 and run.tour:
            order = run.tour
        else:
            order = most_used(lp)
        sets = dict.fromkeys(cities for cut in lp.cuts for cities in cut.sets if len(cities) > 2)
        known_sets = np.array([lp.inside(cities) for cities in sets]).reshape(-1, run.n)
        most_cuts = max(8, run.n // 10)

        merged = ByAddress(graph, addresses) if addresses else None
        if merged and len(merged.graph) > 5:
            # An address counts as in a set if its first stop is. That may leave some sets empty.
            first_stops = [stops[0] for stops in merged.stops]
            merged_sets = known_sets[:, first_stops]
            merged_sets = merged_sets[merged_sets.any(axis=1)]
            cuts = parity_cuts(
                merged.graph, merged.order(order), merged_sets, most_cuts, seed=self._tries
            )
            if cuts:
                return [merged.lifted(cut) for cut in cuts]
        return parity_cuts(graph, order, known_sets, most_cuts, seed=self._tries)

    @cached_property
    def _addresses(self) -> list[list[int]]:
        """The groups of stops that nearly coincide. They are worked out once, on first use."""
        run = self.run
        if not (run.tour and run.symmetric):
            return []
        return addresses(run.costs, NEAR * abs(run.length) / run.n)

    def describe(self, cuts: list[Cut]) -> str:
        """Tell the reader what this round adds, with the first cut as the example."""
        if not cuts:
            return "No more cuts are needed." if self.lp.whole else "No more cuts are added."
        cities = sorted(cuts[0].sets[0])
        if len(cities) <= MOST_CITIES_NAMED:
            group = f"cities {listing(map(self.run.row, cities))}"
        else:
            group = "one group"
        if all(len(cut.sets) > 1 for cut in cuts):
            combs = plural(len(cuts), "comb")
            return f"No subtour cut is broken, but a comb on {group} is. Add {combs}."
        return (
            f"A tour has at most {plural(cuts[0].limit, 'arc')} among {group} (ringed), and this "
            f"has more. Add {plural(len(cuts), 'cut')}."
        )
