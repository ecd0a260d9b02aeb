"""A saved lesson, made ready for Sphinx: its boards step, and its pictures can wrap."""

import ast
import hashlib
import re
from collections import Counter
from typing import Any
from urllib.parse import quote

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook, new_output

from tspkit.board.page import page_board
from tspkit.board.watch import watch_of
from tspkit.publish.lessons import Lesson, saved_board, saved_recipe
from tspkit.publish.materials import with_attachments
from tspkit.publish.outputs import board_place, image_of, losses_of, with_json_as_text
from tspkit.publish.site import Site
from tspkit.views.picture import saved_pieces
from tspkit.views.svg import plain, tag

STILL = "This board is a still picture here. In JupyterLab, it is live."
WAITING = "Editing and exercises wake up when Python has loaded."
EXERCISE = re.compile(r"""^check\(\s*["']([\db.]+)["']""", re.MULTILINE)


def code_cells(lesson: Lesson) -> list[dict[str, Any]]:
    """What the page's script must know of each code cell. A reader's edits are kept under its `key`.

    An exercise's key is its name. Any other cell's follows from its code, so that an edit is never
    shown in another cell after the book has been published again.
    """
    cells = []
    seen: Counter[str] = Counter()
    for source in (cell.source for cell in lesson.cells if cell.cell_type == "code"):
        exercise = _exercise_in(source)
        name = exercise or f"{lesson.name}:{hashlib.sha256(source.encode()).hexdigest()[:10]}"
        seen[name] += 1
        key = f"code:{name}" if seen[name] == 1 else f"code:{name}:{seen[name]}"
        cells.append({"source": source, "exercise": exercise, "key": key})
    return cells


def _exercise_in(source: str) -> str | None:
    found = EXERCISE.search(source)
    return found[1] if found else None


def chapter(lesson: Lesson, site: Site, *, is_live: bool) -> Any:
    """Make the notebook that Sphinx is given for a lesson. Cells that only import are left out."""
    cells: list[Any] = []
    code_cells_seen = 0
    for position, saved in enumerate(lesson.cells, start=1):
        cell = nbformat.from_dict(saved)  # A copy.
        for loss in losses_of(cell):
            site.warn(f"In {lesson.name}, cell {position}, {loss}")
        if cell.cell_type == "code":
            _prepare_code(cell, code_cells_seen, site, is_live=is_live)
            code_cells_seen += 1
            exercise = _exercise_in(cell.source)
            if exercise and cells and cells[-1].cell_type == "markdown":
                _anchor_the_question(cells[-1], exercise)
            if not _only_imports(cell.source):
                cells.append(cell)
        elif cell.cell_type == "markdown":
            cells.append(new_markdown_cell(with_attachments(cell, site)))
        else:  # JupyterLab shows a raw cell as plain text.
            cells.append(new_markdown_cell(tag("pre", plain(cell.source))))

    cells = _with_a_top(cells, lesson, site, is_live=is_live)
    for k, cell in enumerate(cells):
        cell.id = str(k)
    language = {"language_info": {"name": "python", "pygments_lexer": "python"}}
    return new_notebook(cells=cells, metadata=language)


def _anchor_the_question(question: Any, exercise: str) -> None:
    """The contents link to each exercise. The anchor goes under the question's last heading."""
    headings = list(re.finditer(r"^#+ .*", question.source, re.MULTILINE))
    end = headings[-1].end() if headings else 0
    anchor = tag("div", id=f"exercise-{exercise}", class_="exercise-anchor")
    question.source = f"{question.source[:end]}\n\n{anchor}\n\n{question.source[end:]}"


def _with_a_top(cells: list[Any], lesson: Lesson, site: Site, *, is_live: bool) -> list[Any]:
    """Under the title stand a link to the notebook, and a note on whether Python is awake."""
    site.files[f"notebooks/{lesson.path.name}"] = lesson.path.read_bytes()
    link = tag(
        "a",
        "Download this lesson's notebook",
        href=f"notebooks/{quote(lesson.path.name)}",
        download="",
    )
    top = tag("div", link, _note(WAITING) if is_live else "", class_="lesson-top")
    for cell in cells:
        title = cell.cell_type == "markdown" and re.search(r"^# .*", cell.source, re.MULTILINE)
        if title:
            cell.source = f"{cell.source[: title.end()]}\n\n{top}\n{cell.source[title.end() :]}"
            return cells
    return [new_markdown_cell(f"# {lesson.title}\n\n{top}"), *cells]


def _note(words: str) -> str:
    """A live page writes Python's progress into each of these."""
    return tag("p", words, class_="live-note")


def _prepare_code(cell: Any, position: int, site: Site, *, is_live: bool) -> None:
    """Tag a code cell with its position, so that the page can find it, and convert its outputs."""
    cell.metadata["tags"] = [*cell.metadata.get("tags", ()), f"cell-{position}"]
    if "No answer yet" in str(cell.outputs[-1:]):  # That speaks of running the cell in Jupyter.
        cell.outputs.pop()
    cell.outputs = [_output(output, site, is_live=is_live) for output in cell.outputs]


def _only_imports(source: str) -> bool:
    try:
        statements = ast.parse(source).body
    except SyntaxError:
        return False
    return all(isinstance(each, ast.Import | ast.ImportFrom) for each in statements)


def _output(output: Any, site: Site, *, is_live: bool) -> Any:
    """Convert a saved output: an explorer becomes a player, and a picture becomes image tags."""
    state = saved_board(output)
    if state:
        watch = watch_of(state)
        player = page_board(watch, watch.index_of(state.step), circle=state.circle)
        markup = board_place(output, player, _note(WAITING) if is_live else "")
        return new_output("display_data", {"text/html": markup})

    metadata = output.get("metadata", {})
    pieces = saved_pieces(metadata)
    images = "".join(map(site.drawing, pieces)) if pieces else image_of(output, site)
    if not images:
        return nbformat.from_dict(with_json_as_text(output))
    markup = tag("div", images, class_="pictures")  # Its pieces wrap on a narrow screen.
    is_a_board = "tspkit" in metadata
    if is_a_board:
        can_wake = is_live and saved_recipe(output)
        note = _note(WAITING) if can_wake else tag("p", STILL, class_="still")
        markup = board_place(output, _question(output) + markup, note)
    return new_output("display_data", {"text/html": markup})


def _question(output: Any) -> str:
    """Give a still board's sentence as a paragraph, because its saved pieces leave that out.

    The board's plain text has its name on the first line, then its title, and then the sentence.
    """
    lines = output["data"].get("text/plain", "").splitlines()
    if len(lines) < 3:
        return ""
    name, _title, sentence = lines[:3]
    if name.startswith("Loader") or not saved_pieces(output["metadata"]):
        return ""
    return tag("p", plain(sentence))
