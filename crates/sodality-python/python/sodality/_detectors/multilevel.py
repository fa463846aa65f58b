"""Leiden, Louvain and Infomap, and what is built on them."""

from typing import Any, Literal, TypeAlias, Unpack

from .._given import Communities, Sizes
from .._graph import GraphLike
from .._memberships import Memberships, extended
from .._notes import Progress
from .._results import Hierarchy, NestedCommunities, Partition, Scale, Step, Sweep
from .._run import EVERY_KIND, Run
from .._sources.options import GraphOptions, split_options

Method: TypeAlias = Literal["leiden", "louvain", "infomap"]
Objective: TypeAlias = Literal["modularity", "constant_potts"]


def leiden(
    graph: GraphLike,
    *,
    resolution: float | Literal["fit"] = 1.0,
    objective: Objective = "modularity",
    community_count: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    node_sizes: Sizes | None = None,
    fixed: Communities | None = None,
    previous: Communities | None = None,
    start: Communities | None = None,
    thorough: bool = False,
    iterations: int | None = None,
    until_stable: bool = False,
    tolerance: float | None = None,
    rng_seed: int = 0,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> Partition:
    """The Leiden method (Traag, Waltman and van Eck 2019): the one to try first.

    Every community is connected. It takes directed, bipartite, signed and layered graphs, and
    `diagnostics.objective` is the quality that it reached.

    Args:
        resolution: Higher gives smaller communities. "fit" fits it to the graph, and reports it in
            `diagnostics.resolution`.
        objective: The constant Potts model has no resolution limit; its resolution is the least
            density of a community.
        community_count: Finds exactly this many communities.
        min_size: No community is smaller, except a whole connected component.
        max_size: No community is larger.
        node_sizes: What each node counts towards those two limits; by default 1.
        fixed: Nodes that stay in these communities, which keep their names and never merge.
        previous: An earlier result, whose names are kept, and which changes only as the graph
            calls for. Nodes may have come or gone.
        start: Communities to start from, in place of single nodes.
        thorough: Searches about 100 times as long, for the highest quality that can be found.
        iterations: How many to run, each from the result of the last; by default 2.
        until_stable: Iterates until nothing changes.
        tolerance: The gain of a sweep below which it goes on to the next level.

    >>> found = sodality.leiden(triangles)
    >>> found
    <Partition: 6 nodes, 2 communities (of 3, 3)>
    >>> sodality.leiden(triangles, fixed={0: "left", 5: "right"}).names
    ['left', 'right']
    """
    return Run("leiden", **locals()).partition()


def louvain(
    graph: GraphLike,
    *,
    resolution: float | Literal["fit"] = 1.0,
    objective: Objective = "modularity",
    community_count: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    node_sizes: Sizes | None = None,
    fixed: Communities | None = None,
    previous: Communities | None = None,
    start: Communities | None = None,
    thorough: bool = False,
    iterations: int | None = None,
    until_stable: bool = False,
    tolerance: float | None = None,
    rng_seed: int = 0,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> Partition:
    """The Louvain method (Blondel and others 2008), with the arguments of `leiden`.

    It is quicker, as it runs one iteration by default, but ends at a lower quality, and a
    community may be disconnected.

    >>> sodality.louvain(triangles).communities
    [{0, 1, 2}, {3, 4, 5}]
    """
    return Run("louvain", **locals()).partition()


def infomap(
    graph: GraphLike,
    *,
    markov_time: float = 1.0,
    teleportation: float | None = None,
    trials: int = 1,
    community_count: int | None = None,
    min_size: int | None = None,
    max_size: int | None = None,
    node_sizes: Sizes | None = None,
    fixed: Communities | None = None,
    previous: Communities | None = None,
    rng_seed: int = 0,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> Partition:
    """The modules that describe a random walk in the fewest bits (Rosvall and Bergstrom 2008).

    It needs no resolution, and follows the arcs of a directed graph. `diagnostics.objective` is
    the codelength. The limits, `fixed` and `previous` are those of `leiden`.

    Args:
        markov_time: A longer time gives larger modules.
        teleportation: How often the walk on a directed graph jumps; by default 0.15.
        trials: Searches this many times, and keeps the best.

    >>> sodality.infomap(triangles).communities
    [{0, 1, 2}, {3, 4, 5}]
    """
    return Run("infomap", **locals()).partition()


def levels(graph: GraphLike, method: Method = "leiden", **options: Any) -> Hierarchy:
    """Every level of `method`, which takes the `options`. `labels` has the top level.

    Infomap's levels are modules within modules, as deep as shortens the description. Louvain's are
    communities at finer scales, and Leiden's are connected parts of its communities. A tree has no
    names: to keep those of `fixed` or `previous`, use `nested`.

    >>> sodality.levels(triangles, "infomap").cut(level=1).communities
    [{0, 1, 2}, {3, 4, 5}]
    """
    return Run(f"{_checked(method)}_levels", graph, **split_options(options)).hierarchy(top=True)


def nested(
    graph: GraphLike, method: Method = "leiden", *, max_size: int, **options: Any
) -> NestedCommunities:
    """Runs `method` with the `options`, and splits each community above `max_size` again.

    A count and `fixed` apply to the top level. An earlier nested result as `previous`, or its
    DataFrame, keeps its names on every level.

    >>> found = sodality.nested(triangles, max_size=3, community_count=1)
    >>> found.labels, found.parents
    (array([1, 1, 1, 2, 2, 2]), {1: 0, 2: 0})
    """
    run = Run(f"{_checked(method)}_nested", graph, max_size=max_size, **split_options(options))
    numbers, parents = run.call()
    run.names = extended(run.names, len(parents))
    return NestedCommunities(list(map(run.table, numbers)), run.diagnostics, parents)


def scales(
    graph: GraphLike,
    *,
    min_resolution: float | None = None,
    max_resolution: float | None = None,
    runs: int | None = None,
    max_scales: int = 5,
    rng_seed: int = 0,
    progress: Progress = False,
    **conversion: Unpack[GraphOptions],
) -> Sweep:
    """Sweeps the resolution of modularity, and returns the few partitions that stand out.

    A partition is a scale if independent `runs` agree on it over a range of resolutions. A random
    graph has none.

    >>> ring = sodality.generators.ring_of_cliques(30, 5).graph
    >>> len(sodality.scales(ring).scales[0].communities)
    30
    """
    run = Run("scales", **locals())
    found, steps = run.call()
    standing = [Scale(Memberships.of_partition(run.nodes, ids), *rest) for ids, *rest in found]
    return Sweep(standing, [Step(*step) for step in steps], run.diagnostics)


def _checked(method: str) -> str:
    if method not in EVERY_KIND:
        raise ValueError(f"method is {method!r}, but must be one of {EVERY_KIND}")
    return method
