"""A matrix with its marks, as a textbook prints it: the one drawing of it, live or still."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from tspkit.core.costs import Arc
from tspkit.core.names import short
from tspkit.core.steps import Tableau
from tspkit.core.text import entry
from tspkit.views.letters import width_of
from tspkit.views.picture import Picture
from tspkit.views.room import SMALLEST_LETTER, is_in_a_room
from tspkit.views.svg import label, rect, shifted, tag
from tspkit.views.tableau_text import LINE_MARKS, TableauText

HEIGHT_IN_A_ROOM = 264  # Of the headings and the rows together.


class Measures(NamedTuple):
    """The sizes of a tableau's letters, and the height of its rows."""

    entries: int
    labels: int  # And the margins.
    corners: int
    height: int


@dataclass(frozen=True)
class Accents:
    """What a tableau is drawn with, beyond its own marks. Cells are those of the whole matrix."""

    loop_of: Mapping[int, int] = field(default_factory=dict)  # By city.
    changed: Collection[Arc] = ()
    offered: Collection[Arc] = ()  # The choices at a tie.
    typed: Mapping[Arc, str] = field(default_factory=dict)  # Bad entries, as they were typed.
    letters: int = 0  # Of a column's name, where there is room for more than usual.
    measures: Measures | None = None  # In place of the usual ones for its size.


def places(tableau: Tableau) -> tuple[Sequence[int], Sequence[int]]:
    """Where the rows and columns on show lie in the whole matrix."""
    rows, columns = tableau.cells.shape
    return tableau.kept_rows or range(rows), tableau.kept_columns or range(columns)


def changes(before: Tableau | None, after: Tableau) -> set[Arc]:
    """The cells whose entry is not what it was, or that have just been boxed."""
    if before is None:
        return set()
    old, new = _entries(before), _entries(after)
    rewritten = {cell for cell in old.keys() & new.keys() if old[cell] != new[cell]}
    newly_boxed = (_boxed(after) - _boxed(before)) & old.keys()
    return rewritten | newly_boxed


def _entries(tableau: Tableau) -> dict[Arc, str]:
    rows, columns = places(tableau)
    texts = {
        (rows[i], columns[j]): entry(value, fractions=True)
        for i, row in enumerate(tableau.cells.tolist())
        for j, value in enumerate(row)
    }
    return {cell: text for cell, text in texts.items() if text}


def _boxed(tableau: Tableau) -> set[Arc]:
    rows, columns = places(tableau)
    return {(rows[i], columns[j]) for i, j in tableau.assigned}


def draw_tableau(tableau: Tableau, accents: Accents | None = None) -> Picture:
    """Rows, headers and cells have the roles of a grid, and each says in `data-` what it is."""
    drawing = _Drawing(tableau, accents or Accents())
    grid = tag("g", *drawing.rows(), role="grid", aria_label="Tableau")
    notes, width, height = drawing.notes()
    markup = grid + tag("g", *notes, class_="line-notes")
    return Picture(markup, width, height, drawing.text.plain())


