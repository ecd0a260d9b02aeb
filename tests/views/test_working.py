"""A run written out as a model answer, for the web and in LaTeX."""

import html
import math
import re
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
from kinds import cannot_test, every_assignment, every_tour, random_costs

import tspkit
from tspkit.homework.brief import PENCIL_METHODS, worked
from tspkit.views import latex
from tspkit.views.working.page import working_page
from tspkit.views.working.solution import solution_of

SUM = re.compile(r"(?<![\d./])(-?[\d.]+(?: [+−] [\d.]+)+) = (-?[\d.]*\d)")
AWKWARD = [r"\input{x} & 5%", "a_b^c ~#$", "Łódź <é> Þór", "東京 😀 Ωμέγα", '[1]*"q"`|', "x\ny\x00"]


def answers(method, kinds=("asymmetric", "symmetric", "tied", "tenths", "forbidden", "negative")):
    for kind in kinds:
        for seed in range(4):
            problem = tspkit.Problem(random_costs(kind, 5, seed))
            if every_tour(problem.costs):
                yield worked(problem, method, maximize=False)


def all_words(solution):
    sentences = [text for passage in solution.passages for _, text in passage.sentences]
    return " ".join([*sentences, *solution.conclusion])


@pytest.mark.parametrize("method", PENCIL_METHODS)
def test_it_starts_with_the_problem_shows_each_table_once_and_every_sum_is_right(method):
    for answer in answers(method):
        solution = solution_of(answer)
        tableaux = [passage.tableau for passage in solution.passages if passage.tableau]
        assert np.array_equal(tableaux[0].cells, answer.problem.costs) and not tableaux[0].assigned
        shown = [
            (str(each.cells.tolist()), *map(list, [each.kept_rows, each.assigned]))
            for each in tableaux
        ]
        assert len(set(map(str, shown))) == len(shown)
        for terms, total in SUM.findall(all_words(solution)):
            assert sum(
                map(Fraction, terms.replace("− ", "-").replace("+ ", "").split())
            ) == Fraction(total)
        if len(getattr(answer, "arcs", None) or getattr(answer, "pairs", ())) == 5:
            assert SUM.search(solution.conclusion[0])


@pytest.mark.parametrize("method", ["ranking", "branch-and-bound"])
def test_each_subsets_table_follows_from_its_parents_by_its_margins(method):
    checked = 0
    for answer in answers(method):
        for step in answer.steps:
            for child in step.data.get("solutions", {}).values():
                rows, columns = (
                    np.array(scores["less"], float)
                    for scores in (child.tableau.row_scores, child.tableau.column_scores)
                )
                after = step.tableau.cells - rows[:, None] - columns
                live = np.isfinite(after) & np.isfinite(child.tableau.cells)
                assert np.allclose(after[live], child.tableau.cells[live])
                assert math.isclose(
                    child.bound, sum(answer.problem.costs[arc] for arc in child.arcs), abs_tol=1e-9
                )
                checked += 1
        solution = solution_of(answer)
        if not solution.left_out and "many subsets" not in all_words(solution):
            solved = [node for _, node in solution.tree if node.parent and node.bound is not None]
            assert all_words(solution).count("This subset of") == len(solved)
    assert checked > 20


@pytest.mark.parametrize("method", ["ranking", "branch-and-bound"])
def test_a_subsets_adjustments_are_each_by_the_least_uncovered_entry(method):
    """They are replayed here from the words, as a student would follow them."""
    told = re.compile(r"Subtract ([\d.]+) from rows? (.*?)(?:, and add it to columns? (.*?))?\. ")
    checked = 0
    for answer in answers(method):
        sentences = dict(x for passage in solution_of(answer).passages for x in passage.sentences)
        for step in answer.steps:
            for name, child in step.data.get("solutions", {}).items():
                if "Start from" not in sentences.get(name, ""):
                    continue
                live = np.isfinite(child.tableau.cells)
                live[list(child.tableau.struck_rows)] = False
                cells = np.where(live, step.tableau.cells, np.inf)
                for amount, *lines in told.findall(sentences[name]):
                    rows, columns = ([int(k) - 1 for k in re.findall(r"\d", x)] for x in lines)
                    uncovered = np.delete(cells[rows], columns, axis=1)
                    assert uncovered.min() == pytest.approx(float(amount))
                    cells[rows] -= float(amount)
                    cells[:, columns] += float(amount)
                    checked += 1
                assert np.allclose(cells[live], child.tableau.cells[live])
    assert checked > 20


FIVE = tspkit.Problem(
    [[0, 19, 18, 11, 19], [20, 0, 2, 10, 13], [6, 8, 0, 17, 12], [4, 14, 18, 0, 11], [7, 19, 2, 10, 0]]
)  # fmt: skip


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("branch-and-bound", "2 → 5 → 3 → 2 cost 11 + 4 + 13 + 2 + 8 = 38"),
        ("ranking", "those cells are (1,4), (2,5), (3,2) and (4,1)"),
        ("patching", "They replace (1,4) and (2,5), and 19 + 10 − 11 − 13 = 5"),
        ("zero-suffix", "(4,1) has (8 + 5) ÷ 2 = 6.5"),
        ("meassi", "sum of two differences"),
        ("ones", "2 → 5 → 3 → 2, at 11 + 4 + 13 + 2 + 8 = 38"),
    ],
)
def test_it_shows_how_a_number_was_reached(method, words):
    assert words in all_words(solution_of(worked(FIVE, method, maximize=False)))


def tables_of(answer):
    return [passage.tableau for passage in solution_of(answer).passages if passage.tableau]


