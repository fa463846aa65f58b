"""Real graphs with a class for each node, cut to their largest component, and seeds for them."""

import gzip
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components
from sklearn.decomposition import PCA
from sklearn.neighbors import NearestNeighbors

from .graphs import GraphFile, Integers
from .harness import Bench, MissingDataError
from .seeding import Seeded, save_edges, truth_of

FASHION = "Fashion-MNIST"
NEIGHBORS = 10


@dataclass(frozen=True, eq=False)
class Classified:
    """A connected graph whose node `i` has the label `i`, and is in `classes[i]`."""

    graph: GraphFile
    adjacency: Any
    classes: Integers

    def draw(self, bench: Bench, labels: float, draw: int) -> Seeded:
        """That many seeds of each class or, if below 1, that share of all nodes."""
        rng = np.random.default_rng([draw, 1 << 20])
        order = rng.permutation(len(self.classes))
        if labels < 1:
            nodes = order[: round(labels * len(order))]
        else:
            groups = (order[self.classes[order] == kind] for kind in np.unique(self.classes))
            nodes = np.concatenate([group[: int(labels)] for group in groups])
        return Seeded.save(bench, self.graph, nodes, self.classes[nodes])

    def is_right(self, case: Seeded, found: Integers) -> NDArray[np.bool_]:
        """For each node that is not a seed."""
        return np.delete(found == self.classes, case.nodes)

    def column(self, path: Path, column: int) -> NDArray[np.float64]:
        """One column of a result, by node; -1 for a node that it leaves out."""
        rows = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)
        values = np.full(len(self.classes), -1.0)
        values[rows[:, 0].astype(np.int64)] = rows[:, column]
        return values

    def accuracy(self, case: Seeded, result: Path) -> float:
        return float(self.is_right(case, self.column(result, 1).astype(np.int64)).mean())


def nodes_of_largest_component(adjacency: Any) -> Integers:
    components = connected_components(adjacency)[1]
    return np.flatnonzero(components == np.bincount(components).argmax())


def largest_component(bench: Bench, name: str, adjacency: Any, classes: Integers) -> Classified:
    kept = nodes_of_largest_component(adjacency)
    adjacency = adjacency[kept][:, kept]
    upper = scipy.sparse.triu(adjacency).tocoo()
    weights = None if (upper.data == 1).all() else upper.data
    graph = save_edges(bench, name, np.column_stack((upper.row, upper.col)), weights)
    return Classified(graph, adjacency, classes[kept])


def planted(bench: Bench, graph: GraphFile) -> Classified:
    return largest_component(bench, graph.name, graph.scipy(), truth_of(graph))


@cache
def classified(bench: Bench, name: str) -> Classified:
    if name == FASHION:
        return largest_component(bench, name, *fashion(bench))
    return planted(bench, graph_named(bench, name))


def fashion(bench: Bench) -> tuple[Any, Integers]:
    """All 70,000 images in 50 principal components, each joined to its ten nearest."""
    folder = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist"))
    if not folder.exists():
        raise MissingDataError("install Debian's dataset-fashion-mnist, or set FASHION_MNIST")

    def read(kind: str, header: int) -> NDArray[np.uint8]:
        files = (folder / f"{part}-{kind}-ubyte.gz" for part in ("train", "t10k"))
        parts = (gzip.decompress(file.read_bytes())[header:] for file in files)
        return np.frombuffer(b"".join(parts), dtype=np.uint8)

    classes, saved = read("labels-idx1", 8).astype(np.int64), bench.folder / "fashion.npz"
    if not saved.exists():
        images = read("images-idx3", 16).reshape(len(classes), -1).astype(np.float32)
        points = PCA(50, random_state=0).fit_transform(images)
        distances, indices = NearestNeighbors(n_neighbors=NEIGHBORS).fit(points).kneighbors()
        weights = np.exp(-4 * (distances / distances[:, -1:]).astype(float) ** 2)
        starts = NEIGHBORS * np.arange(len(classes) + 1)
        shape = (len(classes),) * 2
        listed = scipy.sparse.csr_matrix((weights.ravel(), indices.ravel(), starts), shape=shape)
        scipy.sparse.save_npz(saved, (listed + listed.T) / 2)
    return scipy.sparse.load_npz(saved), classes


def graph_named(bench: Bench, name: str) -> GraphFile:
    """Any real graph, with its classes or communities as the truth if it has them."""
    if name == FASHION:
        data = classified(bench, name)
        truth = data.graph.save_membership(bench.scratch(), data.classes.tolist())
        return GraphFile(name, data.graph.path, truth)
    try:
        edges, classes = (bench.data(f"labelled/{name}.{end}") for end in ("edges", "classes.csv"))
    except MissingDataError:
        return bench.real(name)
    return GraphFile(name, edges, classes)
