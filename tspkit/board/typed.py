"""The keypad, and the numbers that the reader types as an answer."""

import math
import re
from fractions import Fraction
from typing import Any

from tspkit.board.controls import button
from tspkit.core.errors import InputError, Wrong, need
from tspkit.files.numerals import forbids, typed_number
from tspkit.views.sentences import say
from tspkit.views.svg import tag

ADVICE = "Type a number such as 3, 2.5 or 5/2."
KEYS = [
    *(button(key, "key", key) for key in "789/456.123−0"),
    button("space", "key", " "),
    button("⌫", "key", "⌫", aria_label="Rub out"),
    button("Check", "done", class_="tb-main", data_field=True),
]
FIELD = tag(
    "input", aria_label="Your answer", class_="tb-field", data_enter="done", autocomplete="off"
)
KEYPAD = say("Your answer", "tb-caption") + FIELD + tag("div", *KEYS, class_="tb-keys")


def typed_numbers(text: str, count: int) -> list[Any]:
    """Exact fractions, or inf. Where one number is wanted, a comma is its decimal mark."""
    text = re.sub(r"\s*/\s*", "/", text.strip())
    need(text, f"There is no answer yet. {ADVICE}")
    if count == 1:
        return [_number(text)]
    words = [word.strip(",") for word in re.split(r"[\s;]+", text) if word.strip(",")]
    if len(words) == 1:  # With no spaces, as in "1,0,2", the commas must part the numbers.
        words = words[0].split(",")
    return [_number(word) for word in words]


def _number(word: str) -> Any:
    not_a_number = f"{word[:40]!r} is not a number. {ADVICE}"
    if forbids(word):
        need(word.lower().strip("+") in ("∞", "inf", "infinity"), not_a_number)
        return math.inf
    # Whole numbers and fractions are read digit for digit, as a float could not hold them all.
    if re.fullmatch(r"[-+−]?[0-9]{1,80}(/[0-9]{1,80})?", word):
        above, _, below = word.replace("−", "-").partition("/")
        need(int(below or 1) != 0, "A fraction cannot have 0 below the line.")
        return Fraction(int(above), int(below or 1))
    try:
        return Fraction(repr(typed_number(word)))
    except InputError as error:
        raise Wrong(not_a_number if "not a number" in str(error) else str(error)) from None
