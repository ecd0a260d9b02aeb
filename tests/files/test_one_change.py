"""A random problem is written in some form, with one thing changed.

The reader must give the changed problem, with each name on its own costs. Where the change leaves no
problem to give, it must refuse or warn, and name the place.
"""

import json
import random
import re
import warnings

import pandas as pd
import pytest
from test_any_form import BARE, JOBS, MATRICES, NAMES, labelled, lines, xlsx

import tspkit

SEEDS = range(12)
NO_COSTS = ["$7", "tbc", "12 km", "3/4", "7?", "1_0", "0x1F"]
STRAY_NAMES = ["Total", "Average", "Sum", ""]


class Case:
    """Costs by the names of their row and column. Cities have no cost from a place to itself."""

    def __init__(self, seed, cities):
        self.rng = random.Random(seed)
        self.cities = cities
        self.down = self.rng.sample(NAMES, self.rng.randint(4, 7))
        self.across = list(self.down) if cities else self.rng.sample(JOBS, self.rng.randint(4, 7))
        self.rows = [
            [0 if a == b else self.rng.randrange(10, 900) for b in self.across] for a in self.down
        ]

    def some_cell(self):
        cells = [
            (i, j) for i, a in enumerate(self.down) for j, b in enumerate(self.across) if a != b
        ]
        return self.rng.choice([cells[0], cells[-1], self.rng.choice(cells)])

    def triples(self):
        return [
            [a, b, cost]
            for a, row in zip(self.down, self.rows, strict=True)
            for b, cost in zip(self.across, row, strict=True)
            if a != b
        ]

    def headings(self):
        return ["from", "to", "cost"] if self.cities else ["worker", "job", "cost"]

    def table(self, corner=""):
        return labelled(self.rows, self.down, self.across, corner)

    def meant(self):
        return {(a, b): cost for a, b, cost in self.triples()}


def shuffled(case, keyed):
    items = list(keyed.items())
    case.rng.shuffle(items)
    return dict(items)


def object_of_objects(case):
    rows = {
        a: shuffled(case, dict(zip(case.across, row, strict=True)))
        for a, row in zip(case.down, case.rows, strict=True)
    }
    return shuffled(case, rows)


def names_beside(case, down, across, costs):
    return json.dumps(shuffled(case, {down: case.down, across: case.across, costs: case.rows}))


def osrm(case):
    reply = {
        "code": "Ok",
        "sources": [{"name": name} for name in case.down],
        "destinations": [{"name": name} for name in case.across],
        "durations": case.rows,
    }
    return json.dumps(shuffled(case, reply))


def markdown(rows, bar):
    rule = ["---"] * len(rows[0])
    return lines([rows[0], rule, *rows[1:]], " | ", bar, bar)


def in_any_order(case, rows):
    order = case.rng.sample(range(3), 3)
    return [[row[k] for k in order] for row in rows]


GRIDS = {
    "csv": lambda rows: lines(rows, ","),
    "tabs": lambda rows: lines(rows, "\t"),
    "xlsx": xlsx,
    "markdown": lambda rows: markdown(rows, "|"),
    "markdown with no outer bars": lambda rows: markdown(rows, ""),
    "latex": lambda rows: lines(rows, " & ", right=r" \\").replace("$", r"\$"),
}
LAYOUTS = {
    "matrix": lambda case: case.table("Name"),
    "list": lambda case: [case.headings(), *case.triples()],
    "list in any order": lambda case: in_any_order(case, [case.headings(), *case.triples()]),
    "list with notes": lambda case: [
        [*case.headings(), "notes"],
        *([*row, case.rng.choice(["", "ask first"])] for row in case.triples()),
    ],
}
WRITERS = {
    f"{layout} as {form}": lambda case, lay=lay, write=write: write(lay(case))
    for layout, lay in LAYOUTS.items()
    for form, write in GRIDS.items()
} | {
    "list with no headings": lambda case: lines(case.triples(), ","),
    "object of objects": lambda case: json.dumps(object_of_objects(case)),
    "python dict": lambda case: repr(object_of_objects(case)),
    "records": lambda case: json.dumps(
        [shuffled(case, dict(zip(case.headings(), row, strict=True))) for row in case.triples()]
    ),
    "rows and columns": lambda case: names_beside(case, "rows", "columns", "costs"),
    "pandas split": lambda case: names_beside(case, "index", "columns", "data"),
    "pandas index": lambda case: pd.DataFrame(case.rows, case.down, case.across).to_json(
        orient="index"
    ),
    "osrm": osrm,
}
either_kind = pytest.mark.parametrize("cities", [True, False], ids=["cities", "jobs"])


