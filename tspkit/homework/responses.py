"""The table that a form exports: which column is which question, and which row is which student's."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tspkit.core.errors import InputError
from tspkit.core.text import listing
from tspkit.files.grid import Grid
from tspkit.files.records import read_records
from tspkit.homework.homework_set import HomeworkSet
from tspkit.homework.students import (
    TITLE_ROWS,
    Student,
    columns_in,
    id_key,
    name_key,
    runs_past,
    student_in,
    words_of,
)

LABEL = re.compile(r"(?:^|\b(?:q|question|problem) ?|\d+ )0?(\d{1,2}) ?([a-h])\b")
IN_ORDER = re.compile(r"(?:response|answer) (\d+)")  # As Moodle and Blackboard head them.
# A quiz adds such columns beside each answer.
NOT_THE_ANSWER = re.compile(r"(points|feedback)\b.*|.*\b(score|feedback)")


class Response(NamedTuple):
    row: int
    student: Student  # As they gave themselves.
    answers: list[str | None]  # For each question. None if the row ends before its column.


class Matter(NamedTuple):
    """Something for the lecturer to look at."""

    what: str
    sheet: int | None
    row: int | None
    words: str


def read_responses(
    path: Path, homework: HomeworkSet, **options: str | None
) -> tuple[dict[int, Response], list[Matter]]:
    """The response to mark for each sheet that has one, by the sheet's number, and what was amiss."""
    grid = read_records(path, **options)
    labels = [label for label, _ in homework.questions()]
    heading_row, question_columns = _question_columns(grid, labels, path)
    student_columns = _student_columns(grid, heading_row, question_columns)
    register = Register(homework)
    register.check_columns(student_columns, path)

    by_sheet: dict[int, list[Response]] = defaultdict(list)
    matters = []
    for i in range(heading_row + 1, len(grid)):
        cells = grid.cells[i].tolist()
        answers = [None if grid.absent[i, j] else cells[j] for j in question_columns]
        if not any(answers):  # It is a row of the blank table, which nobody has filled in.
            continue
        if runs_past(grid, i, heading_row):  # Any of its answers may be in the wrong column.
            answers = [None for _ in answers]
        response = Response(int(grid.rows[i]), student_in(cells, student_columns), answers)

        typed_sheet = cells[student_columns["sheet"]] if "sheet" in student_columns else ""
        sheet, doubt = register.sheet_of(response.student, typed_sheet)
        if doubt:
            what = "doubtful student" if sheet else "unknown student"
            matters.append(Matter(what, sheet, response.row, doubt))
        if sheet:
            by_sheet[sheet].append(response)

    latest = {sheet: responses[-1] for sheet, responses in by_sheet.items()}
    return latest, matters + _second_submissions(by_sheet)


def _student_columns(grid: Grid, heading_row: int, question_columns: list[int]) -> dict[str, int]:
    """Find the columns that say whose a row is, by what they hold: "name", "id" and so on."""
    headings = [
        "" if j in question_columns else heading for j, heading in enumerate(grid.row(heading_row))
    ]
    columns = columns_in(headings)
    # A form numbers its own responses under the bare heading "ID". So we take such a column for the
    # students' IDs only if no other column says who they are.
    has_a_bare_id = "id" in columns and words_of(headings[columns["id"]]) == "id"
    if has_a_bare_id and len(columns) > 1:
        del columns["id"]
    return columns


def _second_submissions(by_sheet: dict[int, list[Response]]) -> list[Matter]:
    """Report each sheet that has more than one response."""
    matters = []
    for sheet, responses in sorted(by_sheet.items()):
        if len(responses) > 1:
            rows = [response.row for response in responses]
            words = f"Rows {listing(rows)} are for the same sheet. Only row {rows[-1]} was marked."
            matters.append(Matter("second submission", sheet, rows[-1], words))
    return matters


