"""Figures, tested by what they are made of."""

import io
import itertools
import math

import numpy as np
import pytest
from matplotlib.patches import FancyArrowPatch
from PIL import Image
from scipy.ndimage import binary_erosion
from scipy.spatial.distance import pdist

import tspkit
from tspkit import InputError, Problem
from tspkit.audit import random_problem
from tspkit.core import Tableau
from tspkit.views import Explorer, TourBuilder, bar_chart, draw, histogram, line_chart, table
from tspkit.views.network import network
from tspkit.views.steps import on_costs

NASTY = ["<b>x</b>", "$\\frac{$", "=1+1", "a & 'b\""]


def arrows(picture):
    return [patch for patch in picture.figure.axes[0].patches if isinstance(patch, FancyArrowPatch)]


def words(picture):
    return {text.get_text(): text.get_position() for text in picture.figure.axes[0].texts}


def test_each_subtour_has_its_own_colour_and_dash_and_both_arcs_show():
    picture = draw(tspkit.assign(tspkit.load("addobt-7")))
    drawn = arrows(picture)
    assert len(drawn) == 6 and all(arrow.get_connectionstyle().rad for arrow in drawn)
    assert len({arrow.get_edgecolor() for arrow in drawn}) == 3
    assert len({arrow.get_linestyle() for arrow in drawn}) == 3


def test_arcs_show_their_costs_and_cities_stay_put_on_the_fixed_circle():
    problem = tspkit.load("zero-suffix-1")
    first, second = (words(draw(problem, x, circle=True)) for x in ([0, 2, 1, 3], [(0, 1)]))
    assert set(first) == {*"ABCD", "16", "32", "40"} and set(second) == {*"ABCD", "46"}
    assert all(first[city] == second[city] for city in "ABCD")


@pytest.mark.parametrize("n", [4, 7, 10, 16, 24])
def test_loops_stand_apart_and_no_arcs_cross(n):
    def side(a, b, c):
        return np.sign(round((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), 6))

    for seed in range(10):
        answer = tspkit.assign(random_problem("symmetric" if seed % 2 else "asymmetric", n, seed))
        graph = network(on_costs(answer.problem, answer.pairs), (270, 376))
        at = dict(enumerate(graph.places))
        assert set(graph.links) == set(answer.pairs)
        assert all(0 < x < 270 and 0 < y < 376 for x, y in at.values())
        assert pdist(list(at.values())).min() > 2 * graph.radius
        for ends in itertools.combinations(graph.links, 2):
            a, b, c, d = (at[city] for arc in ends for city in arc)
            assert side(a, b, c) * side(a, b, d) >= 0 or side(c, d, a) * side(c, d, b) >= 0


def test_every_mark_changes_the_tableau_and_its_description():
    cells = np.array([[0, 2.5], [math.inf, 0]])
    marks = {name: [(0, 0)] for name in ("assigned", "crossed", "pivots")}
    marks |= {f"{a}_{b}": [0] for a in ("covered", "ticked", "struck") for b in ("rows", "columns")}
    marks |= {
        "cell_scores": {(0, 0): 7},
        "row_scores": {"s": [1, 2]},
        "column_scores": {"s": [1, 2]},
    }
    pictures = [draw(Tableau(cells, **{name: mark})) for name, mark in marks.items()]
    for a, b in itertools.combinations([draw(Tableau(cells)), *pictures], 2):
        assert a.description != b.description
        assert a.png() != b.png()


def test_a_tree_shows_bounds_and_rules_and_says_what_it_leaves_out():
    problem = tspkit.load("ranking-10")
    tree = draw(tspkit.solve(problem, "branch-and-bound", trace=True).steps[-1], show="tree")
    assert "Y: 22 = B(0)" in tree.description and "Y(1): 55; not (10,2)" in tree.description
    assert "non-tours" in tree.description and "not drawn" not in tree.description
    tree = draw(tspkit.solve(problem, "ranking", trace=True).steps[-1], show="tree")
    assert "A(7), a tour" in tree.description and "more subsets not drawn" in tree.description


def test_charts_hold_their_data():
    axes = line_chart({"a": {1: 5, 2: 7}}, "x", "y", log="xy").figure.axes[0]
    assert axes.lines[0].get_xydata().tolist() == [[1, 5], [2, 7]]
    bars = bar_chart({"$": 3, "b": 4}, "x", highlight=["b"]).figure.axes[0].patches
    assert [(bar.get_width(), bool(bar.get_hatch())) for bar in bars] == [(3, False), (4, True)]
    bars = histogram([1, 1, 3, math.inf], "x", "y").figure.axes[0].patches
    assert [bar.get_height() for bar in bars] == [2, 0, 1]


def test_labels_stay_text():
    problem = Problem(tspkit.load("zero-suffix-1").costs, NASTY, name="<i>")
    things = [problem, tspkit.solve(problem), tspkit.assign(problem), tspkit.optimal_tours(problem)]
    explorer, builder = Explorer(problem, "ranking", step=-1), TourBuilder(problem)
    pages = [thing._repr_html_() for thing in [*things, table([NASTY], NASTY)]]
    assert all("mathjax_ignore" in page for page in pages)
    for page in [*pages, explorer.view["frame"]["words"], builder.view["frame"]["words"]]:
        assert "&lt;b&gt;x" in page and "<b>x" not in page and "<i>" not in page
    assert set(NASTY) <= set(words(draw(things[1])))


def test_drawing_nonsense_is_refused():
    problem = tspkit.load("ones-1")
    for arguments, options in [([[1]], {}), ([problem, [0, 9]], {}), ([problem], {"show": "tree"})]:
        with pytest.raises(InputError):
            draw(*arguments, **options)


def test_a_still_city_has_no_black_ring_round_it():
    """Its wider target for the pointer must stay unseen, with none of the board's own styles."""
    picture = tspkit.views.TourBuilder("ones-1").picture()
    dark = np.array(Image.open(io.BytesIO(picture.png())).convert("L")) < 60
    assert "reach" in picture.markup and not binary_erosion(dark, np.ones((8, 8))).any()


def test_latex_keeps_labels_as_text_and_shows_the_marks():
    names = [r"\input{x}", "50% & $5", "[a_b]^~", "#1\n}"]
    step = tspkit.assign(tspkit.Table(np.eye(4) + 1, names, names), trace=True).step("Done")
    text = tspkit.views.latex(step)
    assert r"\textbackslash{}input\{x\} & 50\% \& \$5" in text and r"\#1 \}" in text
    assert text.count(r"\fbox{0}") == 4 and r"{[}a\_b{]}\textasciicircum{}" in text
    assert [line.count(" & ") for line in text.splitlines() if line.endswith(r"\\")] == [4] * 5
