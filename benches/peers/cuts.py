"""The quality of trees, bisections and local cuts, where no peer runs beside them."""

import statistics

import numpy as np

from . import report
from .graphs import SMALL_GRAPHS, GraphFile
from .harness import Bench, comparison
from .results import communities_in, modularity

TREES = (
    "greedy-modularity",
    "girvan-newman",
    "walktrap",
    "walktrap --exact",
    "radicchi",
    "stable-hierarchy",
    "leading-eigenvector",
    "leading-eigenvector --refine",
)
BISECTIONS = ("spectral-bisection", "spectral-bisection --refine", "kernighan-lin")
HALVED = ("karate", "dolphins", "football", "jazz", "power", "PGPgiantcompo", "ca-CondMat", "wing")
NIBBLED = ("football", "karate", "polblogs", "email-Eu-core")


@comparison("trees")
def trees(bench: Bench) -> None:
    for graph in map(bench.real, SMALL_GRAPHS[:1] if bench.quick else SMALL_GRAPHS):
        runs = [bench.detect_once("leiden", graph, "--rng-seed", draw) for draw in range(10)]
        mean = statistics.mean(run.stats["objective"] for run in runs)
        report.figure(f"{graph.name}, leiden: mean modularity", mean)
        for command in TREES:
            method, *flags = command.split()
            found = bench.detect_once(method, graph, *flags).found
            report.figure(f"{graph.name}, {command}: modularity", modularity(bench, graph, found))


@comparison("halves")
def halves(bench: Bench) -> None:
    for graph in map(bench.real, HALVED[:1] if bench.quick else HALVED):
        for command in BISECTIONS:
            method, *flags = command.split()
            runs = [bench.detect_once(method, graph, *flags, "--rng-seed", n) for n in range(5)]
            cut = statistics.mean(run.stats["objective"] for run in runs)
            report.figure(f"{graph.name}, {command}: mean cut", cut)


def _mean_f1_around(bench: Bench, graph: GraphFile, count: int) -> float:
    """Each start's community against the true one that holds it."""
    assert graph.truth
    if graph.truth.suffix == ".csv":
        truth = communities_in(graph.truth)
    else:
        lines = graph.truth.read_text().splitlines()
        truth = {node: str(home) for home, line in enumerate(lines) for node in line.split()}

    def f1(start: str) -> float:
        found = communities_in(bench.detect_once("nibble", graph, "--around", start).found).keys()
        true = {node for node, home in truth.items() if home == truth[start]}
        return 2 * len(found & true) / (len(found) + len(true))

    starts = np.random.default_rng(0).permutation(graph.labels)[:count]
    return statistics.mean(f1(str(start)) for start in starts)


@comparison("nibble")
def nibble(bench: Bench) -> None:
    graphs = [bench.real("karate")]
    if not bench.quick:
        graphs = [bench.lfr(5_000, mixing=mixing) for mixing in (0.1, 0.3, 0.5, 0.6)]
        graphs += map(bench.real, NIBBLED)
    for graph in graphs:
        cover = bench.score(graph, bench.detect_once("nibble", graph).found)
        report.figure(f"{graph.name}: the cover's NMI", cover["onmi_max"])
        report.figure(f"{graph.name}: F1 around one node", _mean_f1_around(bench, graph, 40))
