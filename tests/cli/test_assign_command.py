"""tspkit assign, and the working that --steps writes."""

import json

import pytest
from scipy.optimize import linear_sum_assignment

from tspkit.cli.main import main

COSTS = [[2, 9, 8, 7], [9, 3, 8, 9], [8, 9, 1, 6]]
JOBS = ",cut,sew,pack,<b>post\nAnn,2,9,8,7\nBo,9,3,8,9\nCy,8,9,1,6"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(JOBS)
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_the_pairs_are_named_and_the_reading_is_told(run):
    code, out, error = run("assign", "jobs.csv")
    *lines, reading = out.splitlines()
    assert (code, error) == (0, "") and "3 by 4, with names down and across" in reading
    assert lines[:3] == ["Ann → cut: 2", "Bo → sew: 3", "Cy → pack: 1"]
    assert lines[3:] == ["Left over: <b>post", "Total: 6", "Proved optimal: yes"]


def test_maximize_method_and_json(run):
    facts = json.loads(run("assign", "jobs.csv", "--maximize", "--json")[1])
    best = sum(COSTS[i][j] for i, j in zip(*linear_sum_assignment(COSTS, True), strict=True))
    assert (facts["cost"], facts["status"], len(facts["pairs"])) == (best, "optimal", 3)
    assert "Proved optimal: no" in run("assign", "jobs.csv", "--method", "meassi")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve jobs.csv", "tspkit assign"),
        ("solve ice-cream --method hungarian", "tspkit assign --method hungarian"),
        ("assign jobs.csv --method ranking", "tspkit solve --method ranking"),
        ("assign jobs.csv --steps jobs.csv --overwrite", "must end in .html"),
        ("solve ice-cream --steps a.html --open", "--open"),
        ("solve europe-100 --steps a.html", "up to 30"),
    ],
)
def test_a_slip_is_put_right(run, arguments, message):
    code, out, error = run(*arguments.split())
    assert (code, out) == (1, "") and message in error and error.count("\n") == 1


@pytest.mark.parametrize(
    ("command", "ending"),
    [
        ("assign jobs.csv --maximize", "Their profit is"),
        ("solve ones-1", "The tour is"),
        ("solve ones-1 --method zero-suffix", "The tour is"),
    ],
)
def test_steps_writes_the_working_and_replaces_nothing_unasked(run, tmp_path, command, ending):
    arguments = [*command.split(), "--steps", "work.html"]
    assert run(*arguments)[0] == 0
    assert "--overwrite" in run(*arguments)[2] and run(*arguments, "--overwrite")[0] == 0
    page = (tmp_path / "work.html").read_text("utf-8")
    assert page.index("The problem.") < page.index("Table 2") < page.index(ending)
    assert "<script" not in page and "src=" not in page
