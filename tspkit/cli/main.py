"""The subcommands, their flags, and how an error is reported."""

import argparse
import sys
from collections.abc import Sequence

from tspkit import __version__
from tspkit.cli.assign import add_assign
from tspkit.cli.exporting import add_exports
from tspkit.cli.homework import add_homework
from tspkit.cli.paths import expanded
from tspkit.cli.solve import add_solve
from tspkit.core.errors import InfeasibleError, InputError
from tspkit.files.bundled import bundled
from tspkit_lab.launch import copy_course, open_lab, print_any_letter


def main(argv: Sequence[str] | None = None) -> int:
    print_any_letter()
    parser = argparse.ArgumentParser(prog="tspkit", description="A course on the TSP.")
    parser.add_argument("--version", action="version", version=f"tspkit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    add_solve(commands)
    add_assign(commands)

    lab = commands.add_parser("lab", help="copy the course to DIR and open it in JupyterLab")
    lab.add_argument("folder", metavar="DIR", type=expanded)
    lab.add_argument("--copy-only", action="store_true", help="stop after the copy")
    lab.epilog = "Other options go to JupyterLab. A file that you have changed is never replaced."
    lab.set_defaults(run=_lab)

    add_exports(commands)
    add_homework(commands)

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
        return 130  # By convention, this is the status of a program that Ctrl-C has stopped.


def _lab(arguments: argparse.Namespace) -> None:
    copy_course(bundled("notebooks").parent, arguments.folder)
    if not arguments.copy_only:
        open_lab(arguments.folder, arguments.others)
