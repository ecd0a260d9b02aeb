"""From a run's steps to a written solution, in which each tableau appears once, with all its marks."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from tspkit.core.results import Assignment, Result
from tspkit.core.run import MAX_STEPS
from tspkit.core.steps import Node, Step, Tableau
from tspkit.core.text import entry, number, plural
from tspkit.views.steps import on_costs
from tspkit.views.tableau import places
from tspkit.views.working.arithmetic import ADDING_UP
from tspkit.views.working.conclusion import conclusion, source_of
from tspkit.views.working.filling_in import filled_in

# Past any of these, the rest of a run is summarised. They keep a page well under 5 MB, and a
# worksheet's problem never reaches them.
MOST_TABLES, MOST_CELLS, MOST_SENTENCES, MOST_SUBSETS = 60, 8_000, 250, 400

# A step of these kinds makes a new matrix, but shows the marks of the old one.
MAKING = {"adjust", "subtract", "divide"}
# These try one thing after another on the same matrix, so their marks would only be in each other's way.
TRYING = {"case", "next value", "set", "link", "tour", "stuck"}
MARKS = (
    *("assigned", "crossed", "pivots", "covered_rows", "covered_columns"),
    *("ticked_rows", "ticked_columns", "struck_rows", "struck_columns"),
)
MARGINS = ("row_scores", "column_scores")
SCORES = ("cell_scores", *MARGINS)


class Sentence(NamedTuple):
    name: str  # Of its step. It is empty if the sentence before has the same one.
    text: str


@dataclass
class Passage:
    """A table with what is said of it. If the table was shown earlier, this only has its number."""

    table: int
    tableau: Tableau | None
    sentences: list[Sentence] = field(default_factory=list)


class Solution(NamedTuple):
    passages: list[Passage]
    left_out: str  # What was summarised, if anything was.
    tree: list[tuple[int, Node]]  # Each subset with its depth, parents before their children.
    conclusion: list[str]


def solution_of(answer: Result | Assignment) -> Solution:
    given = on_costs(source_of(answer)).tableau
    assert given is not None
    writer = Writer(given, _statement(answer))
    is_cut_short = len(answer.steps) >= MAX_STEPS
    for step in filled_in(answer):
        if writer.is_full:
            is_cut_short = True
            break
        writer.add(step)

    tree = next((each.tree for each in reversed(answer.steps) if each.tree), ())
    shows_tree = 1 < len(tree) <= MOST_SUBSETS and len(answer.steps) < MAX_STEPS
    left_out = _summary(answer, tree, shows_tree=shows_tree) if is_cut_short else ""
    return Solution(
        writer.passages, left_out, list(_outline(tree)) if shows_tree else [], conclusion(answer)
    )


def _statement(answer: Result | Assignment) -> str:
    source = source_of(answer)
    if isinstance(answer, Result):
        words = "Find a tour of these cities. Each row is where an arc starts."
    elif answer.maximize:
        words = "Pair the rows with the columns, for the greatest total profit."
    else:
        words = "Pair the rows with the columns, at the least total cost."
    return f"{words} ∞ forbids a cell." if (source.costs == float("inf")).any() else words


class Writer:
    """It is given the steps in turn, and sets each one's sentence beside the right table."""

    def __init__(self, given: Tableau, statement: str) -> None:
        self.passages = [Passage(1, given, [Sentence("The problem", statement)])]
        self._shown = {_identity(given, None): self.passages[0]}
        self._last_name = ""
        self._is_given_reduced = False  # Then the method works on table 1 itself.

    @property
    def is_full(self) -> bool:
        tableaux = [passage.tableau for passage in self.passages if passage.tableau]
        return (
            len(tableaux) >= MOST_TABLES
            or sum(tableau.cells.size for tableau in tableaux) >= MOST_CELLS
            or sum(len(passage.sentences) for passage in self.passages) >= MOST_SENTENCES
        )

    def add(self, step: Step) -> None:
        if step.tableau is not None:
            self._turn_to(step, step.tableau)
        passage = self.passages[-1]
        if step.text:
            repeats = step.name == self._last_name and bool(passage.sentences)
            passage.sentences.append(Sentence("" if repeats else step.name, step.text))
            self._last_name = step.name

    def _turn_to(self, step: Step, tableau: Tableau) -> None:
        """Make the last passage one about this step's table, and put the step's marks on that table."""
        marks = _marks_of(step, tableau)
        identity = _identity(tableau, step.data.get("apart"))
        home = self._shown.get(identity)  # This is the passage that first showed the table, if any.
        if home is None and _is_trivial(step, tableau):
            return
        if home is self.passages[0]:
            if step.kind in ("reduce columns", "divide columns"):
                self._is_given_reduced = True  # Reducing is over, and it has changed nothing.
            states_a_total = step.kind in ADDING_UP or step.kind == "done"
            if states_a_total or not self._is_given_reduced:
                # Table 1 stays as it was given, but for what is written in its margins.
                marks = {name: marks[name] for name in marks.keys() & MARGINS}
                if not marks:  # A sum can be done without turning back to table 1.
                    return

        if home is None:
            home = Passage(len(self._shown) + 1, _without_marks(tableau))
            self._shown[identity] = home
            self.passages.append(home)
        elif home.table != self.passages[-1].table:  # Refer back to the table by its number.
            self.passages.append(Passage(home.table, tableau=None))
        assert home.tableau is not None
        home.tableau = _with_marks(home.tableau, marks)


