"""The words and numbers of a tableau, as they are to be shown."""

from collections.abc import Iterable
from typing import Any

from tspkit.core.names import short_names
from tspkit.core.problem import numbered
from tspkit.core.steps import Tableau
from tspkit.core.text import entry, listing

MOST_ROWS = 30
LINE_MARKS = ("covered", "ticked", "struck")


class TableauText:
    """`beside` and `below` are the scores in the margins, by heading. `corners` are those in cells."""

    def __init__(self, tableau: Tableau, letters: int = 0) -> None:
        self.tableau = tableau
        m, n = (min(size, MOST_ROWS) for size in tableau.cells.shape)

        def written(values: Iterable[Any], most: int) -> list[str]:
            return [entry(value, fractions=tableau.fractions) for value in list(values)[:most]]

        self.rows = short_names((tableau.rows or numbered(m))[:m])
        # Every column is as wide as the widest name, so a wide matrix can spare few letters.
        letters = letters or (7 if n <= 8 else 4)
        self.columns = short_names((tableau.columns or numbered(n))[:n], letters)
        self.cells = [written(row, n) for row in tableau.cells[:m, :n].tolist()]
        self.beside = {name: written(scores, m) for name, scores in tableau.row_scores.items()}
        self.below = {name: written(scores, n) for name, scores in tableau.column_scores.items()}
        self.corners = {
            (i, j): entry(score, fractions=tableau.fractions)
            for (i, j), score in tableau.cell_scores.items()
            if i < m and j < n
        }

    def plain(self) -> str:
        """The whole tableau in plain text: [assigned], crossed×, (pivot), cell^score."""
        grid = [["", *self.columns, *self.beside]]
        for i, name in enumerate(self.rows):
            cells = [self._marked(i, j) for j in range(len(self.columns))]
            scores = [scores[i] if i < len(scores) else "" for scores in self.beside.values()]
            grid.append([name, *cells, *scores])
        grid += [[heading, *scores] for heading, scores in self.below.items()]
        width = max(len(text) for line in grid for text in line) + 1
        lines = ["".join(text.rjust(width) for text in line).rstrip() for line in grid]

        for mark in LINE_MARKS:
            for side, names in (("rows", self.rows), ("columns", self.columns)):
                marked = [
                    names[k] for k in getattr(self.tableau, f"{mark}_{side}") if k < len(names)
                ]
                if marked:
                    lines.append(f"{mark.capitalize()} {side}: {listing(marked)}")
        return "\n".join(lines)

    def _marked(self, i: int, j: int) -> str:
        text = self.cells[i][j]
        if (i, j) in self.tableau.assigned:
            text = f"[{text}]"
        if (i, j) in self.tableau.crossed:
            text += "×"
        if (i, j) in self.corners:
            text += f"^{self.corners[i, j]}"
        return f"({text})" if (i, j) in self.tableau.pivots else text
