"""One line that says how a long run is going."""

import math
import sys
import time
from collections.abc import Callable
from typing import Any, Self

from tspkit.core.run import Run
from tspkit.core.text import number

QUIET_SECONDS = 2.0
REFRESH_SECONDS = 0.5


def _shell() -> Any:
    """IPython's shell if this is a notebook, and otherwise None."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


class StatusLine:
    """A line that is rewritten in place and gone when closed, so saved notebooks never hold it.

    With `shown` left as None, it shows only where somebody is watching.
    """

    def __init__(self, shown: bool | None = None) -> None:
        self._shown = shown
        self._started = time.monotonic()
        self._due = self._started + QUIET_SECONDS
        self._handle: Any = None  # A notebook's display of the line, once there is one.
        self._width = 0  # The length of the line in a terminal, which the next one must cover.

    def write(self, line: str) -> None:
        """Show this line in a notebook, a terminal or a log, unless it is too soon for another."""
        if self._shown is False or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + REFRESH_SECONDS
        if shell := _shell():
            # Only a front end with a person at it accepts input; nbval and nbconvert do not.
            if self._shown or getattr(shell.kernel, "_allow_stdin", False):
                self._display({"text/plain": line})
        elif self._prints and sys.stderr.isatty():
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(line)
        elif self._prints:  # A log cannot be rewritten, so the wait doubles after each line.
            print(line, file=sys.stderr, flush=True)
            self._due += time.monotonic() - self._started

    @property
    def _prints(self) -> bool:
        """Whether the line goes to standard error, and not to a notebook."""
        return bool(sys.stderr and not _shell() and (self._shown or sys.stderr.isatty()))

    def _display(self, bundle: dict[str, str]) -> None:
        from IPython.display import display

        if self._handle:
            self._handle.update(bundle, raw=True)
        else:
            self._handle = display(bundle, raw=True, display_id=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._wipe()

    def _wipe(self) -> None:
        if self._handle:
            self._display({"text/plain": ""})
        elif self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)


class Progress(StatusLine):
    """Watches a run, and reports its bound, best tour and gap.

    A terminal is also shown the first good tour, if there is a `route` to put it in words. `sign` is
    -1 where the costs were negated.
    """

    def __init__(
        self,
        shown: bool | None = None,
        route: Callable[[list[int]], str] | None = None,
        sign: int = 1,
    ) -> None:
        super().__init__(shown)
        self._route, self._sign = route, sign

    def __call__(self, run: Run) -> None:
        if self._shown is False or time.monotonic() < self._due:  # A search ticks very often.
            return
        line = f"{time.monotonic() - run.started:.0f} s: bound {number(self._sign * run.bound)}"
        line += f", best tour {number(self._sign * run.length)}" if run.tour else ", no tour yet"
        gap = run.length - run.bound
        if run.length and math.isfinite(gap):
            line += f", gap {gap / abs(run.length):.2%}"
        if run.tour and self._route and self._prints:
            self._wipe()
            print("The best route so far:", self._route(run.tour), file=sys.stderr)
            self._route = None
        if run.tour:
            stop = "Interrupt" if _shell() else "Ctrl-C"
            line += f". {stop} stops and keeps it."
        self.write(line)
