"""Check the answers to the exercises of lesson 03, on ranking assignments."""

import re
from math import factorial
from typing import Any

import numpy as np

from tspkit import Problem, assign, load, rank_assignments, solve
from tspkit.core import all_tours, count_non_tours, count_tours, tour_arcs
from tspkit.core.costs import Arc
from tspkit.core.run import Run
from tspkit.core.text import listing, number, plural
from tspkit.course.exercises import Wrong, as_cells, as_list, as_number, call, expect, need

# The five cities of exercise 6.
PENCIL_COSTS = [
    [None, 6, 7, 6, 5],
    [9, None, 1, 7, 3],
    [1, 4, None, 5, 1],
    [1, 9, 1, None, 7],
    [6, 2, 8, 9, None],
]


def exercise_1(answer: Any) -> str:
    """Check which subset holds a tour. The answer may be a number, or a name such as "Y(2)"."""
    if isinstance(answer, str) and (named := re.fullmatch(r"\s*Y\((\d{1,9})\)\s*", answer)):
        answer = int(named[1])
    problem = load("ones-1")
    best = assign(problem).pairs
    tour = tour_arcs(problem.cities(1, 3, 4, 2, 5))
    names = [Run(problem).cell(arc) for arc in best]
    r = next(k for k, arc in enumerate(best, start=1) if arc not in tour)
    kept, lacked = names[: r - 1], names[r - 1]

    slips: dict[float, str] = {r + 1: f"Y({r + 1}) forces {lacked}, which the tour lacks."}
    for k, name in enumerate(kept, start=1):
        slips[k] = f"Y({k}) bans {name}, which the tour uses."
    expect(answer, r, f"The subsets are numbered 1 to {problem.n - 1}.", slips)
    return f"It has {listing(kept)}, and the first cell that it lacks is {lacked}."


def exercise_2(answer: Any) -> str:
    """Check the sizes of the subsets, when five workers may take any of five jobs."""
    n = 5
    for r, size in enumerate(as_list(answer, count=n - 1), start=1):
        rows = n - r + 1
        rules = f"Y({r}) forces {plural(r - 1, 'cell')}, which leaves {rows} rows, and bans one."
        slips = {float(factorial(rows)): f"{rules} Take away those that use the banned cell."}
        expect(size, factorial(rows) - factorial(rows - 1), rules, slips)
    return f"With A(0), they add up to 5! = {factorial(n)}: none is lost, and none counted twice."


def exercise_3(answer: Any) -> str:
    """Accept any subsets, one of which only bans (3,4), that partition all but A(0)."""
    problem = Problem(np.ones((4, 4)))
    cell = Run(problem).cell
    best = [(2, 3), (3, 2), (0, 1), (1, 0)]  # The cells of A(0), beginning with (3,4).
    subsets = []
    for rules in as_list(answer):
        forced, banned = as_list(rules, "A subset, (forced, banned),", count=2)
        subsets.append((_cells(forced, problem), _cells(banned, problem)))
    need(
        (set(), {best[0]}) in subsets,
        "Keep the first subset as ([], [(3, 4)]): it should force nothing, and only ban (3,4). "
        "Cells go by their labels, not by position.",
    )

    for assignment in rank_assignments(problem):
        arcs = set(assignment.pairs)
        homes = []  # The subsets that hold this assignment, counted from 1.
        for k, (forced, banned) in enumerate(subsets, start=1):
            if arcs.issuperset(forced) and arcs.isdisjoint(banned):
                homes.append(k)
        if arcs == set(best):
            need(
                not homes,
                f"A(0) is still in subset {listing(homes)}, so it would come up again. "
                "Ban one of A(0)'s cells there.",
            )
            continue

        # Every other assignment must be in exactly one subset.
        name = f"the assignment {', '.join(map(cell, sorted(arcs)))}"
        kept = listing(cell(arc) for arc in best if arc in arcs)
        lacked = listing(cell(arc) for arc in best if arc not in arcs)
        need(
            homes,
            f"No subset holds {name}, so it would never be ranked. Of A(0)'s cells, it has {kept}, "
            f"and lacks {lacked}. Each subset should force only the cells "
            "that those before it ban, and ban one more. Do you need another?",
        )
        if len(homes) > 1:
            advice = _advice_on_overlap(subsets, homes[0], homes[1], problem)
            raise Wrong(f"Subsets {listing(homes)} overlap: each holds {name}. {advice}")
    return "Every assignment but A(0) is in exactly one of your subsets."


