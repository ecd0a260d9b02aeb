"""From bytes to lines of text."""

import codecs
import re
import unicodedata
import warnings

from tspkit.core.errors import InputError

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # It begins with UTF-16's mark, so it goes first.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
OTHER_FORMATS = {
    b"%PDF": "a PDF. Copy the table out of it, and give the text to tspkit.parse",
    b"\x1f\x8b": "compressed twice. Unpack it first",
}
# What other alphabets look like when they are read as Western European.
GARBLED = re.compile(r"[À-ÿ]{4}|[^\W\d][¡-¬®¯±³µ¶¸¹¼-¿\ufffd]|[¡-¬®¯±³¹¼-¾\ufffd][^\W\d]|\ufffd")


def decode(data: bytes, encoding: str | None) -> str:
    """The text of a file. A byte-order mark overrules `encoding`, and with neither we must guess."""
    for opening, what in OTHER_FORMATS.items():
        if data.startswith(opening):
            raise InputError(f"This is {what}.")
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data[:400])
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"There is no text encoding called {encoding!r}.") from None
    except ValueError as error:
        if encoding or b"\0" in data:
            row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"Row {row} is not {encoding or 'plain'} text.") from None
    return _code_page(data)


def _unmarked_utf16(opening: bytes) -> str | None:
    """Digits and commas in UTF-16 have a zero for every other byte."""
    for start, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if opening[start::2].count(0) > len(opening) / 4:
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Read bytes that are not UTF-8 as Western European, with a warning, or refuse them if garbled.

    A file does not say which code page it is in. The guess can spoil only names, since digits are
    the same in all of them.
    """
    text = data.decode("cp1252", errors="replace")
    others = 'encoding="cp1250" for Central European, "cp1251" for Cyrillic, "cp1252" for Western'
    if garbled := GARBLED.search(text):
        row = len(text[: garbled.end()].splitlines())
        raise InputError(f"Row {row} is not UTF-8, and its code page is unclear. Give {others}.")
    if letter := re.search(r"[^\W\x00-\x7f]\w{0,20}", text):
        before = re.split(r"\W", text[max(letter.start() - 20, 0) : letter.start()])[-1]
        warnings.warn(
            f"The file is not UTF-8, so it was read as Western European, which gives "
            f"{before + letter[0]!r}. To choose, give {others}.",
            UnicodeWarning,
            stacklevel=2,
        )
    return text


def text_lines(text: str) -> list[str]:
    """The lines, without the invisible marks that editors and web pages leave."""
    text = unicodedata.normalize("NFC", re.sub("[\ufeff\u200b\u200e\u200f\xad]", "", text))
    lines = text.rstrip("\x1a").splitlines()
    for row, line in enumerate(lines, 1):
        if "\0" in line or (not line.isascii() and re.search("[\ud800-\udfff]", line)):
            raise InputError(f"Row {row} is not plain text.")
    return lines
