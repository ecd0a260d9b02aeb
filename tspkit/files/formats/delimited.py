"""From lines of text to cells."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, permutations

from tspkit.core.errors import InputError
from tspkit.files.grid import Grid, Row, key, make_grid
from tspkit.files.limits import MAX_CITIES, check_cities
from tspkit.files.numerals import DASHES, is_cost, is_number

# "#1" may be a label and "#," a heading, so a comment needs its space.
COMMENT = re.compile(r'\s*+"?#( |#|$)')
DECORATION = re.compile(r"\s*+(```|[-=_]{5,}+\s*+$|EOF\s*+$)")
STROKES = DASHES + "=:═━"  # What a ruled line is drawn with, and what parts its columns.
JOINTS = "|+┼╪, \t;"
NAMES = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
QUOTED = re.compile(r'"[^"]*"')
WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
MOST_WORDS = 7  # In one name.

Name = tuple[str, ...]  # The keys of its words.


def split(lines: list[str], delimiter: str | None) -> Grid:
    """Cut lines of text into a grid of cells. If no `delimiter` is given, it is worked out."""
    rules = frozenset(_rules(lines))
    # Comments and ruled lines become empty, so that every other line keeps its number.
    lines = [
        "" if row in rules or COMMENT.match(line) or DECORATION.match(line) else line
        for row, line in enumerate(lines, 1)
    ]
    declared = re.fullmatch(r'"?sep=([,;|\t])"?[,;\s]*', lines[0], re.IGNORECASE) if lines else None
    if declared:  # Excel's way to name the delimiter.
        lines[0], delimiter = "", delimiter or declared[1]
    delimiter = delimiter or _delimiter(lines)
    for line in lines[:50]:  # Refuse a vast row before it is cut up.
        if delimiter != " " and line.count(delimiter) > 4 * MAX_CITIES:
            check_cities(line.count(delimiter))
    rows = _words(lines) if delimiter == " " else delimited_cells(lines, delimiter)
    grid = make_grid(rows, delimiter, f"text with {NAMES[delimiter]} between its cells")
    return replace(grid, rules=rules)


def _rules(lines: list[str]) -> Iterator[int]:
    """The numbers of the lines that rule off columns, as under a header."""
    rows_with_bars = 0  # Since the last line with none.
    for row, line in enumerate(lines, 1):
        if _is_rule(line, under_a_header=rows_with_bars == 1) and not DECORATION.match(line):
            yield row
        rows_with_bars = rows_with_bars + 1 if "|" in line else 0


def _is_rule(line: str, *, under_a_header: bool) -> bool:
    """Whether a line only rules off columns, as Markdown's ---|:--:|--- does.

    The danger is a row of forbidden arcs, which is made of dashes too. So single dashes make a rule
    only just under a header. Without bars, the strokes must also differ from each other or include
    "=".
    """
    if line.strip(STROKES + JOINTS):
        return False
    if re.search("[|+┼╪]", line):
        cells = [cell.strip() for cell in re.split("[|+┼╪]", line.strip().strip("|+"))]
        if len(cells) == 1:  # It may be the last row of a very small triangle.
            return len(cells[0]) > 3 or line.strip().endswith(("|", "+"))
        return all(len(cell) > 1 for cell in cells) or (under_a_header and all(cells))
    strokes = set(re.findall(f"[^{JOINTS}]+", line))
    are_long = all(len(each) > 1 for each in strokes)
    return are_long and (len(strokes) > 1 or "=" in line)


def _delimiter(lines: list[str]) -> str:
    """The first mark that parts most rows. A comma comes last, as it may be within a number."""
    sample = [QUOTED.sub("q", line[:5000]) for line in islice(filter(str.strip, lines), 50)]
    rows_with_digits = [line for line in sample if re.search(r"\d", line)]
    for mark in ";|\t,":
        parted = [line for line in sample if mark in line.strip(" ") and _parts(line, mark)]
        if len(parted) >= max(len(rows_with_digits) / 2, 1):
            return mark
    return " "


def _parts(line: str, mark: str) -> bool:
    """Whether a mark that is in a line is there to part its cells."""
    if mark == "\t":  # A tab may only pad the cells between commas.
        spaced_commas = re.search(r",\s|\s,", line)
        commas_between_numbers = re.search(r"\d,?\s*,|,\s+\d", line)
        return not (spaced_commas and commas_between_numbers)
    if mark == ",":  # It may be the decimal comma of numbers that are parted by spaces.
        words = line.split()
        outside_numbers = any(w.endswith(",") or ("," in w and not is_number(w)) for w in words)
        return outside_numbers or sum(map(is_cost, words)) < 2
    return True


def delimited_cells(lines: list[str], delimiter: str) -> Iterator[Row]:
    # The csv module refuses a space after a closing quotation mark, so those are removed.
    stray = re.compile(rf'"[^\S{delimiter}]+(?=[{delimiter}]|$)')
    tidy = ((stray.sub('"', line) if '"' in line else line) + "\n" for line in lines)
    reader = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True)
    row = 1
    try:
        for cells in reader:
            if reader.line_num > row:  # A quoted cell went over several lines.
                cells = [cell.replace("\n", " ") for cell in cells]
            yield row, list(map(str.strip, cells))
            row = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Row {row}: a quotation mark or a cell is broken ({error}).") from None


def _words(lines: list[str]) -> Iterator[Row]:
    """Cells between spaces, as from a PDF, where a name such as New York is two words."""
    known = _long_names(lines) | _numbered_names(lines)
    for row, line in enumerate(lines, 1):
        if '"' in line:
            words = [quoted or bare for quoted, bare in WORD.findall(line)]
        else:
            words = line.split(None, 4 * MAX_CITIES)
        if row <= 20 and (spaced := _spaced_headings(line, lines[row : row + 3])):
            words = spaced
        elif known:
            words = _joined(words, known)
        yield row, words


def _spaced_headings(line: str, under: list[str]) -> list[str]:
    """Headings of several words, such as READY TIME, if wider gaps part one for each column."""
    words, headings = line.split(), re.split(r"\s{2,}", line.strip())
    next_row = next(filter(str.strip, under), "").split()
    fits = len(words) > len(headings) == len(next_row) > 2 and all(map(is_number, next_row))
    return headings if fits and not any(map(is_number, words)) else []


def _long_names(lines: list[str]) -> set[Name]:
    """The names of several words that stand before a row's costs, as in "New York 0 12 7"."""
    names: list[Name] = []
    most_costs = 0
    lines_without_costs: list[str] = []
    for line in islice(filter(str.strip, lines), MAX_CITIES + 20):
        words = line.split(None, MOST_WORDS + 1)[: MOST_WORDS + 1]
        # This is 0 both for a line that starts with a cost and for a line that has none.
        name_length = next((k for k, word in enumerate(words) if is_cost(word)), 0)
        costs = words[name_length:]
        # Letters such as X and M count as costs, but on their own they are more likely names.
        if name_length and all(map(is_cost, costs)) and not "".join(costs).isalpha():
            names.append(tuple(map(key, words[:name_length])))
            most_costs = max(most_costs, len(costs))
        elif not name_length and len(lines_without_costs) < 20 and line.lstrip()[0].isalpha():
            lines_without_costs.append(key(line))
    if most_costs < 2 or _are_arcs(names):
        return set()  # In a list of arcs, such as "Ayr Ely 12", the two words are two cities.

    # The first or the last row of a triangle may be a name with no costs. We know it for a name
    # because it also ends the header, or comes there just before the first name that was found.
    for name, header in permutations(lines_without_costs, 2):
        if header.endswith(f" {name}") or f"{name} {' '.join(names[0])}" in header:
            names.append(tuple(name.split()))
    return {name for name in names if len(name) > 1}


