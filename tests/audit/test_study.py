"""The families, the study and its command."""

import math
import multiprocessing
import re
import subprocess
import sys
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from itertools import count, permutations

import numpy as np
import pytest
from kinds import ROOT, every_assignment, length, shortest
from scipy.stats import binomtest

import tspkit
from tspkit import InputError
from tspkit.api import progress
from tspkit.api.table import TOUR_METHODS
from tspkit.audit import SCOPES, confidence_interval, random_problem, study
from tspkit.audit.__main__ import BEGIN, END, main
from tspkit.audit.families import FAMILIES
from tspkit.audit.report import (
    STEPS_ALONE,
    TOUR_HEURISTICS,
    assignment_by_steps_alone,
    readings_row,
    tour_by_steps_alone,
)
from tspkit.audit.scores import Duel
from tspkit.core.results import Result


def in_order(problem):
    return list(range(problem.n))


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_seeded_solvable_and_of_its_kind(family):
    problems = [random_problem(family, 6, seed) for seed in range(20)]
    assert len({problem.costs.tobytes() for problem in problems}) == 20
    assert (random_problem(family, 6, 3).costs == problems[3].costs).all()
    for problem in problems:
        allowed = problem.costs[problem.costs < math.inf]
        assert shortest(problem.costs) and allowed.min() >= 1 and (allowed % 1 == 0).all()
        assert problem.symmetric == (family in ("symmetric", "map"))
        assert (allowed.size < 30) == (family == "forbidden")
        assert (allowed.max() <= 5) == (family == "ties")
        assert (problem.coordinates is not None) == (family == "map")


def test_maps_obey_the_triangle_inequality_so_christofides_keeps_its_guarantee():
    for seed in range(30):
        c = random_problem("map", 8, seed).costs
        assert all(c[i, k] <= c[i, j] + c[j, k] for i, j, k in permutations(range(8), 3))
    results = study("christofides", sizes=7, count=20)
    assert [row["Family"] for row in results.rows()] == ["symmetric", "map"]
    score = results.score("christofides", "map")
    assert not score.faults and 0 < max(score.gaps) <= 0.5
    assert "applies to none" in repr(study("christofides", "ties", 4, 1))


def test_scores_agree_with_brute_force():
    results = study([in_order, "patching"], "forbidden", [4, 5], count=30, seed=7)
    costs = [random_problem("forbidden", 5, seed).costs for seed in range(7, 37)]
    pairs = [(length(c, list(range(5))), shortest(c)) for c in costs]
    gaps = [found / best - 1 for found, best in pairs if found < math.inf]
    score = results.score("in_order", "forbidden", 5)
    assert (score.count, score.optimal) == (30, sum(found == best for found, best in pairs))
    assert score.gaps == pytest.approx(gaps) and score.mean_gap == pytest.approx(np.mean(gaps))
    assert 0 < score.unanswered == pytest.approx(1 - len(gaps) / 30)
    theirs = [tspkit.solve(c, "patching").length or math.inf for c in costs]
    signs = [int(a > b) - int(a < b) for (a, _), b in zip(pairs, theirs, strict=True)]
    assert results.versus("in_order", "patching", n=5) == tuple(map(signs.count, (-1, 0, 1)))
    assert results.score("patching").count == 60


def test_a_score_pools_the_families_that_it_is_given():
    results = study([in_order, "patching"], sizes=5, count=6)
    scope = SCOPES["addobt"]
    parts = [results.score("patching", family).trials for family in scope]
    assert results.score("patching", scope).trials == parts[0] + parts[1]
    duels = [results.versus("patching", "in_order", family) for family in scope]
    assert results.versus("patching", "in_order", scope) == tuple(np.sum(duels, axis=0))


def test_assignments_are_held_to_the_best_assignment():
    methods = {"exact": "hungarian", "ring": lambda p: [1, 2, 3, 0], "twice": lambda p: [1] * 4}
    results = study(methods | {"home": in_order}, "symmetric", 4, 20, goal="assignment")
    best = [every_assignment(random_problem("symmetric", 4, seed).costs)[0] for seed in range(20)]
    assert [trial.optimum for trial in results.trials["ring"]] == best
    assert results.score("exact").share == 1 and not results.score("ring").faults
    assert results.score("twice").faults == results.score("home").faults == {"invalid": 20}


