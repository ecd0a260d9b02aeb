"""Every row that the programme is given holds for every tour, and the chains keep their accounts."""

from random import Random

import numpy as np
import pytest
from kinds import random_costs
from scipy.optimize import LinearConstraint, milp
from scipy.spatial.distance import cdist

from tspkit import Problem, solve
from tspkit.core.run import Run
from tspkit.solver import cutter, tightening
from tspkit.solver.clusters import links, moats
from tspkit.solver.columns import Columns
from tspkit.solver.crossover import crossed
from tspkit.solver.cutting_planes import branch_and_cut
from tspkit.solver.lin_kernighan import LinKernighan
from tspkit.solver.planes import Planes
from tspkit.solver.programme import Programme
from tspkit.solver.separation import comb_cuts
from tspkit.solver.stretches import reordered


def on_a_map(n, seed, addresses=None):
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 1000, (addresses or n, 2))[np.arange(n) % (addresses or n)]
    return np.rint(cdist(*[points + rng.uniform(0, 3, (n, 2))] * 2))


@pytest.mark.parametrize("addresses", [None, 45])
def test_no_cut_rules_out_a_tour(addresses, monkeypatch):
    """Tours close to the best are the ones that a wrong cut would be tight against."""
    made, add_cuts, parities = [], Programme.add_cuts, 0
    monkeypatch.setattr(Programme, "add_cuts", lambda *x: made.extend(x[1]) or add_cuts(*x))
    monkeypatch.setattr(cutter, "comb_cuts", lambda _: [])  # So that parity cuts have work to do.
    for seed in range(5):
        made.clear()
        problem, rng = Problem(on_a_map(70, seed, addresses)), np.random.default_rng(seed)
        best, cuts = solve(problem).tour, made[:]
        parities += sum(cut.handle is not None for cut in cuts)
        lp = Programme(Run(problem), problem.costs)
        lp.add_arcs(*np.triu_indices(70, 1))
        lp.add_cuts(cuts)
        (row, column, value), tightest = lp.entries, -np.inf
        for _ in range(60):
            tour = np.array(best)
            for start in rng.integers(0, 70, rng.integers(0, 4)):
                stretch = tour[start : start + rng.choice([2, 3, 30])]
                stretch[:] = stretch[::-1].copy()
            used = np.zeros((70, 70))
            used[tour, np.roll(tour, 1)] = used[np.roll(tour, 1), tour] = 1
            excess = np.bincount(row, value * used[lp.tails, lp.heads][column]) - lp.limits
            tightest = max(tightest, excess[70:].max())
        assert tightest == 0
    assert parities > 20


def test_combs_are_sought_safely_among_subtours():
    graph = {k: {} for k in range(14)}
    for a, b in [(0, 1), (1, 2), (2, 0)]:
        graph[a][b] = graph[b][a] = 1.0
    for a in range(3, 14):
        graph[a][b := 3 + (a - 2) % 11] = graph[b][a] = 1.0
    assert comb_cuts(graph) == []


def integer_programme(costs):
    """The optimum from SciPy's milp on the edges, with a row for each subtour that turns up."""
    n, (tails, heads) = len(costs), np.nonzero(np.triu(costs < np.inf, 1))
    ends = np.eye(n)[:, tails] + np.eye(n)[:, heads]
    rows, exact = [LinearConstraint(ends, 2, 2)], {"mip_rel_gap": 0}
    while True:
        answer = milp(
            costs[tails, heads], constraints=rows, integrality=1, bounds=(0, 1), options=exact
        )
        group = np.arange(n)
        for a, b in zip(tails[answer.x > 0.5], heads[answer.x > 0.5], strict=True):
            group[group == group[a]] = group[b]
        if len(set(group)) == 1:
            return round(answer.fun)
        for inside in (group == k for k in set(group)):
            rows.append(LinearConstraint(inside[tails] & inside[heads], 0, inside.sum() - 1))


def test_chains_and_parity_cuts_match_an_integer_programme_where_most_arcs_are_forbidden():
    costs = on_a_map(102, 2)
    costs[costs > 230] = np.inf
    result = solve(costs)
    assert (result.status, result.length) == ("optimal", integer_programme(costs))


