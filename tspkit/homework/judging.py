"""Judging one student's answers to one problem. An answer is worked through, and never just compared."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tspkit.core.costs import Arc
from tspkit.core.problem import Problem
from tspkit.core.text import listing, number
from tspkit.core.tours import subtours, tour_arcs
from tspkit.homework import typed
from tspkit.homework.model_answers import model_answer
from tspkit.homework.questions import Part
from tspkit.homework.valid import NO_ANSWER, Answers, Arcs, Undecided
from tspkit.views.working.conclusion import sum_of


class Verdict(NamedTuple):
    typed: str
    marks: int | None  # None if the lecturer must look at it.
    words: str


class Judge:
    """It takes a problem's parts in order, since the later ones are about the student's own route."""

    def __init__(self, answers: Answers) -> None:
        self.answers, self.source = answers, answers.source
        self.arcs: Sequence[Arc] | None = None  # The student's own, once they have been read.
        self.is_whole = False  # Whether those are a tour or an assignment, as was asked.
        self.is_in_doubt = False  # Whether the student gave some that could not be read.

    def verdict(self, part: Part, text: str) -> Verdict:
        judge = {
            "reduction": self._reduction,
            "assignment bound": self._assignment_bound,
            "tour": self._tour,
            "pairs": self._pairs,
            "total": self._total,
            "is a tour": self._is_a_tour,
        }[part.kind]
        if typed.is_blank(text):
            text = ""
        try:
            if not text and not (part.kind == "total" and self.arcs == []):
                return Verdict(text, 0, f"No answer was given. {self._model(part)}".strip())
            is_right, words = judge(text)
        except typed.Unreadable as fault:
            self.is_in_doubt |= part.kind in ("tour", "pairs")
            return Verdict(text, None, f"This could not be read. {fault}")
        except Undecided as why:
            return Verdict(text, None, str(why) or "There are too many ties to follow them all.")
        if is_right:
            return Verdict(text, part.marks, words)
        return Verdict(text, 0, f"{words} {self._model(part)}".strip())

    def _model(self, part: Part) -> str:
        if part.kind == "is a tour" and self.is_whole:  # The key's may be about other pairs.
            return ""
        answer = model_answer(part, self.answers)
        is_definite = part.kind in ("reduction", "assignment bound")
        return f"The answer is {answer}." if is_definite else f"The key has “{answer}”."

    def _reduction(self, text: str) -> tuple[bool, str]:
        return typed.as_number(text) == self.answers.reduction, ""

    def _assignment_bound(self, text: str) -> tuple[bool, str]:
        return typed.as_number(text) == self.answers.assignment_bound, ""

    def _tour(self, text: str) -> tuple[bool, str]:
        assert isinstance(self.source, Problem)
        if typed.says_none(text):
            return self._dead_end()
        cities = typed.as_tour(text, self.source)
        self.arcs = tour_arcs(cities)
        return self._route(_faults(cities, self.source.labels, "city", every=True))

    def _pairs(self, text: str) -> tuple[bool, str]:
        if typed.says_none(text):
            return self._dead_end()
        self.arcs = pairs = typed.as_pairs(text, self.source)
        rows, columns = self.source.costs.shape
        fault = _faults([i for i, _ in pairs], self.source.rows, "row", every=rows <= columns)
        return self._route(
            fault
            or _faults([j for _, j in pairs], self.source.columns, "column", every=columns <= rows)
        )

    def _dead_end(self) -> tuple[bool, str]:
        self.arcs = []
        if self.answers.is_right(NO_ANSWER):
            return True, "The method can end with no answer here."
        return False, "The method does reach an answer here."

    def _route(self, fault: str) -> tuple[bool, str]:
        """Judge the tour or the pairs that have just been read."""
        if fault:
            return False, fault
        assert self.arcs is not None
        self.is_whole = True
        arcs: Arcs = frozenset(self.arcs)
        total = self.answers.total(arcs)
        if total == math.inf:
            return False, "It uses a forbidden cell."
        if self.answers.is_right(arcs):
            return True, ""
        if self.answers.is_exact:
            return False, f"It comes to {number(total)}, which is not the best."
        return (
            False,
            f"It comes to {number(total)}, but no way of breaking the method's ties gives it.",
        )

    def _total(self, text: str) -> tuple[bool, str]:
        if not text or typed.says_none(text):
            return self.arcs == [] and self.answers.is_right(NO_ANSWER), ""
        total = typed.as_number(text)
        costs = [self.source.costs[arc] for arc in self.arcs or ()]
        if self.answers.is_right_total(total):
            return True, ""
        if costs and total == sum(costs):
            return True, "That is the right sum of your own answer, so it earns its mark."
        if self.is_in_doubt:
            raise Undecided("This may be the right sum of the answer that could not be read.")
        return False, f"Your own answer comes to {sum_of(costs)}." if costs else ""

    def _is_a_tour(self, text: str) -> tuple[bool, str]:
        says_yes = typed.as_yes_or_no(text)
        if not self.is_whole:
            is_right = says_yes in self.answers.whether_a_tour()
            if self.is_in_doubt and not is_right:
                raise Undecided("This may be right for the pairs that could not be read.")
            return is_right, ""
        assert isinstance(self.source, Problem) and self.arcs is not None
        loops = subtours(sorted(self.arcs))
        is_a_tour = len(loops) == 1
        kind = "the tour" if is_a_tour else "the subtours"
        routes = listing(map(self.source.route, loops))
        return says_yes == is_a_tour, f"Your pairs make {kind} {routes}."


def _faults(used: list[int], labels: Sequence[str], noun: str, *, every: bool) -> str:
    """What is used twice or, if `every` one must be used, is left out."""
    for k, label in enumerate(labels):
        if used.count(k) > 1:
            return f"It has {noun} {label} more than once."
    missing = [label for k, label in enumerate(labels) if k not in used]
    return f"It leaves out {noun} {listing(missing)}." if every and missing else ""
