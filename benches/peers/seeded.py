"""Seeded detection beside linear solvers and beside other node classifiers."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyamg
import scipy.sparse
import scipy.sparse.linalg
from networkx.algorithms.node_classification import harmonic_function
from numpy.typing import NDArray
from sknetwork.classification import DiffusionClassifier

from . import report
from .graphs import GraphFile
from .harness import Bench, comparison
from .seeding import Labelled, draw_seeds, grid, memberships, save_edges, truth_of

Matrix = NDArray[np.float64]
TOLERANCE = 1e-8
# The default stops once the communities are settled, so rows about exact solves ask for this rule.
EXACT = ("--assign", "centred")


def jacobi_cg(matrix: Any, sides: Matrix) -> Matrix:
    """Conjugate gradients on all columns at once, as a NumPy user would write them."""
    inverse = 1 / matrix.diagonal()[:, None]
    solution, residual = np.zeros_like(sides), sides.copy()
    direction = inverse * residual
    energy = np.einsum("ij,ij->j", residual, direction)
    goal = TOLERANCE**2 * np.einsum("ij,ij->j", sides, sides)
    while (np.einsum("ij,ij->j", residual, residual) > goal).any():
        image = matrix @ direction
        step = energy / np.maximum(np.einsum("ij,ij->j", direction, image), 1e-300)
        solution += step * direction
        residual -= step * image
        scaled = inverse * residual
        last, energy = energy, np.einsum("ij,ij->j", residual, scaled)
        direction *= energy / np.maximum(last, 1e-300)
        direction += scaled
    return solution


def multigrid(build: Callable[[Any], Any], matrix: Any, sides: Matrix) -> Matrix:
    levels = build(matrix)
    return np.column_stack([levels.solve(side, tol=TOLERANCE, accel="cg") for side in sides.T])


def superlu(matrix: Any, sides: Matrix) -> Matrix:
    options = {"SymmetricMode": True, "DiagPivotThresh": 0.0}
    factor = scipy.sparse.linalg.splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", options=options)
    solution: Matrix = factor.solve(sides)
    return solution


SOLVERS: dict[str, Callable[[Any, Matrix], Matrix]] = {
    "PyAMG aggregation CG": partial(multigrid, pyamg.smoothed_aggregation_solver),
    "PyAMG Ruge-Stuben CG": partial(multigrid, pyamg.ruge_stuben_solver),
    "NumPy Jacobi CG": jacobi_cg,
    "SciPy SuperLU": superlu,
}


def beside_solvers(bench: Bench, case: Labelled, targets: dict[str, float]) -> None:
    """The peers get the finished system, less the last column, which the others determine."""
    adjacency = case.graph.scipy()
    free = np.setdiff1d(np.arange(adjacency.shape[0]), case.nodes)
    laplacian = scipy.sparse.diags(np.ravel(adjacency.sum(axis=1))) - adjacency
    matrix = laplacian.tocsr()[free][:, free]
    crisp = case.communities[:, None] == np.unique(case.communities)[:-1]
    sides = adjacency[free][:, case.nodes] @ crisp.astype(float)
    ours = bench.detect("seeded", case.graph, "--seeds", case.path, *EXACT)
    for name, target in targets.items():
        seconds, solution = bench.timed(partial(SOLVERS[name], matrix, sides))
        left = np.linalg.norm(sides - matrix @ solution, axis=0) / np.linalg.norm(sides, axis=0)
        quality = ("residual", ours.stats["residual"], float(left.max()))
        report.speed(case.graph.name, name, (ours.seconds, seconds), quality, target)


@comparison("seeded-solvers")
def solvers(bench: Bench) -> None:
    mesh = save_edges(bench, "700x700 grid", grid(60 if bench.quick else 700, 2))
    nodes = np.random.default_rng(0).choice(len(mesh.labels), 10, replace=False)
    direct = {"PyAMG aggregation CG": 3.0, "PyAMG Ruge-Stuben CG": 3.0, "SciPy SuperLU": 3.0}
    beside_solvers(bench, Labelled.save(bench, mesh, nodes, np.arange(10) % 2), direct)
    if not bench.quick:
        rows = np.loadtxt(bench.data("graphs/lfr-10k.seeds"), dtype=np.int64)
        case = Labelled.save(bench, bench.real("lfr-10k"), rows[:, 0], rows[:, 1])
        beside_solvers(bench, case, {"PyAMG aggregation CG": 100.0, "NumPy Jacobi CG": 6.0})


@comparison("seeded-auto")
def automatic_choice(bench: Bench) -> None:
    """The default's time over the best of the solvers that it chooses among."""
    scale = 10 if bench.quick else 1
    social = bench.lfr(10_000 // scale).edges
    shapes = {
        "expander": social,
        "mesh": grid(300 // scale, 2),
        "3-d mesh": grid(30 // scale + 2, 3),
        "path": grid(100_000 // scale, 1),
    }
    rng = np.random.default_rng(0)
    for shape, edges in shapes.items():
        for decades in (0, 12):
            weights = 10 ** rng.uniform(-6, 6, len(edges)) if decades else None
            graph = save_edges(bench, shape, edges, weights)
            for seeds, communities in ((10, 2), (len(graph.labels) // 50, 33)):
                nodes = rng.choice(len(graph.labels), seeds, replace=False)
                case = Labelled.save(bench, graph, nodes, np.arange(seeds) % communities)
                default = bench.detect("seeded", graph, "--seeds", case.path, *EXACT)
                times = {
                    name: forced(bench, case, name)
                    for name in ("cholesky", "cg", "approx-cholesky", "multilevel")
                }
                others = " ".join(f"{seconds:.3f}" for seconds in times.values())
                name = f"{shape}, {decades} decades, {communities}: {default.stats['solver']} ({others})"
                report.figure(name, default.seconds / min(times.values()))


def forced(bench: Bench, case: Labelled, solver: str) -> float:
    """Limits cut short only a solver that is already far behind."""
    limits = (*EXACT, "--max-iterations", 1500, "--max-memory", 200_000_000)
    try:
        return bench.detect(
            "seeded", case.graph, "--seeds", case.path, "--solver", solver, *limits
        ).seconds
    except RuntimeError:
        return float("inf")


@comparison("seeded-classifiers")
def classifiers(bench: Bench) -> None:
    """Mean time and share correct over ten draws of seeds, the same for all three."""
    cases = [(bench.lfr(1000 if bench.quick else 5000), 0.1)]
    if not bench.quick:
        cases += [
            (bench.real("polblogs"), 0.01),
            (bench.real("cora"), 0.1),
            (bench.real("email-Eu-core"), 0.1),
        ]
    for graph, share in cases:
        draws = [classify(bench, draw_seeds(bench, graph, share, draw)) for draw in range(10)]
        ours, *peers = np.mean(draws, axis=0)
        for name, peer in zip(
            ("networkx harmonic", "scikit-network diffusion"), peers, strict=True
        ):
            report.speed(
                f"{graph.name}, {share:.0%} seeds",
                name,
                (ours[0], peer[0]),
                ("correct", ours[1], peer[1]),
            )


def classify(bench: Bench, case: Labelled) -> list[tuple[float, float]]:
    truth = truth_of(case.graph)
    labels = dict(zip(case.nodes.tolist(), case.communities.tolist(), strict=True))
    network, adjacency = case.graph.networkx(), case.graph.scipy()
    for node, label in labels.items():
        network.nodes[node]["label"] = label
    ours = bench.detect("seeded", case.graph, "--seeds", case.path)
    peers = [
        bench.timed(lambda: harmonic_function(network)),
        bench.timed(lambda: DiffusionClassifier().fit_predict(adjacency, labels)),
    ]
    scored = [(seconds, float(np.mean(np.asarray(found) == truth))) for seconds, found in peers]
    return [(ours.seconds, share_correct(case.graph, ours.found)), *scored]


def share_correct(graph: GraphFile, found: Path) -> float:
    rows = np.loadtxt(found, dtype=np.int64, delimiter=",", skiprows=1, ndmin=2)
    truth = truth_of(graph)
    return float(
        np.sum(truth[np.searchsorted(graph.labels, rows[:, 0])] == rows[:, 1]) / len(truth)
    )


@comparison("seeded-many")
def many_communities(bench: Bench) -> None:
    """The default beside the centred rule on the local solver, its fastest rival."""
    for sizes in ((100, 900), (20, 1000)):
        graph = bench.lfr(50_000 if bench.quick else 1_000_000, degrees=(20, 200), sizes=sizes)
        seeds = ("--seeds", draw_seeds(bench, graph, 0.1, 0).path)
        auto = bench.detect("seeded", graph, *seeds)
        local = bench.detect("seeded", graph, *seeds, *EXACT, "--solver", "local")
        quality = ("correct", share_correct(graph, auto.found), share_correct(graph, local.found))
        name = f"{graph.name}, {auto.stats['communities']} comm."
        report.speed(name, "centred, local solver", (auto.seconds, local.seconds), quality, 1 / 1.5)
        peak = bench.peak_bytes("detect", "seeded", graph.path, *seeds)
        report.figure("peak GB with reading", peak / 1e9, at_most=1)


@comparison("seeded-dblp")
def venues(bench: Bench) -> None:
    graph = bench.real("com-dblp")
    for flags in ((), ("--overlapping",)):
        scores = []
        for draw in range(1 if bench.quick else 10):
            seeds = (
                "--seeds",
                draw_seeds(bench, graph, 0.1, draw, each=True).path,
                "--solver",
                "local",
            )
            run = bench.detect("seeded", graph, *seeds, *flags)
            scores.append((bench.score(graph, run.found)["f1"], run.seconds))
        peak = bench.peak_bytes("detect", "seeded", graph.path, *seeds, *flags)
        for name, value in zip(
            ("F1", "seconds", "peak MB"), (*np.mean(scores, axis=0), peak / 1e6), strict=True
        ):
            report.figure(f"com-dblp, local solver {' '.join(flags)}: {name}", value)


@comparison("seeded-quality")
def quality(bench: Bench) -> None:
    """Means over ten LFR graphs, each with its own draw of seeds."""
    graphs = range(1 if bench.quick else 10)
    rules = {
        "argmax": ("--assign", "argmax"),
        "centred": EXACT,
        "refined": ("--refine",),
        "auto": (),
    }
    for nodes in (1000, 5000):
        for mixing in (0.1, 0.3, 0.5, 0.6):
            cases = [
                draw_seeds(bench, bench.lfr(nodes, "--rng-seed", i, mixing=mixing), 0.1, i)
                for i in graphs
            ]
            means = {
                rule: np.mean([correct(bench, case, *flags) for case in cases])
                for rule, flags in rules.items()
            }
            ceiling = np.mean(
                [np.isin(truth_of(case.graph), case.communities).mean() for case in cases]
            )
            figures = ", ".join(f"{rule} {mean:.3f}" for rule, mean in means.items())
            name = f"n={nodes} mu={mixing}: {figures}; below {ceiling:.3f} by"
            report.figure(name, float(ceiling - means["auto"]), at_most=0.02)
        planted = [bench.lfr(nodes, "--rng-seed", i) for i in graphs]
        drawn = [
            correct(bench, draw_seeds(bench, graph, 0.05, i)) for i, graph in enumerate(planted)
        ]
        chosen = [correct(bench, suggested(bench, graph, nodes // 20)) for graph in planted]
        name = f"n={nodes} mu=0.3, 5% seeds: random {np.mean(drawn):.3f}, suggested"
        report.figure(name, float(np.mean(chosen)), at_least=0.97)
    scores = []
    for i in graphs:
        graph = bench.lfr(5000, "--rng-seed", i, "--overlapping-nodes", 500, mixing=0.2)
        rows = memberships(graph)
        rows = rows[np.isin(rows[:, 0], np.random.default_rng(i).choice(5000, 750, replace=False))]
        seeds, found = Labelled.save(bench, graph, rows[:, 0], rows[:, 1]).path, bench.scratch()
        bench.sodality(
            "detect", "seeded", graph.path, "--seeds", seeds, "--overlapping", "-o", found
        )
        scores.append(bench.score(graph, found)["onmi_max"])
    report.figure("overlapping LFR, 15% seeds: McDaid's NMI", float(np.mean(scores)), at_least=0.85)


def correct(bench: Bench, case: Labelled, *flags: str) -> float:
    found = bench.scratch()
    bench.sodality("detect", "seeded", case.graph.path, "--seeds", case.path, *flags, "-o", found)
    return share_correct(case.graph, found)


def suggested(bench: Bench, graph: GraphFile, count: int) -> Labelled:
    labels = bench.sodality("suggest-seeds", graph.path, "--count", count).split()[1:]
    nodes = np.searchsorted(graph.labels, np.array(labels, dtype=np.int64))
    return Labelled.save(bench, graph, nodes, truth_of(graph)[nodes])
