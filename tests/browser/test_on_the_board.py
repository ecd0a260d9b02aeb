"""The board in Chromium, with the test's own process for its kernel."""

import math

import chromium
import pytest
from chromium import click, locate, mount, settle
from kinds import every_assignment, shortest

from tspkit import Problem, load
from tspkit.api.table import METHODS
from tspkit.audit import random_problem
from tspkit.course import Practice
from tspkit.drills import DRILLS
from tspkit.views import Challenge, Explorer, TourBuilder

SPILLING = """(root) => [root, ...root.querySelectorAll(".tb-words, .tb-panes, .tb-side")]
  .filter((x) => x.scrollHeight > x.clientHeight + 1 || x.scrollWidth > x.clientWidth + 1)
  .map((x) => x.className)"""
STEP_THROUGH = f"""async (root, count) => {{
  const seen = [], words = root.querySelector(".tb-words"), spilling = {SPILLING};
  while (seen.length < count) {{
    while (root.ariaBusy == "true") await pending;
    seen.push([words.innerText, root.offsetWidth, root.offsetHeight, spilling(root)]);
    root.dispatchEvent(new KeyboardEvent("keydown", {{ key: "ArrowRight" }}));
  }}
  await pending;
  return seen }}"""
PASTE = """(text) => { const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData })) }"""
HIDES = """(note) => [...document.querySelectorAll(".dot, [data-cell]")].some((thing) => {
  const [a, b] = [note.getBoundingClientRect(), thing.getBoundingClientRect()];
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom })"""
MIDDLE = """([thing]) => { const { x, y, width, height } = thing.getBoundingClientRect();
  return [x + width / 2, y + height / 2] }"""
PRESS = f"""async (tokens) => {{
  for (const token of tokens) {{
    const [kind, value] = token.split(/:(.*)/);
    const shown = (x) => x.textContent == value && x.checkVisibility();
    const drawn = kind == "cell" ? `[data-cell="${{value}}"]` : `[data-pick="${{token}}"]`;
    const things = kind == "button"
      ? [...document.querySelectorAll("button")].filter(shown) : document.querySelectorAll(drawn);
    const [clientX, clientY] = ({MIDDLE})(things);
    const event = new MouseEvent("click", {{ bubbles: true, clientX, clientY }});
    document.elementFromPoint(clientX, clientY).dispatchEvent(event);
    await pending;
  }}
  return document.querySelector(".tb-words").innerText }}"""
SERIOUS = """async (theme) => { document.documentElement.dataset.theme = theme;
  document.adoptedStyleSheets = [];  // Or axe would take the unpainted text for hidden.
  const { violations } = await axe.run({ resultTypes: ["violations"] });
  const serious = violations.filter((x) => /serious|critical/.test(x.impact));
  return serious.map((x) => [x.id, x.nodes[0].html]) }"""
FOCUSED = "document.activeElement.dataset.pick ?? `cell:${document.activeElement.dataset.cell}`"
NASTY = ["<img src=x onerror=alert(1)>", "</script>$x$", '"><b>', "a&amp;b"]


def keys(page, *names):
    for name in names:
        page.keyboard.press(name)
        settle(page)


def words(page):
    return page.locator(".tb-words").inner_text()


def middle(locator):
    return tuple(locator.evaluate_all(MIDDLE))


def corner(locator):
    return locator.evaluate(
        "(x) => { const { left, top } = x.getBoundingClientRect(); return [left, top] }"
    )


def clicks_for(turn):
    """The tokens of one right answer."""
    move = turn.move
    if move.pick == "numbers":
        typed = " ".join(map(str, move.valid)).replace("-", "−")
        return [f"button:{key.replace(' ', 'space')}" for key in typed] + ["button:Check"]
    more = move.pick == "many" and len(move.valid) != move.full
    return [*turn.answer_for(move.valid), *(["button:Done"] if more else [])]


def place_of(token):
    """The row and column of a cell or a heading."""
    kind, _, value = token.partition(":")
    return map(int, {"row": f"{value},-1", "column": f"-1,{value}"}.get(kind, value).split(","))


def press(page, tokens, mouse):
    """Whatever lies on top of each takes the click. Gives the board's words after that."""
    for token in tokens if mouse else ():
        page.mouse.click(*middle(locate(page, token)))
        settle(page)
    return page.evaluate(PRESS, [] if mouse else tokens)


@pytest.mark.parametrize("method", DRILLS)
def test_each_method_is_worked_by_clicks_alone(page, method):
    mount(page, practice := Practice(method))
    made = set()  # The mouse is slow, so a script repeats each kind of move that it has made.
    for _ in range(100):
        if not (move := practice.turn.move):
            break
        tokens, answered = clicks_for(practice.turn), len(practice.turn.answers)
        kind = move.pick, tokens[0].partition(":")[0]
        said = press(page, tokens, mouse=kind not in made)
        made.add(kind)
        assert len(practice.turn.answers) == answered + 1 and "✓" in said, move.step
    assert "Finished" in words(page) and page.errors == []
    if METHODS[method].exact:
        costs = practice.problem.costs
        best = every_assignment(costs)[0] if method == "hungarian" else shortest(costs)
        assert f" {best:g}, and no" in words(page)


