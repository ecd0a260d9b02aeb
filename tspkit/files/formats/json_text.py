"""From the text of JSON, or of a Python dict, to its lists and objects."""

import ast
import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from tspkit.core.errors import InputError
from tspkit.files.formats.literals import INFINITY

DEEPEST = 8
LONGEST_DICT = 1_000_000  # Letters. Python's parser needs a hundred times as much memory.
OPENING = re.compile(r"\s*+(?:\w++\s*+=\s*+(?=\{))?(?=[\[{])")
KEYED = re.compile(r"""[\[\s]*+\{\s*+(["'\d][^:,{}]{0,200}|\([^()]{0,200}\)\s*):""")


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
    """Parse the text as JSON, or else as one JSON object to a line, or else as a Python dict.

    The answer is None if the text is no JSON and does not even start like an object with a key.
    """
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
        return _python_dict(text)
    except InputError:
        raise
    except (SyntaxError, ValueError, TypeError) as error:
        is_meant_as_json = re.match(r'[\[\s]*+\{\s*+"', text)
        raise InputError(fault if is_meant_as_json else _fault_in_dict(error)) from None


def _python_dict(text: str) -> Any:
    """The value of a Python literal, which is parsed and never run. A repeated key is refused."""
    # Python has no literal for infinity, but 1e999 overflows to it.
    tree = ast.parse(INFINITY.sub("1e999", text).strip(), mode="eval")
    value = ast.literal_eval(tree)
    for node in ast.walk(tree):
        if isinstance(node, ast.Dict):
            keys = [ast.literal_eval(key) for key in node.keys if key]
            if len(set(keys)) < len(keys):
                _each_key_once(list(zip(keys, map(ast.literal_eval, node.values), strict=True)))
    return as_json(value)


def _fault_in_dict(error: Exception) -> str:
    place = f"Row {error.lineno}: this" if isinstance(error, SyntaxError) else "This"
    return (
        f"{place} is not just one Python dict of plain numbers and names. Code is never run, so "
        "paste only the finished dict, or give the dict itself to tspkit.load."
    )


def _each_key_once(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    """Make a dict of the pairs, and refuse a key that is given two different values.

    Both JSON's parser and Python's would let the later value replace the earlier one in silence.
    """
    found: dict[Any, Any] = {}
    for key, value in pairs:
        if key in found and found[key] != value:
            raise InputError(f"The key {str(key)[:30]!a} is given twice in one object.")
        found[key] = value
    return found


def as_json(value: Any, depth: int = 0) -> Any:
    """A Python object with its tuples and arrays as lists, which is how JSON would hold it."""
    if isinstance(value, np.ndarray):
        return value.tolist()
    if depth < DEEPEST and isinstance(value, Mapping):
        return {name: as_json(part, depth + 1) for name, part in value.items()}
    if depth < DEEPEST and isinstance(value, list | tuple):
        return [as_json(part, depth + 1) for part in value]
    return value
