"""OCA, LFK and clique percolation beside their peers, and every overlapping method's quality."""

import csv
import itertools
import statistics
from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import networkit
import networkx

from . import report
from .graphs import GraphFile, write_rows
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
# The egos of facebook_combined with their numbers of circles, in the order of its truth.
CIRCLES = {0: 24, 107: 9, 348: 14, 414: 7, 686: 14, 698: 13, 1684: 17, 1912: 46, 3437: 32, 3980: 17}
HALVES = {"egos A": (0, 107, 414, 698, 3437), "egos B": (348, 686, 1684, 1912, 3980)}
# The flag that turns off each method's rule for dense graphs.
PLAIN_FLAGS = {
    "oca": "--no-flood-guard",
    "lfk": "--no-flood-guard",
    "copra": "--no-flood-guard",
    "bigclam": "--keep-fragments",
}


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


def _egos(bench: Bench) -> dict[int, GraphFile]:
    """Each ego's friends without the ego, and its circles."""
    whole = bench.real("facebook_combined").networkx()
    lines = iter(bench.data("graphs/facebook_combined.truth").read_text().splitlines())
    egos = {}
    for ego, count in CIRCLES.items():
        friends = networkx.Graph(whole.subgraph(whole[ego]).edges)
        path, truth = bench.scratch(".edges"), bench.scratch()
        path.write_text("".join(f"{one} {other}\n" for one, other in friends.edges))
        circles = enumerate(itertools.islice(lines, count))
        rows = ((n, c) for c, line in circles for n in line.split() if int(n) in friends)
        write_rows(truth, rows)
        egos[ego] = GraphFile(f"ego {ego}", path, truth)
    return egos


def _over_seeds(
    bench: Bench, graphs: list[GraphFile], method: str, *flags: str
) -> tuple[float, float]:
    """The mean NMI and the mean number of communities."""
    scores = [
        bench.score(graph, bench.detect_once(method, graph, *flags, "--rng-seed", seed).found)
        for graph in graphs
        for seed in range(1 if bench.quick else 5)
    ]
    nmi = statistics.mean(score["onmi_max"] for score in scores)
    return nmi, statistics.mean(score["communities"] for score in scores)


@comparison("overlap-dense")
def overlap_dense(bench: Bench) -> None:
    cases = {"email-Eu-core": [bench.real("email-Eu-core")]}
    if not bench.quick:
        egos = _egos(bench)
        cases |= {half: [egos[ego] for ego in members] for half, members in HALVES.items()}
    for case, graphs in cases.items():
        leiden, count = _over_seeds(bench, graphs, "leiden")
        report.figure(f"{case}, leiden ({count:.0f} communities): NMI", leiden)
        for method, plain in PLAIN_FLAGS.items():
            for flags, floor in (((), round(leiden, 3)), ((plain,), None)):
                nmi, count = _over_seeds(bench, graphs, method, *flags)
                row = f"{case}, {' '.join((method, *flags))} ({count:.0f} communities): NMI"
                report.figure(row, nmi, at_least=floor)


@comparison("overlap-dblp")
def overlap_dblp(bench: Bench) -> None:
    name = "football" if bench.quick else "com-dblp"
    _quality(bench, name, [bench.real(name)])
