"""A whole class, from roster to marks. The answers are worked out here by brute force."""

import csv
import itertools
import math

import numpy as np
import openpyxl
import pytest
from kinds import ROOT, every_assignment, every_tour

import tspkit
from tspkit.cli.main import main
from tspkit.homework import typed, valid
from tspkit.homework.brief import PENCIL_METHODS, Brief
from tspkit.homework.homework_set import read_set, set_file
from tspkit.homework.judging import Judge
from tspkit.homework.model_answers import model_answer
from tspkit.homework.questions import Part, parts_of
from tspkit.homework.setting import homework_for
from tspkit.homework.spreadsheets import csv_of
from tspkit.homework.students import Student
from tspkit.homework.valid import Answers

NAMES = "right reversed untidy wrong-tour wrong-sum blank garbled missing twice =HACK() <i>x</i>".split()  # noqa: SIM905
NASTY = "=1+1 __import__('os').mkdir('ran') <script>alert(1)</script>"


def reduction(costs):
    rows = costs.min(axis=1, keepdims=True)
    return rows.sum() + (costs - rows).min(axis=0).sum()


def written(tour, joint="-"):
    return joint.join(str(city + 1) for city in [*tour, tour[0]])


def answers_of(name, costs):
    """What a student of this name types for one problem, and the marks that each part should get."""
    lengths = every_tour(costs)
    best, worst = (list(pick(lengths, key=lengths.get)) for pick in (min, max))
    bound, least, most = (
        f"{x:g}" for x in (reduction(costs), min(lengths.values()), max(lengths.values()))
    )
    return {
        "reversed": ([bound, written((best[2:] + best[:2])[::-1]), least], "121"),
        "untidy": (
            [f" {bound},0 ", written(best, " → ")[:-4] + ".", f"Length = {least} km"],
            "121",
        ),
        "wrong-tour": ([bound, written(worst, ", "), most], "101"),
        "wrong-sum": (["0", written(best, ""), "999"], "020"),
        "blank": ([bound, "", ""], "100"),
        "garbled": ([bound, NASTY, "999"], "1--"),
    }.get(name, ([bound, written(best), least], "121"))


def read_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_table(path, rows):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    else:
        with open(path, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=";" if path.suffix == ".txt" else ",").writerows(rows)


