"""A student's visits to the live book, in Chromium and against the real runtime."""

import json
from collections import Counter

import chromium
import nbformat
import pytest
import web
from kinds import ROOT, every_assignment
from test_on_the_board import clicks_for
from web import live_board, live_cell, press, run, settled, type_cost, visit

from tspkit.board.practice import Practice
from tspkit.cli.main import main

HUNGARIAN = "02-hungarian-method.html"
RIGHT_ANSWER = 'new_bound = 46\ncheck("02.1", new_bound)'
IS_KEPT_WHOLE = """async () => { const names = await caches.keys();
  return names.length && Boolean(await (await caches.open(names[0])).match("kept.json")) }"""
IS_ON_TOP = """(thing) => { const { x, y, width, height } = thing.getBoundingClientRect();
  return thing.contains(document.elementFromPoint(x + width / 2, y + height / 2)) }"""


def test_an_exercise_is_checked_and_errors_point_at_the_readers_line(reader, host, expect):
    visit(reader, host, HUNGARIAN)
    cell = live_cell(reader, "new_bound = ...")
    run(cell, RIGHT_ANSWER.replace("46", "43"))
    expect(cell.locator(".live-output")).to_contain_text("✗")
    run(cell, "a = 1\nb = a / 0\nc = 2")
    expect(cell.locator(".live-error")).to_contain_text("Line 2: ZeroDivisionError")
    expect(cell.locator(".live-faulty")).to_have_text("b = a / 0")
    run(cell, "print('<b>text</b>')\nif")
    expect(cell.locator(".live-error")).to_contain_text("Line 2: SyntaxError")
    run(cell, "print('<b>text</b>')")
    expect(cell.locator(".live-output")).to_have_text("<b>text</b>")
    run(cell, RIGHT_ANSWER)
    expect(cell.locator(".live-output")).to_contain_text("✓")
    expect(reader.locator(".bd-sidebar-primary .live-done", has_text="✓")).to_have_text("✓ 1/5")


def test_a_cell_runs_with_the_readers_changes_to_earlier_ones(reader, host, expect):
    visit(reader, host, "00-tours.html")
    rule = live_cell(reader, "def brute_force")
    rule.locator(".cm-content").fill("def brute_force(problem):\n    return 'mine'")
    later = live_cell(reader, 'check("00.1"')
    run(later, "brute_force(nine), nine.n")
    expect(later.locator(".live-output")).to_have_text("('mine', 9)")
    rule.get_by_role("button", name="Reset").click()
    run(later, "nine.length(brute_force(nine))")
    expect(later.locator(".live-output")).to_contain_text("361")
    rule.get_by_role("button", name="Undo reset").click()
    expect(rule).to_contain_text("return 'mine'")


def test_stop_ends_an_endless_loop_and_loses_nothing(reader, host, expect):
    visit(reader, host, HUNGARIAN)
    board = live_board(reader, "Practice")
    press(board, "Edit costs")
    type_cost(board, "0,1", 777)
    cell = live_cell(reader, "new_bound = ...")
    run(cell, "while True:\n    pass")
    expect(cell.get_by_role("status")).to_have_text("Running…")
    cell.get_by_role("button", name="Stop").click()
    expect(cell).to_contain_text("Stopped")
    expect(cell).to_contain_text("while True")
    run(cell, RIGHT_ANSWER)
    expect(cell.locator(".live-output")).to_contain_text("✓")
    type_cost(board, "0,2", 888)
    expect(board.locator("[data-cell='0,2']")).to_contain_text("888")
    expect(board.locator("[data-cell='0,1']")).to_contain_text("777")


def test_code_sees_the_table_in_the_loader_even_after_stop(reader, host, expect):
    visit(reader, host, "11-your-own-problem.html")
    loader = live_board(reader, "Loader")
    loader.get_by_label("A table to read").fill(",Ayr,Ely\nAyr,,3\nEly,4,")
    loader.get_by_role("button", name="Read the text").click()
    expect(loader).to_contain_text("has 2 cities")
    cell = live_cell(reader, 'check("11.1"')
    for _ in range(2):
        run(cell, "loader.problem.labels")
        expect(cell.locator(".live-output")).to_have_text("('Ayr', 'Ely')")
        run(cell, "print('done')")
        expect(cell.locator(".live-output")).to_have_text("done")
        run(cell, "while True: pass")
        cell.get_by_role("button", name="Stop").click()
    loader.get_by_role("button", name="Find the best tour").click()
    expect(loader).to_contain_text("A tour of 7")


