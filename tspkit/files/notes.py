"""What a saved file says beyond its format, and how any label survives a spreadsheet.

Files that are already saved must load for ever: add to this, and change nothing.
"""

import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote, unquote

from tspkit.core.errors import InputError

Notes = dict[str, list[list[str]]]  # For each kind of note, the words of each one.

# A spreadsheet may add quotes and delimiters round a comment when it saves the file again.
NOTE = re.compile(r'\s*"?(?:#|COMMENT\s*:) tspkit:\s+([a-z]+)([^,;"]*)', re.IGNORECASE)


def note(kind: str, *words: object) -> str:
    """The text of a note, such as "tspkit: name My%20tour". An empty word is written as a lone %."""
    return " ".join(["tspkit:", kind, *(_quoted(str(word)) or "%" for word in words)])


def read_notes(lines: Iterable[str]) -> Notes:
    notes: Notes = {}
    for line in lines:
        if match := NOTE.match(line):
            words = ["" if word == "%" else _unquoted(word) for word in match[2].split()]
            notes.setdefault(match[1].lower(), []).append(words)
    return notes


def noted(notes: Notes, kind: str, default: str = "") -> str:
    """The words of the first note of this kind, or `default` if there is no such note."""
    return " ".join(notes[kind][0]) if kind in notes else default


def as_cell(label: str) -> str:
    """Write a label so that it survives a spreadsheet. `from_cell` undoes this.

    A label that a spreadsheet might run, convert or trim goes behind an apostrophe, with its unsafe
    characters escaped as in a URL.
    """
    # A spreadsheet trims and squeezes spaces, so they are safe only if they stand singly, inside.
    unsafe = "%;" if label == " ".join(label.split()) else "%; "
    text = "".join(c if c.isprintable() and c not in unsafe else _quoted(c) for c in label)
    if not unicodedata.is_normalized("NFC", text):  # Reading would join its accents up.
        text = _quoted(label)
    plain = label[:1].isalpha() or re.fullmatch("0|[1-9][0-9]{0,10}", label)
    return label if plain and text == label else f"'{text}"


def from_cell(cell: str) -> str:
    return _unquoted(cell[1:]) if cell.startswith("'") else cell


def _quoted(text: str) -> str:
    return quote(text, safe="", errors="surrogatepass")


def _unquoted(text: str) -> str:
    try:
        return unquote(text, errors="surrogatepass")
    except UnicodeError:
        raise InputError(f"The saved name {text[:30]!r} is damaged.") from None
