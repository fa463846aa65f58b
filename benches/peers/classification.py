"""The default of seeded detection beside Poisson learning, on real graphs with known classes."""

from functools import partial

import graphlearning
import numpy as np

from . import report
from .graphs import Integers
from .harness import Bench, comparison, stopwatch
from .labelled import FASHION, Classified, classified, planted
from .seeding import Seeded
from .threads import two_threads

HALVES = {
    "chosen on": ("cora", "pubmed", "internet", "twitch", "email-Eu-core"),
    "held out": ("polblogs", "eurosis", "newsgroups", FASHION),
}
LABELS = (1, 5, 0.01, 0.1)
RULES = {"auto": (), "centred": ("--assign", "centred"), "refined": ("--refine",)}
BINS = 10


def draws(bench: Bench, data: Classified, labels: float) -> list[Seeded]:
    return [data.draw(bench, labels, draw) for draw in range(1 if bench.quick else 10)]


def ours(bench: Bench, data: Classified, case: Seeded, *flags: object) -> float:
    return data.accuracy(
        case, bench.detect_once("seeded", data.graph, "--seeds", case.path, *flags).found
    )


def poisson(data: Classified, case: Seeded) -> Integers:
    """The peer needs the classes that have seeds to be numbered without gaps."""
    names, numbers = np.unique(case.communities, return_inverse=True)
    found: Integers = names[
        graphlearning.ssl.poisson(data.adjacency).fit_predict(case.nodes, numbers)
    ]
    return found


@comparison("seeded-accuracy")
def accuracy(bench: Bench) -> None:
    """The share of the other nodes that are right."""
    for half, names in HALVES.items():
        cells = []
        for name in names[:1] if bench.quick else names:
            data = classified(bench, name)
            for labels in LABELS:
                scores = [
                    [ours(bench, data, case, *flags) for flags in RULES.values()]
                    + [data.is_right(case, poisson(data, case)).mean()]
                    for case in draws(bench, data, labels)
                ]
                cells.append(np.mean(scores, axis=0))
                row = zip((*RULES, "Poisson"), cells[-1], strict=True)
                figures = "  ".join(f"{rule} {score:.3f}" for rule, score in row)
                print(f"{name:<14} {labels:<5} {figures}", flush=True)
        table = np.array(cells)
        lead = table[:, 0] - table[:, 1:].max(axis=1)
        for rule, mean in zip((*RULES, "Poisson"), table.mean(axis=0), strict=True):
            report.figure(f"{half}: mean of {rule}", mean)
        report.figure(f"{half}: above Poisson", np.mean(table[:, 0] - table[:, -1]), at_least=0.02)
        report.figure(f"{half}: above the best of each cell", lead.mean(), at_least=0)
        report.figure(f"{half}: cells over 0.02 behind it", np.mean(lead < -0.02), at_most=0.1)


@comparison("seeded-noisy")
def noisy(bench: Bench) -> None:
    models = (bench.lfr(3000, "--rng-seed", 100 + i, mixing=0.6) for i in range(10))
    graphs = [planted(bench, graph) for graph in models]
    scores = [ours(bench, data, data.draw(bench, 1, i)) for i, data in enumerate(graphs)]
    report.figure("LFR 3,000, mixing 0.6, one seed each", float(np.mean(scores)), at_least=0.95)


@comparison("seeded-sizes")
def known_sizes(bench: Bench) -> None:
    for half, names in HALVES.items():
        for labels in LABELS:
            gains = []
            for data in (classified(bench, name) for name in names):
                for case in draws(bench, data, labels):
                    sizes = (f"{c}={np.sum(data.classes == c)}" for c in set(case.communities))
                    flags = (f"--community-size={size}" for size in sizes)
                    gains.append(ours(bench, data, case, *flags) - ours(bench, data, case))
            report.figure(f"{half}, {labels} labels: gain from the sizes", float(np.mean(gains)))


@comparison("seeded-probabilities")
def calibration(bench: Bench) -> None:
    """The mean gap between probability and accuracy, over ten bins of equally many nodes."""
    for name in ("pubmed", "internet", "twitch", FASHION, "cora", "eurosis"):
        data = classified(bench, name)
        for share in (0.05, 0.01):
            gaps = []
            for case in draws(bench, data, share):
                path = bench.scratch()
                ours(bench, data, case, "--probabilities", path)
                right = data.is_right(case, data.column(path, 1).astype(np.int64))
                said = np.delete(data.column(path, 2), case.nodes)
                bins = np.array_split(np.argsort(said), BINS)
                gaps.append(np.mean([abs(said[part].mean() - right[part].mean()) for part in bins]))
            target = 0.05 if share == 0.05 and len(data.classes) > 5000 else None
            report.figure(f"{name}, {len(case.nodes)} seeds", float(np.mean(gaps)), at_most=target)


@comparison("seeded-poisson")
def speed(bench: Bench) -> None:
    """Means over the draws of five seeds a class. A first call warms the peer up."""
    for name, target in ((FASHION, 10), ("pubmed", 15), ("internet", 15), ("twitch", 8)):
        data, rows = classified(bench, name), []
        cases = draws(bench, data, 5)
        poisson(data, cases[0])
        for case in cases:
            run = bench.detect("seeded", data.graph, "--seeds", case.path)
            seconds, found = stopwatch(partial(poisson, data, case))
            right = data.accuracy(case, run.found), data.is_right(case, found).mean()
            rows.append((run.seconds, seconds, *right))
        means = np.mean(rows, axis=0)
        quality = ("correct", means[2], means[3])
        report.speed(name, "graphlearning Poisson", (means[0], means[1]), quality, target)


@comparison("seeded-threads")
def threads(bench: Bench) -> None:
    """Two threads beside two runs at once on one each, which is all that two cores can give."""
    blocks = bench.lfr(40_000, degrees=(20, 200), sizes=(8000, 12_000))
    small = [classified(bench, name) for name in ("cora", "twitch", "pubmed")]
    for data in (classified(bench, FASHION), planted(bench, blocks), *small):
        case = data.draw(bench, 5, 0)
        run = partial(bench.detect_once, "seeded", data.graph, "--seeds", case.path)
        gain, share = two_threads(bench, run)
        name, is_small = data.graph.name, data.adjacency.nnz < 200_000
        report.figure(f"{name}: two threads over one", gain)
        if not is_small:
            report.figure(f"{name}: share of two runs", share, at_least=0.85)
