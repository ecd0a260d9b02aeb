"""Lesson 09: the figures that its prose states, its ledger, and the slips that its checkers catch."""

import math
import re
from itertools import product

import nbformat
import numpy as np
import pytest
from kinds import EXAMPLES, ROOT, every_assignment, every_tour, length, shortest

import tspkit
from tspkit.audit import confidence_interval, examine, find_counterexample, random_problem, study
from tspkit.board.challenge import easy_problem
from tspkit.core import tour_arcs
from tspkit.course import check
from tspkit.course.figures import verdicts
from tspkit.course.figures.lesson09 import CLAIMS, FOUR_CITIES, Ledger, interval_chart

NAME = "09-do-the-claims-hold.ipynb"
CELLS = nbformat.read(ROOT / "notebooks" / NAME, 4).cells
DECK = nbformat.read(ROOT / "notebooks" / "slides" / NAME, 4).cells
STUDY = (ROOT / "docs" / "study.md").read_text("utf-8")


def shown(code, cells=CELLS):
    """The saved text of the cell that holds this code. nbval checks that it is current."""
    (cell,) = [c for c in cells if c.cell_type == "code" and code in c.source]
    return "".join(o.get("text") or o.data["text/plain"] for o in cell.outputs)


def says(words, cells=CELLS):
    return any(words in cell.source for cell in cells if cell.cell_type == "markdown")


def rows_of(text):
    return [line.replace("%", "").split(" | ") for line in text.splitlines()[1:]]


def matrix_in(text, n):
    """The last n × n matrix in a picture's description."""
    lines = re.sub(r"[\[\]]", " ", text).replace("∞", "0").splitlines()[-n:]
    return tspkit.Problem([[int(x) for x in line.split()[1:]] for line in lines])


def margin(share, count):
    return 2 * math.sqrt(share * (1 - share) / count)


def coin_splits(wins, losses):
    """How many sequences of tosses are at least so uneven, and how many there are in all."""
    tosses = list(product([-1, 1], repeat=wins + losses))
    return sum(abs(sum(sequence)) >= wins - losses for sequence in tosses), len(tosses)


@pytest.fixture(scope="module")
def ledger():
    return verdicts.judge_every_claim()


def test_chances_and_intervals():
    assert says(f"or about {0.9**10:.2f}") and 0.99**30 > 0.7
    assert re.findall(r"(\d+) of the", shown("def successes")) == ["21", "27"]
    assert says("says 42% and the second says 54%") and says("48 successes in 100")
    assert says(f"which is about {margin(0.48, 100):.2f}") and says("between 38% and 58%")
    assert margin(0.8, 400) == pytest.approx(0.04) == 2 * margin(0.8, 1600)
    assert confidence_interval(30, 30)[0] < 0.9
    assert confidence_interval(380, 380)[0] < 0.99 <= confidence_interval(381, 381)[0]
    assert "of which 0 miss" in shown("twenty_samples")
    trials = study("patching", "symmetric", 7, count=1000).trials["patching"]
    shares = np.reshape([trial.optimal for trial in trials], (20, 50)).mean(axis=1)
    assert says(f"scatter from {shares.min():.0%} to {shares.max():.0%}")


def test_what_the_prose_says_of_the_small_study():
    rows = {name: [*map(int, cells)] for name, *cells in rows_of(shown("scope_table"))}
    assert rows["addobt"][1] > rows["addobt"][3]
    assert rows.pop("new-revised-ones")[2] > 50
    for _, optimal, _, patching, nearest in rows.values():
        assert abs(optimal - patching) <= 10 and optimal > nearest + 20
    lines = [line.split(": ") for line in shown('results, "symmetric"').splitlines()[1:]]
    scores = {name: [*map(float, re.findall(r"[\d.]+", figures))] for name, figures in lines}
    assert min(scores, key=lambda name: scores[name][1]) == "new-revised-ones"
    assert scores["new-revised-ones"][2] > 90
    helped, alone, control = map(int, re.findall(r"optimal on (\d+)", shown("steps_alone = ")))
    assert alone + 20 < helped < control == 100