def test_a_cell_that_needs_a_missing_library_keeps_its_output(reader, host, expect):
    visit(reader, host, "10-past-the-papers.html")
    cell = live_cell(reader, "linprog")
    run(cell)
    expect(cell.get_by_role("status")).to_contain_text("needs SciPy")
    expect(cell.locator(".cell_output:not(.live-output)")).to_be_visible()


def test_work_is_kept_can_be_moved_and_can_be_cleared(reader, host, expect, tmp_path):
    visit(reader, host, HUNGARIAN)
    board = live_board(reader, "Practice")
    press(board, "Edit costs")
    type_cost(board, "0,1", 777)
    run(cell := live_cell(reader, "new_bound = ..."), RIGHT_ANSWER)
    expect(cell.locator(".live-output")).to_contain_text("✓")
    with reader.expect_download() as notebook:
        reader.get_by_role("link", name="Download this lesson's notebook").click()
    assert nbformat.read(notebook.value.path(), 4).cells[0].source.startswith("# 02")

    reader.goto(host.address)
    done = reader.locator(".live-exercises .is-done")
    expect(done).to_have_text("✓ 1")
    with reader.expect_download() as work:
        reader.get_by_role("button", name="Download my work").click()
    work.value.save_as(tmp_path / "work.json")
    reader.once("dialog", lambda question: question.accept())
    reader.get_by_role("button", name="Start afresh").click()
    expect(done).to_have_count(0)
    assert not [key for key in reader.evaluate("Object.keys(localStorage)") if "tspkit" in key]

    reader.locator(".live-work input").set_input_files(tmp_path / "work.json")
    expect(done).to_have_text("✓ 1")
    visit(reader, host, HUNGARIAN)
    expect(live_cell(reader, 'check("02.1"')).to_contain_text("new_bound = 46")
    press(board := live_board(reader, "Practice"), "Bring it back")
    expect(board.locator("[data-cell='0,1']")).to_contain_text("777")


def test_saved_work_loads_and_replaces_no_answer_unasked(reader, host, expect, tmp_path):
    reader.goto(host.address)
    chooser, status = reader.locator(".live-work input"), reader.locator(".live-work [role=status]")
    expect(reader.get_by_role("button", name="Start afresh")).to_be_visible()
    for text, words in [
        ("[1", "not a file of work"),
        ('{"tspkit": "work", "format": 2}', "newer edition"),
        ('{"tspkit": "work", "format": 1, "items": {"theme": "x"}}', "damaged at theme"),
    ]:
        (tmp_path / "work.json").write_text(text)
        chooser.set_input_files(tmp_path / "work.json")
        expect(status).to_contain_text(words)

    reader.evaluate("localStorage.setItem('tspkit:code:02.1', 'my own')")
    reader.once("dialog", lambda question: question.dismiss())
    chooser.set_input_files(ROOT / "tests/saved/work.json")
    expect(status).to_contain_text("Your work is loaded")
    saved = json.loads((ROOT / "tests/saved/work.json").read_bytes())["items"]
    assert (saved | {"tspkit:code:02.1": "my own"}).items() <= reader.evaluate(
        "({ ...localStorage })"
    ).items()
    visit(reader, host, HUNGARIAN)
    press(board := live_board(reader, "Practice"), "Bring it back")
    expect(board.locator("[data-cell='0,1']")).to_contain_text("777")


def wait_until_it_is_kept(page):
    for _ in range(600):
        if page.evaluate(IS_KEPT_WHOLE):
            return
        page.wait_for_timeout(250)
    raise AssertionError("The book was never kept whole.")


def test_one_visit_is_enough_to_work_offline(reader, host, expect):
    visit(reader, host, "00-tours.html")
    wait_until_it_is_kept(reader)
    fetched = Counter(path for path in host.asked if path.endswith((".wasm", ".zip")))
    assert len(fetched) == 5 and set(fetched.values()) == {1}
    host.is_down = True
    visit(reader, host, HUNGARIAN)
    run(cell := live_cell(reader, "new_bound = ..."), RIGHT_ANSWER)
    expect(cell.locator(".live-output")).to_contain_text("✓")
    chromium.assert_whole(reader)


