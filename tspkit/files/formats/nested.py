"""JSON, and Python's dicts: finding the table among lists and objects."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

from tspkit.core.errors import InputError
from tspkit.core.problem import numbered
from tspkit.core.text import listing
from tspkit.files.formats.json_tables import Found, Rows, as_table, is_matrix, is_word
from tspkit.files.formats.json_text import DEEPEST
from tspkit.files.formats.name_lists import has_lists_beside, headings_beside, names_beside
from tspkit.files.grid import Grid, cell_text, make_grid

# So many tables have their neighbours looked through, as each look is a pass over them all.
MOST_SEARCHED = 12


def read_nested(value: Any, key: str | None, *, two_sided: bool, source: str = "JSON") -> Grid:
    """Find the one table in a value from JSON, and make a grid of it.

    `key` says which table is meant, if there are several. `two_sided` is true for workers and jobs,
    whose rows and columns name different things, and false for cities.
    """
    found = _chosen(list(_tables(value, two_sided=two_sided)), key)
    if found.fault:
        raise InputError(found.fault)
    found = _with_names(found, two_sided=two_sided)
    bare = _is_bare(found)
    if two_sided and (found.named or bare):
        _check_lengths(found.rows, named=found.named)

    def text_of(value: Any) -> str:
        """Among bare costs, null becomes a dash, which forbids the arc and keeps its cell filled."""
        return "-" if value is None and bare else cell_text(value)

    source = f"{source} under {found.path!r}" if found.path else source
    cells = enumerate((list(map(text_of, row)) for row in found.rows), 1)
    grid = make_grid(cells, "", source, bare=bare, rows_end_short=True)
    return replace(grid, named=found.named)


def _is_bare(found: Found) -> bool:
    """Whether it holds only costs, with no names and no headings."""
    first, *others = found.rows[:2]
    has_words = any(is_word(cell) for row in found.rows[:2] for cell in row)
    # Names may be numbers, but then they are in quotes, and the costs under them are not.
    all_in_quotes = bool(first) and all(isinstance(cell, str) for cell in first)
    heads_numbers = all_in_quotes and any(isinstance(x, Real) for row in others for x in row)
    return not (found.named or has_words or heads_numbers)


def _with_names(found: Found, *, two_sided: bool) -> Found:
    """The table together with the lists beside it that name its rows, or head its columns."""
    rows = found.rows
    height, width = len(rows), max(map(len, rows))
    if _is_bare(found) and (two_sided or height == width):
        # Cities may come as a triangle, whose longest row gives the width. Jobs never do.
        columns = len(rows[0]) if two_sided else width
        return _with_both_sides_named(found, columns, two_sided=two_sided)

    has_own_headings = all(isinstance(cell, str) for cell in rows[0])
    has_numbers_for_headings = found.named and rows[0][1:] == list(numbered(width - 1))
    if has_numbers_for_headings:
        body = rows[1:]  # Real headings are better than 1, 2, 3, and will replace them.
    elif has_own_headings or found.named:
        return found
    else:
        body = rows
    headings = headings_beside(found.beside, body)
    return found._replace(rows=[headings, *body]) if headings else found


def _with_both_sides_named(found: Found, width: int, *, two_sided: bool) -> Found:
    """Give a matrix of bare costs a header and a column of names, if the lists beside it have any."""
    names = names_beside(found.beside, len(found.rows), width, two_sided=two_sided)
    if names is None:
        return found
    row_names, column_names = names
    body = [[name, *row] for name, row in zip(row_names, found.rows, strict=True)]
    return found._replace(rows=[["from/to", *column_names], *body], named=True)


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
        raise InputError(
            "There is no matrix here, and no list of places or arcs. "
            "Keep the rows of costs together in one list of lists."
        )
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
    """Those of numbers alone that have a list beside them for each side, as in an OSRM reply."""
    return [
        each
        for each in tables[:MOST_SEARCHED]
        if is_matrix(each.rows) and has_lists_beside(each.beside, each.rows)
    ]


def _tables(
    value: Any, path: str = "", beside: Mapping[Any, Any] = {}, depth: int = 0, *, two_sided: bool
) -> Iterator[Found]:
    """Every table in a value, at any depth.

    `path` is the keys that lead to the value, joined by dots. `beside` is the object that holds the
    value, in which the table's names may be found later.
    """
    found = as_table(value, two_sided=two_sided)
    if found:
        yield found._replace(path=path, beside=beside)
    elif depth < DEEPEST and isinstance(value, Mapping | list):
        parts = value if isinstance(value, Mapping) else dict(enumerate(value[:20]))
        for name, part in parts.items():
            inner_path = f"{path}.{name}" if path else str(name)
            yield from _tables(part, inner_path, parts, depth + 1, two_sided=two_sided)


def _is_square(rows: Rows) -> bool:
    return is_matrix(rows) and all(len(row) == len(rows) for row in rows)
