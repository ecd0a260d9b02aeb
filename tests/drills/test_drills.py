"""Every drill, from every step, with any of the answers that it accepts."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from kinds import KINDS, every_assignment, random_costs, shortest

from tspkit import InputError, Problem, assign, every_tie, solve
from tspkit.api.table import METHODS, TOUR_METHODS
from tspkit.board.playing import fingerprint
from tspkit.board.state import Moves
from tspkit.core.errors import Wrong
from tspkit.core.tours import subtours
from tspkit.course import Practice
from tspkit.drills import DRILLS
from tspkit.views import Explorer


def refusal(move, answer):
    """What is wrong with an answer, or None."""
    try:
        for k, value in enumerate(answer if move.pick == "many" else ()):
            move.admit(answer[:k], value)
        assert move.judge(answer)
    except Wrong as fault:
        assert len(str(fault)) > 10
        return str(fault)
    return None


def accepted(move):
    """The right answers to a choice, found by trying those that are of the right size."""
    if move.pick == "numbers":
        return [move.valid]
    tries = list(dict.fromkeys(move.options.values()))
    if move.pick == "many":
        tries = [value for value in tries if admitted(move, value)]
        every = itertools.combinations(tries, len(move.valid))
        tries = [move.valid, *map(list, itertools.islice(every, 300))]
        tries = [x for k, x in enumerate(tries) if not k or set(x) != set(move.valid)]
    return [answer for answer in tries if not refusal(move, answer)]


def admitted(move, value):
    try:
        move.admit([], value)
    except Wrong:
        return False
    return True


def give(turn, value):
    """Answer the move in hand as the board would, by the clicks or the text for this value."""
    return turn.submit(turn.answer_for(value))


def play(board, seed):
    """Take any accepted move to the end. Gives how many moves had several right answers."""
    rng, open_choices, turn = random.Random(seed), 0, board.turn
    for _ in range(300):
        if turn.move is None:
            moves = Moves(fingerprint(board.state), turn.start, tuple(turn.answers))
            board.state = board.state.with_attempt(moves=moves)
            return open_choices
        right = accepted(turn.move)
        assert turn.move.valid in right and turn.move.hint
        open_choices += len(right) > 1
        give(turn, rng.choice(right))
    raise AssertionError("The drill does not end.")


def shown_to_the_end(board):
    """What pressing only Show me leads to."""
    turn = board.turn
    while turn.move:
        give(turn, turn.move.valid)
    return turn


@pytest.mark.parametrize("method", DRILLS)
def test_a_drill_ends_whichever_right_moves_are_made(method):
    for seed, n in enumerate([4, 5, 5, 6]):
        practice = Practice(method, n, seed)
        play(practice, seed)
        assert practice.turn.step.name == "Finished"


@pytest.mark.parametrize("method", DRILLS)
def test_the_reader_can_take_over_at_any_step_of_any_kind_of_problem(method):
    for seed, kind in enumerate(KINDS):
        rng, costs = random.Random(seed), random_costs(kind, 3 + seed % 3, seed)
        readings = {name: rng.choice(values) for name, values in METHODS[method].readings.items()}
        board = Explorer(costs, method, **readings)
        for index in range(min(len(board.steps), 25)):
            board.state = replace(board.state.with_attempt(moves=None), step=index, mode="turn")
            play(board, index)
            assert "Finished" in board.frame()["words"]
            if METHODS[method].exact and board.answer and "rounded" not in board.turn.remark:
                best = (
                    shortest(board.problem.costs) if method in TOUR_METHODS else board.answer.cost
                )
                assert board.turn.run.cost(board.turn.run.arcs) == pytest.approx(
                    best, rel=1e-12, abs=0
                )


@pytest.mark.parametrize(
    ("name", "method", "step", "asked"),
    [
        ("addobt-4", "hungarian", "Reduce rows", "least entry of each column"),
        ("addobt-4", "hungarian", ("Tick", 3), "fewest lines"),
        ("addobt-4", "hungarian", "Cover", "entry to subtract"),
        ("ranking-10", "ranking", "A(1)", "Click a boxed cell for Y(10)"),
        ("ranking-10", "branch-and-bound", "B(1)", "Click a loop"),
        ("ranking-10", "branch-and-bound", ("Step 3", 2), "Y(6), newly forces"),
        ("ranking-10", "branch-and-bound", ("Step 5", 2), "subset that comes next"),
        ("ranking-10", "little", "Reduce columns", "What is the bound of Y,"),
        ("ranking-10", "little", "Penalties", "greatest penalty, to split Y on"),
        ("ranking-10", "little", "Exclude", "Now include (1,9)"),
        ("ranking-10", "little", "Include", "least entry of each such"),
        ("ranking-10", "little", "Tour", "The incumbent costs 33"),
        ("ranking-10", "little", "Next subset", "This is Y with ∞ at (1,9)"),
        ("zero-suffix-1", "zero-suffix", "Step 4", "largest suffix"),
        ("zero-suffix-2", "zero-suffix", "Step 8", "make a tour"),
        ("ones-1", "new-revised-ones", "Step 4", "row is divided by"),
        ("ones-1", "esan-esa", "Link", "so far is 1 → 3."),
        ("addobt-6", "addobt", "Set 2", "walk may start"),
        ("zero-suffix-1", "nearest-neighbour", ("Go on", 2), "so far is A → C → B"),
    ],
)
def test_the_turn_goes_on_from_the_step_on_show(name, method, step, asked):
    board = Explorer(name, method, step)
    assert asked in board.turn.step.text and not board.turn.remark


def test_a_turn_keeps_the_choices_that_were_watched():
    board = Explorer("zero-suffix-1", "zero-suffix", "Step 4", ties=[2])
    assert board.turn.step.arcs == board.step.arcs == [(1, 0)]
    assert list(board.turn.step.tableau.rows) == ["A", "C", "D"]
    ended = Explorer("zero-suffix-1", "zero-suffix", "Result").turn
    assert "here is the start" in ended.remark and ended.step.name == "Reduce rows"


def test_the_reader_ends_on_an_assignment_that_some_tie_of_meassi_gives():
    for seed in range(12):
        practice = Practice("meassi", 5, seed)
        play(practice, seed)
        runs = every_tie(assign, practice.problem, "meassi")
        assert practice.turn.run.arcs in [x for run in runs for x in run.details["assignments"]]


def test_the_reader_ends_on_a_tour_of_the_entries_that_some_tie_of_zero_suffix_brings_in():
    repaired = 0
    for seed in range(12):
        practice = Practice("zero-suffix", 5, seed)
        play(practice, seed)
        arcs, allowed = practice.turn.run.arcs, []
        for run in every_tie(solve, practice.problem, "zero-suffix", trace=True):
            cases = [step for step in run.steps if step.kind == "case"]
            if cases:  # Step 8 takes any tour that its last value allows.
                table, value = cases[-1].tableau.cells, run.details["cases"][-1]["entry"]
                allowed.append(len(subtours(arcs)) == 1 and all(table[x] <= value for x in arcs))
                repaired += 1
            else:
                allowed.append(sorted(arcs) == sorted(run.arcs))
        assert any(allowed), seed
    assert repaired >= 12


def test_the_reader_always_goes_on_to_a_nearest_city():
    for seed in range(10):
        practice = Practice("nearest-neighbour", 5, seed)
        play(practice, seed)
        path = practice.turn.run.tour
        for k, city in enumerate(path[:-1]):
            row = practice.problem.costs[city]
            assert row[path[k + 1]] == row[path[k + 1 :]].min()


@pytest.mark.parametrize("method", DRILLS)
def test_show_me_alone_ends_on_the_methods_own_answer(method):
    """From any step, under any reading, and with any tie taken another way."""
    for seed in range(30):
        rng = random.Random(seed)
        costs = np.random.default_rng(seed).integers(1, 9 if seed % 2 else 30, (6, 6))
        readings = METHODS[method].readings if seed % 3 else {}
        options = {name: rng.choice(values) for name, values in readings.items()}
        board = Explorer(costs, method, **options)
        if seed % 4 == 1 and board.answer.ties:
            board = Explorer(costs, method, ties=[1], **options)
        if seed % 5 == 0:
            board.go(rng.randrange(len(board.steps)))
        answer, run = board.answer, shown_to_the_end(board).run
        arcs = answer.arcs if method in TOUR_METHODS else answer.pairs
        if len(arcs) == 6:
            assert run.cost(run.arcs) == run.cost(arcs), (seed, options)


def test_a_walk_by_hand_does_not_stand_for_the_method():
    turn, asked = Practice("esan-esa").turn, []
    while turn.move:
        asked.append(turn.step.name)
        give(turn, turn.move.valid)
    assert asked.count("Phase II") == 2 and asked[-1] == "Keep the best"
    assert turn.run.cost(turn.run.arcs) == 35


@pytest.mark.parametrize("method", DRILLS)
def test_a_wrong_click_is_explained_at_its_place_and_undo_goes_back_to_the_start(method):
    practice, wrong = Practice(method), 0
    first = practice.view["frame"]["panes"]
    while move := practice.turn.move:
        question = practice.view["frame"]["question"]
        if move.pick == "numbers":
            for text in ("", "<b>", "1/0", "1e999999999", "-999", "∞"):
                practice.act("done", text)
                assert practice.view["frame"]["note"]["text"]
        for pick, value in move.options.items():
            if refusal(move, value) if move.pick == "one" else not admitted(move, value):
                practice.act("pick", [pick])
                note, wrong = practice.view["frame"]["note"], wrong + 1
                assert note["at"] == pick or pick.startswith("button")
                break
        practice.act("hint")
        assert "Hint" in practice.view["frame"]["words"]
        assert practice.view["frame"]["question"] == question
        practice.act("show")
        assert practice.view["frame"]["question"] == question + 1
    assert wrong
    while practice.view["canUndo"]:
        practice.act("undo")
    assert practice.view["frame"]["panes"] == first
    before = practice.problem
    practice.act("fresh")
    assert (practice.problem.costs != before.costs).any() and practice.turn.move


def test_any_hungarian_route_ends_on_the_best_assignment():
    open_choices = 0
    for seed in range(8):
        practice = Practice("hungarian", 5, seed)
        open_choices += play(practice, seed)
        assert f"cost {every_assignment(practice.problem.costs)[0]:g}," in practice.turn.step.text
    assert open_choices > 8


def test_a_method_that_no_pencil_can_follow_becomes_a_tour_to_build():
    for board in (Explorer("ones-1", "held-karp"), Explorer(Problem(random_costs("tied", 13, 0)))):
        assert "not worked by hand" in board.turn.remark and "next city" in board.turn.step.text


def test_an_unknown_method_or_size_is_refused():
    with pytest.raises(InputError, match="Choose from"):
        Practice("simplex")
    with pytest.raises(InputError, match="4 to 8"):
        Practice("hungarian", 40)
