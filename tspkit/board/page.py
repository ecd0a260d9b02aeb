"""The board's script and style, and the board on a page that has no Python."""

import json
import re
from collections.abc import Sequence
from pathlib import Path

from tspkit.board.watch import Watch
from tspkit.views.picture import STYLE
from tspkit.views.svg import tag

WEB = Path(__file__).parent / "web"
MODULES = (
    "dom pointing stepping cursor dragging note keeping sharing link slide_fit live_deck board "
    "loader main"
)
MOST_FRAMES = 150


def _joined(modules: Sequence[str]) -> str:
    """One module of several: a widget's script has no folder to import from, nor has a file: page."""
    text = "\n".join((WEB / f"{name}.js").read_text(encoding="utf-8") for name in modules)
    return re.sub(r'^import .* from "\./\w+\.js";$', "", text, flags=re.MULTILINE)


SCRIPT = _joined(MODULES.split())
CSS = STYLE + (WEB / "board.css").read_text(encoding="utf-8")
LIVE_DECK = (WEB / "live_deck.css").read_text(encoding="utf-8")
HEAD = f'<style>{CSS}</style><script type="module">{SCRIPT}\nplayAll();</script>'


def page_board(
    watch: Watch,
    index: int,
    *,
    circle: bool = False,
    stops: Sequence[int] = (),
    most: int = MOST_FRAMES,
) -> str:
    """Markup that steps by itself on a page with HEAD. A long run is cut to its start and its end.

    In a deck, each of the `stops` after the first is a click of the presenter's.
    """
    count = len(watch.steps)
    first_steps = range(min(count, most) - 1)  # One of the `most` frames is left for the last step.
    kept = sorted({*first_steps, index, *stops, count - 1})
    frames = [watch.frame(k, circle=circle, live=False) for k in kept]
    if len(kept) < count:
        frames[-1]["bound"] = f"{count - len(kept):,} steps before this are left out. "

    # The page has only the kept frames, so it knows each step by its position among those.
    goes_to = {pick: kept.index(k) for pick, k in watch.goes_to.items() if k in kept}
    view = {"mode": "watch", "index": kept.index(index), "count": len(kept), "goesTo": goes_to}
    view["steps"] = kept  # So that a live board can take over at the step on show.
    clicks = [tag("i", class_="fragment", data_stop=kept.index(k)) for k in stops[1:]]
    script = json_script({"view": view, "frames": frames}, type="application/json")
    return tag("div", script, *clicks, class_="tspkit-player", data_stop=view["index"])


def json_script(value: object, **attributes: str) -> str:
    """A script element that holds data. Only "</s" and "<!" could end it early, so they are escaped."""
    data = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return tag("script", re.sub(r"<(?=!|/[sS])", r"\\u003c", data), **attributes)
