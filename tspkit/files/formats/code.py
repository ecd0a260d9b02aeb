"""A matrix pasted from Python, NumPy, MATLAB, C, Java or R. It is only ever read as text.

The grammar is small, and docs/files.md states it. A matrix is one bracketed row after another, or
MATLAB's rows in one pair of brackets, or R's `matrix`. This file finds the matrix and its rows, and
`statement` checks the code round it.
"""

import re
from typing import NamedTuple

from tspkit.core.errors import InputError
from tspkit.files.doubts import doubt
from tspkit.files.formats.latex import read_latex
from tspkit.files.formats.literals import INFINITY, cells_of, constant
from tspkit.files.formats.r import printed_by_r, r_matrix
from tspkit.files.formats.statement import MAKERS, check_statement, line_at, not_run
from tspkit.files.grid import Grid, Row, Typed, make_grid
from tspkit.files.limits import check_cities
from tspkit.files.numerals import is_cost

# A line that starts with a bracket, an assignment of something bracketed, or a call on a list.
OPENING = re.compile(
    r"^[^\S\n]*+[\[{(]|(=|<-)[-*/\w.!\[\] \t\n]{0,40}[\[{(]|\w\(\s{0,20}[\[c]|\{\{|\.(of|asList)\(",
    re.MULTILINE,
)
# In NumPy and in R, // and % are operators, and only # starts a comment.
NUMPY_OR_R = re.compile(
    r"\b(?:np|numpy|torch)\.[a-z]{3,7}\(|(?:matrix|[rc]bind)\([^()]{0,200}\bc ?\("
)
HASH_COMMENT = re.compile("#.*")
ANY_COMMENT = re.compile(
    r"""\#.*
      | /\*(?s:.{0,2000}?)\*/
      | (?<=\])[ ]--[ ][a-zA-Z].*                       # Lua and Haskell.
      | (?<!\))(?<!\)[ ])(?://|%)(?!=[ ]?\d|[ ]?Transpose$).*
      | (?://|%)(?!=[ ]?\d|[ ]?(?:[\d.]++|Transpose)\s*+$).*    # After a call, "// 2" divides.
    """,
    re.MULTILINE | re.VERBOSE,
)
ARRAY_TYPE = re.compile(
    r"\bnew(?: \w{1,20})? ?(?:\[[\w, ]{0,12}\] ?){1,2}"  # Java and C#, and then Go.
    r"|(?:\[\w{0,9}\]){1,2}(?:int|float)\d{0,2}(?=\{)"
    r"|\b(?:Int|Float)\d{0,2}(?=\[)|\bvec!| as const\b"  # Julia, Rust and TypeScript.
)
# C++ may leave out the equals sign, as in "vector<vector<int>> d{" or "int d[3][3] {".
BRACE_INITIALISER = re.compile(r"(>> ?\w{1,40}|\w(?:\[\w{0,9}\]){2}) ?(?=\{)")
NUMPY_SCALAR = re.compile(r"\bnp\.(?:float|u?int)\d\d?\(([^()]{1,40})\)")
OCTAL = re.compile(r"(?<![\w.+-])0++[1-7][0-7]{1,20}+(?![\w.])")
INNERMOST = re.compile(r"[\[{(]([^\[\]{}()]*+)[\]})]")

BETWEEN_ROWS = re.compile(rf"[\s,;]*+(?:{MAKERS}\(?)?", re.IGNORECASE)


class Group(NamedTuple):
    """The text inside one pair of brackets, and where the brackets stand."""

    inside: str
    start: int
    end: int


def read_code(lines: list[str]) -> Grid | None:
    """The matrix in pasted code, LaTeX or a printout.

    The answer is None if the text is none of those, or if its numbers mostly lie outside any
    brackets.
    """
    opening = "\n".join(line[:500] for line in lines[:60])
    if scale := re.search(r"^ *1\.0e[-+]\d+ \* *$", opening, re.MULTILINE):
        raise InputError(f"MATLAB has rounded this, to go under {scale[0].strip()!r}. Use mat2str.")
    if "&" in opening and re.search(r"\\(\\|begin|cr\b)", opening):
        return make_grid(read_latex("\n".join(lines)), "&", "LaTeX")
    if re.search(r"\[,1\]|^ *\[1,\]", opening, re.MULTILINE):
        return make_grid(printed_by_r(lines), " ", "R's printout")
    if not OPENING.search(opening):
        return None

    text = _simplified("\n".join(lines))
    table = _the_table(text)
    if table is None:
        return None
    rows = _rows(text, table)
    _check_whole_numbers(text[table[-1].end : table[-1].end + 200], rows)
    _check_marks(text[: table[0].start], rows)
    _check_octals(text, table)
    only_numbers = all(is_cost(cell) for _, cells in rows[:2] for cell in cells)
    return make_grid(rows, ",", "code", bare=only_numbers)


def _check_whole_numbers(after: str, rows: list[Row]) -> None:
    """Refuse decimals if the code `after` the matrix, such as dtype=int, would cut them off."""
    as_integers = re.match(r"[\s\]),]*(dtype ?= ?)?['\"]?(\w+\.)?u?int\d*['\"]?\s*[,)]", after)
    if as_integers:
        for line, cells in rows:
            if any(re.search(r"\.\d*[1-9]", cell) for cell in cells):
                raise not_run(line, "the array is made of integers, which would cut off decimals")


