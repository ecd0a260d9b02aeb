"""solve.html, and links to boards, in Chromium and against the real runtime."""

import pytest
from kinds import ROOT, shortest
from test_on_the_board import NASTY
from web import live_board, press, type_cost, visit

import tspkit
from tspkit.board.explorer import Explorer
from tspkit.board.links import fragment_of

TOWNS = "\tAyr\tEly\tRye\tYork\nAyr\t\t1\t2\t8\nEly\t3\t\t4\t9\nRye\t5\t6\t\t2\nYork\t7\t9\t1\t\n"


@pytest.fixture
def board(reader):
    return reader.locator("#solve-board .tspkit-board")


def test_pasted_cities_are_solved_written_out_and_kept(reader, host, board, expect):
    reader.goto(host.address)
    reader.locator("article").get_by_role("link", name="Solve your own problem").first.click()
    reader.get_by_label("A table to read").fill(TOWNS)
    reader.get_by_role("button", name="Read the text").click()
    board.get_by_label("Method").select_option(label="little")
    expect(board.locator("option[selected]", has_text="little")).to_be_attached()
    press(board, "Result")
    best = shortest(tspkit.parse(TOWNS).costs)
    expect(board).to_contain_text(f"A tour of {best:g}")
    reader.get_by_role("button", name="Write out the working").click()
    working = reader.frame_locator("#solve-working iframe").locator("body")
    expect(working).to_contain_text(f"= {best:g}")
    expect(working).to_contain_text("York")
    press(board, "Your turn")
    expect(board.get_by_role("button", name="Show me")).to_be_enabled()

    press(board, "Edit costs")
    press(board, "Save…")
    with reader.expect_download() as saved:
        press(board, "Save")
    assert tspkit.parse(saved.value.path().read_bytes()).labels == ("Ayr", "Ely", "Rye", "York")
    expect(board).to_contain_text("my-costs.csv is among your browser's downloads")
    reader.reload()
    expect(board).to_contain_text("York")


@pytest.mark.filterwarnings("ignore:The diagonal is all zeros")
def test_workers_and_jobs_are_uploaded_or_typed(reader, host, board, expect):
    visit(reader, host, "solve.html")
    reader.get_by_label("Workers and jobs").check()
    chooser = reader.locator("#solve-loader [type=file]")
    for name in ("jobs-oblong.csv", "roads.ods"):  # A workbook needs calamine.
        path = ROOT / "tests/files/inputs" / name
        chooser.set_input_files(path)
        expect(board).to_contain_text(tspkit.load_table(path).rows[0])
        press(board, "Result")
        expect(board).to_contain_text(f"pairs, {tspkit.assign(path).cost:g} in all")

    chooser.set_input_files(ROOT / "tests/files/traps/points.xml")
    expect(reader.locator("#solve-loader")).to_contain_text("XML")
    expect(board).to_have_count(0)
    reader.locator("#solve-rows").fill("2")
    reader.locator("#solve-columns").fill("3")
    reader.get_by_role("button", name="Make the table").click()
    for column, cost in enumerate([7, 5, 9]):
        type_cost(board, f"0,{column}", cost)
    expect(board).to_contain_text("2 pairs, 5 in all")


def test_a_link_opens_the_same_board_and_replaces_no_work(reader, host, board, expect):
    visit(reader, host, "solve.html")
    reader.get_by_label("A table to read").fill(TOWNS)
    reader.get_by_role("button", name="Read the text").click()
    expect(board).to_contain_text("York")

    visit(reader, host, "04-branch-and-bound.html")
    shared = live_board(reader, "ranking-10")
    press(shared, "Edit costs")
    type_cost(shared, "0,9", 99)
    press(shared, "Watch")
    press(shared, "Next ▶")
    press(shared, "Share")
    link, said = shared.get_by_label("Link").input_value(), shared.locator(".tb-words").inner_text()
    kept = reader.evaluate("({ ...localStorage })")
    assert link.startswith(f"{host.address}solve.html#board=")

    reader.goto(link)
    expect(board.locator(".tb-words")).to_have_text(said, use_inner_text=True)
    assert reader.evaluate("({ ...localStorage })") == kept
    assert not any("board=" in path for path in host.asked)
    reader.goto(link[:-20])
    expect(reader.locator("#solve-fault")).to_contain_text("This link is damaged")
    visit(reader, host, "solve.html")
    expect(board).to_contain_text("York")


def test_a_links_labels_stay_text(reader, host, board, expect):
    problem = tspkit.Problem(tspkit.load("zero-suffix-1").costs, NASTY, name=NASTY[0])
    reader.goto(f"{host.address}solve.html#{fragment_of(Explorer(problem, 'little', -1).state)}")
    expect(board).to_contain_text("a&amp;b")
    reader.get_by_role("button", name="Write out the working").click()
    working = reader.frame_locator("#solve-working iframe").locator("body")
    expect(working).to_contain_text(NASTY[0])
    assert board.locator("img").count() == working.locator("img, script").count() == 0