@pytest.mark.parametrize("method", ["hungarian", "branch-and-bound", "esan-esa"])
def test_a_method_is_worked_by_keyboard_alone(page, method):
    def tab_to(selector):
        for _ in range(60):
            if page.evaluate("(x) => document.activeElement.matches(x)", selector):
                return
            page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {selector}")

    mount(page, practice := Practice(method, 4))
    while move := practice.turn.move:
        answered = len(practice.turn.answers)
        if move.pick == "numbers":
            tab_to(".tb-field")
            page.keyboard.type(" ".join(map(str, move.valid)))
        for token in [""] if move.pick == "numbers" else clicks_for(practice.turn):
            kind, _, value = token.partition(":")
            if kind in ("cell", "row", "column"):
                tab_to("[role=grid] *")
                here = page.evaluate(FOCUSED)
                down, right = (a - b for a, b in zip(place_of(token), place_of(here), strict=True))
                moves = ["Down"] * down + ["Right"] * right + ["Left"] * -right + ["Up"] * -down
                for way in moves:
                    page.keyboard.press(f"Arrow{way}")
            elif token:
                tab_to(
                    "[data-act=done]"
                    if value == "Done"
                    else f'[data-pick="{token}"], [data-value="{token}"]'
                )
            keys(page, "Enter")
        assert len(practice.turn.answers) == answered + 1, move.step
    assert "Finished" in words(page)


def test_the_arrow_keys_stop_at_the_edges_of_the_tableau(page):
    mount(page, Practice("hungarian", 4))
    page.locator("[role=grid] [tabindex]").focus()
    for ways, end in [(("Down", "Right"), "cell:3,3"), (("Left", "Up"), "row:0")]:
        for way in ways:
            for _ in range(6):
                page.keyboard.press(f"Arrow{way}")
        assert page.evaluate(FOCUSED) == end


def test_a_wrong_move_is_explained_beside_its_cell_and_can_be_undone(page):
    mount(page, Explorer("addobt-4", "hungarian", "Reduce columns"))
    click(page, "button:Your turn", "cell:0,1")
    note, cell = page.locator(".tb-note"), locate(page, "cell:0,1")
    assert "(1,2) is not a zero" in note.inner_text() and "faulted" in cell.get_attribute("class")
    assert min(abs(a - b) for a, b in zip(corner(note), corner(cell), strict=True)) < 40
    assert not note.evaluate(HIDES)
    click(page, "cell:2,0")  # City 5 lies beside that row.
    assert "(3,1) is not a zero" in note.inner_text() and not note.evaluate(HIDES)
    click(page, "cell:0,4")
    assert not note.is_visible() and page.locator("[data-arc='0,4']").count() == 1
    click(page, "button:Undo", "button:Hint")
    assert page.locator("[data-arc]").count() == 0 and "alone in its row" in words(page)


@pytest.mark.parametrize("method", METHODS)
def test_every_step_of_ten_cities_fits_920_by_560(page, method):
    root = mount(page, board := Explorer("ranking-10", method))
    seen = root.evaluate(STEP_THROUGH, len(steps := board.steps[:40]))
    for step, (said, width, height, spilling) in zip(steps, seen, strict=True):
        assert step.name in said and width <= 920 and height <= 560 and spilling == [], step
    for mode in ("Edit costs", "Your turn"):
        click(page, f"button:{mode}")
        assert root.bounding_box()["height"] <= 560 and root.evaluate(SPILLING) == []
    assert page.errors == []


def test_a_wrong_number_is_explained_beside_its_field(page):
    mount(page, Practice("new-revised-ones", 4))
    click(page, "button:1", "button:Check")
    note, field = (page.locator(f".tb-{part}").bounding_box() for part in ("note", "field"))
    assert note["y"] > 0 and abs(note["y"] - field["y"]) < 60
    assert field["x"] - 20 < note["x"] + note["width"]


def test_stepping_pointing_and_the_tree(page):
    page.emulate_media(reduced_motion="no-preference")
    root = mount(page, board := Explorer())
    locate(page, "cell:1,6").hover()
    assert page.locator(".arc.lit").get_attribute("data-arc") == "1,6"
    locate(page, "cell:1,3").hover()
    assert page.locator(".ghost").count() == 1
    page.mouse.move(*middle(page.locator("[data-arc='8,4'] .stroke")))
    assert page.locator("[data-cell].lit").get_attribute("data-cell") == "8,4"
    click(page, "cell:3,3")
    keys(page, "ArrowRight", "ArrowRight", "ArrowLeft")
    assert "Steps 1 and 2" in words(page) and board.index == 1
    root.get_by_label("Step", exact=True).fill("16")
    assert "B(3)" in words(page)
    assert page.evaluate("document.getAnimations().length") > 2  # The loops join, and cities glide.
    click(page, "node:Y(3)")
    assert "B(1) costs 28" in words(page) and board.step.name == "B(1)"


