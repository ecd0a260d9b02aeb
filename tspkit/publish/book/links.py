"""Where the book's links and pictures lead. All its pages stand in one folder."""

import re
from collections.abc import Mapping
from functools import partial
from html import escape
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from tspkit.publish.live.runtime import PACKAGE
from tspkit.publish.materials import Materials, course_folder
from tspkit.publish.site import Site
from tspkit.views.document import document
from tspkit.views.svg import tag

SOURCE_FILE = re.compile(r"(?:\.\./)+tspkit/([\w/]+\.py)")
SOURCE_STYLE = (
    "body { margin: 1em; font-family: system-ui } pre { overflow-x: auto; font-size: 14px }"
)


class Relinker:
    """`folders` has the folder in which each page's file lies, by the page's name."""

    def __init__(self, site: Site, folders: Mapping[str, Path]) -> None:
        self.site, self.folders = site, folders

    def relink(self, app: Any, tree: nodes.document) -> None:
        """Point every picture and link of one page at its place in the book. Sphinx calls this."""
        name = app.env.docname
        folder = self.folders[name]
        warn = partial(self._warn, name)
        materials = Materials(self.site, folder, course_folder(folder), self._page_for, warn)
        for raw in list(tree.findall(nodes.raw)):
            raw.children = [nodes.Text(materials.in_markup(raw.astext()))]
        for image in list(tree.findall(nodes.image)):
            markup = tag("img", src=materials.source(image["uri"]), alt=image.get("alt", ""))
            image.replace_self(nodes.raw("", markup, format="html"))
        for link in list(tree.findall(nodes.reference)):
            if "refuri" in link:
                # MyST has escaped the address already.
                _point(link, materials.target(link["refuri"].replace("&amp;", "&")))

    def _warn(self, page: str, words: str) -> None:
        self.site.warn(f"In {page}, {words}")

    def _page_for(self, file: str) -> str | None:
        """Name the book's page for a linked file, if it has one. A module of ours gets a page made."""
        path = PurePosixPath(file)
        if path.suffix in (".ipynb", ".md", ".html") and path.stem in self.folders:
            return f"{path.stem}.html"
        source = SOURCE_FILE.fullmatch(file)
        if source and (PACKAGE / source[1]).is_file():
            return self._source_page(source[1])
        return None

    def _source_page(self, name: str) -> str:
        formatter = HtmlFormatter(style="xcode")
        code = highlight((PACKAGE / name).read_text("utf-8"), PythonLexer(), formatter)
        style = tag("style", SOURCE_STYLE, formatter.get_style_defs(".highlight"))
        page = f"source/{name}.html"
        body = tag("main", tag("h1", escape(f"tspkit/{name}"), style="font-size:1.2em"), code)
        self.site.files[page] = document(name, style, body).encode()
        return page


def _point(link: nodes.reference, target: str | None) -> None:
    """Make a link lead to `target`, or turn it into plain words if there is no target."""
    if target is None:
        link.replace_self(link.children)
        return
    page, _, heading = target.partition("#")
    if heading and ":" not in page and not page.startswith("files/"):
        target = f"{page}#{nodes.make_id(unquote(heading))}"  # Sphinx's name for that heading.
    link["refuri"] = target


def number_the_paragraphs(app: Any, tree: nodes.document) -> None:
    """So that a search result can open at its passage. See assets/book.js."""
    for k, paragraph in enumerate(tree.findall(nodes.paragraph)):
        paragraph["ids"].append(f"p{k}")
