"""What a study found: shares with their intervals, gaps, and one method against another."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean
from typing import NamedTuple

from tspkit.audit.families import whole
from tspkit.audit.trials import Goal, Outcome, reaches
from tspkit.core.display import ShownAsHtml
from tspkit.core.errors import InputError

Z = NormalDist().inv_cdf(0.975)  # About 1.96: 95% of a bell curve is within Z deviations.
Families = str | Sequence[str] | None  # One, several, or all.


def confidence_interval(successes: int, count: int) -> tuple[float, float]:
    """Wilson's 95% interval for a share. It keeps a width even when the share is 0% or 100%.

    >>> [round(end, 2) for end in confidence_interval(10, 10)]
    [0.72, 1.0]
    """
    count = whole("count", count, 1)
    hits = whole("successes", successes, 0, count)
    centre = (hits + Z**2 / 2) / (count + Z**2)
    margin = Z * math.sqrt(hits * (count - hits) / count + Z**2 / 4) / (count + Z**2)
    # At 0% and 100% one end is exactly 0 or 1, which rounding error would spoil.
    low = 0.0 if hits == 0 else centre - margin
    high = 1.0 if hits == count else centre + margin
    return low, high


class Trial(NamedTuple):
    """One method on `random_problem(family, n, seed)`."""

    family: str
    n: int
    seed: int
    optimum: float
    outcome: Outcome

    @property
    def problem_key(self) -> tuple[str, int, int]:
        """What two trials have in common if they were run on the same problem."""
        return self.family, self.n, self.seed

    @property
    def optimal(self) -> bool:
        return reaches(self.outcome.cost, self.optimum)

    @property
    def gap(self) -> float:
        """How far the answer is above the optimum, as a share of the optimum."""
        return (self.outcome.cost - self.optimum) / self.optimum


@dataclass(frozen=True, repr=False)
class Score:
    """How one method did on some trials.

    Shares count all the trials. Gaps count only those that gave a valid answer.
    """

    trials: Sequence[Trial]

    @property
    def count(self) -> int:
        return len(self.trials)

    @property
    def optimal(self) -> int:
        return sum(trial.optimal for trial in self.trials)

    @property
    def share(self) -> float:
        return self.optimal / self.count

    @property
    def interval(self) -> tuple[float, float]:
        return confidence_interval(self.optimal, self.count)

    @property
    def gaps(self) -> list[float]:
        return [trial.gap for trial in self.trials if not trial.outcome.fault]

    @property
    def mean_gap(self) -> float:
        gaps = self.gaps
        return fmean(gaps) if gaps else math.nan

    @property
    def faults(self) -> Counter[str]:
        """How many trials ended in "no answer", "invalid" and "raised"."""
        return Counter(trial.outcome.fault for trial in self.trials if trial.outcome.fault)

    @property
    def unanswered(self) -> float:
        """The share with no valid answer, whatever the cause."""
        return self.faults.total() / self.count

    @property
    def capped(self) -> int:
        return sum(trial.outcome.capped for trial in self.trials)

    def summary(self, goal: Goal) -> dict[str, str]:
        """The score as text, under the headings of a table."""
        low, high = self.interval
        return {
            "Problems": f"{self.count:,}",
            "Optimal": percent(self.share),
            "95% interval": f"{100 * low:.1f}–{percent(high)}",
            "Mean gap": percent(self.mean_gap),
            "Worst gap": percent(max(self.gaps, default=math.nan), digits=0),
            f"No {goal}": percent(self.unanswered),
        }

    def __repr__(self) -> str:
        low, high = map(percent, self.interval)
        return f"optimal on {self.optimal:,} of {self.count:,} (95% interval {low} to {high})"


def percent(share: float, digits: int = 1) -> str:
    return "–" if math.isnan(share) else f"{share:,.{digits}%}"


class Duel(NamedTuple):
    """On how many of the same problems one method's answer was cheaper, equal and dearer."""

    wins: int
    draws: int
    losses: int

    @property
    def p_value(self) -> float:
        """The sign test: how often a fair coin would split the wins and losses as unevenly."""
        tosses = self.wins + self.losses
        # Count the sequences of tosses in which one side wins no more often than the loser did.
        sequences = 0
        with_k_wins = 1  # This is math.comb(tosses, k), which is slow to compute afresh each time.
        for k in range(min(self.wins, self.losses) + 1):
            sequences += with_k_wins
            with_k_wins = with_k_wins * (tosses - k) // (k + 1)
        chance: float = 2 * sequences / 2**tosses  # Either side might have been the loser.
        return min(1.0, chance)


