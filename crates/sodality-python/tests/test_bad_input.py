"""Bad input is an ordinary exception that names the cause; a panic would be a RuntimeError."""

import inspect
from types import MappingProxyType

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import sodality
from sodality import Graph, generators, metrics

EDGES = [("a", "b"), ("b", "c"), ("c", "d")]


def corrupt(part, values):
    matrix = sp.csr_array(np.ones((2, 2)))
    setattr(matrix, part, np.array(values, dtype=np.int32))
    return matrix


@pytest.mark.parametrize(
    ("data", "options", "error", "message"),
    [
        (None, {}, TypeError, "not NoneType"),
        ({0: [1]}, {}, TypeError, "not dict"),
        (MappingProxyType({(0, 1): 5.0}), {}, TypeError, "not mappingproxy"),
        (EDGES, {"weight": np.ma.masked_equal([1, 2, 3], 2)}, ValueError, "masked"),
        (sp.csr_array(np.full((2, 2), np.nan)), {"weight": None}, ValueError, "NaN"),
        (sp.csr_array((2, 2)), {"nodes": {"a", "b"}}, TypeError, "a set is not"),
        (sp.csr_array((2, 2)), {"merge_rule": "first"}, ValueError, "must be one of"),
        (pd.DataFrame(EDGES), {"weight": pd.Series([1, 2, 3], [2, 1, 0])}, ValueError, "index"),
        ([1, 2], {}, TypeError, "each edge"),
        (["ab"], {}, TypeError, "each edge"),
        ([(1, 2), (1,)], {}, ValueError, "each edge"),
        ([([1], 2)], {}, TypeError, "unhashable"),
        ([(1, None)], {}, ValueError, "missing end"),
        ([("a", "b", "heavy")], {}, ValueError, "real numbers"),
        ([("a", "b", float("nan"))], {}, ValueError, "edge 'a'-'b' has weight NaN"),
        ([("a", "b", -1)], {}, ValueError, "signed=True"),
        ([("a", "b", 1e308), ("b", "c", 1e308)], {}, ValueError, "scale them down"),
        (np.arange(4), {}, ValueError, r"shape \(4,\)"),
        (np.zeros((2, 2, 2)), {}, ValueError, "shape"),
        (np.zeros((2, 9), int), {}, ValueError, "transpose"),
        (np.zeros((9, 4)), {}, ValueError, "shape"),
        (np.array([[0, -1]]), {}, ValueError, "-1"),
        (np.array([[0, 0.5]]), {}, ValueError, "integers or names"),
        (np.array([[0, np.inf]]), {}, ValueError, "integers or names"),
        (np.array([[0, np.nan]]), {}, ValueError, "missing end"),
        (np.array([[0, 1j]]), {}, TypeError, "complex"),
        (np.ma.masked_equal([[0, 1]], 1), {}, ValueError, "masked"),
        (np.array([[0, 1]]), {"weight": [1, 2]}, ValueError, "1 edges"),
        (np.array([[0, 1]]), {"nodes": [0]}, ValueError, "no node 1"),
        (np.array([[0, 1]]), {"nodes": [0, 1, 1]}, ValueError, "more than once"),
        (np.array([[0, 1]]), {"nodes": range(10**12)}, ValueError, "more than can be held"),
        (sp.csr_array((2, 3)), {}, ValueError, "square"),
        (sp.coo_array((10**10, 10**10)), {}, ValueError, "cannot be held"),
        (sp.coo_array(np.ones(3)), {}, ValueError, "shape"),
        (sp.csr_array(np.eye(2) * 1j), {}, TypeError, "complex"),
        (sp.csr_array(np.full((2, 2), np.nan)), {}, ValueError, "NaN"),
        (sp.csr_array(np.full((2, 2), np.inf)), {"signed": True}, ValueError, "finite"),
        (sp.csr_array(-np.ones((2, 2))), {}, ValueError, "signed=True"),
        (sp.csr_array((2, 2)), {"nodes": "abc"}, ValueError, "2 nodes"),
        (corrupt("indices", [0, 1, 0, 7]), {}, ValueError, "ind"),
        (corrupt("indices", [0, 1, 0, -1]), {}, ValueError, "ind"),
        (corrupt("indptr", [0, 9, 4]), {}, ValueError, "ind"),
        (pd.DataFrame({"a": [1]}), {}, ValueError, "two columns"),
        (pd.DataFrame({"a": ["x"], "b": [pd.NA]}), {}, ValueError, "missing end"),
        (pd.DataFrame({"a": [1], "b": [2]}), {"weight": "w"}, ValueError, "no column 'w'"),
        (nx.path_graph(3), {"weight": "w"}, ValueError, "attribute 'w'"),
        (nx.path_graph(3), {"bipartite": True}, ValueError, "attribute 'bipartite'"),
        (nx.path_graph(3), {"layer": "kind"}, ValueError, "no layer"),
        (nx.path_graph(3), {"source": "a"}, TypeError, "does not apply"),
        (igraph.Graph.Ring(3), {"weight": "w"}, ValueError, "attribute 'w'"),
        (EDGES * 2, {"merge_rule": "reject"}, ValueError, "edge 'a'-'b' is given more than once"),
        (EDGES, {"merge_rule": "first"}, ValueError, "must be one of"),
        (EDGES, {"directed": "no"}, TypeError, "True or False"),
        (EDGES, {"seed": 1}, TypeError, "did you mean 'rng_seed'"),
        (Graph(EDGES), {"weight": None}, TypeError, "already converted"),
    ],
)
def test_graphs(data, options, error, message):
    with pytest.raises(error, match=message):
        sodality.leiden(data, **options)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sodality.leiden(EDGES, resolution=-1), ValueError, "resolution is -1"),
        (lambda: sodality.leiden(EDGES, resolution="best"), TypeError, "resolution"),
        (lambda: sodality.leiden(EDGES, rng_seed=-1), ValueError, "rng_seed is -1"),
        (lambda: sodality.leiden(EDGES, max_size=1.5), TypeError, "max_size"),
        (lambda: sodality.leiden(EDGES, community_count=9), ValueError, "community_count"),
        (lambda: sodality.leiden(EDGES, node_sizes=[1], max_size=2), ValueError, "4 nodes"),
        (lambda: sodality.leiden(EDGES, fixed={"a": [0, 1]}), ValueError, "'a' is in more than"),
        (lambda: sodality.leiden(EDGES, progress="yes"), TypeError, "progress"),
        (lambda: sodality.levels(EDGES, "oca"), ValueError, "must be one of"),
        (lambda: sodality.levels(EDGES, colour=1), TypeError, "colour"),
        (lambda: sodality.consensus(EDGES, max_size=2), TypeError, "max_size"),
        (lambda: sodality.seeded(EDGES, {}), ValueError, "no seeds"),
        (lambda: sodality.seeded(EDGES, None), TypeError, "seeds"),
        (lambda: sodality.seeded(EDGES, {"z": 0}), ValueError, "no node 'z'"),
        (lambda: sodality.seeded(EDGES, [0, 1]), ValueError, "2 labels, but there are 4"),
        (lambda: sodality.seeded(EDGES, {"a", "d"}), TypeError, "set of nodes"),
        (lambda: sodality.seeded(EDGES, {"b": {0: 2.0}}), ValueError, "node 'b' has affinity 2"),
        (lambda: sodality.seeded(EDGES, "seeds.csv"), FileNotFoundError, "seeds.csv"),
        (lambda: metrics.nmi("truth.csv", [0, 1]), TypeError, "file only beside"),
        (lambda: sodality.seeded(EDGES, {"b": {"x": 2.0}}), ValueError, "to community 'x'"),
        (lambda: sodality.seeded([(0, 1), (1, 2)], [[0, 0], [2, 1]]), TypeError, "could be rows"),
        (lambda: sodality.seeded([(0, 1), (1, 2)], [(0, 0, 1), (2, 1, 1)]), TypeError, "could be"),
        (lambda: sodality.seeded(EDGES, pd.Series([*"xxyy"], [*"pqrs"])), ValueError, "node 'p'"),
        (lambda: sodality.leiden([(0, 1)], previous={"0": 5, "1": 5}), ValueError, "no node '0'"),
        (lambda: metrics.nmi({"a": 0, "b": 1}, {"x": 0, "y": 1}), ValueError, "no node in common"),
        (lambda: sodality.leiden(EDGES, node_sizes={"a": 2}), TypeError, "needs min_size"),
        (lambda: sodality.leiden(EDGES, iterations=3, until_stable=True), TypeError, "either"),
        (lambda: sodality.infomap(EDGES, teleportation=0.5), ValueError, "directed"),
        (
            lambda: sodality.leiden(EDGES, max_size=9, node_sizes=pd.Series([1, 9], [*"aa"])),
            ValueError,
            "more than once",
        ),
        (
            lambda: Graph.from_neighbors([[0]], [[1.0]], weighting="fuzzy", bandwidth=1),
            TypeError,
            "bandwidth",
        ),
        (lambda: Graph.from_layers([EDGES], layer_weight=[2]), TypeError, "dictionary"),
        (lambda: sodality.seeded(EDGES, {"a": 0}, signed=True), ValueError, "signed graph"),
        (lambda: sodality.lfk(EDGES, around="z"), ValueError, "no node 'z'"),
        (lambda: sodality.walktrap(EDGES).cut(9), ValueError, "cannot cut"),
        (lambda: sodality.set_threads(-1), ValueError, "threads"),
        (lambda: metrics.nmi([0, 1], [0, 1, 1]), ValueError, "3 labels"),
        (lambda: metrics.modularity(nx.empty_graph(2), [0, 1]), ValueError, "edge"),
        (lambda: generators.lfr(100, mixing=2), ValueError, "mixing"),
        (lambda: generators.erdos_renyi(10**15, 0.5), ValueError, "1000000000000000"),
        (lambda: Graph.from_neighbors([[5]], [[1.0]]), ValueError, "neighbour lists"),
        (lambda: Graph.from_neighbors([[0.5]], [[1]]), TypeError, "indices come first"),
        (lambda: Graph.from_layers([EDGES, EDGES[:1]]), ValueError, "one kind and size"),
    ],
)
def test_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()


