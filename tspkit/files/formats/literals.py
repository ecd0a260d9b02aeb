"""Numbers and names as programming languages write them."""

import re

from tspkit.files.grid import Typed

INFINITY = re.compile(
    r"""float\(['"]\+?inf\w*['"]\)|\b(?:np|numpy|math)\.(?:inf\w*|Inf)\b|\bsys\.maxsize\b"""
    r"|\b(?:U?INT|LONG|LLONG|DBL|FLT)_MAX\b|\b\w{1,9}\.(?:MAX_VALUE|MaxValue|POSITIVE_INFINITY)\b"
)
# A number may end in letters that give its type, as in 2.5f or 10L.
NUMERAL = re.compile(
    r"([-+]?(?:\d++(?:\.\d*+)?|\.\d++)(?:[eE][-+]?\d++)?)[fFlLdDuU]{0,2}", re.ASCII
)
WORD = re.compile(r""""[^"]{0,200}"|'[^']{0,200}'|[^\s,]+""")


def cells_of(text: str) -> list[str]:
    """The items of a list, between commas or spaces."""
    cells: list[str] = []
    for word in WORD.findall(text):
        numeral = NUMERAL.fullmatch(word)
        is_quoted = len(word) > 1 and word[0] == word[-1] and word[0] in "'\""
        if numeral:
            cells.append(Typed(numeral[1]))
        else:
            cells.append(word[1:-1] if is_quoted else word)
    return cells
