"""Running a cell with only what it needs of the earlier ones, against running them all."""

import pytest

from tspkit.board.loader import Loader
from tspkit.hosts.cells import run_cell


@pytest.mark.parametrize(
    "cells",
    [
        ["a = 1", "a += 2", "a"],
        ["a = [1]", "a.append(2)", "a[0] = 5\nb = 7", "a"],
        ["a = 1", "for k in range(0):\n    a = 2", "a"],
        ["def f():\n    return a", "a = 1", "a = 2", "f()"],
        ["k = 9\na = [1, 2]", "b = [k for k in a]", "b, k"],
        ["import math as m", "from math import e", "m.log(e)"],
    ],
)
def test_a_cell_gives_what_it_would_after_all_the_others(cells):
    exec("\n".join(cells[:-1]), names := {})
    assert run_cell(cells).shown == [eval(cells[-1], names)]


def test_what_a_cell_does_not_need_cannot_stop_it():
    cells = ["import absent_library\na = 1\nprint('earlier')", "b = 1 / 0", "half written (", "a"]
    outcome = run_cell(cells)
    assert (outcome.shown, outcome.failure) == ([1], None)
    assert run_cell([*cells, "absent_library.f()"]).failure.lacks == "absent_library"


def test_a_failure_names_the_cell_and_line_of_the_readers_code():
    failure = run_cell(["a = 1", "import json\n\nb = json.loads('[')", "print(a)\nb"]).failure
    assert (failure.cell, failure.line) == (1, 3) and failure.message.startswith("JSONDecodeError")


def test_endless_printing_and_input_are_stopped():
    assert "stopped after printing" in run_cell(["while True: print('again')"]).failure.message
    assert "input() cannot be used" in run_cell(["input()"]).failure.message


def test_a_name_means_the_board_that_the_reader_has_used():
    cells = ["from tspkit.board.loader import Loader", "loader = Loader()", "loader.problem.n"]
    assert run_cell(cells, boards={1: Loader("0 1\n2 0")}).shown == [2]
