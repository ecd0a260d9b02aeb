"""Markup, written so that a reader's text stays text."""

from functools import lru_cache
from html import escape

from tspkit.core.text import is_shown
from tspkit.views.room import legible


def tag(name: str, *content: str, **attributes: object) -> str:
    """An element. `content` must be markup already.

    In an attribute's name, _ stands for -. An attribute that is None or False is left out.
    """
    pairs = [
        _attribute(key, value)
        for key, value in attributes.items()
        if value is not None and value is not False
    ]
    opening = f"<{name}{''.join(pairs)}>"
    return opening if name in ("input", "img") else f"{opening}{''.join(content)}</{name}>"


@lru_cache(maxsize=8192, typed=True)
def _attribute(key: str, value: object) -> str:
    if value is True:
        text = "true"
    elif isinstance(value, float):
        text = f"{value:.1f}".removesuffix(".0")
    else:
        text = plain(str(value))
    name = key.rstrip("_").replace("_", "-")
    return f' {name}="{text}"'


def plain(words: str) -> str:
    """Text as markup: escaped, and with � for each control character, which XML would refuse."""
    if not words.isprintable():
        words = "".join(c if is_shown(c) or c in "\t\n" else "�" for c in words)
    return escape(words)


def classes(*names: str | None) -> str:
    """The value of a class attribute, from those of the names that are not empty."""
    return " ".join(name for name in names if name)


def label(x: float, y: float, words: str, look: str | None = None, size: int = 13) -> str:
    """Text that is centred on a point, unless its `look` says "start" or "end"."""
    if not words:
        return ""
    size = legible(size)
    return tag("text", plain(words), x=x, y=y + 0.35 * size, class_=look, font_size=size)


def rect(x: float, y: float, width: float, height: float, look: str, rx: int | None = None) -> str:
    return tag("rect", x=x or None, y=y or None, width=width, height=height, rx=rx, class_=look)


def shifted(x: float, y: float, *content: str, **attributes: object) -> str:
    return tag("g", *content, transform=f"translate({x:.1f} {y:.1f})", **attributes)
