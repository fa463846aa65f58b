"""How good communities are on their graph, and how well two sets of them agree.

Communities may be in any form that the package takes. Against a graph, and between partitions, an
unassigned node is a community of its own; unlike in scikit-learn, that holds for the label -1.
"""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, TypeAlias, Unpack

from numpy.typing import ArrayLike

from . import _core, _given
from ._arrays import as_floats, as_ids
from ._given import Communities
from ._graph import GraphLike, as_graph, as_plain
from ._results import Hierarchy, Tree
from ._sources.options import GraphOptions

__all__ = [
    "affiliation_log_likelihood",
    "ami",
    "ari",
    "best_match_f1",
    "codelength",
    "community_stats",
    "constant_potts",
    "coverage",
    "cut_size",
    "fraction_correct",
    "hierarchy_codelength",
    "hierarchy_recovery_error",
    "jaccard",
    "modularity",
    "nmi",
    "omega",
    "one_sided_f1",
    "onmi_lfk",
    "onmi_max",
    "overlapping_modularity",
    "recovery_error",
    "theta",
    "variation_of_information",
]

_Mean: TypeAlias = Literal["arithmetic", "geometric", "min", "max"]


def modularity(
    graph: GraphLike,
    communities: Communities,
    *,
    resolution: float = 1.0,
    **conversion: Unpack[GraphOptions],
) -> float:
    """The share of the weight inside communities, less that expected (Newman and Girvan 2004).

    A directed, bipartite, signed or layered graph has the form that `leiden` maximises.

    >>> round(sodality.metrics.modularity(triangles, [{0, 1, 2}, {3, 4, 5}]), 3)
    0.357
    """
    return _of_partition("modularity", **locals())


def constant_potts(
    graph: GraphLike,
    communities: Communities,
    *,
    resolution: float = 1.0,
    **conversion: Unpack[GraphOptions],
) -> float:
    """The weight inside communities, less `resolution` for each pair of nodes that share one.

    >>> sodality.metrics.constant_potts(triangles, [0, 0, 0, 1, 1, 1], resolution=0.5)
    3.0
    """
    return _of_partition("constant_potts", **locals())


def codelength(
    graph: GraphLike,
    communities: Communities,
    *,
    markov_time: float = 1.0,
    teleportation: float = 0.15,
    **conversion: Unpack[GraphOptions],
) -> float:
    """The two-level map equation (Rosvall and Bergstrom 2008), in bits; lower is better.

    >>> round(sodality.metrics.codelength(triangles, [0, 0, 0, 1, 1, 1]), 2)
    2.32
    """
    return _of_partition("codelength", **locals())


def hierarchy_codelength(
    graph: GraphLike,
    hierarchy: Hierarchy,
    *,
    markov_time: float = 1.0,
    teleportation: float = 0.15,
    **conversion: Unpack[GraphOptions],
) -> float:
    """The map equation of all levels (Rosvall and Bergstrom 2011).

    >>> tree = sodality.levels(triangles, "infomap")
    >>> round(sodality.metrics.hierarchy_codelength(triangles, tree), 2)
    2.32
    """
    held = as_graph(graph, conversion)
    count, offsets, children, heights = _tree(hierarchy)
    places = held._native_nodes().positions(hierarchy.nodes, "hierarchy")
    children = children.copy()
    children[children < count] = places[children[children < count]]
    options = {"markov_time": markov_time, "teleportation": teleportation}
    inputs = {"graph": held._native, "hierarchy": (count, offsets, children, heights)}
    return _core.measure("hierarchy_codelength", inputs | options)


def overlapping_modularity(
    graph: GraphLike, communities: Communities, **conversion: Unpack[GraphOptions]
) -> float:
    """Modularity with each node shared equally among its communities (Shen and others 2009).

    >>> round(sodality.metrics.overlapping_modularity(bow_tie, [{0, 1, 2}, {2, 3, 4}]), 3)
    0.167
    """
    return _of_cover("overlapping_modularity", graph, communities, conversion)


def coverage(
    graph: GraphLike, communities: Communities, **conversion: Unpack[GraphOptions]
) -> float:
    """The share of the weight on edges whose ends have a community in common.

    >>> sodality.metrics.coverage(bow_tie, [{0, 1, 2}])
    0.5
    """
    return _of_cover("coverage", graph, communities, conversion)


