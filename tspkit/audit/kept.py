"""The counterexamples in data/counterexamples, and how each is made."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from textwrap import wrap

from tspkit.api.optimal_tours import optimal_tours
from tspkit.api.rankings import rank_assignments
from tspkit.api.solve import assign
from tspkit.audit.counterexamples import bulk, refutes, shrinking
from tspkit.audit.examination import every_way, examine, only
from tspkit.audit.families import random_problem
from tspkit.audit.trials import Goal, optimum
from tspkit.audit.wider import encirclings
from tspkit.core import reduction
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.text import number
from tspkit.core.tours import subtours, total_cost, tour_arcs
from tspkit.papers.linking import shortest_subtours

SEEDS = 3_000  # This many random problems are searched for counterexamples.
FEW = 3  # This many counterexamples are shrunk, and the smallest result is kept.

# These costs solve an integer programme with three conditions. The pairs 1-3, 2-5 and 4-6 are the
# only assignment of zeros. 1-2-3-4-5-6 is the only optimal tour. And from whichever city that tour
# is begun, it passes over a cheaper unassigned cell that leads to an unvisited city.
NO_GREEDY_START = (
    (0, 2, 1, 5, 3, 5),
    (4, 0, 1, 4, 1, 3),
    (1, 1, 0, 2, 1, 2),
    (5, 3, 4, 0, 1, 1),
    (4, 1, 2, 4, 0, 1),
    (2, 1, 1, 1, 1, 0),
)


def one_zero_assignment(problem: Problem) -> bool:
    """Accept a problem whose first reduction leaves exactly one assignment of zeros."""
    reduced = reduction.reduced(problem.costs)
    cheapest = islice(rank_assignments(Problem(reduced)), 2)
    return [assignment.cost for assignment in cheapest].count(0) == 1


def nothing_to_keep(problem: Problem) -> bool:
    """Accept a problem with one assignment of zeros, of which no optimal tour uses an arc."""
    if not one_zero_assignment(problem):
        return False
    arcs = set(assign(problem).pairs)
    return all(arcs.isdisjoint(tour_arcs(tour)) for tour in optimal_tours(problem))


def wrong_first_step(problem: Problem) -> bool:
    """Accept a problem on which ADDOBT's first move is already wrong.

    MEASSI must always find the one assignment of zeros, and no optimal tour may use an arc of its
    shortest subtour. ADDOBT's step 2 goes round that subtour, so no rule for linking can help.
    """
    if not one_zero_assignment(problem):
        return False
    best = assign(problem)
    used = {arc for tour in optimal_tours(problem) for arc in tour_arcs(tour)}
    shortest = shortest_subtours(problem.costs, subtours(best.pairs))
    if not all(used.isdisjoint(tour_arcs(loop)) for loop in shortest):
        return False
    ways = every_way("meassi", problem, "assignment", renumber=False)
    return all(way.outcome.cost == best.cost for way in ways)


def no_step_8(problem: Problem) -> bool:
    """Accept a problem on which every reading of a suffix gives a dearer tour, with no repair."""
    best = optimum(problem, "tour")
    return all(
        len(arcs) == problem.n
        and len(subtours(arcs)) == 1
        and total_cost(problem.costs, arcs) > best
        for arcs in encirclings(problem)
    )


def no_shift(problem: Problem) -> bool:
    """Accept a problem on which new revised ones shifts no row, as in two of its paper's examples.

    A row's K is its sum divided by the least row sum, and no row is shifted if every K is below 2.
    """
    sums = problem.costs.sum(axis=1, where=problem.costs < math.inf)
    return bool(sums.max() < 2 * sums.min())


@dataclass(frozen=True)
class Recipe:
    """Where to search for one method's counterexample, and what else must be true of it.

    The `condition` keeps a gap that we filled from being the cause of the failure. For the same
    reason, every run must end in an answer, and not in a dead end.
    """

    method: str
    family: str
    n: int
    condition: Callable[[Problem], bool] = lambda _: True
    goal: Goal = "tour"
    renumber: bool = False  # For a method that breaks its ties by position.
    covers: str = ""  # How far the verdict reaches.
    first_seed: int = 0  # Where they are rare, the search starts at one that a long search found.
    best_tour: tuple[int, ...] = ()  # Number the cities so, because an exercise's answer is this.
    designed: Sequence[Sequence[int]] = ()  # Costs to start from, where random ones will not do.

    def fails(self, problem: Problem) -> bool:
        return self.condition(problem) and refutes(
            self.method, problem, self.goal, renumber=self.renumber, answered=True
        )

    def large_ones(self) -> list[Problem]:
        """Return the counterexamples to shrink: the designed one, or the first few random ones."""
        if self.designed:
            problems = iter([Problem(self.designed, name=f"designed-{self.n}")])
        else:
            seeds = range(self.first_seed, self.first_seed + SEEDS)
            problems = (random_problem(self.family, self.n, seed) for seed in seeds)
        wanted = 1 if self.first_seed else FEW
        return list(islice(filter(self.fails, problems), wanted))

    def make(self) -> str:
        """Shrink the first few counterexamples, and give the smallest as the text of a CSV file."""
        trails = [shrinking(problem, self.fails) for problem in self.large_ones()]
        if not trails:
            raise InputError(f"None of {SEEDS:,} {self.family} problems refutes {self.method}.")
        trail = min(trails, key=lambda trail: bulk(trail[-1]))
        large, small = trail[0], trail[-1]
        if self.best_tour:
            small = self._renumbered(small)
        if self.designed:
            origin = "designed with an integer programme"
        else:
            origin = f"shrunk from problem {large.name}"
        return self._as_csv(small, origin)

    def _renumbered(self, problem: Problem) -> Problem:
        """Number the cities afresh, so that the first optimal tour reads as `best_tour`."""
        first_optimal_tour = min(optimal_tours(problem))
        city_with_label = dict(zip(self.best_tour, first_optimal_tour, strict=True))
        return only(problem, [city_with_label[label] for label in sorted(city_with_label)])

    def _as_csv(self, small: Problem, origin: str) -> str:
        """Write out the costs, under comments that say where they came from and what they show."""
        verdict = examine(self.method, small, goal=self.goal, renumber=self.renumber)
        scope = "numbering of the cities" if self.renumber else "tie and reading in its Options"
        lines = [
            f"# Made up: a counterexample to {self.method}, {origin}.",
            f"# The best {self.goal} costs {number(verdict.optimum)}. "
            f"Under every {scope}, {self.method} gives {number(verdict.best)} or more.",
            *(f"# {line}" for line in wrap(self.covers, 98)),
            "# Written by: python -m tspkit.audit counterexamples --into data/counterexamples",
            ",".join(["", *small.labels]),
        ]
        for label, row in zip(small.labels, small.costs, strict=True):
            lines.append(",".join([label, *map(number, row)]).replace("∞", "-"))
        return "\n".join(lines) + "\n"


RECIPES = {
    f"counter-{recipe.method}": recipe
    for recipe in [
        Recipe(
            "next-best",
            "symmetric",
            4,
            one_zero_assignment,
            covers="Covers the repair with our way of completing a case, stopping at the first "
            "value that allows a tour. A repair that goes on to larger values is not covered.",
        ),
        Recipe(
            "zero-suffix",
            "symmetric",
            6,
            no_step_8,
            first_seed=159_331,
            covers="Covers steps 1 to 7 under twelve readings of a suffix: an omitted line closes "
            "up, leaves a gap or still counts; a forbidden neighbour counts or not; and a "
            "neighbour that does not count is looked past or not. The zeros always make a tour, "
            "so step 8 is never reached. Other numberings of the cities are not covered.",
        ),
        Recipe(
            "ones",
            "asymmetric",
            3,
            covers="Covers our reconstruction, which divides rows and then columns. Basirzadeh's "
            "own rules, which our papers only name, are not covered.",
        ),
        Recipe(
            "new-revised-ones",
            "asymmetric",
            3,
            no_shift,
            covers="Covers the steps with no row shifted, as in the paper's Examples 1 and 3, "
            "where every K is below 2 as it is here. Shifts picked by hand are not covered: adding "
            "2 to row 2 gives the optimum.",
        ),
        Recipe(
            "esan-esa",
            "asymmetric",
            6,
            nothing_to_keep,
            designed=NO_GREEDY_START,
            covers="Covers any Phase II that keeps an arc of Phase I: the first reduction leaves "
            "one assignment of zeros, and the optimal tour uses none of its arcs. Also covers "
            "linking by the least entry at every move, from any start, by unassigned cells or "
            "not. A Phase II that drops every arc and also passes over a least entry is not "
            "covered, and our copy lacks that phase's steps.",
        ),
        Recipe(
            "meassi",
            "asymmetric",
            4,
            goal="assignment",
            covers="Covers steps 1 to 10, with a forbidden cell counted as very large or skipped. "
            "Taking any zero of a starred line, against steps 5(c) and 5(d), is not covered. The "
            "paper itself reports 3 misses in 60.",
        ),
        Recipe(
            "addobt",
            "symmetric",
            6,
            wrong_first_step,
            first_seed=13_078,
            best_tour=(1, 2, 6, 5, 3, 4),
            covers="Covers any reduced matrix and any rule for links, by unassigned cells or "
            "not, if a walk first goes round the shortest subtour as steps 1, 2 and 6 say: no "
            "optimal tour uses an arc of it. Starts in other subtours, which the paper does not "
            "make, are covered only for links by the least entry.",
        ),
        Recipe(
            "nearest-neighbour",
            "asymmetric",
            4,
            renumber=True,
            covers="Covers every start and every tie.",
        ),
        Recipe(
            "patching",
            "asymmetric",
            4,
            renumber=True,
            covers="Covers every numbering of the cities.",
        ),
    ]
}
