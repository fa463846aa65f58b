"""Graphs in, checked against the libraries that they come from."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import sodality
from sodality import Graph, SodalityWarning, metrics

PATH = np.array([[0, 2.0, 0, 0], [2, 0, 1, 0], [0, 1, 0, 3], [0, 0, 3, 0]])


def dense(data, **options):
    return Graph(data, **options).to_scipy().toarray()


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("flavour", [sp.csr_array, sp.csr_matrix])
@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.int8, np.uint64, np.longdouble])
def test_sparse_layouts(layout, flavour, dtype):
    graph = Graph(flavour(PATH.astype(dtype)).asformat(layout))
    assert not graph.directed
    assert np.array_equal(graph.to_scipy().toarray(), PATH)


@pytest.mark.parametrize("index", [np.int32, np.int64])
def test_unsorted_repeated_and_zero_entries_mean_what_they_do_in_scipy(index):
    values, columns = np.array([0.5, 0, 1, 1.5, 4, 1.5, 4]), np.array([1, 2, 1, 0, 2, 0, 1])
    values[[0, 2]] = 1.5
    matrix = sp.csr_array((values, columns, [0, 3, 6, 7]))
    matrix.indices, matrix.indptr = matrix.indices.astype(index), matrix.indptr.astype(index)
    before = pickle.dumps(matrix)
    graph = Graph(matrix)
    assert pickle.dumps(matrix) == before
    assert (graph.directed, graph.edge_count) == (False, 2)
    assert np.array_equal(graph.to_scipy().toarray(), matrix.toarray())
    assert np.array_equal(dense(matrix, weight=None), matrix.toarray() > 0)


def test_symmetry_decides_whether_a_matrix_is_directed():
    rounded, skewed = PATH.copy(), PATH.copy()
    rounded[0, 1] *= 1 + 1e-7
    skewed[0, 1] = 5
    assert not Graph(sp.csr_array(rounded)).directed
    assert np.array_equal(dense(sp.csc_array(skewed)), skewed)
    assert np.array_equal(dense(skewed, directed=False), skewed + skewed.T)
    assert np.array_equal(
        dense(skewed, directed=False, merge_rule="max"), np.fmax(skewed, skewed.T)
    )
    assert np.array_equal(dense(PATH, directed=True), PATH)
    assert np.array_equal(dense(PATH, directed=False), PATH)
    with pytest.warns(SodalityWarning, match="triangular"):
        assert Graph(np.triu(PATH)).directed
    assert np.array_equal(dense(np.triu(PATH), directed=False), PATH)


def test_dense_matrices():
    for form in (PATH, PATH.tolist(), np.asfortranarray(PATH), sp.csr_matrix(PATH).todense()):
        assert np.array_equal(dense(form), PATH)
    assert np.array_equal(dense(PATH > 0), PATH > 0)
    assert np.array_equal(dense(PATH[:3, :3]), PATH[:3, :3])
    named = pd.DataFrame(PATH, index=[*"wxyz"], columns=[*"wxyz"])[[*"zxwy"]]
    assert Graph(named).nodes == tuple("wxyz")
    assert np.array_equal(dense(named), PATH)
    assert np.array_equal(dense(pd.DataFrame(PATH).rename(columns=str)), PATH)
    assert Graph(PATH, nodes="abcd").nodes == tuple("abcd")


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "i8", "u8", "f2", "f4", "f8", object])
def test_edge_arrays(dtype):
    rows = np.array([[0, 1, 2], [2, 1, 1], [2, 3, 3], [3, 0, 0]], dtype=dtype)
    assert np.array_equal(dense(rows), PATH)
    assert np.array_equal(dense(rows[::-1, :2], weight=rows[::-1, 2]), PATH)
    assert np.array_equal(dense(rows[:3, :2]), PATH > 0)


def test_the_integers_of_an_array_are_positions_and_those_of_a_list_are_names():
    edges = [(1, 2), (2, 5)]
    assert Graph(edges).nodes == (1, 2, 5)
    with pytest.warns(SodalityWarning, match="isolated nodes: 0, 3, 4"):
        assert Graph(np.array(edges)).nodes == range(6)
    assert Graph(np.array(edges), nodes=range(8)).node_count == 8
    assert Graph(np.array(edges), nodes=[5, 2, 1]).to_arrays()[0].tolist() == [[0, 1], [1, 2]]
    with pytest.warns(SodalityWarning, match="too far apart"):
        assert Graph(np.array([[7, 2**64 - 1]], dtype=np.uint64)).nodes == (7, 2**64 - 1)


def test_lists_take_any_nodes(karate):
    odd = [((0, 1), frozenset("a")), (frozenset("a"), 2.5), (2.5, "b")]
    assert set(Graph(iter(odd)).nodes) == {(0, 1), frozenset("a"), 2.5, "b"}
    assert Graph(np.array([["b", "a"]])).nodes == ("a", "b")
    expected = nx.to_numpy_array(karate, sorted(karate))
    assert np.array_equal(dense(karate.edges(data=True)), expected)
    assert np.array_equal(dense(karate.edges(data="weight")), expected)
    assert np.array_equal(dense(karate.edges), expected > 0)
    assert np.array_equal(dense(nx.MultiGraph(karate).edges), expected > 0)


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_frames(karate, dtype):
    frame = nx.to_pandas_edgelist(karate).astype({"source": dtype, "target": dtype})
    frame.index = frame.index[::-1] * 2
    expected = nx.to_numpy_array(karate, sorted(karate))
    assert np.array_equal(dense(frame[["weight", "target", "source"]].reset_index()), expected)
    assert np.array_equal(dense(frame.set_axis(range(3), axis=1)), expected)
    assert np.array_equal(dense(frame, weight=frame["weight"] * 2), expected * 2)
    renamed = frame.set_axis(["a", "b", "meetings"], axis=1)
    assert np.array_equal(dense(renamed, weight="meetings"), expected)
    assert np.array_equal(dense(renamed, weight=None), expected > 0)
    with pytest.warns(SodalityWarning, match="'meetings'"):
        assert np.array_equal(dense(renamed), expected > 0)
    forward = dense(renamed, weight="meetings", directed=True)
    assert np.array_equal(dense(renamed, source="b", weight="meetings", directed=True), forward.T)


def test_columns_of_different_types_share_their_nodes():
    frame = pd.DataFrame({"from": pd.array([1, 2], "Int64"), "to": [2.0, 2**40]})
    assert Graph(frame).nodes == (1, 2, 2**40)
    days = pd.to_datetime(["2020-01-01", "2020-01-02"])
    assert Graph(pd.DataFrame({"a": days, "b": days[::-1]})).nodes == tuple(days)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("weight", ["weight", "other", None])
@pytest.mark.parametrize("name", [int, lambda node: (node, "x")])
def test_networkx_and_igraph(kind, weight, name):
    rng, graph = np.random.default_rng(0), kind()
    nodes = [name(2 * node) for node in rng.permutation(30).tolist()]
    graph.add_nodes_from([*nodes, name(7)])
    for first, second in rng.integers(30, size=(150, 2)):
        attributes = {"weight": rng.random(), "other": np.int32(2)} if first % 3 else {}
        graph.add_edge(nodes[first], nodes[second], **attributes)
    for form in (graph, graph.subgraph(nodes[5:]), igraph.Graph.from_networkx(graph)):
        same = form if isinstance(form, nx.Graph) else graph
        assert dense(form, weight=weight) == pytest.approx(nx.to_numpy_array(same, weight=weight))
    found = sodality.leiden(graph, weight=weight)
    assert found.nodes == tuple(graph)
    expected = nx.community.modularity(graph, found.communities, weight=weight)
    assert found.diagnostics.objective == pytest.approx(expected)
    assert metrics.modularity(graph, found, weight=weight) == pytest.approx(expected)


def test_weights_in_the_order_of_the_edges(karate):
    weights = [weight for *_, weight in karate.edges(data="weight")]
    assert np.array_equal(dense(karate, weight=weights), nx.to_numpy_array(karate))
    assert np.array_equal(dense(karate, directed=True), nx.to_numpy_array(karate))


def test_igraph_names():
    graph = igraph.Graph.TupleList([("z", "y"), ("y", "x")])
    assert Graph(graph).nodes == ("z", "y", "x")
    graph.vs["name"] = ["a", "a", "b"]
    with pytest.warns(SodalityWarning, match="repeated"):
        assert Graph(graph).nodes == range(3)


def test_a_method_that_ignores_direction_says_so():
    graph = nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 3)])
    with pytest.warns(SodalityWarning, match="walktrap reads this directed graph") as caught:
        found = sodality.walktrap(graph)
    assert caught[0].filename == __file__
    assert found == sodality.walktrap(graph.to_undirected())
    assert found == sodality.walktrap(Graph(graph), directed=False)


def test_a_bipartite_graph_keeps_its_order_of_nodes():
    ordered = nx.davis_southern_women_graph()
    women, events = ordered.graph["top"], ordered.graph["bottom"]
    mixed = nx.Graph()
    mixed.add_nodes_from(node for pair in zip(events, women, strict=False) for node in pair)
    mixed.update(ordered)
    options = {"bipartite": True, "fixed": {"E1": 7}, "node_sizes": {"E8": 9}, "max_size": 12}
    found = sodality.leiden(mixed, **options)
    assert found.nodes == tuple(mixed)
    assert found.to_dict() == sodality.leiden(ordered, **options).to_dict()

    matrix = nx.bipartite.biadjacency_matrix(ordered, women, events).toarray()
    labels = found.to_dict()
    together = np.equal.outer([labels[w] for w in women], [labels[e] for e in events])
    surplus = matrix - np.outer(matrix.sum(1), matrix.sum(0)) / matrix.sum()
    barber = (surplus * together).sum() / matrix.sum()
    for graph in (
        Graph(mixed, bipartite=True),
        Graph(matrix, bipartite=True, nodes=women + events),
        Graph(list(ordered.edges), bipartite=True),
        Graph(pd.DataFrame(matrix, index=women, columns=events), bipartite=True),
        pickle.loads(pickle.dumps(Graph(mixed, bipartite=True))),
    ):
        assert metrics.modularity(graph, found) == pytest.approx(barber)
        assert nx.utils.edges_equal(graph.to_networkx().edges, ordered.edges)

    trees = [sodality.levels(graph, "infomap", bipartite=True) for graph in (mixed, ordered)]
    assert metrics.ari(*trees) == 1
    length = metrics.hierarchy_codelength(mixed, trees[0], bipartite=True)
    assert length == pytest.approx(trees[1].diagnostics.objective)


def test_two_sides_may_share_names():
    with pytest.warns(SodalityWarning, match="share a name"):
        assert Graph(np.array([[0, 0], [1, 0]]), bipartite=True).nodes == (0, 1, "right:0")


def test_arrays_that_could_be_edges_or_a_matrix():
    with pytest.warns(SodalityWarning, match="read as a matrix"):
        assert Graph([[0, 1, 2], [1, 2, 3], [2, 3, 4]]).node_count == 3
    with pytest.warns(SodalityWarning) as notes:
        Graph(np.array([[1, 0], [0, 1], [1, 1], [0, 1], [1, 0]]), bipartite=True)
    assert "read as edges" in str(notes[0].message)


def test_a_doubtful_choice_of_ends_is_told():
    calls = pd.DataFrame({"time": [100, 200], "u": [*"ab"], "v": [*"bc"]})
    with pytest.warns(SodalityWarning, match="taken from 'time' and 'u'"):
        Graph(calls)
    assert Graph(calls[["u", "v", "time"]], weight=None).nodes == (*"abc",)


def test_a_converted_graph_takes_the_options_that_it_meets():
    assert Graph(Graph(PATH), signed=False, bipartite=False).edge_count == Graph(PATH).edge_count


def test_the_commands_words_for_a_files_options(tmp_path):
    (tmp_path / "links.txt").write_text("a b\tc\t1,500\n")
    words = {"format": "tsv", "delimiter": "tab", "decimal_mark": "comma"}
    assert sodality.read_graph(tmp_path / "links.txt", **words).to_arrays()[1] == [1.5]


def test_layers_are_matched_by_node():
    first, second = nx.path_graph("abc"), nx.path_graph("cab")
    layered = Graph.from_layers([first, second], layer_weight={1: 10})
    assert layered.to_scipy().toarray().tolist() == [[0, 11, 10], [11, 0, 1], [10, 1, 0]]
    tagged = nx.MultiGraph()
    tagged.add_edges_from(first.edges, kind="one")
    tagged.add_edges_from(second.edges, kind="two")
    assert np.array_equal(dense(tagged, layer="kind", layer_weight={"two": 10}), dense(layered))


@pytest.mark.parametrize(
    "kind",
    [
        {},
        {"forward_share": 1},
        {"right_size": 3},
        {"internal_negative_share": 0},
        {"layer_count": 2},
    ],
)
def test_a_graph_pickles(kind):
    graph = sodality.generators.planted_partition(3, 8, 0.6, 0.2, **kind).graph
    copy = pickle.loads(pickle.dumps(graph))
    assert repr(copy) == repr(graph)
    assert sodality.leiden(copy).diagnostics == sodality.leiden(graph).diagnostics


def test_a_converted_graph_does_not_follow_its_source():
    matrix = sp.csr_array(PATH)
    graph = Graph(matrix)
    matrix.data[:] = 9
    assert np.array_equal(dense(graph), PATH)


def test_files(tmp_path):
    path = tmp_path / "links.gml"
    nx.write_gml(nx.DiGraph([("b", "a", {"cost": 2}), ("a", "c", {"cost": 3})]), path)
    with pytest.warns(SodalityWarning, match="read as undirected"):
        assert Graph(path, weight="cost").nodes == ("b", "a", "c")
    assert dense(path, weight="cost", directed=True).tolist() == [[0, 2, 0], [0, 0, 3], [0, 0, 0]]
    with pytest.raises(FileNotFoundError, match="absent.csv"):
        Graph(tmp_path / "absent.csv")
    (tmp_path / "bad.csv").write_text("source,target,weight\na,b,1\nb,c,-1\n")
    with pytest.raises(ValueError, match="line 3"):
        Graph(tmp_path / "bad.csv")
