"""Routes under rules, against a search of every order."""

import itertools
import math
import random

import pytest
from kinds import KINDS, close, random_costs

from tspkit import InfeasibleError, InputError, Problem, best_route, load


def every_route(costs, closed, start, end, required, forbidden):
    lengths = {}
    for order in itertools.permutations(range(len(costs))):
        arcs = list(itertools.pairwise(order + order[: closed and len(order) > 1]))
        if start in (None, order[0]) and end in (None, order[-1]):
            total = math.fsum(costs[arc] for arc in arcs)
            if set(required) <= set(arcs) and not set(forbidden) & set(arcs) and total < math.inf:
                lengths[order] = total
    return lengths


def random_rules(rng, n):
    closed, arcs = rng.random() < 0.4, list(itertools.permutations(range(n), 2))
    start, end = rng.sample(range(n), 2) if n > 1 else (0, 0)
    return {
        "closed": closed,
        "start": rng.choice([None, start, start]),
        "end": None if closed else rng.choice([None, end, end]),
        "required": rng.sample(arcs, min(len(arcs), rng.choice([0, 0, 1, 2]))),
        "forbidden": rng.sample(arcs, min(len(arcs), rng.choice([0, 0, 1, 3]))),
    }


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.filterwarnings("ignore:Every cost below")
def test_the_best_route_under_any_rules(kind):
    for seed in range(72):
        rng, n = random.Random(f"{kind}{seed}"), 1 + seed % 6
        costs, rules, longest = (
            random_costs(kind, n, seed),
            random_rules(rng, n),
            rng.random() < 0.4,
        )
        lengths = every_route(costs, **rules)
        if not lengths:
            with pytest.raises(InfeasibleError):
                best_route(costs, longest=longest, **rules)
            continue
        route = best_route(costs, longest=longest, **rules)
        assert route.length == lengths[tuple(route.stops)] == route.bound
        assert close(route.length, (max if longest else min)(lengths.values()))
        assert route.status == "optimal"


@pytest.mark.parametrize("longest", [False, True])
def test_a_stopped_search_reports_a_true_bound(longest):
    for seed in range(20):
        costs = random_costs("asymmetric", 12, seed)
        best = best_route(costs, closed=False, start=3, longest=longest)
        route = best_route(costs, closed=False, start=3, longest=longest, time_limit=0)
        low, high = (route.length, route.bound) if longest else (route.bound, route.length)
        assert low <= best.length <= high
        assert route.proved or "not proved optimal; none can beat" in repr(route)


def test_a_heuristic_proves_nothing_and_may_find_nothing():
    assert best_route(load("ones-1"), method="nearest-neighbour").status == "feasible"
    trap = [[0, 1, 5], [1, 0, None], [5, 5, 0]]
    route = best_route(trap, method="nearest-neighbour")
    assert (route.stops, route.length, route.status) == ([], None, "no tour")
    assert repr(route).startswith("No route was found.")


def test_strings_are_labels_and_integers_are_positions():
    problem = Problem(load("ones-1").costs, ["1", "2", "3", "4", "(rest)"])
    assert best_route(problem, start="2").labels[0] == "2"
    route = best_route(problem, closed=False, start=2, end="(rest)")
    assert route.route.startswith("3 → ") and route.route.endswith(" → (rest)")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"end": "2"}, "closed=False"),
        ({"closed": False, "start": "2", "end": "2"}, "closed=True"),
        ({"start": "9"}, "No city is labelled"),
        ({"start": 5}, "No city has position"),
        ({"required": ("1", "2")}, "list of pairs"),
        ({"forbidden": 3}, "list of pairs"),
        ({"required": [("1", "1")]}, "itself"),
    ],
)
def test_rules_that_make_no_sense(rules, message):
    with pytest.raises(InputError, match=message):
        best_route(load("ones-1"), **rules)
