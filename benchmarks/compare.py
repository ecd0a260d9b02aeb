"""Time tspkit against its peers, and print the tables of docs/benchmarks.md.

    python benchmarks/compare.py TSPLIB_FOLDER [--only PART ... | --against COMMIT]

The folder holds TSPLIB files and optima.csv (file, cities, optimum). The peers are installed in an
environment of their own, because python-tsp needs an older NetworkX, and LKH is not free for all uses.
With --against, it times only tspkit, beside another commit of itself.
"""

import argparse
import csv
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from commits import ROOT, add_against, cloned

import tspkit

HERE = Path(__file__).resolve().parent
PEERS = [
    "ortools==9.15.6755",
    "python-tsp==0.5.0",
    "munkres==3.0.0",
    "elkai==2.0.1",
    "fast-tsp==0.2.2",
]
OURS = ("tspkit", "scipy")
RUNS = 3
SEEDS = range(5)
SMALL = "burma14 ulysses16 br17 gr17 bayg29 dantzig42 att48 berlin52 st70 kroA100"
ASYMMETRIC = "ftv33 p43 ftv44 ry48p ftv70 kro124p ftv170 rbg323"
MAPS = "d198 kroB200 pr226"
CLUSTERS = {  # How many, and the spread of each.
    "Spread evenly": (1000, 0),
    "10 regions": (10, 1250),
    "4 towns": (4, 400),
    "12 towns": (12, 160),
    "50 villages": (50, 120),
}

Row = Iterable[object]


