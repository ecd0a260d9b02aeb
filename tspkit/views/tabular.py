"""A tableau as a LaTeX `tabular`, and any text as LaTeX that prints just that text."""

import unicodedata

from tspkit.core.problem import numbered
from tspkit.core.steps import Tableau
from tspkit.core.text import entry

# In LaTeX's default fonts <, > and | would print as other signs, and [ or * could be read as part of \\.
ESCAPES = (
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*`"}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"∞": r"$\infty$", "÷": r"$\div$", "θ": r"$\theta$", "→": r"$\to$", "×": r"$\times$"}
    | {"−": "$-$", "…": r"\dots{}", "–": "--", "’": "'", '"': r'\texttt{"}'}
)
ACCENTS = (
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"  # That pdfLaTeX has.
)


def escaped(text: str) -> str:
    return "".join(map(_letter, unicodedata.normalize("NFC", text)))


def _letter(letter: str) -> str:
    """pdfLaTeX stops at a letter that it has no font for, so there it gets the letter's code instead."""
    if letter in ESCAPES:
        return ESCAPES[letter]
    if not letter.isprintable():
        return " "
    base, *accents = list(unicodedata.normalize("NFD", letter))
    is_latin = base.isascii() and len(accents) <= 1 and set(accents) <= set(ACCENTS)
    if (is_latin and letter < "\u0180") or letter in "ßæÆøØłŁœŒ£":
        return letter
    return rf"\ifdefined\Umathchar {letter}\else(U+{ord(letter):04X})\fi{{}}"


def tabular(tableau: Tableau) -> str:
    m, n = tableau.cells.shape

    names = tableau.columns or numbered(n)
    headings = [_heading(tableau, "columns", j, name) for j, name in enumerate(names)]
    lines = [_line("", *headings, *(_value(tableau, name) for name in tableau.row_scores))]
    lines.append(r"\hline")
    for i, name in enumerate(tableau.rows or numbered(m)):
        cells = [_cell(tableau, i, j) for j in range(n)]
        for scores in tableau.row_scores.values():
            cells.append(_value(tableau, scores[i]) if i < len(scores) else "")
        lines.append(_line(_heading(tableau, "rows", i, name), *cells))
    if tableau.column_scores:
        lines.append(r"\hline")
    for name, scores in tableau.column_scores.items():
        lines.append(_line(*(_value(tableau, each) for each in [name, *scores])))

    shape = "r|" + "c" * n
    if tableau.row_scores:
        shape += "|" + "c" * len(tableau.row_scores)
    return "\n".join([rf"\begin{{tabular}}{{{shape}}}", *lines, r"\end{tabular}"])


def _line(*cells: str) -> str:
    return " & ".join(cells) + r" \\"


def _value(tableau: Tableau, value: object) -> str:
    text = escaped(entry(value, fractions=tableau.fractions))
    return text if isinstance(value, str) else text.replace("-", "$-$")


def _cell(tableau: Tableau, i: int, j: int) -> str:
    text = _value(tableau, tableau.cells.item(i, j))
    if (i, j) in tableau.crossed:
        text += r"$\times$"
    if (i, j) in tableau.assigned:
        text = rf"\fbox{{{text}}}"
    elif (i, j) in tableau.pivots:
        text = rf"\underline{{{text}}}"
    score = _value(tableau, tableau.cell_scores.get((i, j)))
    return rf"{text}\textsuperscript{{{score}}}" if score else text


def _heading(tableau: Tableau, side: str, k: int, name: object) -> str:
    """The label of one of the "rows" or "columns", with that line's marks."""
    text = _value(tableau, str(name))
    if k in getattr(tableau, f"struck_{side}"):
        text = f"({text})"
    if k in getattr(tableau, f"ticked_{side}"):
        text += r" $\surd$"
    if k in getattr(tableau, f"covered_{side}"):
        text += r" $\to$" if side == "rows" else r" $\downarrow$"
    return text
