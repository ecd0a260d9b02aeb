"""Making the reader's copy, and opening it in JupyterLab."""

import io
import os
import sys
from pathlib import Path

import tspkit_lab.quick_start  # noqa: F401
from tspkit_lab.course import Copy

FIRST_LESSON = "notebooks/00-tours.ipynb"


def print_any_letter() -> None:
    """A console may lack a letter that a path or a label has. It then shows ?, and does not crash."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def copy_course(root: Path, folder: Path) -> None:
    if folder.resolve() != root.resolve():  # Else an author is opening the originals.
        print(*Copy(folder).update(root), sep="\n", flush=True)


def open_lab(folder: Path, arguments: list[str]) -> None:
    """JupyterLab's own defaults stand: it listens on loopback, and asks for its token."""
    print("Opening JupyterLab. Leave this window open; Ctrl-C here closes it.", flush=True)
    from jupyterlab.labapp import main

    # The kernel is started as plain `python`, which must be this one.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.getenv("PATH", "")])
    os.chdir(folder)
    quiet = [] if arguments else ["--ServerApp.log_level=ERROR"]  # It still prints its address.
    main(argv=[f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}", *quiet, *arguments])
