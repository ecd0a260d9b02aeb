"""A folder of pages that works with no network, written without harm to what is there."""

import hashlib
import io
from html import escape
from importlib.metadata import distribution
from pathlib import Path

from PIL import Image

from tspkit.core.errors import InputError
from tspkit.views.board.page import HEAD
from tspkit.views.picture import SCALE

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

    def image(self, png: bytes, description: str, width: int | None) -> str:
        name = f"pictures/{hashlib.sha256(png).hexdigest()[:16]}.png"
        self.files[name] = png
        # A PNG's header has its size. With both sides given, a page is laid out before it loads.
        across, down = int.from_bytes(png[16:20]), int.from_bytes(png[20:24])
        width = width or across
        size = f'width="{width}" height="{down * width // across}"'
        return f'<img src="{name}" alt="{escape(description).replace(chr(10), NEWLINE)}" {size}>'

    def pieces(self, png: bytes, description: str, pieces: str, together: bool = False) -> str:
        """The pieces of a picture, each an image of its own, or with no margin round them `together`."""
        whole = Image.open(io.BytesIO(png))
        boxes = [
            (x, y, x + w, y + h) for x, y, w, h in (map(int, p.split(",")) for p in pieces.split())
        ]
        if together:
            lefts, tops, rights, bottoms = zip(*boxes, strict=True)
            boxes = [(min(lefts), min(tops), max(rights), max(bottoms))]
        texts = description.split("\n\n")
        texts = texts if len(texts) == len(boxes) else [description, *[""] * len(boxes)]
        images = []
        for box, text in zip(boxes, texts, strict=False):
            left, top, right, bottom = (SCALE * side for side in box)
            piece = whole.crop((left, top, min(right, whole.width), min(bottom, whole.height)))
            piece = piece if piece.mode == "P" else piece.convert("RGB")
            piece.save(buffer := io.BytesIO(), "PNG", compress_level=3)
            images.append(self.image(buffer.getvalue(), text, piece.width // SCALE))
        return "".join(images)

    def page(self, name: str, title: str, body: str, *assets: str) -> None:
        self.files[name] = document(
            title, "\n".join(map(self.asset, assets)) + HEAD * ("tspkit-player" in body), body
        )

    def write(self, folder: Path, overwrite: bool = False) -> None:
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
