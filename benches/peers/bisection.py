"""The bisection rows."""

from functools import partial
from typing import Any

import igraph
import networkx
import numpy as np

from . import report
from .graphs import SMALL_GRAPHS
from .harness import Bench, comparison

FIEDLER_METHODS = ("tracemin_lu", "tracemin_pcg", "lobpcg", "lanczos")


def _halving_cut(graph: Any, vector: Any) -> float:
    """The lighter of the two cuts that take half the nodes from one end of the vector."""
    order, half = np.argsort(vector).tolist(), len(vector) // 2
    return float(min(networkx.cut_size(graph, set(end)) for end in (order[:half], order[-half:])))


@comparison("fiedler")
def fiedler(bench: Bench) -> None:
    """Our time includes sorting the vector and cutting; the peer's is the vector alone."""
    file = bench.real("dolphins" if bench.quick else "wing")
    graph = file.networkx()
    ours = bench.detect("spectral-bisection", file)
    for method in FIEDLER_METHODS:
        seconds, vector = bench.timed(
            partial(networkx.fiedler_vector, graph, method=method, seed=0)
        )
        cuts = ("cut", ours.stats["objective"], _halving_cut(graph, vector))
        report.speed(
            f"Fiedler vector, {file.name}", f"networkx {method}", (ours.seconds, seconds), cuts, 2
        )


@comparison("leading-eigenvector")
def leading_eigenvector(bench: Bench) -> None:
    for name in SMALL_GRAPHS + (() if bench.quick else ("PGPgiantcompo", "ca-CondMat")):
        file = bench.real(name)
        ours = bench.detect("leading-eigenvector", file)
        quality = ours.stats["objective"]
        try:
            seconds, theirs = bench.timed(file.igraph().community_leading_eigenvector)
        except igraph.InternalError:
            report.figure(f"{name}: our modularity, where igraph fails", quality)
            report.figure(f"{name}: our seconds", ours.seconds)
            continue
        report.speed(
            name, "igraph", (ours.seconds, seconds), ("modularity", quality, theirs.modularity)
        )
        if name in SMALL_GRAPHS:
            report.figure(
                f"{name}: difference in modularity", abs(quality - theirs.modularity), at_most=1e-9
            )


@comparison("kernighan-lin")
def kernighan_lin(bench: Bench) -> None:
    for name in ("karate",) if bench.quick else ("jazz", "power", "PGPgiantcompo"):
        file = bench.real(name)
        graph = file.networkx()
        ours = bench.detect("kernighan-lin", file)
        seconds, parts = bench.timed(
            partial(networkx.community.kernighan_lin_bisection, graph, seed=0)
        )
        cuts = ("cut", ours.stats["objective"], networkx.cut_size(graph, *parts))
        report.speed(name, "networkx", (ours.seconds, seconds), cuts)
