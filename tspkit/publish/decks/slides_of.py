"""From a notebook's cells to slides. Whatever JupyterLab shows is kept, or is warned of by its slide."""

import re
from collections.abc import Collection
from html import escape
from pathlib import PurePosixPath
from typing import Any

from nbconvert.filters import markdown2html_mistune, strip_ansi
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from tspkit.board.page import page_board
from tspkit.board.state import State
from tspkit.board.watch import watch_of
from tspkit.core.errors import InputError
from tspkit.publish.decks.slide import Slide
from tspkit.publish.lessons import COURSE, Lesson, saved_board, slide_type, tagged
from tspkit.publish.materials import Materials, course_folder, with_attachments
from tspkit.publish.outputs import board_place, image_of, losses_of, with_json_as_text
from tspkit.publish.site import Site
from tspkit.views.picture import put_together, saved_pieces
from tspkit.views.svg import tag

FIGURE = re.compile(r'<div class="figure"><img [^>]*?width="(?P<width>\d+)"[^>]*></div>')


def slides_of(lesson: Lesson, site: Site, others: Collection[str]) -> list[Slide]:
    """`others` names all the decks of the export, which this one may link to."""
    deck = Deck(lesson, site, others)
    for cell in lesson.cells:
        if slide_type(cell) != "skip":
            deck.add(cell)
    for number, slide in enumerate(deck.slides, start=1):
        if slide.is_too_full:
            deck.warn("there is too much for one slide, so it will be shrunk. Split it.", number)
    if deck.slides and "".join(deck.slides[0].shown).startswith('<div class="prose"><h1'):
        _make_the_title_slide(deck.slides)
    return deck.slides


def _make_the_title_slide(slides: list[Slide]) -> None:
    """Add the course's name to the first slide, and a picture unless it has one of its own.

    The picture is the narrowest of the deck's first few, which give nothing away.
    """
    title = slides[0]
    whole_deck = "".join(part for slide in slides for part in slide.shown)
    early_figures = list(FIGURE.finditer(whole_deck))[:4]
    if early_figures and not FIGURE.search("".join(title.shown)):
        narrowest = min(early_figures, key=lambda figure: int(figure["width"]))
        title.shown.append(narrowest.group())
    title.shown.insert(0, tag("p", COURSE, class_="course"))
    title.look = "title"


class Deck:
    """It is given a notebook's cells in turn. Sub-slides become slides, so one key goes through all."""

    def __init__(self, lesson: Lesson, site: Site, others: Collection[str]) -> None:
        self.lesson, self.site, self.others = lesson, site, others
        self.slides: list[Slide] = []
        folder = lesson.path.parent
        self.materials = Materials(site, folder, course_folder(folder), self._page_for, self.warn)

    def warn(self, words: str, number: int = 0) -> None:
        self.site.warn(f"In {self.lesson.path.name}, slide {number or len(self.slides)}, {words}")

    def _page_for(self, file: str) -> str | None:
        path = PurePosixPath(file)
        return f"{path.stem}.html" if path.suffix == ".ipynb" and path.stem in self.others else None

    def add(self, cell: Any) -> None:
        kind = slide_type(cell)
        is_a_new_heading = (
            kind == "" and cell.cell_type == "markdown" and re.match(r"\s*##? ", cell.source)
        )
        if kind in ("slide", "subslide") or not self.slides:
            self._start_a_slide(cell)
        elif is_a_new_heading:
            self._start_a_slide(cell)
            self.warn(
                "a cell has a heading but no slide type. It starts a slide here. For the live deck "
                "too, set its type to Slide."
            )
        for loss in losses_of(cell):
            self.warn(loss)

        markup = self._markup_of(cell, in_notes=kind == "notes")
        if kind == "notes":
            self.slides[-1].notes.append(markup)
        elif kind == "fragment":
            self.slides[-1].shown.append(tag("div", markup, class_="fragment answer"))
        else:
            self.slides[-1].shown.append(markup)

    def _start_a_slide(self, cell: Any) -> None:
        slide = Slide(
            look="card" if tagged(cell, "summary-card") else "",
            given_minutes=cell.metadata.get("tspkit", {}).get("minutes"),
            may_be_skipped=tagged(cell, "optional"),
        )
        self.slides.append(slide)

    def _markup_of(self, cell: Any, *, in_notes: bool) -> str:
        if cell.cell_type == "markdown":
            return self._prose(with_attachments(cell, self.site))
        if cell.cell_type == "raw":
            return _as_text(cell.source)
        is_hidden = tagged(cell, "hide-input") or not cell.source.strip()
        code = "" if is_hidden else highlight(cell.source, PythonLexer(), HtmlFormatter())
        return code + "".join(self._output(each, cell, in_notes=in_notes) for each in cell.outputs)

    def _prose(self, markdown: str) -> str:
        markup = re.sub(r'<a class="anchor-link".*?</a>', "", markdown2html_mistune(markdown))
        return tag("div", self.materials.in_markup(markup), class_="prose")

    def _output(self, output: Any, cell: Any, *, in_notes: bool) -> str:
        """Show an output as a board that steps if it can be one, or else as a picture, or as words."""
        try:
            state = None if in_notes else saved_board(output)
            if state:
                return board_place(output, self._player(state, cell), _corner("What if?"))
        except InputError as error:
            self.warn(f"a board cannot be replayed, so it is a still picture. {error}")

        pieces = saved_pieces(output.get("metadata", {}))
        image = self.site.drawing(put_together(pieces)) if pieces else image_of(output, self.site)
        if image:
            figure = tag("div", image, class_="figure")
            is_a_board = "tspkit" in output.get("metadata", {}) and not in_notes
            return board_place(output, figure, _corner("Try it")) if is_a_board else figure
        return self._words_of(output)

    def _words_of(self, output: Any) -> str:
        """Show an output that has no picture, in the richest form that it offers."""
        data = with_json_as_text(output).get("data", {})
        if "text/html" in data:
            return tag("div", self.materials.in_markup(data["text/html"]), class_="output")
        if "text/markdown" in data:
            return self._prose(data["text/markdown"])
        if "text/latex" in data:
            return tag("div", escape(data["text/latex"]), class_="prose")
        if "ename" in output:
            return _as_text(f"{output['ename']}: {output['evalue']}")
        return _as_text(output.get("text") or data.get("text/plain", ""))

    def _player(self, state: State, cell: Any) -> str:
        """Replay a saved board. The cell's metadata may name the steps at which a click stops."""
        watch = watch_of(state)
        named = cell.metadata.get("tspkit", {}).get("steps", ())
        for name in named:
            if watch.position_of(name) is None:
                self.warn(
                    f"the cell's metadata names the step {name!r}, which this run lacks. It is left out."
                )
        stops = watch.stops(watch.index_of(state.step), named)
        return page_board(watch, stops[0], circle=state.circle, stops=stops)


def _corner(words: str) -> str:
    """The button that brings a board to life. It stays hidden on a page that has no Python."""
    note = tag("span", class_="live-note", role="status")
    return tag("div", note, tag("button", words, type="button", hidden=True), class_="what-if")


def _as_text(text: str) -> str:
    return tag("div", tag("pre", escape(strip_ansi(text))), class_="output") if text else ""
