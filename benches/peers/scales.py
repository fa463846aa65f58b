"""`sodality scales` on two-level LFR graphs and on random graphs."""

from . import report
from .graphs import GraphFile
from .harness import Bench, comparison
from .results import first_scales


@comparison("scales")
def scales(bench: Bench) -> None:
    cases = [(1_000, 0.3, 200, 500), (10_000, 0.5, 500, 1_500), (100_000, 0.3, 1_000, 5_000)]
    for nodes, mixing, smallest, largest in cases[: 1 if bench.quick else None]:
        groups = bench.scratch()
        flags = ("--min-group", smallest, "--max-group", largest, "--group-truth", groups)
        graph = bench.lfr(nodes, *flags, mixing=mixing)
        run = bench.run("scales", graph.path)
        found = first_scales(bench, run, 3)
        for level, truth in (("communities", graph.truth), ("groups", groups)):
            planted = GraphFile(graph.name, graph.path, truth)
            best = max((bench.score(planted, path)["ari"] for path in found), default=0)
            report.figure(f"{graph.name}: {level}, best ARI of three scales", best, at_least=0.99)
        ratio = run.seconds / bench.detect("leiden", graph).seconds
        report.figure(f"{graph.name}: time over Leiden's", ratio, at_most=15)
    for degree in (2, 10, 50):
        shape = ("--nodes", 1_000 if bench.quick else 10_000, "--mean-degree", degree)
        path = bench.scratch(".edges")
        bench.sodality("generate", "erdos-renyi", *shape, "-o", path)
        count = len(bench.run_once("scales", path).stats["scales"])
        report.figure(f"Erdős–Rényi, mean degree {degree}: scales", count, at_most=0)
