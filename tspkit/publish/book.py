"""The course as a book, built by Sphinx with MyST-NB and sphinx-book-theme."""

import ast
import base64
import importlib
import io
import re
from collections.abc import Callable
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from tspkit.board.page import HEAD, page_board
from tspkit.board.watch import watch_of
from tspkit.files.bundled import bundled
from tspkit.publish.lessons import COURSE, STILL, Lesson, read_lessons, saved_board, tagged
from tspkit.publish.site import OURS, Site
from tspkit.views.picture import saved_pieces

PUBLIC = ("tspkit", "tspkit.core", "tspkit.views", "tspkit.course", "tspkit.audit")
SETTINGS = {
    "project": "tspkit",
    "extensions": ["myst_nb", "sphinx.ext.autodoc"],
    "html_theme": "sphinx_book_theme",
    "html_title": "tspkit",
    "html_theme_options": {
        "use_download_button": False,
        "use_fullscreen_button": False,
        "footer_content_items": [],
        "navbar_persistent": [],
        "home_page_in_toc": True,
        "max_navbar_depth": 1,
    },
    "html_copy_source": False,
    "html_use_index": False,
    "html_static_path": ["static"],
    "html_css_files": ["book.css"],
    "mathjax_path": "../assets/mathjax.js",
    "mathjax3_config": {"options": {"enableMenu": False}},
    "myst_enable_extensions": ["dollarmath", "strikethrough"],
    "myst_heading_anchors": 3,
    "suppress_warnings": ["myst.strikethrough", "myst.header"],
    "nb_execution_mode": "off",
    "nb_code_prompt_show": "Show the code",
    "nb_code_prompt_hide": "Hide the code",
    "default_role": "literal",
    "autodoc_typehints": "none",
    "autodoc_inherit_docstrings": False,
    "toc_object_entries_show_parents": "hide",
}


def book(notebooks: Path, report: Callable[[str], object]) -> Site:
    site, lessons = Site(), read_lessons(notebooks)
    manual = sorted(bundled("docs").glob("*.md"), key=lambda path: (path.stem != "glossary", path))
    pages = {
        "index.md": _front_page(lessons, [path.stem for path in manual]),
        "summary-cards.md": _cards(lessons),
        "reference.md": _reference(),
    } | {path.name: path.read_text(encoding="utf-8") for path in manual}
    names = {*pages, *(f"{lesson.name}.ipynb" for lesson in lessons)}
    with TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "built")
        (source / "static").mkdir(parents=True)
        (source / "static" / "book.css").write_bytes((OURS / "book.css").read_bytes())
        for picture in [*bundled("docs").glob("*.png"), *bundled("docs").glob("*.gif")]:
            (source / picture.name).write_bytes(picture.read_bytes())
        for name, text in pages.items():
            (source / name).write_text(_relinked(text, names), encoding="utf-8")
        for k, lesson in enumerate(lessons, start=1):
            report(f"Reading {k} of {len(lessons)}: {lesson.name}")
            nbformat.write(_notebook(lesson, site, names), source / f"{lesson.name}.ipynb")
        _build(source, built, report)
        for path in sorted(built.rglob("*")):
            if path.is_file() and path.suffix != ".map" and not path.name.startswith("."):
                site.files[path.relative_to(built).as_posix()] = path.read_bytes()
    site.asset("mathjax.js")
    # The theme's icons are in its fonts too. This script would redraw them, and watch every board.
    site.files["_static/scripts/fontawesome.js"] = b""
    site.files[".nojekyll"] = b""  # Else GitHub Pages leaves out the folder _static.
    return site


def _build(source: Path, built: Path, report: Callable[[str], object]) -> None:
    def finish(app: Sphinx, name: str, template: str, context: dict[str, Any], tree: Any) -> None:
        report(f"Writing {name}")
        if "tspkit-player" in context.get("body", ""):
            context["body"] += HEAD

    (source / "conf.py").write_text("".join(f"{k} = {v!r}\n" for k, v in SETTINGS.items()))
    with patch_docutils(source), docutils_namespace():
        work, warned = source.with_name("work"), io.StringIO()
        app = Sphinx(source, source, built, work, "html", status=None, warning=warned)
        app.connect("html-page-context", finish)
        app.build()
    for line in filter(None, warned.getvalue().replace(str(source), "").splitlines()):
        report(re.sub(r"\x1b\[[\d;]*m", "", line))


def _relinked(text: str, names: set[str]) -> str:
    """All the book's pages stand in one folder. A link to anything else becomes its words."""

    def relink(link: re.Match[str]) -> str:
        name = link[2].rpartition("/")[2]
        return f"[{link[1]}]({name}{link[3] or ''})" if name in names else link[1]

    return re.sub(r"(?<!!)\[([^][]+)\]\(([\w./-]+)(#[^)]*)?\)", relink, text)


