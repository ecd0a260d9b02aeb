"""Lesson 08: the figures that its prose states, its drill, and the slips that its checkers catch."""

import math

import numpy as np
import pytest
from kinds import KINDS, every_assignment, every_tour, random_costs, shortest
from test_drills import accepted, play
from test_esan_esa import readings
from test_lesson07 import defined_in, with_none

from tspkit import Problem, assign, every_tie, load, solve
from tspkit.core import row_average_sum, row_minimum_bound
from tspkit.core.run import Run
from tspkit.core.tours import from_first_city
from tspkit.course import Practice, check
from tspkit.course.figures import lesson08 as figures
from tspkit.course.printed import printed
from tspkit.drills.linking import Reading, ask_links
from tspkit.drills.watched import Watched
from tspkit.views import Explorer

LESSON, DECK = defined_in("08"), defined_in("08", "slides")
ABOVE, TWOFOLD, TRAP, JOBS = figures.ABOVE, figures.TWOFOLD, figures.TRAP, figures.JOBS


def every_run(problem):
    return [run for x in readings("addobt") for run in every_tie(solve, problem, "addobt", **x)]


def optimal(problem):
    tours = every_tour(problem.costs)
    return [tour for tour, total in tours.items() if total == min(tours.values())]


@pytest.mark.parametrize(
    ("costs", "ours", "best"),
    [
        (JOBS, 7, 7),
        (figures.AWKWARD, 13, 11),
        ([[5, 3, 9, 7], [6, 7, 3, 3], [8, 2, 1, 5], [4, 4, 9, 3]], 13, 11),
    ],
)
def test_the_workers_and_jobs(costs, ours, best):
    assert (assign(costs, "meassi").cost, every_assignment(np.array(costs))[0]) == (ours, best)


def test_the_scores_in_the_worked_solution():
    costs = [[5, 3, 9, 7], [6, 7, 3, 3], [8, 2, 1, 5], [4, 4, 9, 3]]
    tableau = assign(costs, "meassi", trace=True).steps[3].tableau
    assert tableau.cells.tolist() == [[1, 0, 6, 4], [2, 4, 0, 0], [6, 1, 0, 4], [0, 1, 6, 0]]
    assert tableau.row_scores["STD"] == ["5", "2", "5", "1"]
    assert tableau.column_scores["STD"] == ["3", "2", "6*", "4"]


def test_two_menus_steer_meassi_to_22():
    assert [each.cost for each in every_tie(assign, load("ranking-10"), "meassi")] == [33, 26, 22]
    explorer = Explorer("ranking-10", "meassi", step=7)
    explorer.act("pick", ["cell:1,6"])
    explorer.go(explorer.answer.ties[1].step)
    explorer.act("pick", ["cell:5,3"])
    assert explorer.answer.cost == 22


def test_the_printed_figures():
    rows = printed("addobt", 10)
    assert sum(len(row["tours"]) for row in rows) == 21
    assert all(load(row["problem"]).symmetric for row in rows)
    assert [len(optimal(load(row["problem"]))) for row in rows] == [2] * 6 + [4] + [2] * 3
    first = [solve(load(row["problem"]), "addobt", matrix="first").length for row in rows]
    assert [k for k in range(10) if first[k] != rows[k]["Z"]] == [3]
    pairs = load("addobt-7").costs
    assert (pairs[4, :4] == pairs[5, :4]).all()
    for matrix in ("first", "hungarian"):
        steps = solve(load("addobt-1"), "addobt", trace=True, matrix=matrix).steps
        row_2 = next(step for step in steps if step.name == "Phase II").tableau.cells[1]
        assert row_2[2] < row_2[0]


def test_table_10s_second_tours_are_reverses_except_in_problem_7():
    for k, row in enumerate(printed("addobt", 10), start=1):
        problem = load(row["problem"])
        tours = [problem.cities(*tour) for tour in row["tours"]]
        if k == 1:
            assert problem.length(tours.pop(1)) == 53
        first, second = tours
        assert problem.length(first) == problem.length(second) == shortest(problem.costs)
        assert (from_first_city(first[::-1]) == from_first_city(second)) == (k != 7)


def test_the_scores_that_the_text_works_out():
    work = assign(JOBS, "meassi", trace=True)
    first, second = work.step("Step 5(c)").tableau, work.step("Step 5(d)").tableau
    assert first.cells.tolist() == [[0, 2, 0, 4], [11, 1, 1, 0], [6, 0, 8, 7], [0, 3, 9, 3]]
    assert first.row_scores["STD"] == ["2", "2", "13*", "6"]
    assert second.row_scores["STD"] == ["4", "12*", None, "12*"]
    assert second.cell_scores == {(1, 3): "19", (3, 0): "23"}
    miles = figures.worked("addobt-6")
    assert miles.step("Step 5(c)", 1).tableau.column_scores["STD"][3] == "7*"
    assert miles.step("Step 5(c)", 2).tableau.row_scores["STD"][3] == "5*"
    assert set(miles.step("Step 5(d)").tableau.cell_scores.values()) == {"2M+1"}
    assert miles.step("Link").tableau.cells[3, ::2].tolist() == [3, 2, 3]
    greedy = assign(figures.AWKWARD, "meassi", trace=True)
    choice = greedy.step("Step 5(c)").tableau
    assert choice.pivots == [(0, 1)] and (2, 0) in greedy.pairs and choice.cells[2, 0] == 2


