"""The figures of lesson 09: samples and intervals, the study's tables, and counterexamples."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from tspkit import Problem, solve
from tspkit.audit import SCOPES, confidence_interval, examine, random_problem, study
from tspkit.audit.scores import Study, percent
from tspkit.audit.trials import Goal, optimum
from tspkit.course.figures.ledger import CLAIMS, Ledger
from tspkit.course.figures.verdicts import (
    BOUND_TRIALS,
    bound_problems,
    lower_bounds_hold,
    ones_duels,
    upper_bound_holds,
)
from tspkit.views.picture import Picture, beside, titled
from tspkit.views.room import is_in_a_room
from tspkit.views.steps import draw
from tspkit.views.tables import Html, table

__all__ = ["CLAIMS", "Ledger"]  # Readers' copies of the lesson import the ledger from here.

# Made up: nearest neighbour gets 168 here, and the optimum is 138.
FOUR_CITIES = [
    [None, 95, 78, 13],
    [27, None, 15, 96],
    [46, 97, None, 61],
    [2, 64, 31, None],
]


def passing_chart() -> Picture:
    """The chance that a method which sometimes fails still passes a short list of tests."""
    from tspkit.views.charts import line_chart

    chances = {
        f"right on {share:.0%}": {tests: share**tests for tests in range(1, 31)}
        for share in (0.99, 0.9, 0.7)
    }
    return line_chart(chances, "number of examples", "chance of passing them all")


def three_families() -> Picture:
    """One problem from each of the less obvious families."""
    on_a_map = solve(random_problem("map", 7, seed=7), "brute-force")
    return beside(
        draw(random_problem("ties", 5, seed=0), show="tableau", title="ties"),
        draw(random_problem("forbidden", 5, seed=0), show="tableau", title="forbidden"),
        draw(on_a_map, show="graph", size=250, title="map"),
    )


def twenty_samples() -> Picture:
    """The intervals from twenty samples of 50 problems, each solved by patching."""
    successes = []
    for first_seed in range(0, 1000, 50):
        sample = study("patching", "symmetric", sizes=7, count=50, seed=first_seed)
        successes.append(sample.score("patching").optimal)
    return interval_chart(successes, 50)


def interval_chart(successes: Sequence[int], count: int) -> Picture:
    """Each sample's share and 95% interval, against the share in all of them together."""
    from matplotlib.ticker import PercentFormatter

    from tspkit.views.canvas import BLUE, INK, RED, from_figure
    from tspkit.views.charts import new_chart

    pooled = sum(successes) / (count * len(successes))
    figure, axes = new_chart(f"sample of {count} problems", "solved optimally", (720, 250))
    missed = 0
    for k, hits in enumerate(successes, start=1):
        low, high = confidence_interval(hits, count)
        if low <= pooled <= high:
            colour, marker = BLUE, "o"
        else:
            colour, marker = RED, "X"
            missed += 1
        axes.vlines(k, low, high, color=colour, lw=2)
        axes.plot(k, hits / count, marker, color=colour)
    axes.axhline(pooled, color=INK, ls="dashed", lw=1)
    axes.set(ylim=(0, 1), xticks=range(1, len(successes) + 1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return from_figure(figure, f"{len(successes)} intervals, of which {missed} miss {pooled:.1%}")


def interval_table() -> Html:
    """The intervals of a small and a large sample, and of the papers' perfect scores."""
    rows = []
    for hits, count in [(6, 10), (600, 1000), (2, 2), (10, 10), (30, 30)]:
        low, high = confidence_interval(hits, count)
        rows.append((f"{hits} of {count}", f"{low:.0%}", f"{high:.0%}"))
    return table(rows, ["Optimal on", "Interval from", "To"])


def scope_table(results: Study) -> Html:
    """Each paper's method within its scope, beside two baselines on the same problems."""
    rows = []
    for method, scope in SCOPES.items():
        own = results.score(method, scope)
        patching = results.score("patching", scope)
        nearest = results.score("nearest-neighbour", scope)
        shares = [own.share, own.unanswered, patching.share, nearest.share]
        rows.append((method, own.count, *(percent(share, digits=0) for share in shares)))
    return table(rows, ["Method", "Problems", "Optimal", "No tour", "Patching", "Nearest"])


def duel_table(results: Study) -> Html:
    """Each paper's wins and losses against two baselines, within its scope."""
    rows = []
    for method, scope in SCOPES.items():
        nearest = results.versus(method, "nearest-neighbour", scope)
        patching = results.versus(method, "patching", scope)
        rows.append((method, nearest.wins, nearest.losses, patching.wins, patching.losses))
    return table(rows, ["Method", "Beats nearest", "Loses to it", "Beats patching", "Loses to it"])


def coin_chart(wins: int, losses: int) -> Picture:
    """How a fair coin splits so many duels. Splits that are at least as uneven are hatched."""
    from matplotlib.ticker import PercentFormatter

    from tspkit.views.canvas import RED, SKY, from_figure
    from tspkit.views.charts import new_chart

    tosses = wins + losses
    figure, axes = new_chart(f"heads in {tosses} tosses of a fair coin", "chance", (860, 190))
    for heads in range(tosses + 1):
        chance = math.comb(tosses, heads) / 2**tosses
        if min(wins, losses) < heads < max(wins, losses):
            axes.bar(heads, chance, color=SKY)
        else:
            axes.bar(heads, chance, color=RED, hatch="//", edgecolor="white")
    axes.set_xticks(sorted({0, wins, losses, tosses}))
    axes.locator_params("y", nbins=3, steps=[1, 5, 10])
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    description = f"Heads in {tosses} tosses. Splits as uneven as {wins} to {losses} are hatched"
    return from_figure(figure, description)


def ones_duel_table() -> Html:
    """New revised ones against our ones method, with its shifts and without."""
    results = ones_duels()
    rows = []
    for name in ("new", "new, unshifted"):
        duel = results.versus(name, "ones")
        rows.append((name, duel.wins, duel.draws, duel.losses, f"p = {duel.p_value:.2g}"))
    return table(rows, ["Against ones", "Wins", "Draws", "Losses", "Sign test"])


def bounds_table() -> Html:
    """How often ADDOBT's bounds hold, without forbidden arcs and with them."""
    rows = []
    for family in ("asymmetric", "forbidden"):
        problems = bound_problems(family)
        lower = sum(lower_bounds_hold(problem) for problem in problems)
        upper = sum(upper_bound_holds(problem) for problem in problems)
        rows.append((family, lower, upper))
    return table(rows, [f"Of {BOUND_TRIALS} problems", "LB ≤ TLB ≤ Z", "Z ≤ UB"])


def three_stages_of_shrinking() -> Picture:
    """FOUR_CITIES, then without city 4, then with its costs halved four times."""
    four = Problem(FOUR_CITIES)
    three = Problem(four.costs[:3, :3])
    halved = Problem(np.ceil(three.costs / 2**4))
    stages = {"At first": four, "Without city 4": three, "Halved four times": halved}
    pictures = []
    for stage, problem in stages.items():
        result = solve(problem, "nearest-neighbour")
        lengths = f"{result.length:g} against {optimum(problem, 'tour'):g}"
        if is_in_a_room():  # A title on one line would be much wider than its matrix.
            pictures.append(titled(draw(result, show="tableau", title=lengths), stage))
        else:
            pictures.append(draw(result, show="tableau", title=f"{stage}: {lengths}"))
    return beside(*pictures)


def beside_the_optimum(problem: Problem, tour: Any, name: str) -> Picture:
    """A method's tour and an optimal one, each boxed on the costs."""
    best = solve(problem, "brute-force")
    return beside(
        draw(problem, tour, show="tableau", title=f"{name}: {problem.length(tour):g}"),
        draw(best, show="tableau", title=f"optimal: {best.length:g}"),
    )


def counterexample_table(methods: Sequence[str]) -> Html:
    """What `examine` finds on the bundled counterexample to each of these methods."""
    rows = []
    for method in methods:
        goal: Goal = "assignment" if method == "meassi" else "tour"
        verdict = examine(method, f"counter-{method}", goal=goal)
        rows.append((f"counter-{method}", len(verdict.ways), verdict.best, verdict.optimum))
    return table(rows, ["Problem", "Runs", "Best of them", "Optimum"])
