"""Adding, removing and moving the cities of a problem. Each gives a new problem, and a sentence."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from tspkit.board.cost_edits import next_name, usual_cost
from tspkit.core.costs import Matrix
from tspkit.core.errors import InputError
from tspkit.core.geometry import distances
from tspkit.core.names import IN_A_SENTENCE, short
from tspkit.core.problem import Problem
from tspkit.core.text import number

Metric = Callable[[Matrix], Matrix]  # From distances on the map to costs.
SAMPLE = 60  # So many cities are enough to tell how the costs were made.


def add_city(old: Problem, place: Matrix | None = None) -> tuple[Problem, str]:
    name, usual = next_name(old.labels), usual_cost(old.costs)
    costs, points = np.pad(old.costs, (0, 1), constant_values=usual), None
    how = f"Each of its costs is {number(usual)} until you change it."
    if old.coordinates is not None:
        place = _widest_gap(old.coordinates) if place is None else place
        points = np.vstack([old.coordinates, place])
        costs[-1, :] = costs[:, -1] = _metric(old)(distances([place], points)[0])
        how = "Its costs are its straight-line distances."
    new = Problem(costs, [*old.labels, name], name=old.name, coordinates=points)
    return new, f"Added city {name}. {how}"


def remove_city(old: Problem, city: int) -> tuple[Problem, str]:
    if old.n <= 2:
        raise InputError("A tour needs two cities or more.")
    kept = np.delete(range(old.n), old.checked([city]))
    points = None if old.coordinates is None else old.coordinates[kept]
    labels = [old.labels[k] for k in kept]
    new = Problem(old.costs[np.ix_(kept, kept)], labels, name=old.name, coordinates=points)
    return new, f"Removed city {short(old.labels[city], IN_A_SENTENCE)}."


def move_city(old: Problem, city: int, place: Matrix) -> tuple[Problem, str]:
    """Forbidden arcs stay forbidden."""
    assert old.coordinates is not None
    (city,) = old.checked([city])
    costs, points = old.costs.copy(), old.coordinates.copy()
    points[city] = place
    new_costs = _metric(old)(distances([place], points)[0])
    for line in (costs[city, :], costs[:, city]):
        np.copyto(line, new_costs, where=line < math.inf)
    new = Problem(costs, old.labels, name=old.name, coordinates=points)
    name = short(old.labels[city], IN_A_SENTENCE)
    return new, f"Moved city {name}. Its costs are now its straight-line distances."


def _metric(problem: Problem) -> Metric:
    """Guess how the problem's costs were made from its map, so that new costs can match them.

    We first try the plain distances, rounded in various ways. If none of those gives most of the
    costs, we take the costs to be in another unit, and scale the distances.
    """
    assert problem.coordinates is not None
    lengths = distances(problem.coordinates[:SAMPLE])
    costs = problem.costs[:SAMPLE, :SAMPLE]
    known = (costs < math.inf) & (lengths > 0)
    lengths, costs = lengths[known], costs[known]
    if not costs.size:
        return _unrounded

    def share_explained(metric: Metric) -> float:
        return float(np.isclose(metric(lengths), costs, rtol=1e-12, atol=0).mean())

    # Of equally good guesses the first wins, so the finest come first.
    guesses: list[Any] = [_unrounded]
    guesses += [partial(np.round, decimals=places) for places in (4, 3, 2, 1, 0)]
    guesses.append(np.ceil)
    best: Metric = max(guesses, key=share_explained)
    if share_explained(best) > 0.5:  # The reader may have edited the rest of the costs.
        return best
    cost_per_length = float(np.median(costs / lengths))
    places = _decimal_places(costs)
    return lambda new_lengths: np.round(new_lengths * cost_per_length, places)


def _unrounded(lengths: Matrix) -> Matrix:
    return lengths


def _decimal_places(costs: Matrix) -> int:
    """Return the costs' number of decimal places or, if that is over two, enough for four figures."""
    for places in (0, 1, 2):
        if (costs.round(places) == costs).all():
            return places
    typical = abs(np.median(costs)) or 1
    whole_digits = math.floor(math.log10(typical)) + 1
    return 4 - whole_digits


def _widest_gap(points: Matrix) -> Matrix:
    """Of some random spots on the map, the one that is furthest from every city."""
    random = np.random.default_rng(0)
    spots = random.uniform(low=points.min(axis=0), high=points.max(axis=0), size=(200, 2))
    to_nearest_city = distances(spots, points).min(axis=1)
    return np.asarray(spots[to_nearest_city.argmax()])