@dataclass(frozen=True, repr=False)
class Study(ShownAsHtml):
    """Each method's `trials`. Two studies are equal if every trial is."""

    goal: Goal
    families: Sequence[str]
    sizes: Sequence[int]
    trials: dict[str, list[Trial]]

    def methods(self, family: str | None = None) -> list[str]:
        """The methods that ran, on any family or on this one."""
        return [
            method
            for method, trials in self.trials.items()
            if any(family is None or trial.family == family for trial in trials)
        ]

    def score(self, method: str, family: Families = None, n: int | None = None) -> Score:
        """A method's score on a family, or several, and a size. What is left out is pooled."""
        if method not in self.trials:
            raise InputError(f"This study has no {method!r}. It has {', '.join(self.trials)}.")
        if family is None:
            wanted = list(self.families)
        elif isinstance(family, str) or not isinstance(family, Iterable):
            wanted = [family]
        else:
            wanted = list(family)
        trials = [trial for trial in self.trials[method] if trial.family in wanted]
        if n is not None:
            trials = [trial for trial in trials if trial.n == n]
        if not trials:
            raise InputError(f"{method} has no trials here with family={family!r} and n={n!r}.")
        return Score(trials)

    def versus(self, a: str, b: str, family: Families = None, n: int | None = None) -> Duel:
        """Compare method a with method b, problem by problem. Any valid answer beats none."""
        rival_costs = {
            trial.problem_key: trial.outcome.cost for trial in self.score(b, family, n).trials
        }
        wins = draws = losses = 0
        for trial in self.score(a, family, n).trials:
            if trial.problem_key not in rival_costs:
                continue  # Christofides's method runs on only some families.
            rival_cost = rival_costs[trial.problem_key]
            if trial.outcome.cost < rival_cost:
                wins += 1
            elif trial.outcome.cost > rival_cost:
                losses += 1
            else:
                draws += 1
        return Duel(wins, draws, losses)

    def rows(self) -> list[dict[str, str]]:
        """A row of text for each family and method, with the sizes pooled."""
        return [
            {"Family": family, "Method": method} | self.score(method, family).summary(self.goal)
            for family in self.families
            for method in self.methods(family)
        ]

    def notes(self) -> list[str]:
        """What the table hides: crashes, invalid answers, caps, and where a method sat out."""
        notes = []
        wording = {
            "raised": "raised an error",
            "invalid": f"returned something that is no {self.goal}",
        }
        for method, trials in self.trials.items():
            for fault, words in wording.items():
                bad = [trial for trial in trials if trial.outcome.fault == fault]
                if bad:
                    family, n, seed, _, outcome = bad[0]
                    notes.append(
                        f"{method} {words} on {len(bad):,} of {len(trials):,} problems, first on "
                        f'random_problem("{family}", {n}, {seed}): {outcome.message}'
                    )
            capped = Score(trials).capped
            if capped:
                notes.append(
                    f"{method} hit one of our limits on {capped:,} of {len(trials):,} problems, "
                    "and is scored on what it had by then."
                )
            if not trials:
                notes.append(f"{method} applies to none of these problems.")
        return notes

    def __repr__(self) -> str:
        lines = [f"{method}: {self.score(method)!r}" for method in self.methods()]
        return "\n".join(lines + self.notes())
