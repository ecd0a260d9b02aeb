"""The lessons and their live slides in JupyterLab, with every outside request blocked."""

import urllib.error
import urllib.request

import chromium
import pytest
from kinds import LESSONS, thorough

from tspkit.board.page import LIVE_DECK


@pytest.fixture(scope="module")
def expect(browser):
    from playwright.sync_api import expect

    expect.set_options(timeout=60_000)
    return expect


def run_cells(page, *sources):
    for source in sources:
        page.evaluate(chromium.GO_TO, source)
        chromium.command(page, "notebook:run-cell")


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with chromium.jupyterlab(tmp_path_factory.mktemp("lab")) as server:
        yield server


@pytest.fixture(scope="module")
def ranking(browser, lab):
    """Deck 03 with its boards running."""
    with chromium.offline_page(browser, painted=False) as page:
        chromium.open_lesson(page, lab, "slides/03-ranking-assignments.ipynb")
        run_cells(page, "import tspkit", "four = ", "Explorer(four", 'Explorer("ranking-10"')
        yield page


def test_the_server_is_on_loopback_and_asks_for_its_token(lab):
    assert lab["hostname"] == "localhost" and lab["token"]
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        direct.open(f"http://127.0.0.1:{lab['port']}/api/contents")


def test_editing_a_cost_in_jupyterlab_changes_the_tour(ranking, expect):
    page = ranking
    explorer = page.locator(
        ".tspkit-board", has=page.locator("option[selected]", has_text="ranking-10")
    )
    page.evaluate(chromium.GO_TO, 'Explorer("ranking-10"')
    explorer.get_by_label("Method").select_option(label="branch-and-bound")
    expect(explorer).to_contain_text("B(0) costs 22")
    explorer.locator("[data-cell='0,0']").click()
    page.keyboard.press("ArrowRight")
    expect(explorer).to_contain_text("Steps 1 and 2")
    explorer.get_by_role("button", name="Result").click()
    expect(explorer).to_contain_text("1 → 10 → 2 → 7 → 6 → 3 → 9 → 5 → 4 → 8 → 1")
    explorer.get_by_role("button", name="Edit costs").click()
    explorer.get_by_role("button", name="Undo").wait_for()
    explorer.locator("[data-cell='0,9']").click()
    page.keyboard.type("99\nx\nm\n")  # Those letters are JupyterLab's shortcuts too.
    expect(explorer).to_contain_text("1 → 9 → 5 → 6 → 4 → 7 → 10 → 2 → 3")
    expect(explorer).to_contain_text("3 → 10 is forbidden")
    assert page.outside == []


def test_a_clicker_steps_through_a_live_example_and_then_moves_on(ranking, expect):
    ranking.evaluate(chromium.GO_TO, "## One split solves")
    with chromium.presenting(ranking):
        board = ranking.locator(".tspkit-board:visible")
        answer = ranking.locator(".jp-Cell", has=ranking.get_by_text("Y(2), at 17.", exact=True))
        expect(board.locator(".tb-words")).to_contain_text("so A(0) costs 8")
        for key, step in [("Down", "Partition"), ("Down", "A(1)"), ("Up", "Partition")]:
            ranking.keyboard.press(f"Page{key}")
            expect(board.locator(".tb-words b").first).to_contain_text(step)
        ranking.keyboard.press("ArrowRight")
        expect(board.locator(".tb-words b").first).to_contain_text("A(1)")
        expect(answer).to_have_css("opacity", "0")
        board.locator("[data-cell='0,1']").click()  # That must not take the clicker's keys.
        ranking.keyboard.press("PageDown")
        expect(answer).to_have_css("opacity", "1")
        ranking.keyboard.press("PageDown")
        expect(ranking.locator("h2:visible")).to_contain_text("Your turn")


def test_a_live_slide_fits_hides_its_plumbing_and_takes_an_edit(ranking, expect):
    page = ranking
    page.evaluate(chromium.GO_TO, "## One split solves")
    with chromium.presenting(page):
        board = page.locator(".tspkit-board:visible")
        expect(board).to_be_in_viewport(ratio=1)
        assert page.locator("h2:visible").count() == 1
        assert page.evaluate(chromium.LIVE_MISFITS) == []
        assert page.locator(".jp-CodeCell .jp-InputArea:visible").count() == 0
        board.get_by_role("button", name="Edit costs").click()
        board.get_by_role("button", name="Undo").wait_for()
        board.locator("[data-cell='2,1']").click()
        page.keyboard.type("15\n")
        expect(board).to_contain_text("True optimum: 17")
        expect(board).to_be_in_viewport(ratio=1)
        page.locator("h2:visible").evaluate("(x) => x.append('word '.repeat(3000))")
        assert page.evaluate(chromium.LIVE_MISFITS) == ["spills"]
    assert page.outside == []


@thorough
@pytest.mark.parametrize("lesson", LESSONS)
def test_every_live_slide_fits(page, lab, lesson):
    """From the saved outputs, so with a still in each board's place."""
    chromium.open_lesson(page, lab, f"slides/{lesson}.ipynb")
    page.add_style_tag(content=LIVE_DECK)
    faults = dict(enumerate(chromium.live_slides(page), start=1))
    assert len(faults) >= 15 and {k: each for k, each in faults.items() if each} == {}
