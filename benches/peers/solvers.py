"""The exact solves of seeded detection beside other linear solvers, and beside each other."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pyamg
import scipy.sparse
import scipy.sparse.linalg
from numpy.typing import NDArray

from . import report
from .harness import Bench, comparison
from .seeding import EXACT, Seeded, grid, save_edges

Matrix = NDArray[np.float64]
TOLERANCE = 1e-8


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


def beside_solvers(bench: Bench, case: Seeded, targets: dict[str, float]) -> None:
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
    beside_solvers(bench, Seeded.save(bench, mesh, nodes, np.arange(10) % 2), direct)
    if not bench.quick:
        rows = np.loadtxt(bench.data("graphs/lfr-10k.seeds"), dtype=np.int64)
        case = Seeded.save(bench, bench.real("lfr-10k"), rows[:, 0], rows[:, 1])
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
                case = Seeded.save(bench, graph, nodes, np.arange(seeds) % communities)
                default = bench.detect("seeded", graph, "--seeds", case.path, *EXACT)
                times = {
                    name: forced(bench, case, name)
                    for name in ("cholesky", "cg", "approx-cholesky", "multilevel")
                }
                others = " ".join(f"{seconds:.3f}" for seconds in times.values())
                name = f"{shape}, {decades} decades, {communities}: {default.stats['solver']} ({others})"
                report.figure(name, default.seconds / min(times.values()))


def forced(bench: Bench, case: Seeded, solver: str) -> float:
    """Limits cut short only a solver that is already far behind."""
    limits = (*EXACT, "--max-iterations", 1500, "--max-memory", 200_000_000)
    try:
        return bench.detect(
            "seeded", case.graph, "--seeds", case.path, "--solver", solver, *limits
        ).seconds
    except RuntimeError:
        return float("inf")
