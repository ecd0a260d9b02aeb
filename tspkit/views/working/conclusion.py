"""How a written solution ends: the answer, its sum, and what else is as good."""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np

from tspkit.api.optimal_tours import optimal_tours
from tspkit.api.rankings import rank_assignments
from tspkit.api.solve import solve
from tspkit.core.costs import Arc, Matrix
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.core.problem import Problem
from tspkit.core.results import Assignment, Result
from tspkit.core.run import STEPS_CUT_SHORT
from tspkit.core.table import Table
from tspkit.core.text import listing, number, plural
from tspkit.core.tours import from_first_city, reversed_tour, subtours, tour_arcs

MOST_COUNTED = 200  # Optima.
MOST_LISTED = 4
MOST_CITIES = 15  # Past this, to count the optimal tours might take long.
SECONDS = 3.0  # To find the optimum that a heuristic is measured against.


def source_of(answer: Result | Assignment) -> Problem | Table:
    return answer.problem if isinstance(answer, Result) else answer.source


def sum_of(terms: Sequence[Any], total: Any = None) -> str:
    """
    >>> sum_of([38, 40, -2.5]), sum_of([7])
    ('38 + 40 − 2.5 = 75.5', '7')
    """
    written = number(terms[0])
    for term in terms[1:]:
        written += f" − {number(-term)}" if term < 0 else f" + {number(term)}"
    total = math.fsum(terms) if total is None else total
    return f"{written} = {number(total)}" if len(terms) > 1 else written


def costs_in_order(costs: Matrix, arcs: Sequence[Arc]) -> list[float]:
    """As they are met on going round each subtour in turn."""
    successor = dict(arcs)
    return [costs[city, successor[city]] for loop in subtours(arcs) for city in loop]


def conclusion(answer: Result | Assignment) -> list[str]:
    """Write the closing paragraphs: the answer, how good it is, and any notes not yet given."""
    said = _of_a_tour(answer) if isinstance(answer, Result) else _of_an_assignment(answer)
    already_told = {step.text for step in answer.steps}
    for note in answer.notes:
        # A solution has its own way of saying that it was cut short.
        if note not in already_told and not note.startswith(STEPS_CUT_SHORT):
            said.append(note)
    return [paragraph for paragraph in said if paragraph]


def _what_was_found(result: Result) -> str:
    """Say whether the method ends with a tour, subtours or neither, and add up their costs."""
    problem = result.problem
    if result.tour:
        costs = [problem.costs[arc] for arc in tour_arcs(result.tour)]
        length = sum_of(costs or [0], result.length)  # A tour of one city has no arcs.
        return f"The tour is {result.route}, of length {length}."
    if len(result.arcs) == problem.n:
        total = sum_of(costs_in_order(problem.costs, result.arcs))
        return f"The method ends with the subtours {result.route}, at {total}. That is not a tour."
    return "The method ends with no tour."


def _of_a_tour(result: Result) -> list[str]:
    """Say what the method found, and then how that compares with the optimal tours."""
    found = _what_was_found(result)
    best = result
    try:
        if result.status != "optimal":
            best = solve(result.problem, time_limit=SECONDS, progress=False)
    except InfeasibleError:
        return [found, "No tour exists."]
    if best.status != "optimal" or best.length is None:
        return [found, "The optimum could not be proved in the time allowed."]
    if result.status == "optimal":
        verdict = "The working proves that it is optimal."
    elif result.length is not None and _are_equal(result.length, best.length):
        verdict = (
            "The working does not prove that it is optimal, but an exact method shows that it is."
        )
    else:
        missed = f"An exact method finds the optimum: {best.route}, at {number(best.length)}."
        return [found, f"{missed} {_other_tours(best)}"]
    return [found, f"{verdict} {_other_tours(result)}"]


def _other_tours(best: Result) -> str:
    """Say which other tours are as short as this optimal one."""
    problem = best.problem
    if problem.n > MOST_CITIES:
        return f"With over {MOST_CITIES} cities, other optimal tours are not looked for."
    assert best.tour is not None
    tours = optimal_tours(problem, MOST_COUNTED)
    own = from_first_city(best.tour)
    if problem.symmetric:
        own_reversed = reversed_tour(own)
        others = [tour for tour in tours.distinct if tour not in (own, own_reversed)]
    else:
        others = [tour for tour in tours if tour != own]
    aside = "Apart from reversals, there" if problem.symmetric and problem.n > 2 else "There"
    return _count_and_list(
        aside, "optimal tour", list(map(problem.route, others)), complete=tours.complete
    )