def test_no_choice_goes_unmarked():
    assert (0, 3) in tables_of(worked(FIVE, "meassi", maximize=False))[2].pivots
    assert tables_of(worked(FIVE, "zero-suffix", maximize=False))[5].assigned
    assert len(tables_of(worked(FIVE, "little", maximize=False))[-1].assigned) == 2
    reduced_already = tspkit.Table([[0, 2, 3], [4, 0, 1], [5, 6, 0]])
    [table] = tables_of(tspkit.assign(reduced_already, trace=True))
    assert sorted(table.assigned) == [(0, 0), (1, 1), (2, 2)]


def test_a_table_of_profits_names_its_largest_entry_and_the_job_that_is_left():
    answer = tspkit.assign(tspkit.Table([[3, 17, 1], [9, 4, 2]]), maximize=True, trace=True)
    said = all_words(solution_of(answer))
    assert "The largest is 17." in said and "That leaves out column 3." in said


def test_it_counts_the_other_optima():
    for seed in range(20):
        problem = tspkit.Problem(random_costs("tied", 5, seed))
        lengths, costs = list(every_tour(problem.costs).values()), every_assignment(problem.costs)
        for method, others in (
            ("little", lengths.count(min(lengths))),
            ("hungarian", costs.count(costs[0])),
        ):
            said = " ".join(solution_of(worked(problem, method, maximize=False)).conclusion)
            assert f" {others - 1 or 'no'} other " in said
        assert re.search("It is (not )?a tour", said)


def test_a_heuristic_is_not_said_to_prove_anything():
    said = " ".join(solution_of(tspkit.solve("counter-addobt", "addobt", trace=True)).conclusion)
    assert "An exact method finds the optimum" in said and "proves" not in said


def test_the_tree_is_whole():
    result = tspkit.solve("ranking-10", "ranking", trace=True)
    page = working_page(result)
    assert len(result.steps[-1].tree) > 30 and page.count('class="subset ') == len(
        result.steps[-1].tree
    )
    assert page.count("<li>") == page.count("</li>") and page.count("<ul>") == page.count("</ul>")


def test_a_table_of_jobs_takes_few_figures_and_keeps_its_names_and_digits():
    costs = np.random.default_rng(3).integers(3000, 4500, (4, 5)) / 100 + 90
    names = [f"Machine {k}" for k in range(1, 6)]
    answer = tspkit.assign(tspkit.Table(costs, ["A", "B", "C", "D"], names), trace=True)
    page, text = working_page(answer), latex(answer)
    assert page.count("<svg") <= 8 and all(f">{name}</text>" in page for name in names)
    assert all(f"{cost:.2f}".rstrip("0").rstrip(".") in text for cost in costs.ravel())
    assert len(re.findall(r"Box \(", page)) == 1 + sum(
        step.kind == "adjust" for step in answer.steps
    )


@pytest.mark.parametrize(
    ("method", "cities"), [("little", 15), ("ranking", 12), ("hungarian", 30), ("ones", 30)]
)
def test_a_long_run_is_summarised_in_a_small_page(method, cities):
    problem = tspkit.Problem(tspkit.load("europe-100").costs[:cities, :cities].round())
    page = working_page(worked(problem, method, maximize=False))
    assert len(page.encode()) < 3_000_000 and "too long for a pencil" in page and ">Answer<" in page


def test_labels_stay_text():
    labels = ["<script>", "a&b", '"><i>', "</style>", "x"]
    page = working_page(
        tspkit.solve(tspkit.Problem(random_costs("tied", 5, 0), labels), "little", trace=True)
    )
    assert "<script" not in page and "<i>" not in page and html.escape("</style>") in page


def test_latex_needs_the_steps():
    with pytest.raises(tspkit.InputError, match="trace=True"):
        latex(tspkit.solve("ones-1"))


def test_the_latex_compiles_with_awkward_labels_and_stays_on_the_page(tmp_path):
    if not shutil.which("pdflatex"):
        cannot_test("pdflatex was not found.")
    awkward = tspkit.Problem(random_costs("asymmetric", 6, 1) + 0.45, AWKWARD)
    every_letter = "".join(map(chr, range(32, 0x250)))
    bodies = [
        latex(worked(tspkit.load("little-6"), method, maximize=False)) for method in PENCIL_METHODS
    ]
    names = [f"Machine {k}" for k in range(1, 6)]
    machines = tspkit.Table(
        np.arange(10).reshape(2, 5) + 120.45, ["Assembly line north", "B"], names
    )
    bodies.append(latex(tspkit.assign(machines, trace=True)))
    bodies.append(latex(tspkit.solve("ranking-10", "branch-and-bound", trace=True)))

    def compiled(bodies):
        body = "\n\\clearpage\n".join(bodies)
        (tmp_path / "a.tex").write_text(
            f"\\documentclass{{article}}\\begin{{document}}\n{body}\n\\end{{document}}", "utf-8"
        )
        command = [
            "pdflatex",
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "a.tex",
        ]
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, errors="replace", timeout=100
        )
        assert done.returncode == 0, done.stdout[-1500:]
        return done.stdout

    assert "Overfull" not in compiled(bodies)
    bodies = [
        latex(worked(awkward, method, maximize=False))
        for method in ("little", "hungarian", "ranking")
    ]
    compiled([*bodies, latex(tspkit.Table([[1]], [every_letter]))])


def test_meassi_says_what_reducing_again_takes():
    """(1,1) is assigned first. What is left, [[5, 6], [0, 0]], then loses 5 from its first row."""
    answer = tspkit.assign([[0, 50, 50], [0, 5, 6], [9, 0, 0]], "meassi", trace=True)
    assert "(Reducing took 5 from row 2.)" in working_page(answer)
