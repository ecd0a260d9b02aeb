"""Numbers, arcs and routes as people write them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any


def number(value: Any) -> str:
    """33.0 as 33, a forbidden arc as ∞, and a fraction to six figures or the nearest cent."""
    value = float(value)
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value.is_integer():
        return str(int(value))
    return f"{value:.6g}" if abs(value) < 10_000 else f"{value:.2f}"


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
