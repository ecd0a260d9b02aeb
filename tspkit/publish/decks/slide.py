"""One slide: its markup, how long it takes, and whether it can fit."""

import math
import re
from dataclasses import dataclass, field
from html import unescape

from tspkit.views.letters import width_of

# In pixels, as in assets/deck.css when a slide's words are set as tightly as they can be.
WIDTH, HEIGHT = 1200, 652
LETTER, LINE, GAP, INDENT = 26, 34, 6, 76
LEAST_FIGURE = 150
BLOCK = re.compile(
    r"<(h[1-6]|p|li|tr|pre)\b[^>]*>(.*?)(?=</?(?:h[1-6]|p|li|tr|pre|ul|ol)\b)", re.DOTALL
)

WORDS_PER_HALF_MINUTE = 60
MOST_SPOKEN_WORDS = 240  # Longer notes are taken to be for reference, and add no more time.


@dataclass
class Slide:
    # Each of these two has the markup of its cells.
    shown: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    look: str = ""
    given_minutes: float | None = None
    may_be_skipped: bool = False

    @property
    def minutes(self) -> float:
        """Give the author's timing, or else guess: a minute, plus time for clicks and for notes."""
        if self.given_minutes:
            return self.given_minutes
        clicks = sum(part.count('class="fragment') for part in self.shown)
        words = len(_text_of(" ".join(self.notes)).split())
        half_minutes_of_talk = round(min(words, MOST_SPOKEN_WORDS) / WORDS_PER_HALF_MINUTE)
        return 1 + clicks / 2 + half_minutes_of_talk / 2

    @property
    def is_too_full(self) -> bool:
        """An estimate, since no browser is at hand. The deck's script shrinks what really overflows."""
        markup = re.sub(r"<script.*?</script>", "", "".join(self.shown), flags=re.DOTALL)
        height: float = LEAST_FIGURE * len(re.findall(r"<img\b|tspkit-player", markup))
        for kind, content in BLOCK.findall(markup):
            height += _lines_of(kind, _text_of(content)) * LINE + GAP
        return height > HEIGHT


def _text_of(markup: str) -> str:
    return unescape(re.sub("<[^>]*>", "", markup))


def _lines_of(kind: str, text: str) -> float:
    """Estimate the height of an element, in lines of ordinary text. `kind` is its HTML tag."""
    if kind == "pre":  # Code is set a little smaller, and it does not wrap.
        return 0.9 * len(text.strip("\n").split("\n"))
    scale = 1.3 if kind.startswith("h") else 1  # A heading's letters are wider and taller.
    room = WIDTH - INDENT if kind == "li" else WIDTH
    unwrapped_width = scale * width_of(" ".join(text.split()), LETTER)
    return scale * math.ceil(unwrapped_width / room)
