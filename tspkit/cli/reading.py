"""What `tspkit solve` and `tspkit assign` share: reading the file, and showing the answer."""

import argparse
import re
import sys
import warnings
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from tspkit.core.errors import InputError
from tspkit.core.results import Assignment, Result
from tspkit.core.text import is_shown
from tspkit.files.options import CHOICES
from tspkit.files.writing import check_free, write_whole

READING = (*CHOICES, "no_road", "columns", "encoding", "sheet", "key")
WORDS = {"true": True, "false": False, "tab": "\t", "space": " "}
WORD_FOR = {value: word for word, value in WORDS.items()}
MOST_LINES = 30  # Of a tableau that can be drawn.


def add_command(commands: Any, name: str, what: str, run: Callable[[Any], None]) -> Any:
    """Add a command that reads a file, and return the function with which to add its own flags.

    The command calls `run`, and rewords any error so that its advice names flags and not Python's
    arguments.
    """

    def reworded(arguments: argparse.Namespace) -> None:
        try:
            run(arguments)
        except InputError as error:
            raise InputError(printable(as_flags(str(error)))) from None

    command = commands.add_parser(name, help=what)
    command.error = _refuse
    command.set_defaults(run=reworded)
    add = command.add_argument
    add("file", metavar="FILE", help="text, a workbook, JSON, TSPLIB or .npy, or an example's name")
    add("--json", action="store_true", help="print the answer as JSON")
    add("--steps", metavar="OUT.html", help="write out a pencil method's working, to read or print")
    add("--overwrite", action="store_true", help="replace an output file that exists")
    add = command.add_argument_group("for a file that can be read in two ways").add_argument
    for option, choices in CHOICES.items():
        words = [WORD_FOR.get(choice, choice) for choice in choices]
        add(f"--{option.replace('_', '-')}", type=str.lower, choices=words, metavar="/".join(words))
    add("--no-road", metavar="VALUE", help="what stands for a forbidden arc, such as -1, or false")
    add("--columns", nargs="+", metavar="HEADING")
    add("--encoding")
    add("--sheet")
    add("--key", help="the part of a JSON file to read")
    return command.add_argument


def _refuse(message: str) -> NoReturn:
    print(f"tspkit: {message}", file=sys.stderr)
    sys.exit(2)


def read(load: Callable[..., Any], arguments: argparse.Namespace) -> Any:
    """Load the file with the options that the flags give, and print any warnings.

    A request for --steps is checked here too, so that it is refused before the solving starts.
    """
    options = {name: getattr(arguments, name) for name in READING}
    options |= {name: WORDS.get(options[name], options[name]) for name in CHOICES}
    if str(options["no_road"]).lower() == "false":
        options["no_road"] = False
    with warnings.catch_warnings(record=True, action="always") as doubts:
        source = load(arguments.file, **options)
    for doubt in doubts or ():
        print(f"tspkit: {printable(as_flags(str(doubt.message)))}", file=sys.stderr)
    if arguments.steps:
        if not arguments.steps.lower().endswith((".html", ".htm")):
            raise InputError(f"--steps writes a web page, so {arguments.steps} must end in .html.")
        check_free(arguments.steps, overwrite=arguments.overwrite)
        if max(source.costs.shape) > MOST_LINES:
            raise InputError(f"--steps can draw up to {MOST_LINES} rows and columns.")
    return source


def write_steps(answer: Result | Assignment, arguments: argparse.Namespace) -> None:
    from tspkit.views.working.page import working_page

    write_whole(arguments.steps, [working_page(answer)], "utf-8", overwrite=arguments.overwrite)


def say(lines: Iterable[str]) -> None:
    text = "\n".join(map(printable, lines))
    print(text if "utf" in (sys.stdout.encoding or "utf").lower() else text.replace("→", "->"))


def as_flags(message: str) -> str:
    """Advice that names an argument in Python, as it is typed here."""
    message = message.replace("closed=False", "--open").replace("closed=True", "no --open")
    message = message.replace("overwrite=True", "--overwrite").replace("=[...]", "=...")
    message = message.replace("tspkit.assign(tspkit.load(...))", "--no-road 0")
    message = re.sub(
        r"tspkit\.(solve|assign)\(\.\.\., method='(.*?)'\)", r"tspkit \1 --method \2", message
    )
    message = message.replace("tspkit.assign", "tspkit assign")
    names = "|".join((*READING, "method"))
    return re.sub(rf"\b({names})=", lambda match: f"--{match[1].replace('_', '-')} ", message)


def printable(text: str) -> str:
    """Escape control characters, so that a label cannot move the cursor or start a line."""
    return "".join(char if is_shown(char) else ascii(char)[1:-1] for char in text)
