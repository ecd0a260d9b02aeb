"""Three plain charts, so that no lesson needs plotting code."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from tspkit.core.text import listing, number
from tspkit.views.canvas import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    PALE,
    RED,
    SHAPES,
    SKY,
    from_figure,
    new_figure,
)
from tspkit.views.picture import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_MARKED_POINTS = 25  # On a line with more points, the markers would run together.
LONGEST_PLAIN_TICK = 1e7  # An axis that reaches this far is labelled in powers of ten.


def new_chart(
    x: str = "", y: str = "", size: tuple[int, int] = (620, 300)
) -> "tuple[Figure, Axes]":
    figure = new_figure(*size, layout="constrained")
    axes = figure.add_subplot()
    tidy(axes)
    axes.set_xlabel(x, color=INK, size=11, parse_math=False)
    axes.set_ylabel(y, color=INK, size=11, parse_math=False)
    return figure, axes


def tidy(axes: "Axes", title: str = "", letters: int = 10) -> None:
    """Give a chart's axes our plain look. `letters` is the size of the ticks' labels, in points."""
    axes.set(facecolor="white", axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(colors=INK, labelsize=letters)
    axes.set_title(title, color=INK, size=11)


def line_chart(
    series: Mapping[str, Mapping[Any, float]],
    x: str,
    y: str,
    *,
    log: str = "",
    levels: Mapping[str, float] | None = None,
    size: tuple[int, int] = (660, 300),
) -> Picture:
    """A line for each {x: y} of `series`. `log` names the logarithmic axes: "x", "y" or "xy".

    The description has no y values, so that timings may change from run to run.
    """
    figure, axes = new_chart(x, y, size)
    levels = levels or {}
    for k, (name, points) in enumerate(series.items()):
        axes.plot(
            list(points),
            list(points.values()),
            label=name,
            color=COLOURS[k % len(COLOURS)],
            ls=DASHES[k % len(DASHES)],
            marker=SHAPES[k % len(SHAPES)] if len(points) <= MOST_MARKED_POINTS else None,
        )
    for k, (name, level) in enumerate(levels.items(), start=1):
        axes.axhline(level, color=GREY, ls=DASHES[k % len(DASHES)], label=name)
    x_is_whole = all(isinstance(value, int) for points in series.values() for value in points)
    _set_scales(axes, log, x_is_whole=x_is_whole)
    axes.grid(color=PALE)
    if len(series) + len(levels) > 1:
        legend = figure.legend(loc="outside right upper", frameon=False, labelcolor=INK)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return from_figure(figure, f"{y} against {x}: {listing(series)}")


def _set_scales(axes: "Axes", log: str, *, x_is_whole: bool) -> None:
    """Make the axes that `log` names logarithmic, and put ticks at numbers that are easy to read."""
    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

    if x_is_whole:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        if name in log:
            axes.set(**{f"{name}scale": "log"})
            axis.set_minor_formatter(NullFormatter())
            _, highest = axis.get_view_interval()
            if highest < LONGEST_PLAIN_TICK:
                axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    if "x" in log:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))


def bar_chart(values: Mapping[str, float], x: str, *, highlight: Sequence[str] = ()) -> Picture:
    """A bar for each name. Those in `highlight` are hatched."""
    figure, axes = new_chart(x, size=(620, 64 + 27 * len(values)))
    bars = axes.barh(range(len(values)), list(values.values()), color=BLUE, height=0.7)
    for name, bar in zip(values, bars, strict=True):
        if name in highlight:
            bar.set(facecolor=RED, hatch="//", edgecolor="white")
    texts = [number(round(value, 2)) for value in values.values()]
    axes.bar_label(bars, texts, padding=3, color=INK)
    axes.set_yticks(range(len(values)), list(values), parse_math=False)
    axes.invert_yaxis()
    axes.margins(x=0.1)
    facts = [f"{name} {text}" for name, text in zip(values, texts, strict=True)]
    return from_figure(figure, f"{x}: {listing(facts)}")


def histogram(
    values: Sequence[float], x: str, y: str, *, marks: Mapping[str, float] | None = None
) -> Picture:
    """How the finite values are spread, with a labelled line at each of `marks`."""
    data = np.array(values, dtype=float)
    data = data[np.isfinite(data)]
    figure, axes = new_chart(x, y)
    bins: Any = 40
    if data.size and (data == np.rint(data)).all():
        # Whole numbers get bars of a whole width, or some bars would hold more of them than others.
        width = int(np.ptp(data)) // 60 + 1
        bins = np.arange(data.min() - 0.5, data.max() + width, width)
    axes.hist(data, bins, color=SKY, edgecolor="white", linewidth=0.5)
    axes.locator_params("y", nbins=5, integer=True)
    axes.margins(y=0.1 * len(marks or {}) + 0.05)
    labels = {f"{name} {number(round(at, 2))}": at for name, at in (marks or {}).items()}
    for k, (label, at) in enumerate(labels.items()):
        axes.axvline(at, color=INK, ls=DASHES[k % 4], linewidth=1.2)
        plate = {"facecolor": "white", "linewidth": 0, "pad": 1}
        place: dict[str, Any] = {
            "xycoords": ("data", "axes fraction"),
            "textcoords": "offset points",
        }
        spot = (at, 0.95 - 0.085 * k)
        axes.annotate(label, spot, (5, 0), color=INK, bbox=plate, parse_math=False, **place)
    description = f"{x} of {data.size:,} {y}"
    return from_figure(figure, f"{description}: {listing(labels)}" if labels else description)
