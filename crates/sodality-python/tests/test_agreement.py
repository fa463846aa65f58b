"""For the same graph and `rng_seed`, Python gives what the command and a Rust program give."""

import json
import re

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import sodality
from sodality import generators, metrics

pytestmark = pytest.mark.filterwarnings("ignore::sodality.SodalityWarning")

# The function, its options, and the command's flags for them.
DETECTORS = [
    ("leiden", {}, ""),
    ("leiden", {"resolution": 2.5, "until_stable": True}, "--resolution 2.5 --until-stable"),
    ("leiden", {"resolution": "fit"}, "--resolution fit"),
    ("leiden", {"community_count": 4, "min_size": 50}, "--communities 4 --min-size 50"),
    ("leiden", {"max_size": 20}, "--max-size 20"),
    (
        "louvain",
        {"objective": "constant_potts", "resolution": 0.3},
        "--objective constant-potts --resolution 0.3",
    ),
    ("louvain", {}, ""),
    ("infomap", {}, ""),
    ("infomap", {"markov_time": 0.7, "trials": 2}, "--markov-time 0.7 --trials 2"),
    ("label_propagation", {}, ""),
    ("leading_eigenvector", {"refine": True}, "--refine"),
    ("spectral_bisection", {}, ""),
    ("kernighan_lin", {}, ""),
    ("oca", {}, ""),
    ("oca", {"raw": True}, "--raw"),
    ("lfk", {"alpha": 1.3, "orphans": False}, "--alpha 1.3 --no-orphans"),
    ("nibble", {}, ""),
    ("copra", {}, ""),
    ("bigclam", {"community_count": 5}, "--communities 5"),
    ("agm", {"community_count": 5}, "--communities 5"),
]
WITHOUT_CHANCE = ["greedy_modularity", "walktrap", "radicchi", "clique_percolation"]


def rows(frame):
    return sorted([tuple(frame.columns), *map(tuple, frame.astype(str).to_numpy())])


def table(graph, name=lambda node: node):
    ends, weights = graph.to_arrays()
    frame = pd.DataFrame(ends, columns=["source", "target"]).map(name)
    return frame.assign(weight=weights).sample(frac=1, random_state=0)


@pytest.fixture(scope="module")
def path(noisy, tmp_path_factory):
    path = tmp_path_factory.mktemp("graphs") / "noisy.csv"
    table(noisy.graph).to_csv(path, index=False)
    return path


@pytest.mark.parametrize(("method", "options", "flags"), DETECTORS)
def test_detectors(method, options, flags, noisy, path, command_rows):
    found = getattr(sodality, method)(noisy.graph, rng_seed=7, **options)
    name = method.replace("_", "-")
    expected = command_rows("detect", name, path, "--rng-seed", 7, *flags.split())
    assert rows(found.to_frame()) == expected


@pytest.mark.parametrize("method", WITHOUT_CHANCE)
def test_detectors_without_random_choices(method, noisy, path, command_rows):
    found = getattr(sodality, method)(noisy.graph)
    assert rows(found.to_frame()) == command_rows("detect", method.replace("_", "-"), path)


@pytest.mark.parametrize("method", ["girvan_newman", "stable_hierarchy"])
def test_slow_detectors(method, karate, tmp_path, command_rows):
    nx.write_gml(karate, tmp_path / "karate.gml")
    expected = command_rows("detect", method.replace("_", "-"), tmp_path / "karate.gml")
    assert rows(getattr(sodality, method)(karate).to_frame()) == expected


def test_every_form_of_a_graph(noisy, path, command_rows):
    expected = command_rows("detect", "leiden", path, "--rng-seed", 3)
    assert expected != command_rows("detect", "leiden", path, "--rng-seed", 4)
    frame, matrix = table(noisy.graph), noisy.graph.to_scipy()
    forms = [path, str(path), frame, frame.to_numpy(), list(frame.itertuples(index=False))]
    forms += [matrix, matrix.tocoo(), matrix.toarray(), noisy.graph.to_networkx()]
    forms += [igraph.Graph.DataFrame(frame, directed=False)]
    for form in forms:
        assert rows(sodality.leiden(form, rng_seed=3).to_frame()) == expected, type(form)