def test_a_newly_published_book_replaces_the_one_that_was_kept(browser, runtime, tmp_path, expect):
    def publish(words):
        cells = [nbformat.v4.new_markdown_cell(f"# Mine\n\n{words}")]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "mine.ipynb")
        out = str(tmp_path / "out")
        assert main(["book", out, "--notebooks", str(tmp_path), "--overwrite"]) == 0

    publish("The first edition.")
    with web.hosting(tmp_path / "out") as host, chromium.offline_page(browser) as page:
        page.goto(host.address)
        wait_until_it_is_kept(page)
        publish("The second edition.")
        page.evaluate(
            "caches.keys().then(async ([x]) => (await caches.open(x)).delete('kept.json'))"
        )
        page.reload()
        wait_until_it_is_kept(page)
        host.is_down = True
        page.goto(f"{host.address}mine.html")
        expect(page.locator("article")).to_contain_text("The second edition.")


@pytest.mark.parametrize("missing", ["pyodide.asm.wasm", "worker.js", "lesson.js"])
def test_if_python_cannot_start_the_book_steps_and_says_why(browser, host, expect, missing):
    host.withheld.add(missing)
    with chromium.offline_page(browser, painted=False) as page:
        page.goto(host.address + HUNGARIAN)
        expect(page.locator(".live-note").first).to_contain_text("asleep")
        assert_it_steps(page)


def test_from_a_folder_the_book_steps_and_says_why(page, live_book, expect):
    page.goto((live_book / HUNGARIAN).as_uri())
    expect(page.locator(".live-note").first).to_contain_text("opened from a folder")
    assert_it_steps(page)
    assert page.errors == []


def assert_it_steps(page):
    board = page.locator(".tspkit-player .tspkit-board").first
    before = board.locator(".tb-words").inner_text()
    board.locator("[data-step=back]").click()
    assert board.locator(".tb-words").inner_text() != before


def test_stepping_does_not_wait_for_python_which_then_goes_on_from_there(browser, host, expect):
    with chromium.offline_page(browser, painted=False, service_workers="block") as page:
        held = []
        page.context.route("**/worker.js", held.append)
        page.goto(host.address + HUNGARIAN)
        expect(page.locator(".live-note").first).to_contain_text("Fetching Python")
        assert_it_steps(page)
        said = page.locator(".tspkit-player .tb-words").first.inner_text()
        while not held:
            page.wait_for_timeout(50)
        held[0].continue_()
        board = live_board(page, "Explorer")
        expect(board.get_by_role("button", name="Edit costs")).to_be_visible()
        assert board.locator(".tb-words").inner_text() == said


def test_on_a_phone_a_student_works_a_problem_by_touch(browser, host, expect):
    phone = {"has_touch": True, "is_mobile": True}
    with chromium.offline_page(browser, 390, 760, painted=False, **phone) as page:
        visit(page, host, HUNGARIAN)
        board, twin = live_board(page, "Practice"), Practice("hungarian")
        while twin.turn.move:  # The twin, in this process, says what to tap.
            for token in clicks_for(twin.turn):
                target = chromium.locate(board, token)
                assert min(target.bounding_box()[side] for side in ("width", "height")) >= 24
                target.tap()
                settled(board)
                page.wait_for_timeout(50)
            twin.act("show")
        best = every_assignment(twin.problem.costs)[0]
        expect(board.locator(".tb-words")).to_contain_text("Finished")
        expect(board.locator(".tb-words")).to_contain_text(f" {best:g}, and no")

        onward = live_board(page, "Explorer").locator("[data-step=next]")
        onward.scroll_into_view_if_needed()
        assert onward.evaluate(IS_ON_TOP)
        cell = live_cell(page, "new_bound = ...")
        cell.locator(".cm-content").fill(RIGHT_ANSWER)
        cell.get_by_role("button", name="Check").tap()
        expect(cell.locator(".live-output")).to_contain_text("✓")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_search_result_shows_its_passage_and_opens_there(reader, host, expect):
    reader.goto(f"{host.address}search.html?q=penalty")
    passages = reader.locator("#search-results .context")
    expect(passages.nth(5)).to_be_attached()
    assert all("penalt" in passage.lower() for passage in passages.all_inner_texts())
    reader.locator("#search-results a[href*='04-branch']").first.click()
    expect(reader.locator(":target")).to_contain_text("penalt")
    expect(reader.locator(":target")).to_be_in_viewport()
