"""Who is who: a class list, and the columns that say whose a response is."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from tspkit.core.errors import InputError
from tspkit.files.grid import Grid
from tspkit.files.records import read_records
from tspkit.homework.brief import MOST_STUDENTS

TITLE_ROWS = 20  # That may stand above the headings.
# By what a column holds, the headings that forms and learning platforms give it, likeliest first.
HEADINGS = {
    "sheet": [r"(your )?(work)?sheet( number| no)?", r"variant", r".*\bsheet (number|no)\b.*"],
    "id": [
        r"(your )?(student|candidate|matriculation|sis user) ?(id|number|no)( number)?|id number|sis id",
        r"org ?defined ?id|user ?name|user ?id|sis login id",
        r"id",
    ],
    "email": [r"(your |student )?e ?mail( address)?"],
    "first name": [r"(first|given|fore) ?names?"],
    "last name": [r"(last|family|sur) ?name"],
    "name": [r"(what is )?(your |student |student s )?(full )?name\d?", r"students?"],
}


@dataclass(frozen=True)
class Student:
    name: str = ""
    id: str = ""
    email: str = ""


def words_of(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", heading.casefold()))


def columns_in(headings: list[str]) -> dict[str, int]:
    """The position of the column for each of HEADINGS that there is."""
    columns = {}
    for what, patterns in HEADINGS.items():
        fitting = [
            j
            for each in patterns
            for j, text in enumerate(headings)
            if re.fullmatch(each, words_of(text))
        ]
        if fitting:
            columns[what] = fitting[0]
    return columns


def student_in(cells: list[str], columns: dict[str, int]) -> Student:
    def cell(what: str) -> str:
        return " ".join(cells[columns[what]].split()) if what in columns else ""

    name = f"{cell('first name')} {cell('last name')}".strip()
    if "first name" not in columns or "last name" not in columns:
        name = cell("name") or name
    return Student(name, cell("id"), cell("email"))


def runs_past(grid: Grid, row: int, headings: int) -> bool:
    """Whether a line of text has cells past its headings' end, as when a stray comma moves them along.

    `row` and `headings` are the positions of the two lines. In a spreadsheet no row ends early, so a
    note in a column with no heading does not count.
    """
    past_the_headings = grid.absent[headings]
    extra_cells = grid.cells[row][past_the_headings]
    return bool((extra_cells != "").any())


def name_key(name: str) -> str:
    """What two ways to write a name share: "Ōta, Ann" and "ann ota"."""
    letters = unicodedata.normalize("NFKD", name)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(sorted(words_of(plain.replace("'", "").replace("’", "")).split()))


def id_key(text: str) -> str:
    """A spreadsheet drops the zeros at the start of a number."""
    return text.casefold().lstrip("'").lstrip("0")


def read_roster(path: Path, **options: str | None) -> list[Student]:
    """The students in the order of the file, which is the order of their sheets."""
    grid = read_records(path, **options)
    first_row, columns = _headings(grid, path)
    students: dict[int, Student] = {}  # By row.
    for i in range(first_row, len(grid)):
        student = student_in(grid.cells[i].tolist(), columns)
        if student.name == "Points Possible":  # Canvas puts such a row under its headings.
            continue
        if not words_of(student.name):
            raise InputError(f"{path}: Row {grid.rows[i]} has no name.")
        if runs_past(grid, i, first_row - 1):
            raise InputError(
                f"{path}: Row {grid.rows[i]} has more cells than the headings. Put a name that has a "
                "comma inside quotation marks."
            )
        students[int(grid.rows[i])] = student
    if not 1 <= len(students) <= MOST_STUDENTS:
        raise InputError(
            f"{path} has {len(students):,} students, and a class has 1 to {MOST_STUDENTS}."
        )
    _refuse_repeats(students, path)
    return list(students.values())


def _headings(grid: Grid, path: Path) -> tuple[int, dict[str, int]]:
    """The position of the first student's row, and the columns."""
    for i in range(min(len(grid), TITLE_ROWS)):
        columns = columns_in(grid.row(i))
        if columns.keys() & {"name", "last name", "first name"}:
            return i + 1, columns
    raise InputError(
        f"{path} needs a row of headings. Head the students' names with Name, or with First name and "
        "Last name."
    )


def _refuse_repeats(students: dict[int, Student], path: Path) -> None:
    """Refuse a roster in which two rows have the same ID or email address.

    Two students may share a name, unless they have nothing else to tell them apart.
    """
    first_rows: dict[tuple[str, str], int] = {}  # The row in which each clue was first seen.
    for row, student in students.items():
        clues = {"ID": id_key(student.id), "email address": student.email.casefold()}
        if not any(clues.values()):
            clues = {"name, and no ID or email address to tell them apart": student.name.casefold()}
        for what, value in clues.items():
            if not value:
                continue
            if (what, value) in first_rows:
                earlier = first_rows[what, value]
                raise InputError(f"{path}: Rows {earlier} and {row} have the same {what}.")
            first_rows[what, value] = row