def cut_size(
    graph: GraphLike, communities: Communities, **conversion: Unpack[GraphOptions]
) -> float:
    """The weight of the edges whose ends have no community in common.

    >>> sodality.metrics.cut_size(triangles, [0, 0, 0, 1, 1, 1])
    1.0
    """
    return _of_cover("cut_size", graph, communities, conversion)


def affiliation_log_likelihood(
    graph: GraphLike,
    communities: Communities,
    edge_probabilities: ArrayLike,
    background_probability: float,
    **conversion: Unpack[GraphOptions],
) -> float:
    """The log-likelihood of the graph, given each community's chance of an edge and any pair's.

    >>> round(sodality.metrics.affiliation_log_likelihood([(0, 1)], [{0, 1}], [0.5], 0.0), 3)
    -0.693
    """
    chances = as_floats(edge_probabilities, "edge_probabilities").ravel()
    options = {"probabilities": chances, "background": background_probability}
    return _of_cover("affiliation_log_likelihood", graph, communities, conversion, **options)


def community_stats(
    graph: GraphLike, communities: Communities, **conversion: Unpack[GraphOptions]
) -> list[dict[str, Any]]:
    """A dictionary for each community, as `pandas.DataFrame` takes them.

    The keys are `community`, `size`, `internal_weight`, `cut_size`, `volume`, `conductance`,
    `density`, `is_strong` and `is_weak`.

    >>> sodality.metrics.community_stats(triangles, [{0, 1, 2}])[0]["density"]
    1.0
    """
    plain = as_plain(graph, conversion, "community_stats")
    table = _given.memberships(communities, plain._nodes, "communities")
    rows = zip(table.names, _core.community_stats(plain._native, table.to_cover()), strict=True)
    return [{"community": name} | row for name, row in rows if row["size"]]


def nmi(first: Communities, second: Communities, *, normalization: _Mean = "arithmetic") -> float:
    """Normalised mutual information, from 0 to 1, over this mean of the two entropies.

    >>> sodality.metrics.nmi([0, 0, 1, 1], ["b", "b", "a", "a"])
    1.0
    """
    return _between_partitions("nmi", first, second, normalization=normalization)


def ami(first: Communities, second: Communities, *, normalization: _Mean = "arithmetic") -> float:
    """Mutual information adjusted for chance (Vinh, Epps and Bailey 2010).

    >>> round(sodality.metrics.ami([0, 0, 1, 1], [0, 1, 0, 1]), 3)
    -0.5
    """
    return _between_partitions("ami", first, second, normalization=normalization)


def ari(first: Communities, second: Communities) -> float:
    """The adjusted Rand index (Hubert and Arabie 1985): 1 if equal, and about 0 by chance.

    >>> sodality.metrics.ari([{"a", "b"}, {"c"}], {"a": 5, "b": 5, "c": 7})
    1.0
    """
    return _between_partitions("ari", first, second)


def variation_of_information(first: Communities, second: Communities) -> float:
    """A distance between partitions (Meilă 2003), in nats.

    >>> round(sodality.metrics.variation_of_information([0, 0], [0, 1]), 3)
    0.693
    """
    return _between_partitions("variation_of_information", first, second)


def omega(first: Communities, second: Communities) -> float:
    """The adjusted Rand index of covers (Collins and Dent 1988).

    >>> sodality.metrics.omega([{0, 1, 2}, {2, 3}], [{2, 3}, {0, 1, 2}])
    1.0
    """
    return _between_covers("omega", first, second)


def onmi_lfk(first: Communities, second: Communities) -> float:
    """Overlapping NMI, in the form of Lancichinetti, Fortunato and Kertész (2009).

    >>> sodality.metrics.onmi_lfk([{0, 1, 2}, {2, 3}], [{2, 3}, {0, 1, 2}])
    1.0
    """
    return _between_covers("onmi_lfk", first, second)


def onmi_max(first: Communities, second: Communities) -> float:
    """Overlapping NMI, in the stricter form of McDaid, Greene and Hurley (2011).

    >>> sodality.metrics.onmi_max([{0, 1, 2}, {2, 3}], [{2, 3}, {0, 1, 2}])
    1.0
    """
    return _between_covers("onmi_max", first, second)


