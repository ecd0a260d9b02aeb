"""Do the claims hold? The ledger, and pictures of sampling and shrinking."""

from collections.abc import Sequence

from matplotlib.ticker import PercentFormatter

from tspkit.audit import confidence_interval
from tspkit.core.errors import InputError
from tspkit.views.canvas import BLUE, INK, RED, from_figure
from tspkit.views.charts import new_chart
from tspkit.views.picture import Picture
from tspkit.views.tables import Html, table

# Each claim in our words, with its conditions, its paper and its place there.
CLAIMS = {
    "ranking is exact": ("Ranking", "Abstract", "The first tour in the ranking is optimal."),
    "no tour is lost": ("Ranking", "Proof of steps 4, 5", "Discarded subsets lose no optimum."),
    "33 is optimal": ("Ranking", "10-city example", "The best tour costs 33."),
    "33 is unique": ("Ranking", "10-city example", "Only one tour costs 33."),
    "Croes": ("Ranking", "20-city example", "The method solves Croes's problem."),
    "suffix examples": ("Zero suffix", "Examples 3.1, 3.2", "Tours of 128 and 16 are optimal."),
    "suffix is exact": (
        "Zero suffix",
        "Title, step 7",
        "On a symmetric problem, encircled zeros that make a tour are optimal.",
    ),
    "suffix assignments": (
        "Zero suffix",
        "Examples 3.1, 3.2",
        "The encircled zeros, at 128 and 15, are optimal assignments.",
    ),
    "neural network": ("Zero suffix", "Section 4", "It can beat a neural network method."),
    "shifts": ("New revised ones", "Theorem 3-1", "Shifting a line keeps the best assignment."),
    "ones examples": (
        "New revised ones",
        "Examples 1, 3",
        "15 and 17 solve those tour problems, though the paper notes their subtours.",
    ),
    "ones is exact": (
        "New revised ones",
        "Abstract, section 2",
        "It gives an optimal solution, which must be one cycle.",
    ),
    "15 beats 16": ("New revised ones", "Example 1", "Its 15 beats the ones method's 16."),
    "better": ("New revised ones", "Abstract", "Its tests show it better than the ones method."),
    "never worse": (
        "New revised ones",
        "Section 5",
        "Beside the older ones methods, it was better in some cases and otherwise similar.",
    ),
    "revised ones": (
        "New revised ones",
        "Abstract",
        "Its tests show it better than the revised ones method.",
    ),
    "thirty": ("ESAN-ESA", "Section 4", "It solves all 30 small test problems."),
    "Table 2": ("ESAN-ESA", "Section 4", "Each of the 30 has TLB ≤ Z ≤ UB."),
    "ESAN-ESA is exact": (
        "ESAN-ESA",
        "Abstract, section 5",
        "Judging by 30 small problems: with zeros chosen optimally, linking gives an optimal tour.",
    ),
    "ESAN-ESA in full": (
        "ESAN-ESA",
        "Section 5",
        "The same guarantee, should its full steps do more than link subtours.",
    ),
    "lower bounds": (
        "ADDOBT",
        "Bounds",
        "LB ≤ TLB ≤ Z, but for a very few problems on which TLB is above Z.",
    ),
    "UB bounds Z": ("ADDOBT", "Bounds", "Z ≤ UB, taken where no arc is forbidden."),
    "UB always bounds Z": ("ADDOBT", "Bounds", "Z ≤ UB, taken where some arcs are forbidden."),
    "UB bounds tours": ("ADDOBT", "Bounds", "No tour is ever longer than UB."),
    "MEASSI can miss": (
        "ADDOBT",
        "MEASSI's steps, Why MEASSI",
        "MEASSI seeks the best assignment, but does not always give it directly.",
    ),
    "57 of 60": ("ADDOBT", "Why MEASSI", "MEASSI directly solves 57 of 60 test problems."),
    "ten lengths": ("ADDOBT", "Table 10", "The lengths for ten symmetric problems are optimal."),
    "additional": ("ADDOBT", "Conclusion", "Each of the ten has an additional optimal tour."),
    "three tours": ("ADDOBT", "After Table 10", "Problem 1 has three optimal tours."),
    "ADDOBT is exact": (
        "ADDOBT",
        "Step 7, conclusion",
        "For a given problem it finds an optimal tour, and further ones if they exist.",
    ),
    "Czopik": (
        "ADDOBT",
        "Introduction",
        "Czopik's method has no guarantee: it gives 34 where the authors' earlier two give 26.",
    ),
    "Mohanta": (
        "ADDOBT",
        "How it differs",
        "Mohanta's direct approach differs, in assigning by a table of preferences.",
    ),
}
# The papers do not claim these, but readers' own copies of the lesson record them.
UNCLAIMED = {
    "suffix assigns": (
        "Zero suffix",
        "not claimed",
        "It always finds the best assignment. The paper says so only of its two examples.",
    ),
    "MEASSI is exact": (
        "ADDOBT",
        "not claimed",
        "MEASSI always finds the best assignment. The paper itself reports 57 of 60.",
    ),
}
KNOWN = CLAIMS | UNCLAIMED
VERDICTS = {True: "✓ holds", False: "✗ fails", None: "? cannot be checked"}


