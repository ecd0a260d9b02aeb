"""CSV files for a lecturer. Whatever a student or a roster supplied stays text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from tspkit.files.notes import as_cell

HARMLESS = re.compile(r"[^\W_][\w .,@'’()?/→-]*")  # It starts no formula, wherever a line is cut.
DATE_LIKE = re.compile(r"(\d\d?|\d{4})[-/.]\d\d?([-/.]\d+)?")  # But not an ID such as 21-0345.


def csv_of(rows: Iterable[Sequence[object]]) -> bytes:
    """With a byte-order mark, without which Excel garbles names. None is an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow([_cell(value) for value in row])
    return text.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    """An ID such as 007 is left just as it is, since a gradebook must be able to match it."""
    if not isinstance(value, str) or not value:
        return value
    return value if HARMLESS.fullmatch(value) and not DATE_LIKE.fullmatch(value) else as_cell(value)
