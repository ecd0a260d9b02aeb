"""The book with no Python in it, opened from a folder with every outside request blocked."""

from urllib.parse import unquote

import chromium
import pytest
from kinds import LESSONS

from tspkit.cli.main import main

LEAST_SCALE = """Math.min(...[...document.querySelectorAll(".pictures img[width]")]
  .filter((x) => x.checkVisibility()).map((x) => x.clientWidth / x.getAttribute("width")))"""
SMALLEST_ON_A_BOARD = """Math.min(...[...document.querySelectorAll(".tb-panes text")].map(
  (text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a))"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    assert main(["book", str(folder := tmp_path_factory.mktemp("book")), "--no-python"]) == 0
    return folder


def test_it_reads_from_cover_to_cover_on_a_phone(page, book):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((book / "index.html").as_uri())
    names = []
    while "manual" not in names:
        onward = page.locator("a.right-next")
        page.goto((book / onward.get_attribute("href")).as_uri())
        names.append(page.url.rpartition("/")[2].removesuffix(".html"))
        page.evaluate("window.MathJax?.startup?.promise.then(() => true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, names[-1]
        if names[-1] in LESSONS:
            chromium.assert_whole(page)
            assert "import " not in page.locator("article .cell").first.inner_text()
            assert page.locator("article details[open]").count() == 0
            assert page.evaluate(LEAST_SCALE) >= 0.84, names[-1]
            assert page.evaluate(SMALLEST_ON_A_BOARD) >= 8, names[-1]
        for link in page.evaluate("[...document.links].map((link) => link.getAttribute('href'))"):
            assert "://" in link or (book / unquote(link).split("#")[0]).exists(), link
    assert names == [*LESSONS, "summary-cards", "glossary", "manual"]
    assert "Writing a lesson" in page.locator("article").text_content()
    assert "Writing a lesson" not in page.locator(".bd-sidebar-primary").text_content()


def test_a_board_steps_with_no_kernel_and_search_finds_a_word(page, book):
    page.goto((book / "04-branch-and-bound.html").as_uri())
    assert page.locator(".bd-sidebar-primary").get_by_role("link", name="Zero suffix").is_visible()
    board = page.locator(".tspkit-board").first
    before = board.locator(".tb-words").inner_text()
    board.locator("[data-cell='0,1']").click()
    page.keyboard.press("ArrowRight")
    assert board.locator(".tb-words").inner_text() != before and board.locator("svg").count() == 3
    assert page.locator("article .margin").count() == 0  # The theme would fold its contents away.
    assert page.url.endswith("04-branch-and-bound.html")
    page.goto((book / "search.html").as_uri() + "?q=fathom")
    page.locator("#search-results a[href^='04b-include']").first.wait_for(timeout=20_000)
    assert page.outside == []
