"""Telling what a source is: a name, a path, pasted text, or an object of another library."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from tspkit.core.errors import InputError, naming
from tspkit.core.problem import Problem
from tspkit.core.table import Table
from tspkit.files import limits, numerals
from tspkit.files.arrays import from_array, from_grid
from tspkit.files.bundled import examples
from tspkit.files.content import Reader, T, from_file
from tspkit.files.formats import json_text, nested, objects
from tspkit.files.options import Options
from tspkit.files.tables.jobs import read_jobs
from tspkit.files.tables.layout import read_table


def from_text(text: Any, name: str, options: Options, read: Reader[T]) -> T | Problem:
    if not isinstance(text, str | bytes | bytearray | memoryview):
        raise InputError(f"parse takes text or bytes, not {type(text).__name__}. Try tspkit.load.")
    with naming(name):
        if isinstance(text, str):
            limits.check_bytes(len(text))
            text, options = text.encode(errors="surrogatepass"), replace(options, encoding="utf-8")
        return from_file(bytes(text), Path(name).stem, options, read)


def from_source(source: Any, options: Options, read: Reader[T]) -> T | Problem:
    if isinstance(source, Problem):
        return source
    if isinstance(source, Table):
        raise InputError("This is an assignment table, and has no tours. Give it to tspkit.assign.")
    if hasattr(source, "is_directed"):
        return objects.read_graph(
            source, options.weight or "weight", numerals.stand_in(options.no_road)
        )
    if objects.is_frame(source):
        return from_grid(*objects.read_frame(source, options), read)
    if isinstance(source, Mapping):
        value = json_text.as_json(source)
        grid = nested.read_nested(value, options.key, two_sided=read is read_jobs, source="a dict")
        return from_grid(grid, options, read)
    if isinstance(source, str | os.PathLike):
        return _from_name_or_path(source, options, read)
    return from_array(source, options, read)


def _from_name_or_path(
    source: str | os.PathLike[str], options: Options, read: Reader[T]
) -> T | Problem:
    if isinstance(source, str) and "\n" in source:
        raise InputError("load takes a name or a path. For the text of a table, use tspkit.parse.")
    known = examples()
    if isinstance(source, str) and source in known:
        with naming(known[source]):  # The examples are cities, whoever asks.
            return from_file(known[source], source, options, read_table)
    path = Path(source)
    if not os.path.lexists(path) and not path.suffix and len(path.parts) < 2:
        raise InputError(
            f"No file or example is named {str(source)[:60]!r}. Choose from {', '.join(known)}."
        )
    with naming(path):
        return from_file(path, Path(path.name.removesuffix(".gz")).stem, options, read)
