"""Include or exclude, by hand: any zero of greatest penalty, and any subset of least bound."""

from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from tspkit.api.solve import solve
from tspkit.core.costs import Arc, exact_copy
from tspkit.core.problem import Problem
from tspkit.core.run import Run
from tspkit.core.text import number
from tspkit.core.tours import tour_arcs
from tspkit.drills.moves import (
    Asking,
    Move,
    Seen,
    ask_best,
    ask_number,
    ask_which,
    cells,
    need,
    token,
)
from tspkit.drills.reducing import ask_again, ask_reduction
from tspkit.papers.little import Search, Subset, margins, penalties

RULE = "Add the least other entry in its row to the least other in its column. Another 0 counts."
KEEP, FATHOM, STOP = "Keep it", "Fathom it", "Fathom them all"


def goes_back(problem: Problem) -> bool:
    """The first dive is not the end, though the rest is short."""
    dive, splits = problem.n - 2, solve(problem, "little").details["subsets"] // 2
    return dive < splits <= max(4, 2 * dive - 1)


def little(run: Run, seen: Seen, after_split: str = "include") -> Asking[str]:
    """It follows the method's own loop, and asks for each step that has not been `seen`."""
    yield from ask_reduction(run, seen)
    run.trace = True  # For the tree.
    search, watched = Search(run, exact_copy(run.costs)), {(x.node, x.name): x for x in seen}
    subset, taken = search.root, [str(step.node) for step in seen if step.name == "Next subset"]
    if search.open and ("Y", "Bound") not in watched:
        yield _ask_first_bound(search)
    while search.open:
        if subset not in search.open or (after_split == "least bound" and subset.parent):
            if taken:
                subset = search.cheapest()[taken.pop(0)]
            elif (subset := (yield _ask_subset(search, subset))) is STOP:
                break
            search.fathom()
        search.take(subset)
        if len(subset.rows) > 2:
            subset = yield from _ask_split(search, subset, watched)
            continue
        if (subset.name, "Tour") not in watched:
            yield _ask_last_two(search, subset)
        search.finish(subset)
        if (subset.name, "Fathom") in watched:
            search.fathom()
    if run.tour is None:
        return "Every subset is empty, so no tour exists."
    run.arcs = tour_arcs(run.tour)
    route, cost = run.route(run.tour), number(run.length)
    return f"{route} costs {cost}, and no subset can beat it, so it is optimal."


def _ask_first_bound(search: Search) -> Move:
    root = search.root
    rows, columns = ({"less": minima} for minima in root.less)
    text = "The margins show what was subtracted. What is the bound of Y, the set of all tours?"
    step = search.step("Bound", text, root, row_scores=rows, column_scores=columns)
    why = f"Every tour pays {search.tree['Y'].remark} = {number(root.bound)}, or more."
    return ask_number(step, root.bound, "Add up both margins.", why, "")


def _ask_subset(search: Search, shown: Subset) -> Move:
    options: dict[str, Any] = {f"node:{name}": name for name in search.tree}
    options |= {f"node:{subset.name}": subset for subset in search.open}
    waiting = (options[f"node:{name}"] for name in search.tree)
    scores: dict[Any, Any] = {x: -x.bound for x in waiting if isinstance(x, Subset)}
    text, best = "In the tree, click the subset that comes next.", number(search.incumbent)
    if search.incumbent < inf:
        text = f"The incumbent costs {best}. Click the subset that comes next, if any may beat it."
        options[f"button:{STOP}"] = STOP
        scores = {x: score for x, score in scores.items() if x.bound < search.incumbent}
        scores[STOP] = -search.incumbent

    def working(chosen: Any) -> str:
        if chosen is STOP:
            return f"That drops every bound of {best} or more."
        return f"{chosen.name} has the bound {number(chosen.bound)}."

    def fault(chosen: Any) -> str:
        if isinstance(chosen, Subset):
            return f"{working(chosen)} It cannot beat the incumbent, so it is fathomed."
        return "That subset is not open."

    hint = "Take the least bound of all that are open, unless it is no less than the incumbent."
    toured = search.tree[shown.name].state == "tour"
    step = search.step("Next subset", text, shown, assigned=shown.zeros() if toured else ())
    return ask_best(step, options, scores, hint, working, (fault, "An open subset has less."))


def _ask_split(search: Search, subset: Subset, watched: dict[Any, Any]) -> Asking[Subset]:
    """Steps 2 to 4. Gives the subset that includes the arc."""
    if step := watched.get((subset.name, "Exclude")):
        cell = step.data["cell"]
    else:
        cell = yield from _ask_zero(search, subset, (subset.name, "Penalties") in watched)
    search.add(subset.excluding(cell))
    if (subset.name, "Include") not in watched:
        yield _ask_closing(search, subset, cell)
    child = subset.including(cell)
    if (f"Y({search.run.details['subsets']})", "Reduce") in watched or child.stuck():
        return search.add(child)
    yield from _ask_bound(search, replace(child, name=subset.name))
    search.add(child)
    if search.incumbent < inf:
        yield _ask_fate(search, child)
    return child


