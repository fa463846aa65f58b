"""The lists of edges that most sources are reduced to, and the native graph that they make."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._arrays import Floats, Ids, as_ids
from .._names import Nodes, is_missing, number, preview
from .options import GraphOptions

# Sources, targets and weights, and the weight of the layer.
Layer: TypeAlias = tuple[Ids, Ids, Floats | None, float]


class Built(NamedTuple):
    """The parts of a `Graph`."""

    native: _core.Graph
    nodes: Nodes
    layers: tuple[Hashable, ...] | None = None
    # The library has a bipartite graph's left side first. This is the position of each of its
    # nodes in the user's order, if that differs.
    order: Ids | None = None


@dataclass
class Edges:
    """Edges between positions in `nodes`."""

    nodes: Nodes
    sources: Ids
    targets: Ids
    weights: Floats | None = None
    # `None` if the source does not say, as a table does not.
    directed: bool | None = None
    # Of a bipartite graph, whether each node is on the right side.
    on_right: NDArray[np.bool_] | None = None
    # The name of each edge's layer.
    layers: NDArray[Any] | None = None


def build(edges: Edges, options: GraphOptions) -> Built:
    sources, targets, weights = edges.sources, edges.targets, edges.weights
    directed, sides, order = options.get("directed"), None, None
    if (on_right := edges.on_right) is not None:
        sources, targets, order = _left_first(edges, on_right)
        sides = int((~on_right).sum()), int(on_right.sum())
    elif directed is None:
        directed = edges.directed

    names, layers = None, [(sources, targets, weights, 1.0)]
    if edges.layers is not None:
        names, layers = _split(layers[0], edges.layers, options.get("layer_weight"))
    if directed and edges.directed is False:
        layers = [_both_ways(*layer) for layer in layers]
    shape = {
        "node_count": len(edges.nodes),
        "sides": sides,
        "directed": directed,
        "signed": options.get("signed"),
        "layered": names is not None,
        "merge_rule": options.get("merge_rule"),
    }
    with (edges.nodes if order is None else Nodes(edges.nodes.at(order))).in_errors():
        return Built(assemble(layers, shape), edges.nodes, names, order)


def assemble(layers: Sequence[Layer], shape: dict[str, Any]) -> _core.Graph:
    """The native graph of edges between the library's own ids."""
    if sides := shape.get("sides"):
        # The builder numbers each side from 0.
        layers = [(a, b - sides[0], weights, factor) for a, b, weights, factor in layers]
    return _core.Graph.from_edges(layers, shape)


def _left_first(edges: Edges, on_right: NDArray[np.bool_]) -> tuple[Ids, Ids, Ids | None]:
    """Numbers the left side first, and turns every edge to start from it."""
    for at in np.flatnonzero(on_right[edges.sources] == on_right[edges.targets]):
        first, second = edges.nodes.at(as_ids([edges.sources[at], edges.targets[at]]))
        raise ValueError(
            f"edge {first!r}-{second!r} joins two nodes of the same side, "
            "so the graph is not bipartite"
        )
    order = as_ids(np.argsort(on_right, kind="stable"))
    place = as_ids(np.argsort(order))
    ends = place[edges.sources], place[edges.targets]
    is_mixed = (on_right[:-1] > on_right[1:]).any()
    return np.minimum(*ends), np.maximum(*ends), order if is_mixed else None


def _split(
    edges: Layer, of_edge: NDArray[Any], layer_weight: Mapping[Any, float] | None
) -> tuple[tuple[Hashable, ...], list[Layer]]:
    """The layers' names, and the layers."""
    names, numbers = number(of_edge)
    if any(map(is_missing, names)):
        raise ValueError("an edge has no layer")
    sources, targets, weights, _ = edges
    layers: list[Layer] = []
    for at, factor in enumerate(layer_factors(names, layer_weight)):
        rows = numbers == at
        own = None if weights is None else weights[rows]
        layers.append((sources[rows], targets[rows], own, factor))
    return tuple(names), layers


def layer_factors(names: Sequence[Hashable], given: Mapping[Any, float] | None) -> list[float]:
    """How much each layer counts."""
    if not isinstance(given, Mapping | None):
        raise TypeError("layer_weight must be a dictionary from layers to their weights")
    factors = given or {}
    for unknown in factors.keys() - set(names):
        raise ValueError(f"layer_weight: there is no layer {unknown!r} among {preview(names)}")
    return [factors.get(name, 1.0) for name in names]


def _both_ways(sources: Ids, targets: Ids, weights: Floats | None, factor: float) -> Layer:
    back = sources != targets
    return (
        np.concatenate((sources, targets[back])),
        np.concatenate((targets, sources[back])),
        None if weights is None else np.concatenate((weights, weights[back])),
        factor,
    )