def best_match_f1(first: Communities, second: Communities) -> float:
    """Each community's F1 score against its best match, averaged over both sides.

    >>> round(sodality.metrics.best_match_f1([{0, 1, 2}], [{0, 1}]), 3)
    0.8
    """
    return _between_covers("best_match_f1", first, second)


def jaccard(first: Iterable[Hashable], second: Iterable[Hashable]) -> float:
    """The share of the union of two sets of nodes that both hold.

    >>> sodality.metrics.jaccard({"a", "b"}, {"b"})
    0.5
    """
    ids: dict[Hashable, int] = {}
    one, other = (as_ids([ids.setdefault(n, len(ids)) for n in each]) for each in (first, second))
    return _core.measure("jaccard", {"first": one, "second": other})


def fraction_correct(truth: Communities, found: Communities) -> float:
    """The share of the labelled nodes that `found` puts in a true community of the same name.

    >>> sodality.metrics.fraction_correct(["a", "a", "b", None], ["a", "b", "b", "b"])
    0.6666666666666666
    """
    true, ours = _given.both(truth, found)
    inputs = {"first": true.to_cover(), "second": ours.renumbered(true.names).to_partition()}
    return _core.measure("fraction_correct", inputs)


def one_sided_f1(truth: Communities, found: Communities) -> float:
    """The half of `best_match_f1` that does not mind extra communities in `found`.

    >>> sodality.metrics.one_sided_f1([{0, 1}], [{0, 1}, {2, 3}])
    1.0
    """
    return _between_covers("one_sided_f1", truth, found)


def theta(truth: Communities, found: Communities) -> float:
    """The suitability Θ (Padrol-Sureda and others 2010), from 0 to 1.

    >>> sodality.metrics.theta([{0, 1}, {2, 3}], [{0, 1}])
    0.5
    """
    return _between_covers("theta", truth, found)


def recovery_error(truth: Communities, found: Communities) -> float:
    """The share of all nodes by which a true community differs from the nearest found one.

    >>> sodality.metrics.recovery_error([{0, 1}, {2, 3}], [{0, 1, 2}, {3}])
    0.25
    """
    return _between_covers("recovery_error", truth, found)


def hierarchy_recovery_error(truth: Communities, found: Hierarchy) -> float:
    """The `recovery_error` against every cluster of a hierarchy (Balcan and Liang 2013).

    >>> sodality.metrics.hierarchy_recovery_error([{0, 1, 2}], sodality.walktrap(triangles))
    0.0
    """
    tree = _tree(found)
    true = _given.memberships(truth, found._table.nodes, "truth")
    return _core.measure("hierarchy_recovery_error", {"first": true.to_cover(), "second": tree})


def _of_partition(
    metric: str,
    graph: GraphLike,
    communities: Communities,
    conversion: GraphOptions,
    **options: Any,
) -> float:
    held = as_graph(graph, conversion)
    count, numbers = _given.memberships(communities, held._nodes, "communities").to_partition()
    inputs = {"graph": held._native, "communities": (count, held._inward(numbers))}
    return _core.measure(metric, inputs | options)


def _of_cover(
    metric: str,
    graph: GraphLike,
    communities: Communities,
    conversion: GraphOptions,
    **options: Any,
) -> float:
    plain = as_plain(graph, conversion, metric)
    cover = _given.memberships(communities, plain._nodes, "communities").to_cover()
    return _core.measure(metric, {"graph": plain._native, "communities": cover} | options)


def _between_partitions(
    metric: str, first: Communities, second: Communities, **options: Any
) -> float:
    one, other = (table.to_partition() for table in _given.both(first, second))
    return _core.measure(metric, {"first": one, "second": other} | options)


def _between_covers(metric: str, first: Communities, second: Communities) -> float:
    one, other = (table.to_cover() for table in _given.both(first, second))
    return _core.measure(metric, {"first": one, "second": other})


def _tree(hierarchy: Hierarchy) -> Tree:
    if not isinstance(hierarchy, Hierarchy):
        raise TypeError(f"this needs a Hierarchy, not {type(hierarchy).__name__}")
    return hierarchy._tree
