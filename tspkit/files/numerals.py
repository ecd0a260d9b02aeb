"""Numbers as people write them."""

import math
import re
from typing import Any

import numpy as np

from tspkit.core.costs import Matrix, largest_cost
from tspkit.core.errors import InputError
from tspkit.files.grid import Grid

DASHES = "-‐‑‒–—―−﹘﹣－⸺⸻─"
FORBIDDEN = {"x", "×", "m", "∞", "+∞", "inf", "+inf", "infinity", "none"}
# Fine on a diagonal. Elsewhere, `no_road` must name them.
BLANKS = {"nan", "na", "n/a", "null", "?"}
MINUS = str.maketrans(dict.fromkeys(DASHES, "-"))
DATE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}.*|\d+:\d\d.*|\d\d?[-/. ]+[A-Za-z]{3}")


def _pattern(point: str, comma: str) -> re.Pattern[str]:
    """A number with this decimal `point`, whose thousands may be parted by the `comma` or a gap."""
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{comma}'’ \xa0\u2009\u202f])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if comma == "," else ""  # As in India: 12,34,567.
    number = rf"(?:\d+|{grouped}{lakhs})(?:[{point}]\d*)?|[{point}]\d+"
    return re.compile(rf"[-+]?(?:{number})(?:[eE][-+]?\d+)?", re.ASCII)


NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}  # By decimal mark.
PLAIN = re.compile(r"-?\d+(?:\.\d+)?", re.ASCII)


def number(text: str, decimal: str) -> float | None:
    """The value of a text written with this `decimal` mark, or None if the text is no number."""
    text = text.translate(MINUS)
    if not NUMBER[decimal].fullmatch(text):
        return None
    value = float(re.sub(rf"[^-+0-9eE{decimal}]", "", text).replace(",", "."))
    # A number such as 1e999 is kept finite, so that it is refused and does not forbid an arc.
    return max(-1e300, min(value, 1e300))


def typed_number(text: str, decimal: str | None = None) -> float:
    """One number as a person types it, or inf for a mark that forbids an arc.

    Unless the `decimal` mark is known, either will do. tspkit shows points, so 1.234 has decimals.
    """
    text = text.strip()
    if forbids(text):
        return math.inf
    readings = {mark: number(text, mark) for mark in decimal or ".,"}
    values = [value for value in readings.values() if value is not None]
    if not values:
        raise InputError(f"{text[:40]!r} is not a number.")
    if "," in text and len(set(values)) > 1:
        as_thousands, as_decimals = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"{text} may mean {as_thousands} or {as_decimals}. Type one of those.")
    return values[0]


def is_number(text: str) -> bool:
    return any(pattern.fullmatch(text.translate(MINUS)) for pattern in NUMBER.values())


def is_amount(text: str) -> bool:
    """A sum of money such as $5 or 5 €. It is refused as a cost, but it shows where the costs are."""
    without_sign = text.strip("$£€¥₹ ")
    return without_sign != text and is_number(without_sign)


def forbids(text: str) -> bool:
    return not text.strip(DASHES) or text.lower() in FORBIDDEN


def is_cost(text: str) -> bool:
    return forbids(text) or is_number(text) or is_blank(text)


def is_blank(text: str) -> bool:
    """A word or a row of stars that says only that nothing is here."""
    return text.lower() in BLANKS or set(text) == {"*"}


def is_filler(text: str) -> bool:
    """What people write on a diagonal."""
    nines = len(text) > 2 and not text.strip("9")
    zero = 0 in (number(text, "."), number(text, ","))
    return forbids(text) or is_blank(text) or nines or zero


def stand_in(no_road: Any) -> float | None:
    """The number that the option `no_road` names, if it names one."""
    if no_road is None or no_road is False:
        return None
    if isinstance(no_road, str):
        return number(no_road, ".")
    return float(max(-1e300, min(no_road, 1e300)))


