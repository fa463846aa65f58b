"""Results out, and communities in."""

import pickle
from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import sklearn.metrics
from scipy.cluster import hierarchy

import sodality
from sodality import SodalityWarning, generators, metrics, tracking

SEEDS = {"member 0": "Mr. Hi", "member 33": "Officer"}
PATH = [("a", "b"), ("b", "c"), ("c", "d")]


@pytest.mark.parametrize(
    "detect",
    [
        sodality.leiden,
        sodality.oca,
        sodality.walktrap,
        sodality.levels,
        sodality.copra_factors,
        lambda graph: sodality.seeded(graph, SEEDS),
        lambda graph: sodality.seeded_walk(graph, SEEDS),
        lambda graph: sodality.nested(graph, max_size=8),
        lambda graph: sodality.scales(graph, runs=2).scales[0],
    ],
)
def test_every_result(detect, karate):
    found = detect(karate)
    assert found.nodes == tuple(karate)
    members = dict(zip(found.names, found.communities, strict=True))
    assert all(node in members[label] for node, label in zip(karate, found.labels, strict=True))
    assert set(found.to_frame()["node"]) == set(karate)
    assert len(repr(found)) < 100
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found != sodality.spectral_bisection(karate)
    assert copy.to_frame().equals(found.to_frame())
    assert (copy.communities, copy.diagnostics) == (found.communities, found.diagnostics)
    assert "member 33" in sodality.plot(karate, copy, seeds=SEEDS)._repr_svg_()


@pytest.mark.parametrize(
    "seeds",
    [
        {"a": 7, "d": 3},
        {"a": [7], "d": {3: 1.0}, "b": None},
        [("a", 7), ("d", 3)],
        [7, -1, None, 3],
        np.array([7, -1, -1, 3], dtype=np.int8),
        np.array([7, np.nan, np.nan, 3]),
        np.ma.masked_equal([7, 0, 0, 3], 0),
        pd.Series({"d": 3, "a": 7}),
        pd.Series([7, None, None, 3], dtype="Int64"),
        pd.Series([7, None, None, 3], dtype="category"),
        pd.Categorical([7, None, None, 3]),
        pd.DataFrame({"community": [7, 3], "node": ["a", "d"]}),
        pd.DataFrame({"Community": [7, 3], "id": ["a", "d"]}),
    ],
)
def test_forms_of_seeds(seeds):
    labels = sodality.seeded(PATH, seeds).labels
    assert (labels.tolist(), labels.dtype) == ([7, 7, 3, 3], np.int64)


@pytest.mark.parametrize("unknown", [-1, -1.0, np.nan, ""])
def test_unknown_labels_that_numpy_made_text(unknown):
    assert list(sodality.seeded(PATH, np.array(["x", unknown, unknown, "y"])).labels) == [*"xxyy"]


@pytest.mark.parametrize("seeds", [{"a": -1, "d": 1}, np.array([-2, -1, -1, 3])])
def test_a_minus_one_that_looks_like_a_class(seeds):
    with pytest.warns(SodalityWarning, match="-1 means no community"):
        sodality.seeded(PATH, seeds)


def test_previous_takes_pairs_as_fixed_does():
    assert sodality.leiden(PATH, previous=[("a", "x"), ("d", "y"), ("z", "y")]).names == [*"xy"]


def test_a_picture_marks_seeds_in_any_form():
    found = sodality.leiden(PATH)
    forms = [[*"ad"], {"a": 7, "b": None, "d": 3}, [7, -1, -1, 3], pd.Series({"a": 7, "d": 3})]
    forms += [{*"ad"}, [("a", 7), ("d", 3)]]
    pictures = {sodality.plot(PATH, found, seeds=seeds).svg for seeds in forms}
    assert len(pictures) == 1 and sodality.plot(PATH, found).svg not in pictures


def test_probabilities_go_by_that_name():
    with pytest.warns(SodalityWarning, match=r"rough guide.*given: 2"):
        found = sodality.seeded(PATH, {"a": 0, "d": 1}, probabilities=True)
    assert list(found.to_frame()["probability"]) == list(found.probabilities)
    with pytest.raises(AttributeError, match="probabilities=True"):
        _ = sodality.seeded(PATH, {"a": 0, "d": 1}).probabilities


def test_a_series_follows_its_index_if_that_is_of_nodes():
    path = np.array([[0, 1], [1, 2], [2, 3], [3, 4]])
    backwards = pd.Series(["x", "x", "y", "y", "y"], index=[4, 3, 2, 1, 0])
    assert sodality.seeded(path, backwards).labels.tolist() == [*"yyyxx"]
    assert sodality.seeded(path, backwards.set_axis([*"abcde"])).labels.tolist() == [*"xxyyy"]
    assert sodality.seeded(path, backwards.set_axis([0, 2, 4, 6, 8])).labels.tolist() == [*"xxyyy"]
    with pytest.raises(ValueError, match="no node 'z'"):
        sodality.seeded(PATH, pd.Series([0, 0, 1, 1], index=[*"abcz"]))
    assert metrics.ari(backwards, [0, 0, 1, 1, 1]) == 1


def test_unreached_nodes():
    with pytest.warns(SodalityWarning, match=r"2 \('x', 'y'\)"):
        found = sodality.seeded([*PATH, ("x", "y")], {"a": "one"})
    assert found.labels.tolist() == ["one"] * 4 + [None] * 2
    assert found.communities == [set("abcd")]
    assert repr(found) == "<RatedPartition: 6 nodes, 1 community (of 4), 2 unassigned>"


