"""The decks in JupyterLab, presented by the manual's own steps."""

from pathlib import Path

import chromium
import nbformat
import pytest
import room
from kinds import LESSONS, thorough


def run_all(page, lab, lesson):
    chromium.run_lesson(page, lab, f"slides/{lesson}.ipynb")
    page.wait_for_function(chromium.RAN, timeout=300_000)


@pytest.fixture(scope="module")
def ranking(browser, lab):
    """Deck 03 with its boards running."""
    with chromium.offline_page(browser, painted=False) as page:
        run_all(page, lab, "03-ranking-assignments")
        yield page
        assert page.outside == []


def test_a_clicker_steps_through_an_example_and_then_moves_on(ranking, expect):
    ranking.evaluate(chromium.GO_TO, "Take guesses at the last stop")  # A note, after an answer.
    with room.presenting(ranking):
        board = ranking.locator(".tspkit-board:visible")
        answer = ranking.locator(".jp-Cell", has=ranking.get_by_text("Y(2), at 17.", exact=True))
        expect(board.locator(".tb-words")).to_contain_text("so A(0) costs 8")
        assert "True optimum" not in board.inner_text()
        for key, step in [("Down", "Partition"), ("Down", "A(1)"), ("Up", "Partition")]:
            ranking.keyboard.press(f"Page{key}")
            expect(board.locator(".tb-words b").first).to_contain_text(step)
        ranking.keyboard.press("ArrowRight")
        expect(board.locator(".tb-words b").first).to_contain_text("A(1)")
        expect(answer).to_have_css("opacity", "0")
        board.locator("[data-city]").first.click()  # That must not take the clicker's keys.
        ranking.keyboard.press("PageDown")
        expect(answer).to_have_css("opacity", "1")
        ranking.keyboard.press("PageDown")
        expect(ranking.locator("h2:visible")).to_contain_text("Your turn")


def test_from_a_note_it_opens_on_that_notes_slide_and_an_x_acts_at_once(ranking, expect):
    page = ranking
    page.evaluate(chromium.GO_TO, "click (7,10)")
    with room.presenting(page):
        board = page.locator(".tspkit-board:visible")
        board.get_by_role("button", name="Edit costs").click()
        board.get_by_role("button", name="Reset costs").wait_for()
        board.locator("[data-cell='6,9']").click()
        page.keyboard.type("x")
        expect(board).to_contain_text("7 → 10 is forbidden")
        assert page.evaluate(room.LIVE)["faults"] == []
        page.locator("h2:visible").evaluate("(x) => x.append('word '.repeat(3000))")
        assert "spills" in page.evaluate(room.LIVE)["faults"]


def test_a_deck_that_ends_on_a_slide_opens_on_its_title_too(page, lab, expect):
    deck = nbformat.read(
        path := Path(lab["root_dir"], "notebooks/slides", f"{LESSONS[1]}.ipynb"), 4
    )
    while deck.cells[-1].metadata.slideshow.slide_type == "notes":
        deck.cells.pop()
    nbformat.write(deck, path.with_stem("mine"))
    run_all(page, lab, "mine")
    with room.presenting(page):
        expect(page.locator("h1:visible")).to_contain_text("01 · ")


@thorough
@pytest.mark.parametrize("lesson", LESSONS)
def test_from_run_all_to_the_last_click(page, lab, lesson):
    run_all(page, lab, lesson)
    with room.presenting(page):
        stops = list(room.stops(page, room.LIVE))
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    assert stops[0]["heading"].startswith(f"{lesson.partition('-')[0]} · ")
    assert len(stops) >= 15 and room.faults_of(stops) == []
