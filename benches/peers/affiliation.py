"""BigCLAM and `agm` on planted affiliation graphs. No peer has either."""

import csv
import statistics
from dataclasses import dataclass

import numpy as np

from . import report
from .graphs import GraphFile, write_rows
from .harness import Bench, comparison


@dataclass(frozen=True)
class Model:
    nodes: int
    count: int
    sizes: tuple[int, int]
    probabilities: tuple[float, float]
    background: float


MODELS = (
    Model(1_000, 40, (30, 70), (0.3, 0.3), 0.002),
    Model(200, 6, (50, 80), (0.3, 0.6), 0.005),
    Model(2_000, 15, (40, 80), (0.2, 0.5), 0.002),
    Model(2_000, 250, (8, 20), (0.5, 0.8), 0.0005),
)


def _planted(bench: Bench, model: Model, rng_seed: int) -> GraphFile:
    """Drawn pair by pair from the definition, so it owes nothing to Sodality's generator."""
    random, nodes = np.random.default_rng(rng_seed), model.nodes
    sizes = random.integers(*model.sizes, size=model.count, endpoint=True)
    communities = [random.choice(nodes, size, replace=False) for size in sizes]
    miss = np.full((nodes, nodes), 1 - model.background)
    for members in communities:
        miss[np.ix_(members, members)] *= 1 - random.uniform(*model.probabilities)
    path, truth = bench.scratch(".edges"), bench.scratch()
    np.savetxt(path, np.argwhere(np.triu(random.random(miss.shape) > miss, 1)), fmt="%d")
    rows = ((node, number) for number, members in enumerate(communities) for node in members)
    write_rows(truth, rows)
    return GraphFile("planted", path, truth)


@comparison("affiliation")
def affiliation(bench: Bench) -> None:
    for model in MODELS[:1] if bench.quick else MODELS:
        graphs = [_planted(bench, model, rng_seed) for rng_seed in range(1 if bench.quick else 5)]
        for method in ("bigclam", "agm"):
            for name, flags in (("chosen", ()), ("given", ("--communities", model.count))):
                runs = ((graph, bench.detect_once(method, graph, *flags)) for graph in graphs)
                f1 = statistics.mean(bench.score(graph, run.found)["f1"] for graph, run in runs)
                case = f"{model.nodes} nodes in {model.count}, {method}, count {name}: F1"
                report.figure(case, f1, at_least=0.9)

    fitted, (probability, _) = bench.scratch(), MODELS[0].probabilities
    bench.detect_once("agm", _planted(bench, MODELS[0], 0), "--probabilities", fitted)
    *rows, _background = csv.DictReader(fitted.read_text().splitlines())
    error = statistics.mean(abs(float(row["probability"]) - probability) for row in rows)
    report.figure("planted affiliations, agm: mean error of p_c", error, at_most=0.03)
