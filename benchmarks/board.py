"""From key press to paint in JupyterLab: `python benchmarks/board.py [--against COMMIT]`.

The board shows branch and bound on ranking-10, in headless Chromium.
"""

import argparse
import importlib
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from commits import ROOT, add_against, cloned

COSTS = [0, 29, 1, 28, 2, 27, 3, 26, 4, 25] * 2  # From city 10 to city 1.

# From the key's own time stamp to the end of the frame that paints the last change to the widget.
STOPWATCH = """(root) => { window.lap = new Promise((done) => {
  let start, quiet;
  const press = (event) => { start = event.timeStamp };
  addEventListener("keydown", press, { capture: true, once: true });
  const watcher = new MutationObserver(() => requestAnimationFrame(async () => {
    await Promise.allSettled([...root.querySelectorAll("img")].map((image) => image.decode()));
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      const took = performance.now() - start;
      clearTimeout(quiet);
      quiet = setTimeout(() => { watcher.disconnect(); done(took) }, 700);
    };
    port2.postMessage(0);
  }));
  watcher.observe(root, { childList: true, subtree: true });
}) }"""


def timed(page: Any, root: Any, key: str, wanted: str) -> float:
    page.wait_for_timeout(400)
    root.evaluate(STOPWATCH)
    page.keyboard.press(key)
    took = float(page.evaluate("lap"))
    if wanted not in root.text_content():
        sys.exit(f"The widget does not say {wanted!r}.")
    return took


def measure(browser: Any, package: Path, scratch: Path) -> tuple[float, float]:
    """Median milliseconds for a step and for an edit."""
    tspkit = importlib.import_module("tspkit")
    (folder := scratch / "course" / "notebooks").mkdir(parents=True)
    code = f"import sys\nsys.path.insert(0, {str(package)!r})\n"
    code += "from tspkit.views import Explorer\nExplorer()"
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=kernel)
    nbformat.write(notebook, folder / "timed.ipynb")
    with chromium.jupyterlab(scratch) as server, chromium.offline_page(browser, 1366, 768) as page:
        page.emulate_media(reduced_motion="no-preference")
        chromium.run_lesson(page, server, "timed.ipynb")
        root = page.locator(".tspkit-board")
        root.get_by_role("button", name="Next").focus()
        steps = [timed(page, root, "ArrowRight", f"{k} of 17") for k in range(2, 18)]
        root.get_by_role("button", name="Edit costs").click()
        root.get_by_role("button", name="Reset costs").wait_for()
        edits, ten = [], tspkit.load("ranking-10")
        for cost in COSTS:
            root.locator("[data-cell='9,0']").click()
            page.keyboard.type(str(cost))
            best = tspkit.solve(ten.with_costs({(9, 0): cost})).length
            edits.append(timed(page, root, "Enter", f"a tour of {best:g}"))
    return statistics.median(steps), statistics.median(edits)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    add_against(parser)
    against = parser.parse_args().against
    sys.path.insert(0, str(ROOT / "tests"))
    chromium = importlib.import_module("chromium")
    with tempfile.TemporaryDirectory() as name, chromium.launched() as browser:
        step, edit = measure(browser, ROOT, Path(name, "now"))
        print(f"A step takes {step:.0f} ms, and an edit {edit:.0f} ms: {edit / step:.1f} steps.")
        if against:
            then = measure(browser, cloned(Path(name, "clone"), against), Path(name, "then"))
            print(f"That is {step / then[0]:.0%} and {edit / then[1]:.0%} of {against}'s times.")
