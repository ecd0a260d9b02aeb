"""Setting homework: the problems, the roster, and which files go where."""

import csv
import hashlib
import json
import re

import numpy as np
import openpyxl
import pytest
from kinds import ROOT, every_assignment, every_tour, shortest

import tspkit
from tspkit.cli.main import main
from tspkit.homework import problems
from tspkit.homework.brief import PENCIL_METHODS, Brief
from tspkit.homework.homework_set import read_set, set_file
from tspkit.homework.students import Student, read_roster

# What each command gave in the release that brought `tspkit worksheet`.
RELEASED = json.loads((ROOT / "tests" / "homework" / "released-problems.json").read_text())


def sets(students=2, **brief):
    brief = problems.with_rounds_chosen(Brief(**{"problems": 2, **brief}))
    return [problem for sheet in problems.problem_sets(brief, students) for problem in sheet]


def costs(sources):
    return [source.costs.tobytes() for source in sources]


@pytest.mark.parametrize("command", RELEASED)
def test_a_released_command_gives_the_same_problems_in_the_same_files(command, tmp_path):
    assert main(["worksheet", str(tmp_path), *command.split()]) == 0
    cells = re.findall(r"<td>([\d∞]+)</td>", (tmp_path / "sheets.html").read_text("utf-8"))
    assert hashlib.sha256(" ".join(cells).encode()).hexdigest()[:12] == RELEASED[command]
    assert (tmp_path / "sheet-01.html").exists() and (tmp_path / "key-01.html").exists()


@pytest.mark.parametrize("more", [{}, {"equal_work": True}, {"forbidden": 2}])
def test_sheets_are_seeded_different_and_stable_as_the_class_grows(more):
    large = costs(sets(6, method="ranking", **more))
    assert len(set(large)) == 12 and large[:4] == costs(sets(method="ranking", **more))
    assert not set(large) & set(costs(sets(method="ranking", seed=1, **more)))


def test_the_features_are_really_there():
    for problem in sets(features=["adjustment", "subtours", "one-optimum"]):
        matrix, ranked = problem.costs, every_assignment(problem.costs)
        rows = matrix.min(axis=1, keepdims=True)
        assert rows.sum() + (matrix - rows).min(axis=0).sum() < ranked[0] < ranked[1]
        assert ranked[0] < shortest(matrix)
    for problem in sets(method="zero-suffix", features=["defeats", "one-optimum"]):
        first, second, *_ = sorted(every_tour(problem.costs).values())
        assert first < second and tspkit.solve(problem, "zero-suffix").length != first


def test_backtracking_splits_a_subset_that_excludes_an_arc():
    for problem in sets(5, method="little", features=["backtracking"]):
        tree = tspkit.solve(problem, "little", trace=True).steps[-1].tree
        assert any(node.parent and not node.forced and node.state == "branched" for node in tree)


@pytest.mark.parametrize("rounds", [None, 3])
def test_equal_work_gives_every_problem_the_same_number_of_adjustments(rounds):
    counts = {
        sum(step.name == "Adjust" for step in tspkit.assign(problem, trace=True).steps)
        for problem in sets(8, equal_work=True, rounds=rounds)
    }
    assert counts == {rounds or 1}


def test_exam_problems_maximise_are_unbalanced_and_forbid_pairs():
    for table in sets(4, size=4, jobs=6, maximize=True, forbidden=3, features=["one-optimum"]):
        assert table.costs.shape == (4, 6) and np.isinf(table.costs).sum() == 3
        profits = every_assignment(table.costs)
        assert profits[-1] > profits[-2]
    for problem in sets(4, method="little", symmetric=True, forbidden=4):
        assert problem.symmetric and np.isinf(problem.costs).sum() == 5 + 8
        assert shortest(problem.costs) is not None


@pytest.mark.parametrize("method", PENCIL_METHODS)
def test_only_the_lecturers_folder_has_any_answer(method, tmp_path):
    (roster := tmp_path / "class.csv").write_text("Name\nLee, Ann\n<b>Bo</b>\n")
    out = tmp_path / "out"
    assert (
        main(["worksheet", str(out), "--method", method, "--size=4", "--roster", str(roster)]) == 0
    )
    assert sorted(path.name for path in out.glob("[!.]*")) == ["hand-out", "lecturer-only"]
    handed_out = sorted((out / "hand-out").iterdir())
    assert [path.name for path in handed_out] == ["sheet-01.html", "sheet-02.html", "sheets.html"]
    sheet, key = (
        path.read_text("utf-8") for path in (handed_out[1], out / "lecturer-only/key-02.html")
    )
    assert "&lt;b&gt;Bo" in sheet and "→" not in sheet and "<svg" not in sheet
    assert key.count("<svg") >= 3 and "Do not hand it out" in key and "<b>Bo<" not in key


def test_the_table_of_answers_agrees_with_brute_force(tmp_path):
    assert main(["worksheet", str(tmp_path), "--method=branch-and-bound", "--students=5"]) == 0
    with open(tmp_path / "lecturer-only/answers.csv", encoding="utf-8-sig", newline="") as file:
        _, *rows = csv.reader(file)
    for sheet, row in zip(read_set(set_file(tmp_path)).sheets, rows, strict=True):
        for k, problem in enumerate(sheet.problems):
            bound, route, length = row[3 + 3 * k : 6 + 3 * k]
            tour = tuple(int(city) - 1 for city in route.split(" → ")[:-1])
            assert float(bound) == every_assignment(problem.costs)[0]
            assert float(length) == every_tour(problem.costs)[tour] == shortest(problem.costs)


