"""The boards in JupyterLab, with every outside request blocked."""

import re
import urllib.error
import urllib.request
from pathlib import Path

import chromium
import nbformat
import pytest

from tspkit.board.links import state_in


def test_the_server_is_on_loopback_and_asks_for_its_token(lab):
    assert lab["hostname"] == "localhost" and lab["token"]
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        direct.open(f"http://127.0.0.1:{lab['port']}/api/contents")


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


def test_editing_a_cost_changes_the_tour_and_can_be_shared(page, scratch_lesson, expect):
    scratch_lesson('from tspkit.views import Explorer\nExplorer("ranking-10", "ranking")')
    explorer = page.locator(".tspkit-board")
    explorer.get_by_label("Method").select_option(label="branch-and-bound")
    expect(explorer).to_contain_text("B(0) costs 22")
    explorer.locator("[data-cell='0,0']").click()
    page.keyboard.press("ArrowRight")
    expect(explorer).to_contain_text("Steps 1 and 2")
    explorer.get_by_role("button", name="Result").click()
    expect(explorer).to_contain_text("1 → 10 → 2 → 7 → 6 → 3 → 9 → 5 → 4 → 8 → 1")
    explorer.get_by_role("button", name="Edit costs").click()
    explorer.get_by_role("button", name="Reset costs").wait_for()
    explorer.locator("[data-cell='0,9']").click()
    page.keyboard.type("99\nx\nm\n")  # Those letters are JupyterLab's shortcuts too.
    expect(explorer).to_contain_text("1 → 9 → 5 → 6 → 4 → 7 → 10 → 2 → 3")
    expect(explorer).to_contain_text("3 → 10 is forbidden")

    explorer.get_by_role("button", name="Share").click()
    explorer.get_by_label("The address of your web book").fill("https://book.invalid/tsp/")
    address, _, fragment = explorer.get_by_label("Link").input_value().partition("#")
    assert address == "https://book.invalid/tsp/solve.html"
    assert state_in(fragment).sheet.problem.costs[0, 9] == 99 and page.outside == []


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