def test_affinities_solve_the_laplacian(karate):
    laplacian = nx.laplacian_matrix(karate).toarray()
    expected = np.linalg.solve(laplacian[1:33, 1:33], -laplacian[1:33, [0, 33]])
    found = sodality.seeded_walk(karate, SEEDS)
    assert found.to_array()[1:33] == pytest.approx(expected, abs=1e-6)
    assert [len(members) for members in found.to_cover(0.4).communities] == list(
        1 + (expected >= 0.4).sum(axis=0)
    )


def test_community_sizes_go_by_name(karate):
    sizes = {"Officer": 30, "Mr. Hi": 4}
    by_name = sodality.seeded(karate, SEEDS, community_sizes=sizes)
    assert by_name == sodality.seeded(karate, SEEDS, community_sizes=[4, 30])
    assert by_name != sodality.seeded(karate, SEEDS, community_sizes=[30, 4])


def test_previous_keeps_names_as_nodes_come_and_go():
    graph = nx.ring_of_cliques(4, 5)
    before = {node: "wxyz"[node // 5] for node in graph}
    graph.remove_nodes_from(range(5))
    graph.update(nx.complete_graph("abcde"))
    after = sodality.leiden(graph, previous=before)
    assert after.labels.tolist() == [*"xxxxxyyyyyzzzzz00000"]
    changes = tracking.changes_between(before, after)
    assert (changes.born, changes.ended) == (["0"], ["w"])


def test_nested_keeps_the_names_of_every_level(karate):
    found = sodality.nested(karate, max_size=6)
    assert len(found.levels) > 1
    assert max(map(len, found.communities)) <= 6
    assert sodality.nested(karate, max_size=6, previous=found) == found
    renamed = found.to_frame().assign(community=lambda frame: frame["community"] + 100)
    assert list(sodality.nested(karate, max_size=6, previous=renamed).labels) == list(
        found.labels + 100
    )


def test_scipy_takes_the_linkage(karate):
    karate.add_edge("far", "away")
    tree = sodality.walktrap(karate)
    linkage = tree.to_linkage()
    assert hierarchy.is_valid_linkage(linkage) and hierarchy.is_monotonic(linkage)
    for count in (2, 3, 6):
        assert metrics.ari(hierarchy.fcluster(linkage, count, "maxclust"), tree.cut(count)) == 1
    assert "'member 3'" in tree.to_newick()


def test_pictures(karate, tmp_path):
    odd = sodality.plot([(1, "1"), ("1", "<&>")], {1: "<a>"}, title="a & b")
    for picture in (odd, sodality.walktrap(karate).plot(), sodality.scales(karate, runs=2).plot()):
        picture.save(tmp_path / "picture.svg")
        assert ElementTree.parse(tmp_path / "picture.svg").getroot().tag.endswith("svg")
    with pytest.raises(ValueError, match="must end in .svg"):
        odd.save(tmp_path / "picture.png")


def test_metrics_agree_with_the_libraries(karate):
    found, clubs = sodality.leiden(karate), nx.get_node_attributes(karate, "club")
    truth = list(clubs.values())
    for ours, theirs in (
        (metrics.nmi, sklearn.metrics.normalized_mutual_info_score),
        (metrics.ami, sklearn.metrics.adjusted_mutual_info_score),
        (metrics.ari, sklearn.metrics.adjusted_rand_score),
    ):
        expected = pytest.approx(theirs(truth, found.labels))
        assert ours(truth, found) == expected
        assert ours(found.communities, dict(reversed(clubs.items()))) == expected
    held = igraph.Graph.from_networkx(karate)
    clustering = held.community_fastgreedy("weight").as_clustering()
    assert metrics.modularity(held, clustering) == pytest.approx(clustering.modularity)
    stats = metrics.community_stats(karate, found)
    expected = [nx.conductance(karate, nodes, weight="weight") for nodes in found.communities]
    assert [row["conductance"] for row in stats] == pytest.approx(expected)
    assert sodality.core_numbers(karate).tolist() == [*map(nx.core_number(karate).get, karate)]


def test_generators_keep_the_users_nodes(karate):
    planted = generators.affiliation_graph(communities=[{*"abc"}, {*"cd"}], edge_probability=[1, 0])
    assert nx.utils.edges_equal(planted.graph.to_networkx().edges, ["ab", "ac", "bc"])
    assert planted.truth.communities == [{*"abc"}, {*"cd"}]
    assert generators.draw_seeds(planted.truth, share=1)["c"] == [0, 1]
    rewired = generators.rewire(karate).to_networkx()
    assert dict(rewired.degree) == dict(karate.degree)
    assert set(rewired.edges) != set(karate.edges)


def test_notes_are_warnings():
    with pytest.warns(SodalityWarning, match="stay whole") as caught:
        found = sodality.leiden([*PATH, ("x", "y")], min_size=3)
    assert found.diagnostics.notes == [str(caught[0].message)]
    with pytest.warns(SodalityWarning, match="limit on its work"):
        sodality.label_propagation(nx.cycle_graph(200), max_iterations=1)


def test_a_whole_level_of_a_previous_table_may_have_gone():
    earlier = {"node": [*"abcdzz"], "level": [0] * 5 + [1], "community": [*"xxyyuv"]}
    assert sodality.nested(PATH, max_size=2, previous=pd.DataFrame(earlier)).names == [*"xy"]
