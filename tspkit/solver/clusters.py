"""Clusters of cities. A programme that starts with their cuts and links needs fewer rounds."""

from collections.abc import Iterator

import numpy as np

from tspkit.core.costs import Matrix

NARROW = 0.15  # A moat no wider than this makes no cluster.
NEAR, LINKS = 6, 2  # How many clusters to link each to, and by how many edges.


def moats(costs: Matrix, tails: Matrix, heads: Matrix) -> Iterator[tuple[float, list[int]]]:
    """Join cities along these edges, cheapest first. Gives each cluster before any that holds it.

    Its moat is how much dearer the way out is than the edge that completed it, in median edges.
    """
    lengths = costs[tails, heads]
    order, typical = np.argsort(lengths), float(np.median(lengths) - lengths.min())
    cluster, completed = [[city] for city in range(len(costs))], [0.0] * len(costs)
    for a, b, length in zip(*(x[order].tolist() for x in (tails, heads, lengths)), strict=True):
        if typical and cluster[a] is not cluster[b]:
            small, large = sorted((cluster[a], cluster[b]), key=len)
            for each in (small, large):
                if len(each) > 2 and (moat := (length - completed[each[0]]) / typical) > NARROW:
                    yield moat, each[:]
            large += small
            completed[large[0]] = length
            for city in small:
                cluster[city] = large


def links(costs: Matrix, clusters: list[list[int]]) -> Iterator[tuple[Matrix, Matrix]]:
    """The ends of the best few edges from each cluster to the nearest others."""
    smallest = np.full(len(costs), -1)
    for k, cities in reversed(list(enumerate(clusters))):
        smallest[cities] = k
    parts = [np.flatnonzero(smallest == k) for k in np.unique(smallest)]
    nearest = np.array([costs[part].min(axis=0) for part in parts])  # From a part to a city.
    for k, part in enumerate(parts):
        gaps = nearest[:, part]
        for other in set(np.argsort(gaps.min(axis=1))[: NEAR + 1].tolist()) - {k}:
            ours, theirs = part[np.argsort(gaps[other])[:LINKS]], parts[other]
            yield ours, theirs[costs[np.ix_(ours, theirs)].argmin(axis=1)]
