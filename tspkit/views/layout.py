"""Where the cities go: on their map, on a ring for each loop, or on one fixed circle."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tspkit.core.costs import Matrix

Box = tuple[float, float]  # Width and height, in pixels. y runs downwards.

WIDEST_SPACING = 104  # Between neighbours on a ring.


def map_scale(points: Matrix, box: Box, margin: Box) -> tuple[Matrix, Matrix]:
    """Find the `scale` and `shift` that fit these points in the box, as `points * scale + shift`."""
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.maximum(np.subtract(box, 2 * np.array(margin)), 20)
    # Both directions get the scale of the tighter one, so that the map keeps its shape.
    units_per_pixel = ((high - low) / room).max()
    pixels_per_unit = 1 / (units_per_pixel or 1)
    scale = np.array([pixels_per_unit, -pixels_per_unit])  # On a page, y runs downwards.
    shift = np.array(box) / 2 - scale * (low + high) / 2  # This centres the map in the box.
    return scale, shift


def ring(count: int, radius: float) -> Matrix:
    """Clockwise from the top. Two cities lie side by side."""
    angles = 2 * np.pi * np.arange(count) / count - (np.pi / 2 if count == 2 else 0)
    return radius * np.column_stack([np.sin(angles), -np.cos(angles)])


def rings(groups: Sequence[Sequence[int]], box: Box, margin: Box) -> Matrix:
    """Each city's (x, y), with a ring for each group. The rings stand on shelves, like books.

    Neighbours start far apart, and move closer together until everything fits the box.
    """
    width, height = box
    spacing = WIDEST_SPACING * (1.5 if len(groups) == 1 else 1.0)
    while True:
        frames = [_framed_ring(len(group), spacing, margin) for group in groups]
        shelves = _shelves([frame.width for frame in frames], width)
        heights = [max(frames[k].height for k in shelf) for shelf in shelves]
        fits = sum(heights) <= height and all(frame.width <= width for frame in frames)
        if fits or spacing < 0.01:
            break
        spacing *= 0.93

    points = np.zeros((sum(map(len, groups)), 2))
    top = (height - sum(heights)) / 2
    for shelf, shelf_height in zip(shelves, heights, strict=True):
        left = (width - sum(frames[k].width for k in shelf)) / 2
        for k in shelf:
            corner = (left, top + (shelf_height - frames[k].height) / 2)
            points[list(groups[k])] = frames[k].points + corner
            left += frames[k].width
        top += shelf_height
    return points


class Framed(NamedTuple):
    """A ring in a frame that leaves room for its labels. `points` count from the frame's corner."""

    points: Matrix
    width: float
    height: float


def _framed_ring(count: int, spacing: float, margin: Box) -> Framed:
    """Make a ring of `count` cities, with neighbours `spacing` pixels apart, and frame it."""
    half_angle = math.pi / max(count, 2)  # This is half the angle between two neighbours.
    points = ring(count, radius=spacing / 2 / math.sin(half_angle))
    # The padding shrinks with a crowded ring, or many small rings could never fit the box.
    padding = np.add(margin, 3) * min(1, spacing / 36)
    if count == 2:  # The two arcs of this ring bulge upwards and downwards.
        padding = padding + (0, spacing / 12)
    width, height = np.ptp(points, axis=0) + 2 * padding
    return Framed(points - points.min(axis=0) + padding, width, height)


def _shelves(widths: list[float], room: float) -> list[list[int]]:
    """Put each thing on the first shelf that still has room for it, or else on a new one."""
    shelves: list[list[int]] = []
    for k, width in enumerate(widths):
        for shelf in shelves:
            if sum(widths[other] for other in shelf) + width <= room:
                shelf.append(k)
                break
        else:
            shelves.append([k])
    return shelves
