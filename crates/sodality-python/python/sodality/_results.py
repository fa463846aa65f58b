"""What detectors return. Results hold arrays and the user's nodes, but not the graph."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Floats, Ids
from ._memberships import NONE, Memberships
from ._names import count, objects, preview
from ._picture import Picture

if TYPE_CHECKING:
    import pandas

Tree = tuple[int, Ids, Ids, Floats]


@dataclass(frozen=True)
class Diagnostics:
    """How a search ended. A detector fills in what it knows."""

    #: The passes, rounds or solver iterations that ran.
    iterations: int = 0
    #: Whether a bound on the work ended the search, and not its own stopping rule.
    capped: bool = False
    #: The final value of what the method optimises, such as modularity.
    objective: float | None = None
    #: The resolution, if it was fitted.
    resolution: float | None = None
    #: The linear solver that ran, and its relative residual.
    solver: str | None = None
    residual: float | None = None
    #: For the local solver, the most affinity that a node lost, and the most that one is off by.
    dropped_mass: float | None = None
    error_bound: float | None = None
    #: What was also issued as warnings.
    notes: list[str] = field(default_factory=list)


class Result:
    """Communities of a graph's nodes."""

    def __init__(self, table: Memberships, diagnostics: Diagnostics | None = None) -> None:
        self._table = table
        self.diagnostics = diagnostics or Diagnostics()

    @property
    def nodes(self) -> Sequence[Any]:
        """The graph's nodes, in the order of `labels`."""
        return self._table.nodes.items

    @cached_property
    def labels(self) -> NDArray[Any]:
        """Each node's community, or -1. Of several, it is the first.

        Communities keep the names that you gave them. Unless those are integers, this is an array
        of objects, with `None` for -1.
        """
        return self._table.named(self._table.first_numbers())

    @cached_property
    def communities(self) -> list[set[Any]]:
        """The nodes of each community, as networkx takes them."""
        _, offsets, members = self._table.to_cover()
        nodes, bounds = self._table.nodes.at(members), list(pairwise(offsets.tolist()))
        return [set(nodes[slice(*bounds[number])]) for number in self._listed().tolist()]

    @property
    def names(self) -> list[Any]:
        """What `labels` calls each of the `communities`."""
        return [self._table.names[number] for number in self._listed().tolist()]

    def to_frame(self) -> "pandas.DataFrame":
        """A row of `node` and `community` for each membership."""
        return rows(self._table)

    def _listed(self) -> Ids:
        """The numbers of the `communities`."""
        return np.flatnonzero(np.bincount(self._table.numbers))

    def _summary(self) -> list[str]:
        sizes = np.bincount(self._table.numbers)
        sizes = np.sort(sizes[sizes > 0])[::-1]
        shown = f" (of {preview(sizes[:6].tolist(), 5)})" if len(sizes) else ""
        left_out = np.count_nonzero(self._table.first_numbers() == NONE)
        parts = [count(len(self.nodes), "node"), count(len(sizes), "community") + shown]
        return parts + [f"{left_out:,} unassigned"] * bool(left_out)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {', '.join(self._summary())}>"

    def _content(self) -> list[Any]:
        """The arrays in which equal results agree."""
        return [self._table.members, self._table.named(self._table.numbers)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result) or type(other) is not type(self):
            return NotImplemented
        mine, theirs = self._content(), other._content()
        is_alike = self._table.nodes == other._table.nodes and len(mine) == len(theirs)
        return is_alike and all(map(np.array_equal, mine, theirs))

    def __getstate__(self) -> dict[str, Any]:
        cached = ("labels", "communities")
        return {name: value for name, value in vars(self).items() if name not in cached}


class Partition(Result):
    """Disjoint communities.

    >>> found = sodality.leiden([("a", "b"), ("c", "d")])
    >>> found.labels
    array([0, 0, 1, 1])
    >>> found.communities == [{"a", "b"}, {"c", "d"}]
    True
    >>> found.to_dict()
    {'a': 0, 'b': 0, 'c': 1, 'd': 1}
    """

    def to_dict(self) -> dict[Any, Any]:
        """Each node's label, as `networkx.set_node_attributes` takes them."""
        return dict(zip(self.nodes, self.labels.tolist(), strict=True))

    def to_frame(self) -> "pandas.DataFrame":
        """A row of `node` and `community` for each node, in order."""
        return frame(node=column(self.nodes), community=self.labels)


