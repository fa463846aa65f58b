"""Adjacency matrices: SciPy's sparse ones, dense arrays, and square DataFrames."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._arrays import Floats, Ids, as_floats, as_ids, offsets_of, rows_of
from .._names import Nodes, listed
from .._notes import warn
from .edges import Built, Edges
from .options import GraphOptions, is_default, refuse
from .tables import two_sides

# Opposite entries that differ by no more than this share differ by rounding, even in 32 bits.
SYMMETRY_TOLERANCE = 1e-6
MAX_SIDE = 2**32 - 2


@dataclass
class Matrix:
    """Compressed rows, which may be unsorted and hold zeros and repeats, as SciPy's may."""

    shape: tuple[int, int]
    offsets: Ids
    columns: NDArray[np.int32 | np.int64]
    values: Floats
    names: Sequence[Hashable] | None = None


def from_sparse(matrix: Any) -> Matrix:
    if matrix.ndim != 2 or max(matrix.shape) > MAX_SIDE:
        raise ValueError(f"a matrix of shape {matrix.shape} cannot be held as a graph")
    if matrix.format in ("csr", "csc", "bsr"):
        # SciPy trusts these indices when it converts, and its own check may rewrite them.
        parts = matrix.data, matrix.indices, matrix.indptr
        matrix = type(matrix)(parts, shape=matrix.shape)
        matrix.check_format(full_check=True)
    rows = matrix.tocsr()
    values = as_floats(rows.data, "a matrix's entries")
    columns = np.require(rows.indices, requirements=["C", "A"])
    return Matrix(rows.shape, as_ids(rows.indptr), columns, values)


def from_dense(array: NDArray[Any]) -> Matrix:
    if array.dtype.kind not in "biuf":
        array = as_floats(array, "a matrix's entries")
    rows, columns = np.nonzero(array)
    values = as_floats(array[rows, columns], "a matrix's entries")
    shape = array.shape[0], array.shape[1]
    return Matrix(shape, offsets_of(as_ids(rows), len(array)), as_ids(columns), values)


def from_frame(frame: Any) -> Matrix:
    """A table with the same names for its rows and its columns, in any order."""
    # After a CSV file, the columns' names are text even if the rows' are numbers.
    place = {str(name): at for at, name in enumerate(frame.columns)}
    matrix = from_dense(frame.to_numpy()[:, [place[str(name)] for name in frame.index]])
    matrix.names = listed(frame.index)
    return matrix


def from_crosstab(frame: Any, options: GraphOptions) -> Edges | Built:
    """A table whose rows and columns are the two sides."""
    nodes = two_sides(listed(frame.index), listed(frame.columns)).items
    return convert(from_dense(frame.to_numpy()), GraphOptions(nodes=nodes) | options)


def convert(matrix: Matrix, options: GraphOptions) -> Edges | Built:
    """The matrix's edges, or in the usual case the finished graph."""
    refuse(options, "a matrix", "source", "target", "layer")
    weight = options.get("weight", "weight")
    if weight is not None and not is_default(weight):
        raise TypeError("a matrix holds its own weights, so weight can only be None")
    if weight is None and np.isnan(matrix.values).any():
        raise ValueError("the matrix has NaN; if that means no edge, put 0 in its place")
    if options.get("bipartite"):
        return _biadjacency(matrix, options)
    if matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix must be square, but this has shape {matrix.shape}; "
            "with bipartite=True its rows and columns are two sides"
        )
    nodes = _nodes(matrix.shape[0], matrix.names, options)
    if not options.get("directed") and not options.get("signed"):
        values = matrix.values if weight is not None else (matrix.values != 0).astype(np.float64)
        if graph := _core.Graph.from_rows(matrix.offsets, matrix.columns, values):
            return Built(graph, nodes)
    return _irregular(matrix, nodes, options)


def _nodes(count: int, own: Sequence[Hashable] | None, options: GraphOptions) -> Nodes:
    given = options.get("nodes")
    if isinstance(given, set | frozenset):
        raise TypeError(
            "the nodes of a matrix must be in the order of its rows, which a set is not"
        )
    nodes = Nodes.distinct(given if given is not None else own or range(count))
    if len(nodes) != count:
        raise ValueError(f"the matrix has {count} nodes, but `nodes` has {len(nodes)}")
    return nodes


def _entries(matrix: Matrix, options: GraphOptions) -> tuple[Ids, Ids, Floats | None]:
    kept = matrix.values != 0
    weights = None if options.get("weight", "weight") is None else matrix.values[kept]
    return rows_of(matrix.offsets)[kept], as_ids(matrix.columns[kept]), weights


def _biadjacency(matrix: Matrix, options: GraphOptions) -> Edges:
    height, width = matrix.shape
    rows, columns, weights = _entries(matrix, options)
    nodes, on_right = _nodes(height + width, None, options), np.arange(height + width) >= height
    return Edges(nodes, rows, columns + height, weights, on_right=on_right)


def _irregular(matrix: Matrix, nodes: Nodes, options: GraphOptions) -> Edges | Built:
    """Reads the entries as arcs, which adds up repeats, and then sees if they are symmetric."""
    shape = {"node_count": len(nodes), "signed": options.get("signed")}
    with nodes.in_errors():
        arcs = _core.Graph.from_edges(
            [(*_entries(matrix, options), 1.0)], shape | {"directed": True}
        )
    directed = options.get("directed")
    if directed:
        return Built(arcs, nodes)
    ((sources, targets, weights, _),) = arcs.layers()
    if arcs.is_symmetric(SYMMETRY_TOLERANCE):
        both_ways = [(sources, targets, weights, 1.0)]
        return Built(_core.Graph.from_edges(both_ways, shape | {"merge_rule": "mean"}), nodes)
    if directed is not None:
        return Edges(nodes, sources, targets, None if (weights == 1).all() else weights)
    if (sources <= targets).all() or (sources >= targets).all():
        warn(
            "the matrix is triangular, and is read as directed; "
            "if it is half of an undirected graph, pass directed=False"
        )
    return Built(arcs, nodes)
