"""OCA, LFK and clique percolation beside their peers, and every overlapping method's quality."""

import csv
import statistics
from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import networkit
import networkx

from . import report
from .graphs import GraphFile
from .harness import Bench, comparison

# Each method's flags, and the least NMI that it must reach on overlapping LFR.
METHODS: dict[str, tuple[tuple[str, ...], float | None]] = {
    "oca": ((), 0.7),
    "lfk": ((), 0.7),
    "clique-percolation": (("-k", "4"), None),
    "copra": ((), 0.7),
    "bigclam": ((), 0.7),
    "agm": ((), None),
}
EGOS = ("facebook-ego-0", "facebook-ego-348", "facebook-ego-414", "facebook-ego-1912")


def _communities(path: Path) -> list[list[int]]:
    members: defaultdict[str, list[int]] = defaultdict(list)
    with path.open() as file:
        for row in csv.DictReader(file):
            members[row["community"]].append(int(row["node"]))
    return _canonical(members.values())


def _canonical(communities: Iterable[Iterable[int]]) -> list[list[int]]:
    return sorted(sorted(members) for members in communities)


def _networkx_percolation(graph: "networkx.Graph[int]", k: int) -> list[frozenset[int]]:
    return list(networkx.community.k_clique_communities(graph, k))


def _percolation_row(bench: Bench, name: str, k: int) -> float:
    graph = bench.real(name)
    run = bench.detect("clique-percolation", graph, "-k", k)
    seconds, found = bench.timed(partial(_networkx_percolation, graph.networkx(), k))
    ours = _communities(run.found)
    theirs = _communities(graph.save_communities(bench.scratch(), found))
    report.figure(f"{name}, k={k}: equal to networkx", float(ours == theirs), at_least=1)
    counts = ("communities", len(ours), len(theirs))
    return report.speed(f"{name}, k={k}", "networkx", (run.seconds, seconds), counts)


@comparison("clique-percolation")
def clique_percolation(bench: Bench) -> None:
    names = ("dolphins", "polbooks") if bench.quick else ("PGPgiantcompo", "ca-CondMat")
    report.mean_ratio("clique percolation", [_percolation_row(bench, n, 4) for n in names], 20)
    for name in ("jazz",) if bench.quick else ("email-Enron", "facebook_combined"):
        for k in (3, 4):
            run = bench.detect("clique-percolation", bench.real(name), "-k", k)
            case = f"{name}, k={k}: seconds for {run.stats['communities']} communities"
            report.figure(case, run.seconds)


@comparison("local-search")
def local_search(bench: Bench) -> None:
    graph = bench.lfr(2_000 if bench.quick else 100_000)
    peer = graph.networkit()

    def lfm() -> networkit.Cover:
        networkit.setSeed(0, False)
        return networkit.community.LFM(peer, networkit.scd.LFMLocal(peer, 1.0)).run().getCover()

    seconds, cover = bench.timed(lfm)
    rows = ((node, number) for node in peer.iterNodes() for number in cover.subsetsOf(node))
    their_theta = bench.score(graph, graph.save_rows(bench.scratch(), rows))["theta"]
    for method, target in (("lfk", 5), ("oca", 2)):
        run = bench.detect(method, graph)
        theta = bench.score(graph, run.found)["theta"]
        quality = ("theta", theta, their_theta)
        case = f"{method}, {graph.name}"
        report.speed(case, "NetworKit LFM", (run.seconds, seconds), quality, target)
        report.figure(f"{case}: theta", theta, at_least=their_theta)


def _quality(bench: Bench, case: str, graphs: list[GraphFile], planted: bool = False) -> float:
    """Prints each method's mean scores over `graphs`, and returns the best NMI."""
    best = 0.0
    for method, (flags, floor) in METHODS.items():
        runs = [bench.detect(method, graph, *flags) for graph in graphs]
        scores = [bench.score(graph, run.found) for graph, run in zip(graphs, runs, strict=True)]
        nmi = statistics.mean(score["onmi_max"] for score in scores)
        seconds = statistics.mean(run.seconds for run in runs)
        others = ", ".join(
            f"{key} {statistics.mean(score[key] for score in scores):.3f}"
            for key in ("theta", "f1", "one_sided_f1")
        )
        row = f"{case}, {method} ({seconds:.3f} s, {others}): NMI"
        report.figure(row, nmi, at_least=floor if planted else None)
        best = max(best, nmi)
    return best


@comparison("overlap-lfr")
def overlap_lfr(bench: Bench) -> None:
    nodes = 1_000 if bench.quick else 5_000
    overlap = ("--overlapping-nodes", nodes // 10, "--memberships", 2)
    seeds = range(1 if bench.quick else 5)
    graphs = [bench.lfr(nodes, *overlap, "--rng-seed", seed, mixing=0.2) for seed in seeds]
    best = _quality(bench, "overlapping LFR", graphs, planted=True)
    report.figure("overlapping LFR, best method: NMI", best, at_least=0.85)


@comparison("overlap-facebook")
def overlap_facebook(bench: Bench) -> None:
    _quality(bench, "Facebook egos", [bench.real(name) for name in EGOS[: 1 if bench.quick else 4]])


@comparison("overlap-dblp")
def overlap_dblp(bench: Bench) -> None:
    name = "football" if bench.quick else "com-dblp"
    _quality(bench, name, [bench.real(name)])
