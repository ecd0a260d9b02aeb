"""The board's Python side: each action, and the view that follows."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import tspkit
from tspkit import Problem, load
from tspkit.api.table import METHODS
from tspkit.audit import random_problem
from tspkit.board import edit_frame
from tspkit.views import Explorer, TourBuilder

MARKUP = ["<b>", "$x$", "=1+\x01"]


def shown(board, part):
    return board.view["frame"][part]


def editor(*arguments, **options):
    board = Explorer(*arguments, **options)
    board.act("mode", "edit")
    return board


def changed(board):
    drawing = ElementTree.fromstring(re.search("<svg.*?</svg>", shown(board, "panes"))[0])
    return {x.get("data-cell") for x in drawing.iter() if "changed" in x.get("aria-label", "")}


@pytest.mark.parametrize("method", METHODS)
def test_every_step_of_every_method_has_a_frame(method):
    board = Explorer("addobt-6", "hungarian")
    board.act("method", list(METHODS).index(method))
    for index, step in enumerate(board.steps):
        frame = board.watch.frame(index)
        assert step.name in frame["words"] and frame["panes"].count("data-city") == 5
        assert "Assignment bound: 77. True optimum: 80" in frame["truth"]
    assert "The method ends with" in frame["words"]
    for name, values in METHODS[method].readings.items():
        board.act(f"read {name}", 1)
        assert board.state.options[name] == values[1] and board.answer is not None


def test_frames_are_sent_ahead_as_the_reader_nears_the_last():
    board = Explorer("addobt-6", "addobt")
    assert len(board.steps) > 60 and not board.ahead
    board.act("shown")
    assert "30" in board.ahead["frames"] and "60" not in board.ahead["frames"]
    board.act("went", [40, True, 38, 39])
    assert {"37", "38", "39", "40"} & set(board.ahead["frames"]) == {"37", "40"}
    board.act("went", [40, True])
    assert board.index == 40 and "60" in board.ahead["frames"]


def test_what_a_step_changed_stands_out():
    board = Explorer("addobt-4", "hungarian", "Adjust")
    before, after = (board.steps[board.index + k].tableau.cells for k in (-1, 0))
    assert changed(board) == {f"{i},{j}" for i, j in np.argwhere(before != after)} != set()
    board = Explorer("zero-suffix-1", "zero-suffix", "Step 5")
    assert changed(board) == {"3,0"}  # Its place in the whole matrix, though lines have closed up.
    assert changed(Explorer("addobt-6", "addobt", "Tour")) == set()  # Back on the costs.


def with_another_tie():
    board = Explorer("zero-suffix-1", "zero-suffix", "Step 4")
    board.act("pick", ["cell:0,2"])
    assert board.answer.length == 128 and "Your tie" not in board.view["bar"]
    board.act("pick", ["cell:1,0"])
    assert board.answer.length == 157 and "Encircle (B,A)" in shown(board, "words")
    assert "Your tie: (B,A) at step 5" in board.view["bar"]
    return board


@pytest.mark.parametrize("acts", [["undo"], ["clear ties"], ["reset"]])
def test_a_tie_is_shown_and_can_be_taken_back(acts):
    board = with_another_tie()
    board.act("mode", "edit")
    assert "with your choice of (B,A) at a tie" in shown(board, "words")
    board.act(*acts)
    assert board.answer.length == 128 and "Your tie" not in board.view["bar"]


def test_a_tie_outlasts_an_edit_unless_it_no_longer_arises():
    board = with_another_tie()
    board.act("mode", "edit")
    board.act("cost", "83", [2, 0])
    assert board.answer.length == 157
    board.act("cost", "500", [1, 0])
    assert "(B,A), no longer tied" in board.view["bar"]
    assert board.answer.length == tspkit.solve(board.problem, "zero-suffix").length


def test_a_changed_reading_shows_while_its_menu_is_shut():
    board = Explorer("zero-suffix-1", "zero-suffix")
    board.act("read forbidden", 1)
    assert "Options: 1 changed" in board.view["bar"]
    board.act("undo")
    assert "changed" not in board.view["bar"] and board.answer.length == 128


def test_moves_outlast_watching_another_problem_another_method_and_an_edit():
    board = Explorer("addobt-4", "hungarian")
    board.act("mode", "turn")
    board.act("show")
    board.act("pick", [board.turn.answer_for(board.turn.move.valid)[0]])
    work, hungarian = shown(board, "panes"), list(METHODS).index("hungarian")
    cost = f"{board.problem.costs[0, 1]:g}"
    for detour in [
        [("mode", "watch"), ("went", [3, False])],
        [("example", 2), ("example", 0)],
        [("method", 3), ("method", hungarian)],
        [
            ("mode", "edit"),
            ("cost", "1", [0, 1]),
            ("mode", "turn"),
            ("mode", "edit"),
            ("cost", cost, [0, 1]),
        ],
    ]:
        for action in [*detour, ("mode", "turn")]:
            board.act(*action)
        assert shown(board, "panes") == work and shown(board, "question") == 1
    board.act("mode", "watch")
    board.act("went", [2, False])
    board.act("mode", "turn")
    assert "Start from step 3" in shown(board, "tools")
    board.act("start here")
    assert "box as many" in shown(board, "words")


@pytest.mark.parametrize(
    ("typed", "cost"),
    [("2,5", 2.5), ("×", math.inf), ("∞", math.inf), ("1.234", 1.234), ("1 200", 1200), ("−3", -3)],
)
def test_a_cost_is_typed_as_in_a_file(typed, cost):
    board = editor("zero-suffix-1")
    board.act("cost", typed, [0, 1])
    assert board.problem.costs[0, 1] == cost


def test_an_edit_changes_the_tour_and_undo_and_reset_bring_it_back():
    board = editor("ranking-10", step="Result")
    before = board.answer.tour
    board.act("cost", "x", [7, 0])
    assert board.problem.costs[7, 0] == math.inf and board.problem.costs[0, 7] == 69
    assert board.answer.length == tspkit.solve(board.problem, "brute-force").length > 33
    assert board.step.name == "Result" and changed(board) == {"7,0"}
    board.act("reset")
    assert board.answer.tour == before and shown(board, "texts")[7][0] == "0"
    board.act("undo")
    assert board.problem.costs[7, 0] == math.inf
    board.act("undo")
    assert board.problem is board.state.sheet.original


def test_no_edit_is_lost_to_a_bad_entry_an_impossible_problem_or_another_example():
    board = editor("addobt-6")
    board.act("cost", "2.5", [0, 1])
    assert shown(board, "texts")[1][0] == "2.5"
    for text, advice in [
        ("<lots>", "'<lots>'"),
        ("nan", "not a number"),
        ("1e99", "too large"),
        ("-inf", "not a number"),
        ("1_0", "not a number"),
        ("1,234", "may mean 1234 or 1.234"),
    ]:
        board.act("cost", text, [2, 3])
        assert shown(board, "note")["at"] == "cell:2,3" and advice in shown(board, "note")["text"]
        assert shown(board, "texts")[2][3] == text and "<lots" not in shown(board, "panes")
    assert board.problem.costs[2, 3] == 19
    board.act("cost", "4", [2, 3])
    assert shown(board, "note") is None
    for j in range(4):
        board.act("forbid", None, [4, j])
    assert "No tour exists" in shown(board, "words") and board.answer is None
    board.act(
        "example",
        [*board.state.sheets, *(x for x in board.examples if x != "addobt-6")].index("ones-1"),
    )
    assert board.answer.length == 16
    board.act("example", 0)
    board.act("paste", "1\t1", [4, 0])
    assert board.answer.status == "optimal" and board.problem.costs[0, 1] == 2.5


def test_pasting_a_block_a_whole_matrix_and_a_table_of_another_size():
    board = editor("zero-suffix-1")
    board.act("paste", "7\t\r\noops\t−2\r\n", [0, 2])
    assert board.problem.costs[:2, 2:].tolist() == [[7, math.inf], [50, -2]]
    assert shown(board, "note")["at"] == "cell:1,2"
    board.act(
        "paste", "\n".join("\t".join(str(4 * i + j) for j in range(4)) for i in range(4)), [0, 1]
    )
    assert board.problem.costs[3].tolist() == [12, 13, 14, math.inf] and not shown(board, "note")
    board.act("paste", "1\t2\t3", [0, 3])
    assert "1 by 3" in shown(board, "note")["text"] and board.problem.costs[0, 3] == 3
    board.act("paste", "\n".join(["\tP\tQ\tR\tS\tT", *(x + "\t5" * 5 for x in "PQRST")]), [0, 1])
    assert board.problem.labels == tuple("PQRST") and board.answer.length == 25
    board.act("undo")
    assert board.problem.labels == tuple("ABCD")


def test_cities_come_and_go_though_an_option_names_them():
    board = editor("ranking-10", order=[(9, 1)])
    board.act("remove", None, [2, 0])
    assert "3" not in board.problem.labels and board.answer.status == "optimal"
    board.act("add")
    assert board.problem.labels[-1] == "11" and "Added city 11" in shown(board, "words")
    two = editor([[0, 1], [1, 0]])
    two.act("remove", None, [0, 1])
    assert "two cities" in shown(two, "note")["text"]
    lettered = editor("zero-suffix-1")
    lettered.act("add")
    assert lettered.problem.labels[-1] == "E"


@pytest.mark.parametrize("problem", [random_problem("map", 6, 1), load("deliveries")])
def test_a_moved_city_costs_its_new_distances_in_the_maps_own_unit(problem):
    board = editor(problem.with_costs({(0, 1): None}), "auto")
    place = re.search(r'translate\(([^)]*)\)"[^>]*data-city="3"', shown(board, "panes"))
    pixel = list(map(float, place[1].split()))
    board.act("move", [0, pixel])  # Onto city 3, so that it costs what that does.
    costs = board.problem.costs
    assert costs[0, 1] == math.inf and (costs[1:, 1:] == problem.costs[1:, 1:]).all()
    assert costs[0, 4:] == pytest.approx(problem.costs[3, 4:], rel=0.03)
    board.act("add", pixel)
    assert board.problem.costs[-1, 4:-1] == pytest.approx(problem.costs[3, 4:], rel=0.03)


def test_a_large_problem_is_a_map_and_is_edited_an_arc_at_a_time():
    board = editor("symmetric-20", "brute-force")
    assert "limited to 11" in shown(board, "words") and "map stands alone" in shown(board, "panes")
    assert "data-cell" not in shown(board, "panes")
    board.act("to", 5, [0, 1])
    board.act("cost", "1", [0, 1])
    assert board.problem.costs[5, 0] == 1
    board.act("to", 0)
    assert "itself" in shown(board, "panes")


def test_the_range_follows_the_edits(monkeypatch):
    board = editor("ice-cream", "hungarian")
    board.act("cost", "20", [6, 7])
    assert "Peanut costs 20. The best tour uses it, and stays best up to 23" in shown(
        board, "panes"
    )
    board.act("cost", "30", [6, 7])
    assert "stays best down to 23" in shown(board, "panes")
    board = editor("addobt-1")
    board.act("choose", None, [0, 1])
    assert "1 ↔ 2" in shown(board, "panes")
    board.act("symmetric", False)
    assert "1 → 2 costs" in shown(board, "panes")
    monkeypatch.setattr(edit_frame, "SECONDS", 0)
    board.act("choose", None, [0, 2])
    assert "No range was proved" in shown(board, "panes")


def test_an_edited_matrix_is_saved_or_copied(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    board = editor(Problem([[0, 1, 2], [3, 0, 4], [5, 6, 0]], MARKUP[:2] + ["=1"]), "hungarian")
    board.act("saving")
    board.act("save", "my-costs.csv")
    assert "Saved." in shown(board, "words")
    board.act("cost", "7.25", [0, 1])
    assert "Saved." not in shown(board, "words") + shown(board, "panes")
    assert "[None, 7.25, 2]" in shown(board, "panes") and "<b>" not in shown(board, "panes")
    board.act("save", "my-costs.csv")
    assert "exists already" in shown(board, "words") and load("my-costs.csv").costs[0, 1] == 1
    board.act("replace", "my-costs.csv")
    assert load("my-costs.csv").costs[0, 1] == 7.25 and "Replace it" not in shown(board, "panes")
    (tmp_path / "other.csv").write_text("mine")
    board.act("replace", "other.csv")
    assert (tmp_path / "other.csv").read_text() == "mine"
    for name in ("", "a.pdf", "nowhere/a.csv"):
        board.act("save", name)
        assert "⚠" in shown(board, "words")
    assert len(list(tmp_path.iterdir())) == 2


def test_the_still_picture_takes_any_label():
    data, _ = Explorer(Problem(np.ones((3, 3)), MARKUP), "ranking")._repr_mimebundle_()
    assert data["image/png"] and "<b>" in data["text/plain"]


def test_building_a_tour_by_hand():
    builder = TourBuilder("addobt-1")
    builder.act("pick", ["city:4"])
    assert shown(builder, "note") == {"at": "city:4", "text": "That arc is forbidden."}
    for city in (1, 2, 3, 4):
        builder.act("pick", [f"city:{city}"])
    assert "dead end" in shown(builder, "words")
    builder.act("restart")
    for pick in ("city:1", "city:2", "undo", "cell:1,4", "city:2", "city:3"):
        builder.act("undo") if pick == "undo" else builder.act("pick", [pick])
    assert "1 → 2 → 5 → 3 → 4 → 1 is 47 long" in shown(builder, "words")
    assert builder.tour == [0, 1, 4, 2, 3] and builder.record == 47
    assert "cannot be beaten" in shown(builder, "words")
    builder.act("reveal")
    assert "The solver finds a tour of 47, proved optimal" in shown(builder, "words")
    worse = TourBuilder("zero-suffix-1")
    for city in (1, 2, 3):
        worse.act("pick", [f"city:{city}"])
    assert worse.record > 128 and "Can you beat it?" in shown(worse, "words")


def test_what_anywidget_adds_for_colab_is_kept(monkeypatch):
    for_colab = {"application/vnd.jupyter.widget-view+json": {"colab": {"custom": "manager"}}}
    monkeypatch.setattr("anywidget._util.get_repr_metadata", lambda: for_colab)
    _, metadata = Explorer("ones-1")._repr_mimebundle_()
    assert for_colab.items() <= metadata.items() and "tspkit" in metadata
