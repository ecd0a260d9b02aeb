"""The Hungarian method: its answers against brute force and SciPy, and every step that it shows."""

import math

import numpy as np
import pytest
from kinds import EXAMPLES, KINDS, close, every_assignment, random_costs
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

import tspkit
from tspkit import InfeasibleError

SHAPES = [(1, 1), (2, 2), (3, 3), (5, 5), (6, 6), (1, 4), (4, 1), (3, 6), (6, 3), (4, 5), (5, 4)]
MISLEADING = 1 - np.array(
    [[0, 0, 1, 1, 0], [0, 1, 0, 0, 1], [0, 1, 0, 1, 1], [1, 0, 1, 0, 0], [1, 0, 1, 0, 0]]
)


def assert_valid(answer, costs):
    rows, columns = zip(*answer.pairs, strict=True)
    assert len(set(rows)) == len(set(columns)) == len(rows) == min(costs.shape)
    assert answer.status == "optimal"
    assert answer.cost == math.fsum(costs[rows, columns]) < math.inf


def most_zeros(cells):
    return (maximum_bipartite_matching(csr_array((cells == 0).astype(int))) >= 0).sum()


def assert_consistent(steps):
    """Each step from the reduction on follows from the one before, by the rule that it names."""
    assert [step.kind for step in steps] == [step.name.lower() for step in steps]
    first = [step.name for step in steps].index("Reduce rows")
    for before, step in zip(steps[first - 1 :], steps[first:], strict=False):
        old, new, n = before.tableau, step.tableau, len(step.tableau.cells)
        zeros = {(i, j) for i, j in np.argwhere(new.cells == 0).tolist()}
        assigned = dict(new.assigned)
        assert (new.cells >= 0).all()
        assert set(new.assigned) <= zeros and set(new.crossed) <= zeros - set(new.assigned)
        assert len(set(assigned.values())) == len(new.assigned)
        expected = old.cells
        if step.name == "Reduce rows":
            expected = old.cells - old.cells.min(axis=1, keepdims=True)
        elif step.name == "Reduce columns":
            expected = old.cells - old.cells.min(axis=0, keepdims=True)
        elif step.name == "Tick":
            rows, columns = set(range(n)) - set(assigned), set()
            if before.name == "Tick":
                columns = {j for i, j in zeros if i in old.ticked_rows}
                rows |= {i for i, j in assigned.items() if j in old.ticked_columns}
            assert (set(new.ticked_rows), set(new.ticked_columns)) == (rows, columns)
        elif step.name == "Swap":
            assert set(old.ticked_columns) - set(dict(old.assigned).values())
            assert len(new.assigned) == len(old.assigned) + 1
            assert set(new.pivots) == set(new.assigned) - set(old.assigned)
        elif step.name == "Cover":
            assert all(i in new.covered_rows or j in new.covered_columns for i, j in zeros)
            lines = len(new.covered_rows) + len(new.covered_columns)
            assert lines == len(assigned) == most_zeros(new.cells) < n
            assert set(new.covered_rows) == set(range(n)) - set(old.ticked_rows)
            assert set(new.covered_columns) == set(old.ticked_columns)
        elif step.name == "Adjust":
            lines = np.isin(range(n), old.covered_rows)[:, None].astype(int)
            lines = lines + np.isin(range(n), old.covered_columns)
            least = old.cells[lines == 0].min()
            assert step.data["least"] == least > 0
            assert set(new.pivots) == {cell for cell in zeros if lines[cell] == 0}
            expected = old.cells + (lines - 1).astype(old.cells.dtype) * least
        assert (new.cells == expected).all(), step
    assert step.name == "Done" and len(assigned) == n


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_small_matrices_against_brute_force(kind, maximize):
    for rows, columns in SHAPES:
        for seed in range(5):
            costs = random_costs(kind, rows, seed, None if rows == columns else columns)
            if not (totals := every_assignment(costs)):
                with pytest.raises(InfeasibleError, match="No assignment"):
                    tspkit.assign(costs, maximize=maximize)
                continue
            given = costs.copy()
            plain, traced = (
                tspkit.assign(costs, maximize=maximize, trace=t) for t in (False, True)
            )
            assert_valid(plain, costs)
            assert close(plain.cost, totals[-1 if maximize else 0])
            assert plain.pairs == traced.pairs and not plain.steps
            assert_consistent(traced.steps)
            assert (costs == given).all()


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", [(15, 15), (44, 41), (101, 101), (60, 130), (130, 60)], ids=str)
def test_larger_matrices_against_scipy(shape, kind, maximize):
    """The sizes reach exact fractions, floats, and the hand-over to SciPy itself."""
    costs = random_costs(kind, shape[0], 0, None if shape[0] == shape[1] else shape[1])
    signed = np.where(costs < math.inf, -costs if maximize else costs, math.inf)
    answer = tspkit.assign(costs, maximize=maximize)
    assert_valid(answer, costs)
    assert close(answer.cost, math.fsum(costs[linear_sum_assignment(signed)]))