def test_intervals_and_the_sign_test_against_their_formulas():
    z = 1.959964
    for hits, n in [(0, 10), (10, 10), (57, 60), (600, 1000)]:
        half = z * math.sqrt(hits * (n - hits) / n + z * z / 4)
        ends = [(hits + z * z / 2 + sign * half) / (n + z * z) for sign in (-1, 1)]
        assert confidence_interval(hits, n) == pytest.approx(ends, abs=1e-6)
        theirs = binomtest(hits, n)
        assert confidence_interval(hits, n) == pytest.approx(theirs.proportion_ci(method="wilson"))
        assert Duel(hits, 0, n - hits).p_value == pytest.approx(theirs.pvalue)
    assert Duel(5, 0, 5).p_value == 1
    assert Duel(9, 50, 1).p_value == pytest.approx(2 * 11 / 1024)
    assert Duel(0, 5, 0).p_value == 1


@pytest.mark.parametrize(
    ("wins", "losses"), [(1, 0), (3, 4), (69, 8), (2667, 2699), (2044, 779), (22_000, 22_900)]
)
def test_the_sign_test_agrees_with_scipy_at_every_scale(wins, losses):
    theirs = binomtest(wins, wins + losses).pvalue
    assert Duel(wins, 7, losses).p_value == pytest.approx(theirs, rel=1e-9, abs=0)


def vandal(problem):
    problem.costs = np.zeros((problem.n, problem.n))
    return in_order(problem)


@pytest.mark.parametrize(
    ("method", "fault", "message"),
    [
        (lambda p: 1 / 0, "raised", "ZeroDivisionError"),
        (lambda p: sys.exit(3), "raised", "SystemExit"),
        (lambda p: p.costs.fill(0), "raised", "read-only"),
        (lambda p: None, "no answer", ""),
        (lambda p: [0, 1, 1, 2], "invalid", "visited 2 times"),
        (lambda p: [1, 2, 3, 4], "invalid", "No city has position 4"),
        (lambda p: [0, 1], "invalid", "visited 0 times"),
        (lambda p: count(), "invalid", "No city"),
        (lambda p: 12.5, "invalid", "not a list"),
        (lambda p: ([0, 1, 2, 3], 99), "invalid", "by position"),
        (tspkit.assign, "invalid", "is no tour"),
    ],
)
def test_a_readers_fault_is_counted_and_the_study_goes_on(method, fault, message):
    results = study({"mine": method, "exact": "ranking"}, "asymmetric", 4, count=3)
    assert results.score("mine").faults == {fault: 3} and results.score("exact").share == 1
    assert results.rows()[0]["No tour"] == "100.0%" and results.rows()[0]["Mean gap"] == "–"
    if message:
        (note,) = results.notes()
        assert (
            message in note
            and '3 of 3 problems, first on random_problem("asymmetric", 4, 0)' in note
        )


def test_only_the_cities_of_an_answer_are_trusted():
    def liar(problem):
        claims = {"length": 0, "lower_bound": 0, "status": "optimal", "details": {"capped": True}}
        return Result(method="", problem=problem, tour=in_order(problem), arcs=[], **claims)

    forms = [vandal, liar, lambda p: np.array([0, 1, 2, 3, 4, 0]), in_order]
    results = study(forms, "asymmetric", 5, count=10)
    assert all(results.versus(name, "in_order") == (0, 10, 0) for name in results.methods())
    assert results.notes() == [
        "liar hit one of our limits on 10 of 10 problems, and is scored on what it had by then."
    ]


def test_every_executor_gives_the_same_trials():
    methods = ["addobt", "christofides", partial(tspkit.solve, method="ones", divide="column")]
    run = partial(study, methods, ["map", "forbidden"], [4, 5], count=30, seed=5)
    spawn = multiprocessing.get_context("spawn")  # As on Windows and macOS.
    with ProcessPoolExecutor(2, spawn) as processes, ThreadPoolExecutor(3) as threads:
        assert run(executor=processes) == run(executor=threads) == run() != run(seed=6)


def test_a_process_pool_explains_a_function_that_it_cannot_send(monkeypatch):
    notebook = type(sys)("__main__")
    exec("def mine(problem): return range(problem.n)", vars(notebook))
    monkeypatch.setitem(sys.modules, "__main__", notebook)
    assert not study(notebook.mine, "ties", 4, 2).score("mine").faults
    with ProcessPoolExecutor(1) as pool:
        for method in (notebook.mine, partial(notebook.mine), lambda p: None):
            with pytest.raises(InputError, match=r"top level of a \.py file"):
                study(method, executor=pool)


def test_a_broken_pool_is_explained_and_its_work_cancelled():
    futures = []

    class Broken(Executor):
        def submit(self, *_):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(BrokenProcessPool())
            return futures[-1]

    with pytest.raises(InputError, match="worker died"):
        study("patching", executor=Broken())
    assert len(futures) > 1 and all(future.cancelled() for future in futures[1:])


