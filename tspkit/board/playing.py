"""The actions of Your turn, and its frame. Clicks become answers, which the drill judges."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from tspkit.board.controls import UNDO, button
from tspkit.board.panes import panes
from tspkit.board.pencil import for_a_pencil
from tspkit.board.state import Moves, Note, State
from tspkit.board.turn import Answer, Turn
from tspkit.board.typed import KEYPAD
from tspkit.board.watch import Watch
from tspkit.core.errors import Wrong, need
from tspkit.core.run import Run
from tspkit.core.text import entry, listing
from tspkit.drills import DRILLS
from tspkit.drills.moves import Asking, Move
from tspkit.drills.tours import any_tour
from tspkit.drills.watched import Watched
from tspkit.views.parts import Look
from tspkit.views.sentences import say, sentence

PENCIL_CITIES = 12  # Past this, the reader's turn is to build a tour.
THINGS = {
    "cell": "a cell",
    "row": "the label of a row",
    "column": "the label of a column",
    "city": "a city",
    "loop": "a loop",
    "node": "a subset in the tree",
    "button": "a button",
}


def fingerprint(state: State) -> str:
    """It is the same for two states just when the method's run is, so that moves carry over.

    Stored work holds these, so the way that it is worked out must never change.
    """
    costs = state.sheet.problem.costs
    choices = [costs.shape, state.options, state.attempt.ties, state.sheet.maximize]
    facts = costs.astype("<f8").tobytes() + json.dumps(choices, sort_keys=True).encode()
    return hashlib.sha256(facts).hexdigest()[:12]


def moves_of(state: State) -> Moves | None:
    """The reader's moves, unless they were made on other costs, readings or ties."""
    moves = state.attempt.moves
    return moves if moves and moves.run == fingerprint(state) else None


def turn_of(state: State, watch: Watch) -> Turn:
    """Go on from the reader's moves or, if there are none, from the step on show."""
    moves = moves_of(state)
    turn = _begin(state, watch, watch.index_of(moves.start if moves else state.step))
    if moves is None and state.attempt.moves:
        turn.remark = (
            "Your earlier moves were for other costs or choices. They come back if you change those "
            "back, but not once you have made a move here."
        )
    with suppress(Wrong):  # Stored work is judged again, and is kept as far as it is right.
        for answer in moves.answers if moves else ():
            turn.submit(answer)
    return turn


def _begin(state: State, watch: Watch, start: int) -> Turn:
    """Make the turn that goes on from step `start` of the method, before the reader has moved."""
    sheet = state.sheet
    too_many_cities = sheet.size > PENCIL_CITIES and not sheet.is_table
    if state.method not in DRILLS or too_many_cities:
        return _building_any_tour(state)
    if watch.refused:
        return Turn(Run(sheet.problem), _only_saying(watch.trouble))

    problem = for_a_pencil(sheet.problem)

    def from_step(index: int, answer: Any) -> Turn:
        steps = watch.steps[: index + 1] if index > 0 else []  # At step 0, nothing is done yet.
        drill = partial(DRILLS[state.method].ask, watched=Watched(steps, answer), **state.options)
        return Turn(Run(problem, maximize=sheet.maximize), drill, index)

    if problem is not sheet.problem:  # The method's steps and answer are not for the rounded costs.
        turn = from_step(0, answer=None)
        turn.remark = "The costs have too many digits for a pencil, so here they are rounded."
        return turn
    turn = from_step(start, watch.answer)
    if start > 0 and turn.move is None:
        turn = from_step(0, watch.answer)
        turn.remark = "No move is left after that step, so here is the start."
    return turn


def _building_any_tour(state: State) -> Turn:
    """Where the method cannot be worked by hand, the reader builds a tour a city at a time."""
    turn = Turn(Run(state.sheet.problem), partial(any_tour, watched=Watched()))
    if state.method != "auto":
        why = f"past {PENCIL_CITIES} cities" if state.method in DRILLS else "at all"
        turn.remark = f"{state.method} is not worked by hand {why}, so try to match its tour."
    return turn


def _only_saying(words: str) -> Callable[[Run], Asking[str]]:
    """Make a drill that asks nothing, and closes with these words."""

    def drill(run: Run) -> Asking[str]:
        yield from ()  # A drill must be a generator, even if it has no move to yield.
        return words

    return drill


def chosen_in(state: State, turn: Turn) -> Answer:
    """Return the tokens that are chosen so far, in a move that takes many.

    These are the reader's stored clicks, if they belong to this question and are still right.
    Otherwise they are whatever the question starts with.
    """
    if turn.move is None or turn.move.pick != "many":
        return ()
    moves = moves_of(state)
    if moves and moves.chosen is not None and len(moves.answers) == len(turn.answers):
        with suppress(Wrong):
            turn.admitted(moves.chosen)
            return moves.chosen
    return turn.answer_for(turn.move.given)


