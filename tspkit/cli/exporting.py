"""`tspkit book` and `tspkit slides`."""

import argparse
import sys
from functools import partial
from typing import Any

from tspkit.cli.paths import expanded
from tspkit.core.text import plural
from tspkit.files.bundled import bundled

WHAT = {
    "slides": "export a reveal.js deck for each lesson",
    "book": "export the course as a web book, in which the boards and exercises work",
}


def add_exports(commands: Any) -> None:
    for name, what in WHAT.items():
        command = commands.add_parser(name, help=what)
        add = command.add_argument
        add("folder", metavar="OUT", type=expanded)
        add("--notebooks", metavar="DIR", type=expanded, help="your own saved copies")
        add("--overwrite", action="store_true", help="replace an earlier export in OUT")
        add("--no-python", action="store_true", help="fetch nothing; the boards will only step")
        add("--serve", action="store_true", help="then preview it, from this machine alone")
        add("--port", type=int, help="for --serve")
        command.set_defaults(run=_export)


def _export(arguments: argparse.Namespace) -> None:
    # Only these commands wait for nbconvert and Sphinx.
    from tspkit.publish import serving
    from tspkit.publish.folder import write_export

    if arguments.command == "book":
        from tspkit.publish.book.build import book as export
    else:
        from tspkit.publish.decks.export import slides as export

    report, folder = partial(print, flush=True), arguments.folder
    notebooks = arguments.notebooks or bundled("notebooks")
    site = export(notebooks, report, with_python=not arguments.no_python)
    stale = write_export(site.files, folder, arguments.command, overwrite=arguments.overwrite)
    if stale:
        report(f"Removed {plural(len(stale), 'file')} that only the earlier export had.")
    for warning in site.warnings:
        print(f"tspkit: warning: {warning}", file=sys.stderr)
    if arguments.serve:
        serving.serve(
            folder, serving.USUAL_PORT if arguments.port is None else arguments.port, report
        )
    elif "files.json" in site.files:
        report(f"Wrote {folder}. Put it on any static web host, or preview it by adding --serve.")
    else:
        report(f"Open {folder / 'index.html'}")
