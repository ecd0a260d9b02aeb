"""HTML tables, in which every cell is text."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from numbers import Real

from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.core.text import number

# Jupyter would typeset anything between two dollar signs as a formula.
NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'


@dataclass(frozen=True, repr=False)
class Html:
    """Markup that is already escaped, and its plain text."""

    markup: str
    text: str = ""

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<div {NO_MATHS}>{self.markup}</div>"


def cell_text(value: object) -> str:
    if isinstance(value, bool) or type(value).__name__ == "bool":  # NumPy's too.
        return "yes" if value else "no"
    if isinstance(value, Real) and not isinstance(value, int | Fraction):
        return number(value)
    return "–" if value is None else str(value)


def table(
    rows: Iterable[Sequence[object] | Mapping[str, object]],
    headings: Sequence[str] = (),
    *,
    row_headings: bool = False,
) -> Html:
    """A table from rows of values, or from dicts whose keys are the headings."""
    listed = list(rows)
    if listed and isinstance(listed[0], Mapping):
        headings = headings or list(listed[0])
    texts = []
    for row in listed:
        values = [row.get(heading) for heading in headings] if isinstance(row, Mapping) else row
        texts.append([cell_text(value) for value in values])
    # A column with any words in it lines up on the left, and a column of numbers on the right.
    wordy = {k for row in texts for k, text in enumerate(row) if _is_wordy(text)}

    def line(cells: Sequence[object], usual_tag: str) -> str:
        markup = ""
        for k, cell in enumerate(cells):
            name = "th" if row_headings and k == 0 else usual_tag
            style = ' style="text-align:left"' if k in wordy else ""
            markup += f"<{name}{style}>{escape(str(cell))}</{name}>"
        return f"<tr>{markup}</tr>"

    head = f"<thead>{line(headings, 'th')}</thead>" if headings else ""
    markup = "\n".join(line(row, "td") for row in texts)
    plain = "\n".join(" | ".join(map(str, row)) for row in [headings, *texts] if row)
    return Html(f'<table style="margin-left:0">{head}<tbody>\n{markup}\n</tbody></table>', plain)


def _is_wordy(text: str) -> bool:
    """Say whether a cell holds a route, or more than one letter."""
    return "→" in text or sum(map(str.isalpha, text)) > 1


def cost_table(source: Problem | Table, most: int | None = None, corner: str = "from \\ to") -> str:
    """The markup of the costs, or of their first few rows and columns."""
    rows = [[label, *source.costs[i, :most]] for i, label in enumerate(source.rows[:most])]
    headings = [corner if isinstance(source, Problem) else "", *source.columns[:most]]
    return table(rows, headings, row_headings=True).markup
