"""The ties that the reader has broken another way than the method would.

They are kept by name, so that they outlast an edit that leaves the tie as it was.
"""

from collections.abc import Sequence
from typing import Any

from tspkit.board.running import run_method
from tspkit.board.state import State, TieChoice
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.steps import Tie


def ties_met(state: State, taken: Sequence[int]) -> list[Tie]:
    """The ties that the method meets, if it breaks the first few as `taken` says."""
    sheet = state.sheet
    answer = run_method(
        sheet.problem, state.method, state.options, maximize=sheet.maximize, ties=taken, trace=False
    )
    return answer.ties


def in_force(state: State) -> list[int]:
    """Turn the reader's choices into the list that `solve` takes, with a number for each tie.

    Each choice may change which ties come after it, so we run the method again before placing the
    next. A choice whose tie no longer arises is passed over.
    """
    taken: list[int] = []
    for position, name in sorted(state.attempt.ties):
        try:
            ties = ties_met(state, taken)
        except (InputError, InfeasibleError):
            return []
        if len(taken) <= position < len(ties) and name in ties[position].options:
            taken = [tie.taken for tie in ties[:position]]
            taken.append(ties[position].options.index(name))
    return taken


def choices_from(state: State, taken: Any) -> tuple[TieChoice, ...]:
    """The other way round: the choices that a list for `solve` stands for."""
    try:
        ties = ties_met(state, taken)
    except InfeasibleError:
        return ()
    return tuple(
        TieChoice(position, tie.options[tie.taken])
        for position, tie in enumerate(ties)
        if tie.taken != 0
    )


def with_choice(state: State, position: int, tie: Tie, option: int) -> State:
    """Break one tie another way. What follows is then another run, so the later choices go."""
    choices = [choice for choice in state.attempt.ties if choice.position < position]
    if option != 0:
        choices.append(TieChoice(position, tie.options[option]))
    return state.with_attempt(ties=tuple(choices))