@pytest.mark.parametrize("suffix", [".csv", ".txt", ".xlsx"])
def test_a_class_from_roster_to_marks(suffix, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    roster = [["Name", "Student ID"], *([name, f"0{k}"] for k, name in enumerate(NAMES, 1))]
    write_table(tmp_path / "class.csv", roster)
    options = "--method little --symmetric --problems 2 --roster class.csv"
    assert main(["worksheet", "set", *options.split()]) == 0

    headings = list(read_csv("set/lecturer-only/responses-blank.csv")[0])
    rows, wanted = [["Timestamp", *headings[1:]]], {}
    for k, (name, sheet) in enumerate(
        zip(NAMES, read_set(set_file(tmp_path / "set")).sheets, strict=True), 1
    ):
        texts, marks = zip(*(answers_of(name, each.costs) for each in sheet.problems), strict=True)
        wanted[k] = "------" if name == "missing" else "".join(marks)
        if name == "twice":
            rows.append(["Monday", name, str(k), *["1"] * 6])
        if name != "missing":
            rows.append(["Tuesday", name.upper(), str(k), *itertools.chain(*texts)])
    rows.append(["Tuesday", "A stranger", "99", *["1"] * 6])
    rows.append(["Tuesday", "right", "2", *["1"] * 6])  # One student's name, and another's ID.
    write_table(tmp_path / f"responses{suffix}", rows)
    assert main(["mark", "set", f"responses{suffix}"]) == 0

    marked = tmp_path / "set/lecturer-only/marked"
    gradebook = read_csv(marked / "marks.csv")
    labels = ["1a", "1b", "1c", "2a", "2b", "2c"]
    assert {
        int(row["Sheet"]): "".join(row[x] or "-" for x in labels) for row in gradebook
    } == wanted
    assert [row["Total"] for row in gradebook] == [
        "8",
        "8",
        "8",
        "4",
        "4",
        "2",
        "",
        "",
        "8",
        "8",
        "8",
    ]
    assert [row["To check"] for row in gradebook[6:9]] == [
        "answer not marked",
        "missing",
        "second submission",
    ]
    assert (gradebook[0]["Student ID"], gradebook[9]["Name"]) == ("01", "'=HACK()")
    assert "unknown student (2)" in capsys.readouterr().out and not (tmp_path / "ran").exists()

    summary = (marked / "summary.html").read_text("utf-8")
    assert "A stranger" in summary and "belong to different sheets" in summary
    pages = [summary, *(path.read_text("utf-8") for path in marked.glob("feedback/*"))]
    assert len(pages) == len(NAMES) and not any(
        "<script" in page or "<i>" in page for page in pages
    )
    assert "right sum of your own" in (marked / "feedback/sheet-04.html").read_text("utf-8")


@pytest.mark.parametrize("method", PENCIL_METHODS)
@pytest.mark.parametrize("brief", [{}, {"symmetric": True, "forbidden": 2}])
def test_the_keys_own_answers_get_full_marks(method, brief):
    homework = homework_for(Brief(method=method, **brief), [Student()] * 3, lambda _: None)
    for source in (source for sheet in homework.sheets for source in sheet.problems):
        judge = Judge(answers := homework.answers_to(source))
        for part in homework.parts:
            assert judge.verdict(part, model_answer(part, answers)).marks == part.marks


def marks_for(source, method, *texts, **brief):
    parts = parts_of(Brief(method=method, **brief))[-len(texts) :]
    of_a_tour = any(part.kind == "tour" for part in parts)
    judge = Judge(
        Answers(source, method, maximize=brief.get("maximize", False), of_a_tour=of_a_tour)
    )
    return [judge.verdict(part, text).marks for part, text in zip(parts, texts, strict=True)]


def tied(seed, shape=(5, 5)):
    return np.random.default_rng(seed).integers(1, 4, shape)


def test_every_optimal_tour_is_right_and_no_other():
    for seed in range(6):
        problem = tspkit.Problem(tied(seed))
        lengths = every_tour(problem.costs)
        for tour, length in lengths.items():
            marks = 2 if length == min(lengths.values()) else 0
            assert marks_for(problem, "ranking", written(tour), f"{length:g}") == [marks, 1]


def test_any_best_assignment_is_right_and_is_a_tour_is_judged_on_the_students_own():
    kinds = set()
    for seed in range(12):
        problem = tspkit.Problem(tied(seed, (4, 4)))
        least = every_assignment(problem.costs)[0]
        for columns in itertools.permutations(range(4)):
            total = sum(problem.costs[pair] for pair in enumerate(columns))
            if total < math.inf:
                is_tour = columns[columns[0]] != 0
                pairs = ", ".join(f"({i + 1},{j + 1})" for i, j in enumerate(columns))
                marks = marks_for(
                    problem, "hungarian", pairs, f"{total:g}", "Yes" if is_tour else "NO"
                )
                assert marks == [2 if total == least else 0, 1, 1]
                assert marks_for(problem, "hungarian", pairs, "0", "no" if is_tour else "y")[
                    1:
                ] == [0, 0]
                kinds.add((seed, is_tour) if total == least else None)
    assert any((seed, True) in kinds and (seed, False) in kinds for seed in range(12))


def test_the_most_profit_of_an_oblong_table():
    table = tspkit.Table(costs := tied(1, (5, 3)), list("ABCDE"))
    for rows in itertools.permutations(range(5), 3):
        total = sum(costs[i, j] for j, i in enumerate(rows))
        pairs = " ".join(f"{'abcde'[i]}{j + 1}" for j, i in enumerate(rows))
        marks = marks_for(table, "hungarian", pairs, str(total), jobs=3, maximize=True)
        assert marks == [2 if total == every_assignment(costs)[-1] else 0, 1]


def test_nearest_neighbour_is_right_by_any_tie_and_a_better_tour_is_not():
    for seed in range(8):
        problem = tspkit.Problem(costs := tied(seed))
        for tour in every_tour(problem.costs):
            is_greedy = all(
                costs[tour[k], tour[k + 1]] == costs[tour[k], list(tour[k + 1 :])].min()
                for k in range(4)
            )
            assert marks_for(problem, "nearest-neighbour", written(tour), "0")[0] == (
                2 if is_greedy else 0
            )


@pytest.mark.parametrize("method", ["zero-suffix", "esan-esa", "addobt", "next-best", "patching"])
def test_a_heuristic_is_right_by_any_tie_and_not_by_any_tour(method):
    """Renumbering the cities breaks the ties of the last two in other ways."""
    several = False
    for seed in range(24 if method == "addobt" else 8):
        problem = tspkit.Problem(costs := np.random.default_rng(seed).integers(1, 7, (5, 5)))
        tours = {
            tuple(run.tour) for run in tspkit.every_tie(tspkit.solve, problem, method) if run.tour
        }
        for order in (
            itertools.permutations(range(5)) if method in ("next-best", "patching") else ()
        ):
            tours.add(
                tuple(order[k] for k in tspkit.solve(costs[np.ix_(order, order)], method).tour)
            )
        several |= (
            len({frozenset(zip(tour, tour[1:] + tour[:1], strict=True)) for tour in tours}) > 1
        )
        assert all(marks_for(problem, method, written(tour), "0")[0] == 2 for tour in tours)
        lengths = every_tour(problem.costs)
        assert marks_for(problem, method, written(max(lengths, key=lengths.get)), "0")[0] == 0
    assert several


FOUR = tspkit.Problem(np.ones((4, 4)))


@pytest.mark.parametrize(
    "text",
    ["1-3-2-4-1", "1 -> 3 -> 2 -> 4", "1→3→2→4→1", "1, 3, 2, 4", "13241", "[1;3;2;4]",
     "1 TO 3 to 2 to 4", "１－３－２－４", "(1,3), (2,4), (3,2), (4,1)", "'1–3–2–4–1",
     "City 1 > city 3 > 2 > 4.", "1-3-2-4-1 = 24", "1 3 2 4 1 (length 31)", "1-3-2-4-1, cost: 9"],
)  # fmt: skip
def test_a_tour_as_students_type_it(text):
    assert typed.as_tour(text, FOUR) == [0, 2, 1, 3]


@pytest.mark.parametrize(
    "text", ["1-2, 2-1, 3-4, 4-3", "12 21 34 43", "1-2-1 and 3-4-3", "(1,2)(2,1)(3,4)(4,3)"]
)
def test_pairs_of_cities_as_students_type_them(text):
    assert sorted(typed.as_pairs(text, FOUR)) == [(0, 1), (1, 0), (2, 3), (3, 2)]


@pytest.mark.parametrize(
    "text",
    ["A-2, c-1", "a2 C1", "2A, 1C", "Worker A to job 2; B: dummy; C → 1", "A=2, C=1", "A2 C1 = 21"],
)
def test_workers_and_jobs_as_students_type_them(text):
    assert typed.as_pairs(text, tspkit.Table(np.ones((3, 2)), list("ABC"))) == [(0, 1), (2, 0)]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("total", x)
        for x in ["38 or 39", "12+26", "1,234", "about forty", "3 8", "#ERROR!", "9" * 600]
    ]
    + [("tour", x) for x in ["1-3-2-5", "2004-03-01", "see my paper", "?"]]
    + [("tour", x) for x in ["1-3-2-4-1 (24)", "(1,3), (2,3), (2,4), (1,4)"]]
    + [("is a tour", x) for x in ["Tour: no", "Subtours: none", "no idea"]]
    + [("pairs", "2, 1, 4, 3"), ("is a tour", "maybe"), ("is a tour", "yes/no")],
)
def test_what_cannot_be_read_is_never_given_zero(kind, text):
    judge = Judge(Answers(FOUR, "ranking", maximize=False, of_a_tour=True))
    assert judge.verdict(Part(kind, "", 1), text).marks is None


