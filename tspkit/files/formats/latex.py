"""A table or a matrix in LaTeX.

Commands that only set the look are removed. Any other stays in its cell, which is then no number.
"""

import re
from collections.abc import Iterator

from tspkit.core.errors import InputError
from tspkit.files.grid import Row

BEGIN = re.compile(
    r"\\begin\{(?:(?:array|tabular)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]{0,40}\}){0,400}\}|\w{0,9}matrix\*?\})"
)
END = re.compile(r"\\end\b(?:\{[^{}]{0,20}\})?")
ROW_END = re.compile(r"\\\\(?:\[\w{1,9}\])?|\\cr\b")
ARGUMENT = r"\{[^{}]{0,60}\}"
SYMBOLS = {
    "infty": "∞",
    "times": "×",
    "textendash": "-",
    "textemdash": "-",
    "ast": "*",
    "backslash": " ",
    "textbackslash": " ",
}
UNSEEN = re.compile(  # These go, together with the arguments that are named here.
    rf"\\(?:[hv]?phantom|cline|hhline|cellcolor|rowcolor|color|textcolor|hspace|label)(?:\[\w+\])?{ARGUMENT}"
    rf"|\\cmidrule(?:\(\w+\))?{ARGUMENT}|\\multicolumn{ARGUMENT}{ARGUMENT}|\\[,;:! ]"
)
LOOKS = re.compile(  # These go, and what they apply to stays.
    r"\\(?:hline|toprule|midrule|bottomrule|addlinespace|q?quad|text(?:bf|it|rm|sf|tt|sc)?|emph|mbox"
    r"|math(?:bf|it|rm|sf|tt)|bm|boldsymbol|boxed|fbox|underline|num|bf|it|rm|bfseries|small)(?![a-zA-Z])"
)
FACTOR = re.compile(
    r"(?:[\d.]{0,20}\d|-|\\cdot|\\times|\\[dt]?frac\{\w*\}\{\w*\})[ ,\\]*(?:\\left ?\\?.)? *$"
)
OPERATION = re.compile(
    r"\s*(?:\\right ?\\?.)?\s*([\^'*/+-][^\n]{0,20}|\\(?:times|cdot)[^\n]{0,20})"
)


def read_latex(text: str) -> Iterator[Row]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    begin = BEGIN.search(text)
    start = begin.end() if begin else 0
    end = END.search(text, start)
    if begin and end:
        _check_surroundings(text, begin.start(), end.end())

    line = text.count("\n", 0, start) + 1
    for row in ROW_END.split(text[start : end.start() if end else None]):
        blank_lines = row.count("\n", 0, len(row) - len(row.lstrip()))
        yield line + blank_lines, [_cell(cell) for cell in re.split(r"(?<!\\)&", row)]
        line += row.count("\n")


def _cell(text: str) -> str:
    text = LOOKS.sub("", UNSEEN.sub("", text))
    text = re.sub(r"\\([a-zA-Z]+)", lambda command: SYMBOLS.get(command[1], command[0]), text)
    if re.search(r"\\[a-zA-Z]", text):  # Its braces stay too, so that an error can quote it.
        return text.strip().strip("$")
    text = re.sub(r"(?<!\\)[${}~]", "", text)
    return re.sub(r"\\(.)", r"\1", text).strip()


def _check_surroundings(text: str, start: int, end: int) -> None:
    if BEGIN.search(text, end):
        raise InputError("This LaTeX holds several tables. Keep only the one that you mean.")
    factor = FACTOR.search(text[max(0, start - 60) : start].rpartition("\n")[2])
    operation = OPERATION.match(text[end : end + 200])
    if factor or operation:
        line = text.count("\n", 0, start if factor else end) + 1
        what = (factor or operation or "")[0].strip()
        raise InputError(
            f"Row {line}: {what!r} stands beside the matrix, and would transpose or scale it. Paste "
            "the finished numbers."
        )
