"""Which answers to a problem are right: every optimum, or whatever some tie of a heuristic gives."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import permutations, product
from typing import Any, NamedTuple

from tspkit.api.optimal_tours import optimal_tours
from tspkit.api.solve import assign, every_tie, solve
from tspkit.api.table import METHODS
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.table import Table
from tspkit.core.tours import cycles, subtours, total_cost, tour_arcs
from tspkit.homework.brief import worked
from tspkit.views.working.conclusion import MOST_COUNTED, best_assignments

MOST_WAYS = 500  # To break the ties of one problem.
# The paper leaves ADDOBT's matrix open, and lesson 08 uses the one that is not the default.
READINGS = {"addobt": [{}, {"matrix": "first"}]}

Arcs = frozenset[Arc]  # A tour's or an assignment's. NO_ANSWER stands for a method's dead end.
NO_ANSWER: Arcs = frozenset()


class Endings(NamedTuple):
    """Some answers that a method can end on, and whether those are all that there are."""

    found: set[Arcs]
    is_whole: bool


class Undecided(Exception):
    """There are too many ties to follow, so a person must judge."""


class Answers:
    """The right answers to one problem. `of_a_tour` says whether a tour is asked for, or pairs."""

    def __init__(
        self, source: Problem | Table, method: str, *, maximize: bool, of_a_tour: bool
    ) -> None:
        self.source = source
        self.method = method
        self.maximize = maximize
        self.of_a_tour = of_a_tour
        self.is_exact = METHODS[method].exact

    @cached_property
    def own(self) -> Arcs:
        """The method's answer with its first ties, which is the one in the key."""
        return self._ending_of(
            worked(self.source, self.method, maximize=self.maximize, trace=False)
        )

    @cached_property
    def reduction(self) -> float:
        steps = assign(self.source, maximize=self.maximize, trace=True).steps
        return float(sum(sum(step.data["minima"]) for step in steps if "minima" in step.data))

    @cached_property
    def assignment_bound(self) -> float:
        return assign(self.source).cost or 0

    def total(self, arcs: Arcs) -> float:
        return total_cost(self.source.costs, arcs)

    def is_right(self, arcs: Arcs) -> bool:
        """Whether the method can end on these arcs. It raises Undecided if we cannot tell.

        `arcs` must be a whole tour or assignment, as was asked for, or else NO_ANSWER.
        """
        if self.is_exact:
            return bool(arcs) and self.total(arcs) == self.total(self.own)
        directions = self._either_way(arcs)
        if self.own in directions:  # This saves following every tie.
            return True
        endings = self._every_ending
        if directions & endings.found:
            return True
        if arcs and any(self._ties_in_a_repair(direction) for direction in directions):
            return True
        if not endings.is_whole:
            raise Undecided
        return False

    def is_right_total(self, total: float) -> bool:
        """Whether some right answer comes to this."""
        if self.own and total == self.total(self.own):
            return True
        if self.is_exact:  # All its right answers have the key's total.
            return False
        return any(arcs and self.total(arcs) == total for arcs in self._every_ending.found)

    @property
    def has_ties_not_followed(self) -> bool:
        return not self.is_exact and not self._every_ending.is_whole

    def whether_a_tour(self) -> set[bool]:
        """The answers to "Is it a tour?" that some right assignment gives."""
        endings = (
            best_assignments(self.source, maximize=self.maximize)
            if self.is_exact
            else self._every_ending.found
        )
        return {len(subtours(sorted(arcs))) == 1 for arcs in endings}

    def others(self) -> tuple[list[Arcs], bool]:
        """The right answers besides the key's, reversals aside, and whether that is all of them."""
        if self.is_exact:
            found, is_whole = self._optima()
        else:
            found, is_whole = self._every_ending
            if self._repairs:  # A repair records no ties, so we try each optimal tour as one.
                untried = self._optima().found - found
                found = found | {tour for tour in untried if self._ties_in_a_repair(tour)}
        others = []
        seen = self._either_way(self.own)
        for arcs in sorted(found, key=sorted):
            if arcs not in seen:
                others.append(arcs)
                seen |= self._either_way(arcs)
        return others, is_whole

    def _optima(self) -> Endings:
        """Find the optimal tours or assignments, which are the answers of an exact method."""
        if self.of_a_tour:
            tours = optimal_tours(self.source, MOST_COUNTED)
            found = {frozenset(tour_arcs(tour)) for tour in tours}
            return Endings(found, is_whole=tours.complete)
        optima = best_assignments(self.source, maximize=self.maximize)
        found = {frozenset(pairs) for pairs in optima}
        return Endings(found, is_whole=len(optima) < MOST_COUNTED)

    def _either_way(self, arcs: Arcs) -> set[Arcs]:
        """Return these arcs and, if the costs are symmetric, their reverse, which is as right."""
        if isinstance(self.source, Problem) and self.source.symmetric:
            return {arcs, frozenset((j, i) for i, j in arcs)}
        return {arcs}

    @property
    def _repairs(self) -> bool:
        """Whether the method ends with the next-best repair."""
        return self.of_a_tour and self.method in ("next-best", "zero-suffix")

    def _ending_of(self, answer: Result | Assignment) -> Arcs:
        if isinstance(answer, Assignment):
            return NO_ANSWER if answer.cost is None else frozenset(answer.pairs)
        if self.of_a_tour:
            return frozenset(tour_arcs(answer.tour)) if answer.tour else NO_ANSWER
        return frozenset(answer.arcs) if len(answer.arcs) == answer.problem.n else NO_ANSWER

    @cached_property
    def _runs(self) -> tuple[list[Result | Assignment], bool]:
        """A run for each way to break the ties, and whether that is all of them."""
        work: Any = solve if self.of_a_tour else assign
        options = {} if self.of_a_tour else {"maximize": self.maximize}
        runs: list[Result | Assignment] = []
        try:
            for readings in READINGS.get(self.method, [{}]):
                for run in every_tie(
                    work, self.source, self.method, limit=MOST_WAYS, **readings, **options
                ):
                    runs.append(run)
        except InputError:  # There are more than MOST_WAYS ways. We keep the runs made so far.
            return runs, False
        except InfeasibleError:  # The problem has no answer, so no other tie could give one.
            pass
        return runs, True

    @cached_property
    def _every_ending(self) -> Endings:
        """The answers that a heuristic ends on, over all the ways to break its ties."""
        # Nearest neighbour and patching record no ties, so this module follows theirs itself.
        costs = self.source.costs
        found: set[Arcs] = set()
        if self.method == "nearest-neighbour":
            found.update(_nearest_neighbour_tours(costs, path=[0]))
            return Endings(found, is_whole=True)
        if self.method == "patching":
            optima = best_assignments(self.source, maximize=False)
            for pairs in optima:
                found.update(_patched_tours(costs, successor=[j for _, j in pairs]))
            return Endings(found, is_whole=len(optima) < MOST_COUNTED)

        runs, is_whole = self._runs
        for run in runs:
            found.add(self._ending_of(run))
            found.update(self._equally_good_endings(run))
        return Endings(found, is_whole)

    def _equally_good_endings(self, run: Result | Assignment) -> list[Arcs]:
        """List the answers that tie for best within one run, for a method that reports them."""
        if self.of_a_tour:
            return [frozenset(tour_arcs(tour)) for tour in run.details.get("best_tours", ())]
        return [self._real(plan) for plan in run.details.get("assignments", ())]

    def _real(self, plan: list[Arc]) -> Arcs:
        rows, columns = self.source.costs.shape
        return frozenset((i, j) for i, j in plan if i < rows and j < columns)

    def _ties_in_a_repair(self, arcs: Arcs) -> bool:
        """Whether the next-best repair could as well have ended on this tour.

        It could if the tour is as short as some run's, and uses no entry of the reduced matrix that
        is larger than the last one which that run brought in.
        """
        if not self._repairs:
            return False
        runs, _ = self._runs
        for run in runs:
            if not isinstance(run, Result) or run.length != self.total(arcs):
                continue
            # Tracing triples a run's time, so only the few runs that could match are traced.
            ties = [tie.taken for tie in run.ties]
            steps = solve(self.source, self.method, ties=ties, trace=True).steps
            cases = [step.tableau for step in steps if step.kind == "case" and step.tableau]
            if cases:
                reduced = cases[-1].cells
                last_brought_in = run.details["cases"][-1]["entry"]
                if all(reduced[arc] <= last_brought_in for arc in arcs):
                    return True
            elif self.method == "next-best":
                # The Hungarian method's own assignment was a tour, and this one is as cheap.
                return True
        return False


