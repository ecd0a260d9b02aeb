"""Your own problem."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from tspkit import InfeasibleError, InputError
from tspkit.core.results import Result
from tspkit.core.route import Route
from tspkit.core.text import number
from tspkit.views.canvas import BLUE, INK, SKY, from_figure
from tspkit.views.charts import new_chart
from tspkit.views.picture import Picture
from tspkit.views.svg import short


@contextmanager
def messages_shown() -> Iterator[None]:
    """Print tspkit's warnings and refusals as plain text, with no traceback or file name."""
    with warnings.catch_warnings(action="always", category=UserWarning):
        warnings.showwarning = lambda message, *_, **__: print("Warning:", message)
        try:
            yield
        except (InputError, InfeasibleError) as error:
            print("Error:", error)


def timeline(plans: Mapping[str, Route | Result]) -> Picture:
    """A bar for each plan, with a block for each changeover and the flavours at the joints."""
    figure, axes = new_chart("minutes of cleaning", size=(830, 60 + 96 * len(plans)))
    lines = []
    for row, (name, plan) in enumerate(plans.items()):
        labels, costs, clock = plan.problem.labels, plan.problem.costs, 0.0
        stops = [i for i, _ in plan.arcs] + [j for _, j in plan.arcs[-1:]]
        for k, city in enumerate(stops):
            side = 1 if k % 2 else -1  # Above and below in turn, so that near names do not collide.
            axes.plot([clock, clock], [row, row + 0.22 * side], color=INK, linewidth=0.8)
            axes.text(
                clock,
                row + 0.32 * side,
                short(labels[city]),
                size=9,
                ha="center",
                va="center",
                parse_math=False,
            )
            if k < len(plan.arcs):
                cost = costs[plan.arcs[k]]
                axes.barh(row, cost, 0.3, clock, color=SKY if k % 2 else BLUE)
                ink = INK if k % 2 else "white"
                axes.text(clock + cost / 2, row, number(cost), color=ink, ha="center", va="center")
                clock += cost
        axes.annotate(
            number(clock),
            (clock, row),
            (8, 0),
            textcoords="offset points",
            weight="bold",
            va="center",
        )
        lines.append(f"{name}: {plan.route}, {number(clock)} minutes")
    axes.set_yticks(range(len(plans)), list(plans), parse_math=False)
    axes.set_ylim(len(plans) - 0.45, -0.55)
    axes.use_sticky_edges = False
    axes.margins(x=0.05)
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)
    return from_figure(figure, "\n".join(lines))
