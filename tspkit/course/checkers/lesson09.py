"""The checkers of lesson 09, Do the claims hold?"""

import math
from itertools import permutations
from typing import Any

import numpy as np

from tspkit import InfeasibleError, Problem, load, solve
from tspkit.audit import confidence_interval, examine, random_problem, study
from tspkit.audit.scores import Duel
from tspkit.audit.trials import optimum
from tspkit.core import row_average_sum
from tspkit.core.text import number
from tspkit.course.exercises import (
    Wrong,
    as_list,
    as_matrix,
    as_number,
    as_tour,
    call,
    expect,
    need,
)


def exercise_1(answer: Any) -> str:
    """How many successes in a row put the interval's lower end at 99%."""
    needed = 1
    while confidence_interval(needed, needed)[0] < 0.99:
        needed += 1
    slips = {
        100.0: f"100 of 100 only puts the lower end at {confidence_interval(100, 100)[0]:.1%}.",
        299.0: "That is where 0.99 ** n falls below 5%, a one-sided test. Use the interval.",
        needed - 1.0: "One short: there the lower end is still just below 99%.",
    }
    expect(answer, needed, "Find the first n whose interval for n of n starts at 0.99.", slips)
    return f"It takes {needed} in a row, and even they do not prove the method exact."


def exercise_2(answer: Any) -> str:
    """A tour that is shorter than any that ADDOBT finds on its counterexample."""
    problem = load("counter-addobt")
    tour = as_tour(answer, problem)
    found = examine("addobt", problem).best
    facts = f"{problem.route(tour)} costs {number(problem.length(tour))}"
    need(problem.length(tour) < found, f"{facts}. You need less than ADDOBT's {number(found)}.")
    return f"{facts}, against {number(found)}. One shorter tour is all that a refutation needs."


def _four_cities(answer: Any, *, may_forbid: bool) -> Problem:
    """The reader's matrix as a problem, if its costs are whole numbers from 1 to 9."""
    problem = Problem(as_matrix(answer, (4, 4)))
    allowed: list[float] = list(range(1, 10))
    wanted = "a whole number from 1 to 9"
    if may_forbid:
        allowed.append(math.inf)
        wanted += ", or None"
    for i, j in permutations(range(4), 2):
        need(problem.costs[i, j] in allowed, f"Cell ({i + 1},{j + 1}) must be {wanted}.")
    return problem


def exercise_3(answer: Any) -> str:
    """Four cities whose optimum is above the sum of the row averages."""
    problem = _four_cities(answer, may_forbid=True)
    try:
        best = optimum(problem, "tour")
    except InfeasibleError:
        raise Wrong("That has no tour at all. Leave at least one open.") from None
    upper = row_average_sum(problem)
    facts = f"The optimum is {number(best)}, and UB is {number(round(upper, 2))}."
    need(best > upper + 1e-9, f"{facts} Offer cheap arcs that no tour can use.")
    return facts


def exercise_4(answer: Any) -> str:
    """Four cities on which nearest neighbour fails from every start, under every tie."""
    problem = _four_cities(answer, may_forbid=False)
    if not examine("nearest-neighbour", problem).refuted:
        raise Wrong(
            f"From city 1 it finds the optimum, {solve(problem, 'nearest-neighbour').route}."
        )
    verdict = examine("nearest-neighbour", problem, renumber=True)
    need(
        verdict.refuted,
        f"It fails from city 1, but another start or tie choice reaches {number(verdict.optimum)}.",
    )
    return f"The optimum is {number(verdict.optimum)}, and it never beats {number(verdict.best)}."


def exercise_5(answer: Any) -> str:
    """A heuristic that clearly beats nearest neighbour, and a small counterexample to it."""
    heuristic, counterexample = as_list(answer, count=2)
    lead = _clear_lead(heuristic)
    if isinstance(counterexample, list | tuple | np.ndarray):
        counterexample = Problem(counterexample)
    need(isinstance(counterexample, Problem), f"{lead} Now give a Problem that refutes it.")
    need(counterexample.n <= 6, f"The counterexample has {counterexample.n} cities. Shrink it.")
    try:
        verdict = examine(heuristic, counterexample)
    except InfeasibleError:
        raise Wrong("The counterexample has no tour at all, so it refutes nothing.") from None
    need(verdict.refuted, repr(verdict))
    need(verdict.best < math.inf, f"{verdict!r} Find a problem on which it gives a longer tour.")
    found, best = number(verdict.best), number(verdict.optimum)
    return f"{lead} On your counterexample it gets {found}, where the optimum is {best}."


def _clear_lead(heuristic: Any) -> str:
    """Say how the heuristic does against nearest neighbour. Raise Wrong unless it clearly wins."""
    call(heuristic, random_problem("map", 8))  # This explains a crash better than a study does.
    results = study({"yours": heuristic, "nearest": "nearest-neighbour"}, "map", 8, count=100)
    missing = results.score("yours").faults.total()
    need(missing == 0, " ".join([f"It gave no tour on {missing} of 100 maps.", *results.notes()]))
    duel = results.versus("yours", "nearest")
    facts = f"Against nearest neighbour on 100 maps it wins {duel.wins} and loses {duel.losses}."
    need(duel.wins > duel.losses and duel.p_value < 0.05, f"{facts} That is no clear lead.")
    return facts


def exercise_6(answer: Any) -> str:
    """The sign test's p-value for 9 wins, 40 draws and 1 loss, to within rounding."""
    given = as_number(answer)
    right = Duel(wins=9, draws=40, losses=1).p_value
    slips = {
        11 / 1024: "You have counted one side only. A split of 1 to 9 is just as uneven.",
        20 / 1024: "You have left out 10 to 0 and 0 to 10, which are even more uneven.",
        10 / 1024: "That is the chance of exactly 9 to 1. Count every split at least as uneven.",
    }
    if abs(given - right) < 0.0006:
        return f"It is 22/1024, or {right:.3f}. That is below 0.05, so luck is a poor explanation."
    for slip, advice in slips.items():
        need(abs(given - slip) >= 0.0005, advice)
    raise Wrong("Leave out the draws. Ten tosses can fall in 1,024 ways: how many are so uneven?")
