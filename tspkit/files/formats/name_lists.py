"""The lists of names that stand beside a matrix in JSON, and which side each belongs to."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from tspkit.core.errors import InputError
from tspkit.core.problem import numbered
from tspkit.core.text import listing
from tspkit.files.doubts import doubt

NAMES = re.compile(r"names?|labels?|cit(y|ies)|places|locations|nodes|stops|ids?", re.IGNORECASE)
# These keys say which side they name.
ROWS = re.compile(
    r"index|rows?|(row|source|origin)_?(s|names|labels|ids|addresses)|from", re.IGNORECASE
)
COLUMNS = re.compile(
    r"(col|column|destination|target)_?(s|names|labels|ids|addresses)|to", re.IGNORECASE
)
# These only suggest it, as workers are usually written down the side.
WORKERS = re.compile(r"(worker|agent|employee|person)_?(s|names|ids)|people|staff", re.IGNORECASE)
JOBS = re.compile(r"(job|task)_?(s|names|ids)", re.IGNORECASE)
SETTLE = 'To be sure, call the two lists "rows" and "columns".'

Lists = dict[str, list[Any]]  # By their keys.


def has_names_beside(beside: Mapping[Any, Any], rows: Sequence[Sequence[Any]]) -> bool:
    """Whether there is a list of names for each side of this oblong matrix."""
    lengths = {len(names) for names in _name_lists(beside).values()}
    return {len(rows), len(rows[0])} <= lengths


def names_beside(
    beside: Mapping[Any, Any], height: int, width: int, *, two_sided: bool
) -> tuple[Sequence[Any], Sequence[Any]] | None:
    """The names of a matrix's rows and of its columns, or None if no list names either."""
    lists = _name_lists(beside)
    for key, names in lists.items():
        if _is_known(key) and len(names) not in (height, width):
            raise InputError(
                f"{key!r} has {len(names):,} names, but the matrix is {height} by {width}."
            )
    lists = {key: names for key, names in lists.items() if len(names) in (height, width)}
    if not lists:
        return None

    if height != width:  # The lengths tell.
        down = _first([key for key in lists if len(lists[key]) == height], ROWS, WORKERS)
        across = _first([key for key in lists if len(lists[key]) == width], COLUMNS, JOBS)
    elif two_sided:
        down, across = _sides_of_a_square(lists)
    else:
        down = _first(list(lists), ROWS, NAMES)
        across = next(filter(COLUMNS.fullmatch, lists), down)
        if lists[across or ""] == list(range(width)):  # pandas made those up.
            across = down
        elif lists[down or ""] == list(range(height)):
            down = across
    return (lists[down] if down else numbered(height)), (
        lists[across] if across else numbered(width)
    )


def _first(keys: list[str], *patterns: re.Pattern[str]) -> str | None:
    """The first key that fits the first pattern, or else the second, or else the first key of all."""
    fitting = [key for pattern in patterns for key in keys if pattern.fullmatch(key)]
    return next(iter(fitting + keys), None)


def _sides_of_a_square(lists: Lists) -> tuple[str | None, str | None]:
    """The keys of the rows' names and the columns'. Unless the keys say, the choice is warned of."""
    keys = list(lists)
    for_rows = [key for key in keys if ROWS.fullmatch(key) or WORKERS.fullmatch(key)]
    for_columns = [key for key in keys if COLUMNS.fullmatch(key) or JOBS.fullmatch(key)]
    if all(names == lists[keys[0]] for names in lists.values()):
        if len(keys) == 1 and (for_rows or for_columns):
            return (keys[0], None) if for_rows else (None, keys[0])
        return keys[0], keys[0]  # One list of cities, for both sides.

    down = _first([key for key in keys if key not in for_columns], ROWS, WORKERS)
    across = _first([key for key in keys if key not in for_rows and key != down], COLUMNS, JOBS)
    if down is None or across is None:
        raise InputError(f"It is not clear what {listing(map(ascii, keys))} name. {SETTLE}")
    keys_say = ROWS.fullmatch(down) or COLUMNS.fullmatch(across)
    as_usual = (down in for_rows or across in for_columns) and keys.index(down) < keys.index(across)
    if not (keys_say or as_usual):
        doubt(
            f"The names in {down!a} were given to the rows, and {across!a} to the columns. {SETTLE}"
        )
    return down, across


def _is_known(key: str) -> bool:
    return any(pattern.fullmatch(key) for pattern in (ROWS, COLUMNS, WORKERS, JOBS))


def _name_lists(beside: Mapping[Any, Any]) -> Lists:
    """The lists of words, or of objects with a name. Numbers count only under a key for names."""
    found = {}
    for key, values in beside.items():
        if not isinstance(values, list) or not values:
            continue
        known = _is_known(str(key)) or NAMES.fullmatch(str(key))
        names = [each.get("name") if isinstance(each, Mapping) else each for each in values]
        are_words = all(isinstance(name, str) and name for name in names)
        are_ids = known and all(isinstance(name, int) for name in names)
        # A name that comes twice is numbered later, unless this is some other list, such as kinds.
        plain_names = _is_known(str(key)) and names == values
        if (are_words or are_ids) and (plain_names or len(set(names)) == len(names)):
            found[str(key)] = names
    return found
