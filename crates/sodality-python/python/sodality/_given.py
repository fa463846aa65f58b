"""Communities, seeds and sizes in the forms that users have them."""

import os
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import replace
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, Ids, as_array, as_floats, as_ids, one_each
from ._memberships import NONE, Memberships
from ._names import Nodes, is_missing, listed, number, objects, preview
from ._notes import warn
from ._results import NestedCommunities, Result
from ._sources import files, is_instance
from ._sources.files import FilePath

# The package's docstring lists the forms.
Communities: TypeAlias = Result | Mapping[Any, Any] | Iterable[Any] | FilePath
Sizes: TypeAlias = Mapping[Any, float] | ArrayLike | FilePath

SEVERAL = (list, tuple, AbstractSet, range, np.ndarray)
# In an array of strings, NumPy turns -1 and NaN into text.
UNLABELLED = (-1, "-1", "-1.0", "nan", "")


def memberships(
    given: Communities,
    nodes: Nodes | None,
    what: str,
    *,
    pairs: bool = False,
    skip_unknown: bool = False,
) -> Memberships:
    """Reads communities of `nodes`, or of whichever nodes they name.

    With `pairs`, a list of tuples is of nodes and their communities, and not of members.
    """
    if isinstance(given, str | os.PathLike) and nodes is not None:
        return files.read_memberships(given, nodes, skip_unknown)
    table, is_in_order = _read(given, what, pairs)
    if nodes is None or table.nodes is nodes:
        return table
    fits = len(table.nodes) == len(nodes)
    if is_in_order and not fits:
        raise ValueError(f"{what} has {len(table.nodes)} labels, but there are {len(nodes)} nodes")
    if is_in_order or (fits and table.nodes == nodes):
        return replace(table, nodes=nodes)
    places = nodes.find(table.nodes.items)
    is_series = is_instance(given, "pandas", "Series")
    if (
        is_series
        and _goes_by_order(table.nodes, nodes)
        and not (skip_unknown and places.max() >= 0)
    ):
        return replace(table, nodes=nodes)
    if (places < 0).any() and not skip_unknown:
        raise nodes.unknown(table.nodes.items[int(places.argmin())], what)
    table = replace(table, nodes=nodes, members=places[table.members])
    return table.rows(table.members >= 0)


def both(first: Communities, second: Communities) -> tuple[Memberships, Memberships]:
    """Reads two sets of communities of the same nodes, where no graph says which those are."""
    if isinstance(first, Result) and isinstance(second, str | os.PathLike):
        return first._table, memberships(second, first._table.nodes, "", skip_unknown=True)
    if isinstance(first, str | os.PathLike) and isinstance(second, Result):
        return both(second, first)[::-1]
    given = [list(one) if isinstance(one, Iterator) else one for one in (first, second)]
    read = [_read(one, "communities", pairs=False) for one in given]
    if any(is_in_order for _, is_in_order in read):
        # Beside labels that have only their order, a Series too has only that, as in scikit-learn.
        given = [as_array(one) if is_instance(one, "pandas", "Series") else one for one in given]
    whole = [
        table.nodes for one, (table, _) in zip(given, read, strict=True) if isinstance(one, Result)
    ]
    if len(whole) == 2 and len(whole[0]) != len(whole[1]):
        raise ValueError(f"the results are of {len(whole[0])} and of {len(whole[1])} nodes")
    whole += [table.nodes for table, is_in_order in read if is_in_order]
    named = chain.from_iterable(table.nodes.items for table, _ in read)
    nodes = whole[0] if whole else Nodes(dict.fromkeys(named))
    one, other = (table.nodes for table, _ in read)
    if not whole and one and other and len(nodes) == len(one) + len(other):
        raise ValueError(
            f"the two have no node in common: {preview(one.items)}, and {preview(other.items)}"
        )
    return memberships(given[0], nodes, "the first"), memberships(given[1], nodes, "the second")


