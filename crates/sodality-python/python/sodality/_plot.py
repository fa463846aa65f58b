"""Pictures of graphs."""

from typing import Any, Unpack

from . import _core, _given
from ._given import Communities
from ._graph import GraphLike, as_graph
from ._names import distinct_texts
from ._picture import Picture
from ._results import Affinities
from ._sources.options import GraphOptions


def plot(
    graph: GraphLike,
    communities: Communities,
    *,
    seeds: Communities | None = None,
    title: str | None = None,
    max_nodes: int = 3000,
    max_communities: int = 150,
    **conversion: Unpack[GraphOptions],
) -> Picture:
    """Draws the graph, laid out by community, without its directions or negative edges.

    Args:
        communities: A node in several is a pie, as is each node of `Affinities`.
        seeds: Nodes to mark with a ring, or the seeds that `seeded` took.
        max_nodes: A larger graph is drawn as a graph of its communities.
        max_communities: How many of the largest communities that shows.

    >>> picture = sodality.plot(triangles, sodality.leiden(triangles), title="Two triangles")
    >>> picture.save(folder / "triangles.svg")
    """
    plain = as_graph(graph, conversion)._without_kinds()
    nodes = plain._nodes
    options: dict[str, Any] = {
        "graph": plain._native,
        "labels": nodes.texts(),
        "seeds": None if seeds is None else _given.seed_nodes(seeds, nodes),
        "title": title,
        "max_nodes": max_nodes,
        "max_communities": max_communities,
    }
    if isinstance(communities, Affinities):
        table = communities._fuzzy.among(nodes)
        options["affinities"] = table.to_affinities()
    else:
        table = _given.memberships(communities, nodes, "communities")
        options["communities"] = table.to_cover()
    options["community_labels"] = distinct_texts(table.names)
    return Picture(_core.draw("graph", options))
