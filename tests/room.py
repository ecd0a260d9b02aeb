"""A deck as the room sees it at 1280 by 720, exported or live: what is too small, and what spills."""

import contextlib
from pathlib import Path

from chromium import command

from tspkit.views.room import SMALLEST_LETTER

SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8").replace("export async", "async")
EXPORTED = f"() => {{ {SCRIPT}; return exported({SMALLEST_LETTER}) }}"
LIVE = f"() => {{ {SCRIPT}; return live({SMALLEST_LETTER}) }}"
NO_FADING = ".fragment { transition: none !important }"
MOST_CLICKS = 300


def stops(page, look):
    """Click through a deck that is on show. `look` is EXPORTED or LIVE. Yields what each stop shows."""
    before = None
    for _ in range(MOST_CLICKS):
        stop = page.evaluate(look)
        if stop["seen"] == before:  # The machine may only be slow.
            page.wait_for_timeout(1500)
            stop = page.evaluate(look)
        if stop["seen"] == before:
            stop["faults"].append("the click changed nothing")
        yield stop
        if stop["isLast"]:
            return
        before = stop["seen"]
        page.keyboard.press("PageDown")
    raise AssertionError("The clicker never came to the end of the deck.")


def faults_of(all_stops):
    return sorted({f"{stop['heading']}: {fault}" for stop in all_stops for fault in stop["faults"]})


@contextlib.contextmanager
def presenting(page):
    """Start the live deck as the manual says: by the button in the notebook's toolbar."""
    page.locator(".jp-NotebookPanel-toolbar:visible [data-command='deck:toggle']").click()
    page.wait_for_selector("body[data-jp-deck-mode='presenting']", state="attached")
    page.wait_for_selector(".jp-deck-mod-onscreen.jp-deck-mod-visible")
    page.wait_for_timeout(400)  # The deck may yet move to the slide in hand.
    try:
        yield
    finally:
        command(page, "deck:stop")