def previous(given: Any, nodes: Nodes, *, nested: bool) -> list[Memberships]:
    """An earlier result, without the nodes that have gone: its levels if `nested`, or else one."""
    levels = [list(given) if isinstance(given, Iterator) else given]
    if nested and isinstance(given, NestedCommunities):
        levels = list(given.levels)
    elif nested and is_instance(given, "pandas", "DataFrame") and "level" in given and len(given):
        levels = [level for _, level in given.groupby("level")]
    tables = [memberships(one, nodes, "previous", pairs=True, skip_unknown=True) for one in levels]
    if nodes and not len(tables[0].members):
        # If every node has gone, their names are more likely of another type: this names one.
        memberships(levels[0], nodes, "previous", pairs=True)
    return tables


def node_sizes(given: Sizes, nodes: Nodes) -> Floats:
    """A size for each node; one that a mapping leaves out has size 1."""
    if isinstance(given, str | os.PathLike):
        return files.read_sizes(given, nodes)
    if is_instance(given, "pandas", "Series"):
        series: Any = given
        if not _goes_by_order(Nodes(series.index), nodes):
            given = dict(zip(Nodes.distinct(series.index).items, series, strict=True))
    if not isinstance(given, Mapping):
        return one_each(given, "node_sizes", len(nodes), "nodes")
    sizes = np.ones(len(nodes))
    sizes[nodes.positions(given, "node_sizes")] = as_floats(list(given.values()), "node_sizes")
    return sizes


def some_nodes(given: Any, nodes: Nodes, what: str) -> Ids:
    """One node, or several."""
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    if is_one or (isinstance(given, tuple | frozenset) and nodes.find([given])[0] >= 0):
        return nodes.positions([given], what)
    return nodes.positions(listed(given), what)


def seed_nodes(given: Any, nodes: Nodes) -> Ids:
    """Nodes, or those of seeds in any form."""
    if isinstance(given, Iterator):
        given = list(given)
    if isinstance(given, list | tuple | np.ndarray):
        found = nodes.find(given) if all(isinstance(one, Hashable) for one in given) else None
        if found is not None and (found >= 0).all() and len(np.unique(found)) == len(found):
            return found
        are_seeds = len(given) == len(nodes) or _are_groups(given)
    elif isinstance(given, str):
        are_seeds = nodes.find([given])[0] < 0
    else:
        is_table = any(is_instance(given, "pandas", name) for name in ("Series", "DataFrame"))
        are_seeds = is_table or isinstance(given, Mapping | Result | os.PathLike)
    if are_seeds:
        return np.unique(memberships(given, nodes, "seeds", pairs=True).members)
    return some_nodes(given, nodes, "seeds")


def _goes_by_order(index: Nodes, nodes: Nodes) -> bool:
    """Whether a Series has a value for each node, under an index that cannot be meant as nodes."""
    is_known = nodes.find(index.items) >= 0
    if len(index) != len(nodes) or is_known.all():
        return False
    return nodes.are_positions or index == Nodes(range(len(index)))


def _read(given: Any, what: str, pairs: bool) -> tuple[Memberships, bool]:
    """The communities of the nodes that `given` names, and whether it only has their order."""
    if isinstance(given, Result):
        return given._table, False
    if is_instance(given, "igraph", "Clustering"):
        given = given.membership
    if is_instance(given, "pandas", "DataFrame"):
        return _from_frame(given, what), False
    if is_instance(given, "pandas", "Series"):
        labels = as_array(given)
        kinds = set(map(type, labels)) if labels.dtype == object else ()
        if not given.index.is_unique or any(issubclass(k, (*SEVERAL, Mapping)) for k in kinds):
            return _from_items(given.items()), False
        return _from_labels(Nodes(given.index), labels), False
    if isinstance(given, Mapping):
        return _from_items(given.items()), False
    if isinstance(given, str | os.PathLike):
        raise TypeError(f"{what} can be a file only beside a graph, or a result that is compared")
    if isinstance(given, bytes) or not isinstance(given, Iterable):
        raise TypeError(
            f"{what} must be a dictionary from nodes to communities, a label for each node, "
            f"a list of sets of nodes, a DataFrame, a path or a result, not {type(given).__name__}"
        )
    if hasattr(given, "__array__"):
        labels = as_array(given)
        if labels.ndim != 1:
            raise ValueError(f"{what} must have one label for each node, not shape {labels.shape}")
        if labels.dtype != object or not _are_groups(labels):
            return _from_labels(Nodes(range(len(labels))), labels), True
    items = list(given)
    if not _are_groups(items):
        if isinstance(given, AbstractSet):
            raise TypeError(f"{what} is a set of nodes, which does not say their communities")
        return _from_labels(Nodes(range(len(items))), objects(items)), True
    if pairs and all(isinstance(item, tuple) and len(item) == 2 for item in items):
        return _from_items(items), False
    if pairs and all(_is_row(item) for item in items):
        raise TypeError(
            f"{what} could be rows or communities: give a dictionary from nodes to communities, "
            "or the members of each community as a set"
        )
    return _from_groups(items), False


