"""A reader's first two days, from a fresh clone, with an update in between."""

import shutil

import chromium
import nbformat
from kinds import ROOT, git, thorough

FIRST, SECOND = "00-tours.ipynb", "01-assignments-and-subtours.ipynb"


def run_and_save(page, server, name, answer=""):
    chromium.open_lesson(page, server, name)
    if answer:
        page.evaluate(
            f"(source) => void {chromium.CELLS}.addCell({{ cell_type: 'code', source }})", answer
        )
    chromium.command(page, "notebook:clear-all-cell-outputs")
    chromium.command(page, "notebook:run-all-cells")
    page.wait_for_function(chromium.RAN)
    page.locator(".tspkit-board").first.wait_for(state="attached")
    chromium.command(page, "docmanager:save")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    page.goto("about:blank")


@thorough
def test_nothing_is_lost_and_nothing_is_broken(page, tmp_path):
    origin, clone = tmp_path / "origin", tmp_path / "clone"
    for name in git(ROOT, "ls-files", "-co", "--exclude-standard").splitlines():
        if (ROOT / name).is_file():
            (origin / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, origin / name)
    for command in (
        ["init", "-q"],
        ["add", "."],
        ["commit", "-qm", "First"],
        ["clone", "-q", ".", clone],
    ):
        git(origin, *command)
    start, mine = (
        {"command": [clone / "run.py"], "TSPKIT_VENV": ""},
        clone / "my-course" / "notebooks",
    )

    with chromium.jupyterlab(tmp_path / "monday", **start) as server:
        run_and_save(page, server, FIRST, "print(6 * 7, 'is my answer')")
        run_and_save(page, server, SECOND)
    assert "[3/3]" in (tmp_path / "monday" / "lab.log").read_text("utf-8")
    assert git(clone, "status", "--porcelain") == ""
    assert (mine / SECOND).read_bytes() != (clone / "notebooks" / SECOND).read_bytes()
    monday = (mine / FIRST).read_bytes()

    for name in (FIRST, SECOND):
        lesson = nbformat.read(origin / "notebooks" / name, 4)
        lesson.cells[0].source += "\n\nNew on Tuesday."
        nbformat.write(lesson, origin / "notebooks" / name)
    git(origin, "commit", "-qam", "Second")
    git(clone, "pull", "-q")

    with chromium.jupyterlab(tmp_path / "tuesday", **start) as server:
        log = (tmp_path / "tuesday" / "lab.log").read_text("utf-8")
        assert f"{FIRST}. To get the course's newer one" in log and "[1/3]" not in log
        assert (mine / FIRST).read_bytes() == monday and b"42 is my answer" in monday
        assert b"New on Tuesday." in (mine / SECOND).read_bytes()
        chromium.open_lesson(page, server, FIRST)
        page.locator("p:visible", has_text="Run All Cells").first.wait_for()
        stills = [
            x for cell in nbformat.read(mine / FIRST, 4).cells for x in cell.get("outputs", ())
        ]
        stills = [x for x in stills if "tspkit" in x.get("metadata", ())]
        assert stills and all(set(x.data) == {"image/png", "text/plain"} for x in stills)
        page.evaluate(chromium.GO_TO, "TourBuilder(")
        page.locator(".jp-RenderedImage img:visible").first.wait_for()
        assert "Error displaying widget" not in page.locator("body").text_content()
        chromium.command(page, "notebook:run-all-cells")
        page.locator(".tspkit-board").first.wait_for(state="attached")
    assert page.outside == []
