"""What every lesson must have, and that its checkers tell right from wrong."""

import re

import nbformat
import pytest
from kinds import ROOT

from tspkit import InputError
from tspkit.course import check

NOTEBOOKS = {path.name[:2]: path for path in sorted((ROOT / "notebooks").glob("*.ipynb"))}
CELLS = {number: nbformat.read(path, 4).cells for number, path in NOTEBOOKS.items()}
EXERCISES = {
    name: (CELLS[number][k - 1], cell, CELLS[number][k + 1])
    for number in CELLS
    for k, cell in enumerate(CELLS[number])
    if cell.cell_type == "code"
    for name in re.findall(r'^check\(\s*"([\d.]+)"', cell.source, re.MULTILINE)
}


@pytest.mark.parametrize("number", NOTEBOOKS)
def test_a_lesson_reads_whole_without_a_kernel(number):
    notebook = nbformat.read(NOTEBOOKS[number], 4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    assert sum(name.startswith(number) for name in EXERCISES) >= 4
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    widgets = [output for output in outputs if "tspkit" in output.get("metadata", {})]
    assert widgets and all("image/png" in output.data for output in widgets)
    assert not any("widget-view" in kind for output in outputs for kind in output.get("data", {}))
    assert not any(output.get("name") == "stderr" for output in outputs)
    for cell in notebook.cells:
        assert "slide_type" in cell.metadata.slideshow
        assert not re.search("nbval.(skip|ignore)", cell.source + str(cell.metadata), re.IGNORECASE)
        for link in re.findall(r"\]\(([^)#:]+)[)#]", cell.source * (cell.cell_type == "markdown")):
            assert (NOTEBOOKS[number].parent / link).exists(), link


@pytest.mark.parametrize("number", NOTEBOOKS)
def test_a_slide_has_a_headline_and_few_words(number):
    slides = []
    for cell in CELLS[number]:
        slides += [[]] * (cell.metadata.slideshow.slide_type == "slide")
        if cell.metadata.slideshow.slide_type not in ("skip", "notes", "fragment"):
            slides[-1].append(cell)
    for first, *rest in slides[1:]:
        headline, _, prose = first.source.partition("\n")
        prose += " ".join(cell.source for cell in rest if cell.cell_type == "markdown")
        words = re.findall(
            r"[^\W\d_]{2,}", re.sub(r"\$\$.*?\$\$|^\|.*", "", prose, flags=re.MULTILINE)
        )
        assert headline.startswith("## "), headline
        for cell in (cell for cell in rest if cell.cell_type == "code"):
            hidden = "hide-input" in cell.metadata.get("tags", ())
            assert hidden or max(map(len, cell.source.splitlines())) <= 75, headline
        assert len(words) <= 50 or "summary-card" in first.metadata.get("tags", ()), headline
    assert "summary-card" in slides[-1][0].metadata.tags


@pytest.mark.parametrize("name", EXERCISES)
def test_the_worked_solution_passes_and_the_blank_does_not(name, tmp_path, monkeypatch):
    """An exercise needs only the lesson's first code cell, so a reader can jump straight to it."""
    monkeypatch.chdir(tmp_path)
    question, starter, solution = EXERCISES[name]
    assert f"Exercise {name[3:]}" in question.source
    assert "<summary>Hint</summary>" in question.source
    assert solution.source.startswith("<details><summary>Worked solution</summary>")
    names, verdicts = {"__name__": "lesson"}, []
    exec(next(cell for cell in CELLS[name[:2]] if cell.cell_type == "code").source, names)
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
