"""Answers as students type them. What cannot be read with confidence raises Unreadable.

Nothing here is ever evaluated: it is only cut into words and numbers.
"""

import re
import unicodedata

from tspkit.core.costs import Arc
from tspkit.core.errors import InputError
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.core.tours import tour_arcs
from tspkit.files.numerals import DASHES, is_number, typed_number

MOST_LETTERS = 500
SEPARATORS = re.compile(rf"[\s,;:/|>=→➔➜➝⟶⇒↦()\[\]{{}}&.'\"{re.escape(DASHES)}]+")
JOINING_WORDS = {"to", "then", "and", "with", "does", "gets", "back", "tour", "route"}
JOINING_WORDS |= {"city", "worker", "job", "row", "column"}
NOBODY = re.compile(r"dummy\d?|none|idle|nobody|nothing|unassigned")
NONE = re.compile(r"none|no (tour|answer|assignment|solution)|dead end|impossible|n/?a")
# Such as "cost: £38", "38 km" or "12 + 26 = 38".
NUMBER_IN_WORDS = re.compile(
    r"(?:.*[=:]|(?:cost|total|length|profit|bound)(?: is)?)? ?[£$€]?"
    r"(?P<number>[-−+]?[\d.,]*\d)\.? ?(?:[£$€]|km|miles|units|min|minutes|hours)?"
)
# A clear answer may go on to give its reason. A bare noun may not, as in "Tour: no".
YES = re.compile(r"(y|yes|true|(it is|it['’]s) a tour)([.,;:! ].*)?|((a )?tour|no subtours?)[.!]?")
NO = re.compile(r"(n|no|false|(it is |it['’]s )?not a tour)([.,;:! ].*)?|subtours?[.!]?")
NO_IDEA = re.compile(r"no (idea|clue|answer|time|subtours?\W+\w)")  # Its "no" is not the answer.
# Such as "= 38" or "(length 38)", after a route. A lone "= 3" may be a job, as in "A = 3".
TOTAL_AT_THE_END = re.compile(
    r"[ ,;(]*(=(?= ?(?!10\b)\d\d)|(total |with )?(cost|total|length|profit)( is)? ?[=:]?) ?\d+\)?\.?$"
)


class Unreadable(Exception):
    """Its message says what was expected."""


def _tidied(text: str) -> str:
    if len(text) > MOST_LETTERS:
        raise Unreadable(f"It has over {MOST_LETTERS} letters.")
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).lstrip("'")


def is_blank(text: str) -> bool:
    """Moodle exports a dash for a question that was not answered."""
    return text.strip() in ("", "-")


def says_none(text: str) -> bool:
    return bool(NONE.fullmatch(_tidied(text).rstrip(".")))


def as_number(text: str) -> float:
    """
    >>> as_number("38,0"), as_number("12 + 26 = 38 km")
    (38.0, 38.0)
    """
    found = NUMBER_IN_WORDS.fullmatch(_tidied(text))
    if not found or not is_number(found["number"]):
        raise Unreadable("It is not one number.")
    try:
        return typed_number(found["number"])
    except InputError:
        raise Unreadable("Its comma may mark decimals or thousands.") from None


def as_yes_or_no(text: str) -> bool:
    """Read a yes or a no. An answer that hedges, such as "yes or no" or "no idea", is neither."""
    text = _tidied(text)
    offers_both = (
        re.search(r"\byes\b", text) and re.search(r"\bno\b", text) and re.search(r"\bor\b|/", text)
    )
    if not offers_both and not NO_IDEA.match(text):
        if YES.fullmatch(text):
            return True
        if NO.fullmatch(text):
            return False
    raise Unreadable("It is neither yes nor no.")


def _chunks(text: str) -> list[str]:
    """What stands between the separators, without joining words or a total at the end."""
    chunks = SEPARATORS.split(TOTAL_AT_THE_END.sub("", _tidied(text)))
    return [chunk for chunk in chunks if chunk and chunk not in JOINING_WORDS]


