"""Graphs and seed files for the seeded comparisons."""

import gzip
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .graphs import GraphFile, Integers
from .harness import Bench

# The default stops once the communities are settled, so rows about exact solves ask for this rule.
EXACT = ("--assign", "centred")


@dataclass(frozen=True)
class Seeded:
    """A graph with seeds: `nodes[i]` is in `communities[i]`."""

    graph: GraphFile
    nodes: Integers
    communities: Integers
    path: Path

    @staticmethod
    def save(bench: Bench, graph: GraphFile, nodes: Integers, communities: Integers) -> "Seeded":
        rows = zip(nodes.tolist(), communities.tolist(), strict=True)
        return Seeded(graph, nodes, communities, graph.save_rows(bench.scratch(), rows))


def grid(side: int, dimensions: int) -> Integers:
    nodes = np.arange(side**dimensions)
    steps = [side**axis for axis in range(dimensions)]
    ends = [(nodes[nodes // step % side > 0], step) for step in steps]
    return np.concatenate([np.column_stack((end - step, end)) for end, step in ends])


def save_edges(
    bench: Bench, name: str, edges: Integers, weights: NDArray[np.float64] | None = None
) -> GraphFile:
    path = bench.scratch(".edges")
    if weights is None:
        np.savetxt(path, edges, fmt="%d")
    else:
        np.savetxt(path, np.column_stack((edges, weights)), fmt="%d %d %.6e")
    return GraphFile(name, path)


@cache
def memberships(graph: GraphFile) -> Integers:
    """The `(node, community)` rows of the truth, from a table or from one community a line."""
    assert graph.truth is not None
    if graph.truth.suffix == ".csv":
        rows = np.loadtxt(graph.truth, dtype=np.int64, delimiter=",", skiprows=1)
    else:
        data = graph.truth.read_bytes()
        lines = (gzip.decompress(data) if graph.truth.suffix == ".gz" else data).splitlines()
        rows = np.array(
            [(int(word), number) for number, line in enumerate(lines) for word in line.split()]
        )
    rows = rows[np.isin(rows[:, 0], graph.labels)]
    return np.column_stack((np.searchsorted(graph.labels, rows[:, 0]), rows[:, 1]))


def truth_of(graph: GraphFile) -> Integers:
    """The community of each node, for a truth that is a partition."""
    truth = np.full(len(graph.labels), -1)
    nodes, communities = memberships(graph).T
    truth[nodes] = communities
    return truth


def draw_seeds(
    bench: Bench, graph: GraphFile, share: float, draw: int, each: bool = False
) -> Seeded:
    """A random share of all memberships, or of `each` community's, rounded up."""
    rows = np.random.default_rng(draw).permutation(memberships(graph))
    if each:
        rows = rows[np.argsort(rows[:, 1], kind="stable")]
        groups = np.split(rows, np.flatnonzero(np.diff(rows[:, 1])) + 1)
        rows = np.concatenate([group[: math.ceil(share * len(group))] for group in groups])
    else:
        rows = rows[: round(share * len(rows))]
    return Seeded.save(bench, graph, rows[:, 0], rows[:, 1])
