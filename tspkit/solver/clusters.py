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
    typical = float(np.median(lengths) - lengths.min())
    if typical == 0:
        return
    order = np.argsort(lengths)
    edges = zip(tails[order].tolist(), heads[order].tolist(), lengths[order].tolist(), strict=True)
    cluster_of = [[city] for city in range(len(costs))]
    completed_by = [0.0] * len(costs)  # A cluster's last edge, filed under its first city.
    for a, b, length in edges:
        if cluster_of[a] is cluster_of[b]:
            continue
        small, large = sorted((cluster_of[a], cluster_of[b]), key=len)
        for cluster in (small, large):
            moat = (length - completed_by[cluster[0]]) / typical
            if len(cluster) > 2 and moat > NARROW:
                yield moat, cluster[:]
        large += small
        completed_by[large[0]] = length
        for city in small:
            cluster_of[city] = large


def links(costs: Matrix, clusters: list[list[int]]) -> Iterator[tuple[Matrix, Matrix]]:
    """The ends of the best few edges from each cluster to the nearest others."""
    smallest = np.full(len(costs), -1)  # The smallest cluster that holds each city.
    for k, cities in reversed(list(enumerate(clusters))):
        smallest[cities] = k
    parts = [np.flatnonzero(smallest == k) for k in np.unique(smallest)]
    nearest = np.array([costs[part].min(axis=0) for part in parts])  # From a part to a city.
    for k, part in enumerate(parts):
        gaps = nearest[:, part]
        near_parts = set(np.argsort(gaps.min(axis=1))[: NEAR + 1].tolist()) - {k}
        for other in near_parts:
            ours = part[np.argsort(gaps[other])[:LINKS]]
            theirs = parts[other]
            yield ours, theirs[costs[np.ix_(ours, theirs)].argmin(axis=1)]
