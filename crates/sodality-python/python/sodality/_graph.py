"""`Graph`: the user's graph, converted once."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Self, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Floats, Ids, as_floats, as_ids
from ._names import Nodes, count
from ._notes import warn
from ._sources import convert
from ._sources.edges import Built, Layer, assemble, layer_factors
from ._sources.options import GraphOptions, check, is_default

if TYPE_CHECKING:
    import networkx
    import scipy.sparse

# Anything that `Graph` takes. Naming the types would need the libraries that define them.
GraphLike: TypeAlias = Any


class Graph:
    """A graph in Sodality's own form, to keep and use again.

    Every function that takes a graph also takes `data` itself, with these options.

    Args:
        data: One of these, with its nodes in this order:

            - a SciPy sparse matrix or array, or a square array or DataFrame: by row.
            - an array with a row of two ends, and perhaps a weight, for each edge: integers are
              positions, from 0 to the largest.
            - a DataFrame or a list of such rows, whose ends are any objects: sorted.
            - a networkx or igraph graph: as it has them. igraph's nodes are their `name`s, if any.
            - a file's path: as `read_graph` has them.
        weight: The column or attribute of the weights, or a number for each edge, or `None` to
            ignore them. By default `weight`, if there is one, or the third of unnamed columns.
        directed: By default a networkx or igraph graph is directed if it says so, a matrix if it
            is not symmetric, and a list of edges is not. Without directions, opposite arcs are
            repeats.
        signed: Whether weights may be negative.
        bipartite: Whether there are two sides: sources and targets, rows and columns, or those of
            networkx's node attribute `bipartite` or igraph's `type`.
        nodes: The nodes in order: the names of a matrix's rows, or all that a list's edges may
            join, isolated ones included.
        source: The column of each edge's first end; by default `source`, `from` or the first.
        target: Likewise, of its second.
        layer: The column or attribute that puts each edge in a layer.
        layer_weight: How much the layers of these names count; the others count 1.
        merge_rule: What becomes of repeated pairs: "sum", "max", "min", "mean" or "reject". By
            default weights and a multigraph's parallel edges add up, and other repeats collapse.

    >>> graph = sodality.Graph([("a", "b", 2.0), ("b", "c", 1.0)], directed=True)
    >>> graph
    <Graph: 3 nodes, 2 edges, directed>
    >>> graph.nodes
    ('a', 'b', 'c')
    """

    _plain: "Graph | None" = None

    def __init__(self, data: GraphLike, **options: Unpack[GraphOptions]) -> None:
        check(options)
        built = (
            _reuse(data, options)._built() if isinstance(data, Graph) else convert(data, options)
        )
        self._native, self._nodes, self._layers, self._order = built

    @classmethod
    def from_layers(
        cls,
        layers: Iterable[GraphLike] | Mapping[Hashable, GraphLike],
        **options: Unpack[GraphOptions],
    ) -> Self:
        """Several graphs on the same nodes, for one partition of them all.

        `layer_weight` knows them by their keys, or by their places in a list. If lists of edges
        leave some nodes out, give all as `nodes`.

        >>> layers = {"calls": [(0, 1), (1, 2)], "mail": [(0, 2), (1, 2)]}
        >>> sodality.Graph.from_layers(layers, layer_weight={"mail": 0.5})
        <Graph: 3 nodes, 4 edges, 2 layers>
        """
        named = layers if isinstance(layers, Mapping) else dict(enumerate(layers))
        factors = layer_factors(tuple(named), options.pop("layer_weight", None))
        graphs = [Graph(layer, **options) for layer in named.values()]
        if not graphs or any(graph._layers is not None for graph in graphs):
            raise ValueError("there must be at least one layer, and none with layers of its own")
        first, built = graphs[0], []
        nodes = first._native_nodes()
        for name, graph, factor in zip(named, graphs, factors, strict=True):
            if graph._shape() != first._shape():
                raise ValueError(f"layers must be of one kind and size, unlike {first} and {graph}")
            place = nodes.positions(graph._native_nodes().items, f"layer {name!r}")
            ((sources, targets, weights, _),) = graph._native.layers()
            built.append((place[sources], place[targets], weights, factor))
        native = assemble(built, first._shape() | {"layered": True})
        return cls._of(native, first._nodes, tuple(named), first._order)

    @classmethod
    def from_neighbors(
        cls,
        indices: ArrayLike,
        distances: ArrayLike,
        *,
        weighting: Literal[
            "gaussian", "local_scaling", "fuzzy", "shared_neighbors", "uniform"
        ] = "gaussian",
        bandwidth: float | None = None,
        symmetry: Literal["mean", "union", "mutual", "fuzzy"] = "mean",
    ) -> Self:
        """The graph of a nearest-neighbour search, whose results have a row for each point.

        A row may list the point itself, and be padded with -1. Distances must not be squared.

        Args:
            weighting: How a distance d becomes a weight. The default is exp(-4d²/r²), where r is
                the distance to the point's furthest neighbour.
            bandwidth: In place of that, exp(-d²/2σ²) with this σ for all points.
            symmetry: How the weights that two points give each other become one.

        >>> sodality.Graph.from_neighbors([[1], [0], [1]], [[0.5], [0.5], [2.0]])
        <Graph: 3 nodes, 2 edges>
        """
        indices, lengths = np.asarray(indices), as_floats(distances, "distances")
        if indices.dtype.kind not in "iu":
            raise TypeError(f"indices come first, and must be integers, not {indices.dtype}")
        if indices.ndim != 2 or indices.shape != lengths.shape:
            raise ValueError(
                "indices and distances must have the same two dimensions, "
                f"not {indices.shape} and {lengths.shape}"
            )
        if bandwidth is not None and weighting != "gaussian":
            raise TypeError(f"bandwidth does not apply to the weighting {weighting!r}")
        options = {"weighting": weighting, "bandwidth": bandwidth, "symmetry": symmetry}
        lists = indices.shape[1], as_ids(indices).ravel(), lengths.ravel()
        return cls._of(_core.Graph.from_neighbors(*lists, options))

    @property
    def nodes(self) -> Sequence[Any]:
        """The nodes, in the order that every result's `labels` follow."""
        return self._nodes.items

    @property
    def node_count(self) -> int:
        """The number of nodes."""
        return len(self._nodes)

    @property
    def edge_count(self) -> int:
        """The number of edges or arcs, in all layers."""
        return self._native.edge_count

    @property
    def directed(self) -> bool:
        """Whether the edges have directions."""
        return self._native.directed

    def to_arrays(self) -> tuple[Ids, Floats]:
        """The two ends of each edge, as positions in `nodes`, and the weights.

        Layers follow one another, each times its weight.

        >>> sodality.Graph([("a", "b", 2.0)]).to_arrays()
        (array([[0, 1]]), array([2.]))
        """
        layers = self._native.layers()
        ends = np.concatenate([np.column_stack(layer[:2]) for layer in layers])
        weights = np.concatenate([weights * factor for *_, weights, factor in layers])
        return ends if self._order is None else self._order[ends], weights

    def to_scipy(self) -> "scipy.sparse.csr_array":
        """The adjacency matrix, with any layers added up."""
        import scipy.sparse

        ends, weights = self.to_arrays()
        if not self.directed:
            mirrored = ends[:, 0] != ends[:, 1]
            ends = np.concatenate((ends, ends[mirrored, ::-1]))
            weights = np.concatenate((weights, weights[mirrored]))
        # Much of scikit-learn refuses 64-bit indices.
        rows, columns = ends.T.astype(np.int32 if self.node_count < 2**31 else np.int64)
        return scipy.sparse.csr_array((weights, (rows, columns)), shape=(self.node_count,) * 2)

    def to_networkx(self) -> "networkx.Graph":
        """The graph with a `weight` on each edge; a multigraph if it has layers."""
        import networkx

        kind = "Multi" * (self._layers is not None) + "Di" * self.directed + "Graph"
        graph = getattr(networkx, kind)()
        graph.add_nodes_from(self.nodes)
        ends, weights = self.to_arrays()
        sources, targets = map(self._nodes.at, ends.T)
        graph.add_weighted_edges_from(zip(sources, targets, weights.tolist(), strict=True))
        return graph

    def __repr__(self) -> str:
        counts = [count(self.node_count, "node"), count(self.edge_count, "edge")]
        kinds = [*self._kinds()]
        if self._layers is not None:
            kinds[-1] = count(len(self._layers), "layer")
        return f"<Graph: {', '.join(counts + kinds)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        parts = self._native.layers(), self._shape(), self._nodes, self._layers, self._order
        return _unpickle, parts

    @classmethod
    def _of(
        cls,
        native: _core.Graph,
        nodes: Nodes | None = None,
        layers: tuple[Hashable, ...] | None = None,
        order: Ids | None = None,
    ) -> Self:
        graph = cls.__new__(cls)
        graph._native, graph._layers, graph._order = native, layers, order
        graph._nodes = Nodes(range(native.node_count)) if nodes is None else nodes
        return graph

    def _built(self) -> Built:
        return Built(self._native, self._nodes, self._layers, self._order)

    def _shape(self) -> dict[str, Any]:
        """All that `assemble` needs besides the edges."""
        left = self._native.left_count
        return {
            "node_count": self.node_count,
            "sides": None if left is None else (left, self.node_count - left),
            "directed": self.directed,
            "signed": self._native.signed,
            "layered": self._layers is not None,
        }

    def _kinds(self) -> list[str]:
        """The ways in which this is more than a plain graph."""
        shape = self._shape()
        shape["bipartite"] = shape["sides"]
        return [kind for kind in ("directed", "bipartite", "signed", "layered") if shape[kind]]

    def _without_kinds(self) -> "Graph":
        """The positive edges, without directions, sides or layers."""
        if not self._kinds():
            return self
        if self._plain is None:
            ends, weights = self.to_arrays()
            ends, weights = ends[weights > 0], weights[weights > 0]
            collapses = self._layers is None and (weights == 1).all()
            layer = as_ids(ends[:, 0]), as_ids(ends[:, 1]), None if collapses else weights, 1.0
            self._plain = self._of(assemble([layer], {"node_count": self.node_count}), self._nodes)
        return self._plain

    def _native_nodes(self) -> Nodes:
        """The nodes in the library's order."""
        return self._nodes if self._order is None else Nodes(self._nodes.at(self._order))

    def _inward(self, values: NDArray[Any]) -> NDArray[Any]:
        """A value for each node, from the user's order into the library's."""
        return values if self._order is None else values[self._order]

    def _outward(self, values: Ids) -> Ids:
        """A value for each node, from the library's order into the user's."""
        if self._order is None:
            return values
        ordered = np.empty_like(values)
        ordered[self._order] = values
        return ordered


