"""Lesson 11: the figures that its prose states, and the slips that its checkers catch."""

import re
import shlex
from functools import cache
from itertools import pairwise, permutations, product

import nbformat
import numpy as np
import pytest
from kinds import ROOT, every_tour, length

import tspkit
from tspkit import best_route
from tspkit.cli.main import main
from tspkit.core import tour_arcs
from tspkit.course import check
from tspkit.course.checkers.lesson11 import FROM_CHENNAI, FROM_KOLKATA, REST, TUBS
from tspkit.course.figures.lesson11 import (
    draw_shorter,
    draw_two_bases,
    draw_working,
    messages_shown,
    table_of_pairs,
    timeline,
)
from tspkit.course.timetables import clock, layover

FLAVOURS, SHOPS = tspkit.load("ice-cream"), tspkit.load("deliveries")
VANILLA, LEMON, MANGO, MINT, BERRY, COFFEE, COCOA, PEANUT = range(8)
COSTS = FLAVOURS.costs
TOURS = every_tour(COSTS)
SITE = ";Dock;Oven;Store;Lab\nDock;-;-;-;-\nOven;1.250;-;-;-\nStore;800;1.100;-;-\nLab;2.050;950;1.400;-"


CELLS = nbformat.read(ROOT / "notebooks" / "11-your-own-problem.ipynb", 4).cells
TEXT = "\n".join(cell.source for cell in CELLS)


def run_cells(*pieces, **names):
    """Run the lesson's imports, and then the code cell that holds each piece. Return their names."""
    code = [cell.source for cell in CELLS if cell.cell_type == "code"]
    defined = {}
    exec(code[0], defined)
    defined["scratch"].cleanup()
    defined.update(names)
    for piece in pieces:
        [source] = [source for source in code if piece in source]
        exec(source, defined)
    return defined


def only_best(lengths):
    """The least length, which just one order has, so that the pictures depend on no tie."""
    first, second = sorted(lengths)[:2]
    assert first < second
    return first


def using(arc, *, used=True):
    return [total for tour, total in TOURS.items() if (arc in tour_arcs(tour)) == used]


def test_the_plans():
    assert (only_best(TOURS.values()), TOURS[tuple(range(8))]) == (173, 199)
    assert max(TOURS.values()) == 320
    best = min(TOURS, key=TOURS.get)
    assert length(COSTS, best[::-1]) == 240
    assert best_route(FLAVOURS, method="nearest-neighbour").length == 205
    assert (COSTS[VANILLA, COCOA], COSTS[COCOA, VANILLA], COSTS[PEANUT, VANILLA]) == (12, 49, 71)
    assert COSTS[MINT, LEMON] == np.sort(COSTS[MINT])[-2] and (MINT, LEMON) in tour_arcs(best)
    paths = {p: sum(COSTS[arc] for arc in pairwise(p)) for p in permutations(range(8))}
    assert only_best(paths.values()) == 99 and min(paths, key=paths.get)[0] == LEMON
    zeros = FLAVOURS.with_costs({(PEANUT, LEMON): 0, (PEANUT, MANGO): 0})
    mistyped = every_tour(zeros.costs)
    assert only_best(mistyped.values()) == 99
    assert (PEANUT, LEMON) in tour_arcs(min(mistyped, key=mistyped.get))
    assert max(COSTS[arc] for arc in tour_arcs(best)) == 71 and COSTS[MINT, LEMON] == 46
    assert np.isinf(COSTS).sum() == 8 + 2
    assert only_best(using((MINT, COCOA))) == 190 and COSTS[MINT, COCOA] == 10
    assert SHOPS.n == 13 and 1e18 + 34 == 1e18


def test_the_ranges():
    assert COSTS[COCOA, PEANUT] == 9 and min(using((COCOA, PEANUT), used=False)) == 173 + 14
    best = min(TOURS, key=TOURS.get)
    spare = {arc: min(using(arc, used=False)) - 173 for arc in tour_arcs(best)}
    assert spare[MINT, LEMON] == spare[LEMON, MANGO] == 9
    assert sorted(spare.values())[:4] == [9, 9, 9, 14]
    assert (min(using((MINT, MANGO))), COSTS[MINT, MANGO]) == (182, 44)
    slower = FLAVOURS.with_costs({a: COSTS[a] + 6 for a in [(MINT, LEMON), (LEMON, MANGO)]})
    assert only_best(every_tour(slower.costs).values()) == 173 + 12 - 3
    allowed = every_tour(FLAVOURS.with_costs({(PEANUT, LEMON): 74}).costs)
    assert sorted(allowed.values())[:2] == [173, 173]


