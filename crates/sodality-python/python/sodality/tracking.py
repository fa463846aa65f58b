"""Communities in a graph that changes."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from threading import RLock
from typing import Any, Literal, NamedTuple

import numpy as np

from . import _core, _given
from ._given import Communities
from ._graph import Graph, GraphLike, as_plain
from ._memberships import NONE, Memberships, extended
from ._names import Nodes, is_missing, listed, plain
from ._notes import Progress, showing
from ._results import Partition
from ._run import Run, diagnose
from ._sources import is_instance
from ._sources.options import split_options

__all__ = ["Changes", "Move", "Tracker", "Update", "changes_between"]

_Edit = tuple[str, int, int, float]


class Move(NamedTuple):
    """A node's community before and after; `None` if it was added, or removed."""

    node: Any
    before: Any
    after: Any


@dataclass(frozen=True)
class Changes:
    """What became of the communities, by name. The events overlap: a split's part is born."""

    born: list[Any]
    ended: list[Any]
    #: Each earlier community that split, with its parts.
    splits: dict[Any, list[Any]]
    #: Each later community that is a merger, with its sources.
    merges: dict[Any, list[Any]]


@dataclass(frozen=True)
class Update:
    """What a batch of edits did to the communities."""

    moves: list[Move]
    changes: Changes
    was_whole_pass: bool


class Tracker:
    """A graph and its communities, kept up to date as edges and nodes come and go.

    An update works only around what changed. Communities keep their names, and a new one gets a
    name that was never used. The `options` are those of `method`, and hold after every update. A
    tracker does not pickle: store `partition()`, and give it to the next as `previous`.

    >>> tracker = sodality.tracking.Tracker(triangles)
    >>> tracker.update(add_edges=[("new", 4), ("new", 5)]).moves
    [Move(node='new', before=None, after=1)]
    >>> tracker.partition().labels
    array([0, 0, 0, 1, 1, 1, 1])
    """

    def __init__(
        self, graph: GraphLike, method: Literal["leiden", "louvain"] = "leiden", **options: Any
    ) -> None:
        options = split_options(options)
        run = Run(method, as_plain(graph, options.pop("conversion"), "Tracker"), {}, **options)
        self._native: _core.Tracker = run.call(_core.Tracker.start)
        # Every community that there is has a name here.
        self._names = run.names
        self._names_to(int(self._native.membership().max(initial=NONE)))
        # A node keeps its id while it is removed.
        self._nodes = list(run.nodes.items)
        self._ids = {node: at for at, node in enumerate(self._nodes)}
        self._removed: set[int] = set()
        # A progress callback may look at the tracker.
        self._lock = RLock()

    def update(
        self,
        *,
        remove_edges: Iterable[Sequence[Any]] = (),
        remove_nodes: Iterable[Hashable] = (),
        add_nodes: Iterable[Hashable] | Mapping[Any, float] = (),
        add_edges: Iterable[Sequence[Any]] = (),
        set_weights: Iterable[Sequence[Any]] = (),
        progress: Progress = False,
    ) -> Update:
        """Applies one batch of edits, in the order of the arguments. After an error, none holds.

        After an interruption, all or none do. Edges are tuples, or the rows of an array or table.

        Args:
            remove_edges: Pairs of nodes.
            remove_nodes: They go with their edges.
            add_nodes: Nodes, or a dictionary of their sizes. The ends of a new edge need no adding.
            add_edges: Pairs that are not yet joined, each perhaps with a weight.
            set_weights: Pairs that are joined, each with its new weight.
        """
        with self._lock, showing(progress) as callback:
            try:
                edits = self._edits(remove_edges, remove_nodes, add_nodes, add_edges, set_weights)
                (moves, changes, was_whole_pass), report = self._native.update(edits, callback)
            except BaseException:
                with Nodes(self._nodes).in_errors():
                    self._resynchronize()
                    raise
        diagnose(report)
        names = self._names_to(max((after or 0 for *_, after in moves), default=0))
        named_moves = [
            Move(self._nodes[node], *(None if side is None else names[side] for side in sides))
            for node, *sides in moves
        ]
        return Update(named_moves, _changes(changes, names), was_whole_pass)

    def community_of(self, node: Hashable) -> Any:
        """The name of a node's community."""
        with self._lock:
            number = self._native.community_of(self._id(node, KeyError))
        return None if number is None else self._names_to(number)[number]

    def partition(self) -> Partition:
        """The communities of the nodes that there are now, in the order in which those came."""
        with self._lock:
            numbers = self._native.membership()
            present = np.flatnonzero(numbers != NONE)
            nodes = Nodes([self._nodes[at] for at in present.tolist()])
        return Partition(Memberships.of_partition(nodes, numbers[present], self._names))

    def objective(self) -> float | None:
        """The quality of the communities; `None` for modularity without edges."""
        return self._native.objective()

    def to_graph(self) -> Graph:
        """A copy of the graph as it is now."""
        with self._lock:
            whole = Graph._of(self._native.to_graph(), Nodes(self._nodes))
            present = np.flatnonzero(self._native.membership() != NONE)
        ends, weights = whole.to_arrays()
        compact = Graph(np.searchsorted(present, ends), weight=weights, nodes=range(len(present)))
        return Graph._of(compact._native, Nodes(whole._nodes.at(present)))

    def __repr__(self) -> str:
        return f"<Tracker: {', '.join(self.partition()._summary())}>"

    def _names_to(self, number: int) -> Sequence[Hashable]:
        """Names for the numbers up to this one."""
        if number >= len(self._names):
            self._names = extended(self._names, number + 1)
        return self._names

    def _id(self, node: Hashable, error: type[Exception] = ValueError) -> int:
        at = self._ids.get(node)
        if at is None or at in self._removed:
            raise error(f"the graph has no node {node!r}")
        return at

    def _edits(
        self,
        remove_edges: Iterable[Sequence[Any]],
        remove_nodes: Iterable[Hashable],
        add_nodes: Iterable[Hashable] | Mapping[Any, float],
        add_edges: Iterable[Sequence[Any]],
        set_weights: Iterable[Sequence[Any]],
    ) -> list[_Edit]:
        edits: list[_Edit] = []

        def add(node: Hashable, size: float = 1.0) -> None:
            if is_missing(node):
                raise ValueError("a node is missing (None or NaN)")
            at = self._ids.setdefault(node, len(self._nodes))
            if at == len(self._nodes):
                self._nodes.append(plain(node))
            self._removed.discard(at)
            edits.append(("add_node", at, at, size))

        for first, second, *_ in _rows(remove_edges, "remove_edges"):
            edits.append(("remove_edge", self._id(first), self._id(second), 0.0))
        for node in _nodes(remove_nodes, "remove_nodes"):
            edits.append(("remove_node", at := self._id(node), at, 0.0))
            self._removed.add(at)
        for node in _nodes(add_nodes, "add_nodes"):
            add(node, add_nodes[node] if isinstance(add_nodes, Mapping) else 1.0)
        for first, second, *rest in _rows(add_edges, "add_edges"):
            for end in (first, second):
                if end not in self._ids or self._ids[end] in self._removed:
                    add(end)
            weight = _weight(*rest) if rest else 1.0
            edits.append(("add_edge", self._id(first), self._id(second), weight))
        for first, second, weight in _rows(set_weights, "set_weights", widths=(3,)):
            edits.append(("set_weight", self._id(first), self._id(second), _weight(weight)))
        return edits

    def _resynchronize(self) -> None:
        """Reads the nodes back, as an interrupted update may or may not have taken effect."""
        numbers = self._native.membership()
        for node in self._nodes[len(numbers) :]:
            del self._ids[node]
        del self._nodes[len(numbers) :]
        self._removed = set(np.flatnonzero(numbers == NONE).tolist())
        self._names_to(int(numbers.max(initial=NONE)))


