//! One file of each form. Those that Sodality reads must open whole; those that only other programs
//! read must still be written as they were.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use sodality::Labels;
use sodality::io::{GraphReader, MembershipReader, Memberships, Network};

use super::{command_lines, folder_of_inputs, path};

/// The labels of `input.graphml`. The last node has no edge.
const LABELS: [&str; 9] = [
    "Fox, George",
    "=1+1",
    r#"say "hi"; it's (a\b)"#,
    "#tag",
    "NA",
    "007",
    "Zoë <東京> &amp;",
    "two\nlines\ttab",
    "'alone",
];

const EDGES: [(usize, usize, f64); 11] = [
    (0, 1, 12.0),
    (0, 2, 10.5),
    (0, 3, 3.0),
    (1, 1, 1e-7),
    (1, 2, 40.0 / 3.0),
    (3, 4, 1.0),
    (4, 5, 9.0),
    (4, 6, 8.0),
    (5, 5, 2.0),
    (5, 6, 11.0),
    (6, 7, 0.1),
];

const SIDES: [(&str, &[u32]); 2] = [("-east", &[4, 5, 6, 7]), ("west, upper", &[0, 1, 2, 3])];

/// The inner nodes of the tree that greedy modularity builds, in the order of their merges.
const LEVELS: [&[u32]; 7] = [
    &[1, 2],
    &[0, 1, 2],
    &[5, 6],
    &[4, 5, 6],
    &[0, 1, 2, 3],
    &[4, 5, 6, 7],
    &[0, 1, 2, 3, 4, 5, 6, 7],
];

fn released(name: &str) -> String {
    fs::read_to_string(path("0.1.0").join(name)).unwrap()
}

