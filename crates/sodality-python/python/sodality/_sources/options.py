"""The options that say how to read a graph."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict, get_args

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Floats, one_each

MergeRule: TypeAlias = Literal["auto", "sum", "max", "min", "mean", "reject"]

# What other libraries call our options.
OTHER_NAMES = {
    "seed": "rng_seed",
    "random_state": "rng_seed",
    "weights": "weight",
    "n_iterations": "iterations",
    "communities": "community_count",
}


class GraphOptions(TypedDict, total=False):
    """The keyword arguments of `Graph`, which describes them."""

    weight: str | int | ArrayLike | None
    directed: bool | None
    signed: bool
    bipartite: bool
    nodes: Iterable[Hashable] | None
    source: Hashable
    target: Hashable
    layer: Hashable
    layer_weight: Mapping[Any, float] | None
    merge_rule: MergeRule | None


def check(options: GraphOptions) -> None:
    for name in options.keys() - GraphOptions.__annotations__:
        hint = f"; did you mean {OTHER_NAMES[name]!r}?" if name in OTHER_NAMES else ""
        raise TypeError(f"unexpected keyword argument {name!r}{hint}")
    for name in ("directed", "signed", "bipartite"):
        if not isinstance(options.get(name), bool | np.bool_ | None):
            raise TypeError(f"{name} must be True or False")
    # A symmetric matrix never gets as far as the rule.
    if (rule := options.get("merge_rule")) not in (None, *get_args(MergeRule)):
        raise ValueError(f"merge_rule is {rule!r}, but must be one of {get_args(MergeRule)}")
    if options.get("directed") and options.get("bipartite"):
        raise ValueError("a graph cannot be both directed and bipartite")
    if options.get("layer") is None:
        refuse(options, "a graph without `layer`", "layer_weight")


def split_options(options: dict[str, Any]) -> dict[str, Any]:
    """The same keyword arguments, with those of `Graph` gathered under `conversion`."""
    is_conversion = GraphOptions.__annotations__.keys() | OTHER_NAMES
    own = {name: value for name, value in options.items() if name not in is_conversion}
    return own | {"conversion": {name: options[name] for name in options.keys() - own}}


def refuse(options: GraphOptions, source: str, *names: str) -> None:
    """Rejects options that mean nothing for this source, so that none is silently ignored."""
    for name in names:
        if options.get(name) is not None:
            raise TypeError(f"{name} does not apply to {source}")


def is_default(weight: object) -> bool:
    return isinstance(weight, str) and weight == "weight"


def is_name(weight: object) -> bool:
    return isinstance(weight, str | int) and not isinstance(weight, bool)


def given_weights(weight: object, edge_count: int) -> Floats | None:
    """The weights of a `weight` that is not the name of a column or an attribute."""
    if isinstance(weight, bool):
        raise TypeError("weight must be a name, a number for each edge, or None to ignore weights")
    return None if weight is None else one_each(weight, "weight", edge_count, "edges")
