import networkx as nx
import numpy as np
import pandas as pd
import pytest

from sodality.tracking import Tracker, changes_between


def test_it_follows_a_networkx_graph(karate):
    tracker, rng = Tracker(karate, resolution=1.5), np.random.default_rng(0)
    gone = "newcomer"
    for _ in range(15):
        before = tracker.partition()
        leaver, first, second = map(str, rng.choice(list(karate), 3, replace=False))
        cut, changed = list(karate.edges)[:2]
        karate.remove_edge(*cut)
        karate.remove_node(leaver)
        added = [(gone, first, 2.0), (gone, second, 1.0)]
        karate.add_weighted_edges_from(added)
        weights = [(*changed, 9.0)] if leaver not in changed else []
        karate.add_weighted_edges_from(weights)
        update = tracker.update(
            remove_edges=[cut], remove_nodes=[leaver], add_edges=added, set_weights=weights
        )
        gone, after = leaver, tracker.partition()

        assert nx.utils.edges_equal(
            tracker.to_graph().to_networkx().edges(data=True), karate.edges(data=True)
        )
        quality = nx.community.modularity(karate, after.communities, resolution=1.5)
        assert tracker.objective() == pytest.approx(quality)
        labels = before.to_dict() | {move.node: move.after for move in update.moves}
        assert labels == after.to_dict() | {leaver: None}
        assert update.changes == changes_between(before, after)
        assert tracker.community_of(first) == labels[first]


def test_a_failed_update_changes_nothing():
    tracker = Tracker([("a", "b"), ("c", "d")], fixed={"a": "home"})
    before = tracker.partition()
    with pytest.raises(ValueError, match="edge 'a'-'b' already exists"):
        tracker.update(remove_nodes=["d"], add_edges=[("x", "a"), ("a", "b")])
    with pytest.raises(ValueError, match="no node 'x'"):
        tracker.update(remove_nodes=["d", "x"])
    assert tracker.partition() == before
    tracker.update(add_edges=[("y", "a")])
    assert tracker.community_of("y") == "home"


PAIRS = [(0, 1), (2, 3), (4, 5)]


def test_an_update_names_communities_that_no_node_enters():
    update = Tracker(PAIRS).update(remove_nodes=[4, 5])
    assert (update.moves, update.changes.ended) == ([(4, 2, None), (5, 2, None)], [2])


@pytest.mark.parametrize(
    "edges",
    [
        np.array([[0, 9, 2.5]]),
        pd.DataFrame({"ab": [0], "cd": [9], "weight": [2.5]}),
        nx.Graph([(0, 9, {"weight": 2.5})]).edges(data=True),
    ],
)
def test_forms_of_new_edges(edges):
    tracker = Tracker(PAIRS)
    tracker.update(add_edges=edges)
    graph = tracker.to_graph()
    assert repr(graph.nodes[6:]) == "(9,)" and graph.to_networkx()[0][9] == {"weight": 2.5}


@pytest.mark.parametrize(
    ("edits", "error", "message"),
    [
        ({"add_edges": ("ab", "cd")}, TypeError, "each of add_edges"),
        ({"add_edges": [(0, None)]}, ValueError, "missing"),
        ({"add_nodes": "new"}, TypeError, "list of nodes"),
        ({"set_weights": [(0, 1)]}, TypeError, "and a weight"),
    ],
)
def test_bad_edits(edits, error, message):
    tracker = Tracker(PAIRS)
    with pytest.raises(error, match=message):
        tracker.update(**edits)
    assert tracker.to_graph().nodes == tuple(range(6))


def test_progress_may_look_at_the_tracker(noisy):
    tracker, seen = Tracker(noisy.graph), []
    tracker.update(remove_nodes=range(50), progress=lambda *_: seen.append(tracker.partition()))
    assert seen[-1] == tracker.partition()