def _are_arcs(names: list[Name]) -> bool:
    """Two words are two cities, and no one name, if some word comes first here and second there."""
    if any(len(name) != 2 for name in names):
        return False
    return bool({first for first, _ in names} & {second for _, second in names})


def _numbered_names(lines: list[str]) -> set[Name]:
    """The names that are a shared word and then a number or a letter, such as Job 1 and Job 2."""
    names = _numbered_across(lines) | _numbered_down(lines)
    return {name for name in names if not is_cost(name[0])}


def _numbered_across(lines: list[str]) -> set[Name]:
    """The names in the first line that repeats a word as the header "Job 1 Job 2" does."""
    for line in lines[:20]:
        repeats_a_word = re.search(r"(\b[^\W\d]{3,20}) \w+\s+\1 ", line[:99])
        if repeats_a_word:
            return set(re.findall(r"\b([^\W\d]{3,}+) (\w+)", key(line[:99_000])))
    return set()


def _numbered_down(lines: list[str]) -> set[Name]:
    """The names that start the rows, if they run like Worker 1, Worker 2 down the side."""
    rows = [line.split(None, 2) for line in islice(filter(str.strip, lines), MAX_CITIES + 20)]
    first_two_words = [
        (key(words[0]), key(words[1])) for words in rows if len(words) > 2 and words[0].isalpha()
    ]
    if not first_two_words:
        return set()
    shared_word, _ = first_two_words[-1]  # The last row is taken, as the first may be a title.
    if len(shared_word) <= 2:
        return set()
    side = [name for name in first_two_words if name[0] == shared_word]
    different: set[Name] = set(side)
    covers_nearly_every_row = len(different) >= max(2, len(rows) - 3)
    at_most_one_repeats = len(different) >= len(side) - 1
    return different if covers_nearly_every_row and at_most_one_repeats else set()


def _joined(words: list[str], names: set[Name]) -> list[str]:
    """The words as cells, with each of the known names as one."""
    cells, k = [], 0
    while k < len(words):
        size = 1
        if words[k][:1].isalpha():
            longest_first = range(MOST_WORDS, 1, -1)
            size = next((s for s in longest_first if tuple(map(key, words[k : k + s])) in names), 1)
        cells.append(" ".join(words[k : k + size]))
        k += size
    return cells
