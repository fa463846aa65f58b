"""Files, which the library reads."""

import os
from typing import Any, TypeAlias

from .. import _core
from .._arrays import Floats
from .._memberships import Memberships
from .._names import Nodes, as_integer
from .._notes import warn
from .edges import Built
from .options import GraphOptions, is_default, is_name, refuse

FilePath: TypeAlias = str | os.PathLike[str]


def read(path: FilePath, options: dict[str, Any]) -> Built:
    """Reads a file under the options of `read_graph`."""
    factors = {str(name): value for name, value in (options.get("layer_weight") or {}).items()}
    options = options | {"layer_weight": factors}
    native, names, layers, notes = _core.read_graph(os.path.expanduser(path), options)
    _tell(path, notes)
    return Built(native, Nodes(names), None if layers is None else tuple(layers))


def read_memberships(path: FilePath, nodes: Nodes, skip_unknown: bool) -> Memberships:
    """Communities are named by integers if all their names are, as nodes are."""
    texts, members, numbers, affinities, notes = _core.read_memberships(
        os.path.expanduser(path), nodes.texts(), skip_unknown
    )
    _tell(path, notes)
    integers = list(map(as_integer, texts))
    return Memberships(nodes, members, numbers, texts if None in integers else integers, affinities)


def read_sizes(path: FilePath, nodes: Nodes) -> Floats:
    sizes, notes = _core.read_sizes(os.path.expanduser(path), nodes.texts())
    _tell(path, notes)
    return sizes


def _tell(path: FilePath, notes: list[str]) -> None:
    for note in notes:
        warn(f"{os.fspath(path)}: {note}")


def convert(path: FilePath, options: GraphOptions) -> Built:
    """Reads a file under the options of `Graph`."""
    refuse(options, "a file", "nodes")
    given: dict[str, Any] = dict(options)
    weight = given.pop("weight", "weight")
    if weight is None:
        given["ignore_weights"] = True
    elif not is_name(weight):
        raise TypeError("for a file, weight must name a column or be None")
    elif not is_default(weight):
        given["weight_column"] = weight
    for name in given.keys() & {"source", "target", "layer"}:
        given[f"{name}_column"] = given.pop(name)
    return read(path, given)
