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
    """Make every file of a set, by its path. Each sheet and each key needs no other file."""
    sheet_pages = _sheet_pages(homework)
    keys, table_of_answers = _keys_and_answers(homework, progress)

    pages = {f"{FOR_STUDENTS}/{name}": page for name, page in sheet_pages.items()}
    pages |= {f"{FOR_THE_LECTURER}/{name}": page for name, page in keys.items()}
    pages[f"{FOR_THE_LECTURER}/set.json"] = homework.to_json()
    has_a_roster = bool(homework.sheets[0].student.name)
    if not has_a_roster:
        # Scripts that were written for earlier releases look for the pages outside both folders.
        pages |= sheet_pages | keys

    files = {name: page.encode() for name, page in pages.items()}
    files[f"{FOR_THE_LECTURER}/answers.csv"] = csv_of(table_of_answers)
    files[f"{FOR_THE_LECTURER}/responses-blank.csv"] = _blank_responses(homework)
    return files


def _sheet_pages(homework: HomeworkSet) -> dict[str, str]:
    """Make a page for each sheet, and one that holds them all for printing, by their file names."""
    markups = [sheet_markup(homework, sheet) for sheet in homework.sheets]
    pages = {}
    for sheet, markup in zip(homework.sheets, markups, strict=True):
        pages[f"sheet-{sheet.number:02}.html"] = document(f"Sheet {sheet.number}", STYLE, markup)
    pages["sheets.html"] = document(homework.title, STYLE, "".join(markups))
    return pages


def _keys_and_answers(
    homework: HomeworkSet, progress: Progress
) -> tuple[dict[str, str], list[Sequence[object]]]:
    """Make the keys, by their file names, and the rows of answers.csv.

    They are made together because both need each problem's right answers, which are slow to find.
    """
    problem_count = len(homework.sheets[0].problems)
    also_right = [f"Also right for problem {k + 1}" for k in range(problem_count)]
    rows: list[Sequence[object]] = [[*_headings(homework), *also_right]]
    keys: dict[str, str] = {}
    for sheet in homework.sheets:
        progress(f"Writing key {sheet.number} of {len(homework.sheets)}")
        right = [homework.answers_to(problem) for problem in sheet.problems]
        keys |= key_pages(homework, sheet, right)
        models = [model_answer(part, answers) for answers in right for part in homework.parts]
        others = [other_answers(answers) for answers in right]
        rows.append([*_who(sheet), *models, *others])
    return keys, rows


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
