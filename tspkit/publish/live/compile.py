"""Run inside Pyodide. In each zip file, it turns the modules that a page imports into bytecode.

The rest stay as source, which is smaller.
"""

import importlib
import marshal
import sys
import sysconfig
import zipfile
from importlib.util import MAGIC_NUMBER

IMPORTED_BY_A_PAGE = """
    tspkit.hosts.page tspkit.hosts.cells tspkit.hosts.outputs tspkit.hosts.own_problem tspkit.course
    tspkit.board.challenge tspkit.board.loader tspkit.board.practice tspkit.board.tour_builder
    numpy.random
""".split()  # noqa: SIM905
NO_SOURCE_TO_CHECK = (1).to_bytes(4, "little") + bytes(8)  # The rest of a .pyc file's header.


def main() -> None:
    packages = sysconfig.get_path("purelib")
    for name in ("numpy.zip", "tspkit.zip"):
        with zipfile.ZipFile(f"/tmp/{name}") as archive:
            archive.extractall(packages)
    for module in IMPORTED_BY_A_PAGE:
        importlib.import_module(module)
    imported = set()  # This holds each imported file's name as its zip file has it.
    for loaded in list(sys.modules.values()):
        path = getattr(loaded, "__file__", None) or ""
        # Our packages were unpacked above, but the standard library is imported from its zip file.
        imported.add(path.removeprefix(f"{packages}/").split(".zip/")[-1])
    for name in ("python_stdlib.zip", "numpy.zip", "tspkit.zip"):
        rewrite(f"/tmp/{name}", imported)


def rewrite(path: str, imported: set[str]) -> None:
    """In one zip file, replace the source of our own and the `imported` modules with bytecode."""
    with zipfile.ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            if name.endswith(".py") and (name in imported or name.startswith("tspkit/")):
                code = compile(content, name, "exec", dont_inherit=True)
                name, content = f"{name}c", MAGIC_NUMBER + NO_SOURCE_TO_CHECK + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    main()
