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
from tspkit.core.errors import Wrong, need
from tspkit.core.steps import Step
from tspkit.core.text import number

T = TypeVar("T")

MOST_PLACES = 39  # An answer with more decimal places than this is not taken as a rounded one.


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
    full: int | None = None  # So many make a whole answer. Otherwise the reader presses Done.
    may_stop_short: bool = False  # Whether fewer than `full` may be right too, and need Done.
    # This names the tableau's mark for chosen cells. For lines it is "covered" or "ticked".
    mark: str = "assigned"


Asking = Generator[Move, Any, T]  # Yields moves, is sent the right answer to each, and returns a T.
Line = tuple[str, int]  # Such as ("row", 0).


def token(cell: Arc) -> str:
    return f"cell:{cell[0]},{cell[1]}"


def cells(rows: Iterable[int], columns: Iterable[int]) -> dict[str, Arc]:
    return {token(cell): cell for cell in product(rows, columns)}


def every_cell(n: int) -> dict[str, Arc]:
    return cells(range(n), range(n))


def every_line(n: int) -> dict[str, Line]:
    return {f"{kind}:{k}": (kind, k) for kind in ("row", "column") for k in range(n)}


def exactly(value: Any) -> Fraction:
    """A number as it is written: the float 0.1 is 1/10."""
    return Fraction(repr(float(value))) if isinstance(value, float) else Fraction(value)


def ask_number(
    step: Step, right: Any, *, hint: str, why: str, at: str = "", may_round: bool = False
) -> Move:
    """A sum must be exact. A quotient is asked with `may_round`, and may be given as a decimal."""
    value = exactly(right)

    def judge(answer: list[Fraction]) -> str:
        need(len(answer) == 1, "Give one number.", at)
        given = answer[0]
        if given == value or (may_round and _is_rounded(given, value)):
            return why
        if may_round and given != 0 and abs(given - value) < abs(value) / 20:
            advice = "Give a fraction, or round to two decimal places or more."
            raise Wrong(f"{number(given)} is close, but not right. {advice}", at)
        raise Wrong(f"{number(given)} is too {'high' if given > value else 'low'}. {hint}", at)

    return Move(step, "numbers", judge, [value], hint)


def _is_rounded(given: Fraction, value: Fraction) -> bool:
    """Whether `given` is `value` rounded to two decimal places or more, and two figures or more."""
    for places in range(2, MOST_PLACES + 1):
        digits = given * 10**places  # With two places, 1.83 becomes 183.
        has_no_more_places = digits % 1 == 0
        has_two_figures = abs(digits) >= 10
        if has_no_more_places and has_two_figures and abs(digits - value * 10**places) <= 0.5:
            return True
    return False


def ask_best(
    step: Step,
    options: Mapping[str, T],
    scores: Mapping[T, Any],
    *,
    hint: str,
    working: Callable[[T], str],
    if_unscored: str | Callable[[T], str],
    if_less: str = "",
    shown: T | None = None,
) -> Move:
    """Ask for any option of highest score. `working` says in words what an option scores.

    "Show me" takes the option `shown` if that is a right one, and otherwise the first that is.
    """
    top = max(scores.values())
    right = [option for option, score in scores.items() if score == top]

    def judge(chosen: T) -> str:
        if chosen not in scores:
            raise Wrong(if_unscored if isinstance(if_unscored, str) else if_unscored(chosen))
        need(chosen in right, f"{working(chosen)} {if_less}")
        return working(chosen)

    return Move(step, "one", judge, shown if shown in right else right[0], hint, options)


def ask_which(step: Step, right: str, choices: Sequence[str], *, hint: str, why: str) -> Move:
    """A button for each of the `choices`."""

    def judge(said: str) -> str:
        need(said == right, why)
        return why

    return Move(step, "one", judge, right, hint, {f"button:{words}": words for words in choices})