def takes_a_graph(function):
    return inspect.isfunction(function) and "graph" in inspect.signature(function).parameters


FUNCTIONS = [
    function
    for module in (sodality, metrics, generators)
    for function in map(vars(module).get, module.__all__)
    if takes_a_graph(function)
]
EMPTY = [[], np.empty((0, 2)), sp.csr_array((0, 0)), nx.Graph(), igraph.Graph()]
EMPTY += [pd.DataFrame(columns=["source", "target"]), np.empty((0, 0))]


@pytest.mark.parametrize("data", EMPTY, ids=lambda data: type(data).__name__)
def test_an_empty_graph_has_no_communities(data):
    found = sodality.leiden(data)
    assert (found.labels.shape, found.communities, len(found.to_frame())) == ((0,), [], 0)


@pytest.mark.filterwarnings("ignore::sodality.SodalityWarning")
@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_degenerate_graphs_and_extreme_options(function):
    parameters = inspect.signature(function).parameters
    numeric = [
        name
        for name, parameter in parameters.items()
        if {"int", "float"} & set(str(parameter.annotation).replace("'", " ").split())
    ]
    cases = [(data, {}) for data in ([], sp.csr_array((1, 1)), sp.csr_array((3, 3)), [(0, 0)])]
    extremes = (0, -1, float("nan"), float("inf"), 2**70)
    cases += [(EDGES, {name: value}) for name in numeric for value in extremes]
    for data, options in cases:
        graph = Graph(data)
        needed = {
            "seeds": dict.fromkeys(graph.nodes[:1], 0),
            "communities": [set(graph.nodes)],
            "hierarchy": sodality.walktrap(graph),
            "count": 1,
            "max_size": 2,
            "edge_probabilities": [0.5],
            "background_probability": 0.1,
        }
        required = (name for name, one in parameters.items() if one.default is one.empty)
        arguments = {name: needed[name] for name in required if name in needed} | options
        try:
            found = function(graph, **arguments)
        except (ValueError, TypeError) as error:
            assert options or isinstance(error, ValueError)
            continue
        assert repr(found)
        if hasattr(found, "labels"):
            assert len(found.labels) == graph.node_count
            assert set().union(*found.communities) == set(found.to_frame()["node"]) or -1 in list(
                found.labels
            )
