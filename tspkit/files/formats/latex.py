"""A table or a matrix in LaTeX.

Commands that only set the look are removed. Any other stays in its cell, which is then no number.
"""

import re
from collections.abc import Iterator

from tspkit.core.errors import InputError
from tspkit.files.grid import Row
from tspkit.files.numerals import is_number

COLUMN_FORMATS = r"(?:\[\w\])?\{(?:[^{}]|\{[^{}]{0,40}\}){0,400}\}"
BEGIN = re.compile(
    rf"""\\begin\{{(?:
        (?P<in_text>(?:tabular|longtable)\}}|tabular[x*]\}}\{{[^{{}}]{{0,40}}\}}){COLUMN_FORMATS}
      | array\}}{COLUMN_FORMATS}
      | \w{{0,9}}[mM]atrix(?:\}}|\*\}}(?:\[[lcr]\])?)
    )""",
    re.VERBOSE,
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
    rf"|\\cmidrule(?:\(\w+\))?{ARGUMENT}|\\multicolumn{ARGUMENT}{ARGUMENT}|\\[,;:! ()]"
    r"|\\(?:border|p)?matrix\{"
)
LOOKS = re.compile(  # These go, and what they apply to stays.
    r"\\(?:hline|toprule|midrule|bottomrule|addlinespace|q?quad|text(?:bf|it|rm|sf|tt|sc)?|emph|mbox"
    r"|math(?:bf|it|rm|sf|tt)|bm|boldsymbol|boxed|fbox|underline|num|bf|it|rm|bfseries|small)(?![a-zA-Z])"
)
SPANS_COLUMNS = re.compile(r"\\multicolumn\{(?!1\})")
GAP = "\0"  # Stands where something was removed. No text that is read can hold it.

# In a formula, only brackets and spacing may stand between the matrix and the formula's two ends.
BRACKETS = re.compile(
    r"(?:\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])\.?|\\[lr][vV]ert\b"
    r"|\\(?:displaystyle|centering|noindent|tiny|small|[lL]arge|[a-z]{1,9}size)\b"
    r"|\\[,;:! {}|]|[\s~(){}\[\]|])*+"
)
PROSE = r"(?<![\\a-zA-Z])[a-zA-Z]{2,}+"
FORMULA_START = re.compile(
    rf"[=$&]|(?<!\\):|\\[\[(]|\\(?:begin|label){ARGUMENT}|\\q?quad|\n\s*\n"
    rf"|\\(?:renewcommand|setlength){ARGUMENT}{ARGUMENT}|{PROSE}(?:[^\n]*+\n)?"
)
# Such as "D^T =", after which the matrix on show is not D itself.
IS_A_TRANSPOSE = re.compile(
    r"(?P<name>\^\{?(?:\\math[a-z]{2}\{?)?(?:T|t|\\top|\\intercal)\}*) *&?=[^=]*$"
)
FORMULA_END = re.compile(
    rf"$|[$,.;=&`]|\\[\])\\]|(?:A )?{PROSE}"
    r"|\\(?:end|label|tag|eqno|nonumber|notag|q?quad|text|mathrm|caption|in)\b"
    rf"|_{ARGUMENT}(?!\s*\^)"  # Its size.
)


def read_latex(text: str) -> Iterator[Row]:
    """The rows of the one table in the text, each with the number of the line on which it starts."""
    text = re.sub(r"(?<!\\)%.*", "", text)
    begin = BEGIN.search(text)
    start = begin.end() if begin else 0
    end = END.search(text, start)
    if begin and end:
        if BEGIN.search(text, end.end()):
            raise InputError("This LaTeX holds several tables. Keep only the one that you mean.")
        if not begin["in_text"]:
            _check_formula(text, begin.start(), end.end())

    line = text.count("\n", 0, start) + 1
    for row in ROW_END.split(text[start : end.start() if end else None]):
        blank_lines = row.count("\n", 0, len(row) - len(row.lstrip()))
        yield line + blank_lines, [_cell(cell) for cell in re.split(r"(?<!\\)&", row)]
        line += row.count("\n")


def _cell(written: str) -> str:
    """The text that LaTeX would show for a cell.

    A cell with an unknown command keeps that command, and so does a number that spans columns.
    Neither then passes for a cost, and the error can quote what was written.
    """
    text = LOOKS.sub(GAP, UNSEEN.sub(GAP, written))
    text = re.sub(r"\\([a-zA-Z]+)", lambda command: SYMBOLS.get(command[1], command[0]), text)
    if re.search(r"\\[a-zA-Z]", text):  # Its braces stay too, so that an error can quote it.
        return text.replace(GAP, "").strip().strip("$")
    text = re.sub(r"(?<!\\)[${}~]", GAP, text)
    # Two numbers must not close up into one. With a space, they are a number only as 1 800 is.
    text = re.sub(rf"(?<=\d){GAP}++(?=\d)", " ", text).replace(GAP, "")
    text = re.sub(r"\\(.)", r"\1", text).strip()
    return written.strip() if is_number(text) and SPANS_COLUMNS.search(written) else text


def _check_formula(text: str, start: int, end: int) -> None:
    """Refuse a factor before the matrix that stands between these positions, or a power after it."""
    before = FORMULA_START.split(text[max(0, start - 300) : start])[-1]
    if not BRACKETS.fullmatch(before):
        raise _beside(text, start, before.strip()[-30:])
    if transposed := IS_A_TRANSPOSE.search(text, max(0, start - 60), start):
        raise _beside(text, start, transposed["name"])
    brackets = BRACKETS.match(text, end)
    assert brackets is not None  # It may match nothing at all.
    after = text[brackets.end() : brackets.end() + 30]
    starts_a_paragraph = re.search(r"\n[^\S\n]*+\n", brackets[0])
    if not (FORMULA_END.match(after) or starts_a_paragraph):
        raise _beside(text, brackets.end(), after.partition("\n")[0])


def _beside(text: str, position: int, what: str) -> InputError:
    line = text.count("\n", 0, position) + 1
    return InputError(
        f"Row {line}: {what!r} stands beside the matrix, and could transpose or scale it. Paste "
        "the finished numbers."
    )
