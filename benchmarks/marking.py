"""Time `tspkit mark` on a class of 500, and check the marks that it gives.

python benchmarks/marking.py [--students 500] [--methods hungarian little zero-suffix]

Each sheet has three problems of five cities. Half of the class is right, and types untidily. The other
half gives the route 1-2-3-4-5-1 for every problem, which makes the marker follow a heuristic's ties.
Of the heuristics, zero-suffix has most of those.
It fails if a right student loses a mark, or if marking takes a minute.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MOST_SECONDS = 60
COMMAND = "import sys; from tspkit.cli.main import main; sys.exit(main(sys.argv[1:]))"


def seconds_for(*arguments: object) -> float:
    """Of a whole command, with Python's start. Its progress goes to standard error."""
    start = time.perf_counter()
    command = [sys.executable, "-c", COMMAND, *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path: Path, rows: list[dict[str, str]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def is_right(row: dict[str, str]) -> bool:
    return int(row["Sheet"]) % 2 == 1


def response_to(key: dict[str, str]) -> dict[str, str]:
    response = {"Student ID": key["Student ID"]}
    for heading, answer in key.items():
        if heading[0].isdigit():
            is_a_route = "→" in answer
            untidy = answer.replace(" → ", "->").upper()
            response[heading] = "1-2-3-4-5-1" if is_a_route and not is_right(key) else untidy
    return response


def passes(method: str, students: int, folder: Path) -> bool:
    roster, responses, out = folder / "class.csv", folder / "responses.csv", folder / method
    write_rows(roster, [{"Name": f"Student {k}", "ID": str(k)} for k in range(1, students + 1)])
    setting = seconds_for("worksheet", out, "--method", method, "--roster", roster)
    write_rows(responses, list(map(response_to, read_rows(out / "lecturer-only/answers.csv"))))
    marking = seconds_for("mark", out, responses)

    marks = read_rows(out / "lecturer-only/marked/marks.csv")
    short = sum(is_right(row) and row["Total"] != row["Out of"] for row in marks)
    unsettled = sum(not row["Total"] for row in marks)
    print(
        f"{method}: {len(marks)} students set in {setting:.1f} s and marked in {marking:.1f} s; "
        f"{short} right ones lost marks, and {unsettled} were left to the lecturer",
        flush=True,
    )
    return marking < MOST_SECONDS and not short


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=500)
    parser.add_argument("--methods", nargs="+", default=["hungarian", "little", "zero-suffix"])
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        results = [passes(each, arguments.students, Path(folder)) for each in arguments.methods]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
