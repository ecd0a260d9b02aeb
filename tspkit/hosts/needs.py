"""Which statements of a lesson's earlier cells must be run before a given cell can be.

In a web page a reader may jump to any cell. Running all that comes before it would be slow, and would
stop at the first library that the page lacks. So we follow the names that the cell uses, backwards.
"""

import ast
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

DEFINITIONS = (ast.FunctionDef, ast.ClassDef, ast.Lambda)
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
IMPORTS = (ast.Import, ast.ImportFrom)
# After these, nothing is left of what the name meant before. After a loop or an if, something may be.
REPLACING = (ast.Assign, ast.FunctionDef, ast.ClassDef, *IMPORTS)
FILE_NAME = re.compile(r"[\w./-]+\.[a-z]{2,4}")
OWN = -1  # In place of a position, for the cell that is to be run.


class Statement(NamedTuple):
    cell: int  # The position of its cell.
    code: ast.stmt


def needed_by(cell: ast.Module, earlier: Sequence[ast.Module]) -> list[Statement]:
    """The statements of the `earlier` cells on which `cell` depends, in their order."""
    imports = [code for tree in earlier for code in tree.body if isinstance(code, IMPORTS)]
    modules = {name for code in imports for name in _bound(code)}
    statements = [
        Statement(k, code)
        for k, tree in enumerate(earlier)
        for code in _without_its_value(tree, modules)
    ]
    statements += [Statement(OWN, code) for code in cell.body]
    # A function looks its names up when it is called, which may be long after it was defined.
    # So those names are wanted everywhere. That may bring in more functions, with more names, and
    # we trace again until no new name turns up.
    looked_up_late: set[str] = set()
    while True:
        needed = _traced(statements, looked_up_late)
        in_functions = {
            name
            for each in needed
            if isinstance(each.code, DEFINITIONS)
            for name in _read(each.code)
        }
        if in_functions <= looked_up_late:
            return [each for each in needed if each.cell != OWN]
        looked_up_late |= in_functions


def _without_its_value(cell: ast.Module, modules: set[str]) -> list[ast.stmt]:
    """A cell's statements, less a last expression that only shows something.

    That expression is kept if it may have an effect: if it names a file, or calls a method as
    `tour.append(3)` does. A call on one of the imported `modules` does not count as a method.
    """
    last = cell.body[-1] if cell.body else None
    if not isinstance(last, ast.Expr):
        return cell.body
    may_change_something = _is_method_call(last.value) and _root(last.value) not in modules
    return cell.body if may_change_something or _files(last) else cell.body[:-1]


def _traced(statements: list[Statement], always_wanted: set[str]) -> list[Statement]:
    """Going backwards, keep the cell's own statements, and each that sets a name which is wanted."""
    wanted = set(always_wanted)
    kept = []
    for statement in reversed(statements):
        code = statement.code
        if statement.cell == OWN or wanted & {*_bound(code), *_changed(code), *_files(code)}:
            kept.append(statement)
            if isinstance(code, REPLACING):
                wanted -= _bound(code) - always_wanted
            wanted |= _read(code) | _files(code)
    return kept[::-1]


def _own_scope(node: ast.AST) -> Iterator[ast.AST]:
    """A node and all within it, but for the insides of functions and comprehensions."""
    yield node
    if not isinstance(node, DEFINITIONS + COMPREHENSIONS):
        for child in ast.iter_child_nodes(node):
            yield from _own_scope(child)


def _bound(code: ast.AST) -> set[str]:
    """The names to which this gives a value."""
    names = set()
    for node in _own_scope(code):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).partition(".")[0])
    return names


def _read(node: ast.AST) -> set[str]:
    """The names from outside whose values this uses."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names = {name for child in ast.iter_child_nodes(node) for name in _read(child)}
    if isinstance(node, ast.AugAssign):
        return names | _bound(node.target)
    if isinstance(node, COMPREHENSIONS):
        own = {name for loop in node.generators for name in _bound(loop.target)}
        return (names - own) | _read(node.generators[0].iter)
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        own = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
        own |= {name for child in ast.iter_child_nodes(node) for name in _bound(child)}
        return (names - own) | _read(node.args)
    if isinstance(node, ast.For):
        return (names - _bound(node.target)) | _read(node.iter)
    return names


def _changed(code: ast.stmt) -> set[str]:
    """The names whose objects this changes in place, as `costs[0, 1] = 5` and `tour.append(3)` do."""
    names = set()
    for node in _own_scope(code):
        if isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
            names.add(_root(node))
        elif isinstance(node, ast.Expr) and _is_method_call(node.value):
            names.add(_root(node.value))
    return names


def _files(code: ast.stmt) -> set[str]:
    """The files that this names. One cell may write a file, and a later one read it."""
    texts = [node.value for node in ast.walk(code) if isinstance(node, ast.Constant)]
    return {text for text in texts if isinstance(text, str) and FILE_NAME.fullmatch(text)}


def _is_method_call(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)


def _root(node: ast.expr) -> str:
    """The name at the start of an expression such as `a.b[0].c()`."""
    while isinstance(node, ast.Subscript | ast.Attribute | ast.Call):
        node = node.func if isinstance(node, ast.Call) else node.value
    return node.id if isinstance(node, ast.Name) else ""
