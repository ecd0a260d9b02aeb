"""A board is its state: stored and restored it looks the same, and Undo brings back the one before."""

import json
import random
import re
import subprocess
import sys
from html import unescape

import numpy as np
import pytest
from kinds import ROOT

from tspkit import InputError, Problem, Table
from tspkit.audit import random_problem
from tspkit.board.challenge import Challenge
from tspkit.board.explorer import Explorer
from tspkit.board.practice import Practice
from tspkit.board.stored import from_json
from tspkit.board.tour_builder import TourBuilder
from tspkit.board.watch import watch_of

BOARDS = {
    "ties": lambda: Explorer("zero-suffix-1", "zero-suffix", "Step 4"),
    "map": lambda: Explorer(random_problem("map", 5, 1), "little"),
    "table": lambda: Explorer(Table([[4, 1.5, 3], [2, None, 5]], ["Ann", "Bo"])),
    "practice": lambda: Practice("addobt", 4),
    "builder": lambda: TourBuilder("ones-1"),
    "challenge": lambda: Challenge(),
}
TEXTS = [
    "7",
    "2,5",
    "x",
    "oops",
    "0",
    "1/2",
    "12",
    "1\t2\n3\t4",
    "\tP\tQ\tR\nP\t\t1\t2\nQ\t1\t\t3\nR\t2\t3\t",
]


def random_action(board, rng):
    """Something that the page now offers: a button, a menu, a click on the drawing, or typing."""
    view, frame = board.view, board.view["frame"]
    markup = view["bar"] + frame["words"] + frame["panes"] + frame.get("tools", "")
    actions = [
        (act, [unescape(value)] if act == "pick" else value or None)
        for act, value in re.findall(
            r'<button type="button" data-act="([^"]+)"(?: data-value="([^"]*)")?', markup
        )
        if act not in ("undo", "key", "save", "replace")
    ]
    for act, options in re.findall(r'<select data-act="([^"]+)"(.*?)</select>', markup):
        actions.append(
            (act, rng.randrange(min(options.count("<option"), 9 if act == "example" else 99)))
        )
    actions += [
        (act, rng.random() < 0.5) for act in re.findall(r'"checkbox" data-act="(\w+)"', markup)
    ]
    cells = [f"cell:{cell}" for cell in re.findall(r'data-cell="([^"]+)"', markup)]
    picks = cells + re.findall(r'data-pick="([^"]+)"', markup)
    if view["mode"] == "watch":
        actions += [
            ("went", [rng.randrange(view["count"]), False]),
            ("pick", [rng.choice(frame["picks"] or picks)]),
        ] * 3
    elif view["mode"] == "turn":
        actions += [("pick", [rng.choice(picks)]), ("show", None)] * 4 + [
            ("done", rng.choice(TEXTS))
        ]
    else:
        actions += [("cost", rng.choice(TEXTS[:7])), ("paste", rng.choice(TEXTS))] * 2
        if frame["mapped"]:
            actions.append(("move", [0, [rng.uniform(0, 200), rng.uniform(0, 300)]]))
    rows, columns = board.problem.costs.shape
    return *rng.choice(actions), [rng.randrange(rows), rng.randrange(columns)]


def looks(board):
    board.refresh()
    return board.view["bar"], board.view["frame"]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", BOARDS)
def test_after_any_action_the_state_is_stored_whole_and_undo_goes_back(name, seed):
    rng, board, other = random.Random(seed), BOARDS[name](), BOARDS[name]()
    changes = 0
    for _ in range(45):
        action, before, work = random_action(board, rng), looks(board), board.state
        board.act(*action)
        after = looks(board)
        other.restore(board.stored())
        assert looks(other) == after, action
        if board.state != work:  # Merely looking elsewhere is nothing to undo.
            changes += 1
            board.act("undo")
            assert looks(board) == before, action
            board.act(*action)
            assert looks(board) == after, action
    assert changes >= 5


