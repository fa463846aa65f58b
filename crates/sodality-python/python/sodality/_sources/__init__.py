"""Tells the user's objects apart, and reduces each to arrays.

No other library is imported here: whoever passes one of its objects has imported it already.
"""

import os
import sys
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._notes import warn
from . import files, libraries, matrices, tables
from .edges import Built, Edges, build
from .options import GraphOptions

Converted = Edges | Built


def is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def convert(data: Any, options: GraphOptions) -> Built:
    converted = _recognize(data, options)
    return build(converted, options) if isinstance(converted, Edges) else converted


def _recognize(data: Any, options: GraphOptions) -> Converted:
    if isinstance(data, str | os.PathLike):
        return files.convert(data, options)
    sparse = sys.modules.get("scipy.sparse")
    if sparse and sparse.issparse(data):
        return matrices.convert(matrices.from_sparse(data), options)
    if is_instance(data, "networkx", "Graph"):
        return libraries.from_networkx(data, options)
    if is_instance(data, "igraph", "Graph"):
        return libraries.from_igraph(data, options)
    if is_instance(data, "pandas", "DataFrame"):
        return _frame(data, options)
    if isinstance(data, np.matrix):
        return matrices.convert(matrices.from_dense(np.asarray(data)), options)
    if np.ma.is_masked(data):
        raise ValueError("the array has masked entries; fill them, or leave their rows out")
    if hasattr(data, "__array__") and not is_instance(data, "anndata", "AnnData"):
        return _array(np.asarray(data), options)
    if is_instance(data, "networkx.classes.reportviews", "OutMultiEdgeView"):
        return _rows(list(data(keys=False)), options)  # A key would pass for a weight.
    # The values of a mapping would be lost, unless it is networkx's view, which is a set of edges.
    is_mapping = isinstance(data, Mapping) and not isinstance(data, AbstractSet)
    if isinstance(data, Iterable) and not is_mapping and not isinstance(data, bytes):
        return _rows(list(data), options)
    raise TypeError(
        "a graph must be a SciPy sparse matrix, an array or list of edges, a pandas DataFrame, "
        f"a networkx or igraph graph, or a file's path, not {type(data).__name__}"
    )


def _array(array: NDArray[Any], options: GraphOptions) -> Converted:
    if array.dtype.names and array.ndim == 1:
        return _rows(array.tolist(), options)
    if array.shape == (0,):
        array = array.reshape(0, 2)
    if array.shape == (3, 3):
        if array.dtype == bool or np.array_equal(array, array.T):
            if array.dtype.kind in "iu" and array.diagonal().max() > 1:
                warn("the 3 by 3 array is symmetric, and is read as a matrix; pass edges as tuples")
            return matrices.convert(matrices.from_dense(array), options)
        warn("the 3 by 3 array is read as weighted edges; pass a matrix as a SciPy sparse array")
    if array.ndim == 2 and array.shape[1] in (2, 3):
        # More than four edges among two nodes a side must repeat.
        if options.get("bipartite") and len(array) > 4 and np.isin(array, (0, 1)).all():
            warn("the array's rows are read as edges; pass a matrix as a SciPy sparse array")
        return tables.from_array(array, options)
    if array.ndim == 2 and (array.shape[0] == array.shape[1] or options.get("bipartite")):
        return matrices.convert(matrices.from_dense(array), options)
    hint = "; transpose it" if array.ndim == 2 and len(array) in (2, 3) else ""
    raise ValueError(
        "an array must have a row for each edge, of two ends and perhaps a weight, "
        f"or be a square matrix, but this has shape {array.shape}{hint}"
    )


def _frame(frame: Any, options: GraphOptions) -> Converted:
    if options.get("bipartite") and _is_crosstab(frame, options):
        return matrices.from_crosstab(frame, options)
    height, width = frame.shape
    is_square = height == width and {*map(str, frame.index)} == {*map(str, frame.columns)}
    if is_square and width in (2, 3) and list(frame.columns) == list(range(width)):
        is_square = width == 3 and np.array_equal(frame, frame.T)
    if is_square and len({*map(str, frame.columns)}) == width:
        return matrices.convert(matrices.from_frame(frame), options)
    return tables.from_frame(frame, options)


def _is_crosstab(frame: Any, options: GraphOptions) -> bool:
    """Whether a table has only numbers, under names on its axes, as after `pivot`."""
    has_names = frame.columns.name is not None or frame.index.dtype.kind not in "iu"
    has_ends = "source" in options or "target" in options or "source" in frame.columns
    return has_names and not has_ends and all(dtype.kind in "biuf" for dtype in frame.dtypes)


def _rows(rows: list[Any], options: GraphOptions) -> Converted:
    kinds = set(map(type, rows))
    if not all(issubclass(kind, tuple | list | np.ndarray) for kind in kinds):
        raise TypeError("each edge must be a tuple of two nodes, and perhaps a weight")
    widths = set(map(len, rows))
    is_square = kinds == {list} and widths == {len(rows)} and len(rows) > 2
    if widths <= {2, 3} and not (is_square and np.array(rows).dtype.kind in "biuf"):
        return tables.from_pairs(rows, options)
    if len(widths) > 1:
        raise ValueError("each edge must have two nodes, and perhaps a weight")
    return _array(np.array(rows), options)