def test_the_pencil_method_and_scipy_agree_past_100_rows():
    costs = random_costs("forbidden", 105, 0)
    traced = tspkit.assign(costs, trace=True)
    assert traced.cost == tspkit.assign(costs).cost
    assert_consistent(traced.steps)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_papers_assignment_bounds(name):
    answer = tspkit.assign(tspkit.load(name), trace=True)
    assert answer.cost == EXAMPLES[name]["assignment_bound"]
    assert all(i != j for i, j in answer.pairs)
    assert_consistent(answer.steps)


def test_a_wrong_guess_is_mended_by_a_swap_and_no_adjustment():
    answer = tspkit.assign(MISLEADING, trace=True)
    names = [step.name for step in answer.steps]
    assert answer.cost == 0 and names.count("Swap") == 1 and "Adjust" not in names
    assert "no free zero is alone" in answer.steps[names.index("Assign")].text
    assert_consistent(answer.steps)


def test_swaps_and_adjustments_together_on_matrices_with_many_zeros():
    both = 0
    for seed in range(150):
        costs = np.random.default_rng(seed).integers(0, 6, (12, 12))
        costs[:5, :5], costs[:5, 5:], costs[5:, :5] = 9 * MISLEADING, 9, costs[5:, :5] + 1
        answer = tspkit.assign(costs, trace=True)
        assert answer.cost == costs[linear_sum_assignment(costs)].sum()
        assert_consistent(answer.steps)
        if {"swap", "adjust"} <= {step.kind for step in answer.steps}:
            both += 1
    assert both >= 10


def test_reducing_has_the_same_kinds_under_another_papers_names():
    steps = tspkit.solve(tspkit.load("zero-suffix-1"), "zero-suffix", trace=True).steps
    names = {step.kind: step.name for step in steps}
    assert (names["reduce rows"], names["reduce columns"]) == ("Step 2, rows", "Step 2, columns")


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("shape", [(4, 4), (4, 6), (101, 101), (101, 120)], ids=str)
def test_three_rows_that_share_two_columns_are_infeasible(shape, maximize):
    costs = np.ones(shape)
    costs[:3, 2:] = math.inf
    for matrix in (costs, costs.T):
        with pytest.raises(InfeasibleError, match="No assignment"):
            tspkit.assign(matrix, maximize=maximize)


def test_the_refusal_names_the_crowded_rows():
    with pytest.raises(InfeasibleError, match="rows 1 and 3"):
        tspkit.assign([[1, None, None], [2, 3, 4], [5, None, None]])


def test_decimals_cancel_as_on_paper():
    """In floats, 0.3 - 0.1 and 0.4 - 0.2 differ, and one of these zeros would be lost."""
    done = tspkit.assign([[0.1, 0.3], [0.2, 0.4]], trace=True).steps[-1]
    assert (done.tableau.cells == 0).all()


@pytest.mark.parametrize(
    ("shape", "start", "dummies"),
    [((2, 4), "each row, and", "rows"), ((4, 2), "each column, and", "columns")],
)
def test_dummies_are_named_in_the_steps_and_left_out_of_the_answer(shape, start, dummies):
    answer = tspkit.assign(np.arange(8).reshape(shape), trace=True)
    assert start in answer.steps[0].text and len(answer.pairs) == 2
    assert getattr(answer.steps[1].tableau, dummies) == ["1", "2", "d1", "d2"]
