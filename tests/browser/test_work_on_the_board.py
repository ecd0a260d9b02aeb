"""In Chromium, a board loses no click, counts none twice, and offers the reader's work back."""

import pytest
from chromium import click, locate, mount, settle
from test_on_the_board import PASTE, words

from tspkit import Problem, load
from tspkit.course import Practice
from tspkit.views import Explorer

SMALLEST_TEXT = """(root) => Math.min(...[...root.querySelectorAll("[data-cell] text")].map(
  (text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a))"""


def test_work_is_offered_to_the_same_board_and_to_no_other(page):
    mount(page, Explorer("zero-suffix-1", "hungarian"))
    click(page, "button:Edit costs", "cell:0,1")
    page.keyboard.type("7\n")
    click(page, "button:Your turn", "button:Show me")
    before = page.locator(".tb-panes").inner_html()

    mount(page, Explorer("ones-1", "hungarian"), keeping=True)
    assert not page.locator(".tb-offer").is_visible()
    mount(page, board := Explorer("zero-suffix-1", "hungarian"), keeping=True)
    assert board.problem.costs[0, 1] != 7
    click(page, "button:Bring it back")
    assert board.problem.costs[0, 1] == 7 and len(board.turn.answers) == 1
    assert page.locator("[data-cell]").count() == before.count("data-cell=")
    assert "Your work is back" in words(page) and not page.locator(".tb-offer").is_visible()


def test_new_work_does_not_replace_work_that_is_still_on_offer(page):
    for cost in "78":
        mount(page, Explorer("zero-suffix-1"), keeping=cost == "8")
        click(page, "button:Edit costs", "cell:0,1")
        page.keyboard.type(f"{cost}\n")
        settle(page)
    mount(page, board := Explorer("zero-suffix-1"), keeping=True)
    click(page, "button:Forget it", "button:Bring it back")
    assert board.problem.costs[0, 1] == 7


def test_a_click_on_add_city_counts_though_a_cost_is_being_typed(page):
    mount(page, board := Explorer("zero-suffix-1"))
    click(page, "button:Edit costs", "cell:0,1")
    page.keyboard.type("7")
    locate(page, "button:Add city").click(delay=300)  # Python answers while the button is down.
    settle(page)
    assert (board.problem.costs[0, 1], board.problem.n) == (7, 5)


def test_a_double_click_acts_once(page):
    mount(page, board := Explorer("nine-cities"))
    click(page, "button:Edit costs")
    page.locator(".tb-panes > .tb-graph svg").dblclick(position={"x": 9, "y": 9}, delay=60)
    settle(page)
    assert board.problem.n == 10

    mount(page, board := Practice("hungarian"))
    cell = board.turn.answer_for(board.turn.move.valid)[0]
    locate(page, cell).dblclick(delay=60)
    settle(page)
    assert board.state.attempt.moves.chosen == (cell,)

    mount(page, board := Practice("new-revised-ones", 4))
    page.locator(".tb-field").fill(board.turn.answer_for(board.turn.move.valid)[0])
    locate(page, "button:Check").dblclick(delay=60)
    settle(page)
    assert len(board.turn.answers) == 1 and board.state.note is None


@pytest.mark.parametrize("before", [["cell:0,1"], ["button:Edit costs", "cell:0,1"]])
def test_a_table_from_a_spreadsheet_replaces_the_problem(page, before):
    mount(page, board := Explorer("ranking-10"))
    click(page, *before)
    page.evaluate(PASTE, "\tAyr\tEly\tRye\r\nAyr\t\t1\t2\r\nEly\t3\t\t4\r\nRye\t5\t6\t\r\n")
    settle(page)
    assert board.problem.labels == ("Ayr", "Ely", "Rye") and "replaced your table" in words(page)


@pytest.mark.parametrize("mode", ["Watch", "Edit costs"])
def test_the_matrix_of_deliveries_can_be_read(page, mode):
    root = mount(page, Explorer("deliveries", "nearest-neighbour"))
    click(page, f"button:{mode}")
    assert root.evaluate(SMALLEST_TEXT) >= 10


def test_long_names_leave_room_for_the_cities(page):
    names = ["Amsterdam", "Brussels", "Copenhagen", "Dublin"]
    root = mount(page, Explorer(Problem(load("zero-suffix-1").costs, names), "hungarian", 2))
    name = root.locator(".tb-graph text", has_text="Brussels").first
    assert name.bounding_box()["height"] >= 12
