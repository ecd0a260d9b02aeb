"""Your own problem: plans as bars of cleaning time, the prices of rules, and ranges."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from tspkit import InfeasibleError, InputError, Problem, cost_range
from tspkit.core.results import Result
from tspkit.core.route import Route
from tspkit.core.text import number
from tspkit.views import bar_chart, beside, draw_range
from tspkit.views.picture import Picture, titled
from tspkit.views.svg import label, rect, shifted, short, tag, width_of

LONGEST_BAR = 640  # In pixels, like the next two.
BAR_HEIGHT = 28
ROW_HEIGHT = 92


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
    rows, lines = [], []
    for row, (name, plan) in enumerate(plans.items()):
        caption = label(-28, 0, name, "end")
        total = label(totals[name] * scale + 10, 0, number(totals[name]), "start bold")
        parts = [caption, _blocks(plan, scale), _flavours(plan, scale), total]
        rows.append(shifted(left, (row + 0.5) * ROW_HEIGHT, *parts))
        lines.append(f"{name}: {plan.route}, {number(totals[name])} minutes")
    width = left + LONGEST_BAR + 56
    return titled(Picture("".join(rows), width, ROW_HEIGHT * len(plans), "\n".join(lines)), title)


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
    """The flavours' names at the joints, below and above the bar in turn."""
    if not plan.arcs:
        return ""
    stops = [plan.arcs[0][0], *(city for _, city in plan.arcs)]
    minutes = _minutes(plan)
    free_from = {-1: -float("inf"), 1: -float("inf")}  # Where the last name on each side ends.
    parts = []
    for k, city in enumerate(stops):
        side = 1 if k % 2 else -1  # Above the bar is -1.
        name = short(plan.problem.labels[city])
        half_width = width_of(name, 12) / 2
        joint = sum(minutes[:k]) * scale
        x = max(joint, free_from[side] + half_width)
        free_from[side] = x + half_width + 6
        edge = side * BAR_HEIGHT / 2
        parts.append(tag("line", x1=joint, y1=edge, x2=x, y2=edge + side * 8, class_="stroke thin"))
        parts.append(label(x, edge + side * 17, name, size=12))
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
