"""The subcommands, their flags, and how an error is reported."""

import argparse
import os
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from tspkit import __version__
from tspkit.cli.assign import add_assign
from tspkit.cli.solve import add_solve
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.files.bundled import bundled
from tspkit.publish import problem_sets
from tspkit_lab.launch import copy_course, open_lab, print_any_letter


def main(argv: Sequence[str] | None = None) -> int:
    print_any_letter()
    parser = argparse.ArgumentParser(prog="tspkit", description="A course on the TSP.")
    parser.add_argument("--version", action="version", version=f"tspkit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    add_solve(commands)
    add_assign(commands)

    lab = commands.add_parser("lab", help="copy the course to DIR and open it in JupyterLab")
    lab.add_argument("folder", metavar="DIR", type=_folder)
    lab.add_argument("--copy-only", action="store_true", help="stop after the copy")
    lab.epilog = "Other options go to JupyterLab. A file that you have changed is never replaced."
    lab.set_defaults(run=_lab)

    for name, what in (("slides", "reveal.js decks"), ("book", "a book with a sidebar and search")):
        export = commands.add_parser(name, help=f"export the course as {what}, for use offline")
        export.add_argument("folder", metavar="OUT", type=_folder)
        export.add_argument(
            "--notebooks", metavar="DIR", type=_folder, help="your own saved copies"
        )
        export.add_argument("--overwrite", action="store_true", help="replace files in OUT")
        export.set_defaults(run=_export)

    sheet = commands.add_parser("worksheet", help="make problem sets to print, with their keys")
    sheet.add_argument("folder", metavar="OUT", type=_folder)
    sheet.add_argument("--method", default="hungarian", help=", ".join(problem_sets.PENCIL_METHODS))
    sheet.add_argument(
        "--feature", action="append", default=[], help=", ".join(problem_sets.FEATURES)
    )
    sheet.add_argument("--size", type=int, default=5, help="cities, 4 to 10 (default 5)")
    sheet.add_argument("--problems", type=int, default=3, help="on each sheet (default 3)")
    sheet.add_argument("--students", type=int, default=1, help="each gets a different variant")
    sheet.add_argument("--seed", type=int, default=0, help="the same seed gives the same sheets")
    sheet.add_argument("--symmetric", action="store_true", help="the same cost both ways")
    sheet.add_argument("--overwrite", action="store_true", help="replace files in OUT")
    sheet.set_defaults(run=_worksheet)

    arguments, others = parser.parse_known_args(argv)
    if others and (arguments.command != "lab" or arguments.copy_only):
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    arguments.others = others
    try:
        return int(arguments.run(arguments) or 0)
    except (InputError, InfeasibleError, OSError, ModuleNotFoundError) as error:
        print("tspkit:", *str(error).splitlines(), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _folder(name: str) -> Path:
    """A shell leaves a ~ alone if it is in quotes, and Windows always does."""
    return Path(os.path.expanduser(name))


def _lab(arguments: argparse.Namespace) -> None:
    copy_course(bundled("notebooks").parent, arguments.folder)
    if not arguments.copy_only:
        open_lab(arguments.folder, arguments.others)


def _export(arguments: argparse.Namespace) -> None:
    # Only these commands wait for nbconvert and Sphinx.
    if arguments.command == "book":
        from tspkit.publish.book import book as export
    else:
        from tspkit.publish.slides import slides as export
    site = export(arguments.notebooks or bundled("notebooks"), partial(print, flush=True))
    site.write(arguments.folder, overwrite=arguments.overwrite)
    print(f"Open {arguments.folder / 'index.html'}")


def _worksheet(arguments: argparse.Namespace) -> None:
    from tspkit.publish.worksheet import worksheets

    method, folder = arguments.method, arguments.folder
    options = {
        name: getattr(arguments, name) for name in ("problems", "students", "seed", "symmetric")
    }
    sets = problem_sets.problem_sets(method, arguments.size, arguments.feature, **options)
    worksheets(method, sets, arguments.seed).write(folder, overwrite=arguments.overwrite)
    print(f"Print {folder / 'sheets.html'}. The keys are beside it, from key-01.html on.")
