"""An assignment problem: workers down, jobs across, and a cost for each pair."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from tspkit.core.costs import Arc, Matrix, cost_matrix
from tspkit.core.display import ShownAsHtml
from tspkit.core.problem import Problem, checked_labels, numbered


class Table(ShownAsHtml):
    """Unlike a Problem it may be oblong, and its diagonal is real. A table never changes.

    >>> Table([[4, 1, 3], [2, None, 5]], ["Ann", "Bo"], ["cut", "sew", "pack"])
    <Table: 2 by 3>
    """

    def __init__(
        self,
        matrix: Any,
        rows: Iterable[object] | None = None,
        columns: Iterable[object] | None = None,
        name: str = "",
    ) -> None:
        self.costs: Matrix = cost_matrix(matrix, tours=False)
        self.costs.flags.writeable = False
        self.rows = checked_labels(rows, len(self.costs))
        self.columns = checked_labels(columns, self.costs.shape[1])
        self.name = name
        self.reading = ""  # How its file was read, in a few words.

    @property
    def has_names(self) -> bool:
        return any(names != numbered(len(names)) for names in (self.rows, self.columns))

    def with_costs(self, changes: Mapping[Arc, float | None]) -> "Table":
        costs = self.costs.copy()
        for cell, cost in changes.items():
            costs[cell] = math.inf if cost is None else cost
        return Table(costs, self.rows, self.columns, self.name)

    def __repr__(self) -> str:
        title = f"Table {self.name}" if self.name else "Table"
        return f"<{title}: {len(self.rows)} by {len(self.columns)}>"


def as_source(matrix: Any) -> Problem | Table:
    """What an assignment is made on. A Problem's diagonal is forbidden; a bare matrix's is not."""
    return matrix if isinstance(matrix, Problem | Table) else Table(matrix)
