"""All the files of a set of homework. What students may see has a folder of its own."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from tspkit.homework.brief import Brief
from tspkit.homework.homework_set import FOR_STUDENTS, FOR_THE_LECTURER, HomeworkSet, Sheet
from tspkit.homework.model_answers import model_answer, other_answers
from tspkit.homework.problems import problem_sets
from tspkit.homework.questions import parts_of, task_of
from tspkit.homework.sheets import STYLE, key_pages, sheet_markup
from tspkit.homework.spreadsheets import csv_of
from tspkit.homework.students import Student
from tspkit.views.document import document

Progress = Callable[[str], object]


def homework_for(brief: Brief, students: Sequence[Student], progress: Progress) -> HomeworkSet:
    sheets = []
    for number, problems in enumerate(problem_sets(brief, len(students)), start=1):
        progress(f"Finding problems for sheet {number} of {len(students)}")
        sheets.append(Sheet(number, students[number - 1], problems))
    title = f"Worksheet: {brief.method}, set {brief.seed}"
    return HomeworkSet(title, brief.method, brief.maximize, task_of(brief), parts_of(brief), sheets)


def files_of(homework: HomeworkSet, progress: Progress) -> dict[str, bytes]:
    """Each sheet and each key is one file that needs no other."""
    sheets, keys = {}, {}
    others = [f"Also right for problem {k + 1}" for k in range(len(homework.sheets[0].problems))]
    table_of_answers: list[Sequence[object]] = [[*_headings(homework), *others]]
    markups = [sheet_markup(homework, sheet) for sheet in homework.sheets]
    for sheet, markup in zip(homework.sheets, markups, strict=True):
        progress(f"Writing key {sheet.number} of {len(markups)}")
        sheets[f"sheet-{sheet.number:02}.html"] = document(f"Sheet {sheet.number}", STYLE, markup)
        right = list(map(homework.answers_to, sheet.problems))
        keys |= key_pages(homework, sheet, right)
        models = [model_answer(part, answers) for answers in right for part in homework.parts]
        table_of_answers.append([*_who(sheet), *models, *map(other_answers, right)])
    sheets["sheets.html"] = document(homework.title, STYLE, "".join(markups))

    pages = {f"{FOR_STUDENTS}/{name}": page for name, page in sheets.items()}
    pages |= {f"{FOR_THE_LECTURER}/{name}": page for name, page in keys.items()}
    pages[f"{FOR_THE_LECTURER}/set.json"] = homework.to_json()
    if not homework.sheets[0].student.name:
        pages |= sheets | keys  # Scripts that were written for earlier releases look for them here.
    return {name: page.encode() for name, page in pages.items()} | {
        f"{FOR_THE_LECTURER}/answers.csv": csv_of(table_of_answers),
        f"{FOR_THE_LECTURER}/responses-blank.csv": _blank_responses(homework),
    }


def _who(sheet: Sheet) -> list[object]:
    return [sheet.number, sheet.student.name, sheet.student.id]


def _headings(homework: HomeworkSet) -> list[str]:
    questions = [f"{label} {part.heading}" for label, part in homework.questions()]
    return ["Sheet", "Name", "Student ID", *questions]


def _blank_responses(homework: HomeworkSet) -> bytes:
    blanks = [None for _ in homework.questions()]
    return csv_of([_headings(homework), *([*_who(sheet), *blanks] for sheet in homework.sheets)])


def unrecorded_pages(folder: Path) -> list[str]:
    """The sheets and keys of a release that kept no record of what it wrote."""
    pages = [
        path for path in folder.glob("*.html") if re.fullmatch(r"(sheet|key)-\d+\.html", path.name)
    ]
    ours = re.compile(
        rb'<main class="worksheet"><h1>(Worksheet|Key): [\w-]+, set \d+, variant \d+</h1>'
    )
    return sorted(path.name for path in pages if path.is_file() and ours.search(path.read_bytes()))
