"""What every deck must have."""

import re

import nbformat
import pytest
from kinds import LESSONS, ROOT

FOLDER = ROOT / "notebooks" / "slides"


def cells_of(lesson):
    return nbformat.read(FOLDER / f"{lesson}.ipynb", 4).cells


def words_in(text):
    without_formulas_or_tables = re.sub(r"\$\$.*?\$\$|^\|.*", "", text, flags=re.MULTILINE)
    return len(re.findall(r"[^\W\d_]{2,}", without_formulas_or_tables))


def test_there_is_a_deck_for_each_lesson():
    assert sorted(path.stem for path in FOLDER.glob("*.ipynb")) == LESSONS


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_deck_has_short_notes_and_no_exercises(lesson):
    for cell in cells_of(lesson):
        assert not re.search(r'check\(\s*"|# Exercise', cell.source)
        assert not re.search("nbval.(skip|ignore)", cell.source + str(cell.metadata), re.IGNORECASE)
        if cell.cell_type == "markdown":
            for link in re.findall(r"\]\(([^)#:]+)[)#]", cell.source):
                assert (FOLDER / link).exists(), link
            if cell.metadata.slideshow.slide_type == "notes":
                assert words_in(cell.source) <= 60, cell.source


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_slide_has_a_headline_and_few_words(lesson):
    slides = []
    for cell in cells_of(lesson):
        if cell.metadata.slideshow.slide_type == "slide":
            slides.append([])
        if cell.metadata.slideshow.slide_type not in ("skip", "notes", "fragment"):
            slides[-1].append(cell)
    for first, *rest in slides[1:]:
        headline, _, prose = first.source.partition("\n")
        prose += " ".join(cell.source for cell in rest if cell.cell_type == "markdown")
        assert headline.startswith("## "), headline
        for cell in (cell for cell in rest if cell.cell_type == "code"):
            hidden = "hide-input" in cell.metadata.get("tags", ())
            assert hidden or max(map(len, cell.source.splitlines())) <= 75, headline
        assert words_in(prose) <= 50 or "summary-card" in first.metadata.get("tags", ()), headline
    assert "summary-card" in slides[-1][0].metadata.tags
