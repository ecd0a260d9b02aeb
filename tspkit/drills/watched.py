"""What the reader has seen of the method's own run, and the choices that it made."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from tspkit.core.costs import Arc
from tspkit.core.results import Assignment, Result
from tspkit.core.run import Run
from tspkit.core.steps import Step

T = TypeVar("T")


class Watched:
    """A drill goes on from the last of the `steps`.

    Where several moves are right, "Show me" makes the one that the method made in its `answer`.
    """

    def __init__(
        self, steps: Sequence[Step] = (), answer: Result | Assignment | None = None
    ) -> None:
        self.steps = steps
        self.final_arcs: list[Arc] = []
        self._choices: dict[frozenset[str], Any] = {}
        if answer is not None:
            self.final_arcs = sorted(answer.arcs if isinstance(answer, Result) else answer.pairs)
            for tie in reversed(answer.ties):
                self.record(tie.values, tie.values[tie.taken])

    def of_kind(self, *kinds: str) -> list[Step]:
        return [step for step in self.steps if step.kind in kinds]

    def last(self, *kinds: str) -> Step | None:
        """The latest step of one of these kinds."""
        steps = self.of_kind(*kinds)
        return steps[-1] if steps else None

    def choice(self, options: Sequence[T]) -> T:
        """The option that was taken at this tie. If it never came up, the method takes the first."""
        return self._choices.get(_key(options), options[0])

    def record(self, options: Sequence[T], taken: T) -> None:
        self._choices[_key(options)] = taken


def _key(options: Sequence[object]) -> frozenset[str]:
    """A tie is known by its options. They may be lists, which a set cannot hold, so we use text."""
    return frozenset(map(repr, options))


class Rerun(Run):
    """A run of a paper's own code to one side, which breaks each tie as the reader broke it."""

    def __init__(self, run: Run, watched: Watched) -> None:
        super().__init__(run.problem or run.table or run.costs, maximize=run.maximize)
        self.watched = watched

    def choose(self, question: str, options: Sequence[T], name: Callable[[T], str] = str) -> T:
        return self.watched.choice(options)