def _question_columns(grid: Grid, labels: list[str], path: Path) -> tuple[int, list[int]]:
    """The position of the row of headings, and of each question's column."""
    rows = range(min(len(grid), TITLE_ROWS))
    found = [_labelled_columns(grid.row(i), labels) for i in rows]
    top = max(rows, key=lambda i: len(found[i]))
    missing = [label for label in labels if label not in found[top]]
    if missing:
        raise InputError(
            f"{path} has no column for {listing(missing[:12])}. Start each question's heading with its "
            "label, as in responses-blank.csv."
        )
    for label, columns in found[top].items():
        if len(columns) > 1:
            numbers = listing(grid.columns[j] for j in columns)
            raise InputError(f"{path}: Columns {numbers} are all headed {label}. Keep only one.")
    return top, [found[top][label][0] for label in labels]


def _labelled_columns(headings: list[str], labels: list[str]) -> dict[str, list[int]]:
    """Find the columns whose headings have each question's label, such as "2b".

    If no heading has a label, "Response 1", "Response 2" and so on will do, provided that there is
    just one for each question.
    """
    by_label: dict[str, list[int]] = defaultdict(list)
    by_number = {}
    for j, heading in enumerate(map(words_of, headings)):
        if labelled := LABEL.search(heading):
            problem, part = labelled.groups()
            label = problem + part
            if label in labels and not NOT_THE_ANSWER.fullmatch(heading):
                by_label[label].append(j)
        if numbered := IN_ORDER.fullmatch(heading):
            by_number[int(numbered[1])] = j
    if not by_label and sorted(by_number) == list(range(1, len(labels) + 1)):
        return {label: [by_number[k]] for k, label in enumerate(labels, start=1)}
    return dict(by_label)


class Register:
    """The sheets that each clue may point to: a sheet's number, an ID, an email address or a name."""

    def __init__(self, homework: HomeworkSet) -> None:
        self.sheets: dict[str, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
        for sheet in homework.sheets:
            for what, key in _clues(sheet.student, str(sheet.number)).items():
                self.sheets[what][key].add(sheet.number)

    def check_columns(self, columns: dict[str, int], path: Path) -> None:
        offered = {"name" if what.endswith("name") else what for what in columns}
        if offered.isdisjoint(self.sheets):
            headings = {"sheet": "Sheet", "id": "Student ID", "email": "Email", "name": "Name"}
            wanted = " or ".join(headings[what] for what in self.sheets)
            raise InputError(
                f"{path} does not say whose each row is. It needs a column headed {wanted}."
            )

    def sheet_of(self, student: Student, sheet: str) -> tuple[int | None, str]:
        """Find the one sheet on which all the known clues agree, and say what is in doubt.

        `sheet` is what the student typed as their sheet's number. A clue is known if some sheet has
        it. If no one sheet fits, the number is None.
        """
        as_typed = {"sheet": sheet, "id": student.id, "email": student.email, "name": student.name}

        def quoted(kinds: Iterable[str]) -> str:
            return listing(
                f"the {kind.replace('id', 'ID')} “{as_typed[kind][:60]}”" for kind in kinds
            )

        known: dict[str, set[int]] = {}  # The sheets that each kind of clue points to.
        unknown = []
        for kind, key in _clues(student, sheet).items():
            if kind not in self.sheets:  # The roster had no such column, so we cannot check it.
                continue
            if key in self.sheets[kind]:
                known[kind] = self.sheets[kind][key]
            else:
                unknown.append(kind)

        not_marked = "This row was not marked"
        if not known:
            return None, f"{not_marked}. No sheet has {quoted(unknown) or 'a blank name'}."
        candidates = set.intersection(*known.values())
        if not candidates:
            return None, f"{not_marked}, as {quoted(known)} belong to different sheets."
        if len(candidates) > 1:
            return None, f"{not_marked}, as it fits sheets {listing(sorted(candidates))}."

        [number] = candidates
        is_sure = "id" in known or "email" in known  # Then a nickname does not matter.
        if unknown and (not is_sure or "sheet" in unknown):
            return number, f"It was marked by {quoted(known)}, but no sheet has {quoted(unknown)}."
        return number, ""


def _clues(student: Student, sheet: str) -> dict[str, str]:
    """Write each clue that is not blank in a standard form, so that "Sheet 07" matches "7"."""
    clues = {
        "sheet": re.sub(r"^(sheet|no|#|\W)*0*", "", sheet.casefold()),
        "id": id_key(student.id),
        "email": student.email.casefold(),
        "name": name_key(student.name),
    }
    return {what: key for what, key in clues.items() if key}