def test_names_are_in_the_order_of_the_command(noisy, tmp_path, command_rows):
    frame = table(noisy.graph, lambda node: str(node) if node % 2 else f"é{node}")
    frame.to_csv(tmp_path / "named.csv", index=False)
    expected = command_rows("detect", "leiden", tmp_path / "named.csv")
    assert rows(sodality.leiden(frame).to_frame()) == expected


@pytest.mark.parametrize(
    ("kind", "options", "flags"),
    [
        ({"forward_share": 0.8}, {"directed": True}, ["--directed"]),
        ({"right_size": 20}, {"bipartite": True}, ["--bipartite"]),
        (
            {"internal_negative_share": 0.2, "external_negative_share": 0.7},
            {"signed": True},
            ["--signed"],
        ),
        (
            {},
            {"layer": "kind", "layer_weight": {"b": 3.0}},
            ["--layer-column", "kind", "--layer-weight", "b=3"],
        ),
    ],
)
def test_kinds(kind, options, flags, tmp_path, command_rows):
    frame = table(generators.planted_partition(5, 25, 0.25, 0.1, **kind).graph)
    frame["kind"] = np.resize(["a", "b"], len(frame))
    frame.to_csv(tmp_path / "kind.csv", index=False)
    expected = command_rows("detect", "leiden", tmp_path / "kind.csv", *flags)
    assert rows(sodality.leiden(frame, **options).to_frame()) == expected
    assert rows(sodality.leiden(tmp_path / "kind.csv", **options).to_frame()) == expected


@pytest.fixture
def seeds(noisy, tmp_path):
    drawn = generators.draw_seeds(noisy.truth, per_community=2)
    seeds = {node: f"class {community}" for node, community in drawn.items()}
    frame = pd.DataFrame(seeds.items(), columns=["node", "community"])
    frame.to_csv(tmp_path / "seeds.csv", index=False)
    return seeds


@pytest.mark.parametrize(
    ("function", "options", "flags"),
    [
        (sodality.seeded, {}, []),
        (sodality.seeded, {"assign": "argmax"}, ["--assign", "argmax"]),
        (sodality.seeded, {"refine": True}, ["--refine"]),
        (sodality.seeded_overlapping, {}, ["--overlapping"]),
    ],
)
def test_seeded(function, options, flags, noisy, path, seeds, tmp_path, command_rows):
    found = function(noisy.graph, seeds, **options).to_frame()[["node", "community"]]
    expected = command_rows("detect", "seeded", path, "--seeds", tmp_path / "seeds.csv", *flags)
    assert rows(found) == expected


def test_probabilities(noisy, path, seeds, tmp_path, command):
    files = "--seeds", tmp_path / "seeds.csv", "--probabilities", tmp_path / "chances.csv"
    command("detect", "seeded", path, *files)
    expected = pd.read_csv(tmp_path / "chances.csv")["probability"]
    found = sodality.seeded(noisy.graph, seeds, probabilities=True)
    assert found.confidences == pytest.approx(expected, abs=1e-5)


def test_a_rust_program(noisy, path, seeds, tmp_path, rust_example):
    frame = sodality.seeded(noisy.graph, seeds).to_frame()
    lines = [f"{row.node}: {row.community} ({row.confidence:.2f})" for row in frame.itertuples()]
    lines += [f"label next: {sodality.suggest_seeds(noisy.graph, 1, given=seeds)[0]}"]
    assert rust_example(path, tmp_path / "seeds.csv").splitlines() == lines


def test_fixed_and_previous(noisy, path, tmp_path, command_rows):
    previous = sodality.louvain(noisy.graph, resolution=0.5).to_frame()[40:]
    previous["community"] = "old " + previous["community"].astype(str)
    fixed = pd.DataFrame({"node": [0, 1], "community": ["old 1", "5"]})
    flags = []
    for name, frame in {"previous": previous, "fixed": fixed}.items():
        frame.to_csv(tmp_path / f"{name}.csv", index=False)
        flags += [f"--{name}", tmp_path / f"{name}.csv"]
    found = sodality.leiden(noisy.graph, previous=previous, fixed=fixed, resolution=2)
    assert rows(found.to_frame()) == command_rows(
        "detect", "leiden", path, "--resolution=2", *flags
    )


