"""Include or exclude, by hand: any zero of greatest penalty, and any subset of least bound."""

from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, exact_copy
from tspkit.core.errors import need
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.text import number
from tspkit.core.tours import tour_arcs
from tspkit.drills.moves import Asking, Move, ask_best, ask_number, ask_which, cells, token
from tspkit.drills.reducing import ask_again, ask_reduction
from tspkit.drills.watched import Watched
from tspkit.papers.little import Search, Subset, margins, penalties
from tspkit.papers.remainder import greatest

RULE = "Add the least other entry in its row to the least other in its column. Another 0 counts."
KEEP, FATHOM, STOP = "Keep it", "Fathom it", "Fathom them all"


def goes_back(problem: Problem) -> bool:
    """Accept problems in which the first dive is not the end, though the rest is short."""
    splits_in_a_dive = problem.n - 2
    splits = solve(problem, "little").details["subsets"] // 2  # Each split makes two subsets.
    most_splits = max(4, 2 * splits_in_a_dive - 1)  # That is less than a second whole dive.
    return splits_in_a_dive < splits <= most_splits


def little(run: Run, watched: Watched, after_split: str = "include") -> Asking[str]:
    """Follow the loop of papers/little.py, and ask for each step that has not been watched."""
    yield from ask_reduction(run, watched)
    run.trace = True  # For the tree.
    search = Search(run, exact_copy(run.costs))
    subset = search.root
    already_taken = [str(step.node) for step in watched.of_kind("next subset")]
    if search.open and not watched.last("bound"):
        yield _ask_first_bound(search)
    while search.open:
        dive_is_over = subset not in search.open
        if dive_is_over or (after_split == "least bound" and subset.parent):
            if already_taken:
                subset = search.cheapest()[already_taken.pop(0)]
            else:
                subset = yield _ask_subset(search, watched, subset)
                if subset is STOP:
                    break
            search.fathom()
        search.take(subset)
        if len(subset.rows) > 2:
            subset = yield from _ask_split(search, watched, subset)
            continue
        if not _was_watched(watched, "tour", subset.name):
            yield _ask_last_two(search, subset)
        search.finish(subset)
        if _was_watched(watched, "fathom", subset.name):
            search.fathom()
    if run.tour is None:
        return "Every subset is empty, so no tour exists."
    run.arcs = tour_arcs(run.tour)
    route, cost = run.route(run.tour), number(run.length)
    return f"{route} costs {cost}, and no subset can beat it, so it is optimal."


def _was_watched(watched: Watched, kind: str, subset: str) -> bool:
    return any(step.node == subset for step in watched.of_kind(kind))


def _ask_first_bound(search: Search) -> Move:
    root = search.root
    from_rows, from_columns = root.less
    text = "The margins show what was subtracted. What is the bound of Y, the set of all tours?"
    step = search.step(
        "Bound", text, root, row_scores={"less": from_rows}, column_scores={"less": from_columns}
    )
    why = f"Every tour pays {search.tree['Y'].remark} = {number(root.bound)}, or more."
    # The tree holds the bound already, so it is left out.
    return ask_number(replace(step, tree=()), root.bound, hint="Add up both margins.", why=why)