class Bench:
    def __init__(self, tsplib: Path, peers: Path) -> None:
        self.tsplib, self.peers = tsplib, peers / "bin" / "python"
        with open(tsplib / "optima.csv", encoding="utf-8") as file:
            self.published = {Path(row["file"]).stem: row for row in csv.DictReader(file)}

    def install_peers(self) -> None:
        if not self.peers.exists():
            subprocess.run([sys.executable, "-m", "venv", self.peers.parent.parent], check=True)
        subprocess.run([self.peers, "-m", "pip", "install", "-q", *PEERS], check=True)

    def time(
        self, solver: str, costs: Any, runs: int = RUNS, *limit: float, root: Path = ROOT
    ) -> dict[str, Any]:
        """A solver's answer and median time. A tour's length is recomputed here."""
        python = sys.executable if solver.startswith(OURS) else self.peers
        with tempfile.TemporaryDirectory() as scratch:
            np.save(path := Path(scratch, "costs.npy"), costs)
            command = [str(python), str(HERE / "worker.py"), solver, str(path), str(runs)]
            package = os.environ | {"PYTHONPATH": str(root)}
            answer = json.loads(subprocess.check_output([*command, *map(str, limit)], env=package))
        if tour := answer.get("tour"):
            check(sorted(tour) == list(range(len(costs))), f"{solver} gave no tour")
            answer["length"] = int(costs[tour, np.roll(tour, -1)].sum())
        return dict(answer)

    def file(self, name: str) -> tuple[Any, int]:
        costs = tspkit.load(self.tsplib / self.published[name]["file"]).costs
        return np.nan_to_num(costs, posinf=0).astype(np.int64), int(self.published[name]["optimum"])

    def tsplib_table(self) -> Iterator[Row]:
        yield "File", "Cities", "tspkit, s", "CP-SAT, s", "Ratio"
        ratios = []
        for name, row in sorted(self.published.items(), key=lambda item: int(item[1]["cities"])):
            if int(row["cities"]) <= 100:
                costs, optimum = self.file(name)
                ours, peer = self.time("tspkit_auto", costs), self.time("cp_sat", costs)
                check(ours["proved"] and ours["length"] == optimum, f"tspkit is wrong on {name}")
                check(not peer["proved"] or peer["length"] == optimum, f"CP-SAT is wrong on {name}")
                ratios.append(peer["seconds"] / ours["seconds"])
                over = "" if peer["proved"] else "over "
                times = figure(ours["seconds"]), over + figure(peer["seconds"])
                yield name, row["cities"], *times, over + figure(ratios[-1])
        yield "Geometric mean", "", "", "", figure(statistics.geometric_mean(ratios))

    def random_table(self) -> Iterator[Row]:
        yield "Work", "Peer", "tspkit, s", "Peer, s", "Ratio of medians", "Ratio by seed"
        for work, n, ours, theirs in (
            ("200 cities", 200, "tspkit_auto", "cp_sat"),
            ("30 cities", 30, "tspkit_auto", "python_tsp"),
            ("100 best assignments, n = 50", 50, "tspkit_ranking", "munkres_k_best"),
        ):
            pairs = [(self.time(ours, c), self.time(theirs, c, 1)) for c in random_costs(n)]
            for a, b in pairs:
                keys = ("length", "costs", "proved")
                check(all(a.get(key) == b.get(key) for key in keys), f"{theirs} disagrees with us")
            mine, peer = (statistics.median(pair[k]["seconds"] for pair in pairs) for k in (0, 1))
            each = "; ".join(figure(b["seconds"] / a["seconds"]) for a, b in pairs)
            yield work, theirs, figure(mine), figure(peer), figure(peer / mine), each

    def thousand_table(self) -> Iterator[Row]:
        yield "Seed", "tspkit, s", "One SciPy assignment, s", "Times as long", "Peak MB"
        ratios = []
        for seed, costs in enumerate(random_costs(1000)):
            ours, scipy = self.time("tspkit_auto", costs), self.time("scipy_assignment", costs)
            check(ours["proved"] and ours["length"] >= scipy["bound"], "tspkit gave no proof")
            check(ours["length"] == tspkit.solve(costs, "cutting-planes").length, "cuts disagree")
            ratios.append(ours["seconds"] / scipy["seconds"])
            figures = ours["seconds"], scipy["seconds"], ratios[-1], ours["megabytes"]
            yield seed, *map(figure, figures)
        yield "Median", "", "", figure(statistics.median(ratios)), ""

    def maps(self, fewest: int, most: int) -> Iterator[tuple[str, Any, int]]:
        for name, row in sorted(self.published.items(), key=lambda item: int(item[1]["cities"])):
            if row["file"].endswith(".tsp") and fewest <= int(row["cities"]) <= most:
                yield name, *self.file(name)

    def maps_table(self) -> Iterator[Row]:
        """Ours is the worst of three orders of the cities, as the search is partly luck."""
        heads = "tspkit, 1 s; fast-tsp, 1 s; tspkit, 5 s; Its bound; LKH; LKH, s"
        yield "File", *heads.split("; ")
        for name, costs, optimum in self.maps(400, 1100):
            orders = [costs, *shuffled(costs, 2)]
            brief, ours = (
                max(
                    (self.time("tspkit_auto", x, 1, limit) for x in orders),
                    key=lambda x: x["length"],
                )
                for limit in (1, 5)
            )
            check(ours["bound"] <= optimum <= ours["length"], f"tspkit is wrong on {name}")
            fast, lkh = self.time("fast_tsp", costs, 1, 1), self.time("lkh", costs, 1)
            lengths = [
                brief["length"],
                fast["length"],
                ours["length"],
                ours["bound"],
                lkh["length"],
            ]
            yield name, *(f"{x / optimum - 1:.2%}" for x in lengths), figure(lkh["seconds"])

    def generated_table(self) -> Iterator[Row]:
        """No optimum is known, so each is held to the shortest tour that any run finds."""
        yield "1,000 cities", "tspkit, 1 s", "fast-tsp, 1 s", "tspkit, 5 s"
        for name, (count, spread) in CLUSTERS.items():
            excesses = []
            for seed in range(RUNS):
                rng = np.random.default_rng(seed)
                points = rng.uniform(0, 40_000, (count, 2))[np.arange(1000) % count]
                points += rng.normal(0, spread, points.shape)
                costs = np.rint(np.linalg.norm(points[:, None] - points, axis=2)).astype(np.int64)
                runs = [self.time("tspkit_auto", costs, 1, 1)]
                runs += [self.time("fast_tsp", costs, 1, 1), self.time("tspkit_auto", costs, 1, 5)]
                best = min(x["length"] for x in [*runs, self.time("fast_tsp", costs, 1, 5)])
                excesses.append([x["length"] / best - 1 for x in runs])
            yield name, *(f"{x:.2%}" for x in np.max(excesses, axis=0))

    def proofs_table(self) -> Iterator[Row]:
        yield "File", "tspkit, s"
        for name, costs, optimum in self.maps(198, 493):
            run = self.time("tspkit_auto", costs, RUNS, 30)
            check(run["bound"] <= optimum <= run["length"], f"tspkit is wrong on {name}")
            gap = f"gap {1 - run['bound'] / run['length']:.2%}"
            yield name, figure(run["seconds"]) if run["proved"] else gap

    def against_table(self, other: Path) -> Iterator[Row]:
        """One search is lucky or not, so each file is timed with its cities in several orders."""
        yield "File", "That commit, s", "Now, s", "Share"
        shares = []
        for name in f"{SMALL} {ASYMMETRIC} {MAPS}".split():
            costs, optimum = self.file(name)
            seconds: dict[Path, list[float]] = {other: [], ROOT: []}
            for order in shuffled(costs, RUNS):
                for root, times in seconds.items():
                    run = self.time("tspkit_auto", order, 1 if len(order) > 40 else 9, root=root)
                    check(run["length"] == optimum, f"{root} is wrong on {name}")
                    times.append(run["seconds"])
            then, now = (statistics.geometric_mean(times) for times in seconds.values())
            shares.append(now / then)
            yield name, figure(then), figure(now), f"{now / then:.0%}"
        yield "Geometric mean", "", "", f"{statistics.geometric_mean(shares):.0%}"


def shuffled(costs: Any, count: int) -> Iterator[Any]:
    orders = (np.random.default_rng(seed).permutation(len(costs)) for seed in range(count))
    return (costs[np.ix_(order, order)] for order in orders)


def random_costs(n: int) -> Iterator[Any]:
    return (np.random.default_rng(seed).integers(1, 1001, (n, n)) for seed in SEEDS)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def check(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"Wrong answer: {fault}.")


def print_table(rows: Iterator[Row]) -> None:
    headings = list(next(rows))
    top: list[Row] = [headings, ["---"] * len(headings)]
    for cells in chain(top, rows):
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    parts = ["tsplib", "random", "thousand", "maps", "generated", "proofs"]
    parser = argparse.ArgumentParser(description="Time tspkit against its peers.")
    parser.add_argument("tsplib", type=Path)
    parser.add_argument("--peers", type=Path, default=HERE.parent / ".venv-peers")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    add_against(parser)
    arguments = parser.parse_args()
    bench = Bench(arguments.tsplib, arguments.peers)
    if arguments.against:
        with tempfile.TemporaryDirectory() as scratch:
            print_table(bench.against_table(cloned(Path(scratch, "other"), arguments.against)))
    else:
        bench.install_peers()
        print(f"Python {platform.python_version()} on {platform.machine()}; {', '.join(PEERS)}")
        for part in arguments.only:
            print(f"\n## {part}\n")
            print_table(getattr(bench, f"{part}_table")())
