"""A set of homework, as it is kept in set.json until it is marked.

That may be weeks later, after an update. So the file holds the problems and the questions themselves,
and not the seed. Every later release must read it.
"""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from tspkit.board.stored import source_fields, source_from
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.homework.brief import PENCIL_METHODS
from tspkit.homework.questions import Part, label_of
from tspkit.homework.students import Student
from tspkit.homework.valid import Answers

FORMAT = 1
FOR_STUDENTS, FOR_THE_LECTURER = "hand-out", "lecturer-only"  # The two folders of a set.
KINDS = {"reduction", "assignment bound", "tour", "pairs", "total", "is a tour"}


@dataclass(frozen=True)
class Sheet:
    number: int  # From 1.
    student: Student
    problems: list[Problem | Table]


@dataclass(frozen=True)
class HomeworkSet:
    title: str
    method: str
    maximize: bool
    task: str
    parts: list[Part]  # Of every problem.
    sheets: list[Sheet]

    def questions(self) -> Iterator[tuple[str, Part]]:
        """Each part of each problem, with its label."""
        for problem in range(len(self.sheets[0].problems)):
            for position, part in enumerate(self.parts):
                yield label_of(problem, position), part

    @property
    def most_marks(self) -> int:
        return sum(part.marks for _, part in self.questions())

    def answers_to(self, source: Problem | Table) -> Answers:
        of_a_tour = any(part.kind == "tour" for part in self.parts)
        return Answers(source, self.method, maximize=self.maximize, of_a_tour=of_a_tour)

    def to_json(self) -> str:
        sheets = [
            {"student": asdict(sheet.student), "problems": list(map(source_fields, sheet.problems))}
            for sheet in self.sheets
        ]
        fields = {
            name: getattr(self, name) for name in ("title", "method", "maximize", "task", "parts")
        }
        return json.dumps({"format": FORMAT, **fields, "sheets": sheets}, separators=(",", ":"))


def set_file(given: Path) -> Path:
    """From the folder that `tspkit worksheet` wrote, or the file itself."""
    for path in (given / FOR_THE_LECTURER / "set.json", given / "set.json", given):
        if path.is_file():
            return path
    raise InputError(
        f"{given} holds no set.json. Give the folder that tspkit worksheet wrote. If an earlier release "
        "wrote it, run the same command again into a new folder, which gives the same problems."
    )


def read_set(path: Path) -> HomeworkSet:
    try:
        fields = json.loads(path.read_bytes())
        if fields["format"] != FORMAT:
            raise InputError("it is from a newer tspkit. Update this one")
        homework = _from_fields(fields)
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(
            f"{path} cannot be read as a set of homework: {str(error)[:100]}."
        ) from None
    return homework


def _from_fields(fields: Any) -> HomeworkSet:
    sheets = [
        Sheet(number, Student(**each["student"]), list(map(source_from, each["problems"])))
        for number, each in enumerate(fields["sheets"], start=1)
    ]
    parts = [Part(*each) for each in fields["parts"]]
    if fields["method"] not in PENCIL_METHODS or not KINDS.issuperset(part.kind for part in parts):
        raise ValueError("it names an unknown method or question")
    if len({len(sheet.problems) for sheet in sheets}) != 1:
        raise ValueError("its sheets differ in their number of problems")
    return HomeworkSet(
        fields["title"], fields["method"], fields["maximize"], fields["task"], parts, sheets
    )
