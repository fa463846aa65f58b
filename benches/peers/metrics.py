"""The metrics against the peers' values, and the cost of scoring large covers."""

import gzip
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import igraph
import infomap
import leidenalg
import networkit
import numpy as np
import sklearn.metrics

from . import report
from .graphs import GraphFile, write_rows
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


@comparison("metrics-kinds")
def kinds(bench: Bench) -> None:
    """One weighted list of arcs, with loops, sources and sinks, is read as each kind of graph."""
    random, nodes = np.random.default_rng(3), 500 if bench.quick else 5_000
    pairs = {(a, int(b) % nodes) for a in range(nodes) for b in a + random.integers(0, 40, 5)}
    pairs |= {(node, (node + 1) % nodes) for node in range(nodes)}
    arcs = [(a, b, int(random.integers(1, 9))) for a, b in sorted(pairs) if a % 10 and b % 10 != 5]
    found = ((np.arange(2 * nodes) % nodes + random.integers(0, 30, 2 * nodes)) // 70).tolist()

    def ours(rows: Sequence[tuple[int, ...]], *flags: object) -> Any:
        graph, result = bench.scratch(), bench.scratch()
        header = ("source", "target", "weight", "layer")[: len(rows[0])]
        graph.write_text("".join(",".join(map(str, row)) + "\n" for row in [header, *rows]))
        present = sorted({node for row in rows for node in row[:2]})
        write_rows(result, ((node, found[node]) for node in present))
        return json.loads(bench.sodality("score", graph, result, "--json", *flags))

    def peer_graph(rows: Sequence[tuple[int, ...]], directed: bool) -> Any:
        edges, weights = [row[:2] for row in rows], [abs(row[2]) for row in rows]
        return igraph.Graph(2 * nodes, edges, directed, edge_attrs={"weight": weights})

    def summed(directed: bool, *layers: tuple[int, Sequence[tuple[int, ...]]]) -> dict[str, float]:
        """What leidenalg maximises over layers of these weights, as a share of all the weight."""
        quality = sum(
            factor
            * leidenalg.RBConfigurationVertexPartition(
                peer_graph(rows, directed), found, weights="weight"
            ).quality()
            for factor, rows in layers
        )
        total = sum(abs(row[2]) for _, rows in layers for row in rows)
        return {"modularity": quality / (total if directed else 2 * total)}

    directed = peer_graph(arcs, True)
    half = ours(arcs, "--directed", "--resolution", 0.5)
    _equal("igraph, directed", half, {"modularity": directed.modularity(found, "weight", 0.5)})
    # By default, on a graph with loops, leidenalg also charges each node as a pair with itself.
    potts = leidenalg.CPMVertexPartition(
        directed.subgraph(range(nodes)),
        found[:nodes],
        "weight",
        resolution_parameter=0.5,
        correct_self_loops=False,
    )
    _equal("leidenalg, directed", half, {"constant_potts": potts.quality()})

    # Barber's modularity is the directed one of arcs from left to right.
    sided = [(a, nodes + b, weight) for a, b, weight in arcs]
    barber = peer_graph(sided, True).modularity(found, "weight")
    _equal("igraph, bipartite", ours(sided, "--bipartite"), {"modularity": barber})

    first, second = ([arc for arc in arcs if (sum(arc[:2]) % 3 > 0) == side] for side in (1, 0))
    signed = first + [(a, b, -weight) for a, b, weight in second]
    layered = [(*arc, layer) for layer, rows in enumerate((first, second)) for arc in rows]
    for name, flags in (("undirected", []), ("directed", ["--directed"])):
        theirs = summed(bool(flags), (1, first), (-1, second))
        _equal(f"leidenalg, signed, {name}", ours(signed, "--signed", *flags), theirs)
        theirs = summed(bool(flags), (1, first), (1, second))
        _equal(
            f"leidenalg, layers, {name}", ours(layered, "--layer-column", "layer", *flags), theirs
        )
        peer = infomap.Infomap(" ".join(["--silent", "--two-level", "--no-infomap", *flags]))
        peer.add_links(arcs)
        bits = peer.run(initial_partition=dict(enumerate(found[:nodes]))).codelength
        _equal(f"infomap, {name}", ours(arcs, *flags), {"codelength": bits})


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
