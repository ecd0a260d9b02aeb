"""Branch and bound: splits and children as they look on paper, and counts of the work."""

from dataclasses import replace
from statistics import median
from typing import Any

import numpy as np

from tspkit import Problem, assign, load, optimal_tours, solve
from tspkit.audit import random_problem
from tspkit.core.reduction import reduce_columns, reduce_rows
from tspkit.core.results import Result
from tspkit.core.steps import Node, Step, Tableau
from tspkit.core.table import Table
from tspkit.core.text import number
from tspkit.course.figures.lesson03 import made_up
from tspkit.course.figures.lesson04_twenty import TWENTY_ORDER, by_position
from tspkit.views import beside, draw, line_chart, table
from tspkit.views.picture import Picture, titled
from tspkit.views.room import is_in_a_room
from tspkit.views.tables import Html
from tspkit.views.tree import draw_tree

# The arcs of the paper's three splits on `ranking-10`, by label, in the order that it takes them.
TEN_ORDER = [(10, 2), (7, 10), (2, 7), (9, 5), (3, 9), (5, 3), (6, 4), (4, 3), (5, 6)]


def draw_start(problem: Problem) -> Picture:
    """Draw the cheapest assignment on the costs, on its reduced matrix, and as arcs."""
    champion = assign(problem)
    root = solve(problem, "branch-and-bound", trace=True).step("B(0)")
    return beside(
        draw(champion, show="tableau", title="The costs"),
        draw(root, show="tableau", title="The reduced matrix"),
        draw(root, show="graph", title=f"The champion: {number(root.bound or 0)}"),
    )


def draw_rules(split: Step, title: str = "") -> Picture:
    """Draw the tree after a split, before anyone has solved the children."""
    tree = tuple(
        replace(node, bound=None) if node.parent == split.node else node for node in split.tree
    )
    return draw(replace(split, tree=tree), show="tree", title=title)


def draw_tie(choice: Step) -> Picture:
    """Draw the penalties of subtours that tie, with no mark on the one that is taken."""
    assert choice.tableau is not None
    return draw(replace(choice, tableau=replace(choice.tableau, pivots=()), ringed=()))


def draw_child(split: Step, name: str) -> Picture:
    """Draw the way from the parent's reduced matrix to the champion of the child with this name."""
    assert split.bound is not None
    child = next(node for node in split.tree if node.name == name)
    marked = with_rules_marked(split, child)
    left = what_is_left(marked)
    by_rows, from_rows = reduce_rows(left.cells)
    cells, from_columns = reduce_columns(by_rows)
    reduced = replace(
        left,
        cells=cells,
        row_scores={"less": from_rows} if any(from_rows) else {},
        column_scores={"less": from_columns} if any(from_columns) else {},
    )
    champion = assign(Table(left.cells), trace=True)
    rise = champion.cost or 0
    total = f"{number(split.bound)} + {number(rise)} = {number(split.bound + rise)}"

    panels = [draw(marked, title=f"The rules of {name}"), draw(left, title="What is left")]
    reducing_is_enough = rise == sum(from_rows) + sum(from_columns)
    if reducing_is_enough:
        panels.append(draw(replace(reduced, assigned=champion.pairs), title=f"Reduced: {total}"))
    else:
        last = champion.steps[-1].tableau
        assert last is not None
        adjusted = replace(left, cells=last.cells, assigned=champion.pairs)
        cover = champion.step("Cover").tableau
        assert cover is not None
        covered = replace(
            reduced, covered_rows=cover.covered_rows, covered_columns=cover.covered_columns
        )
        panels.append(draw(covered, title="Reduced and covered"))
        panels.append(draw(adjusted, title=f"Adjusted: {total}"))
    return beside(*panels)


def with_rules_marked(split: Step, child: Node) -> Tableau:
    """Mark a child's rules on its parent's reduced matrix: forced cells boxed, and bans crossed."""
    assert split.tableau is not None
    parent = split.tableau
    inherited = [(i, j) for i, j in parent.assigned if i in parent.struck_rows]
    forced = [*inherited, *child.forced]
    return replace(
        parent,
        assigned=forced,
        crossed=child.banned,
        pivots=(),
        struck_rows=[i for i, _ in forced],
        struck_columns=[j for _, j in forced],
    )


