"""A board as a link."""

import base64
import json
import zlib

import numpy as np
import pytest
from kinds import ROOT

from tspkit import InputError, Problem, Table
from tspkit.board.explorer import Explorer
from tspkit.board.links import MOST_LETTERS, fragment_of, state_in
from tspkit.board.recipes import explorer_at


def link_to(content):
    return "board=" + base64.urlsafe_b64encode(zlib.compress(content)).decode()


@pytest.mark.parametrize(
    "board",
    [
        Explorer("ranking-10", "little", 7, circle=True),
        Explorer("zero-suffix-1", "zero-suffix", -1, forbidden="skipped"),
        Explorer(Table([[1, 2.5, None], [4, 5, 6]], ["Łucja", "<b>"]), step=2, maximize=True),
    ],
)
def test_a_link_opens_on_the_same_frame(board):
    opened = explorer_at(state_in(fragment_of(board.state)))
    assert opened.frame() == board.frame()


def test_the_saved_link_still_opens():
    board = explorer_at(state_in((ROOT / "tests/saved/link.txt").read_text().strip()))
    assert (board.state.method, board.problem.n, board.problem.costs[0, 1]) == ("hungarian", 5, 777)


def test_a_link_that_is_cut_or_mistyped_is_refused_or_is_the_same():
    state = Explorer("ones-1").state
    link = fragment_of(state)
    for k in range(len("board="), len(link)):
        with pytest.raises(InputError, match="damaged"):
            state_in(link[:k])
        try:
            assert fragment_of(state_in(f"{link[:k]}A{link[k + 1 :]}")) == link
        except InputError as error:
            assert "damaged" in str(error)


def test_what_is_too_large_is_refused_on_both_sides():
    large = Problem(np.random.default_rng(0).random((40, 40)))
    with pytest.raises(InputError, match="too large for a link"):
        fragment_of(Explorer(large, "nearest-neighbour").state)
    with pytest.raises(InputError, match="which is the limit"):
        state_in("board=" + "A" * MOST_LETTERS)
    with pytest.raises(InputError, match="damaged"):
        state_in(link_to(b" " * 5_000_000))


def test_a_link_cannot_hand_a_method_what_it_does_not_take():
    fields = json.loads(Explorer("ones-1", "hungarian").stored())
    fields["sheets"]["ones-1"]["attempts"] = {"hungarian": {"readings": {"method": "exec"}}}
    with pytest.raises(InputError):
        explorer_at(state_in(link_to(json.dumps(fields).encode())))
