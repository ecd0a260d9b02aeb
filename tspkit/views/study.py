"""Pictures and tables of a study."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

from tspkit.audit.scores import Study, percent
from tspkit.core.errors import InputError
from tspkit.core.names import short
from tspkit.core.text import listing
from tspkit.views.canvas import BLUE, COLOURS, GREY, INK, PALE, SHAPES, from_figure, new_figure
from tspkit.views.charts import tidy
from tspkit.views.picture import Picture
from tspkit.views.room import is_in_a_room
from tspkit.views.tables import Html, table

BASELINES: dict[str, dict[str, Any]] = {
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
    from matplotlib.lines import Line2D
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    shown = [method for method in study.methods() if method in methods or not methods]
    others = [method for method in shown if method not in BASELINES]
    looks: dict[str, dict[str, Any]] = {
        method: {"color": COLOURS[k % 6], "marker": SHAPES[(k + k // 6) % 6], "ms": 4, "lw": 1.4}
        for k, method in enumerate(others)
    }
    looks |= {method: look for method, look in BASELINES.items() if method in shown}
    for k, family in enumerate(study.families):
        axes = figure.add_subplot(rows, columns, k + 1, ylim=(0, 1.03))
        tidy(axes, family, 9)
        for method in (method for method in study.methods(family) if method in shown):
            scores = [study.score(method, family, n) for n in study.sizes]
            low, high = zip(*(score.interval for score in scores), strict=True)
            dot: dict[str, Any] = {"marker": "."} if len(study.sizes) == 1 else {}
            shares = [score.share for score in scores]
            axes.plot(study.sizes, shares, label=method, **dot | looks[method])
            axes.fill_between(
                study.sizes, low, high, color=looks[method]["color"], alpha=0.08, lw=0
            )
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        leftmost = k % columns == 0
        axes.tick_params(labelleft=leftmost)
        axes.set_xlabel("cities", color=INK, size=10)
        axes.set_ylabel(f"optimal {study.goal}s" if leftmost else "", color=INK, size=10)
        axes.grid(color=PALE)
    handles = [Line2D([], [], **look) for look in looks.values()]
    place: dict[str, Any] = {"loc": "outside lower center", "ncols": 5 if columns > 2 else 3}
    if len(study.families) % columns:  # The spare panel holds the key.
        place = {"loc": "center", "bbox_to_anchor": (1 - 0.5 / columns, 0.55 / rows)}
    names = [short(method, 24) for method in looks]
    key = figure.legend(handles, names, frameon=False, labelcolor=INK, handlelength=3, **place)
    for text in key.get_texts():
        text.set_parse_math(False)
    facts = listing(f"{method} {percent(study.score(method).share, 0)}" for method in looks)
    return from_figure(figure, f"Share optimal by family and size. Over all of them: {facts}")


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
    from matplotlib.ticker import MaxNLocator, PercentFormatter

    panels = figure.subplots(1, 3, sharey=True, width_ratios=[2, 1, 1])
    measures = {
        "optimal, with 95% interval": [score.share for score in scores.values()],
        "mean gap": [score.mean_gap for score in scores.values()],
        f"no {study.goal}": [score.unanswered for score in scores.values()],
    }
    colours = ["#A0A0A0" if method in BASELINES else BLUE for method in scores]
    for axes, (title, values) in zip(panels, measures.items(), strict=True):
        tidy(axes, title, 9)
        lengths = ends = [0 if math.isnan(value) else value for value in values]
        axes.barh(range(len(scores)), lengths, 0.65, color=colours)
        axes.set_xlim(0, 1.35 * max(0.01, *lengths))
        if axes is panels[0]:
            low, high = zip(*(score.interval for score in scores.values()), strict=True)
            axes.hlines(range(len(scores)), low, high, color=INK, lw=2)
            axes.set(xlim=(0, 1.3 if is_in_a_room() else 1.14), xticks=[0, 0.25, 0.5, 0.75, 1])
            ends = list(high)
        elif is_in_a_room():  # Large ticks would collide, and each bar has its value beside it.
            axes.set(xlim=(0, 1.7 * max(0.01, *lengths)), xticks=[])
        else:
            axes.xaxis.set_major_locator(MaxNLocator(3))
        for k, (end, value) in enumerate(zip(ends, values, strict=True)):
            axes.text(end, k, " " + percent(value), va="center", color=INK, size=9)
        axes.xaxis.set_major_formatter(PercentFormatter(1))
    names = [short(method, 24) for method in scores]
    panels[0].set_yticks(range(len(scores)), names, size=10, parse_math=False)
    panels[0].invert_yaxis()
    lines = [
        f"{method}: " + ", ".join(percent(values[k]) for values in measures.values())
        for k, method in enumerate(scores)
    ]
    return from_figure(figure, "\n".join([f"Optimal, mean gap and no {study.goal}", *lines]))
