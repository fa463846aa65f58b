"""LFR against NetworKit's generator: time, memory, and whether the graphs are alike."""

import json
import os
from dataclasses import dataclass
from typing import Any

import igraph
import networkit
import numpy as np

from . import report
from .graphs import Integers
from .harness import Bench, comparison

MEAN_DEGREE = 20


@dataclass(frozen=True)
class Model:
    """An LFR model of mean degree 20, with exponents 2 for degrees and 1 for sizes."""

    nodes: int
    max_degree: int = 50
    max_community: int = 100
    mixing: float = 0.3

    def __str__(self) -> str:
        return f"LFR {self.nodes:,} k<={self.max_degree} mu={self.mixing}"

    def flags(self) -> tuple[object, ...]:
        degrees = ("--mean-degree", MEAN_DEGREE, "--max-degree", self.max_degree)
        sizes = ("--min-community", 20, "--max-community", self.max_community)
        return ("lfr", "--nodes", self.nodes, *degrees, *sizes, "--mixing", self.mixing)

    def ours(self, bench: Bench) -> tuple[Integers, Integers]:
        """The edges, and each node's community."""
        graph = bench.generate(str(self), *map(str, self.flags()))
        assert graph.truth is not None
        rows = np.loadtxt(graph.truth, dtype=np.int64, delimiter=",", skiprows=1)
        return graph.edges, rows[np.argsort(rows[:, 0]), 1]

    def networkit(self, degrees: Integers | None = None, sizes: Integers | None = None) -> Any:
        generator = networkit.generators.LFRGenerator(self.nodes)
        if degrees is None or sizes is None:
            generator.generatePowerlawDegreeSequence(MEAN_DEGREE, self.max_degree, -2)
            generator.generatePowerlawCommunitySizeSequence(20, self.max_community, -1)
        else:
            generator.setDegreeSequence(degrees.tolist())
            generator.setCommunitySizeSequence(sizes.tolist())
        generator.setMu(self.mixing)
        generator.run()
        return generator


def _our_time(bench: Bench, model: Model) -> tuple[float, dict[str, Any]]:
    stats = bench.scratch(".json")

    def once() -> tuple[float, dict[str, Any]]:
        bench.sodality("generate", *model.flags(), "-o", os.devnull, "--stats", stats)
        record = json.loads(stats.read_text())
        return record["generate_seconds"], record

    return bench.repeated(once)


@comparison("lfr-speed")
def lfr_speed(bench: Bench) -> None:
    nodes = 5_000 if bench.quick else 1_000_000
    for model in (Model(nodes), Model(nodes, 200, 1_000), Model(nodes, mixing=0.8)):
        ours, record = _our_time(bench, model)
        theirs, generator = bench.timed(model.networkit)
        inside = networkit.community.Coverage().getQuality(
            generator.getPartition(), generator.getGraph()
        )
        quality = ("mixing", record["mixing"], 1 - inside)
        report.speed(str(model), "NetworKit LFRGenerator", (ours, theirs), quality, target=10)
        peak = bench.peak_bytes("generate", *model.flags(), "-o", os.devnull)
        report.figure(f"{model}: peak bytes an edge", peak / record["edges"], at_most=40)


def _inner_structure(edges: Integers, community: Integers) -> tuple[float, float]:
    """The transitivity of the edges inside communities, and their degree correlation.

    Degrees are centred on the mean over their community's edge ends, so that differences between
    communities do not count as correlation.
    """
    inner = edges[community[edges[:, 0]] == community[edges[:, 1]]]
    graph = igraph.Graph(n=len(community), edges=inner)
    degrees = np.array(graph.degree(), dtype=float)
    means = np.bincount(community, degrees**2) / np.maximum(np.bincount(community, degrees), 1)
    centred = (degrees - means[community])[inner]
    return graph.transitivity_undirected(), float(centred.prod(axis=1).mean() / (centred**2).mean())


@comparison("lfr-wiring")
def lfr_wiring(bench: Bench) -> None:
    """NetworKit is given our degrees and sizes, so that only the placing and wiring differ."""
    nodes = 5_000 if bench.quick else 20_000
    networkit.setSeed(1, False)
    for model in (Model(nodes, mixing=0.1), Model(nodes, mixing=0.6), Model(nodes, 200, 1_000)):
        edges, community = model.ours(bench)
        generator = model.networkit(np.bincount(edges.ravel()), np.bincount(community))
        ours = _inner_structure(edges, community)
        theirs = _inner_structure(
            np.array(list(generator.getGraph().iterEdges())),
            np.array(generator.getPartition().getVector()),
        )
        for name, our, their in zip(
            ("transitivity", "degree correlation"), ours, theirs, strict=True
        ):
            case = f"{model}: {name} {our:.3f}, NetworKit {their:.3f}"
            report.figure(case, abs(our - their), at_most=0.02)


def _fitted_exponent(values: Integers, low: int, high: int) -> float:
    """The maximum-likelihood exponent of the values from `low` to `high`."""
    exponents, support = np.arange(0, 4, 0.005), np.arange(low, high + 1, dtype=float)
    norms = np.log((support[None, :] ** -exponents[:, None]).sum(axis=1))
    return float(exponents[np.argmin(exponents * np.log(values[values >= low]).mean() + norms)])


@comparison("lfr-fidelity")
def lfr_fidelity(bench: Bench) -> None:
    """The worst miss over mixings from 0.1 to 0.8, measured on the files."""
    limits = {
        "mixing": 0.01,
        "a node's external edges": 1.001,
        "mean degree, relative": 0.03,
        "degree exponent": 0.1,
        "size exponent": 0.25,
    }
    for nodes in (1_000, 10_000) if bench.quick else (1_000, 10_000, 100_000, 1_000_000):
        misses = []
        for mixing in (0.1, 0.8) if nodes > 100_000 else (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8):
            edges, community = Model(nodes, mixing=mixing).ours(bench)
            leaving = edges[community[edges[:, 0]] != community[edges[:, 1]]]
            degrees, sizes = np.bincount(edges.ravel()), np.bincount(community)
            assert degrees.max() <= 50 and sizes.min() >= 20 and sizes.max() <= 100
            misses.append(
                (
                    len(leaving) / len(edges) - mixing,
                    np.abs(np.bincount(leaving.ravel(), minlength=nodes) - mixing * degrees).max(),
                    degrees.mean() / MEAN_DEGREE - 1,
                    _fitted_exponent(degrees, degrees.min() + 1, 50) - 2,
                    _fitted_exponent(sizes, 20, 100) - 1,
                )
            )
        for (name, limit), worst in zip(limits.items(), np.abs(misses).max(axis=0), strict=True):
            report.figure(f"LFR {nodes:,}: worst miss in {name}", worst, at_most=limit)
