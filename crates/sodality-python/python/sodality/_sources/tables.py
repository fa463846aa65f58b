"""Edges as rows: an array, a pandas DataFrame, or any iterable of pairs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Ids, as_array, as_ids, is_whole
from .._names import Nodes, is_missing, number, objects, preview
from .._notes import warn
from .edges import Edges
from .options import GraphOptions, given_weights, is_default, is_name, refuse

SOURCE_COLUMNS = ("source", "src", "from", "sender", "origin")
TARGET_COLUMNS = ("target", "tgt", "dst", "dest", "destination", "to", "receiver", "recipient")
WEIGHT_COLUMNS = ("weight", "weights", "w", "value", "strength", "count", "score", "similarity")
# Integers above both this and ten times their number are taken for names, such as account numbers.
MAX_SPARSE_POSITION = 1 << 20


def from_array(array: NDArray[Any], options: GraphOptions) -> Edges:
    refuse(options, "an array", "source", "target", "layer")
    third = array[:, 2] if array.shape[1] == 3 else None
    weights = _weights(third, len(array), options)
    ends = _checked_ends(array[:, :2])
    if ends.dtype.kind not in "iu" or options.get("nodes") is not None or options.get("bipartite"):
        return _named(ends[:, 0], ends[:, 1], weights, options)
    if ends.min(initial=0) < 0:
        raise ValueError(f"an array of edges holds positions of nodes, but has {ends.min()}")
    count = int(ends.max()) + 1 if len(ends) else 0
    if count > max(MAX_SPARSE_POSITION, 10 * ends.size):
        warn("the array's integers are too far apart to be positions, so `nodes` lists them")
        return _named(ends[:, 0], ends[:, 1], weights, options)
    sources, targets = as_ids(ends[:, 0]), as_ids(ends[:, 1])
    _warn_of_gaps(count, sources, targets)
    return Edges(Nodes(range(count)), sources, targets, weights)


def _warn_of_gaps(count: int, sources: Ids, targets: Ids) -> None:
    unused = np.ones(count, dtype=bool)
    unused[sources] = unused[targets] = False
    if unused.any():
        warn(
            f"the array's integers are positions, so those in no edge are isolated nodes: "
            f"{preview(np.flatnonzero(unused)[:4].tolist())}; `nodes=` says which nodes there are"
        )


def from_pairs(rows: Sequence[Any], options: GraphOptions) -> Edges:
    """Rows of two ends, and perhaps a weight or networkx's dictionary of attributes."""
    refuse(options, "a list of edges", "source", "target", "layer")
    weight = options.get("weight", "weight")
    thirds = [row[2] for row in rows if len(row) == 3]
    if thirds and isinstance(thirds[0], Mapping) and len(thirds) == len(rows):
        weights = from_attributes(thirds, len(rows), weight)
    else:
        third = objects(row[2] if len(row) == 3 else 1 for row in rows) if thirds else None
        weights = _weights(third, len(rows), options)
    sources, targets = (objects([row[end] for row in rows]) for end in (0, 1))
    return _named(sources, targets, weights, options)


def from_attributes(edges: Iterable[Mapping[Any, Any]], count: int, weight: Any) -> Floats | None:
    """The weights in each edge's dictionary; one that has none weighs 1."""
    if not is_name(weight):
        return given_weights(weight, count)
    absent = np.float64(1)  # An object of its own, unlike a 1 that was given.
    weights = [edge.get(weight, absent) for edge in edges]
    if any(value is not absent for value in weights):
        return given_weights(weights, count)
    if weights and not is_default(weight):
        raise ValueError(f"no edge has the attribute {weight!r}")
    return None


def _weights(third: NDArray[Any] | None, count: int, options: GraphOptions) -> Floats | None:
    weight = options.get("weight", "weight")
    if is_default(weight):
        return None if third is None else given_weights(third, count)
    if is_name(weight):
        raise ValueError(f"weight is {weight!r}, but these edges have no names for their columns")
    return given_weights(weight, count)


