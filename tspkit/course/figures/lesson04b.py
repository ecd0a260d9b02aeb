"""Include or exclude: each move before and after, and how the method compares with that of 1962."""

from collections.abc import Iterator
from statistics import median

from tspkit import InfeasibleError, Problem, assign, solve
from tspkit.core.costs import Matrix
from tspkit.core.reduction import reduction_bound
from tspkit.core.results import Result
from tspkit.core.steps import Tableau
from tspkit.core.table import Table
from tspkit.core.text import number
from tspkit.course.figures.lesson03 import made_up
from tspkit.course.figures.lesson04 import what_is_left, with_rules_marked
from tspkit.views import beside, draw, table
from tspkit.views.picture import Picture
from tspkit.views.tables import Html

KINDS = ["random", "one map", "two towns"]

# Cheap arcs make the loops 1 → 2 → 3 → 1 and 4 → 5 → 4, and every other arc costs 5.
TWO_LOOPS = [
    [None, 1, 5, 5, 5],
    [5, None, 1, 5, 5],
    [1, 5, None, 5, 5],
    [5, 5, 5, None, 1],
    [5, 5, 5, 1, None],
]


def draw_reduction(work: Result) -> Picture:
    """Draw the matrix after its rows are reduced, and again after its columns are."""
    return beside(
        draw(work.step("Reduce rows"), show="tableau", title="After reducing the rows"),
        draw(work.step("Reduce columns"), show="tableau", title="After reducing the columns"),
    )


def draw_inclusion(work: Result, split: int) -> Picture:
    """Draw a split's penalties, and its inclusion before and after reducing. The first split is 1."""
    chosen = work.step("Exclude", split)
    reduced = work.step("Reduce", split)
    assert chosen.problem is not None
    arc = ",".join(chosen.problem.labels[city] for city in chosen.data["cell"])
    result = f"{reduced.node}, reduced: bound {number(reduced.bound or 0)}"
    return beside(
        draw(chosen, show="tableau", title=f"The penalties of {chosen.node}"),
        draw(work.step("Include", split), show="tableau", title=f"Include ({arc})"),
        draw(reduced, show="tableau", title=result),
    )


def draw_two_bounds() -> Picture:
    """Draw one subset as each method sees it, on costs where the 1963 bound is the stronger."""
    costs = Problem(TWO_LOOPS).costs
    forced = [(0, 1), (1, 2)]
    paid = sum(costs[arc] for arc in forced)

    def marked(banned: list[tuple[int, int]]) -> Tableau:
        labels = list("12345")
        return Tableau(
            costs,
            labels,
            labels,
            assigned=forced,
            crossed=banned,
            struck_rows=[i for i, _ in forced],
            struck_columns=[j for _, j in forced],
        )

    of_1962 = marked([(1, 0), (2, 1)])  # The reverse of each forced arc.
    of_1963 = marked([(1, 0), (2, 0)])  # The closing arc, as each arc is included.
    bound_1962 = paid + (assign(Table(what_is_left(of_1962).cells)).cost or 0)
    bound_1963 = paid + reduction_bound(what_is_left(of_1963).cells)
    return beside(
        draw(of_1962, title=f"1962: bound {number(bound_1962)}"),
        draw(of_1963, title=f"1963: bound {number(bound_1963)}"),
    )


def pencil_work(problem: Problem) -> dict[str, int]:
    """Count the subsets that each method makes, and the Hungarian adjustments that 1962 needs.

    Every subset of either method is also reduced, once at most.
    """
    needed = [adjustments(matrix) for matrix in matrices_of_1962(problem)]
    subsets = solve(problem, "little").details["subsets"]
    return {
        "Subsets (1963)": subsets,
        "Subsets (1962)": len(needed),
        "Adjustments (1962)": sum(needed),
    }


def matrices_of_1962(problem: Problem) -> Iterator[Matrix]:
    """Give the matrix that a pencil starts from for each subset: its parent's, under its rules."""
    yield problem.costs
    steps = solve(problem, "branch-and-bound", trace=True, tuned=False).steps
    for split in (step for step in steps if step.kind == "partition"):
        for child in (node for node in split.tree if node.parent == split.node):
            yield what_is_left(with_rules_marked(split, child)).cells


def adjustments(matrix: Matrix) -> int:
    """Count how often the Hungarian method must cover and adjust, or give 0 for an empty subset."""
    try:
        steps = assign(Table(matrix), trace=True).steps
    except InfeasibleError:
        return 0
    return len([step for step in steps if step.kind == "adjust"])


def seven_problems(kind: str) -> list[Problem]:
    return [made_up(kind, 8, seed) for seed in range(7)]


def work_table() -> Html:
    """Add up `pencil_work` over seven problems of each kind."""
    rows = []
    for kind in KINDS:
        counts = [pencil_work(problem) for problem in seven_problems(kind)]
        totals = {heading: sum(each[heading] for each in counts) for heading in counts[0]}
        rows.append({"Costs": kind, **totals})
    return table(rows)


def first_figures(problem: Problem) -> dict[str, float]:
    """Give the first tour and both first bounds, each as a percentage of the optimum."""
    incumbents = solve(problem, "little").details["incumbents"]
    figures = {
        "First tour (1963)": incumbents[0],
        "First bound (1963)": reduction_bound(problem.costs),
        "First bound (1962)": assign(problem).cost,
    }
    return {heading: 100 * figure / incumbents[-1] for heading, figure in figures.items()}


def first_figures_table() -> Html:
    """Give the medians of `first_figures` over seven problems of each kind."""
    rows = []
    for kind in KINDS:
        shares = [first_figures(problem) for problem in seven_problems(kind)]
        medians = {heading: median(each[heading] for each in shares) for heading in shares[0]}
        rows.append({"Costs": kind} | {heading: f"{x:.0f}%" for heading, x in medians.items()})
    return table(rows)
