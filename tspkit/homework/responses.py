"""The table that a form exports: which column is which question, and which row is which student's."""

import re
from collections import defaultdict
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
NOT_THE_ANSWER = re.compile(
    r"(points|feedback)\b.*|.*\b(score|feedback)"
)  # A quiz adds such columns.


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
    top, questions = _question_columns(grid, [label for label, _ in homework.questions()], path)
    columns = columns_in(
        [text if j not in questions else "" for j, text in enumerate(grid.row(top))]
    )
    if (
        columns.get("id") is not None
        and words_of(grid.cells[top, columns["id"]]) == "id"
        and len(columns) > 1
    ):
        del columns["id"]  # A form heads its own count of the responses so.
    register = Register(homework)
    register.check_columns(columns, path)

    by_sheet: dict[int, list[Response]] = defaultdict(list)
    matters = []
    for i in range(top + 1, len(grid)):
        cells = grid.cells[i].tolist()
        answers = [None if grid.absent[i, j] else cells[j] for j in questions]
        response = Response(int(grid.rows[i]), student_in(cells, columns), answers)
        if not any(answers):  # It is a row of the blank table, which nobody has filled in.
            continue
        if runs_past(grid, i, top):
            response = response._replace(answers=[None for _ in answers])
        sheet, doubt = register.sheet_of(
            response.student, cells[columns["sheet"]] if "sheet" in columns else ""
        )
        if doubt:
            matters.append(
                Matter(
                    "doubtful student" if sheet else "unknown student", sheet, response.row, doubt
                )
            )
        if sheet:
            by_sheet[sheet].append(response)

    for sheet, responses in sorted(by_sheet.items()):
        if len(responses) > 1:
            rows = [response.row for response in responses]
            words = f"Rows {listing(rows)} are for the same sheet. Only row {rows[-1]} was marked."
            matters.append(Matter("second submission", sheet, rows[-1], words))
    return {sheet: responses[-1] for sheet, responses in by_sheet.items()}, matters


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
    by_label: dict[str, list[int]] = defaultdict(list)
    in_order = {}
    for j, heading in enumerate(map(words_of, headings)):
        label = LABEL.search(heading)
        if label and label[1] + label[2] in labels and not NOT_THE_ANSWER.fullmatch(heading):
            by_label[label[1] + label[2]].append(j)
        if numbered := IN_ORDER.fullmatch(heading):
            in_order[int(numbered[1])] = j
    if not by_label and sorted(in_order) == list(range(1, len(labels) + 1)):
        return {label: [in_order[k]] for k, label in enumerate(labels, start=1)}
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
        """The one sheet on which all the known clues agree, and any doubt about it."""
        given = {"sheet": sheet, "id": student.id, "email": student.email, "name": student.name}
        clues = {what: key for what, key in _clues(student, sheet).items() if what in self.sheets}
        known = {
            what: self.sheets[what][key] for what, key in clues.items() if key in self.sheets[what]
        }

        def quoted(kinds: list[str]) -> str:
            return listing(f"the {what.replace('id', 'ID')} “{given[what][:60]}”" for what in kinds)

        if not known:
            return (
                None,
                f"This row was not marked. No sheet has {quoted(list(clues)) or 'a blank name'}.",
            )
        candidates = set.intersection(*known.values())
        if not candidates:
            return (
                None,
                f"This row was not marked, as {quoted(list(known))} belong to different sheets.",
            )
        if len(candidates) > 1:
            return (
                None,
                f"This row was not marked, as it fits sheets {listing(sorted(candidates))}.",
            )
        [number] = candidates
        unknown = [what for what in clues if what not in known]
        is_sure = "id" in known or "email" in known  # Then a nickname does not matter.
        if unknown and (not is_sure or "sheet" in unknown):
            return (
                number,
                f"It was marked by {quoted(list(known))}, but no sheet has {quoted(unknown)}.",
            )
        return number, ""


def _clues(student: Student, sheet: str) -> dict[str, str]:
    clues = {
        "sheet": re.sub(r"^(sheet|no|#|\W)*0*", "", sheet.casefold()),
        "id": id_key(student.id),
        "email": student.email.casefold(),
        "name": name_key(student.name),
    }
    return {what: key for what, key in clues.items() if key}
