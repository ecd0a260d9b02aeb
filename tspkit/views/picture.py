"""A picture with a description, and the ways to put pictures together.

In a notebook a picture is a PNG on white. Its description is the output's plain text, so nbval
compares it. Its SVG is saved beside the PNG, so that an exported page can draw it sharply.
"""

import base64
import json
import re
import textwrap
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import ceil
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tspkit.core.names import short
from tspkit.views.letters import width_of
from tspkit.views.png import can_make_png, png_of
from tspkit.views.room import legible
from tspkit.views.svg import label, rect, shifted, tag

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STYLE = Path(__file__).with_name("drawing.css").read_text(encoding="utf-8")
LIGHT = dict(re.findall(r"--(\w+): (#\w+)", STYLE))  # The colours of the light theme, by name.
SCALE = 2  # Image pixels to a screen pixel, for projectors and sharp screens.
GAP = 12  # Between pictures that stand side by side.
SAVED_SVG = "tspkit-svg"  # The key in an output's metadata.


def _still_style() -> str:
    """STYLE for a file that stands alone. resvg knows no CSS variables, and nobody will point."""
    style = re.sub(r"var\(--(\w+)\)", lambda variable: LIGHT[variable[1]], STYLE)
    style = re.sub(r"--\w+: #\w+;|system-ui,|/\*.*?\*/", "", style)
    style += ".ground, .reach, .glow { display: none } .fresh { display: inline }"
    return " ".join(style.split()) + " .paper { fill: white }"


STILL_STYLE = _still_style()


@dataclass(frozen=True, eq=False, repr=False)
class Picture:
    """SVG `markup` of a given size. A chart also keeps the matplotlib `figure` that it shows.

    `pieces` are the pictures that stand side by side in it, which a narrow page may wrap.
    """

    markup: str
    width: float
    height: float
    description: str
    figure: "Figure | None" = None
    pieces: tuple["Picture", ...] = ()
    at: tuple[float, float] = (0, 0)  # If it is a piece, where it stands in the whole.

    def svg(self, zoom: float = 1, **attributes: object) -> str:
        """The picture as an element, for a page that has STYLE."""
        width, height = ceil(self.width), ceil(self.height)
        size = {"viewBox": f"0 0 {width} {height}", "width": width * zoom, "height": height * zoom}
        return tag("svg", self.markup, class_="tspkit-drawing", **size, **attributes)

    def svg_file(self, zoom: float = 1) -> str:
        """The picture as a file of its own, on white and with its style inside."""
        paper = rect(0, 0, ceil(self.width), ceil(self.height), "paper")
        whole = replace(self, markup=tag("style", STILL_STYLE) + paper + self.markup)
        return whole.svg(zoom, xmlns="http://www.w3.org/2000/svg")

    def png(self) -> bytes:
        return png_of(self.svg_file(SCALE))

    def __repr__(self) -> str:
        return self.description

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        if not can_make_png():
            return {"image/svg+xml": self.svg_file(), "text/plain": self.description}, {}
        data = {"image/png": base64.b64encode(self.png()).decode(), "text/plain": self.description}
        metadata: dict[str, Any] = {"image/png": {"width": ceil(self.width)}}
        if self.figure is None:  # A chart is made of pixels anyway.
            metadata[SAVED_SVG] = _packed(self)
        return data, metadata


def _packed(picture: Picture) -> str:
    """A picture's pieces as text. They are compressed, or a notebook would double in size."""
    pieces = picture.pieces or (picture,)
    fields = [[each.markup, each.width, each.height, each.description, *each.at] for each in pieces]
    return base64.b64encode(zlib.compress(json.dumps(fields).encode())).decode()


def saved_pieces(metadata: dict[str, Any]) -> list[Picture]:
    """The pieces that were saved with an output, if any were."""
    if SAVED_SVG not in metadata:
        return []
    fields = json.loads(zlib.decompress(base64.b64decode(metadata[SAVED_SVG])))
    return [
        Picture(markup, width, height, description, at=(x, y))
        for markup, width, height, description, x, y in fields
    ]


def put_together(pieces: list[Picture]) -> Picture:
    """Saved pieces as one picture, in the places where they stood."""
    description = "\n\n".join(piece.description for piece in pieces)
    return collage([(*piece.at, piece) for piece in pieces], description)


def collage(placed: Iterable[tuple[float, float, Picture]], description: str) -> Picture:
    """One picture of several, each with its top left corner at an (x, y)."""
    parts = [(round(x), round(y), picture) for x, y, picture in placed]
    markup = "".join(shifted(x, y, picture.markup) for x, y, picture in parts if picture.markup)
    width = max(x + picture.width for x, _, picture in parts)
    height = max(y + picture.height for _, y, picture in parts)
    return Picture(markup, width, height, description)


def words(text: str, letters: int, look: str = "start") -> Picture:
    """A paragraph, wrapped at so many letters."""
    lines = textwrap.wrap(text, letters)
    spacing = legible(13) + 7
    markup = "".join(label(4, 12 + spacing * k, line, look) for k, line in enumerate(lines))
    bold = "bold" in look or "score" in look
    width = max((width_of(line, 13, bold=bold) for line in lines), default=0)
    return Picture(markup, width + 10, spacing * len(lines) + 4, text)


def titled(picture: Picture, title: str) -> Picture:
    title = short(title, 120)
    width = max(picture.width, width_of(title, 14, bold=True) + 16)
    heading = Picture(label(width / 2, 15, title, "bold", 14), width, 26, title)
    parts = [(0.0, 0, heading), ((width - picture.width) / 2, 26, picture)]
    return replace(collage(parts, f"{title}\n{picture.description}"), figure=picture.figure)


def captioned(picture: Picture, text: str) -> Picture:
    """The picture with a paragraph on its right."""
    return beside(picture, collage([(0, 20, words(text, 36))], text))


def beside(*pictures: Picture, columns: int | None = None) -> Picture:
    """Pictures side by side, in rows of `columns` if that is given."""
    columns = columns or len(pictures)
    placed = []
    y = 0.0
    for start in range(0, len(pictures), columns):
        row = pictures[start : start + columns]
        x = 0.0
        for picture in row:
            placed.append((x, y, picture))
            x += picture.width + GAP
        y += max(picture.height for picture in row)
    whole = collage(placed, "\n\n".join(picture.description for picture in pictures))
    pieces = [
        replace(piece, at=(x + piece.at[0], y + piece.at[1]))
        for x, y, picture in placed
        for piece in picture.pieces or (picture,)
    ]
    return replace(whole, pieces=tuple(pieces))


def above(*pictures: Picture, description: str) -> Picture:
    """Pictures one below the other, lined up on the left."""
    placed = []
    y = 0.0
    for picture in pictures:
        placed.append((0.0, y, picture))
        y += picture.height
    return collage(placed, description)