def from_frame(frame: Any, options: GraphOptions) -> Edges:
    free = list(frame.columns)
    if len(set(free)) < len(free):
        raise ValueError(f"two of the table's columns have the same name: {preview(free, 10)}")

    def take(name: object) -> Any:
        if name not in free:
            raise ValueError(f"there is no column {name!r} among {preview(free, 10)}")
        free.remove(name)
        return frame[name]

    def take_any(words: Iterable[str]) -> Any:
        names = (name for word in words for name in free if str(name).lower() == word)
        return next(map(take, names), None)

    weight = options.get("weight", "weight")
    source, target, layer, weights = (
        None if name is None else take(name)
        for name in (
            options.get("source"),
            options.get("target"),
            options.get("layer"),
            weight if is_name(weight) and not is_default(weight) else None,
        )
    )
    source = take_any(SOURCE_COLUMNS) if source is None else source
    target = take_any(TARGET_COLUMNS) if target is None else target
    usual_weights = take_any(WEIGHT_COLUMNS)
    # The index of a table that was saved and read again, or reset, is neither end.
    free = [name for name in free if name != "index" and not str(name).startswith("Unnamed: ")]
    if len(free) < (source is None) + (target is None):
        raise ValueError("a table of edges needs two columns of nodes")
    is_guess = source is None or target is None
    source = take(free[0]) if source is None else source
    target = take(free[0]) if target is None else target
    if (
        is_guess
        and not options.get("bipartite")
        and any(_could_be_an_end(frame[name], source, target) for name in free)
    ):
        warn(
            f"the ends are taken from {source.name!r} and {target.name!r}, "
            "unless `source=` and `target=` name others"
        )

    if is_default(weight):
        weights = usual_weights
        numeric = [name for name in free if frame[name].dtype.kind in "iuf"]
        if weights is None and numeric == [2]:
            weights = frame[2]
        elif weights is None and numeric:
            warn(f"the edges have no weights, unless `weight=` names one of {preview(numeric)}")
    elif weights is None:
        weights = weight
    index: Any = getattr(weights, "index", None)
    if type(weights) is type(source) and not index.equals(frame.index):
        raise ValueError("weight has another index than the table; reindex it, or pass its values")
    if weights is not None:
        weights = given_weights(weights, len(frame))
    ends = (_checked_ends(as_array(column)) for column in (source, target))
    edges = _named(next(ends), next(ends), weights, options)
    edges.layers = None if layer is None else as_array(layer)
    return edges


def _could_be_an_end(column: Any, source: Any, target: Any) -> bool:
    """Whether a further column shares nodes with one end, while the two ends share none."""
    if column.name == 2 or column.dtype.kind == "f" or source.isin(target).any():
        return False
    return bool(column.isin(source).any() or column.isin(target).any())


def _checked_ends(ends: NDArray[Any]) -> NDArray[Any]:
    if ends.dtype.kind in "bc":
        raise TypeError(f"the ends of edges must be integers or names, not {ends.dtype}")
    if ends.dtype.kind != "f":
        return ends
    if np.isnan(ends).any():
        raise ValueError("an edge has a missing end (NaN)")
    if not is_whole(ends):
        raise ValueError(
            "the ends of edges must be integers or names; "
            "for points, see Graph.from_neighbors and SeededClassifier"
        )
    return as_ids(ends)


def _named(
    sources: NDArray[Any], targets: NDArray[Any], weights: Floats | None, options: GraphOptions
) -> Edges:
    if options.get("bipartite"):
        refuse(options, "the edges of a bipartite graph", "nodes")
        return _two_sided(sources, targets, weights)
    if (given := options.get("nodes")) is not None:
        nodes = Nodes.distinct(given)
        ends = nodes.positions(sources, "edges"), nodes.positions(targets, "edges")
        return Edges(nodes, *ends, weights)
    common = None if sources.dtype.kind == targets.dtype.kind else object
    names, numbers = _number_ends(np.concatenate((sources, targets), dtype=common))
    return Edges(Nodes(names), numbers[: len(sources)], numbers[len(sources) :], weights)


def _number_ends(ends: NDArray[Any]) -> tuple[list[Any], Ids]:
    names, numbers = number(ends)
    if ends.dtype == object and any(map(is_missing, names)):
        raise ValueError("an edge has a missing end (None or NaN)")
    return names, numbers


def _two_sided(sources: NDArray[Any], targets: NDArray[Any], weights: Floats | None) -> Edges:
    (left, rows), (right, columns) = _number_ends(sources), _number_ends(targets)
    on_right = np.arange(len(left) + len(right)) >= len(left)
    return Edges(two_sides(left, right), rows, columns + len(left), weights, on_right=on_right)


def two_sides(left: list[Any], right: list[Any]) -> Nodes:
    if not set(left).isdisjoint(right):
        warn("the two sides share a name, so every node on the right has the prefix `right:`")
        right = [f"right:{name}" for name in right]
    return Nodes.distinct([*left, *right])
