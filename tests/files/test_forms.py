"""One matrix, written in every mix of the ways that people write it."""

import itertools
import math
import random

import numpy as np
import pytest

import tspkit

NAMES = ["Leeds", "New York", "Ayr", "Bath", "St Ives", "Hull", "Wick"]
LABELS = {
    "words": lambda n: NAMES[:n],
    "letters": lambda n: list("ABMXCDE")[:n],
    "counted": lambda n: [str(k + 1) for k in range(n)],
    "from zero": lambda n: [str(k) for k in range(n)],
    "ids": lambda n: ["101", "205", "17", "330", "48", "512", "66"][:n],
}
FORMS = {
    "labels": list(LABELS),
    "sides": ["both", "top", "left", "none"],
    "shape": ["full", "symmetric", "lower", "upper", "strict lower", "strict upper"],
    "delimiter": [",", ";", "\t", " ", " | "],
    "diagonal": ["0", "-", "", "∞", "9999"],
    "corner": ["", "km", "From/To"],
    "title": ["", "Road distances", "Table 3", "Distances, by road (2024)"],
    "padded": [True, False],
    "shuffled": [False, False, True],
    "n": [2, 3, 4, 5, 7],
}


def written(seed, **fixed):
    """The text of a table, its costs and labels, and the form that it takes."""
    rng = random.Random(seed)
    form = {name: rng.choice(choices) for name, choices in FORMS.items()} | fixed
    n, shape, delimiter = form["n"], form["shape"], form["delimiter"]
    costs = np.array([[rng.randint(11, 99) for _ in range(n)] for _ in range(n)], dtype=float)
    if shape != "full":
        costs = np.triu(costs) + np.triu(costs, 1).T
    np.fill_diagonal(costs, math.inf)
    labels = LABELS[form["labels"]](n)
    order = list(range(n))
    if form["shuffled"] and form["sides"] == "both" and shape in ("full", "symmetric"):
        rng.shuffle(order)

    def cell(i, j):
        if i == j:
            return "" if "strict" in shape else form["diagonal"]
        return "" if ("lower" if j > i else "upper") in shape else f"{costs[i, j]:g}"

    left, top = form["sides"] in ("both", "left"), form["sides"] in ("both", "top")
    rows = [[labels[i]] * left + [cell(i, j) for j in order] for i in range(n)]
    rows = [[form["corner"]] * left + [labels[j] for j in order]] * top + rows
    lines = [delimiter.join(row) for row in rows]
    if not form["padded"] and shape not in ("full", "symmetric"):
        lines = [line.rstrip(delimiter) for line in lines]
    if title := form["title"]:
        lines = [title + delimiter * (n - 1) * form["padded"], "", *lines]
    return "\n".join(lines), costs, labels if left or top else LABELS["counted"](n), form


def is_right(problem, costs, labels):
    return list(problem.labels) == labels and problem.costs.tolist() == costs.tolist()


def excused(problem, costs, form):
    """The two things that no reader could tell, and that the docs warn of."""
    if form["sides"] == "both":
        return False
    if form["n"] == 2 and "," in form["title"]:
        return True
    if form["labels"] == "ids" and form["sides"] != "none":  # They look just like costs.
        return True
    # A title of as many words as there are cities looks like a header, and the other way round.
    unclear = form["delimiter"] == " " or ("," in form["title"] and form["n"] < 4)
    return unclear and problem.costs.tolist() == costs.tolist()


@pytest.mark.parametrize("block", range(4))
@pytest.mark.filterwarnings("ignore:The diagonal")
def test_a_table_is_read_rightly_or_refused(block):
    for seed in range(400 * block, 400 * block + 400):
        text, costs, labels, form = written(seed)
        try:
            problem = tspkit.parse(text)
        except tspkit.InputError:
            continue
        assert is_right(problem, costs, labels) or excused(problem, costs, form), text


@pytest.mark.parametrize("shape", FORMS["shape"])
@pytest.mark.parametrize("delimiter", FORMS["delimiter"])
def test_a_table_with_named_cities_is_never_refused(shape, delimiter):
    for seed, labels in itertools.product(range(12), ["words", "letters"]):
        fixed = {"shape": shape, "delimiter": delimiter, "labels": labels, "n": 4 + seed % 4}
        if delimiter == " ":  # Spaces cannot show which cell of a shuffled row is empty.
            fixed["shuffled"] = False
        text, costs, labels, _ = written(seed, sides="both", **fixed)
        assert is_right(tspkit.parse(text), costs, labels), text


def test_the_options_settle_a_full_matrix():
    for seed in range(400):
        delimiter, shape = ",;\t"[seed % 3], ["full", "symmetric"][seed % 2]
        text, costs, labels, form = written(seed, delimiter=delimiter, shape=shape, title="")
        header, left = form["sides"] in ("both", "top"), form["sides"] in ("both", "left")
        problem = tspkit.parse(text, layout="matrix", header=header, row_labels=left)
        assert is_right(problem, costs, labels), text
