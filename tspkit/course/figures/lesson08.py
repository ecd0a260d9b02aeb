"""MEASSI and ADDOBT: worked examples, failures, bounds, and the paper's printed tables."""

from tspkit import Problem, Table, assign, load, optimal_tours, solve
from tspkit.core import all_tours, reversed_tour, row_average_sum, row_minimum_bound
from tspkit.core.results import Result
from tspkit.course.figures.lesson07 import panel, unmarked
from tspkit.course.printed import Row, dashed, printed, subtours_and_tours
from tspkit.views.picture import Picture, beside
from tspkit.views.steps import draw
from tspkit.views.tables import Html, table

# Made up, so that both of step 5's rules come into play.
JOBS = [[2, 4, 4, 6], [12, 2, 4, 1], [7, 1, 11, 8], [1, 4, 12, 4]]
STAFF = Table(JOBS, ["1", "2", "3", "4"], ["A", "B", "C", "D"])
# MEASSI misses the cheapest assignment.
AWKWARD = [[8, 5, 7, 9], [8, 7, 1, 1], [6, 1, 3, 4], [5, 6, 4, 1]]
# MEASSI's assignment costs more than the optimal tour.
ABOVE = Problem(
    [[0, 3, 10, 8, 8], [3, 0, 5, 17, 18], [10, 5, 0, 8, 7], [8, 17, 8, 0, 5], [8, 18, 7, 5, 0]]
)
# ADDOBT finds one of two distinct optimal tours.
TWOFOLD = Problem(
    [
        [0, 6, 7, 2, 7, 8],
        [6, 0, 5, 8, 4, 5],
        [7, 5, 0, 5, 3, 3],
        [2, 8, 5, 0, 8, 9],
        [7, 4, 3, 8, 0, 6],
        [8, 5, 3, 9, 6, 0],
    ]
)
# ADDOBT finds no optimal tour.
TRAP = Problem(
    [
        [0, 4, 6, 9, 6, 5],
        [4, 0, 5, 6, 8, 1],
        [6, 5, 0, 9, 10, 2],
        [9, 6, 9, 0, 1, 2],
        [6, 8, 10, 1, 0, 2],
        [5, 1, 2, 2, 2, 0],
    ]
)
# No tour can use the cheap road, so the row averages add up to less than the optimum.
RING = Problem([[0, 10, 1, 10], [10, 0, 10, None], [1, 10, 0, 10], [10, None, 10, 0]])


def worked(problem: Problem | str) -> Result:
    """Run ADDOBT as with a pencil, linking by MEASSI's first reduced matrix, and keep its steps."""
    if isinstance(problem, str):
        problem = load(problem)
    return solve(problem, "addobt", trace=True, matrix="first")


def staff_reduced() -> Picture:
    work = assign(STAFF, "meassi", trace=True)
    return beside(
        panel(work.step("Start"), "Made-up costs"),
        panel(work.step("Step 3: reduce rows"), "Rows reduced"),
        panel(work.step("Step 3: reduce columns"), "Then columns"),
    )


def staff_rounds(*rounds: int) -> Picture:
    """Show these rounds of MEASSI on the four workers. Round 4 is shown as the finished total."""
    work = assign(STAFF, "meassi", trace=True)
    stages = {
        1: (work.step("Step 5(c)"), "Round 1: one star"),
        2: (work.step("Step 5(d)", 1), "Round 2: two stars"),
        3: (work.step("Step 5(d)", 2), "Round 3: the sums tie"),
        4: (work.step("Step 10"), f"The original costs add up to {work.cost:g}"),
    }
    return beside(*(panel(*stages[k]) for k in rounds))


def example_1_rounds() -> Picture:
    work = worked("addobt-6")
    return beside(
        panel(unmarked(work.step("Step 3: reduce columns")), "Reduced: keep a copy"),
        panel(work.step("Step 5(c)", 1), "Round 1"),
        panel(work.step("Step 5(c)", 2), "Round 2"),
        panel(work.step("Step 5(d)"), "Round 3"),
        columns=2,
    )


def two_sets() -> Picture:
    work = worked("addobt-6")
    return beside(*(draw(work.step(name), show="graph", title=name) for name in ("Set 1", "Set 2")))


def first_fork() -> Picture:
    """Show Example 1's first link, and the two tours that it leads to."""
    work = worked("addobt-6")
    followed, linked = work.details["generated"][:2]
    return beside(
        panel(work.step("Link"), "After 2 → 4, read row 4"),
        *(
            draw(work.problem, way["tour"], title=f"{name}: {way['length']:g}", circle=True)
            for name, way in [("From 3, follow", followed), ("From 3, link again", linked)]
        ),
    )


