"""A drawing as a PNG, which shows on GitHub and in an untrusted notebook, where SVG does not."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from tspkit.core.libraries import installed, require

if TYPE_CHECKING:
    from PIL.Image import Image

LIBRARIES = ("resvg_py", "matplotlib", "PIL")  # matplotlib only lends its fonts.


def can_make_png() -> bool:
    return installed(*LIBRARIES)


def fonts() -> list[str]:
    """The files of DejaVu Sans, found without the wait of importing matplotlib."""
    spec = find_spec("matplotlib")
    assert spec is not None and spec.origin is not None
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return [str(folder / "DejaVuSans.ttf"), str(folder / "DejaVuSans-Bold.ttf")]


def png_of(svg: str) -> bytes:
    require(*LIBRARIES, purpose="Making a PNG")
    import resvg_py

    png = bytes(resvg_py.svg_to_bytes(svg, font_files=fonts(), skip_system_fonts=True))
    if "<image" not in svg:
        return png
    from PIL.Image import open as open_image

    return with_palette(open_image(io.BytesIO(png)))


def with_palette(image: "Image") -> bytes:
    """A PNG in 256 colours, which looks the same and makes a notebook much smaller."""
    from PIL.Image import Quantize

    png = io.BytesIO()
    image.convert("RGB").quantize(256, Quantize.MAXCOVERAGE).save(png, "PNG")
    return png.getvalue()
