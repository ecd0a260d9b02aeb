"""The papers' claims, and a ledger in which to record a verdict on each."""

from typing import NamedTuple

from tspkit.core.errors import InputError
from tspkit.views.tables import Html, table


class Claim(NamedTuple):
    """A claim in our words, with its conditions, and where its paper makes it."""

    paper: str
    place: str
    words: str


class Entry(NamedTuple):
    """A verdict and its reason. `holds` is None if the claim cannot be checked."""

    holds: bool | None
    evidence: str


CLAIMS = {
    "ranking is exact": Claim("Ranking", "Abstract", "The first tour in the ranking is optimal."),
    "no tour is lost": Claim(
        "Ranking", "Proof of steps 4, 5", "Discarded subsets lose no optimum."
    ),
    "33 is optimal": Claim("Ranking", "10-city example", "The best tour costs 33."),
    "33 is unique": Claim("Ranking", "10-city example", "Only one tour costs 33."),
    "Croes": Claim("Ranking", "20-city example", "The method solves Croes's problem."),
    "suffix examples": Claim(
        "Zero suffix", "Examples 3.1, 3.2", "Tours of 128 and 16 are optimal."
    ),
    "suffix is exact": Claim(
        "Zero suffix",
        "Title, step 7",
        "On a symmetric problem, encircled zeros that make a tour are optimal.",
    ),
    "suffix assignments": Claim(
        "Zero suffix",
        "Examples 3.1, 3.2",
        "The encircled zeros, at 128 and 15, are optimal assignments.",
    ),
    "neural network": Claim("Zero suffix", "Section 4", "It can beat a neural network method."),
    "shifts": Claim(
        "New revised ones", "Theorem 3-1", "Shifting a line keeps the best assignment."
    ),
    "ones examples": Claim(
        "New revised ones",
        "Examples 1, 3",
        "15 and 17 solve those tour problems, though the paper notes their subtours.",
    ),
    "ones is exact": Claim(
        "New revised ones",
        "Abstract, section 2",
        "It gives an optimal solution, which must be one cycle.",
    ),
    "15 beats 16": Claim("New revised ones", "Example 1", "Its 15 beats the ones method's 16."),
    "better": Claim(
        "New revised ones", "Abstract", "Its tests show it better than the ones method."
    ),
    "never worse": Claim(
        "New revised ones",
        "Section 5",
        "Beside the older ones methods, it was better in some cases and otherwise similar.",
    ),
    "revised ones": Claim(
        "New revised ones",
        "Abstract",
        "Its tests show it better than the revised ones method.",
    ),
    "thirty": Claim("ESAN-ESA", "Section 4", "It solves all 30 small test problems."),
    "Table 2": Claim("ESAN-ESA", "Section 4", "Each of the 30 has TLB ≤ Z ≤ UB."),
    "ESAN-ESA is exact": Claim(
        "ESAN-ESA",
        "Abstract, section 5",
        "Judging by 30 small problems, linking the best assignment's subtours gives an optimal tour.",
    ),
    "ESAN-ESA in full": Claim(
        "ESAN-ESA",
        "Section 5",
        "The same guarantee, if its missing steps allow more than our readings do.",
    ),
    "lower bounds": Claim("ADDOBT", "Bounds", "LB ≤ TLB ≤ Z."),
    "TLB can exceed Z": Claim("ADDOBT", "Bounds", "On a very few problems, TLB is above Z."),
    "UB bounds Z": Claim("ADDOBT", "Bounds", "Z ≤ UB, if no arc is forbidden."),
    "UB always bounds Z": Claim("ADDOBT", "Bounds", "Z ≤ UB, even if some arcs are forbidden."),
    "UB bounds tours": Claim("ADDOBT", "Bounds", "No tour is ever longer than UB."),
    "MEASSI can miss": Claim(
        "ADDOBT",
        "MEASSI's steps, Why MEASSI",
        "MEASSI seeks the best assignment, but does not always give it directly.",
    ),
    "57 of 60": Claim("ADDOBT", "Why MEASSI", "MEASSI directly solves 57 of 60 test problems."),
    "ten lengths": Claim(
        "ADDOBT", "Table 10", "The lengths for ten symmetric problems are optimal."
    ),
    "additional": Claim("ADDOBT", "Conclusion", "Each of the ten has an additional optimal tour."),
    "three tours": Claim("ADDOBT", "After Table 10", "Problem 1 has three optimal tours."),
    "ADDOBT is exact": Claim(
        "ADDOBT",
        "Step 7, conclusion",
        "For a given problem it finds an optimal tour, and further ones if they exist.",
    ),
    "Czopik": Claim(
        "ADDOBT",
        "Introduction",
        "Czopik's method has no guarantee: it gives 34 where the authors' earlier two give 26.",
    ),
    "Mohanta": Claim(
        "ADDOBT",
        "How it differs",
        "Mohanta's direct approach differs, in assigning by a table of preferences.",
    ),
}
# The papers do not claim these, but readers' own copies of the lesson record them.
UNCLAIMED = {
    "suffix assigns": Claim(
        "Zero suffix",
        "not claimed",
        "It always finds the best assignment. The paper says so only of its two examples.",
    ),
    "MEASSI is exact": Claim(
        "ADDOBT",
        "not claimed",
        "MEASSI always finds the best assignment. The paper itself reports 57 of 60.",
    ),
}
KNOWN = CLAIMS | UNCLAIMED
VERDICTS = {True: "✓ holds", False: "✗ fails", None: "? cannot be checked"}
NO_BREAK_SPACE = "\u00a0"


class Ledger:
    """The verdicts reached so far. Recording a claim again replaces its entry."""

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self._new: list[str] = []

    def record(self, claim: str, holds: bool | None, evidence: object) -> None:
        """Enter a verdict on one of the CLAIMS."""
        if claim not in KNOWN:
            raise InputError(f"There is no claim {claim!r}. Choose from {', '.join(CLAIMS)}.")
        self.entries[claim] = Entry(None if holds is None else bool(holds), str(evidence))
        if claim not in self._new:
            self._new.append(claim)

    def show(self, *claims: str) -> Html:
        """A table of the entries for these claims."""
        rows = []
        for name in claims:
            if name not in self.entries:
                raise InputError(f"The ledger has no entry for {name!r}.")
            claim, entry = KNOWN[name], self.entries[name]
            verdict = VERDICTS[entry.holds].replace(" ", NO_BREAK_SPACE, 1)
            rows.append((f"{claim.paper}: {claim.place}", claim.words, verdict, entry.evidence))
        return table(rows, ["Where", "Claim", "Verdict", "Evidence"])

    def latest(self) -> Html:
        """A table of the entries made since this was last called."""
        shown = self.show(*self._new)
        self._new = []
        return shown

    def whole(self) -> Html:
        """Every entry, in a table that stays folded until it is clicked."""
        shown = self.show(*(name for name in KNOWN if name in self.entries))
        return Html(f"<details><summary>Every claim</summary>{shown.markup}</details>", shown.text)

    def tally(self) -> Html:
        """How many of each paper's claims have each verdict."""
        counts = {claim.paper: dict.fromkeys(VERDICTS, 0) for claim in CLAIMS.values()}
        for name, entry in self.entries.items():
            counts[KNOWN[name].paper][entry.holds] += 1
        rows = [[paper, *by_verdict.values()] for paper, by_verdict in counts.items()]
        return table(rows, ["Paper", *VERDICTS.values()])
