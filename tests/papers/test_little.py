"""Include or exclude: every bound in every tree, against a list of all the tours."""

import math

import numpy as np
import pytest
from kinds import KINDS, close, every_tour, random_costs, shortest

from tspkit import InfeasibleError, Problem, every_tie, load, solve
from tspkit.core import tour_arcs
from tspkit.core.run import Run
from tspkit.papers import little, subsets
from tspkit.papers.relaxation import Relaxation

ORDERS = ["include", "least bound"]

# Figure 5 of the working paper: the arc of each split, and the bounds without it and with it. The
# figure also splits the last two rows, on (4,3), into ∞ and 63. We read that tour off the zeros.
PRINTED_SPLITS = [
    ((1, 4), 58, 49),
    ((2, 1), 65, 51),
    ((5, 6), 73, 56),
    ((3, 5), 64, 63),
    ((6, 3), 67, 63),
]


def splits(result):
    children = result.step("Done").tree[1:]
    return [
        (tuple(city + 1 for city in without.banned[0]), without.bound, using.bound)
        for without, using in zip(children[::2], children[1::2], strict=True)
    ]


def test_the_printed_tree():
    six = load("little-6")
    result = solve(six, "little", trace=True)
    tree = result.step("Done").tree
    assert tree[0].bound == 48 and splits(result) == PRINTED_SPLITS
    assert [node.parent for node in tree[1::2]] == ["Y", "Y(2)", "Y(4)", "Y(6)", "Y(1)"]
    last_two = result.step("Tour").tableau
    assert (list(last_two.rows), list(last_two.columns)) == (["4", "6"], ["2", "3"])
    assert last_two.cells.tolist() == [[math.inf, 0], [0, math.inf]]  # Without (4,3), ∞.
    assert result.length == shortest(six.costs) == 63


def test_taking_the_least_bound_every_time_can_make_the_printed_splits_too():
    runs = every_tie(solve, load("little-6"), "little", trace=True, after_split="least bound")
    assert PRINTED_SPLITS in [splits(run) for run in runs]


def test_the_1962_bound_can_be_weaker_on_the_same_subset():
    """Only the 1963 method bans (3,1), which closes the forced path 1 → 2 → 3."""
    rows = [[0, 1, 5, 5, 5], [5, 0, 1, 5, 5], [1, 5, 0, 5, 5], [5, 5, 5, 0, 1], [5, 5, 5, 1, 0]]
    problem = Problem(rows)
    forced = ((0, 1), (1, 2))

    relaxation = Relaxation(problem.costs)
    reverse = (1, 0)  # A subset must ban some arc, and step 4 bans this one anyway.
    of_1962 = subsets.Subset(relaxation.root, 0, (*forced, reverse), 2, one_way=True)
    assert relaxation.solve(of_1962) and of_1962.cost == 5

    search = little.Search(Run(problem), problem.costs)
    of_1963 = search.root
    for arc in forced:
        of_1963 = search.add(of_1963.including(arc))
    tours = every_tour(problem.costs)
    assert of_1963.bound == 13 == min(tours[tour] for tour in tours if tour[:3] == (0, 1, 2))


@pytest.mark.parametrize("after_split", ORDERS)
@pytest.mark.parametrize("kind", KINDS)
def test_it_matches_brute_force(kind, after_split):
    for n in range(2, 8):
        for seed in range(10, 14):
            costs = random_costs(kind, n, seed)
            if (best := shortest(costs)) is None:
                with pytest.raises(InfeasibleError):
                    solve(costs, "little", after_split=after_split)
                continue
            result = solve(Problem(costs), "little", after_split=after_split)
            assert result.status == "optimal" and close(result.length, best)
            found = result.details["incumbents"]
            assert found == sorted(found, reverse=True) and found[-1] == result.length
            assert after_split == "include" or len(found) == 1


@pytest.mark.parametrize("kind", KINDS)
def test_the_leaves_share_out_the_tours_and_every_bound_is_true(kind):
    for seed in range(4):
        costs = random_costs(kind, 6, seed)
        if not (tours := every_tour(costs)):
            continue
        result = solve(costs, "little", trace=True)
        tree, inside = result.step("Done").tree, {None: {t: set(tour_arcs(t)) for t in tours}}
        for node in tree:
            inside[node.name] = {
                tour: arcs
                for tour, arcs in inside[node.parent].items()
                if arcs >= set(node.forced) and not arcs & set(node.banned)
            }
            least = min(map(tours.get, inside[node.name]), default=math.inf)
            assert node.bound <= least or close(node.bound, least)
            assert node.state != "tour" or (
                len(inside[node.name]) == 1 and close(node.bound, least)
            )
        leaves = [node for node in tree if node.state != "branched"]
        assert sorted(tour for node in leaves for tour in inside[node.name]) == sorted(tours)
        assert all(x.bound >= result.length or close(x.bound, result.length) for x in leaves)
        assert len(tree) == result.details["subsets"] and all(x.state != "open" for x in tree)


def test_excluding_a_zero_raises_the_bound_by_exactly_its_penalty():
    for kind in ("tied", "tenths", "negative", "forbidden"):
        for step in solve(random_costs(kind, 7, 1), "little", trace=True).steps:
            if step.name == "Exclude":
                penalty = max(step.tableau.cell_scores.values())
                assert step.tree[-1].bound == pytest.approx(step.bound + penalty)


@pytest.mark.parametrize("after_split", ORDERS)
def test_every_tie_ends_on_the_optimum(after_split):
    ways = 0
    for seed in range(4):
        costs = random_costs("tied", 4 + (after_split == "include"), seed)
        lengths = [x.length for x in every_tie(solve, costs, "little", after_split=after_split)]
        assert set(lengths) == {shortest(costs)}
        ways += len(lengths)
    assert ways > 8


def test_no_tour_is_proved_where_an_assignment_exists():
    costs = np.full((5, 5), math.inf)
    costs[:3, :3] = costs[2:, 2:] = 1
    with pytest.raises(InfeasibleError, match="every round"):
        solve(costs, "little")


@pytest.mark.parametrize("after_split", ORDERS)
def test_a_stop_at_any_moment_leaves_a_true_bound(after_split, monkeypatch):
    costs = random_costs("symmetric", 8, 0)
    best, left, bounds = shortest(costs), [0], []

    def tick(run):
        left[0] -= 1
        if not left[0]:
            raise KeyboardInterrupt

    monkeypatch.setattr(Run, "tick", tick)
    for left[0] in range(1, 25):
        result = solve(costs, "little", after_split=after_split)
        assert result.lower_bound <= best <= result.length
        bounds.append(result.lower_bound)
    assert bounds == sorted(bounds) and bounds[0] < bounds[-1]


def test_it_stops_at_its_limits_of_time_and_memory(monkeypatch):
    costs = random_costs("symmetric", 60, 0)
    result = solve(costs, "little", time_limit=0.05)
    assert "time limit" in result.notes[0] and result.lower_bound < result.length
    monkeypatch.setattr(little, "MAX_MEGABYTES", 1)
    result = solve(costs, "little")
    assert "1 MB" in result.notes[0] and result.lower_bound < result.length


def test_fractional_costs_past_the_size_for_exact_fractions():
    rng = np.random.default_rng(0)
    costs, tour = 1 + rng.random((45, 45)), rng.permutation(45).tolist()
    for arc in tour_arcs(tour):
        costs[arc] = rng.random()
    assert close(solve(costs, "little").length, Problem(costs).length(tour))
