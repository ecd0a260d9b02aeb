"""Numbers, arcs and routes as people write them."""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

PENCIL_DIGITS = 9  # A decimal with no more digits than this is always written in full.
JOINERS = "\u200c\u200d\u200e\u200f"  # Invisible, but part of the spelling of Persian and others.


def number(value: Any) -> str:
    """33.0 as 33, and a forbidden arc as ∞. A decimal that goes on and on is cut short.

    >>> [number(x) for x in (33.0, 0.1 + 0.2, 1234.567, 1 / 3, 100_000 / 3)]
    ['33', '0.3', '1234.567', '0.333333', '33333.33']
    """
    value = float(value)
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value.is_integer():
        return str(int(value))
    if in_full := _in_full(value):
        return in_full
    if abs(value) < 10_000:
        return f"{value:.6g}"  # Six figures leave at least two decimal places.
    return f"{value:.2f}"


def _in_full(value: float) -> str | None:
    """A short decimal with all its digits, ignoring the errors of floating point. Otherwise None."""
    text = f"{value:.{PENCIL_DIGITS}g}"
    return text if math.isclose(float(text), value, rel_tol=1e-13) else None


@lru_cache(maxsize=4096, typed=True)
def entry(value: Any, fractions: bool = False) -> str:
    """A value as a cell of a tableau shows it. There is room for only four figures of a long one.

    >>> entry(Fraction(11, 6), fractions=True), entry(Fraction(11, 6)), entry(123.45)
    ('11/6', '1.833', '123.45')
    """
    if isinstance(value, str):
        return value
    if value is None or math.isnan(value):
        return ""
    if fractions and isinstance(value, Fraction) and len(str(value)) <= 9:
        return str(value)
    value = float(value)
    if abs(value) >= 1000 or _in_full(value):
        return number(value)
    rounded = float(f"{value:.4g}")
    if rounded.is_integer():  # 1.00002 must not pass for a 1.
        rounded = float(f"{value:.{PENCIL_DIGITS}g}")
    return number(rounded)


def is_shown(letter: str) -> bool:
    """Whether a character is safe to show: it moves no cursor, and reorders no other text."""
    return letter.isprintable() or letter in JOINERS or unicodedata.category(letter) == "Zs"


def route(labels: Sequence[str], cities: Sequence[int]) -> str:
    """A closed round such as 1 → 3 → 2 → 1."""
    return " → ".join(labels[city] for city in [*cities, cities[0]])


def listing(items: Iterable[object]) -> str:
    """Items as in a sentence: a, b and c."""
    words = [str(item) for item in items]
    if len(words) <= 1:
        return "".join(words)
    return ", ".join(words[:-1]) + " and " + words[-1]


def few(items: Iterable[object], most: int, noun: str) -> str:
    """The items by name, or if there are more than `most`, by their count."""
    words = list(items)
    return listing(words) if len(words) <= most else plural(len(words), noun)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
