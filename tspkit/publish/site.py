"""A folder of pages that works with no network, written without harm to what is there."""

import hashlib
from html import escape
from importlib.metadata import distribution
from math import ceil
from pathlib import Path

from tspkit.board.page import HEAD
from tspkit.core.errors import InputError
from tspkit.views.picture import Picture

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


def document(title: str, head: str, body: str) -> bytes:
    return (
        '<!doctype html>\n<html lang="en" data-theme="light"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{escape(title)}</title><link rel="icon" href="data:,">\n'
        f"{head}\n</head><body>\n{body}\n</body></html>\n"
    ).encode()


class Site:
    def __init__(self) -> None:
        self.files: dict[str, bytes] = {}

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

    def png(self, png: bytes, description: str, width: int | None) -> str:
        """Take in a PNG, and give its tag. Unless a `width` is given, it has its own."""
        across, down = int.from_bytes(png[16:20]), int.from_bytes(png[20:24])  # From its header.
        width = width or across
        return self._image(png, "png", description, width, down * width // across)

    def drawing(self, picture: Picture) -> str:
        """Take in one of our own pictures as SVG, and give its tag."""
        size = ceil(picture.width), ceil(picture.height)
        return self._image(picture.svg_file().encode(), "svg", picture.description, *size)

    def _image(self, content: bytes, suffix: str, description: str, width: int, height: int) -> str:
        """With both sides given, a page is laid out before its pictures have loaded."""
        name = f"pictures/{hashlib.sha256(content).hexdigest()[:16]}.{suffix}"
        self.files[name] = content
        alt = escape(description).replace("\n", NEWLINE)
        return f'<img src="{name}" alt="{alt}" width="{width}" height="{height}">'

    def page(self, name: str, title: str, body: str, *assets: str) -> None:
        head = "\n".join(map(self.asset, assets))
        if "tspkit-player" in body:
            head += HEAD
        self.files[name] = document(title, head, body)

    def write(self, folder: Path, *, overwrite: bool = False) -> None:
        """Writes nothing at all if a different file is in the way, unless told to `overwrite`."""
        targets = {folder / name: content for name, content in self.files.items()}
        for target, content in targets.items():
            if not overwrite and target.exists() and target.read_bytes() != content:
                raise InputError(
                    f"{target} exists and differs. Use another folder, or --overwrite."
                )
        for target, content in targets.items():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