def _count_and_list(opening: str, noun: str, others: list[str], *, complete: bool) -> str:
    """Write a sentence such as "There are 2 other optimal tours: ...". It starts with `opening`.

    `complete` says that `others` holds them all. If it does not, the count is only "at least".
    """
    if not others and complete:
        return f"{opening} is no other {noun}."
    count = plural(len(others), f"other {noun}")
    if not complete:
        count = f"at least {count}"
    words = f"{opening} {'is' if len(others) == 1 else 'are'} {count}"
    if len(others) > MOST_LISTED:
        return f"{words}, such as {others[0]}."
    return f"{words}: {'; '.join(others)}."


def _of_an_assignment(answer: Assignment) -> list[str]:
    """Say which pairs the method found, and then how they compare with the best assignments."""
    source = answer.source
    what = "profit" if answer.maximize else "cost"
    try:
        optima = best_assignments(source, maximize=answer.maximize)
    except (InfeasibleError, InputError):
        return ["No complete assignment exists."]
    optimum = math.fsum(source.costs[pair] for pair in optima[0])
    best = pairs_in_words(source, optima[0])
    missed = f"An exact method finds the optimum: {best}, at {number(optimum)}."
    if answer.cost is None:
        return ["The method ends with no complete assignment.", missed]

    total = sum_of([source.costs[pair] for pair in answer.pairs], answer.cost)
    said = [f"The pairs are {pairs_in_words(source, answer.pairs)}. Their {what} is {total}."]
    if answer.left_over:
        said.append(_left_over(answer))
    if isinstance(source, Problem):
        said.append(_whether_a_tour(source, answer.pairs))
    if not _are_equal(answer.cost, optimum):
        return [*said, missed]

    proved = answer.status == "optimal"
    verdict = (
        "The working proves that it is optimal."
        if proved
        else "An exact method shows that it is optimal."
    )
    others = [_with_its_kind(source, pairs) for pairs in optima if pairs != answer.pairs]
    more = _count_and_list("There", "best assignment", others, complete=len(optima) < MOST_COUNTED)
    return [*said, f"{verdict} {more}"]


def _left_over(answer: Assignment) -> str:
    rows, columns = answer.source.costs.shape
    noun, names = "row" if rows > columns else "column", answer.left_over
    return f"That leaves out {noun}{'s' if len(names) > 1 else ''} {listing(names)}."


def best_assignments(source: Problem | Table, *, maximize: bool) -> list[list[Arc]]:
    """The pairs of each optimal assignment, as far as MOST_COUNTED of them."""
    costs = np.where(source.costs < math.inf, -source.costs, math.inf) if maximize else source.costs
    optima: list[Assignment] = []
    for each in islice(rank_assignments(Table(costs)), MOST_COUNTED):
        if optima and not _are_equal(each.cost or 0, optima[0].cost or 0):
            break
        optima.append(each)
    return [each.pairs for each in optima]


def pairs_in_words(source: Problem | Table, pairs: Sequence[Arc]) -> str:
    return ", ".join(f"{source.rows[i]} → {source.columns[j]}" for i, j in pairs)


def _whether_a_tour(problem: Problem, pairs: Sequence[Arc]) -> str:
    loops = subtours(pairs)
    routes = listing(map(problem.route, loops))
    return (
        f"It is a tour: {routes}."
        if len(loops) == 1
        else f"It is not a tour. Its subtours are {routes}."
    )


def _with_its_kind(source: Problem | Table, pairs: Sequence[Arc]) -> str:
    words = pairs_in_words(source, pairs)
    if isinstance(source, Table):
        return words
    return f"{words} ({'a tour' if len(subtours(pairs)) == 1 else 'not a tour'})"


def _are_equal(a: float, b: float) -> bool:
    """Compare two totals. Rounding error is allowed for only if `a` is not a whole number."""
    return a == b or (not float(a).is_integer() and math.isclose(a, b, rel_tol=1e-12))
