"""Examining, finding and shrinking counterexamples, and the ones that we keep."""

import math
from itertools import permutations, product

import numpy as np
import pytest
from kinds import KINDS, ROOT, every_assignment, every_tour, length, random_costs, shortest

import tspkit
from tspkit import InfeasibleError, InputError, Problem
from tspkit.api.table import ASSIGNMENT_METHODS, TOUR_METHODS
from tspkit.audit import SCOPES, examine, find_counterexample, kept, random_problem, shrink
from tspkit.audit.__main__ import main
from tspkit.audit.kept import RECIPES
from tspkit.audit.wider import encirclings
from tspkit.core import subtours
from tspkit.papers import linking

FOLDER = ROOT / "data" / "counterexamples"


def in_order(problem):
    return list(range(problem.n))


def test_every_heuristic_has_one():
    methods = ASSIGNMENT_METHODS | TOUR_METHODS
    wanted = {f"counter-{name}" for name, method in methods.items() if not method.exact}
    assert wanted == set(RECIPES) == {path.stem for path in FOLDER.glob("*.csv")}


@pytest.mark.parametrize("name", RECIPES)
def test_brute_force_beats_every_tie_and_reading(name):
    problem, method = tspkit.load(name), name.removeprefix("counter-")
    costs = problem.costs
    assert problem.n <= 6 and set(costs.ravel()) <= {*range(1, 13), math.inf}
    tours = method in TOUR_METHODS
    best = shortest(costs) if tours else every_assignment(costs)[0]
    readings = (TOUR_METHODS if tours else ASSIGNMENT_METHODS)[method].readings
    found = []
    for values in product(*readings.values()):
        options = dict(zip(readings, values, strict=True))
        function = tspkit.solve if tours else tspkit.assign
        for answer in tspkit.every_tie(function, problem, method, **options):
            assert not answer.details.get("capped")
            found.append(
                length(costs, answer.tour) if tours else sum(costs[p] for p in answer.pairs)
            )
    assert best < min(found) <= max(found) < math.inf
    verdict = examine(method, name, goal=RECIPES[name].goal)
    assert verdict.refuted and [way.outcome.cost for way in verdict.ways] == found
    assert f"costs {best:g}. " in (text := (FOLDER / f"{name}.csv").read_text())
    assert f"gives {min(found):g} or more" in text and "\n# Covers " in text
    row = f"| `{name}` | {problem.n} | {min(found):g} | {best:g} |"
    assert row in (ROOT / "docs" / "study.md").read_text("utf-8")
    assert len(found) <= 200  # A reader waits for `examine` on these, at each edit of a challenge.
    assert problem.symmetric or "asymmetric" in SCOPES.get(method, ["asymmetric"])


@pytest.mark.parametrize("method", ["nearest-neighbour", "patching"])
def test_the_baselines_fail_however_the_cities_are_numbered(method):
    costs = tspkit.load(f"counter-{method}").costs
    for order in permutations(range(len(costs))):
        assert tspkit.solve(costs[np.ix_(order, order)], method).length > shortest(costs)


def test_the_kept_ones_keep_clear_of_the_gaps_that_we_filled():
    for method in ("next-best", "esan-esa", "addobt"):
        costs = tspkit.load(f"counter-{method}").costs
        costs = costs - costs.min(axis=1, keepdims=True)
        assert every_assignment(costs - costs.min(axis=0)).count(0) == 1
    linked = tspkit.load("counter-esan-esa")
    banned = linked.with_costs(dict.fromkeys(tspkit.assign(linked).pairs))
    optimal = [t for t, cost in every_tour(linked.costs).items() if cost == shortest(linked.costs)]
    assert all(length(banned.costs, tour) < math.inf for tour in optimal)
    suffix = tspkit.load("counter-zero-suffix")
    assert suffix.symmetric and tspkit.load("counter-addobt").symmetric
    for way in examine("zero-suffix", suffix).ways:
        result = tspkit.solve(suffix, "zero-suffix", ties=way.ties, **way.reading)
        assert result.length == result.details["assignment_cost"] == way.outcome.cost
    ones = tspkit.solve(tspkit.load("counter-new-revised-ones"), "new-revised-ones")
    assert not any(ones.details["shifts"])


