"""Pasting what Excel and Google Sheets put on the clipboard."""

import math

import numpy as np
import pytest

from tspkit import Problem, Table
from tspkit.board.explorer import Explorer

COSTS = np.random.default_rng(1).integers(11, 99, (6, 6))
BOTH_WAYS = np.minimum(COSTS, COSTS.T)
NAMES = ["Leeds", "York", "Hull", "New Mills", "Bath", "Ely"]


def excel(rows):
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows)


def sheets(rows):
    return "\n".join("\t".join(map(str, row)) for row in rows)


def rows_of(costs, diagonal, names=None, corner=""):
    rows = [[diagonal if i == j else x for j, x in enumerate(row)] for i, row in enumerate(costs)]
    if names is None:
        return rows
    return [[corner, *names], *([name, *row] for name, row in zip(names, rows, strict=True))]


def paste(board, text, cell=(0, 1)):
    board.act("paste", text, list(cell))
    return board.view["frame"]


@pytest.mark.parametrize("clipboard", [excel, sheets])
@pytest.mark.parametrize("costs", [COSTS, BOTH_WAYS], ids=["one way", "both ways"])
@pytest.mark.parametrize("diagonal", ["", "0", "-"])
@pytest.mark.parametrize("names", [NAMES, [1, 2, 3, 4, 5, 6], [101, 205, 317, 420, 555, 600]])
@pytest.mark.parametrize("corner", ["", "From"])
def test_a_table_with_names_replaces_the_problem_or_is_refused(
    clipboard, costs, diagonal, names, corner
):
    board = Explorer("ranking-10")  # It is in Watch.
    before = board.problem
    frame = paste(board, clipboard(rows_of(costs, diagonal, names, corner)))
    if board.problem is before:  # This is also a matrix of seven cities, with no names.
        assert (names[0], diagonal, corner) == (101, "", "")
        assert "may be names or costs" in frame["note"]["text"]
    else:
        assert board.problem.labels == tuple(map(str, names)) and "has replaced" in frame["words"]
        assert board.problem.costs.tolist() == Problem(costs).costs.tolist()


@pytest.mark.parametrize("diagonal", ["", "0", "x"])
def test_a_bare_square_with_a_diagonal_is_a_whole_table_too(diagonal):
    board = Explorer("ranking-10")
    paste(board, excel(rows_of(COSTS, diagonal)))
    assert board.problem.costs.tolist() == Problem(COSTS).costs.tolist()
    named = Explorer(Problem(BOTH_WAYS, NAMES))
    paste(named, sheets(rows_of(COSTS, diagonal)), (3, 4))
    assert named.problem.labels == tuple(NAMES)
    assert named.problem.costs.tolist() == Problem(COSTS).costs.tolist()


def test_a_block_goes_in_at_the_cursor_with_one_decimal_mark_for_all():
    board = Explorer("ranking-10")
    paste(board, excel([["2,5", "1,250"], ["", "7"]]), (0, 4))
    assert board.problem.n == 10 and board.problem.costs[:2, 4:6].tolist() == [
        [2.5, 1.25],
        [math.inf, 7],
    ]


def test_names_that_do_not_fit_are_never_pasted_as_costs():
    board = Explorer("ranking-10")
    before, rows = board.problem, rows_of(COSTS, "", NAMES)
    rows[2][0] = "Yrok"
    assert (
        "could not be read" in paste(board, excel(rows))["note"]["text"] and board.problem is before
    )


def test_the_readers_warnings_are_shown():
    rows = rows_of(COSTS, "0", NAMES)
    rows[1][2] = rows[3][1] = -1
    assert (
        "-1 is taken as a real cost, in 2 cells"
        in paste(Explorer("ranking-10"), excel(rows))["words"]
    )


def test_undoing_a_symmetric_paste_turns_keep_symmetric_off_again():
    board = Explorer("ranking-10")
    paste(board, excel(rows_of(BOTH_WAYS, "", NAMES)))
    assert board.state.sheet.symmetric
    for action in [("undo",), ("mode", "edit"), ("cost", "5", [0, 1])]:
        board.act(*action)
    assert board.problem.costs[0, 1] == 5 != board.problem.costs[1, 0]


def test_a_table_of_jobs_with_names_replaces_a_larger_one():
    board = Explorer(Table(COSTS))
    paste(board, excel([["", "cut", "sew"], ["Ann", 1, 2], ["Bo", 3, 5]]), (0, 0))
    assert board.problem.rows == ("Ann", "Bo") and board.answer.cost == 5
