"""The 1962 paper: the ranking of assignments, and the search that it prints."""

import itertools
import math

import numpy as np
import pytest
from kinds import KINDS, close, every_assignment, every_tour, random_costs
from scipy.optimize import linear_sum_assignment

import tspkit
from tspkit import InfeasibleError, InputError, rank_assignments, solve
from tspkit.core import subtours, tour_arcs
from tspkit.solver import lazy

TEN = tspkit.load("ranking-10")
TWENTY = tspkit.load("croes-20")  # A reconstruction, which these tests hold to the printed stages.


def cells(*pairs):
    return tuple((i - 1, j - 1) for i, j in pairs)


def test_the_printed_sequences():
    ranked = [found.cost for found in itertools.islice(rank_assignments(TEN), 9)]
    assert ranked == [22, 25, 26, 28, 29, 30, 32, 33, 33]
    assert solve(TEN, "ranking").details["stages"] == ranked[:8]
    assert solve(TEN, "branch-and-bound").details["stages"] == [22, 28, 29, 33]


def test_the_papers_own_branching_can_be_replayed():
    order = cells((10, 2), (7, 10), (2, 7), (9, 5), (3, 9), (5, 3), (6, 4), (4, 3), (5, 6))
    result = solve(TEN, "branch-and-bound", trace=True, order=order)
    nodes = {node.name: node for node in result.steps[-1].tree}
    printed = {
        "Y(1)": ("Y", (), cells((10, 2))),
        "Y(2)": ("Y", cells((10, 2)), cells((7, 10), (2, 10))),
        "Y(4)": ("Y(2)", (), cells((9, 5))),
        "Y(5)": ("Y(2)", cells((9, 5)), cells((3, 9), (5, 9))),
        "Y(6)": ("Y(2)", cells((9, 5), (3, 9)), cells((5, 3), (5, 9), (9, 3))),
        "Y(7)": ("Y(6)", (), cells((6, 4))),
        "Y(8)": ("Y(6)", cells((6, 4)), cells((4, 3), (4, 6))),
        "Y(9)": ("Y(6)", cells((6, 4), (4, 3)), cells((5, 6), (4, 6), (3, 4))),
    }
    assert {k: (nodes[k].parent, nodes[k].forced, nodes[k].banned) for k in printed} == printed
    assert [nodes[f"Y({k})"].remark for k in (2, 6, 7)] == ["B(1)", "B(2)", "B(3)"]
    assert result.route == "1 → 10 → 2 → 7 → 6 → 3 → 9 → 5 → 4 → 8 → 1"
    with pytest.raises(InputError, match="pairs of positions"):
        solve(TEN, "branch-and-bound", order=[(10, 2)])


# The paper's subsets for the twenty cities. Each has a parent, and the cells it forces and bans.
PRINTED_SUBSETS = {
    1: (0, [], [(16, 8)]),
    2: (1, [], [(9, 5)]),
    3: (1, [(8, 16), (9, 5)], [(5, 9)]),
    4: (2, [], [(1, 12)]),
    5: (2, [(1, 12)], [(12, 1)]),
    6: (3, [], [(19, 7)]),
    7: (3, [(19, 7)], [(7, 19)]),
    8: (5, [], [(19, 7)]),
    9: (5, [(19, 7)], [(7, 19)]),
}


def forcing(costs, i, j):
    changed = costs.copy()
    changed[i, np.arange(len(costs)) != j] = math.inf
    return changed


def costs_of_subset(number):
    if number == 0:
        return TWENTY.costs.copy()
    parent, forced, banned = PRINTED_SUBSETS[number]
    costs = costs_of_subset(parent)
    for i, j in cells(*forced):
        costs = forcing(costs, i, j)
    for arc in cells(*banned):
        costs[arc] = math.inf
    return costs


def least_cost(costs):
    try:
        return costs[linear_sum_assignment(costs)].sum()
    except ValueError:  # No assignment avoids the forbidden cells.
        return math.inf


def all_cheapest(costs, row=0):
    """List the cheapest assignments, as sets of arcs, by forcing each cell of each row in turn."""
    if row == len(costs):
        return [set(enumerate(costs.argmin(axis=1).tolist()))]
    least = least_cost(costs)
    choices = [forcing(costs, row, j) for j in range(len(costs))]
    return [
        arcs
        for each in choices
        if least_cost(each) == least
        for arcs in all_cheapest(each, row + 1)
    ]


def assignment_of(*loops):
    return {arc for loop in loops for arc in tour_arcs(TWENTY.cities(*loop))}


