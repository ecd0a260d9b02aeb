"""A matrix with its marks, as a textbook prints it: the one drawing of it, live or still."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any

from tspkit.core.costs import Arc
from tspkit.core.problem import numbered
from tspkit.core.steps import Tableau
from tspkit.core.text import listing, number
from tspkit.views.picture import Picture
from tspkit.views.svg import label, rect, shifted, short, tag, width_of

MOST_ROWS = 30


@dataclass(frozen=True)
class Accents:
    """What a tableau is drawn with, beyond its own marks. Cells are those of the whole matrix."""

    loop_of: Mapping[int, int] = field(default_factory=dict)  # By city.
    changed: Collection[Arc] = ()
    offered: Collection[Arc] = ()  # The choices at a tie.
    typed: Mapping[Arc, str] = field(default_factory=dict)  # Bad entries, as they were typed.


@lru_cache(maxsize=4096, typed=True)
def entry(value: Any, fractions: bool = False) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, str):
        return value
    if fractions and isinstance(value, Fraction) and len(str(value)) <= 9:
        return str(value)
    return number(float(f"{float(value):.4g}") if abs(value) < 1000 else value)


def places(t: Tableau) -> tuple[Sequence[int], Sequence[int]]:
    """Where the rows and columns on show lie in the whole matrix."""
    return t.kept_rows or range(t.cells.shape[0]), t.kept_columns or range(t.cells.shape[1])


def changes(before: Tableau | None, after: Tableau) -> set[Arc]:
    """The cells whose entry is another than it was, or that have just been boxed."""

    def entries(t: Tableau) -> dict[Arc, tuple[str, bool]]:
        (rows, columns), boxed = places(t), set(t.assigned)
        return {
            (rows[i], columns[j]): (text, (i, j) in boxed)
            for i, row in enumerate(t.cells.tolist())
            for j, value in enumerate(row)
            if (text := entry(value, True))
        }

    old = entries(before) if before else {}
    return {
        cell
        for cell, (text, boxed) in entries(after).items()
        if cell in old and (text != old[cell][0] or boxed > old[cell][1])
    }


def draw_tableau(t: Tableau, accents: Accents | None = None) -> Picture:
    """Rows, headers and cells have the roles of a grid, and each says what it is in `data-pick`."""
    accents = accents or Accents()
    m, n = (min(size, MOST_ROWS) for size in t.cells.shape)
    at_row, at_column = places(t)
    rows = [short(str(name)) for name in (t.rows or numbered(m))[:m]]
    columns = [short(str(name), 7) for name in (t.columns or numbered(n))[:n]]
    cells = [[entry(value, t.fractions) for value in row] for row in t.cells[:m, :n].tolist()]
    beside = {k: [entry(x, t.fractions) for x in list(v)[:m]] for k, v in t.row_scores.items()}
    below = {k: [entry(x, t.fractions) for x in list(v)[:n]] for k, v in t.column_scores.items()}
    corners = {cell: entry(value, t.fractions) for cell, value in t.cell_scores.items()}

    size = 16 if n <= 8 else 14 if n <= 12 else 11
    small, h = size - 3, 2 * size + (4 if n <= 8 else 2)
    w = round(
        max(
            h + 2,
            _widest([x for line in [*cells, *below.values()] for x in line], size) + 10,
            _widest(columns, small, True) + 8,
            _widest(list(corners.values()), size - 5, True) + 8,
        )
    )
    left = round(_widest([*rows, *below], small, True)) + 18
    right, bottom = left + n * w, h + m * h
    assigned, crossed, pivots = set(t.assigned), set(t.crossed), set(t.pivots)

    def loop(city: int) -> str:
        return f"loop{accents.loop_of[city] % 6}" if city in accents.loop_of else ""

    def header(kind: str, k: int, whole: int, name: str, x: int, width: int) -> str:
        marks = [
            mark for mark in ("covered", "ticked", "struck") if k in getattr(t, f"{mark}_{kind}s")
        ]
        return shifted(
            x,
            0,
            rect(0, 0, width, h, "ground"),
            label(width / 2, h / 2, name, f"bold {loop(whole) or 'faint'}", small),
            role=f"{kind}header",
            data_pick=f"{kind}:{whole}",
            aria_label=", ".join([f"{kind} {name}", *marks]),
        )

    def cell(i: int, j: int) -> str:
        whole, here = (at_row[i], at_column[j]), (i, j)
        text = short(accents.typed[whole], 5) if whole in accents.typed else cells[i][j]
        marks = {  # By the words that a screen reader says.
            "changed": whole in accents.changed,
            "row covered": i in t.covered_rows,
            "column covered": j in t.covered_columns,
            "ringed": here in pivots,
            "boxed": here in assigned,
            "crossed out": here in crossed,
            "tied": whole in accents.offered,
            "not accepted": whole in accents.typed,
        }
        struck, said = i in t.struck_rows or j in t.struck_columns, tuple(filter(marks.get, marks))
        owner = accents.loop_of.get(whole[0], 0) if here in assigned else 0
        return _cell(
            whole, (left + j * w, w, h, size), text, struck, said, owner, corners.get(here)
        )

    heads = [header("column", j, at_column[j], columns[j], left + j * w, w) for j in range(n)]
    grid = [tag("g", tag("g", role="gridcell"), *heads, role="row")]
    for i in range(m):
        head = header("row", i, at_row[i], rows[i], 0, left)
        grid.append(shifted(0, h + i * h, head, *(cell(i, j) for j in range(n)), role="row"))

    xs, ys = [left + (j + 0.5) * w for j in range(n)], [h + (i + 0.5) * h for i in range(m)]
    notes = [rect(left, h, n * w, m * h, "frame")]
    for (i, j), text in corners.items():
        if i < m and j < n:
            half = width_of(text, size - 5, True) / 2 + 3
            x, y = xs[j] + w / 2 - half + 2, ys[i] - h / 2 + 3
            notes += [rect(x - half, y - 6.5, 2 * half, 13, "notch", 6)]
            notes += [label(x, y, text, "on-notch", size - 5)]
    x, y = right + 2.0, bottom + 2.0
    for heading, values in beside.items():
        side = _widest([heading, *values], small, True) + 14
        spots = zip([h / 2, *ys], [heading, *values], strict=False)
        notes += [label(x + side / 2, down, text, "score", small) for down, text in spots]
        x += side
    for heading, values in below.items():
        spots = zip([left / 2, *xs], [heading, *values], strict=False)
        notes += [label(across, y + small / 2 + 4, text, "score", small) for across, text in spots]
        y += small + 10
    notes += [label(x + 10, ys[i], "✓", "bold loop2", size) for i in t.ticked_rows if i < m]
    notes += [label(xs[j], y + 9, "✓", "bold loop2", size) for j in t.ticked_columns if j < n]
    x, y = x + (22 if t.ticked_rows else 4), y + (20 if t.ticked_columns else 4)
    if (m, n) != t.cells.shape:
        notes.append(label(x / 2, y + 8, f"The first {m} rows and {n} columns.", "faint", small))
        y += 18
    markup = tag("g", *grid, role="grid", aria_label="Tableau")
    markup += tag("g", *notes, class_="line-notes")
    return Picture(markup, x, y, _describe(t, rows, columns, cells, beside, below))


@lru_cache(maxsize=4096)  # Most cells are the same from one step or edit to the next.
def _cell(
    whole: Arc,
    measures: tuple[int, int, int, int],
    text: str,
    struck: bool,
    marks: tuple[str, ...],
    loop: int,
    score: str | None,
) -> str:
    x, w, h, size = measures
    boxed = "boxed" in marks
    drawn = (
        {}
        if not marks
        else {
            "changed": tag("path", d=f"M0 {h - 7}v7h7z", class_="notch"),
            "row covered": rect(0, h / 2 - 1.5, w, 3, "cover"),
            "column covered": rect(w / 2 - 1.5, 0, 3, h, "cover"),
            "ringed": rect(3, 3, w - 6, h - 6, "marked")
            if boxed
            else rect(1, 1, w - 2, h - 2, "pivot", h // 2),
            "boxed": rect(3, 3, w - 6, h - 6, f"boxed loop{loop % 6} dash{loop % 4}", 3),
            "crossed out": tag(
                "path", d=f"M{w / 2 - 8} {h / 2 - 8}l16 16m0 -16l-16 16", class_="cross"
            ),
            "tied": rect(1, 1, w - 2, h - 2, "offer"),
            "not accepted": rect(1.5, 1.5, w - 3, h - 3, "fault"),
        }
    )
    look = "bold" if text == "0" or boxed else "faint" if struck or text == "∞" else None
    said = [*marks, *[f"score {score}"] * (score is not None)]
    return shifted(
        x,
        0,
        rect(0, 0, w, h, "struck" if struck else "washed" if "changed" in marks else "ground"),
        *(drawn[mark] for mark in marks),
        label(w / 2, h / 2 + 2 * (score is not None), text, look, size),
        role="gridcell",
        data_cell="{},{}".format(*whole),
        aria_label=", ".join([text or "blank", *said]) if said else None,
    )


def _widest(texts: Sequence[str], size: int, bold: bool = False) -> float:
    return max((width_of(text, size, bold) for text in texts), default=0)


def _describe(
    t: Tableau,
    rows: list[str],
    columns: list[str],
    cells: list[list[str]],
    beside: dict[str, list[str]],
    below: dict[str, list[str]],
) -> str:
    """The same in plain text: [assigned], crossed×, (pivot), cell^score."""

    def marked(i: int, j: int) -> str:
        text = f"[{cells[i][j]}]" if (i, j) in t.assigned else cells[i][j]
        text += "×" if (i, j) in t.crossed else ""
        text += f"^{entry(t.cell_scores[i, j], t.fractions)}" if (i, j) in t.cell_scores else ""
        return f"({text})" if (i, j) in t.pivots else text

    grid = [["", *columns, *beside]]
    for i, name in enumerate(rows):
        scores = [values[i] if i < len(values) else "" for values in beside.values()]
        grid.append([name, *(marked(i, j) for j in range(len(columns))), *scores])
    grid += [[heading, *values] for heading, values in below.items()]
    width = max(len(text) for line in grid for text in line) + 1
    lines = ["".join(text.rjust(width) for text in line).rstrip() for line in grid]
    for mark in ("covered", "ticked", "struck"):
        for kind, labels in (("rows", rows), ("columns", columns)):
            if chosen := [labels[k] for k in getattr(t, f"{mark}_{kind}") if k < len(labels)]:
                lines.append(f"{mark.capitalize()} {kind}: {listing(chosen)}")
    return "\n".join(lines)
