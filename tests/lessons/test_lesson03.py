"""Lesson 03: the figures that its prose states, and the slips that its checkers catch."""

import re
from itertools import islice
from statistics import median

import nbformat
import pytest
from kinds import ROOT, every_assignment, every_tour, random_costs

import tspkit
from tspkit.core import count_non_tours, count_tours, subtours
from tspkit.course import check
from tspkit.course.checkers.lesson03 import PENCIL_COSTS
from tspkit.course.figures import lesson03 as figures
from tspkit.course.figures.lesson03 import made_up

NOTEBOOK = nbformat.read(ROOT / "notebooks" / "03-ranking-assignments.ipynb", 4)
FOUR = tspkit.Problem([[None, 3, 8, 4], [2, None, 6, 7], [7, 5, None, 2], [6, 8, 1, None]])
TEN = tspkit.load("ranking-10")


def cell(words):
    return next(cell.source for cell in NOTEBOOK.cells if words in cell.source)


def run(*sources):
    """Run the lesson's imports, its four cities and then this code, and return what they define."""
    names = {}
    exec("\n".join([cell("import tspkit"), cell("four = "), *sources]), names)
    return names


def table_rows(words):
    """Read the rows about subsets from the tables in the cell that has these words."""
    lines = [line for line in cell(words).splitlines() if line.startswith("| Y(")]
    return [[entry.strip() for entry in line.strip("|").split("|")] for line in lines]


def cells_in(text):
    return [(int(i) - 1, int(j) - 1) for i, j in re.findall(r"\((\d),(\d)\)", text)]


def members(problem, forced, banned):
    """List the assignments that obey a subset's printed rules, cheapest first."""
    return [
        assignment
        for assignment in tspkit.rank_assignments(problem)
        if set(assignment.pairs).issuperset(cells_in(forced))
        and set(assignment.pairs).isdisjoint(cells_in(banned))
    ]


def titles(picture, start):
    return [line for line in picture.description.splitlines() if line.startswith(start)]


def stages(problem):
    return tspkit.solve(problem, "ranking").details["stages"]


def test_the_first_tour_of_ones_1_is_second_in_the_list():
    assert stages(tspkit.load("ones-1")) == [15, 16]


def test_the_four_cities():
    assert (run()["four"].costs == FOUR.costs).all()
    assert every_assignment(FOUR.costs)[:3] == [8, 12, 17]
    assert min(every_tour(FOUR.costs).values()) == 12
    assert titles(figures.draw_single_bans(FOUR), "Without") == [
        "Without (1,2): 12",
        "Without (2,1): 17",
        "Without (3,4): 12",
        "Without (4,3): 17",
    ]
    assert titles(figures.draw_partition(FOUR), ("Y", "A", "cost")) == [
        *("Y(1): not (1,2)", "cost 12", "cost 20", "cost 21", "cost 25", "cost 26", "cost 30"),
        *("Y(2): with (1,2), not (2,1)", "cost 17", "cost 18", "A(0)", "cost 8"),
    ]


def test_the_printed_subsets_have_the_champions_that_are_drawn():
    rows = table_rows("so why is there no fourth subset") + table_rows("**children**")
    subsets = {name: members(FOUR, forced, banned) for name, forced, banned in rows}
    assert {name: [each.cost for each in subset] for name, subset in subsets.items()} == {
        "Y(1)": [12, 20, 21, 25, 26, 30],
        "Y(2)": [17, 18],
        "Y(3)": [],
        "Y(4)": [20, 26, 30],
        "Y(5)": [21, 25],
        "Y(6)": [],
    }
    assert subsets["Y(1)"][0].pairs == cells_in("(1,4), (2,1), (3,2), (4,3)")
    assert subsets["Y(2)"][0].pairs == cells_in("(1,2), (2,3), (3,4), (4,1)")
    first_split = titles(figures.draw_champions(FOUR), "Y")
    assert first_split == ["Y(1): champion 12", "Y(2): champion 17", "Y(3) is empty"]
    second_split = titles(figures.draw_runners_up(FOUR), "Y")
    assert second_split == ["Y(4): champion 20", "Y(5): champion 21", "Y(6) is empty"]


def test_a_dearer_cell_changes_the_winner():
    dearer = FOUR.with_costs({(2, 1): 15})
    assert stages(dearer) == [8, 17]
    assert dearer.length(dearer.cities(1, 4, 3, 2)) == 22
    assert members(dearer, forced="", banned="(1,2)")[0].cost == 20


def test_the_ten_cities():
    top = list(islice(tspkit.rank_assignments(TEN), 9))
    assert [a.cost for a in top] == [22, 25, 26, 28, 29, 30, 32, 33, 33]
    assert [s for s, a in enumerate(top) if len(subtours(a.pairs)) == 1] == [7, 8]
    assert [s for s, a in enumerate(top) if [1, 6, 9] in subtours(a.pairs)] == [0, 1, 2, 5]
    without_7_10 = tspkit.solve(TEN.with_costs({(6, 9): None}), "ranking")
    assert without_7_10.details["stages"] == [28, 29, 32, 33]
    assert sorted(without_7_10.arcs) == top[7].pairs
    assert (6, 9) in top[8].pairs
    assert tspkit.solve(TEN, "ranking").details["solved"] == 49
    assert count_tours(10) + count_non_tours(10) == 1_334_961
    assert count_tours(60) + count_non_tours(60) > 10**81


