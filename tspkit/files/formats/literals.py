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
# Between commas, "9 - 2" is one item, and no forbidden arc with a cost on each side.
WORD_OR_DIFFERENCE = re.compile(rf"[\w.]++(?: ++- ++[\w.]++){{1,3}}(?=\s*+(?:,|$))|{WORD.pattern}")


def constant(code: str, name: str) -> float | None:
    """The plain number that the code last gave to this name, as in "n <- 5"."""
    setting = rf"(?<![\w.]){re.escape(name)} ?(?:=|<-) ?(\d{{1,20}}(?:\.\d{{1,20}})?)L? *(?:;|$)"
    values = re.findall(setting, code, re.MULTILINE)
    return float(values[-1]) if values else None


def cells_of(text: str) -> list[str]:
    """The items of a list, between commas or spaces."""
    cells: list[str] = []
    items = WORD_OR_DIFFERENCE if "," in text and " - " in text else WORD
    for word in items.findall(text):
        numeral = NUMERAL.fullmatch(word)
        is_quoted = len(word) > 1 and word[0] == word[-1] and word[0] in "'\""
        if numeral:
            cells.append(Typed(numeral[1]))
        else:
            cells.append(word[1:-1] if is_quoted else word)
    return cells
