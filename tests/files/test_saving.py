"""What is saved loads back the same, now and in every later release."""

import csv
import os
import random

import pytest
from kinds import KINDS, ROOT, random_costs

import tspkit
from tspkit import InputError, Problem, best_route, load, load_route, parse, save
from tspkit.files.save import as_code

SAVED = ROOT / "tests" / "saved"  # Never write these files again: add new ones.
KEPT = Problem(
    [[None, 0.1 + 0.2, 0, 1234.567], [7, None, None, 1], [-2, 9, None, 1e-9], [5, 3, 8, None]],
    ["=1+1", ' Köln, "Süd" ', "007", "x"],
    name="kept; 100%",
    coordinates=[[0, 0], [1.5, 0], [1, 1], [-1, 2]],
)
AWKWARD = [
    *["<b>", "$x$", "=1+1", "+1", "-", "@a", "", " ", "a\nb", "a\r", "\t", "a;=1", "a,b", '"', "'"],
    *[
        "#",
        "# a",
        "#1",
        "x",
        "M",
        "inf",
        "1",
        "01",
        "1.0",
        "1,234",
        "A",
        "a",
        "Total",
        "from",
        "to",
    ],
    *[
        "'s-Hertogenbosch",
        "%41",
        "%",
        "EOF",
        "TOUR_SECTION",
        "a  b",
        "a|b",
        "\ufeff",
        "\0",
        "\ud800",
    ],
    *[
        "東京",
        "é",
        "e\u0301",
        "a\xadb",
        "from \\ to",
        "[[",
        "city",
        "2",
        "0",
        "a\xa0b",
        "sep=;",
        ";\u0307",
    ],
]


def facts(problem):
    coordinates = None if problem.coordinates is None else problem.coordinates.tolist()
    return problem.name, problem.labels, problem.costs.tolist(), coordinates


@pytest.mark.parametrize("name", ["problem.csv", "problem.atsp"])
def test_a_problem_that_was_saved_by_the_first_release(name):
    assert facts(load(SAVED / name)) == facts(KEPT)


@pytest.mark.parametrize("name", ["tour.csv", "tour.tour", "path.csv", "path.tour"])
def test_a_route_that_was_saved_by_the_first_release(name):
    route = load_route(SAVED / name, KEPT)
    assert (route.stops, route.closed) == ([2, 3, 1, 0], name.startswith("tour"))
    assert route.status == "feasible"


