"""Typing costs. A bad entry stays at its cell with a note, and the last good cost stays in force."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from string import ascii_uppercase

from tspkit.board.state import BadEntry, Sheet
from tspkit.core.costs import Arc, Matrix, largest_cost
from tspkit.core.errors import InputError
from tspkit.core.names import IN_A_SENTENCE, short
from tspkit.files.numerals import is_number, typed_number


def with_entries(sheet: Sheet, entries: Mapping[Arc, str], decimal: str | None = None) -> Sheet:
    """The sheet with these texts typed into its cells. A tour's diagonal takes nothing."""
    problem, bad_entries, arc = sheet.problem, dict(sheet.bad_entries), sheet.arc
    changes: dict[Arc, float] = {}
    for (i, j), text in entries.items():
        if i == j and not sheet.is_table:
            continue
        try:
            cost = _cost(text, decimal, largest_cost(problem.costs.shape))
        except InputError as error:
            ends = [short(name, IN_A_SENTENCE) for name in (problem.rows[i], problem.columns[j])]
            bad_entries[i, j] = BadEntry(text[:200], f"From {ends[0]} to {ends[1]}: {error}")
            continue
        arc = i, j
        changes[i, j] = cost
        if sheet.symmetric and (j, i) not in entries:
            changes[j, i] = cost
    if any(problem.costs[cell] != cost for cell, cost in changes.items()):
        problem = problem.with_costs(changes)
    bad_entries = {cell: entry for cell, entry in bad_entries.items() if cell not in changes}
    return replace(sheet, problem=problem, bad_entries=bad_entries, arc=arc)


def _cost(text: str, decimal: str | None, largest: int) -> float:
    try:
        cost = typed_number(text, decimal)
    except InputError as error:
        if is_number(text.strip()):
            raise
        raise InputError(f"{error} Try 12, 2.5 or x.") from None
    if largest < abs(cost) < math.inf:
        raise InputError("that is too large to add exactly. To forbid it, type x.")
    return cost


def cost_text(cost: float) -> str:
    """A cost as it would be typed, with every digit."""
    return "x" if cost == math.inf else repr(float(cost)).removesuffix(".0")


def next_name(names: Sequence[str]) -> str:
    """The first free letter if all the names are letters, and otherwise the next free number."""
    if set(names) <= set(ascii_uppercase):
        for letter in ascii_uppercase:
            if letter not in names:
                return letter
        number = len(ascii_uppercase) + 1
    else:
        number = len(names) + 1
    while str(number) in names:
        number += 1
    return str(number)


def usual_cost(costs: Matrix) -> float:
    """The middle one of the allowed costs, which a new line starts with."""
    allowed = sorted(costs[costs < math.inf])
    return float(allowed[len(allowed) // 2]) if allowed else 1.0
