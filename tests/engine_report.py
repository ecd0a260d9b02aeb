"""What the engine gives for the whole course, as JSON. It needs only NumPy and NetworkX.

The tests run it with every library installed, with those two alone, and in a web page, and compare.
"""

import hashlib
import json
import re
import sys
from itertools import pairwise

import numpy as np

import tspkit
from tspkit.api.table import METHODS, TOUR_METHODS
from tspkit.files.bundled import examples
from tspkit.hosts.cells import run_cell


def steps_of_every_pencil_method():
    random = np.random.default_rng(0)
    problems = {name: tspkit.load(name) for name in examples("papers")}
    for k in range(6):  # These have many ties.
        problems[f"tied-{k}"] = tspkit.Problem(random.integers(1, 4, (4 + k, 4 + k)))
    found = {}
    for method in (name for name in METHODS if METHODS[name].by_hand):
        work = tspkit.solve if method in TOUR_METHODS else tspkit.assign
        for name, problem in problems.items():
            said = "\n".join(map(repr, work(problem, method, trace=True).steps))
            found[f"{method} on {name}"] = hashlib.sha256(said.encode()).hexdigest()[:12]
    return found


def verdicts_of_the_worked_solutions(cells):
    first = next(source for kind, source in cells if kind == "code")
    found = {}
    for (_, starter), (_, source) in pairwise(cells):
        if source.startswith("<details><summary>Worked solution"):
            code = "\n".join(re.findall(r"```python\n(.*?)```", source, re.DOTALL))
            outcome = run_cell([first, starter, code])
            name = re.search(r'check\(\s*"([\db.]+)"', code)[1]
            found[name] = repr(outcome.failure or outcome.shown[-1])
    return found


def outputs_of_the_cells(cells):
    """For each code cell: what it shows as text, or else the library that it lacks."""
    sources = [source for kind, source in cells if kind == "code"]
    found = []
    for k in range(len(sources)):
        outcome = run_cell(sources[: k + 1])
        if outcome.failure:
            found.append({"lacks": outcome.failure.lacks, "message": outcome.failure.message})
        else:
            found.append({"shown": [_as_text(thing) for thing in outcome.shown]})
    return found


def _as_text(thing):
    if hasattr(thing, "picture"):  # A board.
        return repr(thing.picture())
    return thing if isinstance(thing, str) else repr(thing)


def report(lessons, *, every_cell):
    """`lessons` has the kind and the source of each cell, by lesson."""
    found = {"steps": steps_of_every_pencil_method(), "verdicts": {}, "cells": {}}
    for name, cells in lessons.items():
        found["verdicts"] |= verdicts_of_the_worked_solutions(cells)
        if every_cell:
            found["cells"][name] = outputs_of_the_cells(cells)
    return found


if __name__ == "__main__":
    print(json.dumps(report(json.load(sys.stdin), every_cell=True)))
