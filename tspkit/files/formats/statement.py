"""The code round a pasted matrix, and whether it leaves the numbers as they are written.

An assignment may lead up to the matrix, and so may calls that only make an array. Anything else in
the same statement is refused. Later statements are searched for the name that the matrix was given.
"""

import re

from tspkit.core.errors import InputError
from tspkit.files.doubts import doubt

MAKERS = (  # The calls that make an array of what they are given, and change nothing.
    r"(?:\w{1,20}\.){0,2}(?:array|asarray|matrix|mat|asmatrix|tensor|constant|dataframe|list|tuple"
    r"|of|aslist|\w{0,10}(?:array|list)of|vector<[\w<>: ]{1,30}>|rbind|cbind|c)"
)
BEFORE = re.compile(rf"(?:{MAKERS}|[\s\[{{(]|data ?=)*+", re.IGNORECASE)
AFTER = re.compile(
    r"""(?:
        [ \t,;] | \s*+[\]})]                                  # Closing brackets.
      | \.(?:to_numpy|tolist|copy)\(\) | \.astype\((?:np\.)?float\d*\)
      | \s*+(?:dtype[ ]?=[ ]?)?['"]?(?:\w+\.)?(?:float|u?int|double|long|object)\d*['"]?(?=\s*[,)])
      | \s*+(?P<names>index|columns)[ ]?=[ ]?(?:list\([^()]*\)|\[[^\]]*\]|\w+)
      | (?!dtype)\w{1,40}[ ]?=[ ]?(?:\w{1,40}|'[^']{0,40}')(?=[,)\n]|$)    # Such as n=3.
    )*+""",
    re.VERBOSE,
)
CARRIED_ON = re.compile(r"\s{1,200}([-+*/.@][^\n]{0,30})")  # An operator that starts the next line.
# A matrix may be pasted as the argument of one's own function, as in "print(tsp([[...]], 0))".
OWN_CALLS = re.compile(r"\s*((?:\w{1,40}\(\s*)+)")
OTHER_ARGUMENTS = re.compile(r"[\w, ]{0,80}\)+")
ARITHMETIC = re.compile(  # Functions that are known to make other numbers of it.
    r"\b(t|c?transpose|aperm|permutedims|hcat|horzcat|zip|reversed?|sort(ed)?|flip\w*|rot90|reshape"
    r"|tri[ul]|inv|sqrt|log\w*|exp|abs|round|floor|ceil(ing)?|max|min|sum|map|apply|scale|diag)\(",
    re.IGNORECASE,
)
# What stands before the expression: a name and its equals sign, "return", or a key and its colon.
TARGET = re.compile(
    r"""(?:
        (?P<name>[\w.$]{1,40}(?:\[['"][^\[\]\n]{0,40}\])?)    # Such as d or data["costs"].
        (?:\[[\w, ]{0,40}\]){0,2}                             # C's sizes.
        (?::[ ]?[\w.\[\], ]{1,60}(?==))?                      # A type annotation.
    )?
    [ \t]{0,40}(?:(?<![-+*/=])=|<-|:=?|\breturn\b)""",
    re.VERBOSE,
)

# These are matched just after a later mention of the matrix's name.
BECOMES = r" *(?:(?:[-+*/%@^]{0,2}=|<<?-)(?!=)|\+\+|--)"
IS_ASSIGNED = re.compile(BECOMES)
PART_IS_ASSIGNED = re.compile(
    r"(?:[\[(](?:[^\[\]()\n]|[\[(][^\[\]()\n]*+[\])])*+[\])]){1,2}" + BECOMES
)
IS_MADE_A_NUMBER = re.compile(r" *(?:=|<-) *[\d.]+ *;? *$")
IS_ONLY_READ = re.compile(  # A subscript, or a question such as its size.
    r"[\[(]|\.(?:shape|size|[lL]ength|ndim|dtype|tolist|copy|to_numpy|sum|min|max|mean|arg|forEach)"
)
IS_WORKED_ON = re.compile(r"'| *[-+*/%@^]| *\|>|\.[\w'*^/]")
# And this is matched just before one.
WORKS_ON = re.compile(
    r"(?:[-+*/@] *|\b(?:t|c?transpose|aperm|zip|flip\w*|tri[ul]|fill_diagonal)\(\*?)$"
)