def test_no_linking_from_the_shortest_subtour_saves_addobt():
    problem = tspkit.load("counter-addobt")
    for way in examine("addobt", problem).ways:
        result = tspkit.solve(problem, "addobt", ties=way.ties, **way.reading)
        assert result.details["subtour_sets"] == [[[0, 1], [2, 4], [3, 5]]]
    assert [length(problem.costs, loop) for loop in ([0, 1], [2, 4], [3, 5])] == [4, 4, 2]
    tours = every_tour(problem.costs)
    joined = [cost for t, cost in tours.items() if abs(t.index(3) - t.index(5)) in (1, 5)]
    assert min(joined) == 20 and min(tours.values()) == 19


def test_no_walk_that_keeps_an_arc_or_takes_least_entries_saves_esan_esa():
    costs = tspkit.load("counter-esan-esa").costs
    tours = every_tour(costs)
    assert [tour for tour, cost in tours.items() if cost <= 9] == [(0, 1, 2, 3, 4, 5)]
    phase_1 = {(0, 2), (2, 0), (1, 4), (4, 1), (3, 5), (5, 3)}
    assert sum(costs[arc] for arc in phase_1) == every_assignment(costs)[0]
    assert (costs.min(axis=0) == 1).all() and (costs.min(axis=1) == 1).all()  # Reducing takes 1.
    for start in range(6):
        tour = [(start + k) % 6 for k in range(6)]
        passed_over = [
            (here, later)
            for k, here in enumerate(tour[:-1])
            for later in tour[k + 2 :]
            if (here, later) not in phase_1 and costs[here, later] < costs[here, tour[k + 1]]
        ]
        assert passed_over


def test_no_reading_of_a_suffix_saves_zero_suffix():
    problem = tspkit.load("counter-zero-suffix")
    endings = list(encirclings(problem))
    assert len(endings) >= 12 and all([*map(len, subtours(arcs))] == [6] for arcs in endings)
    assert min(sum(problem.costs[arc] for arc in arcs) for arcs in endings) == 18
    ways = examine("zero-suffix", problem).ways
    assert {way.reading["omitted"] for way in ways} == {"close up", "leave a gap"}


@pytest.mark.parametrize("family", ["symmetric", "ties", "forbidden"])
def test_the_wider_readings_include_those_that_we_offer(family):
    readings = ASSIGNMENT_METHODS["zero-suffix"].readings
    assert set(readings) <= {
        "forbidden",
        "omitted",
        "repair_on",
        "other_zeros",
    }  # Two are step 8's.
    for seed in range(10):
        problem = random_problem(family, 5, seed)
        wider = {frozenset(arcs) for arcs in encirclings(problem)}
        for forbidden, omitted in product(readings["forbidden"], readings["omitted"]):
            options = {"forbidden": forbidden, "omitted": omitted}
            for answer in tspkit.every_tie(tspkit.assign, problem, "zero-suffix", **options):
                assert answer.cost is None or frozenset(answer.pairs) in wider


def test_what_the_counterexamples_are_said_not_to_cover_does_rescue_them():
    ones = tspkit.load("counter-new-revised-ones")
    assert tspkit.solve(ones, "new-revised-ones", shifts=[0, 2, 0]).length == shortest(ones.costs)
    assert examine("zero-suffix", "counter-zero-suffix", renumber=True, limit=500).saved


def test_a_problem_that_one_reading_rescues_is_not_kept():
    by_gaps = [[0, 12, 5, 5], [12, 0, 7, 1], [5, 7, 0, 2], [5, 1, 2, 0]]
    by_unassigned_links = [
        [0, 1, 2, 1, 3, 1], [1, 0, 4, 3, 5, 2], [2, 4, 0, 2, 1, 1],
        [1, 3, 2, 0, 4, 1], [3, 5, 1, 4, 0, 2], [1, 2, 1, 1, 2, 0],
    ]  # fmt: skip
    by_linking_throughout = [[0, 1, 1, 3], [1, 0, 3, 2], [2, 1, 0, 1], [1, 3, 1, 0]]
    rescued = {
        "zero-suffix": by_gaps,
        "addobt": by_unassigned_links,
        "esan-esa": by_linking_throughout,
    }
    for method, costs in rescued.items():
        assert tspkit.solve(costs, method).length > shortest(Problem(costs).costs)
        assert examine(method, costs).saved
        assert not RECIPES[f"counter-{method}"].fails(Problem(costs))
    saving = [way.reading for way in examine("zero-suffix", by_gaps).ways if way.outcome.cost == 18]
    assert {reading["omitted"] for reading in saving} == {"leave a gap"}