class RatedPartition(Partition):
    """A seeded partition, with `confidences` from 0 to 1 in the order of the nodes.

    They only rank the nodes from doubtful to safe, unless `probabilities` were asked for.
    """

    def __init__(
        self, table: Memberships, diagnostics: Diagnostics, confidences: Floats, calibrated: bool
    ) -> None:
        super().__init__(table, diagnostics)
        self.confidences, self._calibrated = confidences, calibrated

    @property
    def probabilities(self) -> Floats:
        """The chance that each label is right: the `confidences`, if they were calibrated."""
        if not self._calibrated:
            raise AttributeError("there are no probabilities; pass probabilities=True to `seeded`")
        return self.confidences

    def to_frame(self) -> "pandas.DataFrame":
        """A row of `node`, `community`, and `probability` or else `confidence`, for each node."""
        name = "probability" if self._calibrated else "confidence"
        return super().to_frame().assign(**{name: self.confidences})

    def _content(self) -> list[Any]:
        return [*super()._content(), self.confidences]


class Cover(Result):
    """Communities that may overlap, and need not hold every node.

    `labels` has only the first community of each node; `communities` and `to_frame` have all.
    """

    def _summary(self) -> list[str]:
        shared = np.count_nonzero(np.bincount(self._table.members) > 1)
        return [*super()._summary(), f"{shared:,} in several"]


class Affinities(Result):
    """Each node's affinity, from 0 to 1, to each community.

    `labels` and `communities` follow each node's highest affinity.
    """

    def __init__(self, fuzzy: Memberships, diagnostics: Diagnostics) -> None:
        strongest = _core.argmax(fuzzy.to_affinities())
        super().__init__(Memberships.of_partition(fuzzy.nodes, strongest, fuzzy.names), diagnostics)
        self._fuzzy = fuzzy

    def to_array(self) -> Floats:
        """A row for each of the `nodes`, and a column for each of the `names`."""
        table = np.zeros((len(self.nodes), len(self._fuzzy.names)))
        table[self._fuzzy.members, self._fuzzy.numbers] = self._fuzzy.affinities
        return table

    def to_cover(self, threshold: float) -> Cover:
        """Puts each node in every community to which its affinity is at least `threshold`."""
        fuzzy = self._fuzzy
        cover = _core.threshold(fuzzy.to_affinities(), threshold)
        return Cover(Memberships.of_cover(fuzzy.nodes, *cover, fuzzy.names), self.diagnostics)

    def to_frame(self) -> "pandas.DataFrame":
        """A row of `node`, `community` and `affinity` for each affinity above 0."""
        return rows(self._fuzzy).assign(affinity=self._fuzzy.affinities)

    def _listed(self) -> Ids:
        return np.arange(len(self._fuzzy.names), dtype=np.int64)

    def _content(self) -> list[Any]:
        return [*super()._content(), *self._fuzzy.to_affinities()]


class Hierarchy(Partition):
    """A tree of communities. `labels` and `communities` are the cut that its detector favours.

    >>> tree = sodality.walktrap(triangles)
    >>> tree.labels
    array([0, 0, 0, 1, 1, 1])
    >>> tree.cut(1).labels
    array([0, 0, 0, 0, 0, 0])
    >>> tree.to_linkage().shape
    (5, 4)
    """

    def __init__(self, table: Memberships, diagnostics: Diagnostics, tree: Tree) -> None:
        super().__init__(table, diagnostics)
        self._tree = tree

    @property
    def level_count(self) -> int:
        """The number of distinct heights at which there are merges."""
        return _core.level_count(self._tree)

    def cut(self, community_count: int | None = None, *, level: int | None = None) -> Partition:
        """Cuts the tree into a partition; by default, that of `labels`.

        Args:
            community_count: This many communities, or the last cut with more if a merge of
                several steps over the number.
            level: Those after this many levels; 0 is the single nodes.
        """
        if community_count is None and level is None:
            return Partition(self._table, self.diagnostics)
        if community_count is not None and level is not None:
            raise TypeError("give either community_count or level")
        numbers = _core.cut(self._tree, None, {"community_count": community_count, "level": level})
        return Partition(Memberships.of_partition(self._table.nodes, numbers))

    def to_linkage(self) -> Floats:
        """The matrix of `scipy.cluster.hierarchy`. Several roots are joined above all else."""
        return _core.linkage(self._tree).reshape(-1, 4)

    def to_newick(self) -> str:
        """The tree in Newick format."""
        return _core.newick(self._tree, self._table.nodes.texts())

    def plot(self, *, title: str | None = None, max_leaves: int = 120) -> Picture:
        """The dendrogram, coloured by `labels`. A larger tree shows only its large branches."""
        options = {
            "hierarchy": self._tree,
            "communities": self._table.to_partition(),
            "labels": self._table.nodes.texts(),
            "title": title,
            "max_leaves": max_leaves,
        }
        return Picture(_core.draw("dendrogram", options))

    def _summary(self) -> list[str]:
        return [*super()._summary(), count(self.level_count, "level")]

    def _content(self) -> list[Any]:
        return [*super()._content(), *self._tree]


