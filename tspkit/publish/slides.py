"""The course as reveal.js decks."""

import base64
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbconvert.filters import markdown2html_mistune, strip_ansi
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from tspkit.board.page import page_board
from tspkit.board.watch import watch_of
from tspkit.core.errors import InputError
from tspkit.publish.lessons import COURSE, Lesson, read_lessons, saved_board, slide_type, tagged
from tspkit.publish.site import Site
from tspkit.views.picture import put_together, saved_pieces
from tspkit.views.svg import tag

DECK = ("reveal.css", "deck.css", "deck.js", "mathjax.js", "reveal.js", "notes.js")
COLOURS = f"<style>{HtmlFormatter(style='xcode').get_style_defs('.highlight')}</style>"


@dataclass
class Slide:
    shown: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    look: str = ""
    given_minutes: float | None = None

    @property
    def minutes(self) -> float:
        """A guess: a minute, half of one for each click, and more for the notes' words."""
        clicks = sum(part.count('class="fragment') for part in self.shown)
        words = len(re.sub("<[^>]*>", "", " ".join(self.notes)).split())
        return self.given_minutes or 1 + clicks / 2 + round(min(words, 240) / 60) / 2


def slides(notebooks: Path, report: Callable[[str], object]) -> Site:
    """A course keeps its decks in slides/. In any other folder, the notebooks are the decks."""
    has_decks = any((notebooks / "slides").glob("*.ipynb"))
    lessons = read_lessons(notebooks / "slides" if has_decks else notebooks)
    site, items = Site(), []
    for k, lesson in enumerate(lessons, start=1):
        report(f"{k} of {len(lessons)}: {lesson.name}")
        deck = _deck(lesson, site)
        body = f'<div class="reveal"><div class="slides">{_sections(deck)}</div></div>'
        site.page(f"{lesson.name}.html", lesson.title, COLOURS + body, *DECK)
        page, minutes = quote(f"{lesson.name}.html"), sum(slide.minutes for slide in deck)
        facts = f'{len(deck)} slides, about {minutes:.0f} minutes · <a href="{page}?print-pdf">print</a>'
        link = tag("a", escape(lesson.title), href=page)
        items.append(tag("li", link, " ", tag("span", facts, class_="aside")))
    keys = "Arrow keys or a clicker go on, S opens the speaker notes, and Esc shows all the slides."
    body = f"<main><h1>{COURSE}</h1><p>{keys}</p><ul>{''.join(items)}</ul></main>"
    site.page("index.html", COURSE, body, "page.css")
    return site


def _deck(lesson: Lesson, site: Site) -> list[Slide]:
    """Sub-slides follow their slide in one line, so that one key goes through everything."""
    deck: list[Slide] = []
    for cell in lesson.cells:
        if (kind := slide_type(cell)) == "skip":
            continue
        if kind in ("slide", "subslide") or not deck:
            look = "card" if tagged(cell, "summary-card") else ""
            deck.append(
                Slide(look=look, given_minutes=cell.metadata.get("tspkit", {}).get("minutes"))
            )
        try:
            html = _cell(cell, site, in_notes=kind == "notes")
        except InputError as error:
            raise InputError(f"{lesson.name}.ipynb, slide {len(deck)}: {error}") from None
        if kind == "notes":
            deck[-1].notes.append(html)
        else:
            deck[-1].shown.append(
                f'<div class="fragment answer">{html}</div>' if kind == "fragment" else html
            )
    if deck and deck[0].shown and deck[0].shown[0].startswith('<div class="prose"><h1'):
        deck[0].look = "title"
        own = 'class="figure"' in "".join(deck[0].shown)
        picture = "" if own else _emblem("".join(x for slide in deck for x in slide.shown))
        deck[0].shown = [f'<p class="course">{COURSE}</p>', *deck[0].shown, picture]
    return deck


def _emblem(markup: str) -> str:
    """For the title slide: an early figure, which gives nothing away, and the narrowest of those."""
    figures = re.findall(r'(<div class="figure">.*?width="(\d+)" height="\d+"></div>)', markup)
    return str(min(figures[:4], key=lambda each: int(each[1]))[0]) if figures else ""


def _sections(deck: list[Slide]) -> str:
    sections, clock, total = [], 0.0, sum(slide.minutes for slide in deck)
    for slide in deck:
        timing = f"<p><b>About {slide.minutes:g} min, from minute {clock:g} of {total:g}.</b></p>"
        sheet = tag("div", *slide.shown, class_=f"sheet {slide.look}".strip())
        notes = tag("aside", timing, *slide.notes, class_="notes")
        sections.append(tag("section", sheet, notes, data_timing=round(60 * slide.minutes)))
        clock += slide.minutes
    return "\n".join(sections)


def _cell(cell: Any, site: Site, *, in_notes: bool) -> str:
    if cell.cell_type == "markdown":
        html = re.sub(r'<a class="anchor-link".*?</a>', "", markdown2html_mistune(cell.source))
        # The manual is not in a deck.
        html = re.sub(r'<a href="\.\./[^"]*">(.*?)</a>', r"\1", html)
        return tag("div", re.sub(r'href="([\w-]+)\.ipynb', r'href="\1.html', html), class_="prose")
    if cell.cell_type != "code":
        return ""
    code = (
        "" if tagged(cell, "hide-input") else highlight(cell.source, PythonLexer(), HtmlFormatter())
    )
    return code + "".join(_output(output, cell, site, in_notes=in_notes) for output in cell.outputs)


def _output(output: Any, cell: Any, site: Site, *, in_notes: bool) -> str:
    data, metadata = output.get("data", {}), output.get("metadata", {})
    text = output.get("text") or data.get("text/plain") or output.get("evalue", "")
    state = None if in_notes else saved_board(output)
    if state:
        watch = watch_of(state)
        named = cell.metadata.get("tspkit", {}).get("steps", ())
        stops = watch.stops(watch.index_of(state.step), named)
        return page_board(watch, stops[0], circle=state.circle, stops=stops)
    if pieces := saved_pieces(metadata):
        return tag("div", site.drawing(put_together(pieces)), class_="figure")
    if "image/png" in data:
        width = metadata.get("image/png", {}).get("width")
        return tag(
            "div", site.png(base64.b64decode(data["image/png"]), text, width), class_="figure"
        )
    if "text/html" in data:
        return tag("div", data["text/html"], class_="output")
    if "text/markdown" in data:
        return tag("div", markdown2html_mistune(data["text/markdown"]), class_="prose")
    return tag("div", tag("pre", escape(strip_ansi(text))), class_="output") if text else ""
