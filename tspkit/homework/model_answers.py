"""The right answers in a few words, for a key, for answers.csv and for feedback."""

from tspkit.core.problem import Problem
from tspkit.core.text import number
from tspkit.core.tours import subtours
from tspkit.homework.questions import Part
from tspkit.homework.valid import Answers, Arcs
from tspkit.views.working.conclusion import pairs_in_words

MOST_LISTED = 8  # Other right answers.


def model_answer(part: Part, answers: Answers) -> str:
    """The key's own answer."""
    if part.kind == "reduction":
        return number(answers.reduction)
    if part.kind == "assignment bound":
        return number(answers.assignment_bound)
    if part.kind == "is a tour":
        return "yes" if _is_a_tour(answers.own) else "no"
    if part.kind == "total" and answers.own:
        return number(answers.total(answers.own))
    return _in_words(answers.own, answers)


def other_answers(answers: Answers) -> str:
    """What else somebody who marks on paper must accept. It is empty if there is nothing."""
    others, is_whole = answers.others()
    listed = [_with_its_facts(arcs, answers) for arcs in others[:MOST_LISTED]]
    if len(others) > MOST_LISTED:
        listed.append(f"{len(others) - MOST_LISTED} more")
    elif not is_whole:
        listed.append("perhaps others")
    return " or ".join(listed)


def _is_a_tour(arcs: Arcs) -> bool:
    return bool(arcs) and len(subtours(sorted(arcs))) == 1


def _in_words(arcs: Arcs, answers: Answers) -> str:
    if not arcs:
        return "none"
    if answers.of_a_tour and isinstance(answers.source, Problem):
        return answers.source.route(subtours(sorted(arcs))[0])
    return pairs_in_words(answers.source, sorted(arcs))


def _with_its_facts(arcs: Arcs, answers: Answers) -> str:
    """With the answers that it gives to the later parts."""
    if not arcs:
        return "none"
    facts = [f"total {number(answers.total(arcs))}"]
    if isinstance(answers.source, Problem) and not answers.of_a_tour:
        facts.append("a tour" if _is_a_tour(arcs) else "not a tour")
    return f"{_in_words(arcs, answers)} ({', '.join(facts)})"
