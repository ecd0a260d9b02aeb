"""Whatever JupyterLab shows of a lecturer's own notebook is in both exports, or is warned of."""

import base64
import contextlib
import io

import chromium
import nbformat
import pytest
from kinds import ROOT
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from tspkit.cli.main import main

either_export = pytest.mark.parametrize("command", ["slides", "book"])


def picture(kind, width):
    Image.new("RGB", (width, 40), "teal").save(saved := io.BytesIO(), kind)
    return saved.getvalue()


def slide(text, **fields):
    return new_markdown_cell(text, metadata={"slideshow": {"slide_type": "slide"}}, **fields)


def showing(data):
    output = new_output(
        "display_data", data | {"text/plain": "<IPython.core.display.Thing object>"}
    )
    return new_code_cell("thing", execution_count=1, outputs=[output])


def export(command, folder, *cells):
    """Gives the exported page, and the warnings."""
    nbformat.write(new_notebook(cells=[slide("# Mine"), *cells]), folder / "mine.ipynb")
    out = folder.parent / "out"
    with contextlib.redirect_stderr(io.StringIO()) as said:
        assert main([command, str(out), "--notebooks", str(folder), "--no-python"]) == 0
    return out / "mine.html", said.getvalue()


@pytest.fixture
def folder(tmp_path):
    (mine := tmp_path / "mine").mkdir()
    return mine


@either_export
def test_pictures_and_formulas_are_all_there(page, folder, command):
    (folder / "a map.png").write_bytes(picture("PNG", 51))
    pasted = {"image.png": {"image/png": base64.b64encode(picture("PNG", 52)).decode()}}
    path, warnings = export(
        command,
        folder,
        slide("## Beside\n\n![Map](a%20map.png)"),
        slide("## Pasted\n\n![image.png](attachment:image.png)", attachments=pasted),
        slide("## Outputs"),
        showing({"image/jpeg": base64.b64encode(picture("JPEG", 53)).decode()}),
        showing({"image/svg+xml": '<svg width="54" height="40"><circle r="9"/></svg>'}),
        slide("## Formulas\n\n\\begin{align}\na &= b_1 \\\\\nc &= d_2\n\\end{align}"),
        showing({"text/latex": r"$\displaystyle \frac{1}{2} < x$"}),
    )
    page.goto(path.as_uri())
    page.wait_for_function("document.querySelectorAll('mjx-container').length == 2")
    chromium.assert_whole(page)
    widths = page.evaluate("[...document.images].map((image) => image.naturalWidth)")
    assert {51, 52, 53, 54} <= set(widths) and warnings == ""
    assert page.locator("[data-mml-node=mtr]").count() == 2
    assert "IPython" not in page.locator("body").text_content()


@either_export
def test_what_is_left_out_is_named_and_nothing_is_copied_from_outside(folder, command):
    (folder.parent / "private.png").write_bytes(private := picture("PNG", 55))
    path, warnings = export(
        command,
        folder,
        slide("## Gone\n\n![](gone.png) ![](../private.png)"),
        slide("## A widget"),
        showing({"application/vnd.plotly.v1+json": {}}),
    )
    assert "gone.png was not found" in warnings and "private.png lies outside" in warnings
    assert "plotly.v1+json cannot be exported" in warnings
    assert command == "book" or "slide 2, gone.png" in warnings
    assert all(each.read_bytes() != private for each in path.parent.rglob("*.png"))


def test_a_new_heading_and_a_slide_that_is_too_full_are_warned_of(page, folder):
    bullet = "- " + "A point that the lecturer makes at some length. " * 2 + "\n"
    path, warnings = export("slides", folder, new_markdown_cell(f"## Ten points\n\n{bullet * 10}"))
    assert "slide 2, a cell has a heading but no slide type" in warnings
    assert "slide 2, there is too much for one slide" in warnings
    chromium.open_deck(page, path, "#/1")
    last = page.locator("section.present li").last.bounding_box()
    assert page.evaluate("Reveal.getTotalSlides()") == 2 and last["y"] + last["height"] <= 720


def test_a_named_step_that_the_run_lacks_is_warned_of(folder):
    cells = nbformat.read(ROOT / "notebooks/slides/02-hungarian-method.ipynb", 4).cells
    board = next(cell for cell in cells if cell.metadata.get("tspkit", {}).get("steps"))
    board.metadata.tspkit.steps.append(["Adjust", 99])
    path, warnings = export("slides", folder, slide("## A board"), board)
    assert "slide 2, the cell's metadata names the step ['Adjust', 99]" in warnings
    assert "tspkit-player" in path.read_text("utf-8")
