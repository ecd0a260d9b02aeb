"""ESAN-ESA: its worked examples, the problems on which it fails, and its printed tables."""

from dataclasses import replace
from typing import Any

from tspkit import Problem, assign, every_tie, load, solve
from tspkit.core import tour_arcs
from tspkit.core.results import Result
from tspkit.core.steps import Step, Tableau
from tspkit.course.printed import dashed, loops_text, printed, sets_text, subtours_and_tours
from tspkit.views.picture import Picture, beside
from tspkit.views.steps import draw
from tspkit.views.tables import Html, table

# Readers' copies of the lessons import these from here.
__all__ = ["dashed", "loops_text", "printed", "sets_text"]

# Found by a random search. The ME rules miss the cheapest assignment.
UNEVEN = Problem(
    [[0, 1, 2, 2, 1], [3, 0, 6, 9, 8], [1, 1, 0, 5, 9], [3, 6, 4, 0, 5], [4, 2, 8, 6, 0]]
)
# The optimal tour uses no arc of the cheapest assignment.
TRAP = Problem([[0, 8, 3, 7], [3, 0, 9, 7], [3, 4, 0, 9], [8, 4, 4, 0]])


def worked(problem: Problem | str, **readings: Any) -> Result:
    """Run ESAN-ESA on a problem, or on the example of that name, and keep its steps."""
    if isinstance(problem, str):
        problem = load(problem)
    return solve(problem, "esan-esa", trace=True, **readings)


def tableau_of(step: Step) -> Tableau:
    assert step.tableau is not None
    return step.tableau


def panel(thing: Any, title: str) -> Picture:
    """Draw the matrix of a step or an answer, under a title."""
    return draw(thing, show="tableau", title=title)


def unmarked(step: Step) -> Tableau:
    """Return a step's matrix with its boxes, lines and margins rubbed out."""
    return Tableau(tableau_of(step).cells)


def working(step: Step, title: str) -> Picture:
    """Draw a matrix from the middle of Phase I, without colouring the loops among its boxes."""
    return panel(tableau_of(step), title)


def two_phases() -> Picture:
    work = worked("ones-1")
    return beside(
        draw(work.step("Set 1"), show="graph", title="Phase I gives subtours", circle=True),
        draw(work.step("Tour"), show="graph", title="Phase II gives a tour", circle=True),
    )


def reduction() -> Picture:
    work = worked("ones-1")
    return beside(
        panel(work.step("Step 1: reduce rows"), "Rows reduced"),
        panel(work.step("Step 1: reduce columns"), "Then columns"),
    )


def first_round() -> Picture:
    work = worked("ones-1")
    return beside(
        working(work.step("Rule 1, rows (ours)", 1), "(1,3) is alone in its row"),
        working(work.step("Rule 1, rows (ours)", 3), "So are (3,1) and (4,2)"),
        working(work.step("Rule 1, columns"), "(2,4) is alone in its column"),
    )


def subtraction() -> Picture:
    work = worked("ones-1")
    return beside(
        working(work.step("Rule 2"), "Before: the least uncovered is 1"),
        working(work.step("Rule 2, subtract"), "After: new zeros in rows 1, 3 and 5"),
    )


def second_round() -> Picture:
    work = worked("ones-1")
    return beside(
        panel(unmarked(work.step("Rule 2, subtract")), "The marks rubbed out"),
        panel(work.step("Rule 1, rows (ours)", 5), "After going down the rows"),
        panel(work.step("Rule 1, columns", 4), "After going along the columns"),
    )


def guess() -> Picture:
    work = worked("addobt-4")
    stalled = replace(tableau_of(work.step("Rule 1, columns", 4)), pivots=())
    return beside(
        panel(stalled, "No uncovered zero is alone"),
        panel(work.step("Rule 3 (ours)"), "Guess (1,3), with both its lines"),
        panel(work.step("Rule 1, rows (ours)", -1), "Rule 1 does the rest"),
    )


def walk(occurrence: int) -> Picture:
    """Show the first or second walk on the five cities: its link, and the tour that it ends in."""
    work = worked("ones-1")
    link, tour = work.step("Link", occurrence), work.step("Tour", occurrence)
    start, here = (city + 1 for city in link.data["path"])
    length = work.details["generated"][occurrence - 1]["length"]
    return beside(
        panel(link, f"After {start} → {here}, read row {here}"),
        draw(link, show="graph", title="Before the link", circle=True),
        draw(tour, show="graph", title=f"The tour costs {length:g}", circle=True),
    )


