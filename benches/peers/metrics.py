"""The metrics against the peers' values, and the cost of scoring large covers."""

import gzip
import json
from pathlib import Path
from typing import Any

import igraph
import networkit
import numpy as np
import sklearn.metrics

from . import report
from .graphs import GraphFile
from .harness import Bench, comparison

TOLERANCE = 1e-9


def _score(bench: Bench, graph: GraphFile, found: Path, truth: Path, *flags: object) -> Any:
    command = ("score", graph.path, found, "--truth", truth, "--json", *flags)
    return json.loads(bench.sodality(*command))


def _equal(peer: str, ours: Any, theirs: dict[str, float]) -> None:
    for key, value in theirs.items():
        report.figure(f"{key}: difference from {peer}", abs(ours[key] - value), at_most=TOLERANCE)


def _random_graph(bench: Bench, random: np.random.Generator, nodes: int) -> GraphFile:
    """Edges join nodes with close numbers, so runs of numbers make fair communities."""
    edges = {(a, b) for a in range(nodes) for b in a + random.integers(1, 40, 5) if b < nodes}
    edges |= {(node - 1, node) for node in range(1, nodes)}
    path = bench.scratch(".edges")
    path.write_text("".join(f"{a} {b}\n" for a, b in sorted(edges)))
    return GraphFile("banded", path)


@comparison("metrics-partitions")
def partitions(bench: Bench) -> None:
    random, nodes = np.random.default_rng(0), 500 if bench.quick else 5_000
    graph = _random_graph(bench, random, nodes)
    truth = np.sqrt(np.arange(nodes)).astype(int) // 2
    found = (np.arange(nodes) + random.integers(0, 30, nodes)) // 70
    files = [graph.save_membership(bench.scratch(), side.tolist()) for side in (found, truth)]
    ours = _score(bench, graph, files[0], files[1])

    values = {"modularity": graph.igraph().modularity(found.tolist())}
    for key, method in {
        "nmi": "nmi",
        "ari": "adjusted_rand",
        "variation_of_information": "vi",
    }.items():
        values[key] = igraph.compare_communities(truth.tolist(), found.tolist(), method)
    _equal("igraph", ours, values)
    coarse = _score(bench, graph, files[0], files[1], "--resolution", 0.5)
    expected = graph.igraph().modularity(found.tolist(), resolution=0.5)
    _equal("igraph, resolution 0.5", coarse, {"modularity": expected})

    arguments = (networkit.Partition(nodes, found.tolist()), graph.networkit())
    arguments[0].setUpperBound(int(found.max()) + 1)
    values = {
        "modularity": networkit.community.Modularity().getQuality(*arguments),
        "coverage": networkit.community.Coverage().getQuality(*arguments),
        "cut_size": networkit.community.EdgeCut().getQuality(*arguments),
    }
    _equal("NetworKit", ours, values)

    for mean in ("arithmetic", "geometric", "min", "max"):
        values = {
            "nmi": sklearn.metrics.normalized_mutual_info_score(truth, found, average_method=mean),
            "ami": sklearn.metrics.adjusted_mutual_info_score(truth, found, average_method=mean),
        }
        ours = _score(bench, graph, files[0], files[1], "--normalization", mean)
        _equal(f"scikit-learn, {mean}", ours, values)
    _equal("scikit-learn", ours, {"ari": sklearn.metrics.adjusted_rand_score(truth, found)})


@comparison("metrics-covers")
def covers(bench: Bench) -> None:
    random, nodes = np.random.default_rng(1), 500 if bench.quick else 5_000
    graph = _random_graph(bench, random, nodes)
    files, peers = [], []
    for count in (nodes // 25, nodes // 40):
        starts = random.integers(0, nodes - 90, count)
        communities = [range(start, start + random.integers(5, 90)) for start in starts]
        files.append(graph.save_communities(bench.scratch(), communities))
        cover = networkit.Cover(nodes)
        cover.setUpperBound(count)
        for number, members in enumerate(communities):
            for node in members:
                cover.addToSubset(number, node)
        peers.append(cover)
    loaded = graph.networkit()
    distance = networkit.community.OverlappingNMIDistance().getDissimilarity(loaded, *peers)
    ours = _score(bench, graph, files[0], files[1])
    _equal("NetworKit", ours, {"onmi_max": 1 - distance})


@comparison("metrics-dblp")
def dblp(bench: Bench) -> None:
    """Scores the top 5,000 against a copy in which each community has lost a fifth of its nodes."""
    graph = bench.real("com-dblp")
    assert graph.truth is not None
    random, found = np.random.default_rng(2), bench.scratch()
    lines = gzip.decompress(graph.truth.read_bytes()).decode().splitlines()
    rows = (f"{node},{number}\n" for number, line in enumerate(lines) for node in line.split())
    found.write_text("node,community\n" + "".join(row for row in rows if random.random() < 0.8))
    plain = bench.scratch(".edges")
    plain.write_bytes(gzip.decompress(graph.path.read_bytes()))
    graph = GraphFile(graph.name, plain, graph.truth)

    reading = bench.detect("copra", graph, "--max-iterations", 1).stats["read_seconds"]
    scoring, _ = bench.timed(lambda: bench.score(graph, found))
    case = "com-dblp: all of `score` on two covers, in readings of the edge file"
    report.figure(case, scoring / reading, at_most=10)
