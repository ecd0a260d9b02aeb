"""`tspkit worksheet` and `tspkit mark`."""

import argparse
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from tspkit.api.progress import StatusLine
from tspkit.cli.paths import expanded
from tspkit.cli.reading import as_flags, printable
from tspkit.core.errors import InputError
from tspkit.core.text import listing, plural
from tspkit.homework.brief import MOST_STUDENTS, PENCIL_METHODS, Brief, check_range
from tspkit.homework.features import FEATURES, ROUNDS
from tspkit.publish.folder import write_export

USUAL = object()  # --equal-work was given with no number.


def add_homework(commands: Any) -> None:
    sheet = commands.add_parser("worksheet", help="make problem sets to print, with their keys")
    add = sheet.add_argument
    add("folder", metavar="OUT", type=expanded)
    add("--method", default="hungarian", help=", ".join(PENCIL_METHODS))
    add(
        "--feature",
        dest="features",
        metavar="F",
        action="append",
        default=[],
        help=", ".join(FEATURES),
    )
    add("--size", type=int, default=5, help="cities or workers, 4 to 10 (default 5)")
    add(
        "--jobs", type=int, metavar="N", help="set tables of workers and N jobs, in place of cities"
    )
    add("--maximize", action="store_true", help="set tables of workers' profits")
    add(
        "--forbidden",
        type=int,
        default=0,
        metavar="N",
        help="forbid N pairs or arcs in each problem",
    )
    add("--symmetric", action="store_true", help="the same cost both ways")
    add(
        "--equal-work",
        type=int,
        nargs="?",
        const=USUAL,
        metavar="N",
        help="N rounds in every problem",
    )
    add("--problems", type=int, default=3, help="on each sheet (default 3)")
    add("--students", type=int, help="each gets a different sheet (default 1)")
    add("--roster", type=expanded, metavar="FILE", help="a class list, as CSV or a workbook")
    add("--seed", type=int, default=0, help="the same seed gives the same problems")
    add("--overwrite", action="store_true", help="replace an earlier set in OUT")
    _add_reading_options(sheet, "roster")
    sheet.set_defaults(run=_worksheet)

    mark = commands.add_parser("mark", help="mark the answers to a worksheet")
    add = mark.add_argument
    add("set", metavar="SET", type=expanded, help="the folder that tspkit worksheet wrote")
    add(
        "responses",
        metavar="RESPONSES",
        type=expanded,
        help="a row for each student, as CSV or a workbook",
    )
    add("--out", metavar="DIR", type=expanded, help="by default, marked/ beside the keys")
    add("--overwrite", action="store_true", help="replace earlier marks")
    _add_reading_options(mark, "responses")
    mark.set_defaults(run=_mark)


def _add_reading_options(command: Any, file: str) -> None:
    command.add_argument("--sheet", help=f"of a workbook, for the {file}")
    command.add_argument("--encoding", help=f"of a CSV file, for the {file}")


@contextmanager
def _reading() -> Iterator[None]:
    """The file readers' errors and warnings name options as they are typed here."""
    try:
        with warnings.catch_warnings(record=True, action="always") as doubts:
            yield
    except InputError as error:
        raise InputError(printable(as_flags(str(error)))) from None
    for doubt in doubts or ():
        print(f"tspkit: {printable(as_flags(str(doubt.message)))}", file=sys.stderr)


def _worksheet(arguments: argparse.Namespace) -> None:
    from tspkit.homework import setting
    from tspkit.homework.homework_set import FOR_STUDENTS, FOR_THE_LECTURER
    from tspkit.homework.problems import with_rounds_chosen

    amount, folder = arguments.equal_work, arguments.folder
    given: dict[str, Any] = vars(arguments) | {
        "equal_work": amount is not None,
        "rounds": None if amount is USUAL else amount,
    }
    students = _students(arguments)
    brief = with_rounds_chosen(Brief(**{field.name: given[field.name] for field in fields(Brief)}))
    with StatusLine(shown=True) as status:
        homework = setting.homework_for(brief, students, status.write)
        files = setting.files_of(homework, status.write)
    stale = write_export(
        files,
        folder,
        "worksheet",
        overwrite=arguments.overwrite,
        unrecorded=setting.unrecorded_pages,
    )

    print(f"Wrote {plural(len(students), 'sheet')}, of {homework.most_marks} marks each.")
    if brief.rounds is not None:
        noun, _ = ROUNDS.get(brief.method, ("step", None))
        print(
            f"Every problem takes {plural(brief.rounds, 'round')} in its key. A round is one {noun}."
        )
    if stale:
        print(f"Removed {plural(len(stale), 'file')} that only the earlier set had.")
    print(f"Hand out only {folder / FOR_STUDENTS}. To print every sheet, open sheets.html there.")
    print(f"The keys and answers.csv are in {folder / FOR_THE_LECTURER}.")
    if arguments.roster is None:
        print(
            f"With no --roster, {folder} itself also has the sheets and keys, so keep it private."
        )


def _students(arguments: argparse.Namespace) -> list[Any]:
    from tspkit.homework.students import Student, read_roster

    if arguments.roster is None:
        count = 1 if arguments.students is None else arguments.students
        check_range("students", count, 1, MOST_STUDENTS)
        return [Student() for _ in range(count)]
    if arguments.students is not None:
        raise InputError("The roster says how many students there are, so leave out --students.")
    with _reading():
        return read_roster(arguments.roster, sheet=arguments.sheet, encoding=arguments.encoding)


def _mark(arguments: argparse.Namespace) -> None:
    from tspkit.homework.homework_set import read_set, set_file
    from tspkit.homework.marking import marked
    from tspkit.homework.reports import reports
    from tspkit.homework.responses import read_responses

    path = set_file(arguments.set)
    homework, folder = read_set(path), arguments.out or path.parent / "marked"
    with _reading():
        options = {"sheet": arguments.sheet, "encoding": arguments.encoding}
        responses, matters = read_responses(arguments.responses, homework, **options)
    with StatusLine(shown=True) as status:
        scripts, more_matters = marked(homework, responses, status.write)
        matters += more_matters
        files = reports(homework, scripts, matters)
    write_export(files, folder, "marks", overwrite=arguments.overwrite)

    in_full = sum(script.total is not None for script in scripts)
    print(
        f"Marked {in_full} of {plural(len(scripts), 'sheet')} in full, in {folder / 'marks.csv'}."
    )
    if matters:
        counts = Counter(matter.what for matter in matters)
        print(
            f"For you to check: {listing(f'{what} ({count})' for what, count in counts.items())}."
        )
    print(f"Read {folder / 'summary.html'}. Each student's feedback is in {folder / 'feedback'}.")
