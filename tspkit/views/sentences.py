"""Paragraphs, for the board and for pages."""

from tspkit.core.steps import Step
from tspkit.views.svg import plain, tag


def sentence(step: Step) -> str:
    return tag(
        "p", tag("b", plain(step.name), "." * (step.name[-1:] != "?")), " ", plain(step.text)
    )


def say(words: str, look: str | None = None) -> str:
    return tag("p", plain(words), class_=look) * bool(words)


def alert(words: str) -> str:
    return tag("p", "⚠ ", plain(words), class_="tb-alert") * bool(words)
