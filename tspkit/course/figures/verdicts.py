"""Our verdict on each of the papers' claims, with the computation behind it."""

from functools import partial

import numpy as np

from tspkit import Problem, assign, load, optimal_tours, solve
from tspkit.audit import examine, random_problem, study
from tspkit.audit.scores import Study
from tspkit.audit.trials import optimum
from tspkit.core import all_tours, assignment_bound, row_average_sum, row_minimum_bound
from tspkit.core.text import listing, number
from tspkit.course.figures.ledger import Ledger
from tspkit.course.figures.lesson07 import printed

EXACTNESS = ("suffix is exact", "ones is exact", "ESAN-ESA is exact", "ADDOBT is exact")
BOUNDS = (
    "lower bounds",
    "TLB can exceed Z",
    "UB bounds Z",
    "UB always bounds Z",
    "UB bounds tours",
)
BOUND_TRIALS = 200  # Random problems of each family on which the bounds are tried.


def judge_every_claim() -> Ledger:
    """A ledger with an entry for every claim."""
    ledger = Ledger()
    _judge_ranking(ledger)
    _judge_exactness(ledger)
    _judge_zero_suffix_examples(ledger)
    _judge_ones_examples(ledger)
    _judge_ones_comparisons(ledger)
    _judge_esan_esa_tables(ledger)
    _judge_lower_bounds(ledger)
    _judge_upper_bound(ledger)
    _judge_addobt_examples(ledger)
    _list_what_is_missing(ledger)
    return ledger


def _optima(*names: str) -> list[int]:
    return [int(optimum(load(name), "tour")) for name in names]


def _addobt_problems() -> list[Problem]:
    return [load(f"addobt-{k}") for k in range(1, 11)]


def _judge_ranking(ledger: Ledger) -> None:
    results = study(["ranking", "branch-and-bound", "brute-force"], sizes=[5, 7], count=10)
    proofs = [("ranking is exact", "ranking", "03"), ("no tour is lost", "branch-and-bound", "04")]
    for claim, method, lesson in proofs:
        duel = results.versus(method, "brute-force")
        agreement = f"It agrees with brute force on {duel.draws} of {sum(duel)} problems."
        ledger.record(claim, duel.losses == 0, f"Lesson {lesson} proves it. {agreement}")

    best = optimal_tours(load("ranking-10"))
    ledger.record("33 is optimal", best.length == 33, f"The optimum is {number(best.length)}.")
    evidence = f"Our copy has {len(best)} such tours, but one wrong digit could explain that."
    ledger.record("33 is unique", None, evidence)

    length = solve(load("croes-20"), "branch-and-bound").length
    evidence = (
        "The matrix is not printed. On croes-20, a reconstruction that an AI model wrote from "
        f"memory, the method reaches {length:g}, and it matches the printed stages. Two things "
        "differ: Y(7) has three cheapest assignments, not two, and θ at the first split is 15, not 17."
    )
    ledger.record("Croes", None, evidence)


def _judge_exactness(ledger: Ledger) -> None:
    """A counterexample makes such a claim fail. The lack of one would not make it hold."""
    cases = [
        ("suffix is exact", "zero-suffix", "."),
        ("ones is exact", "new-revised-ones", ", with no shift. Its Example 1 ends in subtours."),
        ("ESAN-ESA is exact", "esan-esa", ", under every reading of ours."),
        ("ADDOBT is exact", "addobt", ", on symmetric costs."),
    ]
    for claim, method, conditions in cases:
        verdict = examine(method, f"counter-{method}")
        evidence = f"It gets {number(verdict.best)}, not {number(verdict.optimum)}{conditions}"
        ledger.record(claim, False if verdict.refuted else None, evidence)

    verdict = examine("meassi", "counter-meassi", goal="assignment")
    evidence = (
        f"It does miss: on counter-meassi it gets {number(verdict.best)}, "
        f"where the best assignment costs {number(verdict.optimum)}."
    )
    ledger.record("MEASSI can miss", True if verdict.refuted else None, evidence)


def _judge_zero_suffix_examples(ledger: Ledger) -> None:
    names = ["zero-suffix-1", "zero-suffix-2"]
    tours = _optima(*names)
    ledger.record("suffix examples", tours == [128, 16], f"The optima are {listing(tours)}.")
    assignments = [int(assignment_bound(load(name))) for name in names]
    evidence = f"The best assignments cost {listing(assignments)}."
    ledger.record("suffix assignments", assignments == [128, 15], evidence)


def _judge_ones_examples(ledger: Ledger) -> None:
    tours = _optima("ones-1", "ones-3")
    evidence = f"Those are the best assignments. The best tours cost {listing(tours)}."
    ledger.record("ones examples", tours == [15, 17], evidence)
    fifteen = solve(load("ones-1"), "new-revised-ones")
    evidence = f"The 15 is not a tour, but the subtours {fifteen.route}."
    ledger.record("15 beats 16", fifteen.tour is not None, evidence)

    problems = _addobt_problems()
    kept = sum(_shifts_keep_the_best_assignment(problem) for problem in problems)
    evidence = f"Lesson 02 proves it. It is true on {kept} of {len(problems)} problems."
    ledger.record("shifts", kept == len(problems), evidence)


def _shifts_keep_the_best_assignment(problem: Problem) -> bool:
    """Add k to each cost in row k, solve, and price the answer at the old costs."""
    shifts = np.arange(problem.n).reshape(-1, 1)
    pairs = assign(problem.costs + shifts).pairs
    return bool(sum(problem.costs[pair] for pair in pairs) == assignment_bound(problem))