def _ask_subset(search: Search, watched: Watched, on_show: Subset) -> Move:
    """Ask for an open subset of least bound, or for STOP if none can beat the incumbent."""
    # Any node can be clicked. An open one stands for its Subset, and any other only for its name.
    options: dict[str, Any] = {f"node:{name}": name for name in search.tree}
    options |= {f"node:{subset.name}": subset for subset in search.open}
    # The highest score is the right answer, so bounds are negated. STOP is scored as the incumbent,
    # and so is right only when no subset has a score.
    scores: dict[Any, Any] = {
        subset: -subset.bound for subset in search.open if subset.bound < search.incumbent
    }
    best = number(search.incumbent)
    text = "In the tree, click the subset that comes next."
    if search.incumbent < inf:
        text = f"The incumbent costs {best}. Click the subset that comes next, if any may beat it."
        options[f"button:{STOP}"] = STOP
        scores[STOP] = -search.incumbent

    def working(chosen: Any) -> str:
        if chosen is STOP:
            return f"That drops every bound of {best} or more."
        return f"{chosen.name} has the bound {number(chosen.bound)}."

    def fault(chosen: Any) -> str:
        if isinstance(chosen, Subset):
            return f"{working(chosen)} It cannot beat the incumbent, so it is fathomed."
        return "That subset is not open."

    tied = search.cheapest()
    boxes = on_show.zeros() if search.tree[on_show.name].state == "tour" else ()
    return ask_best(
        search.step("Next subset", text, on_show, assigned=boxes),
        options,
        scores,
        hint="Take the least bound of all that are open, unless it is no less than the incumbent.",
        working=working,
        if_unscored=fault,
        if_less="An open subset has less.",
        shown=tied[watched.choice(list(tied))],
    )


def _ask_split(search: Search, watched: Watched, subset: Subset) -> Asking[Subset]:
    """Choose a zero and make both children. Returns the one that includes the arc."""
    chosen = [step.data["cell"] for step in watched.of_kind("exclude") if step.node == subset.name]
    if chosen:
        cell = chosen[0]
    else:
        cell = yield from _ask_zero(search, watched, subset)
    search.add(subset.excluding(cell))
    if not _was_watched(watched, "include", subset.name):
        yield _ask_closing(search, subset, cell)
    child = subset.including(cell)
    childs_name = f"Y({search.run.details['subsets']})"
    if _was_watched(watched, "reduce again", childs_name) or child.stuck():
        return search.add(child)
    yield from _ask_bound(search, replace(child, name=subset.name))
    search.add(child)
    if search.incumbent < inf:
        yield _ask_fate(search, child)
    return child


def _ask_zero(search: Search, watched: Watched, subset: Subset) -> Asking[Arc]:
    """Ask for a zero of greatest penalty, and for the bound of the tours that exclude it.

    The first split also asks for one penalty in full, unless they have all been shown.
    """
    run = search.run
    scores = penalties(subset)
    penalties_shown = _was_watched(watched, "penalties", subset.name)
    if subset.parent is None and not penalties_shown:
        yield from _ask_one_penalty(search, subset, scores)

    text = f"Click a zero of greatest penalty, to split {subset.name} on."
    if (
        subset.parent and not subset.forced
    ):  # It excludes an arc, so its matrix is new to the reader.
        banned = run.cell(subset.banned[0])
        text = f"This is {subset.parent} with ∞ at {banned}, reduced again. {text}"
    cell = yield ask_best(
        search.step("Penalties", text, subset, cell_scores=scores if penalties_shown else {}),
        cells(subset.rows, subset.columns),
        scores,
        hint=RULE,
        working=lambda zero: _penalty_as_a_sum(run, subset, zero),
        if_unscored="Only a zero has a penalty.",
        if_less="Another zero has more.",
        shown=watched.choice(greatest(scores)),
    )
    if scores[cell] < inf:
        yield _ask_bound_without(search, subset, cell, scores)
    return cell


def _penalty_as_a_sum(run: Run, subset: Subset, cell: Arc) -> str:
    i, j = subset.place(cell)
    in_row = np.delete(subset.block[i], j).min()
    in_column = np.delete(subset.block[:, j], i).min()
    total = f"{number(in_row)} + {number(in_column)} = {number(in_row + in_column)}"
    return f"{run.cell(cell)} has the penalty {total}."


