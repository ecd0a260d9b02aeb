"""How much room words take."""

import unicodedata
from functools import lru_cache

from tspkit.views.room import legible

# The letters of DejaVu Sans by their widths, in hundredths of the font's size. Still pictures use
# that font, and a browser's own is seldom wider.
REGULAR = {
    28: "'ijl", 30: "IJ", 32: " ,.·", 34: "/:;\\|", 36: "f", 38: "-", 40: "()[]t", 42: "!r",
    46: '"', 50: "*_`–", 54: "?sz", 56: "Lc", 58: "Fk", 60: "vxy", 62: "PTYaeoθ",
    64: "$0123456789ESbdghnpqu{}", 66: "K", 70: "ABCRVXZ", 74: "U", 76: "HN", 78: "&DG▶", 80: "OQ",
    82: "w", 84: "#+<=>^~∞×→↔÷✓−", 88: "M", 96: "%", 98: "m", 100: "@W…",
}  # fmt: skip
BOLD = {
    32: "'", 36: " ijl", 38: ",./IJ\\|·", 40: ":;", 42: "-", 44: "f", 46: "!()[]", 48: "t",
    50: "_`r–", 54: '"*', 58: "?", 60: "csz", 64: "L", 66: "vxy", 68: "aek", 70: "$0123456789EFToθ",
    72: "Sbdghnpqu{}", 74: "CPYZ", 78: "ABKRVX▶", 82: "U", 84: "#+<=>DGHN^~∞×→↔÷✓−", 86: "OQ",
    88: "&", 94: "w", 100: "@M…", 102: "%", 106: "m", 112: "W",
}  # fmt: skip
SQUARE, USUAL = 100, 75  # For Chinese and the like, and for any other letter.


def width_of(words: str, size: int, *, bold: bool = False) -> float:
    """The width in pixels of words that `label` sets in letters of this size."""
    return _width_in_hundredths(words, bold=bold) * legible(size) / 100


@lru_cache(maxsize=4096)
def _width_in_hundredths(words: str, *, bold: bool) -> int:
    letters = unicodedata.normalize("NFD", words)  # é becomes e and an accent, which has no width.
    return sum(_width_of_letter(letter, bold=bold) for letter in letters)


@lru_cache(maxsize=4096)
def _width_of_letter(letter: str, *, bold: bool) -> int:
    for width, letters in (BOLD if bold else REGULAR).items():
        if letter in letters:
            return width
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return 0
    return SQUARE if unicodedata.east_asian_width(letter) == "W" else USUAL
