"""Leiden beside leidenalg on graphs that are not plain, and the memory of a directed graph."""

from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import leidenalg

from . import report
from .cases import Case, directed_cases, load, ours, race
from .graphs import GraphFile
from .harness import Bench, comparison, stopwatch


def layers_of(case: Case) -> list[tuple[int, Any]]:
    """As leidenalg takes signs and layers: graphs on the same nodes, each with a factor."""
    parts = defaultdict(list)
    for edge in case.graph.es:
        values = edge.attributes()
        weight = values.get("weight", 1)
        ends = edge.tuple
        if "--bipartite" in case.flags:
            # Barber's modularity is the directed one of arcs from left to right.
            ends = sorted(ends)
        parts[values.get("layer"), 1 if weight > 0 else -1].append((ends, abs(weight)))
    directed = case.graph.is_directed() or "--bipartite" in case.flags
    layers = []
    for (_, sign), edges in parts.items():
        pairs, weights = zip(*edges, strict=True)
        part = igraph.Graph(case.graph.vcount(), pairs, directed)
        part.es["weight"] = weights
        layers.append((sign, part))
    return layers


def other_cases(bench: Bench) -> list[Case]:
    school, lines = bench.scratch(), ["source,target,weight,day"]
    for day in (1, 2):
        rows = bench.data(f"kinds/school-day-{day}.csv").read_text().splitlines()[1:]
        lines += [f"{row},{day}" for row in rows]
    school.write_text("\n".join(lines))
    trust, seats = (
        GraphFile(name, bench.data(f"kinds/{name}.csv"))
        for name in ("bitcoin-alpha", "house-committees")
    )
    return [
        load(bench, trust, "--directed", "--signed"),
        load(bench, seats, "--bipartite"),
        load(bench, GraphFile("school days", school), "--layer-column", "day"),
    ]


def their_leiden(bench: Bench, case: Case, seed: int) -> tuple[float, Path]:
    signs, parts = zip(*layers_of(case), strict=True)
    partitions = [
        leidenalg.RBConfigurationVertexPartition(part, weights="weight") for part in parts
    ]
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(seed)
    if len(partitions) == 1:
        optimise = partial(optimiser.optimise_partition, partitions[0])
    else:
        optimise = partial(optimiser.optimise_partition_multiplex, partitions, list(signs))
    seconds, _ = stopwatch(lambda: optimise(n_iterations=2))
    return seconds, case.save(bench.scratch(), enumerate(partitions[0].membership))


@comparison("kinds-leiden")
def leiden(bench: Bench) -> None:
    ratios, peer = [], ("leidenalg", their_leiden)
    for case in directed_cases(bench) + other_cases(bench):
        ratio, own, other = race(bench, case, ours("leiden"), peer, "modularity")
        lead = own["modularity"] - other["modularity"]
        report.figure(f"{case.file.name}: modularity above theirs", lead, at_least=-0.002)
        ratios.append(ratio)
    report.mean_ratio("Leiden beside leidenalg", ratios, 10)


@comparison("kinds-memory")
def memory(bench: Bench) -> None:
    count = 100 if bench.quick else 5_000
    blocks = ("--communities", count, "--community-size", 100, "--directed")
    chances = ("--internal-probability", 0.14, "--external-probability", 0.06 / count)
    path = bench.generate("directed blocks", "planted-partition", *blocks, *chances).path
    for method in ("leiden", "infomap"):
        command = ("detect", method, path, "-o", bench.scratch())
        ratio = bench.peak_bytes(*command, "--directed") / bench.peak_bytes(*command)
        report.figure(f"{method}: peak memory, directed over undirected", ratio, at_most=2)