def _are_groups(items: Iterable[Any]) -> bool:
    return all(isinstance(item, SEVERAL) for item in items)


def _is_row(item: Any) -> bool:
    """Whether this could be `node, community`, or a tuple of those and an affinity."""
    return (isinstance(item, list) and len(item) == 2) or (
        isinstance(item, tuple) and len(item) == 3
    )


def _from_labels(nodes: Nodes, labels: NDArray[Any]) -> Memberships:
    # Seeds are few, so leaving the rest out first spares most of the sorting.
    members = np.flatnonzero(labels != NONE) if labels.dtype.kind == "i" else np.arange(len(nodes))
    table = _from_rows(nodes, as_ids(members), labels[members])
    if len(members) < len(nodes):
        _warn_if_a_class(table.names)
    return table


def _from_groups(groups: list[Collection[Hashable]]) -> Memberships:
    names, members = number(objects(chain.from_iterable(groups)))
    numbers = np.repeat(np.arange(len(groups)), as_ids([len(group) for group in groups]))
    return Memberships(Nodes(names), members, as_ids(numbers), range(len(groups)))


def _from_items(items: Iterable[tuple[Hashable, Any]]) -> Memberships:
    """Nodes, each with a community, several, or a dictionary of affinities."""
    positions: dict[Hashable, int] = {}
    members, names, affinities = [], [], []
    for node, value in items:
        position = positions.setdefault(node, len(positions))
        if not isinstance(value, Mapping):
            value = dict.fromkeys(value if isinstance(value, SEVERAL) else [value], 1.0)
        members += [position] * len(value)
        names += value.keys()
        affinities += value.values()
    values = as_floats(affinities, "affinities")
    return _from_rows(Nodes(positions), as_ids(members), objects(names), values)


def _from_frame(frame: Any, what: str) -> Memberships:
    frame = frame.rename(columns=lambda name: str(name).lower())
    columns = ["node", "community"] if {"node", "community"} <= {*frame} else list(frame)
    columns.sort(key=lambda name: (name != "node", name == "community"))
    if len(columns) != 2:
        raise ValueError(f"{what} must have the columns `node`, `community` and perhaps `affinity`")
    nodes, members = number(as_array(frame[columns[0]]))
    values = as_floats(frame["affinity"], "affinities") if "affinity" in frame else None
    return _from_rows(Nodes(nodes), members, as_array(frame[columns[1]]), values)


def _from_rows(
    nodes: Nodes, members: Ids, labels: NDArray[Any], affinities: Floats | None = None
) -> Memberships:
    """Numbers the labels, and leaves out the rows whose label means none."""
    names, numbers = number(labels)
    is_name = np.array([not is_unlabelled(name) for name in names], dtype=bool)
    has_minus_one = any(type(name) is int and name == NONE for name in names)
    names = [name for name, kept in zip(names, is_name, strict=True) if kept]
    if has_minus_one:
        _warn_if_a_class(names)
    table = Memberships(nodes, members, as_ids(is_name.cumsum() - 1)[numbers], names, affinities)
    return table.rows(is_name[numbers])


def _warn_if_a_class(others: Sequence[Hashable]) -> None:
    """Beside these labels, the command would read -1 as a community."""
    if list(others) == [1] or any(type(name) is int and name < 0 for name in others):
        warn("the label -1 means no community; if it is meant as one, give it another name")


def is_unlabelled(label: Any) -> bool:
    return is_missing(label) or label in UNLABELLED
