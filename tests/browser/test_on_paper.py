"""Sheets, keys and workings as Chromium prints them, on A4 and on US Letter."""

import re

import numpy as np
import pytest

import tspkit
from tspkit.cli.main import main
from tspkit.views.working.page import working_page

either_paper = pytest.mark.parametrize("paper", ["A4", "Letter"])
PRINTED_WIDTH = 687  # Pixels between the margins of A4, which is the narrower.
SMALLEST_IN_THE_TREE = """Math.min(...[...document.querySelectorAll(".tree .subset *")].map(
  (each) => parseFloat(getComputedStyle(each).fontSize)))"""


def pages_of(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


@either_paper
@pytest.mark.parametrize(
    ("options", "pages"),
    [
        ("", 1),
        ("--method next-best --size 8", 1),
        ("--size 8 --jobs 10 --maximize --forbidden 2", 1),
        ("--size 10 --method meassi", 2),
        ("--problems 7", 3),
    ],
)
def test_each_page_of_a_sheet_is_one_page_of_paper_and_has_the_name(
    page, tmp_path, paper, options, pages
):
    (tmp_path / "class.csv").write_text("Name,ID\nAnn Lee,1\nBo Li,2")
    arguments = ["worksheet", str(tmp_path / "out"), "--roster", str(tmp_path / "class.csv")]
    assert main([*arguments, *options.split()]) == 0
    page.goto((tmp_path / "out/hand-out/sheets.html").as_uri())
    assert pages_of(page, paper) == 2 * pages
    assert page.locator("main", has_text="Bo Li (2)").count() == pages


@either_paper
def test_a_typical_hungarian_solution_fits_two_pages(page, paper):
    for seed in range(6):
        costs = np.random.default_rng(seed).integers(1, 21, (5, 5))
        page.set_content(working_page(tspkit.assign(costs, trace=True)))
        assert pages_of(page, paper) <= 2


def test_a_tree_has_the_pages_width_and_prints_at_nine_points(page):
    page.set_viewport_size({"width": PRINTED_WIDTH, "height": 900})
    page.emulate_media(media="print")
    page.set_content(working_page(tspkit.solve("ranking-10", "little", trace=True)))
    assert page.evaluate(SMALLEST_IN_THE_TREE) >= 12
    assert page.locator(".tree").bounding_box()["width"] == pytest.approx(PRINTED_WIDTH, abs=2)
    assert page.evaluate("document.documentElement.scrollWidth") <= PRINTED_WIDTH