def test_the_search_of_the_ten_cities_jumps_about():
    tree = tspkit.solve(TEN, "ranking", trace=True).steps[-1].tree
    of_y = [node for node in tree if node.parent == "Y"]
    assert [node.name for node in of_y] == [f"Y({r})" for r in range(1, 10)]
    cheapest = sorted((node.bound, node.name) for node in of_y if node.bound is not None)
    assert cheapest[:2] == [(25, "Y(4)"), (26, "Y(3)")]
    of_y4 = [node.bound for node in tree if node.parent == "Y(4)"]
    assert len(of_y4) == 6
    assert min(bound for bound in of_y4 if bound is not None) == 30


def test_where_ranking_drowns():
    towns = made_up("two towns", 10, 0)
    top = islice(tspkit.rank_assignments(towns), 44 * 44 + 1)
    crosses = [any((i < 5) != (j < 5) for i, j in a.pairs) for a in top]
    assert crosses == [False] * 1936 + [True]
    first_five = [a.cost for a in islice(tspkit.rank_assignments(towns), 5)]
    assert first_five[:4] == [267] * 4 and first_five[4] > 267
    search = tspkit.solve(towns, "ranking")
    assert len(search.details["stages"]) > 2001
    assert sum(towns.costs[arc] > 400 for arc in search.arcs) == 2
    medians = [
        median(len(stages(made_up(kind, 8, seed))) for seed in range(11))
        for kind in ("random", "one map", "two towns")
    ]
    assert medians == [2, 35, 166]


def test_without_forced_cells_the_list_repeats_itself():
    broken = cell("def ranked").replace("forced + free[:r]", "forced")
    names = run(cell("def restrict"), broken)
    assert [cost for cost, _ in islice(names["ranked"](FOUR), 3)] == [8, 12, 12]


def test_the_pencil_exercise_prints_its_checkers_costs_and_solves_them_rightly():
    problem = tspkit.Problem(PENCIL_COSTS)
    rows = re.findall(r"\*\*\d\*\* \|(.*)\|", cell("Exercise 6"))
    printed = [[float(entry.replace("∞", "inf")) for entry in row.split("|")] for row in rows]
    assert printed == problem.costs.tolist()
    assert every_assignment(problem.costs)[:4] == [11, 13, 14, 16]
    assert tspkit.assign(problem).pairs == cells_in("(1,4), (2,3), (3,5), (4,1), (5,2)")

    worked = table_rows('check("03.6", [11')
    assert len(worked) == 7
    for _, forced, banned, routes, cost in worked:
        champion = members(problem, forced, banned)[0]
        assert champion.cost == int(cost)
        assert " and ".join(map(problem.route, subtours(champion.pairs))) == routes


def test_the_lessons_own_ranking_is_complete():
    names = run(cell("def restrict"), cell("def ranked"))
    for kind in ("asymmetric", "tied", "negative", "forbidden"):
        problem = tspkit.Problem(random_costs(kind, 5, 1))
        assert [cost for cost, _ in names["ranked"](problem)] == every_assignment(problem.costs)
    rows = [[None if cost == float("inf") else cost for cost in row] for row in TEN.costs]
    ours = [cost for cost, _ in islice(names["ranked"](rows), 9)]
    assert ours == [a.cost for a in islice(tspkit.rank_assignments(TEN), 9)]


def test_any_true_partition_is_accepted():
    # By the successor of city 4, which is not the lesson's way at all.
    assert check("03.3", [([], [(3, 4)]), ([(3, 4), (4, 1)], []), ([(3, 4), (4, 2)], [])])
    assert check("03.3", [((3, 4), ("4", "3")), ([], "(3,4)")])


def near_best(problem, slack):
    lengths = every_length(problem, slack)
    return [length for length in lengths if length <= lengths[0] + slack]


def every_length(problem, _):
    return sorted(every_tour(problem.costs).values())


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("03.1", 1, "bans (1,3)"),
        ("03.1", 4, "forces (3,1)"),
        ("03.1", "Y(4)", "forces (3,1)"),
        ("03.2", [120, 24, 6, 2], "Take away"),
        ("03.2", [96, 18, 4, 0], "Y(4) forces 3 cells"),
        ("03.3", [([], [(1, 2)])], "only ban (3,4)"),
        ("03.3", [([], [(3, 4)])], "it has (3,4) and (1,2), and lacks"),
        ("03.3", [([], [(2, 3)]), ([(2, 3)], [(3, 2)])], "not by position"),
        (
            "03.3",
            [([], [(3, 4)]), ([], [(4, 3)])],
            "Subset 1 bans (3,4), so subset 2 should force it",
        ),
        ("03.3", [([], [(3, 4)]), ([(3, 4)], [])], "A(0) is still"),
        ("03.4", 27, "multiply"),
        ("03.4", 216, "two-city"),
        ("03.4", 24**3, "own successor"),
        ("03.5", lambda problem, _: every_assignment(problem.costs), "Skip the non-tours"),
        ("03.5", every_length, "up to the optimum plus the slack"),
        ("03.5", lambda *given: sorted(set(near_best(*given))), "ties included"),
        ("03.6", [12, 13, 14], "cheapest assignment of all"),
        ("03.6", [11, 14], "whether or not it is a tour"),
        ("03.6", [11, 13, 19], "old or new"),
        ("03.6", [11, 13], "Go on to A(2)"),
        ("03.6", [11, 13, 14, 16], "can stop there"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message


def test_a_subset_may_be_given_by_its_name():
    assert check("03.1", "Y(3)").correct
