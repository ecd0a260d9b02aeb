"""What a sheet asks of each problem. Each part has a definite answer, or accepts every valid one."""

from typing import NamedTuple

from tspkit.api.table import METHODS, TOUR_METHODS
from tspkit.homework.brief import Brief

TASKS = {
    "hungarian": "Find the best assignment by the Hungarian method.",
    "ranking": "Rank the assignments, cheapest first, until you reach a tour.",
    "branch-and-bound": "Find an optimal tour by branch and bound. Draw the tree, and show each θ.",
    "little": "Find an optimal tour by including or excluding arcs. Draw the tree; show penalties.",
    "next-best": (
        "Use the Hungarian method, finding each cover by ticking. Then look for a tour among the "
        "zeros, and repair any subtours by the next-best entries."
    ),
    "zero-suffix": "Use the zero suffix method. A forbidden neighbour counts as infinite.",
    "ones": "Use the ones assignment method, with exact fractions. Find each cover by ticking.",
    "new-revised-ones": "Use new revised ones, with exact fractions. Find each cover by ticking.",
    "esan-esa": "Use ESAN-ESA: assign by the ME rules, and then link the subtours.",
    "meassi": "Find an assignment by MEASSI. Show the scores of each round.",
    "addobt": "Use ADDOBT: find the subtours by MEASSI, and then list the tours that link them.",
    "nearest-neighbour": "Build a tour by nearest neighbour, from city 1.",
    "patching": (
        "Find the cheapest assignment. Then patch its subtours into a tour, joining each to the "
        "longest, with the longer ones first."
    ),
}
REDUCING = ("hungarian", "next-best", "zero-suffix", "esan-esa", "meassi", "addobt", "little")
FROM_AN_ASSIGNMENT = ("ranking", "branch-and-bound", "patching")
ENDING_ON_AN_ASSIGNMENT = ("ones", "new-revised-ones")  # They repair no subtours.


class Part(NamedTuple):
    """`kind` says how it is judged. A saved set holds these, so a kind's meaning must never change."""

    kind: str  # "reduction", "assignment bound", "tour", "pairs", "total" or "is a tour".
    words: str
    marks: int

    @property
    def heading(self) -> str:
        """Its words, without the example."""
        return self.words.partition(", such as")[0].removesuffix(" Yes or no")


def task_of(brief: Brief) -> str:
    goal = "an assignment" if brief.of_jobs or brief.method not in TOUR_METHODS else "a tour"
    sentences = [TASKS.get(brief.method, f"Find {goal} by the method {brief.method}.")]
    if not brief.of_jobs:
        return f"{sentences[0]} Each row is where an arc starts, and ∞ forbids it."
    sentences.append("The rows are workers, and the columns are jobs.")
    reduces = brief.method in REDUCING
    if brief.maximize:
        sentences.append("The entries are profits, so maximise them.")
    if brief.maximize and reduces:
        sentences.append("First subtract every entry from the largest.")
    if brief.jobs not in (None, brief.size) and reduces:
        sentences.append("Before you reduce, add dummies whose entries are 0.")
    if brief.forbidden:
        sentences.append("∞ forbids a pair.")
    return " ".join(sentences)


def parts_of(brief: Brief) -> list[Part]:
    method, parts = brief.method, []
    if method in REDUCING:
        parts.append(
            Part("reduction", "Total taken away by reducing the rows, then the columns", 1)
        )
    if method in FROM_AN_ASSIGNMENT:
        parts.append(Part("assignment bound", "Cost of the cheapest assignment", 1))

    if_none = "" if METHODS[method].exact else ", or “none”"
    if method in TOUR_METHODS and method not in ENDING_ON_AN_ASSIGNMENT and not brief.of_jobs:
        parts.append(Part("tour", f"Your tour, such as 1-3-2-…{if_none}", 2))
        return [*parts, Part("total", "Its length", 1)]
    example = "A-3, B-1, …" if brief.of_jobs else "1-3, 2-1, …"
    parts.append(Part("pairs", f"Your pairs, such as {example}", 2))
    parts.append(Part("total", "Their total profit" if brief.maximize else "Their total cost", 1))
    if not brief.of_jobs:
        parts.append(Part("is a tour", "Are your pairs a tour? Yes or no", 1))
    return parts


def label_of(problem: int, part: int) -> str:
    """Such as "2b", from positions that count from 0."""
    return f"{problem + 1}{'abcdefgh'[part]}"
