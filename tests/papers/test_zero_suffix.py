"""Zero suffix and the next-best repair, against the printed tables and against enumeration."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from kinds import KINDS, close, every_assignment, every_tour, length, random_costs, shortest

from tspkit import InputError, Problem, assign, every_tie, load, solve
from tspkit.api.table import TOUR_METHODS
from tspkit.core.reduction import reduced
from tspkit.core.run import Run
from tspkit.course.figures.lesson05 import printed_table
from tspkit.papers import completion
from tspkit.papers.hungarian import hungarian
from tspkit.papers.remainder import Remainder
from tspkit.papers.zero_suffix import suffixes, whole_table

X = math.inf
PRINTED = {name: printed_table(name).cells.tolist() for name in ("zero-suffix-1", "zero-suffix-2")}
METHODS = ["zero-suffix", "next-best"]


def readings(method):
    options = TOUR_METHODS[method].readings
    return [dict(zip(options, each, strict=True)) for each in itertools.product(*options.values())]


def test_the_first_example():
    result = solve(load("zero-suffix-1"), "zero-suffix")
    assert (result.route, result.length) == ("A → C → B → D → A", 128)
    assert (result.status, result.lower_bound) == ("feasible", 125)


@pytest.mark.parametrize("method", METHODS)
def test_the_second_example_has_both_printed_cases(method):
    result = solve(load("zero-suffix-2"), method, trace=True)
    assert (result.details["assignment_cost"], result.length) == (15, 16)
    cases = {step.name: step for step in result.steps if step.name.startswith("Case")}
    assert {name: [j for _, j in step.arcs] for name, step in cases.items()} == {
        "Case (B,C)": [3, 2, 4, 1, 0],
        "Case (C,B)": [4, 3, 1, 0, 2],
    }
    assert cases["Case (B,C)"].tableau.cells.tolist() == PRINTED["zero-suffix-2"]


@pytest.mark.parametrize("name", PRINTED)
def test_the_printed_table_is_the_carried_one_and_not_that_of_step_2(name):
    left = Remainder(first := reduced(load(name).costs))
    for cell in assign(load(name), "zero-suffix", trace=True).step("Step 6").arcs:
        left = left.without(cell)
    assert whole_table(first, left).tolist() == PRINTED[name] != first.tolist()


@pytest.mark.parametrize("name", PRINTED)
def test_the_printed_table_is_the_hungarian_methods_last_with_boxes_on_zeros(name):
    answers = list(every_tie(assign, load(name), "hungarian", trace=True))
    assert all(answer.step("Done").tableau.cells.tolist() == PRINTED[name] for answer in answers)
    assert all(PRINTED[name][i][j] == 0 for i, j in printed_table(name).assigned)


@pytest.mark.parametrize("kind", KINDS)
def test_the_amounts_that_are_carried_across_make_the_whole_table(kind):
    for seed in range(5):
        steps = {
            s.name: s for s in solve(random_costs(kind, 6, seed), "zero-suffix", trace=True).steps
        }
        if whole := steps.get("Whole table"):
            taken = np.add.outer(whole.data["row"], whole.data["column"])
            made = reduced((steps["Step 2, columns"].tableau.cells - taken).T).T
            assert made.tolist() == whole.tableau.cells.tolist()


def test_where_the_ties_lead():
    def ends(name, **options):
        return {r.length for r in every_tie(solve, load(name), "zero-suffix", **options)}

    assert ends("zero-suffix-1") == {128, 149, 157, 204}
    assert ends("zero-suffix-1", forbidden="skipped") == {157, None}
    assert ends("zero-suffix-1", omitted="leave a gap") == {149}
    assert ends("zero-suffix-1", omitted="leave a gap", forbidden="skipped") == {157, None}
    assert ends("zero-suffix-2") == ends("zero-suffix-2", repair_on="step 2") == {16}
    printed = [(0, 3), (1, 0), (2, 4), (3, 1), (4, 2)]
    assert printed in [a.pairs for a in every_tie(assign, load("zero-suffix-2"), "zero-suffix")]


def test_suffixes_by_hand():
    block = np.array([[X, 30, 0, 24], [0, X, 10, 0], [49, 0, X, 28], [3, 4, 0, X]])
    skipped = {(0, 2): 64 / 3, (1, 0): 49, (1, 3): 62 / 3, (2, 1): 26.5, (3, 2): 4}
    assert suffixes(Remainder(block), "skipped") == skipped
    assert suffixes(Remainder(block)) == skipped | {(1, 0): X, (2, 1): X, (3, 2): X}
    assert set(suffixes(Remainder(np.zeros((2, 2)))).values()) == {0}
    left = Remainder(block).omitting((2, 1))  # Rows A, B and D, and columns A, C and D.
    assert suffixes(left, "skipped") == {(0, 2): 17, (1, 0): 6.5, (1, 3): 17, (3, 2): 6.5}
    gaps = suffixes(left, "skipped", "leave a gap")
    assert gaps == {(0, 2): 17, (1, 0): 0, (1, 3): 17, (3, 2): 0}


def test_leaving_a_gap_can_reach_an_optimum_that_closing_up_misses():
    costs = [[X, 12, 5, 5], [12, X, 7, 1], [5, 7, X, 2], [5, 1, 2, X]]
    best = {}
    for options in readings("zero-suffix"):
        ends = [r.length for r in every_tie(solve, costs, "zero-suffix", **options) if r.tour]
        best[options["omitted"]] = min([*ends, best.get(options["omitted"], X)])
    assert best == {"close up": 20, "leave a gap": 18} and shortest(np.array(costs)) == 18


def test_the_counterexample_holds_whether_lines_close_up_or_leave_a_gap():
    problem = load("counter-zero-suffix")
    assert problem.symmetric and shortest(problem.costs) == 17
    for options in readings("zero-suffix"):
        for result in every_tie(solve, problem, "zero-suffix", **options):
            assert result.length == result.details["assignment_cost"] >= 18


def test_a_dead_end_is_reported():
    answers = every_tie(solve, load("zero-suffix-1"), "zero-suffix", forbidden="skipped")
    stuck = next(answer for answer in answers if answer.tour is None)
    assert stuck.status == "no tour" and stuck.details["dead_end"] and len(stuck.arcs) == 3
    assert "only forbidden cells" in stuck.notes[0]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("other_zeros", ["tried", "ignored"])
def test_the_repair_takes_the_least_largest_entry_and_not_the_least_sum(kind, other_zeros):
    for n, seed in itertools.product((4, 5, 6, 7), range(3)):
        problem = Problem(random_costs(kind, n, seed))
        result = solve(problem, "next-best", other_zeros=other_zeros)
        if "cases" not in result.details:
            continue
        matrix, ranked = (run := Run(problem)).follow(hungarian(run)), []
        for tour, total in every_tour(problem.costs).items():
            entries = [matrix[i, j] for i, j in zip(tour, [*tour[1:], 0], strict=True)]
            if top := max(entries):
                ranked.append((top, entries.count(top) > 1, total))
            elif other_zeros == "tried":
                ranked.append((0, False, total))
        if other_zeros == "tried" or not any(len(c["cells"]) > 1 for c in result.details["cases"]):
            assert close(result.length, min(ranked)[2]) if ranked else result.tour is None


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", METHODS)
def test_no_false_claim_under_any_reading(method, kind):
    for n in range(1, 8):
        problem = Problem(random_costs(kind, n, 0))
        best, unrepaired = shortest(problem.costs), set()
        for options in readings(method):
            if (suffix := (options.get("forbidden"), options.get("omitted"))) in unrepaired:
                continue  # The other options are those of the repair.
            result = solve(problem, method, **options)
            if "cases" not in result.details:
                unrepaired.add(suffix)
            traced = solve(problem, method, trace=True, **options)
            assert (traced.arcs, traced.notes, result.steps) == (result.arcs, result.notes, [])
            if best is not None and result.lower_bound is not None:
                assert result.lower_bound <= best or close(result.lower_bound, best)
            if result.tour is None:
                assert result.status == "no tour" and result.notes
            else:
                assert sorted(result.tour) == list(range(n))
                assert result.length == length(problem.costs, result.tour) < X
                assert result.status == "feasible" or close(result.length, best)


@pytest.mark.parametrize("kind", KINDS)
def test_assignments_of_any_shape(kind):
    for (n, m), maximize in itertools.product([(1, 1), (4, 4), (3, 5), (5, 3)], (False, True)):
        costs = random_costs(kind, n, 1, m)
        answer = assign(costs, "zero-suffix", maximize, trace=True)
        if answer.cost is None:
            assert "forbidden" in kind and answer.details["dead_end"]
        else:
            assert answer.status == "feasible" and answer.cost in every_assignment(costs)
            assert len(dict(answer.pairs)) == len({j for _, j in answer.pairs}) == min(n, m)
    assert assign([[1, 9, 2], [8, 2, 3]], "zero-suffix", maximize=True).cost == 17


def test_tenths_tie_exactly():
    tenths = solve(load("zero-suffix-2").costs / 10, "zero-suffix").details["cases"]
    assert [case["entry"] for case in tenths] == [0, Fraction(1, 10), Fraction(1, 10)]


@pytest.mark.parametrize("method", METHODS)
def test_thirty_cities_get_a_tour(method):
    clusters = np.kron(1 - np.eye(6), np.ones((5, 5)))
    kinds = [random_costs(kind, 30, 0) for kind in ("symmetric", "zero", "fractional")]
    for costs in [np.ones((30, 30)), clusters, *kinds]:
        assert sorted(solve(costs, method).tour) == list(range(30))


def test_a_cap_is_reported(monkeypatch):
    assert "capped" not in solve(load("ranking-10"), "next-best").details
    monkeypatch.setattr(completion, "ALL_TRIES", 3)
    result = solve(load("ranking-10"), "next-best", trace=True)
    assert result.details["capped"] and result.tour is None and "3 in all" in result.notes[0]


@pytest.mark.parametrize("method", METHODS)
def test_limits_of_size_and_time(method):
    with pytest.raises(InputError, match="limited to 200"):
        solve(np.ones((201, 201)), method)
    assert solve(load("ranking-10"), method, 0).notes == ["Stopped at the time limit."]
