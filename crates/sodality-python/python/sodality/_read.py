"""Reading a file with all of the command's options."""

import os
from collections.abc import Mapping
from typing import Any

from ._graph import Graph
from ._sources import files
from ._sources.options import MergeRule

# The command's words for them.
CHARACTERS = {"tab": "\t", "space": " ", "point": ".", "comma": ","}


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    source_column: str | int | None = None,
    target_column: str | int | None = None,
    weight_column: str | int | None = None,
    ignore_weights: bool = False,
    directed: bool = False,
    signed: bool = False,
    bipartite: bool = False,
    layer_column: str | int | None = None,
    layer_weight: Mapping[Any, float] | None = None,
    merge_rule: MergeRule | None = None,
    node_labels: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    comments: bool | None = None,
    decimal_mark: str | None = None,
    missing: str | None = None,
    skip_lines: int | None = None,
    **limits: int,
) -> Graph:
    """Reads a file as the command does, with its flags as options. Most files need none.

    It takes edge lists, CSV, GML, GraphML, GEXF, Pajek, METIS, Matrix Market, JSON and more,
    perhaps in gzip. The nodes are integers if all their labels are, and otherwise text. Those of
    an edge list are sorted, and other formats keep their order. Columns count from 1. The `limits`
    are `max_bytes`, `max_line_bytes`, `max_nesting`, `max_expansion` and `max_unlisted_nodes`.

    >>> path = folder / "calls.csv"
    >>> _ = path.write_text("caller,callee,minutes\\nann,bob,3\\nbob,cy,1\\n")
    >>> sodality.read_graph(path, weight_column="minutes", directed=True)
    <Graph: 3 nodes, 2 edges, directed>
    """
    options = dict(locals(), **limits)
    del options["path"], options["limits"]
    for name in ("delimiter", "decimal_mark"):
        options[name] = CHARACTERS.get(options[name], options[name])
    return Graph._of(*files.read(path, options))
