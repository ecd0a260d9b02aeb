"""Lesson 07: the figures that its prose states, its drill, and the slips that its checkers catch."""

import ast
import math

import nbformat
import numpy as np
import pytest
from kinds import (
    EXAMPLES,
    KINDS,
    ROOT,
    every_assignment,
    every_tour,
    length,
    random_costs,
    shortest,
)
from test_drills import accepted, give, play
from test_esan_esa import readings

from tspkit import Problem, assign, every_tie, load, solve
from tspkit.core import tour_arcs
from tspkit.course import Practice, check
from tspkit.course.figures import lesson07 as figures
from tspkit.course.printed import printed
from tspkit.views import Explorer


def defined_in(lesson, folder="."):
    """The imports, constants and functions of a lesson or its deck, with nothing drawn."""
    (path,) = (ROOT / "notebooks" / folder).glob(f"{lesson}-*.ipynb")
    cells = nbformat.read(path, 4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    names = {}
    for node in ast.parse("\n".join(text for text in code if 'check("' not in text)).body:
        constant = isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)
        if constant or isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef):
            exec(ast.unparse(node), names)
    return names


def with_none(costs):
    return [[None if x == math.inf else x for x in row] for row in costs.tolist()]


def cells_by_label(cells):
    return [(i + 1, j + 1) for i, j in cells]


UNEVEN, TRAP = with_none(figures.UNEVEN.costs), with_none(figures.TRAP.costs)


def walk_lengths(problem):
    return [walk["length"] for walk in solve(problem, "esan-esa").details["generated"]]


def test_the_worked_example():
    five = load("ones-1")
    hops = [[0, 2, 3, 1, 4], [0, 2, 1, 4, 3], [0, 2, 4, 3, 1]]
    assert [length(five.costs, tour) for tour in hops] == [16, 26, 22]
    work = solve(five, "esan-esa", trace=True)
    assert (1, 3) in work.step("Rule 2").tableau.assigned and (4, 3) in work.step("Set 1").arcs
    reduced = work.step("Set 1").tableau.cells
    assert reduced[2, 3] == reduced[0, 3] == 0
    assert (reduced[4, 2], reduced[4, 0]) == (4, 1)
    assert reduced[2, [1, 3, 4]].tolist() == [5, 0, 3]
    assert [length(five.costs, loop) for loop in work.details["subtour_sets"][0]] == [7, 8]
    assert assign(five).cost == 15
    assert walk_lengths(five) == [16, 19]
    assert walk_lengths(five.with_costs({(4, 0): 30})) == [43, 19]


def boxed_in_order(steps):
    return cells_by_label(step.tableau.pivots[0] for step in steps if step.kind == "assign")


def test_the_order_of_the_boxes():
    work = figures.worked("ones-1")
    first_round = [(1, 3), (3, 1), (4, 2), (2, 4)]
    assert boxed_in_order(work.steps) == [*first_round, (4, 2), (5, 4), (3, 1), (1, 3), (2, 5)]
    before = work.step("Rule 2").tableau
    assert cells_by_label(before.pivots) == [(1, 4), (3, 4), (5, 4)] and before.cells[0, 3] == 1


def test_the_guess_and_the_fork():
    work = figures.worked("addobt-4")
    assert boxed_in_order(work.steps)[-5:] == [(4, 2), (1, 3), (5, 1), (3, 5), (2, 4)]
    zeros = work.step("Rule 3 (ours)").tableau.cells == 0
    assert zeros.sum(axis=1)[[0, 1, 2, 4]].tolist() == [2, 2, 3, 2]
    assert work.details["subtour_sets"] == [[[0, 2, 4], [1, 3]]]
    from_4 = [(walk["tour"], walk["length"]) for walk in work.details["generated"][2:]]
    assert from_4 == [([3, 1, 0, 2, 4], 49), ([3, 1, 0, 4, 2], 46)]
    assert work.step("Link", 5).data["path"] == (3, 1, 0)


def test_most_readings_score_eleven_and_the_literal_one_does_not():
    known = [(load(row["inferred"]), row["Z"]) for row in printed("esan-esa", 2) if row["inferred"]]

    def score(method, **options):
        return sum(solve(problem, method, **options).length == z for problem, z in known)

    scores = [(options, score("esan-esa", **options)) for options in readings("esan-esa")]
    assert (len(scores), [points for _, points in scores].count(11)) == (48, 30)
    literal = [
        points for x, points in scores if (x["onward"], x["links"]) == ("link", "unassigned")
    ]
    assert (min(literal), max(literal), score("next-best")) == (2, 5, 11)


