"""One call of a native detector: the user's arguments in, and a result in the user's terms out."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from . import _core, _given
from ._arrays import Ids
from ._graph import Graph, GraphLike, as_graph, as_plain
from ._memberships import Memberships
from ._notes import Progress, showing, warn
from ._results import Affinities, Cover, Diagnostics, Hierarchy, Partition
from ._sources.options import GraphOptions

EVERY_KIND = ("leiden", "louvain", "infomap")


class Run:
    """A method with its arguments, which a detector passes as its `locals()`."""

    def __init__(
        self,
        method: str,
        /,
        graph: GraphLike,
        conversion: GraphOptions,
        progress: Progress = False,
        **options: Any,
    ) -> None:
        self.method, self.progress, self.options = method, progress, options
        if method.partition("_")[0] in EVERY_KIND:
            self.graph: Graph = as_graph(graph, conversion)
        else:
            self.graph = as_plain(graph, conversion, method)
        self.nodes = self.graph._nodes
        # Those of the communities that the user named.
        self.names: Sequence[Hashable] = ()
        self.diagnostics = Diagnostics()
        self._refuse_idle_options()
        self._translate()

    def _refuse_idle_options(self) -> None:
        """Options that would have no effect, which the command refuses too."""
        given = {name for name, value in self.options.items() if value is not None}
        if "node_sizes" in given and given.isdisjoint(("min_size", "max_size")):
            raise TypeError("node_sizes needs min_size or max_size")
        if "iterations" in given and self.options.get("until_stable"):
            raise TypeError("give either iterations or until_stable")
        if "teleportation" in given and not self.graph.directed:
            raise ValueError("teleportation applies only to a directed graph")

    def _translate(self) -> None:
        """Turns the options that speak of nodes into arrays, in the library's order of nodes."""
        options, nodes, read = self.options, self.nodes, _given.memberships

        def adopt(table: Memberships) -> Memberships:
            """Gives the table's names to the result, under one numbering for all options."""
            table = table.renumbered(self.names)
            self.names = table.names
            return table

        def partition(table: Memberships) -> tuple[int, Ids]:
            count, numbers = table.to_partition()
            return count, self.graph._inward(numbers)

        for name, given in sorted(options.items()):
            match name:
                case _ if given is None:
                    pass
                case "seeds" | "given":
                    options[name] = adopt(read(given, nodes, name, pairs=True)).to_seeds()
                case "fixed":
                    options[name] = partition(adopt(read(given, nodes, name, pairs=True)))
                case "previous" if self.method.endswith("_nested"):
                    tables = list(
                        map(adopt, _given.previous(options.pop(name), nodes, nested=True))
                    )
                    options["previous_levels"] = [partition(adopt(table)) for table in tables]
                case "previous":
                    options[name] = partition(adopt(*_given.previous(given, nodes, nested=False)))
                case "start" if self.method != "agm":
                    options[name] = partition(read(given, nodes, name))
                case "start" | "communities":
                    options[name] = read(given, nodes, name).to_cover()
                case "node_sizes":
                    options[name] = self.graph._inward(_given.node_sizes(given, nodes))
                case "around":
                    options[name] = _given.some_nodes(given, nodes, name)

    def call(self, function: Callable[..., tuple[Any, dict[str, Any]]] = _core.detect) -> Any:
        nodes = self.graph._native_nodes()
        with showing(self.progress) as callback, nodes.in_errors(self.names):
            found, report = function(self.method, self.graph._native, self.options, callback)
        self.diagnostics = diagnose(report)
        return found

    def table(self, numbers: Ids) -> Memberships:
        return Memberships.of_partition(self.nodes, self.graph._outward(numbers), self.names)

    def partition(self) -> Partition:
        return Partition(self.table(self.call()), self.diagnostics)

    def cover(self) -> Cover:
        offsets, members = self.call()
        table = Memberships.of_cover(self.nodes, offsets, members, self.names)
        return Cover(table, self.diagnostics)

    def affinities(self) -> Affinities:
        table = Memberships.of_affinities(self.nodes, self.call(), self.names)
        return Affinities(table, self.diagnostics)

    def hierarchy(self, *, community_count: int | None = None, top: bool = False) -> Hierarchy:
        """A tree that favours its top level, that many communities, or the best modularity."""
        offsets, children, heights = self.call()
        if self.graph._order is not None:
            is_leaf = children < len(self.nodes)
            children[is_leaf] = self.graph._order[children[is_leaf]]
        tree = len(self.nodes), offsets, children, heights
        if top:
            numbers = _core.cut(tree, None, {"level": _core.level_count(tree)})
        else:
            numbers = _core.cut(tree, self.graph._native, {"community_count": community_count})
        return Hierarchy(Memberships.of_partition(self.nodes, numbers), self.diagnostics, tree)


def diagnose(report: dict[str, Any]) -> Diagnostics:
    """Reads a native report, and issues its notes."""
    diagnostics = Diagnostics(**report)
    for note in diagnostics.notes:
        warn(note)
    if diagnostics.capped:
        warn("the search stopped at a limit on its work, before it had settled")
    return diagnostics
