"""Girvan-Newman, Walktrap and the stable hierarchy beside igraph, and the linkage in SciPy."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy.cluster import hierarchy

from . import report
from .graphs import GraphFile
from .harness import Bench, Run, comparison

MEGABYTE = 1e6
# Prints the kilobytes by which Walktrap raises the peak of a process that already has the graph.
# The peak is read from /proc, because getrusage would start from that of the parent.
IGRAPH_GROWTH = """
import re, sys, igraph, numpy
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
graph = igraph.Graph(edges=numpy.load(sys.argv[1]).tolist())
before = peak()
graph.community_walktrap(steps=4)
print(peak() - before)
"""


def _igraph(bench: Bench, graph: GraphFile, method: str) -> tuple[float, Path]:
    run = getattr(graph.igraph(), method)
    seconds, found = bench.timed(lambda: run().as_clustering())
    return seconds, graph.save_membership(bench.scratch(), found.membership)


def _row(
    bench: Bench, graph: GraphFile, ours: Run, peer: str, theirs: tuple[float, Path], target: float
) -> None:
    first, second = (bench.score(graph, found)["modularity"] for found in (ours.found, theirs[1]))
    case = f"{graph.name}, {ours.stats['communities']} communities"
    report.speed(case, peer, (ours.seconds, theirs[0]), ("modularity", first, second), target)


@comparison("girvan-newman")
def girvan_newman(bench: Bench) -> None:
    for name, target in [("karate", 2)] if bench.quick else [("jazz", 2), ("power", 10)]:
        graph = bench.real(name)
        theirs = _igraph(bench, graph, "community_edge_betweenness")
        ours = bench.detect("girvan-newman", graph)
        _row(bench, graph, ours, "igraph Girvan-Newman", theirs, target)


@comparison("walktrap")
def walktrap(bench: Bench) -> None:
    for name in ["football"] if bench.quick else ["PGPgiantcompo", "ca-CondMat"]:
        graph = bench.real(name)
        theirs = _igraph(bench, graph, "community_walktrap")
        _row(bench, graph, bench.detect("walktrap", graph), "igraph Walktrap", theirs, 2)
        edges = bench.scratch(".npy")
        np.save(edges, graph.edges)
        growth = 1024 * int(subprocess.check_output([sys.executable, "-c", IGRAPH_GROWTH, edges]))
        peak = bench.peak_bytes("detect", "walktrap", graph.path)
        case = f"{name}, our whole process against igraph's growth, MB"
        report.figure(case, peak / MEGABYTE, at_most=growth / MEGABYTE)


@comparison("stable-hierarchy")
def stable_hierarchy(bench: Bench) -> None:
    graph = bench.real("karate" if bench.quick else "jazz")
    theirs = _igraph(bench, graph, "community_edge_betweenness")
    _row(bench, graph, bench.detect("stable-hierarchy", graph), "igraph Girvan-Newman", theirs, 100)
    graph = bench.lfr(300 if bench.quick else 5000)
    peak = bench.peak_bytes("detect", "stable-hierarchy", graph.path)
    report.figure(f"{graph.name}, peak memory, MB", peak / MEGABYTE, at_most=1000)


@comparison("linkage")
def linkage(bench: Bench) -> None:
    """SciPy must accept each exported matrix, and cut it in two where we do."""
    graph, path = bench.real("dolphins"), bench.scratch(".txt")
    for method in ["stable-hierarchy", "girvan-newman", "radicchi", "walktrap"]:
        rows = bench.sodality("detect", method, graph.path, "--communities", 2, "--linkage", path)
        ours = dict(row.split(",") for row in rows.splitlines()[1:])
        labels, matrix = json.loads(path.read_text().splitlines()[0][1:]), np.loadtxt(path)
        theirs = hierarchy.fcluster(matrix, 2, criterion="maxclust")
        pairs = {(ours[label], side) for label, side in zip(labels, theirs, strict=True)}
        valid = hierarchy.is_valid_linkage(matrix) and hierarchy.is_monotonic(matrix)
        agrees = valid and len(pairs) == len(set(theirs)) == 2
        report.figure(f"{method}, SciPy's cut of the linkage is ours", float(agrees), at_least=1)
