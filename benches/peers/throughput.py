"""How well Leiden uses two threads, and its time beside another build of Sodality."""

import copy
import os
import statistics
from functools import partial

from . import report
from .harness import Bench, MissingDataError, comparison
from .labelled import FASHION, graph_named
from .threads import two_threads

PAIRS = 21


@comparison("leiden-threads")
def threads(bench: Bench) -> None:
    names = ["jazz"] if bench.quick else ["wing", "lfr-10k", "email-Enron", FASHION, "com-dblp"]
    for graph in (graph_named(bench, name) for name in names):
        gain, share = two_threads(bench, partial(bench.detect_once, "leiden", graph))
        report.figure(f"{graph.name}: two threads over one", gain)
        report.figure(f"{graph.name}: share of two runs", share, at_least=0.85)


@comparison("leiden-baseline")
def baseline(bench: Bench) -> None:
    """Runs in pairs, each with another `rng_seed`."""
    if "SODALITY_BASELINE" not in os.environ:
        raise MissingDataError("set SODALITY_BASELINE to another build of the command")
    other = copy.copy(bench)
    other.binary = os.environ["SODALITY_BASELINE"]
    for name in ["jazz"] if bench.quick else ["email-Enron", "com-dblp", FASHION]:
        graph = graph_named(bench, name)
        pairs = [
            [side.detect_once("leiden", graph, "--rng-seed", seed) for side in (bench, other)]
            for seed in range(3 if bench.quick else PAIRS)
        ]
        sides = list(zip(*pairs, strict=True))
        ours, theirs = (statistics.median(run.seconds for run in runs) for runs in sides)
        own, base = (statistics.fmean(run.stats["objective"] for run in runs) for runs in sides)
        report.speed(name, "baseline", (ours, theirs), ("modularity", own, base), target=1.3)