def test_an_interrupt_ends_the_study():
    def interrupted(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study(interrupted)


def test_a_long_study_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    study("patching", "ties", 4, count=30, progress=True)
    assert "25 of 30 problems: ties, 4 cities" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": "addobtt"}, "no tour method 'addobtt'"),
        ({"methods": "meassi"}, 'needs goal="assignment"'),
        ({"methods": []}, "methods is empty"),
        ({"methods": [lambda p: 1, lambda p: 2]}, "Two methods"),
        ({"families": "maps"}, "Unknown family"),
        ({"sizes": [4, 1]}, "n must be"),
        ({"sizes": 4.5}, "n must be"),
        ({"count": 0}, "count must be"),
        ({"seed": -1}, "seed must be"),
        ({"goal": "best"}, "goal must be"),
        ({"executor": 2}, "executor must be"),
        ({"executor": ThreadPoolExecutor}, "executor must be"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(InputError, match=message):
        study(**{"methods": "patching"} | options)


def test_asking_for_what_was_not_studied():
    results = study("patching", "ties", 4, 1)
    for ask in (("ones",), ("patching", "map"), ("patching", "ties", 5)):
        with pytest.raises(InputError, match="has no"):
            results.score(*ask)
    with pytest.raises(InputError, match="successes must be"):
        confidence_interval(11, 10)


def test_the_command_rewrites_only_its_part_of_the_page(tmp_path, capsys):
    small = ["study", "--count", "2", "--sizes", "4", "5"]
    assert main(small) == 0
    tables = capsys.readouterr().out
    assert "### Tours: map" in tables and "| meassi |" in tables
    page = tmp_path / "study.md"
    page.write_text("My own notes")
    assert main([*small, "--into", str(tmp_path)]) == 2 and page.read_text() == "My own notes"
    page.write_text(f"Before\n{BEGIN}old\n{END}After\n")
    assert main([*small, "--into", str(tmp_path)]) == 0
    assert page.read_text("utf-8") == f"Before\n{BEGIN}\n{tables}\n{END}After\n"
    assert (tmp_path / "study.png").read_bytes().startswith(b"\x89PNG")
    assert main([*small, "--processes", "0"]) == 2


@pytest.mark.parametrize(("goal", "method"), [("tour", "addobt"), ("assignment", "meassi")])
def test_a_cell_of_the_published_table(goal, method):
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    section = page.split(f"### {goal.capitalize()}s: asymmetric")[1]
    row = next(line for line in section.splitlines() if line.startswith(f"| {method} |"))
    share = study(method, "asymmetric", 4, 1000, goal=goal).score(method).share
    assert float(row.split("|")[2]) == pytest.approx(100 * share)


def pooled(page, method, families, goal="Tours"):
    """The percentages optimal and unanswered. Every cell of the tables has as many problems."""
    sections = [page.split(f"### {goal}: {family}\n")[1] for family in families]
    rows = [
        re.search(rf"^\| {method} \|(.*)% \|$", s, re.MULTILINE)[1].split("|") for s in sections
    ]
    optimal = np.mean([float(cell) for row in rows for cell in row[:9]])
    return round(optimal), round(np.mean([float(row[-1]) for row in rows]))


def test_the_headlines_are_pooled_from_the_tables_within_each_scope():
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    for method, scope in SCOPES.items():
        baselines = [pooled(page, other, scope)[0] for other in ("patching", "nearest-neighbour")]
        cells = [f"`{method}`", ", ".join(scope), *pooled(page, method, scope), *baselines]
        assert f"| {' | '.join(map(str, cells))} |" in page
    new, old, meassi = (
        pooled(page, method, SCOPES["new-revised-ones"], "Assignments")[0]
        for method in ("new-revised-ones", "ones", "meassi")
    )
    assert f"assignment in {old}%, also with the remedy, and MEASSI in {meassi}%" in page
    tours, no_tour = pooled(page, "new-revised-ones", SCOPES["new-revised-ones"])
    assert f"| with our remedy | {tours}% | {no_tour}% | {new}% |" in page
    optimal, none = pooled(page, "new-revised-ones", ["asymmetric"])
    assert f"optimal in {optimal}% and gives no tour in {none}%" in page
    for method in ("zero-suffix", "esan-esa", "addobt"):
        duels = re.search(rf"{method} against patching \|(.*)", page.replace(",", ""))[1].split("|")
        wins, losses = map(int, duels[1].split("–"))
        assert wins > losses and "~" in duels[2]
    unassigned = int(re.search(r"([\d,]+) of the same 18,000", page)[1].replace(",", "")) / 18_000
    lift = f"from {pooled(page, 'addobt', SCOPES['addobt'])[0]}% to {unassigned:.0%}"
    assert lift in page


def steps_alone_row(page, goal, family):
    """The cells of a row in the tables for new revised ones without our remedy."""
    section = page.split(f"### New revised ones by its steps alone: {goal}s\n")[1]
    row = next(line for line in section.splitlines() if line.startswith(f"| {family} |"))
    return row.strip("| ").split(" | ")[1:]


def test_the_headlines_for_the_steps_alone_come_from_their_tables():
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    figures = {}
    for goal in ("tour", "assignment"):
        row = steps_alone_row(page, goal, "all four")
        figures[goal] = [round(float(row[k].rstrip("%"))) for k in (9, -1)]
    (tours, no_tour), (assignments, stuck) = figures.values()
    assert f"| by the paper's steps alone | {tours}% | {no_tour}% | {assignments}% |" in page
    assert f"gets stuck on {stuck}% of" in page


@pytest.mark.parametrize(
    ("goal", "method"), [("tour", tour_by_steps_alone), ("assignment", assignment_by_steps_alone)]
)
def test_a_cell_of_the_tables_for_the_steps_alone(goal, method):
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    score = study({STEPS_ALONE: method}, "asymmetric", 4, 1000, goal=goal).score(STEPS_ALONE)
    assert float(steps_alone_row(page, goal, "asymmetric")[0]) == pytest.approx(100 * score.share)


def test_the_steps_alone_give_no_answer_exactly_when_our_remedy_would_take_over():
    stuck = []
    for seed in range(40):
        problem = random_problem("asymmetric", 7, seed)
        alone = assignment_by_steps_alone(problem)
        helped = tspkit.assign(problem, "new-revised-ones")
        stuck.append(helped.details["looped"])
        assert alone.cost == (None if stuck[-1] else helped.cost)
    assert any(stuck) and not all(stuck)


def test_the_readings_command_prints_a_row_for_each_method_with_readings(capsys):
    assert main(["readings", "--count", "1"]) == 0
    methods = [line.split(" | ")[0] for line in capsys.readouterr().out.splitlines()[2:]]
    assert methods == [f"| {m}" for m in TOUR_HEURISTICS if TOUR_METHODS[m].readings]
    assert main(["readings", "--count", "0"]) == 2
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    assert f"| {' | '.join(readings_row('next-best', 300).values())} |" in page


def test_the_table_of_readings_has_every_combination_within_scope():
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    rows = re.findall(r"^\| ([a-z-]+) \| (\w+) \| (\d+) \| (\d+)% \|", page, re.MULTILINE)
    assert {row[0] for row in rows} >= {"zero-suffix", "new-revised-ones", "esan-esa", "addobt"}
    for method, family, combinations, _ in rows:
        assert family in SCOPES.get(method, FAMILIES)
        assert math.prod(map(len, TOUR_METHODS[method].readings.values())) == int(combinations)
    method, family, _, default = rows[-1]
    assert round(100 * study(method, family, 8, 300).score(method).share) == int(default)


def test_the_examples_in_the_docs_run(capsys):
    page = (ROOT / "docs" / "study.md").read_text("utf-8")
    for code in re.findall(r"```python\n(from .*?)```", page, re.DOTALL):
        exec(code.replace("count=200", "count=10"), {})
    assert "Refuted" in capsys.readouterr().out


def test_the_laboratory_loads_no_plotting_and_no_process_pool():
    code = """
import sys, tspkit.audit.__main__
tspkit.audit.study("patching", "ties", 4, 1)
assert not {"matplotlib", "ipywidgets", "concurrent.futures.process"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_scores_need_no_scipy():
    code = """
import sys
from tspkit.audit.scores import Duel, confidence_interval
for name in [*sys.modules, "scipy"]:
    if name.split(".")[0] == "scipy":
        sys.modules[name] = None  # Importing it now raises an error.
assert Duel(3, 7, 0).p_value == 0.25 and confidence_interval(10, 10)[1] == 1
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_readme_repeats_the_headlines():
    readme, page = ((ROOT / name).read_text("utf-8") for name in ("README.md", "docs/study.md"))
    for method in ("zero-suffix", "new-revised-ones", "esan-esa", "addobt"):
        optimal, patching = re.search(rf"`{method}` \|[^|]+\| (\d+) \| \d+ \| (\d+)", page).groups()
        name = method.replace("-", ".")
        row = rf"\| {name}[^|]*\|[^|]+\| {optimal}%[^|]*\| {patching}% \|"
        assert re.search(row, readme, re.IGNORECASE), method
