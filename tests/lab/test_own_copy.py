"""The reader's copy follows the course, and never loses an edit."""

import json
import shutil
import subprocess

import nbformat
import pytest
from kinds import ROOT, git

from tspkit_lab.course import Copy
from tspkit_lab.stills import WIDGET, keep_stills

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git was not found.")
A, B = "notebooks/a.ipynb", "notebooks/b.ipynb"


def write(path, source, ran=False):
    cell = nbformat.v4.new_code_cell(source, id="one")
    if ran:
        data = {"text/plain": "a still", WIDGET: {"model_id": "gone"}}
        cell.outputs = [nbformat.v4.new_output("display_data", data, metadata={"tspkit": {}})]
        cell.metadata = {"trusted": True, "tags": []}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(
        nbformat.v4.new_notebook(cells=[cell, *[nbformat.v4.new_code_cell()] * ran]), path
    )


def source(path):
    return nbformat.read(path, 4).cells[0].source


@pytest.fixture
def course(tmp_path):
    root = tmp_path / "clone"
    git(tmp_path, "init", "-q", root)
    publish(root, "first")
    return root


def publish(root, text):
    for name in (A, B):
        write(root / name, text)
    git(root, "add", "notebooks")
    git(root, "commit", "-qm", text)


def start(root):
    return "\n".join(Copy(root.parent / "mine").update(root))


def test_an_update_refreshes_what_was_only_run_and_keeps_what_was_changed(course):
    mine = course.parent / "mine"
    start(course)
    write(mine / A, "first", ran=True)
    write(mine / B, "my answer")
    assert "newer" not in start(course) and "a still" in (mine / A).read_text()
    for text in ("second", "third"):
        publish(course, text)
        assert f"Kept your {mine / B}. To get the course's newer one" in start(course)
        assert (source(mine / A), source(mine / B)) == (text, "my answer")
    (mine / B).rename(mine / "old.ipynb")
    start(course)
    assert source(mine / B) == "third"


@pytest.mark.parametrize("change", ["slide", "record"])
def test_when_in_doubt_a_file_is_kept(course, change):
    start(course)
    notebook = nbformat.read(path := course.parent / "mine" / A, 4)
    if change == "slide":
        notebook.cells[0].metadata = {"slideshow": {"slide_type": "skip"}}
        nbformat.write(notebook, path)
    else:
        (path.parent.parent / ".tspkit-course.json").write_text("[")
    publish(course, "second")
    assert f"Kept your {path}" in start(course) and source(path) == "first"


def test_edits_in_the_clone_are_carried_once_and_outlive_an_update(course):
    mine = course.parent / "mine"
    write(course / A, "my answer", ran=True)
    write(course / B, "first", ran=True)
    (course / "notebooks" / "my costs.csv").write_text("1,2")
    assert "git checkout HEAD -- notebooks" in start(course) and source(course / A) == "my answer"
    assert source(mine / A) == "my answer" and WIDGET not in (mine / A).read_text()
    assert (mine / "notebooks" / "my costs.csv").read_text() == "1,2"
    write(mine / A, "a better answer")
    assert "Carried" not in start(course)
    write(course / A, "in the wrong place")
    start(course)
    git(course, "checkout", "HEAD", "--", "notebooks")
    publish(course, "second")
    start(course)
    found = sorted(map(source, mine.glob("notebooks/*.ipynb")))
    assert found == ["a better answer", "in the wrong place", "second"]


def test_an_edit_that_clashed_with_an_update_is_carried_whole(course):
    write(course / A, "my answer")
    git(course, "stash")
    publish(course, "second")
    with pytest.raises(subprocess.CalledProcessError):
        git(course, "stash", "pop")
    start(course)
    assert [source(course.parent / "mine" / x) for x in (A, B)] == ["my answer", "second"]


@pytest.mark.parametrize("use", ["none", "edited", "linked"])
def test_a_renamed_lesson_goes_unless_the_reader_uses_it(course, use):
    mine = course.parent / "mine"
    start(course)
    if use == "edited":
        write(mine / A, "my answer")
    if use == "linked":
        write(mine / B, "# See a.ipynb")
    git(course, "mv", A, "notebooks/c.ipynb")
    git(course, "commit", "-qm", "renamed")
    assert ("Removed" in start(course)) == (use == "none")
    assert (mine / A).exists() == (use != "none") and (mine / "notebooks/c.ipynb").exists()


def test_a_copy_made_by_the_first_release_is_refreshed(tmp_path):
    name = "data/counterexamples/counter-addobt.csv"
    (tmp_path / name).parent.mkdir(parents=True)
    shutil.copy(ROOT / "tests" / "lab" / "first-release.csv", tmp_path / name)
    assert (tmp_path / name).read_bytes() != (ROOT / name).read_bytes()
    assert f"Kept your {tmp_path / name}" not in "".join(Copy(tmp_path).update(ROOT))
    assert (tmp_path / name).read_bytes() == (ROOT / name).read_bytes()


def test_other_peoples_widgets_are_left_alone():
    notebook = {"cells": [{"outputs": [{"data": {WIDGET: {}}, "metadata": {}}]}]}
    assert not keep_stills(notebook) and WIDGET in json.dumps(notebook)