def _cities(text: str, problem: Problem) -> list[int]:
    positions = {label.casefold(): k for k, label in enumerate(problem.labels)}
    words = _words(text, set(positions))
    if not positions.keys() >= set(words):
        raise Unreadable("It is not a list of cities.")
    # Cities may be all run together, as in "13241", or all apart. We refuse a mixture, because in
    # "1-3-2-4-1 (24)" the 24 may be a length, or two more cities.
    chunks = _chunks(text)
    run_together = [chunk for chunk in chunks if chunk not in positions]
    if 0 < len(run_together) < len(chunks):
        raise Unreadable(f"{run_together[0][:20]!r} is no city of this problem.")
    return [positions[word] for word in words]


def _words(text: str, labels: set[str]) -> list[str]:
    """The labels in a text, in order. Where no label has two figures, they may be run together."""
    words = []
    for word in _chunks(text):
        if word in labels or NOBODY.fullmatch(word):
            words.append(word)
        else:
            if "10" in labels:  # Digits stay together, so "b10" is cut into "b" and "10".
                pieces = re.findall(r"\d+|\D", word)
            else:
                pieces = list(word)
            if not labels.issuperset(pieces):
                raise Unreadable(f"{word[:20]!r} is no label of this problem.")
            words += pieces
    if not words:
        raise Unreadable("It names no row or column.")
    return words


def as_tour(text: str, problem: Problem) -> list[int]:
    """The cities in order, without the return to the first. They may still fail to be a tour."""
    cities = _cities(text, problem)
    arcs = list(zip(cities[::2], cities[1::2], strict=False))
    if len(cities) == 2 * problem.n:  # It is written as arcs: (1,3), (3,2), ...
        return _followed(arcs)
    return cities[:-1] if len(cities) > 1 and cities[0] == cities[-1] else cities


def _followed(arcs: list[Arc]) -> list[int]:
    """List the cities met by following the arcs from the first, until one repeats or has no arc."""
    successor = dict(arcs)
    if len(successor) < len(arcs):  # They may be roads, each written in either direction.
        raise Unreadable("Two of its arcs leave the same city.")
    cities = [arcs[0][0]]
    while cities[-1] in successor and successor[cities[-1]] not in cities:
        cities.append(successor[cities[-1]])
    if len(cities) == len(arcs) and set(tour_arcs(cities)) != set(arcs):
        raise Unreadable("Its arcs do not join up.")
    return cities


def as_pairs(text: str, source: Problem | Table) -> list[Arc]:
    """Read the pairs of rows and columns, which may still fail to be an assignment.

    In a table, a pair such as "C-dummy" says that someone is idle, and is left out.
    """
    if isinstance(source, Problem):
        return _pairs_of_cities(_cities(text, source), source.n)

    rows = {label.casefold(): k for k, label in enumerate(source.rows)}
    columns = {label.casefold(): k for k, label in enumerate(source.columns)}
    words = _words(text, {*rows, *columns})
    if len(words) % 2:
        raise Unreadable("It is not a list of pairs.")
    pairs = []
    for first, second in zip(words[::2], words[1::2], strict=True):
        job_comes_first = first in columns or second in rows
        if job_comes_first:
            job, worker = first, second
        else:
            worker, job = first, second
        if worker in rows and job in columns:
            pairs.append((rows[worker], columns[job]))
        elif not (NOBODY.fullmatch(worker) or NOBODY.fullmatch(job)):
            raise Unreadable(f"{first.upper()} and {second.upper()} are not a worker and a job.")
    return pairs


def _pairs_of_cities(cities: list[int], n: int) -> list[Arc]:
    """As pairs, such as 1-2, 2-1, 3-4, 4-3, or as closed loops, such as 1-2-1, 3-4-3."""
    if len(cities) == 2 * n:
        return list(zip(cities[::2], cities[1::2], strict=True))
    arcs: list[Arc] = []
    loop: list[int] = []
    for city in cities:
        if loop and city == loop[0]:
            arcs += tour_arcs(loop)
            loop = []
        else:
            loop.append(city)
    if loop or len(arcs) != n:
        raise Unreadable(f"It is neither {n} pairs, nor loops that come back to their starts.")
    return arcs