def test_a_road_is_closed_only_by_banning_both_directions():
    best = best_route(SHOPS).length
    there, back = ("Park", "Zoo"), ("Zoo", "Park")
    for arc in (there, back):
        assert best_route(SHOPS, forbidden=[arc]).length == pytest.approx(best)
    rival = best_route(SHOPS, forbidden=[there, back]).length
    found = tspkit.cost_range(SHOPS, *there)
    assert rival > best + 0.1 and found.high - found.cost == pytest.approx(rival - best)


def test_a_timeline_has_a_block_for_each_changeover():
    path = best_route(FLAVOURS, closed=False)
    blocks = re.findall(r'<rect [^>]*width="([\d.]+)"', timeline({"path": path}).markup)
    widths = np.array(blocks, dtype=float)
    minutes = [COSTS[arc] for arc in path.arcs]
    assert widths * 99 / widths.sum() == pytest.approx(minutes, abs=0.05)


def test_the_crews_and_the_commands(tmp_path, monkeypatch):
    names = run_cells("write_text", folder=tmp_path)
    rota = tspkit.assign(names["crews"], trace=True)
    assert {("Red", "Mix"), ("Blue", "Clean")} < set(rota.named_pairs)
    red_and_blue = rota.step("Reduce columns").tableau.cells[:2]
    assert red_and_blue.tolist() == [[0, 9, 8, 8], [0, 8, np.inf, 2]]
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^tspkit ((?:assign|solve) .*)", TEXT, re.MULTILINE)
    assert len(commands) == 4 and not any(main(shlex.split(line)) for line in commands)
    assert "Freeze" in (tmp_path / "crews.html").read_text(encoding="utf-8")
    assert "Peanut" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_the_missing_road_and_the_vans():
    names = run_cells("roads = [", "takings = [")
    roads = np.array(names["roads"], dtype=float)
    assert min(every_tour(roads).values()) == 15
    assert min(every_tour(np.where(roads < 0, np.inf, roads)).values()) == 18
    takings = np.array(names["takings"])
    totals = {pitches: takings[range(3), pitches].sum() for pitches in permutations(range(4), 3)}
    assert only_best(-total for total in totals.values()) == -totals[1, 0, 3]
    assert takings[0, 0] == takings.max() == 90


# Airline crews


@cache
def airline():
    return run_cells("from_delhi = ", "def layover", "layovers = Table")


def waited(lands, leaves, rest):
    """A layover, found by resting and then watching the clock for half an hour at a time."""
    hours = rest
    while (lands + hours) % 24 != leaves:
        hours += 0.5
    return hours


def every_roster(timetable, rest):
    """The total layover of every way to pair the flights and to base each pair."""
    (first, outward), (second, back) = timetable.items()
    totals = {}
    for partners in permutations(back):
        for bases in product((first, second), repeat=len(outward)):
            roster = tuple(zip(outward, partners, bases, strict=True))
            totals[roster] = 0
            for one, other, base in roster:
                if base == first:
                    totals[roster] += waited(outward[one][1], back[other][0], rest)
                else:
                    totals[roster] += waited(back[other][1], outward[one][0], rest)
    return totals


def test_a_layover_is_the_wait_for_the_first_flight_after_the_rest():
    times = np.arange(0, 24, 1.5)
    for lands, leaves, rest in product(times, times, (0, 4.5, 6)):
        expected = waited(lands, leaves, rest)
        assert layover(lands, leaves, rest) == airline()["layover"](lands, leaves, rest) == expected
    assert layover(9, 11, rest=30) == 50


