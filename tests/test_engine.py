"""The course in a Python that has NumPy and NetworkX, and really has nothing else."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import engine_report
import networkx
import numpy
import pytest
from kinds import ROOT, cells_by_lesson, saved_code_cells

import tspkit


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    """Runs Python with -S, so that it sees no installed package but the two that are linked here."""
    folder = tmp_path_factory.mktemp("bare")
    for package in (numpy, networkx):
        home = Path(package.__file__).parent
        for path in filter(Path.exists, [home, home.with_suffix(".libs")]):
            place = shutil.copytree if os.name == "nt" else os.symlink
            place(path, folder / path.name)
    shutil.copytree(ROOT / "data", folder / "course" / "data")
    (folder / "course" / "notebooks").mkdir()
    settings = {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)]), "PYTHONUTF8": "1"}

    def run(*arguments, given=""):
        done = subprocess.run(
            [sys.executable, "-S", *arguments],
            input=given,
            capture_output=True,
            encoding="utf-8",
            cwd=folder / "course" / "notebooks",
            env=os.environ | settings,
        )
        return done.stdout if done.returncode == 0 else done.stderr

    assert "No module named 'scipy'" in run("-c", "import scipy")
    return run


@pytest.fixture(scope="module")
def report(bare):
    said = bare(engine_report.__file__, given=json.dumps(cells_by_lesson()))
    assert said.startswith("{"), said
    return json.loads(said)


def test_every_pencil_method_takes_the_same_steps_as_with_scipy(report):
    assert report["steps"] == engine_report.steps_of_every_pencil_method()


def test_every_worked_solution_is_right(report):
    assert len(report["verdicts"]) > 70
    assert {name: said for name, said in report["verdicts"].items() if "✓" not in said} == {}


def test_a_cell_prints_what_it_did_in_jupyter_or_names_what_it_lacks(report):
    lacking = 0
    for lesson, outputs in report["cells"].items():
        assert "shown" in outputs[0]
        for cell, output in zip(saved_code_cells(lesson), outputs, strict=True):
            if "shown" not in output:
                lacking += 1
                assert output["lacks"], (cell["source"], output)
                assert output["lacks"] in output["message"].lower()
                assert output["lacks"] == "matplotlib" or lesson.startswith("10-"), cell["source"]
            else:
                printed = "".join("".join(each.get("text", "")) for each in cell["outputs"])
                assert printed in "".join(output["shown"]), cell["source"]
    assert 0 < lacking < 35


def test_auto_proves_what_it_can_and_otherwise_gives_a_true_bound(bare):
    code = """
import tspkit
small = tspkit.solve(tspkit.load("symmetric-20").costs[:14, :14])
large = tspkit.solve(tspkit.load("europe-100"), time_limit=2)
print(small.status, small.length, large.lower_bound, large.length)
"""
    status, length, bound, tour = bare("-c", code).split()
    small = tspkit.solve(tspkit.load("symmetric-20").costs[:14, :14])
    best = tspkit.solve(tspkit.load("europe-100")).length
    assert (status, float(length)) == ("optimal", small.length)
    assert float(bound) <= best <= float(tour) + 1e-6 < 1.1 * best


@pytest.mark.parametrize(
    ("call", "library"),
    [
        ('tspkit.solve("ones-1", "cutting-planes")', "highspy"),
        (r'tspkit.parse(b"PK\x03\x04")', "python-calamine"),
        ('tspkit.views.draw(tspkit.load("ones-1")).png()', "resvg-py"),
    ],
)
def test_what_needs_a_missing_library_names_it(bare, call, library):
    last_line = bare("-c", f"import tspkit.views; {call}").splitlines()[-1]
    assert library in last_line and "not installed here" in last_line
