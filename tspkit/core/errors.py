"""The two errors that tspkit raises, and the one by which a reader's answer is refused."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place.

    >>> import tspkit
    >>> tspkit.Problem([[0, 1, 2], [3, 0, 4]])
    Traceback (most recent call last):
    tspkit.core.errors.InputError: The matrix must be square, not 2 rows by 3 columns.
    """


class InfeasibleError(ValueError):
    """It is proved that no tour, or no assignment, exists.

    >>> import tspkit
    >>> tspkit.solve([[0, 1], [None, 0]])
    Traceback (most recent call last):
    tspkit.core.errors.InfeasibleError: No tour exists: no allowed arcs lead from 1 to 2 and back.
    """


class Wrong(Exception):
    """What is wrong with a reader's answer. `at` is the token of its place on the board, if any."""

    def __init__(self, fault: str, at: str = "") -> None:
        super().__init__(fault)
        self.at = at


def need(condition: object, fault: str, at: str = "") -> None:
    """Refuse a reader's answer, with this explanation, unless the condition holds."""
    if not condition:
        raise Wrong(fault, at)


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Put a file's name in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{file}: {error}" if file else str(error)) from None
