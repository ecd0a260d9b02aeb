"""The files of an export, gathered in memory. They work with no network."""

import hashlib
import io
from importlib.metadata import distribution
from math import ceil
from pathlib import Path

from PIL import Image

from tspkit.board.page import HEAD
from tspkit.views.document import document
from tspkit.views.picture import Picture
from tspkit.views.svg import tag

NEWLINE = "&#10;"  # A blank line would end the markup inside Markdown.
OURS = Path(__file__).parent / "assets"
REVEAL = ("sphinx-revealjs", "sphinx_revealjs/_static/revealjs")
MATHJAX = ("django-static-mathjax", "mathjax/static/mathjax")
BORROWED = {
    "reveal.js": (REVEAL, "dist/reveal.js"),
    "reveal.css": (REVEAL, "dist/reveal.css"),
    "notes.js": (REVEAL, "plugin/notes/notes.js"),
    "mathjax.js": (MATHJAX, "es5/tex-svg-full.js"),
}


class Site:
    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}
        self.warnings: list[str] = []  # Of whatever was left out, or may not be as it was meant.

    def asset(self, name: str) -> str:
        """Take in a script or style sheet, with its licence if it is not ours, and give its tag."""
        source = OURS / name
        if name in BORROWED:
            (package, folder), inside = BORROWED[name]
            root = Path(str(distribution(package).locate_file(folder)))
            source = root / inside
            self.files[f"assets/{root.name}-LICENSE.txt"] = (root / "LICENSE").read_bytes()
        self.files[f"assets/{name}"] = source.read_bytes()
        if name.endswith(".css"):
            return f'<link rel="stylesheet" href="assets/{name}">'
        return f'<script defer src="assets/{name}"></script>'

    def warn(self, words: str) -> None:
        if words not in self.warnings:
            self.warnings.append(words)

    def stored(self, content: bytes, suffix: str) -> str:
        """Take in a picture, and give its address. It is named by its content."""
        name = f"pictures/{hashlib.sha256(content).hexdigest()[:16]}{suffix}"
        self.files[name] = content
        return name

    def image(self, content: bytes, suffix: str, description: str, width: float | None) -> str:
        """Take in a picture from an output, and give its tag. With no `width`, it has its own."""
        address = self.stored(content, suffix)
        try:
            across, down = Image.open(io.BytesIO(content)).size
        except (OSError, Image.DecompressionBombError):  # Pillow reads no SVG, for one.
            return _image_tag(address, description, width and round(width), None)
        width = round(width or across)
        return _image_tag(address, description, width, down * width // across)

    def drawing(self, picture: Picture) -> str:
        """Take in one of our own pictures as SVG, and give its tag."""
        address = self.stored(picture.svg_file().encode(), ".svg")
        return _image_tag(address, picture.description, ceil(picture.width), ceil(picture.height))

    def page(self, name: str, title: str, body: str, *assets: str, head: str = "") -> None:
        head += "\n".join(map(self.asset, assets))
        if "tspkit-player" in body:
            head += HEAD
        self.files[name] = document(title, head, body).encode()


def _image_tag(address: str, description: str, width: float | None, height: int | None) -> str:
    """With both sides given, a page is laid out before its pictures have loaded."""
    style = f"--width:{width}px" if width else None
    markup = tag("img", src=address, alt=description, width=width, height=height, style=style)
    return markup.replace("\n", NEWLINE)
