"""Running Sphinx over the lessons and the manual."""

import io
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from tspkit.board.page import HEAD
from tspkit.files.bundled import bundled
from tspkit.publish.book import chapters, links, pages
from tspkit.publish.lessons import Lesson, read_lessons
from tspkit.publish.live.pages import Live, made_live
from tspkit.publish.site import OURS, Site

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
        "back_to_top_button": False,  # On a phone it would cover a board's buttons.
        "enable_search_shortcuts": False,
    },
    "html_copy_source": False,
    "html_use_index": False,
    "html_static_path": ["static"],
    "html_css_files": ["book.css"],
    "html_js_files": ["book.js"],
    "mathjax_path": "../assets/mathjax.js",
    "mathjax3_config": {"options": {"enableMenu": False}},
    "myst_enable_extensions": ["amsmath", "dollarmath", "strikethrough", "tasklist"],
    "myst_dmath_double_inline": True,
    "myst_all_links_external": True,  # links.py says where each one leads.
    "suppress_warnings": ["myst.strikethrough", "myst.header", "mystnb.unknown_mime_type"],
    "nb_execution_mode": "off",
    "nb_code_prompt_show": "Show the code",
    "nb_code_prompt_hide": "Hide the code",
    "default_role": "literal",
    "autodoc_typehints": "none",
    "autodoc_inherit_docstrings": False,
    "toc_object_entries_show_parents": "hide",
}
NO_ICON = '<link rel="icon" href="data:,">'  # Or a browser would ask the host's root for one.
Report = Callable[[str], object]

COLOUR_OR_PREFIX = re.compile(r"\x1b\[[\d;]*m|WARNING: ")  # Sphinx adds these for a terminal.


def book(notebooks: Path, report: Report, *, with_python: bool = True) -> Site:
    """Build the book: write its sources in a scratch folder, run Sphinx, and gather the pages."""
    site = Site()
    lessons = read_lessons(notebooks)
    live = made_live(site, report) if with_python else None
    texts = pages.texts(lessons, is_live=live is not None)
    # A page's links are relative to the folder that the page came from.
    folders = dict.fromkeys(texts, bundled("docs")) | {each.name: notebooks for each in lessons}
    heads = _live_heads(live, lessons, list(folders)) if live else {}

    with TemporaryDirectory() as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "built")
        _write_texts_and_assets(source, texts)
        for k, lesson in enumerate(lessons, start=1):
            report(f"Reading {k} of {len(lessons)}: {lesson.name}")
            chapter = chapters.chapter(lesson, site, is_live=live is not None)
            nbformat.write(chapter, source / f"{lesson.name}.ipynb")
        _run_sphinx(source, built, links.Relinker(site, folders), heads, report)
        _gather(built, site)

    site.asset("mathjax.js")
    # The theme's icons are in its fonts too. This script would redraw them, and watch every board.
    site.files["_static/scripts/fontawesome.js"] = b""
    site.files[".nojekyll"] = b""  # Else GitHub Pages leaves out the folder _static.
    if live:
        live.list_the_files()
    return site


def _write_texts_and_assets(source: Path, texts: Mapping[str, str]) -> None:
    """Write the Markdown pages, and our style sheet and script, where Sphinx will read them."""
    (source / "static").mkdir(parents=True)
    for name in ("book.css", "book.js"):
        (source / "static" / name).write_bytes((OURS / name).read_bytes())
    for name, text in texts.items():
        (source / f"{name}.md").write_text(text, encoding="utf-8")


def _gather(built: Path, site: Site) -> None:
    """Take what Sphinx built into the site, except for source maps and hidden files."""
    for path in sorted(built.rglob("*")):
        if path.is_file() and path.suffix != ".map" and not path.name.startswith("."):
            site.files[path.relative_to(built).as_posix()] = path.read_bytes()


def _live_heads(live: Live, lessons: list[Lesson], names: list[str]) -> dict[str, str]:
    """The tags that make each page live, by the page's name."""
    cells = {lesson.name: chapters.code_cells(lesson) for lesson in lessons}
    exercises = {
        f"{name}.html": [cell["exercise"] for cell in cells[name] if cell["exercise"]]
        for name in cells
    }
    heads = dict.fromkeys([*names, "search"], live.head("page.js", exercises=exercises))
    heads["solve"] = live.head("solve.js", needsPython=True, exercises=exercises)
    for name in cells:
        heads[name] = live.head(
            "lesson.js", needsPython=True, exercises=exercises, cells=cells[name]
        )
    return heads


def _run_sphinx(
    source: Path, built: Path, relinker: links.Relinker, heads: Mapping[str, str], report: Report
) -> None:
    """Build the pages in `source` into `built`, and pass Sphinx's warnings on to the site."""

    def finish(app: Sphinx, name: str, template: str, context: dict[str, Any], tree: Any) -> None:
        report(f"Writing {name}")
        context["metatags"] = context.get("metatags", "") + NO_ICON + heads.get(name, "")
        if "board-place" in context.get("body", ""):
            context["body"] += HEAD

    (source / "conf.py").write_text("".join(f"{k} = {v!r}\n" for k, v in SETTINGS.items()))
    with patch_docutils(source), docutils_namespace():
        work, warned = source.with_name("work"), io.StringIO()
        app = Sphinx(source, source, built, work, "html", status=None, warning=warned)
        # Before Sphinx's own handlers, which would copy pictures from anywhere on the machine.
        app.connect("doctree-read", relinker.relink, priority=100)
        app.connect("doctree-read", links.number_the_paragraphs)
        app.connect("html-page-context", finish)
        app.build()
    for line in warned.getvalue().replace(f"{source}/", "").splitlines():
        if line:
            relinker.site.warn(COLOUR_OR_PREFIX.sub("", line))
