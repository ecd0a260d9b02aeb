"""A random table, written in any form, reads back the same."""

import gzip
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import tspkit

pytestmark = pytest.mark.filterwarnings("error")
NAMES = ["Leeds", "Ayr", "Bath", "Köln", "Hull", "Wick", "Ely", "Rye", "Ware"]
JOBS = ["cut", "sew", "pack", "post", "dye", "fold", "iron", "trim", "wash"]
SEEDS = range(25)


def lines(rows, between=" ", left="", right="", after="\n"):
    return after.join(left + between.join(map(str, row)) + right for row in rows)


def wrapped(rows, width):
    cells = [x for row in rows for x in row]
    return lines(cells[k : k + width] for k in range(0, len(cells), width))


def npy(rows):
    np.save(buffer := io.BytesIO(), np.array(rows))
    return buffer.getvalue()


def xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def labelled(rows, down, across, corner=""):
    return [[corner, *across], *([name, *row] for name, row in zip(down, rows, strict=True))]


def diagonal(rows, filler):
    return [[filler if i == j else x for j, x in enumerate(row)] for i, row in enumerate(rows)]


BARE = {
    "csv": lambda m: lines(m, ","),
    "gzip": lambda m: gzip.compress(lines(m, ",").encode()),
    "npy": npy,
    "xlsx": xlsx,
    "shape line": lambda m: f"{len(m)} {len(m[0])}\n{lines(m)}",
    "python": lambda m: f"costs = [\n{lines(m, ', ', '    [', '],  # a row')}\n]",
    "tuples": lambda m: repr(tuple(map(tuple, m))),
    "numpy repr": lambda m: repr(np.array(m)),
    "numpy print": lambda m: str(np.array(m)),
    "matlab": lambda m: f"D = [{lines(m, after='; ')}];",
    "matlab rows": lambda m: f"% km\nD = [\n{lines(m, ', ')}\n];",
    "c": lambda m: f"double d[{len(m)}][{len(m[0])}] = {{\n{lines(m, ', ', '{', '},')}\n}};",
    "r by rows": lambda m: (
        f"d <- matrix(c({lines(m, ', ', after=', ')}), nrow = {len(m)}, byrow = TRUE)"
    ),
    "r by columns": lambda m: f"matrix(c({lines(zip(*m, strict=True), ',', after=',')}), {len(m)})",
    "latex": lambda m: "\\begin{pmatrix}\n" + lines(m, " & ", right=r" \\") + "\n\\end{pmatrix}",
    "numpy scalars": lambda m: repr(list(map(list, np.array(m)))),
    "minizinc": lambda m: "d = [| " + lines(m, ", ", after="\n | ") + " |];",
    "a size to a line": lambda m: f"{len(m)}\n{len(m[0])}\n{lines(m)}",
    "json": json.dumps,
    "fenced json": lambda m: (
        f'```json\n// km\n{{"d": {json.dumps(np.array(m, str).tolist())}}}\n```'
    ),
    "json object": lambda m: json.dumps({"depot": 0, "data": {"distance_matrix": m}}, indent=1),
}
MATRICES = BARE | {
    "count": lambda m: f"{len(m)}\n{lines(m)}",
    "count and wrapped": lambda m: f"{len(m)}\n{wrapped(m, len(m) + 3)}",
    "count in words": lambda m: f"{len(m)} cities\n{lines(m)}",
    "one line": lambda m: f"{len(m)} {lines(m, after=' ')}",
    "NaN": lambda m: lines(diagonal(m, "NaN"), ","),
    "star": lambda m: lines(diagonal(m, "*")),
    "R's names": lambda m: lines([[f'"V{k + 1}"' for k in range(len(m))], *m], ","),
    "osrm": lambda m: json.dumps(
        {"code": "Ok", "durations": m, "sources": [{"name": ""}] * len(m)}
    ),
}
NAMED = {
    "lists beside": lambda m, down, across: json.dumps(
        {"workers": down, "jobs": across, "costs": m}
    ),
    "csv": lambda m, down, across: lines(labelled(m, down, across), ","),
    "corner": lambda m, down, across: lines(labelled(m, down, across, "Name"), ";"),
    "xlsx": lambda m, down, across: xlsx(labelled(m, down, across)),
    "pandas": lambda m, down, across: pd.DataFrame(m, down, across).to_string(),
    "object of objects": lambda m, down, across: pd.DataFrame(m, down, across).to_json(
        orient="index"
    ),
    "latex": lambda m, down, across: lines(labelled(m, down, across), " & ", right=r" \\ \hline"),
}
POINTS = {
    "count": lambda p: f"{len(p)}\n{lines(p)}",
    "ids from 0": lambda p: lines([k, *x] for k, x in enumerate(p)),
    "count and ids": lambda p: f"{len(p)}\n" + lines([k, *x] for k, x in enumerate(p, 1)),
    "pandas": lambda p: pd.DataFrame(np.add(p, 0.5)).to_csv(index=False),
    "among others": lambda p: (
        "Demand,X_Coord,Y_Coord,Note\n" + lines(([3, *x, "-"] for x in p), ",")
    ),
    "json": lambda p: json.dumps({"cities": [{"x": x, "y": y} for x, y in p]}),
    "json lines": lambda p: "\n".join(json.dumps({"cx": x, "cy": y}) for x, y in p),
    "numbered names": lambda p: lines(["City", k, *x] for k, x in enumerate(p, 1)),
    "two names": lambda p: lines(([f"Town {k}", "Kent", *x] for k, x in enumerate(p)), ","),
    "pairs": lambda p: f"points = {list(map(tuple, p))}",
}


