"""Check the reader on a folder of TSPLIB files, and measure how loading grows with the file.

python benchmarks/files.py TSPLIB_FOLDER [--cities 200 2000]

The folder holds the instances, their .opt.tour files, and optima.csv (file, cities, optimum).
"""

import argparse
import csv
import gzip
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

import tspkit

FILES = ("matrix.csv", "matrix.atsp", "arcs.csv", "places.csv", "matrix.xlsx")
HOSTILE = ("styled.xlsx", "points.csv", "deep.json", "zeros.gz")


# Texts that must be refused, each made to about the given length.
NONSENSE: dict[str, Callable[[int], str]] = {
    "a number that ends in a letter": lambda size: "d = [[1," + "9" * size + "x]]",
    "lists and words on one line": lambda size: "[1,2,3,4] x " * (size // 12),
    "lists and words on many lines": lambda size: "[1,2,3,4] x\n" * (size // 48),
    "brackets that never close": lambda size: "d = " + "(" * size,
}


def time_refusals() -> None:
    """If time grows in step with size, four times the text takes about four times as long."""
    for name, text_of in NONSENSE.items():
        seconds = []
        for size in (60_000, 240_000):
            start = time.process_time()
            with suppress(tspkit.InputError):
                tspkit.parse(text_of(size))
            seconds.append(time.process_time() - start)
        growth = seconds[1] / seconds[0]
        print(f"Refusing {name}: {seconds[1]:.2f} s, {growth:.1f} times that for a quarter of it")


def conforms(folder: Path) -> bool:
    with (folder / "optima.csv").open(newline="") as file:
        published = {row["file"]: row for row in csv.DictReader(file)}
    paths, faults, tours = sorted(folder.glob("*.*tsp")), [], 0
    for path in paths:
        problem, row = tspkit.load(path), published[path.name]
        if problem.n != int(row["cities"]):
            faults.append(f"{path.name} has {problem.n} cities, not {row['cities']}")
        if (tour := path.with_suffix(".opt.tour")).exists():
            tours += 1
            if (length := tspkit.load_route(tour, problem).length) != int(row["optimum"]):
                faults.append(f"{tour.name} is {length} long, not {row['optimum']}")
    print(
        f"{len(paths)} files loaded, {tours} tours measured, {len(faults)} faults",
        *faults,
        sep="\n",
    )
    return bool(paths) and not faults


def write(path: Path, n: int) -> None:
    if path.name in HOSTILE:
        return write_hostile(path)
    rng = np.random.default_rng(0)
    costs = rng.integers(1, 100_000, (n, n)) / 10 * (1 - np.eye(n))
    names = [f"Stop {k}" for k in range(n)]
    rows = [["", *names], *([name, *row] for name, row in zip(names, costs.tolist(), strict=True))]
    if path.suffix == ".atsp":
        tspkit.save(tspkit.Problem(costs), path)
    elif path.suffix == ".xlsx":
        import openpyxl

        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
    else:
        with path.open("w", newline="") as file:
            table = csv.writer(file)
            if path.stem == "matrix":
                table.writerows(rows)
            elif path.stem == "arcs":
                table.writerow(["from", "to", "cost"])
                table.writerows((names[i], names[j], costs[i, j]) for i, j in np.ndindex(n, n))
            else:
                table.writerow(["name", "latitude", "longitude"])
                table.writerows([name, *rng.uniform(-60, 60, 2)] for name in names)


def write_hostile(path: Path) -> None:
    if path.suffix == ".xlsx":
        import openpyxl

        sheet = (book := openpyxl.Workbook()).active
        for row in range(1, 5001):  # Four cities, and a styled empty cell far out in every row.
            sheet.cell(row, 16384).number_format = "0.00"
        for i, j in np.ndindex(4, 4):
            sheet.cell(i + 1, j + 1, abs(i - j))
        book.save(path)
    elif path.suffix == ".csv":
        path.write_bytes(b"x,y\n" + b"123.456,7890.123456\n" * 10_000_000)
    elif path.suffix == ".json":
        path.write_bytes(b"[" * 50_000_000 + b"]" * 50_000_000)
    else:
        path.write_bytes(gzip.compress(b"0," * 5_000_000) * 300)


def measure(path: Path) -> None:
    """Processor time, and how far the peak memory of this fresh process rises."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    start = time.process_time()
    try:
        cities = f"{tspkit.load(path).n:,}"
    except tspkit.InputError:
        cities = "refused"
    seconds = time.process_time() - start
    rise = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    megabytes = rise / (1e6 if sys.platform == "darwin" else 1e3)
    size = path.stat().st_size / 1e6
    print(f"| {path.name} | {cities} | {size:.2f} | {seconds:.2f} | {megabytes:.1f} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path, metavar="TSPLIB_FOLDER")
    parser.add_argument("--cities", type=int, nargs="*", default=[200, 2000])
    parser.add_argument("--child", type=int, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child is not None:
        write(arguments.path, arguments.child) if arguments.child else measure(arguments.path)
        return 0
    print(
        "| File | Cities | MB on disk | Seconds | MB of memory |\n" + "| --- " * 5 + "|",
        flush=True,
    )
    for name in FILES + HOSTILE:
        for n in arguments.cities if name in FILES else [1]:
            with tempfile.TemporaryDirectory() as folder:
                for child in (n, 0):  # A process each, so that writing does not count as loading.
                    command = [sys.executable, __file__, f"{folder}/{name}", f"--child={child}"]
                    subprocess.run(command, check=True)
    time_refusals()
    return 0 if conforms(arguments.path) else 1  # Last, since a child inherits our peak memory.


if __name__ == "__main__":
    sys.exit(main())
