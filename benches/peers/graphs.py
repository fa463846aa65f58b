"""Edge lists with integer ids, loaded into each peer's own graph type outside the timing."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import igraph
import networkit
import networkx
import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Integers = NDArray[np.int64]
SMALL_GRAPHS = ("karate", "dolphins", "polbooks", "football", "jazz")


def write_rows(path: Path, rows: Iterable[tuple[object, object]]) -> Path:
    """Writes `(label, community)` rows as Sodality's results are. No label may need quotes."""
    path.write_text("node,community\n" + "".join(f"{node},{home}\n" for node, home in rows))
    return path


@dataclass(frozen=True)
class GraphFile:
    """A simple unweighted graph on disk. Peers number its nodes from 0, in order of label."""

    name: str
    path: Path
    truth: Path | None = None

    @cached_property
    def _numbered(self) -> tuple[Integers, Integers]:
        ends = np.loadtxt(self.path, dtype=np.int64, usecols=(0, 1), ndmin=2)
        present = np.zeros(ends.max() + 1, dtype=bool)
        present[ends] = True
        return np.flatnonzero(present), (np.cumsum(present) - 1)[ends]

    @property
    def labels(self) -> Integers:
        return self._numbered[0]

    @property
    def edges(self) -> Integers:
        return self._numbered[1]

    def igraph(self) -> Any:
        return igraph.Graph(n=len(self.labels), edges=self.edges)

    def networkit(self) -> Any:
        graph = networkit.Graph(len(self.labels))
        graph.addEdges(tuple(np.ascontiguousarray(ends, dtype=np.uint64) for ends in self.edges.T))
        return graph

    def networkx(self) -> Any:
        graph = networkx.empty_graph(len(self.labels))
        graph.add_edges_from(self.edges.tolist())
        return graph

    def scipy(self) -> Any:
        """The symmetric adjacency matrix, as CSR."""
        shape = (len(self.labels),) * 2
        half = scipy.sparse.csr_matrix((np.ones(len(self.edges)), tuple(self.edges.T)), shape=shape)
        return half + half.T

    def save_membership(self, path: Path, membership: Iterable[int]) -> Path:
        """Writes a peer's partition, a community for each node, as Sodality's results are."""
        return self.save_rows(path, enumerate(membership))

    def save_communities(self, path: Path, communities: Iterable[Iterable[int]]) -> Path:
        """Writes a peer's cover, the nodes of each community, as Sodality's results are."""
        rows = ((node, number) for number, nodes in enumerate(communities) for node in nodes)
        return self.save_rows(path, rows)

    def save_rows(self, path: Path, rows: Iterable[tuple[int, int]]) -> Path:
        labels = self.labels.tolist()
        return write_rows(path, ((labels[node], home) for node, home in rows))
