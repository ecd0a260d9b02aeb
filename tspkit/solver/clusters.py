"""Clusters of cities. A programme that starts with their cuts and links needs fewer rounds."""

from collections.abc import Iterator

import numpy as np

from tspkit.core.costs import Matrix

NARROW = 0.15  # A moat no wider than this makes no cluster.
NEAR = 6  # Each cluster is linked to this many others.
LINKS = 2  # Each such link has this many edges.


def moats(costs: Matrix, tails: Matrix, heads: Matrix) -> Iterator[tuple[float, list[int]]]:
    """Find the groups of cities that lie well apart from the rest. Yield each as (moat, cities).

    Groups grow as in Kruskal's method, by taking the edges from `tails` to `heads` cheapest first.
    So a cluster is yielded before any larger one that holds it.

    A cluster's moat measures how far apart it lies. It is the cheapest edge out of the cluster less
    the edge that completed the cluster, divided by the length of a typical edge.
    """
    lengths = costs[tails, heads]
    typical = float(np.median(lengths) - lengths.min())
    if typical == 0:
        return
    order = np.argsort(lengths)
    edges = zip(tails[order].tolist(), heads[order].tolist(), lengths[order].tolist(), strict=True)
    cluster_of = [[city] for city in range(len(costs))]
    completed_by = [0.0] * len(costs)  # The length of a cluster's last edge, by its first city.
    for a, b, length in edges:
        if cluster_of[a] is cluster_of[b]:
            continue
        small, large = sorted((cluster_of[a], cluster_of[b]), key=len)
        for cluster in (small, large):
            moat = (length - completed_by[cluster[0]]) / typical
            if len(cluster) > 2 and moat > NARROW:
                yield moat, cluster[:]
        large += small  # The cities of a cluster share one list, so this changes it for them all.
        completed_by[large[0]] = length
        for city in small:
            cluster_of[city] = large


def links(costs: Matrix, clusters: list[list[int]]) -> Iterator[tuple[Matrix, Matrix]]:
    """Yield a few cheap edges from each cluster to each of its nearest others, as (tails, heads).

    Clusters may lie inside one another, so the cities are first split into parts that do not
    overlap. A city's part is the smallest cluster that holds it. Cities in no cluster make one part.
    """
    smallest_cluster = np.full(len(costs), -1)
    # A cluster is listed before any that holds it, so going backwards writes the smallest last.
    for k, cities in reversed(list(enumerate(clusters))):
        smallest_cluster[cities] = k
    parts = [np.flatnonzero(smallest_cluster == k) for k in np.unique(smallest_cluster)]
    part_to_city = np.array([costs[part].min(axis=0) for part in parts])  # The cheapest edges.
    for k, part in enumerate(parts):
        to_our_cities = part_to_city[:, part]
        nearest_first = np.argsort(to_our_cities.min(axis=1))
        near_parts = set(nearest_first[: NEAR + 1].tolist()) - {k}
        for other in near_parts:
            # Take our cities that are nearest to the other part, and join each to its nearest there.
            our_ends = part[np.argsort(to_our_cities[other])[:LINKS]]
            their_cities = parts[other]
            their_ends = their_cities[costs[np.ix_(our_ends, their_cities)].argmin(axis=1)]
            yield our_ends, their_ends
