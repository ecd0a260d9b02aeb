"""Both ones methods, against the printed tables and against enumeration."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from kinds import KINDS, every_assignment, length, random_costs

from tspkit import InputError, assign, every_tie, load, solve
from tspkit.api.table import ASSIGNMENT_METHODS
from tspkit.course.figures.lesson06 import printed_matrix

METHODS = NEW, OLD = ["new-revised-ones", "ones"]
PAPER_SHIFTS = [-2, 1, 0, 0, 0]
EXAMPLES = ["ones-1", "ones-2", "ones-3"]


def readings(method):
    options = ASSIGNMENT_METHODS[method].readings
    return [dict(zip(options, each, strict=True)) for each in itertools.product(*options.values())]


def tables(name, **options):
    return {s.name: s.tableau for s in solve(load(name), NEW, trace=True, **options).steps}


def differences(tableau, printed):
    return {
        (i + 1, j + 1): (str(printed[i][j]), str(tableau.cells[i, j]))
        for i, j in np.ndindex(tableau.cells.shape)
        if tableau.cells[i, j] != printed[i][j]
    }


def products(costs):
    """The product of each allowed assignment of a matrix with no more rows than columns."""
    choices = itertools.permutations(range(costs.shape[1]), len(costs))
    picks = ([costs.item(cell) for cell in enumerate(js)] for js in choices)
    return [math.prod(map(Fraction, map(str, pick))) for pick in picks if math.inf not in pick]


@pytest.mark.parametrize("method", METHODS)
def test_the_three_examples(method):
    results = [solve(load(name), method) for name in EXAMPLES]
    assert [result.details["assignment_cost"] for result in results] == [15, 23, 17]
    assert [result.status for result in results] == ["no tour", "feasible", "no tour"]
    assert [result.route for result in results] == [
        "1 → 3 → 1 and 2 → 5 → 4 → 2",
        "1 → 5 → 2 → 4 → 3 → 1",
        "1 → 2 → 3 → 1, 4 → 5 → 6 → 4 and 7 → 8 → 7",
    ]


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_printed_matrices_but_for_one_misprint(name):
    ours = tables(name, shifts=PAPER_SHIFTS if name == "ones-2" else None)
    wrong = name == "ones-3"
    third, last = printed_matrix(name, "step 3"), printed_matrix(name, "last")
    assert differences(ours["Step 3"], third) == ({(3, 8): ("11/3", "11/9")} if wrong else {})
    assert differences(ours["Assign"], last) == ({(3, 8): ("11", "11/3")} if wrong else {})


@pytest.mark.parametrize(
    ("name", "step", "sums", "ks", "places"),
    [
        ("ones-1", "Step 1", [28, 16, 28, 15, 16], [186, 106, 186, 100, 106], 100),
        ("ones-2", "Step 1", [37, 16, 35, 31, 36], [23, 10, 21, 19, 22], 10),
        ("ones-2", "Shift", [29, 20, 35, 31, 36], [14, 10, 17, 15, 18], 10),
        (
            "ones-3",
            "Step 1",
            [49, 40, 62, 58, 56, 58, 67, 50],
            [122, 100, 155, 145, 140, 145, 167, 125],
            100,
        ),
    ],
)
def test_the_printed_ks_are_ours_cut_short(name, step, sums, ks, places):
    scores = tables(name, shifts=PAPER_SHIFTS if name == "ones-2" else None)[step].row_scores
    assert scores["sum"] == sums and [int(k * places + 1e-9) for k in scores["K"]] == ks


@pytest.mark.parametrize("kind", KINDS)
def test_our_shifts_bring_every_k_below_two(kind):
    for seed in range(5):
        steps = assign(random_costs(kind, 4, seed), NEW, trace=True).steps
        for step in [step for step in steps if "K" in step.tableau.row_scores][-1:]:
            assert max(step.tableau.row_scores["K"]) < 2 and (step.tableau.cells > 0).all()


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in ("zero", "negative")])
def test_dividing_all_that_is_uncovered_finds_the_best_product(kind):
    for (n, m), maximize in itertools.product([(5, 5), (3, 5), (5, 3), (6, 6)], (False, True)):
        costs = random_costs(kind, n, 0, m)
        best = (max if maximize else min)(products(costs if n <= m else costs.T), default=None)
        for method, options in ((OLD, {}), (NEW, {"step_1": "skip"})):
            answer = assign(costs, method, maximize, divide="uncovered", **options)
            ours = math.prod(Fraction(str(costs.item(cell))) for cell in answer.pairs)
            assert answer.cost is None if best is None else ours == best


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", METHODS)
def test_every_reading_ends_on_an_assignment_or_says_why_not(method, kind):
    for seed, options in enumerate(readings(method)):
        for n, m in [(1, 1), (5, 5), (3, 4), (4, 2)]:
            costs, maximize = random_costs(kind, n, seed, m), seed % 5 < 2
            answer = assign(costs, method, maximize, **options)
            assert assign(costs, method, maximize, True, **options).pairs == answer.pairs
            if answer.cost is None:
                gave_up = answer.details["looped"] and options["on_loop"] == "stop"
                assert answer.notes and (gave_up or not every_assignment(costs))
            else:
                assert answer.status == "feasible" and answer.cost in every_assignment(costs)
                assert len(dict(answer.pairs)) == len({j for _, j in answer.pairs}) == min(n, m)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", METHODS)
def test_a_tour_is_never_called_optimal_and_there_is_no_bound(method, kind):
    for n in (2, 3, 4, 5, 6, 7, 30):
        costs = random_costs(kind, n, 0)
        result = solve(costs, method)
        assert result.lower_bound is None and not result.steps
        if result.tour is None:
            assert result.status == "no tour" and result.notes
        else:
            assert result.status == "feasible" and sorted(result.tour) == list(range(n))
            assert result.length == length(costs, result.tour) < math.inf


def test_the_row_rule_can_loop():
    loops = [assign(random_costs("asymmetric", 6, s), OLD, on_loop="stop") for s in range(10)]
    stuck = [answer for answer in loops if answer.details["looped"]]
    assert stuck and all(a.status == "no assignment" and "for ever" in a.notes[0] for a in stuck)


@pytest.mark.parametrize("method", METHODS)
def test_the_ties_reach_every_assignment_of_ones_once(method):
    for seed in range(6):
        allowed = random_costs("forbidden", 5, seed) < math.inf
        costs = np.where(allowed, 1, math.inf)
        found = [tuple(a.pairs) for a in every_tie(assign, costs, method) if a.cost]
        assert len(set(found)) == len(found) == len(every_assignment(costs))


@pytest.mark.parametrize("method", METHODS)
def test_costs_of_zero_or_less_are_shifted_with_a_note(method):
    answer = assign([[-3, 4], [5, 0]], method)
    assert (answer.cost, answer.details["added"]) == (-3, 4) and "4 was added" in answer.notes[0]


@pytest.mark.parametrize("shifts", [[1], "12345", 3, [math.nan] * 5, [None] * 5, np.array(1)])
def test_bad_shifts_are_refused(shifts):
    with pytest.raises(InputError, match="5 finite numbers"):
        solve(load("ones-2"), NEW, shifts=shifts)


def test_a_shift_must_leave_the_costs_positive():
    with pytest.raises(InputError, match="zero or less in row 1"):
        solve(load("ones-2"), NEW, shifts=[-4, 0, 0, 0, 0])


@pytest.mark.parametrize("method", METHODS)
def test_limits_of_size_and_time(method):
    with pytest.raises(InputError, match="limited to 60"):
        assign(np.ones((2, 61)), method)
    assert solve(load("ones-3"), method, 0).notes == ["Stopped at the time limit."]
    assert assign(np.ones((30, 30)), method).cost == 30
