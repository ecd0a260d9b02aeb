"""A matplotlib figure as a Picture. Only charts and NetworkX's drawings are made this way."""

import base64
import warnings
from typing import TYPE_CHECKING, Any

from tspkit.core.libraries import require
from tspkit.views.picture import SCALE, Picture
from tspkit.views.png import with_palette
from tspkit.views.room import legible
from tspkit.views.svg import tag

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PIXELS_PER_INCH = 96
POINTS_PER_PIXEL = 0.75  # matplotlib measures markers and letters in points.

# Okabe and Ito's colours stay distinct without colour vision. Dashes and shapes go with them.
BLUE, RED, GREEN = "#0072B2", "#D55E00", "#009E73"
PINK, ORANGE, SKY = "#CC79A7", "#E69F00", "#56B4E9"
COLOURS = (BLUE, RED, GREEN, PINK, ORANGE, SKY)
DASHES = ("solid", "dashed", "dashdot", "dotted")
SHAPES = "osDh^v"
INK, GREY, PALE = "#1A1A1A", "#6B6B6B", "#E6E6E6"


def new_figure(width: int, height: int, **options: Any) -> "Figure":
    """A figure of this size in screen pixels, which pyplot knows nothing of."""
    require("matplotlib", purpose="Drawing a chart")
    from matplotlib.figure import Figure

    inches = (width / PIXELS_PER_INCH, height / PIXELS_PER_INCH)
    return Figure(inches, dpi=PIXELS_PER_INCH * SCALE, facecolor="white", **options)


def _make_legible(figure: "Figure") -> None:
    """In a room, enlarge whatever is written too small."""
    from matplotlib.text import Text

    smallest = legible(0) * POINTS_PER_PIXEL
    for text in figure.findobj(Text):
        text.set_fontsize(max(text.get_fontproperties().get_size_in_points(), smallest))


def from_figure(figure: "Figure", description: str) -> Picture:
    """The finished figure, as an image that can stand beside our own drawings."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    _make_legible(figure)
    canvas = FigureCanvasAgg(figure)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas.draw()
    image = Image.frombuffer("RGBA", canvas.get_width_height(), bytes(canvas.buffer_rgba()))
    width, height = image.width / SCALE, image.height / SCALE
    address = "data:image/png;base64," + base64.b64encode(with_palette(image)).decode()
    markup = tag("image", href=address, width=width, height=height)
    return Picture(markup, width, height, description, figure)