def test_example_2():
    work = figures.worked("addobt-10")
    assert [work.problem.length(walk["tour"]) for walk in work.details["generated"]] == [
        153,
        212,
        153,
    ]
    ours = [[city + 1 for city in walk["tour"]] for walk in work.details["generated"]]
    assert ours == [row["cities"] for row in printed("addobt", 8)]
    assert "(87), 2 → 6 → 2 (48) and 4 → 7 → 4 (2)" in work.step("Set 1").text
    assert work.step("Set 1").tableau.cells[3, 2] == 15


def test_the_answer_to_the_practice_problem():
    work = figures.worked(Practice("addobt", seed=1).problem)
    chosen = [list(step.tableau.pivots) for step in work.steps if step.name == "Step 5(c)"]
    assert chosen == [[(2, 1)], [(4, 3)], [(1, 0)]]
    assert "1 → 3 → 2 → 1 (22) and 4 → 5 → 4 (11)" in work.step("Set 1").text
    walks = {work.problem.route(walk["tour"]): walk["length"] for walk in work.details["generated"]}
    assert walks == {"4 → 5 → 2 → 1 → 3 → 4": 54, "5 → 4 → 3 → 2 → 1 → 5": 43}


def test_the_three_bounds():
    miles = load("addobt-6")
    averages = [row[row < math.inf].mean() for row in miles.costs]
    assert averages == [16.25, 16.5, 17.5, 17.5, 16.25]
    lengths = np.array([*every_tour(miles.costs).values()])
    assert (len(lengths), lengths.mean(), (lengths > 84).sum()) == (24, 84, 12)
    assert (row_minimum_bound(miles), every_assignment(miles.costs)[0]) == (74, 77)
    assert row_average_sum(miles) == 84 and lengths.min() == 80
    ring = {total for total in every_tour(figures.RING.costs).values() if total < math.inf}
    assert ring == {40} and row_average_sum(figures.RING) == 34


def test_the_mean_in_the_last_exercise():
    tours = every_tour(Problem([[0, 3, 8, 4], [6, 0, 1, 5], [9, 7, 0, 2], [5, 10, 12, 0]]).costs)
    assert tours[0, 1, 2, 3] == 11 and check("08.6", sum(tours.values()) / 6).correct


def test_a_tour_that_is_not_printed_gets_a_dash():
    text = repr(figures.tours_table(solve(load("addobt-10"), "addobt"), printed("addobt", 8)))
    assert text.endswith("4 → 7 → 2 → 6 → 1 → 3 → 5 → 4 | – | 245")


def test_no_reading_or_tie_finds_the_second_optimal_tour():
    missed = {(0, 1, 4, 5, 2, 3), (0, 3, 2, 5, 4, 1)}
    assert len(optimal(TWOFOLD)) == 4 and missed < set(optimal(TWOFOLD))
    found = [{*map(tuple, run.details["best_tours"])} for run in every_run(TWOFOLD)]
    assert set().union(*found) == set(optimal(TWOFOLD)) - missed and max(map(len, found)) == 2


def test_the_trap():
    result = solve(TRAP, "addobt", trace=True, matrix="first")
    assert (result.length, result.ties) == (21, [])
    assert assign(TRAP, "meassi").cost == every_assignment(TRAP.costs)[0]
    assert TRAP.length(TRAP.cities(5, 4, 6, 3, 2, 1)) == shortest(TRAP.costs) == 20
    assert {run.length for run in every_run(TRAP)} == {21}
    walks = {tuple(walk["tour"]): walk["length"] for walk in result.details["generated"]}
    assert walks[4, 3, 5, 2, 0, 1] == 23 and walks[3, 4, 5, 2, 0, 1] == 21
    link = result.step("Link", 6)
    assert "5 → 4 → 6 → 3." in link.text and link.tableau.cells[2, :2].tolist() == [1, 3]
    assert solve(TRAP.with_costs({(0, 2): 8, (2, 0): 8}), "addobt", matrix="first").length == 20


def test_meassis_total_can_be_above_the_optimum():
    runs = [
        run for x in ("large", "skip") for run in every_tie(assign, ABOVE, "meassi", forbidden=x)
    ]
    assert ABOVE.symmetric and min(run.cost for run in runs) > shortest(ABOVE.costs)


