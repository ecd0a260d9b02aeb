"""A tableau as LaTeX, for an exam paper."""

from tspkit.core.errors import InputError
from tspkit.core.problem import Problem, numbered
from tspkit.core.steps import Step, Tableau
from tspkit.core.table import Table
from tspkit.core.text import entry
from tspkit.views.steps import on_costs

# In LaTeX's default fonts <, > and | would print as other signs, and [ or * could be read as part of \\.
ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}
    | {sign: f"${sign}$" for sign in "<>|"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"∞": r"$\infty$", "÷": r"$\div$", "θ": r"$\theta$", "→": r"$\to$"}
    | dict.fromkeys(map(chr, range(32)), " ")
)


def latex(thing: Tableau | Step | Problem | Table) -> str:
    r"""A `tabular` of a tableau, a step's tableau or a problem's costs. It needs no package.

    Assigned cells are boxed, ringed ones underlined and crossed ones followed by ×. A covered line has
    an arrow at its label, a ticked one a tick, and one that is out of play has its label in brackets.

    >>> print(latex(Problem([[None, 2], [3, None]], ["A&B", "C"])))
    \begin{tabular}{r|cc}
     & A\&B & C \\
    \hline
    A\&B & $\infty$ & 2 \\
    C & 3 & $\infty$ \\
    \end{tabular}
    """
    step = on_costs(thing) if isinstance(thing, Problem | Table) else thing
    tableau = step.tableau if isinstance(step, Step) else step
    if not isinstance(tableau, Tableau):
        raise InputError("latex needs a Tableau, a Problem, a Table, or a step that has a tableau.")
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
    text = entry(value, fractions=tableau.fractions).translate(ESCAPES)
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
