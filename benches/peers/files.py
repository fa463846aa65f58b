"""Reading edge lists against NetworKit, and whether igraph and NetworkX read what we write."""

import csv
import html
import json
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import networkit
import networkx
import numpy as np

from . import report
from .harness import Bench, comparison

Edges = dict[frozenset[str], float]
LABELS = ["Zoë", 'the "boss"', "A&M <TX>", "Fox, George", " padded ", "7", "电脑", "a\\b", "=1+1"]


def _random_edge_list(bench: Bench, edges: int) -> Path:
    """Edges in no order between a tenth as many nodes, which is the hard case for the cache."""
    path, rng = bench.scratch(".edges"), np.random.default_rng(1)
    with path.open("w") as file:
        for _ in range(10):
            ends = rng.integers(edges // 10, size=(edges // 10, 2)).tolist()
            file.writelines(f"{source} {target}\n" for source, target in ends)
    return path


def _read(bench: Bench, path: Path) -> tuple[float, dict[str, Any]]:
    """The whole of `sodality info`, so starting up and finding the components count against us."""
    return bench.timed(lambda: json.loads(bench.sodality("info", path, "--json")))


@comparison("reading")
def reading(bench: Bench) -> None:
    edges = 10**4 if bench.quick else 10**7
    case, path = f"read {edges:,} edges", _random_edge_list(bench, edges)
    ours, facts = _read(bench, path)
    reader = networkit.graphio.EdgeListReader(" ", 0)
    theirs, graph = bench.timed(partial(reader.read, str(path)))
    counts = ("edges", facts["edges"], graph.numberOfEdges())
    report.speed(case, "NetworKit EdgeListReader", (ours, theirs), counts, target=4)

    graph_bytes = 8 * (facts["edges"] + facts["nodes"])
    peak = bench.peak_bytes("info", path)
    report.figure(f"{case}: peak memory over the graph's", peak / graph_bytes, at_most=3)
    tenth, _ = _read(bench, _random_edge_list(bench, edges // 10))
    report.figure(f"{case}: time over that for a tenth of them (about 10)", ours / tenth)


def _from_igraph(graph: Any, names: list[str]) -> Edges:
    return {frozenset(names[end] for end in edge.tuple): edge["weight"] for edge in graph.es}


def _from_networkx(graph: Any) -> Edges:
    return {frozenset((a, b)): weight for a, b, weight in graph.edges(data="weight")}


@comparison("writing")
def writing(bench: Bench) -> None:
    rows = [(LABELS[i - 1], label, 10.0 ** (3 * i - 9)) for i, label in enumerate(LABELS)]
    expected: Edges = {frozenset((a, b)): weight for a, b, weight in rows}
    source, gml, graphml = bench.scratch(), bench.scratch(".gml"), bench.scratch(".graphml")
    with source.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target", "weight"), *rows])
    for path in (gml, graphml):
        bench.sodality("detect", "leiden", source, "-o", path)

    for name, graph in (
        ("GML", networkx.read_gml(gml)),
        ("GraphML", networkx.read_graphml(graphml)),
    ):
        has_communities = len(networkx.get_node_attributes(graph, "community")) == len(LABELS)
        same = has_communities and _from_networkx(graph) == expected
        report.figure(f"NetworkX reads our {name} (1 if the same)", same, at_least=1)
    for name, graph in (
        ("GML", igraph.Graph.Read_GML(str(gml))),
        ("GraphML", igraph.Graph.Read_GraphML(str(graphml))),
    ):
        # igraph leaves GML's numeric character references as they are.
        names = [html.unescape(label) for label in graph.vs["label"]]
        same = "community" in graph.vs.attributes() and _from_igraph(graph, names) == expected
        report.figure(f"igraph reads our {name} (1 if the same)", same, at_least=1)

    plain = bench.lfr(1000)
    count = json.loads(bench.sodality("info", plain.path, "--json"))["edges"]
    theirs = {
        igraph.Graph.Read_Edgelist(str(plain.path)).ecount(),
        networkx.read_edgelist(plain.path).number_of_edges(),
    }
    report.figure("both read our edge list (1 if the same count)", theirs == {count}, at_least=1)
