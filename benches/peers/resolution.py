"""The fitted resolution, the thorough search, and which scale finds a graph's known groups."""

import statistics

from . import report
from .graphs import GraphFile
from .harness import Bench, comparison
from .labelled import FASHION, graph_named
from .results import first_scales

# What VieClus 1.2 (Biedermann and others 2018) reached in 60 seconds on one core.
VIECLUS = {
    "power": 0.94096,
    "PGPgiantcompo": 0.88680,
    "ca-CondMat": 0.74890,
    "email-Enron": 0.63291,
}
CHOICES = {
    "default": ("leiden",),
    "fit": ("leiden", "--resolution", "fit"),
    "infomap": ("infomap",),
}


@comparison("leiden-fit")
def fit(bench: Bench) -> None:
    for mixing in (0.3, 0.7):
        rows = []
        for draw in range(1 if bench.quick else 3):
            graph = bench.lfr(2_000 if bench.quick else 100_000, "--rng-seed", draw, mixing=mixing)
            run = bench.detect("leiden", graph, "--resolution", "fit")
            ratio = run.seconds / bench.detect("leiden", graph).seconds
            rows.append((bench.score(graph, run.found)["ari"], ratio))
        index, ratio = (statistics.fmean(column) for column in zip(*rows, strict=True))
        report.figure(f"{graph.name}: adjusted Rand index", index, at_least=0.99)
        report.figure(f"{graph.name}: time over the default's", ratio)


@comparison("leiden-thorough")
def thorough(bench: Bench) -> None:
    for name, best_known in list(VIECLUS.items())[: 1 if bench.quick else None]:
        graph = bench.real(name)
        runs = [
            bench.detect_once("leiden", graph, "--thorough", "--rng-seed", seed)
            for seed in range(1 if bench.quick else 3)
        ]
        leads = [bench.score(graph, run.found)["modularity"] - best_known for run in runs]
        report.figure(f"{name}: above VieClus", statistics.fmean(leads), at_least=-1e-4)
        report.figure(f"{name}: the same, lowest", min(leads))
        report.figure(f"{name}: seconds", max(run.seconds for run in runs), at_most=20)


def cell(bench: Bench, graph: GraphFile, method: str, *flags: str) -> str:
    runs = [bench.detect_once(method, graph, *flags, "--rng-seed", seed) for seed in range(3)]
    scores = [bench.score(graph, run.found) for run in runs]
    index, count = (statistics.fmean(s[key] for s in scores) for key in ("ari", "communities"))
    return f"{index:.2f} ({count:.0f})"


@comparison("which-scale")
def which_scale(bench: Bench) -> None:
    """The adjusted Rand index with the known groups, and the number found."""
    names = ["football"] if bench.quick else ["email-Eu-core", "cora", "internet", FASHION]
    graphs = [graph_named(bench, name) for name in names]
    for graph in graphs + ([] if bench.quick else [bench.lfr(100_000)]):
        cells = [f"{name} {cell(bench, graph, *command)}" for name, command in CHOICES.items()]
        scales = first_scales(bench, bench.run_once("scales", graph.path), 3)
        scores = [bench.score(graph, scale) for scale in scales]
        cells += [f"scale {score['ari']:.2f} ({score['communities']})" for score in scores]
        print(f"{graph.name:<26}", "  ".join(cells), flush=True)
