"""A matrix pasted from Python, NumPy, MATLAB, C, Java or R. It is only ever read as text.

The grammar is small, and docs/files.md states it. A matrix is one bracketed row after another, or
MATLAB's rows in one pair of brackets, or R's `matrix`. Round it may stand an assignment, and calls
that only make an array. Anything else in the statement could change the numbers, and is refused.
"""

import re
from typing import NamedTuple

from tspkit.core.errors import InputError
from tspkit.files.doubts import doubt
from tspkit.files.formats.latex import read_latex
from tspkit.files.formats.literals import INFINITY, cells_of
from tspkit.files.formats.r import printed_by_r, r_matrix
from tspkit.files.grid import Grid, Row, make_grid
from tspkit.files.limits import check_cities
from tspkit.files.numerals import is_cost

# A line that starts with a bracket, an assignment of something bracketed, or a call on a list.
OPENING = re.compile(
    r"^[^\S\n]*+[\[{(]|(=|<-)[\w.!\[\] \t\n]{0,40}[\[{(]|\w\(\s{0,20}[\[c]|\{\{", re.MULTILINE
)
# After a call, "// 2" and "% 7" are arithmetic. Anywhere else they start a comment.
COMMENT = re.compile(
    r"/\*[^*]{0,2000}\*/|(?<!\))(?<!\) )(?://|%).*|(?://|%)(?! ?[\d.]+\s*$).*|#.*|(?<=\]) -- [a-zA-Z].*",
    re.MULTILINE,
)
ARRAY_TYPE = re.compile(
    r"\bnew(?: \w{1,20})? ?(?:\[[\w, ]{0,12}\] ?){1,2}"  # Java and C#, and then Go.
    r"|(?:\[\w{0,9}\]){1,2}(?:int|float)\d{0,2}(?=\{)"
    r"|\b(?:Int|Float)\d{0,2}(?=\[)|\bvec!| as const\b"  # Julia, Rust and TypeScript.
)
# C++ may leave out the equals sign, as in "vector<vector<int>> d{" or "int d[3][3] {".
BRACE_INITIALISER = re.compile(r"(>> ?\w{1,40}|\w(?:\[\w{0,9}\]){2}) ?(?=\{)")
NUMPY_SCALAR = re.compile(r"\bnp\.(?:float|u?int)\d\d?\(([^()]{1,40})\)")
INNERMOST = re.compile(r"[\[{(]([^\[\]{}()]*+)[\]})]")

MAKERS = (  # The calls that make an array of what they are given, and change nothing.
    r"(?:\w{1,20}\.){0,2}(?:array|asarray|matrix|mat|asmatrix|tensor|constant|dataframe|list|tuple"
    r"|of|aslist|\w{0,10}(?:array|list)of|vector<[\w<>: ]{1,30}>|rbind|cbind|c)"
)
BETWEEN_ROWS = re.compile(rf"[\s,;]*+(?:{MAKERS}\(?)?", re.IGNORECASE)
BEFORE = re.compile(rf"(?:{MAKERS}|[\s\[{{(]|data ?=)*+", re.IGNORECASE)
AFTER = re.compile(
    r"(?:[ \t,;]|\s*+[\]})]|\.(?:to_numpy|tolist|copy)\(\)|\.astype\((?:np\.)?float\d*\)"
    r"|\s*+(?:dtype ?= ?)?['\"]?(?:\w+\.)?(?:float|u?int|double|object)\d*['\"]?(?=\s*[,)])"
    r"|\s*+(?P<names>index|columns) ?= ?(?:list\([^()]*\)|\[[^\]]*\]|\w+)"
    r"|\w{1,40} ?= ?(?:\w{1,40}|'[^']{0,40}')(?=[,)\n]|$))*+"  # Such as n=3, beside the matrix.
)
# A matrix may be pasted as the argument of one's own function, as in "print(tsp([[...]], 0))".
OWN_CALLS = re.compile(r"\s*((?:\w{1,40}\(\s*)+)")
OTHER_ARGUMENTS = re.compile(r"[\w, ]{0,80}\)+")
ARITHMETIC = re.compile(  # Functions that are known to make other numbers of it.
    r"\b(t|c?transpose|aperm|zip|reversed?|sort(ed)?|flip\w*|rot90|reshape|tri[ul]|inv|sqrt|log\w*"
    r"|exp|abs|round|floor|ceil(ing)?|max|min|sum|map|apply|scale|diag)\(",
    re.IGNORECASE,
)
# What stands before the expression: a name and its equals sign, "return", or a key and its colon.
TARGET = re.compile(
    r"(?P<name>[\w.$]{1,40}(?:\[[^\[\]\n]{0,40}\]){0,2})?"
    r"[ \t]{0,40}(?:(?<![-+*/=])=|<-|:=?|\breturn\b)"
)