def check_statement(text: str, start: int, end: int) -> str:
    """Refuse whatever might change the matrix that stands between these positions.

    Returns the calls and brackets that lead up to it.
    """
    name, before = _lead_up(text[max(0, start - 400) : start])
    in_own_call = _check_before(before, line_at(text, start))
    _check_after(text, end, in_own_call=in_own_call)
    if name:
        _check_later_uses(text, end, name)
    return before


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def not_run(line: int, what: str) -> InputError:
    return InputError(
        f"Row {line}: {what}. Code is never run, so a transposed or scaled matrix cannot be worked "
        "out. Paste the finished numbers, or remove that part and give transpose=True if need be."
    )


def _lead_up(text: str) -> tuple[str | None, str]:
    """From the text before a matrix: the name that it is given, and the start of its expression."""
    *earlier, expression = re.sub(r"(?:\\|\.\.\.) *\n", " ", text).split("\n")
    # The statement began on an earlier line if that line ends in an opening bracket or an operator.
    while earlier and (not earlier[-1].strip() or earlier[-1].rstrip()[-1] in "[{(=,*+-/"):
        expression = f"{earlier.pop()}\n{expression}"
    # An equals sign inside a call only names an argument, so the search ends at the first call.
    outside_calls = expression.partition("(")[0]
    targets = list(TARGET.finditer(outside_calls))
    if not targets and not (ARITHMETIC.search(expression) or re.search("[-+*/@]", outside_calls)):
        targets = list(TARGET.finditer(expression))  # Such as solve(costs=[[...]]).
    if not targets:
        return None, expression
    return targets[-1]["name"], expression[targets[-1].end() :]


def _check_before(before: str, line: int) -> bool:
    """Refuse what may not lead up to a matrix. Returns whether it is handed to an unknown function."""
    if BEFORE.fullmatch(before):
        return False
    calls = OWN_CALLS.match(before)
    if not calls or ARITHMETIC.search(before) or not BEFORE.fullmatch(before, calls.end()):
        raise not_run(line, f"{before.strip()[:30]!r} stands before the matrix")
    doubt(f"Row {line}: the call {calls[1].strip()[:30]!r} was passed over, as code is never run.")
    return True


def _check_after(text: str, end: int, *, in_own_call: bool) -> None:
    """Refuse code after the matrix's `end`, such as ".T" or "* 2", that might change the numbers.

    `in_own_call` says that the matrix is an argument of the reader's own function, so that further
    arguments may follow it.
    """
    after = AFTER.match(text, end)
    assert after is not None  # It may match nothing at all.
    rest_of_line = text[after.end() : after.end() + 200].partition("\n")[0].strip()
    statement_has_ended = ";" in after[0] and rest_of_line[:1].isalpha()
    only_arguments = in_own_call and OTHER_ARGUMENTS.fullmatch(rest_of_line)
    if rest_of_line and not (statement_has_ended or only_arguments):
        raise not_run(line_at(text, after.end()), f"{rest_of_line[:30]!r} comes after the matrix")
    if onward := CARRIED_ON.match(text, after.end()):
        raise not_run(line_at(text, onward.start(1)), f"{onward[1]!r} comes after the matrix")
    if after["names"]:
        doubt(
            "The names in index= and columns= were passed over. Load the frame itself to keep them."
        )


def _check_later_uses(text: str, end: int, name: str) -> None:
    """Refuse an assignment to the matrix, and warn if another matrix is worked out from it.

    Reading one cell of it, or handing it to a function, is what any program does with its data.
    """
    worked_on = None
    for use in re.compile(rf"(?<![\w.$'\"]){re.escape(name)}(?![\w\"])").finditer(text, end):
        left = text[max(end, use.start() - 60) : use.start()].rpartition("\n")[2]
        right = text[use.end() : use.end() + 100].partition("\n")[0]
        if IS_MADE_A_NUMBER.match(right):
            break  # From here on the name means something else, such as a running total.
        in_a_call = left.count("(") > left.count(")") or left.rstrip().endswith(",")
        if PART_IS_ASSIGNED.match(right) or (IS_ASSIGNED.match(right) and not in_a_call):
            what = f"{(name + right)[:40]!r} changes the matrix after it"
            raise not_run(line_at(text, use.start()), what)
        is_changed = IS_WORKED_ON.match(right) or WORKS_ON.search(left.replace("<-", "="))
        if is_changed and not IS_ONLY_READ.match(right) and not worked_on:
            worked_on = f"Row {line_at(text, use.start())}: {(left + name + right).strip()[:40]!r}"
    if worked_on:
        doubt(
            f"{worked_on} comes after the matrix, and may transpose or change it. Code is never run, "
            "so the numbers were read as they are written."
        )