def test_table_1_is_whole_and_each_tour_keeps_an_arc():
    rows = printed("esan-esa", 1) + printed("esan-esa", "1, not inferred")
    assert sorted(row["problem"] for row in rows) == [*range(1, 21)]
    for row in rows:
        arcs = {arc for loop in row["sets"][0] for arc in tour_arcs(loop["cities"])}
        for tour in row["tours"]:
            assert sorted(tour) == sorted(i for i, _ in arcs) and arcs & set(tour_arcs(tour))
    assert "\n17 | 1-3 (7), 2-5-4 (8) | 1-3-4-2-5\n" in repr(figures.table_1())


@pytest.mark.parametrize("parts", [2, 3])
def test_table_2_shows_every_row(parts):
    shown = repr(figures.table_2(parts))
    for row in printed("esan-esa", 2):
        assert "{problem} | {TLB} | {Z} | {UB}".format(**row) in shown


def test_the_two_least_entries_that_the_counterexamples_optimum_passes_over():
    costs = load("counter-esan-esa").costs
    assert (costs[2, 3], costs[2, 4]) == (costs[5, 0], costs[5, 1]) == (2, 1)


def test_the_printed_bounds():
    known = {
        row["problem"]: row | EXAMPLES[row["inferred"]]
        for row in printed("esan-esa", 2)
        if row["inferred"]
    }
    assert [k for k, x in known.items() if x["TLB"] != x["assignment_bound"]] == [11, 18, 22, 28]
    assert [k for k, x in known.items() if abs(x["UB"] - x["row_average_sum"]) > 1] == [10]
    for row in printed("esan-esa", 1):
        total = sum(loop["length"] for loop in row["sets"][0])
        assert total == known[row["problem"]]["assignment_bound"]


def test_the_explorer_opens_on_the_tie():
    explorer = Explorer("addobt-8", "esan-esa", step="Set 1")
    assert explorer.answer.length == 13
    explorer.act("pick", ["tie:0,1"])
    assert explorer.answer.length == 14


def lengths_by_tie(costs, options):
    return {run.length for run in every_tie(solve, costs, "esan-esa", **options)}


def test_no_reading_or_tie_mends_phase_1():
    assert (solve(UNEVEN, "esan-esa").ties, shortest(figures.UNEVEN.costs)) == ([], 15)
    assert all(lengths_by_tie(UNEVEN, options) == {16} for options in readings("esan-esa"))


def test_only_linking_at_every_move_escapes_the_trap():
    assert walk_lengths(figures.TRAP) == [22, 23] and shortest(figures.TRAP.costs) == 18
    for options in readings("esan-esa"):
        assert (lengths_by_tie(TRAP, options) == {18}) == (options["onward"] == "link")


def test_the_answer_to_the_practice_problem():
    work = figures.worked(Practice("esan-esa").problem)
    assert [step.name for step in work.steps].count("Rule 2") == 1
    assert "4 of 5 rows" in work.step("Rule 2").text
    assert "1 from the uncovered entries of row 5," in work.step("Rule 2, subtract").text
    assert "1 → 2 → 4 → 1 (16) and 3 → 5 → 3 (10)" in work.step("Set 1").text
    walks = work.details["generated"]
    assert [walk["length"] for walk in walks] == [42, 38, 35]
    assert work.problem.route(walks[-1]["tour"]) == "5 → 3 → 2 → 4 → 1 → 5"


def test_rule_2_discounts_two_arcs_of_the_worse_tour():
    found = solve(UNEVEN, "esan-esa", trace=True)
    before, after = found.step("Rule 2").tableau, found.step("Rule 2, subtract", -1).tableau
    saved = {a: before.cells[a] - after.cells[a] for a in tour_arcs(found.tour)}
    assert {arc: x for arc, x in saved.items() if x} == {(3, 4): 2, (1, 2): 2}
    assert [length(before.cells, tour) for tour in (found.tour, solve(UNEVEN).tour)] == [4, 3]
    assert all(before.cells[arc] == after.cells[arc] for arc in tour_arcs(solve(UNEVEN).tour))
    for options in readings("esan-esa"):
        for run in every_tie(solve, UNEVEN, "esan-esa", **options):
            assert run.details["subtour_sets"] == [[found.tour]]


def test_rule_1_with_no_guess_draws_a_least_cover():
    seen = 0
    for seed in range(40):
        steps = solve(random_costs("tied", 5, seed), "esan-esa", trace=True).steps
        names = [step.name for step in steps]
        if "Rule 2" in names and "Rule 3 (ours)" not in names[: names.index("Rule 2")]:
            marks, seen = steps[names.index("Rule 2")].tableau, seen + 1
            most = 5 - every_assignment((marks.cells > 0).astype(float))[0]
            assert len(marks.covered_rows) + len(marks.covered_columns) == most
    assert seen > 3


