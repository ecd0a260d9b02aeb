"""Brute force: measure every tour, and keep the shortest.

Measuring the tours one at a time would be slow in Python. So each tour is split into a head, which
is its first few cities, and a tail. NumPy measures all the tours with the same head together.
"""

from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from tspkit.core.costs import Matrix
from tspkit.core.run import Run, Steps
from tspkit.core.steps import Step
from tspkit.core.text import number, plural
from tspkit.core.tours import count_tours

TAIL = 7  # The most cities in a tail. Seven cities have 5,040 orders.


def brute_force(run: Run) -> Steps[None]:
    """Try all (n - 1)! tours from the first city, in dictionary order.

    A tour that is shorter than every earlier one sets a record, and each record is a step.
    """
    tail_size = min(TAIL, run.n - 1)
    tail_orders = np.array(list(permutations(range(tail_size))))
    tried = 0
    for after_the_start in permutations(range(1, run.n), run.n - 1 - tail_size):
        run.tick()
        head = [0, *after_the_start]
        unvisited = np.array([city for city in range(run.n) if city not in head])
        tails = unvisited[tail_orders]  # A row for each order of the unvisited cities.
        lengths = tour_lengths(run.costs, head, tails)
        for k in records(lengths, to_beat=run.length):
            if run.offer(head + tails[k].tolist()):
                yield from run.tell(record_set, tried + k + 1)
        tried += len(tails)
    run.exhausted()
    yield from run.tell(done)


def tour_lengths(costs: Matrix, head: list[int], tails: NDArray[np.intp]) -> Matrix:
    """For each row of `tails`, measure the tour that follows `head`, then that row, then home."""
    along_head = costs[head[:-1], head[1:]].sum()
    head_to_tail = costs[head[-1], tails[:, 0]]
    along_tail = costs[tails[:, :-1], tails[:, 1:]].sum(axis=1)
    way_home = costs[tails[:, -1], 0]
    return (along_head + head_to_tail) + (along_tail + way_home)


def records(lengths: Matrix, to_beat: float) -> list[int]:
    """Find the positions of the lengths that are below `to_beat` and below every earlier length."""
    earlier = np.concatenate([[to_beat], lengths[:-1]])
    least_earlier = np.minimum.accumulate(earlier)
    return np.flatnonzero(lengths < least_earlier).tolist()


# Narration


def record_set(run: Run, place: int) -> Step:
    """Announce a new record, set by the tour that has this `place` in dictionary order."""
    text = f"{run.route(run.tour or [])} costs {number(run.length)}, the least so far."
    return run.tour_step(f"Tour {place:,}", text, kind="record")


def done(run: Run) -> Step:
    count = plural(count_tours(run.n), "tour")
    text = f"Of {count}, none costs less than {number(run.length)}."
    return run.tour_step("Done", text, kind="done")