class Group(NamedTuple):
    """The text inside one pair of brackets, and where the brackets stand."""

    inside: str
    start: int
    end: int


def read_code(lines: list[str]) -> Grid | None:
    """None if the text is no code, or its numbers mostly lie outside any brackets."""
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
    only_numbers = all(is_cost(cell) for _, cells in rows[:2] for cell in cells)
    return make_grid(rows, ",", "code", bare=only_numbers)


def _check_whole_numbers(after: str, rows: list[Row]) -> None:
    """An array of integers would cut off the decimals that are written."""
    as_integers = re.match(r"[\s\]),]*(dtype ?= ?)?['\"]?(\w+\.)?u?int\d*['\"]?\s*[,)]", after)
    if as_integers:
        for line, cells in rows:
            if any(re.search(r"\.\d*[1-9]", cell) for cell in cells):
                raise _unknown(line, "the array is made of integers, which would cut off decimals")


def _simplified(text: str) -> str:
    """Without comments and types, and with one spelling of infinity. Every line keeps its number."""
    text = COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    text = INFINITY.sub("inf", text).replace("np.nan", "nan")
    text = ARRAY_TYPE.sub("", NUMPY_SCALAR.sub(r"\1", text))
    text = BRACE_INITIALISER.sub(r"\1 = ", text)
    if re.search(r"\d,? +\.\.\.,? +-?\d", text[:9000]):
        raise InputError("NumPy has left numbers out, at the '...'. Use numpy.save, or .tolist().")
    return text


def _the_table(text: str) -> list[Group] | None:
    """Of the runs of bracketed groups that follow one another, the one with most cells."""
    runs: list[list[Group]] = []
    for found in INNERMOST.finditer(text):
        if not (runs and BETWEEN_ROWS.fullmatch(text, runs[-1][-1].end, found.start())):
            runs.append([])
        runs[-1].append(Group(found[1], found.start(), found.end()))
        check_cities(len(runs[-1]))
    sizes = [sum(len(cells_of(group.inside[:9000])) for group in run) for run in runs]
    largest = max(sizes, default=0)
    if largest < 4:
        return None
    table = runs[sizes.index(largest)]

    as_large = [run for run, size in zip(runs, sizes, strict=True) if 2 * size > largest]
    if _has_rows(table) and sum(1 for run in as_large if _has_rows(run)) > 1:
        raise InputError("This code holds several tables. Keep only the one that you mean.")
    start, end = table[0].start, table[-1].end
    digits_inside = _digits(text[start:end][:100_000])
    digits_outside = _digits(text[:start][:50_000]) + _digits(text[end:][:50_000])
    surely_code = len(table) > 1 and OPENING.search(text[: start + 1])
    return table if surely_code or digits_inside >= digits_outside else None


