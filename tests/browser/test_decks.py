"""The exported slides in Chromium, with every outside request blocked."""

import contextlib
import io
import re
import shutil

import pytest
import room
import web
from chromium import assert_whole, offline_page, open_deck
from kinds import LESSONS, ROOT

from tspkit.cli.main import main
from tspkit.views.room import SMALLEST_LETTER

LETTERS_UNDER = """(least) => [...document.querySelectorAll("text, tspan")]
  .map((x) => [x.textContent.trim(), parseFloat(getComputedStyle(x).fontSize) * x.getScreenCTM().a])
  .filter(([words, size]) => words && size < least - 0.01)"""
WORKED = """Reveal.getSlides().findIndex((x) => x.querySelectorAll("i[data-stop]").length > 1)"""


@pytest.fixture(scope="module")
def decks(tmp_path_factory):
    with contextlib.redirect_stderr(io.StringIO()) as warnings:
        assert main(["slides", str(folder := tmp_path_factory.mktemp("decks")), "--no-python"]) == 0
    assert warnings.getvalue() == ""
    return folder


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_stop_of_a_deck_fits_and_can_be_read_from_the_back(page, decks, lesson):
    open_deck(page, decks / f"{lesson}.html")
    assert (count := page.evaluate("Reveal.getTotalSlides()")) >= 15
    page.add_style_tag(content=room.NO_FADING)
    assert room.faults_of(room.stops(page, room.EXPORTED)) == []
    sheets = page.locator(".sheet")
    assert "?" in sheets.first.locator("blockquote").text_content()
    assert "card" in sheets.last.get_attribute("class")
    assert page.locator("aside.notes", has_text=re.compile(r"About [\d.]+ min")).count() == count
    assert not re.search(
        r"\b(draw|beside|Explorer)\(", "".join(page.locator(".sheet pre").all_text_contents())
    )
    assert not re.search("Edit costs|[Cc]lick ", "".join(sheets.locator("p").all_text_contents()))
    assert_whole(page)


def test_no_figure_has_letters_smaller_than_the_check_of_the_slides_assumes(page, decks):
    figures = sorted(decks.glob("pictures/*.svg"))
    page.set_content("".join(path.read_text("utf-8") for path in figures))
    too_small = page.evaluate(LETTERS_UNDER, SMALLEST_LETTER)
    assert len(figures) > 100 and too_small == []


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [("x.append('word '.repeat(3000))", "spills"), ("x.style.fontSize = '19px'", "at 19.0 px")],
)
def test_a_slide_that_overflows_or_is_too_small_is_noticed(page, decks, spoil, fault):
    open_deck(page, decks / f"{LESSONS[1]}.html")
    page.evaluate("Reveal.slide(1)")
    page.locator("section.present .prose").first.evaluate(f"(x) => {{ {spoil} }}")
    assert fault in " ".join(page.evaluate(room.EXPORTED)["faults"])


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
    for _ in range(1 + slide.locator(".answer").count()):
        page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == k + 1


def test_the_clicker_goes_on_from_where_the_buttons_left_a_board(page, decks):
    open_deck(page, decks / "04-branch-and-bound.html")
    page.evaluate("(k) => Reveal.slide(k)", page.evaluate(WORKED))
    slide = page.locator("section.present")
    stops = slide.locator("i[data-stop]").evaluate_all("(all) => all.map((x) => +x.dataset.stop)")
    board = slide.locator(".tspkit-board")
    position = "(root) => root.board.stepper.index"
    while board.evaluate(position) < stops[-2]:
        board.get_by_role("button", name="Next").click()
    assert "True optimum" not in board.inner_text()
    page.keyboard.press("PageDown")
    assert board.evaluate(position) == stops[-1]


def test_an_exported_board_takes_an_edit(browser, runtime, tmp_path, expect):
    shutil.copy(ROOT / "notebooks/slides" / f"{LESSONS[0]}.ipynb", tmp_path)
    assert main(["slides", str(tmp_path / "out"), "--notebooks", str(tmp_path)]) == 0
    with web.hosting(tmp_path / "out") as host, offline_page(browser, painted=False) as page:
        page.goto(f"{host.address}{LESSONS[0]}.html")
        page.wait_for_selector("body[data-ready]")
        trap = "Reveal.getSlides().findIndex((x) => x.textContent.includes('spoil the greedy'))"
        page.evaluate("(k) => Reveal.slide(k)", k := page.evaluate(trap))
        page.get_by_role("button", name="What if?").locator("visible=true").click()
        board = page.locator("section.present .tspkit-board[data-mode=edit]")
        web.type_cost(board, "3,0", 400)
        expect(board).to_contain_text("a tour of 488")
        expect(board).to_contain_text("True optimum: 149")
        assert page.evaluate(room.EXPORTED)["faults"] == []
        for _ in range(2):  # The answer, and then the next slide.
            page.keyboard.press("PageDown")
        assert page.evaluate("Reveal.getIndices().h") == k + 1
        assert (page.outside, page.errors) == ([], [])


def test_every_lecture_of_the_plan_fits_the_hour(decks):
    """The plan's minutes are the decks' own, without the slides that may be skipped."""
    listed = re.findall(
        r'href="([\db]+)-[^"?]*">.*?about (\d+) minutes(?:, or (\d+))?',
        (decks / "index.html").read_text("utf-8"),
    )
    minutes = {deck: (int(whole), int(needed or whole)) for deck, whole, needed in listed}
    plan = (ROOT / "docs" / "teaching.md").read_text("utf-8")
    rows = re.findall(r"^\| \d+ \| ([\db, ]+) \| (\d+) \| (\d+) \|", plan, re.MULTILINE)
    assert [deck for names, _, _ in rows for deck in names.split(", ")] == list(minutes)
    for names, whole, needed in rows:
        sums = [sum(minutes[deck][k] for deck in names.split(", ")) for k in (0, 1)]
        assert sums == [int(whole), int(needed)] and int(needed) <= 46, names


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
