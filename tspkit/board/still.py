"""The still picture that stands in for a board where there is no kernel."""

from dataclasses import replace

from tspkit.core.steps import Step
from tspkit.views.parts import PARTS, Look, parts_of
from tspkit.views.picture import Picture, above, beside, words

ALIVE = "▶ This is a still picture. To bring it to life in JupyterLab, choose Run > Run All Cells."


def still(step: Step, title: str, *, circle: bool = False) -> Picture:
    """A title and the step's sentence, above its parts."""
    box = (420, 420) if step.problem and step.problem.n > 12 else (300, 280)
    look = Look(circle=circle, box=box, column=226)
    row = beside(*parts_of(step, PARTS, look).values())
    heading, said = words(title, 120, "start bold"), words(repr(step), 112)
    whole = above(heading, said, row, description=f"{title}\n{step!r}\n{row!r}")
    return replace(whole, pieces=row.pieces)


def with_footer(picture: Picture) -> Picture:
    """The picture, with a line below it that says how to bring it to life."""
    whole = above(picture, words(ALIVE, 120, "start score"), description=picture.description)
    return replace(whole, pieces=picture.pieces or (picture,))