def read_numbers(grid: Grid, decimal: str | None, no_road: Any = None) -> Matrix:
    """The cells as numbers: NaN for an empty cell, and inf for anything that forbids an arc."""
    mark = decimal or decimal_mark(grid)
    word_for_no_road = no_road.lower() if isinstance(no_road, str) else None

    def value(text: str) -> float | None:
        if not text:
            return math.nan
        if forbids(text) or text.lower() == word_for_no_road:
            return math.inf
        return number(text, mark)

    def is_plain(text: str) -> bool:
        return mark == "." and len(text) < 99 and bool(PLAIN.fullmatch(text))

    values = np.empty(grid.cells.shape)
    rows_at_once = max(1, 10_000 // max(grid.width, 1))  # So that few strings are held at a time.
    for top in range(0, len(grid), rows_at_once):
        rows = slice(top, top + rows_at_once)
        texts, typed = grid.cells[rows].ravel().tolist(), grid.typed[rows].ravel().tolist()
        block = [
            float(text) if is_typed or is_plain(text) else value(text)
            for text, is_typed in zip(texts, typed, strict=True)
        ]
        if None in block:
            bad = block.index(None)
            i, j = divmod(bad, grid.width)
            raise grid.error(top + i, j, _fault(texts[bad], mark))
        values[rows] = np.array(block).reshape(values[rows].shape)
    if stand_in(no_road) is not None:
        values[values == stand_in(no_road)] = math.inf
    return values


def _fault(text: str, decimal: str) -> str:
    if is_number(text):
        return f"{text[:30]!r} does not fit the rest, where the decimal mark is {decimal!r}."
    if is_blank(text):
        return f'{text!r} is not a number. If it stands for no road, give no_road="{text}".'
    if DATE.fullmatch(text):
        return f"{text[:30]!r} is a date or a time. Write it as a number, in a cell formatted so."
    return f"{text[:30]!r} is not a number. To forbid an arc, write x or a dash."


def marks_that_fit(text: str) -> list[str]:
    """The decimal marks with which this text is a number."""
    return [mark for mark in ".," if number(text, mark) is not None]


def decimal_mark(grid: Grid) -> str:
    """Work out whether the grid's decimal mark is a point or a comma.

    The first number that can be read only one way, such as 1.5, decides for all. If there are only
    numbers such as 1.234, which can be read both ways, the error asks which is meant.
    """
    has_point = (np.strings.find(grid.cells, ".") >= 0) & ~grid.typed
    has_comma = (np.strings.find(grid.cells, ",") >= 0) & ~grid.typed
    if grid.delimiter == "," and not has_comma.any():
        return "."  # Those who write decimal commas part their cells with something else.
    doubtful = None
    for i in np.flatnonzero((has_point | has_comma).any(axis=1)):
        for j in np.flatnonzero(has_point[i] | has_comma[i]):
            marks = marks_that_fit(grid.cells[i, j])
            if len(marks) == 1:
                return marks[0]
            if marks and doubtful is None:
                doubtful = i, j
    if doubtful is None:
        return "."
    # In a file parted by commas, "1,234" beside a plain cost such as 950 is a whole number.
    only_commas = grid.delimiter == "," and not has_point.any()
    if only_commas and not all(map(is_filler, grid.cells[~has_comma])):
        return "."
    text = grid.cells[doubtful]
    mark, other = (".", ",") if "." in text else (",", ".")
    raise grid.error(
        *doubtful,
        f'{text} may have three decimal places (give decimal="{mark}"), or may be the whole number '
        f'{text.replace(mark, "")} (give decimal="{other}").',
    )


def check_sizes(values: Matrix, grid: Grid, n: int) -> None:
    """Refuse a cost that is too large to be added exactly in a tour of n cities.

    Problem would refuse it too, but could not say where in the file it is.
    """
    for i, j in np.argwhere((np.abs(values) > largest_cost((n,))) & (values != np.inf)):
        fault = f"{grid.cells[i, j][:30]} is too large to add exactly."
        advice = "To forbid an arc, write x or a dash, or name this number with no_road=."
        raise grid.error(i, j, f"{fault} {advice}")
