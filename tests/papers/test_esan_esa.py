"""ESAN-ESA: the ME rules, the printed tables, and what it shares with ADDOBT."""

import itertools
import json
import math

import numpy as np
import pytest
from kinds import EXAMPLES, KINDS, ROOT, close, every_assignment, length, random_costs, shortest

import tspkit
from tspkit import every_tie, load, solve
from tspkit.api.table import TOUR_METHODS
from tspkit.papers import linking

PRINTED = json.loads((ROOT / "data" / "printed" / "esan-esa.json").read_text())
BOTH = ["esan-esa", "addobt"]
INF = math.inf


def readings(method):
    menus = TOUR_METHODS[method].readings
    return [dict(zip(menus, values, strict=True)) for values in itertools.product(*menus.values())]


def test_the_printed_tours_and_bounds_that_the_docs_count():
    assert [len(row["tours"]) for row in PRINTED["table 1"] if row["problem"] == 11] == [2]
    assert (len(PRINTED["table 1"]), sum(len(row["tours"]) for row in PRINTED["table 1"])) == (7, 9)
    rows = [[row[key] for key in ("problem", "TLB", "Z", "UB")] for row in PRINTED["table 2"]]
    odd = [row for row in rows if not row[1] <= row[2] <= row[3]]
    assert odd == [[5, 36, 35, 42], [15, 13, 42, 26], [22, 78, 76, 100]]


def test_the_eleven_inferred_problems_give_the_printed_lengths():
    rows = [row for row in PRINTED["table 2"] if row["inferred"]]
    assert len(rows) == 11
    for row in rows:
        result = solve(load(row["inferred"]), "esan-esa")
        assert result.length == row["Z"] == EXAMPLES[row["inferred"]]["optimum"]


@pytest.mark.parametrize("row", PRINTED["table 1"], ids=lambda row: row["inferred"])
def test_table_1_follows_from_some_tie(row):
    problem = load(row["inferred"])
    runs = [result.details for result in every_tie(solve, problem, "esan-esa")]
    for printed in row["sets"]:
        loops = [problem.cities(*loop["cities"]) for loop in printed]
        assert any(run["subtour_sets"] == [loops] for run in runs)
        assert [length(problem.costs, x) for x in loops] == [x["length"] for x in printed]
    generated = [tour["tour"] for run in runs for tour in run["generated"]]
    # Problem 11's two tours are optimal, but neither is a walk from its shortest subtour.
    for tour in row["tours"]:
        assert (problem.cities(*tour) in generated) == (row["problem"] != 11)


def greedy_tours(matrix, banned, path):
    """Every way to go on by least entries, using a `banned` cell only when nothing else is left."""
    left = [j for j in range(len(matrix)) if j not in path]
    if not left:
        return {tuple(path)}
    here = path[-1]
    allowed = [j for j in left if (here, j) not in banned] or left
    least = min(matrix[here, j] for j in allowed)
    onward = [[*path, j] for j in allowed if matrix[here, j] == least]
    return set().union(*(greedy_tours(matrix, banned, longer) for longer in onward))


@pytest.mark.parametrize("links", ["any", "unassigned"])
def test_linking_at_every_move_is_nearest_neighbour_on_the_reduced_matrix(links):
    linked = 0
    for seed in range(30):
        costs = random_costs("tied", 5, seed)
        result = solve(costs, "esan-esa", trace=True, onward="link", starts="all", links=links)
        (loops,), phase_1 = result.details["subtour_sets"], result.step("Set 1")
        found = {tuple(row["tour"]) for row in result.details["generated"]}
        if len(loops) == 1:
            assert found == {tuple(loops[0])}
            continue
        banned = phase_1.arcs if links == "unassigned" else []
        each = [greedy_tours(phase_1.tableau.cells, banned, [start]) for start in range(5)]
        assert found == set().union(*each)
        linked += 1
    assert linked > 5


def test_linking_at_every_move_can_drop_all_of_phase_1():
    costs = [[0, 1, 1, 3], [1, 0, 3, 2], [2, 1, 0, 1], [1, 3, 1, 0]]
    assert solve(costs, "esan-esa", starts="all").length == 6
    result = solve(costs, "esan-esa", onward="link", links="unassigned", starts="all")
    assert {row["length"] for row in result.details["generated"]} == {5}
    assert shortest(tspkit.Problem(costs).costs) == 5
    with pytest.raises(tspkit.InputError, match="onward"):
        solve(costs, "addobt", onward="link")


@pytest.mark.parametrize("method", BOTH)
def test_every_step_has_a_kind_and_each_leg_gives_its_path(method):
    result = solve(load("addobt-10"), method, trace=True)
    assert {"assign", "set", "link", "tour", "keep best"} <= {step.kind for step in result.steps}
    tours = [list(step.data["path"]) for step in result.steps if step.kind == "tour"]
    assert tours == [row["tour"] for row in result.details["generated"]]


