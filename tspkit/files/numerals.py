"""Numbers as people write them."""

import math
import re

import numpy as np

from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.files.grid import Grid

DASHES = "-‐‑‒–—―−﹘﹣－⸺⸻─"
FORBIDDEN = {"x", "×", "m", "∞", "+∞", "inf", "+inf", "infinity", "none"}
# Fine on a diagonal. Elsewhere, `no_road` must name them.
BLANKS = {"nan", "na", "n/a", "null", "*", "?"}
MINUS = str.maketrans(dict.fromkeys(DASHES, "-"))
DATE = re.compile(r"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}.*|\d+:\d\d.*|\d\d?[-/. ]+[A-Za-z]{3}")


def _pattern(point: str, comma: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{comma}'’ \xa0\u2009\u202f])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if comma == "," else ""  # As in India: 12,34,567.
    number = rf"(?:\d+|{grouped}{lakhs})(?:[{point}]\d*)?|[{point}]\d+"
    return re.compile(rf"[-+]?(?:{number})(?:[eE][-+]?\d+)?", re.ASCII)


NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}  # By decimal mark.
PLAIN = re.compile(r"-?\d+(?:\.\d+)?", re.ASCII)


def number(text: str, decimal: str) -> float | None:
    text = text.translate(MINUS)
    if not NUMBER[decimal].fullmatch(text):
        return None
    value = float(re.sub(rf"[^-+0-9eE{decimal}]", "", text).replace(",", "."))
    return max(-1e300, min(value, 1e300))  # Too large to use, but no forbidden arc.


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


def forbids(text: str) -> bool:
    return not text.strip(DASHES) or text.lower() in FORBIDDEN


def is_cost(text: str) -> bool:
    return forbids(text) or is_number(text) or text.lower() in BLANKS


def is_filler(text: str) -> bool:
    """What people write on a diagonal."""
    nines = len(text) > 2 and not text.strip("9")
    return (
        forbids(text)
        or nines
        or text.lower() in BLANKS
        or 0 in (number(text, "."), number(text, ","))
    )


def read_numbers(grid: Grid, decimal: str | None, no_road: object = None) -> Matrix:
    """NaN for an empty cell, and inf for a mark that forbids an arc."""
    decimal = decimal or decimal_mark(grid)
    values, named = np.empty(grid.cells.shape), str(no_road).lower() * isinstance(no_road, str)

    def value(text: str) -> float | None:
        if not text:
            return math.nan
        return math.inf if forbids(text) or text.lower() == named else number(text, decimal)

    step = max(1, 10_000 // max(grid.width, 1))
    for top in range(0, len(grid), step):
        texts = grid.cells[top : top + step].ravel().tolist()
        typed = grid.typed[top : top + step].ravel().tolist()
        block = [
            float(text)
            if sure or (decimal == "." and len(text) < 99 and PLAIN.fullmatch(text))
            else value(text)
            for text, sure in zip(texts, typed, strict=True)
        ]
        if None in block:
            i, j = divmod(bad := block.index(None), grid.width)
            raise grid.error(top + i, j, _fault(texts[bad], decimal))
        values[top : top + step] = np.reshape(np.array(block), values[top : top + step].shape)
    return values


def _fault(text: str, decimal: str) -> str:
    if is_number(text):
        return f"{text[:30]!r} does not fit the rest, where the decimal mark is {decimal!r}."
    if text.lower() in BLANKS:
        return f'{text!r} is not a number. If it stands for no road, give no_road="{text}".'
    if DATE.fullmatch(text):
        return f"{text[:30]!r} is a date or a time. Write it as a number, in a cell formatted so."
    return f"{text[:30]!r} is not a number. To forbid an arc, write x or a dash."


def decimal_mark(grid: Grid) -> str:
    """One number that can be read only one way decides for all. 1.234 alone does not."""
    points, commas = ((np.strings.find(grid.cells, mark) >= 0) & ~grid.typed for mark in ".,")
    if grid.delimiter == "," and not commas.any():
        return "."  # Those who write decimal commas part their cells with something else.
    doubtful = None
    for i in np.flatnonzero((points | commas).any(axis=1)):
        for j in np.flatnonzero(points[i] | commas[i]):
            marks = [mark for mark in ".," if number(grid.cells[i, j], mark) is not None]
            if len(marks) == 1:
                return marks[0]
            doubtful = doubtful or ((i, j) if marks else None)
    if doubtful is None:
        return "."
    # Likewise "1,234" beside 950 is a thousand.
    if grid.delimiter == "," and not points.any() and not all(map(is_filler, grid.cells[~commas])):
        return "."
    text = grid.cells[doubtful]
    mark, other = ".," if "." in text else ",."
    raise grid.error(
        *doubtful,
        f'{text} may be {text.replace(",", ".")} with three decimals (give decimal="{mark}") or '
        f'{text.replace(mark, "")} (give decimal="{other}").',
    )


def check_sizes(values: Matrix, grid: Grid, n: int) -> None:
    """Problem would refuse these too, but could not say where in the file they are."""
    for i, j in np.argwhere((np.abs(values) > 2**52 // n) & (values != np.inf)):
        fault = f"{grid.cells[i, j][:30]} is too large to add exactly."
        raise grid.error(i, j, f"{fault} To forbid an arc, write x or a dash.")