def test_a_tie_is_taken_by_its_cell_or_its_loop(page):
    mount(page, Explorer("zero-suffix-1", "zero-suffix", "Step 4"))
    click(page, "cell:1,0")
    assert "Encircle (B,A)" in words(page)
    mount(page, board := Explorer("addobt-8", "esan-esa", "Set 1"))
    click(page, f"city:{board.answer.ties[0].values[1][0]}", "button:Result")
    assert "a tour of 14" in words(page)


def test_costs_are_edited_as_in_a_spreadsheet(page):
    mount(page, board := Explorer("zero-suffix-1", "brute-force"))
    click(page, "cell:0,2")  # While watching: typing starts an edit.
    keys(page, "9", "9", "Tab", "x", "Tab", "7", "Enter", "ArrowRight", "ArrowRight")
    keys(page, "o", "h", "Tab", "Tab", "5", "Escape", "Shift+Tab", "Delete")
    assert board.problem.costs[:, 0].tolist() == [math.inf, 7, 82, math.inf]
    assert board.problem.costs[0].tolist() == [math.inf, 46, 99, math.inf]
    assert board.problem.costs[3, 1] == 40 and locate(page, "cell:2,3").text_content() == "oh"
    assert page.locator(".tb-note").get_attribute("data-at") == "cell:2,3"
    assert f"True optimum: {shortest(board.problem.costs):g}." in words(page)
    page.evaluate(PASTE, "1\t2\n")
    settle(page)
    assert board.problem.costs[3, :2].tolist() == [1, 2] and "D → B costs 2" in page.inner_text(
        ".tb-side"
    )
    keys(page, "Control+z", "Control+z")
    assert board.problem.costs[3, 1] == 40
    click(page, "row:1", "button:Remove city")
    assert board.problem.labels == tuple("ACD") and page.errors == []


def test_a_city_is_dragged_nudged_and_added(page):
    mount(page, board := Explorer(first := random_problem("map", 6, 2), "auto"))
    click(page, "button:Edit costs")
    x, y = middle(page.locator(".tb-graph svg"))
    page.mouse.move(*middle(page.locator("[data-city='2'] .dot")))
    page.mouse.down()
    page.mouse.move(x, y, steps=4)
    page.mouse.up()
    settle(page)
    page.wait_for_function("!document.getAnimations().length")
    assert middle(page.locator("[data-city='2'] .dot")) == pytest.approx((x, y), abs=2)
    assert board.problem.n == 6 and (board.problem.costs[2] != first.costs[2]).any()
    before = board.problem.coordinates[2]
    keys(page, "ArrowUp")
    assert board.problem.coordinates[2][1] > before[1]
    page.mouse.click(x + 120, y + 170)
    settle(page)
    assert board.problem.n == 7 and f"True optimum: {shortest(board.problem.costs):g}." in words(
        page
    )


def test_by_touch_on_a_phone(browser):
    with chromium.offline_page(browser, 390, 800, has_touch=True, is_mobile=True) as page:
        mount(page, builder := TourBuilder("zero-suffix-1"))
        for city in (2, 1, 3):
            locate(page, f"city:{city}").tap()
            settle(page)
        assert builder.record == 128
        mount(page, board := Explorer())
        for token in ("button:Next ▶", "button:Edit costs", "cell:0,9"):
            locate(page, token).tap()
            settle(page)
        keys(page, "5", "Enter")
        assert board.problem.costs[0, 9] == 5
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_labels_stay_text(page):
    mount(page, Explorer(Problem(load("zero-suffix-1").costs, NASTY, name=NASTY[0]), "ranking"))
    for mode in ("Watch", "Edit costs", "Save…", "Your turn"):
        click(page, f"button:{mode}")
        assert page.locator("main img, main script, svg b").count() == 0
        assert mode != "Watch" or NASTY[1] in words(page)
    assert page.errors == []


def test_axe_finds_nothing_serious_in_either_theme(page):
    from axe_playwright_python.sync_playwright import Axe

    states = [
        (Explorer(step="B(3)"), []),
        (Explorer("addobt-8", "esan-esa", "Set 1"), []),
        (Explorer("ice-cream"), ["button:Edit costs", "cell:0,1"]),
        (Explorer("deliveries", "auto"), ["button:Edit costs", "button:Save…"]),
        (Explorer("symmetric-20", "patching"), ["button:Edit costs"]),
        (Practice("branch-and-bound"), ["button:It is a tour", "button:Show me"]),
        (Practice("zero-suffix"), ["button:Show me"] * 2),
        (TourBuilder("ones-1"), ["city:0"]),
        (Challenge(), []),
    ]
    for board, tokens in states:
        root = mount(page, board)
        click(page, *tokens)
        page.evaluate(Axe().axe_script)
        for theme in ("light", "dark"):
            assert page.evaluate(SERIOUS, theme) == []
            paper = root.evaluate("(x) => getComputedStyle(x).backgroundColor")
            assert (paper == "rgb(255, 255, 255)") == (theme == "light")
