"""Which answers to a problem are right: every optimum, or whatever some tie of a heuristic gives."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import permutations, product
from typing import Any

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


class Undecided(Exception):
    """There are too many ties to follow, so a person must judge."""


class Answers:
    """The right answers to one problem. `of_a_tour` says whether a tour is asked for, or pairs."""

    def __init__(
        self, source: Problem | Table, method: str, *, maximize: bool, of_a_tour: bool
    ) -> None:
        self.source, self.method, self.maximize, self.of_a_tour = (
            source,
            method,
            maximize,
            of_a_tour,
        )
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
        """`arcs` must be a whole tour or assignment, as was asked for, or else NO_ANSWER."""
        if self.is_exact:
            return bool(arcs) and self.total(arcs) == self.total(self.own)
        either_way = self._either_way(arcs)
        if self.own in either_way:
            return True
        found, is_whole = self._every_ending
        if either_way & found or any(self._ties_in_a_repair(each) for each in either_way if each):
            return True
        if not is_whole:
            raise Undecided
        return False

    def is_right_total(self, total: float) -> bool:
        """Whether some right answer comes to this."""
        if self.own and total == self.total(self.own):
            return True
        return not self.is_exact and any(
            arcs and self.total(arcs) == total for arcs in self._every_ending[0]
        )

    def whether_a_tour(self) -> set[bool]:
        """The answers to "Is it a tour?" that some right assignment gives."""
        endings = (
            best_assignments(self.source, maximize=self.maximize)
            if self.is_exact
            else self._every_ending[0]
        )
        return {len(subtours(sorted(arcs))) == 1 for arcs in endings}

    def others(self) -> tuple[list[Arcs], bool]:
        """The right answers besides the key's, reversals aside, and whether that is all of them."""
        if self.is_exact:
            found, is_whole = self._optima()
        else:
            found, is_whole = self._every_ending
            if self._repairs:
                found = found | set(filter(self._ties_in_a_repair, self._optima()[0] - found))
        others, seen = [], self._either_way(self.own)
        for arcs in sorted(found, key=sorted):
            if arcs not in seen:
                others.append(arcs)
                seen |= self._either_way(arcs)
        return others, is_whole

    def _optima(self) -> tuple[set[Arcs], bool]:
        if self.of_a_tour:
            tours = optimal_tours(self.source, MOST_COUNTED)
            return {frozenset(tour_arcs(tour)) for tour in tours}, tours.complete
        optima = best_assignments(self.source, maximize=self.maximize)
        return set(map(frozenset, optima)), len(optima) < MOST_COUNTED

    def _either_way(self, arcs: Arcs) -> set[Arcs]:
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
        runs: list[Result | Assignment] = []
        try:
            for readings in READINGS.get(self.method, [{}]):
                work: Any = solve if self.of_a_tour else assign
                options = {} if self.of_a_tour else {"maximize": self.maximize}
                for run in every_tie(
                    work, self.source, self.method, limit=MOST_WAYS, **readings, **options
                ):
                    runs.append(run)
        except InputError:
            return runs, False
        except InfeasibleError:
            pass
        return runs, True

    @cached_property
    def _every_ending(self) -> tuple[set[Arcs], bool]:
        """Nearest neighbour and patching record no ties, so theirs are followed here."""
        costs = self.source.costs
        if self.method == "nearest-neighbour":
            return set(_nearest_neighbour_tours(costs, [0])), True
        if self.method == "patching":
            optima = best_assignments(self.source, maximize=False)
            tours = {
                tour for pairs in optima for tour in _patched_tours(costs, [j for _, j in pairs])
            }
            return tours, len(optima) < MOST_COUNTED
        runs, is_whole = self._runs
        endings = {self._ending_of(run) for run in runs}
        for run in runs:  # A method may end with several answers that are equally good.
            if self.of_a_tour:
                endings |= {
                    frozenset(tour_arcs(tour)) for tour in run.details.get("best_tours", ())
                }
            else:
                endings |= {self._real(plan) for plan in run.details.get("assignments", ())}
        return endings, is_whole

    def _real(self, plan: list[Arc]) -> Arcs:
        rows, columns = self.source.costs.shape
        return frozenset((i, j) for i, j in plan if i < rows and j < columns)

    def _ties_in_a_repair(self, arcs: Arcs) -> bool:
        """Whether a tour is as short as the next-best repair's, and uses no larger entry."""
        if not self._repairs:
            return False
        for run in self._runs[0]:
            if not isinstance(run, Result) or run.length != self.total(arcs):
                continue
            # Tracing triples a run's time, so only the few runs that could match are traced.
            ties = [tie.taken for tie in run.ties]
            steps = solve(self.source, self.method, ties=ties, trace=True).steps
            cases = [step.tableau for step in steps if step.kind == "case" and step.tableau]
            if not cases:  # The Hungarian method's own assignment was a tour, and this is as cheap.
                if self.method == "next-best":
                    return True
            elif all(cases[-1].cells[arc] <= run.details["cases"][-1]["entry"] for arc in arcs):
                return True
        return False


def _nearest_neighbour_tours(costs: Matrix, path: list[int]) -> Iterator[Arcs]:
    onward = {city: costs[path[-1], city] for city in range(len(costs)) if city not in path}
    if not onward:
        yield frozenset(tour_arcs(path)) if costs[path[-1], 0] < math.inf else NO_ANSWER
    elif min(onward.values()) == math.inf:
        yield NO_ANSWER
    else:
        for city in (city for city, cost in onward.items() if cost == min(onward.values())):
            yield from _nearest_neighbour_tours(costs, [*path, city])


def _patched_tours(costs: Matrix, successor: list[int]) -> Iterator[Arcs]:
    """Of loops that are equally long, any may come first. Of equally cheap swaps, any may be made."""
    for loops in permutations(cycles(successor)):
        lengths = list(map(len, loops))
        if lengths == sorted(lengths, reverse=True):
            yield from _joined(costs, successor, loops[0], list(loops[1:]))


def _joined(
    costs: Matrix, successor: list[int], joined: list[int], loops: list[list[int]]
) -> Iterator[Arcs]:
    if not loops:
        yield frozenset(enumerate(successor))
        return
    extra = {
        (i, j): costs[i, successor[j]]
        + costs[j, successor[i]]
        - costs[i, successor[i]]
        - costs[j, successor[j]]
        for i, j in product(loops[0], joined)
    }
    least = min(extra.values())
    if least == math.inf:
        yield NO_ANSWER
        return
    for i, j in (swap for swap in extra if extra[swap] == least):
        swapped = successor[:]
        swapped[i], swapped[j] = successor[j], successor[i]
        yield from _joined(costs, swapped, joined + loops[0], loops[1:])