def ones_duels() -> Study:
    """Our ones method, and new revised ones with and without shifts, on small assignments."""
    unshifted = partial(assign, method="new-revised-ones", step_1="skip")
    return study(
        {"ones": "ones", "new": "new-revised-ones", "new, unshifted": unshifted},
        "asymmetric",
        sizes=4,
        count=400,
        goal="assignment",
    )


def _judge_ones_comparisons(ledger: Ledger) -> None:
    duel = ones_duels().versus("new", "ones")
    evidence = (
        "We lack the older method's rules. Against our reconstruction of it, on four-city "
        f"assignments and with our remedy in both, the new one wins {duel.wins} and loses "
        f"{duel.losses}."
    )
    ledger.record("better", None, evidence)
    evidence = f"We lack the older rules. In that same test, {duel.draws} of {sum(duel)} are draws."
    ledger.record("never worse", None, evidence)


def _judge_esan_esa_tables(ledger: Ledger) -> None:
    rows = printed("esan-esa", 2)
    broken = [row["problem"] for row in rows if not row["TLB"] <= row["Z"] <= row["UB"]]
    evidence = f"Rows {listing(broken)} break it, but our copy may be misread."
    ledger.record("Table 2", None, evidence)

    known = [row for row in rows if row["inferred"]]
    solved = sum(solve(load(row["inferred"]), "esan-esa").length == row["Z"] for row in known)
    evidence = (
        f"Our copy has no matrices. Our version solves {solved} of the {len(known)} that we can "
        "infer from other papers."
    )
    ledger.record("thirty", None, evidence)


def bound_problems(family: str) -> list[Problem]:
    """The random problems of one family on which the bounds are tried."""
    return [random_problem(family, 4, seed) for seed in range(BOUND_TRIALS)]


def lower_bounds_hold(problem: Problem) -> bool:
    """Whether LB ≤ TLB ≤ Z."""
    return row_minimum_bound(problem) <= assignment_bound(problem) <= optimum(problem, "tour")


def upper_bound_holds(problem: Problem) -> bool:
    """Whether Z ≤ UB. Leaving forbidden arcs out of a row's average is our rule."""
    return optimum(problem, "tour") <= row_average_sum(problem)


def _judge_lower_bounds(ledger: Ledger) -> None:
    problems = bound_problems("asymmetric") + bound_problems("forbidden")
    held = sum(lower_bounds_hold(problem) for problem in problems)
    evidence = f"Lesson 01 proves it. It is true on {held} of {len(problems)} problems."
    ledger.record("lower bounds", held == len(problems), evidence)

    problem = random_problem("symmetric", 5, seed=56)
    evidence = (
        "The same proof rules it out. But MEASSI's total can be above Z: it is "
        f"{assign(problem, 'meassi').cost:g} against {optimum(problem, 'tour'):g} "
        f"on problem {problem.name}."
    )
    ledger.record("TLB can exceed Z", held < len(problems), evidence)


def _judge_upper_bound(ledger: Ledger) -> None:
    held = sum(upper_bound_holds(problem) for problem in bound_problems("asymmetric"))
    evidence = f"UB is then the mean tour length. It is true on {held} of {BOUND_TRIALS} problems."
    ledger.record("UB bounds Z", held == BOUND_TRIALS, evidence)

    held = sum(upper_bound_holds(problem) for problem in bound_problems("forbidden"))
    evidence = (
        "The paper does not say how to average such a row. If we leave those arcs out, "
        f"it is true on only {held} of {BOUND_TRIALS} problems."
    )
    ledger.record("UB always bounds Z", None, evidence)

    example = load("addobt-6")
    lengths = [example.length(tour) for tour in all_tours(example.n)]
    longer = sum(length > row_average_sum(example) for length in lengths)
    evidence = f"In the paper's Example 1, {longer} of the {len(lengths)} tours are longer."
    ledger.record("UB bounds tours", longer == 0, evidence)


def _judge_addobt_examples(ledger: Ledger) -> None:
    rows = printed("addobt", 10)
    right = sum(row["Z"] == int(optimum(load(row["problem"]), "tour")) for row in rows)
    evidence = f"{right} of {len(rows)} are optimal. We restored one cell of Problem 8."
    ledger.record("ten lengths", right == len(rows), evidence)

    problems = _addobt_problems()
    optimal = [optimal_tours(problem) for problem in problems]
    with_another = sum(len(tours) > 1 for tours in optimal)
    only_reversed = sum(len(tours.distinct) == 1 for tours in optimal)
    evidence = f"{with_another} have one, but in {only_reversed} it is the same tour reversed."
    ledger.record("additional", with_another == len(problems), evidence)

    first = problems[0]
    lengths = [number(first.length(first.cities(*tour))) for tour in rows[0]["tours"]]
    evidence = f"They cost {listing(lengths)} in our copy, which is damaged."
    ledger.record("three tours", None, evidence)


def _list_what_is_missing(ledger: Ledger) -> None:
    missing = {
        "ESAN-ESA in full": "Our copy lacks Rule 3 and the steps of Phase II.",
        "57 of 60": "The problems are in another paper.",
        "neural network": "No problems or results are given.",
        "revised ones": "That method's rules are not given.",
        "Czopik": "His rules and that matrix are not given.",
        "Mohanta": "It is only outlined, and no results are compared.",
    }
    for claim, reason in missing.items():
        ledger.record(claim, None, reason)
