"""Every state of the challenge."""

import pytest

import tspkit
from tspkit import InputError
from tspkit.audit import examine, random_problem
from tspkit.board import challenge as module
from tspkit.board.challenge import HEURISTICS, Challenge, easy_problem


@pytest.mark.parametrize("method", HEURISTICS)
def test_no_start_is_already_a_counterexample(method):
    for n in (4, 5, 6):
        run = tspkit.assign if method == "meassi" else tspkit.solve
        answer = run(easy_problem(n), method)
        assert (answer.cost if method == "meassi" else answer.length) == 2 * n


def test_beating_a_method_by_typing():
    widget = Challenge()
    assert "finds the best tour" in widget.verdict and "none" in widget.view["frame"]["words"]
    before = widget.view["frame"]["panes"]
    widget.act("cost", "1", [0, 2])
    assert "Refuted" in widget.verdict and widget.view["frame"]["panes"] != before
    widget.act("cost", "oops", [0, 1])
    assert "not a number" in widget.view["frame"]["note"]["text"] and "Refuted" in widget.verdict
    widget.act("example", 1)
    assert widget.problem.n == 5 and "finds the best" in widget.verdict
    widget.act("example", 0)
    assert widget.problem.costs[0, 2] == 1 and widget.beaten == ["nearest-neighbour"]
    widget.act("method", HEURISTICS.index("patching"))
    assert "patching finds the best" in widget.verdict
    for j in (1, 2, 3):
        widget.act("cost", "x", [0, j])
    assert "No tour exists" in widget.verdict and "No tour exists" in repr(widget.picture())
    widget.act("method", HEURISTICS.index("meassi"))
    assert "⚠" in widget.view["frame"]["words"]
    widget.act("reset")
    assert "finds the best assignment" in widget.verdict


@pytest.mark.parametrize("method", HEURISTICS)
def test_each_kept_counterexample_wins(method):
    widget = Challenge(method, f"counter-{method}")
    assert widget.beaten == [method] and method in widget.view["frame"]["words"]


def test_a_miss_that_another_tie_saves_is_not_a_win():
    problems = (random_problem("ties", 4, seed) for seed in range(100))
    verdicts = ((problem, examine("addobt", problem)) for problem in problems)
    problem = next(p for p, v in verdicts if v.saved and v.ways[0].outcome.cost > v.optimum)
    widget = Challenge("addobt", problem)
    assert "Nearly" in widget.verdict and not widget.beaten


def test_running_out_of_time_is_not_a_win(monkeypatch):
    monkeypatch.setattr(module, "examine", lambda *a, **k: examine(*a, **k, limit=1))
    widget = Challenge("addobt", "counter-addobt")
    assert "Undecided" in widget.verdict and not widget.beaten


def test_a_miss_outside_the_papers_scope_is_not_a_win():
    problems = (random_problem("asymmetric", 5, seed) for seed in range(200))
    problem = next(each for each in problems if examine("zero-suffix", each).refuted)
    widget = Challenge("zero-suffix", problem)
    assert "outside the paper's scope" in widget.verdict and "same both ways" in widget.verdict
    assert "Refuted." not in widget.verdict and not widget.beaten


def test_bad_input_is_named():
    with pytest.raises(InputError, match="no heuristic"):
        Challenge("hungarian")
    with pytest.raises(InputError, match="2 to 12 cities"):
        Challenge("addobt", random_problem("map", 13))
