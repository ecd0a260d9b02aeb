"""Dantzig, Fulkerson and Johnson: let arcs be used in part, and cut off each answer that is no tour.

Cuts come first. Then a good tour rules out most arcs by their reduced costs, and branching on the
few that are left makes the answer whole. Combs, parity cuts and this way of branching are later ideas.
"""

import math
import time
from functools import partial

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.text import number, plural
from tspkit.papers.relaxation import Relaxation
from tspkit.solver.branching import branch
from tspkit.solver.columns import Columns
from tspkit.solver.held_karp import held_karp
from tspkit.solver.local_search import LocalSearch
from tspkit.solver.planes import Planes
from tspkit.solver.programme import WHOLE
from tspkit.solver.stand_ins import shrinking_stand_ins
from tspkit.solver.stretches import reordered

ROUNDINGS = 40  # The most to make of one solution.
LARGE = 200  # Past this many cities a proof may never come, so the tour is seen to first.


@shrinking_stand_ins
def cutting_planes(run: Run) -> Steps[None]:
    """Exact. `details["rounds"]` has the lower bound after each round of cuts."""
    yield from branch_and_cut(run, brisk=False) if run.n > 2 else held_karp(run)


def branch_and_cut(
    run: Run,
    relaxation: Relaxation | None = None,
    most_branches: float = math.inf,
    brisk: bool = True,
) -> Steps[None]:
    """Ends with a proof, unless it needs more than `most_branches`.

    If `brisk`, it does without what mostly serves a reader: a good first tour, and each round's bound.
    """
    planes = Planes(run, relaxation, brisk)
    if run.n > LARGE and not run.symmetric and isinstance(planes.search, LocalSearch):
        planes.search.kick(run.n, share=0.35)
    if run.trace and run.tour and planes.searched:
        yield run.tour_step("Start", f"Local search gives a tour of {number(run.length)} to beat.")
    if not run.proved:
        columns, bound = Columns(planes), -math.inf
        if planes.chained:
            bound = yield from _cut(planes, columns, combs=False)
            if planes.open(bound):
                _first_tours(planes, columns.promise())
                planes.report(bound)
        if planes.open(bound):
            bound = yield from _cut(planes, columns, combs=True)
        if planes.open(bound):
            planes.guide(columns.reduced)
            planes.round_off()
            kicks = 20 * run.n if run.n > LARGE else run.n // 3
            planes.search_on(kicks, roundings=min(run.n // 40, ROUNDINGS))
            planes.report(bound)
        if planes.open(bound):
            if not most_branches:
                return
            yield from _fix_arcs(planes, columns, bound)
            if not (yield from branch(planes, bound, most_branches)):
                return
        planes.report(math.inf)
    if run.tour and not run.proved:
        run.notes.append("The costs span too many orders of magnitude for a proof.")
        return
    run.exhausted()
    if run.trace:
        yield run.tour_step("Done", f"The bound has met the tour: {number(run.length)} is optimal.")


def _first_tours(planes: Planes, reduced: Matrix) -> None:
    """Round a large map's solution many times. Its large features are settled among the first."""
    run, briefly = planes.run, partial(branch_and_cut, most_branches=0)
    planes.guide(reduced)
    first = planes.rough_tour()
    planes.search.descend(reordered(run, first, briefly) or first)
    for count in range(2, min(run.n // 25, ROUNDINGS) + 1):
        planes.search_on(roundings=1)
        if count in (3, 8) and run.tour and (tour := reordered(run, run.tour, briefly)):
            planes.search.descend(tour)
        if run.proved:
            return


def _cut(planes: Planes, columns: Columns, combs: bool) -> Steps[float]:
    """Add cuts, and arcs that would help, until there are none of either. Returns the bound.

    On a large map this also guides the search for tours, and leaves that most of the time.
    """
    run, lp = planes.run, planes.lp
    rounds, values = run.details.setdefault("rounds", []), []
    since = time.monotonic() if combs else run.started
    until = since + 0.4 * (run.deadline - since) if planes.chained else math.inf
    every_round = run.n <= LARGE and not planes.brisk
    while True:
        value = planes.solve()
        if value == math.inf:
            if columns.bring_in(columns.absent):
                continue
            return value
        values.append(value)
        # Combs pay less and less. Once five rounds close a hundredth of the gap, branching is better.
        if len(values) > 6 and -WHOLE <= value - values[-6] < (planes.ceiling - value) / 100:
            combs = False
        cuts = planes.cutter.separate(combs)
        bound, wanted = -math.inf, np.zeros(0, dtype=bool)
        # Only pricing all n² arcs makes a true bound, and that takes a while.
        late = time.monotonic() > until
        if every_round or len(values) % 4 == 3 or late or not (cuts and planes.open(value)):
            saving, wanted = columns.price()
            bound = planes.report(value - saving)
        rounds.append(run.bound)
        more = planes.open(bound) and wanted.any()
        cuts = cuts if planes.open(bound) else []
        if run.trace:
            arcs = " Some arcs that were left out would lower it, so they join." if more else ""
            text = planes.cutter.describe(cuts) + arcs
            yield planes.step(f"Round {len(rounds)}", value, text, cuts)
        if late or not (cuts or more):
            return bound
        if more:
            columns.bring_in(wanted)
        lp.add_cuts(cuts)


def _fix_arcs(planes: Planes, columns: Columns, bound: float) -> Steps[None]:
    """An arc whose reduced cost alone lifts the bound past the tour is in no better tour."""
    run, lp, room = planes.run, planes.lp, planes.ceiling - bound
    lp.drop_slack_cuts()
    lp.drop_arcs(lp.reduced > room)
    columns.bring_in(columns.reduced <= room)
    if run.trace and run.tour:
        text = (
            f"Against a tour of {number(run.length)}, reduced costs leave only "
            f"{plural(len(lp.tails), 'arc')} that a better tour could use."
        )
        yield run.tour_step("Fix arcs", text, data={"arcs": len(lp.tails)})
