"""Files that invite a wrong guess. traps/expected.json has what their authors meant.

Where a file has `or_says`, it is ambiguous, and a warning or a refusal that matches will do.
"""

import json
import re
import warnings

import numpy as np
import pytest
from kinds import ROOT

import tspkit

FOLDER = ROOT / "tests" / "files" / "traps"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def is_as_meant(found, wanted):
    if "assignment" in wanted:
        best = tspkit.assign(found)
        pairs = sorted(map(list, best.named_pairs))
        return (
            best.cost == wanted["assignment"]
            and pairs == sorted(wanted.get("pairs", pairs))
            and list(found.rows) == wanted.get("rows", list(found.rows))
        )
    costs = np.nan_to_num(np.array(wanted["costs"], dtype=float), nan=np.inf)
    return (
        found.costs.shape == costs.shape
        and np.allclose(found.costs, costs, rtol=1e-9)
        and list(found.labels) == wanted.get("labels", list(found.labels))
    )


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_is_read_as_meant_or_its_trouble_is_named(name):
    wanted, path = EXPECTED[name], FOLDER / name
    read = tspkit.load_table if "assignment" in wanted else tspkit.load
    with warnings.catch_warnings(record=True, action="always") as doubts:
        try:
            found, said = read(path), " ".join(str(doubt.message) for doubt in doubts)
        except tspkit.InputError as error:
            found, said = None, str(error)
    said = said.replace(str(path), "")
    if not re.search(wanted.get("or_says", "$never"), said, re.IGNORECASE):
        assert found is not None, said
        assert is_as_meant(found, wanted)
