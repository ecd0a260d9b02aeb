"""The lessons and their live slides in JupyterLab, with every outside request blocked."""

import re
import urllib.error
import urllib.request
from pathlib import Path

import chromium
import nbformat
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


@pytest.fixture
def scratch_lesson(page, lab, request):
    """Opens and runs a notebook of one cell, and gives its path."""

    def run(source):
        path = Path(lab["root_dir"], "notebooks", f"{request.node.name}.ipynb")
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        cells = [nbformat.v4.new_code_cell(source)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
        chromium.run_lesson(page, lab, path.name)
        return path

    return run


def test_work_outlasts_a_restart_and_a_reload(page, lab, scratch_lesson, expect):
    path = scratch_lesson('from tspkit.views import Explorer\nExplorer("zero-suffix-1")')
    board = page.locator(".tspkit-board")
    board.get_by_role("button", name="Edit costs").click()
    board.get_by_role("button", name="Reset costs").wait_for()
    board.locator("[data-cell='0,1']").click()
    page.keyboard.type("777")
    page.keyboard.press("Control+s")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    expect(board.locator("[data-cell='0,1']")).to_contain_text("777")
    (saved,) = nbformat.read(path, 4).cells[0].outputs
    assert set(saved.data) == {"image/png", "text/plain"} and "777" not in saved.data["text/plain"]

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    board.get_by_role("button", name="Watch").click()
    expect(board).to_contain_text(re.compile("run this cell again", re.IGNORECASE))

    chromium.run_lesson(page, lab, path.name)
    board.get_by_role("button", name="Bring it back").click()
    expect(board.locator("[data-cell='0,1']")).to_contain_text("777")


def test_the_loader_takes_the_same_file_twice_and_a_large_one(page, scratch_lesson, expect):
    path = scratch_lesson("from tspkit.views import Loader\nLoader()").with_suffix(".csv")
    loader = page.locator(".tspkit-loader")
    comments = "# " + "x" * 998 + "\n"
    for cities, padding in [(3, ""), (4, ""), (5, comments * 11_000)]:
        rows = [[abs(i - j) for j in range(cities)] for i in range(cities)]
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows) + padding)
        loader.locator("[type=file]").set_input_files(path)
        expect(loader).to_contain_text(f"has {cities} cities")