class _Drawing:
    """The measures of one tableau, in pixels, and the markup of its parts."""

    def __init__(self, tableau: Tableau, accents: Accents) -> None:
        self.tableau, self.accents = tableau, accents
        self.text = text = TableauText(tableau, accents.letters)
        self.whole_rows, self.whole_columns = places(tableau)
        self.assigned = set(tableau.assigned)
        self.crossed = set(tableau.crossed)
        self.pivots = set(tableau.pivots)

        measures = accents.measures or _usual_measures(len(text.rows), len(text.columns))
        self.size = measures.entries
        self.small = measures.labels
        self.tiny = measures.corners
        # In a room a score is too large for the corner of its cell, so it stands beside the entry.
        self.scores_beside = is_in_a_room()
        # Every cell has this height and width. The rows' names take the space up to x = left.
        self.height = measures.height
        self.width = self._cell_width()
        self.left = round(_widest([*text.rows, *text.below], self.small, bold=True)) + 18

    def _cell_width(self) -> int:
        """Find the least width at which every entry, column name and score fits its cell."""
        text = self.text
        entries = [each for line in [*text.cells, *text.below.values()] for each in line]
        needs = [
            self.height + 2,
            _widest(entries, self.size) + 10,
            _widest(text.columns, self.small, bold=True) + 8,
            _widest(text.corners.values(), self.tiny, bold=True) + 8,
        ]
        if self.scores_beside:
            for i, j in text.corners:
                both = width_of(text.cells[i][j], self.size, bold=True) + self._score_width(i, j)
                needs.append(both + 8 + 2 * self._clearance(i, j))
        return round(max(needs))

    def _score_width(self, i: int, j: int) -> float:
        score = self.text.corners.get((i, j))
        return 0 if score is None else width_of(score, self.tiny, bold=True) + 6

    def _clearance(self, i: int, j: int) -> int:
        """Give the extra padding of a boxed cell in a tall row, where the box is drawn further in."""
        return 3 if (i, j) in self.assigned and self.height >= 30 else 0

    def rows(self) -> list[str]:
        columns = range(len(self.text.columns))
        headers = [self._header("column", j) for j in columns]
        rows = [tag("g", tag("g", role="gridcell"), *headers, role="row")]
        for i in range(len(self.text.rows)):
            cells = [self._cell(i, j) for j in columns]
            y = (i + 1) * self.height
            rows.append(shifted(0, y, self._header("row", i), *cells, role="row"))
        return rows

    def _header(self, line: str, k: int) -> str:
        """Draw the name of row or column k. `line` is "row" or "column"."""
        if line == "row":
            name, whole, x, width = self.text.rows[k], self.whole_rows[k], 0, self.left
        else:
            name, whole = self.text.columns[k], self.whole_columns[k]
            x, width = self.left + k * self.width, self.width
        loop = self.accents.loop_of.get(whole)
        look = "bold faint" if loop is None else f"bold loop{loop % 6}"
        marks = [mark for mark in LINE_MARKS if k in getattr(self.tableau, f"{mark}_{line}s")]
        return shifted(
            x,
            0,
            rect(0, 0, width, self.height, "ground"),
            label(width / 2, self.height / 2, name, look, self.small),
            role=f"{line}header",
            data_pick=f"{line}:{whole}",
            aria_label=", ".join([f"{line} {name}", *marks]),
        )

    def _cell(self, i: int, j: int) -> str:
        tableau, accents = self.tableau, self.accents
        whole = self.whole_rows[i], self.whole_columns[j]
        has_mark = {  # By the words that a screen reader says.
            "changed": whole in accents.changed,
            "row covered": i in tableau.covered_rows,
            "column covered": j in tableau.covered_columns,
            "ringed": (i, j) in self.pivots,
            "boxed": (i, j) in self.assigned,
            "crossed out": (i, j) in self.crossed,
            "tied": whole in accents.offered,
            "not accepted": whole in accents.typed,
        }
        shown = short(accents.typed[whole], 5) if whole in accents.typed else self.text.cells[i][j]
        return _cell_markup(
            whole,
            shown,
            x=self.left + j * self.width,
            width=self.width,
            height=self.height,
            size=self.size,
            marks=tuple(mark for mark, present in has_mark.items() if present),
            sought=self.text.cells[i][j] == ("1" if tableau.fractions else "0"),
            struck=i in tableau.struck_rows or j in tableau.struck_columns,
            loop=accents.loop_of.get(whole[0], 0) if has_mark["boxed"] else 0,
            score=self.text.corners.get((i, j)),
            score_width=self._score_width(i, j) if self.scores_beside else 0,
        )

    def notes(self) -> tuple[list[str], float, float]:
        """The frame, the scores and the ticks, and the width and height of the whole with them."""
        text, small = self.text, self.small
        m, n = len(text.rows), len(text.columns)
        xs = [self.left + (j + 0.5) * self.width for j in range(n)]
        ys = [(i + 1.5) * self.height for i in range(m)]
        notes = [rect(self.left, self.height, n * self.width, m * self.height, "frame")]
        for i, j in text.corners:
            notes += self._cell_score(i, j, centre_x=xs[j], centre_y=ys[i])

        # Each margin, and then the ticks, push the right edge or the bottom edge further out.
        right, bottom = self.left + n * self.width + 2.0, (m + 1) * self.height + 2.0
        for heading, scores in text.beside.items():
            width = _widest([heading, *scores], small, bold=True) + 14
            for y, words in zip([self.height / 2, *ys], [heading, *scores], strict=False):
                notes.append(label(right + width / 2, y, words, "score", small))
            right += width
        for heading, scores in text.below.items():
            for x, words in zip([self.left / 2, *xs], [heading, *scores], strict=False):
                notes.append(label(x, bottom + small / 2 + 4, words, "score", small))
            bottom += small + 10

        ticked_rows = [i for i in self.tableau.ticked_rows if i < m]
        ticked_columns = [j for j in self.tableau.ticked_columns if j < n]
        notes += [label(right + 10, ys[i], "✓", "bold loop2", self.size) for i in ticked_rows]
        notes += [label(xs[j], bottom + 9, "✓", "bold loop2", self.size) for j in ticked_columns]
        right += 22 if ticked_rows else 4
        bottom += 20 if ticked_columns else 4
        if (m, n) != self.tableau.cells.shape:
            words = f"The first {m} rows and {n} columns."
            notes.append(label(right / 2, bottom + 8, words, "faint", small))
            bottom += 18
        return notes, right, bottom

    def _cell_score(self, i: int, j: int, centre_x: float, centre_y: float) -> list[str]:
        """Draw a cell's score on a small plate, beside the entry or in the top right corner."""
        half_width = self._score_width(i, j) / 2
        right_edge = centre_x + self.width / 2
        if self.scores_beside:
            x = right_edge - half_width - 2 - self._clearance(i, j)
            y = centre_y
            height = 19
        else:
            x = right_edge - half_width + 2
            y = centre_y - self.height / 2 + 3
            height = 13
        plate = rect(x - half_width, y - height / 2, 2 * half_width, height, "notch", rx=6)
        return [plate, label(x, y, self.text.corners[i, j], "on-notch", self.tiny)]


