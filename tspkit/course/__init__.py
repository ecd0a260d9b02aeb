"""What the lessons need beyond the methods: exercises, practice and figures."""

from typing import Any

from tspkit import hosts
from tspkit.course.exercises import check

__all__ = ["Practice", "check"]


def __getattr__(name: str) -> Any:
    """Practice brings in the whole board, so it is imported only when it is asked for."""
    if name != "Practice":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return hosts.Practice
