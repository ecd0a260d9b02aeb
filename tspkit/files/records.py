"""A table whose cells are words, such as a class list or a form's responses: CSV or a workbook."""

import re
from pathlib import Path

from tspkit.core.errors import naming
from tspkit.files.formats import workbook
from tspkit.files.formats.decode import decode
from tspkit.files.formats.delimited import QUOTED, delimited_cells
from tspkit.files.formats.packed import opened
from tspkit.files.grid import Grid, make_grid

EXCELS_DELIMITER = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)


def read_records(path: Path, *, sheet: str | None = None, encoding: str | None = None) -> Grid:
    """Read a table of words from a CSV file or a workbook.

    Unlike a table of costs, it has no comments, and its cells are never parted by spaces.
    """
    with naming(path):
        with opened(path) as (stream, _):
            data = stream.read()
        if data.startswith(workbook.OPENINGS):
            return workbook.read_workbook(data, sheet, of_words=True)
        text = decode(data, encoding).lstrip("\ufeff").rstrip("\x1a").replace("\0", "\ufffd")
        lines = re.split(r"\r\n|\r|\n", text)
        declared = EXCELS_DELIMITER.fullmatch(lines[0])
        if declared:
            lines[0] = ""
        delimiter = declared[1] if declared else _delimiter(lines)
        return make_grid(delimited_cells(lines, delimiter), delimiter)


def _delimiter(lines: list[str]) -> str:
    """The commonest mark in the first line that has one, which is the headings or a title above them.

    If the very first line is a single word, the table has one column, and its commas are in names.
    """
    filled = [QUOTED.sub("q", line[:5000]) for line in lines[:50] if line.strip()]
    if filled and re.fullmatch(r"(student |full )?names?|students?", filled[0].strip().lower()):
        return "\t"
    for line in filled:
        commonest = max("\t;,", key=line.count)
        if commonest in line:
            return commonest
    return "\t"
