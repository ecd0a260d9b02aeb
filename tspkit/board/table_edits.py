"""Adding and removing a table's rows and columns. Each gives a new table, and a sentence."""

import numpy as np

from tspkit.board.cost_edits import next_name, usual_cost
from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.names import IN_A_SENTENCE, short
from tspkit.core.table import Table
from tspkit.core.text import number

LINES = ("row", "column")  # In the order of NumPy's axes.


def add_line(old: Table, line: str) -> tuple[Table, str]:
    axis, usual = LINES.index(line), usual_cost(old.costs)
    names = [list(old.rows), list(old.columns)]
    costs = np.insert(old.costs, len(names[axis]), usual, axis=axis)
    name = next_name(names[axis])
    names[axis].append(name)
    said = f"Added {line} {name}. Each of its costs is {number(usual)} until you change it."
    return Table(costs, names[0], names[1], old.name), said


def remove_line(old: Table, line: str, cell: Arc) -> tuple[Table, str]:
    """Remove the row or the column that this cell is in."""
    axis = LINES.index(line)
    names = [list(old.rows), list(old.columns)]
    if len(names[axis]) == 1:
        raise InputError(f"A table needs a {line}.")
    name = names[axis].pop(cell[axis])
    costs = np.delete(old.costs, cell[axis], axis)
    said = f"Removed {line} {short(name, IN_A_SENTENCE)}."
    return Table(costs, names[0], names[1], old.name), said
