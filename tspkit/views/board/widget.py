"""The board as a widget: it takes the reader's actions, and sends back what to show."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import anywidget
import traitlets

from tspkit.api.table import ASSIGNMENT_METHODS, METHODS
from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.run import Run
from tspkit.core.steps import Step
from tspkit.core.table import Table
from tspkit.drills import DRILLS
from tspkit.drills.moves import Asking, token
from tspkit.drills.tours import any_tour
from tspkit.views.board.city_edits import CityEdits
from tspkit.views.board.controls import button, checkbox, menu
from tspkit.views.board.editing import Editing
from tspkit.views.board.edits import Edits, same_names
from tspkit.views.board.page import CSS, LIVE_DECK, SCRIPT
from tspkit.views.board.panes import MOST_CITIES
from tspkit.views.board.table_edits import TableEdits
from tspkit.views.board.turn import Turn
from tspkit.views.board.watch import Watch
from tspkit.views.picture import Picture
from tspkit.views.sentences import alert, say
from tspkit.views.steps import still
from tspkit.views.still import Still
from tspkit.views.summaries import outcome
from tspkit.views.svg import tag

MODES = {"watch": "Watch", "edit": "Edit costs", "turn": "Your turn"}
PENCIL_CITIES = 12  # Past this, the reader's turn is to build a tour.
AHEAD = 30  # Frames that are sent either way of the one on show, so that stepping never waits.


class Board(Still, anywidget.AnyWidget):
    """`examples` make the problems on its menu, by name; the first is on show. Each keeps its edits."""

    _esm, _css = SCRIPT, CSS + LIVE_DECK
    view = traitlets.Dict().tag(sync=True)
    ahead = traitlets.Dict().tag(sync=True)
    modes, methods = tuple(MODES), tuple(METHODS)

    def __init__(
        self, examples: Mapping[str, Callable[[], Any]], method: str, mode: str, **options: Any
    ) -> None:
        if not isinstance(method, str) or method not in self.methods:
            raise InputError(f"Unknown method {method!r}. Choose from {', '.join(self.methods)}.")
        super().__init__()
        self.examples, self.example = examples, next(iter(examples))
        self.method, self.mode, self.index = method, mode, 0
        self.circle, self.editing = False, Editing()
        self._options = {(self.example, method): options}
        self._edits: dict[str, Edits] = {}
        ties = options.pop("ties", [])
        self._tied = self._run, ties
        self._serial, self._seen = 0, False  # No frames are sent ahead until a browser has called.
        self._solved: tuple[object, Watch] | None = None
        self._begun: tuple[object, Turn] | None = None
        self.on_msg(lambda _, message, __: self.act(**message))

    @property
    def edits(self) -> Edits:
        if self.example not in self._edits:
            given = self.examples[self.example]()
            self._edits[self.example] = (
                TableEdits(given) if isinstance(given, Table) else CityEdits(given)
            )
        return self._edits[self.example]

    @property
    def problem(self) -> Any:
        """A Problem, or a Table."""
        return self.edits.problem

    @property
    def size(self) -> int:
        return max(self.problem.costs.shape)

    @property
    def options(self) -> dict[str, Any]:
        """Those that name rows or arcs lapse while the cities are not the first ones."""
        options = self._options.setdefault((self.example, self.method), {})
        if same_names(self.problem, self.edits.original):
            return dict(options)
        return {k: v for k, v in options.items() if isinstance(v, str | bool)}

    @property
    def readings(self) -> dict[str, tuple[object, ...]]:
        methods = ASSIGNMENT_METHODS if isinstance(self.problem, Table) else METHODS
        return methods[self.method].readings

    @property
    def _run(self) -> object:
        return self.problem, self.method, repr(self.options)

    @property
    def ties(self) -> list[int]:
        """The reader's choices, which hold for one run only."""
        return self._tied[1] if self._tied[0] == self._run else []

    @property
    def watch(self) -> Watch:
        """The run on show. After a change it stays at the same step, or on the result."""
        if not self._solved or self._solved[0] != (self._run, self.ties):
            ended = self._solved and 0 < self.index == len(self._solved[1].steps) - 1
            watch = Watch(self.problem, self.method, ties=self.ties, **self.options)
            self.index = len(watch.steps) - 1 if ended else min(self.index, len(watch.steps) - 1)
            self._solved = (self._run, self.ties), watch
        return self._solved[1]

    @property
    def answer(self) -> Result | Assignment | None:
        return self.watch.answer

    @property
    def steps(self) -> list[Step]:
        return self.watch.steps

    @property
    def step(self) -> Step:
        return self.watch.steps[self.index]

    @property
    def turn(self) -> Turn:
        """The reader's moves are kept for as long as the problem and the step stay as they were."""
        key = self._run, self.ties, self.index and self.step
        if not self._begun or self._begun[0] != key:
            maximize = self.options.get("maximize", False)
            turn = Turn(self.problem, self.drill(self.index), maximize)
            if self.index and not turn.move:
                turn = Turn(self.problem, self.drill(0), maximize)
                turn.said = "No move is left after that step, so here is the start."
            elif self.drill(0) is any_tour and self.methods[1:]:
                why = f"past {PENCIL_CITIES} cities" if self.method in DRILLS else "at all"
                turn.said = f"{self.method} is not worked by hand {why}, so try to match its tour."
            self._begun = key, turn
        return self._begun[1]

    def drill(self, index: int) -> Callable[[Run], Asking[str]]:
        if (
            self.method not in DRILLS
            or self.size > PENCIL_CITIES
            and isinstance(self.problem, Problem)
        ):
            return any_tour
        seen = self.steps[: index + 1] if index else []
        readings = {name: value for name, value in self.options.items() if name != "maximize"}
        return partial(DRILLS[self.method].ask, seen=seen, **readings)

    def go(self, index: int) -> None:
        """Watch a step, by its position; -1 is the result."""
        count = len(self.steps)
        self.mode, self.index = "watch", max(0, min(index + count * (index < 0), count - 1))
        self.refresh()

    def act(self, act: str, value: Any = None, cell: list[int] | None = None) -> None:
        """Do what the reader asked for. `cell` is where the cursor was."""
        self._seen = True
        if act == "shown":
            return self._send_ahead() if self.mode == "watch" else None
        if act == "went":  # The browser steps by itself, and may want more frames than it holds.
            self.index = min(value[0], len(self.steps) - 1)
            if value[1] and self.mode == "watch":
                self._send_ahead(held=value[2:])
            return
        m, n = self.problem.costs.shape
        here = (cell[0], cell[1]) if cell and 0 <= cell[0] < m and 0 <= cell[1] < n else None
        try:
            said, note = self.perform(act, value, here), None
        except InputError as error:
            said, note = None, {"at": token(here) if here else "", "text": str(error)}
        self.refresh(said or "", note)

    def refresh(self, said: str = "", note: dict[str, str] | None = None) -> None:
        self._serial += 1
        view: dict[str, Any] = {"serial": self._serial, "mode": self.mode, "bar": self._bar()}
        view["realDiagonal"] = real = self.edits.real_diagonal
        editable = 2 - real <= self.size <= MOST_CITIES
        view["shape"] = list(self.problem.costs.shape) if editable else None
        if self.mode == "watch":
            watch = self.watch
            view |= watch.timeline(self.index) | {"frame": watch.frame(self.index, self.circle)}
            view["stops"] = self.stops()
        elif self.mode == "turn":
            view["frame"] = self.turn.frame(self.circle, self.turn_tools())
        else:
            words, side = self.findings()
            words = say(said, "tb-said") + words
            view["frame"] = self.editing.frame(self.edits, self.steps[-1], words, side, self.circle)
        view["frame"]["note"] = note or view["frame"].get("note")
        self.view = view
        if self.mode == "watch" and self._seen:
            self._send_ahead()

    def _send_ahead(self, held: Iterable[int] = ()) -> None:
        near = range(max(0, self.index - AHEAD), min(len(self.steps), self.index + AHEAD + 1))
        wanted = {*near, 0, len(self.steps) - 1}.difference(held)
        self.ahead = {
            "serial": self._serial,
            "sent": self.ahead.get("sent", 0) + 1,  # So that even the same frames are sent again.
            "frames": {str(k): self.watch.frame(k, self.circle) for k in wanted},
        }

    def findings(self) -> tuple[str, str]:
        """What follows from the costs: the words above them, and any markup in place of what-if."""
        watch = self.watch
        said = f"{self.method} gives {outcome(watch.answer)}." if watch.answer else ""
        if isinstance(watch.answer, Result) and watch.answer.tour and self.problem.n <= 12:
            said = f"{said[:-1]}: {watch.answer.route}."
        return alert(watch.trouble) + say(said) + say(watch.truth, "tb-truth"), ""

    def stops(self) -> list[int]:
        """The steps that a presenter's clicker goes through."""
        return []

    def turn_tools(self) -> str:
        return ""

    def _bar(self) -> str:
        parts = [menu("Example", "example", self.examples, self.example)] * (len(self.examples) > 1)
        parts += [menu("Method", "method", self.methods, self.method)] * (len(self.methods) > 1)
        options = []
        for name, values in self.readings.items():
            words, chosen = name.replace("_", " ").capitalize(), self.options.get(name, values[0])
            options.append(tag("label", words, menu(words, f"read {name}", values, chosen)))
        if isinstance(self.problem, Table):
            parts.append(checkbox("Maximise", "maximize", self.options.get("maximize", False)))
        else:
            options.append(checkbox("One fixed circle", "circle", self.circle))
        parts.append(
            tag("details", tag("summary", "Options"), tag("div", *options)) * bool(options)
        )
        no_turn = isinstance(self.problem, Table) and self.size > MOST_CITIES
        modes = (
            button(
                MODES[x],
                "mode",
                x,
                aria_pressed=str(x == self.mode).lower(),
                disabled=no_turn and x == "turn",
            )
            for x in self.modes
        )
        return "".join([*parts, tag("span", *modes, class_="tb-modes") * (len(self.modes) > 1)])

    def picture(self) -> Picture:
        step = (
            self.turn.shown()
            if self.mode == "turn"
            else self.steps[-1]
            if self.mode == "edit"
            else self.step
        )
        return still(step, self.title())

    def title(self) -> str:
        raise NotImplementedError

    def perform(self, act: str, value: Any, cell: Arc | None) -> str | None:
        """Returns any sentence on what was done."""
        match act:
            case "mode":
                self.mode = value
            case "example":
                self.example, self.index = list(self.examples)[int(value)], 0
            case "method":
                self.method, self.index = self.methods[int(value)], 0
            case "circle":
                self.circle = value
            case "maximize":  # It belongs to the table, whatever the method.
                for method in self.methods:
                    self._options.setdefault((self.example, method), {})[act] = value
            case _ if act.startswith("read "):
                chosen = self._options.setdefault((self.example, self.method), {})
                chosen[act[5:]] = self.readings[act[5:]][int(value)]
            case _ if self.mode == "turn":
                self.turn.perform(act, value)
            case _ if self.mode == "edit":
                return self.editing.perform(self.edits, act, value, cell)
            case "pick" if ties := self.watch.retied(self.index, value):
                self._tied = self._run, ties
        return None
