"""JSON, and Python's dicts: finding the table among lists and objects."""

import ast
import json
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from tspkit.core.errors import InputError
from tspkit.core.problem import numbered
from tspkit.core.text import listing
from tspkit.files.formats.geojson import points_of
from tspkit.files.formats.literals import INFINITY
from tspkit.files.formats.name_lists import has_names_beside, names_beside
from tspkit.files.grid import Grid, cell_text, make_grid
from tspkit.files.limits import check_cities
from tspkit.files.numerals import is_cost, is_number

DEEPEST = 8
LONGEST_DICT = 1_000_000  # Letters. Python's parser needs a hundred times as much memory.
OPENING = re.compile(r"\s*+(?:\w++\s*+=\s*+(?=\{))?(?=[\[{])")
KEYED = re.compile(r"""[\[\s]*+\{\s*+(["'\d][^:,{}]{0,200}|\([^()]{0,200}\)\s*):""")
COLUMN_KEYS = {"x", "lat", "latitude", "from", "worker"}  # These show a table given by columns.

Rows = list[list[Any]]


class Found(NamedTuple):
    """A table, and the object that holds it. If it is `named`, its first row and column are names."""

    rows: Rows
    named: bool = False
    path: str = ""
    beside: Mapping[Any, Any] = {}


def parsed(lines: list[str]) -> Any:
    """The value that the text spells, or None if it is neither JSON nor a literal dict."""
    lines = ["" if line.lstrip().startswith(("//", "#", "```")) else line for line in lines]
    if not OPENING.match(next(filter(str.strip, lines), "")):
        return None
    text = OPENING.sub("", "\n".join(lines), count=1)
    try:
        return _json_or_dict(text, lines)
    except (RecursionError, MemoryError):
        raise InputError("Its lists and objects are nested too deeply to be a table.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("One of its numbers has thousands of digits.") from None


def _json_or_dict(text: str, lines: list[str]) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_each_key_once)
    except json.JSONDecodeError as error:
        fault = f"Row {error.lineno}, column {error.colno}: {error.msg}."
        if error.msg == "Extra data":
            fault = f"Row {error.lineno}: more follows the JSON. Are there several problems here?"
    if not KEYED.match(text):
        return None  # It may be a matrix in some programming language.
    with suppress(json.JSONDecodeError):  # An object to a line.
        return [
            json.loads(line, object_pairs_hook=_each_key_once) for line in lines if line.strip()
        ]
    if len(text) > LONGEST_DICT:
        raise InputError(
            f"This is no JSON ({fault[:-1]}), and as a Python dict it is over the limit of 1 MB. Give "
            "the dict itself to tspkit.load, or save it with json.dump."
        )
    try:
        tree = ast.parse(INFINITY.sub("1e999", text).strip(), mode="eval")
        value = ast.literal_eval(tree)
    except (SyntaxError, ValueError, TypeError):
        raise InputError(fault) from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Dict):
            _each_key_once(
                [
                    (ast.literal_eval(key), ast.dump(each))
                    for key, each in zip(node.keys, node.values, strict=True)
                    if key
                ]
            )
    return value


