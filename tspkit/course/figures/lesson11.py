"""Your own problem: plans as bars of cleaning time, prices of rules, ranges and airline crews."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np

from tspkit import InfeasibleError, InputError, Problem, Table, assign, cost_range
from tspkit.core.names import short
from tspkit.core.results import Assignment, Result
from tspkit.core.route import Route
from tspkit.core.steps import Tableau
from tspkit.core.text import number
from tspkit.course.timetables import Flights, clock, layover
from tspkit.views import bar_chart, beside, draw, draw_range, table
from tspkit.views.letters import width_of
from tspkit.views.picture import Picture, titled
from tspkit.views.room import is_in_a_room
from tspkit.views.svg import label, rect, shifted, tag
from tspkit.views.tables import Html

LONGEST_BAR = 640  # In pixels, like the next four.
BAR_HEIGHT = 28
ROW_HEIGHT = 92
ROW_HEIGHT_IN_A_ROOM = 124
HOUR_WIDTH = 21

ABOVE, BELOW = -1, 1  # These are the directions of y on a page.


@contextmanager
def messages_shown() -> Iterator[None]:
    """Print tspkit's warnings and refusals as plain text, with no traceback or file name."""
    with warnings.catch_warnings(action="always", category=UserWarning):
        warnings.showwarning = lambda message, *_, **__: print("Warning:", message)
        try:
            yield
        except (InputError, InfeasibleError) as error:
            print("Error:", error)


def timeline(plans: Mapping[str, Route | Result], title: str = "Minutes of cleaning") -> Picture:
    """A bar for each plan, with a block for each changeover and the flavours at the joints."""
    totals = {name: sum(_minutes(plan)) for name, plan in plans.items()}
    scale = LONGEST_BAR / (max(totals.values()) or 1)
    left = max(width_of(name, 13) for name in plans) + 36
    row_height = ROW_HEIGHT_IN_A_ROOM if is_in_a_room() else ROW_HEIGHT
    rows, lines = [], []
    for row, (name, plan) in enumerate(plans.items()):
        caption = label(-28, 0, name, "end")
        total = label(totals[name] * scale + 10, 0, number(totals[name]), "start bold")
        parts = [caption, _blocks(plan, scale), _flavours(plan, scale), total]
        rows.append(shifted(left, (row + 0.5) * row_height, *parts))
        lines.append(f"{name}: {plan.route}, {number(totals[name])} minutes")
    width = left + LONGEST_BAR + 56
    return titled(Picture("".join(rows), width, row_height * len(plans), "\n".join(lines)), title)


def _minutes(plan: Route | Result) -> list[float]:
    """The time that each of the plan's changeovers takes."""
    return [float(plan.problem.costs[arc]) for arc in plan.arcs]


def _blocks(plan: Route | Result, scale: float) -> str:
    """A block for each changeover, `scale` pixels to the minute, with its minutes written in."""
    blocks, numbers = [], []
    x = 0.0
    for minutes in _minutes(plan):
        width = minutes * scale
        blocks.append(rect(x, -BAR_HEIGHT / 2, width, BAR_HEIGHT, "boxed loop0"))
        # A changeover of no time has no block, so its number stands on the joint.
        numbers.append(label(x + width / 2, 0, number(minutes), None if minutes else "halo score"))
        x += width
    return "".join(blocks + numbers)


def _flavours(plan: Route | Result, scale: float) -> str:
    """Write the flavours' names above and below the bar in turn, each with a line to its joint."""
    if not plan.arcs:
        return ""
    stops = [plan.arcs[0][0], *(city for _, city in plan.arcs)]
    minutes = _minutes(plan)
    # This holds where the last name on each side ends. A name moves right to keep clear of it.
    free_from = {ABOVE: -float("inf"), BELOW: -float("inf")}
    parts = []
    for k, city in enumerate(stops):
        side = ABOVE if k % 2 == 0 else BELOW
        name = short(plan.problem.labels[city])
        half_width = width_of(name, 12) / 2
        joint = sum(minutes[:k]) * scale
        x = max(joint, free_from[side] + half_width)
        free_from[side] = x + half_width + (14 if is_in_a_room() else 6)
        edge = side * BAR_HEIGHT / 2
        parts.append(tag("line", x1=joint, y1=edge, x2=x, y2=edge + side * 8, class_="stroke thin"))
        parts.append(label(x, edge + side * (20 if is_in_a_room() else 17), name, size=12))
    return "".join(parts)


