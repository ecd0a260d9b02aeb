"""The shapes that a table takes in JSON, each turned into a list of rows.

Throughout, `two_sided` is true when the caller wants a table of workers and jobs, whose rows and
columns name different things. It is false when the caller wants cities, which name both sides.
"""

import re
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any, NamedTuple

from tspkit.core.problem import numbered
from tspkit.files.formats.geojson import points_of
from tspkit.files.grid import key
from tspkit.files.limits import check_cells, check_cities
from tspkit.files.numerals import is_cost, is_number

# These keys show that a table is given by columns, as pandas gives one unless it is told otherwise.
PAIR_KEYS = {"from", "worker"}
PLACE_KEYS = {"x", "lat", "latitude"}

Rows = list[list[Any]]
Object = Mapping[Any, Any]


class Found(NamedTuple):
    """A table, and the object that holds it."""

    rows: Rows
    named: bool = False  # Its first row and its first column are names.
    fault: str = ""  # Why it cannot be read, which matters only if it is the table that is chosen.
    path: str = ""
    beside: Object = {}


def as_table(value: Any, *, two_sided: bool) -> Found | None:
    """The table that this value is, if it is one."""
    if isinstance(value, Mapping) and value.get("type") == "FeatureCollection":
        return Found(points_of(value))
    if isinstance(value, list):
        return _from_list(value, two_sided=two_sided)
    if not isinstance(value, Mapping) or len(value) < 2:
        return None
    if all(isinstance(arc, tuple) and len(arc) == 2 for arc in value):
        return Found([["from", "to", "cost"], *([*arc, cost] for arc, cost in value.items())])
    if all(map(_is_flat, value.values())):
        return _from_lists(value, two_sided=two_sided)
    if all(isinstance(each, Mapping) for each in value.values()):
        return _from_objects(value, two_sided=two_sided)
    return None


def is_matrix(rows: Rows) -> bool:
    """Whether the first two rows hold numbers, and not names.

    One word is let through, so that the error for a damaged matrix can quote that word.
    """
    cells = [each for row in rows[:2] for each in row]
    return sum(isinstance(each, str) and not is_number(each) for each in cells) <= 1


def is_word(value: Any) -> bool:
    return isinstance(value, str) and not is_cost(value)


def _is_flat(values: Any) -> bool:
    return isinstance(values, list) and not any(isinstance(x, list | Mapping) for x in values)


def _from_list(value: list[Any], *, two_sided: bool) -> Found | None:
    """Read a list of rows, or a list of records. Any other list is no table."""
    if len(value) == 1:  # One row may be a single worker's costs, but is too few for cities.
        is_one_row = two_sided and _is_flat(value[0]) and len(value[0]) > 1
        return Found(value) if is_one_row else None
    if value and all(map(_is_flat, value)):
        return Found(value)
    if value and all(isinstance(each, Mapping) for each in value):
        return _from_records(value)
    return None


def _from_records(objects: list[Object]) -> Found | None:
    """A list with an object for each place, arc or worker."""
    records = [dict(_fields(each)) for each in objects]
    if not any(_is_amount(value) for record in records for value in record.values()):
        return None  # It describes something, or it wraps tables.
    columns = _keys_of(records)
    # Keys have no order, so the one that holds the names may come after the costs.
    of_words = [name for name in columns if all(is_word(each.get(name)) for each in records)]
    if len(of_words) == 1 and len({each[of_words[0]] for each in records}) == len(records):
        columns = [*of_words, *(name for name in columns if name not in of_words)]
    body = ([record.get(name) for name in columns] for record in records)
    return Found([columns, *body], fault=_lost_numbers(objects))


def _is_amount(value: Any) -> bool:
    """A number, or a text that is meant for one, such as "$5"."""
    return isinstance(value, Real) or bool(isinstance(value, str) and re.match(r"\W{0,2}\d", value))


def _from_lists(value: Object, *, two_sided: bool) -> Found | None:
    """Read an object that has a list for each column, or else a list for each row.

    {"from": [...], "to": [...], "km": [...]} gives columns, and {"Ann": [4, 1], "Bo": [2, 5]} gives
    rows. `two_sided` is true for a table of workers and jobs, and false for cities.
    """
    lists = list(value.values())
    # pandas' reset_index() puts the names of the rows in a column that it calls "index".
    keys_are_headings = _has_column_keys(value, two_sided=two_sided) or "index" in value
    if keys_are_headings:
        lengths = {len(column) for column in lists}
        if len(lengths) > 1:
            return None
        body = [list(row) for row in zip(*lists, strict=True)]
        return Found([list(value), *body])

    rows = [[name, *row] for name, row in value.items()]
    if two_sided and is_matrix(lists):
        # The keys name the workers, but nothing names the jobs, so the jobs are numbered. With
        # that header in place, no later stage can mistake the first worker's costs for one.
        header = ["name", *numbered(len(lists[0]))]
        return Found([header, *rows], named=True)
    # Cities need no header, because the columns are the same cities as the rows.
    return Found(rows)