def test_only_the_readers_own_work_is_kept_and_it_is_found_again_by_the_same_board():
    board = Explorer("zero-suffix-1", "zero-suffix", forbidden="skipped")
    for action in [("went", [3, False]), ("method", 1), ("example", 2), ("mode", "edit")]:
        board.act(*action)
    assert board.view["keep"]["work"] is None
    board.act("cost", "9", [0, 1])
    again = Explorer("zero-suffix-1", "zero-suffix", forbidden="skipped")
    assert again.view["keep"]["key"] == board.view["keep"]["key"] != Explorer().view["keep"]["key"]
    again.act("restore", board.view["keep"]["work"])
    assert again.problem.costs[0, 1] == 9 and "Your work is back" in again.view["frame"]["words"]


def test_restored_moves_can_be_undone_one_at_a_time():
    board, again = Practice("hungarian"), Practice("hungarian")
    for _ in range(3):
        board.act("show")
    again.act("restore", board.stored())
    for left in (2, 1, 0):
        again.act("undo")
        assert again.view["frame"]["question"] == left
    assert not again.view["canUndo"]


def test_the_saved_sample_opens_whole():
    board = Explorer("zero-suffix-1", "zero-suffix")
    board.restore((ROOT / "tests" / "saved" / "board.json").read_text("utf-8"))
    assert board.problem.costs[2, 0] == 83 and board.answer.length == 149
    assert (
        board.state.options == {"omitted": "leave a gap"}
        and board.state.sheets["ones-1"].bad_entries
    )
    assert board.view["mode"] == "turn" and board.view["frame"]["question"] == 2


def test_a_board_that_an_earlier_notebook_saved_is_still_replayed():
    state = from_json((ROOT / "tests" / "saved" / "replay.json").read_text("utf-8"))
    assert watch_of(state).answer.length == 157 and state.step == 4


def test_damaged_work_is_refused_or_opened_but_never_crashes_the_board():
    sample = json.loads((ROOT / "tests" / "saved" / "board.json").read_text("utf-8"))

    def damaged(value):
        yield from (None, -7, "x", [], {"trace": 1}, [[99, "x"]])
        parts = (
            value.items()
            if isinstance(value, dict)
            else enumerate(value[:2])
            if isinstance(value, list)
            else ()
        )
        for key, part in parts:
            for changed in damaged(part):
                copy = value.copy()
                copy[key] = changed
                yield copy

    board, refused = Explorer("zero-suffix-1", "zero-suffix"), 0
    for value in [*damaged(sample)]:
        try:
            board.restore(json.dumps(value))
        except InputError:
            refused += 1
    assert refused > 200
    with pytest.raises(InputError, match="format 2.*Update"):
        board.restore(json.dumps(sample | {"format": 2}))
    with pytest.raises(InputError, match="another kind of board"):
        TourBuilder("ones-1").restore(json.dumps(sample))


def test_dragging_keeps_costs_that_are_exact_distances_exact():
    points = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    costs = np.linalg.norm(points[:, None] - points, axis=2)
    board = Explorer(Problem(costs, coordinates=points), "auto")
    board.act("mode", "edit")
    board.act("move", [0, [100, 150]])
    moved = board.problem.coordinates
    assert board.problem.costs[0, 1:] == pytest.approx(np.linalg.norm(moved[1:] - moved[0], axis=1))


def test_names_keep_their_spelling_and_leave_room_for_the_message():
    persian = "خرم\u200cآباد"
    board = Explorer(Problem(np.ones((3, 3)), [persian, "Llan" * 200, "C"]), "nearest-neighbour", 1)
    assert persian in board.view["frame"]["panes"] and "�" not in str(board.view)
    assert len(board.step.text) < 120
    board.act("mode", "edit")
    board.act("cost", "oops", [1, 0])
    assert (
        len(board.view["frame"]["note"]["text"]) < 120 and len(board.view["frame"]["words"]) < 400
    )


def test_a_very_oblong_table_opens_in_little_memory_and_says_what_it_leaves_out():
    script = """
import tracemalloc, numpy, scipy.optimize, tspkit
from tspkit.board.explorer import Explorer
table = tspkit.Table(numpy.random.default_rng(0).integers(1, 999, (3, 400)))
tracemalloc.start()
board = Explorer(table)
print(tracemalloc.get_traced_memory()[1], board.answer.status, board.step.text)
"""
    peak, status, said = subprocess.check_output([sys.executable, "-c", script], text=True).split(
        None, 2
    )
    assert int(peak) < 20e6 and status == "optimal" and "its steps are not shown" in said