@pytest.mark.parametrize(
    ("text", "meaning"),
    [("No subtours", True), ("It's a tour: 1-2-3-1", True), ("No, subtours 1-2-1 and 3-4-3", False),
     ("Not a tour, as it has two loops", False)],
)  # fmt: skip
def test_yes_or_no_in_a_students_own_words(text, meaning):
    assert typed.as_yes_or_no(text) is meaning


def test_feedback_on_whether_pairs_are_a_tour_is_about_the_students_own():
    judge = Judge(Answers(FOUR, "hungarian", maximize=False, of_a_tour=False))
    judge.verdict(Part("pairs", "", 2), "1-2, 2-1, 3-4, 4-3")
    verdict = judge.verdict(Part("is a tour", "", 1), "yes")
    assert verdict.words == "Your pairs make the subtours 1 → 2 → 1 and 3 → 4 → 3."


def test_a_dash_is_a_question_that_was_not_answered():
    assert marks_for(FOUR, "ranking", "-", "-", "-") == [0, 0, 0]


@pytest.fixture
def mark(tmp_path, capsys):
    """Marks some text against the saved set, and gives the totals, or else the error."""

    def mark(text):
        (tmp_path / "responses.csv").write_text(text, "utf-8")
        paths = [
            ROOT / "tests/saved/homework-set.json",
            tmp_path / "responses.csv",
            "--out",
            tmp_path,
        ]
        if main(["mark", *map(str, paths), "--overwrite"]):
            return capsys.readouterr().err
        return [row["Total"] for row in read_csv(tmp_path / "marks.csv")]

    return mark