class Ledger:
    """The verdicts that a lesson has reached. Recording a claim again replaces its entry."""

    def __init__(self) -> None:
        self.entries: dict[str, tuple[bool | None, str]] = {}
        self._new: list[str] = []

    def record(self, claim: str, holds: bool | None, evidence: object) -> None:
        if claim not in KNOWN:
            raise InputError(f"There is no claim {claim!r}. Choose from {', '.join(CLAIMS)}.")
        self.entries[claim] = None if holds is None else bool(holds), str(evidence)
        self._new.append(claim)

    def latest(self) -> Html:
        """The entries made since this was last called."""
        new, self._new = list(dict.fromkeys(self._new)), []
        return self._table(new)

    def whole(self) -> Html:
        rows = self._table([claim for claim in KNOWN if claim in self.entries])
        return Html(f"<details><summary>Every claim</summary>{rows.markup}</details>", rows.text)

    def tally(self) -> Html:
        rows: dict[str, list[int]] = {paper: [0, 0, 0] for paper, _, _ in CLAIMS.values()}
        for claim, (holds, _) in self.entries.items():
            rows[KNOWN[claim][0]][list(VERDICTS).index(holds)] += 1
        return table([[paper, *row] for paper, row in rows.items()], ["Paper", *VERDICTS.values()])

    def _table(self, claims: list[str]) -> Html:
        rows = []
        for claim in claims:
            (paper, place, words), (holds, evidence) = KNOWN[claim], self.entries[claim]
            rows.append(
                (f"{paper}: {place}", words, VERDICTS[holds].replace(" ", "\u00a0", 1), evidence)
            )
        return table(rows, ["Where", "Claim", "Verdict", "Evidence"])


def interval_chart(successes: Sequence[int], count: int) -> Picture:
    """Each sample's share and 95% interval, against the share in all of them together."""
    pooled = sum(successes) / (count * len(successes))
    figure, axes = new_chart(f"sample of {count} problems", "optimal", (720, 250))
    missed = 0
    for k, hits in enumerate(successes, 1):
        low, high = confidence_interval(hits, count)
        covers = low <= pooled <= high
        missed += not covers
        axes.vlines(k, low, high, color=BLUE if covers else RED, lw=2)
        axes.plot(k, hits / count, "o" if covers else "X", color=BLUE if covers else RED)
    axes.axhline(pooled, color=INK, ls="dashed", lw=1)
    axes.set(ylim=(0, 1), xticks=range(1, len(successes) + 1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return from_figure(figure, f"{len(successes)} intervals, of which {missed} miss {pooled:.1%}")
