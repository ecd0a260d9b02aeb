"""Do the claims hold?"""

import math
from bisect import bisect_left
from itertools import permutations
from typing import Any

import numpy as np

from tspkit import InfeasibleError, Problem, load, solve
from tspkit.audit import confidence_interval, examine, random_problem, study
from tspkit.core import row_average_sum
from tspkit.core.text import number
from tspkit.course.exercises import Wrong, as_list, as_matrix, as_tour, call, expect, need


def exercise_1(answer: Any) -> str:
    needed = bisect_left(range(10_000), 0.99, lo=1, key=lambda n: confidence_interval(n, n)[0])
    slips = {
        100.0: f"100 of 100 only puts the lower end at {confidence_interval(100, 100)[0]:.1%}.",
        299.0: "That is where 0.99 ** n falls below 5%, a one-sided test. Use the interval.",
        needed - 1.0: "One short: there the lower end is still just below 99%.",
    }
    expect(answer, needed, "Find the first n whose interval for n of n starts at 0.99.", slips)
    return f"It takes {needed} in a row, and even they do not prove the method exact."


def exercise_2(answer: Any) -> str:
    problem = load("counter-addobt")
    tour = as_tour(answer, problem)
    found = examine("addobt", problem).best
    facts = f"{problem.route(tour)} costs {number(problem.length(tour))}"
    need(problem.length(tour) < found, f"{facts}. You need less than ADDOBT's {number(found)}.")
    return f"{facts}, against {number(found)}. One shorter tour is all that a refutation needs."


def _four_cities(answer: Any, forbidden: bool) -> Problem:
    problem = Problem(as_matrix(answer, (4, 4)))
    for i, j in permutations(range(4), 2):
        need(
            problem.costs[i, j] in range(1, 10) or (forbidden and problem.costs[i, j] == math.inf),
            f"Cell ({i + 1},{j + 1}) must be a whole number from 1 to 9{', or None' * forbidden}.",
        )
    return problem


def exercise_3(answer: Any) -> str:
    problem = _four_cities(answer, forbidden=True)
    try:
        best = solve(problem).length or 0
    except InfeasibleError:
        raise Wrong("That has no tour at all. Leave at least one open.") from None
    upper = row_average_sum(problem)
    facts = f"The optimum is {number(best)}, and UB is {number(round(upper, 2))}."
    need(best > upper + 1e-9, f"{facts} Offer cheap arcs that no tour can use.")
    return facts


def exercise_4(answer: Any) -> str:
    problem = _four_cities(answer, forbidden=False)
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
    heuristic, counterexample = as_list(answer, count=2)
    call(heuristic, random_problem("map", 8))
    results = study({"yours": heuristic, "nearest": "nearest-neighbour"}, "map", 8, count=100)
    missing = results.score("yours").faults.total()
    need(not missing, " ".join([f"It gave no tour on {missing} of 100 maps.", *results.notes()]))
    duel = results.versus("yours", "nearest")
    facts = f"Against nearest neighbour on 100 maps it wins {duel.wins} and loses {duel.losses}."
    need(duel.wins > duel.losses and duel.p_value < 0.05, f"{facts} That is no clear lead.")
    if isinstance(counterexample, list | tuple | np.ndarray):
        counterexample = Problem(counterexample)
    need(isinstance(counterexample, Problem), f"{facts} Now give a Problem that refutes it.")
    need(counterexample.n <= 6, f"The counterexample has {counterexample.n} cities. Shrink it.")
    try:
        verdict = examine(heuristic, counterexample)
    except InfeasibleError:
        raise Wrong("The counterexample has no tour at all, so it refutes nothing.") from None
    need(verdict.refuted, repr(verdict))
    need(verdict.best < math.inf, f"{verdict!r} Find a problem on which it gives a longer tour.")
    return f"{facts} And you know its limits: {number(verdict.best)} against {number(verdict.optimum)}."
