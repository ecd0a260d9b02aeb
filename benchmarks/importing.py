"""How long importing takes, beside NumPy in the same run: `python benchmarks/importing.py`."""

import os
import statistics
import subprocess
import sys
import tempfile

RUNS = 21
IMPORTS = ("import numpy", "import tspkit", "from tspkit.course import check")


def milliseconds(statement: str, compiled: str) -> float:
    """In a fresh process, which keeps its compiled modules in that folder."""
    code = f"from time import perf_counter as now; t = now(); {statement}; print(now() - t)"
    settings = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": compiled}
    seconds = subprocess.check_output([sys.executable, "-c", code], env=os.environ | settings)
    return 1000 * float(seconds)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        rounds = [[milliseconds(each, folder) for each in IMPORTS] for _ in range(RUNS)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    print("| Statement | ms | Times as long as NumPy |\n| --- | --- | --- |")
    for statement, median in zip(IMPORTS, medians, strict=True):
        print(f"| `{statement}` | {median:.0f} | {median / medians[0]:.2f} |")
