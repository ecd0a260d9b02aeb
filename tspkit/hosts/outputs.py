"""What a cell has shown, as markup for a web page. In a notebook, IPython does this job."""

import base64
from math import ceil
from pprint import pformat
from typing import Any

from tspkit.core.steps import Step, Tableau
from tspkit.hosts.cells import MOST_LETTERS, Printed
from tspkit.views.picture import Picture
from tspkit.views.steps import draw, shown_as
from tspkit.views.svg import plain, tag


def markup_of(thing: Any) -> str:
    if isinstance(thing, Step):
        return "".join(map(markup_of, shown_as(thing)))
    if isinstance(thing, Tableau):
        return markup_of(draw(thing))
    if isinstance(thing, Picture):
        return tag("div", *map(_image, thing.pieces or (thing,)), class_="pictures")
    if hasattr(thing, "_repr_html_") and not isinstance(thing, type):
        return tag("div", thing._repr_html_(), class_="output text_html")
    text = thing if isinstance(thing, Printed) else pformat(thing, sort_dicts=False, compact=True)
    if len(text) > MOST_LETTERS:
        text = f"{text[:MOST_LETTERS]} …"
    return tag("pre", plain(text), class_="printed")


def _image(picture: Picture) -> str:
    content = base64.b64encode(picture.svg_file().encode()).decode()
    width = ceil(picture.width)
    return tag(
        "img",
        src=f"data:image/svg+xml;base64,{content}",
        alt=picture.description,
        width=width,
        height=ceil(picture.height),
        style=f"--width:{width}px",
    )
