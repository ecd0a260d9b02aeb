"""Adding, removing and moving the cities of a problem."""

import math
from collections.abc import Callable

import numpy as np
from scipy.spatial.distance import cdist

from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.text import number
from tspkit.files.load import parse
from tspkit.views.board.edits import Edits, next_name, usual_cost


class CityEdits(Edits[Problem]):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.symmetric = problem.symmetric

    def parsed(self, text: str) -> Problem:
        return parse(text)

    def add(self, place: Matrix | None = None) -> str:
        old = self.problem
        name, usual = next_name(old.labels), usual_cost(old.costs)
        costs, points = np.pad(old.costs, (0, 1), constant_values=usual), None
        how = f"Each of its costs is {number(usual)} until you change it."
        if old.coordinates is not None:
            points = np.vstack(
                [old.coordinates, _widest_gap(old.coordinates) if place is None else place]
            )
            costs[-1, :] = costs[:, -1] = _metric(old)(cdist(points[-1:], points)[0])
            how = "Its costs are its straight-line distances."
        self.become(Problem(costs, [*old.labels, name], name=old.name, coordinates=points))
        return f"Added city {name}. {how}"

    def remove(self, what: int | None, cell: Arc) -> str:
        old, city = self.problem, cell[0] if what is None else what
        if old.n <= 2:
            raise InputError("A tour needs two cities or more.")
        kept = np.delete(range(old.n), old.checked([city]))
        points = None if old.coordinates is None else old.coordinates[kept]
        labels = [old.labels[k] for k in kept]
        self.become(Problem(old.costs[kept][:, kept], labels, name=old.name, coordinates=points))
        return f"Removed city {old.labels[city]}."

    def move(self, city: int, place: Matrix) -> str:
        """Forbidden arcs stay forbidden."""
        old = self.problem
        assert old.coordinates is not None
        costs, points = old.costs.copy(), old.coordinates.copy()
        points[city] = place
        distances = _metric(old)(cdist([place], points)[0])
        for line in (costs[city, :], costs[:, city]):
            np.copyto(line, distances, where=line < math.inf)
        self.become(Problem(costs, old.labels, name=old.name, coordinates=points))
        return f"Moved city {old.labels[city]}. Its costs are now its straight-line distances."


def _metric(problem: Problem) -> Callable[[Matrix], Matrix]:
    """From distances on the map to costs, in the problem's own unit and with its own rounding."""
    assert problem.coordinates is not None
    points, costs = problem.coordinates[:60], problem.costs[:60, :60]
    lengths = cdist(points, points)
    known = (costs < math.inf) & (lengths > 0)
    lengths, costs = lengths[known], costs[known]
    for rounding in (np.rint, np.ceil):
        if not costs.size or (rounding(lengths) == costs).mean() > 0.5:
            return rounding
    unit = float(np.median(costs / lengths))
    digits = next((k for k in range(3) if (costs.round(k) == costs).all()), None)
    digits = 3 - math.floor(math.log10(abs(np.median(costs)) or 1)) if digits is None else digits
    return lambda distances: np.round(distances * unit, digits)


def _widest_gap(points: Matrix) -> Matrix:
    spots = np.random.default_rng(0).uniform(points.min(axis=0), points.max(axis=0), (200, 2))
    return np.asarray(spots[cdist(spots, points).min(axis=1).argmax()])