def _usual_measures(rows: int, columns: int) -> Measures:
    if is_in_a_room():
        height = min(36, max(20, HEIGHT_IN_A_ROOM // (rows + 1)))
        return Measures(SMALLEST_LETTER, SMALLEST_LETTER, SMALLEST_LETTER, height)
    if columns <= 8:
        return Measures(16, 13, 11, height=36)
    return Measures(14, 11, 9, height=30) if columns <= 15 else Measures(11, 8, 6, height=24)


def _widest(texts: Iterable[str], size: int, *, bold: bool = False) -> float:
    return max((width_of(text, size, bold=bold) for text in texts), default=0)


@lru_cache(maxsize=4096)  # Most cells are the same from one step or edit to the next.
def _cell_markup(
    whole: Arc,
    text: str,
    *,
    x: int,
    width: int,
    height: int,
    size: int,
    marks: tuple[str, ...],
    sought: bool,
    struck: bool,
    loop: int,
    score: str | None,
    score_width: float,
) -> str:
    """Draw one cell with its marks. `whole` is its place in the whole matrix.

    A cell is `sought`, and so is bold, if it holds a 0 or, in the methods that divide, a 1.
    `score_width` is kept free on its right, and is 0 unless a score stands beside the entry.
    """
    if struck:
        ground = "struck"
    else:
        ground = "washed" if "changed" in marks else "ground"
    look = None
    if sought or "boxed" in marks:
        look = "bold"
    elif struck or text == "∞":
        look = "faint"
    said = [*marks] if score is None else [*marks, f"score {score}"]
    has_score_in_corner = score is not None and not score_width
    middle = height / 2 + 2 if has_score_in_corner else height / 2
    return shifted(
        x,
        0,
        rect(0, 0, width, height, ground),
        *(_mark(mark, width, height, loop, boxed="boxed" in marks) for mark in marks),
        label((width - score_width) / 2, middle, text, look, size),
        role="gridcell",
        data_cell="{},{}".format(*whole),
        aria_label=", ".join([text or "blank", *said]) if said else None,
    )


def _mark(mark: str, width: int, height: int, loop: int, *, boxed: bool) -> str:
    def inset(by: float, look: str, rounding: int | None = None) -> str:
        return rect(by, by, width - 2 * by, height - 2 * by, look, rounding)

    match mark:
        case "changed":
            return tag("path", d=f"M0 {height - 7}v7h7z", class_="notch")
        case "row covered":
            return rect(0, height / 2 - 1.5, width, 3, "cover")
        case "column covered":
            return rect(width / 2 - 1.5, 0, 3, height, "cover")
        case "ringed":  # A ring would clash with a box, so the box is filled in its place.
            return inset(3, "marked") if boxed else inset(1, "pivot", height // 2)
        case "boxed":
            return inset(3 if height >= 30 else 1.5, f"boxed loop{loop % 6} dash{loop % 4}", 3)
        case "crossed out":
            strokes = f"M{width / 2 - 8} {height / 2 - 8}l16 16m0 -16l-16 16"
            return tag("path", d=strokes, class_="cross")
        case "tied":
            return inset(1, "offer")
        case _:
            return inset(1.5, "fault")
