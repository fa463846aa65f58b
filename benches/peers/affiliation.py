"""BigCLAM and `agm` on planted affiliation graphs. No peer has either."""

import csv
import statistics

import numpy as np

from . import report
from .graphs import GraphFile, write_rows
from .harness import Bench, comparison

PROBABILITY = 0.3
BACKGROUND = 0.002


def _planted(bench: Bench, nodes: int, count: int, rng_seed: int) -> GraphFile:
    """Drawn pair by pair from the definition, so it owes nothing to Sodality's generator."""
    random = np.random.default_rng(rng_seed)
    communities = [random.choice(nodes, random.integers(30, 71), False) for _ in range(count)]
    miss = np.full((nodes, nodes), 1 - BACKGROUND)
    for members in communities:
        miss[np.ix_(members, members)] *= 1 - PROBABILITY
    path, truth = bench.scratch(".edges"), bench.scratch()
    np.savetxt(path, np.argwhere(np.triu(random.random(miss.shape) > miss, 1)), fmt="%d")
    rows = ((node, number) for number, members in enumerate(communities) for node in members)
    write_rows(truth, rows)
    return GraphFile("planted", path, truth)


@comparison("affiliation")
def affiliation(bench: Bench) -> None:
    nodes, count, repeats = (200, 6, 1) if bench.quick else (1_000, 40, 5)
    graphs = [_planted(bench, nodes, count, rng_seed) for rng_seed in range(repeats)]
    for method in ("bigclam", "agm"):
        for name, flags in (("chosen", ()), ("given", ("--communities", count))):
            scores = [
                bench.score(graph, bench.detect(method, graph, *flags).found) for graph in graphs
            ]
            f1 = statistics.mean(score["f1"] for score in scores)
            report.figure(f"planted affiliations, {method}, count {name}: F1", f1, at_least=0.9)

    fitted = bench.scratch()
    bench.detect("agm", graphs[0], "--probabilities", fitted)
    *rows, _background = csv.DictReader(fitted.read_text().splitlines())
    error = statistics.mean(abs(float(row["probability"]) - PROBABILITY) for row in rows)
    report.figure("planted affiliations, agm: mean error of p_c", error, at_most=0.03)