def _has_rows(run: list[Group]) -> bool:
    return len(run) > 1 or ";" in run[0].inside


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _rows(text: str, table: list[Group]) -> list[Row]:
    start, end = table[0].start, table[-1].end
    line = _line_at(text, start)
    call = re.search(r"\bmatrix\((?=[^()]{0,200}\bc ?$)", text[max(0, start - 220) : start])
    if call and len(table) == 1:
        start = max(0, start - 220) + call.start()
        rows, end = r_matrix(text, start, cells_of(table[0].inside), line)
        _check_surroundings(text, start, end)
        return rows

    makers = _check_surroundings(text, start, end)
    if len(table) == 1:
        return _matlab_rows(table[0].inside, line)
    rows = []
    previous = start
    for group in table:
        line += text.count("\n", previous, group.start)
        previous = group.start
        rows.append((line, cells_of(group.inside)))
    return _transposed(rows) if "cbind" in makers else rows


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


def _check_surroundings(text: str, start: int, end: int) -> str:
    """Refuse whatever might change the matrix that stands between these positions.

    Returns the calls and brackets that lead up to it.
    """
    name, before = _lead_up(text[max(0, start - 400) : start])
    in_own_call = _check_before(before, _line_at(text, start))

    after = AFTER.match(text, end)
    assert after is not None
    rest_of_line = text[after.end() : after.end() + 200].partition("\n")[0].strip()
    statement_has_ended = ";" in after[0] and rest_of_line[:1].isalpha()
    only_arguments = in_own_call and OTHER_ARGUMENTS.fullmatch(rest_of_line)
    if rest_of_line and not (statement_has_ended or only_arguments):
        raise _unknown(_line_at(text, after.end()), f"{rest_of_line[:30]!r} comes after the matrix")
    if onward := re.compile(r"\s{1,200}([-+*/.@][^\n]{0,30})").match(text, after.end()):
        raise _unknown(_line_at(text, onward.start(1)), f"{onward[1]!r} comes after the matrix")
    if after["names"]:
        doubt(
            "The names in index= and columns= were passed over. Load the frame itself to keep them."
        )

    if name:
        subscripts = r"(?:[\[(][^\n=]{0,60}[\])])?"
        becomes = r" ?(?:[-+*/]{0,2}=|<-)(?!=)"
        assigned = rf"(?:^|;)[ \t]*+({re.escape(name)}{subscripts}{becomes}[^\n]{{0,30}})"
        if later := re.compile(assigned, re.MULTILINE).search(text, end):
            raise _unknown(
                _line_at(text, later.start(1)), f"{later[1]!r} changes the matrix after it"
            )
    return before


def _check_before(before: str, line: int) -> bool:
    """Refuse what may not lead up to a matrix. Returns whether it is handed to an unknown function."""
    if BEFORE.fullmatch(before):
        return False
    calls = OWN_CALLS.match(before)
    if not calls or ARITHMETIC.search(before) or not BEFORE.fullmatch(before, calls.end()):
        raise _unknown(line, f"{before.strip()[:30]!r} stands before the matrix")
    doubt(f"Row {line}: the call {calls[1].strip()[:30]!r} was passed over, as code is never run.")
    return True


def _lead_up(text: str) -> tuple[str | None, str]:
    """From the text before a matrix: the name that it is given, and the start of its expression."""
    *earlier, expression = text.split("\n")
    while earlier and (not earlier[-1].strip() or earlier[-1].rstrip()[-1] in "[{(=,*+-/"):
        expression = f"{earlier.pop()}\n{expression}"
    # An equals sign inside a call only names an argument, so the search ends at the first call.
    outside_calls = expression.partition("(")[0]
    targets = list(TARGET.finditer(outside_calls)) or list(TARGET.finditer(expression))
    if not targets:
        return None, expression
    return targets[-1]["name"], expression[targets[-1].end() :]


def _unknown(line: int, what: str) -> InputError:
    return InputError(
        f"Row {line}: {what}. Code is never run, so a transposed or scaled matrix cannot be worked "
        "out. Paste the finished numbers, or remove that part and give transpose=True if need be."
    )
