"""An order of the cities that may or may not return to its start."""

from dataclasses import dataclass, field
from typing import Literal

from tspkit.core.costs import Arc
from tspkit.core.problem import Problem
from tspkit.core.text import number
from tspkit.core.tours import total_cost, tour_arcs


@dataclass(frozen=True, repr=False)
class Route:
    """`stops` are positions, each city's once, or empty if no route was found.

    No route under the same rules beats `bound`: it is an upper bound if the longest was wanted.
    """

    problem: Problem = field(compare=False)
    stops: list[int]
    closed: bool = True
    proved: bool = field(default=False, compare=False)
    bound: float | None = field(default=None, compare=False)
    notes: list[str] = field(default_factory=list, compare=False)
    interrupted: bool = field(default=False, compare=False)

    def __post_init__(self) -> None:
        if self.stops:
            self.problem.length(self.stops)  # It refuses a city that is missed or repeated.

    @property
    def status(self) -> Literal["optimal", "feasible", "no tour"]:
        if self.length in (None, float("inf")):
            return "no tour"
        return "optimal" if self.proved else "feasible"

    @property
    def arcs(self) -> list[Arc]:
        arcs = tour_arcs(self.stops)
        return arcs if self.closed else arcs[:-1]

    @property
    def length(self) -> float | None:
        return total_cost(self.problem.costs, self.arcs) if self.stops else None

    @property
    def labels(self) -> list[str]:
        return [self.problem.labels[city] for city in self.stops]

    @property
    def route(self) -> str:
        way_home = self.labels[:1] if self.closed else []
        return " → ".join(self.labels + way_home)

    def __repr__(self) -> str:
        if self.length is None:
            return " ".join(["No route was found.", *self.notes])
        verdict = "proved optimal" if self.proved else "not proved optimal"
        if not self.proved and self.bound is not None:
            verdict += f"; none can beat {number(self.bound)}"
        heading = f"{'A tour' if self.closed else 'An open path'} of {number(self.length)}"
        route = self.route if len(self.route) <= 400 else f"{self.route[:400]} …"
        return "\n".join([f"{heading}, {verdict}", route, *self.notes])
