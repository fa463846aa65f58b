"""Infomap beside the `infomap` package, with one trial each."""

import statistics
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import infomap

from . import report
from .cases import Case, directed_cases, load, ours, race, seeds
from .harness import Bench, comparison, stopwatch
from .labelled import FASHION, graph_named

REAL = ("email-Eu-core", "PGPgiantcompo", "pubmed", "ca-CondMat", "email-Enron", FASHION)


def run_peer(case: Case, *options: str) -> tuple[float, Any]:
    peer = infomap.Infomap(" ".join(["--silent", *options, *case.flags]))
    links = case.graph.get_edgelist()
    if case.graph.is_weighted():
        links = [(*ends, w) for ends, w in zip(links, case.graph.es["weight"], strict=True)]
    peer.add_links(links)
    return stopwatch(peer.run)[0], peer


def two_level_peer(bench: Bench, case: Case, seed: int) -> tuple[float, Path]:
    seconds, peer = run_peer(case, "--two-level", f"--seed {seed}")
    return seconds, case.save(bench.scratch(), peer.get_modules().items())


def real_cases(bench: Bench) -> list[Case]:
    return [load(bench, graph_named(bench, name)) for name in REAL[: 1 if bench.quick else None]]


def two_levels(bench: Bench, cases: Sequence[Case], max_excess: float) -> None:
    ratios = []
    for case in cases:
        peer, name = ("infomap", two_level_peer), case.file.name
        ratio, own, other = race(bench, case, ours("infomap"), peer, "codelength")
        excess = 100 * (own["codelength"] / other["codelength"] - 1)
        report.figure(f"{name}: codelength above theirs, %", excess, at_most=max_excess)
        if name.startswith("LFR"):
            lead = own["ari"] - other["ari"]
            report.figure(f"{name}: adjusted Rand index above theirs", lead, at_least=-0.01)
        ratios.append(ratio)
    report.mean_ratio("Infomap beside the package", ratios, 8)


@comparison("infomap")
def plain(bench: Bench) -> None:
    nodes = 2_000 if bench.quick else 100_000
    planted = [load(bench, bench.lfr(nodes, mixing=mixing)) for mixing in (0.3, 0.7)]
    two_levels(bench, planted + real_cases(bench), max_excess=0.2)


@comparison("infomap-directed")
def directed(bench: Bench) -> None:
    two_levels(bench, directed_cases(bench), max_excess=0.3)


@comparison("infomap-levels")
def all_levels(bench: Bench) -> None:
    """Each side reports the codelength of its own tree."""
    ratios = []
    for case in real_cases(bench):
        rows = []
        for seed in seeds(bench, case):
            run = bench.detect_once("infomap", case.file, "--all-levels", "--rng-seed", seed)
            seconds, peer = run_peer(case, f"--seed {seed}")
            rows.append((run.seconds, seconds, run.stats["codelength"], peer.codelength))
        *times, own, other = (statistics.fmean(column) for column in zip(*rows, strict=True))
        name, quality = case.file.name, ("codelength", own, other)
        ratios.append(report.speed(name, "infomap", (times[0], times[1]), quality))
        report.figure(f"{name}: codelength above theirs, %", 100 * (own / other - 1), at_most=0.5)
    report.figure("all levels, geometric mean", statistics.geometric_mean(ratios))
