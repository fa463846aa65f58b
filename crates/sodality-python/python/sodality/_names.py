"""The user's own objects for nodes and communities, and the numbers that stand for them."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Ids, as_ids

_NODE_IN_MESSAGE = re.compile(r"\b(node|seed|edge) (\d+)(?:-(\d+))?")
_COMMUNITY_IN_MESSAGE = re.compile(r"(?<=\bcommunity )\d+")


class Nodes:
    """The nodes of a graph, in its order."""

    def __init__(self, items: Iterable[Hashable]) -> None:
        self.items: Sequence[Any] = items if isinstance(items, range) else tuple(listed(items))

    @classmethod
    def distinct(cls, items: Iterable[Hashable]) -> "Nodes":
        nodes = cls(items)
        if not isinstance(nodes.items, range) and len(nodes._positions) < len(nodes):
            repeated = Counter(nodes.items).most_common(1)[0][0]
            raise ValueError(f"node {repeated!r} is listed more than once")
        return nodes

    def __len__(self) -> int:
        return len(self.items)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Nodes):
            return NotImplemented
        return self.items == other.items or tuple(self.items) == tuple(other.items)

    def __reduce__(self) -> tuple[Any, ...]:
        return Nodes, (self.items,)

    @property
    def are_positions(self) -> bool:
        return isinstance(self.items, range) and self.items == range(len(self))

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return dict(zip(self.items, range(len(self)), strict=True))

    def find(self, nodes: Iterable[Hashable]) -> Ids:
        """The position of each node, or -1 for one that is not there."""
        if not isinstance(nodes, np.ndarray):
            nodes = list(nodes)
            if self.are_positions and all(type(node) is int for node in nodes):
                nodes = np.array(nodes)
        if self.are_positions and isinstance(nodes, np.ndarray) and nodes.dtype.kind in "iu":
            return np.where((nodes >= 0) & (nodes < len(self)), as_ids(nodes), -1)
        nodes = listed(nodes)
        return np.fromiter(map(self._positions.get, nodes, [-1] * len(nodes)), np.int64, len(nodes))

    def positions(self, nodes: Iterable[Hashable], what: str) -> Ids:
        nodes = nodes if isinstance(nodes, np.ndarray) else list(nodes)
        found = self.find(nodes)
        if (found < 0).any():
            raise self.unknown(listed(nodes)[found.argmin()], what)
        return found

    def unknown(self, node: object, what: str) -> ValueError:
        examples = f"; its nodes are {preview(self.items)}" if self.items else ""
        return ValueError(f"{what}: the graph has no node {node!r}{examples}")

    def at(self, positions: Ids) -> list[Any]:
        found: list[int] = positions.tolist()
        return found if self.are_positions else list(map(self.items.__getitem__, found))

    def texts(self) -> list[str]:
        return distinct_texts(self.items)

    @contextmanager
    def in_errors(self, communities: Sequence[Hashable] = ()) -> Iterator[None]:
        """Puts these nodes and communities in place of the numbers in the library's errors."""

        def community(match: re.Match[str]) -> str:
            at = int(match[0])
            return repr(communities[at] if at < len(communities) else at)

        try:
            yield
        except ValueError as error:
            if type(error) is ValueError:
                message = _NODE_IN_MESSAGE.sub(self._named, str(error))
                error.args = (_COMMUNITY_IN_MESSAGE.sub(community, message),)
            raise

    def _named(self, match: re.Match[str]) -> str:
        ends = [int(end) for end in match.groups()[1:] if end]
        names = (repr(self.items[end] if end < len(self) else end) for end in ends)
        return f"{match[1]} {'-'.join(names)}"


def number(values: NDArray[Any]) -> tuple[list[Any], Ids]:
    """The distinct values, in the order that the command gives them, and each value's number."""
    if values.dtype.kind in "biuf":
        distinct, numbers = np.unique(values, return_inverse=True)
        names: list[Any] = distinct.tolist()
        if values.dtype.kind == "f":
            names = [int(name) if name.is_integer() else name for name in names]
        return names, as_ids(numbers)
    items = values.tolist()
    names = [plain(name) for name in dict.fromkeys(items)]
    # Objects that cannot be compared stay in order of appearance.
    with suppress(TypeError):
        names = sorted(names, key=_integers_first)
    index = dict(zip(names, range(len(names)), strict=True))
    return names, np.fromiter(map(index.__getitem__, items), np.int64, len(items))


def plain(name: Any) -> Any:
    """Python's type for NumPy's, and an integer for the float that pandas made of it."""
    if is_missing(name):
        return name
    if isinstance(name, np.integer | np.floating | np.str_ | np.bool_):
        name = name.item()
    return int(name) if isinstance(name, float) and name.is_integer() else name


def _integers_first(name: Any) -> tuple[int, Any]:
    if (value := as_integer(name)) is not None:
        return 0, value
    if isinstance(name, str):
        return 1, name
    return (3, 0) if is_missing(name) else (2, name)


def as_integer(name: object) -> int | None:
    """An integer, or text that is how one is written."""
    if isinstance(name, str):
        return int(name) if re.fullmatch(r"0|[1-9][0-9]{0,18}", name) else None
    return int(name) if isinstance(name, Integral) else None


def is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)  # noqa: PLR0124 - NaN or NaT
    except TypeError:  # pandas' NA is neither equal nor unequal.
        return True


def objects(items: Iterable[Any]) -> NDArray[Any]:
    """An array with an element for each item, even if the items are tuples."""
    return np.fromiter(items, object)


def listed(items: Iterable[Any]) -> list[Any]:
    return list(items.tolist() if hasattr(items, "tolist") else items)


def distinct_texts(names: Sequence[Hashable]) -> list[str]:
    texts = [str(name) for name in names]
    if len(set(texts)) < len(texts):
        return [f"{text} ({position})" for position, text in enumerate(texts)]
    return texts


def preview(items: Sequence[object], shown: int = 3) -> str:
    return ", ".join([*map(repr, items[:shown]), *["..."] * (len(items) > shown)])


def count(how_many: int, noun: str) -> str:
    plural = noun[:-1] + "ies" if noun.endswith("y") else noun + "s"
    return f"{how_many:,} {noun if how_many == 1 else plural}"
