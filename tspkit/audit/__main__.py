"""`python -m tspkit.audit`: run the full study, score the readings, or make the counterexamples."""

import argparse
import sys
from concurrent import futures  # It loads its process pool only when that is asked for.
from contextlib import nullcontext
from pathlib import Path

from tspkit.audit.families import whole
from tspkit.audit.kept import RECIPES
from tspkit.audit.report import full_study, markdown, readings_table
from tspkit.core import display
from tspkit.core.errors import InputError

BEGIN = "<!-- The study writes from here. -->\n"
END = "<!-- The study writes up to here. -->\n"
MOST_PROCESSES = 61  # Windows allows no more.


def run_study(sizes: list[int], count: int, processes: int, into: Path | None) -> None:
    """Print the study's tables, or write them and their picture into a folder."""
    whole("--processes", processes, least=1, most=MOST_PROCESSES)
    if into:
        _around_tables(into / "study.md")  # Refuse an unmarked page before the long wait.
    pool = futures.ProcessPoolExecutor(processes) if processes > 1 else nullcontext()
    with pool as executor:
        results = full_study(sizes, count, executor)
    tables = markdown(results)
    if not into:
        print(tables, end="")
        return
    before, after = _around_tables(into / "study.md")
    _write(into / "study.md", f"{before}{BEGIN}\n{tables}\n{END}{after}".encode())
    _write(into / "study.png", display.render(results.tours, "png"))


def _around_tables(page: Path) -> tuple[str, str]:
    """The page's own words, before and after the part that is ours to replace."""
    if not page.exists():
        return "", ""
    before, _, rest = page.read_text(encoding="utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if not end:
        raise InputError(f"{page} has no marked place for the tables. Choose another folder.")
    return before, after


def make_counterexamples(into: Path | None) -> None:
    """Print each counterexample's CSV file, or write it into a folder."""
    for name, recipe in RECIPES.items():
        if into:
            _write(into / f"{name}.csv", recipe.make().encode())
        else:
            print(recipe.make())


def _write(path: Path, content: bytes) -> None:
    path.write_bytes(content)
    print("Wrote", path)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m tspkit.audit", description="Test every heuristic against the proved optimum."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    study = commands.add_parser("study", help="print the tables of the full study")
    study.add_argument("--count", type=int, default=1000, help="for each family and size (1000)")
    study.add_argument("--sizes", type=int, nargs="+", default=range(4, 13), help="(4 to 12)")
    study.add_argument("--processes", type=int, default=1, help="(1)")
    study.add_argument("--into", type=Path, help="a folder: write study.md and study.png there")
    readings = commands.add_parser("readings", help="score every combination of readings")
    readings.add_argument("--count", type=int, default=300, help="problems for each method (300)")
    kept = commands.add_parser("counterexamples", help="find, shrink and print one per heuristic")
    kept.add_argument("--into", type=Path, help="a folder: write counter-*.csv there")
    return parser


def main(arguments: list[str] | None = None) -> int:
    given = _parser().parse_args(arguments)
    try:
        if given.command == "readings":
            print(readings_table(given.count))
            return 0
        if given.into:
            given.into.mkdir(parents=True, exist_ok=True)
        if given.command == "study":
            run_study(given.sizes, given.count, given.processes, given.into)
        else:
            make_counterexamples(given.into)
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
