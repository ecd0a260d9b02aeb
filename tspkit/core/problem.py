"""A travelling salesman problem: cities, and the cost of going from each to each."""

import math
import operator
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from tspkit.core import text
from tspkit.core.costs import Arc, Matrix, cost_matrix
from tspkit.core.display import ShownAsHtml
from tspkit.core.errors import InputError
from tspkit.core.tours import tour_length


class Problem(ShownAsHtml):
    """`costs[i, j]` is the cost from city i to city j, and inf where that arc is forbidden.

    Code counts cities from 0. People see `labels`, which count from 1 unless names are given.
    `coordinates` (x, y for each city) are only for drawing. A problem never changes.

    >>> three = Problem([[None, 1, 5], [4, None, 2], [3, 6, None]], "ABC")
    >>> three.length(three.cities("A", "B", "C"))
    6.0
    """

    def __init__(
        self,
        matrix: Any,
        labels: Iterable[object] | None = None,
        *,
        name: str = "",
        coordinates: Any = None,
    ) -> None:
        self.costs: Matrix = cost_matrix(matrix, tours=True)
        self.costs.flags.writeable = False
        self.n = len(self.costs)
        self.labels = checked_labels(labels, self.n)
        self.name = name
        self.reading = ""  # How its file was read, in a few words.
        self.coordinates = None if coordinates is None else _points(coordinates, self.n)

    @cached_property
    def symmetric(self) -> bool:
        """Whether every arc costs the same both ways."""
        return bool((self.costs == self.costs.T).all())

    @property
    def rows(self) -> tuple[str, ...]:
        """The labels, by the name that a Table gives them."""
        return self.labels

    columns = rows

    def cities(self, *labels: object) -> list[int]:
        """The positions of the cities with these labels: `cities(1, 3)` is [0, 2]."""
        for label in labels:
            if str(label) not in self.labels:
                known = ", ".join(self.labels[:12]) + (", ..." if self.n > 12 else "")
                raise InputError(f"No city is labelled {str(label)!r}. The labels are {known}.")
        return [self.labels.index(str(label)) for label in labels]

    def length(self, tour: Iterable[int]) -> float:
        """The cost of a tour, the way home included; inf if it takes a forbidden arc."""
        cities = self.checked(tour)
        visits = Counter(cities)
        for city, label in enumerate(self.labels):
            if visits[city] != 1:
                raise InputError(
                    f"A tour visits each city once, but city {label} (position {city}) is visited "
                    f"{visits[city]} times."
                )
        return tour_length(self.costs, cities)

    def route(self, cities: Sequence[int]) -> str:
        """A tour or subtour by its labels, back to where it began."""
        return text.route(self.labels, cities)

    def with_costs(self, changes: Mapping[Arc, float | None]) -> "Problem":
        """A new problem with some costs changed. None forbids an arc."""
        rows = self.costs.tolist()
        for arc, cost in changes.items():
            i, j = self.checked(arc)
            rows[i][j] = math.inf if cost is None else cost
        return Problem(rows, self.labels, name=self.name, coordinates=self.coordinates)

    def checked(self, cities: Iterable[int]) -> list[int]:
        """Positions as plain ints, or an error that names the one that is no city."""
        try:
            positions = [operator.index(city) for city in cities]
        except TypeError:
            raise InputError(f"Give cities by position, such as [0, 2], not {cities!r}.") from None
        for city in positions:
            if not 0 <= city < self.n:
                raise InputError(f"No city has position {city}: they run from 0 to {self.n - 1}.")
        return positions

    def __repr__(self) -> str:
        kind = "symmetric" if self.symmetric else "asymmetric"
        title = f"Problem {self.name}" if self.name else "Problem"
        return f"<{title}: {self.n} cities, {kind}>"


def as_problem(problem: Any) -> Problem:
    return problem if isinstance(problem, Problem) else Problem(problem)


def numbered(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


def checked_labels(labels: Iterable[object] | None, n: int) -> tuple[str, ...]:
    """n different names as text. If none are given, they are the numbers from 1."""
    if labels is None:
        return numbered(n)
    if not isinstance(labels, Iterable):
        raise InputError(f"labels must be a list of names, not {labels!r}.")
    names = tuple(map(str, labels))
    if len(names) != n:
        raise InputError(f"There are {len(names)} labels for {n} cities.")
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise InputError(f"The label {name!r} is given to {count} cities.")
    return names


def _points(coordinates: Any, n: int) -> Matrix:
    wanted = f"coordinates must be one finite (x, y) pair for each of the {n} cities."
    try:
        points = np.array(coordinates, dtype=float)
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if points.shape != (n, 2) or not np.isfinite(points).all():
        raise InputError(wanted)
    points.flags.writeable = False
    return points
