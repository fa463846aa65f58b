"""Graphs with planted communities, null models, and seeds for experiments."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _given
from ._arrays import Ids, as_floats
from ._given import Communities
from ._graph import Graph, GraphLike, as_plain
from ._memberships import Memberships
from ._names import Nodes
from ._results import Cover, Partition
from ._sources.options import GraphOptions

__all__ = [
    "Planted",
    "affiliation_graph",
    "block_model",
    "daisy_tree",
    "draw_seeds",
    "erdos_renyi",
    "girvan_newman",
    "lfr",
    "planted_partition",
    "rewire",
    "ring_of_cliques",
]


@dataclass(frozen=True)
class Planted:
    """A generated graph, with the communities that were planted in it."""

    graph: Graph
    #: A `Partition` unless the communities overlap.
    truth: Partition | Cover
    #: The groups of communities, if two levels were planted.
    groups: Partition | Cover | None = field(repr=False)
    #: What a plain graph's degrees, sizes and mixing came out as.
    statistics: dict[str, Any] | None = field(repr=False)


def lfr(
    node_count: int,
    *,
    mixing: float = 0.3,
    mean_degree: float | None = None,
    min_degree: int | None = None,
    max_degree: int = 50,
    degree_exponent: float = 2.0,
    community_sizes: tuple[int, int] = (20, 100),
    community_exponent: float = 1.0,
    overlapping_node_count: int | None = None,
    memberships: int | None = None,
    weight_mixing: float | None = None,
    strength_exponent: float | None = None,
    group_sizes: tuple[int, int] | None = None,
    group_mixing: float | None = None,
    rng_seed: int = 0,
) -> Planted:
    """The benchmark of Lancichinetti, Fortunato and Radicchi (2008), with power laws.

    Args:
        mixing: The share of each node's edges that leave its communities.
        mean_degree: By default 20, unless `min_degree` is given in its place.
        community_sizes: The least and the most.
        overlapping_node_count: How many nodes are in several communities.
        memberships: In how many; by default 2.
        weight_mixing: Weighs the edges, so that this share of each node's strength leaves.
        strength_exponent: Weighs the edges, so that strength is this power of degree.
        group_sizes: Plants a second level, of groups with so many nodes.
        group_mixing: The share of each node's edges that leave its group.

    >>> planted = sodality.generators.lfr(500, mixing=0.1)
    >>> sodality.metrics.nmi(sodality.leiden(planted.graph), planted.truth)
    1.0
    """
    _at_most_one(mean_degree=mean_degree, min_degree=min_degree)
    return _generate("lfr", **locals())


def planted_partition(
    community_count: int,
    community_size: int,
    internal_probability: float,
    external_probability: float,
    *,
    forward_share: float | None = None,
    right_size: int | None = None,
    internal_negative_share: float | None = None,
    external_negative_share: float | None = None,
    layer_count: int | None = None,
    rng_seed: int = 0,
) -> Planted:
    """Equal blocks, with one chance of an edge inside and one between (Condon and Karp 2001).

    Args:
        forward_share: Makes it directed. This share of the arcs between communities run from the
            lower-numbered one.
        right_size: Makes it bipartite, with this many more nodes in each community.
        internal_negative_share, external_negative_share: Either makes it signed. They are the
            chances of -1 inside a community and between two, by default 0 and 1.
        layer_count: Makes it layered, of this many independent draws.

    >>> sodality.generators.planted_partition(2, 4, 1.0, 0.0, layer_count=3).graph
    <Graph: 8 nodes, 36 edges, 3 layers>
    """
    options = dict(locals())
    inside, between = (options.pop(f"{side}_negative_share") for side in ("internal", "external"))
    if (inside, between) != (None, None):
        options["negative_shares"] = inside or 0.0, 1.0 if between is None else between
    _at_most_one(
        forward_share=forward_share,
        right_size=right_size,
        negative_shares=options.get("negative_shares"),
        layer_count=layer_count,
    )
    return _generate("planted_partition", **options)


def girvan_newman(external_degree: float, *, rng_seed: int = 0) -> Planted:
    """Four communities of 32, where `external_degree` of a node's 16 neighbours are outside.

    >>> sodality.generators.girvan_newman(4).truth
    <Partition: 128 nodes, 4 communities (of 32, 32, 32, 32)>
    """
    return _generate("girvan_newman", **locals())


def block_model(sizes: Iterable[int], probabilities: ArrayLike, *, rng_seed: int = 0) -> Planted:
    """The stochastic block model, from the blocks' sizes and a symmetric matrix.

    >>> sodality.generators.block_model([2, 3], [[1, 0], [0, 1]]).graph
    <Graph: 5 nodes, 4 edges>
    """
    rows = as_floats(probabilities, "probabilities").tolist()
    return _generate("block_model", sizes=list(sizes), probabilities=rows, rng_seed=rng_seed)


def affiliation_graph(
    node_count: int | None = None,
    community_count: int | None = None,
    community_sizes: tuple[int, int] | None = None,
    *,
    communities: Communities | None = None,
    edge_probability: float | Sequence[float] = 0.3,
    background_probability: float = 0.0,
    rng_seed: int = 0,
) -> Planted:
    """Each community that two nodes share gives them a chance of an edge (Yang and Leskovec 2012).

    Args:
        communities: Takes these, and their nodes, in place of drawing them by the first three
            arguments.
        edge_probability: One for all communities, or one for each.
        background_probability: A further chance that every pair has.

    >>> sodality.generators.affiliation_graph(100, 5, (20, 30)).graph.node_count
    100
    """
    options, nodes = dict(locals()), None
    if np.ndim(edge_probability):
        chances = as_floats(options.pop("edge_probability"), "edge_probability")
        options["edge_probabilities"] = chances.ravel()
    if communities is not None:
        if (node_count, community_count, community_sizes) != (None, None, None):
            raise TypeError("give either communities, or their number and sizes")
        table = _given.memberships(communities, None, "communities")
        options["communities"], nodes = table.to_cover(), table.nodes
    return _generate("affiliation_graph", nodes, **options)


def daisy_tree(
    daisy_count: int,
    *,
    daisy_size: int = 70,
    petal_count: int = 4,
    core_stride: int = 7,
    petal_probability: float = 0.5,
    core_probability: float = 0.5,
    link_probability: float = 0.02,
    rng_seed: int = 0,
) -> Planted:
    """Daisies, whose petals overlap their core, joined in a tree (Padrol-Sureda and others 2010).

    >>> len(sodality.generators.daisy_tree(2).truth.communities)
    10
    """
    return _generate("daisy_tree", **locals())


def erdos_renyi(
    node_count: int,
    edge_probability: float | None = None,
    *,
    mean_degree: float | None = None,
    rng_seed: int = 0,
) -> Planted:
    """A random graph, by the chance of each edge or the mean degree. It has no communities.

    >>> sodality.generators.erdos_renyi(4, 1.0).graph
    <Graph: 4 nodes, 6 edges>
    """
    _at_most_one(edge_probability=edge_probability, mean_degree=mean_degree)
    return _generate("erdos_renyi", **locals())


def ring_of_cliques(clique_count: int, clique_size: int, *, rng_seed: int = 0) -> Planted:
    """Equal cliques in a ring, which show the resolution limit (Fortunato and Barthélemy 2007).

    >>> sodality.generators.ring_of_cliques(3, 4).graph
    <Graph: 12 nodes, 21 edges>
    """
    return _generate("ring_of_cliques", **locals())


def rewire(
    graph: GraphLike, *, sweeps: int = 10, rng_seed: int = 0, **conversion: Unpack[GraphOptions]
) -> Graph:
    """A null model: the same degrees, with `sweeps` switches tried for each edge.

    >>> sodality.generators.rewire(triangles)
    <Graph: 6 nodes, 7 edges>
    """
    plain = as_plain(graph, conversion, "rewire")
    rewired = _core.rewire(plain._native, {"sweeps": sweeps, "rng_seed": rng_seed})
    return Graph._of(rewired, plain._nodes)


def draw_seeds(
    truth: Communities,
    *,
    share: float | None = None,
    per_community: int | None = None,
    min_per_community: int | None = None,
    rng_seed: int = 0,
) -> dict[Any, Any]:
    """Picks a `share` of the nodes, or so many `per_community`, as `seeded` takes them.

    A seed that is in several communities has a list of them.

    >>> sodality.generators.draw_seeds({"a": "left", "b": "right"}, per_community=1)
    {'a': 'left', 'b': 'right'}
    """
    options = dict(locals())
    if (share is None) == (per_community is None):
        raise TypeError("give either share or per_community")
    table = _given.memberships(options.pop("truth"), None, "truth")
    seeds: dict[Any, list[Any]] = {}
    for node, number in _core.draw_seeds(table.to_cover(), options):
        seeds.setdefault(table.nodes.items[node], []).append(table.names[number])
    return {node: names if len(names) > 1 else names[0] for node, names in seeds.items()}


def _generate(model: str, nodes: Nodes | None = None, /, **options: Any) -> Planted:
    native, truth, groups, statistics = _core.generate(model, options)
    layer_count = options.get("layer_count")
    graph = Graph._of(native, nodes, tuple(range(layer_count)) if layer_count else None)

    def planted(offsets: Ids, members: Ids) -> Partition | Cover:
        table = Memberships.of_cover(graph._nodes, offsets, members)
        return Partition(table) if np.diff(table.members).all() else Cover(table)

    return Planted(graph, planted(*truth), planted(*groups) if groups else None, statistics)


def _at_most_one(**options: object) -> None:
    given = [name for name, value in options.items() if value is not None]
    if len(given) > 1:
        raise TypeError(f"give either {given[0]} or {given[1]}")