def test_the_sign_tests():
    assert re.findall(r"(\d+) of 10", shown("ten = [")) == ["10", "7", "4"]
    for wins, losses in [(3, 0), (6, 0), (7, 1), (9, 1)]:
        assert says("{}/{}".format(*coin_splits(wins, losses)))
    assert says(f"gives that number, which is {math.comb(8, 2)}")
    clear, unclear = re.findall(r"p = (\S+)", shown("for rival in"))
    assert says(f"`{clear}`") and float(clear) < 0.05 < float(unclear)


def test_what_the_prose_takes_from_the_full_study():
    row = re.search(r"\| addobt \|(.*)", STUDY.split("### Tours: symmetric")[1])[1].split("|")
    assert says(f"solves {float(row[1])}% of") and says(f"and {float(row[8]):.0f}% of those")
    assert sum(len(EXAMPLES[f"addobt-{k}"]["costs"]) == 5 for k in range(1, 11)) == 6
    assert len(every_tour(random_problem("symmetric", 5).costs)) == 2 * 12
    duels = re.search(r"addobt against patching \|(.*)", STUDY.replace(",", ""))[1].split("|")
    wins, losses = map(int, duels[1].split("–"))
    assert wins > losses and "~" in duels[2]
    for version in ("by the paper's steps alone", "with our remedy"):
        tours, _, assignments = re.search(rf"\| {version} \| (.*) \|", STUDY)[1].split(" | ")
        assert says(f"| {version} | {tours} | {assignments} |")
        assert says(assignments, DECK)
    assert says(re.search(r"gets stuck on \d+%", STUDY)[0])
    readings = re.search(r"\| addobt \| symmetric \| \d+ \| (.*) \|", STUDY)[1].split(" | ")
    assert says("solves {}, but its other readings range from {} to {}".format(*readings))
    headlines = re.findall(r"^\| `[a-z-]+` \| [a-z, ]+ \| (\d+) \| \d+ \| (\d+)", STUDY, re.M)
    assert sum(int(own) >= int(patching) for own, patching in headlines) == 3


def test_the_trap_for_nearest_neighbour():
    trap = easy_problem(4).with_costs({(0, 2): 1})
    result = tspkit.solve(trap, "nearest-neighbour")
    costs = " + ".join(f"{trap.costs[arc]:g}" for arc in tour_arcs(result.tour))
    assert says(f"{result.route} at a cost of {costs} = {result.length:g}")
    assert shortest(trap.costs) == 8


def test_shrinking_by_hand():
    def ends(costs):
        return tspkit.solve(costs, "nearest-neighbour").length, shortest(costs)

    four = tspkit.Problem(FOUR_CITIES).costs
    assert ends(four) == (168, 138)
    without = [np.delete(np.delete(four, city, 0), city, 1) for city in range(4)]
    assert [found > best for found, best in map(ends, without)] == [False, False, False, True]
    halved = [without[3]]
    for _ in range(5):
        halved.append(np.ceil(halved[-1] / 2))
    assert [found > best for found, best in map(ends, halved[1:])] == [True] * 4 + [False]
    assert (matrix_in(shown("three_stages"), 3).costs == halved[4]).all()
    assert halved[4][0, 1:].tolist() == [6, 5] and halved[4][2, 1] == 7
    assert ends(halved[4]) == (14, 10)


@pytest.mark.parametrize("cells", [CELLS, DECK], ids=["text", "deck"])
def test_the_shrunk_counterexample(cells):
    small = matrix_in(shown("small = ", cells), 4)
    assert [small.costs[arc] for arc in tour_arcs([0, 3, 1, 2])] == [2, 1, 2, 1]
    assert small.costs[:2].min(axis=1).tolist() == [1, 1]
    assert examine("esan-esa", small).best == 7 and says("1 → 4 → 2 → 3 → 1", cells)


