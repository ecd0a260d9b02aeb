"""Every method, by name."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, get_args, get_origin

from tspkit.core.problem import Problem
from tspkit.core.run import Steps
from tspkit.core.table import Table
from tspkit.papers.addobt import addobt
from tspkit.papers.brute_force import brute_force
from tspkit.papers.esan_esa import esan_esa
from tspkit.papers.little import little
from tspkit.papers.meassi import meassi
from tspkit.papers.nearest_neighbour import nearest_neighbour
from tspkit.papers.new_revised_ones import new_revised_ones
from tspkit.papers.next_best import next_best
from tspkit.papers.ones import ones
from tspkit.papers.zero_suffix import zero_suffix
from tspkit.solver.auto import auto
from tspkit.solver.held_karp import held_karp
from tspkit.solver.large_assignment import hungarian_of_any_size
from tspkit.solver.local_search import improvable
from tspkit.solver.patching import patching
from tspkit.solver.tuned import branch_and_bound, ranking
from tspkit.solver.with_highs import cutting_planes


@dataclass(frozen=True)
class Method:
    """`steps` is the method's generator. Its arguments after the run are the method's options.

    Those named in `unused` are not offered. A method is `exact` if it proves its answer.
    """

    steps: Callable[..., Steps[Any]]
    exact: bool = False
    most_cities: int | None = None
    unused: tuple[str, ...] = ()
    by_hand: bool = True  # Whether a worksheet may ask for it.

    @cached_property
    def options(self) -> list[inspect.Parameter]:
        _, *options = inspect.signature(self.steps).parameters.values()
        return [option for option in options if option.name not in self.unused]

    @cached_property
    def readings(self) -> dict[str, tuple[object, ...]]:
        """The options that settle what a paper leaves unsaid: those typed Literal, default first."""
        return {
            option.name: tuple(dict.fromkeys([option.default, *get_args(option.annotation)]))
            for option in self.options
            if get_origin(option.annotation) is Literal
        }


# Past its limit, a pencil method would take minutes.
TOUR_METHODS = {
    "auto": Method(auto, exact=True, by_hand=False),
    "brute-force": Method(brute_force, exact=True, most_cities=11, by_hand=False),
    "ranking": Method(ranking, exact=True),
    "branch-and-bound": Method(branch_and_bound, exact=True),
    "little": Method(little, exact=True, most_cities=200),
    "held-karp": Method(held_karp, exact=True, most_cities=21, by_hand=False),
    "cutting-planes": Method(cutting_planes, exact=True, by_hand=False),
    "next-best": Method(next_best, most_cities=200),
    "zero-suffix": Method(zero_suffix, most_cities=200),
    "ones": Method(ones, most_cities=60),
    "new-revised-ones": Method(new_revised_ones, most_cities=60),
    "esan-esa": Method(esan_esa, most_cities=100),
    "addobt": Method(addobt, most_cities=100),
    "nearest-neighbour": Method(improvable(nearest_neighbour)),
    "patching": Method(improvable(patching)),
}

ASSIGNMENT_METHODS = {
    "hungarian": Method(hungarian_of_any_size, exact=True),
    "meassi": Method(meassi, most_cities=100),
    "zero-suffix": Method(zero_suffix, most_cities=200, unused=("repair_on", "other_zeros")),
    "ones": Method(ones, most_cities=60),
    "new-revised-ones": Method(new_revised_ones, most_cities=60),
}

# A name that is in both stands for its tour method.
METHODS = ASSIGNMENT_METHODS | TOUR_METHODS


def methods_for(source: Problem | Table) -> dict[str, Method]:
    """Cities can be toured or assigned. A table can only be assigned."""
    return ASSIGNMENT_METHODS if isinstance(source, Table) else METHODS