def draw_prices(plans: Mapping[str, Route], best: Route) -> Picture:
    """How much longer the best plan under each rule is than the best plan of all."""
    extra = {rule: sum(_minutes(plan)) - sum(_minutes(best)) for rule, plan in plans.items()}
    return titled(bar_chart(extra, "extra minutes a week"), "The price of each rule")


def draw_ranges(problem: Problem, arcs: Sequence[tuple[str, str]]) -> Picture:
    """The range of each arc, side by side."""
    width = 660 if len(arcs) == 1 else 440
    pictures = []
    for start, end in arcs:
        picture = draw_range(cost_range(problem, start, end), size=(width, 270))
        pictures.append(titled(picture, f"The range of {start} to {end}"))
    return beside(*pictures)


def draw_spare_minutes(best: Route) -> Picture:
    """How far each changeover of the best plan can overrun before another plan wins."""
    ranges = [cost_range(best.problem, i, j) for i, j in best.arcs]
    spare = {found.name: found.high - found.cost for found in ranges}
    return titled(bar_chart(spare, "minutes to spare"), "How far each changeover can overrun")


# Airline crews. `timetable` holds the flights that leave each of two cities. `bases` holds a table
# of layovers for each city in which a crew might live.


def table_of_flights(timetable: Mapping[str, Flights]) -> Html:
    """The timetable, with the two directions side by side."""
    (first, outward), (second, back) = timetable.items()
    rows = []
    for one, other in zip(outward, back, strict=True):
        rows.append([one, *map(clock, outward[one]), other, *map(clock, back[other])])
    headings = ["Flight", f"Leaves {first}", f"Lands in {second}"]
    headings += ["Flight", f"Leaves {second}", f"Lands in {first}"]
    return table(rows, headings)