def _nearest_neighbour_tours(costs: Matrix, path: list[int]) -> Iterator[Arcs]:
    """Yield each way that nearest neighbour can end from this path, trying every nearest city."""
    here = path[-1]
    onward = {city: costs[here, city] for city in range(len(costs)) if city not in path}
    if not onward:
        can_go_home = costs[here, 0] < math.inf
        yield frozenset(tour_arcs(path)) if can_go_home else NO_ANSWER
        return
    least = min(onward.values())
    if least == math.inf:
        yield NO_ANSWER
        return
    for city, cost in onward.items():
        if cost == least:
            yield from _nearest_neighbour_tours(costs, [*path, city])


def _patched_tours(costs: Matrix, successor: list[int]) -> Iterator[Arcs]:
    """Yield each tour that patching can make of an assignment, taking its longest loops first.

    Of loops that are equally long, any may come first.
    """
    for loops in permutations(cycles(successor)):
        lengths = list(map(len, loops))
        if lengths == sorted(lengths, reverse=True):
            yield from _joined(costs, successor, loops[0], list(loops[1:]))


def _joined(
    costs: Matrix, successor: list[int], joined: list[int], loops: list[list[int]]
) -> Iterator[Arcs]:
    """Patch each of the `loops` in turn to the cities `joined` so far, and yield every outcome.

    Two loops become one when a city of each swap their successors. Any cheapest swap may be made.
    """
    if not loops:
        yield frozenset(enumerate(successor))
        return
    loop, *later_loops = loops
    extra_costs = {}
    for i, j in product(loop, joined):
        new_arcs = costs[i, successor[j]] + costs[j, successor[i]]
        extra_costs[i, j] = new_arcs - costs[i, successor[i]] - costs[j, successor[j]]
    least = min(extra_costs.values())
    if least == math.inf:
        yield NO_ANSWER
        return
    for (i, j), extra in extra_costs.items():
        if extra == least:
            swapped = successor[:]
            swapped[i], swapped[j] = successor[j], successor[i]
            yield from _joined(costs, swapped, joined + loop, later_loops)
