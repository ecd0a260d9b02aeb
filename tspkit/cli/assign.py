"""`tspkit assign`: a table of workers and jobs in, the pairs out."""

import argparse
import json
from typing import Any

from tspkit.api.solve import assign
from tspkit.api.table import ASSIGNMENT_METHODS
from tspkit.cli.reading import add_command, read, say, write_steps
from tspkit.core.errors import InputError
from tspkit.core.results import Assignment
from tspkit.core.text import listing
from tspkit.files.load import load_table


def add_assign(commands: Any) -> None:
    add = add_command(commands, "assign", "pair the rows of a table with its columns", _assign)
    add("--method", metavar="M", default="hungarian", help=", ".join(ASSIGNMENT_METHODS))
    add("--maximize", action="store_true", help="the entries are profits")


def _assign(arguments: argparse.Namespace) -> None:
    table = read(load_table, arguments)
    found = assign(table, arguments.method, arguments.maximize, trace=bool(arguments.steps))
    if arguments.steps:
        write_steps(found, arguments)
    if arguments.json:
        facts = {name: getattr(found, name) for name in ("cost", "status", "left_over", "method")}
        more = {"maximize": arguments.maximize, "notes": found.notes, "reading": table.reading}
        print(json.dumps({"pairs": found.named_pairs, **facts, **more}, allow_nan=False))
    if found.cost is None:
        raise InputError(" ".join([f"{found.method} found no complete assignment.", *found.notes]))
    if not arguments.json:
        say([*_lines(found), *found.notes, table.reading])


def _lines(found: Assignment) -> list[str]:
    pairs = zip(found.named_pairs, found.pairs, strict=True)
    lines = [f"{row} → {column}: {found.source.costs[cell]:.15g}" for (row, column), cell in pairs]
    if found.left_over:
        lines.append(f"Left over: {listing(found.left_over)}")
    lines.append(f"Total: {found.cost:.15g}")
    lines.append(f"Proved optimal: {'yes' if found.status == 'optimal' else 'no'}")
    return lines