def what_is_left(marked: Tableau) -> Tableau:
    """Write ∞ in the crossed cells, and leave out the rows and columns that are struck out."""
    cells = marked.cells.copy()
    for cell in marked.crossed:
        cells[cell] = np.inf
    rows = [i for i in range(len(cells)) if i not in marked.struck_rows]
    columns = [j for j in range(len(cells)) if j not in marked.struck_columns]
    return Tableau(
        cells[np.ix_(rows, columns)],
        rows=[marked.rows[i] for i in rows],
        columns=[marked.columns[j] for j in columns],
    )


def draw_first_children(work: Result) -> Picture:
    """Draw the champions of Y(1) and Y(2), in a search that takes Y(2) at its second stage."""
    second = work.step("B(1)")
    assert second.problem is not None and second.bound is not None
    first = next(node for node in second.tree if node.name == "Y(1)")
    champion = assign(second.problem.with_costs(dict.fromkeys(first.banned, None)))
    return beside(
        draw(champion, title=f"The champion of Y(1): {number(champion.cost or 0)}"),
        draw(second, show="graph", title=f"The champion of Y(2): {number(second.bound)}"),
    )


def draw_stages(work: Result, *names: str) -> Picture:
    """Draw the champions of these stages, such as "B(1)", side by side."""
    steps = [work.step(name) for name in names]
    return beside(
        *(
            draw(step, show="graph", size=285, title=f"{step.name}: {number(step.bound or 0)}")
            for step in steps
        )
    )


def draw_papers_tree() -> Picture:
    """Draw the last tree on the ten cities, with the arcs taken in the paper's order."""
    order = by_position(TEN_ORDER)
    ten = load("ranking-10")
    last = solve(ten, "branch-and-bound", trace=True, order=order).step("B(3)")
    if is_in_a_room():  # All ten subsets fit, if what was discarded is left out.
        solved = [node for node in last.tree if node.bound is not None]
        return draw_tree(solved, ten.labels, last.node, whole=True)
    return draw(last, show="tree", title="The paper's tree")


def draw_optimal_tours(problem: Problem, *, circle: bool = True) -> Picture:
    """Draw every optimal tour. `circle` keeps the cities in the same places in each."""
    tours = optimal_tours(problem)
    panels = [draw(problem, tour, circle=circle, title=problem.route(tour)) for tour in tours]
    return beside(*panels)


def problems_solved(problem: Problem, method: str = "branch-and-bound", **options: Any) -> int:
    """Count the assignment problems that the paper's method solves, with none of our speed-ups."""
    return int(solve(problem, method, tuned=False, **options).details["solved"])


def shortcuts_table() -> Html:
    """Count the assignment problems solved without the symmetric shortcuts, and with them."""
    twenty = load("croes-20")
    cases = [
        ("croes-20 (a reconstruction), in the paper's order", twenty, by_position(TWENTY_ORDER)),
        ("croes-20 (a reconstruction), in our order", twenty, ()),
        ("A map of 12 cities", random_problem("map", 12, 26), ()),
        ("A map of 10 cities", random_problem("map", 10, 23), ()),
    ]
    rows = []
    for name, problem, order in cases:
        without = problems_solved(problem, order=order, symmetry=False)
        rows.append([name, without, problems_solved(problem, order=order)])
    return table(rows, ["Problem", "Without shortcuts", "With them"])


def typical_work(kind: str, n: int, method: str = "branch-and-bound") -> float:
    """Give the median count of assignment problems solved, over seven made-up problems."""
    return median(problems_solved(made_up(kind, n, seed), method) for seed in range(7))


def ranking_table() -> Html:
    """Compare the work of ranking with that of branch and bound, on eight cities."""
    rows = [
        [kind, typical_work(kind, 8, "ranking"), typical_work(kind, 8)]
        for kind in ["random", "one map", "two towns"]
    ]
    return table(rows, ["Costs", "Ranking", "Branch and bound"])


def growth_chart(title: str = "") -> Picture:
    """Chart the work of branch and bound against the number of cities."""
    growth = {
        kind: {n: typical_work(kind, n) for n in [8, 12, 16, 20]} for kind in ["one map", "random"]
    }
    chart = line_chart(growth, "cities", "assignment problems", log="y", size=(660, 270))
    return titled(chart, title) if title else chart