fn graph(name: &str) -> Network {
    let network = GraphReader::new().read_path(path("0.1.0").join(name));
    network.unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn memberships(name: &str, labels: &Labels) -> Memberships {
    let read = MembershipReader::new().read_path(path("0.1.0").join(name), labels);
    read.unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn labels() -> Labels {
    Labels::from_names(LABELS).unwrap()
}

fn communities(memberships: &Memberships) -> Vec<Vec<u32>> {
    Vec::from_iter(memberships.to_cover().communities().map(<[_]>::to_vec))
}

/// Checks the nodes and edges, and returns the id that the reader gave each of `LABELS`.
#[track_caller]
fn assert_is_the_input(network: &Network, node_count: usize) -> Vec<u32> {
    let find = |label: &&str| network.labels().find(label).expect(label);
    let ids: Vec<u32> = LABELS[..node_count].iter().map(find).collect();
    let graph = network.graph();
    let counts = (graph.node_count(), graph.edge_count());
    assert_eq!(counts, (node_count, EDGES.len()));
    for (from, to, weight) in EDGES {
        assert_eq!(graph.edge_weight(ids[from], ids[to]), Some(weight));
    }
    ids
}

#[test]
fn results_open_whole() {
    let sides = SIDES.map(|(_, members)| members);
    for name in ["result.csv", "unguarded.csv", "result.json"] {
        let read = memberships(name, &labels());
        assert_eq!(communities(&read), sides, "{name}");
        let names = SIDES.map(|(name, _)| name);
        assert!(read.community_labels().iter().eq(names), "{name}");
    }
    assert_eq!(communities(&memberships("result.lines", &labels())), sides);
}

#[test]
fn hierarchies_open_whole() {
    for name in ["levels.csv", "levels.json", "levels.lines"] {
        let read = memberships(name, &labels());
        assert_eq!(communities(&read), LEVELS, "{name}");
        assert_eq!(read.to_cover().to_hierarchy().unwrap().merges().len(), 7);
    }
}

#[test]
fn affinities_open_whole() {
    // Only node 3 lies between the seeds, with weights of 1 to the east and 3 to the west.
    let east = [0.0, 0.0, 0.0, 0.25, 1.0, 1.0, 1.0, 1.0, 0.0];
    let west = [1.0, 1.0, 1.0, 0.75, 0.0, 0.0, 0.0, 0.0, 0.0];
    for name in ["affinities.csv", "affinities.json"] {
        let read = memberships(name, &labels());
        let names = SIDES.map(|(name, _)| name);
        assert!(read.community_labels().iter().eq(names), "{name}");
        let affinities = read.to_affinities();
        for (community, column) in (0..).zip([east, west]) {
            for (node, expected) in (0..).zip(column) {
                let error = affinities.get(node, community) - expected;
                assert!(error.abs() < 1e-15, "{name}: {node} in {community}");
            }
        }
    }
}

#[test]
fn graphs_open_whole_with_their_attributes() {
    for name in [
        "result.gml",
        "result.graphml",
        "levels.gml",
        "levels.graphml",
    ] {
        let network = graph(name);
        let ids = assert_is_the_input(&network, LABELS.len());
        for (node, &id) in (0..).zip(&ids) {
            let attribute = |name| network.attribute(name, id);
            let towns = BTreeMap::from([(0, "Århus & \"around\""), (4, "12")]);
            assert_eq!(attribute("home_town"), towns.get(&node).copied(), "{name}");
            if name.starts_with("result") {
                let side = SIDES.iter().find(|(_, members)| members.contains(&node));
                assert_eq!(attribute("community"), side.map(|side| side.0), "{name}");
            } else {
                let levels = (0..LEVELS.len()).filter(|&level| LEVELS[level].contains(&node));
                let levels = Vec::from_iter(levels.map(|level| level.to_string()));
                assert_eq!(attribute("community"), levels.first().map(|first| &**first));
                assert_eq!(attribute("communities").unwrap_or(""), levels.join(";"));
            }
        }
    }
}

#[test]
fn an_edge_list_opens_whole() {
    assert_is_the_input(&graph("labelled.edges"), LABELS.len() - 1);
}

#[test]
fn a_generated_graph_opens_with_its_truth_and_seeds() {
    let ring = graph("ring.edges");
    let triangles = [[0, 5, 7], [1, 4, 8], [2, 3, 6]];
    let inside = triangles.map(|[a, b, c]| [(a, b), (a, c), (b, c)]);
    let edges = inside.into_iter().flatten().chain([(3, 4), (5, 8), (6, 7)]);
    assert_eq!(ring.labels(), &Labels::numbered(9));
    assert_eq!(ring.graph(), &sodality::Graph::from_edges(edges).unwrap());
    for name in ["ring.truth", "ring.seeds"] {
        assert_eq!(communities(&memberships(name, ring.labels())), triangles);
    }
}

#[test]
fn lines_that_look_like_a_table_open_as_lines() {
    let pairs = graph("pairs.gml");
    assert!(pairs.graph().edges().eq([(0, 3, 1.0), (1, 2, 1.0)]));
    let planted = pairs.memberships("community").unwrap();
    for read in [planted, memberships("pairs.lines", pairs.labels())] {
        assert_eq!(communities(&read), [[0, 3], [1, 2]]);
    }
}

/// Other programs read these files too, so the same results must be written in the same way.
#[test]
fn files_are_still_written_in_their_released_form() {
    let folder = folder_of_inputs();
    for command in command_lines(include_str!("files.txt")) {
        folder.succeed(&command);
    }
    for name in [
        "result.csv",
        "unguarded.csv",
        "result.lines",
        "result.gml",
        "result.graphml",
        "result.dot",
        "levels.csv",
        "levels.lines",
        "levels.gml",
        "levels.graphml",
        "tree.newick",
        "tree.linkage",
    ] {
        assert_eq!(folder.read(name), released(name), "{name}");
    }
    for name in ["affinities.csv", "confidence.csv", "probabilities.csv"] {
        let [today, released] = [folder.read(name), released(name)].map(|text| rounded(&text));
        assert_eq!(today, released, "{name}");
    }
    // All nodes are suggested, in an order that may change.
    for name in ["nodes.csv", "nodes.lines"] {
        let (today, released) = (folder.read(name), released(name));
        let [today, released] = [&today, &released].map(|text| BTreeSet::from_iter(text.lines()));
        assert_eq!(today, released, "{name}");
    }
}

/// The lines, with a number in the last column cut to the digits on which any solver agrees.
fn rounded(text: &str) -> Vec<String> {
    let round = |line: &str| {
        let (start, last) = line.rsplit_once(',')?;
        Some(format!("{start},{:.4}", last.parse::<f64>().ok()?))
    };
    Vec::from_iter((text.lines()).map(|line| round(line).unwrap_or(line.to_owned())))
}
