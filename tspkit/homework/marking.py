"""Marking a class. A mark that is in doubt is left empty and listed, and never made zero."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from tspkit.homework.homework_set import HomeworkSet, Sheet
from tspkit.homework.judging import Judge, Verdict
from tspkit.homework.responses import Matter, Response

MISPLACED = "Its row has too few or too many cells, so the answers may be in the wrong columns."


@dataclass(frozen=True)
class Script:
    """One sheet, marked. It has a verdict for each question, or none at all if nothing came back."""

    sheet: Sheet
    verdicts: list[Verdict]

    @property
    def marks_so_far(self) -> int:
        return sum(verdict.marks or 0 for verdict in self.verdicts)

    @property
    def total(self) -> int | None:
        is_settled = self.verdicts and all(verdict.marks is not None for verdict in self.verdicts)
        return self.marks_so_far if is_settled else None


def marked(
    homework: HomeworkSet, responses: Mapping[int, Response], progress: Callable[[str], object]
) -> tuple[list[Script], list[Matter]]:
    scripts, matters = [], []
    labels = [label for label, _ in homework.questions()]
    for sheet in homework.sheets:
        progress(f"Marking sheet {sheet.number} of {len(homework.sheets)}")
        response = responses.get(sheet.number)
        if response is None:
            scripts.append(Script(sheet, []))
            matters.append(
                Matter("missing", sheet.number, None, "No row has answers for this sheet.")
            )
            continue
        if not sheet.student.name:  # The set was made with no roster.
            sheet = replace(sheet, student=response.student)
        scripts.append(Script(sheet, _verdicts(homework, sheet, response)))
        for label, verdict in zip(labels, scripts[-1].verdicts, strict=True):
            if verdict.marks is None:
                words = f"{label} is “{verdict.typed[:100]}”. {verdict.words}"
                matters.append(Matter("answer not marked", sheet.number, response.row, words))
    return scripts, matters


def _verdicts(homework: HomeworkSet, sheet: Sheet, response: Response) -> list[Verdict]:
    """Judge a response's answers, which run through each part of each problem in turn."""
    verdicts = []
    part_count = len(homework.parts)
    for k, source in enumerate(sheet.problems):
        judge = Judge(homework.answers_to(source))
        texts = response.answers[k * part_count : (k + 1) * part_count]
        for part, text in zip(homework.parts, texts, strict=False):
            if text is None:
                verdicts.append(Verdict("", None, MISPLACED))
            else:
                verdicts.append(judge.verdict(part, text))
    return verdicts
