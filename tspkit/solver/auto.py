"""Choose an exact method to suit the problem, and change it if it is getting nowhere."""

import math

from tspkit.core.run import Run, Steps
from tspkit.core.text import number
from tspkit.papers.nearest_neighbour import nearest_cities
from tspkit.papers.relaxation import Relaxation
from tspkit.solver.held_karp import held_karp
from tspkit.solver.local_search import LocalSearch
from tspkit.solver.patching import start_from_patching
from tspkit.solver.stand_ins import shrinking_stand_ins
from tspkit.solver.tuned import search
from tspkit.solver.with_highs import can_cut

# Held and Karp's table doubles in size with each city. It is used up to these many cities:
ALWAYS_TABLE = 11  # It is the quickest method, whatever the costs.
TABLE_WITHOUT_CUTS = 16  # It is the surest method if there is no HiGHS.
TABLE_AS_LAST_RESORT = 20  # It is the way out when the other methods stall.

SUBSETS_WITHOUT_CUTS = 400_000  # Divided by the number of cities, this is a few seconds' work.
MOST_BRANCHES_BEFORE_TABLE = 200  # Cutting planes give up here, if the table can take over.


@shrinking_stand_ins
def auto(run: Run) -> Steps[None]:
    """Find an optimal tour by whichever methods suit. `details["methods"]` lists those used."""
    run.details["methods"] = []
    if run.n > ALWAYS_TABLE and can_cut():
        yield from _with_cuts(run)
    elif run.n > TABLE_WITHOUT_CUTS:
        yield from _without_cuts(run)
    if not run.proved and run.n <= TABLE_AS_LAST_RESORT:
        run.notes.clear()
        run.details["methods"].append("held-karp")
        yield from held_karp(run)


def _with_cuts(run: Run) -> Steps[None]:
    """Cutting planes. Asymmetric costs often yield sooner to branch and bound, so that goes first."""
    relaxation = None
    if not run.symmetric:
        relaxation = Relaxation(run.costs)
        yield from start_from_patching(run, relaxation)
        run.details["methods"].append("branch-and-bound")
        budget = 1 if _looks_like_a_map(relaxation) else 100 + 6 * run.n
        yield from search(run, relaxation, ranks={}, symmetry=True, most_subsets=budget)
        if run.proved:
            return
        if run.trace:
            text = f"The assignment bound has only reached {number(run.bound)}. Try cuts."
            yield run.tour_step("Switch", text, kind="switch")

    from tspkit.solver.cutting_planes import branch_and_cut

    run.details["methods"].append("cutting-planes")
    most_branches = MOST_BRANCHES_BEFORE_TABLE if run.n <= TABLE_AS_LAST_RESORT else math.inf
    yield from branch_and_cut(run, relaxation, most_branches=most_branches)


def _looks_like_a_map(relaxation: Relaxation) -> bool:
    """A map's best assignment has many two-city loops, and branching raises its bound slowly."""
    successor = relaxation.root.successor
    in_pairs = [city for city, after in enumerate(successor) if successor[after] == city]
    return len(in_pairs) > max(6, relaxation.n // 6)


def _without_cuts(run: Run) -> Steps[None]:
    """Find a good tour by local search, and then try to prove it by branch and bound.

    On a map that proof may never come. So unless there is a time limit, the effort is limited.
    """
    run.details["methods"].append("branch-and-bound")
    relaxation = Relaxation(run.costs)
    yield from start_from_patching(run, relaxation)
    nearest = list(nearest_cities(run.costs))
    if len(nearest) == run.n:
        run.offer(nearest)
    if run.tour and not run.proved:
        local_search = LocalSearch(run, run.costs)
        local_search.improve(run.tour)
        local_search.kick(10 * run.n, share=0.5)

    budget = SUBSETS_WITHOUT_CUTS // run.n if run.deadline == math.inf else math.inf
    yield from search(run, relaxation, ranks={}, symmetry=True, most_subsets=budget)
    if not run.proved:
        run.notes.append(
            f"Stopped after {budget:,} subsets. A proof at this size needs HiGHS and SciPy, "
            "which are not both installed here."
        )