def _check_marks(before: str, rows: list[Row]) -> None:
    """Check that an M or an x in the matrix is really meant to forbid an arc.

    The code `before` the matrix may set it to a number. If that is no more than the dearest cost,
    the matrix is refused. If it is up to twice the dearest cost, the reader is warned.
    """
    for mark in ("M", "m", "X", "x"):
        value = constant(before, mark)
        if value is None:
            continue
        lines = [line for line, cells in rows if mark in cells]
        costs = (float(cell) for _, cells in rows for cell in cells if isinstance(cell, Typed))
        dearest = max(costs, default=0)
        if lines and value <= dearest:
            raise InputError(
                f"Row {lines[0]}: {mark} would forbid an arc, but the code sets it to {value:g}. "
                "Write the number in its place."
            )
        if lines and value <= 2 * dearest:
            doubt(
                f"Row {lines[0]}: {mark} forbids an arc, although the code sets it to only {value:g}. "
                "If that is a real cost, write the number in its place."
            )


def _check_octals(text: str, table: list[Group]) -> None:
    """The languages that put rows in braces take 010 for eight."""
    for group in table:
        octal = OCTAL.search(group.inside) if text[group.start] == "{" else None
        if octal:
            doubt(
                f"Row {line_at(text, group.start)}: {octal[0]} was read in base ten, though C and "
                "Java would read it in base eight."
            )
            return


def _simplified(text: str) -> str:
    """Without comments and types, and with one spelling of infinity. Every line keeps its number."""
    comments = HASH_COMMENT if NUMPY_OR_R.search(text) else ANY_COMMENT
    text = comments.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    text = INFINITY.sub("inf", text).replace("np.nan", "nan")
    text = ARRAY_TYPE.sub("", NUMPY_SCALAR.sub(r"\1", text))
    text = BRACE_INITIALISER.sub(r"\1 = ", text)
    if re.search(r"\d,? +\.\.\.,? +-?\d", text[:9000]):
        raise InputError("NumPy has left numbers out, at the '...'. Use numpy.save, or .tolist().")
    return text


def _the_table(text: str) -> list[Group] | None:
    """Of the runs of bracketed groups that follow one another, the one with most cells."""
    runs = _runs(text)
    sizes = [sum(len(cells_of(group.inside[:9000])) for group in run) for run in runs]
    largest = max(sizes, default=0)
    if largest < 4:
        return None
    table = runs[sizes.index(largest)]

    as_large = [run for run, size in zip(runs, sizes, strict=True) if 2 * size > largest]
    if _has_rows(table) and sum(1 for run in as_large if _has_rows(run)) > 1:
        raise InputError("This code holds several tables. Keep only the one that you mean.")
    if not _is_code(text, table):
        return None
    other = next((run for run in runs if run is not table and _is_matrix(run)), None)
    if other:
        doubt(
            f"Row {line_at(text, other[0].start)} starts another table, which was passed over "
            "because it is smaller."
        )
    return table


def _runs(text: str) -> list[list[Group]]:
    """The innermost bracketed groups, with those that follow one another put together."""
    runs: list[list[Group]] = []
    for found in INNERMOST.finditer(text):
        if not (runs and BETWEEN_ROWS.fullmatch(text, runs[-1][-1].end, found.start())):
            runs.append([])
        runs[-1].append(Group(found[1], found.start(), found.end()))
        check_cities(len(runs[-1]))
    return runs


def _is_code(text: str, table: list[Group]) -> bool:
    """Plain text may have brackets too, but then most of its digits lie outside them."""
    start, end = table[0].start, table[-1].end
    if len(table) > 1 and OPENING.search(text[: start + 1]):
        return True
    digits_outside = _digits(text[:start][:50_000]) + _digits(text[end:][:50_000])
    return _digits(text[start:end][:100_000]) >= digits_outside


def _is_matrix(run: list[Group]) -> bool:
    """Whether it starts with two rows of numbers. Subscripts such as [0][1] do not."""
    rows = [cells_of(row) for group in run[:2] for row in group.inside[:9000].split(";")[:2]]
    return len(rows) > 1 and all(len(row) > 1 and all(map(is_cost, row)) for row in rows)


def _has_rows(run: list[Group]) -> bool:
    return len(run) > 1 or ";" in run[0].inside


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def _rows(text: str, table: list[Group]) -> list[Row]:
    """The rows of the matrix, once the code round it is known to leave the numbers alone."""
    start, end = table[0].start, table[-1].end
    line = line_at(text, start)

    # R writes all the numbers in one group, as in matrix(c(...), nrow = 3).
    look_from = max(0, start - 220)  # That is far enough back for the pattern's longest match.
    r_call = re.search(r"\bmatrix\((?=[^()]{0,200}\bc ?$)", text[look_from:start])
    if r_call and len(table) == 1:
        call_start = look_from + r_call.start()
        rows, call_end = r_matrix(text, call_start, cells_of(table[0].inside), line)
        check_statement(text, call_start, call_end)
        return rows

    leading_calls = check_statement(text, start, end)
    if len(table) == 1:
        return _matlab_rows(table[0].inside, line)

    rows = []
    previous = start
    for group in table:
        line += text.count("\n", previous, group.start)
        previous = group.start
        rows.append((line, cells_of(group.inside)))
    groups_are_columns = "cbind" in leading_calls  # R's cbind sets its arguments side by side.
    return _transposed(rows) if groups_are_columns else rows


def _matlab_rows(inside: str, line: int) -> list[Row]:
    """A semicolon, a bar or a line's end starts a new row, unless the line ends in three dots."""
    rows: list[Row] = []
    for k, text in enumerate(re.sub(r"\.\.\.[^\S\n]*\n", " ", inside).split("\n")):
        rows += [(line + k, cells_of(part)) for part in re.split("[;|]", text) if part.strip()]
    return rows


def _transposed(rows: list[Row]) -> list[Row]:
    line = rows[0][0]
    if len({len(cells) for _, cells in rows}) > 1:
        raise InputError(f"Row {line}: these columns are not all of one length.")
    return [(line, cells) for cells in zip(*(cells for _, cells in rows), strict=True)]