def draw_two_bases(timetable: Mapping[str, Flights], pair: tuple[str, str], rest: float) -> Picture:
    """One pair of flights along a line of hours, as flown from each of the two cities."""
    first, second = timetable
    one, other = pair
    trips = [(first, one, second, other), (second, other, first, one)]
    rows, captions, lines, starts, ends = [], [], [], [], []
    for row, (home, out, away, back) in enumerate(trips):
        markup, wait, gets_home = _trip(
            out, timetable[home][out], back, timetable[away][back], away, rest
        )
        y = 30 + 70 * row
        rows.append(shifted(0, y, markup))
        captions.append(label(4, y, f"Based in {home}", "start"))
        lines.append(f"Based in {home}: {out}, {wait}, {back}")
        sets_out, _ = timetable[home][out]
        starts.append(sets_out)
        ends.append(gets_home)

    # The axis has a tick every three hours, from the first take-off to the last landing.
    first_hour = 3 * int(min(starts) // 3)
    last_hour = int(max(ends)) + 1
    for hour in range(first_hour, last_hour + 1, 3):
        x = hour * HOUR_WIDTH
        rows.append(tag("line", x1=x, y1=128, x2=x, y2=135, class_="stroke thin faint"))
        rows.append(label(x, 146, clock(hour), "faint", 12))
    midnight = 130 - first_hour * HOUR_WIDTH  # The first hour stands just right of the captions.
    markup = "".join(captions) + shifted(midnight, 0, *rows)
    picture = Picture(markup, midnight + last_hour * HOUR_WIDTH + 20, 160, "\n".join(lines))
    return titled(picture, f"Two ways to fly {one} and {other}")


def _trip(
    out: str,
    out_times: tuple[float, float],
    back: str,
    back_times: tuple[float, float],
    away: str,
    rest: float,
) -> tuple[str, str, float]:
    """Draw a crew's flight `out`, its wait in the city `away`, and its flight `back`.

    Return the markup, the wait in words, and the hour at which the crew gets home. Hours count on
    past 24, into the next day.
    """
    sets_out, lands = out_times
    leaves, lands_at_home = back_times
    arrives = sets_out + (lands - sets_out) % 24
    wait = layover(lands, leaves, rest)
    returns = arrives + wait
    flying_home = (lands_at_home - leaves) % 24
    words = f"{number(wait)} hours in {away}"
    parts = [
        tag("line", x1=arrives * HOUR_WIDTH, x2=returns * HOUR_WIDTH, class_="stroke thin"),
        label((arrives + wait / 2) * HOUR_WIDTH, -12, words, "bold"),
        _flight(out, sets_out, arrives - sets_out, "boxed loop0"),
        _flight(back, returns, flying_home, "boxed loop0"),
    ]
    if wait >= 24:  # The same flight left a day earlier, before the crew had rested.
        missed = returns - 24
        parts.append(_flight(back, missed, flying_home, "subset closed"))
        parts.append(label((missed + flying_home / 2) * HOUR_WIDTH, 25, "too soon", "score"))
    return "".join(parts), words, returns + flying_home


def _flight(name: str, leaves: float, hours: float, look: str) -> str:
    """A block that lasts as long as the flight, with its name written in."""
    x, width = leaves * HOUR_WIDTH, hours * HOUR_WIDTH
    return rect(x, -BAR_HEIGHT / 2, width, BAR_HEIGHT, look) + label(x + width / 2, 0, name)


def draw_layovers(bases: Mapping[str, Table]) -> Picture:
    """The hours of layover for every pair of flights, in a table for each base."""
    pictures = [
        draw(Tableau(hours.costs, hours.rows, hours.columns), title=f"Based in {city}")
        for city, hours in bases.items()
    ]
    return beside(*pictures)


def draw_shorter(bases: Mapping[str, Table]) -> Picture:
    """Both tables, and then the smaller entry of each cell, marked with the initial of its base."""
    first, second = bases.values()
    shorter = np.minimum(first.costs, second.costs)
    cells = np.empty(shorter.shape, dtype=object)
    for i, j in np.ndindex(shorter.shape):
        initials = "/".join(city[0] for city in _best_bases(bases, i, j))
        cells[i, j] = f"{number(shorter[i, j])} {initials}"
    marked = Tableau(cells, first.rows, first.columns)
    return beside(draw_layovers(bases), draw(marked, title="The shorter, and its base"))


def draw_working(costs: Table) -> Picture:
    """The Hungarian method as on paper: both reductions, each set of lines, and the last boxes."""
    titles = {
        "Reduce rows": "Rows reduced",
        "Reduce columns": "Columns reduced",
        "Cover": "Zeros covered",
        "Done": "The final boxes",
    }
    pictures = [
        draw(step.tableau, title=titles[step.name])
        for step in assign(costs, trace=True).steps
        if step.name in titles and step.tableau is not None
    ]
    return beside(*pictures, columns=4)


def table_of_pairs(bases: Mapping[str, Table], pairing: Assignment) -> Html:
    """The answer in the airline's terms: each pair of flights, its base and its layover."""
    rows = []
    for (i, j), names in zip(pairing.pairs, pairing.named_pairs, strict=True):
        cities = _best_bases(bases, i, j)
        rows.append([" and ".join(names), " or ".join(cities), bases[cities[0]].costs[i, j]])
    rows.append(["Total", "", pairing.cost])
    return table(rows, ["Flights", "Based in", "Hours of layover"])


def _best_bases(bases: Mapping[str, Table], i: int, j: int) -> list[str]:
    """The city that gives the pair in cell (i, j) its shorter layover, or both if they tie."""
    least = min(hours.costs[i, j] for hours in bases.values())
    return [city for city, hours in bases.items() if hours.costs[i, j] == least]
