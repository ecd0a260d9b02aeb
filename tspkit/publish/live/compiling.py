"""Compiling the page's Python ahead of time, which halves the wait for a first edit.

Bytecode suits only one version of Python, so Pyodide itself must make it. Node.js runs it for us.
"""

import hashlib
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from tspkit.publish.live.downloads import MOST_SECONDS, Unavailable, cache_folder
from tspkit.publish.live.runtime import Files

SCRIPTS = [Path(__file__).with_name(name) for name in ("compile.mjs", "compile.py")]
ARCHIVES = ("python_stdlib.zip", "numpy.zip", "tspkit.zip")


def compiled(files: Files, report: Callable[[str], object]) -> Files:
    """The ARCHIVES among these files, with bytecode in them. The last result is kept in the cache."""
    inputs = [*(files[name] for name in ARCHIVES), *(path.read_bytes() for path in SCRIPTS)]
    kept = cache_folder() / f"compiled-{hashlib.sha256(b''.join(inputs)).hexdigest()[:16]}"
    try:
        return {name: (kept / name).read_bytes() for name in ARCHIVES}
    except OSError:
        report("Compiling Python for the page.")
    archives = _compile(files)
    try:
        _keep(archives, kept)
    except OSError:  # Another export got there first, or the cache is read-only.
        report("That could not be kept for next time.")
    return archives


def _compile(files: Files) -> Files:
    node = shutil.which("node")
    if node is None:
        raise Unavailable("Node.js was not found.")
    with TemporaryDirectory() as scratch:
        for name, content in files.items():
            if "/" not in name:
                Path(scratch, name).write_bytes(content)
        try:
            command = [node, str(SCRIPTS[0]), scratch]
            subprocess.run(command, capture_output=True, check=True, timeout=MOST_SECONDS)
        except (OSError, subprocess.SubprocessError):
            raise Unavailable("Node.js could not run Pyodide. Version 20 can.") from None
        return {name: Path(scratch, name).read_bytes() for name in ARCHIVES}


def _keep(archives: Files, folder: Path) -> None:
    for older in folder.parent.glob("compiled-*"):
        shutil.rmtree(older, ignore_errors=True)
    with TemporaryDirectory(dir=folder.parent) as scratch:
        draft = Path(scratch, "draft")
        draft.mkdir()
        for name, content in archives.items():
            (draft / name).write_bytes(content)
        draft.rename(folder)
