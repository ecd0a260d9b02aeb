"""The lists of names that stand beside a matrix in JSON, and which side each belongs to."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from tspkit.core.errors import InputError
from tspkit.core.problem import numbered
from tspkit.core.text import listing
from tspkit.files.doubts import doubt

NAMES = re.compile(
    r"((city|town|place|node|stop)_?)?(names?|labels?|ids?)|cit(y|ies)|towns|places|locations|nodes"
    r"|stops",
    re.IGNORECASE,
)
OF_NAMES = "[_ ]?(s|names|labels|ids|addresses|headers|cities|nodes)"
# These keys say which side they name.
ROWS = re.compile(rf"index|row|from|src|(row|source|origin|from){OF_NAMES}", re.IGNORECASE)
COLUMNS = re.compile(
    rf"headers?|to|dest|dst|(col|column|destination|dest|target|to){OF_NAMES}", re.IGNORECASE
)
# These only suggest it, as workers are usually written down the side.
WORKERS = re.compile(rf"(worker|agent|employee|person){OF_NAMES}|people|staff", re.IGNORECASE)
JOBS = re.compile(rf"(job|task){OF_NAMES}", re.IGNORECASE)
SETTLE = 'To be sure, call the two lists "rows" and "columns".'

Lists = dict[str, list[Any]]  # By their keys.


def has_lists_beside(beside: Mapping[Any, Any], rows: Sequence[Sequence[Any]]) -> bool:
    """Whether there is a list for each side of this oblong matrix. It may hold no usable names."""
    lists = [values for key, values in _lists(beside).items() if _is_known(key)]
    lengths = set(map(len, [*lists, *_name_lists(beside).values()]))
    return {len(rows), len(rows[0])} <= lengths


def headings_beside(beside: Mapping[Any, Any], rows: Sequence[Sequence[Any]]) -> list[Any] | None:
    """Find a header for these rows among the lists `beside` them, or return None.

    The rows are not bare costs: each is an arc or a place, or starts with its own name. In the last
    case the list may be one short, as it need not head the column of names.
    """
    width, first_column = len(rows[0]), {str(row[0]) for row in rows if row}
    is_a_list = any(isinstance(cell, str) for cell in rows[0][1:])
    for key, names in _name_lists(beside).items():
        are_headings = all(isinstance(name, str) for name in names) and set(names) != first_column
        # Beside a list of pairs, the workers and the jobs are its contents, and not its headings.
        heads_a_matrix = not is_a_list and (WORKERS.fullmatch(key) or JOBS.fullmatch(key))
        if are_headings and (COLUMNS.fullmatch(key) or heads_a_matrix):
            if len(names) == width:
                return names
            if len(names) == width - 1 and isinstance(rows[0][0], str):
                return ["name", *names]
    return None


def names_beside(
    beside: Mapping[Any, Any], height: int, width: int, *, two_sided: bool
) -> tuple[Sequence[Any], Sequence[Any]] | None:
    """The names of a matrix's rows and of its columns, or None if no list names either."""
    lists = _that_fit(_name_lists(beside), height, width)
    if not lists:
        if not two_sided:
            _check_same_places(beside)
        return None

    if height != width:  # Then each list's length shows which side it names.
        down = _first([key for key in lists if len(lists[key]) == height], ROWS, WORKERS)
        across = _first([key for key in lists if len(lists[key]) == width], COLUMNS, JOBS)
    elif two_sided:
        down, across = _sides_of_a_square(lists)
    else:
        down, across = _sides_of_cities(lists)
    row_names = lists[down] if down else numbered(height)
    column_names = lists[across] if across else numbered(width)
    return row_names, column_names


def _that_fit(lists: Lists, height: int, width: int) -> Lists:
    """The lists that are as long as a side. One that is meant for a side must not be dropped quietly."""
    fitting = {key: names for key, names in lists.items() if len(names) in (height, width)}
    for key, names in lists.items():
        if key not in fitting:
            misfit = f"{key!r} has {len(names):,} names, but the matrix is {height} by {width}."
            if _is_known(key):
                raise InputError(misfit)
            if NAMES.fullmatch(key) and not fitting:
                doubt(f"{misfit} The names were passed over.")
    return fitting


def _check_same_places(beside: Mapping[Any, Any]) -> None:
    """OSRM often leaves its names empty, and then only the locations show what the sides are."""
    sources, destinations = (
        [each.get("location") for each in _lists(beside).get(key, []) if isinstance(each, Mapping)]
        for key in ("sources", "destinations")
    )
    if sources and destinations and sources != destinations:
        raise InputError(
            "The sources and the destinations are not the same places in the same order, so this is "
            "no matrix of cities. To pair them off, use tspkit.assign."
        )


def _sides_of_cities(lists: Lists) -> tuple[str, str]:
    """The keys of the rows' names and the columns'. Usually one list names both."""
    keys = list(lists)
    down = _first(keys, ROWS, NAMES, COLUMNS) or keys[0]
    across = next(filter(COLUMNS.fullmatch, keys), down)
    made_up_by_pandas = list(range(len(lists[down])))
    if across == "columns" and lists[across] == made_up_by_pandas:
        return down, down
    if down == "index" and lists[down] == made_up_by_pandas:
        return across, across
    is_a_guess = not (_is_known(down) or NAMES.fullmatch(down))
    if is_a_guess and any(names != lists[down] for names in lists.values()):
        doubt(f"The names in {down!a} were given to both the rows and the columns. {SETTLE}")
    return down, across


def _first(keys: list[str], *patterns: re.Pattern[str]) -> str | None:
    """Choose a key, trying the patterns in order of preference.

    If no key fits any pattern, the first key is chosen. If there are no keys, the answer is None.
    """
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
    """Whether a key, such as "rows" or "jobs", says or suggests which side its list names."""
    return any(pattern.fullmatch(key) for pattern in (ROWS, COLUMNS, WORKERS, JOBS))


def _lists(beside: Mapping[Any, Any]) -> Lists:
    """The lists that stand beside the matrix and are not empty, by their keys.

    A list one level further in counts too if its key names a side, as in "labels": {"rows": [...]}.
    """
    parts = dict(beside)
    for inner in beside.values():
        if isinstance(inner, Mapping):
            for key, values in inner.items():
                if _is_known(str(key)):
                    parts.setdefault(key, values)
    return {str(key): each for key, each in parts.items() if isinstance(each, list) and each}


def _name_lists(beside: Mapping[Any, Any]) -> Lists:
    """The lists of words, or of objects with a name. Numbers count only under a key for names."""
    found = {}
    for key, values in _lists(beside).items():
        names = list(map(_name_of, values))
        are_words = all(isinstance(name, str) and name for name in names)
        is_for_names = _is_known(key) or NAMES.fullmatch(key)
        are_ids = is_for_names and all(isinstance(name, int) for name in names)
        # A name that comes twice is numbered later, unless this is some other list, such as kinds.
        may_repeat = _is_known(key) and names == values
        if (are_words or are_ids) and (may_repeat or len(set(names)) == len(names)):
            found[key] = names
    return found


def _name_of(item: Any) -> Any:
    if not isinstance(item, Mapping):
        return item
    return next((item[key] for key in ("name", "label", "id") if key in item), None)
