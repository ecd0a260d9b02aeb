"""A live book on a static host of our own, and the ways in which tests use its pages."""

import contextlib
import threading
from dataclasses import dataclass, field
from functools import partial
from http.server import ThreadingHTTPServer
from pathlib import Path

from tspkit.publish.serving import Handler

SUB_PATH = "my course/book"  # A book must work wherever it is put.


@dataclass
class Host:
    """`asked` lists each path that a browser has asked for. Nothing in `withheld` is ever sent."""

    folder: Path
    address: str = ""
    asked: list[str] = field(default_factory=list)
    withheld: set[str] = field(default_factory=set)
    is_down: bool = False


@contextlib.contextmanager
def hosting(folder):
    host, prefix = Host(folder), f"/{SUB_PATH}/".replace(" ", "%20")

    class UnderASubPath(Handler):
        def do_GET(self):  # noqa: N802
            if host.is_down:  # The connection closes with no answer.
                return
            host.asked.append(self.path)
            if not self.path.startswith(prefix) or self.path.rpartition("/")[2] in host.withheld:
                return self.send_error(404)
            self.path = self.path.removeprefix(prefix[:-1])
            with contextlib.suppress(ConnectionError):  # The page may have been closed.
                super().do_GET()

    handler = partial(UnderASubPath, directory=str(folder))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        host.address = f"http://127.0.0.1:{server.server_port}{prefix}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            server.shutdown()


def visit(page, host, name):
    """Open a page of the book, and wait until Python has started in it."""
    page.goto(host.address + name)
    page.wait_for_selector("html[data-python=ready]", state="attached", timeout=180_000)


def live_board(page, words_in_its_recipe):
    place = page.locator(f"[data-recipe*='{words_in_its_recipe}']").first
    place.scroll_into_view_if_needed()
    place.locator(".live-note").wait_for(state="detached")
    return place.locator(".tspkit-board")


def live_cell(page, words_in_its_code):
    """The cell is found again by its number, since its words may be about to change."""
    found = page.locator(".cell", has=page.locator(".cell_input", has_text=words_in_its_code)).first
    number = next(x for x in found.get_attribute("class").split() if x.startswith("tag_cell-"))
    cell = page.locator(f".cell.{number}")
    cell.scroll_into_view_if_needed()
    cell.locator(".cm-content").wait_for()
    return cell


def run(cell, code=None):
    """Type this code over the cell's own, and press Run or Check."""
    if code is not None:
        cell.locator(".cm-content").fill(code)
    cell.locator("[data-do=run]").click()


def settled(board):
    board.and_(board.page.locator("[aria-busy=false]")).wait_for()


def press(board, name):
    board.get_by_role("button", name=name, exact=True).click()
    settled(board)


def type_cost(board, cell, cost):
    board.locator(f"[data-cell='{cell}']").click()
    settled(board)
    board.page.keyboard.type(f"{cost}\n")
    settled(board)