def _has_column_keys(value: Object, *, two_sided: bool) -> bool:
    """Whether some key, such as "from" or "lat", shows that the keys are the headings of a list."""
    headings = PAIR_KEYS if two_sided else PAIR_KEYS | PLACE_KEYS
    return any(str(name).lower() in headings for name in value)


def _from_objects(value: Object, *, two_sided: bool) -> Found | None:
    """An object with an object for each city or worker, or else for each column of a list."""
    inner_values = [each for inner in value.values() for each in inner.values()]
    if any(as_table(each, two_sided=two_sided) for each in inner_values if isinstance(each, list)):
        return None  # It only wraps tables.
    objects = list(value.values())
    records = _spelt_alike([dict(_fields(inner)) for inner in objects])
    rows, columns = list(value), _keys_of(records)
    if not columns:
        return None
    shared = set(rows) & set(columns)
    # pandas writes a list column by column, as in {"from": {"0": "Ayr", "1": "Ely"}, "to": ...}.
    # Then the outer keys are the headings, and the inner keys only number the rows.
    are_row_numbers = not shared and all(str(name).isdigit() for name in columns)
    # A list of pairs has words in it, or just three columns. Otherwise From may be a name.
    may_be_a_list = not two_sided or any(map(is_word, inner_values)) or len(rows) == 3
    if are_row_numbers and may_be_a_list and _has_column_keys(value, two_sided=two_sided):
        return Found([rows, *([record.get(name) for record in records] for name in columns)])

    by_row = dict(zip(rows, records, strict=True))
    # A city that has no way out is only among the inner keys, so both sides get all the names.
    # Workers and jobs are kept apart unless all their names agree, as worker 1 is not job 1.
    if set(rows) == set(columns) or (shared and not two_sided):
        rows = columns = list(dict.fromkeys([*rows, *columns]))
    body = [[row, *(by_row.get(row, {}).get(column) for column in columns)] for row in rows]
    only_costs = not any(is_word(each) for line in body[:2] for each in line[1:])
    return Found([["name", *columns], *body], named=only_costs, fault=_lost_numbers(objects))


def _spelt_alike(records: list[dict[Any, Any]]) -> list[dict[Any, Any]]:
    """Spell each key as it was first spelt, so that "cut" and "Cut" make one column.

    If some record has both spellings, they are different names, and no record is changed.
    """
    first_spellings: dict[str, Any] = {}
    spelling = {}
    for name in _keys_of(records):
        spelling[name] = first_spellings.setdefault(key(str(name)), name)
    respelt = [{spelling[name]: value for name, value in record.items()} for record in records]
    no_key_was_lost = list(map(len, respelt)) == list(map(len, records))
    return respelt if no_key_was_lost else records


def _keys_of(records: list[dict[Any, Any]]) -> list[Any]:
    keys = list(dict.fromkeys(name for record in records for name in record))
    check_cities(len(keys))
    check_cells(len(keys) * len(records))
    return keys


def _fields(record: Object) -> Iterator[tuple[Any, Any]]:
    """Flatten a record into (heading, value) pairs, each of which fits in one cell.

    An inner object, such as a place's "location": {"lat": ..., "lng": ...}, gives its own fields.
    Whatever is nested more deeply is dropped, and so is any list that is not a pair.
    """
    for name, value in record.items():
        if not isinstance(value, list | Mapping):
            yield name, value
        elif isinstance(value, list):
            if len(value) == 2 and _is_flat(value):  # Such as "pos": [3, 4].
                yield f"{name}1", value[0]
                yield f"{name}2", value[1]
        elif len(value) == 1 and _is_flat(list(value.values())):
            yield name, next(iter(value.values()))  # NetworkX's {"weight": 5}.
        else:
            for inner_name, inner in value.items():
                if not isinstance(inner, Mapping | list):
                    yield inner_name, inner


def _lost_numbers(objects: list[Object]) -> str:
    """An error message if flattening these records with `_fields` would lose a number, or else "".

    That happens if a key holds a number in one record and is dropped from another, or if two inner
    objects of one record give different numbers to the same key.
    """
    nested = [each for each in objects if not _is_flat(list(each.values()))]
    if not nested:
        return ""
    numeric = {name for each in objects for name, x in each.items() if isinstance(x, Real)}
    for record in nested:
        fields = list(_fields(record))
        kept = dict(fields)
        for name in record:
            if name in numeric and name not in kept:
                return f"{name!a:.30} holds a list or an object, where other rows have one number."
        # Beside a place's own numbers, two opening hours or the like may safely share a key.
        has_own_numbers = any(isinstance(value, Real) for value in record.values())
        for name, value in fields:
            matters = not has_own_numbers or str(name).lower() in PLACE_KEYS | {"cost", "value"}
            if matters and isinstance(value, Real) and value != kept[name]:
                return (
                    f"One row has several inner objects with a number for {name!a:.30}. Give each "
                    "key just one number."
                )
    return ""
