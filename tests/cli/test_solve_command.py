"""tspkit solve."""

import json
import os
import re
import subprocess
import sys

import pytest
from kinds import random_costs, shortest

from tspkit import Problem, load, load_route, save
from tspkit.api import progress
from tspkit.cli.main import main


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.csv").write_text(";A;B;C\nA;-;1.200;9\nB;9;-;2\nC;3;9999;-")

    def run(*arguments):
        try:
            code = main(["solve", *arguments])
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return run


def test_the_route_its_length_and_its_proof(run):
    answer = "Route: A → B → C → A\nLength: 1205\nProved optimal: yes\n"
    answer += f"{load('a.csv', decimal=',').reading}\n"
    assert "a matrix of 3 cities" in answer and "semicolons" in answer
    assert run("a.csv", "--decimal", ",") == (0, answer, "")
    assert "Proved optimal: no" in run("ice-cream", "--method", "nearest-neighbour")[1]


def test_a_stand_in_is_doubted_in_the_words_of_the_command(run, tmp_path):
    (tmp_path / "gaps.txt").write_text("0 5 -1 9\n5 0 4 -1\n-1 4 0 7\n9 -1 7 0")
    assert "give --no-road -1" in run("gaps.txt")[2]
    assert run("gaps.txt", "--no-road", "false")[2] == ""
    assert "Length: 25" in run("gaps.txt", "--no-road", "-1")[1]


def test_json(run):
    facts = json.loads(run("ice-cream", "--json")[1])
    problem = load("ice-cream")
    assert facts["length"] == facts["bound"] == shortest(problem.costs)
    assert problem.length(problem.cities(*facts["route"])) == facts["length"]
    assert (facts["proved"], facts["status"], facts["closed"]) == (True, "optimal", True)


def test_a_time_limit_gives_a_route_and_no_proof(run):
    save(Problem(random_costs("symmetric", 60, 0)), "big.tsp")
    code, out, _ = run("big.tsp", "--time-limit", "0")
    assert code == 0 and "Proved optimal: no, but no route can beat" in out


def test_an_open_path_is_saved_once(run):
    arguments = ("ice-cream", "--open", "--start", "Coffee", "--end", "Peanut", "--save", "b.csv")
    assert run(*arguments)[0] == 0
    route = load_route("b.csv", load("ice-cream"))
    assert (route.labels[0], route.labels[-1], route.closed) == ("Coffee", "Peanut", False)
    code, _, error = run(*arguments, "--longest")
    assert code == 1 and "--overwrite" in error and load_route("b.csv", route.problem) == route
    assert run(*arguments, "--longest", "--overwrite")[0] == 0
    assert load_route("b.csv", route.problem).length > route.length


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            ["a.csv"],
            'a.csv: Row 2, column 3: 1.200 may have three decimal places (give --decimal "."',
        ),
        (["none.csv"], "none.csv: There is no such file"),
        (["ice-cream", "--method", "magic"], "Unknown method"),
        (["ice-cream", "--time-limit", "soon"], "--time-limit"),
        (["ice-cream", "--time-limit", "nan"], "time_limit must be"),
        (["ice-cream", "--end", "Mint"], "give --open"),
        (["ice-cream", "--start", "Fudge"], "No city is labelled 'Fudge'"),
        (["ice-cream", "--symmetric", "true"], "With --symmetric True"),
        (["stuck.txt"], "No tour"),
        (["stuck.txt", "--method", "nearest-neighbour"], "found no route"),
        ([], "FILE"),
    ],
)
def test_bad_input_gives_one_line(run, tmp_path, arguments, message):
    (tmp_path / "stuck.txt").write_text("- 4 x\n5 - x\n6 7 -")
    code, out, error = run(*arguments)
    assert code and not out and error.count("\n") == 1 and message in error


def test_any_label_prints_on_any_console(tmp_path):
    save(Problem([[0, 1], [2, 0]], ["東京", "a\n\x1b[2J"]), tmp_path / "a.csv")
    command = [sys.executable, "-m", "tspkit", "solve", tmp_path / "a.csv"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (done.returncode, done.stderr, done.stdout.count(b"\n")) == (0, b"", 4)
    assert b"\x1b" not in done.stdout and b" -> " in done.stdout


def test_a_long_search_shows_its_gap_and_ctrl_c_keeps_the_route(run, monkeypatch):
    def write(line, text):
        shown(line, text)
        if "best tour" in text:
            raise KeyboardInterrupt

    shown = progress.StatusLine.write
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress.StatusLine, "write", write)
    code, out, error = run("europe-100", "--save", "kept.csv")
    assert code == 0 and "gap" in error and "stops and keeps it" in error
    assert "no route can beat" in out and "(gap " in out and "Interrupted." in out
    assert load_route("kept.csv", load("europe-100")).length


def test_a_long_search_shows_its_route_once_and_in_the_readers_terms(run, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "REFRESH_SECONDS", 0)
    error = run("symmetric-20", "--open", "--longest", "--start", "7")[2]
    [route] = re.findall("The best route so far: (.*)", error)
    assert route.startswith("7 → ") and sorted(map(int, route.split(" → "))) == [*range(1, 21)]
    assert re.search(r"best tour \d", error) and "tour -" not in error
