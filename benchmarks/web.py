"""How the live book starts and answers, beside bare Pyodide in the same run: `python benchmarks/web.py`.

It exports the book, serves it on loopback, and visits lesson 04 in headless Chromium. Linux only.
"""

import gzip
import importlib
import statistics
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from board import COSTS, timed
from commits import ROOT

import tspkit
from tspkit.publish.book.build import book
from tspkit.publish.folder import write_export
from tspkit.publish.live import downloads, runtime
from tspkit.publish.serving import server_for

RUNS = 9
LESSON = "04-branch-and-bound.html"
BOARD = "[data-recipe*='ranking-10']"

# The yardstick: Pyodide in a worker, with NumPy's wheel as its makers publish it, and nothing of ours.
BARE_PAGE = """<script>
new Worker("bare.js", { type: "module" }).onmessage = () => (window.ready = performance.now());
</script>"""
BARE_WORKER = """
import { loadPyodide } from "./bare/pyodide.mjs";
const wheel = fetch("numpy.whl").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide();
pyodide.unpackArchive(await wheel, "wheel");
pyodide.runPython("import numpy");
postMessage("ready");
"""
# From the start of the visit until Edit costs has been pressed, and the board has answered.
FIRST_EDIT = """(selector) => new Promise((done) => {
  const place = document.querySelector(selector);
  place.scrollIntoView();
  let pressed = false;
  new MutationObserver(() => {
    const button = place.querySelector("[data-value=edit]");
    if (place.querySelector("[data-mode=edit]")) done(performance.now());
    else if (button && !pressed) (pressed = true), button.click();
  }).observe(place, { childList: true, subtree: true });
})"""


def export(folder: Path) -> float:
    """Returns the size of Python's files in megabytes, as a host that compresses them sends them."""
    files = book(ROOT / "notebooks", lambda _: None).files
    ours = [name for name in files if name.startswith(("python/", "live/"))]
    megabytes = sum(len(gzip.compress(files[name], 6)) for name in ours) / 1e6
    write_export(files, folder, "book", overwrite=False)
    (folder / "bare.html").write_text(BARE_PAGE)
    (folder / "bare.js").write_text(BARE_WORKER)
    archives = downloads.packages(print)
    (folder / "numpy.whl").write_bytes(archives["numpy"].read_bytes())
    bare = {f"bare/{name}": content for name, content in runtime.python_files(archives).items()}
    write_export(bare, folder, "yardstick", overwrite=False)
    return megabytes


def bare_start(browser: Any, address: str) -> float:
    with chromium.offline_page(browser, 1366, 768) as page:
        page.goto(f"{address}/bare.html")
        return float(page.wait_for_function("window.ready").json_value())


def first_edit(browser: Any, address: str) -> float:
    with chromium.offline_page(browser, 1366, 768) as page:
        page.goto(f"{address}/{LESSON}", wait_until="domcontentloaded")
        return float(page.evaluate(FIRST_EDIT, BOARD))


def edits_and_memory(browser: Any, address: str) -> tuple[float, float]:
    """An edit's median milliseconds. Then the megabytes of the page, with all of it brought to life."""
    with chromium.offline_page(browser, 1366, 768) as page:
        page.goto(f"{address}/{LESSON}")
        page.evaluate(FIRST_EDIT, BOARD)
        page.wait_for_timeout(15_000)  # The rest of the book is being kept for use offline.
        root, ten, edits = (
            page.locator(f"{BOARD} .tspkit-board").first,
            tspkit.load("ranking-10"),
            [],
        )
        for cost in COSTS:
            root.locator("[data-cell='9,0']").click()
            page.keyboard.type(str(cost))
            best = tspkit.solve(ten.with_costs({(9, 0): cost})).length
            edits.append(timed(page, root, "Enter", f"a tour of {best:g}"))
        for place in page.locator(".cell").all():
            place.scroll_into_view_if_needed()
            page.wait_for_timeout(100)
        page.get_by_role("button", name="Check").last.click()
        page.get_by_text("No answer yet").wait_for()
        processes = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")[
            "processInfo"
        ]
        peaks = [peak_megabytes(each["id"]) for each in processes if each["type"] == "renderer"]
        return statistics.median(edits), max(peaks)


def peak_megabytes(process: int) -> float:
    """The most that it has held, less the files that all tabs share, such as the browser's own code."""
    lines = Path(f"/proc/{process}/status").read_text().splitlines()
    fields = dict(line.split()[:2] for line in lines if line.endswith("kB"))
    return (int(fields["VmHWM:"]) - int(fields["RssFile:"])) / 1000


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT / "tests"))
    chromium = importlib.import_module("chromium")
    with tempfile.TemporaryDirectory() as scratch, chromium.launched() as browser:
        size = export(Path(scratch))
        server = server_for(Path(scratch), 0)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        starts = [(bare_start(browser, address), first_edit(browser, address)) for _ in range(RUNS)]
        edit, memory = edits_and_memory(browser, address)
    bare, ours = (statistics.median(times) / 1000 for times in zip(*starts, strict=True))
    print(f"Bare Pyodide with NumPy starts in {bare:.1f} s.")
    print(f"A first edit is possible after {ours:.1f} s, which is {ours / bare:.2f} times as long.")
    print(f"An edit on ten cities shows in {edit:.0f} ms.")
    print(f"Python's files come to {size:.1f} MB compressed. The page peaks at {memory:.0f} MB.")
