"""What `solve` and `assign` give back."""

from dataclasses import dataclass, field
from typing import Any, Literal

from tspkit.core.costs import Arc
from tspkit.core.display import ShownAsHtml
from tspkit.core.problem import Problem
from tspkit.core.steps import Step, Tie, find_step
from tspkit.core.table import Table
from tspkit.core.text import listing, number
from tspkit.core.tours import subtours


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Work(ShownAsHtml):
    """How an answer was reached."""

    method: str
    steps: list[Step] = field(default_factory=list)
    ties: list[Tie] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # Limits that were hit, dead ends, and so on.
    details: dict[str, Any] = field(default_factory=dict)  # Figures that only this method has.

    def step(self, name: str, occurrence: int = 1) -> Step:
        """The first step of this name, or the second and so on. -1 is the last.

        >>> import tspkit
        >>> result = tspkit.solve(tspkit.load("zero-suffix-1"), "zero-suffix", trace=True)
        >>> result.step("Step 4", 2).arcs
        [(2, 1), (0, 2)]
        """
        return self.steps[find_step(self.steps, name, occurrence)]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Work):
    """A tour, if one was found. `status` is "optimal" only with a proof."""

    problem: Problem
    tour: list[int] | None
    length: float | None
    lower_bound: float | None
    status: Literal["optimal", "feasible", "no tour"]
    arcs: list[Arc]  # The tour's, or with no tour, those that the method ended on.

    @property
    def route(self) -> str:
        """The tour by its labels; failing that, the subtours."""
        loops = [self.tour] if self.tour else subtours(self.arcs)
        return listing(self.problem.route(loop) for loop in loops)

    def __repr__(self) -> str:
        if self.length is None:
            only_subtours = f", only {self.route}" if self.route else ""
            return f"<{self.method}: no tour{only_subtours}>"
        route = f", {self.route}" if self.problem.n <= 30 else ""
        return f"<{self.method}: {self.status}, length {number(self.length)}{route}>"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Assignment(Work):
    """(row, column) `pairs`, by row. A heuristic's dead end has no `cost` and too few pairs."""

    pairs: list[Arc]
    cost: float | None
    status: Literal["optimal", "feasible", "no assignment"]
    problem: Problem | None = None
    table: Table | None = None  # What it was made on, if that was no Problem.
    maximize: bool = False  # Whether `cost` is a profit.

    @property
    def source(self) -> Problem | Table:
        source = self.problem or self.table
        assert source is not None
        return source

    @property
    def named_pairs(self) -> list[tuple[str, str]]:
        """The pairs by the names of their rows and columns."""
        return [(self.source.rows[i], self.source.columns[j]) for i, j in self.pairs]

    @property
    def left_over(self) -> list[str]:
        """The names of the rows, then of the columns, that have no partner."""
        rows = {row for row, _ in self.named_pairs}
        columns = {column for _, column in self.named_pairs}
        idle = [name for name in self.source.rows if name not in rows]
        return idle + [name for name in self.source.columns if name not in columns]

    def __repr__(self) -> str:
        cost = "" if self.cost is None else f", cost {number(self.cost)}"
        pairs = self.named_pairs if self.table and self.table.has_names else self.pairs
        return f"<{self.method}: {self.status}{cost}, pairs {pairs}>"