def _advice_on_overlap(
    subsets: list[tuple[set[Arc], set[Arc]]], first: int, second: int, problem: Problem
) -> str:
    """Say how to keep two subsets apart. `first` and `second` are their numbers, from 1."""
    _, banned_in_first = subsets[first - 1]
    forced_in_second, _ = subsets[second - 1]
    unforced = listing(map(Run(problem).cell, sorted(banned_in_first - forced_in_second)))
    if unforced:
        return f"Subset {first} bans {unforced}, so subset {second} should force it."
    return "No two subsets may share an assignment."


def _cells(cells: Any, problem: Problem) -> set[Arc]:
    """Read a list of cells. A single cell may come with no list round it."""
    if isinstance(cells, tuple | list) and cells and all(str(x).isdigit() for x in cells):
        cells = [cells]
    return set(as_cells(cells, problem))


def exercise_4(answer: Any) -> str:
    """Check the number of assignments that stay within three towns of four cities."""
    within = count_tours(4) + count_non_tours(4)
    slips = {
        3.0 * within: "The towns choose independently, so multiply their counts.",
        float(count_tours(4) ** 3): "A town may also fall into two-city loops.",
        float(factorial(4) ** 3): "No city may be its own successor.",
    }
    expect(answer, within**3, "How many assignments has one town of four?", slips)
    return f"Each town has {within} assignments of its own, and all are listed before any tour."


def exercise_5(answer: Any) -> str:
    """Compare the reader's `near_best` with trying every tour."""
    for name, slack in [("ones-1", 5), ("ones-1", 0), ("addobt-7", 3), ("zero-suffix-1", 999)]:
        problem = load(name)
        lengths = sorted(map(problem.length, all_tours(problem.n)))
        right = [length for length in lengths if length <= lengths[0] + slack]
        returned = as_list(call(answer, problem, slack), "It")
        said = [as_number(length, "A length") for length in returned]
        advice = "Keep every tour up to the optimum plus the slack, ties included, cheapest first."
        if any(length not in lengths for length in said):
            advice = "Not all of those are lengths of tours. Skip the non-tours."
        shown = ", ".join(map(number, said[:12]))
        if len(said) > 12:
            shown += ", ..."
        need(said == right, f"On {name} with a slack of {slack}, it gives [{shown}]. {advice}")
    return "It agrees with trying every tour, on three problems."


def exercise_6(answer: Any) -> str:
    """Check the costs in the ranking, as far as the first tour."""
    problem = Problem(PENCIL_COSTS)
    search = solve(problem, "ranking")
    right = search.details["stages"]
    said = as_list(answer)
    for s, (cost, right_cost) in enumerate(zip(said, right, strict=False)):
        if s == 0:
            hint = "A(0) is the cheapest assignment of all, and it may not use the diagonal."
        else:
            hint = (
                f"A({s}) is the cheapest champion of any open subset, old or new, whether or not "
                "it is a tour. Each child keeps its parent's rules."
            )
        expect(cost, right_cost, hint)
    need(len(said) >= len(right), f"You have not reached a tour yet. Go on to A({len(said)}).")
    last = len(right) - 1
    need(len(said) == len(right), f"A({last}) is a tour, so the list can stop there.")
    return f"A({last}) is the first tour in the list, so {number(right[last])} is optimal."
