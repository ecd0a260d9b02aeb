"""Upload a file or paste a table, and see how it was read."""

import base64
import warnings
from typing import Any

import numpy as np

from tspkit.api.routes import best_route
from tspkit.board.controls import menu
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.steps import Tableau
from tspkit.core.table import Table
from tspkit.core.text import plural
from tspkit.files.load import parse, parse_table
from tspkit.files.options import CHOICES
from tspkit.views.picture import Picture, captioned
from tspkit.views.sentences import alert, say
from tspkit.views.steps import draw
from tspkit.views.svg import tag
from tspkit.views.tableau_text import MOST_ROWS
from tspkit.views.tables import cost_table

SECONDS = 10.0
SHOWN = 8
MOST_BYTES = 100_000_000  # Of an upload. tspkit.load takes larger files.
TYPED = {  # The options that are typed, each with an example.
    "no_road": "-1",
    "columns": "a, b, km",
    "sheet": "Sheet1",
    "key": "durations",
    "encoding": "cp1250",
}


class Loader:
    """`problem` is what was last read, or None if that failed. `text` fills the box at the start."""

    view: Any

    def __init__(self, text: str = "") -> None:
        super().__init__()  # A host may be next in line.
        self.problem: Any = None  # A Problem or, if the reader has said that it is one, a Table.
        self._of_jobs = False
        self._first_text = text
        self._content: str | bytes = text
        self._name = ""  # Of the file, if it was one.
        self._arriving: list[bytes] = []
        self._options: dict[str, Any] = {}
        self._serial = 0
        self._read()

    def act(self, act: str, value: Any = None, cell: object = None) -> None:
        """Do what the reader asked for. web/loader.js sends these actions."""
        if act == "piece":
            self._take_piece(**value)
        elif act == "solve":
            self._show(answer=self._best_tour())
        elif act == "of jobs":
            self._of_jobs = bool(value)
            self._read()
        elif act.startswith("option "):
            self._set_option(act.removeprefix("option "), value)

    def _take_piece(self, name: str, start: int, size: int, data: str) -> None:
        """Jupyter drops a message of over 10 MB, so a file or a text arrives in pieces of base64."""
        if size > MOST_BYTES:
            self.problem, self._content = None, ""
            fault = (
                f"{name or 'The text'} has {size:,} bytes, and the limit here is {MOST_BYTES:,}."
            )
            self._reading = alert(f"{fault} Open it with tspkit.load.")
            self._show()
            return
        if start == 0:
            self._arriving = []
        self._arriving.append(base64.b64decode(data))
        if sum(map(len, self._arriving)) < size:
            return
        if name != self._name:  # What settled one file would misread the next.
            self._options = {}
        content, self._arriving = b"".join(self._arriving), []
        self._name = name
        self._content = content if name else content.decode(errors="replace")
        self._read()

    def _set_option(self, name: str, value: str) -> None:
        self._options.pop(name, None)
        if name in CHOICES and int(value) > 0:  # The menu's first choice is "auto".
            self._options[name] = CHOICES[name][int(value) - 1]
        elif name == "columns" and value:
            self._options[name] = [heading.strip() for heading in value.split(",")]
        elif name in TYPED and value:
            means_false = name == "no_road" and value.lower() == "false"
            self._options[name] = False if means_false else value
        self._read()

    def _read(self) -> None:
        self.problem = None
        self._reading = say("Upload a file, or paste a table and press Read the text.")
        if self._content or self._name:
            try:
                with warnings.catch_warnings(record=True, action="always") as doubts:
                    self.problem = self._parsed()
            except InputError as error:
                self._reading = alert(str(error))
            else:
                self._reading = "".join(alert(str(doubt.message)) for doubt in doubts or ())
                self._reading += _described(self.problem, self._options)
        self._show()

    def _parsed(self) -> Problem | Table:
        if self._of_jobs:
            return parse_table(self._content, self._name, **self._options)
        return parse(self._content, self._name, **self._options)

    def _best_tour(self) -> str:
        if not isinstance(self.problem, Problem):
            return ""
        try:
            route = best_route(self.problem, time_limit=SECONDS, progress=False)
        except (InputError, InfeasibleError) as error:
            return alert(str(error))
        return "".join(map(say, repr(route).splitlines()))

    def _show(self, answer: str = "") -> None:
        self._serial += 1  # So that the same answer is sent again when it is asked for again.
        self.view = {
            "serial": self._serial,
            "loader": True,
            "text": self._first_text,
            "mostBytes": MOST_BYTES,
            "reading": self._reading,
            "answer": answer,
            "options": "".join(map(self._control, [*CHOICES, *TYPED])),
            "canSolve": isinstance(self.problem, Problem),
        }

    def _control(self, name: str) -> str:
        value = self._options.get(name, "")
        if name in CHOICES:
            choices = ["auto", *map(_in_words, CHOICES[name])]
            control = menu(name, f"option {name}", choices, _in_words(value) or "auto")
        else:
            text = ", ".join(value) if isinstance(value, list) else str(value)
            control = tag(
                "input", value=text, placeholder=TYPED[name], size=9, data_act=f"option {name}"
            )
        return tag("label", name, control)

    def picture(self) -> Picture:
        words = "Upload a file here, or paste a table."
        if self.problem is None:
            return captioned(draw(Tableau(np.full((3, 3), None))), words)
        show = "tableau" if self.problem.n <= MOST_ROWS else "graph"
        return captioned(draw(self.problem, show=show), f"{words} {_summary(self.problem)}")

    def recipe(self) -> dict[str, Any]:
        return {"kind": "Loader", "text": self._first_text}


def _in_words(choice: object) -> str:
    return {"\t": "tab", " ": "space"}.get(str(choice), str(choice))


def _summary(problem: Problem | Table) -> str:
    if isinstance(problem, Table):
        rows, columns = problem.costs.shape
        forbidden = int(np.isinf(problem.costs).sum())
        return (
            f"{problem.name or 'The text'} has {plural(rows, 'row')} and {plural(columns, 'column')}, "
            f"with {plural(forbidden, 'forbidden pair')}. Is that what you meant?"
        )
    forbidden = int(np.isinf(problem.costs).sum()) - problem.n
    return (
        f"{problem.name or 'The text'} has {problem.n:,} {'cities' if problem.n > 1 else 'city'}, "
        f"{'symmetric' if problem.symmetric else 'asymmetric'}, with "
        f"{plural(forbidden, 'forbidden arc')}. Is that what you meant?"
    )


def _described(problem: Problem | Table, options: dict[str, Any]) -> str:
    markup = say(problem.reading) + say(_summary(problem))
    if options:
        given = ", ".join(f"{name}={value!r}" for name, value in options.items())
        markup += say(f"In code, give {given}.")
    markup += cost_table(problem, SHOWN)
    if max(problem.costs.shape) > SHOWN:
        markup += say(f"The first {SHOWN} rows and columns are shown.")
    return markup
