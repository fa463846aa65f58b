"""Seeded detection beside other node classifiers, and on graphs with planted communities."""

from pathlib import Path

import numpy as np
from networkx.algorithms.node_classification import harmonic_function
from sknetwork.classification import DiffusionClassifier

from . import report
from .graphs import GraphFile
from .harness import Bench, comparison
from .seeding import EXACT, Seeded, draw_seeds, memberships, truth_of


@comparison("seeded-classifiers")
def classifiers(bench: Bench) -> None:
    """Mean time and share correct over ten draws of seeds, the same for all three."""
    cases = [(bench.lfr(1000 if bench.quick else 5000), 0.1)]
    if not bench.quick:
        cases += [
            (bench.real("polblogs"), 0.01),
            (bench.real("cora"), 0.1),
            (bench.real("email-Eu-core"), 0.1),
        ]
    for graph, share in cases:
        draws = [classify(bench, draw_seeds(bench, graph, share, draw)) for draw in range(10)]
        ours, *peers = np.mean(draws, axis=0)
        for name, peer in zip(
            ("networkx harmonic", "scikit-network diffusion"), peers, strict=True
        ):
            report.speed(
                f"{graph.name}, {share:.0%} seeds",
                name,
                (ours[0], peer[0]),
                ("correct", ours[1], peer[1]),
            )


def classify(bench: Bench, case: Seeded) -> list[tuple[float, float]]:
    truth = truth_of(case.graph)
    labels = dict(zip(case.nodes.tolist(), case.communities.tolist(), strict=True))
    network, adjacency = case.graph.networkx(), case.graph.scipy()
    for node, label in labels.items():
        network.nodes[node]["label"] = label
    ours = bench.detect("seeded", case.graph, "--seeds", case.path)
    peers = [
        bench.timed(lambda: harmonic_function(network)),
        bench.timed(lambda: DiffusionClassifier().fit_predict(adjacency, labels)),
    ]
    scored = [(seconds, float(np.mean(np.asarray(found) == truth))) for seconds, found in peers]
    return [(ours.seconds, share_correct(case.graph, ours.found)), *scored]


def share_correct(graph: GraphFile, found: Path) -> float:
    rows = np.loadtxt(found, dtype=np.int64, delimiter=",", skiprows=1, ndmin=2)
    truth = truth_of(graph)
    return float(
        np.sum(truth[np.searchsorted(graph.labels, rows[:, 0])] == rows[:, 1]) / len(truth)
    )


@comparison("seeded-many")
def many_communities(bench: Bench) -> None:
    """The default beside the centred rule on the local solver, its fastest rival."""
    for sizes in ((100, 900), (20, 1000)):
        graph = bench.lfr(50_000 if bench.quick else 1_000_000, degrees=(20, 200), sizes=sizes)
        seeds = ("--seeds", draw_seeds(bench, graph, 0.1, 0).path)
        auto = bench.detect("seeded", graph, *seeds)
        local = bench.detect("seeded", graph, *seeds, *EXACT, "--solver", "local")
        quality = ("correct", share_correct(graph, auto.found), share_correct(graph, local.found))
        name = f"{graph.name}, {auto.stats['communities']} comm."
        report.speed(name, "centred, local solver", (auto.seconds, local.seconds), quality, 1 / 1.5)
        peak = bench.peak_bytes("detect", "seeded", graph.path, *seeds)
        report.figure("peak GB with reading", peak / 1e9, at_most=1)


@comparison("seeded-dblp")
def venues(bench: Bench) -> None:
    graph = bench.real("com-dblp")
    for flags in ((), ("--overlapping",)):
        scores = []
        for draw in range(1 if bench.quick else 10):
            seeds = (
                "--seeds",
                draw_seeds(bench, graph, 0.1, draw, each=True).path,
                "--solver",
                "local",
            )
            run = bench.detect("seeded", graph, *seeds, *flags)
            scores.append((bench.score(graph, run.found)["f1"], run.seconds))
        peak = bench.peak_bytes("detect", "seeded", graph.path, *seeds, *flags)
        for name, value in zip(
            ("F1", "seconds", "peak MB"), (*np.mean(scores, axis=0), peak / 1e6), strict=True
        ):
            report.figure(f"com-dblp, local solver {' '.join(flags)}: {name}", value)


@comparison("seeded-quality")
def quality(bench: Bench) -> None:
    """Means over ten LFR graphs, each with its own draw of seeds."""
    graphs = range(1 if bench.quick else 10)
    rules = {
        "argmax": ("--assign", "argmax"),
        "centred": EXACT,
        "refined": ("--refine",),
        "auto": (),
    }
    for nodes in (1000, 5000):
        for mixing in (0.1, 0.3, 0.5, 0.6):
            cases = [
                draw_seeds(bench, bench.lfr(nodes, "--rng-seed", i, mixing=mixing), 0.1, i)
                for i in graphs
            ]
            means = {
                rule: np.mean([correct(bench, case, *flags) for case in cases])
                for rule, flags in rules.items()
            }
            ceiling = np.mean(
                [np.isin(truth_of(case.graph), case.communities).mean() for case in cases]
            )
            figures = ", ".join(f"{rule} {mean:.3f}" for rule, mean in means.items())
            name = f"n={nodes} mu={mixing}: {figures}; below {ceiling:.3f} by"
            report.figure(name, float(ceiling - means["auto"]), at_most=0.02)
        planted = [bench.lfr(nodes, "--rng-seed", i) for i in graphs]
        drawn = [
            correct(bench, draw_seeds(bench, graph, 0.05, i)) for i, graph in enumerate(planted)
        ]
        chosen = [correct(bench, suggested(bench, graph, nodes // 20)) for graph in planted]
        name = f"n={nodes} mu=0.3, 5% seeds: random {np.mean(drawn):.3f}, suggested"
        report.figure(name, float(np.mean(chosen)), at_least=0.97)
    scores = []
    for i in graphs:
        graph = bench.lfr(5000, "--rng-seed", i, "--overlapping-nodes", 500, mixing=0.2)
        rows = memberships(graph)
        rows = rows[np.isin(rows[:, 0], np.random.default_rng(i).choice(5000, 750, replace=False))]
        seeds, found = Seeded.save(bench, graph, rows[:, 0], rows[:, 1]).path, bench.scratch()
        bench.sodality(
            "detect", "seeded", graph.path, "--seeds", seeds, "--overlapping", "-o", found
        )
        scores.append(bench.score(graph, found)["onmi_max"])
    report.figure("overlapping LFR, 15% seeds: McDaid's NMI", float(np.mean(scores)), at_least=0.85)


def correct(bench: Bench, case: Seeded, *flags: str) -> float:
    found = bench.scratch()
    bench.sodality("detect", "seeded", case.graph.path, "--seeds", case.path, *flags, "-o", found)
    return share_correct(case.graph, found)


def suggested(bench: Bench, graph: GraphFile, count: int) -> Seeded:
    labels = bench.sodality("suggest-seeds", graph.path, "--count", count).split()[1:]
    nodes = np.searchsorted(graph.labels, np.array(labels, dtype=np.int64))
    return Seeded.save(bench, graph, nodes, truth_of(graph)[nodes])