def ways_home() -> Picture:
    """Box both walks on the five cities in Phase I's last matrix, and ring each one's last arc."""
    work = worked("ones-1")
    entries = tableau_of(work.step("Link")).cells
    pictures = []
    for way in work.details["generated"]:
        *outward, home = tour_arcs(way["tour"])
        marked = Tableau(entries, assigned=outward, pivots=[home])
        pictures.append(panel(marked, f"From {way['start'] + 1}: a tour of {way['length']:g}"))
    return beside(*pictures)


def fork() -> Picture:
    """Show the two ways on from city 1, in the walk on `addobt-4` that begins 4, 2, 1."""
    work = worked("addobt-4")
    followed, linked = work.details["generated"][2:]
    return beside(
        panel(work.step("Link", 5), "After 4 → 2 → 1, read row 1"),
        *(
            draw(work.problem, way["tour"], title=f"{name}: {way['length']:g}", circle=True)
            for name, way in [("Follow on to 3", followed), ("Link again, to 5", linked)]
        ),
    )


def tied_subtours() -> Picture:
    """Draw the tour that ESAN-ESA ends on for each way of breaking its tie on `addobt-8`."""
    pictures = []
    for run in every_tie(solve, load("addobt-8"), "esan-esa"):
        tie = run.ties[0]
        title = f"From {tie.options[tie.taken]}: {run.length:g}"
        pictures.append(draw(run, title=title, circle=True))
    return beside(*pictures)


def missed_assignment() -> Picture:
    found, best = worked(UNEVEN), solve(UNEVEN)
    return beside(
        panel(found, f"ESAN-ESA: {found.length:g}"), panel(best, f"Optimal: {best.length:g}")
    )


def discount() -> Picture:
    """Add up the entries of ESAN-ESA's tour and of the optimal one, before and after Rule 2."""
    found, best = worked(UNEVEN), solve(UNEVEN)
    assert found.tour and best.tour
    stages = {"Before": found.step("Rule 2"), "After": found.step("Rule 2, subtract", 2)}
    pictures = []
    for name, step in stages.items():
        entries = Problem(tableau_of(step).cells)
        totals = f"boxes {entries.length(found.tour):g}, rings {entries.length(best.tour):g}"
        marked = Tableau(entries.costs, assigned=tour_arcs(found.tour), pivots=tour_arcs(best.tour))
        pictures.append(panel(marked, f"{name}: {totals}"))
    return beside(*pictures)


def failed_linking(problem: Problem) -> Picture:
    """Box the cheapest assignment, ESAN-ESA's tour and the optimal tour, on the costs."""
    cheapest, found, best = assign(problem), worked(problem), solve(problem)
    return beside(
        panel(cheapest, f"Phase I: {cheapest.cost:g}"),
        panel(found, f"Best walk: {found.length:g}"),
        panel(best, f"Optimal: {best.length:g}"),
    )


def table_1() -> Html:
    """Show all that our copy has of the paper's Table 1."""
    rows = printed("esan-esa", 1) + printed("esan-esa", "1, not inferred")
    rows.sort(key=lambda row: row["problem"])
    return table({"Problem": row["problem"], **subtours_and_tours(row)} for row in rows)


def table_2(parts: int = 2) -> Html:
    """Show the paper's Table 2, cut into so many parts that stand side by side."""
    rows = printed("esan-esa", 2)
    height = len(rows) // parts
    lines = []
    for k in range(height):
        line: list[object] = []
        for row in rows[k::height]:  # These are the k-th rows of the parts.
            if line:
                line.append("│")
            line += [row["problem"], row["TLB"], row["Z"], row["UB"]]
        lines.append(line)
    headings = ["No.", "TLB", "Z", "UB", ""] * parts  # The blank heading stands over a divider.
    return table(lines, headings[:-1])


def eleven_lengths() -> Html:
    """Set the printed lengths of the inferred problems beside ours, the repair's and the optima."""
    known = [row for row in printed("esan-esa", 2) if row["inferred"]]
    problems = [load(row["inferred"]) for row in known]
    rows = [
        ["Printed", *(row["Z"] for row in known)],
        ["Our ESAN-ESA", *(solve(problem, "esan-esa").length for problem in problems)],
        ["Next-best", *(solve(problem, "next-best").length for problem in problems)],
        ["Optimum", *(solve(problem).length for problem in problems)],
    ]
    return table(rows, ["Problem", *(row["problem"] for row in known)], row_headings=True)
