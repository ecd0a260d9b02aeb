"""The printed tables of ESAN-ESA and ADDOBT, and our results written in the same way."""

import json
from collections.abc import Iterable
from typing import Any

from tspkit.core.problem import Problem
from tspkit.core.results import Result
from tspkit.core.text import number
from tspkit.core.tours import tour_length
from tspkit.files.bundled import bundled

Row = dict[str, Any]


def printed(paper: str, table: int | str) -> list[Row]:
    """Return the rows of a table of "esan-esa" or "addobt". Cities count from 1, as printed.

    ESAN-ESA's table 1 gives the problems whose matrices we have inferred. The rest of it is the
    table "1, not inferred".
    """
    text = (bundled("data") / "printed" / f"{paper}.json").read_text(encoding="utf-8")
    return list(json.loads(text)[f"table {table}"])


def dashed(labels: Iterable[object]) -> str:
    """Write cities as 1-3-5."""
    return "-".join(map(str, labels))


def loops_text(loops: Iterable[Row]) -> str:
    """Write printed subtours with their lengths, as 1-3-5 (47), 2-4 (30)."""
    return ", ".join(f"{dashed(loop['cities'])} ({number(loop['length'])})" for loop in loops)


def subtours_and_tours(row: Row) -> dict[str, str]:
    """Write a printed row's sets of subtours and its tours, under their headings."""
    return {
        "Subtours of Phase I (lengths)": "; or ".join(map(loops_text, row["sets"])),
        "Tours of Phase II": " and ".join(map(dashed, row["tours"])),
    }


def as_printed(problem: Problem, loops: Iterable[list[int]]) -> list[Row]:
    """Put our subtours or tours in the form of a printed table."""
    return [
        {"cities": [city + 1 for city in loop], "length": tour_length(problem.costs, loop)}
        for loop in loops
    ]


def sets_text(result: Result) -> list[str]:
    """Write each set of subtours that a run's Phase I gave, as `loops_text` does."""
    sets = result.details["subtour_sets"]
    return [loops_text(as_printed(result.problem, loops)) for loops in sets]
