"""The pictures among a notebook's saved outputs, and the outputs that no export can show."""

import base64
import json
import re
from collections.abc import Iterator
from typing import Any

from tspkit.publish.lessons import saved_recipe
from tspkit.publish.site import Site
from tspkit.views.svg import tag

PICTURES = {
    "image/svg+xml": ".svg",
    "image/png": ".png",
    "image/jpeg": ".jpg",
    "image/gif": ".gif",
    "image/webp": ".webp",
}
TEXTS = ("text/html", "text/markdown", "text/latex")


def image_of(output: Any, site: Site) -> str | None:
    """The tag of an output's picture. As in JupyterLab, HTML goes first if it has both."""
    data, metadata = output.get("data", {}), output.get("metadata", {})
    kind = next((kind for kind in PICTURES if kind in data), None)
    if kind is None or "text/html" in data:
        return None
    if kind == "image/svg+xml":
        content = _as_svg_file(data[kind]).encode()
    else:
        content = base64.b64decode(data[kind])
    text = data.get("text/plain", "")
    description = "" if re.fullmatch(r"<.*>", text) else text  # Such as <Image object>.
    width = metadata.get(kind, {}).get("width") or metadata.get("width")
    return site.image(
        content, PICTURES[kind], description, width if isinstance(width, int) else None
    )


def _as_svg_file(svg: str) -> str:
    """A notebook shows SVG that names no namespace, but as a file it must name one."""
    return (
        svg
        if "xmlns=" in svg
        else svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    )


def with_json_as_text(output: Any) -> Any:
    data = output.get("data", {})
    if "application/json" not in data:
        return output
    text = json.dumps(data["application/json"], indent=1, ensure_ascii=False)
    return {**output, "data": {"text/plain": text}}


def losses_of(cell: Any) -> Iterator[str]:
    """Whatever JupyterLab would show of this cell, and an export cannot."""
    if cell.cell_type == "markdown" and re.search(r"^\s*```mermaid", cell.source, re.MULTILINE):
        yield "a Mermaid diagram is shown as its code."
    if cell.cell_type != "code":
        return
    if cell.source.strip() and cell.execution_count is None and not cell.outputs:
        yield "a code cell has not been run, so it has no output. Run it, and save the notebook."
    for output in cell.outputs:
        kinds = set(output.get("data", {})) - {"text/plain", "application/json"}
        if kinds and kinds.isdisjoint([*PICTURES, *TEXTS]):
            yield f"an output of the type {min(kinds)} cannot be exported."


def board_place(output: Any, still: str, note: str = "") -> str:
    """The place of a board, which a live page fills. Until then it holds the `still` markup."""
    recipe = saved_recipe(output)
    as_text = recipe and json.dumps(recipe, separators=(",", ":"))
    return tag("div", still, note, class_="board-place", data_recipe=as_text)
