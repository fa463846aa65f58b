"""Whether seeded detection would be more accurate along the arcs of a directed graph."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from . import report
from .graphs import Integers
from .harness import Bench, comparison
from .labelled import Classified, largest_component, nodes_of_largest_component
from .seeding import Seeded, truth_of

DRAWS = 10
STEPS = 60
DAMPING = 0.9


def directed_graphs(bench: Bench) -> Iterator[tuple[str, Integers, Integers]]:
    """Each graph's name, its arcs, and the class of each node."""
    cites = np.loadtxt(bench.data("published/cora.cites"), dtype=np.int64)
    yield "cora", np.searchsorted(np.unique(cites), cites), truth_of(bench.real("cora"))
    mails = np.loadtxt(bench.data("published/email-Eu-core.txt"), dtype=np.int64)
    labels = bench.data("published/email-Eu-core-department-labels.txt")
    yield "email-Eu-core", mails, np.loadtxt(labels, dtype=np.int64)[:, 1]
    text = bench.data("published/polblogs.gml").read_text()
    links = np.array(re.findall(r"source (\d+)\s+target (\d+)", text), dtype=np.int64) - 1
    yield "polblogs", links, np.array(re.findall(r"value (\d+)", text), dtype=np.int64)


def visits(adjacency: Any, case: Seeded, class_count: int) -> NDArray[np.float64]:
    """How often a damped walk from each node meets each class's seeds, over that class's mean."""
    degrees = np.maximum(adjacency.sum(axis=1), 1)
    sources = np.zeros((len(degrees), class_count))
    sources[case.nodes, case.communities] = 1 / degrees[case.nodes]
    scores = sources
    for _ in range(STEPS):
        scores = sources + DAMPING * (adjacency @ scores) / degrees[:, None]
    return np.asarray(scores / np.maximum(degrees @ scores, 1e-300))


def accuracies(bench: Bench, graph: Classified, arcs: Any, case: Seeded) -> dict[str, float]:
    walks = {"along": arcs, "against": arcs.T, "symmetrised": graph.adjacency}
    scores = {name: visits(walk, case, graph.classes.max() + 1) for name, walk in walks.items()}
    scores["along and against"] = scores["along"] + scores["against"]
    scores["all three"] = scores["along and against"] + scores["symmetrised"]
    found = {name: score.argmax(axis=1) for name, score in scores.items()}
    right = {name: float(graph.is_right(case, best).mean()) for name, best in found.items()}
    ours = bench.detect_once("seeded", graph.graph, "--seeds", case.path)
    return right | {"our default, symmetrised": graph.accuracy(case, ours.found)}


@comparison("seeded-directed")
def seeded_directed(bench: Bench) -> None:
    for name, ends, classes in directed_graphs(bench):
        ends = np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0)
        shape = (len(classes),) * 2
        arcs = scipy.sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=shape)
        symmetrised = (arcs + arcs.T).sign()
        graph = largest_component(bench, name, symmetrised, classes)
        kept = nodes_of_largest_component(symmetrised)
        draws = range(1 if bench.quick else DRAWS)
        cases = [graph.draw(bench, labels, draw) for labels in (1, 5, 0.1) for draw in draws]
        rows = [accuracies(bench, graph, arcs[kept][:, kept], case) for case in cases]
        for walk in rows[0]:
            report.figure(f"{name}: {walk}", float(np.mean([row[walk] for row in rows])))