def _front_page(lessons: list[Lesson], manual: list[str]) -> str:
    def contents(caption: str, names: list[str], *, hidden: bool = False) -> str:
        options = f":caption: {caption}\n:maxdepth: 1\n"
        if hidden:
            options += ":hidden:\n"
        return "```{toctree}\n" + options + "\n" + "\n".join(names) + "\n```\n"

    return "\n".join(
        [
            f"# {COURSE}\n",
            (OURS / "front-page.md").read_text(encoding="utf-8"),
            contents("Lessons", [lesson.name for lesson in lessons]),
            contents("To keep at hand", ["summary-cards", *manual[:1], "reference"]),
            contents("Manual", manual[1:], hidden=True),
        ]
    )


def _cards(lessons: list[Lesson]) -> str:
    parts = ["# Summary cards", "Each lesson on one page, enough to work from."]
    for lesson in lessons:
        if cards := [cell.source for cell in lesson.cells if tagged(cell, "summary-card")]:
            text = re.sub(r"^##", "###", "\n\n".join(cards), flags=re.MULTILINE)
            parts += [f"## [{lesson.title}]({lesson.name}.ipynb)", text]
    return "\n\n".join(parts)


def _reference() -> str:
    parts = ["# Reference", "Every public name, from its docstring."]
    for name in PUBLIC:
        module, entries = importlib.import_module(name), []
        for each in (x for x in module.__all__ if callable(getattr(module, x))):
            kind = "class" if isinstance(getattr(module, each), type) else "function"
            entries.append(f".. auto{kind}:: {name}.{each}")
            if each in ("Problem", "Table"):
                entries.append("   :members:")
        parts += [
            f"## `{name}`",
            module.__doc__ or "",
            "```{eval-rst}\n" + "\n".join(entries) + "\n```",
        ]
    return "\n\n".join(parts)


def _notebook(lesson: Lesson, site: Site, names: set[str]) -> Any:
    """A copy with no imports, whose boards step and whose pictures can wrap."""
    cells = [cell for cell in lesson.cells if not _only_imports(cell)]
    if not any(
        re.search("^# ", x.source, re.MULTILINE) for x in cells if x.cell_type == "markdown"
    ):
        cells.insert(0, nbformat.v4.new_markdown_cell(f"# {lesson.title}"))
    for k, cell in enumerate(cells):
        cell.id = str(k)
        if cell.cell_type == "markdown":
            cell.source = _relinked(cell.source, names)
        elif cell.cell_type == "code":
            if "No answer yet" in str(cell.outputs[-1:]):  # A book has nowhere to type one.
                cell.outputs.pop()
            cell.outputs = [_output(output, site) for output in cell.outputs]
    language = {"language_info": {"name": "python", "pygments_lexer": "python"}}
    return nbformat.v4.new_notebook(cells=cells, metadata=language)


def _only_imports(cell: Any) -> bool:
    try:
        statements = ast.parse(cell.source).body if cell.cell_type == "code" else [None]
    except SyntaxError:
        return False
    return all(isinstance(each, ast.Import | ast.ImportFrom) for each in statements)


def _output(output: Any, site: Site) -> Any:
    data, metadata = output.get("data", {}), output.get("metadata", {})
    state = saved_board(output)
    if state:
        watch = watch_of(state)
        html = page_board(watch, watch.index_of(state.step), circle=state.circle)
    elif "image/png" in data:
        html = f'<div class="pictures">{_images(data, metadata, site)}</div>'
        if "tspkit" in metadata:
            html = f'{_question(data, metadata)}{html}<p class="still">{STILL}</p>'
    else:
        return output
    return nbformat.v4.new_output("display_data", {"text/html": html})


def _images(data: Any, metadata: Any, site: Site) -> str:
    """Our own pictures come as separate pieces, which wrap on a narrow screen."""
    pieces = saved_pieces(metadata)
    if pieces:
        return "".join(map(site.drawing, pieces))
    width = metadata.get("image/png", {}).get("width")
    return site.png(base64.b64decode(data["image/png"]), data.get("text/plain", ""), width)


def _question(data: Any, metadata: Any) -> str:
    """The sentence of a still board, which its pieces leave out. Its text has it after the title."""
    name, *lines = data.get("text/plain", "").splitlines() or [""]
    if name.startswith("Loader") or len(lines) < 2 or not saved_pieces(metadata):
        return ""
    return f"<p>{escape(lines[1])}</p>"