@pytest.mark.parametrize("suffix", [".csv", ".tsp"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_problem_and_its_routes_load_back_the_same(kind, suffix, tmp_path):
    for seed in range(25):
        rng, n = random.Random(f"{kind}{seed}"), 1 + seed % 5
        labels = rng.sample(AWKWARD, n) if seed % 4 else None
        coordinates = [[rng.random(), -k] for k in range(n)] if seed % 3 else None
        costs = random_costs(kind, n, seed)
        problem = Problem(costs, labels, name=rng.choice(AWKWARD), coordinates=coordinates)
        save(problem, path := tmp_path / f"{seed}{suffix}")
        assert facts(load(path)) == facts(problem)
        route = tspkit.core.route.Route(problem, rng.sample(range(n), n), closed=seed % 2 == 0)
        save(route, path := tmp_path / f"route{seed}{suffix.replace('tsp', 'tour')}")
        assert load_route(path, problem) == route
        names = {"tspkit": tspkit}
        exec(as_code(problem), names)
        assert facts(names["problem"])[1:] == facts(problem)[1:]


@pytest.mark.parametrize("costs", [[[0, 1, 2], [0, 0, 3], [0, 0, 0]], [[0, 1.234], [None, 0]]])
def test_a_saved_table_is_never_ambiguous(costs, tmp_path):
    save(Problem(costs), tmp_path / "a.csv")
    assert facts(load(tmp_path / "a.csv")) == facts(Problem(costs))


def test_no_cell_is_a_formula_in_any_spreadsheet(tmp_path):
    problem = Problem(random_costs("tied", len(AWKWARD), 0), AWKWARD, name="a,=1;=2")
    save(problem, tmp_path / "a.csv")
    save(tspkit.solve(problem, "nearest-neighbour"), tmp_path / "b.csv")
    assert load(tmp_path / "a.csv").labels == tuple(AWKWARD)
    for path in tmp_path.iterdir():
        for delimiter in ",;\t":
            lines = path.read_text(encoding="utf-8-sig").splitlines()
            cells = [cell for row in csv.reader(lines, delimiter=delimiter) for cell in row]
            assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_a_saved_table_survives_a_spreadsheet_that_writes_semicolons():
    rows = list(csv.reader((SAVED / "problem.csv").read_text(encoding="utf-8-sig").splitlines()))
    cells = [[c if "#" in c else c.replace(".", ",") for c in (row + [""] * 5)[:5]] for row in rows]
    text = "\r\n".join(";".join('"' + c.replace('"', '""') + '"' for c in row) for row in cells)
    assert facts(parse(text)) == facts(KEPT)


@pytest.mark.parametrize("links", [True, False])
def test_nothing_is_replaced_unasked(links, tmp_path, monkeypatch):
    def no_link(*_):
        raise PermissionError

    if not links:
        monkeypatch.setattr(os, "link", no_link)
    save(load("ones-1"), path := tmp_path / "a.csv")
    monkeypatch.setattr(os.path, "lexists", lambda _: False)  # As if it had appeared meanwhile.
    with pytest.raises(InputError, match="exists already.*overwrite=True"):
        save(KEPT, path)
    assert load(path).n == 5
    path.chmod(0o600)
    mode = path.stat().st_mode  # Windows keeps only a part of it.
    save(KEPT, path, overwrite=True)
    assert (load(path).n, path.stat().st_mode, os.listdir(tmp_path)) == (4, mode, ["a.csv"])


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a.csv").write_text("mine")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        save(KEPT, path, overwrite=True)
    assert (path.read_text(), os.listdir(tmp_path)) == ("mine", ["a.csv"])


def test_what_cannot_be_saved_or_loaded(tmp_path):
    none = tspkit.solve([[0, None], [1, 0]], "nearest-neighbour")
    for item, name, message in [
        (KEPT, "a.xlsx", "must end in"),
        (best_route(KEPT), "a.tsp", "must end in"),
        (KEPT, "no/a.csv", "cannot be written"),
        (none, "a.csv", "none was found"),
        ([[0]], "a.csv", "takes a Problem"),
    ]:
        with pytest.raises(InputError, match=message):
            save(item, tmp_path / name)
    assert not os.listdir(tmp_path)
    for name in ("tour.csv", "tour.tour"):
        with pytest.raises(InputError, match="load_route"):
            load(SAVED / name)
        with pytest.raises(InputError, match=f"{name}: .*(Row 3, column 2|visited 0 times)"):
            load_route(SAVED / name, load("ones-1"))


def test_an_assignment_table_that_was_saved_by_an_earlier_release():
    table = tspkit.load_table(SAVED / "table.csv")
    assert (table.rows, table.columns, table.name) == (
        ("=Ann", "Bo"),
        ("cut", "007", "東京"),
        "jobs",
    )
    assert table.costs.tolist() == [[2, 9.5, float("inf")], [-1, 3, 8]]


def test_a_route_is_read_in_the_encoding_that_is_given(tmp_path):
    problem = tspkit.Problem([[0, 1, 2], [3, 0, 4], [5, 6, 0]], ["Омск", "Тула", "Уфа"])
    (tmp_path / "route.csv").write_text("city\nОмск\nУфа\nТула\n", encoding="cp1251")
    assert tspkit.load_route(tmp_path / "route.csv", problem, encoding="cp1251").length == 8
