"""The pages to print: a sheet for each student, and a key for the lecturer."""

from pathlib import Path

from tspkit.homework.brief import worked
from tspkit.homework.homework_set import HomeworkSet, Sheet
from tspkit.homework.model_answers import model_answer, other_answers
from tspkit.homework.questions import label_of
from tspkit.homework.valid import Answers
from tspkit.views.document import document
from tspkit.views.svg import plain, tag
from tspkit.views.tables import cost_table
from tspkit.views.working.page import PRINTED, working

STYLE = PRINTED + tag("style", Path(__file__).with_name("homework.css").read_text(encoding="utf-8"))
MOST_KEY_BYTES = 4_000_000  # Of the solutions in one file.
TIES = (
    "At a tie, this key makes one choice. Another is as valid, and may lead a heuristic elsewhere."
)


def whose(sheet: Sheet) -> str:
    student = sheet.student
    return f"{student.name} ({student.id})" if student.id else student.name


def sheet_markup(homework: HomeworkSet, sheet: Sheet) -> str:
    """Every page has the sheet's number and the student's name, and fits both A4 and US Letter."""
    rows = len(sheet.problems[0].costs)
    to_a_page = 3 if rows <= 8 else 2
    questions = [_question(homework, sheet, k) for k in range(len(sheet.problems))]
    groups = [questions[k : k + to_a_page] for k in range(0, len(questions), to_a_page)]

    name = tag("b", plain(whose(sheet))) if sheet.student.name else "_" * 40
    task = f"{homework.task} Show your working on other paper, and write your answers in the boxes."
    introduction = tag("p", "Name: ", name) + tag("p", plain(task))
    pages = []
    for page, group in enumerate(groups, start=1):
        which = f"Sheet {sheet.number}"
        if len(groups) > 1:
            which += f", page {page} of {len(groups)}"
        header = tag("header", tag("h1", plain(homework.title)), tag("b", which))
        pages.append(tag("main", header, introduction, *group, class_="worksheet"))
    return "".join(pages)


def _question(homework: HomeworkSet, sheet: Sheet, problem: int) -> str:
    boxes = []
    for position, part in enumerate(homework.parts):
        label = tag("span", tag("b", label_of(problem, position)), " ", plain(part.words))
        boxes.append(
            tag("div", label, tag("span", f"[{part.marks}]", class_="worth"), class_="box")
        )
    costs = tag(
        "div", tag("h2", f"Problem {problem + 1}"), cost_table(sheet.problems[problem], corner="")
    )
    return tag("div", costs, tag("div", *boxes, class_="boxes"), class_="question")


def key_pages(homework: HomeworkSet, sheet: Sheet, right: list[Answers]) -> dict[str, str]:
    """Make the pages of a sheet's key, by their file names. `right` has each problem's answers.

    There is usually one page. The key to many long problems runs on into further files.
    """
    parts = [""]
    for problem, answers in enumerate(right):
        solved = _solved(homework, problem, answers)
        if parts[-1] and len((parts[-1] + solved).encode()) > MOST_KEY_BYTES:
            parts.append("")
        parts[-1] += solved

    name = f"key-{sheet.number:02}"
    files = [f"{name}.html", *(f"{name}-part-{k}.html" for k in range(2, len(parts) + 1))]
    for k, following in enumerate(files[1:]):
        parts[k] += tag("p", "This key goes on in ", tag("a", following, href=following), ".")
    return {file: _key_page(homework, sheet, part) for file, part in zip(files, parts, strict=True)}


def _key_page(homework: HomeworkSet, sheet: Sheet, solutions: str) -> str:
    title = f"Key to sheet {sheet.number}"
    warning = f"{title}: not for students"
    parts = [
        tag("p", "This is a key. Do not hand it out with the sheets.", class_="warning"),
        tag("header", tag("h1", plain(homework.title)), tag("b", title)),
        tag("p", plain(whose(sheet))),
        tag("p", TIES),
        solutions,
    ]
    on_every_page = tag(
        "style", f'@page {{ @top-center {{ content: "{warning}"; font: 9pt sans-serif }} }}'
    )
    return document(warning, STYLE + on_every_page, tag("main", *parts, class_="worksheet key"))


def _solved(homework: HomeworkSet, problem: int, answers: Answers) -> str:
    rows = [
        tag(
            "tr",
            tag("th", label_of(problem, position)),
            tag("td", plain(part.heading)),
            tag("td", tag("b", plain(_unbroken(model_answer(part, answers))))),
        )
        for position, part in enumerate(homework.parts)
    ]
    markup = tag("h2", f"Problem {problem + 1}") + tag("table", *rows, class_="listed")
    if others := other_answers(answers):
        markup += tag("p", tag("b", "Also right: "), plain(f"{others}."))
    return markup + working(worked(answers.source, homework.method, maximize=homework.maximize))


def _unbroken(answer: str) -> str:
    """A line may break between two pairs, but not inside one."""
    return answer.replace(" → ", "\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}")