def _ask_zero(search: Search, subset: Subset, shown: bool) -> Asking[Arc]:
    """The first split asks for one penalty in full, unless they have all been `shown`."""
    scores, name = penalties(subset), search.run.cell

    def working(cell: Arc) -> str:
        i, j = subset.place(cell)
        least = np.delete(subset.block[i], j).min(), np.delete(subset.block[:, j], i).min()
        return (
            f"{name(cell)} has the penalty {' + '.join(map(number, least))} = {number(sum(least))}."
        )

    finite = sorted((cell for cell in scores if scores[cell] < inf), key=scores.__getitem__)
    if finite and not shown and not subset.parent:
        cell = finite[len(finite) // 2]
        text = f"What is the penalty of the zero at {name(cell)}?"
        step = search.step("Penalties", text, subset, pivots=[cell])
        yield ask_number(step, scores[cell], RULE, working(cell), token(cell))
    text = f"Click a zero of greatest penalty, to split {subset.name} on."
    if subset.parent and not subset.forced:
        text = f"This is {subset.parent} with ∞ at {name(subset.banned[0])}, reduced again. {text}"
    cell = yield ask_best(
        search.step("Penalties", text, subset, cell_scores=scores if shown else {}),
        cells(subset.rows, subset.columns),
        scores,
        RULE,
        working,
        ("Only a zero has a penalty.", "Another zero has more."),
    )
    if cell in finite:
        text = (
            f"{subset.name} has the bound {number(subset.bound)}. What is the bound of its tours "
        )
        text += f"that exclude {name(cell)}?"
        step = search.step("Exclude", text, subset, pivots=[cell], cell_scores=scores)
        bound, hint = subset.bound + scores[cell], "Add the penalty to the parent's bound."
        why = f"Without {name(cell)}, a tour costs {number(bound)} or more."
        yield ask_number(step, bound, hint, why, token(cell))
    return cell


def _ask_closing(search: Search, subset: Subset, cell: Arc) -> Move:
    run, path = search.run, subset.path(cell)
    text = f"Now include {run.cell(cell)}. Click the cell to forbid, lest it close a subtour."
    hint = "Follow the included arcs both ways. Forbid the arc from the path's end to its start."
    return ask_best(
        search.step("Include", text, subset, strike=cell),
        cells(subset.rows, subset.columns),
        {(path[-1], path[0]): 0},
        hint,
        lambda closing: f"{run.cell(closing)} would close the subtour {run.route(path)}.",
        (f"The path is {' → '.join(map(run.row, path))}. Which arc leads back to its start?", ""),
    )


def _ask_bound(search: Search, child: Subset) -> Asking[None]:
    yield from ask_again(search.run, child, lambda text, left: search.step("Reduce", text, left))
    (done := replace(child)).reduce()
    taken = done.bound - child.bound
    text = f"{child.name} has the bound {number(child.bound)}. What is the bound of its tours that "
    text += f"include {search.run.cell(child.forced[0])}?"
    hint = "Add what reducing has just taken away, if anything, to the parent's bound."
    why = f"The bound is {number(child.bound)} + {number(taken)} = {number(done.bound)}."
    step = search.step("Reduce", text, replace(done, bound=child.bound), **margins(done))
    yield ask_number(step, done.bound, hint, why, "")


def _ask_fate(search: Search, subset: Subset) -> Move:
    alive, best = subset.bound < search.incumbent, number(search.incumbent)
    facts = f"A bound of {number(subset.bound)} {'may' if alive else 'cannot'} beat {best}."
    text = f"{subset.name} has the bound {number(subset.bound)}, and the incumbent costs {best}. "
    step = search.step("Fathom?", text + "What becomes of it?", subset)
    *older, newest = step.tree  # Its look would give the answer away.
    step = replace(step, tree=(*older, replace(newest, state="open", remark="")))
    hint = "A subset is kept only if its bound is less than the incumbent."
    return ask_which(step, KEEP if alive else FATHOM, (KEEP, FATHOM), hint, facts)


def _ask_last_two(search: Search, subset: Subset) -> Move:
    right = subset.zeros()

    def admit(chosen: list[Arc], cell: Arc) -> None:
        need(cell in right, f"{search.run.cell(cell)} would close a subtour.", token(cell))

    def judge(chosen: list[Arc]) -> str:
        need(len(chosen) == 2, "Take one cell in each of the two rows.")
        return f"That is a tour of {number(subset.bound)}, the new incumbent."

    text = f"{subset.name} has two rows left. Click the two cells that complete its tour."
    step, options = search.step("Tour", text, subset), cells(subset.rows, subset.columns)
    return Move(step, "many", judge, right, "Take the two zeros.", options, admit, full=2)
