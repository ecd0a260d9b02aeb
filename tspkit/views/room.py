"""Drawing for a lecture room, where the back row must be able to read every label.

A figure has the same parts in a room as on a page. Its small letters are larger, and it is laid out
to be wide and low, as the space on a slide is.
"""

from collections.abc import Iterator
from contextlib import contextmanager

# A slide magnifies its figure by a quarter or more, so these letters are at least 20 px on it.
SMALLEST_LETTER = 16

_in_a_room = False


def for_a_room() -> None:
    """Draw all later figures and boards for a projector. A deck calls this in its first cell."""
    global _in_a_room
    _in_a_room = True


@contextmanager
def in_a_room() -> Iterator[None]:
    """Draw for a projector inside a `with` block only."""
    global _in_a_room
    before, _in_a_room = _in_a_room, True
    try:
        yield
    finally:
        _in_a_room = before


def is_in_a_room() -> bool:
    return _in_a_room


def legible(size: int) -> int:
    """The size in pixels at which to set letters that would have this size on a page."""
    return max(size, SMALLEST_LETTER) if _in_a_room else size