def test_crossing_poor_tours_gives_a_good_one():
    for seed in range(3):
        run, pool = Run(problem := Problem(on_a_map(120, seed))), []
        search = LinKernighan(run, run.costs, run.costs, pool)
        for k in range(8):
            search.improve(np.random.default_rng(k).permutation(120).tolist())
        assert len(pool) == 8 and run.length <= min(map(problem.length, pool))
        assert run.length <= 1.005 * solve(problem).length


def nearest(costs):
    return np.argsort(costs, axis=1)[:, :6]


@pytest.mark.parametrize("kind", ["symmetric", "symmetric-forbidden"])
def test_a_crossed_tour_is_a_tour_and_never_longer(kind):
    shorter = 0
    for seed in range(40):
        rng, costs = np.random.default_rng(seed), random_costs(kind, n := 8 + seed, seed)
        tours = [rng.permutation(n) for _ in range(3)]
        for tour in tours:
            costs[tour, np.roll(tour, 1)] = costs[np.roll(tour, 1), tour] = rng.integers(-9, 99, n)
        problem, (first, *others) = Problem(costs), [tour.tolist() for tour in tours]
        child = crossed(problem.costs, nearest(problem.costs), first, others, Random(seed))
        assert problem.length(child) <= problem.length(first)
        shorter += problem.length(child) < problem.length(first)
    assert shorter > 30


def test_two_tours_give_the_best_of_each():
    angles = np.arange(30) / 30 * 2 * np.pi
    costs = cdist(*[np.c_[np.cos(angles), np.sin(angles)]] * 2)
    one, other = list(range(30)), list(range(30))
    one[3:6], other[20:24] = one[3:6][::-1], other[20:24][::-1]
    steps = np.diff(crossed(costs, nearest(costs), one, [other], Random(0))) % 30
    assert len(steps) == 29 and set(steps) in ({1}, {29})


def on_a_ring_of_villages(count, size):
    """Each village is a short straight street, and the best tour goes round the ring."""
    angles = np.repeat(np.arange(count), size) + np.tile(np.arange(size), count) / 100
    return np.rint(1e4 * cdist(*[np.c_[np.cos(x := angles / count * 2 * np.pi), np.sin(x)]] * 2))


@pytest.mark.parametrize("shift", [0, -50_000, 10**7])
def test_stretches_are_put_in_their_best_order(shift):
    problem, rng = Problem(on_a_ring_of_villages(12, 5) + shift), np.random.default_rng(0)
    streets = [row[:: rng.choice([1, -1])] for row in rng.permutation(np.arange(60).reshape(12, 5))]
    (run := Run(problem)).offer(np.concatenate(streets).tolist())
    tour = reordered(run, run.tour, branch_and_cut)
    assert problem.length(tour) == problem.length(range(60)) < run.length
    run.offer(tour)
    assert reordered(run, run.tour, branch_and_cut) is None


def test_villages_are_found_and_linked_to_their_neighbours():
    costs = on_a_ring_of_villages(12, 5)
    found = [sorted(cities) for _, cities in moats(costs, *np.triu_indices(60, 1))]
    assert sorted(found) == np.arange(60).reshape(12, 5).tolist()
    edges = {edge for ends in links(costs, found) for edge in zip(*ends, strict=True)}
    assert {(k - 1, k % 60) for k in range(5, 61, 5)} <= edges


@pytest.mark.parametrize("seed", range(3))
def test_a_bound_is_true_however_few_arcs_have_been_priced_in(seed):
    run = Run(problem := Problem(on_a_map(110, seed, addresses=22)))
    optimum, planes = solve(problem).length, Planes(run, None, for_reader=True)
    columns = Columns(planes)
    for _ in range(6):
        value, cuts = planes.solve(), planes.cutter.separate(combs=False)
        assert planes.offset + value - columns.price()[0] <= optimum
        planes.lp.add_cuts(cuts)


def test_kicks_and_dives_that_get_nowhere_are_given_up(monkeypatch):
    run = Run(Problem(np.random.default_rng(0).integers(1, 1001, (150, 150))), time_limit=60)
    planes, ticks = Planes(run, None, for_reader=True), []
    run.watcher = ticks.append
    planes.search.kick(20_000)
    assert 0 < len(ticks) < 1000 and not run.proved
    Columns(planes)
    monkeypatch.setattr(tightening, "DIVE", 2)
    monkeypatch.setattr(planes, "may_improve", lambda bound: True)
    ticks.clear()
    tightening.dive(planes, planes.lp.lower, planes.lp.upper)
    assert len(ticks) == 2