def test_the_airlines_plan_is_the_best_of_every_pairing_and_every_choice_of_bases():
    names = airline()
    rosters = every_roster(names["timetable"], rest=5)
    assert len(rosters) == 24 * 16 and only_best(rosters.values()) == 35
    best = min(rosters, key=rosters.get)
    shown = repr(table_of_pairs(names["bases"], tspkit.assign(names["layovers"]))).splitlines()
    assert [line.split(" | ")[:2] for line in shown[1:-1]] == [
        [f"{one} and {other}", base] for one, other, base in best
    ]
    assert [line.split(" | ")[2] for line in shown[1:]] == ["5", "18", "5", "7", "35"]
    for city, least in [("Delhi", 49), ("Mumbai", 55)]:
        all_there = [roster for roster in rosters if {base for *_, base in roster} == {city}]
        assert min(rosters[roster] for roster in all_there) == least
    assert ("D2", "M3", "Mumbai") in best
    assert (names["from_delhi"]["D2"][1], names["from_mumbai"]["M3"][0]) == (15, 17)


def test_the_airlines_working():
    names = airline()
    delhi, mumbai = names["delhi_based"], names["mumbai_based"]
    assert delhi[0, :2].tolist() == [26, 5] and mumbai[0, :2].tolist() == [18, 15]
    assert ((delhi + mumbai + 2 + 2) % 24 == 0).all()
    assert np.argwhere(delhi == mumbai).tolist() == [[2, 1]]
    marked = draw_shorter(names["bases"]).markup
    assert all(f">{cell}<" in marked for cell in ("18 M", "5 D", "22 D/M"))

    shorter = names["layovers"].costs
    assert shorter.min(axis=1).tolist() == [5, 6, 5, 7]
    reduced = shorter - shorter.min(axis=1, keepdims=True)
    assert reduced.min(axis=0).tolist() == [0, 0, 3, 0]
    reduced -= reduced.min(axis=0)
    assert np.argwhere(reduced[1:3] == 0).tolist() == [[0, 3], [1, 3]]
    lines = tspkit.assign(shorter, trace=True).step("Cover").tableau
    assert (set(lines.covered_rows), set(lines.covered_columns)) == ({0, 3}, {3})
    assert reduced[1:3, :3].min() == reduced[1, 2] == 9
    assert len(draw_working(names["layovers"]).pieces) == 4


def test_the_airlines_figures_take_a_readers_own_timetable():
    timetable = {"Chennai": FROM_CHENNAI, "Kolkata": FROM_KOLKATA}
    overnight = draw_two_bases(timetable, ("C3", "K1"), rest=REST)
    assert "C3, 6.5 hours in Kolkata, K1" in overnight.description
    assert "K1, 12.5 hours in Chennai, C3" in overnight.description
    assert 'width="-' not in overnight.markup
    needs_no_lines = tspkit.Table([[5, 9], [9, 6]])
    assert "Zeros covered" not in draw_working(needs_no_lines).description


def test_the_exercises_timetable_and_worked_solution():
    for name, (leaves, lands) in (FROM_CHENNAI | FROM_KOLKATA).items():
        assert f"| {name} | {clock(leaves)} | {clock(lands)}" in TEXT
    assert f"at least {REST} hours** before it flies home. With a pencil" in TEXT
    shorter = []
    for name, (c_leaves, c_lands) in FROM_CHENNAI.items():
        cells = []
        for k_leaves, k_lands in FROM_KOLKATA.values():
            both = [waited(c_lands, k_leaves, REST), waited(k_lands, c_leaves, REST)]
            cells.append(" or ".join(f"**{x:g}**" if x == min(both) else f"{x:g}" for x in both))
            shorter.append(min(both))
        assert f"| {name} | {' | '.join(cells)} |" in TEXT
    shorter = np.reshape(shorter, (3, 3))
    assert shorter.min(axis=1).tolist() == [6, 6, 6.5]
    reduced = shorter - shorter.min(axis=1, keepdims=True) - [0, 9.5, 0]
    assert reduced.tolist() == [[10.5, 0, 0], [0, 3.5, 10.5], [0, 1.5, 13.5]]


def test_the_checker_accepts_only_the_best_of_all_rosters():
    rosters = every_roster({"Chennai": FROM_CHENNAI, "Kolkata": FROM_KOLKATA}, REST)
    assert only_best(rosters.values()) == 29.5
    assert [roster for roster in rosters if check("11.7", roster)] == [
        min(rosters, key=rosters.get)
    ]


# The other exercises


def test_the_most_tubs():
    totals = {p: TUBS.costs[range(3), p].sum() for p in permutations(range(4), 3) if p[1] != 3}
    assert only_best(-total for total in totals.values()) == -242 == -totals[3, 1, 0]


