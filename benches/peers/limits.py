"""Leiden under a cap, a least size, a count and an earlier result."""

import statistics
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from . import report
from .graphs import GraphFile, Integers
from .harness import Bench, comparison
from .labelled import graph_named
from .results import communities_in, modularity
from .seeding import save_edges

NAMES = ("power", "twitch", "PGPgiantcompo", "pubmed", "ca-CondMat")
CAP = 100
COUNTS = (2, 3, 5, 10, 20, 50, 100, 200)


def real_graphs(bench: Bench) -> list[GraphFile]:
    return [graph_named(bench, name) for name in NAMES[: 1 if bench.quick else None]]


def seeds(bench: Bench) -> range:
    return range(1 if bench.quick else 5)


def reclustered(graph: Any, nodes: list[int]) -> list[list[int]]:
    """Splits the nodes with igraph, and then each part above the cap.

    The resolution rises only for a part that would otherwise stay whole, such as a star.
    """
    if len(nodes) <= CAP:
        return [nodes]
    induced, resolution = graph.induced_subgraph(nodes), 1.0
    while len(parts := induced.community_leiden("modularity", resolution=resolution)) == 1:
        resolution *= 1.02
    return [small for part in parts for small in reclustered(graph, [nodes[i] for i in part])]


@comparison("limits-sizes")
def sizes(bench: Bench) -> None:
    for graph in real_graphs(bench):
        loaded, rows = graph.igraph(), []
        for seed in seeds(bench):
            free, capped, floored = (
                bench.detect("leiden", graph, "--rng-seed", seed, *flags)
                for flags in ((), ("--max-size", CAP), ("--min-size", loaded.vcount() // 100))
            )
            if max(Counter(communities_in(capped.found).values()).values()) > CAP:
                raise RuntimeError(f"{graph.name}: a community is above the cap")
            parts = reclustered(loaded, list(range(loaded.vcount())))
            theirs = graph.save_communities(bench.scratch(), parts)
            files = (free.found, capped.found, floored.found, theirs)
            scores = [modularity(bench, graph, file) for file in files]
            rows.append((*scores, capped.seconds / free.seconds))
        free_q, capped_q, floored_q, their_q, ratio = np.mean(rows, axis=0)
        report.figure(f"{graph.name}: cap of {CAP}, re-clustering with igraph", their_q)
        report.figure(f"{graph.name}: cap of {CAP}, ours", capped_q, at_least=their_q)
        report.figure(f"{graph.name}: cap of {CAP}, time over no cap", ratio, at_most=2)
        report.figure(f"{graph.name}: cost of a least size of 1%", free_q - floored_q)


@comparison("limits-count")
def count(bench: Bench) -> None:
    """Beside the better of the cuts of igraph's greedy modularity and Walktrap."""
    for graph in real_graphs(bench):
        loaded, leads = graph.igraph(), []
        trees = [loaded.community_fastgreedy(), loaded.community_walktrap()]
        for wanted in COUNTS:
            found = bench.detect_once("leiden", graph, "--communities", wanted).found
            if len(set(communities_in(found).values())) != wanted:
                raise RuntimeError(f"{graph.name}: not {wanted} communities")
            # A tree has no cut with fewer communities than the graph has components.
            cuts = [tree for tree in trees if loaded.vcount() - len(tree.merges) <= wanted]
            if cuts:
                theirs = max(tree.as_clustering(wanted).modularity for tree in cuts)
                leads.append(modularity(bench, graph, found) - theirs)
        if not leads:
            print(f"{graph.name}: exactly K each time; the peers have no cut with so few")
            continue
        report.figure(f"{graph.name}: least lead at {len(leads)} counts", min(leads), at_least=0)
        report.figure(f"{graph.name}: mean lead", statistics.fmean(leads))


def changed(graph: GraphFile, rng: np.random.Generator) -> Integers:
    """1% of the edges give way to random ones, and 0.5% of the nodes to new ones of two edges."""
    edges, nodes = rng.permutation(graph.labels[graph.edges]), graph.labels
    added = rng.choice(nodes, (len(edges) // 100, 2))
    gone = rng.choice(nodes, len(nodes) // 200, replace=False)
    come = np.repeat(nodes.max() + 1 + np.arange(len(gone)), 2)
    joined = np.column_stack((come, rng.choice(nodes, len(come))))
    edges = np.unique(np.sort(np.vstack((edges[len(added) :], added, joined))), axis=0)
    kept: Integers = edges[~np.isin(edges, gone).any(axis=1) & (edges[:, 0] != edges[:, 1])]
    return kept


def share_kept(before: Path, after: Path) -> float:
    old, new = communities_in(before), communities_in(after)
    return statistics.fmean(old[node] == new[node] for node in old.keys() & new.keys())


@comparison("limits-previous")
def previous(bench: Bench) -> None:
    for graph in real_graphs(bench):
        rows = []
        for seed in seeds(bench):
            flags = ("--rng-seed", seed)
            before = bench.detect_once("leiden", graph, *flags).found
            again = bench.detect_once("leiden", graph, *flags, "--previous", before).found
            later = save_edges(bench, graph.name, changed(graph, np.random.default_rng(seed)))
            fresh = bench.detect_once("leiden", later, *flags)
            after = bench.detect_once("leiden", later, *flags, "--previous", before)
            loss = modularity(bench, later, fresh.found) - modularity(bench, later, after.found)
            kept = (share_kept(before, file) for file in (again, after.found))
            rows.append((*kept, loss, after.seconds / fresh.seconds))
        unchanged, kept_share, loss, ratio = np.mean(rows, axis=0)
        report.figure(f"{graph.name}: names kept, unchanged graph", unchanged, at_least=1)
        report.figure(f"{graph.name}: names kept, changed graph", kept_share, at_least=0.95)
        report.figure(f"{graph.name}: modularity below a fresh run's", loss, at_most=0.003)
        report.figure(f"{graph.name}: time over a fresh run's", ratio)