def test_whoever_marks_on_paper_is_given_every_other_optimal_tour(tmp_path):
    options = ["--method=little", "--students=12", "--symmetric"]
    assert main(["worksheet", str(tmp_path), *options]) == 0
    with open(tmp_path / "lecturer-only/answers.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    tied = 0
    for sheet, row in zip(read_set(set_file(tmp_path)).sheets, rows, strict=True):
        for k, problem in enumerate(sheet.problems, start=1):
            others = row[f"Also right for problem {k}"]
            routes = re.findall(r"\d(?: → \d)+", f"{row[f'{k}b Your tour']} {others}")
            tours = [tuple(int(city) - 1 for city in route.split(" → ")) for route in routes]
            listed = [each[:-1] for tour in tours for each in (tour, tour[::-1])]
            lengths = every_tour(problem.costs)
            optima = [tour for tour in lengths if lengths[tour] == min(lengths.values())]
            assert sorted(listed) == sorted(optima)
            assert others in (tmp_path / f"key-{sheet.number:02}.html").read_text("utf-8")
            tied += bool(others)
    assert tied


def test_a_key_is_never_cut_short(tmp_path):
    options = ["--method=ranking", "--size=8", "--symmetric", "--problems=4"]
    assert main(["worksheet", str(tmp_path), *options]) == 0
    key = (tmp_path / "key-01.html").read_text("utf-8")
    assert "There are many subsets" in key and "too long for a pencil" not in key
    assert key.count("Nothing cheaper was a tour") == 4


def test_a_smaller_class_loses_the_old_sheets_and_nothing_else(tmp_path):
    from_a_release = '<main class="worksheet"><h1>Worksheet: hungarian, set 0, variant 9</h1>'
    (tmp_path / "sheet-09.html").write_text(from_a_release)
    (tmp_path / "sheet-08.html").write_text("The lecturer's own.")
    for students in "32":
        assert main(["worksheet", str(tmp_path), "--students", students, "--overwrite"]) == 0
    assert {path.name for path in tmp_path.rglob("*-0[3-9].html")} == {"sheet-08.html"}


ANN, BO = Student("Ann Ōta", "007", "a@example.org"), Student("Bo Li", "12", "b@example.org")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("First name,Surname,ID number,Email address\nAnn,Ōta,007,{0}\nBo,Li,12,{1}\n", "utf-8"),
        (
            "Class 3B;;\r\n\r\nStudent ID;Name;E-mail\r\n007;Ann  Ōta;{0}\r\n12;Bo Li ;{1}",
            "utf-8-sig",
        ),
        (
            "Student\tID\tSIS User ID\tEmail\n  Points Possible\n"
            "Ann Ōta\t1\t007\t{0}\nBo Li\t2\t12\t{1}",
            "utf-16",
        ),
    ],
)
def test_a_roster_is_read_as_spreadsheets_export_it(text, encoding, tmp_path):
    (path := tmp_path / "class").write_bytes(text.format(ANN.email, BO.email).encode(encoding))
    assert read_roster(path) == [ANN, BO]


def test_a_roster_may_be_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["Name", "Student number", "Email"],
        [ANN.name, "007", ANN.email],
        [BO.name, 12, BO.email],
    ]:
        book.active.append(row)
    book.create_sheet("Empty")
    book.save(path := tmp_path / "class.xlsx")
    assert read_roster(path) == [ANN, BO]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ann,1\nBo,2", "needs a row of headings"),
        ("Name,ID\nAnn,1\n,2", "Row 3 has no name"),
        ("Name,ID\nAnn,1\nBo,01", "Rows 2 and 3 have the same ID"),
        ("Name\nAnn\nann", "Rows 2 and 3 have the same name"),
        ("Name,ID\nAnn,1\n---", "Row 3 has no name"),
        ("Name,ID\nAnn,1\nLi, Bo,2", "Row 3 has more cells"),
        ("Name,ID\n", "has 0 students"),
    ],
)
def test_a_faulty_roster_is_refused_by_its_row(text, message, tmp_path):
    (path := tmp_path / "class.csv").write_text(text)
    with pytest.raises(tspkit.InputError, match=message):
        read_roster(path)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--method simplex", "Choose from hungarian"),
        ("--feature pretty", "Choose from adjustment"),
        ("--feature defeats", "it is exact"),
        ("--feature backtracking", "never backtracks"),
        ("--method little --maximize", "finds tours"),
        ("--jobs 6 --feature subtours", "have no subtours"),
        ("--size 400", "--size must be from 4 to 10"),
        ("--seed -1", "--seed must be"),
        ("--equal-work 30", "just 30 rounds"),
        ("--method next-best --size 4 --feature defeats --problems 20", "None of 3"),
    ],
)
def test_an_impossible_worksheet_is_refused(arguments, message, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(problems, "TRIES", 3)
    assert main(["worksheet", str(tmp_path / "out"), *arguments.split()]) == 1
    assert message in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_a_long_key_runs_on_into_further_files(tmp_path):
    options = "--method ranking --size 10 --problems 20 --feature backtracking"
    assert main(["worksheet", str(tmp_path), *options.split()]) == 0
    keys = [path.read_bytes() for path in sorted(tmp_path.glob("lecturer-only/key-*"))]
    assert sum(map(len, keys)) > 5e6 > max(map(len, keys))
    problems = re.findall(rb"<h2>Problem (\d+)", b"".join(keys))
    assert sorted(map(int, problems)) == list(range(1, 21))
    assert 'href="key-01-part-2.html"' in (tmp_path / "key-01.html").read_text("utf-8")