def test_rule_1_draws_its_line_across_the_line_that_it_searched():
    steps = solve(load("ones-1"), "esan-esa", trace=True).steps
    rule_1 = [step for step in steps if step.name.startswith("Rule 1")]
    assert {step.name for step in rule_1} == {"Rule 1, rows (ours)", "Rule 1, columns"}
    for step in rule_1:
        ((i, j),), marks = step.tableau.pivots, step.tableau
        assert marks.cells[i, j] == 0
        by_row = "rows" in step.name
        assert (j in marks.covered_columns, i in marks.covered_rows) == (by_row, not by_row)


@pytest.mark.parametrize("subtract", ["rows", "columns"])
def test_rule_2_changes_only_uncovered_entries_in_line_with_the_least(subtract):
    seen = 0
    for seed in range(15):
        steps = solve(
            random_costs("asymmetric", 6, seed), "esan-esa", None, True, subtract=subtract
        )
        for before, after in itertools.pairwise(steps.steps):
            if before.name == "Rule 2":
                old, seen = before.tableau, seen + 1
                cells = itertools.product(range(6), repeat=2)
                free = [(i, j) for i, j in cells if i not in old.covered_rows]
                free = [(i, j) for i, j in free if j not in old.covered_columns]
                least, axis = min(old.cells[cell] for cell in free), subtract == "columns"
                lines = {cell[axis] for cell in free if old.cells[cell] == least}
                expected = old.cells.copy()
                for cell in free:
                    expected[cell] -= least * (cell[axis] in lines)
                assert least > 0 and (after.tableau.cells == expected).all()
    assert seen > 10


def test_an_assignment_that_needs_no_rule_2_is_the_cheapest():
    seen = 0
    for seed in range(40):
        costs = tspkit.Problem(random_costs("asymmetric", 5, seed)).costs
        result = solve(costs, "esan-esa", trace=True)
        if all(step.name != "Rule 2" for step in result.steps):
            total = sum(length(costs, loop) for loop in result.details["subtour_sets"][0])
            assert total == every_assignment(costs)[0]
            seen += 1
    assert seen > 5


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("kind", KINDS)
def test_any_input_gives_a_true_tour_or_none(method, kind):
    menus = readings(method)
    for seed, n in enumerate([2, 3, 4, 5, 6, 7] * 3):
        costs, options = random_costs(kind, n, seed), menus[seed % len(menus)]
        result = solve(costs, method, **options)
        traced = solve(costs, method, trace=True, **options)
        assert (traced.tour, traced.details) == (result.tour, result.details)
        assert traced.steps and not result.steps and result.lower_bound is None
        if result.tour is None:
            assert result.status == "no tour" and result.notes and "forbidden" in kind
            continue
        assert result.status == "feasible" and result.length >= shortest(costs)
        assert result.tour in result.details["best_tours"]
        assert result.length == min(row["length"] for row in result.details["generated"])
        for row in result.details["generated"]:
            assert sorted(row["tour"]) == list(range(n)) and row["tour"][0] == row["start"]
            assert close(row["length"], length(costs, row["tour"]))


@pytest.mark.parametrize("method", BOTH)
def test_thirty_cities_end_and_far_more_are_refused(method):
    for costs in (np.ones((30, 30)), np.full((30, 30), 0.1), random_costs("tied", 30, 0)):
        assert sorted(solve(costs, method).tour) == list(range(30))
    assert "time limit" in solve(random_costs("symmetric", 100, 0), method, 0).notes[0]
    with pytest.raises(tspkit.InputError, match="limited to 100"):
        solve(np.ones((101, 101)), method)


@pytest.mark.parametrize("method", BOTH)
def test_tenths_behave_as_whole_numbers_do(method):
    for seed in range(12):
        costs = random_costs("tenths", 6, seed)
        tenths, whole = solve(costs, method), solve(np.rint(costs * 10), method)
        assert tenths.details["best_tours"] == whole.details["best_tours"]
        assert tenths.ties == whole.ties


def test_the_cap_on_walks_is_reported_only_when_a_walk_is_lost(monkeypatch):
    problem = load("addobt-7")  # Two start cities, and two walks from each.
    for cap, tours in ((4, 4), (3, 2)):
        monkeypatch.setattr(linking, "MAX_WALKS", cap)
        result = solve(problem, "esan-esa")
        assert len(result.details["generated"]) == tours
        assert result.details.get("capped", False) == bool(result.notes) == (tours < 4)


@pytest.mark.parametrize("method", BOTH)
def test_dead_ends_are_reported(method):
    apart = [[0, 1, INF, INF], [1, 0, INF, INF], [INF, INF, 0, 1], [INF, INF, 1, 0]]
    result = solve(apart, method, trace=True)
    assert result.route == "1 → 2 → 1 and 3 → 4 → 3" and "forbidden arc" in result.notes[0]
    assert result.status == "no tour" and result.steps[-1].name == "Dead end"
    funnel = [[0, INF, 1], [INF, 0, 1], [1, 1, 0]]
    assert "dead end" in solve(funnel, method, trace=True).notes[0]
