"""The page's Python gives the same steps and verdicts as this one, on the whole course."""

import html
import json
import re
from pathlib import Path

import chromium
import engine_report
import pytest
import web
from kinds import LESSONS, cells_by_lesson, saved_code_cells, thorough

from tspkit.board.explorer import Explorer
from tspkit.hosts.page import Page
from tspkit.publish.lessons import saved_recipe

# A worker like the one that a lesson starts, for the test to ask directly.
START = """async () => {
  const settings = JSON.parse(document.getElementById("tspkit-live").textContent);
  const ours = document.querySelector("script[src$='boot.js']").src;
  const { Python } = await import(new URL("python.js", ours));
  window.python = new Python(settings);
  python.start() }"""
MOST_MOVES = 80
NEEDS_HIGHS = "cutting-planes"


@pytest.fixture(scope="module")
def ask(browser, live_book):
    with web.hosting(live_book) as host, chromium.offline_page(browser, painted=False) as page:
        page.goto(f"{host.address}glossary.html")
        page.evaluate(START)
        yield lambda request: page.evaluate("(request) => python.ask(request)", request)


def text_of(markup):
    return html.unescape(re.sub("<[^>]*>", "", markup))


def test_every_method_and_every_worked_solution_gives_the_same(ask, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lessons = cells_by_lesson()
    script = Path(engine_report.__file__).read_text("utf-8").partition("if __name__")[0]
    script += f"print(sys.platform, json.dumps(report({lessons!r}, every_cell=False)))"
    reply = ask({"do": "run", "sources": [script]})
    assert reply["failure"] is None
    platform, _, report = text_of(reply["outputs"][0]["markup"]).partition(" ")
    assert platform == "emscripten"
    assert json.loads(report) == engine_report.report(lessons, every_cell=False)
    assert len(json.loads(report)["verdicts"]) > 70


def as_seen(reply):
    """A drawing's coordinates may differ in their last digit, so only its words are compared."""
    frame = reply["view"].get("frame") or reply["view"]
    parts = ("words", "panes", "bound", "truth", "reading", "answer")
    return [text_of(frame.get(part, "")) for part in parts]


def story_of(recipe, ask):
    """What a board shows at each step, after an edit, and at each move of Show me."""

    def act(act, value=None, cell=None):
        message = {"act": act, "value": value, "cell": cell}
        return ask({"do": "act", "name": "board", "message": message})

    opened = ask({"do": "open", "name": "board", "recipe": recipe})
    story = [as_seen(opened)]
    if recipe["kind"] == "Loader":
        return [*story, as_seen(act("solve"))]
    for step in range(act("mode", "watch")["view"].get("count", 0)):
        act("went", [step, False])
        story.append(as_seen(act("mode", "watch")))
    act("went", [0, False])
    act("mode", "turn")
    for _ in range(MOST_MOVES):
        story.append(as_seen(act("show")))
        if story[-1] == story[-2]:
            break
    act("mode", "edit")
    return [*story, as_seen(act("cost", "17", [0, 1]))]


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_board_shows_the_same(ask, lesson):
    here = Page()
    outputs = [output for cell in saved_code_cells(lesson) for output in cell["outputs"]]
    boards = [output for output in outputs if "tspkit" in output.get("metadata", {})]
    assert boards
    for recipe in map(saved_recipe, boards):
        if NEEDS_HIGHS in str(recipe):
            assert "needs HiGHS" in ask({"do": "open", "name": "board", "recipe": recipe})["fault"]
            continue
        story = story_of(recipe, lambda request: json.loads(here.answer(json.dumps(request))))
        assert story_of(recipe, ask) == story and story[0] != story[-1]


def test_every_method_on_the_menu_runs_or_says_what_it_lacks(ask):
    explorer = Explorer("ones-1")
    ask({"do": "open", "name": "board", "recipe": explorer.recipe()})
    for position, method in enumerate(explorer.methods(explorer.state)):
        message = {"act": "method", "value": position}
        words = as_seen(ask({"do": "act", "name": "board", "message": message}))[0]
        assert ("not installed here" in words) == (method == NEEDS_HIGHS), method


@thorough
@pytest.mark.parametrize("lesson", LESSONS)
def test_every_cell_that_teaches_prints_the_same_or_names_what_it_lacks(ask, lesson):
    cells = saved_code_cells(lesson)
    sources = ["".join(cell["source"]) for cell in cells]
    for k, cell in enumerate(cells):
        if "hide-input" in cell["metadata"].get("tags", ()):
            continue
        reply = ask({"do": "run", "sources": sources[: k + 1]})
        if reply["failure"]:
            lacks = reply["failure"]["lacks"]
            assert lacks == "matplotlib" or (lacks and lesson.startswith("10-")), reply["failure"]
        else:
            printed = "".join("".join(each.get("text", "")) for each in cell["outputs"])
            shown = "".join(text_of(each.get("markup", "")) for each in reply["outputs"])
            assert printed in shown, sources[k]


@thorough
@pytest.mark.parametrize("lesson", LESSONS)
def test_every_board_and_exercise_wakes_up_in_its_page(reader, host, lesson, expect):
    web.visit(reader, host, f"{lesson}.html")
    for place in reader.locator(".board-place").all():
        place.scroll_into_view_if_needed()
        if NEEDS_HIGHS in place.get_attribute("data-recipe"):
            expect(place.locator(".live-note")).to_contain_text("needs HiGHS")
            expect(place.locator("[data-step=next]")).to_be_visible()
        else:
            expect(place.locator(".tb-bar, .tb-tools").get_by_role("button").first).to_be_visible()
    exercises = reader.locator("section:has(> .exercise-anchor)").all()
    assert len(exercises) >= 4
    for exercise in exercises:
        exercise.locator(".cell").last.scroll_into_view_if_needed()
        expect(exercise.get_by_role("button", name="Check", exact=True)).to_be_visible()
        assert {"Hint", "Worked solution"} <= set(exercise.locator("summary").all_inner_texts())
