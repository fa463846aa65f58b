"""Leiden for AnnData, in place of `scanpy.tl.leiden`."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import metrics
from ._arrays import Ids
from ._detectors import multilevel
from ._graph import Graph

if TYPE_CHECKING:
    from anndata import AnnData

__all__ = ["leiden"]

_OBJECTIVES = {
    "modularity": "modularity",
    "RBConfigurationVertexPartition": "modularity",
    "ModularityVertexPartition": "modularity",
    "CPM": "constant_potts",
    "CPMVertexPartition": "constant_potts",
}


def leiden(
    adata: "AnnData",
    resolution: float | Literal["fit"] | None = 1,
    *,
    restrict_to: tuple[str, Sequence[str]] | None = None,
    random_state: int | np.random.RandomState | np.random.Generator | None = 0,
    rng: int | np.random.Generator | None = None,
    key_added: str | None = None,
    adjacency: Any = None,
    directed: bool | None = None,
    use_weights: bool = True,
    n_iterations: int = -1,
    partition_type: type | None = None,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    copy: bool = False,
    flavor: Literal["leidenalg", "igraph"] | None = None,
    objective_function: Literal["modularity", "CPM"] = "modularity",
    initial_membership: Sequence[int] | None = None,
    **options: Any,
) -> "AnnData | None":
    """Clusters the cells on the graph of `scanpy.pp.neighbors`.

    It writes the clusters to `adata.obs[key_added]`, as the categories "0", "1" and so on from the
    largest down, and the parameters to `adata.uns[key_added]`, with the weighted modularity beside
    scanpy 1.12 or later. The default key is "leiden".

    Args:
        restrict_to: A column of `obs` and some of its categories, whose cells alone are clustered
            again. The default key is then "leiden_R".
        rng: The newer name of `random_state`.
        adjacency: A graph to use, in place of the one that `neighbors_key` or `obsp` names.
        directed: By default a graph is directed if its matrix is not symmetric.
        n_iterations: If negative, it iterates until nothing changes.
        partition_type: One of leidenalg's classes for modularity or CPM.
        copy: Whether to return a changed copy, and leave `adata` as it is.
        flavor: Has no effect, as neither library is used.
        options: Any of `sodality.leiden`, such as `min_size`. A Series or a dictionary, as for
            `previous`, may go by the cells' names.

    >>> import anndata
    >>> adata = anndata.AnnData(shape=(6, 0))
    >>> adata.obsp["connectivities"] = sodality.Graph(triangles).to_scipy()
    >>> sodality.scanpy.leiden(adata)
    >>> list(adata.obs["leiden"])
    ['0', '0', '0', '1', '1', '1']
    """
    import pandas

    if flavor not in (None, "leidenalg", "igraph"):
        raise ValueError(f"flavor is {flavor!r}, but must be 'leidenalg' or 'igraph'")
    objective = partition_type.__name__ if partition_type else objective_function
    if objective not in _OBJECTIVES:
        raise ValueError(f"the objective is {objective}, but must be modularity or CPM")
    if adjacency is None:
        adjacency = _adjacency(adata, neighbors_key, obsp)
    adjacency, cells = _sparse(adjacency, adata.n_obs), adata.obs_names
    if restrict_to is not None:
        labels, chosen = _chosen(adata, *restrict_to)
        adjacency, cells = adjacency[chosen][:, chosen], cells[chosen]

    # A symmetric matrix has the same modularity either way, and is quicker without directions.
    direction = False if directed is not None and not directed else None
    nodes = cells if any(map(_names_cells, [initial_membership, *options.values()])) else None
    weight = "weight" if use_weights else None
    graph = Graph(adjacency, weight=weight, directed=direction, nodes=nodes)
    rng_seed = _seed(random_state if rng is None else rng)
    settings: dict[str, Any] = {
        "resolution": 1.0 if resolution is None else resolution,
        "objective": _OBJECTIVES[objective],
        "start": initial_membership,
        "rng_seed": rng_seed,
    }
    if options.keys().isdisjoint(("iterations", "until_stable")):
        settings |= {"until_stable": True} if n_iterations < 0 else {"iterations": n_iterations}
    found = multilevel.leiden(graph, **(settings | options))
    keeps_names = options.get("fixed") is not None or options.get("previous") is not None
    clusters = (found.labels if keeps_names else _by_size(found.labels)).astype(str)

    if restrict_to is not None:
        prefix = "-".join(restrict_to[1])
        labels[chosen] = [f"{prefix},{cluster}" for cluster in clusters]
        clusters = labels
    if key_added in (None, "leiden"):
        key_added = "leiden" if restrict_to is None else "leiden_R"
    adata = adata.copy() if copy else adata
    categories = sorted(map(str, np.unique(clusters)), key=_natural)
    adata.obs[key_added] = pandas.Categorical(clusters, categories=categories)
    # A generator could not be written to a file.
    state = None if random_state is None and rng is None else rng_seed
    params = {"resolution": resolution, "random_state": state, "n_iterations": n_iterations}
    adata.uns[key_added] = {"params": params}
    if graph.edge_count and _records_modularity():
        adata.uns[key_added]["modularity"] = metrics.modularity(graph, found)
    return adata if copy else None


def _names_cells(option: Any) -> bool:
    """Whether this has text as its keys, as a column of `obs` has."""
    return hasattr(option, "keys") and isinstance(next(iter(option.keys()), None), str)


def _records_modularity() -> bool:
    """Whether the installed scanpy does."""
    from importlib.metadata import PackageNotFoundError, version

    try:
        return [int(part) for part in re.findall(r"\d+", version("scanpy"))[:2]] >= [1, 12]
    except PackageNotFoundError:
        return True


def _adjacency(adata: "AnnData", neighbors_key: str | None, obsp: str | None) -> Any:
    if obsp is not None and neighbors_key is not None:
        raise ValueError("give either obsp or neighbors_key")
    if neighbors_key is not None and neighbors_key not in adata.uns:
        raise KeyError(f"adata.uns has no {neighbors_key!r}; run scanpy.pp.neighbors first")
    neighbors = adata.uns.get(neighbors_key or "neighbors", {})
    key = obsp or neighbors.get("connectivities_key", "connectivities")
    if key not in adata.obsp:
        raise KeyError(f"adata.obsp has no {key!r}; run scanpy.pp.neighbors first")
    return adata.obsp[key]


def _sparse(adjacency: Any, cell_count: int) -> Any:
    import scipy.sparse

    matrix = scipy.sparse.csr_array(adjacency)
    if matrix.shape != (cell_count, cell_count):
        raise ValueError(f"adjacency has shape {matrix.shape}, but there are {cell_count} cells")
    return matrix


def _chosen(adata: "AnnData", column: str, categories: Sequence[str]) -> tuple[Any, Ids]:
    """The column as text, and the positions of the cells in these categories."""
    if isinstance(categories, str) or not all(isinstance(name, str) for name in categories):
        raise ValueError("restrict_to takes its categories as a list of strings, such as ['1']")
    labels = np.array([str(label) for label in adata.obs[column]], dtype=object)
    for unknown in set(categories) - set(labels):
        raise ValueError(f"no cell is in the category {unknown!r} of {column!r}")
    return labels, np.flatnonzero(np.isin(labels, list(categories)))


def _seed(state: int | np.random.RandomState | np.random.Generator | None) -> int:
    if isinstance(state, np.random.RandomState):
        return int(state.randint(2**31 - 1))
    if state is None or isinstance(state, np.random.Generator):
        return int(np.random.default_rng(state).integers(2**31 - 1))
    return state


def _by_size(labels: Ids) -> Ids:
    """Renumbers the clusters from the largest down."""
    ranks: Ids = np.argsort(np.argsort(-np.bincount(labels), kind="stable"))
    return ranks[labels]


def _natural(name: str) -> list[str | int]:
    """Sorts "2" before "10". Text and numbers alternate, so like is compared with like."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d+)", name))]
