"""The exported slides in Chromium, with every outside request blocked."""

import re

import pytest
from chromium import MISFITS, assert_whole, open_deck
from kinds import LESSONS

from tspkit.cli.main import main

SIZES = """[...new Set([...document.querySelectorAll(".sheet :is(p, li, th, td, pre, code)")]
  .filter((x) => !x.closest("h2, .tb-panes, [hidden]")).map((x) => getComputedStyle(x).fontSize))]"""
WORKED = """Reveal.getSlides().findIndex((x) => x.querySelectorAll("i[data-stop]").length > 1)"""


@pytest.fixture(scope="module")
def decks(tmp_path_factory):
    assert main(["slides", str(folder := tmp_path_factory.mktemp("decks"))]) == 0
    return folder


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_deck_opens_offline_and_every_slide_fits(page, decks, lesson):
    open_deck(page, decks / f"{lesson}.html")
    assert (count := page.evaluate("Reveal.getTotalSlides()")) >= 15
    assert page.evaluate(MISFITS) == [] and page.evaluate(SIZES) == ["26px"]
    sheets = page.locator(".sheet")
    assert "?" in sheets.first.locator("blockquote").text_content()
    assert "card" in sheets.last.get_attribute("class")
    assert page.locator("aside.notes", has_text=re.compile(r"About [\d.]+ min")).count() == count
    assert not re.search(
        r"\b(draw|beside|Explorer)\(", "".join(page.locator(".sheet pre").all_text_contents())
    )
    assert not re.search("Edit costs|[Cc]lick ", "".join(sheets.locator("p").all_text_contents()))
    assert_whole(page)


def test_a_slide_that_overflows_is_noticed(page, decks):
    open_deck(page, decks / f"{LESSONS[1]}.html")
    page.evaluate("document.querySelectorAll('.sheet .prose')[1].append('word '.repeat(3000))")
    assert len(page.evaluate(MISFITS)) == 1


def test_a_request_to_another_host_is_noticed(page):
    page.set_content('<img src="http://elsewhere.invalid/a.png">')
    assert page.outside == ["http://elsewhere.invalid/a.png"]


def test_a_clicker_steps_through_an_example_and_then_moves_on(page, decks):
    open_deck(page, decks / "04-branch-and-bound.html")
    assert page.locator("mjx-container svg").count() > 0
    page.evaluate("(k) => Reveal.slide(k)", k := page.evaluate(WORKED))
    slide, said = page.locator("section.present"), []
    board, stops = slide.locator(".tspkit-board"), slide.locator("i[data-stop]").count()
    board.locator(
        "[data-cell='0,1']"
    ).click()  # A click on the board must not take the clicker's keys.
    for _ in range(stops):
        said.append(board.locator(".tb-words").inner_text())
        page.keyboard.press("PageDown")
    assert len({*said, board.locator(".tb-words").inner_text()}) == stops + 1
    page.keyboard.press("PageUp")
    assert board.locator(".tb-words").inner_text() == said[-1]
    board.get_by_role("button", name="Result").click()
    assert "The method ends with" in board.inner_text()
    for _ in range(2 + slide.locator(".answer").count()):
        page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == k + 1


def test_an_answer_waits_for_the_next_click(page, decks):
    open_deck(page, decks / "07-esan-esa.html")
    page.evaluate("Reveal.slide(1)")
    answer = page.locator("section.present .answer")
    assert not answer.is_visible()
    page.keyboard.press("ArrowRight")
    answer.wait_for(timeout=5000)


def test_the_pdf_has_a_page_for_each_step_that_matters(page, decks):
    markup = (path := decks / "07-esan-esa.html").read_text("utf-8")
    slides, clicks = markup.count("<section "), markup.count('<i class="fragment"')
    open_deck(page, path, "?print-pdf")
    page.wait_for_selector(".pdf-page")
    pdf = page.pdf(prefer_css_page_size=True)
    assert clicks > 5 and len(re.findall(rb"/Type\s*/Page\b", pdf)) == slides + clicks
    said = page.locator(".tb-words").all_text_contents()
    assert len(set(said)) == len(said) > clicks
