"""The range of a cost, drawn."""

import math

from tspkit.api.cost_range import CostRange
from tspkit.core.errors import InputError
from tspkit.core.names import short
from tspkit.core.text import number
from tspkit.views.picture import Picture
from tspkit.views.svg import label, rect, tag


def draw_range(found: CostRange, size: tuple[int, int] = (620, 300)) -> Picture:
    """The lengths of the best tour and its rival as the cost moves. The range is shaded."""
    if not isinstance(found, CostRange):
        raise InputError("draw_range needs what tspkit.cost_range returns.")
    width, height = size
    left, right, top, bottom = 4, width - 4, 42, height - 44
    turning_point = found.high if found.high < math.inf else found.low
    x0, x1 = _costs_to_show(turning_point, found.cost)
    tours = [found.tour, found.rival] if found.rival else [found.tour]
    ends = [(found.length(tour, x0), found.length(tour, x1)) for tour in tours]
    y0, y1 = min(map(min, ends)), max(map(max, ends))

    def across(cost: float) -> float:
        """Turn a cost into an x in pixels. A cost beyond the axis goes at its end."""
        share = (min(max(cost, x0), x1) - x0) / ((x1 - x0) or 1)
        return left + share * (right - left)

    def up(length: float) -> float:
        """Turn a tour's length into a y in pixels, keeping 12 clear at the top and the bottom."""
        share = (length - y0) / (y1 - y0) if y1 > y0 else 0.5
        return bottom - 12 - share * (bottom - top - 24)

    narrow = width < 400
    letters = 11 if narrow else 13
    parts = [
        rect(across(found.low), top, across(found.high) - across(found.low), bottom - top, "range"),
        _line("frame", left, top, left, bottom, right, bottom),
        label(left + 6, top + 11, "tour length", "start faint", letters),
        label(left, height - 11, f"cost of {short(found.name, 28)}", "start faint", letters),
    ]
    if not narrow:
        parts.append(label(right, height - 11, "shaded: it stays best", "end loop0", letters))

    for k, (at_left, at_right) in enumerate(ends):
        # Each tour has a line in the chart, and a sample of that line in the key above the chart.
        name = "The best tour" if k == 0 else "Its rival"
        key = _key_for(name, at_left, at_right, narrow=narrow)
        look, y = f"stroke loop{k} dash{k}", 10.0 + 19 * k
        parts.append(_line(look, left, up(at_left), right, up(at_right)))
        parts.append(_line(look, left, y, left + 22, y))
        parts.append(label(left + 28, y, key, f"start loop{k}", letters))

    marks = {found.cost: f"now {number(found.cost)}"}
    turns = f"turns at {number(turning_point)}"
    marks[turning_point] = f"now; {turns}" if turning_point == found.cost else turns
    for cost in filter(math.isfinite, marks):
        x, y = across(cost), up(found.length(found.tour, cost))
        parts += [
            _line("frame", x, y, x, bottom),
            label(x, bottom + 12, marks[cost], None, letters),
        ]
        if cost == found.cost:
            parts.append(tag("circle", cx=x, cy=y, r=5, class_="tip loop0"))
    return Picture("".join(parts), width, height, repr(found))


def _key_for(name: str, at_left: float, at_right: float, *, narrow: bool) -> str:
    """Describe a tour by its lengths at the axis's ends, which differ only if it uses the arc."""
    if at_left != at_right:
        return f"{name} uses the arc"
    if narrow:
        return f"{name} avoids the arc: {number(at_left)}"
    return f"{name} avoids the arc, and stays at {number(at_left)}"


def _costs_to_show(*costs: float) -> tuple[float, float]:
    """Give the ends of an axis that holds the finite ones of these costs, with room on each side."""
    finite = [cost for cost in costs if math.isfinite(cost)] or [0.0]
    margin = 0.7 * (max(finite) - min(finite))
    if margin == 0:  # There is only one cost, so its own size must set the scale.
        margin = abs(finite[0]) / 2 or 1
    return min(finite) - margin, max(finite) + margin


def _line(look: str, *points: float) -> str:
    return tag("polyline", points=" ".join(f"{x:.1f}" for x in points), class_=look)