def _ask_one_penalty(search: Search, subset: Subset, scores: dict[Arc, Any]) -> Asking[None]:
    """Ask for the middle one of the finite penalties, if there are any."""
    finite = [cell for cell in scores if scores[cell] < inf]
    if not finite:
        return
    finite.sort(key=lambda cell: scores[cell])
    cell = finite[len(finite) // 2]
    text = f"What is the penalty of the zero at {search.run.cell(cell)}?"
    step = search.step("Penalties", text, subset, pivots=[cell])
    why = _penalty_as_a_sum(search.run, subset, cell)
    yield ask_number(step, scores[cell], hint=RULE, why=why, at=token(cell))


def _ask_bound_without(search: Search, subset: Subset, cell: Arc, scores: dict[Arc, Any]) -> Move:
    """Ask for the bound of the child that excludes this cell."""
    name = search.run.cell(cell)
    text = (
        f"{subset.name} has the bound {number(subset.bound)}. What is the bound of its tours "
        f"that exclude {name}?"
    )
    bound = subset.bound + scores[cell]
    return ask_number(
        search.step("Exclude", text, subset, pivots=[cell], cell_scores=scores),
        bound,
        hint="Add the penalty to the parent's bound.",
        why=f"Without {name}, a tour costs {number(bound)} or more.",
        at=token(cell),
    )


def _ask_closing(search: Search, subset: Subset, cell: Arc) -> Move:
    run, path = search.run, subset.path(cell)
    text = f"Now include {run.cell(cell)}. Click the cell that would close a subtour, to forbid it."
    written = " → ".join(map(run.row, path))
    return ask_best(
        search.step("Include", text, subset, strike=cell),
        cells(subset.rows, subset.columns),
        {(path[-1], path[0]): 0},
        hint="Follow the included arcs both ways. Forbid the arc from the path's end to its start.",
        working=lambda closing: f"{run.cell(closing)} would close the subtour {run.route(path)}.",
        if_unscored=f"The path is {written}. Which arc leads back to its start?",
    )


def _ask_bound(search: Search, child: Subset) -> Asking[None]:
    """Have the reader reduce the child that includes an arc, and then give its bound.

    The child is not in the tree yet, so it still has its parent's name and its parent's bound.
    """
    yield from ask_again(search.run, child, lambda text, left: search.step("Reduce", text, left))
    reduced = replace(child)  # We reduce a copy, since `Search.add` will reduce the child itself.
    reduced.reduce()
    taken = reduced.bound - child.bound
    text = (
        f"{child.name} has the bound {number(child.bound)}. What is the bound of its tours that "
        f"include {search.run.cell(child.forced[0])}?"
    )
    yield ask_number(
        search.step("Reduce", text, replace(reduced, bound=child.bound), **margins(reduced)),
        reduced.bound,
        hint="Add what reducing has just taken away, if anything, to the parent's bound.",
        why=f"The bound is {number(child.bound)} + {number(taken)} = {number(reduced.bound)}.",
    )


def _ask_fate(search: Search, subset: Subset) -> Move:
    alive = subset.bound < search.incumbent
    bound, best = number(subset.bound), number(search.incumbent)
    text = (
        f"{subset.name} has the bound {bound}, and the incumbent costs {best}. What becomes of it?"
    )
    step = search.step("Fathom?", text, subset)
    # A fathomed node is drawn differently, which would give the answer away. So we show it as open.
    *older, newest = step.tree
    return ask_which(
        replace(step, tree=(*older, replace(newest, state="open", remark=""))),
        KEEP if alive else FATHOM,
        (KEEP, FATHOM),
        hint="A subset is kept only if its bound is less than the incumbent.",
        why=f"A bound of {bound} {'may' if alive else 'cannot'} beat {best}.",
    )


def _ask_last_two(search: Search, subset: Subset) -> Move:
    right = subset.zeros()

    def admit(chosen: list[Arc], cell: Arc) -> None:
        need(cell in right, f"{search.run.cell(cell)} would close a subtour.", token(cell))

    def judge(chosen: list[Arc]) -> str:
        need(len(chosen) == 2, "Take one cell in each of the two rows.")
        return f"That is a tour of {number(subset.bound)}, the new incumbent."

    text = f"{subset.name} has two rows left. Click the two cells that complete its tour."
    step, options = search.step("Tour", text, subset), cells(subset.rows, subset.columns)
    return Move(step, "many", judge, right, "Take the two zeros.", options, admit=admit, full=2)