def played(state: State, watch: Watch, act: str, value: Any) -> State:
    turn = turn_of(state, watch)
    move = turn.move
    if act == "restart":
        return replace(state.with_attempt(moves=None), step=turn.start)
    if act == "start here":
        return state.with_attempt(moves=None)
    if move is None:
        return state
    try:
        match act:
            case "pick":
                return _clicked(state, turn, move, value)
            case "done" if move.pick == "numbers":
                return _answered(state, turn, (value or "",))
            case "done" if move.pick == "many":
                return _answered(state, turn, chosen_in(state, turn))
            case "hint":
                return replace(state, said=f"Hint: {move.hint}")
            case "show":
                return _shown(state, turn, move)
    except Wrong as fault:
        clicked = value[0] if act == "pick" else ""
        return replace(state, note=Note(fault.at or clicked, str(fault)))
    return state


def _with_moves(state: State, turn: Turn, chosen: Answer | None = None) -> State:
    return state.with_attempt(
        moves=Moves(fingerprint(state), turn.start, tuple(turn.answers), chosen)
    )


def _answered(state: State, turn: Turn, answer: Answer) -> State:
    why = turn.submit(answer)
    return replace(_with_moves(state, turn), said=f"✓ {why}")


def _shown(state: State, turn: Turn, move: Move) -> State:
    """Make the move for a reader who has pressed Show me. If it takes numbers, say what they are."""
    why = turn.submit(turn.answer_for(move.valid))
    if move.pick == "numbers":
        is_one_number = len(move.valid) == 1
        numbers = listing(entry(value, fractions=is_one_number) for value in move.valid)
        if numbers not in why:
            opening = "One answer" if len(move.valid) > 1 else "The answer"
            why = f"{opening} is {numbers}. {why}"
    return replace(_with_moves(state, turn), said=why)


def _clicked(state: State, turn: Turn, move: Move, under_pointer: list[str]) -> State:
    """`under_pointer` has the tokens of all that was clicked on, topmost first."""
    need(move.pick != "numbers", "Type your answer, or use the number keys.")
    tokens = [token for token in under_pointer if token in move.options]
    things = dict.fromkeys(THINGS[token.partition(":")[0]] for token in move.options)
    need(tokens, f"That is no answer here. Click {' or '.join(things)} that the question names.")
    token = tokens[0]
    try:
        if move.pick == "one":
            return _answered(state, turn, (token,))
        chosen = chosen_in(state, turn)
        if token in chosen:  # A second click rubs it out.
            return _with_moves(state, turn, tuple(each for each in chosen if each != token))
        chosen = (*chosen, token)
        turn.admitted(chosen)
        if len(chosen) == move.full:
            return _answered(state, turn, chosen)
        return _with_moves(state, turn, chosen)
    except Wrong as fault:
        raise Wrong(str(fault), fault.at or token) from None


def without_last_move(state: State) -> State:
    """Undo, for moves that came back from storage and so have no history."""
    moves = moves_of(state)
    assert moves is not None
    if moves.chosen is not None:
        moves = replace(moves, chosen=None)
    else:
        moves = replace(moves, answers=moves.answers[:-1])
    state = state.silent().with_attempt(moves=moves if moves.answers else None)
    return replace(state, step=moves.start)


def turn_frame(state: State, watch: Watch, more_tools: str) -> dict[str, Any]:
    """Make the frame of Your turn: the question in hand, its panes, and the buttons below them."""
    turn = turn_of(state, watch)
    move, moves = turn.move, moves_of(state)
    step = turn.shown(chosen_in(state, turn))
    look = Look(
        circle=state.circle,
        before=turn.before if move else None,
        live=move.options if move else {},
    )
    remark = "" if moves or state.said else turn.remark  # It is made only before the first move.
    keypad = KEYPAD if move and move.pick == "numbers" else ""

    tools = _answer_buttons(move) if move else []
    tools += [
        button("Hint", "hint", disabled=move is None),
        button("Show me", "show", disabled=move is None),
        UNDO,
        button("Start again", "restart", disabled=moves is None),
    ]
    # A reader who has since gone to watch another step may drop their moves, and go on from there.
    watching = watch.index_of(state.step)
    if moves and watching != turn.start and watching < len(watch.steps) - 1:
        tools.append(button(f"Start from step {watching + 1}", "start here"))

    return {
        "words": say(remark, "tb-said") + sentence(step),
        "panes": panes(step, look, keypad),
        "tools": "".join(tools) + more_tools,
        "question": len(turn.answers),
    }


def _answer_buttons(move: Move) -> list[str]:
    """Make the buttons that a move offers as answers, and Done if its clicks alone cannot end it."""
    buttons = [
        button(token.removeprefix("button:"), "pick", token)
        for token in move.options
        if token.startswith("button:")
    ]
    if move.pick == "many" and (move.full is None or move.may_stop_short):
        buttons.append(button("Done", "done", class_="tb-main"))
    return buttons
