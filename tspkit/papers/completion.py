"""Completing a case of the next-best repair: the cheapest tour among a few cells.

The search does what a person would do with a pencil. It serves the row that has least choice, tries
that row's cells in turn, and backs up as soon as no tour can come of the cells that it has taken.

It combines sets of cities very often, so each set is held in an int, with a binary digit for each
city. The set {0, 2, 3} is 0b1101. These are all the operations that we need:

    1 << city        the set of that city alone
    a | b            the cities in either set
    a & b            the cities in both sets
    a & ~b           the cities in a, but not in b
    a.bit_count()    how many cities there are in a
"""

import math
from typing import Any

from tspkit.core.costs import Arc, Matrix

CASE_TRIES = 3_000  # Cells tried in one case. Completing a case is itself a hard problem.
ALL_TRIES = 150_000  # Cells tried in all the cases of one repair.

Cities = int  # A set of cities, as described above.
NO_CITIES = 0

# The cells assigned so far join the cities into paths, which we hold as {last city: first city}.
# A path's last city is a row that is still to be served, and its first city is a free column.
Paths = dict[int, int]
Choices = dict[int, Cities]  # The columns that each unserved row may still take.


class Search:
    """A search by trial and error for a tour among the cells that have been brought in so far."""

    def __init__(self, matrix: Matrix) -> None:
        self.entries = matrix.tolist()
        self.columns_in = [NO_CITIES for _ in self.entries]  # For each row.
        self.tries = 0
        self.cut_short = False  # Whether the latest case reached a cap.
        self.caps = f"the cap is {CASE_TRIES:,} cells tried in a case, and {ALL_TRIES:,} in all"

    @property
    def spent(self) -> bool:
        """Whether the search has used up all its tries, so that no more cases can be followed."""
        return self.cut_short and self.tries >= ALL_TRIES

    def bring_in(self, cells: list[Arc]) -> None:
        """Allow tours to use these cells from now on."""
        for i, j in cells:
            self.columns_in[i] |= 1 << j

    def cheapest(self, forced: Arc | None = None) -> list[Arc]:
        """The arcs of the cheapest tour, through `forced` if given; empty if none is found."""
        self.best_arcs: list[Arc] = []
        self.best_cost = math.inf
        self.cut_short = False
        self.cap = min(self.tries + CASE_TRIES, ALL_TRIES)

        cities = range(len(self.entries))
        paths = {city: city for city in cities}  # At first each city is a path by itself.
        free = sum(1 << city for city in cities)
        if forced:
            self._try_cell(forced, paths, free, arcs=[], cost=0)
        else:
            self._serve_a_row(paths, free, arcs=[], cost=0)
        return sorted(self.best_arcs)

    def _serve_a_row(self, paths: Paths, free: Cities, arcs: list[Arc], cost: Any) -> None:
        """Extend `arcs` by one cell in each way that might lead to a cheaper tour than the best."""
        if not paths:
            self.best_arcs = arcs
            self.best_cost = cost
            return
        choices = self._choices(paths, free)
        wanted, contested = _demand(choices)
        every_row_has_a_choice = NO_CITIES not in choices.values()
        every_column_is_wanted = wanted == free
        if not (every_row_has_a_choice and every_column_is_wanted):
            return
        if not _connected(paths, choices, free):
            return
        i, columns = _tightest(choices, uncontested=wanted & ~contested)
        for j in sorted(_members(columns), key=lambda column: self.entries[i][column]):
            if cost + self.entries[i][j] < self.best_cost:
                self._try_cell((i, j), paths, free, arcs, cost)

    def _try_cell(self, cell: Arc, paths: Paths, free: Cities, arcs: list[Arc], cost: Any) -> None:
        """Assign cell (i, j), which joins the path that ends at i to the one that starts at j."""
        if self.tries >= self.cap:
            self.cut_short = True
            return
        self.tries += 1
        i, j = cell
        # The path that started at j now starts where i's path did, and no path ends at i any more.
        new_first = paths[i]
        joined = {last: new_first if first == j else first for last, first in paths.items()}
        del joined[i]
        still_free = free & ~(1 << j)
        self._serve_a_row(joined, still_free, [*arcs, cell], cost + self.entries[i][j])

    def _choices(self, paths: Paths, free: Cities) -> Choices:
        """The free columns that are in for each unserved row, less any that closes a subtour."""
        if len(paths) == 1:  # Only the tour's last arc may lead back to the start of its own path.
            return {last: self.columns_in[last] & free for last in paths}
        return {last: self.columns_in[last] & free & ~(1 << first) for last, first in paths.items()}


def _demand(choices: Choices) -> tuple[Cities, Cities]:
    """The columns that at least one row may take, and those that at least two rows may take."""
    wanted = NO_CITIES
    contested = NO_CITIES
    for columns in choices.values():
        contested |= wanted & columns
        wanted |= columns
    return wanted, contested


def _tightest(choices: Choices, uncontested: Cities) -> tuple[int, Cities]:
    """The row to serve next, and the columns to try for it.

    That is the row with fewest choices. But if every row has several, and some column can be taken
    by only one row, then that row must take it, and nothing else need be tried.
    """
    row = min(choices, key=lambda row: choices[row].bit_count())
    if choices[row].bit_count() == 1 or uncontested == NO_CITIES:
        return row, choices[row]
    column = _lowest_alone(uncontested)
    only_taker = next(row for row in choices if choices[row] & column)
    return only_taker, column


def _connected(paths: Paths, choices: Choices, free: Cities) -> bool:
    """Whether one path can reach all the others, and be reached from them, as a tour requires.

    A path is known here by its first city. Both sets grow from one path until they hold every path,
    or stop growing.
    """
    reached = _lowest_alone(free)
    can_return = reached
    while reached != free or can_return != free:
        before = (reached, can_return)
        for last, first in paths.items():
            this_path = 1 << first
            if reached & this_path:
                reached |= choices[last]
            if choices[last] & can_return:
                can_return |= this_path
        if (reached, can_return) == before:
            return False
    return True


def _members(cities: Cities) -> list[int]:
    """The cities of a set, in order.

    >>> _members(0b1101)
    [0, 2, 3]
    """
    return [city for city in range(cities.bit_length()) if cities & (1 << city)]


def _lowest_alone(cities: Cities) -> Cities:
    """The set that holds only the lowest-numbered of these cities.

    >>> bin(_lowest_alone(0b1100))
    '0b100'
    """
    # Subtracting 1 turns the lowest 1 into a 0, and leaves the higher digits as they are.
    return cities & ~(cities - 1)
