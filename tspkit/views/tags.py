"""Finding clear spots for the names of cities and the costs of arcs."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tspkit.core.costs import Arc
from tspkit.core.names import short, short_names
from tspkit.core.steps import Step
from tspkit.core.text import number
from tspkit.views.letters import width_of
from tspkit.views.network import Network, Point
from tspkit.views.room import legible

COSTED_CITIES = 12  # Past this, there is no room for the arcs' costs.
CLEAR = 2  # Pixels between a tag and anything else.

MOST_TRIED = 300  # On a crowded map, only so many cities are considered for a name.
AREA_PER_NAME = 5500  # A crowded map gets at most one name for so many square pixels.
SHORTEST_COSTED_ARC = 34  # An arc must be longer than this, in pixels, to have room for its cost.
MOST_OVERLAP = 6  # A cost may overlap by less than this, which is better than leaving it out.
SHARES_OF_THE_WAY = (0.5, 0.38, 0.62, 0.28)  # A cost is tried at these points of its arc, in turn.


class Tag(NamedTuple):
    text: str
    x: float
    y: float


class Tags:
    """`names` has a tag for each city that gets one, and `costs` for each such arc."""

    def __init__(self, network: Network, step: Step) -> None:
        self.network = network
        self.letter = legible(12)  # The height of a tag.
        self.names: dict[int, Tag] = {}
        self.costs: dict[Arc, Tag] = {}
        self._taken: list[tuple[float, float, float]] = []  # Each thing's x, y and half width.
        if not network.detailed:
            self._name_some_cities()
            return
        self._taken += [(x, y, network.radius - 3) for x, y in network.places]
        if not network.names_inside:
            self._name_every_city()
        for arc, link in network.links.items():
            if link.in_part:
                self._cost(arc, f"×{step.weights[arc]:.2g}")
            elif network.problem.n <= COSTED_CITIES:
                self._cost(arc, number(network.problem.costs[arc]))

    def _name_some_cities(self) -> None:
        """On a crowded map, name the first cities that have room. Mere numbers are not worth it."""
        labels, (width, height) = self.network.problem.labels, self.network.box
        if labels[-1].isdigit():
            return
        most_names = width * height / AREA_PER_NAME
        for city, (x, y) in enumerate(self.network.places[:MOST_TRIED]):
            above = (x, y - self.letter + 2)
            below = (x, y + self.letter - 1)
            room, tag = self._clearest(short(labels[city], 14), [above, below])
            if room >= CLEAR and len(self.names) < most_names:
                self.names[city] = self._take(tag)

    def _name_every_city(self) -> None:
        """Each name goes by choice above or below its city, on the side away from its arcs."""
        network = self.network
        for city, name in enumerate(short_names(network.problem.labels)):
            x, y = network.places[city]
            neighbours = [i if j == city else j for i, j in network.links if city in (i, j)]
            heights = [network.places[other][1] for other in neighbours] or [network.box[1] / 2]
            is_below_its_neighbours = y > sum(heights) / len(heights)
            distance = self.letter + 3 + CLEAR
            away = distance if is_below_its_neighbours else -distance
            aside = width_of(name, 11, bold=True) / 2 + network.radius + 5
            spots = [(x, y + away), (x, y - away), (x + aside, y), (x - aside, y)]
            _, tag = self._clearest(name, self._off_the_arcs_first(name, spots))
            self.names[city] = self._take(tag)

    def _cost(self, arc: Arc, text: str) -> None:
        """Put a cost beside its arc. In a tangle it sits on the arc, or it could pass for another's."""
        spots = self._spots_along(arc, text)
        if not spots:
            return
        room, tag = self._clearest(text, self._off_the_arcs_first(text, spots, own=arc))
        if room > -MOST_OVERLAP:
            self.costs[arc] = self._take(tag)

    def _spots_along(self, arc: Arc, text: str) -> list[Point]:
        """List the spots where an arc's cost might go, best first. A short arc has none."""
        (x0, y0), (x1, y1) = (self.network.places[city] for city in arc)
        dx, dy = x1 - x0, y1 - y0
        length = math.hypot(dx, dy)
        if length <= SHORTEST_COSTED_ARC:
            return []
        # Distances to the side are in lengths of the arc. A steep arc needs more, as text is wide.
        on_the_curve = self.network.links[arc].bend / 2
        clearance = 0.75 * self.letter + (width_of(text, 11) / 2 - 2) * abs(dy) / length
        beside_it = on_the_curve + clearance / length
        if self.network.tangled:
            sides = [on_the_curve]
        elif on_the_curve:
            sides = [beside_it]
        else:
            sides = [beside_it, -beside_it]
        # (dx, dy) points along the arc, and (dy, -dx) points to its left.
        return [
            (x0 + along * dx + side * dy, y0 + along * dy - side * dx)
            for side in sides
            for along in SHARES_OF_THE_WAY
        ]

    def _off_the_arcs_first(
        self, text: str, spots: list[Point], own: Arc | None = None
    ) -> Iterator[Point]:
        """Yield the spots where the text is clear of the straight arcs, and then the other spots.

        A cost may lie on its `own` arc, so that arc is ignored.
        """
        places, links = self.network.places, self.network.links
        straight = [arc for arc, link in links.items() if arc != own and not link.bend]
        reach = width_of(text, 11) / 2, self.letter / 2
        on_an_arc = []
        for spot in spots:
            if any(_crosses(places[i], places[j], spot, reach) for i, j in straight):
                on_an_arc.append(spot)
            else:
                yield spot
        yield from on_an_arc

    def _clearest(self, text: str, spots: Iterable[Point]) -> tuple[float, Tag]:
        """Put the text at the first clear spot, or else at the roomiest. Return its room and its tag.

        The room is the distance to the nearest edge, city or tag. It is negative for an overlap.
        """
        half = width_of(text, 11, bold=True) / 2
        width, height = self.network.box
        best = -math.inf, Tag(text, 0, 0)
        for x, y in spots:
            to_edges = [x - half, width - x - half, y - 5, height - y - 5]
            to_others = [
                max(abs(other_x - x) - half - other_half, abs(other_y - y) - self.letter - 3)
                for other_x, other_y, other_half in self._taken
            ]
            room = min(to_edges + to_others)
            if room >= CLEAR:
                return room, Tag(text, x, y)
            if room > best[0]:
                best = room, Tag(text, x, y)
        return best

    def _take(self, tag: Tag) -> Tag:
        """Reserve a tag's space, so that later tags keep away from it."""
        self._taken.append((tag.x, tag.y, width_of(tag.text, 11, bold=True) / 2))
        return tag


def _crosses(start: Point, end: Point, centre: Point, reach: Point) -> bool:
    """Whether a straight line passes through the box that reaches so far each way from its centre."""
    (x0, y0), (x1, y1), (x, y), (across, down) = start, end, centre, reach
    if min(x0, x1) > x + across or max(x0, x1) < x - across:
        return False
    if min(y0, y1) > y + down or max(y0, y1) < y - down:
        return False
    # Both of these distances are at right angles to the line, and are multiplied by its length.
    line_to_centre = abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0))
    centre_to_corner = abs(x1 - x0) * down + abs(y1 - y0) * across
    return line_to_centre <= centre_to_corner
