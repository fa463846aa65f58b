"""Beside a real scanpy, which must take what we write."""

import anndata
import matplotlib
import numpy as np
import pandas as pd
import pytest
import scanpy as sc
from sklearn.neighbors import kneighbors_graph

import sodality

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
SIZES = [12 + 2 * kind for kind in range(12)]


@pytest.fixture(scope="module")
def cells():
    """Twelve kinds of cell, each with a gene of its own."""
    kinds = np.repeat(np.arange(len(SIZES)), SIZES)
    levels = np.random.default_rng(0).random((len(kinds), len(SIZES)), dtype=np.float32)
    levels[np.arange(len(kinds)), kinds] += 4
    adata = anndata.AnnData(levels, obsm={"X_pca": levels[:, :2]})
    sc.pp.neighbors(adata, n_neighbors=12, use_rep="X", method="gauss")
    return adata


@pytest.fixture
def adata(cells):
    return cells.copy()


def assert_same_record(ours, theirs):
    assert ours.keys() == theirs.keys()
    assert ours["params"] == theirs["params"]
    # Its default flavour leaves the weights out of this figure.
    assert ours.get("modularity") == pytest.approx(theirs.get("modularity"), abs=0.005)


def both(adata, **options):
    ours = sodality.scanpy.leiden(adata, copy=True, **options)
    return ours, sc.tl.leiden(adata, copy=True, **options)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"resolution": 0.5, "key_added": "coarse", "random_state": 3, "n_iterations": 2},
        {"use_weights": False, "directed": False, "obsp": "connectivities"},
        {"neighbors_key": "neighbors", "directed": True},
    ],
)
def test_it_writes_what_scanpy_writes(adata, options):
    ours, theirs = both(adata, **options)
    key = options.get("key_added", "leiden")
    pd.testing.assert_frame_equal(ours.obs, theirs.obs)
    assert_same_record(ours.uns[key], theirs.uns[key])
    assert key not in adata.obs and key not in adata.uns


def test_restrict_to(adata):
    sc.tl.leiden(adata)
    ours, theirs = both(adata, restrict_to=("leiden", ["10", "2"]), resolution=0.2)
    pd.testing.assert_frame_equal(ours.obs, theirs.obs)
    assert_same_record(ours.uns["leiden_R"], theirs.uns["leiden_R"])
    with pytest.raises(ValueError, match="category '99'"):
        sodality.scanpy.leiden(adata, restrict_to=("leiden", ["99"]))


def test_scanpy_goes_on_from_it(adata, tmp_path):
    state = np.random.RandomState(0)
    assert sodality.scanpy.leiden(adata, flavor="igraph", random_state=state) is None
    sc.tl.rank_genes_groups(adata, "leiden", method="t-test")
    assert list(adata.uns["rank_genes_groups"]["names"][0]) == list(adata.var_names[::-1])
    sc.pl.pca(adata, color="leiden", show=False)
    assert len(adata.uns["leiden_colors"]) == len(SIZES)
    adata.write_h5ad(tmp_path / "cells.h5ad")
    assert anndata.read_h5ad(tmp_path / "cells.h5ad").obs.equals(adata.obs)


def test_another_graph_and_our_own_options(adata):
    graph = kneighbors_graph(adata.X, 8)
    sodality.scanpy.leiden(adata, adjacency=graph, community_count=12, max_size=40)
    assert list(adata.obs["leiden"].value_counts(sort=False)) == SIZES[::-1]


def test_it_asks_for_the_neighbours():
    with pytest.raises(KeyError, match="scanpy.pp.neighbors"):
        sodality.scanpy.leiden(anndata.AnnData(np.zeros((3, 2))))


def test_previous_goes_by_the_cells_names():
    adata = anndata.AnnData(obs=pd.DataFrame(index=[*"abcd"]))
    adata.obsp["connectivities"] = sodality.Graph([(0, 1), (2, 3)]).to_scipy()
    sodality.scanpy.leiden(adata, previous=pd.Series([*"yyxx"], index=[*"dcba"]))
    assert list(adata.obs["leiden"]) == [*"xxyy"]