class NestedCommunities(Partition):
    """Communities within communities. `labels` has each node's deepest.

    Attributes:
        levels: The communities of each level, coarsest first. A deeper level has only the nodes
            whose community was too large. No two communities have the same name.
        parents: For each community below the top, the one that it was split from.
    """

    def __init__(
        self, levels: Sequence[Memberships], diagnostics: Diagnostics, parents: Ids
    ) -> None:
        nodes, names = levels[0].nodes, levels[-1].names
        deepest = levels[0].first_numbers()
        for level in levels:
            deepest[level.members] = level.numbers
        super().__init__(Memberships.of_partition(nodes, deepest, names), diagnostics)
        self.levels = [Partition(level) for level in levels]
        self.parents: dict[Hashable, Hashable] = {
            names[child]: names[parent]
            for child, parent in enumerate(parents.tolist())
            if parent != NONE
        }

    def to_frame(self) -> "pandas.DataFrame":
        """Rows of `node`, `level`, `community` and `parent`, which is -1 or `None` at the top."""
        import pandas

        frames, above = [], np.full(len(self.nodes), NONE, dtype=np.int64)
        for depth, level in enumerate(self.levels):
            table = level._table
            frames.append(rows(table).assign(level=depth, parent=table.named(above[table.members])))
            above = table.first_numbers()
        return pandas.concat(frames, ignore_index=True)[["node", "level", "community", "parent"]]

    def _summary(self) -> list[str]:
        return [*super()._summary(), count(len(self.levels), "level")]

    def _content(self) -> list[Any]:
        return [level.labels for level in self.levels]


class Scale(Partition):
    """Communities that hold over a range of resolutions.

    Attributes:
        resolution: That at which `leiden` finds them, or much the same.
        range: The lowest and the highest resolution tried at which they hold.
        stability: How well independent searches agree on them; 1 is fully.
    """

    def __init__(
        self, table: Memberships, resolution: float, range: tuple[float, float], stability: float
    ) -> None:
        super().__init__(table)
        self.resolution, self.range, self.stability = resolution, range, stability

    def _summary(self) -> list[str]:
        return [*super()._summary(), f"resolution {self.resolution:.3g}"]


class Step(NamedTuple):
    """What the searches of a `Sweep` found at one resolution."""

    resolution: float
    community_count: int
    stability: float | None


@dataclass(frozen=True, repr=False)
class Sweep:
    """The `scales` that stand out, best first, and the `steps` behind them."""

    scales: list[Scale]
    steps: list[Step]
    diagnostics: Diagnostics

    def to_frame(self) -> "pandas.DataFrame":
        """Rows of `node`, `scale` and `community`."""
        import pandas

        frames = [scale.to_frame().assign(scale=at) for at, scale in enumerate(self.scales)]
        joined = pandas.concat(frames, ignore_index=True) if frames else pandas.DataFrame()
        return joined.reindex(columns=["node", "scale", "community"])

    def plot(self, *, title: str | None = None) -> Picture:
        """The number of communities and their stability at each step, with a band for each scale."""
        bands = [(scale.range, scale.resolution, len(scale.names)) for scale in self.scales]
        return Picture(_core.draw("sweep", {"steps": self.steps, "scales": bands, "title": title}))

    def __repr__(self) -> str:
        counts = [len(scale.names) for scale in self.scales]
        shown = f" (of {preview(counts, 5)} communities)" if counts else ""
        return f"<Sweep: {count(len(self.steps), 'step')}, {count(len(counts), 'scale')}{shown}>"


def column(nodes: Sequence[Any]) -> Any:
    return nodes if isinstance(nodes, range) else objects(nodes)


def frame(**columns: Any) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame(columns).infer_objects()


def rows(table: Memberships) -> "pandas.DataFrame":
    return frame(node=column(table.nodes.at(table.members)), community=table.named(table.numbers))
