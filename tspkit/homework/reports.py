"""What marking writes: a table for the gradebook, feedback for each student, and a summary."""

import statistics
from collections.abc import Sequence

from tspkit.core.text import plural
from tspkit.homework.homework_set import HomeworkSet
from tspkit.homework.judging import Verdict
from tspkit.homework.marking import Script
from tspkit.homework.questions import Part, label_of
from tspkit.homework.responses import Matter
from tspkit.homework.sheets import STYLE, whose
from tspkit.homework.spreadsheets import csv_of
from tspkit.views.document import document
from tspkit.views.svg import plain, tag
from tspkit.views.tables import cost_table

MOST_QUOTED = 500  # Letters of an answer.


def reports(
    homework: HomeworkSet, scripts: list[Script], matters: list[Matter]
) -> dict[str, bytes]:
    files = {
        "marks.csv": _marks(homework, scripts, matters),
        "summary.html": _summary(homework, scripts, matters).encode(),
    }
    for script in scripts:
        if script.verdicts:
            name = f"feedback/sheet-{script.sheet.number:02}.html"
            files[name] = _feedback(homework, script).encode()
    return files


def _marks(homework: HomeworkSet, scripts: list[Script], matters: list[Matter]) -> bytes:
    labels = [label for label, _ in homework.questions()]
    rows: list[Sequence[object]] = [
        ["Sheet", "Name", "Student ID", "Email", "Total", "Out of", "To check", *labels]
    ]
    for script in scripts:
        number, student = script.sheet.number, script.sheet.student
        to_check = ", ".join(
            dict.fromkeys(matter.what for matter in matters if matter.sheet == number)
        )
        marks = [verdict.marks for verdict in script.verdicts] or [None for _ in labels]
        rows.append(
            [
                number,
                student.name,
                student.id,
                student.email,
                script.total,
                homework.most_marks,
                to_check,
                *marks,
            ]
        )
    return csv_of(rows)


def _table(
    headings: Sequence[str],
    rows: Sequence[Sequence[object]],
    figures: Sequence[int],
    look: str = "listed",
) -> str:
    """Make a table of the CSS class `look`. The columns at the positions `figures` hold numbers."""
    head = tag("thead", tag("tr", *(tag("th", heading) for heading in headings)))
    body = []
    for row in rows:
        cells = []
        for j, value in enumerate(row):
            text = "" if value is None else str(value)
            cells.append(tag("td", plain(text), class_="figure" if j in figures else None))
        body.append(tag("tr", *cells))
    return tag("table", head, *body, class_=look)


def _question(label: str, part: Part) -> str:
    return f"{label}. {part.heading}"


def _feedback(homework: HomeworkSet, script: Script) -> str:
    sheet, most = script.sheet, homework.most_marks
    total = f"You have {script.marks_so_far} of {plural(most, 'mark')}"
    total += "." if script.total is not None else " so far. Your lecturer will look at the rest."
    parts = [
        tag("h1", plain(f"Feedback on sheet {sheet.number}: {homework.title}")),
        tag("p", plain(whose(sheet))),
        tag("p", tag("b", total)),
    ]
    for k, source in enumerate(sheet.problems):
        rows = []
        for position, part in enumerate(homework.parts):
            verdict = script.verdicts[k * len(homework.parts) + position]
            question = _question(label_of(k, position), part)
            marks, comment = _marks_and_words(part, verdict)
            rows.append([question, verdict.typed[:MOST_QUOTED], marks, comment])
        costs = tag("div", tag("h2", f"Problem {k + 1}"), cost_table(source, corner=""))
        table = _table(["Question", "You wrote", "Marks", "Comment"], rows, figures=[2])
        parts.append(tag("div", costs, tag("div", table, class_="boxes"), class_="question marked"))
    return document(f"Feedback on sheet {sheet.number}", STYLE, tag("main", *parts))


def _marks_and_words(part: Part, verdict: Verdict) -> tuple[str, str]:
    if verdict.marks is None:
        return "not yet", verdict.words
    opening = "✓ Right." if verdict.marks else "✗"
    return f"{verdict.marks} of {part.marks}", f"{opening} {verdict.words}"


def _summary(homework: HomeworkSet, scripts: list[Script], matters: list[Matter]) -> str:
    """Make the lecturer's page: how the class did, what needs checking, and what it missed."""
    handed_in = [script for script in scripts if script.verdicts]
    headings = ["Question", "Right", "Wrong", "Blank", "Not marked", "Missed"]
    main = tag(
        "main",
        tag("h1", plain(f"Summary: {homework.title}")),
        tag("p", _how_the_class_did(homework, handed_in, sheet_count=len(scripts))),
        tag("h2", "For you to check"),
        _to_check(scripts, matters),
        tag("h2", "What the class missed"),
        _table(headings, _by_question(homework, handed_in), figures=range(1, 6)),
    )
    return document(f"Summary: {homework.title}", STYLE, main)


def _how_the_class_did(homework: HomeworkSet, handed_in: list[Script], sheet_count: int) -> str:
    totals = [script.total for script in handed_in if script.total is not None]
    said = f"{len(handed_in)} of {plural(sheet_count, 'sheet')} came back."
    said += f" {len(totals)} of those are marked in full."
    if totals:
        said += (
            f" Out of {homework.most_marks}, their mean is {statistics.mean(totals):.1f} and their "
            f"median {statistics.median(totals):g}. They range from {min(totals)} to {max(totals)}."
        )
    return said


def _to_check(scripts: list[Script], matters: list[Matter]) -> str:
    if not matters:
        return tag("p", "There is nothing to check.")
    names = {script.sheet.number: whose(script.sheet) for script in scripts}
    rows = []
    for matter in matters:
        name = names.get(matter.sheet) if matter.sheet else None
        rows.append([matter.what, matter.sheet, name, matter.row, matter.words])
    advice = (
        "Correct these in the file of responses and mark it again, or settle them in marks.csv."
    )
    headings = ["What", "Sheet", "Student", "Row", "Details"]
    return tag("p", advice) + _table(headings, rows, figures=[1, 3], look="listed long")


def _by_question(homework: HomeworkSet, scripts: list[Script]) -> list[list[object]]:
    """A row for each question, with the most missed first."""
    rows = []
    for k, (label, part) in enumerate(homework.questions()):
        verdicts = [script.verdicts[k] for script in scripts]
        right = sum(verdict.marks == part.marks for verdict in verdicts)
        blank = sum(verdict.marks == 0 and not verdict.typed for verdict in verdicts)
        not_marked = sum(verdict.marks is None for verdict in verdicts)
        judged = len(verdicts) - not_marked
        wrong = judged - right - blank
        share_missed = 1 - right / judged if judged else 0
        row = [_question(label, part), right, wrong, blank, not_marked, f"{share_missed:.0%}"]
        rows.append((share_missed, row))
    rows.sort(key=lambda share_and_row: share_and_row[0], reverse=True)
    return [row for _, row in rows]
