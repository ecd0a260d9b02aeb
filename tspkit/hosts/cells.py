"""Running one cell of a lesson where there is no Jupyter, with whatever it needs of the earlier ones.

Every run starts from nothing, so a cell gives the same output however often it is run.
"""

import ast
import io
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from typing import Any

from tspkit.hosts.needs import needed_by

OWN_FILE = "<this cell>"
MOST_LETTERS = 100_000  # Of printed text. A page could not hold what an endless loop prints.


class Printed(str):
    """Text that a cell printed, as against a string that it showed."""


@dataclass(frozen=True)
class Failure:
    """`cell` and `line` say where the reader's code went wrong. `lacks` names a missing library."""

    message: str
    cell: int
    line: int | None
    lacks: str | None = None


@dataclass
class Outcome:
    shown: list[Any] = field(default_factory=list)  # Printed text and displayed objects, in order.
    failure: Failure | None = None


class TooMuchPrinted(Exception):
    pass


class Screen(io.TextIOBase):
    """Stands in for the terminal, and for IPython's `display`."""

    def __init__(self) -> None:
        self.shown: list[Any] = []
        self._letters = 0

    def write(self, text: str) -> int:
        self._letters += len(text)
        if self._letters > MOST_LETTERS:
            raise TooMuchPrinted(f"The cell was stopped after printing {MOST_LETTERS:,} letters.")
        if self.shown and isinstance(self.shown[-1], Printed):
            self.shown[-1] = Printed(self.shown[-1] + text)
        else:
            self.shown.append(Printed(text))
        return len(text)

    def display(self, *things: Any) -> None:
        self.shown.extend(things)


def run_cell(
    sources: Sequence[str],
    drawn: Callable[[Any], Any] = lambda thing: thing,
    boards: Mapping[int, Any] | None = None,
) -> Outcome:
    """Run the last of these cells. Those before it are the lesson's earlier ones.

    Whatever it shows is passed through `drawn`. That may fail too, as a chart does with no matplotlib.
    `boards` has the boards that the reader has been using, by the positions of their cells.
    """
    *earlier, source = sources
    screen = Screen()
    names = {"__name__": "__main__", "display": screen.display, "input": _no_input}
    prepared = False
    try:
        with redirect_stdout(screen), redirect_stderr(screen):
            tree = ast.parse(source, OWN_FILE)
            for statement in needed_by(tree, [_parsed_or_empty(each) for each in earlier]):
                before = dict(names)
                _execute([statement.code], f"<cell {statement.cell}>", names)
                if boards and statement.cell in boards:
                    _use_the_readers_board(boards[statement.cell], names, before)
            screen.shown.clear()  # What the earlier cells showed is no part of this cell's output.
            prepared = True
            _run_and_show(tree, names, screen)
        return Outcome([drawn(thing) for thing in screen.shown])
    except (Exception, SystemExit) as error:
        printed = [drawn(each) for each in screen.shown if prepared and isinstance(each, Printed)]
        return Outcome(printed, _failure(error, own_cell=len(earlier)))


def _use_the_readers_board(board: Any, names: dict[str, Any], before: dict[str, Any]) -> None:
    """Put the reader's `board` in place of any board of its kind that a statement has just made.

    Running `loader = Loader()` again makes an empty loader, but the name must mean the one that
    holds the reader's table. `before` is what the `names` meant before that statement ran.
    """
    for name, value in names.items():
        if isinstance(value, type(board)) and value is not before.get(name):
            names[name] = board


def _no_input(prompt: str = "") -> str:
    raise RuntimeError("input() cannot be used here. Write the value into the code.")


def _parsed_or_empty(source: str) -> ast.Module:
    """A cell that the reader has left half written must not stop the later ones."""
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError):
        return ast.parse("")


def _execute(statements: list[ast.stmt], file: str, names: dict[str, Any]) -> None:
    exec(compile(ast.Module(statements, []), file, "exec"), names)


def _run_and_show(tree: ast.Module, names: dict[str, Any], screen: Screen) -> None:
    """As in a notebook, the value of a cell's last expression is shown."""
    last = tree.body[-1] if tree.body else None
    if not isinstance(last, ast.Expr):
        _execute(tree.body, OWN_FILE, names)
        return
    _execute(tree.body[:-1], OWN_FILE, names)
    value = eval(compile(ast.Expression(last.value), OWN_FILE, "eval"), names)
    if value is not None:
        screen.display(value)


def _failure(error: BaseException, own_cell: int) -> Failure:
    """The error, at the last line of the reader's code that was reached, however deep it arose."""
    if isinstance(error, SyntaxError) and error.filename == OWN_FILE:
        return Failure(f"{type(error).__name__}: {error.msg}", own_cell, error.lineno)
    cell, line = own_cell, None
    for frame in traceback.extract_tb(error.__traceback__):
        if frame.filename == OWN_FILE:
            cell, line = own_cell, frame.lineno
        elif frame.filename.startswith("<cell "):
            cell, line = int(frame.filename[len("<cell ") : -1]), frame.lineno
    if isinstance(error, ModuleNotFoundError) and error.name:
        return Failure(str(error).splitlines()[0], cell, line, lacks=error.name.partition(".")[0])
    return Failure(f"{type(error).__name__}: {error}"[:2000], cell, line)
