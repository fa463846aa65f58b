"""Find communities in graphs: seeded, overlapping, hierarchical and disjoint.

>>> import sodality
>>> found = sodality.leiden([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)])
>>> found.labels
array([0, 0, 0, 1, 1, 1])
>>> found.communities
[{0, 1, 2}, {3, 4, 5}]

A **graph** is anything that `Graph` takes: a SciPy matrix, an array of edges, a DataFrame, a
networkx or igraph graph, or a path. Every function passes options such as `weight` on to `Graph`.

**Communities** that you give, as seeds or to a metric, are any of:

- a result;
- a dictionary or a Series from nodes to communities, or to lists of them;
- a label for each node in order, with -1, `None` or NaN for none;
- a list of sets of nodes;
- a DataFrame with the columns `node` and `community`;
- the path of a file, as the command reads it;
- for `seeds`, `fixed` and `previous`, a list of `(node, community)` tuples.

The same graph and `rng_seed` give the same result, on any number of threads. `progress=True` shows
how far a run has come, and a function in its place is called with `(stage, done, total)`.

The examples use `triangles`, the edges above; `bow_tie`, two triangles that share node 2; and
`cliques`, two cliques of five that share node 4.
"""

import typing as _typing

from . import _core, generators, metrics, tracking
from . import scanpy as scanpy
from ._detectors.disjoint import (
    connected_components,
    consensus,
    core_numbers,
    kernighan_lin,
    label_propagation,
    leading_eigenvector,
    spectral_bisection,
)
from ._detectors.hierarchical import (
    girvan_newman,
    greedy_modularity,
    radicchi,
    stable_hierarchy,
    walktrap,
)
from ._detectors.multilevel import infomap, leiden, levels, louvain, nested, scales
from ._detectors.overlapping import (
    AffiliationFit,
    affiliation_fit,
    agm,
    assign_orphans,
    bigclam,
    clique_percolation,
    copra,
    copra_factors,
    lfk,
    merge_duplicates,
    nibble,
    oca,
)
from ._detectors.seeded import seeded, seeded_overlapping, seeded_walk, suggest_seeds
from ._graph import Graph
from ._notes import SodalityWarning
from ._picture import Picture
from ._plot import plot
from ._read import read_graph
from ._results import (
    Affinities,
    Cover,
    Diagnostics,
    Hierarchy,
    NestedCommunities,
    Partition,
    RatedPartition,
    Scale,
    Sweep,
)

__version__ = _core.VERSION

# Without `SeededClassifier`, which would import scikit-learn, and `scanpy`, which would hide scanpy.
__all__ = [
    "AffiliationFit",
    "Affinities",
    "Cover",
    "Diagnostics",
    "Graph",
    "Hierarchy",
    "NestedCommunities",
    "Partition",
    "Picture",
    "RatedPartition",
    "Scale",
    "SodalityWarning",
    "Sweep",
    "affiliation_fit",
    "agm",
    "assign_orphans",
    "bigclam",
    "clique_percolation",
    "connected_components",
    "consensus",
    "copra",
    "copra_factors",
    "core_numbers",
    "generators",
    "girvan_newman",
    "greedy_modularity",
    "infomap",
    "kernighan_lin",
    "label_propagation",
    "leading_eigenvector",
    "leiden",
    "levels",
    "lfk",
    "louvain",
    "merge_duplicates",
    "metrics",
    "nested",
    "nibble",
    "oca",
    "plot",
    "radicchi",
    "read_graph",
    "scales",
    "seeded",
    "seeded_overlapping",
    "seeded_walk",
    "set_threads",
    "spectral_bisection",
    "stable_hierarchy",
    "suggest_seeds",
    "tracking",
    "walktrap",
]


def set_threads(threads: int | None) -> None:
    """Sets the threads of each later call. `None` is `RAYON_NUM_THREADS`, or one for each core.

    >>> sodality.set_threads(None)
    """
    _core.set_threads(0 if threads is None else threads)


if _typing.TYPE_CHECKING:
    from ._classifier import SeededClassifier as SeededClassifier
else:

    def __getattr__(name: str) -> type:
        if name != "SeededClassifier":
            raise AttributeError(f"module 'sodality' has no attribute {name!r}")
        try:
            from ._classifier import SeededClassifier
        except ImportError as error:
            raise ImportError("SeededClassifier needs scikit-learn 1.6 or later") from error
        return SeededClassifier
