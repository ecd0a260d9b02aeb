"""Upload a file or paste a table, and see how it was read."""

import warnings
from typing import Any

import ipywidgets as widgets
import numpy as np

from tspkit.api.routes import best_route
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.steps import Tableau
from tspkit.core.text import plural
from tspkit.files.load import parse
from tspkit.files.options import CHOICES
from tspkit.views.picture import Picture, captioned
from tspkit.views.sentences import alert, say
from tspkit.views.steps import draw
from tspkit.views.still import Still
from tspkit.views.tableau import MOST_ROWS
from tspkit.views.tables import NO_MATHS, cost_table

SECONDS = 10.0
SHOWN = 8
STYLE = """<style>
.tspkit :is(p, .widget-html-content) { margin: 0 0 6px; line-height: 1.4 }
.tspkit .tb-alert { padding-left: 8px; border-left: 4px solid #D55E00 }
</style>"""
TYPED = {
    "no_road": "-1",
    "columns": "a, b, km",
    "sheet": "Sheet1",
    "key": "durations",
    "encoding": "cp1250",
}


class Loader(Still, widgets.VBox):
    """`problem` is what was last read, or None if that failed. `text` fills the box at the start."""

    def __init__(self, text: str = "") -> None:
        self.problem: Problem | None = None
        self._source: tuple[str | bytes, str] = (text, "")
        self._busy = False
        self.upload = widgets.FileUpload(description="Upload a file", layout={"width": "auto"})
        self.box = widgets.Textarea(
            text, placeholder="Or paste a table here", layout={"width": "440px", "height": "190px"}
        )
        self.box.continuous_update = False
        self.read_button = widgets.Button(description="Read the text")
        self.solve_button = widgets.Button(description="Find the best tour")
        look: Any = {"style": {"description_width": "auto"}, "layout": {"width": "auto"}}
        self.options = {
            name: widgets.Dropdown(description=name, options=[("auto", ""), *_named(x)], **look)
            for name, x in CHOICES.items()
        }
        look |= {"continuous_update": False, "layout": {"width": "150px"}}
        for name, example in TYPED.items():
            self.options[name] = widgets.Text(description=name, placeholder=example, **look)
        # nbval cannot compare an Output widget that prints.
        self.message, self.view, self.answer = widgets.HTML(), widgets.HTML(), widgets.HTML()
        settle = widgets.Accordion([_row(*self.options.values())], titles=["Options for reading"])
        reading = widgets.VBox([self.message, self.view], layout={"flex": "1 1 300px"})
        rows = _row(self.upload, self.read_button, self.solve_button), _row(self.box, reading)
        style = widgets.HTML(STYLE, layout={"display": "none"})
        super().__init__([*rows, self.answer, settle, style])
        self.add_class("tspkit")
        self.read_button.on_click(lambda _: self._paste())
        self.solve_button.on_click(lambda _: self._solve())
        self.upload.observe(lambda _: self._uploaded(), "value")
        self.box.observe(lambda _: self._paste(), "value")
        for option in self.options.values():
            option.observe(lambda _: self._read(), "value")
        self._read()

    def _paste(self) -> None:
        self._take(self.box.value, "")

    def _uploaded(self) -> None:
        if self.upload.value:
            file = self.upload.value[-1]
            self._take(bytes(file["content"]), file["name"])

    def _take(self, content: str | bytes, name: str) -> None:
        if name != self._source[1]:  # What settled one file would misread the next.
            self._busy = True
            for option in self.options.values():
                option.value = ""
            self._busy = False
        self._source = (content, name)
        self._read()

    def _read(self) -> None:
        if self._busy:
            return
        options: dict[str, Any] = {
            name: o.value for name, o in self.options.items() if o.value != ""
        }
        if "columns" in options:
            options["columns"] = [heading.strip() for heading in options["columns"].split(",")]
        if options.get("no_road", "").lower() == "false":
            options["no_road"] = False
        self.problem, self.view.value, self.answer.value = None, "", ""
        markup = say("Upload a file, or paste a table and press Read the text.")
        if any(self._source):
            try:
                with warnings.catch_warnings(record=True, action="always") as doubts:
                    self.problem = parse(*self._source, **options)
            except InputError as error:
                markup = alert(str(error))
            else:
                markup = "".join(alert(str(doubt.message)) for doubt in doubts or ())
                markup += say(self.problem.reading) + say(_summary(self.problem))
                given = ", ".join(f"{name}={value!r}" for name, value in options.items())
                markup += say(given and f"In code, give {given}.")
                self.view.value = _corner(self.problem)
        self.message.value = f"<div {NO_MATHS}>{markup}</div>"
        self.solve_button.disabled = self.problem is None

    def _solve(self) -> None:
        if self.problem is None:
            return
        self.answer.value = say(f"Searching, for up to {SECONDS:g} seconds.")
        try:
            route = best_route(self.problem, time_limit=SECONDS, progress=False)
            markup = "".join(map(say, repr(route).splitlines()))
        except (InputError, InfeasibleError) as error:
            markup = alert(str(error))
        self.answer.value = f"<div {NO_MATHS}>{markup}</div>"

    def picture(self) -> Picture:
        words = "In JupyterLab, upload a file here or paste a table."
        if self.problem is None:
            return captioned(draw(Tableau(np.full((3, 3), None))), words)
        show = "tableau" if self.problem.n <= MOST_ROWS else "graph"
        return captioned(draw(self.problem, show=show), f"{words} {_summary(self.problem)}")


def _row(*parts: widgets.Widget) -> widgets.Box:
    layout = {"flex_flow": "row wrap", "align_items": "flex-start", "grid_gap": "2px 8px"}
    return widgets.Box(parts, layout=layout)


def _named(values: tuple[Any, ...]) -> list[tuple[str, Any]]:
    return [({"\t": "tab", " ": "space"}.get(value, str(value)), value) for value in values]


def _summary(problem: Problem) -> str:
    forbidden = int(np.isinf(problem.costs).sum()) - problem.n
    return (
        f"{problem.name or 'The text'} has {problem.n:,} {'cities' if problem.n > 1 else 'city'}, "
        f"{'symmetric' if problem.symmetric else 'asymmetric'}, with "
        f"{plural(forbidden, 'forbidden arc')}. Is that what you meant?"
    )


def _corner(problem: Problem) -> str:
    markup = cost_table(problem, SHOWN)
    markup = markup.replace('<table style="', '<table cellpadding="3" style="text-align:right;', 1)
    more = say(f"The first {SHOWN} cities are shown.") * (problem.n > SHOWN)
    return f"<div {NO_MATHS}>{markup}{more}</div>"
