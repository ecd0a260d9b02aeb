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
from tspkit.solver.local_search import LocalSearch
from tspkit.solver.planes import Planes
from tspkit.solver.programme import WHOLE
from tspkit.solver.stretches import reordered

ROUNDINGS = 40  # At most this many tours are made by rounding one solution.
LARGE = 200  # Past this many cities a proof may never come, so the tour is seen to first.
REORDER_AFTER = (3, 8)  # After these many roundings, the best tour's stretches are reordered.
CUTTING_SHARE = 0.4  # On a large map, a spell of cutting may take this share of the time left.
PRICE_EVERY = 4  # The absent arcs are priced at least once in this many rounds.


def branch_and_cut(
    run: Run,
    relaxation: Relaxation | None = None,
    *,
    most_branches: float = math.inf,
    for_reader: bool = False,
) -> Steps[None]:
    """Find a tour and prove it optimal, unless that needs more than `most_branches` branches.

    `for_reader` adds what is slower but shows well: a good first tour, and each round's bound.
    """
    planes = Planes(run, relaxation, for_reader=for_reader)
    if run.n > LARGE and not run.symmetric and isinstance(planes.search, LocalSearch):
        planes.search.kick(run.n, share=0.35)
    if run.trace and run.tour and planes.searched:
        text = f"Local search gives a tour of {number(run.length)} to beat."
        yield run.tour_step("Start", text, kind="start")

    if not run.proved:
        columns = Columns(planes)
        bound = yield from _cut_and_round(planes, columns)
        if planes.may_improve(bound):
            if most_branches == 0:
                return
            yield from _fix_arcs(planes, columns, bound)
            finished = yield from branch(planes, bound, most_branches)
            if not finished:
                return
        planes.report(math.inf)  # No branch is left.

    if run.tour and not run.proved:
        run.notes.append("The costs span too many orders of magnitude for a proof.")
        return
    run.exhausted()
    if run.trace:
        text = f"The bound has met the tour: {number(run.length)} is optimal."
        yield run.tour_step("Done", text, kind="done")


def _cut_and_round(planes: Planes, columns: Columns) -> Steps[float]:
    """Raise the bound by cuts, and round the solution into good tours. Returns the bound."""
    run, bound = planes.run, -math.inf
    if planes.chained:  # A large map gets its tours before any time is spent on combs.
        bound = yield from _cut(planes, columns, combs=False)
        if planes.may_improve(bound):
            _first_tours(planes, columns.promise())
            planes.report(bound)
    if planes.may_improve(bound):
        bound = yield from _cut(planes, columns, combs=True)
    if planes.may_improve(bound):
        planes.guide(columns.reduced)
        planes.round_off()
        kicks = 20 * run.n if run.n > LARGE else run.n // 3
        planes.search_on(kicks=kicks, roundings=min(run.n // 40, ROUNDINGS))
        planes.report(bound)
    return bound


def _first_tours(planes: Planes, reduced: Matrix) -> None:
    """Find good tours of a large map, by rounding the present solution in many different ways.

    Local search seldom changes the order in which a tour visits far-flung groups of cities, and
    later tours inherit that order. So it is mended early on, by `reordered`.
    """
    run = planes.run
    without_branching = partial(branch_and_cut, most_branches=0)
    planes.guide(reduced)
    first = planes.rough_tour()
    planes.search.improve(reordered(run, first, without_branching) or first)
    for roundings_made in range(2, min(run.n // 25, ROUNDINGS) + 1):
        planes.search_on(roundings=1)
        if roundings_made in REORDER_AFTER and run.tour:
            shorter = reordered(run, run.tour, without_branching)
            if shorter:
                planes.search.improve(shorter)
        if run.proved:
            return


def _cut(planes: Planes, columns: Columns, *, combs: bool) -> Steps[float]:
    """Add cuts, and arcs that would help, until there are none of either. Returns the bound.

    On a large map it takes only part of the time limit, and leaves the rest to the search for tours.
    """
    run, lp = planes.run, planes.lp
    bound_by_round = run.details.setdefault("rounds", [])
    values: list[float] = []
    # The spell without combs comes first, and the time spent on setting up counts against it.
    since = time.monotonic() if combs else run.started
    until = since + CUTTING_SHARE * (run.deadline - since) if planes.chained else math.inf
    price_every_round = planes.for_reader and run.n <= LARGE
    while True:
        value = planes.solve()
        if value == math.inf:  # The arcs so far hold no solution, so try them all.
            if columns.bring_in(columns.absent):
                continue
            return value
        values.append(value)
        if _has_stalled(values, planes.ceiling):  # Branching will now pay better than combs.
            combs = False
        cuts = planes.cutter.separate(combs=combs)

        # Only pricing all n² arcs makes a true bound. That takes a while, so it is not done always.
        bound, wanted = -math.inf, np.zeros(0, dtype=bool)
        out_of_time = time.monotonic() > until
        may_be_last = out_of_time or not cuts or not planes.may_improve(value)
        if may_be_last or price_every_round or len(values) % PRICE_EVERY == PRICE_EVERY - 1:
            saving, wanted = columns.price()
            bound = planes.report(value - saving)
        bound_by_round.append(run.bound)

        more_arcs = planes.may_improve(bound) and wanted.any()
        if not planes.may_improve(bound):
            cuts = []
        if run.trace:
            text = planes.cutter.describe(cuts)
            if more_arcs:
                text += " Some arcs that were left out would lower it, so they join."
            yield planes.step(f"Round {len(bound_by_round)}", "round", value, text, cuts)
        if out_of_time or not (cuts or more_arcs):
            return bound
        if more_arcs:
            columns.bring_in(wanted)
        lp.add_cuts(cuts)


def _has_stalled(values: list[float], ceiling: float) -> bool:
    """Whether the last five rounds have closed less than a hundredth of the gap to the ceiling.

    A value that has fallen is no stall. It means that new arcs have joined the programme.
    """
    if len(values) <= 6:
        return False
    latest, five_rounds_ago = values[-1], values[-6]
    gap = ceiling - latest
    return -WHOLE <= latest - five_rounds_ago < gap / 100


def _fix_arcs(planes: Planes, columns: Columns, bound: float) -> Steps[None]:
    """Leave in the programme just the arcs that a better tour could use, ready for branching.

    Using an arc raises the bound by at least its reduced cost. If that passes the best tour, the
    arc is dropped. Every other arc is brought in now, since branching does not price arcs.
    """
    run, lp, room = planes.run, planes.lp, planes.ceiling - bound
    lp.drop_slack_cuts()
    lp.drop_arcs(lp.reduced > room)
    columns.bring_in(columns.reduced <= room)
    if run.trace and run.tour:
        text = (
            f"Against a tour of {number(run.length)}, reduced costs leave only "
            f"{plural(len(lp.tails), 'arc')} that a better tour could use."
        )
        yield run.tour_step("Fix arcs", text, kind="fix arcs", data={"arcs": len(lp.tails)})
