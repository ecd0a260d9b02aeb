"""Paragraphs, for the board and for pages."""

from tspkit.core.steps import Step
from tspkit.views.svg import plain, tag


def sentence(step: Step) -> str:
    name = step.name if step.name.endswith("?") else f"{step.name}."
    return tag("p", tag("b", plain(name)), " ", plain(step.text))


def say(words: str, look: str | None = None) -> str:
    return tag("p", plain(words), class_=look) if words else ""


def alert(words: str) -> str:
    return tag("p", "⚠ ", plain(words), class_="tb-alert") if words else ""
