"""Communities from a few nodes whose community is known."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats, Ids, one_each
from .._given import Communities
from .._graph import GraphLike
from .._memberships import NONE
from .._names import Nodes, preview
from .._notes import Progress, warn
from .._results import Affinities, Cover, RatedPartition
from .._run import Run
from .._sources import is_instance
from .._sources.options import GraphOptions

Assignment: TypeAlias = Literal["auto", "centred", "centered", "argmax"]
Solver: TypeAlias = Literal["auto", "cholesky", "cg", "approx_cholesky", "multilevel", "local"]


def seeded(
    graph: GraphLike,
    seeds: Communities,
    *,
    assign: Assignment | None = None,
    refine: bool = False,
    community_sizes: Mapping[Any, float] | ArrayLike | None = None,
    probabilities: bool = False,
    solver: Solver = "auto",
    tolerance: float | None = None,
    max_iterations: int | None = None,
    max_memory: int | None = None,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> RatedPartition:
    """Spreads the communities of a few seeds over the graph, one to each node (Dreier 2014).

    Communities keep the seeds' names. A node that no seed reaches is unassigned, with a warning.

    Args:
        seeds: Such as `{node: community}`, an array with -1 for the unknown, or a file's path. A
            seed may also have a list of communities, or `{community: affinity}`.
        assign: "auto", the default, is the most accurate. "centred" takes the affinity that is
            furthest above its community's mean, and "argmax" the highest.
        refine: Whether to move nodes afterwards, to raise modularity. `assign` then defaults to
            "centred".
        community_sizes: How large the communities are, by name. Only the ratios count.
        probabilities: Whether to give the result its `probabilities`, the chances that the labels
            are right. It takes eleven runs, and about 100 seeds.
        solver: All but "local", whose cost does not grow with the communities, are exact.
        tolerance, max_iterations, max_memory: The solver's limits; memory is in bytes.

    >>> sodality.seeded(triangles, {0: "left", 5: "right"}).labels
    array(['left', 'left', 'left', 'right', 'right', 'right'], dtype=object)
    """
    run = Run("seeded", **locals())
    numbers, confidences = classify(run)
    return RatedPartition(run.table(numbers), run.diagnostics, confidences, probabilities)


def classify(run: Run) -> tuple[Ids, Floats]:
    """Each node's number and its ratings, with the warnings that go with them."""
    if (sizes := run.options["community_sizes"]) is not None:
        run.options["community_sizes"] = by_name(sizes, run.names)
    numbers, ratings = run.call()
    _warn_of_unreached(run.nodes, numbers)
    return numbers, ratings


def seeded_overlapping(
    graph: GraphLike,
    seeds: Communities,
    *,
    threshold: float = 0.5,
    solver: Solver = "auto",
    tolerance: float | None = None,
    max_iterations: int | None = None,
    max_memory: int | None = None,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> Cover:
    """As `seeded`, but a node may join several communities.

    Args:
        threshold: How near a node's strongest belonging another must come; lower gives more
            overlap.

    >>> sodality.seeded_overlapping(cliques, {0: "left", 8: "right"}).communities
    [{0, 1, 2, 3, 4}, {4, 5, 6, 7, 8}]
    """
    found = Run("seeded_overlapping", **locals()).cover()
    _warn_of_unreached(found._table.nodes, found._table.first_numbers())
    return found


def seeded_walk(
    graph: GraphLike,
    seeds: Communities,
    *,
    keep_top: int | None = None,
    solver: Solver = "auto",
    tolerance: float | None = None,
    max_iterations: int | None = None,
    max_memory: int | None = None,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> Affinities:
    """The chance that a random walk from each node first meets a seed of each community.

    Args:
        keep_top: Keeps only so many of each node's highest affinities, to save memory. The other
            arguments are those of `seeded`.

    >>> sodality.seeded_walk([(0, 1), (1, 2)], {0: "left", 2: "right"}).to_array()
    array([[1. , 0. ],
           [0.5, 0.5],
           [0. , 1. ]])
    """
    found = Run("seeded_walk", **locals()).affinities()
    _warn_of_unreached(found._table.nodes, found._table.first_numbers())
    return found


def suggest_seeds(
    graph: GraphLike,
    count: int,
    *,
    given: Communities | None = None,
    rng_seed: int = 0,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> list[Any]:
    """The `count` nodes that are most worth labelling, best first, beside the seeds `given`.

    >>> sorted(node // 3 for node in sodality.suggest_seeds(triangles, 2))
    [0, 1]
    """
    run = Run("suggest_seeds", **locals())
    return run.nodes.at(run.call())


def by_name(sizes: Any, names: Sequence[Hashable]) -> Floats:
    if isinstance(sizes, Mapping) or is_instance(sizes, "pandas", "Series"):
        if set(sizes.keys()) != set(names):
            raise ValueError(f"community_sizes must have the seeds' names: {preview(names, 9)}")
        sizes = [sizes[name] for name in names]
    return one_each(sizes, "community_sizes", len(names), "communities")


def _warn_of_unreached(nodes: Nodes, numbers: Ids) -> None:
    unreached = np.flatnonzero(numbers == NONE)
    if len(unreached):
        shown = preview(nodes.at(unreached[:4]))
        warn(f"nodes that no seed reaches, which are unassigned: {len(unreached):,} ({shown})")