def test_the_saved_set_is_still_marked_from_any_platforms_export(mark):
    table = read_set(ROOT / "tests/saved/homework-set.json").sheets[1].problems[0]
    assert table.costs.shape == (4, 5) and np.isinf(table.costs).sum() == 2
    best = max(
        (
            each
            for each in itertools.permutations(range(5), 4)
            if math.inf not in table.costs[range(4), each]
        ),
        key=lambda each: table.costs[range(4), each].sum(),
    )
    regrets = np.where(
        np.isinf(table.costs), math.inf, table.costs[np.isfinite(table.costs)].max() - table.costs
    )
    profit = table.costs[range(4), best].sum()
    pairs = " ".join(f"{'ABCD'[i]}{j + 1}" for i, j in enumerate(best))
    right = f"{reduction(np.vstack([regrets, np.zeros(5)]))},{pairs},{profit}"
    for headings, who in [
        ("Timestamp,Email Address,1a. Total,1b. Pairs,1c. Profit", "today,B@example.org"),
        ("Surname,First name,Response 1,Response 2,Response 3", "Li,Bo"),
        ("ID,Name,Points - 1a,Q1 (a),Q1 (b),Q1 (c)", '1,"Li, Bo",0'),
        ("name,sis_id,8801: 1a Total,8802: 1b Pairs,8803: 1c Profit", "Bobby,12"),
        ("Sheet number,1a,1b,1c", "Sheet 02"),
    ]:
        assert mark(f"{headings}\n{who},{right}\n") == ["", "4"], headings
    assert mark(f"Sheet,1a,1b,1c\n2,{right.replace(' ', ',')}\n") == ["", ""]
    assert "no column for 1c" in mark("Sheet,1a,1b\n2,1,1")
    assert "whose each row is" in mark("Seat,1a,1b,1c\n2,1,1,1")
    assert "all headed 1a" in mark("Sheet,1a,1a,1b,1c\n2,1,1,1,1")


def test_a_note_beside_a_workbooks_row_does_not_stop_its_marking(tmp_path):
    path = tmp_path / "responses.xlsx"
    write_table(path, [["Sheet", "1a", "1b", "1c"], [2, 0, "A1 B3 C2 D4", 0, "handed in late"]])
    saved = str(ROOT / "tests/saved/homework-set.json")
    assert main(["mark", saved, str(path), "--out", str(tmp_path)]) == 0
    assert read_csv(tmp_path / "marks.csv")[1]["Total"] == "0"


def test_ids_reach_the_gradebook_unchanged_unless_a_spreadsheet_would_run_or_convert_them():
    ids = ["21-0345", "2021/1234", "007", "3-4", "=1+1", "1d A tour?"]
    written_out = csv_of([ids]).decode("utf-8-sig").strip()
    assert written_out == "21-0345,2021/1234,007,'3-4,'=1+1,1d A tour?"


def test_a_total_is_left_to_the_lecturer_if_some_ties_were_not_followed(monkeypatch):
    problem = tspkit.load("zero-suffix-1")  # Its ties lead to 128, 149, 157 or 204.

    def marks_for(total):
        answers = valid.Answers(problem, "zero-suffix", maximize=False, of_a_tour=True)
        return Judge(answers).verdict(Part("total", "Its length", 1), total).marks

    assert (marks_for("157"), marks_for("150")) == (1, 0)
    monkeypatch.setattr(valid, "MOST_WAYS", 1)
    assert (marks_for("128"), marks_for("157")) == (1, None)
