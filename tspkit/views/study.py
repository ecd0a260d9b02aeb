"""Pictures and tables of a study."""

import math
from collections.abc import Sequence
from html import escape
from typing import TYPE_CHECKING, Any

from tspkit.audit.scores import Study, percent
from tspkit.core.errors import InputError
from tspkit.core.names import short
from tspkit.core.text import listing
from tspkit.views.canvas import BLUE, COLOURS, GREY, INK, PALE, SHAPES, from_figure, new_figure
from tspkit.views.charts import tidy
from tspkit.views.picture import Picture
from tspkit.views.room import is_in_a_room
from tspkit.views.tables import Html, table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Looks = dict[str, dict[str, Any]]  # For each method, matplotlib's options for its line.

BASELINES: Looks = {
    "patching": {"color": INK, "ls": "dashed"},
    "nearest-neighbour": {"color": INK, "ls": "dotted"},
    "christofides": {"color": GREY, "ls": "dashdot"},
}


def study_html(study: Study) -> str:
    notes = "".join(f"<p><i>{escape(note)}</i></p>" for note in study.notes())
    return Html(table(study.rows()).markup + notes)._repr_html_()


def study_chart(
    study: Study, methods: Sequence[str] = (), *, columns: int = 5, height: int = 250
) -> Picture:
    """The share optimal against the number of cities, a panel to a family, with 95% bands.

    `methods` picks the ones to draw.
    """
    columns = min(columns, len(study.families))
    rows = math.ceil(len(study.families) / columns)
    width = max(640, min(1000, 320 * columns))
    figure = new_figure(width, rows * height + 70, layout="constrained")
    shown = [method for method in study.methods() if method in methods or not methods]
    looks = _looks_of(shown)
    for k, family in enumerate(study.families):
        axes = figure.add_subplot(rows, columns, k + 1, ylim=(0, 1.03))
        _draw_family(axes, study, family, looks, leftmost=k % columns == 0)

    has_spare_panel = len(study.families) % columns != 0
    _add_key(figure, looks, rows, columns, in_spare_panel=has_spare_panel)
    facts = listing(f"{method} {percent(study.score(method).share, 0)}" for method in looks)
    return from_figure(figure, f"Share optimal by family and size. Over all of them: {facts}")


def _looks_of(methods: list[str]) -> Looks:
    """Give each method its own colour and marker. The baselines come last, with their fixed looks."""
    looks: Looks = {}
    others = [method for method in methods if method not in BASELINES]
    for k, method in enumerate(others):
        # Each time the colours start again, the shapes move on by one, so that no look repeats.
        lap, colour = divmod(k, len(COLOURS))
        shape = (k + lap) % len(SHAPES)
        looks[method] = {"color": COLOURS[colour], "marker": SHAPES[shape], "ms": 4, "lw": 1.4}
    return looks | {method: look for method, look in BASELINES.items() if method in methods}


def _draw_family(axes: "Axes", study: Study, family: str, looks: Looks, *, leftmost: bool) -> None:
    """Draw one family's panel, with a line and a band for each method that has a look."""
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    tidy(axes, family, letters=9)
    for method in study.methods(family):
        if method not in looks:
            continue
        look = looks[method]
        if len(study.sizes) == 1:  # A line of one point cannot be seen without a marker.
            look = {"marker": "."} | look
        scores = [study.score(method, family, n) for n in study.sizes]
        low, high = zip(*(score.interval for score in scores), strict=True)
        axes.plot(study.sizes, [score.share for score in scores], label=method, **look)
        axes.fill_between(study.sizes, low, high, color=look["color"], alpha=0.08, lw=0)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.tick_params(labelleft=leftmost)
    axes.set_xlabel("cities", color=INK, size=10)
    axes.set_ylabel(f"optimal {study.goal}s" if leftmost else "", color=INK, size=10)
    axes.grid(color=PALE)


def _add_key(
    figure: "Figure", looks: Looks, rows: int, columns: int, *, in_spare_panel: bool
) -> None:
    """Name each method's line, either in the grid's empty last place or below the grid."""
    from matplotlib.lines import Line2D

    place: dict[str, Any]
    if in_spare_panel:
        place = {"loc": "center", "bbox_to_anchor": (1 - 0.5 / columns, 0.55 / rows)}
    else:
        place = {"loc": "outside lower center", "ncols": 5 if columns > 2 else 3}
    handles = [Line2D([], [], **look) for look in looks.values()]
    names = [short(method, 24) for method in looks]
    key = figure.legend(handles, names, frameon=False, labelcolor=INK, handlelength=3, **place)
    for text in key.get_texts():
        text.set_parse_math(False)


def score_chart(study: Study, family: str | None = None, n: int | None = None) -> Picture:
    """Each method's share optimal with its 95% interval, mean gap and share with no answer.

    Families and sizes that are left out are pooled. Baselines are grey.
    """
    scores = {method: study.score(method, family, n) for method in study.methods(family)}
    if not scores:
        raise InputError(f"No method ran on family={family!r}. Try {listing(study.families)}.")
    scores = dict(sorted(scores.items(), key=lambda item: -item[1].share))
    row_height = 34 if is_in_a_room() else 28
    figure = new_figure(880, 70 + row_height * len(scores), layout="constrained")
    panels = figure.subplots(1, 3, sharey=True, width_ratios=[2, 1, 1])
    measures = {
        "optimal, with 95% interval": [score.share for score in scores.values()],
        "mean gap": [score.mean_gap for score in scores.values()],
        f"no {study.goal}": [score.unanswered for score in scores.values()],
    }
    colours = ["#A0A0A0" if method in BASELINES else BLUE for method in scores]
    intervals = [score.interval for score in scores.values()]
    for axes, (title, values) in zip(panels, measures.items(), strict=True):
        tidy(axes, title, letters=9)
        _draw_bars(axes, values, colours, intervals if axes is panels[0] else None)
    names = [short(method, 24) for method in scores]
    panels[0].set_yticks(range(len(scores)), names, size=10, parse_math=False)
    panels[0].invert_yaxis()
    lines = [
        f"{method}: " + ", ".join(percent(values[k]) for values in measures.values())
        for k, method in enumerate(scores)
    ]
    return from_figure(figure, "\n".join([f"Optimal, mean gap and no {study.goal}", *lines]))


def _draw_bars(
    axes: "Axes",
    values: list[float],
    colours: list[str],
    intervals: Sequence[tuple[float, float]] | None,
) -> None:
    """Draw a bar for each value, and write its percentage after the bar or after its interval."""
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    lengths = [0 if math.isnan(value) else value for value in values]
    longest = max(0.01, *lengths)
    axes.barh(range(len(values)), lengths, height=0.65, color=colours)
    axes.set_xlim(0, 1.35 * longest)  # The extra width is for the percentages.
    ends = lengths
    if intervals is not None:
        low, high = zip(*intervals, strict=True)
        axes.hlines(range(len(values)), low, high, color=INK, lw=2)
        axes.set(xlim=(0, 1.3 if is_in_a_room() else 1.14), xticks=[0, 0.25, 0.5, 0.75, 1])
        ends = list(high)
    elif is_in_a_room():  # Large ticks would collide, and each bar has its value beside it.
        axes.set(xlim=(0, 1.7 * longest), xticks=[])
    else:
        axes.xaxis.set_major_locator(MaxNLocator(3))
    for k, (end, value) in enumerate(zip(ends, values, strict=True)):
        axes.text(end, k, " " + percent(value), va="center", color=INK, size=9)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
