"""The methods as questions, for the reader to work by hand: a file to a method.

A drill is a generator `drill(run, watched, **readings)`. It picks up after the steps that the reader
has `watched`, yields a Move, is sent the answer once that has been judged right, and goes on from
that answer, whichever valid one it was. It leaves its answer in `run.arcs`, and returns a closing
sentence.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from tspkit.drills import addobt, esan_esa, hungarian, little, ones, searches, tours, zero_suffix
from tspkit.drills.moves import Asking


class Drill(NamedTuple):
    ask: Callable[..., Asking[str]]
    suits: Callable[[Any], object] = bool  # Whether a fresh problem is worth practising on.


DRILLS = {
    "nearest-neighbour": Drill(tours.nearest_neighbour),
    "hungarian": Drill(hungarian.hungarian, hungarian.needs_adjusting),
    "ranking": Drill(searches.ranking, searches.splits_twice("ranking")),
    "branch-and-bound": Drill(searches.branch_and_bound, searches.splits_twice("branch-and-bound")),
    "little": Drill(little.little, little.goes_back),
    "next-best": Drill(zero_suffix.next_best, zero_suffix.needs_repair("next-best")),
    "zero-suffix": Drill(zero_suffix.zero_suffix, zero_suffix.needs_repair("zero-suffix")),
    "ones": Drill(ones.ones, ones.one_round),
    "new-revised-ones": Drill(ones.new_revised_ones, ones.a_shift_and_one_round),
    "esan-esa": Drill(esan_esa.esan_esa, esan_esa.one_round_and_a_link),
    "meassi": Drill(addobt.meassi),
    "addobt": Drill(addobt.addobt, addobt.needs_linking),
}