def random_rows(seed, square):
    rng = np.random.default_rng(seed)
    height, width = rng.integers(3, 10, 2)
    cells = rng.integers(10, 900, (height, height if square else width))
    return (cells / 4 if seed % 2 else cells).tolist()


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix(form):
    for seed in SEEDS:
        rows = diagonal(random_rows(seed, True), 0)
        text = MATRICES[form](rows)
        assert tspkit.parse(text).costs.tolist() == diagonal(rows, np.inf), text


@pytest.mark.parametrize("form", BARE)
def test_an_assignment_table(form, saved):
    for seed in SEEDS:
        text = BARE[form](rows := random_rows(seed, seed % 3 == 0))
        assert tspkit.load_table(saved(text)).costs.tolist() == rows, text


@pytest.mark.parametrize("form", NAMED)
def test_names_down_and_across(form, saved):
    for seed in SEEDS:
        rows = random_rows(seed, False)
        down, across = NAMES[: len(rows)], JOBS[: len(rows[0])]
        table = tspkit.load_table(saved(text := NAMED[form](rows, down, across)))
        assert (table.costs.tolist(), [*table.rows], [*table.columns]) == (rows, down, across), text
        rows = diagonal(random_rows(seed, True), 0)
        problem = tspkit.parse(text := NAMED[form](rows, down, down))
        assert (problem.costs.tolist(), [*problem.labels]) == (diagonal(rows, np.inf), down), text


@pytest.mark.parametrize("form", POINTS)
def test_points(form):
    for seed in SEEDS:
        points = np.random.default_rng(seed).integers(0, 900, (4 + seed % 9, 2)).tolist()
        costs = tspkit.parse(text := POINTS[form](points)).costs
        assert np.allclose(costs, diagonal(cdist(points, points), np.inf)), text


def test_numbered_names_between_spaces_and_a_list_of_pairs(saved):
    for seed in SEEDS:
        rows = random_rows(seed, False)
        down = [f"Worker {k + 1}" for k in range(len(rows))]
        across = [f"Job {k + 1}" for k in range(len(rows[0]))]
        pairs = [[i, j, x] for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1)]
        table = tspkit.load_table(saved(lines(labelled(rows, down, across))))
        assert (table.costs.tolist(), [*table.rows], [*table.columns]) == (rows, down, across)
        listed = saved(lines([["worker", "job", "cost"], *pairs], ","))
        assert tspkit.load_table(listed).costs.tolist() == rows


def test_ids_stay_the_labels_even_of_a_square_list():
    for n in range(3, 7):
        ids = [str(101 + 7 * k) for k in range(n)]
        rows = [[name, 3 * k, 40 - k * k, *[5] * (n - 3)] for k, name in enumerate(ids)]
        problem = tspkit.parse(lines([["StopID", "x", "y", *JOBS[: n - 3]], *rows], ", "))
        assert list(problem.labels) == ids and problem.costs[0, 1] == np.hypot(3, 1)


def test_a_saved_table_keeps_any_names(tmp_path):
    names = ["=1+1", "007", "Total", " a;b ", "# x", "1", '"', "東京", "x"]
    for seed in SEEDS:
        rows = np.array(random_rows(seed, False))[: 1 + seed % 9, : 1 + seed // 3] / 7 - 9
        rows[0, 0] = np.inf if seed % 2 else -1
        table = tspkit.Table(rows, names[: len(rows)], names[::-1][: rows.shape[1]], "my jobs")
        tspkit.save(table, path := tmp_path / f"{seed}.csv")
        back = tspkit.load_table(path)
        assert (back.rows, back.columns, back.name) == (table.rows, table.columns, "my jobs")
        assert back.costs.tolist() == rows.tolist()
    with pytest.raises(tspkit.InputError, match="tspkit.assign"):
        tspkit.load(path)