def _nodes(given: Any, what: str) -> list[Any]:
    if isinstance(given, str | bytes) or is_instance(given, "pandas", "DataFrame"):
        raise TypeError(f"{what} must be a list of nodes, not {type(given).__name__}")
    return listed(given)


def _rows(given: Any, what: str, widths: tuple[int, ...] = (2, 3)) -> list[Any]:
    is_table = is_instance(given, "pandas", "DataFrame")
    rows = listed(given.itertuples(index=False) if is_table else given)
    if not all(isinstance(row, tuple | list | np.ndarray) and len(row) in widths for row in rows):
        weight = "perhaps a weight" if 2 in widths else "a weight"
        raise TypeError(f"each of {what} must be a tuple of two nodes and {weight}")
    return rows


def _weight(given: Any) -> float:
    """A number, or the `weight` among networkx's attributes."""
    return float(given.get("weight", 1.0) if isinstance(given, Mapping) else given)


def changes_between(before: Communities, after: Communities) -> Changes:
    """Compares two partitions whose names are stable, as from `leiden(previous=...)`.

    Nodes may have come or gone.

    >>> sodality.tracking.changes_between({0: "a", 1: "b"}, {0: "a", 1: "a"})
    Changes(born=[], ended=['b'], splits={}, merges={'a': ['a', 'b']})
    """
    old, new = (_given.memberships(one, None, "communities") for one in (before, after))
    nodes = Nodes(dict.fromkeys([*old.nodes.items, *new.nodes.items]))
    old, new = old.among(nodes), new.among(nodes).renumbered(old.names)
    return _changes(_core.changes_between(old.to_partition(), new.to_partition()), new.names)


def _changes(changes: dict[str, Any], names: Sequence[Hashable]) -> Changes:
    def named(numbers: list[int]) -> list[Any]:
        return [names[number] for number in numbers]

    splits, merges = (
        {names[whole]: named(parts) for whole, parts in changes[event]}
        for event in ("splits", "merges")
    )
    return Changes(named(changes["born"]), named(changes["ended"]), splits, merges)
