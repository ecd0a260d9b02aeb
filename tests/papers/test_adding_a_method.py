"""The manual's recipe for adding a method is followed, in a copy of the package."""

import os
import re
import shutil
import subprocess
import sys

from kinds import ROOT

USE = """
import tspkit
from tspkit.board.challenge import Challenge
from tspkit.board.explorer import Explorer
from tspkit.cli.main import main

print(tspkit.solve([[None, 1, 5], [4, None, 2], [3, 6, None]], "greedy-rows").length)
print(len(Explorer("ones-1", "greedy-rows").steps) > 2, Challenge("greedy-rows").beaten)
print(main(["worksheet", "sheets", "--method", "greedy-rows"]))
"""


def test_one_file_and_one_entry_are_enough(tmp_path):
    for folder in ("tspkit", "tspkit_lab", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    recipe = (ROOT / "docs" / "layers.md").read_text("utf-8").partition("## Adding a method")[2]
    method, entry = re.findall(r"```python\n(.*?)```", recipe, re.DOTALL)
    (tmp_path / "tspkit/papers/greedy_rows.py").write_text(method, "utf-8")
    table = tmp_path / "tspkit/api/table.py"
    source = table.read_text("utf-8").replace("}\n\nASSIGNMENT", f"{entry}}}\n\nASSIGNMENT")
    table.write_text(f"from tspkit.papers.greedy_rows import greedy_rows\n{source}", "utf-8")

    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    said = subprocess.check_output([sys.executable, "-c", USE], cwd=tmp_path, env=environment)
    lines = said.decode().splitlines()
    assert (lines[0], lines[1], lines[-1]) == ("6.0", "True []", "0")