def test_the_command_makes_the_same_files(tmp_path):
    assert main(["counterexamples", "--into", str(tmp_path)]) == 0
    for name in RECIPES:
        assert (tmp_path / f"{name}.csv").read_text() == (FOLDER / f"{name}.csv").read_text()


def test_a_recipe_that_finds_nothing_says_so(monkeypatch):
    monkeypatch.setattr(kept, "SEEDS", 5)
    with pytest.raises(InputError, match="None of 5"):
        kept.Recipe("ranking", "ties", 4).make()


def test_one_good_reading_or_numbering_saves_a_method():
    verdict = examine("zero-suffix", "zero-suffix-1")
    assert not verdict.refuted and 0 < verdict.saved < len(verdict.ways) and verdict.best == 128
    costs = [[0, 2, 1, 9], [9, 0, 2, 9], [9, 9, 0, 2], [2, 9, 9, 0]]
    assert examine("nearest-neighbour", costs).refuted
    assert not examine("nearest-neighbour", costs, renumber=True).refuted


def test_a_limit_or_a_cap_refutes_nothing(monkeypatch):
    runs = len(examine("addobt", "counter-addobt").ways)
    assert examine("addobt", "counter-addobt", limit=runs).refuted
    assert "Undecided" in repr(examine("addobt", "counter-addobt", limit=runs - 1))
    assert find_counterexample("addobt", n=8, count=1)
    real = linking.start_cities

    def capping(run, *rest):
        run.capped("A cap.")
        return real(run, *rest)

    monkeypatch.setattr(linking, "start_cities", capping)
    verdict = examine("addobt", "counter-addobt")
    assert not verdict.refuted and not verdict.saved and "Undecided" in repr(verdict)
    assert find_counterexample("addobt", n=8, count=1) is None


def test_rounding_error_refutes_nothing_but_one_in_a_trillion_does():
    assert not examine(in_order, [[0, 0.1, 0.3], [0.3, 0, 0.2], [0.3, 0, 0]]).refuted
    assert examine(in_order, np.array([[0, 1, 0], [0, 0, 0], [0, 0, 0]]) + 10**13).refuted


def test_an_exact_method_has_no_counterexample():
    assert find_counterexample("branch-and-bound", "ties", 5, count=20) is None


@pytest.mark.parametrize("kind", KINDS)
def test_shrinking_keeps_the_failure_and_reaches_small_whole_costs(kind):
    for seed in range(100):
        costs = Problem(random_costs(kind, 5, seed)).costs
        if every_tour(costs) and shortest(costs) < length(costs, [*range(5)]) < math.inf:
            break
    small = shrink(in_order, costs)
    assert shortest(small.costs) < length(small.costs, in_order(small)) < math.inf
    assert small.n <= 4 and set(small.costs.ravel()) <= {1, 2, 3, math.inf}
    assert small.symmetric == kind.startswith("symmetric")


def test_shrinking_a_papers_method_and_an_assignment_method():
    small = shrink("addobt", find_counterexample("addobt", n=8))
    assert small.n == 4 and tspkit.solve(small, "addobt").length > shortest(small.costs)
    found = find_counterexample("meassi", n=5, goal="assignment")
    small = shrink("meassi", found, goal="assignment")
    assert tspkit.assign(small, "meassi").cost > every_assignment(small.costs)[0]


def test_shrinking_keeps_a_bad_answer_and_does_not_turn_a_miss_into_a_crash():
    def fussy(problem):
        assert problem.n >= 4, "too few"
        return in_order(problem)

    assert shrink(fussy, random_problem("asymmetric", 6)).n == 4
    small = shrink(lambda p: [0, 1, 2], random_problem("map", 6))
    assert small.n == 4 and "visited 0 times" in repr(examine(lambda p: [0, 1, 2], small))


def test_bad_input_is_named():
    with pytest.raises(InputError, match="Only a counterexample.*Not refuted"):
        shrink("addobt", "addobt-1")
    with pytest.raises(InputError, match="needs symmetric"):
        find_counterexample("christofides")
    with pytest.raises(InputError, match="time_limit"):
        examine("addobt", "addobt-1", time_limit="long")
    with pytest.raises(InfeasibleError):
        examine("patching", [[0, None], [1, 0]])
