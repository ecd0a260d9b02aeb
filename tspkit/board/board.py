"""A board: it takes the reader's actions, keeps the history, and says what to show."""

import hashlib
import secrets
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from tspkit.api.table import methods_for
from tspkit.board.bar import bar, readings_of
from tspkit.board.edit_frame import edit_frame
from tspkit.board.editing import edited
from tspkit.board.links import fragment_of
from tspkit.board.panes import MOST_CITIES
from tspkit.board.playing import (
    chosen_in,
    moves_of,
    played,
    turn_frame,
    turn_of,
    without_last_move,
)
from tspkit.board.running import short_route
from tspkit.board.state import RESULT, Note, Sheet, State
from tspkit.board.still import still
from tspkit.board.stored import from_json, to_json
from tspkit.board.ties import with_choice
from tspkit.board.turn import Turn
from tspkit.board.watch import Watch, watch_of
from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.results import Assignment, Result
from tspkit.core.steps import Step
from tspkit.core.text import listing
from tspkit.drills.moves import token
from tspkit.views.picture import Picture
from tspkit.views.sentences import alert, say
from tspkit.views.summaries import outcome

RESTORED = "Your work is back."
AHEAD = 30  # Frames that are sent either way of the one on show, so that stepping never waits.
MOST_UNDONE = 1_000
MOST_UNDONE_CELLS = 50_000_000  # In all the problems of the history together.
MOST_KEPT_ROWS = 100  # A larger problem would fill the browser's store.
MOST_NAMED_CITIES = 12  # A longer tour is not spelt out above the edited costs.