@pytest.mark.parametrize("folder", [".", "slides"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_lessons_code_ends_on_whatever_the_course_writes(kind, folder):
    simple_esan_esa = defined_in("07", folder)["simple_esan_esa"]
    for seed, n in enumerate([2, 3, 4, 5, 6] * 3):
        costs = Problem(random_costs(kind, n, seed)).costs
        try:
            tour = simple_esan_esa(costs)
        except ValueError as error:
            assert "dead end" in str(error) and "forbidden" in kind
            continue
        assert sorted(tour) == [*range(n)] and tour == simple_esan_esa(with_none(costs))
    assert Problem(TRAP).length(simple_esan_esa(TRAP)) == 22
    assert Problem(UNEVEN).length(simple_esan_esa(UNEVEN)) == 16


def test_the_traps_optimum_shares_no_arc_with_its_one_cheapest_assignment():
    costs = Problem(TRAP).costs
    assert every_assignment(costs)[:2] == [17, 18]
    assert [tour for tour, total in every_tour(costs).items() if total == 18] == [(0, 3, 2, 1)]
    result = solve(TRAP, "esan-esa", trace=True)
    assert result.details["subtour_sets"] == [[[0, 2], [1, 3]]]
    assert not any(step.name.startswith(("Rule 2", "Rule 3")) for step in result.steps)
    assert walk_lengths(Problem(TRAP).with_costs({(1, 2): 100, (3, 0): 100})) == [114, 114]


def test_the_matrices_that_the_exercises_quote():
    def cells(name, step):
        steps = solve(load(name), "esan-esa", trace=True).steps
        return next(each.tableau.cells for each in steps if each.name == step)

    zeros = np.argwhere(cells("addobt-3", "Step 1: reduce columns") == 0) + 1
    assert zeros.tolist() == [[1, 3], [1, 5], [2, 4], [3, 1], [3, 4], [4, 2], [5, 2], [5, 4]]
    assert cells("addobt-5", "Rule 2")[3].tolist() == [5, 1, 1, math.inf, 0]
    quoted = [[0, 0, 1, 10, 0, 10], [0, 0, 0, 0, 21, 1], [1, 0, 0, 2, 3, 7], [10, 0, 2, 0, 0, 0]]
    quoted += [[0, 21, 3, 0, 0, 10], [10, 1, 7, 0, 10, 0]]
    assert (cells("addobt-9", "Set 1") == Problem(quoted).costs).all()
    assert "costs 81" in check("07.3", [6, 4, 5, 1, 2, 3]).message


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("07.1", [(1, 5), (4, 2), (5, 4), (3, 1)]),
        ("07.1", [("2", "4"), ("3", "1"), ("4", "2"), ("1", "3")]),
        ("07.2", np.array([4, 0, 1, math.inf, 0])),
        ("07.2", [4, 0, 1, "M", 0]),
        ("07.2", [4, 0, 1, "∞", 0]),
        ("07.3", [6, 4, 2, 1, 5, 3]),
        ("07.3", "6 → 4 → 5 → 1 → 2 → 3 → 6"),
        ("07.3", load("addobt-9").cities(6, 4, 5, 1, 2, 3)),
        ("07.5", Problem(TRAP).with_costs({(1, 2): 100, (3, 0): 100})),
    ],
)
def test_another_valid_answer_is_accepted(exercise, answer):
    assert check(exercise, answer).correct


def in_every_uncovered_row(matrix, rows, columns):
    block = np.ix_(*(np.setdiff1d(range(4), lines) for lines in (rows, columns)))
    matrix[block] -= matrix[block].min()
    return matrix


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("07.1", [(5, 2)], "alone in neither"),
        ("07.1", [(2, 4), (5, 4)], "already on a line"),
        ("07.1", [(1, 2)], "not one of the zeros"),
        ("07.1", [(2, 4), (3, 1), (4, 2)], "(1,3) and (1,5)"),
        ("07.2", [4, 0, 0, None, -1], "(4,3) is on a line"),
        ("07.2", [5, 0, 1, None, 0], "(4,1) is uncovered"),
        ("07.3", [6, 4, 5, 1, 3, 2], "From 1 you cannot go to 3"),
        ("07.3", [4, 6, 2, 3, 1, 5], "Start at 6"),
        ("07.4", lambda matrix, rows, columns: matrix, "holds the least"),
        ("07.4", in_every_uncovered_row, "does not hold the least"),
        ("07.5", TRAP, "at 22, and the optimum is 18"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message


def test_the_drill_has_wrong_moves_and_several_right_ones():
    turn, refused = Practice("esan-esa").turn, set()
    while move := turn.move:
        if move.pick == "one" and len(accepted(move)) < len(set(move.options.values())):
            refused.add(move.step.name)
        give(turn, move.valid)
    assert refused == {"Rule 1", "Rule 2", "Phase II", "Link", "Keep the best"}
    assert play(Practice("esan-esa"), 0) > 3
