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
            files[f"feedback/sheet-{script.sheet.number:02}.html"] = _feedback(
                homework, script
            ).encode()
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
    """The columns at the positions `figures` hold numbers."""

    def cell(j: int, value: object) -> str:
        return tag(
            "td",
            plain("" if value is None else str(value)),
            class_="figure" if j in figures else None,
        )

    head = tag("thead", tag("tr", *(tag("th", heading) for heading in headings)))
    return tag(
        "table",
        head,
        *(tag("tr", *(cell(*each) for each in enumerate(row))) for row in rows),
        class_=look,
    )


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
    verdicts = iter(script.verdicts)
    for k, source in enumerate(sheet.problems):
        rows = [
            [
                _question(label_of(k, position), part),
                verdict.typed[:MOST_QUOTED],
                *_marks_and_words(part, verdict),
            ]
            for (position, part), verdict in zip(enumerate(homework.parts), verdicts, strict=False)
        ]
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
    handed_in = [script for script in scripts if script.verdicts]
    totals = [script.total for script in handed_in if script.total is not None]
    said = f"{len(handed_in)} of {plural(len(scripts), 'sheet')} came back."
    said += f" {len(totals)} of those are marked in full."
    if totals:
        said += (
            f" Out of {homework.most_marks}, their mean is {statistics.mean(totals):.1f} and their "
            f"median {statistics.median(totals):g}. They range from {min(totals)} to {max(totals)}."
        )
    parts = [
        tag("h1", plain(f"Summary: {homework.title}")),
        tag("p", said),
        tag("h2", "For you to check"),
    ]
    if matters:
        names = {script.sheet.number: whose(script.sheet) for script in scripts}
        rows = [
            [each.what, each.sheet, names.get(each.sheet or 0), each.row, each.words]
            for each in matters
        ]
        advice = (
            "Correct these in the file of responses and mark it again, or settle them in marks.csv."
        )
        parts += [
            tag("p", advice),
            _table(["What", "Sheet", "Student", "Row", "Details"], rows, [1, 3], "listed long"),
        ]
    else:
        parts.append(tag("p", "There is nothing to check."))
    headings = ["Question", "Right", "Wrong", "Blank", "Not marked", "Missed"]
    parts += [
        tag("h2", "What the class missed"),
        _table(headings, _by_question(homework, handed_in), range(1, 6)),
    ]
    return document(f"Summary: {homework.title}", STYLE, tag("main", *parts))


def _by_question(homework: HomeworkSet, scripts: list[Script]) -> list[list[object]]:
    """A row for each question, with the most missed first."""
    rows = []
    for k, (label, part) in enumerate(homework.questions()):
        verdicts = [script.verdicts[k] for script in scripts]
        right = sum(verdict.marks == part.marks for verdict in verdicts)
        blank = sum(verdict.marks == 0 and not verdict.typed for verdict in verdicts)
        not_marked = sum(verdict.marks is None for verdict in verdicts)
        judged = len(verdicts) - not_marked
        missed = 1 - right / judged if judged else 0
        rows.append(
            (
                missed,
                [
                    _question(label, part),
                    right,
                    judged - right - blank,
                    blank,
                    not_marked,
                    f"{missed:.0%}",
                ],
            )
        )
    return [row for _, row in sorted(rows, key=lambda each: -each[0])]
