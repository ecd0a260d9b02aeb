"""What every lesson must have, and that its checkers tell right from wrong."""

import re

import nbformat
import pytest
from kinds import ROOT

from tspkit import InputError
from tspkit.course import check

NOTEBOOKS = {path.name.split("-")[0]: path for path in sorted((ROOT / "notebooks").glob("*.ipynb"))}
CELLS = {number: nbformat.read(path, 4).cells for number, path in NOTEBOOKS.items()}
EXERCISES = {
    name: (CELLS[number][k - 1], cell, CELLS[number][k + 1])
    for number in CELLS
    for k, cell in enumerate(CELLS[number])
    if cell.cell_type == "code"
    for name in re.findall(r'^check\(\s*"([\db.]+)"', cell.source, re.MULTILINE)
}


@pytest.mark.parametrize("number", NOTEBOOKS)
def test_a_lesson_reads_whole_without_a_kernel(number):
    notebook = nbformat.read(NOTEBOOKS[number], 4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    assert sum(name.startswith(f"{number}.") for name in EXERCISES) >= 4
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    widgets = [output for output in outputs if "tspkit" in output.get("metadata", {})]
    assert widgets and all("image/png" in output.data for output in widgets)
    assert not any("widget-view" in kind for output in outputs for kind in output.get("data", {}))
    assert not any(output.get("name") == "stderr" for output in outputs)
    for cell in notebook.cells:
        assert "slideshow" not in cell.metadata
        assert not re.search("nbval.(skip|ignore)", cell.source + str(cell.metadata), re.IGNORECASE)
        for link in re.findall(r"\]\(([^)#:]+)[)#]", cell.source * (cell.cell_type == "markdown")):
            assert (NOTEBOOKS[number].parent / link).exists(), link


@pytest.mark.parametrize("number", NOTEBOOKS)
def test_plumbing_is_folded_and_short(number):
    first, *others = (cell for cell in CELLS[number] if cell.cell_type == "code")
    assert "hide-input" in first.metadata.tags and first.metadata.jupyter.source_hidden
    for cell in others:
        plumbing = "hide-input" in cell.metadata.get("tags", ())
        assert plumbing == cell.metadata.get("jupyter", {}).get("source_hidden", False), cell.source
        assert not plumbing or len(cell.source.splitlines()) <= 2, cell.source


@pytest.mark.parametrize("number", NOTEBOOKS)
def test_a_lesson_is_a_text_with_few_headings_and_ends_in_a_card(number):
    prose = "\n\n".join(cell.source for cell in CELLS[number] if cell.cell_type == "markdown")
    text = prose[: prose.index("\n## Exercises")]
    headings = re.findall(r"^#+ ", text, re.MULTILINE)
    words = re.findall(r"[^\W\d_]+", text)
    assert len(words) / len(headings) >= 250
    assert any("summary-card" in cell.metadata.get("tags", ()) for cell in CELLS[number][-3:])


@pytest.mark.parametrize("name", EXERCISES)
def test_the_worked_solution_passes_and_the_blank_does_not(name, tmp_path, monkeypatch):
    """An exercise needs only the lesson's first code cell, so a reader can jump straight to it."""
    monkeypatch.chdir(tmp_path)
    question, starter, solution = EXERCISES[name]
    lesson, exercise = name.split(".")
    assert f"Exercise {exercise}" in question.source
    assert "<summary>Hint</summary>" in question.source
    assert solution.source.startswith("<details><summary>Worked solution</summary>")
    names, verdicts = {"__name__": "lesson"}, []
    exec(next(cell for cell in CELLS[lesson] if cell.cell_type == "code").source, names)
    names["check"] = lambda *arguments: verdicts.append(check(*arguments))
    exec(starter.source, names)
    exec("\n".join(re.findall(r"```python\n(.*?)```", solution.source, re.DOTALL)), names)
    assert [verdict.correct for verdict in verdicts] == [None, True], verdicts


@pytest.mark.parametrize("name", EXERCISES)
def test_a_checker_explains_nonsense(name):
    nonsense = [None, "what?", -12345, float("nan"), [], [[]], [None] * 3, {}, {"a": 1}, object()]
    nonsense += [lambda *_: None, lambda *_: -1, lambda *_: "x", lambda *_: [], lambda *_: 1 / 0]
    for answer in nonsense:
        verdict = check(name, answer)
        assert verdict.correct is False and len(verdict.message) > 10, answer


def test_an_unknown_exercise_is_an_error():
    with pytest.raises(InputError, match="no exercise '01.99'"):
        check("01.99", 1)
