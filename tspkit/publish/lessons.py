"""Saved notebooks, as both exports read them. Nothing is executed, but a board's steps are replayed."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat

from tspkit.board.state import State
from tspkit.board.stored import from_json
from tspkit.core.errors import InputError

COURSE = "The travelling salesman, by way of the assignment problem"


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    cells: list[Any]
    path: Path


def read_lessons(folder: Path) -> list[Lesson]:
    lessons = []
    for path in sorted(folder.glob("*.ipynb")):
        try:
            cells = nbformat.read(path, as_version=4).cells
        except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
            raise InputError(f"{path} is not a notebook: {str(error).splitlines()[0]}") from None
        prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        heading = re.search(r"^# (.+)", prose, re.MULTILINE)
        lessons.append(Lesson(path.stem, heading[1].strip() if heading else path.stem, cells, path))
    if not lessons:
        raise InputError(f"There are no notebooks in {folder}.")
    return lessons


def tagged(cell: Any, tag: str) -> bool:
    return tag in cell.metadata.get("tags", ())


def slide_type(cell: Any) -> str:
    return str(cell.metadata.get("slideshow", {}).get("slide_type", ""))


def saved_recipe(output: Any) -> dict[str, Any] | None:
    """How to make again the board of which this output is a picture, if it is one."""
    saved = output.get("metadata", {}).get("tspkit", {})
    if saved.get("replay"):  # Earlier releases saved only explorers, and under this name.
        return {"kind": "Explorer", "state": saved["replay"]}
    return json.loads(saved["recipe"]) if saved.get("recipe") else None


def saved_board(output: Any) -> State | None:
    """The state that was saved with an explorer's picture, if this output is one."""
    recipe = saved_recipe(output)
    return from_json(recipe["state"]) if recipe and recipe["kind"] == "Explorer" else None
