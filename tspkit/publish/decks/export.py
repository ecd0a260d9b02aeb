"""A page for each deck, and a list of them."""

from collections.abc import Callable
from html import escape
from pathlib import Path
from urllib.parse import quote

from pygments.formatters import HtmlFormatter

from tspkit.publish.decks.slide import Slide
from tspkit.publish.decks.slides_of import slides_of
from tspkit.publish.lessons import COURSE, read_lessons
from tspkit.publish.live.pages import made_live
from tspkit.publish.site import Site
from tspkit.views.room import in_a_room
from tspkit.views.svg import tag

DECK = ("reveal.css", "deck.css", "deck.js", "mathjax.js", "reveal.js", "notes.js")
COLOURS = f"<style>{HtmlFormatter(style='xcode').get_style_defs('.highlight')}</style>"
KEYS = "Arrow keys or a clicker go on, S opens the speaker notes, and Esc shows all the slides."


def slides(notebooks: Path, report: Callable[[str], object], *, with_python: bool = True) -> Site:
    """A course keeps its decks in slides/. In any other folder, the notebooks are the decks."""
    has_decks = any((notebooks / "slides").glob("*.ipynb"))
    lessons = read_lessons(notebooks / "slides" if has_decks else notebooks)
    site, items = Site(), []
    live = made_live(site, report) if with_python else None
    head = live.head("deck.js") if live else ""
    for k, lesson in enumerate(lessons, start=1):
        report(f"{k} of {len(lessons)}: {lesson.name}")
        with in_a_room():
            deck = slides_of(lesson, site, others={each.name for each in lessons})
        body = tag("div", tag("div", _sections(deck), class_="slides"), class_="reveal")
        site.page(f"{lesson.name}.html", lesson.title, COLOURS + body, *DECK, head=head)
        items.append(_listed(deck, quote(f"{lesson.name}.html"), lesson.title))
    body = tag("main", tag("h1", COURSE), tag("p", KEYS), tag("ul", *items))
    site.page("index.html", COURSE, body, "page.css")
    if live:
        live.list_the_files()
    return site


def _listed(deck: list[Slide], page: str, title: str) -> str:
    """Make a deck's item in the list of decks: its link, its length, and a link for printing."""
    minutes = sum(slide.minutes for slide in deck)
    needed = sum(slide.minutes for slide in _needed(deck))
    facts = f"{len(deck)} slides, about {minutes:.0f} minutes"
    if needed < minutes:
        facts += f", or {needed:.0f} without those that may be skipped"
    printing = tag("a", "print", href=f"{page}?print-pdf")
    aside = tag("span", facts, " · ", printing, class_="aside")
    return tag("li", tag("a", escape(title), href=page), " ", aside)


def _needed(deck: list[Slide]) -> list[Slide]:
    return [slide for slide in deck if not slide.may_be_skipped]


def _sections(deck: list[Slide]) -> str:
    """Write each slide as a section, whose notes say at which minute it should begin.

    That clock leaves out the slides that may be skipped.
    """
    total = sum(slide.minutes for slide in _needed(deck))
    clock = 0.0
    sections = []
    for slide in deck:
        if slide.may_be_skipped:
            timing = f"About {slide.minutes:g} min. Skip this slide if time is short."
        else:
            timing = f"About {slide.minutes:g} min, from minute {clock:g} of {total:g}."
            clock += slide.minutes
        sheet = tag("div", *slide.shown, class_=f"sheet {slide.look}".strip())
        notes = tag("aside", tag("p", tag("b", timing)), *slide.notes, class_="notes")
        sections.append(tag("section", sheet, notes, data_timing=round(60 * slide.minutes)))
    return "\n".join(sections)