def example_2() -> Picture:
    work = worked("addobt-10")
    return beside(
        panel(work.step("Step 10"), "MEASSI's assignment, on the costs"),
        panel(unmarked(work.step("Step 3: reduce columns")), "The first reduced matrix"),
    )


def tours_table(result: Result, printed: list[Row], which_set: int = 0) -> Html:
    """List every tour that is printed, or that a set of subtours gave. A dash means "not here"."""
    problem = result.problem
    theirs = {tuple(problem.cities(*row["cities"])): row["length"] for row in printed}
    walks = [walk for walk in result.details["generated"] if walk["set"] == which_set]
    ours = {tuple(walk["tour"]): walk["length"] for walk in walks}
    rows = [(problem.route(tour), theirs.get(tour), ours.get(tour)) for tour in theirs | ours]
    return table(rows, ["Tour", "Printed", "Ours"])


def twins() -> Picture:
    work = worked("addobt-6")
    miles, reported = work.problem, work.details["best_tours"]
    return beside(*(draw(miles, tour, title=miles.route(tour), circle=True) for tour in reported))


def table_10() -> Html:
    rows = enumerate(printed("addobt", 10), start=1)
    return table({"Problem": k, **subtours_and_tours(row), "Length": row["Z"]} for k, row in rows)


def _ten_problems() -> list[Problem]:
    return [load(row["problem"]) for row in printed("addobt", 10)]


def _by_problem(rows: list[list[object]]) -> Html:
    return table(rows, ["Problem", *map(str, range(1, 11))], row_headings=True)


def ten_lengths() -> Html:
    """Set the printed lengths beside ours under each reading of the matrix, and the optima."""
    ten = _ten_problems()
    rows: list[list[object]] = [["Printed", *(row["Z"] for row in printed("addobt", 10))]]
    for matrix in ("first", "hungarian"):
        found = [solve(problem, "addobt", matrix=matrix).length for problem in ten]
        rows.append([f'matrix="{matrix}"', *found])
    rows.append(["Optimum", *(solve(problem).length for problem in ten)])
    return _by_problem(rows)


def optimal_counts() -> Html:
    every = [optimal_tours(problem) for problem in _ten_problems()]
    directed: list[object] = ["With direction", *(len(tours) for tours in every)]
    distinct: list[object] = ["Distinct", *(len(tours.distinct) for tours in every)]
    return _by_problem([directed, distinct])


def wrong_choice() -> Picture:
    greedy, best = assign(AWKWARD, "meassi", trace=True), assign(AWKWARD)
    return beside(
        panel(greedy.step("Step 5(c)"), "The first choice"),
        panel(greedy, f"MEASSI: {greedy.cost:g}"),
        panel(best, f"Cheapest: {best.cost:g}"),
    )


def missed_second_tour() -> Picture:
    found = worked(TWOFOLD).details["best_tours"]
    pictures = []
    for tour in optimal_tours(TWOFOLD).distinct:
        verdict = "Found" if tour in found or reversed_tour(tour) in found else "Missed"
        title = f"{verdict}: {dashed(city + 1 for city in tour)} costs {TWOFOLD.length(tour):g}"
        pictures.append(draw(TWOFOLD, tour, show="tableau", title=title))
    return beside(*pictures)


def missed_optimum() -> Picture:
    greedy, found, best = assign(TRAP, "meassi"), worked(TRAP), solve(TRAP)
    return beside(
        panel(greedy, f"Phase I: {greedy.cost:g}"),
        draw(found, title=f"ADDOBT: {found.length:g}", size=230),
        draw(best, title=f"Optimal: {best.length:g}", size=230),
    )


def above_the_optimum() -> Picture:
    cheapest, best, greedy = assign(ABOVE), solve(ABOVE), assign(ABOVE, "meassi")
    return beside(
        panel(cheapest, f"Cheapest assignment: {cheapest.cost:g}"),
        panel(best, f"Optimal tour: {best.length:g}"),
        panel(greedy, f"MEASSI: {greedy.cost:g}"),
    )


def lengths_and_bounds() -> Picture:
    """Chart the lengths of all of Example 1's tours, with the paper's three bounds marked."""
    from tspkit.views.charts import histogram

    miles = load("addobt-6")
    lengths = [miles.length(tour) for tour in all_tours(miles.n)]
    cheapest = assign(miles).cost
    assert cheapest is not None
    marks = {"LB": row_minimum_bound(miles), "TLB": cheapest, "UB": row_average_sum(miles)}
    return histogram(lengths, "length in miles", "tours", marks=marks)


def averages_too_low() -> Picture:
    best = solve(RING)
    title = f"Row averages {row_average_sum(RING):g}, but optimum {best.length:g}"
    return draw(best, show="tableau graph", title=title)