def test_nested_and_consensus(noisy, path, command_rows):
    nested = sodality.nested(noisy.graph, max_size=15).to_frame().replace({"parent": {-1: ""}})
    assert rows(nested) == command_rows("detect", "leiden", path, "--all-levels", "--max-size=15")
    agreed = sodality.consensus(noisy.graph, "louvain", runs=3, rng_seed=2).to_frame()
    assert rows(agreed) == command_rows("detect", "louvain", path, "--consensus=3", "--rng-seed=2")


def test_scales(tmp_path, command_rows):
    graph, path = generators.ring_of_cliques(30, 5).graph, tmp_path / "ring.csv"
    table(graph).to_csv(path, index=False)
    sweep = sodality.scales(graph, runs=2)
    assert sweep.scales
    assert rows(sweep.to_frame()) == command_rows("scales", path, "--runs=2")


def test_metrics(noisy, path, tmp_path, command):
    found, truth = sodality.leiden(noisy.graph), noisy.truth
    found.to_frame().to_csv(tmp_path / "found.csv", index=False)
    truth.to_frame().to_csv(tmp_path / "truth.csv", index=False)
    files = tmp_path / "found.csv", "--truth", tmp_path / "truth.csv"
    scores = json.loads(command("score", path, *files, "--resolution=1", "--json"))
    scores["best_match_f1"] = scores["f1"]
    on_graph = "modularity constant_potts codelength overlapping_modularity coverage cut_size"
    for name in on_graph.split():
        assert getattr(metrics, name)(noisy.graph, found) == pytest.approx(scores[name]), name
    between = "nmi ami ari variation_of_information omega onmi_lfk onmi_max best_match_f1"
    for name in [*between.split(), "one_sided_f1", "theta", "fraction_correct"]:
        assert getattr(metrics, name)(truth, found) == pytest.approx(scores[name]), name


@pytest.mark.parametrize(
    ("planted", "arguments"),
    [
        (lambda: generators.lfr(400, rng_seed=5), "lfr --nodes 400"),
        (lambda: generators.daisy_tree(3, rng_seed=5), "daisy --daisies 3"),
    ],
)
def test_generators(planted, arguments, tmp_path, command):
    files = "-o", tmp_path / "graph.edges", "--truth", tmp_path / "truth.csv"
    command("generate", *arguments.split(), "--rng-seed=5", *files)
    ours = planted()
    assert np.array_equal(ours.graph.to_arrays()[0], sodality.Graph(files[1]).to_arrays()[0])
    assert rows(ours.truth.to_frame()) == rows(pd.read_csv(files[3]))


def test_every_detector_of_the_command_is_a_function(command):
    listing = command("detect", "--help").split("Methods:")[1].split("\n\n")[0]
    names = set(re.findall(r"^  ([a-z-]+)", listing, re.MULTILINE)) - {"help"}
    assert len(names) > 15
    assert {name.replace("-", "_") for name in names} <= set(sodality.__all__)


def test_communities_and_sizes_from_files(tmp_path, command_rows):
    edges, seeds = (
        ROOT / f"crates/sodality-cli/examples/karate.{end}" for end in ("edges", "seeds")
    )
    found = sodality.seeded(edges, str(seeds))
    expected = command_rows("detect", "seeded", edges, "--seeds", seeds)
    assert rows(found.to_frame()[["node", "community"]]) == expected
    assert sodality.metrics.fraction_correct(seeds, found) == 1

    previous, sizes = tmp_path / "previous.csv", tmp_path / "sizes.csv"
    previous.write_text("node,community\n1,4\n2,4\n34,2\n99,40\n")
    sizes.write_text("node,size\n1,5\n")
    flags = "--previous", previous, "--node-sizes", sizes, "--max-size", 9
    with pytest.warns(sodality.SodalityWarning, match="skipped 1 membership"):
        found = sodality.leiden(edges, previous=previous, node_sizes=sizes, max_size=9)
    assert rows(found.to_frame()) == command_rows("detect", "leiden", edges, *flags)
    assert 41 in found.names