def test_a_warning_and_a_refusal_are_printed(capsys):
    with messages_shown():
        tspkit.load([[2, 9, 8], [9, 3, 8], [8, 9, 1]])
        tspkit.parse("")
    assert re.fullmatch("Warning: The diagonal .*\nError: .*\n", capsys.readouterr().out)


def entered_only_from_the_dummy(costs, start):
    bigger = np.pad(costs, (0, 1))
    bigger[:-1, start] = np.inf
    return bigger


VAN = best_route(SHOPS, closed=False, start="Factory", end="Park")
MIXER = best_route(FLAVOURS, required=[("Berry", "Mint")])
ONLY_MINT = {(BERRY, city): None for city in range(8) if city not in (BERRY, MINT)}


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("11.2", VAN.route),
        ("11.2", VAN.labels),
        ("11.2", VAN.stops),
        ("11.4", entered_only_from_the_dummy),
        ("11.5", MIXER.route),
        ("11.5", MIXER.stops),
        ("11.5", tspkit.solve(FLAVOURS.with_costs(ONLY_MINT))),
        ("11.6", tspkit.assign(TUBS.costs, maximize=True)),
        ("11.6", tspkit.assign(TUBS, maximize=True).pairs),
        ("11.6", {"Red": "D", "Blue": "B", "Green": "A"}),
        ("11.6", ["Red → D", "Blue → B", "Green → A"]),
        ("11.7", [("k1", "c2", "kolkata"), ["Chennai", "C3", "K2"], ("C1", "K3", "Chennai")]),
    ],
)
def test_another_form_of_the_answer_is_accepted(exercise, answer):
    assert check(exercise, answer)


def only_to(costs, start):
    bigger = np.pad(costs, (0, 1))
    bigger[-1, :] = bigger[:, -1] = np.inf
    bigger[-1, start] = bigger[start - 1 if start else 1, -1] = 0
    return bigger


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("11.1", tspkit.parse(SITE, decimal=".", symmetric=True), "1.25 metres"),
        ("11.1", tspkit.parse(SITE, decimal=",", symmetric=False), "dashes"),
        ("11.2", best_route(SHOPS), "does not go back"),
        ("11.2", best_route(SHOPS, closed=False, start="Factory", end="Zoo"), "end at the Park"),
        ("11.2", SHOPS.labels, "shorter way"),
        ("11.3", 9, "how far"),
        ("11.3", 53, "dearer changes nothing"),
        ("11.4", lambda costs, start: costs, "should have 4 items"),
        ("11.4", lambda costs, start: np.pad(costs, (0, 1)), "from the dummy to"),
        ("11.4", lambda costs, start: np.pad(costs, (0, 1), constant_values=np.inf), "no tour"),
        ("11.4", only_to, "may end anywhere"),
        ("11.5", best_route(FLAVOURS), "next to each other"),
        ("11.5", best_route(FLAVOURS, required=[("Mint", "Berry")]), "both orders"),
        ("11.6", tspkit.assign(TUBS).named_pairs, "maximize=True"),
        ("11.6", {"Green": "B", "Red": "D", "Blue": "A"}, "234 is too low"),
        ("11.6", {"Red": "B", "Blue": "B", "Green": "B"}, "cannot share"),
        ("11.6", {"Red": "B", "Blue": "D", "Green": "A"}, "may not use D"),
        ("11.6", {"D": "Red", "B": "Blue", "A": "Green"}, "crew comes first"),
        ("11.7", [("C1", "K3"), ("C2", "K1"), ("C3", "K2")], "with its base"),
        ("11.7", [("C1", "C2", "Chennai")] * 3, "a flight from each city"),
        ("11.7", [("C1", "K3", "Chennai")] * 3, "from Chennai belongs"),
        ("11.7", [(c, "K3", "Chennai") for c in FROM_CHENNAI], "from Kolkata belongs"),
        (
            "11.7",
            [("C1", "K3", "Chennai"), ("C2", "K1", "Chennai"), ("C3", "K2", "Chennai")],
            "waits 13 hours",
        ),
        (
            "11.7",
            [("C1", "K3", "Chennai"), ("C2", "K2", "Kolkata"), ("C3", "K1", "Chennai")],
            "31.5 hours, and other pairs",
        ),
    ],
)
def test_a_slip_is_explained(exercise, answer, advice):
    verdict = check(exercise, answer)
    assert verdict.correct is False and advice in verdict.message