def _without_marks(tableau: Tableau) -> Tableau:
    no_marks: dict[str, Any] = dict.fromkeys(MARKS, ()) | {name: {} for name in SCORES}
    return replace(tableau, **no_marks)


def _with_marks(tableau: Tableau, marks: dict[str, Any]) -> Tableau:
    """Put marks on a tableau. New scores join the old ones, and other marks replace their kind."""
    fields = dict(marks)
    for name in SCORES:
        if name in marks:
            fields[name] = {**getattr(tableau, name), **marks[name]}
    return replace(tableau, **fields)


def _identity(tableau: Tableau, apart: Any) -> tuple[Any, ...]:
    """Make a key that is equal for two steps that show the same entries in the same rows and columns.

    Steps that need separate tables, although their entries agree, give different values of `apart`.
    """
    entries = tuple(entry(value, fractions=True) for value in tableau.cells.ravel().tolist())
    return entries, *map(tuple, places(tableau)), apart


def _is_trivial(step: Step, tableau: Tableau) -> bool:
    """With one row left, there is nothing to choose and nothing to see."""
    return len(tableau.cells) - len(tableau.struck_rows) <= 1 and step.kind != "solution"


def _marks_of(step: Step, tableau: Tableau) -> dict[str, Any]:
    """Pick the marks that a step adds to its table, by the names of the tableau's fields."""
    # Little's method finishes a tour on a small table of its own, where no other marks are in the way.
    is_littles_last = step.kind == "tour" and len(tableau.kept_rows) > 0
    if step.kind in MAKING | TRYING and not is_littles_last:
        return {}
    marks = {name: getattr(tableau, name) for name in (*MARKS, *SCORES) if getattr(tableau, name)}
    if step.kind in ("assign", "swap"):  # A ring that only points out the newest box is not needed.
        marks["pivots"] = [cell for cell in tableau.pivots if cell not in tableau.assigned]
    return marks


def _summary(answer: Result | Assignment, tree: tuple[Node, ...], *, shows_tree: bool) -> str:
    """Say that the rest of a long run is left out, and give its main figures."""
    count = len(answer.steps)
    length = f"over {MAX_STEPS:,} steps" if count >= MAX_STEPS else plural(count, "step")
    words = (
        f"This run takes {length}, which is too long for a pencil, so the rest of it is left out."
    )
    details = answer.details
    subsets = details.get("subsets") or details.get("solved")
    if subsets:
        words += f" It looks at {plural(subsets, 'subset')} in all."
    if stages := details.get("stages"):
        words += f" Its bound rises from {number(stages[0])} to {number(stages[-1])}."
    if incumbents := details.get("incumbents"):
        words += (
            f" Its first tour costs {number(incumbents[0])}, and its last {number(incumbents[-1])}."
        )
    if tree and not shows_tree:
        words += " The tree is too large to print."
    return words


def _outline(
    tree: tuple[Node, ...], parent: str | None = None, depth: int = 0
) -> Iterator[tuple[int, Node]]:
    for node in tree:
        if node.parent == parent:
            yield depth, node
            yield from _outline(tree, node.name, depth + 1)


def rules_of(node: Node, labels: tuple[str, ...]) -> str:
    """Such as "with (1,4); not (4,1)"."""
    parts = []
    for word, arcs in (("with", node.forced), ("not", node.banned)):
        if arcs:
            parts.append(" ".join([word, *(f"({labels[i]},{labels[j]})" for i, j in arcs)]))
    return "; ".join(parts) or ("the whole problem" if node.parent is None else "")


def fate_of(node: Node) -> str:
    """What became of a subset, after its bound."""
    fate = {"open": "not needed", "branched": "split", "tour": "a tour"}.get(node.state)
    return ", ".join(filter(None, [node.remark, fate]))
