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
        """Mark the answer to one part. One that we cannot read or decide is left to the lecturer."""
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
        # A student who has answered "none" has nothing to add up, and may leave the total blank.
        may_be_blank = part.kind == "total" and self.arcs == []
        try:
            if not text and not may_be_blank:
                return Verdict(text, 0, f"No answer was given. {self._model(part)}".strip())
            is_right, words = judge(text)
        except typed.Unreadable as fault:
            if part.kind in ("tour", "pairs"):
                self.is_in_doubt = True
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
        self.arcs = typed.as_pairs(text, self.source)
        rows_used = [i for i, _ in self.arcs]
        columns_used = [j for _, j in self.arcs]
        # In an oblong table, only the shorter side can be used in full.
        rows, columns = self.source.costs.shape
        row_fault = _faults(rows_used, self.source.rows, "row", every=rows <= columns)
        column_fault = _faults(columns_used, self.source.columns, "column", every=columns <= rows)
        return self._route(row_fault or column_fault)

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
        """Accept the total of any right answer, and also the right sum of the student's own."""
        if not text or typed.says_none(text):
            said_dead_end = self.arcs == []
            return said_dead_end and self.answers.is_right(NO_ANSWER), ""
        total = typed.as_number(text)
        own_costs = [self.source.costs[arc] for arc in self.arcs or ()]
        if self.answers.is_right_total(total):
            return True, ""
        if own_costs and total == sum(own_costs):
            return True, "That is the right sum of your own answer, so it earns its mark."
        if self.is_in_doubt:
            raise Undecided("This may be the right sum of the answer that could not be read.")
        if self.answers.has_ties_not_followed:
            raise Undecided
        if own_costs:
            return False, f"Your own answer comes to {sum_of(own_costs)}."
        return False, ""

    def _is_a_tour(self, text: str) -> tuple[bool, str]:
        """Judge a yes or no by the student's own pairs or, failing those, by the right answers."""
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