@pytest.fixture
def read(tmp_path):
    """Gives the problem or None, and whatever was said about it."""

    def read(content, cities):
        path = tmp_path / "given"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True, action="always") as doubts:
            try:
                found = (tspkit.load if cities else tspkit.load_table)(path)
            except tspkit.InputError as error:
                return None, str(error).replace(str(path), "")
        return found, " ".join(str(doubt.message) for doubt in doubts)

    return read


def by_name(found):
    is_table = isinstance(found, tspkit.Table)
    down, across = (found.rows, found.columns) if is_table else (found.labels, found.labels)
    return {
        (a, b): found.costs[i, j]
        for i, a in enumerate(down)
        for j, b in enumerate(across)
        if a != b
    }


@either_kind
@pytest.mark.parametrize("form", WRITERS)
def test_a_changed_cost_or_name_is_read(form, cities, read):
    for seed in SEEDS:
        case = Case(seed, cities)
        i, j = case.some_cell()
        if seed % 2:
            case.rows[i][j] = case.rng.choice([1, 2.5, 1000, -4])
        else:
            case.down[i] = case.rng.choice(["St Ives", "O'Neil", "Łódź", "B 12", "Totnes"])
            case.across = list(case.down) if cities else case.across
        found, said = read(text := WRITERS[form](case), cities)
        assert found is not None and not said, (said, text)
        assert by_name(found) == case.meant(), text


@either_kind
@pytest.mark.parametrize("form", WRITERS)
def test_a_cell_that_is_no_cost_is_quoted(form, cities, read):
    for seed in SEEDS:
        case = Case(seed, cities)
        i, j = case.some_cell()
        case.rows[i][j] = word = NO_COSTS[seed % len(NO_COSTS)]
        found, said = read(text := WRITERS[form](case), cities)
        assert found is None and word in said, (said, text)


@either_kind
@pytest.mark.parametrize("form", GRIDS)
@pytest.mark.parametrize("layout", ["matrix", "list", "list with notes"])
def test_a_stray_row_is_named_or_left_out(layout, form, cities, read):
    for seed in SEEDS:
        case = Case(seed, cities)
        rows = LAYOUTS[layout](case)
        name = STRAY_NAMES[seed % len(STRAY_NAMES)]
        sums = [sum(column) for column in zip(*case.rows, strict=True)]
        stray = sums if layout == "matrix" else ["", sum(sums), ""][: len(rows[0]) - 1]
        found, said = read(text := GRIDS[form]([*rows, [name, *stray]]), cities)
        row_number = len(rows) + (2 if "markdown" in form else 1)
        is_named = re.search(rf"\b[Rr]ows? {row_number}\b", said)
        assert is_named or (found is not None and by_name(found) == case.meant()), (said, text)


@either_kind
@pytest.mark.parametrize("form", GRIDS)
def test_a_name_in_other_letters_is_no_new_name(form, cities, read):
    for seed in SEEDS:
        case = Case(seed, cities)
        rows = LAYOUTS["list"](case)
        rows[-1][seed % 2] = rows[-1][seed % 2].upper()
        found, said = read(text := GRIDS[form](rows), cities)
        assert found is not None and by_name(found) == case.meant(), (said, text)


def test_workers_and_jobs_in_any_order_keep_their_sides(read):
    for seed in range(40):
        case = Case(seed, cities=False)
        found, said = read(text := names_beside(case, "workers", "jobs", "costs"), cities=False)
        assert found is not None and by_name(found) == case.meant(), (said, text)


@either_kind
@pytest.mark.parametrize("form", sorted(BARE.keys() - {"npy", "numpy scalars"}))
def test_a_bare_matrix_with_a_word_in_it_is_refused(form, cities, read):
    for seed in SEEDS:
        case = Case(seed, cities)
        i, j = case.some_cell()
        case.rows[i][j] = 7777
        content = MATRICES[form](case.rows)
        if isinstance(content, bytes):
            case.rows[i][j] = "tbc"
            content = MATRICES[form](case.rows)
        else:
            content = content.replace("7777", "tbc")
        found, said = read(content, cities)
        assert found is None and re.search(r"tbc|[Rr]ow \d", said), (said, content)