def test_the_worked_examples():
    second = assign(JOBS, "meassi", trace=True).step("Step 5(d)").tableau
    assert second.pivots == [(3, 0)] and second.cell_scores[3, 0] == "23"
    work = assign(JOBS, "meassi", trace=True)
    assert [*work.step("Step 5(d)", 2).tableau.cell_scores.values()] == ["5", "5"]
    assert len(work.details["assignments"]) == 1
    linking = solve(load("addobt-10"), "addobt", trace=True, matrix="first").step("Set 1")
    assert (2, 0) in linking.arcs and linking.tableau.cells[2, 0] > 0
    miles = assign(load("addobt-6"), "meassi", trace=True)
    third = miles.step("Step 5(d)").tableau
    assert third.cells[2, ::2].tolist() == [0, math.inf, 1] and third.row_scores["STD"][2] == "M+1*"
    assert (len(third.cell_scores), len(miles.details["assignments"]), miles.cost) == (4, 2, 77)


@pytest.mark.parametrize("kind", KINDS)
def test_the_lessons_code_ends_on_whatever_the_course_writes(kind):
    simple_meassi, simple_addobt = DECK["simple_meassi"], DECK["simple_addobt"]
    for seed, n in enumerate([2, 3, 4, 5, 6] * 3):
        costs = Problem(random_costs(kind, n, seed)).costs
        try:
            cells = simple_meassi(with_none(costs))
        except ValueError as error:
            assert "dead end" in str(error) and np.isinf(costs).any()
            continue
        assert cells == simple_meassi(costs) and all(costs[cell] < math.inf for cell in cells)
        assert cells == LESSON["simple_meassi"](costs)
        assert [sorted(line) for line in zip(*cells, strict=True)] == [[*range(n)]] * 2
        assert all(sorted(tour) == [*range(n)] for tour in simple_addobt(with_none(costs)))


def test_the_lessons_code_on_the_examples():
    assert sorted(LESSON["simple_meassi"](JOBS)) == assign(JOBS, "meassi").pairs
    assert sorted(DECK["simple_meassi"]([[5, 9], [7, 4], [8, 8]])) == [(0, 0), (1, 1), (2, 2)]
    theirs = [[city - 1 for city in row["cities"]] for row in printed("addobt", 4)]
    ours = DECK["simple_addobt"](with_none(load("addobt-6").costs))
    assert len(ours) == 2 and all(tour in theirs for tour in ours)


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("08.1", np.array([7, 4, 4])),
        ("08.2", ("2", "3")),
        ("08.2", "(2,3)"),
        ("08.5", ["3", "2", 17]),
    ],
)
def test_another_form_of_the_answer_is_accepted(exercise, answer):
    assert check(exercise, answer).correct


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("08.1", [7, 13, 4], "Zeros count"),
        ("08.2", (3, 3), "greatest original cost"),
        ("08.2", (1, 2), "greatest STD"),
        ("08.2", (1, 1), "reduces to 1"),
        ("08.2", (0, 2), "counts from 0"),
        ("08.3", 5, "another city"),
        ("08.3", 4, "reverse"),
        ("08.4", lambda a, b: a == b, "reverse"),
        ("08.4", lambda a, b: sorted(a) == sorted(b), "different roads"),
        ("08.4", lambda a, b: b in (a, a[::-1]), "from some start"),
        ("08.5", [2, 3, 16], "at 79"),
        ("08.5", [2, 2, 16], "different cities"),
        ("08.6", 18, "Leave out the diagonal"),
        ("08.6", 6, "one arc"),
        ("08.6", 11, "row minima"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message


def test_any_route_through_the_drill_ends_on_a_tour_that_addobt_can_generate():
    for seed in range(6):
        practice = Practice("addobt", 5, seed)
        play(practice, seed)
        runs = every_tie(solve, practice.problem, "addobt", matrix="first")
        walks = [walk for run in runs for walk in run.details["generated"]]
        tours = [practice.problem.route(from_first_city(walk["tour"])) for walk in walks]
        assert practice.turn.step.text.split(" costs ")[0] in tours


@pytest.mark.parametrize("links", ["any", "unassigned"])
@pytest.mark.parametrize("onward", ["both", "subtour"])
def test_the_drill_allows_every_walk_of_the_method_and_no_other(onward, links):
    def endings(problem, step, answers):
        run = Run(problem)
        run.arcs, reading = list(step.arcs), Reading(onward, "all", links)
        drill = ask_links(run, Watched(), step.tableau.cells, [step.arcs], reading)
        move = next(drill)
        for answer in answers:
            move = drill.send(answer)
        if answers and move.step.name != "Link":  # The first walk is over.
            return {tuple(i for i, _ in run.arcs)}
        return set().union(*(endings(problem, step, [*answers, x]) for x in accepted(move)))

    problem = load("addobt-10")
    result = solve(problem, "addobt", trace=True, onward=onward, starts="all", links=links)
    walks = {tuple(walk["tour"]) for walk in result.details["generated"]}
    assert endings(problem, result.step("Set 1"), []) == walks


def test_the_drill_says_when_it_follows_one_case_of_several():
    board = Explorer("addobt-6", "meassi", step=("Step 5(c)", 2))
    assert "separate case" in board.turn.move.judge((0, 2))