def test_the_bundled_counterexamples():
    assert "In 48 runs" in shown("large = ") and says("check 48 runs")
    assert "no tour, only" in shown('forbidden="skipped"') and "128" in shown('"skipped"')
    assert (
        len(tspkit.solve(tspkit.load("counter-esan-esa"), "esan-esa").details["subtour_sets"][0])
        == 3
    )
    six = tspkit.load("counter-addobt")
    for label, row in enumerate(six.costs, start=1):
        assert says(f"| **{label}** | {' | '.join(f'{x:g}' for x in row)} |".replace("inf", "∞"))
    assert [six.costs[arc] for arc in tour_arcs([0, 1, 5, 4, 2, 3])] == [2, 5, 3, 2, 2, 5]
    assert sorted(six.costs[1].argsort()[:2]) == [0, 5]
    for way in examine("addobt", six).ways:
        tour = tspkit.solve(six, "addobt", ties=way.ties, **way.reading).tour
        assert {(3, 5), (5, 3)} & set(tour_arcs(tour))
    ring = [[None, 9, None, None], [1, None, 9, None], [None, None, None, 9], [9, None, None, None]]
    assert check("09.3", ring).message == "The optimum is 36, and UB is 32."


def test_the_audit_of_insertion():
    assert "OverflowError" in shown("def insertion")
    assert re.findall(r"(\w+): (\d+)", shown("flaw = ")) == [("insertion", "6"), ("optimal", "5")]
    assert shown("flaw = ").count("[2]") == 1 and matrix_in(shown("flaw = "), 5).symmetric


def test_the_figures_on_the_slides():
    three = tspkit.load("counter-ones").costs
    arcs = [[three[0, 2], three[2, 1], three[1, 0]], [three[0, 1], three[1, 2], three[2, 0]]]
    assert [(sum(x), math.prod(x)) for x in arcs] == [(7, 5), (6, 6)]
    suffix = tspkit.load("counter-zero-suffix")
    assert length(suffix.costs, [0, 2, 5, 3, 1, 4]) == 17
    assert tspkit.solve(suffix, "zero-suffix").length == 18
    assert sum(len(example["costs"]) <= 6 for example in EXAMPLES.values()) > len(EXAMPLES) / 2
    rows = rows_of(shown("figures.duel_table", DECK))
    assert [m for m, wins, losses, _, _ in rows if int(wins) < int(losses)] == ["new-revised-ones"]
    clear, unclear = map(float, re.findall(r"p = (\S+)", shown("ones_duel_table", DECK)))
    assert clear < 0.05 < unclear
    printed, kinder = map(int, re.findall(r"on (\d+) of", shown("kinder = ", DECK)))
    assert printed + 5 < kinder < 50


def test_the_ledger_judges_every_claim(ledger):
    assert set(ledger.entries) == set(CLAIMS)
    assert [name for name in CLAIMS if ledger.entries[name].holds] == [
        "ranking is exact", "no tour is lost", "33 is optimal", "suffix examples",
        "suffix assignments", "shifts", "lower bounds", "UB bounds Z", "MEASSI can miss",
        "ten lengths", "additional",
    ]  # fmt: skip
    assert [name for name in CLAIMS if ledger.entries[name].holds is False] == [
        "suffix is exact", "ones examples", "ones is exact", "15 beats 16",
        "ESAN-ESA is exact", "TLB can exceed Z", "UB bounds tours", "ADDOBT is exact",
    ]  # fmt: skip
    for entry in ledger.entries.values():
        assert entry.holds is None or "our copy" not in entry.evidence.lower()


def test_the_best_assignment_is_never_above_the_optimum_but_meassi_can_be(ledger):
    for problem in verdicts.bound_problems("forbidden")[:50]:
        assert every_assignment(problem.costs)[0] <= shortest(problem.costs)
    problem = random_problem("symmetric", 5, seed=56)
    assert examine("meassi", problem, goal="assignment").best == 158
    assert shortest(problem.costs) == 156
    assert "158 against 156" in ledger.entries["TLB can exceed Z"].evidence
    assert "above" not in CLAIMS["lower bounds"].words


def test_a_claim_of_exactness_does_not_hold_merely_because_it_is_not_refuted(monkeypatch):
    def on_an_easy_problem(method, _, **options):
        return examine(method, easy_problem(4), **options)

    monkeypatch.setattr(verdicts, "examine", on_an_easy_problem)
    entries = verdicts.judge_every_claim().entries
    assert [entries[claim].holds for claim in verdicts.EXACTNESS] == [None] * 4


