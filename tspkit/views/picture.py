"""A picture with a description.

In a notebook it is a PNG on white, which shows on GitHub and in an untrusted notebook. The
description is the output's plain text, so nbval compares it.
"""

import base64
import io
import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import ceil
from pathlib import Path
from typing import Any

import resvg_py
from matplotlib.figure import Figure
from PIL import Image

from tspkit.views.svg import FONTS, label, shifted, short, tag, width_of

STYLE = Path(__file__).with_name("drawing.css").read_text(encoding="utf-8")
LIGHT = dict(re.findall(r"--(\w+): (#\w+)", STYLE))
STILL_STYLE = re.sub(r"var\(--(\w+)\)", lambda name: LIGHT[name[1]], STYLE)  # resvg has no var().
STILL_STYLE += (
    ".ground, .reach, .glow { display: none } .fresh { display: inline }"  # For pointing.
)
STILL_STYLE = re.sub(r"--\w+: #\w+;|system-ui,", "", STILL_STYLE)

SCALE = 2  # Image pixels to a screen pixel, for projectors and sharp screens.


@dataclass(frozen=True, eq=False, repr=False)
class Picture:
    """SVG `markup`, and the `rasters` of what matplotlib drew, each at its (x, y).

    `pieces` are the (x, y, width, height) of the pictures that stand side by side in it, so that a
    narrow page can wrap them.
    """

    markup: str
    width: float
    height: float
    description: str
    figure: Figure | None = None
    rasters: tuple[tuple[float, float, Image.Image], ...] = ()
    pieces: tuple[tuple[int, int, int, int], ...] = ()

    def svg(self, zoom: float = 1, **attributes: object) -> str:
        """The markup as an element, for a page that has STYLE."""
        width, height = ceil(self.width), ceil(self.height)
        size = {"viewBox": f"0 0 {width} {height}", "width": width * zoom, "height": height * zoom}
        return tag("svg", self.markup, class_="tspkit-drawing", **size, **attributes)

    def png(self) -> bytes:
        if not self.rasters:
            return self._drawn("white")
        sheet = Image.new("RGB", (ceil(self.width) * SCALE, ceil(self.height) * SCALE), "white")
        for x, y, image in self.rasters:
            sheet.paste(image, (int(x * SCALE), int(y * SCALE)))
        if self.markup:
            sheet.paste(layer := Image.open(io.BytesIO(self._drawn())), mask=layer)
        sheet.quantize(256, Image.Quantize.MAXCOVERAGE).save(buffer := io.BytesIO(), "PNG")
        return buffer.getvalue()

    def _drawn(self, background: str | None = None) -> bytes:
        svg = self.svg(SCALE, xmlns="http://www.w3.org/2000/svg")
        look: dict[str, Any] = {"style_sheet": STILL_STYLE, "background": background}
        return bytes(resvg_py.svg_to_bytes(svg, font_files=FONTS, skip_system_fonts=True, **look))

    def __repr__(self) -> str:
        return self.description

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png()).decode(), "text/plain": self.description}
        pieces = {"pieces": " ".join(",".join(map(str, piece)) for piece in self.pieces)}
        return data, {"image/png": {"width": ceil(self.width)} | (pieces if self.pieces else {})}


def collage(placed: Iterable[tuple[float, float, Picture]], description: str) -> Picture:
    """One picture of several, each with its top left corner at an (x, y)."""
    parts = [(round(x), round(y), picture) for x, y, picture in placed]
    return Picture(
        "".join(shifted(x, y, p.markup) for x, y, p in parts if p.markup),
        max(x + p.width for x, _, p in parts),
        max(y + p.height for _, y, p in parts),
        description,
        rasters=tuple((x + a, y + b, image) for x, y, p in parts for a, b, image in p.rasters),
    )


def words(text: str, letters: int, look: str = "start") -> Picture:
    """A paragraph, wrapped at so many letters."""
    lines = textwrap.wrap(text, letters)
    markup = "".join(label(4, 12 + 20 * k, line, look) for k, line in enumerate(lines))
    width = max((width_of(line, 13, "bold" in look) for line in lines), default=0)
    return Picture(markup, width + 10, 20 * len(lines) + 4, text)


def titled(picture: Picture, title: str) -> Picture:
    title = short(title, 120)
    width = max(picture.width, width_of(title, 14, True) + 16)
    heading = Picture(label(width / 2, 15, title, "bold", 14), width, 26, title)
    parts = [(0.0, 0, heading), ((width - picture.width) / 2, 26, picture)]
    return replace(collage(parts, f"{title}\n{picture.description}"), figure=picture.figure)


def captioned(picture: Picture, text: str) -> Picture:
    """The picture with a paragraph on its right."""
    return beside(picture, collage([(0, 20, words(text, 36))], text))


def beside(*pictures: Picture, columns: int | None = None) -> Picture:
    """Pictures side by side, in rows of `columns` if that is given."""
    columns, placed, y = columns or len(pictures), [], 0.0
    for row in (pictures[k : k + columns] for k in range(0, len(pictures), columns)):
        x = 0.0
        for picture in row:
            placed.append((x, y, picture))
            x += picture.width + 12
        y += max(picture.height for picture in row)
    whole = collage(placed, "\n\n".join(picture.description for picture in pictures))
    return replace(whole, pieces=tuple(box for x, y, p in placed for box in pieces_at(p, x, y)))


def pieces_at(picture: Picture, x: float, y: float) -> list[tuple[int, int, int, int]]:
    pieces = picture.pieces or [(0, 0, ceil(picture.width), ceil(picture.height))]
    return [(round(x) + a, round(y) + b, width, height) for a, b, width, height in pieces]