def _each_key_once(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    """Both parsers would let a repeated key replace the earlier one in silence."""
    found: dict[Any, Any] = {}
    for key, value in pairs:
        if key in found and found[key] != value:
            raise InputError(f"The key {str(key)[:30]!a} is given twice in one object.")
        found[key] = value
    return found


def read_nested(value: Any, key: str | None, *, two_sided: bool, source: str = "JSON") -> Grid:
    """The one table in a value. Its rows and its columns name different things if it is `two_sided`."""
    found = _chosen(list(_tables(value, two_sided=two_sided)), key)
    rows, named = found.rows, found.named
    has_words = any(isinstance(x, str) and not is_cost(x) for row in rows[:2] for x in row)
    bare = not named and not has_words
    if bare and (two_sided or _is_square(rows)):
        names = names_beside(found.beside, len(rows), len(rows[0]), two_sided=two_sided)
        if names:
            down, across = names
            body = [[name, *row] for name, row in zip(down, rows, strict=True)]
            rows, bare, named = [["from/to", *across], *body], False, True

    def text_of(value: Any) -> str:
        return "-" if value is None and bare else cell_text(value)

    if two_sided and (named or bare):
        _check_lengths(rows, named=named)
    source = f"{source} under {found.path!r}" if found.path else source
    cells = (list(map(text_of, row)) for row in rows)
    return replace(make_grid(enumerate(cells, 1), "", source, bare=bare), named=named)


def _check_lengths(rows: Rows, *, named: bool) -> None:
    """A short row may have lost a cost anywhere, so the rest of it cannot be trusted."""
    for k, row in enumerate(rows):
        if len(row) != len(rows[0]):
            which, extra = (f"The row of {row[0]!a:.30}", 1) if named else (f"Row {k + 1}", 0)
            raise InputError(
                f"{which} has {len(row) - extra} costs, where {len(rows[0]) - extra} are needed. To "
                "forbid a pair, write null."
            )


def _chosen(tables: list[Found], key: str | None) -> Found:
    """A square matrix goes before any other table. Of several equals, `key` must name one."""
    if not tables:
        raise InputError("There is no matrix here, and no list of places or arcs.")
    if key is not None:
        chosen = [each for each in tables if key in (each.path, each.path.rpartition(".")[2])]
    else:
        chosen = [each for each in tables if _is_square(each.rows)]
        chosen = chosen or _oblong_matrices(tables) or tables
    if len(chosen) != 1:
        keys = [each.path for each in (chosen or tables)[:12]]
        raise InputError(
            f"There are tables under {listing(map(ascii, keys))}. "
            f"Give one, such as key={json.dumps(keys[0])}."
        )
    return chosen[0]


def _oblong_matrices(tables: list[Found]) -> list[Found]:
    """Those of numbers alone that have lists of names beside them, as in an OSRM reply."""
    return [
        each
        for each in tables
        if _is_matrix(each.rows) and has_names_beside(each.beside, each.rows)
    ]


def _tables(
    value: Any, path: str = "", beside: Mapping[Any, Any] = {}, depth: int = 0, *, two_sided: bool
) -> Iterator[Found]:
    found = _as_table(value, two_sided=two_sided)
    if found:
        yield found._replace(path=path, beside=beside)
    elif depth < DEEPEST and isinstance(value, Mapping | list):
        parts = value if isinstance(value, Mapping) else dict(enumerate(value[:20]))
        for name, part in parts.items():
            inner_path = f"{path}.{name}" if path else str(name)
            yield from _tables(part, inner_path, parts, depth + 1, two_sided=two_sided)


def _is_flat(values: Any) -> bool:
    is_list = isinstance(values, list | tuple)
    return is_list and not any(isinstance(each, list | tuple | Mapping) for each in values)


def _is_matrix(rows: Rows) -> bool:
    """One word is let through, so that the error for a damaged matrix can quote that word."""
    cells = [each for row in rows[:2] for each in row]
    return sum(isinstance(each, str) and not is_number(each) for each in cells) <= 1


def _is_square(rows: Rows) -> bool:
    return _is_matrix(rows) and all(len(row) == len(rows) for row in rows)


def _as_table(value: Any, *, two_sided: bool) -> Found | None:
    """The table that this value is, if it is one."""
    if isinstance(value, Mapping) and value.get("type") == "FeatureCollection":
        return Found(points_of(value.get("features")))
    if not isinstance(value, Mapping | list) or len(value) < 2:
        return None
    if isinstance(value, list):
        if all(map(_is_flat, value)):
            return Found(value)
        return _from_records(value) if all(isinstance(x, Mapping) for x in value) else None
    if all(isinstance(arc, tuple) and len(arc) == 2 for arc in value):
        return Found([["from", "to", "cost"], *([*arc, cost] for arc, cost in value.items())])
    if all(map(_is_flat, value.values())):
        return _from_lists(value, two_sided=two_sided)
    if all(isinstance(each, Mapping) for each in value.values()):
        return _from_objects(value, two_sided=two_sided)
    return None


def _from_records(objects: list[Mapping[Any, Any]]) -> Found | None:
    """A list with an object for each place, arc or worker."""
    records = [dict(_fields(each)) for each in objects]
    columns = _keys_of(records)
    if not columns:
        return None
    return Found([columns, *([record.get(name) for name in columns] for record in records)])


def _from_lists(value: Mapping[Any, Any], *, two_sided: bool) -> Found | None:
    """An object with a list for each column, or else for each row."""
    lists = list(value.values())
    if COLUMN_KEYS & {str(name).lower() for name in value}:
        if len(set(map(len, lists))) > 1:
            return None
        return Found([list(value), *map(list, zip(*lists, strict=True))])
    rows = [[name, *row] for name, row in value.items()]
    if two_sided and _is_matrix(lists):
        return Found([["name", *numbered(len(lists[0]))], *rows], named=True)
    return Found(rows)


def _from_objects(value: Mapping[Any, Any], *, two_sided: bool) -> Found | None:
    """An object with an object for each city or worker."""
    inner_values = [each for inner in value.values() for each in inner.values()]
    if any(_as_table(each, two_sided=two_sided) for each in inner_values if isinstance(each, list)):
        return None  # It only wraps tables.
    records = {name: dict(_fields(inner)) for name, inner in value.items()}
    rows, columns = list(records), _keys_of(list(records.values()))
    if not columns:
        return None
    # A city that has no way out is only among the inner keys. But worker 1 is not job 1.
    if set(rows) == set(columns) or (set(rows) & set(columns) and not two_sided):
        rows = columns = list(dict.fromkeys([*rows, *columns]))
    body = [[row, *(records.get(row, {}).get(column) for column in columns)] for row in rows]
    only_costs = all(_may_be_cost(each) for line in body[:2] for each in line[1:])
    return Found([["name", *columns], *body], named=only_costs)


def _may_be_cost(value: Any) -> bool:
    return not isinstance(value, str) or is_cost(value)


def _keys_of(records: list[dict[Any, Any]]) -> list[Any]:
    keys = list(dict.fromkeys(name for record in records for name in record))
    check_cities(len(keys))
    return keys


def _fields(record: Mapping[Any, Any]) -> Iterator[tuple[Any, Any]]:
    """With those of an inner object, such as a place's "location": {"lat": ..., "lng": ...}."""
    for name, value in record.items():
        if isinstance(value, Mapping) and len(value) == 1 and _is_flat(list(value.values())):
            yield name, next(iter(value.values()))  # NetworkX's {"weight": 5}.
        elif isinstance(value, Mapping):
            for inner_name, inner in value.items():
                if not isinstance(inner, Mapping | list):
                    yield inner_name, inner
        elif _is_flat(value) and len(value) == 2:  # Such as "pos": [3, 4].
            yield f"{name}1", value[0]
            yield f"{name}2", value[1]
        elif not isinstance(value, list | tuple):
            yield name, value
