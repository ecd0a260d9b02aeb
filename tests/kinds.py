"""Seeded problems of every awkward kind, and answers that owe nothing to tspkit."""

import itertools
import json
import math
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parent.parent
LESSONS = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))
EXAMPLES = json.loads((ROOT / "tests" / "examples.json").read_text())
KINDS = [
    "asymmetric",
    "symmetric",
    "tied",
    "zero",
    "negative",
    "fractional",
    "tenths",
    "forbidden",
    "symmetric-forbidden",
    "huge",
    "tiny",
]


def random_costs(kind, n, seed, columns=None):
    rng = np.random.default_rng([KINDS.index(kind), n, seed])
    shape = (n, columns or n)
    low, high = {"tied": (1, 4), "zero": (0, 2), "negative": (-30, 30)}.get(kind, (1, 100))
    costs = rng.integers(low, high, shape).astype(float)
    if kind in ("fractional", "tiny"):
        costs = rng.random(shape) * (1e-9 if kind == "tiny" else 10)
    if kind == "tenths":
        costs = rng.integers(1, 8, shape) / 10
    if kind == "huge":
        costs += rng.integers(1, 4, shape) * 10**12
    if "forbidden" in kind:
        costs[rng.random(shape) < 0.4] = math.inf
    if kind.startswith("symmetric") and columns is None:
        costs = np.triu(costs) + np.triu(costs, 1).T
    return costs


def length(costs, tour):
    if len(tour) == 1:
        return 0
    return math.fsum([costs[tour[k - 1]][city] for k, city in enumerate(tour)])


def every_tour(costs):
    """The length of each allowed tour."""
    rows = np.asarray(costs).tolist()
    tours = ((0, *rest) for rest in itertools.permutations(range(1, len(rows))))
    return {tour: total for tour in tours if (total := length(rows, tour)) < math.inf}


def shortest(costs):
    """The optimum, or None if there is no tour."""
    return min(every_tour(costs).values(), default=None)


def every_assignment(costs):
    """The sorted costs of all allowed assignments of a matrix of any shape."""
    rows = (costs if len(costs) <= costs.shape[1] else costs.T).tolist()
    choices = itertools.permutations(range(len(rows[0])), len(rows))
    totals = (math.fsum(row[j] for row, j in zip(rows, js, strict=True)) for js in choices)
    return sorted(total for total in totals if total < math.inf)


def close(a, b):
    """Equal, but for rounding where costs are fractional."""
    if float(a).is_integer() and float(b).is_integer():
        return a == b
    return math.isclose(a, b, rel_tol=1e-12)


def saved_cells(lesson):
    return json.loads((ROOT / "notebooks" / f"{lesson}.ipynb").read_bytes())["cells"]


def saved_code_cells(lesson):
    return [cell for cell in saved_cells(lesson) if cell["cell_type"] == "code"]


def cells_by_lesson():
    """The kind and the source of each cell."""
    return {
        lesson: [(cell["cell_type"], "".join(cell["source"])) for cell in saved_cells(lesson)]
        for lesson in LESSONS
    }


def git(folder, *arguments):
    author = ["-c", "user.name=tspkit", "-c", "user.email=tests@example.org"]
    command = ["git", *author, "-c", "commit.gpgsign=false", *arguments]
    return subprocess.check_output(command, cwd=folder, encoding="utf-8")


EVERYTHING = bool(os.environ.get("TSPKIT_TEST_ALL"))
thorough = pytest.mark.skipif(not EVERYTHING, reason="Set TSPKIT_TEST_ALL=1, as .ci/run does.")


def cannot_test(cause):
    """For lack of a program. The README's command skips such a test, and .ci/run may not."""
    (pytest.fail if EVERYTHING else pytest.skip)(f"This was not tested. {cause}")