def test_a_readers_copy_may_record_what_the_paper_does_not_claim():
    ledger = Ledger()
    ledger.record("MEASSI is exact", False, "6 against 5.")
    ledger.record("suffix assigns", False, "18 against 12.")
    assert repr(ledger.whole()).count("not claimed") == 2 and "ADDOBT | 0 | 1 | 0" in repr(
        ledger.tally()
    )


def test_the_decks_shrinker_takes_plain_lists_with_forbidden_arcs():
    names = {}
    for cell in DECK:
        if cell.cell_type == "code" and re.match("from |def simpler", cell.source):
            exec(cell.source, names)
    costs = [[None, 2, 1, None], [None, None, 2, 1], [None, 9, None, 2], [2, None, None, None]]
    assert examine("nearest-neighbour", names["shrunk"]("nearest-neighbour", costs)).refuted
    pictured = matrix_in(shown("three_stages", DECK), 3)
    assert (names["shrunk"]("nearest-neighbour", FOUR_CITIES).costs == pictured.costs).all()


def test_running_a_ledger_cell_again_replaces_its_entries():
    ledger = Ledger()
    for holds in (True, False):
        ledger.record("Croes", holds, "why")
        assert len(repr(ledger.latest()).splitlines()) == 2
    assert "Ranking | 0 | 1 | 0" in repr(ledger.tally())
    with pytest.raises(tspkit.InputError, match="no claim"):
        ledger.record("Kroes", True, "")
    with pytest.raises(tspkit.InputError, match="no entry"):
        ledger.show("thirty")
    assert "of which 1 miss" in repr(interval_chart([25] * 19 + [5], 50))


def nearest(problem):
    return tspkit.solve(problem, "nearest-neighbour")


def patching(problem):
    return tspkit.solve(problem, "patching")


def test_a_counterexample_must_refute_the_heuristic():
    small = tspkit.load("counter-patching")
    assert check("09.5", [patching, small]) and patching(small).length > shortest(small.costs)
    assert "Shrink it" in check("09.5", [patching, find_counterexample(patching, n=7)]).message


def test_right_answers_in_other_forms():
    six = tspkit.load("counter-addobt")
    tour = [1, 2, 6, 5, 3, 4]
    for answer in (tour, [*map(str, tour)], "1 → 4 → 3 → 5 → 6 → 2 → 1", six.cities(*tour)):
        assert check("09.2", answer)
    assert check("09.6", 0.021) and check("09.6", 0.022)
    assert check("09.4", tspkit.load("counter-nearest-neighbour"))
    assert check("09.5", [patching, tspkit.load("counter-patching").costs.tolist()])


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("09.1", 100, "96.3%"),
        ("09.6", 11 / 1024, "one side only"),
        ("09.6", 0.011, "one side only"),
        ("09.6", 20 / 1024, "left out 10 to 0"),
        ("09.6", 10 / 1024, "exactly 9 to 1"),
        ("09.6", 0.2, "Leave out the draws"),
        ("09.1", 299, "one-sided"),
        ("09.2", [1, 2, 6, 4, 3, 5], "costs 20"),
        ("09.5", [patching, [[None, 1], [1, None]]], "Not refuted"),
        ("09.1", 380, "One short"),
        ("09.2", [1, 2, 3, 4, 5, 6], "less than ADDOBT's 20"),
        ("09.3", [[5] * 4] * 4, "UB is 20"),
        ("09.3", [[None] * 4] * 4, "no tour at all"),
        ("09.4", [[None] * 4] * 4, "Cell (1,2)"),
        ("09.4", [[5] * 4] * 4, "From city 1 it finds"),
        ("09.4", [[0, 2, 1, 9], [9, 0, 2, 9], [9, 9, 0, 2], [2, 9, 9, 0]], "another start"),
        ("09.5", [nearest, None], "no clear lead"),
        ("09.5", [lambda p: [0, 1], None], "no tour on 100"),
        ("09.5", [patching, None], "Now give a Problem"),
        ("09.5", [patching, tspkit.load("ones-2")], "Not refuted"),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message
