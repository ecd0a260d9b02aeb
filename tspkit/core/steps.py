"""What a method shows of its work: plain data, which one set of views draws."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from tspkit.core import display
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.core.text import listing, plural


@dataclass(frozen=True, eq=False)
class Tableau:
    """A matrix with its pencil marks. Rows, columns and cells are given by position.

    >>> import numpy as np
    >>> Tableau(np.array([[0, 3], [2, 0]]), assigned=[(0, 0), (1, 1)]).cells.shape
    (2, 2)
    """

    cells: Matrix
    rows: Sequence[str] = ()  # Labels; 1..n if empty.
    columns: Sequence[str] = ()
    assigned: Collection[Arc] = ()  # Boxed.
    crossed: Collection[Arc] = ()
    pivots: Collection[Arc] = ()  # Ringed: the cells that this step is about.
    covered_rows: Collection[int] = ()
    covered_columns: Collection[int] = ()
    ticked_rows: Collection[int] = ()
    ticked_columns: Collection[int] = ()
    struck_rows: Collection[int] = ()  # Greyed: out of play.
    struck_columns: Collection[int] = ()
    cell_scores: Mapping[Arc, Any] = field(default_factory=dict)  # Small, in a cell's corner.
    row_scores: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # Heading: values.
    column_scores: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # None is blank.
    fractions: bool = False  # Print 5/6 rather than 0.833.
    kept_rows: Sequence[int] = ()  # If lines are omitted: where these lie in the whole matrix.
    kept_columns: Sequence[int] = ()

    def _repr_mimebundle_(self, **_: object) -> Any:
        return display.render(self, "picture")


@dataclass(frozen=True)
class Node:
    """A subset of the assignments in a search tree, with the rules that it adds to its parent's."""

    name: str
    parent: str | None
    bound: float | None
    forced: tuple[Arc, ...] = ()
    banned: tuple[Arc, ...] = ()
    state: Literal["open", "branched", "tour", "empty", "discarded"] = "open"
    remark: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    """One move of a method: its `name` in the paper, and `text` on what was done and why.

    Both are for people to read. Code that needs to know what a step is asks for its `kind`, such as
    "cover" or "link", which stays the same however the step is worded.
    """

    name: str
    text: str
    tableau: Tableau | None = None
    arcs: Sequence[Arc] = ()
    weights: Mapping[Arc, float] = field(default_factory=dict)  # Of arcs that are used in part.
    two_way: bool = False  # The arcs have no direction.
    ringed: Collection[int] = ()  # Cities to point out.
    tree: tuple[Node, ...] = ()
    node: str | None = None  # The place in the tree.
    bound: float | None = None
    data: Mapping[str, Any] = field(default_factory=dict)  # The step's figures, for code to read.
    problem: Problem | None = None  # Whose cities the arcs join.
    table: Table | None = None  # Or whose rows and columns they pair.
    kind: str = ""

    def __repr__(self) -> str:
        colon = "" if self.name.endswith("?") else ":"
        return f"{self.name}{colon} {self.text}"

    def _ipython_display_(self) -> None:
        display.render(self, "display")


def find_step(steps: Sequence[Step], name: str, occurrence: int = 1) -> int:
    """The index of the first, second, ... step of this name; -1 is the last."""
    if not steps:
        raise InputError("There are no steps. Ask for them with trace=True.")
    found = [k for k, step in enumerate(steps) if step.name == name]
    if not found:
        names = list(dict.fromkeys(repr(step.name) for step in steps))
        known = listing(names if len(names) <= 20 else [*names[:20], "others"])
        raise InputError(f"No step is named {name!r}. The names are {known}.")
    if not isinstance(occurrence, int) or not 1 <= abs(occurrence) <= len(found):
        raise InputError(
            f"{name!r} occurs {plural(len(found), 'time')}, so it has no occurrence "
            f"{occurrence!r}. Count from 1, or back from -1."
        )
    return found[occurrence - 1 if occurrence > 0 else occurrence]


@dataclass(frozen=True)
class Tie:
    """A place where a paper leaves the choice open, and which of the `options` was `taken`."""

    question: str
    options: tuple[str, ...]
    taken: int
    step: int  # In a traced run, the index of the step that follows the choice.
    values: tuple[Any, ...] = field(default=(), compare=False, repr=False)  # What `options` name.