def test_the_reconstruction_gives_the_printed_stages():
    assert TWENTY.symmetric
    bounds = [least_cost(costs_of_subset(k)) for k in range(10)]
    assert bounds == [218, 235, 245, 245, 246, 245, 254, 246, 249, 246]
    cheapest = {k: all_cheapest(costs_of_subset(k)) for k in (0, 1, 2, 3, 5, 7)}
    pairs = [(1, 12), (2, 14), (3, 20), (4, 13), (5, 9), (10, 18), (11, 17)]
    assert cheapest[0] == [assignment_of(*pairs, (8, 16), (6, 19), (7, 15))]
    assert cheapest[1] == [assignment_of(*pairs, (6, 19, 7, 15, 8, 16))]
    long_loop = (1, 4, 13, 2, 14, 10, 18, 20, 3, 9, 5, 6, 17, 11, 12)
    assert cheapest[3] == [assignment_of(long_loop, (7, 19), (8, 16, 15))]
    long_loop = (1, 12, 11, 17, 6, 5, 9, 3, 20, 18, 10, 14, 2, 13, 4)
    assert cheapest[5] == [assignment_of(long_loop, (7, 19), (8, 16, 15))]
    assert len(cheapest[2]) == 2 and cheapest[5][0] in cheapest[2]
    assert sum(len(subtours(sorted(arcs))) == 1 for arcs in cheapest[7]) == 1


def test_the_two_ways_in_which_the_reconstruction_differs():
    assert len(all_cheapest(costs_of_subset(7))) == 3  # The paper says two.
    theta = solve(TWENTY, "branch-and-bound", trace=True, tuned=False).step("Step 3").data["theta"]
    assert theta == dict.fromkeys(cells((8, 16), (16, 8)), 15)  # The paper prints 17.
    assert least_cost(costs_of_subset(1)) - least_cost(costs_of_subset(0)) == 17


def test_the_twenty_cities_take_ten_assignment_problems_in_the_papers_order():
    order = cells((16, 8), (9, 5), (19, 7), (1, 12))
    result = solve(TWENTY, "branch-and-bound", order=order, tuned=False)
    assert result.details == {"stages": [218, 235, 245, 245, 245, 246], "solved": 10}
    assert set(tour_arcs(result.tour)) in all_cheapest(costs_of_subset(7))
    assert result.length == solve(TWENTY, "cutting-planes").length == 246


@pytest.mark.parametrize("detours", [0, 150])
@pytest.mark.parametrize("kind", KINDS)
def test_every_assignment_comes_once_and_in_order(kind, detours, monkeypatch):
    monkeypatch.setattr(lazy, "DETOUR_ROWS", detours)
    for seed, (rows, columns) in enumerate(
        [(1, 1), (1, 4), (2, 2), (3, 5), (5, 3), (4, 4), (5, 5)]
    ):
        costs = random_costs(kind, rows, seed, columns)
        if not (expected := every_assignment(costs)):
            with pytest.raises(InfeasibleError):
                next(rank_assignments(costs))
            continue
        found = list(rank_assignments(costs))
        assert len({tuple(each.pairs) for each in found}) == len(found) == len(expected)
        for each, cost in zip(found, expected, strict=True):
            assert math.isclose(each.cost, cost, rel_tol=1e-14)
            assert each.cost == math.fsum(costs[pair] for pair in each.pairs)


def test_ranking_is_lazy_and_checks_its_input_at_once():
    costs = random_costs("asymmetric", 200, 0)
    assert next(rank_assignments(costs)).cost == costs[linear_sum_assignment(costs)].sum()
    with pytest.raises(InputError, match="ragged"):
        rank_assignments([[1, 2], [3]])


def rules(nodes, node):
    forced, banned = set(), set()
    while node:
        forced, banned = forced | set(node.forced), banned | set(node.banned)
        node = nodes.get(node.parent)
    return forced, banned


@pytest.mark.parametrize("kind", ["asymmetric", "symmetric", "tied", "symmetric-forbidden"])
def test_the_tree_has_true_costs_and_loses_no_tour(kind):
    shortcuts = set()
    for seed in range(25):
        problem = tspkit.Problem(random_costs(kind, 7, seed))
        if not (tours := every_tour(problem.costs)):
            continue
        steps = solve(problem, "branch-and-bound", trace=True).steps
        shortcuts |= {w for w in ("no subset", "also forces") for s in steps if w in s.text}
        nodes = {node.name: node for node in steps[-1].tree}
        for node in (node for node in nodes.values() if node.bound is not None):
            costs, (forced, banned) = problem.costs.copy(), rules(nodes, node)
            for i, j in forced:
                costs[i, np.arange(7) != j] = math.inf
            for arc in banned:
                costs[arc] = math.inf
            assert close(node.bound, costs[linear_sum_assignment(costs)].sum())
        leaves = [rules(nodes, x) for x in nodes.values() if x.state in ("open", "tour")]
        for tour in tours:
            ways = [tour, tour[::-1]] if problem.symmetric else [tour]
            arcs = [set(tour_arcs(way)) for way in ways]
            assert any(f <= way and not b & way for way in arcs for f, b in leaves)
    assert len(shortcuts) == (2 if kind.startswith("symmetric") else 0)
