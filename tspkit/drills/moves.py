"""A question that the reader answers on the board, and the ways to ask one.

Whatever can be clicked has a token: "cell:0,2", "row:0", "column:2", "city:1", "loop:1" (by its
lowest city), "node:Y(3)" or "button:its words".
"""

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Any, Literal, TypeVar

from tspkit.core.costs import Arc
from tspkit.core.steps import Step

T = TypeVar("T")


class Wrong(Exception):
    """What is wrong with an answer, in words for the reader, and the token of where."""

    def __init__(self, fault: str, at: str = "") -> None:
        super().__init__(fault)
        self.at = at


def need(condition: object, fault: str, at: str = "") -> None:
    if not condition:
        raise Wrong(fault, at)


@dataclass(frozen=True)
class Move:
    """`step` is what is on show, and its text is the question. `valid` is one right answer.

    `judge(answer)` says why an answer is right, or raises Wrong. An answer is a list of Fractions
    for "numbers", the value of one of `options` for "one", and a list of them for "many".
    """

    step: Step
    pick: Literal["numbers", "one", "many"]
    judge: Callable[[Any], str]
    valid: Any
    hint: str
    options: Mapping[str, Any] = field(default_factory=dict)  # By their tokens.
    # The rest is for "many".
    admit: Callable[[list[Any], Any], object] = lambda chosen, new: None  # Judges each click.
    given: Sequence[Any] = ()  # Chosen already.
    full: int | None = None  # So many make a whole answer. Else the reader says when.
    mark: str = "assigned"  # The field of the tableau that shows chosen cells.


Asking = Generator[Move, Any, T]  # Yields moves, is sent the right answer to each, and returns a T.
Seen = Sequence[Step]  # The steps that the reader has watched, and goes on from.


def token(cell: Arc) -> str:
    return f"cell:{cell[0]},{cell[1]}"


def cells(rows: Iterable[int], columns: Iterable[int]) -> dict[str, Arc]:
    return {token(cell): cell for cell in product(rows, columns)}


def every_cell(n: int) -> dict[str, Arc]:
    return cells(range(n), range(n))


def every_line(n: int) -> dict[str, tuple[str, int]]:
    return {f"{kind}:{k}": (kind, k) for kind in ("row", "column") for k in range(n)}


def last(seen: Seen, *names: str) -> Step | None:
    """The latest step whose name starts with one of these."""
    return next((step for step in reversed(seen) if step.name.startswith(names)), None)


def ask_number(step: Step, right: Any, hint: str, why: str, at: str) -> Move:
    """Two decimal places are enough."""
    value = Fraction(right)

    def judge(answer: list[Fraction]) -> str:
        need(len(answer) == 1, "Give one number.", at)
        slack = 0 if value.denominator == 1 else Fraction(1, 100)
        side = "high" if answer[0] > value else "low"
        need(abs(answer[0] - value) <= slack, f"{float(answer[0]):g} is too {side}. {hint}", at)
        return why

    return Move(step, "numbers", judge, [value], hint)


def ask_best(
    step: Step,
    options: Mapping[str, T],
    scores: Mapping[T, Any],
    hint: str,
    working: Callable[[T], str],
    faults: tuple[str | Callable[[T], str], str],
) -> Move:
    """Ask for any one of highest score. `faults` are for one with no score, and one with less."""
    best, (unscored, less) = max(scores, key=scores.__getitem__), faults

    def judge(chosen: T) -> str:
        if chosen not in scores:
            raise Wrong(unscored if isinstance(unscored, str) else unscored(chosen))
        need(scores[chosen] == scores[best], f"{working(chosen)} {less}")
        return working(chosen)

    return Move(step, "one", judge, best, hint, options)


def ask_which(step: Step, right: str, choices: Sequence[str], hint: str, why: str) -> Move:
    """A button for each of the `choices`."""

    def judge(said: str) -> str:
        need(said == right, why)
        return why

    return Move(step, "one", judge, right, hint, {f"button:{words}": words for words in choices})