class Board:
    """A host calls `act` with whatever the browser sends, and sends back `view` and `ahead`.

    `examples` make the problems on the menu, by name, when they are first chosen.
    """

    modes: Sequence[str] = ("watch", "edit", "turn")
    frames_at_once = 2 * AHEAD + 3  # A slow host sends fewer, so that an edit never waits for them.
    _runs: Mapping[object, Watch] = {}
    view: Any  # What to show now.
    ahead: Any  # Frames of the steps near the one on show.

    def __init__(
        self, opening: State, examples: Mapping[str, Callable[[], Any]] | None = None
    ) -> None:
        super().__init__()  # A host may be next in line.
        self.examples = examples or {}
        self.history: list[State] = []
        self._serial = 0
        self._on_screen = False  # No frames are sent ahead until a browser has called.
        self._visit = secrets.token_hex(4)
        self.state = self.opening = self.settled(opening)
        self._key = self._storage_key()
        self.ahead = {}
        self.refresh()

    # What is on show.

    @property
    def problem(self) -> Any:
        """A Problem, or a Table."""
        return self.state.sheet.problem

    @property
    def watch(self) -> Watch:
        return self.watch_at(self.state)

    @property
    def answer(self) -> Result | Assignment | None:
        return self.watch.answer

    @property
    def steps(self) -> list[Step]:
        return self.watch.steps

    @property
    def index(self) -> int:
        return self.watch.index_of(self.state.step)

    @property
    def step(self) -> Step:
        return self.steps[self.index]

    @property
    def turn(self) -> Turn:
        return turn_of(self.state, self.watch)

    def watch_at(self, state: State) -> Watch:
        """The run that a state stands for. The last two are remembered, only to save time."""
        sheet = state.sheet
        key = sheet.problem, sheet.maximize, state.method, repr(state.options), state.attempt.ties
        if key not in self._runs:
            latest = list(self._runs.items())[-1:]
            self._runs = {**dict(latest), key: watch_of(state)}
        return self._runs[key]

    # Actions.

    def act(self, act: str, value: Any = None, cell: list[int] | None = None) -> None:
        """Do what the reader asked for. `cell` is where the cursor was."""
        self._on_screen = True
        if act == "shown":
            self._send_ahead()
        elif act == "went":
            self._went(*value)
        elif act == "more frames":
            serial, *held = value
            if serial == self._serial:
                self._send_ahead(held)
        elif act == "share":
            self.refresh(share=self._to_share())
        else:
            self.state = self._undone() if act == "undo" else self._after(act, value, cell)
            self.refresh()

    def go(self, index: int) -> None:
        """Watch a step, by its position; -1 is the result."""
        self.state = replace(self.state.silent(), mode="watch", step=self.as_step(index))
        self.refresh()

    def as_step(self, index: int, state: State | None = None) -> int:
        """Turn a position in the run into a state's `step`. A negative one counts from the end.

        The last position becomes RESULT, so that a reader who is on the result stays there when an
        edit changes the number of steps.
        """
        count = len(self.watch_at(state or self.state).steps)
        if index < 0:
            index += count
        if count > 1 and index >= count - 1:
            return RESULT
        return max(index, 0)

    def _went(self, index: int, wants_frames: bool, *held: int) -> None:
        """The browser steps by itself. It says where it is, and which frames it holds."""
        self.state = replace(self.state.silent(), step=self.as_step(index))
        if wants_frames:
            self._send_ahead(held)

    def _after(self, act: str, value: Any, cell: list[int] | None) -> State:
        """Return the state after an action, and record the present state for Undo.

        An action that cannot be done changes nothing, but leaves a note at the cursor.
        """
        before = self.state
        cursor = _cursor_at(cell, before.sheet)
        try:
            after = self.settled(self.perform(before.silent(), act, value, cursor))
        except InputError as error:
            place = token(cursor) if cursor else ""
            return replace(before.silent(), note=Note(place, str(error)))
        if act == "restore" and not self._has_work(before):
            self.history.clear()  # Otherwise one Undo too many would throw the restored work away.
        elif after != before:
            self._remember(before)
        return after

    def _remember(self, state: State) -> None:
        """Add a state to the history, and forget the oldest states if it has grown too large."""
        self.history.append(state)
        states_that_fit = max(1, MOST_UNDONE_CELLS // state.sheet.problem.costs.size)
        most = min(MOST_UNDONE, states_that_fit)
        del self.history[:-most]

    def _undone(self) -> State:
        if self.history:
            return self.history.pop()
        return without_last_move(self.state) if self._can_undo() else self.state

    def _can_undo(self) -> bool:
        return bool(self.history or (self.state.mode == "turn" and moves_of(self.state)))

    def perform(self, state: State, act: str, value: Any, cursor: Arc | None) -> State:
        """The state after an action. It raises InputError if the action cannot be done."""
        match act:
            case "mode" if value in self.modes:
                return replace(state, mode=value)
            case "example":
                return self.opened(state, self._example_names(state)[int(value)])
            case "method":
                return replace(state, method=self.methods(state)[int(value)], step=0)
            case "circle":
                return replace(state, circle=bool(value))
            case "maximize":
                return state.with_sheet(replace(state.sheet, maximize=bool(value)))
            case "clear ties":
                return state.with_attempt(ties=())
            case "restore":
                return replace(self._checked(from_json(value)).silent(), said=RESTORED)
            case "paste" if "edit" in self.modes:
                return edited(state, act, value, cursor)
        if act.startswith("read "):
            return _with_reading(state, act.removeprefix("read "), int(value))
        if state.mode == "turn":
            return played(state, self.watch_at(state), act, value)
        if state.mode == "edit":
            return edited(state, act, value, cursor)
        return self._with_tie_picked(state, value) if act == "pick" else state

    def opened(self, state: State, example: str) -> State:
        """Each example keeps its own edits, ties and moves."""
        sheets = dict(state.sheets)
        if example not in sheets:
            sheets[example] = Sheet.of(self.examples[example]())
        return replace(state, sheets=sheets, example=example, step=0)

    def _with_tie_picked(self, state: State, under_pointer: list[str]) -> State:
        watch = self.watch_at(state)
        index = watch.index_of(state.step)
        for pick, (position, option) in watch.choices(index).items():
            tie = watch.ties_at(index)[position]
            if pick in under_pointer and option != tie.taken:
                return with_choice(state, position, tie, option)
        return state

    # Storing.

    def stored(self) -> str:
        """The whole state as JSON, which `restore` takes."""
        return to_json(self.state)

    def restore(self, stored: str) -> None:
        self.state = self._checked(from_json(stored))
        self.history.clear()
        self.refresh()

    def _checked(self, state: State) -> State:
        same_kind = all(
            each.is_table == self.opening.sheet.is_table for each in state.sheets.values()
        )
        if not same_kind or state.mode not in self.modes or state.method not in self.methods(state):
            raise InputError("That work belongs to another kind of board.")
        return state

    def _has_work(self, state: State) -> bool:
        """Whether the reader has done more than look at the examples and the methods."""
        first = self.opening.sheet
        for name, sheet in state.sheets.items():
            untouched = Sheet.of(sheet.original)
            if name == self.opening.example:
                # The options that the board opened with are not the reader's work. We put in this
                # sheet's own problem, because a restored copy never equals the one that we opened.
                untouched = replace(first, original=sheet.original, problem=sheet.original)
            if sheet != untouched:
                return True
        return state.record is not None

    def _storage_key(self) -> str:
        """Boards that open alike share their stored work, so it is found again after a restart."""
        name = type(self).__name__
        if self.opening.sheet.size > MOST_KEPT_ROWS:
            return name
        return f"{name}-{hashlib.sha256(to_json(self.opening).encode()).hexdigest()[:16]}"

    def _to_keep(self) -> dict[str, Any]:
        """What the browser is to store. See web/keeping.js."""
        has_work = self._has_work(self.state)
        too_large = any(sheet.size > MOST_KEPT_ROWS for sheet in self.state.sheets.values())
        work = self.stored() if has_work and not too_large else None
        return {
            "key": self._key,
            "visit": self._visit,
            "work": work,
            "tooLarge": too_large and has_work,
            "restored": self.state.said == RESTORED,
        }

    def _to_share(self) -> dict[str, str]:
        """See web/sharing.js."""
        try:
            return {"fragment": fragment_of(self.state)}
        except InputError as error:
            return {"fault": str(error)}

    # Showing.

    def frame(self) -> dict[str, Any]:
        """The markup of everything below the bar. It follows from the state alone."""
        state, watch = self.state, self.watch
        if state.mode == "watch":
            frame = watch.frame(self.index, circle=state.circle)
        elif state.mode == "turn":
            frame = turn_frame(state, watch, self.turn_tools())
        else:
            frame = edit_frame(state, watch.steps[-1], *self.findings())
        frame["words"] = alert(state.warning) + say(state.said, "tb-said") + frame["words"]
        frame["note"] = state.note._asdict() if state.note else frame.get("note")
        return frame

    def refresh(self, **extras: Any) -> None:
        """Make the `view`. Any `extras` go with this one view, and are no part of the state."""
        state, watch, sheet = self.state, self.watch, self.state.sheet
        self._serial += 1
        has_cells = (sheet.is_table or sheet.size > 1) and sheet.size <= MOST_CITIES
        view = {
            "serial": self._serial,
            "mode": state.mode,
            "bar": bar(state, watch, self._example_names(state), self.methods(state), self.modes),
            "frame": self.frame(),
            "shape": list(sheet.problem.costs.shape) if has_cells else None,
            "realDiagonal": sheet.is_table,
            "canUndo": self._can_undo(),
            "keep": self._to_keep(),
            **extras,
        }
        if state.mode == "watch":
            view.update(index=self.index, count=len(watch.steps), goesTo=watch.goes_to)
            view.update(stops=self.stops())
        self.view = view
        if self._on_screen:
            self._send_ahead()

    def _send_ahead(self, held: Iterable[int] = ()) -> None:
        """Offer the frames of the steps near the one on show, and of the first step and the last.

        The browser has the frames `held` already. The nearest go first, and it asks for any more.
        """
        if self.state.mode != "watch":
            return
        watch, index = self.watch, self.index
        last = len(watch.steps) - 1
        near = range(max(0, index - AHEAD), min(last, index + AHEAD) + 1)
        missing = {*near, 0, last}.difference(held)
        nearest_first = sorted(missing, key=lambda k: abs(k - index))
        to_send = nearest_first[: self.frames_at_once]
        self.ahead = {
            "serial": self._serial,
            "sent": self.ahead.get("sent", 0) + 1,  # So that even the same frames are sent again.
            "frames": {str(k): watch.frame(k, circle=self.state.circle) for k in to_send},
            "more": len(to_send) < len(nearest_first),
        }

    def _example_names(self, state: State) -> list[str]:
        first = self.opening.example
        return list(dict.fromkeys([first, *self.examples, *state.sheets]))

    def picture(self) -> Picture:
        """A still picture, for readers who have no kernel."""
        if self.state.mode == "turn":
            turn = self.turn
            step = turn.shown(chosen_in(self.state, turn))
        else:
            step = self.steps[-1] if self.state.mode == "edit" else self.step
        return still(step, self.title(), circle=self.state.circle)

    # Each kind of board may change these.

    def title(self) -> str:
        raise NotImplementedError

    def methods(self, state: State) -> list[str]:
        """Those on the menu."""
        return list(methods_for(state.sheet.problem))

    def settled(self, state: State) -> State:
        """The state with whatever the reader has just achieved written into it."""
        return state

    def findings(self) -> tuple[str, str]:
        """Say what follows from the edited costs, in two pieces of markup.

        The first goes above the panes. The second, unless it is empty, replaces the what-if range.
        """
        watch = self.watch
        said = self._answer_in_words(watch.answer) if watch.answer else ""
        words = alert(watch.trouble) + say(said) + say(watch.truth, "tb-truth")
        return words, ""

    def _answer_in_words(self, answer: Result | Assignment) -> str:
        said = f"{self.state.method} gives {outcome(answer)}"
        if isinstance(answer, Result) and answer.tour and self.problem.n <= MOST_NAMED_CITIES:
            said += f": {short_route(self.problem, answer.tour)}"
        readers_choices = [tie.options[tie.taken] for tie in answer.ties if tie.taken != 0]
        if readers_choices:
            said += f", with your choice of {listing(readers_choices)} at a tie"
        return f"{said}."

    def turn_tools(self) -> str:
        return ""

    def stops(self) -> list[int]:
        """The steps that a presenter's clicker goes through."""
        return []

    def recipe(self) -> dict[str, Any]:
        """Plain data from which recipes.py makes this board again, as in an exported page."""
        raise NotImplementedError


def _cursor_at(cell: list[int] | None, sheet: Sheet) -> Arc | None:
    """Return the cell that the browser named, or None if it named no cell of this matrix."""
    rows, columns = sheet.problem.costs.shape
    if cell and 0 <= cell[0] < rows and 0 <= cell[1] < columns:
        return cell[0], cell[1]
    return None


def _with_reading(state: State, name: str, position: int) -> State:
    """A reading that is set back to its default is no longer held at all."""
    readings = {key: value for key, value in state.attempt.readings.items() if key != name}
    if position != 0:
        readings[name] = readings_of(state)[name][position]
    return state.with_attempt(readings=readings)