def as_graph(data: GraphLike, options: GraphOptions) -> Graph:
    return data if isinstance(data, Graph) and not options else Graph(data, **options)


def as_plain(data: GraphLike, options: GraphOptions, user: str) -> Graph:
    """The graph for a function that takes no directions, sides, signs or layers."""
    graph = as_graph(data, options)
    kinds = graph._kinds()
    if "signed" in kinds:
        raise ValueError(f"{user} does not work on a signed graph")
    if kinds:
        warn(f"{user} reads this {' '.join(kinds)} graph as a plain, undirected one")
    return graph._without_kinds()


def _reuse(graph: Graph, options: GraphOptions) -> Graph:
    asked = {name: value for name, value in options.items() if not is_default(value)}
    directed = asked.pop("directed", None)
    for kind in ("signed", "bipartite"):
        if asked.get(kind) == (kind in graph._kinds()):
            del asked[kind]
    if not asked and directed in (None, graph.directed):
        return graph
    if not asked and graph._kinds() == ["directed"]:
        return graph._without_kinds()
    raise TypeError(f"{graph} is already converted, so it takes no {', '.join(options)}")


def _unpickle(edges: Sequence[Layer], shape: dict[str, Any], *names: Any) -> Graph:
    return Graph._of(assemble(edges, shape), *names)
